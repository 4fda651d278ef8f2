(** Register assignment (section 9.2 of the paper on coherence): a locally injective
    renaming keeps the meaning, and gives a coherent procedure (Theorems 6 and 7). *)

From Minicc Require Export Coherence.
Implicit Types (p : proc) (ρ : var -> var).

(** * Renaming by a function *)

Definition assign_operand ρ (o : operand) : operand := match o with Var x => Var (ρ x) | _ => o end.
Definition assign_let ρ (l : binding) : binding := Let (map ρ (outs l)) (effect_of l) (op l) (map (assign_operand ρ) (ins l)).
Definition assign_edge ρ (e : edge) : edge := Edge (target e) (map (assign_operand ρ) (args e)).
Definition assign_block ρ (b : block) : block :=
  Block (parent b) (map ρ (params b)) (map (assign_let ρ) (lets b)) (term b)
    (map (assign_operand ρ) (operands b)) (map (assign_edge ρ) (succs b)).
Definition assign ρ p : proc := Proc (map_table (assign_block ρ) (blocks p)).

Lemma assign_at ρ p f : assign ρ p f = assign_block ρ (p f).
Proof. unfold block_at, find_or. cbn. rewrite find_map_table. now destruct (find (blocks p) f). Qed.

(** * Local injectivity *)

Definition injective_on ρ (X : var -> Prop) : Prop := forall x y, X x -> X y -> ρ x = ρ y -> x = y.

(** What is live once [xs] are bound, before the lets [ls]. A variable is live where it is bound. *)
Definition live_with (xs : list var) (ls : list binding) (X : var -> Prop) (x : var) : Prop :=
  In x xs \/ live_before ls X x.

(** [P] holds of that live set and of each later one in the block. *)
Fixpoint each_live_set (P : (var -> Prop) -> Prop) (xs : list var) (ls : list binding) (X : var -> Prop) : Prop :=
  P (live_with xs ls X) /\ match ls with [] => True | l :: ls => each_live_set P (outs l) ls X end.

Lemma first_live_set P xs ls X : each_live_set P xs ls X -> P (live_with xs ls X).
Proof. now destruct ls; intros []. Qed.

(** The judgment inj of Figure 6. *)
Definition locally_injective p (G : label -> var -> Prop) ρ : Prop :=
  forall b, each_live_set (injective_on ρ) (params (p b)) (lets (p b)) (live_at_end G (p b)).

(** * It keeps the meaning *)

Section Meaning.
Context {M : Meaning} p G ρ (Live : live p G) (Injective : locally_injective p G ρ).

Definition assigned (X : var -> Prop) (V W : env) : Prop := forall x, X x -> V x = W (ρ x).

Lemma assigned_operands V W os :
  assigned (fun x => In x (vars os)) V W -> map (eval V) os = map (eval W) (map (assign_operand ρ) os).
Proof. intros H. rewrite map_map. apply map_ext_in. intros [] ?; cbn; auto. now apply H, in_vars. Qed.

Lemma assigned_bind xs ls X V W vs : injective_on ρ (live_with xs ls X) ->
  assigned (fun x => live_before ls X x /\ ~ In x xs) V W ->
  assigned (live_before ls X) (bind V xs vs) (bind W (map ρ xs) vs).
Proof.
  intros Inj Others x Hx.
  assert (Apart : forall y, In y xs -> ρ x = ρ y -> x = y) by (intros y ?; apply Inj; [now right | now left]).
  specialize (fun H => Others x (conj Hx H)). clear Inj. revert V W vs Others.
  induction xs as [|y xs IH]; cbn; intros; [auto|]. apply IH; [auto with datatypes|].
  specialize (Apart y (or_introl eq_refl)).
  destruct (same_spec x y), (same_spec (ρ x) (ρ y)); intuition congruence.
Qed.

Inductive in_registers : state -> state -> Prop :=
| at_start V W f vs : assigned (G f) V W -> in_registers (enter p [] V f vs) (enter (assign ρ p) [] W f vs).

Lemma assigned_lets b ls : forall xs h V W, each_live_set (injective_on ρ) xs ls (live_at_end G (p b)) ->
  assigned (live_before ls (live_at_end G (p b))) V W ->
  meet Bisim (step ILI p) (step ILI (assign ρ p)) in_registers h (At [] V b ls) (At [] W b (map (assign_let ρ) ls)).
