(** One procedure, taken by checked steps from IL/I to registers. So all the
    hypotheses of the theorem on composition can hold together. *)

From Minicc Require Import Composition Arithmetic AllocationExamples.
Local Open Scope positive_scope.

Definition n := 1.  Definition s := 2.  Definition dead := 3. Definition one := 4. Definition u := 5.
Definition v := 6.  Definition n1 := 7. Definition s1 := 8.   Definition n2 := 9.  Definition s2 := 10.

Definition pure (o : opcode) (x : var) (os : list operand) : binding := Let [x] Pure o os.
Definition input (x : var) : binding := Let [x] Action INPUT [].

(** [fun loop xs = body in if count then loop again else sum] *)
Definition loop xs body count again sum : list (label * block) := [
  (2, Block (Some 1) xs body If [Var count] [Edge 2 (map Var again); Edge 3 []]);
  (3, Block (Some 2) [] [] (Return RETURN) [Var sum] [])].

Definition summing before first rest : proc := procedure ((1, Block None [] before Jump [] [Edge 2 first]) :: rest).

Definition body n s n' s' := [
  pure ADD one [Int 1 0; Int 1 1]; pure SUB u [Var n; Var one]; pure SUB v [Var n; Var one];
  pure ADD s' [Var s; Var u]; copy n' (Var v)].

Definition set_up := [input n; copy s (Int 1 0)].
Definition with_dead := set_up ++ [pure SUB dead [Var n; Var n]].
Definition in_place := loop [] (body n s n s) n [] s.

Definition source := procedure (
  (1, Block None [] with_dead If [Int 1 1] [Edge 2 []; Edge 4 []]) ::
  (4, Block (Some 1) [] [] (Return RETURN) [Var dead] []) :: in_place).

Definition in_ssa before first body count := summing before first (loop [n1; s1] body count [count; s2] s2).
Definition less_one x := pure SUB x [Var n1; Int 1 1].
Definition added_up := pure ADD s2 [Var s1; Var u].
Definition selected := in_ssa [input n] [Var n; Int 1 0] [less_one u; added_up] u.

Definition at_the_end (sum : var) : globals := table_of [(3, set_of [sum])].
Definition one_type (_ : operand) := 1.

Definition certificates := [
  UCE (summing with_dead [] in_place) (set_of [1; 2; 3]);
  DVE (summing set_up [] in_place) (Liveness (set_of [n; s; one; u; v]) None);
  AddParameters (summing set_up [Var n; Var s] (loop [n; s] (body n s n s) n [n; s] s)) (at_the_end s);
  RenameApart (in_ssa set_up [Var n; Var s] (body n1 s1 n2 s2) n2);
  Reread (at_the_end s2);
  SCCP (in_ssa [input n] [Var n; Int 1 0] [less_one u; less_one v; added_up; copy n2 (Var v)] n2) one_type
    (Constants (table_of [(s, Int 1 0); (one, Int 1 1)]) (set_of [1; 2; 3]));
  GVN (in_ssa [input n] [Var n; Int 1 0] [less_one u; added_up; copy n2 (Var u)] n2) one_type
    (Numbering (table_of [(v, u)]) (table_of [(v, u)]));
  Reread (at_the_end s2);
  Move selected [(n2, Var u)]].

Definition allocated := summing [input r1; copy r2 (Int 1 0)] []
  (loop [] [pure SUB r1 [Var r1; Int 1 1]; pure ADD r2 [Var r2; Var r1]] r1 [] r2).

Definition toy_language := Language folds sums (fun o => o == COPY) toy.

Lemma toy_is_truthful : truthful toy_language.
Proof. split; [apply folds_right | apply sums_right | now intros o vs ->%same_true | apply copies_of_words]. Qed.

Example the_whole_way inputs locations :
  refined_by (traces ILI source inputs) (machine_traces (havoc toy) allocated locations).
Proof.
  apply (compile_sound _ toy_is_truthful _ certificates ILF selected eight_bytes);
    [now vm_compute | now vm_compute | apply reads_within_words | apply havoc_spares].
Qed.

(** The source is not stuck: given 3, it returns 2 + 1. *)
Example the_source_runs : traces ILI source [] ([((INPUT, []), [whole 3])], Returned (RETURN, [whole 3])).
Proof. eapply Tr_Evt; [reflexivity|]. repeat (eapply Tr_Tau; [vm_compute; reflexivity|]). now apply Tr_Trm. Qed.

Example a_step_is_left_out : check_steps toy_language ILI source (tl certificates) = None.
Proof. now vm_compute. Qed.
