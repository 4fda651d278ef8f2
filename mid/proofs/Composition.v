(** The checked steps, one after another. If every checker accepts, the last procedure
    has the traces of the first, as far as the first is not stuck. *)

From Minicc Require Export Parameters Renaming Unreachable DeadVariables AssignmentChecker.

(** A step's result and annotation. Its input is the result of the step before. *)
Inductive certificate :=
| Reread (Λ : globals) (* a coherent procedure may be given the other reading *)
| Relabel (q : proc) (new : table label)
| AddParameters (q : proc) (Λ : globals)
| RenameApart (q : proc)
| UCE (q : proc) (reachable : set)
| DVE (q : proc) (L : liveness)
| Assign (Λ : globals) (names : table var) (C : constraints).

Definition provided {A} (accepts : bool) (result : A) : option A := if accepts then Some result else None.

(** The result of a step, and how it is to be read. *)
Definition check_step (r : reading) (p : proc) (c : certificate) : option (reading * proc) :=
  match c, r with
  | Reread Λ, ILF => provided (check_coherent p Λ) (ILI, p)
  | Reread Λ, ILI => provided (check_coherent p Λ) (ILF, p)
  | Relabel q new, ILI => provided (check_relabelling p q new) (ILI, q)
  | AddParameters q Λ, ILI => provided (check_parameters p q Λ) (ILF, q)
  | RenameApart q, ILF => provided (check_renaming p q) (ILF, q)
  | UCE q reachable, _ => provided (check_uce p q reachable) (r, q)
  | DVE q L, _ => provided (check_dve p q L) (r, q)
  | Assign Λ names C, ILF => provided (check_assignment p Λ names C) (ILI, assign (name_in names) p)
  | _, _ => None
  end.

Fixpoint check_steps (r : reading) (p : proc) (cs : list certificate) : option (reading * proc) :=
  match cs with
  | [] => Some (r, p)
  | c :: cs => match check_step r p c with Some (r, p) => check_steps r p cs | None => None end
  end.

Section Soundness.
Context {M : Meaning}.

Lemma provided_some {A} accepts (x y : A) : provided accepts x = Some y -> accepts = true /\ x = y.
Proof. destruct accepts; [now intros [= <-] | easy]. Qed.

Lemma coherent_equivalent p Λ : check_coherent p Λ = true -> equivalent ILF p ILI p.
Proof. intros H%check_coherent_sound. exact (bisimilar_equivalent _ _ _ _ (coherent_invariant _ _ H)). Qed.

Lemma construction_equivalent p q Λ : check_parameters p q Λ = true -> equivalent ILI p ILF q.
Proof.
  intros [Same%bisimilar_equivalent Invariant%bisimilar_equivalent]%parameters_sound.
  exact (equivalent_trans _ _ _ _ _ _ Same (equivalent_sym _ _ _ _ Invariant)).
Qed.

Theorem step_sound r p c r' q : check_step r p c = Some (r', q) -> improves r p r' q.
Proof.
  destruct c, r; cbn [check_step]; try discriminate; intros [Accepts [= <- <-]]%provided_some.
  - eapply equivalent_improves, coherent_equivalent, Accepts.
  - eapply equivalent_improves, equivalent_sym, coherent_equivalent, Accepts.
  - eapply related_improves, relabelling_sound, Accepts.
  - eapply equivalent_improves, construction_equivalent, Accepts.
  - eapply related_improves, renaming_sound, Accepts.
  - eapply related_improves, uce_sound, Accepts.
  - eapply related_improves, uce_sound, Accepts.
  - eapply related_improves, dve_sound, Accepts.
  - eapply related_improves, dve_sound, Accepts.
  - apply equivalent_improves, (assignment_sound _ _ _ _ Accepts).
Qed.

Theorem steps_sound cs : forall r p r' q, check_steps r p cs = Some (r', q) -> improves r p r' q.
Proof.
  induction cs as [|c cs IH]; cbn; intros r p r' q.
  - intros [= <- <-]. now apply equivalent_improves.
  - destruct (check_step r p c) as [[r1 p1]|] eqn:Step; [|easy]. eauto using improves_trans, step_sound.
Qed.

End Soundness.