Proof.
  induction ls as [|l ls IH]; intros xs h V W [_ Inj] Same.
  - apply meet_end; rewrite assign_at; [easy | |].
    + apply assigned_operands. intros x ?. apply Same. left. now apply final_operand.
    + apply Forall2_map. intros e He. cbn. rewrite <- (assigned_operands V W).
      * constructor. intros x ?. apply Same. right. eauto.
      * intros x ?. apply Same. left. eauto using final_argument.
  - apply meet_let; [easy | easy | apply assigned_operands; intros x ?; apply Same; now left |].
    intros h' results _. apply (IH _ _ _ _ Inj), assigned_bind; [now apply first_live_set|].
    intros x ?. apply Same. now right.
Qed.

Theorem injective_keeps_meaning : related Bisim ILI p ILI (assign ρ p).
Proof.
  apply (related_by _ _ _ _ _ in_registers); [now constructor|].
  intros h s t [V W f vs Globals]. unfold enter. rewrite assign_at.
  apply (assigned_lets _ _ _ _ _ _ (Injective f)), assigned_bind; [apply first_live_set, Injective|].
  intros x [[]%Live ?]; [easy | auto].
Qed.

End Meaning.

(** * It gives coherence *)

Inductive applied p : label -> Prop :=
| applied_entry : applied p entry
| applied_edge b e : applied p b -> In e (succs (p b)) -> applied p (target e).

