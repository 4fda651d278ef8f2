(** What [check_moves] accepts and rejects. In this language only a copy is speculable. *)

From Minicc Require Import StandIns Arithmetic.
Local Open Scope positive_scope.

Definition n := 1. Definition m := 2. Definition x := 3. Definition y := 4. Definition z := 5.

(** [above in if n then (below in y) else 0] *)
Definition guarded (above below : list binding) : proc := Proc (table_of [
  (1, Block None [n; m] above If [Var n] [Edge 2 []; Edge 3 []]);
  (2, Block (Some 1) [] below (Return RETURN) [Var y] []);
  (3, Block (Some 1) [] [] (Return RETURN) [Int 1 0] [])]).

Definition moves (old now : proc) (replaced : list (var * operand)) : bool :=
  check_moves folds sums (fun o => o == COPY) (witness_for now replaced) old now.

Definition of_two (o : opcode) (v a b : var) : binding := Let [v] Pure o [Var a; Var b].
Definition copy (v a : var) : binding := Let [v] Pure COPY [Var a].

Example a_let_sinks : moves (guarded [of_two SUB y m n] []) (guarded [] [of_two SUB y m n]) [] = true.
Proof. now vm_compute. Qed.

Example a_speculable_let_is_hoisted : moves (guarded [] [copy y m]) (guarded [copy y m] []) [] = true.
Proof. now vm_compute. Qed.

Example another_stays_below_its_guard : moves (guarded [] [of_two SUB y m n]) (guarded [of_two SUB y m n] []) [] = false.
Proof. now vm_compute. Qed.

Example equal_lets_merge :
  moves (guarded [of_two ADD x n m] [of_two ADD_NOWRAP z m n; copy y z]) (guarded [of_two ADD y m n] [])
    [(x, Var y); (z, Var y)] = true.
Proof. now vm_compute. Qed.

Example a_difference_does_not_commute : moves (guarded [of_two SUB y n m] []) (guarded [of_two SUB y m n] []) [] = false.
Proof. now vm_compute. Qed.

Example a_promise_is_new : moves (guarded [of_two ADD y m n] []) (guarded [of_two ADD_NOWRAP y m n] []) [] = false.
Proof. now vm_compute. Qed.

Example an_action_is_gone : moves (guarded [Let [] Action CALL []; copy y m] []) (guarded [copy y m] []) [] = false.
Proof. now vm_compute. Qed.
