(** The theorems are not vacuous. The checkers accept the papers' examples and reject
    their counterexamples, and under the usual meaning of operations the semantics
    tell the counterexamples apart. *)

From Minicc Require Import Parameters Renaming Unreachable DeadVariables AssignmentChecker RegisterBound.
Local Open Scope positive_scope.

(** * Notation, and a meaning *)

Definition copy := 1. Definition plus := 2. Definition times := 3. Definition over := 4.
Definition leq := 5.  Definition write := 6. Definition ret := 7.

Definition n := 1. Definition m := 2. Definition i := 3. Definition j := 4. Definition p := 5.
Definition c := 6. Definition k := 7. Definition x := 8. Definition y := 9. Definition z := 10.

Notation "# v" := (Int 1 v%Z) (at level 1, format "# v").
Notation "$ v" := (Var v) (at level 1, format "$ v").
Notation "v <- o os" := (Let [v] Pure o os) (at level 60, o at level 0).

Definition jump g xs ls f os := Block g xs ls Jump [] [Edge f os].
Definition test g xs ls o yes no := Block g xs ls If [o] [Edge yes []; Edge no []].
Definition result g xs ls o := Block g xs ls (Return ret) [o] [].

(** The blocks have the labels 1, 2, 3 and so on. *)
Definition numbered {A} (items : list A) : table A :=
  table_of (combine (map Pos.of_succ_nat (seq 0 (length items))) items).
Definition procedure (bs : list block) : proc := Proc (numbered bs).
Definition sets (xss : list (list var)) : table set := numbered (map set_of xss).

Definition arithmetic (o : opcode) (vs : list Z) : option (list Z) :=
  match o, vs with
  | 1, [a] => Some [a]
  | 2, [a; b] => Some [Z.add a b]
  | 3, [a; b] => Some [Z.mul a b]
  | 4, [a; b] => if Z.eqb b 0 then None else Some [Z.quot a b]
  | 5, [a; b] => Some [Z.b2z (Z.leb a b)]
  | _, _ => None
  end.

#[local] Instance integers : Meaning := {|
  value := Z; undef := 0%Z; integer _ v := v; constant := Zpos;
  as_integer := Some; as_integer_integer _ _ := eq_refl;
  compute := arithmetic; load _ _ _ := None; shown _ := Some; branch _ _ _ := None |}.

(** How a run without actions ends. *)
Fixpoint run (fuel : nat) r q (s : state) : ending :=
  match fuel, step r q [] s with
  | S fuel, Silent s => run fuel r q s
  | _, Returns v => Returned v
  | _, Stuck => Failed
  | _, _ => Unfinished
  end.

Lemma run_produces r q fuel : forall s, produces (step r q) [] s ([], run fuel r q s).
Proof.
  induction fuel; intros s; cbn [run]; destruct (step r q [] s) eqn:E; try now constructor.
  eapply Tr_Tau; eauto.
Qed.

Lemma run_is_all r q fuel e : e <> Unfinished -> forall s,
  produces (step r q) [] s ([], e) -> run fuel r q s = e \/ run fuel r q s = Unfinished.
