(** Dead variable elimination refines both readings (section 9 of the paper on dead
    code). It is no bisimulation, for a let that is removed may have been stuck.

    [check_true_liveness] is the Go's TrueLiveness, and [check_dve] also compares the
    result with the term that the annotation prescribes. *)

From Minicc Require Import Scope.
Implicit Types p q : proc.

(** A variable is live if it is live [everywhere], or if the walk backwards from the
    sets [on_entry] finds it so. There are none for a procedure that is renamed apart. *)
Record liveness := Liveness { everywhere : set; on_entry : option (table set) }.

Section Transformation.
Context (p : proc) (L : liveness).

Definition entry_set (f : label) : set := match on_entry L with Some t => find_or empty t f | None => empty end.
Definition true_globals (f : label) : set := remove_all (params (p f)) (entry_set f).
Definition is_live (X : set) (x : var) : bool := has (everywhere L) x || has X x.
Definition read (xs : list var) (X : set) : set := add_all (filter (fun x => negb (has (everywhere L) x)) xs) X.

(** The inputs stay, whether they are live or not. *)
Definition stays (f : label) (x : var) : bool := (f == entry) || is_live (entry_set f) x.

Fixpoint filterby {A} (test : var -> bool) (xs : list var) (ys : list A) : list A :=
  match xs, ys with
  | x :: xs, y :: ys => if test x then y :: filterby test xs ys else filterby test xs ys
  | _, _ => []
  end.

(** TLive-App. *)
Definition dve_edge (e : edge) : edge := Edge (target e) (filterby (stays (target e)) (params (p (target e))) (args e)).

(** TLive-Op and TLive-Call: what is live before the lets, and those of them that stay. *)
Fixpoint dve_lets (ls : list binding) (at_end : set) : set * list binding :=
  match ls with
  | [] => (at_end, [])
  | l :: ls =>
    let (X, kept) := dve_lets ls at_end in
    if (effect_of l == Action) || existsb (is_live X) (outs l)
    then (read (vars (ins l)) (remove_all (outs l) X), l :: kept)
    else (X, kept)
  end.

(** TLive-Cond, TLive-Exp and TLive-Fun. A closure reads its globals where it is defined. *)
Definition true_live_at_end (gs : table (list label)) (b : label) : set :=
  read (vars (operands (p b)) ++ flat_map (fun e => vars (args (dve_edge e))) (succs (p b)))
    (fold_right (fun f => union (true_globals f)) empty (map target (succs (p b)) ++ find_or [] gs b)).

(** Figure 12. *)
Definition dve_block (gs : table (list label)) (b : label) : block :=
  Block (parent (p b)) (filter (stays b) (params (p b))) (snd (dve_lets (lets (p b)) (true_live_at_end gs b)))
    (term (p b)) (operands (p b)) (map dve_edge (succs (p b))).

Definition all_reads (b : block) : list var := flat_map (fun l => vars (ins l)) (lets b) ++ final_reads b.

(** The judgment tlive of Figure 11. *)
Definition check_true_liveness : bool :=
  let gs := groups p in
  every_block p (fun b =>
    forallb (is_live (entry_set b)) (members (fst (dve_lets (lets (p b)) (true_live_at_end gs b)))) &&
    (found (on_entry L) || forallb (has (everywhere L)) (all_reads (dve_block gs b)))).

End Transformation.

Definition check_dve p q (L : liveness) : bool :=
  let gs := groups p in check_true_liveness p L && every_pair p q (fun b => q b == dve_block p L gs b).

Section Soundness.
Context {M : Meaning} (r : reading) (p q : proc) (L : liveness) (Checked : check_dve p q L = true).

Definition alive (X : set) (x : var) : Prop := x ∈ everywhere L \/ x ∈ X.
Notation at_end := (true_live_at_end p L (groups p)).

Lemma is_live_alive X x : is_live L X x = true <-> alive X x.
Proof. apply orb_true_iff. Qed.

Lemma alive_read xs X x : In x xs \/ alive X x -> alive (read L xs X) x.
Proof.
  unfold alive, read. rewrite in_add_all, filter_In. destruct (has (everywhere L) x); cbn; tauto.
Qed.

Lemma globals_alive b f x : In f (map target (succs (p b))) \/ parent (p f) = Some b ->
  alive (true_globals p L f) x -> alive (at_end b) x.
Proof.
  intros Hf Global. apply alive_read. right. destruct Global; [now left | right].
  assert (Listed : In f (map target (succs (p b)) ++ find_or [] (groups p) b))
    by (apply in_or_app; intuition auto using in_group).
  induction (map target _ ++ _); [easy|]. apply in_union. destruct Listed as [->|]; auto.
Qed.

Lemma result_block b : q b = dve_block p L (groups p) b \/ p b = missing /\ q b = missing.
Proof.
  apply andb_prop in Checked as [_ Blocks]. destruct (every_pair_sound _ _ _ Blocks b) as [H%same_true|]; auto.
Qed.

Lemma same_parent b : parent (q b) = parent (p b).
Proof. now destruct (result_block b) as [->|[-> ->]]. Qed.

Lemma fewer_parameters b : params (q b) = filter (stays L b) (params (p b)).
Proof. now destruct (result_block b) as [->|[-> ->]]. Qed.

