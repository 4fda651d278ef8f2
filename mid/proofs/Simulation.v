(** What every proof about IL needs: facts about environments, the rules by which
    two procedures [meet] at a let and at the end of a block, and checks of all blocks. *)

From Minicc Require Export IL.

Lemma in_vars x os : In x (vars os) <-> In (Var x) os.
Proof.
  unfold vars. rewrite in_flat_map. split; [|exists (Var x); cbn; auto].
  intros ([] & H & E); cbn in E; intuition congruence.
Qed.

(** * Checks of all blocks *)

Lemma label_or_missing (p : proc) f : In f (labels p) \/ p f = missing.
Proof.
  unfold labels, block_at, find_or. rewrite in_keys. destruct (find (blocks p) f); [now left | now right].
Qed.

Definition every_block (p : proc) (test : label -> bool) : bool := forallb test (labels p).

Lemma every_block_sound p test : every_block p test = true -> forall f, test f = true \/ p f = missing.
Proof. intros H f. destruct (label_or_missing p f); eauto using forallb_In. Qed.

Definition defines (p : proc) (f : label) : bool := if find (blocks p) f then true else false.

(** As [every_block], where [q] may have no label that [p] lacks. *)
Definition every_pair (p q : proc) (test : label -> bool) : bool :=
  every_block p test && every_block q (defines p).

Lemma every_pair_sound p q test :
  every_pair p q test = true -> forall f, test f = true \/ p f = missing /\ q f = missing.
Proof.
  intros [Hp Hq]%andb_prop f. destruct (every_block_sound _ _ Hq f) as [D|].
  - left. apply (forallb_In _ _ _ Hp), in_keys. unfold defines in D. now destruct (find (blocks p) f).
  - destruct (every_block_sound _ _ Hp f); auto.
Qed.

Section Simulation.
Context {M : Meaning}.

(** * Environments *)

Definition agree (X : var -> Prop) (V W : env) : Prop := forall x, X x -> V x = W x.

Lemma bind_other xs : forall V vs x, ~ In x xs -> bind V xs vs x = V x.
Proof.
  induction xs as [|y xs IH]; cbn; intros V vs x H; [easy|].
  rewrite IH by tauto. destruct (same_spec x y); [subst; tauto | easy].
Qed.

Lemma bind_agree xs : forall V W vs x, (~ In x xs -> V x = W x) -> bind V xs vs x = bind W xs vs x.
Proof.
  induction xs as [|y xs IH]; cbn; intros V W vs x H; [auto|].
  apply IH. destruct (same_spec x y); intuition.
Qed.

Lemma eval_agree V W os : (forall x, In x (vars os) -> V x = W x) -> map (eval V) os = map (eval W) os.
Proof. intros H. apply map_ext_in. intros [] ?; cbn; auto. now apply H, in_vars. Qed.

(** * Meeting *)

