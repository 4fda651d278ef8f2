(** The main theorems. The build fails unless each is closed under the global context.

    IL.v defines the language and its semantics, and Equivalence.v the relations.
    Each [check_] is an executable function, which Extract.v turns into OCaml. *)

From Minicc Require Import Coherence.

Section Statements.
Context {M : Meaning}.

(** * Equivalence *)

Theorem bisimilarity_gives_equal_traces r p r' q :
  related Bisim r p r' q -> forall inputs t, traces r p inputs t <-> traces r' q inputs t.
Proof. apply bisimilar_equivalent. Qed.

Theorem similarity_gives_refinement r p r' q :
  related Sim r p r' q -> forall inputs, refined_by (traces r p inputs) (traces r' q inputs).
Proof. apply related_improves. Qed.

Theorem traces_show_divergence r p inputs :
  diverges (step r p) [] (start p inputs) <-> forall t, traces r p inputs t -> t = ([], Unfinished).
Proof. apply divergence_by_traces, nil. Qed.

(** * 1. Coherence *)

Theorem coherence p Λ : check_coherent p Λ = true -> related Bisim ILF p ILI p.
Proof. intros H%check_coherent_sound. exact (coherent_invariant _ _ H). Qed.

End Statements.
