(** Program equivalence, for any internally deterministic reduction system.

    This is section 5 of the paper on coherence and section 3 of the paper on
    dead code: traces, bisimilarity and similarity. It proves that bisimilar
    configurations have the same traces, that similar ones refine each other's,
    and the lemma by which all simulations here are shown, [simulation]. *)

From Minicc Require Import Base.

(** Bisimilarity, or similarity: the left side may be stuck where the right goes on. *)
Inductive kind := Bisim | Sim.

Section Systems.
Context {call answer result : Type}.

Definition event : Type := call * answer.

(** The events so far, the latest first. What a load gives depends on them. *)
Definition history : Type := list event.

(** A system is given by what each configuration does next. So it is internally
    deterministic: only the answer to a call is open. *)
Inductive move (S : Type) :=
| Silent (next : S)
| Calls (c : call) (next : answer -> S)
| Returns (r : result)
| Stuck.
#[global] Arguments Silent {S}.
#[global] Arguments Calls {S}.
#[global] Arguments Returns {S}.
#[global] Arguments Stuck {S}.

Definition system (S : Type) : Type := history -> S -> move S.

(** * Traces *)

(** The papers' ε, v and ⊥. *)
Inductive ending := Unfinished | Returned (r : result) | Failed.

Definition trace : Type := list event * ending.

Inductive produces {S} (step : system S) (h : history) (s : S) : trace -> Prop :=
| Tr_End : produces step h s ([], Unfinished)
| Tr_Tau s' t : step h s = Silent s' -> produces step h s' t -> produces step h s t
| Tr_Evt c next a es e : step h s = Calls c next ->
    produces step ((c, a) :: h) (next a) (es, e) -> produces step h s ((c, a) :: es, e)
| Tr_Trm r : step h s = Returns r -> produces step h s ([], Returned r)
| Tr_Stuck : step h s = Stuck -> produces step h s ([], Failed).

Definition same_traces (P Q : trace -> Prop) : Prop := forall t, P t <-> Q t.

(** [Q] has the traces of [P] and no others, except that it may do anything once [P] is stuck. *)
Record refined_by (P Q : trace -> Prop) : Prop := {
  keeps_traces : forall es e, P (es, e) -> e <> Failed -> Q (es, e);
  adds_no_traces : forall es e, Q (es, e) ->
    P (es, e) \/ exists before after, es = before ++ after /\ P (before, Failed) }.

Lemma same_traces_refined P Q : same_traces P Q -> refined_by P Q.
Proof. intros H. split; intros; [|left]; now apply H. Qed.

Lemma refined_by_trans P Q R : refined_by P Q -> refined_by Q R -> refined_by P R.
Proof.
  intros [keepsPQ addsPQ] [keepsQR addsQR]. split; [auto|].
  intros es e [H|(before & after & -> & H)]%addsQR; [auto|]. right.
  destruct (addsPQ _ _ H) as [|(b & a & -> & ?)]; [eauto|].
  exists b, (a ++ after). now rewrite app_assoc.
Qed.

Lemma refined_never_stuck P Q : refined_by P Q -> (forall es, ~ P (es, Failed)) -> same_traces P Q.
Proof.
  intros [keeps adds] safe [es e]. split.
  - intros H. apply keeps; [easy|]. intros ->. exact (safe _ H).
  - intros [|(? & ? & _ & []%safe)]%adds. easy.
Qed.

(** * Silent steps *)

Inductive silently {S} (step : system S) h (s : S) : S -> Prop :=
| no_step : silently step h s s
| one_more s' s'' : step h s = Silent s' -> silently step h s' s'' -> silently step h s s''.

Lemma silently_produces {S} (step : system S) h s s' t :
  silently step h s s' -> produces step h s' t -> produces step h s t.
Proof. induction 1; eauto using Tr_Tau. Qed.

Definition diverges {S} (step : system S) h (s : S) : Prop :=
  forall s', silently step h s s' -> exists s'', step h s' = Silent s''.

(** Lemma 1: traces tell silent divergence from all else. There must be an answer to give. *)
Theorem divergence_by_traces {S} (step : system S) (some : answer) h s :
  diverges step h s <-> forall t, produces step h s t -> t = ([], Unfinished).
Proof.
  split.
  - intros D t P. induction P; [easy | | destruct (D s (no_step _ _ _)); congruence ..].
    apply IHP. intros s'' ?. eauto using one_more.
  - intros Only s' Steps. pose proof (fun t P => Only t (silently_produces _ _ _ _ t Steps P)) as H.
    destruct (step h s') eqn:E; [eauto | exfalso ..].
    + discriminate (H _ (Tr_Evt _ _ _ _ _ some _ _ E (Tr_End _ _ _))).
    + discriminate (H _ (Tr_Trm _ _ _ _ E)).
    + discriminate (H _ (Tr_Stuck _ _ _ E)).
Qed.

(** * Bisimilarity and similarity *)

Section Similarity.
Context {S T : Type} (k : kind) (left : system S) (right : system T).

(** The rules of Figure 3, with [R] in their premises. *)
Inductive rules (R : history -> S -> T -> Prop) h (s : S) (t : T) : Prop :=
| Bisim_Silent s1 t1 s' t' : left h s = Silent s1 -> right h t = Silent t1 ->
    silently left h s1 s' -> silently right h t1 t' -> R h s' t' -> rules R h s t
| Bisim_Extern s' t' c ks kt : silently left h s s' -> silently right h t t' ->
    left h s' = Calls c ks -> right h t' = Calls c kt ->
    (forall a, R ((c, a) :: h) (ks a) (kt a)) -> rules R h s t
| Bisim_Term s' t' r : silently left h s s' -> silently right h t t' ->
    left h s' = Returns r -> right h t' = Returns r -> rules R h s t
| Bisim_Stuck s' t' : silently left h s s' -> silently right h t t' ->
    left h s' = Stuck -> right h t' = Stuck -> rules R h s t
| Sim_Error s' : k = Sim -> silently left h s s' -> left h s' = Stuck -> rules R h s t.

(** The greatest relation that the rules support. *)
Definition similar h s t : Prop :=
  exists R : history -> S -> T -> Prop, (forall h s t, R h s t -> rules R h s t) /\ R h s t.

Local Hint Constructors rules silently produces : core.

Lemma rules_monotone (R R' : history -> S -> T -> Prop) h s t :
  (forall h s t, R h s t -> R' h s t) -> rules R h s t -> rules R' h s t.
Proof. destruct 2; eauto. Qed.

Lemma similar_unfold h s t : similar h s t -> rules similar h s t.
Proof. intros (R & closed & H). apply (rules_monotone R); [exists R|]; auto. Qed.

Lemma similar_fold h s t : rules similar h s t -> similar h s t.
Proof. exists (rules similar). eauto using rules_monotone, similar_unfold. Qed.

(** Figure 5: a silent step of either side may be added or taken away. *)

Lemma expand_left R h s s' t : left h s = Silent s' -> rules R h s' t -> rules R h s t.
Proof. destruct 2; eauto. Qed.

Lemma expand_right R h s t t' : right h t = Silent t' -> rules R h s t' -> rules R h s t.
Proof. destruct 2; eauto. Qed.

Lemma expand R h s s' t t' :
  silently left h s s' -> silently right h t t' -> rules R h s' t' -> rules R h s t.
Proof. induction 1; [induction 1|]; eauto using expand_left, expand_right. Qed.

Lemma silently_after {U} (step : system U) h u u1 u' : step h u = Silent u1 ->
  silently step h u u' -> (forall v, step h u' <> Silent v) -> silently step h u1 u'.
Proof. intros E [] N; [now apply N in E | congruence]. Qed.

Local Ltac after_step := eapply silently_after; [eassumption | eassumption | congruence].

Lemma retract_left h s s1 t : left h s = Silent s1 -> similar h s t -> similar h s1 t.
Proof.
  intros E H%similar_unfold. apply similar_fold. destruct H as [s2 t1 s' t'| s' | s' | s' | s'].
  1: replace s2 with s1 in * by congruence; apply (expand _ _ _ s' _ t'); eauto using similar_unfold.
  all: assert (silently left h s1 s') by after_step; eauto.
Qed.

Lemma retract_right h s t t1 : right h t = Silent t1 -> similar h s t -> similar h s t1.
Proof.
  intros E H%similar_unfold. apply similar_fold. destruct H as [s1 t2 s' t'| ? t' | ? t' | ? t' |].
  1: replace t2 with t1 in * by congruence; apply (expand _ _ _ s' _ t'); eauto using similar_unfold.
  1-3: assert (silently right h t1 t') by after_step.
  all: eauto.
Qed.

Lemma silently_stays {U} (step : system U) h u u' :
  silently step h u u' -> (forall v, step h u <> Silent v) -> u' = u.
Proof. intros [|v ? E] N; [easy | now apply N in E]. Qed.

(** Finds the rule that applies to a configuration whose next move is not silent. *)
Local Ltac rule_for step u H :=
  apply similar_unfold in H; destruct H; try congruence;
  try match goal with Steps : silently step _ u ?u' |- _ =>
    assert (u' = u) by (eapply silently_stays; [exact Steps | congruence]); subst u' end;
  try congruence.

Lemma similar_forward h s tr : produces left h s tr ->
  forall t, similar h s t -> (k = Sim -> snd tr <> Failed) -> produces right h t tr.
Proof.
  induction 1 as [| |h s c next a es e E _ IH|h s r E|h s E]; intros t0 Hs Safe; eauto using retract_left;
    rule_for left s Hs.
  - assert (c0 = c /\ ks = next) as [-> ->] by (split; congruence). eauto using silently_produces.
  - replace r with r0 by congruence. eauto using silently_produces.
  - eauto using silently_produces.
  - now destruct Safe.
Qed.

Lemma similar_backward h t tr : produces right h t tr -> forall s, similar h s t ->
  produces left h s tr \/
  k = Sim /\ exists before after, fst tr = before ++ after /\ produces left h s (before, Failed).
Proof.
  assert (Error : forall h s s' (es : list event), silently left h s s' -> left h s' = Stuck ->
    exists before after, es = before ++ after /\ produces left h s (before, Failed)).
  { intros. exists [], es. eauto using silently_produces. }
  induction 1 as [| |h t c next a es e E _ IH|h t r E|h t E]; intros s0 Hs; eauto using retract_right;
    rule_for right t Hs; try solve [right; eauto].
  - assert (c0 = c /\ kt = next) as [-> ->] by (split; congruence).
    destruct (IH (ks a)) as [|(? & before & after & Split & ?)]; [easy | left | right; split; [easy|]].
    + eauto using silently_produces.
    + cbn in Split. subst es. exists ((c, a) :: before), after. eauto using silently_produces.
  - replace r with r0 by congruence. eauto using silently_produces.
  - eauto using silently_produces.
Qed.

Theorem bisimilar_traces h s t :
  k = Bisim -> similar h s t -> same_traces (produces left h s) (produces right h t).
Proof.
  intros K H tr. split; intros P.
  - apply (similar_forward _ _ _ P _ H). congruence.
  - destruct (similar_backward _ _ _ P _ H) as [|[]]; congruence.
Qed.

Theorem similar_traces h s t : similar h s t -> refined_by (produces left h s) (produces right h t).
Proof.
  intros H. split; intros es e P.
  - intros. now apply (similar_forward _ _ _ P _ H).
  - destruct (similar_backward _ _ _ P _ H) as [|[]]; auto.
Qed.

(** * The inductive method

    [meet R h s t]: after finitely many moves, in which they make the same calls,
    the two sides end alike or step together into [R]. So [R] need only describe
    the starts of blocks, and the way through a block is an induction on its lets. *)

Inductive meet (R : S -> T -> Prop) h (s : S) (t : T) : Prop :=
| meet_left s' : left h s = Silent s' -> meet R h s' t -> meet R h s t
| meet_right t' : right h t = Silent t' -> meet R h s t' -> meet R h s t
| meet_call c ks kt : left h s = Calls c ks -> right h t = Calls c kt ->
    (forall a, meet R ((c, a) :: h) (ks a) (kt a)) -> meet R h s t
| meet_again s' t' : left h s = Silent s' -> right h t = Silent t' -> R s' t' -> meet R h s t
| meet_return r : left h s = Returns r -> right h t = Returns r -> meet R h s t
| meet_stuck : left h s = Stuck -> right h t = Stuck -> meet R h s t
| meet_error : k = Sim -> left h s = Stuck -> meet R h s t.

Theorem simulation (R : S -> T -> Prop) :
  (forall h s t, R s t -> meet R h s t) -> forall h s t, R s t -> similar h s t.
Proof.
  intros Step h s t H. exists (meet R). split; [|auto]. clear - Step.
  induction 1; eauto using expand_left, expand_right.
Qed.

End Similarity.
End Systems.
