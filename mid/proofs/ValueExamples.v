(** The checkers of SCCP and GVN accept what the passes should do, and reject mistakes. *)

From Minicc Require Import Arithmetic.
Local Open Scope positive_scope.

Local Notation "x <- o os" := (Let [x] Pure o os) (at level 60, o at level 0, only parsing).
Local Notation "# n" := (Int 1 n%Z) (at level 0, only parsing).

Definition untyped (_ : operand) : positive := 1.

Definition n : var := 1.  Definition i : var := 2.  Definition x : var := 3.  Definition y : var := 4.
Definition a : var := 5.  Definition b : var := 6.  Definition c : var := 7.  Definition d : var := 8.

(** * SCCP

    x is 1 only because the block that would change it never runs:

      fun f (x, i) = if x - 1 then f (2, i) else if i then f (x, i - 1) else x in f (1, n) *)

Definition conditional (first : operand) : proc := procedure [
  (1, Block None [n] [] Jump [] [Edge 2 [first; Var n]]);
  (2, Block (Some 1) [x; i] [c <- SUB [Var x; #1]] If [Var c] [Edge 2 [#2; Var i]; Edge 3 []]);
  (3, Block (Some 2) [] [d <- SUB [Var i; #1]] If [Var i] [Edge 2 [Var x; Var d]; Edge 4 []]);
  (4, Block (Some 3) [] [] (Return RETURN) [Var x] [])].

Definition folded (result : operand) : proc := procedure [
  (1, Block None [n] [] Jump [] [Edge 2 [Var n]]);
  (2, Block (Some 1) [i] [] Jump [] [Edge 3 []]);
  (3, Block (Some 2) [] [d <- SUB [Var i; #1]] If [Var i] [Edge 2 [Var d]; Edge 4 []]);
  (4, Block (Some 3) [] [] (Return RETURN) [result] [])].

Definition knowing (facts : list (var * operand)) := Constants (table_of facts) (set_of [1; 2; 3; 4]).
Definition found_by_sccp := knowing [(x, #1); (c, #0)].

Example sccp_improves : improves ILI (conditional #1) ILI (folded #1).
Proof. apply (related_improves Sim), (check_sccp_sound folds untyped _ found_by_sccp _ folds_right). now vm_compute. Qed.

Example undef_is_any_constant : check_sccp folds untyped (conditional Undef) found_by_sccp (folded #1) = true.
Proof. now vm_compute. Qed.

Example wrong_constant : check_constants folds untyped (conditional #1) (knowing [(x, #1); (c, #1)]) = false.
Proof. now vm_compute. Qed.

Example varying_parameter : check_constants folds untyped (conditional #1) (knowing [(x, #1)]) = false.
Proof. now vm_compute. Qed.

Example input_for_constant : check_constants folds untyped (conditional #1) (knowing [(n, #0)]) = false.
Proof. now vm_compute. Qed.

Example block_that_can_run :
  check_constants folds untyped (conditional #1) (Constants (known found_by_sccp) (set_of [1; 2; 3])) = false.
Proof. now vm_compute. Qed.

Example wrong_rewrite : check_sccp folds untyped (conditional #1) found_by_sccp (folded #2) = false.
Proof. now vm_compute. Qed.

(** * GVN

    After Figure 3 of Barthe, Demange and Pichardie: x and y move in step round a loop,
    by 1 on one arm and by 2 on the other. No analysis of single blocks can see it. *)

Definition in_step (add : opcode) (y0 y_step : operand) : proc := procedure [
  (1, Block None [n] [] Jump [] [Edge 2 [#0; y0]]);
  (2, Block (Some 1) [x; y] [] If [Var n] [Edge 3 []; Edge 4 []]);
  (3, Block (Some 2) [] [a <- add [Var x; #1]; b <- ADD [#1; Var y]] Jump [] [Edge 2 [Var a; Var b]]);
  (4, Block (Some 2) [] [c <- ADD [Var x; #2]; d <- ADD [Var y; y_step]; Let [] Action CALL [Var c; Var d]]
        Jump [] [Edge 2 [Var c; Var d]])].

Definition merged (add : opcode) : proc := procedure [
  (1, Block None [n] [] Jump [] [Edge 2 [#0]]);
  (2, Block (Some 1) [x] [] If [Var n] [Edge 3 []; Edge 4 []]);
  (3, Block (Some 2) [] [a <- add [Var x; #1]] Jump [] [Edge 2 [Var a]]);
  (4, Block (Some 2) [] [c <- ADD [Var x; #2]; Let [] Action CALL [Var c; Var c]] Jump [] [Edge 2 [Var c]])].

Definition pairs := table_of [(y, x); (b, a); (d, c)].
Definition found_by_gvn := Numbering pairs pairs.

Example gvn_improves : improves ILI (in_step ADD #0 #2) ILI (merged ADD).
Proof. apply (check_gvn_sound sums untyped found_by_gvn _ _ sums_right). now vm_compute. Qed.

Example nowrap_is_dropped : check_gvn sums untyped found_by_gvn (in_step ADD_NOWRAP #0 #2) (merged ADD) = true.
Proof. now vm_compute. Qed.

Example nowrap_is_kept : check_gvn sums untyped found_by_gvn (in_step ADD_NOWRAP #0 #2) (merged ADD_NOWRAP) = false.
Proof. now vm_compute. Qed.

Example unequal_starts : check_numbering sums untyped found_by_gvn (in_step ADD #1 #2) = false.
Proof. now vm_compute. Qed.

Example unequal_steps : check_numbering sums untyped found_by_gvn (in_step ADD #0 #3) = false.
Proof. now vm_compute. Qed.

(** Both arms compute x + 1, but neither is in scope in the other. *)
Definition two_arms : proc := procedure [
  (1, Block None [x] [] If [Var x] [Edge 2 []; Edge 3 []]);
  (2, Block (Some 1) [] [a <- ADD [Var x; #1]] (Return RETURN) [Var a] []);
  (3, Block (Some 1) [] [b <- ADD [Var x; #1]] (Return RETURN) [Var b] [])].

Example one_class : check_numbering sums untyped (Numbering (table_of [(b, a)]) no_entries) two_arms = true.
Proof. now vm_compute. Qed.

Example out_of_scope : check_numbering sums untyped (Numbering (table_of [(b, a)]) (table_of [(b, a)])) two_arms = false.
Proof. now vm_compute. Qed.

Example two_inputs : check_numbering sums untyped (Numbering (table_of [(y, x)]) no_entries)
  (procedure [(1, Block None [x; y] [] (Return RETURN) [Var y] [])]) = false.
Proof. now vm_compute. Qed.