(** The parameters that stay get the same values without the others. *)
Lemma bind_filtered test x xs : forall V W os (U U' : env),
  map (eval U) (filterby test xs os) = map (eval U') (filterby test xs os) ->
  (In x xs -> test x = true) -> (~ In x xs -> V x = W x) ->
  bind V xs (map (eval U) os) x = bind W (filter test xs) (map (eval U') (filterby test xs os)) x.
Proof.
  induction xs as [|y xs IH]; intros V W os U U' Values Stays Others; [now apply Others|].
  assert (Nil : filterby test xs (@nil operand) = []) by now destruct xs.
  cbn in *. destruct os as [|o os], (test y) eqn:Test; cbn in *.
  1, 2: specialize (fun V W => IH V W [] U U'); rewrite Nil in IH.
  3: injection Values as Value Values.
  all: apply IH; auto; destruct (same_spec x y) as [->|]; intuition congruence.
Qed.

(** The closures of a group agree on the globals of its functions. *)
Inductive agreeing : context -> context -> Prop :=
| no_groups : agreeing [] []
| one_group g V W F F' : agree (alive (at_end g)) V W -> agreeing F F' -> agreeing ((g, V) :: F) ((g, W) :: F').

Inductive invariant : state -> state -> Prop :=
| at_start F F' V W b : agreeing F F' -> agree (alive (entry_set L b)) V W ->
    invariant (At F V b (lets (p b))) (At F' W b (lets (q b))).

Lemma dve_enter F F' V W U U' b e : In e (succs (p b)) -> agreeing F F' -> agree (alive (at_end b)) U U' ->
  agree (alive (true_globals p L (target e))) V W ->
  invariant (enter p F V (target e) (map (eval U) (args e)))
            (enter q F' W (target e) (map (eval U') (args (dve_edge p L e)))).
Proof.
  intros He Context Caller Globals. constructor; [easy|]. intros x Alive. rewrite fewer_parameters. apply bind_filtered.
  - apply eval_agree. intros y Hy. apply Caller, alive_read. left. apply in_or_app. right. apply in_flat_map. now exists e.
  - intros _. apply orb_true_iff. right. now apply is_live_alive.
  - intros ?. apply Globals. destruct Alive; [now left | right]. now apply in_remove_all.
Qed.

Lemma dve_application F F' V W b e : In e (succs (p b)) -> agreeing F F' -> agree (alive (at_end b)) V W ->
  arrive invariant (apply r p F V b e) (apply r q F' W b (dve_edge p L e)).
Proof.
  intros He Context Agree. unfold apply. change (target (dve_edge p L e)) with (target e). destruct r.
  - rewrite same_parent. destruct (parent (p (target e))) as [g|] eqn:P; [|easy].
    induction (one_group _ _ _ _ _ Agree Context) as [|a Va Wa G G' Group Outer IH]; [easy|]. cbn [rewind].
    destruct (same_spec a g) as [->|]; [|easy]. apply (dve_enter _ _ _ _ _ _ b); auto using one_group.
    intros x Global. apply Group, (globals_alive _ (target e)); auto.
  - apply (dve_enter _ _ _ _ _ _ b); auto using no_groups.
    intros x Global. apply Agree, (globals_alive _ (target e)); auto using in_map.
Qed.

Lemma dve_through F F' b ls : q b = dve_block p L (groups p) b -> agreeing F F' -> forall h V W,
  agree (alive (fst (dve_lets L ls (at_end b)))) V W ->
  meet Sim (step r p) (step r q) invariant h (At F V b ls) (At F' W b (snd (dve_lets L ls (at_end b)))).
Proof.
  intros Result Context. induction ls as [|l ls IH]; cbn [dve_lets]; intros h V W Agree.
  - apply meet_end; rewrite Result; [easy | | apply Forall2_map; auto using dve_application].
    apply eval_agree. intros x ?. apply Agree, alive_read. left. apply in_or_app. now left.
  - destruct (dve_lets L ls (at_end b)) as [X kept]. destruct (_ || _) eqn:Needed; cbn [fst snd] in *.
    + apply meet_let; [easy | easy | apply eval_agree; auto using alive_read |]. intros h' results _.
      apply IH. intros x Alive. apply bind_agree. intros ?. apply Agree, alive_read. right.
      destruct Alive; [now left | right]. now apply in_remove_all.
    + apply orb_false_iff in Needed as [Quiet Dead].
      apply meet_dropped; [easy | now destruct (same_spec (effect_of l) Action) |]. intros results _.
      apply IH. intros x Alive. rewrite bind_other; [auto|]. intros Out.
      apply not_true_iff_false in Dead. apply Dead, existsb_exists. exists x. now rewrite is_live_alive.
Qed.

Theorem dve_sound : related Sim r p r q.
Proof.
  apply (related_by _ _ _ _ _ invariant).
  - constructor; [constructor|]. intros x _. rewrite fewer_parameters. f_equal.
    induction (params (p entry)) as [|y ys IH]; [easy|]. now rewrite IH at 1.
  - intros h s t [F F' V W b Context Agree]. destruct (result_block b) as [Result|[]]; [|now apply meet_missing].
    destruct (andb_prop _ _ Checked) as [Live _]. destruct (every_block_sound _ _ Live b) as [[Entry _]%andb_prop|Missing].
    + replace (lets (q b)) with (lets (dve_block p L (groups p) b)) by now rewrite Result.
      apply dve_through; [easy | easy |]. intros x [|Local%in_members]; apply Agree; [now left|].
      apply is_live_alive, (forallb_In _ _ _ Entry Local).
    + apply meet_missing; [easy|]. rewrite Result. unfold dve_block. now rewrite Missing.
Qed.

End Soundness.