Proof.
  intros Ends. induction fuel; intros s P; cbn [run]; inversion P as [|s' t E| |v E|E]; subst;
    rewrite ?E; auto; congruence.
Qed.

Definition outcome r q inputs : ending := run 100 r q (start q inputs).
Definition gives (v : Z) : @ending call := Returned (ret, [v]).

Lemma outcomes_differ r q r' q' inputs e e' : outcome r q inputs = e -> outcome r' q' inputs = e' ->
  e <> e' -> e <> Unfinished -> e' <> Unfinished -> ~ equivalent r q r' q'.
Proof.
  unfold outcome. generalize 100%nat. intros fuel <- <- Differ Ends Ends' Same.
  destruct (run_is_all r' q' fuel _ Ends (start q' inputs)); [apply Same, run_produces | congruence ..].
Qed.

(** * Coherence: sections 4 and 8 of the paper on coherence *)

(** [let x = 7 in fun f () = x in let v = 5 in f ()] *)
Definition seven (v : var) : proc := procedure [
  jump None [] [x <- copy [#7]] 3 [];
  result (Some 1) [] [] $x;
  jump (Some 1) [] [v <- copy [#5]] 2 []].

Example another_name_is_coherent : check_coherent (seven y) (sets [[]; [x]; [x]]) = true.
Proof. now vm_compute. Qed.

Example the_readings_differ : outcome ILF (seven x) [] = gives 7 /\ outcome ILI (seven x) [] = gives 5.
Proof. now vm_compute. Qed.

Example no_annotation_helps Λ : check_coherent (seven x) Λ <> true.
Proof. intros H%coherent_equivalent. revert H. now apply (outcomes_differ _ _ _ _ [] (gives 7) (gives 5)). Qed.

(** [let x = 7 in fun f () = x in fun g x = f () in let y = 5 in g y] *)
Definition hidden_by_parameter : proc := procedure [
  jump None [] [x <- copy [#7]] 4 [];
  result (Some 1) [] [] $x;
  jump (Some 1) [x] [] 2 [];
  jump (Some 1) [] [y <- copy [#5]] 3 [$y]].

Example a_parameter_rebinds : check_coherent hidden_by_parameter (sets [[]; [x]; []; []]) = false.
Proof. now vm_compute. Qed.

(** * From IL/I to registers: Figure 1 of that paper, n * (n + 1) * ... * m *)

Definition product (xs : list var) (first again : list operand) (j p k z : var) : proc := procedure [
  jump None [n; m] [i <- copy [#1]] 2 first;
  test (Some 1) xs [c <- leq [$p; $m]] $c 3 4;
  jump (Some 2) [] [k <- times [$p; $j]; z <- plus [$p; #1]] 2 again;
  result (Some 2) [] [] $j].

Definition imperative := product [] [] [] i n i n.
Definition program_a := product [j; p] [$i; $n] [$k; $m] j p k m.
Definition program_b := product [i; n] [$i; $n] [$i; $n] i n i n.
Definition apart := product [j; p] [$i; $n] [$k; $z] j p k z.

Definition globals_b := sets [[]; [m]; [i; n; m]; [i]].
Definition globals_apart := sets [[]; [m]; [j; p; m]; [j]].
Definition names_b : table var := table_of [(n, n); (m, m); (i, i); (j, i); (p, n); (c, c); (k, i); (z, n)].
Definition no_machine := Constraints no_entries no_entries.

Example parameters_are_added : check_parameters imperative program_b globals_b = true.
Proof. now vm_compute. Qed.

Example a_parameter_is_missing :
  check_parameters imperative (product [i] [$i] [$i] i n i n) (sets [[]; [n; m]; [i; n; m]; [i]]) = false.
Proof. now vm_compute. Qed.

Example arguments_are_swapped : check_parameters imperative (product [i; n] [$i; $n] [$n; $i] i n i n) globals_b = false.
Proof. now vm_compute. Qed.

Example both_rename_apart : check_renaming program_a apart = true /\ check_renaming program_b apart = true.
Proof. now vm_compute. Qed.

Example a_read_is_of_the_wrong_binding : check_renaming program_b (product [j; p] [$i; $n] [$k; $p] j p k z) = false.
Proof. now vm_compute. Qed.

Example a_variable_is_captured : check_alpha (seven y) (seven x) = false.
Proof. now vm_compute. Qed.

Example live_variables_share_a_name : check_assignment apart globals_apart (put c m names_b) no_machine = false.
Proof. now vm_compute. Qed.

Example a_result_overwrites_a_late_operand :
  check_assignment apart globals_apart names_b (Constraints no_entries (table_of [(times, Tied)])) = false.
Proof. now vm_compute. Qed.

Example a_becomes_b :
  check_assignment apart globals_apart names_b no_machine = true /\ assign (name_in names_b) apart = program_b.
Proof. now vm_compute. Qed.

Example it_computes_the_product : outcome ILI program_b [3; 5]%Z = gives 60.
Proof. now vm_compute. Qed.

(** The premises of the register bound can be met, and the bound is reached. *)
Example apart_is_assignable : assignable apart (is_global globals_apart).
Proof. now apply (check_assignable_sound _ _ [4; 3; 2; 1]). Qed.

Example four_names :
  let order := [4; 3; 2; 1] in
  follows_nesting apart order /\ largest_live_set apart globals_apart order = 4%nat /\
  map (name_in (rassign apart globals_apart order)) [n; m; i; j; p; c; k; z] = [2; 1; 3; 3; 2; 4; 3; 2].
Proof. vm_compute. intuition discriminate. Qed.

(** * Dead code *)

(** [fun f () = 1 and g () = 2 in if o then f () else g ()] *)
Definition choice (o : operand) : proc :=
  procedure [test None [x] [] o 2 3; result (Some 1) [] [] #1; result (Some 1) [] [] #2].
Definition second : proc := Proc (table_of [(1, jump None [x] [] 3 []); (3, result (Some 1) [] [] #2)]).

Example a_number_decides : check_uce (choice #0) second (set_of [1; 3]) = true.
Proof. now vm_compute. Qed.

Example the_other_arm_is_taken : check_reachability (choice #1) (set_of [1; 3]) = false.
Proof. now vm_compute. Qed.

Example a_variable_does_not_decide : check_reachability (choice $x) (set_of [1; 3]) = false.
Proof. now vm_compute. Qed.

(** Figure 7 of the paper on dead code: [fun f (x, y) = if x > 9 then 1 else f (x + 1, y) in f (3, 2)] *)
Definition counting (xs : list var) (first again : list operand) : proc := procedure [
  jump None [] [] 2 first;
  test (Some 1) xs [c <- leq [#10; $x]] $c 3 4;
  result (Some 2) [] [] #1;
  jump (Some 2) [] [z <- plus [$x; #1]] 2 again].
Definition with_y := counting [x; y] [#3; #2] [$z; $y].
Definition without_y := counting [x] [#3] [$z].
Definition only (xs : list var) := Liveness (set_of xs) None.

Example a_parameter_is_dead : check_dve with_y without_y (only [x; c; z]) = true.
Proof. now vm_compute. Qed.

Example by_entry_sets : check_dve with_y without_y (Liveness empty (Some (sets [[]; [x]; []; [x]]))) = true.
Proof. now vm_compute. Qed.

Example an_argument_is_needed : check_true_liveness with_y (only [x; c]) = false.
Proof. now vm_compute. Qed.

Definition doing (ls : list binding) : proc := procedure [result None [] ls #1].

Example an_action_stays : check_dve (doing [Let [x] Action write []]) (doing []) (only []) = false.
Proof. now vm_compute. Qed.

(** This is why DVE gives only similarity. *)
Example a_stuck_let_goes :
  let stuck := doing [x <- over [#1; #0]] in
  check_dve stuck (doing []) (only []) = true /\ ~ equivalent ILF stuck ILF (doing []).
Proof. split; [reflexivity | now apply (outcomes_differ _ _ _ _ [] Failed (gives 1))]. Qed.
