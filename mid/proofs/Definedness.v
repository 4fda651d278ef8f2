(** Values that are more or less defined.

    SCCP takes undef for any constant, GVN drops nowrap, and a location may hold
    anything where the source has undef. None of that keeps values equal, but all of
    it only makes them more defined. This file states what a [Meaning] must satisfy
    for that to be harmless, and proves that two sides then [meet]. *)

From Minicc Require Export Simulation.

Reserved Infix "⊑" (at level 70).

(** [v ⊑ w]: [w] will do wherever [v] does. Poison counts as undef. Operations are
    monotone, so a run is stuck where undef would decide a branch or show in an event. *)
Class Definedness (M : Meaning) := {
  below : value -> value -> Prop where "v ⊑ w" := (below v w);
  below_refl : forall v, v ⊑ v;
  below_trans : forall u v w, u ⊑ v -> v ⊑ w -> u ⊑ w;
  undef_least : forall v, undef ⊑ v;
  compute_monotone : forall o vs ws rs, Forall2 below vs ws ->
    compute o vs = Some rs -> exists rs', compute o ws = Some rs' /\ Forall2 below rs rs';
  load_monotone : forall o h vs ws rs, Forall2 below vs ws ->
    load o h vs = Some rs -> exists rs', load o h ws = Some rs' /\ Forall2 below rs rs';
  shown_monotone : forall o vs ws seen, Forall2 below vs ws -> shown o vs = Some seen -> shown o ws = Some seen;
  branch_monotone : forall o h vs ws i, Forall2 below vs ws -> branch o h vs = Some i -> branch o h ws = Some i;
  as_integer_monotone : forall v w n, v ⊑ w -> as_integer v = Some n -> as_integer w = Some n }.

Infix "⊑" := below.
Infix "⊑*" := (Forall2 below) (at level 70).

Lemma Forall2_maps {A B C} (P : B -> C -> Prop) (f : A -> B) (g : A -> C) xs :
  (forall x, In x xs -> P (f x) (g x)) -> Forall2 P (map f xs) (map g xs).
Proof. induction xs; constructor; auto with datatypes. Qed.

(** The argument that the parameter [x] gets, if it is one of [xs]. *)
Fixpoint argument (xs : list var) (os : list operand) (x : var) : option operand :=
  match xs with
  | [] => None
  | y :: xs =>
    match argument xs (tl os) x with
    | None => if x == y then Some (hd Undef os) else None
    | later => later
    end
  end.

Lemma argument_none xs x : forall os, argument xs os x = None <-> ~ In x xs.
Proof.
  induction xs as [|y xs IH]; cbn; intros os; [tauto|]. specialize (IH (tl os)).
  destruct (argument xs (tl os) x), (same_spec x y); intuition congruence.
Qed.

Lemma argument_variable xs x y : forall os, argument xs os x = Some (Var y) -> In y (vars os).
Proof.
  setoid_rewrite in_vars. induction xs as [|z xs IH]; cbn; intros os; [easy|]. specialize (IH (tl os)).
  destruct (argument xs (tl os) x); [|destruct (x == z)]; destruct os; cbn in *; intuition congruence.
Qed.

Section Meaning.
Context {M : Meaning}.

Lemma bind_argument V xs x : forall W os,
  bind W xs (map (eval V) os) x = match argument xs os x with Some a => eval V a | None => W x end.
Proof.
  induction xs as [|y xs IH]; cbn; intros W os; [easy|].
  replace (tl (map (eval V) os)) with (map (eval V) (tl os)) by now destruct os.
  rewrite IH. destruct (argument xs (tl os) x), (x == y), os; easy.
Qed.

(** * The two kinds of step, for any way to go on *)

Definition outcome (h : past) (e : effect) (o : opcode) (vs : list value) : option (list value) :=
  match e with Pure => compute o vs | Reads => load o h vs | Action => shown o vs end.

Definition perform h e o vs (next : list value -> state) :=
  proceed (outcome h e o vs) (fun rs => match e with Action => Calls (o, rs) next | _ => Silent (next rs) end).

Definition finish h t vs (es : list edge) (go : edge -> state) :=
  match t with
  | Return o => proceed (shown o vs) (fun seen => Returns (o, seen))
  | _ => proceed (choose h t vs) (fun i => proceed (nth_error es i) (fun e => Silent (go e)))
  end.

Lemma step_let p h F V b l ls : step ILI p h (At F V b (l :: ls)) =
  perform h (effect_of l) (op l) (map (eval V) (ins l)) (fun rs => At F (bind V (outs l) rs) b ls).
Proof. cbn. now destruct (effect_of l). Qed.

Lemma step_end (p : proc) h F V b : step ILI p h (At F V b []) =
  finish h (term (p b)) (map (eval V) (operands (p b))) (succs (p b))
    (fun e => enter p [] V (target e) (map (eval V) (args e))).
Proof. cbn. now destruct (term (p b)). Qed.

