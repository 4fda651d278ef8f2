(** Turns the checkers into OCaml, as checkers.ml. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Minicc Require Import Coherence.

Set Warnings "-extraction-opaque-accessed".

Extraction "checkers.ml" table_of set_of If check_ssa check_coherent.
