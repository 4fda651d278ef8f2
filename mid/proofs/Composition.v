(** The checked steps, one after another, from IL/I over variables to IL/I over registers.
    If every checker accepts, the result has the traces of the source, as far as that is not stuck. *)

From Minicc Require Export Parameters Renaming Unreachable DeadVariables AssignmentChecker.
From Minicc Require Export StandInsProof AllocationProof.

(** What the checkers are told about the operations. *)
Record language := Language {
  folds_by : folding;
  algebra_of : algebra;
  is_speculable : opcode -> bool;
  machine_of : machine }.

(** A step's result and annotation. Its input is the result of the step before. *)
Inductive certificate :=
| Reread (Λ : globals) (* a coherent procedure may be given the other reading *)
| Relabel (q : proc) (new : table label)
| AddParameters (q : proc) (Λ : globals)
| RenameApart (q : proc)
| UCE (q : proc) (reachable : set)
| DVE (q : proc) (L : liveness)
| SCCP (q : proc) (type_of : operand -> positive) (C : constants)
| GVN (q : proc) (type_of : operand -> positive) (N : numbering)
| Move (q : proc) (replaced : list (var * operand))
| Assign (Λ : globals) (names : table var) (C : constraints).

Section Composition.
Context (O : language).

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
  | SCCP q type_of C, ILI => provided (check_sccp (folds_by O) type_of p C q) (ILI, q)
  | GVN q type_of N, ILI => provided (check_gvn (algebra_of O) type_of N p q) (ILI, q)
  | Move q replaced, ILF =>
    provided (check_moves (folds_by O) (algebra_of O) (is_speculable O) (witness_for q replaced) p q) (ILF, q)
  | Assign Λ names C, ILF => provided (check_assignment p Λ names C) (ILI, assign (name_in names) p)
  | _, _ => None
  end.

Fixpoint check_steps (r : reading) (p : proc) (cs : list certificate) : option (reading * proc) :=
  match cs with
  | [] => Some (r, p)
  | c :: cs => match check_step r p c with Some (r, p) => check_steps r p cs | None => None end
  end.

Context {M : Meaning} {D : Definedness M} {B : Bytes D}.

(** What they are told is true. *)
Record truthful : Prop := {
  folding_is_right : folding_right (folds_by O);
  algebra_is_right : algebra_right (algebra_of O);
  speculation_is_right : never_stuck (is_speculable O);
  copies_are_right : copies_right (machine_of O) }.

Context (Truthful : truthful).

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
  - eapply related_improves, check_sccp_sound, Accepts. apply Truthful.
  - eapply check_gvn_sound, Accepts. apply Truthful.
  - eapply related_improves, moves_sound, Accepts; apply Truthful.
  - apply equivalent_improves, (assignment_sound _ _ _ _ Accepts).
Qed.

Theorem steps_sound cs : forall r p r' q, check_steps r p cs = Some (r', q) -> improves r p r' q.
Proof.
  induction cs as [|c cs IH]; cbn; intros r p r' q.
  - intros [= <- <-]. now apply equivalent_improves.
  - destruct (check_step r p c) as [[r1 p1]|] eqn:Step; [|easy]. eauto using improves_trans, step_sound.
Qed.

(** Allocation starts from SSA form, on which the two readings agree. *)
Theorem compile_sound source cs r selected types result :
  check_steps ILI source cs = Some (r, selected) -> check_allocation (machine_of O) types selected result = true ->
  reads_within (machine_of O) (size types) selected ->
  forall damage inputs locations, spares_survivors (machine_of O) damage ->
  refined_by (traces ILI source inputs) (machine_traces damage result locations).
Proof.
  intros Steps%steps_sound Allocated Typed damage inputs locations Spares.
  apply (refined_by_trans _ (traces ILI selected inputs)); [|eapply check_allocation_sound; eauto; apply Truthful].
  destruct r; [|easy]. apply (improves_trans _ _ _ _ _ _ Steps), equivalent_improves, ssa_invariant, check_ssa_sound.
  unfold check_allocation in Allocated. now accepted.
Qed.

End Composition.
