(** If the allocation checker accepts, the machine has the traces of the code before spilling.

    The invariant is that the claims at the present point hold. Each step backwards in
    Allocation.v has a lemma here: if the claims before it hold, so do those after it.
    The equation lemma enters once, to see through the copies of the source. *)

From Minicc Require Export Allocation.

Lemma and_then_some {A B} (o : option A) (next : A -> option B) b :
  and_then o next = Some b -> exists a, o = Some a /\ next a = Some b.
Proof. destruct o; [eauto | easy]. Qed.

Lemma provided_some {A} test (a b : A) : provided test a = Some b -> test = true /\ a = b.
Proof. destruct test; now intros [=]. Qed.

Lemma same_false (x y : var) : x <> y -> (x == y) = false.
Proof. now destruct (same_spec x y). Qed.

Lemma among_In cs c : among cs c = true -> In c cs.
Proof.
  intros (d & ? & Same)%existsb_exists. unfold same_claim in Same. accepted.
  destruct c, d; cbn in *. subst. now replace place with place0 by now symmetry; apply Pos.eqb_eq.
Qed.

Lemma in_split_at loc cs c : In c cs ->
  place c = loc /\ In c (filter (is_at loc) cs) \/ place c <> loc /\ In c (elsewhere loc cs).
Proof. unfold elsewhere. rewrite !filter_In. unfold is_at. destruct (Pos.eqb_spec (place c) loc); auto. Qed.

Lemma as_copy_some m l x w a : as_copy m l = Some (x, w, a) ->
  copy_width m (op l) = Some w /\ outs l = [x] /\ effect_of l = Pure /\ ins l = [a].
Proof.
  unfold as_copy. destruct (copy_width m (op l)), (outs l) as [|? []]; try easy.
  destruct (effect_of l), (ins l) as [|? []]; now intros [= -> -> ->] || easy.
Qed.

Definition sources : list pairing -> list binding :=
  flat_map (fun both => match both with Source l | Both l _ => [l] | Result _ => [] end).
Definition results : list pairing -> list binding :=
  flat_map (fun both => match both with Result k | Both _ k => [k] | Source _ => [] end).

Lemma align_keeps m ls : forall ks, sources (align m ls ks) = ls /\ results (align m ls ks) = ks.
Proof.
  unfold sources, results. induction ls as [|l ls IH]; cbn; [|destruct (is_move m l)]; intros ks.
  - induction ks as [|k ks [? ?]]; cbn; split; congruence.
  - cbn. destruct (IH ks). split; congruence.
  - induction ks as [|k ks [? ?]]; [destruct (IH []) | destruct (IH ks), (is_move m k)]; cbn; split; congruence.
Qed.

Section Soundness.
Context {M : Meaning} {D : Definedness M} {B : Bytes D}.
Context (m : machine) (types : layout) (p q : proc) (d : damage) (fuel : nat) (needs : table (list claim)).
Context (Copies : copies_right m) (Spares : spares_survivors m d) (SSA : ssa p).
Notation defs := (definitions p).

(** * What claims mean *)

(** [V] is the environment of the source, and [R] the contents of the locations. *)
Definition wanted (V : env) (c : claim) : value := low (bytes c) (eval V (name c)).
Definition true_claim (V R : env) (c : claim) : Prop := wanted V c ⊑ R (place c).
Definition hold (V R : env) (cs : list claim) : Prop := forall c, In c cs -> true_claim V R c.

Lemma low_undef w v : low w undef ⊑ v.
Proof. eapply below_trans; [apply low_below | apply undef_least]. Qed.

