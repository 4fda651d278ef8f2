(** The main theorems. The build fails unless each is closed under the global context.

    IL.v defines the language and its semantics, and Equivalence.v the relations:
    [related Bisim] is the papers' ∼, [related Sim] their ≲, and [equivalent] their ≃.
    Each [check_] is an executable function, which Extract.v turns into OCaml.
    The files of examples show what the checkers accept and reject.

    [C] is Schneider, Smolka and Hack, "A First-Order Functional Intermediate Language
    for Verified Compilers"; [D] is their paper on dead code; [T] is Schneider's thesis.
    [S] is Barthe, Demange and Pichardie, "A Formally Verified SSA-Based Middle-End". *)

From Minicc Require Import RegisterBound Composition.

Section Statements.
Context {M : Meaning}.

(** * Equivalence: Lemma 1 and the soundness half of Theorem 1 of [C] *)

Theorem bisimilarity_gives_equal_traces r p r' q :
  related Bisim r p r' q -> forall inputs t, traces r p inputs t <-> traces r' q inputs t.
Proof. apply bisimilar_equivalent. Qed.

Theorem similarity_gives_refinement r p r' q :
  related Sim r p r' q -> forall inputs, refined_by (traces r p inputs) (traces r' q inputs).
Proof. apply related_improves. Qed.

Theorem traces_show_divergence r p inputs :
  diverges (step r p) [] (start p inputs) <-> forall t, traces r p inputs t -> t = ([], Unfinished).
Proof. apply divergence_by_traces, nil. Qed.

(** * 1. Coherence: Theorem 5 of [C] *)

Theorem coherence p Λ : check_coherent p Λ = true -> related Bisim ILF p ILI p.
Proof. intros H%check_coherent_sound. exact (coherent_invariant _ _ H). Qed.

Theorem ssa_form_is_coherent p : check_ssa p = true -> coherent p (in_scope p).
Proof. intros H%check_ssa_sound. exact (ssa_coherent _ H). Qed.

(** * 2. SSA construction: Theorems 14 and 15 of [T], and α-equivalence *)

Theorem added_parameters p q Λ :
  check_parameters p q Λ = true -> related Bisim ILI p ILI q /\ related Bisim ILF q ILI q.
Proof. apply parameters_sound. Qed.

Theorem renaming_apart p q : check_renaming p q = true -> related Bisim ILF p ILF q /\ renamed_apart q.
Proof. apply renaming_sound. Qed.

(** * 3. Dead code, under either reading: sections 8 and 9 of [D] *)

Theorem unreachable_code_elimination r p q reachable : check_uce p q reachable = true -> related Bisim r p r q.
Proof. apply uce_sound. Qed.

Theorem dead_variable_elimination r p q L : check_dve p q L = true -> related Sim r p r q.
Proof. apply dve_sound. Qed.

(** * 4. Register assignment: Theorems 6 to 9 of [C] *)

Theorem local_injectivity p G ρ : assignable p G -> locally_injective p G ρ ->
  coherent (assign ρ p) (image ρ G) /\ equivalent ILF p ILF (assign ρ p).
Proof. auto using injective_gives_coherence, (injective_keeps_functional_meaning p G). Qed.

Theorem register_assignment p Λ names C : check_assignment p Λ names C = true ->
  let q := assign (name_in names) p in (exists G, coherent q G) /\ equivalent ILF p ILF q /\ equivalent ILF p ILI q.
Proof. apply assignment_sound. Qed.

(** The names are 1, 2, 3 and so on. *)
Theorem register_bound p Λ order :
  assignable p (is_global Λ) -> follows_nesting p order -> incl (labels p) order ->
  let ρ := name_in (rassign p Λ order) in
  locally_injective p (is_global Λ) ρ /\
  forall b x, In b order -> In x (binds (p b)) -> Pos.to_nat (ρ x) <= largest_live_set p Λ order.
Proof. split; [now apply rassign_injective | apply rassign_names_all]. Qed.

