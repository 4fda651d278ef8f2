(** The equation lemma (section 6 of Barthe, Demange and Pichardie): wherever a
    variable is in scope, the let that binds it holds as an equation.

    The procedure is in SSA form and is read as IL/I, where a loop overwrites its
    variables. So the lemma does need the scope: outside it the equation may be false. *)

From Minicc Require Export Scope Definedness.

(** * Program points

    A point is a block [b] and the lets [done] that it has run. *)

(** The paper's "the definition of [x] strictly dominates the point". *)
Definition visible_at (p : proc) (b : label) (done : list binding) (x : var) : Prop :=
  In x (params (p b)) \/ In x (flat_map outs done) \/ in_scope p b x.

Definition defined_by (p : proc) (x : var) (l : binding) : Prop := exists b, In l (lets (p b)) /\ In x (outs l).

(** What is read next, when the lets [rest] of a block are still to run. *)
Definition next_reads (b : block) (rest : list binding) : list var :=
  match rest with l :: _ => vars (ins l) | [] => final_reads b end.

Lemma visible_after p b done l x : visible_at p b (done ++ [l]) x <-> In x (outs l) \/ visible_at p b done x.
Proof. unfold visible_at. rewrite flat_map_app. cbn. rewrite !in_app_iff. cbn. tauto. Qed.

Lemma visible_later p b done more x : visible_at p b done x -> visible_at p b (done ++ more) x.
Proof. unfold visible_at. rewrite flat_map_app, in_app_iff. tauto. Qed.

Lemma visible_at_end (p : proc) b x : visible_at p b (lets (p b)) x <-> In x (binds (p b)) \/ in_scope p b x.
Proof. unfold visible_at, binds. rewrite in_app_iff. tauto. Qed.

Lemma visible_at_start p b x : visible_at p b [] x <-> In x (params (p b)) \/ in_scope p b x.
Proof. unfold visible_at. cbn. tauto. Qed.

Lemma param_binds b x : In x (params b) -> In x (binds b).
Proof. intros. apply in_or_app. auto. Qed.

Lemma result_binds b l x : In l (lets b) -> In x (outs l) -> In x (binds b).
Proof. intros. apply in_or_app. right. apply in_flat_map. eauto. Qed.

(** Dominance is transitive. If each binding of an [x] sees the [y] that it [needs],
    then so does every point that sees [x]. *)
Lemma visible_closed (p : proc) (needs : var -> var -> Prop) :
  (forall b x y, In x (params (p b)) -> needs x y -> visible_at p b [] y) ->
  (forall b done l rest x y, lets (p b) = done ++ l :: rest -> In x (outs l) -> needs x y -> visible_at p b done y) ->
  forall b done rest x y, lets (p b) = done ++ rest -> visible_at p b done x -> needs x y -> visible_at p b done y.
Proof.
  intros Params Lets.
  assert (Local : forall b done rest x y, lets (p b) = done ++ rest ->
            In x (params (p b)) \/ In x (flat_map outs done) -> needs x y -> visible_at p b done y).
  { intros b done rest x y Split [Param|(l & (d & r & ->)%in_split & Out)%in_flat_map] Needs.
    - apply (visible_later _ _ []). eauto.
    - rewrite <- app_assoc in Split. apply visible_later. eapply Lets; eauto. }
  intros b done rest x y Split [|[|Outer]] Needs; [eauto ..|]. do 2 right. clear Split.
  induction Outer as [f x g P Bound%in_app_or|f x g P _ IH]; apply (in_scope_iff _ _ _ _ P); [|auto].
  apply visible_at_end, (Local _ _ [] x); auto using app_nil_end.
Qed.

(** * Tables and checks *)

Lemma find_table_of {A} (entries : list (positive * A)) k a : find (table_of entries) k = Some a -> In (k, a) entries.
Proof.
  unfold table_of. induction entries as [|[j b] es IH] using rev_ind; [cbn; now rewrite find_no_entries|].
  rewrite fold_left_app, in_app_iff. cbn. rewrite find_put. destruct (same_spec k j); [|auto]. intuition congruence.
Qed.

Definition definitions (p : proc) : table binding :=
  table_of (flat_map (fun b => flat_map (fun l => map (fun x => (x, l)) (outs l)) (lets (p b))) (labels p)).

Lemma definitions_sound p x l : find (definitions p) x = Some l -> defined_by p x l.
Proof.
  intros (b & _ & (l' & ? & (y & [= -> ->] & ?)%in_map_iff)%in_flat_map)%find_table_of%in_flat_map. now exists b.
Qed.

Section SSA.
Context (p : proc) (SSA : ssa p).

Lemma reads_visible b done rest x :
  lets (p b) = done ++ rest -> In x (next_reads (p b) rest) -> visible_at p b done x.
Proof.
  intros Split Read. unfold visible_at. destruct (in_dec equal x (flat_map outs done)); [auto|].
  destruct (reads_in_scope _ SSA b x); auto.
  rewrite Split. apply live_before_app, live_through; [destruct rest; cbn; auto | easy].
Qed.

Lemma results_new b done l rest x : lets (p b) = done ++ l :: rest -> In x (outs l) -> ~ visible_at p b done x.
Proof.
  intros Split Out. pose proof (bound_once _ (ssa_apart _ SSA) b) as Once.
  pose proof (no_shadowing _ SSA b x) as Outer. unfold binds in *.
  rewrite Split, flat_map_app, app_assoc in *. apply NoDup_app_parts in Once as (_ & _ & Apart).
  specialize (Apart x). unfold visible_at. cbn in *. rewrite !in_app_iff in *. tauto.
Qed.

Lemma params_new f x : In x (params (p f)) -> ~ in_scope p f x.
Proof. auto using no_shadowing, param_binds. Qed.

Lemma scope_of_target b e x : In e (succs (p b)) -> in_scope p (target e) x -> visible_at p b (lets (p b)) x.
Proof.
  intros Edge Scope. destruct (applied_in_scope _ (ssa_nested _ SSA) _ _ Edge) as (g & cs & P & Path).
  now apply visible_at_end, (in_scope_inside _ _ _ _ _ Path), (in_scope_iff _ _ _ _ P).
Qed.

Lemma scope_of_entry x : ~ in_scope p entry x.
Proof. pose proof (entry_outermost _ (ssa_nested _ SSA)). destruct 1; congruence. Qed.

Lemma param_undefined f x l : In x (params (p f)) -> ~ defined_by p x l.
Proof.
  intros Param (b & Let & Out). destruct (in_split _ _ Let) as (done & rest & Split).
  apply (results_new _ _ _ _ _ Split Out). left.
  replace b with f; [easy|]. eapply one_binder; eauto using ssa_apart, param_binds, result_binds.
Qed.

Lemma one_definition b done l rest x l' :
  lets (p b) = done ++ l :: rest -> In x (outs l) -> defined_by p x l' -> l' = l.
Proof.
  intros Split Out (a & Let & Out').
  assert (a = b) as ->.
  { apply (one_binder _ (ssa_apart _ SSA) x); [now apply result_binds with l' | apply result_binds with l; [|easy]].
    rewrite Split. apply in_elt. }
  rewrite Split in Let. apply in_app_or in Let as [Earlier|[|(d & r & ->)%in_split]]; [exfalso | easy | exfalso].
  - apply (results_new _ _ _ _ _ Split Out). right. left. apply in_flat_map. eauto.
  - rewrite app_comm_cons, app_assoc in Split. apply (results_new _ _ _ _ _ Split Out').
    right. left. apply in_flat_map. eauto using in_elt.
Qed.

Lemma operands_visible b done rest x l y : lets (p b) = done ++ rest ->
  visible_at p b done x -> defined_by p x l -> In y (vars (ins l)) -> visible_at p b done y.
Proof.
  intros Split Visible Def Read.
  apply (visible_closed p (fun x y => defined_by p x l /\ In y (vars (ins l)))) with rest x; auto.
  - intros f x' y' Param [Def' _]. now apply (param_undefined _ _ _ Param) in Def'.
  - intros a d l' r x' y' Split' Out [Def' Read']. apply (reads_visible _ _ _ _ Split').
    now rewrite <- (one_definition _ _ _ _ _ _ Split' Out Def').
Qed.

Lemma operands_in_scope f x l y : in_scope p f x -> defined_by p x l -> In y (vars (ins l)) -> in_scope p f y.
Proof.
  intros Scope Def Read. assert (exists g, parent (p f) = Some g) as [g P] by (destruct Scope; eauto).
  apply (in_scope_iff _ _ _ _ P), visible_at_end in Scope. apply (in_scope_iff _ _ _ _ P), visible_at_end.
  exact (operands_visible _ _ [] _ _ _ (app_nil_end _) Scope Def Read).
Qed.

(** Runs a test on each block, with the variables that are in scope there. *)
Definition every_scope (test : label -> set -> bool) : bool :=
  walk p (fun b scope => if test b scope then Some (add_all (binds (p b)) scope) else None) empty.

Lemma every_scope_sound test b : every_scope test = true ->
  p b = missing \/ exists scope, test b scope = true /\ forall x, x ∈ scope -> in_scope p b x.
Proof.
  unfold every_scope. intros Walk%walk_passes.
  destruct (entry_encloses _ (ssa_nested _ SSA) b) as [[cs Path]|]; [right | now left].
  set (visit := fun b scope => _) in Walk.
  assert (exists scope, passes p visit scope b /\ forall x, x ∈ scope -> in_scope p b x)
    as (scope & (inner & Visit & _)%passes_inside & ?).
  { induction Path as [|b a cs _ P _ (scope & (inner & Visit & Group)%passes_inside & Scope)].
    - exists empty. split; [easy | now intros x ?%in_empty].
    - exists inner. split; [auto|]. unfold visit in Visit. destruct (test a scope); [injection Visit as <- | easy].
      intros x []%in_add_all; eauto using in_scope. }
  exists scope. unfold visit in Visit. now destruct (test b scope).
Qed.

End SSA.

Section Runs.
Context {M : Meaning} (p : proc).

(** * Reachable states

    [reaches V b done rest]: a run of IL/I may get to that point with the environment [V].
    Loads and actions may give anything. *)
Inductive reaches : env -> label -> list binding -> list binding -> Prop :=
| reach_start inputs : reaches (bind unbound (params (p entry)) inputs) entry [] (lets (p entry))
| reach_let V b done l rest results : reaches V b done (l :: rest) ->
    (effect_of l = Pure -> compute (op l) (map (eval V) (ins l)) = Some results) ->
    reaches (bind V (outs l) results) b (done ++ [l]) rest
| reach_edge V b done h i e : reaches V b done [] ->
    choose h (term (p b)) (map (eval V) (operands (p b))) = Some i -> nth_error (succs (p b)) i = Some e ->
    reaches (bind V (params (p (target e))) (map (eval V) (args e))) (target e) [] (lets (p (target e))).

Lemma reaches_split V b done rest : reaches V b done rest -> lets (p b) = done ++ rest.
Proof. induction 1; [easy | now rewrite <- app_assoc | easy]. Qed.

Lemma reaches_let V b done l rest : reaches V b done (l :: rest) -> In l (lets (p b)).
Proof. intros ->%reaches_split. apply in_elt. Qed.

Lemma reaches_end V b done : reaches V b done [] -> done = lets (p b).
Proof. intros ->%reaches_split. apply app_nil_end. Qed.

(** No run of IL/I leaves these states. *)
Definition is_reached (s : state) : Prop := exists done, reaches (environment s) (here s) done (rest s).

Lemma runs_are_reached h s : is_reached s ->
  match step ILI p h s with Silent s' => is_reached s' | Calls _ next => forall a, is_reached (next a) | _ => True end.
Proof.
  destruct s as [F V b [|l ls]]; intros [done Reaches]; cbn in Reaches.
  - rewrite step_end. unfold finish. destruct (term (p b)) eqn:Term; [..|now destruct (shown _ _)].
    all: rewrite <- Term; destruct (choose _ _ _) as [i|] eqn:Choice; [cbn | easy].
    all: destruct (nth_error _ i) eqn:Edge; [eexists; eapply reach_edge; eauto | easy].
  - rewrite step_let. unfold perform. destruct (outcome _ _ _ _) eqn:Outcome; [|easy].
    destruct (effect_of l) eqn:Effect; cbn; intros; eexists; apply reach_let with (1 := Reaches); easy || congruence.
Qed.

(** * The equation lemma *)

Definition equation (V : env) (x : var) (l : binding) : Prop :=
  exists results, compute (op l) (map (eval V) (ins l)) = Some results /\ V x = hd undef results.

Lemma equation_kept V x l xs vs :
  (forall y, y = x \/ In y (vars (ins l)) -> ~ In y xs) -> equation V x l -> equation (bind V xs vs) x l.
Proof.
  intros Apart (results & Computes & Value). exists results.
  rewrite bind_other, (eval_agree _ V); auto using bind_other.
Qed.

Theorem equation_lemma V b done rest x l : ssa p -> reaches V b done rest ->
  defined_by p x l -> outs l = [x] -> effect_of l = Pure -> visible_at p b done x -> equation V x l.
Proof.
  intros SSA Reaches Def Out Is_pure.
  induction Reaches as [|V b done l' rest results Reaches IH Computes|V b done h i e Reaches IH _ Edge%nth_error_In].
  - intros [Param|Scope]%visible_at_start; [now apply (param_undefined _ SSA) with (l := l) in Param|].
    now apply scope_of_entry in Scope.
  - apply reaches_split in Reaches as Split.
    intros [Here|Earlier]%visible_after.
    + (* The let itself has just run, and has not overwritten its operands. *)
      destruct (one_definition _ SSA _ _ _ _ _ _ Split Here Def). exists results. split.
      * rewrite <- Computes by easy. f_equal. apply eval_agree. intros y Read. apply bind_other.
        intros Bound. apply (results_new _ SSA _ _ _ _ _ Split Bound), (reads_visible _ SSA _ _ _ _ Split Read).
      * rewrite Out. cbn. now rewrite same_refl.
    + apply equation_kept; [|auto]. intros y Used Bound. apply (results_new _ SSA _ _ _ _ _ Split Bound).
      destruct Used as [->|]; eauto using operands_visible.
  - (* An application overwrites only parameters, which are not in scope outside their function. *)
    intros [Param|Scope]%visible_at_start; [now apply (param_undefined _ SSA) with (l := l) in Param|].
    apply equation_kept.
    + intros y [->|Read] Param; [now apply (params_new _ SSA _ _ Param)|].
      apply (params_new _ SSA _ _ Param), (operands_in_scope _ SSA _ _ _ _ Scope Def Read).
    + apply IH. rewrite (reaches_end _ _ _ Reaches). eauto using scope_of_target.
Qed.

End Runs.