Lemma low_low w w' v : low w (low w' v) ⊑ low (N.min w w') v.
Proof.
  destruct (N.min_dec w w') as [->| ->]; [apply low_monotone|]; apply low_below.
Qed.

Lemma require_sound V R c cs : hold V R (require c cs) -> true_claim V R c /\ hold V R cs.
Proof.
  unfold require, hold. destruct (same_spec (name c) Undef) as [E|]; cbn.
  - split; [|easy]. unfold true_claim, wanted. rewrite E. apply low_undef.
  - destruct (among cs c) eqn:Among; cbn; auto using among_In.
Qed.

Lemma supply_sound V R a c cs cs' : supply a c cs = Some cs' -> hold V R cs' -> wanted V c ⊑ eval R a /\ hold V R cs.
Proof.
  destruct a as [loc| | |]; cbn [supply]; [intros [= <-]; apply require_sound | ..].
  all: intros [[Name%same_true|Name%same_true]%orb_prop <-]%provided_some; (split; [|easy]).
  all: unfold wanted; rewrite Name; apply low_undef || apply low_below.
Qed.

(** * Names *)

Lemma through_copies_place n loc : forall a w, place (through_copies m defs n loc a w) = loc.
Proof. induction n; intros [x| | |] w; cbn; try easy. now destruct (and_then _ _) as [[[]]|]. Qed.

(** In SSA form a copy equals its operand wherever the copy is in scope. *)
Lemma through_copies_sound V b done rest loc : reaches p V b done rest -> forall n a w,
  (forall x, a = Var x -> visible_at p b done x) -> low w (eval V a) ⊑ wanted V (through_copies m defs n loc a w).
Proof.
  intros Reaches. induction n as [|n IH]; intros [x| | |] w Visible; try apply below_refl. cbn [through_copies].
  destruct (and_then _ _) as [[[y w'] a]|] eqn:Copy; [|apply below_refl].
  apply and_then_some in Copy as (l & Def%definitions_sound & (Width & Out & Is_pure & Ins)%as_copy_some).
  assert (y = x) as -> by (destruct Def as (_ & _ & H); rewrite Out in H; now destruct H).
  destruct (equation_lemma _ _ _ _ _ _ _ SSA Reaches Def Out Is_pure (Visible x eq_refl)) as (rs & Computes & Value).
  rewrite Ins in Computes. cbn in Computes. rewrite (Copies _ _ _ Width) in Computes. injection Computes as <-.
  cbn [eval]. rewrite Value. eapply below_trans; [apply low_low | apply IH]. intros z ->.
  eapply operands_visible; eauto using reaches_split. rewrite Ins. now left.
Qed.

(** * One step backwards *)

Lemma before_operands_sound V R b done rest cs os : reaches p V b done rest -> forall os' cs',
  (forall x, In (Var x) os -> In x (next_reads (p b) rest)) ->
  before_operands m types defs fuel os os' cs = Some cs' -> hold V R cs' ->
  map (fun a => low (size types a) (eval V a)) os ⊑* map (eval R) os' /\ hold V R cs.
Proof.
  intros Reaches. induction os as [|a os IH]; intros [|a' os'] cs' Read; cbn; try easy; [now intros [= ->]|].
  intros (cs1 & Others & Supply)%and_then_some [Wanted Hold]%(supply_sound _ _ _ _ _ _ Supply).
  destruct (IH os' cs1); auto with datatypes. split; [constructor|]; try easy.
  eapply below_trans; [eapply through_copies_sound; eauto | exact Wanted].
  intros x ->. eapply reads_visible; eauto using reaches_split with datatypes.
Qed.

Lemma before_binding_sound V R x v cs cs' : before_binding x cs = Some cs' -> hold V R cs' ->
  hold (fun y => if y == x then v else V y) R cs.
Proof.
  intros [Unused <-]%provided_some Hold c Claimed. specialize (Hold c Claimed). apply (forallb_In _ _ _ Unused) in Claimed.
  unfold true_claim, wanted in *. destruct (name c) as [y| | |]; try easy. cbn.
  destruct (same_spec y x) as [->|]; [now rewrite same_refl in Claimed | easy].
Qed.

Lemma before_results_sound cs xs : forall locs cs' V R rs rs', before_results xs locs cs = Some cs' -> rs ⊑* rs' ->
  hold V R cs' -> hold (bind V xs rs) (bind R locs rs') cs.
Proof.
  induction xs as [|x xs IH]; intros [|loc locs] cs' V R rs rs'; cbn; try easy; [now intros [= ->]|].
  intros (cs1 & Others & First)%and_then_some [Head Tail]%first_below Hold. apply (IH _ _ _ _ _ _ Others Tail).
  destruct (forallb _ _) eqn:Names in First; [|easy]. intros c [[Place Here]|[Place Away]]%(in_split_at loc); unfold true_claim.
  - apply (forallb_In _ _ _ Names), same_true in Here. unfold wanted. rewrite Place, Here. cbn. rewrite !same_refl.
    eauto using below_trans, low_below.
  - rewrite (same_false _ _ Place). now apply (before_binding_sound _ _ _ _ _ _ First Hold).
Qed.

Lemma before_clobbers_sound h V R o cs cs' : before_clobbers m o cs = Some cs' -> hold V R cs' -> hold V (d h o R) cs.
Proof.
  intros [Survive <-]%provided_some Hold c Claimed.
  eapply below_trans; [apply low_enough; [apply N.le_refl | now apply Hold] | apply Spares].
  exact (forallb_In _ _ _ Survive Claimed).
Qed.

Lemma hand_on_sound V R w a cs moved : forall cs', hand_on w a moved cs = Some cs' -> hold V R cs' ->
  hold V R cs /\ forall c, In c moved -> wanted V c ⊑ low w (eval R a).
Proof.
  induction moved as [|c moved IH]; cbn; intros cs'; [now intros [= ->]|].
  destruct (N.leb_spec (bytes c) w); [|easy].
  intros (cs1 & Others & Supply)%and_then_some [Wanted []%(IH _ Others)]%(supply_sound _ _ _ _ _ _ Supply).
  split; [easy|]. intros c' [<-|]; [now apply low_enough | auto].
Qed.

Lemma on_edge_sound V R b done e : reaches p V b done [] -> In e (succs (p b)) -> hold V R (at_end m p defs fuel needs b) ->
  hold (bind V (params (p (target e))) (map (eval V) (args e))) R (find_or [] needs (target e)).
Proof.
  intros Reaches Edge Hold c Claimed.
  assert (True_before : true_claim V R (on_edge m p defs fuel e c)).
  { unfold at_end in Hold. set (all := flat_map _ _) in Hold.
    assert (In (on_edge m p defs fuel e c) all) as Listed by (apply in_flat_map; eauto using in_map).
    induction all as [|c' all IH]; [easy|]. apply require_sound in Hold as []. destruct Listed as [<-|]; auto. }
  unfold on_edge in True_before. unfold true_claim at 1, wanted.
  destruct (name c) as [x| | |] eqn:Name; [cbn; rewrite bind_argument; destruct (argument _ _ x) as [a|] eqn:Argument|..].
  2-5: unfold true_claim, wanted in True_before; now rewrite Name in True_before.
  unfold true_claim, claim_for in True_before. rewrite through_copies_place in True_before.
  eapply below_trans; [eapply through_copies_sound; eauto | exact True_before]. intros y ->.
  apply (reads_visible _ SSA _ _ _ _ (reaches_split _ _ _ _ _ Reaches)). cbn. eauto using final_argument, argument_variable.
Qed.

(** * The simulation *)

Context (Typed : reads_within m (size types) p) (Accepted : check_claims m types p q defs fuel needs = true).

(** The result runs on the machine, or on anything that makes the same steps. *)
Context (right : @system call (list value) call state) (Right : forall h s, right h s = machine_step d q h s).

Inductive allocated : state -> state -> Prop :=
| at_block V R f : reaches p V f [] (lets (p f)) -> hold V R (find_or [] needs f) ->
    allocated (At [] V f (lets (p f))) (At [] R f (lets (q f))).

Notation meets := (meet Sim (step ILI p) right allocated).

Lemma accepted_block b :
  params (q b) = [] /\ term (q b) = term (p b) /\ succs (q b) = map (fun e => Edge (target e) []) (succs (p b)) /\
  exists cs, before_block m types p q defs fuel needs b = Some cs /\ incl cs (find_or [] needs b).
Proof.
  apply andb_prop in Accepted as [_ Blocks]. destruct (every_pair_sound _ _ _ Blocks b) as [[Edges Closed]%andb_prop|[Hp Hq]].
  - unfold same_edges in Edges. accepted. repeat split; try easy. unfold block_needs_no_more in Closed.
    destruct (before_block _ _ _ _ _ _ _ b) as [cs|]; [|easy]. exists cs. split; [easy|].
    intros c ?. eauto using among_In, forallb_In.
  - unfold before_block, before_terminator, at_end. rewrite Hp, Hq. repeat split. now exists [].
Qed.

Lemma terminator_allocated h V R b done cs : reaches p V b done [] ->
  before_terminator m types p q defs fuel needs b = Some cs -> hold V R cs -> meets h (At [] V b []) (At [] R b []).
Proof.
  intros Reaches (cs1 & Clobbers & Operands)%and_then_some Hold. destruct (accepted_block b) as (_ & Term & Succs & _).
  eapply before_operands_sound in Operands as [Values Hold1]; eauto; [|intros x ?; now apply final_operand, in_vars].
  eapply meet_finish; [apply step_end | rewrite Right; cbn; now rewrite Term, Succs | apply Typed | exact Values|].
  intros i e Choice Edge. eexists. split; [apply map_nth_error, Edge|].
  cbn [target args]. constructor; [eapply reach_edge; eauto|]. destruct (accepted_block (target e)) as (-> & _).
  eapply on_edge_sound; eauto using nth_error_In. cbn.
  destruct (opcode_of _); [eapply before_clobbers_sound; eauto | now injection Clobbers as ->].
Qed.

Lemma lets_allocated b last pairs : before_terminator m types p q defs fuel needs b = Some last ->
  forall h V R done cs, reaches p V b done (sources pairs) -> before_lets m types defs fuel pairs last = Some cs ->
  hold V R cs -> meets h (At [] V b (sources pairs)) (At [] R b (results pairs)).
Proof.
  intros Last. induction pairs as [|both pairs IH]; intros h V R done cs Reaches.
  { intros [= <-]. eapply terminator_allocated; eauto. }
  intros (after & Later & Step)%and_then_some Hold. destruct both as [l|k|l k]; cbn [before_let] in Step.
  - (* A copy of the source changes no name. *)
    apply and_then_some in Step as ([[x w] a] & (Width & Out & Is_pure & Ins)%as_copy_some & Step).
    assert (Computes : compute (op l) (map (eval V) (ins l)) = Some [low w (eval V a)]) by (rewrite Ins; now apply Copies).
    eapply meet_left; [cbn; now rewrite Is_pure, Computes|].
    eapply IH; [eapply reach_let; eauto | exact Later|]. rewrite Out. eapply before_binding_sound; eauto.
  - (* A copy of the result: a spill, a reload, or part of a parallel move. *)
    apply and_then_some in Step as ([[loc w] a] & (Width & Out & Is_pure & Ins)%as_copy_some & Step).
    apply and_then_some in Step as (kept & Clobbers & Step).
    destruct (hand_on_sound _ _ _ _ _ _ _ Step Hold) as [Kept Moved].
    eapply meet_right; [rewrite Right; cbn; rewrite Out, Is_pure, Ins; unfold perform; cbn; now rewrite (Copies _ _ _ Width)|].
    eapply IH; [exact Reaches | exact Later|]. intros c [[Place Here]|[Place Away]]%(in_split_at loc); unfold true_claim.
    + rewrite Place, same_refl. now apply Moved.
    + rewrite (same_false _ _ Place). now apply (before_clobbers_sound _ _ _ _ _ _ Clobbers Kept).
  - (* The same operation on both sides. *)
    destruct (_ && _) eqn:Same in Step; [|easy]. apply andb_prop in Same as [[No_copy Op%same_true]%andb_prop Effect%same_true].
    apply and_then_some in Step as (cs1 & (cs2 & Results & Clobbers)%and_then_some & Operands).
    eapply before_operands_sound in Operands as [Values Hold1]; eauto; [|intros x ?; now apply in_vars].
    eapply meet_perform; [apply step_let | rewrite Right; cbn; now rewrite Op, Effect | now left | | exact Values|].
    + apply (Typed b V); [eapply reaches_let, Reaches|]. unfold is_move in No_copy. now destruct (as_copy m l).
    + intros h' rs rs' Computes More. eapply IH; [eapply reach_let; eauto | exact Later|].
      eapply before_results_sound, before_clobbers_sound; eauto.
Qed.

Theorem claims_sound h inputs R :
  similar Sim (step ILI p) right h (start p inputs) (At [] R entry (lets (q entry))).
Proof.
  apply (simulation _ _ _ allocated).
  - clear h R. intros h s t [V R f Reaches Hold].
    destruct (accepted_block f) as (_ & _ & _ & cs & (last & Last & Lets)%and_then_some & Needed).
    destruct (align_keeps m (lets (p f)) (lets (q f))) as [Sources Results].
    pose proof (lets_allocated f last (align m (lets (p f)) (lets (q f))) Last h V R [] cs) as Meets.
    rewrite Sources, Results in Meets. apply Meets; try easy. intros c ?. auto.
  - constructor; [apply reach_start|]. apply andb_prop in Accepted as [Entry _]. now destruct (find_or [] needs entry).
Qed.

End Soundness.

Section Theorems.
Context {M : Meaning} {D : Definedness M} {B : Bytes D} (m : machine) (types : layout) (p q : proc).
Context (Copies : copies_right m) (Typed : reads_within m (size types) p) (Accepted : check_allocation m types p q = true).

Theorem check_allocation_sound d inputs R : spares_survivors m d -> refined_by (traces ILI p inputs) (machine_traces d q R).
Proof.
  apply andb_prop in Accepted as [[SSA%check_ssa_sound _]%andb_prop Claims]. intros Spares.
  eapply (similar_traces Sim), claims_sound; eauto.
Qed.

(** IL/I is the machine that does no damage. *)
Theorem check_allocation_improves : related Sim ILI p ILI q.
Proof.
  apply andb_prop in Accepted as [[SSA%check_ssa_sound _]%andb_prop Claims]. intros h inputs.
  apply (claims_sound m types p q (fun _ _ R => R) _ _ Copies) with (4 := Claims); try easy.
  - intros ? ? ? ? ? ?. apply low_below.
  - intros h' [F R b [|l ls]]; [rewrite step_end; cbn; now destruct (opcode_of _) | apply step_let].
Qed.

End Theorems.
