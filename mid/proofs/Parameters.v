(** SSA construction by added parameters (chapter 7 of the thesis).

    If every application passes each added parameter as itself, nothing changes as
    IL/I. If the result is coherent too, IL/F reads it as IL/I read the source.
    [check_parameters] is the Go's AddedParameters. *)

From Minicc Require Export Coherence.
Implicit Types p q : proc.

Definition added p q (f : label) : list var := skipn (length (params (p f))) (params (q f)).

(** Trs-App. *)
Definition extend_edge p q (e : edge) : edge := Edge (target e) (args e ++ map Var (added p q (target e))).

(** Trs-Fun. *)
Definition extend_block p q (f : label) : block :=
  let b := p f in
  Block (parent b) (params b ++ added p q f) (lets b) (term b) (operands b) (map (extend_edge p q) (succs b)).

Definition check_extension p q : bool :=
  (params (q entry) == params (p entry)) &&
  every_pair p q (fun f =>
    (q f == extend_block p q f) &&
    ((f == entry) || all_new (added p q f) (set_of (params (p f))) && all_new (params (p f)) empty) &&
    forallb (fun e => length (args e) == length (params (p (target e)))) (succs (p f))).

Definition check_parameters p q (Λ : globals) : bool := check_extension p q && check_coherent q Λ.

Section Soundness.
Context {M : Meaning} (p q : proc) (Checked : check_extension p q = true).

Lemma bind_app xs ys ws : forall V vs, length vs = length xs ->
  bind V (xs ++ ys) (vs ++ ws) = bind (bind V xs vs) ys ws.
Proof. induction xs; intros V [|v vs]; try easy. intros [= H]. cbn. auto. Qed.

Lemma bind_themselves (W : env) xs : forall V x, In x xs \/ V x = W x -> bind V xs (map W xs) x = W x.
Proof.
  induction xs as [|y xs IH]; cbn; intros V x H; [tauto|].
  apply IH. destruct (same_spec x y) as [->|]; intuition congruence.
Qed.

Lemma extended f :
  q f = extend_block p q f /\ (forall e, In e (succs (p f)) -> length (args e) = length (params (p (target e))))
  \/ p f = missing /\ q f = missing.
Proof.
  apply andb_prop in Checked as [_ Blocks]. destruct (every_pair_sound _ _ _ Blocks f) as [H|]; [left | now right].
  apply andb_prop in H as [[H%same_true _]%andb_prop Arity]. split; [easy|].
  intros e He. apply same_true, (forallb_In _ _ _ Arity He).
Qed.

Lemma extended_parameters f :
  params (q f) = params (p f) ++ added p q f /\ forall x, In x (added p q f) -> ~ In x (params (p f)).
Proof.
  split.
  - destruct (extended f) as [[E _]|[Hp Hq]]; [now rewrite E at 1 | unfold added; now rewrite Hp, Hq].
  - apply andb_prop in Checked as [Entry%same_true Blocks].
    destruct (every_pair_sound _ _ _ Blocks f) as [[[_ H]%andb_prop _]%andb_prop|[-> _]]; [|easy].
    apply orb_prop in H as [->%same_true|[[_ New]%all_new_sound _]%andb_prop].
    + unfold added. now rewrite Entry, skipn_all.
    + intros x Hx%New. now rewrite in_set_of in Hx.
Qed.

Inductive same_place : state -> state -> Prop :=
| at_start V W b : (forall x, V x = W x) -> same_place (At [] V b (lets (p b))) (At [] W b (lets (q b))).

Lemma extended_application V W b e : (forall x, V x = W x) -> length (args e) = length (params (p (target e))) ->
  arrive same_place (apply ILI p [] V b e) (apply ILI q [] W b (extend_edge p q e)).
Proof.
  intros Same Arity. destruct (extended_parameters (target e)) as [Parameters New].
  constructor. intros x. cbn [target args extend_edge].
  rewrite Parameters, map_app, bind_app, map_map, (eval_agree V W) by now rewrite ?map_length.
  destruct (in_dec equal x (added p q (target e))) as [Added|].
  - rewrite (bind_themselves W), bind_other; auto.
  - rewrite (bind_other (added _ _ _)) by easy. now apply bind_agree.
Qed.

Theorem extension_sound : related Bisim ILI p ILI q.
Proof.
  apply (related_by _ _ _ _ _ same_place).
  - constructor. now apply andb_prop in Checked as [->%same_true _].
  - intros h s t [V W b Same]. destruct (extended b) as [[E Arity]|[]]; [|now apply meet_missing].
    replace (lets (q b)) with (lets (p b)) by now rewrite E.
    revert h V W Same. induction (lets (p b)) as [|l ls IH]; intros.
    + apply meet_end; rewrite E; [easy | now apply eval_agree |].
      apply Forall2_map. auto using extended_application.
    + apply meet_let; [easy | easy | now apply eval_agree |]. auto using bind_agree.
Qed.

End Soundness.

Theorem parameters_sound {M : Meaning} p q Λ :
  check_parameters p q Λ = true -> related Bisim ILI p ILI q /\ related Bisim ILF q ILI q.
Proof.
  intros [Extension Coherent%check_coherent_sound]%andb_prop.
  split; [now apply extension_sound | exact (coherent_invariant _ _ Coherent)].
Qed.

Corollary construction_equivalent {M : Meaning} p q Λ : check_parameters p q Λ = true -> equivalent ILI p ILF q.
Proof.
  intros [Same%bisimilar_equivalent Invariant%bisimilar_equivalent]%parameters_sound.
  exact (equivalent_trans _ _ _ _ _ _ Same (equivalent_sym _ _ _ _ Invariant)).
Qed.