Section Meeting.
Context (k : kind) (r r' : reading) (p q : proc) (R : state -> state -> Prop).
Notation meets := (meet k (step r p) (step r' q) R).

(** Both sides run one operation on the same values. *)
Lemma meet_let h F V b l ls F' V' b' l' ls' :
  effect_of l' = effect_of l -> op l' = op l -> map (eval V) (ins l) = map (eval V') (ins l') ->
  (forall h results, (effect_of l = Pure -> compute (op l) (map (eval V) (ins l)) = Some results) ->
     meets h (At F (bind V (outs l) results) b ls) (At F' (bind V' (outs l') results) b' ls')) ->
  meets h (At F V b (l :: ls)) (At F' V' b' (l' :: ls')).
Proof.
  intros Effect Op Ins Next. destruct (effect_of l) eqn:E.
  1: destruct (compute (op l) (map (eval V) (ins l))) eqn:C.
  3: destruct (load (op l) h (map (eval V) (ins l))) eqn:C.
  5: destruct (shown (op l) (map (eval V) (ins l))) eqn:C.
  2, 4, 6: apply meet_stuck.
  9: eapply meet_call.
  1, 8: eapply meet_left; [|eapply meet_right].
  all: try (cbn; rewrite ?Effect, ?E, ?Op, <- ?Ins, ?C; reflexivity).
  all: intros; apply Next; congruence.
Qed.

(** The left side alone runs a let that is no action. It may be stuck. *)
Lemma meet_dropped h F V b l ls t : k = Sim -> effect_of l <> Action ->
  (forall results, (effect_of l = Pure -> compute (op l) (map (eval V) (ins l)) = Some results) ->
     meets h (At F (bind V (outs l) results) b ls) t) ->
  meets h (At F V b (l :: ls)) t.
Proof.
  intros K Quiet Next. destruct (effect_of l) eqn:E; [| |easy].
  1: destruct (compute (op l) (map (eval V) (ins l))) eqn:C.
  3: destruct (load (op l) h (map (eval V) (ins l))) eqn:C.
  1, 3: eapply meet_left; [cbn; rewrite E, C; reflexivity | apply Next; congruence].
  all: apply meet_error; [easy | cbn; now rewrite E, C].
Qed.

(** Two applications lead into [R], or both are out of scope. *)
Definition arrive (s t : option state) : Prop :=
  match s, t with
  | Some s, Some t => R s t
  | None, None => True
  | _, _ => False
  end.

Lemma meet_arrive h s t s' t' :
  step r p h s = proceed s' Silent -> step r' q h t = proceed t' Silent -> arrive s' t' -> meets h s t.
Proof. destruct s', t'; cbn; intros; try easy; [eapply meet_again | apply meet_stuck]; eauto. Qed.

(** Both sides end a block with one terminator on the same values. *)
Lemma meet_end h F V b F' V' b' :
  term (q b') = term (p b) -> map (eval V) (operands (p b)) = map (eval V') (operands (q b')) ->
  Forall2 (fun e e' => arrive (apply r p F V b e) (apply r' q F' V' b' e')) (succs (p b)) (succs (q b')) ->
  meets h (At F V b []) (At F' V' b' []).
Proof.
  intros Term Operands Edges.
  set (taken ss go := proceed (choose h (term (p b)) (map (eval V) (operands (p b))))
                        (fun i => proceed (nth_error ss i) (fun e : edge => proceed (go e) Silent))).
  assert (exists s t, taken (succs (p b)) (apply r p F V b) = proceed s Silent /\
                      taken (succs (q b')) (apply r' q F' V' b') = proceed t Silent /\ arrive s t)
    as (s & t & Left & Right & Arrive).
  { unfold taken. clear taken. destruct (choose _ _ _) as [i|]; [cbn | now exists None, None].
    revert i. induction Edges; intros [|i]; cbn; eauto; now exists None, None. }
  unfold taken in *. clear taken. destruct (term (p b)) eqn:T.
  1-3: apply (meet_arrive _ _ _ s t); [| |easy]; unfold step; now rewrite ?Term, ?T, <- ?Operands.
  destruct (shown o (map (eval V) (operands (p b)))) eqn:C; [eapply meet_return | apply meet_stuck].
  all: cbn; now rewrite ?Term, ?T, <- ?Operands, C.
Qed.

Lemma meet_missing h F V b F' V' b' : p b = missing -> q b' = missing ->
  meets h (At F V b (lets (p b))) (At F' V' b' (lets (q b'))).
Proof. intros Hp Hq. rewrite Hp, Hq. apply meet_stuck; cbn; now rewrite ?Hp, ?Hq. Qed.

Theorem related_by :
  (forall inputs, R (start p inputs) (start q inputs)) -> (forall h s t, R s t -> meets h s t) ->
  related k r p r' q.
Proof. intros Start Step h inputs. now apply (simulation _ _ _ R). Qed.

End Meeting.

(** * From simulations to traces *)

Lemma bisimilar_equivalent r p r' q : related Bisim r p r' q -> equivalent r p r' q.
Proof. intros H inputs. now apply (bisimilar_traces Bisim). Qed.

Lemma related_improves k r p r' q : related k r p r' q -> improves r p r' q.
Proof. intros H inputs. now apply (similar_traces k). Qed.

Lemma equivalent_sym r p r' q : equivalent r p r' q -> equivalent r' q r p.
Proof. intros H inputs t. symmetry. apply H. Qed.

Lemma equivalent_trans r1 p1 r2 p2 r3 p3 :
  equivalent r1 p1 r2 p2 -> equivalent r2 p2 r3 p3 -> equivalent r1 p1 r3 p3.
Proof. intros H1 H2 inputs t. etransitivity; [apply H1 | apply H2]. Qed.

Lemma equivalent_improves r p r' q : equivalent r p r' q -> improves r p r' q.
Proof. intros H inputs. apply same_traces_refined, H. Qed.

Lemma improves_trans r1 p1 r2 p2 r3 p3 :
  improves r1 p1 r2 p2 -> improves r2 p2 r3 p3 -> improves r1 p1 r3 p3.
Proof. intros H1 H2 inputs. eapply refined_by_trans; [apply H1 | apply H2]. Qed.

End Simulation.