(** The paper's conditions: renamed apart, no unreachable code, and no global that is out of scope. *)
Record assignable p (G : label -> var -> Prop) : Prop := {
  assignable_ssa : ssa p;
  assignable_live : live p G;
  no_unreachable_code : forall b, applied p b \/ p b = missing;
  globals_in_scope : forall f x, G f x -> in_scope p f x }.

Inductive within p (c : label) : label -> Prop :=
| within_itself : within p c c
| within_parent b a : parent (p b) = Some a -> within p c a -> within p c b.

Lemma path_within p g b cs : path p g b cs ->
  (forall c, within p c g -> within p c b) /\ forall c, In c cs -> within p c b.
Proof. induction 1 as [|b a cs _ P _ []]; [easy|]. split; [|intros c [<-|]]; eauto using within. Qed.

Section Coherent.
Context p G (Assignable : assignable p G).
Let SSA := assignable_ssa _ _ Assignable.

Definition visible (b : label) (x : var) : Prop := In x (binds (p b)) \/ in_scope p b x.

Lemma visible_within c b x : within p c b -> visible c x -> visible b x.
Proof. induction 1 as [|b a P]; [easy|]. right. apply (in_scope_iff _ _ _ _ P). now apply IHwithin. Qed.

(** Control gets into a block only through those around it, so what is live inside is live there. *)
Lemma live_outside c x b : visible c x -> applied p b -> within p c b ->
  live_at_end G (p b) x -> live_at_end G (p c) x.
Proof.
  intros Visible. induction 1 as [|b e _ IH He]; intros Within Live; inversion Within as [|? a P Outer]; subst; auto.
  - now rewrite (entry_outermost _ (ssa_nested _ SSA)) in P.
  - destruct (applied_in_scope _ (ssa_nested _ SSA) _ _ He) as (g & cs & P' & Path). replace g with a in * by congruence.
    apply IH; [now apply (proj1 (path_within _ _ _ _ Path)) | right; exists e; split; [easy|]].
    assert (Unbound : ~ In x (binds (p (target e)))).
    { intros Bound. apply (no_shadowing _ SSA _ _ Bound), (in_scope_iff _ _ _ _ P), (visible_within _ _ _ Outer Visible). }
    unfold binds in Unbound. rewrite in_app_iff in Unbound.
    destruct (assignable_live _ _ Assignable (target e) x); [apply live_through|..]; tauto.
Qed.

(** The globals of a function are live where it is defined. *)
Lemma globals_live_at_definition f g x : parent (p f) = Some g -> G f x -> live_at_end G (p g) x.
Proof.
  intros P Global. destruct (no_unreachable_code _ _ Assignable f) as [Reached|Missing]; [destruct Reached as [|b e Applied He]|].
  - now rewrite (entry_outermost _ (ssa_nested _ SSA)) in P.
  - destruct (applied_in_scope _ (ssa_nested _ SSA) _ _ He) as (a & cs & P' & Path). replace a with g in * by congruence.
    apply (live_outside _ _ b); [|easy | apply (proj1 (path_within _ _ _ _ Path)), within_itself | right; eauto].
    now apply (in_scope_iff _ _ _ _ P), (globals_in_scope _ _ Assignable).
  - now rewrite Missing in P.
Qed.

Context ρ.

(** What is live throughout a block shares no name with what the block binds. *)
Lemma binder_keeps_clear (X : var -> Prop) x y ls : X y -> forall xs, each_live_set (injective_on ρ) xs ls X ->
  In x (xs ++ flat_map outs ls) -> ~ In y (xs ++ flat_map outs ls) -> ρ x <> ρ y.
Proof.
  intros Live. induction ls as [|l ls IH]; intros xs [Inj Later]; rewrite 2 in_app_iff; intros [Hx|Hx] Hy; try easy.
  3: apply (IH _ Later Hx); tauto.
  all: intros E; apply Inj in E; [subst; tauto | now left | right; apply live_through; tauto].
Qed.

Definition image (G : label -> var -> Prop) (f : label) (y : var) : Prop := exists x, G f x /\ y = ρ x.

Lemma assign_vars os : vars (map (assign_operand ρ) os) = map ρ (vars os).
Proof. unfold vars. induction os as [|[]]; cbn; congruence. Qed.

Lemma assign_binds b : binds (assign_block ρ b) = map ρ (binds b).
Proof. unfold binds. cbn. rewrite map_app. f_equal. induction (lets b); cbn; rewrite ?map_app; congruence. Qed.

Lemma assign_final_reads b : final_reads (assign_block ρ b) = map ρ (final_reads b).
Proof.
  unfold final_reads. cbn [assign_block operands succs]. rewrite map_app, assign_vars. f_equal.
  induction (succs b); cbn [map flat_map assign_edge args]; rewrite ?map_app, ?assign_vars; congruence.
Qed.

Lemma assign_live_before b y ls :
  live_before (map (assign_let ρ) ls) (live_at_end (image G) (assign_block ρ b)) y ->
  exists x, live_before ls (live_at_end G b) x /\ y = ρ x.
Proof.
  induction ls as [|l ls IH]; cbn [map live_before assign_let ins outs].
  - unfold live_at_end. rewrite assign_final_reads.
    intros [(x & <- & ?)%in_map_iff | (? & (e & <- & ?)%in_map_iff & x & ? & ->)]; exists x; eauto.
  - rewrite assign_vars. intros [(x & <- & ?)%in_map_iff | [(x & ? & ->)%IH Unbound]]; exists x; intuition auto using in_map.
Qed.

Lemma assign_path g b cs : path p g b cs -> path (assign ρ p) g b cs.
Proof. induction 1; econstructor; rewrite ?assign_at; eauto. Qed.

Theorem injective_gives_coherence : locally_injective p G ρ -> coherent (assign ρ p) (image G).
Proof.
  intros Injective. split.
  - rewrite assign_at. apply SSA.
  - intros f y. rewrite assign_at. intros (x & [|]%(assignable_live _ _ Assignable) & ->)%assign_live_before.
    + left. now apply in_map.
    + right. now exists x.
  - intros b e'. rewrite assign_at. intros (e & <- & He)%in_map_iff.
    destruct (applied_in_scope _ (ssa_nested _ SSA) _ _ He) as (g & cs & P & Path).
    exists g, cs. rewrite assign_at. split; [easy | split; [now apply assign_path|]].
    intros c z Hc. rewrite assign_at, assign_binds. intros (x & <- & Bound)%in_map_iff (y & Global & Clash).
    assert (Scope : in_scope p c y).
    { apply (in_scope_inside _ _ _ _ _ Path); [|easy]. now apply (in_scope_iff _ _ _ _ P), (globals_in_scope _ _ Assignable). }
    destruct (no_unreachable_code _ _ Assignable b) as [Applied|Missing]; [|now rewrite Missing in He].
    apply (binder_keeps_clear (live_at_end G (p c)) x y (lets (p c))) with (xs := params (p c)); auto.
    + apply (live_outside _ _ b); [now right | easy | now apply (path_within _ _ _ _ Path) | right; eauto].
    + intros Again. exact (no_shadowing _ SSA _ _ Again Scope).
Qed.

End Coherent.

Theorem injective_keeps_functional_meaning {M : Meaning} p G ρ :
  assignable p G -> locally_injective p G ρ -> equivalent ILF p ILF (assign ρ p).
Proof.
  intros Assignable Injective.
  apply (equivalent_trans _ _ ILI p); [apply ssa_invariant, Assignable|].
  apply (equivalent_trans _ _ ILI (assign ρ p)).
  - apply bisimilar_equivalent, (injective_keeps_meaning p G); [apply Assignable | easy].
  - now apply equivalent_sym, bisimilar_equivalent, (coherent_invariant _ (image ρ G)), injective_gives_coherence.
Qed.