(** * 5. Spilling, parallel moves and de-SSA

    From here on values are ordered, undef is least, and operations are monotone
    (Definedness.v). Machine.v defines the machine and the three hypotheses. *)

Section Ordered.
Context {D : Definedness M}.

Theorem allocation {B : Bytes D} m types p q :
  copies_right m -> reads_within m (size types) p -> check_allocation m types p q = true ->
  forall damage inputs locations, spares_survivors m damage ->
  refined_by (traces ILI p inputs) (machine_traces damage q locations).
Proof. apply check_allocation_sound. Qed.

(** * 6. SCCP and GVN: section 6 of [S] *)

Theorem reaches_covers_all_runs p : (forall inputs, is_reached p (start p inputs)) /\ forall h s, is_reached p s ->
  match step ILI p h s with Silent s' => is_reached p s' | Calls _ next => forall a, is_reached p (next a) | _ => True end.
Proof. split; [eexists; apply reach_start | apply runs_are_reached]. Qed.

Theorem equations_hold_in_scope p V b done rest x l : check_ssa p = true -> reaches p V b done rest ->
  defined_by p x l -> outs l = [x] -> effect_of l = Pure -> visible_at p b done x ->
  exists results, compute (op l) (map (eval V) (ins l)) = Some results /\ V x = hd undef results.
Proof. intros SSA%check_ssa_sound. now apply equation_lemma. Qed.

Theorem constants_are_right fold types p C V b done rest :
  folding_right fold -> check_constants fold types p C = true -> reaches p V b done rest ->
  b ∈ executable C /\ forall x c, find (known C) x = Some c -> V x ⊑ eval unbound c.
Proof. intros Right Accepted. apply (constants_hold _ _ _ _ Right Accepted). Qed.

Theorem constant_propagation fold types p C q :
  folding_right fold -> check_sccp fold types p C q = true -> related Sim ILI p ILI q.
Proof. apply check_sccp_sound. Qed.

Theorem classes_are_equal A types N p V b done rest :
  commutes_right A -> check_ssa p = true -> check_congruence A types N p = true -> reaches p V b done rest ->
  forall x y, visible_at p b done x -> visible_at p b done y -> class N x = class N y -> V x = V y.
Proof. intros Commutes SSA%check_ssa_sound Valid. apply (valid_numbering_correct _ _ _ _ SSA Valid Commutes). Qed.

Theorem value_numbering A types N p q : algebra_right A -> check_gvn A types N p q = true -> improves ILI p ILI q.
Proof. apply check_gvn_sound. Qed.

(** * The core of the symbolic checker *)

Theorem moved_lets fold A speculable w p q : folding_right fold -> algebra_right A -> never_stuck speculable ->
  check_moves fold A speculable w p q = true -> related Sim ILF p ILF q.
Proof. intros Folding Algebra Speculable. now apply moves_sound. Qed.

(** * 7. Composition

    The certificates are those of all the checkers above but allocation, in any order and number. *)

Context {B : Bytes D} (O : language) (Truthful : truthful O).

Theorem checked_steps r p certificates r' q : check_steps O r p certificates = Some (r', q) -> improves r p r' q.
Proof. exact (steps_sound O Truthful certificates r p r' q). Qed.

Theorem composition source certificates r selected types result :
  check_steps O ILI source certificates = Some (r, selected) ->
  check_allocation (machine_of O) types selected result = true ->
  reads_within (machine_of O) (size types) selected ->
  forall damage inputs locations, spares_survivors (machine_of O) damage ->
  refined_by (traces ILI source inputs) (machine_traces damage result locations).
Proof. exact (compile_sound O Truthful source certificates r selected types result). Qed.

End Ordered.

(** So the result has exactly the traces of a source that is never stuck. *)
Theorem refinement_where_never_stuck (P Q : @trace call (list value) call -> Prop) :
  refined_by P Q -> (forall events, ~ P (events, Failed)) -> forall t, P t <-> Q t.
Proof. apply refined_never_stuck. Qed.

End Statements.