(** A terminator does the same on both lists of values. *)
Definition ends_alike (t : terminator) (vs us : list value) : Prop :=
  (forall h, choose h t vs = choose h t us) /\ forall o, t = Return o -> shown o vs = shown o us.

Context {D : Definedness M}.

Lemma all_below_refl vs : vs ⊑* vs.
Proof. auto using Forall2_same, below_refl. Qed.

Lemma all_below_trans us vs : us ⊑* vs -> forall ws, vs ⊑* ws -> us ⊑* ws.
Proof. induction 1; inversion 1; constructor; eauto using below_trans. Qed.

Lemma first_below vs ws : vs ⊑* ws -> hd undef vs ⊑ hd undef ws /\ tl vs ⊑* tl ws.
Proof. destruct 1; cbn; auto using below_refl. Qed.

Lemma bind_below xs x : forall V W vs ws, vs ⊑* ws -> V x ⊑ W x -> bind V xs vs x ⊑ bind W xs ws x.
Proof.
  induction xs as [|y xs IH]; cbn; intros V W vs ws H Old; [easy|].
  apply first_below in H as []. apply IH; [easy | now destruct (x == y)].
Qed.

Lemma choose_monotone h t vs ws i : vs ⊑* ws -> choose h t vs = Some i -> choose h t ws = Some i.
Proof.
  intros H. destruct t; cbn; eauto using branch_monotone.
  destruct H as [|v w ? ? H []]; try easy.
  destruct (as_integer v) eqn:E; [|easy]. now rewrite (as_integer_monotone _ _ _ H E).
Qed.

(** The pure operation [o'] gives all that [o] gives, as an addition does for a nowrap one. *)
Definition relaxes (o o' : opcode) : Prop :=
  forall vs rs, compute o vs = Some rs -> exists rs', compute o' vs = Some rs' /\ rs ⊑* rs'.

Section Meeting.
Context (left right : @system call (list value) call state) (R : state -> state -> Prop).
Notation meets := (meet Sim left right R).

(** Both sides run a let. To the left one [vs] are as good as [us], and the right one has more. *)
Lemma meet_perform h s t e o o' vs us ws ks kt :
  left h s = perform h e o vs ks -> right h t = perform h e o' ws kt ->
  o' = o \/ e = Pure /\ relaxes o o' -> outcome h e o vs = outcome h e o us -> us ⊑* ws ->
  (forall h rs rs', (e = Pure -> compute o vs = Some rs) -> rs ⊑* rs' -> meets h (ks rs) (kt rs')) ->
  meets h s t.
Proof.
  unfold perform. intros Left Right Op Same More Next. symmetry in Same.
  destruct (outcome h e o vs) as [rs|] eqn:Result; [|now apply meet_error].
  assert (Quiet : forall rs', rs ⊑* rs' -> left h s = Silent (ks rs) -> right h t = Silent (kt rs') -> meets h s t).
  { intros. eapply meet_left, meet_right, Next; eauto. now intros ->. }
  destruct e; cbn in *.
  - destruct (compute_monotone _ _ _ _ More Same) as (rs' & E & ?). destruct Op as [->|[_ Relaxes]].
    + rewrite E in Right. eauto.
    + destruct (Relaxes _ _ E) as (rs'' & E' & ?). rewrite E' in Right. eauto using all_below_trans.
  - destruct Op as [->|[[=] _]], (load_monotone _ _ _ _ _ More Same) as (rs' & E & ?). rewrite E in Right. eauto.
  - destruct Op as [->|[[=] _]]. rewrite (shown_monotone _ _ _ _ More Same) in Right.
    eapply meet_call; [exact Left | exact Right|]. intros. apply Next; [easy | apply all_below_refl].
Qed.

(** Both sides end a block. *)
Lemma meet_finish h s t term vs us ws es es' go go' :
  left h s = finish h term vs es go -> right h t = finish h term ws es' go' -> ends_alike term vs us -> us ⊑* ws ->
  (forall i e, choose h term vs = Some i -> nth_error es i = Some e ->
     exists e', nth_error es' i = Some e' /\ R (go e) (go' e')) ->
  meets h s t.
Proof.
  intros Left Right [Choice Shown] More Next. specialize (Choice h). unfold finish in *.
  destruct term as [| | |o].
  1-3: destruct (choose h _ vs) as [i|]; [cbn [proceed] in Left | now apply meet_error];
    destruct (nth_error es i) as [e|] eqn:E; [|now apply meet_error];
    destruct (Next i e eq_refl E) as (e' & E' & ?);
    rewrite (choose_monotone _ _ _ _ _ More (eq_sym Choice)) in Right; cbn [proceed] in Right; rewrite E' in Right;
    eapply meet_again; eauto.
  rewrite (Shown o eq_refl) in Left. destruct (shown o us) eqn:E; [|now apply meet_error].
  rewrite (shown_monotone _ _ _ _ More E) in Right. eapply meet_return; eauto.
Qed.

End Meeting.
End Meaning.
