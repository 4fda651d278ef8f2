(** The allocation checker accepts spills and parallel moves, and rejects the classic mistakes. *)

From Minicc Require Import Arithmetic.
Local Open Scope positive_scope.

Definition copy (to : var) (from : operand) : binding := Let [to] Pure COPY [from].

Definition x : var := 1.  Definition y : var := 2.  Definition a : var := 3.  Definition b : var := 4.
Definition r1 : location := 1.  Definition r2 : location := 2.  Definition r3 : location := 3.
Definition slot : location := 65.

(** A call takes its operand in r1, and clobbers r1 and r2. *)
Definition toy : machine := Machine width_of_copy (fun o =>
  let calls := (o == CALL) || (o == SETJMP) in
  Constraint (if calls then [Some r1] else []) [] [] (set_of (if calls then [r1; r2] else [])) empty
    (o == SETJMP) true (fun _ => false) false false).

Definition eight_bytes : layout := Layout (fun _ => 8%N) (fun _ => set_of [r1; r2; r3]) (fun _ => 8%N).
Definition accepts : proc -> proc -> bool := check_allocation toy eight_bytes.

(** * Across a call *)

Definition across (call : opcode) : proc := procedure [
  (1, Block None [] [Let [x] Action INPUT []; copy y (Var x); Let [] Action call [Int 1 5]] (Return RETURN) [Var y] [])].

Definition kept (call : opcode) (save restore : list binding) : proc := procedure [
  (1, Block None [] (Let [r2] Action INPUT [] :: save ++ [copy r1 (Int 1 5); Let [] Action call [Var r1]] ++ restore)
        (Return RETURN) [Var r2] [])].

Definition kept_in (call : opcode) (loc : location) : proc := kept call [copy loc (Var r2)] [copy r2 (Var loc)].

Example spilled R : refined_by (traces ILI (across CALL) []) (machine_traces (havoc toy) (kept_in CALL slot) R).
Proof.
  apply (check_allocation_sound toy eight_bytes);
    [apply copies_of_words | apply reads_within_words | now vm_compute | apply havoc_spares].
Qed.

Example preserved_register : accepts (across SETJMP) (kept_in SETJMP r3) = true.
Proof. now vm_compute. Qed.

Example clobbered_register : accepts (across CALL) (kept CALL [] []) = false.
Proof. now vm_compute. Qed.

Example lost_spill : accepts (across CALL) (kept CALL [] [copy r2 (Var slot)]) = false.
Proof. now vm_compute. Qed.

Example narrow_spill : accepts (across CALL) (kept CALL [Let [slot] Pure COPY_LOW_HALF [Var r2]] [copy r2 (Var slot)]) = false.
Proof. now vm_compute. Qed.

Example slot_across_setjmp : accepts (across SETJMP) (kept_in SETJMP slot) = false.
Proof. now vm_compute. Qed.

(** The machine does punish a value that is left in a clobbered register. *)
Example clobbering_shows :
  machine_traces (havoc toy) (kept CALL [] []) unbound ([((INPUT, []), [whole 7]); ((CALL, [whole 5]), [])], Failed).
Proof. eapply Tr_Evt; [easy|]. eapply Tr_Tau; [easy|]. eapply Tr_Evt; [easy|]. now apply Tr_Stuck. Qed.

(** * The swap problem: fun f (a, b) = let x = a - b in if x then f (b, a) else a *)

Definition swapping : proc := procedure [
  (1, Block None [] [] Jump [] [Edge 2 [Int 1 1; Int 1 2]]);
  (2, Block (Some 1) [a; b] [Let [x] Pure SUB [Var a; Var b]] If [Var x] [Edge 3 []; Edge 4 []]);
  (3, Block (Some 2) [] [] Jump [] [Edge 2 [Var b; Var a]]);
  (4, Block (Some 2) [] [] (Return RETURN) [Var a] [])].

Definition swapped_by (second : Z) (moves : list binding) : proc := procedure [
  (1, Block None [] [copy r1 (Int 1 1); copy r2 (Int 1 second)] Jump [] [Edge 2 []]);
  (2, Block (Some 1) [] [Let [r3] Pure SUB [Var r1; Var r2]] If [Var r3] [Edge 3 []; Edge 4 []]);
  (3, Block (Some 2) [] moves Jump [] [Edge 2 []]);
  (4, Block (Some 2) [] [] (Return RETURN) [Var r1] [])].

Definition rotation := [copy r3 (Var r1); copy r1 (Var r2); copy r2 (Var r3)].

Example parallel_swap : accepts swapping (swapped_by 2 rotation) = true.
Proof. now vm_compute. Qed.

Example sequential_swap : accepts swapping (swapped_by 2 [copy r1 (Var r2); copy r2 (Var r1)]) = false.
Proof. now vm_compute. Qed.

Example another_constant : accepts swapping (swapped_by 3 rotation) = false.
Proof. now vm_compute. Qed.

(** * The lost copy: fun f (a) = let b = a + 1 in if b then f (b) else a *)

Definition counting : proc := procedure [
  (1, Block None [] [] Jump [] [Edge 2 [Int 1 0]]);
  (2, Block (Some 1) [a] [Let [b] Pure ADD [Var a; Int 1 1]] If [Var b] [Edge 2 [Var b]; Edge 3 []]);
  (3, Block (Some 2) [] [] (Return RETURN) [Var a] [])].

Definition counted (save : list binding) (result : location) : proc := procedure [
  (1, Block None [] [copy r1 (Int 1 0)] Jump [] [Edge 2 []]);
  (2, Block (Some 1) [] ([Let [r2] Pure ADD [Var r1; Int 1 1]] ++ save ++ [copy r1 (Var r2)]) If [Var r2] [Edge 2 []; Edge 3 []]);
  (3, Block (Some 2) [] [] (Return RETURN) [Var result] [])].

Example saved_copy : accepts counting (counted [copy r3 (Var r1)] r3) = true.
Proof. now vm_compute. Qed.

Example lost_copy : accepts counting (counted [] r1) = false.
Proof. now vm_compute. Qed.

(** The value is there, but the machine cannot return it from a slot. *)
Example operand_in_slot : accepts counting (counted [copy slot (Var r1)] slot) = false.
Proof. now vm_compute. Qed.
