(** Turns the checkers into OCaml, as checkers.ml. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Minicc Require Import Composition.

Set Warnings "-extraction-opaque-accessed".

Extraction "checkers.ml"
  table_of set_of If check_ssa check_coherent check_parameters check_renaming
  check_reachability check_uce check_relabelling check_true_liveness check_dve check_assignment
  check_constants check_sccp check_numbering check_gvn check_allocation.
