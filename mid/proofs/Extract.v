(** Turns the checkers into OCaml, as checkers.ml, for the driver.

    Extraction renames the fields of records where their names clash. So the driver
    gets functions that take the fields in order, and that add nothing else. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Minicc Require Import Coherence Parameters Renaming Unreachable DeadVariables AssignmentChecker.
From Minicc Require Constants Numbering Allocation.

Definition new_let := Let.
Definition new_edge := Edge.
Definition new_block := Block.
Definition new_constraint := Machine.Constraint.
Definition if_then_else := If.

Definition decide_parameters := check_parameters.
Definition decide_renaming := check_renaming.
Definition decide_uce := check_uce.

Definition decide_dve p q everywhere on_entry := check_dve p q (Liveness everywhere on_entry).

Definition decide_sccp p q is_copy is_select evaluate type_of known executable :=
  Constants.check_sccp (Constants.Folding is_copy is_select evaluate) type_of p (Constants.Constants known executable) q.

Definition decide_gvn p q commutes wrapping type_of class replacement :=
  Numbering.check_gvn (Numbering.Algebra commutes wrapping) type_of (Numbering.Numbering class replacement) p q.

Definition decide_assignment p Λ names storage timing := check_assignment p Λ names (Constraints storage timing).

Definition decide_allocation p q copy_width constraint_of size registers_for capacity :=
  Allocation.check_allocation (Machine.Machine copy_width constraint_of) (Allocation.Layout size registers_for capacity) p q.

Set Warnings "-extraction-opaque-accessed".

Extraction "checkers.ml"
  table_of set_of new_let new_edge new_block new_constraint if_then_else
  decide_parameters decide_renaming decide_uce decide_dve decide_sccp decide_gvn decide_assignment decide_allocation.
