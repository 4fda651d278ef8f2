(** [check_moves] is sound. The invariant is that every old variable in scope is refined by
    the symbolic value of its stand-in, whether or not that is in scope, and that every
    new variable in scope has its own symbolic value, which is the equational lemma. *)

From Minicc Require Export StandIns.
Implicit Types p q : proc.

Section Soundness.
Context {M : Meaning} {D : Definedness M}.

Definition never_stuck (speculable : opcode -> bool) : Prop := forall o vs, speculable o = true -> compute o vs <> None.

Context (fold : folding) (A : algebra) (speculable : opcode -> bool) (w : witness).
Context (Folding : folding_right fold) (Algebra : algebra_right A) (Speculable : never_stuck speculable).

(** * Symbolic values *)

(** New operands denote values, by the equations and from those variables in [X] that have none. *)
Inductive denote (X : set) (W : env) : list operand -> list value -> Prop :=
| denote_nothing : denote X W [] []
| denote_leaf o os vs : (forall y, o = Var y -> find (equations w) y = None /\ y ∈ X) ->
    denote X W os vs -> denote X W (o :: os) (eval W o :: vs)
| denote_let y o ins us results os vs : find (equations w) y = Some (o, ins) ->
    denote X W ins us -> compute o us = Some results ->
    denote X W os vs -> denote X W (Var y :: os) (hd undef results :: vs).

Lemma denote_unique X W os vs : denote X W os vs -> forall vs', denote X W os vs' -> vs = vs'.
Proof.
  induction 1 as [|o os vs Leaf _ IH|y o ins us results os vs Equation _ IHins Computes _ IH]; intros vs' Other;
    inversion Other as [|? ? ? Leaf'|? o' ins' us' ? ? ? Equation' Ins]; subst; f_equal; auto.
  - destruct (Leaf _ eq_refl). congruence.
  - destruct (Leaf' _ eq_refl). congruence.
  - replace ins' with ins in * by congruence. apply IHins in Ins. congruence.
Qed.

Lemma denote_cons X W o v os vs : denote X W [o] [v] -> denote X W os vs -> denote X W (o :: os) (v :: vs).
Proof. inversion 1; subst; econstructor; eauto. Qed.

Lemma denote_constant X W V o : (forall y, o <> Var y) -> denote X W [o] [eval V o].
Proof.
  intros Constant. replace (eval V o) with (eval W o) by (destruct o; try easy; now edestruct Constant).
  constructor; [now intros y ?%Constant | constructor].
Qed.

Definition extends (c : point) (W : env) (c' : point) (W' : env) : Prop :=
  forall y, y ∈ new_scope c -> y ∈ new_scope c' /\ W' y = W y.

Lemma extends_trans c1 W1 c2 W2 c3 W3 : extends c1 W1 c2 W2 -> extends c2 W2 c3 W3 -> extends c1 W1 c3 W3.
Proof. intros First Second y [[]%Second ?]%First. split; congruence. Qed.

Lemma denote_later c W c' W' os vs : extends c W c' W' -> denote (new_scope c) W os vs -> denote (new_scope c') W' os vs.
Proof.
  intros Extends. induction 1 as [|o os vs Leaf|]; [constructor | | econstructor; eauto].
  replace (eval W o) with (eval W' o) by (destruct o as [y| | |]; try easy; now apply Extends, Leaf).
  constructor; [|easy]. intros y [? []%Extends]%Leaf. easy.
Qed.

Definition refines (c : point) (W : env) (o : operand) (v : value) : Prop :=
  exists u, denote (new_scope c) W [o] [u] /\ v ⊑ u.

Lemma refines_later c W c' W' o v : extends c W c' W' -> refines c W o v -> refines c' W' o v.
Proof. intros Extends (u & ? & ?). exists u. eauto using denote_later. Qed.

Lemma refines_value c W o v u : refines c W o v -> denote (new_scope c) W [o] [u] -> v ⊑ u.
Proof. intros (u' & First & ?) Second. now injection (denote_unique _ _ _ _ First _ Second) as <-. Qed.

Lemma refines_below c W o v u : v ⊑ u -> refines c W o u -> refines c W o v.
Proof. intros ? (u' & ? & ?). exists u'. eauto using below_trans. Qed.

(** * The invariant *)

Record holds (c : point) (V W : env) : Prop := {
  refined : forall x o, x ∈ old_scope c -> find (stand_ins w) x = Some o -> refines c W o (V x);
  equational : forall y, y ∈ new_scope c -> denote (new_scope c) W [Var y] [W y];
  not_stuck : forall y, y ∈ covered c -> exists v, denote (new_scope c) W [Var y] [v] }.

Section AtOnePoint.
Context c V W (Holds : holds c V W).

Lemma old_operand a o : stand_in_at w c a = Some o -> refines c W o (eval V a).
Proof.
  destruct a as [x| | |]; cbn [stand_in_at]; [destruct (has _ x) eqn:Scope; [now apply Holds | easy] | ..].
  all: intros [= <-]; eexists; split; [now apply (denote_constant _ _ V) | apply below_refl].
Qed.

Lemma new_operand o : readable c o = true -> denote (new_scope c) W [o] [eval W o].
Proof. destruct o; [apply Holds | intros _; now apply denote_constant ..]. Qed.

Lemma old_operands old : forall now, stand_for w c old now = true ->
  exists us, denote (new_scope c) W now us /\ map (eval V) old ⊑* us.
Proof.
  unfold stand_for. induction old as [|a old IH]; intros [|o now]; try easy; [exists []; repeat constructor|].
  intros [(u & ? & ?)%same_true%old_operand (us & ? & ?)%IH]%andb_prop. exists (u :: us). cbn. auto using denote_cons.
Qed.

Lemma new_operands now : forallb (readable c) now = true -> denote (new_scope c) W now (map (eval W) now).
Proof. induction now; cbn; intros; [constructor|]. accepted. apply denote_cons; auto using new_operand. Qed.

Lemma same_values old now : same_operands w c old now = true -> map (eval V) old ⊑* map (eval W) now.
Proof.
  intros [(us & Old & ?)%old_operands New%new_operands]%andb_prop. now rewrite (denote_unique _ _ _ _ New _ Old).
Qed.

Section OneLet.
Context l (o : operand) results (Computes : compute (op l) (map (eval V) (ins l)) = Some results).

Lemma congruent_refines : is_congruent A w c l o = true -> refines c W o (hd undef results).
Proof.
  unfold is_congruent. destruct o as [y| | |]; try easy.
  destruct (find (equations w) y) as [[operation now]|] eqn:Equation; [|easy]. intros [Operation Operands]%andb_prop.
  assert (exists old, stand_for w c old now = true /\ compute (op l) (map (eval V) old) = Some results)
    as (old & (us & Denotes & More)%old_operands & Old).
  { apply orb_prop in Operands as [|[Commutes ?]%andb_prop]; [eauto|].
    exists (swap (ins l)). now rewrite <- swap_map, (proj1 Algebra). }
  destruct (compute_monotone _ _ _ _ More Old) as (rs & Same & ?).
  assert (exists rs', compute operation us = Some rs' /\ results ⊑* rs') as (rs' & New & [? _]%first_below).
  { apply orb_prop in Operation as [->%same_true| ->%same_true]; [eauto|].
    destruct (proj2 Algebra _ _ _ Same) as (? & ? & ?). eauto using all_below_trans. }
  exists (hd undef rs'). split; [econstructor; eauto using denote_nothing | easy].
Qed.

Lemma copy_refines : is_copy fold (op l) && stand_for w c (ins l) [o] = true -> refines c W o (hd undef results).
Proof.
  unfold stand_for. intros [Copy Operand]%andb_prop.
  destruct (ins l) as [|a [|]]; cbn in Operand; rewrite ?andb_false_r in Operand; try easy. accepted.
  eapply refines_below; [eapply (copy_gives _ Folding); eauto | now apply old_operand].
Qed.

Lemma selected_refines : is_selected fold w c l o = true -> refines c W o (hd undef results).
Proof.
  unfold is_selected, stand_for. destruct (ins l) as [|test [|a [|b [|]]]]; try easy.
  destruct (stand_in_at w c test) as [[|t n| |]|] eqn:Test; try easy.
  intros [Select [Arm%same_true%old_operand _]%andb_prop]%andb_prop. revert Arm. apply refines_below.
  apply old_operand, (refines_value _ _ _ _ (eval V (Int t n))) in Test; [|now apply denote_constant].
  destruct (compute_monotone _ _ [integer t n; eval V a; eval V b] _ (Forall2_cons _ _ Test (all_below_refl _)) Computes)
    as (rs & Picks%(select_gives _ Folding) & [? _]%first_below); [|easy].
  destruct (n == 0%Z); eauto using below_trans.
Qed.

Lemma constants_denote os : forallb is_constant os = true -> denote (new_scope c) W os (map (eval unbound) os).
Proof.
  induction os as [|a os IH]; [constructor|]. intros [? ?]%andb_prop.
  apply denote_cons; [apply denote_constant; now destruct a | auto].
Qed.

Lemma folded_refines : is_folded fold w c l o = true -> refines c W o (hd undef results).
Proof.
  intros [[(us & Denotes & More)%old_operands [Result Operands%constants_denote]%andb_prop]%andb_prop Folds%same_true]%andb_prop.
  rewrite (denote_unique _ _ _ _ Denotes _ Operands) in More.
  destruct (compute_monotone _ _ _ _ More Computes) as (rs & Same & [? _]%first_below).
  exists (eval unbound o). split; [apply denote_constant; now destruct o|].
  eapply below_trans, (evaluate_gives _ Folding); eauto.
Qed.

Lemma let_refines : stands_for_let fold A w c l o = true -> refines c W o (hd undef results).
Proof.
  intros [[[|]%orb_prop|]%orb_prop|]%orb_prop; auto using congruent_refines, copy_refines, selected_refines, folded_refines.
Qed.
End OneLet.

(** It is enough to look at the variables that have just been bound. *)
Lemma holds_later c' V' W' : extends c W c' W' ->
  (forall x o, x ∈ old_scope c' -> find (stand_ins w) x = Some o ->
     x ∈ old_scope c /\ V' x = V x \/ refines c' W' o (V' x)) ->
  (forall y, y ∈ new_scope c' -> y ∈ new_scope c \/ denote (new_scope c') W' [Var y] [W' y]) ->
  (forall y, y ∈ covered c' -> y ∈ covered c \/ exists v, denote (new_scope c') W' [Var y] [v]) ->
  holds c' V' W'.
Proof.
  intros Extends Old New Covered. split.
  - intros x o Hx Ho. destruct (Old x o Hx Ho) as [[? ->]|]; [|easy]. now apply (refines_later _ _ _ _ _ _ Extends), Holds.
  - intros y [Hy|]%New; [|easy]. rewrite (proj2 (Extends _ Hy)). now apply (denote_later _ _ _ _ _ _ Extends), Holds.
  - intros y [[v ?]%Holds|]%Covered; eauto using denote_later.
Qed.

End AtOnePoint.

(** * Binding *)

Lemma bind_nth x xs : forall V vs, In x xs -> exists i, nth_error xs i = Some x /\ bind V xs vs x = nth i vs undef.
Proof.
  induction xs as [|y xs IH]; [easy|]. intros V vs Hx. cbn [bind]. destruct (in_dec equal x xs) as [Later|Last].
  - edestruct IH as (i & ? & ->); [easy|]. exists (S i). now destruct vs; [destruct i|].
  - destruct Hx as [->|]; [|easy]. exists 0. rewrite bind_other, same_refl by easy. now destruct vs.
Qed.

Lemma bind_distinct ys i y W ws : NoDup ys -> nth_error ys i = Some y -> bind W ys ws y = nth i ws undef.
Proof.
  intros Distinct At. destruct (bind_nth y ys W ws) as (j & At' & ->); [eauto using nth_error_In|]. f_equal.
  apply (proj1 (NoDup_nth_error ys) Distinct); [apply nth_error_Some|]; congruence.
Qed.

Lemma forallb2_nth {X Y} (test : X -> Y -> bool) xs : forall ys i x, forallb2 test xs ys = true ->
  nth_error xs i = Some x -> exists y, nth_error ys i = Some y /\ test x y = true.
Proof. induction xs; intros [|y ys] [|i] x H At; try easy; cbn in *; accepted; [injection At as <-|]; eauto. Qed.

Lemma position_nth y ys : forall i, position y ys = Some i -> nth_error ys i = Some y.
Proof.
  induction ys as [|z ys IH]; [easy|]. cbn. intros i. destruct (same_spec z y) as [->|]; [now intros [= <-]|].
  destruct (position y ys); [intros [= <-]; now apply IH | easy].
Qed.

Lemma nth_below vs ws : vs ⊑* ws -> forall i, nth i vs undef ⊑ nth i ws undef.
Proof. induction 1; intros [|i]; cbn; auto using below_refl. Qed.

Section BindBoth.
Context c c' xs ys (W : env) (ws : list value) (Binds : bind_both w c xs ys = Some c').

Lemma bound_point : c' = Point (add_all xs (old_scope c)) (add_all ys (new_scope c)) (covered c) /\
  NoDup ys /\ forall y, In y ys -> ~ y ∈ new_scope c /\ find (equations w) y = None.
Proof.
  unfold bind_both in Binds. destruct (_ && _) eqn:Checks in Binds; [injection Binds as <- | easy].
  apply andb_prop in Checks as [[? New]%all_new_sound Leaves]. repeat split; auto.
  apply (forallb_In _ _ y) in Leaves; [|easy]. cbn in Leaves. now destruct (find _ y).
Qed.

Lemma bind_extends : extends c W c' (bind W ys ws).
Proof.
  destruct bound_point as (-> & _ & New). intros y Hy. split; [apply in_add_all; auto|].
  apply bind_other. now intros []%New.
Qed.

Lemma bound_denotes i y : nth_error ys i = Some y -> denote (new_scope c') (bind W ys ws) [Var y] [nth i ws undef].
Proof.
  destruct bound_point as (-> & Distinct & New). intros At. rewrite <- (bind_distinct _ _ _ W _ Distinct At).
  apply nth_error_In in At. apply (denote_leaf _ _ (Var y)); [|constructor].
  intros ? [= <-]. split; [now apply New | apply in_add_all; auto].
Qed.

Lemma bind_holds V vs : holds c V W ->
  (forall i x o, nth_error xs i = Some x -> find (stand_ins w) x = Some o -> refines c' (bind W ys ws) o (nth i vs undef)) ->
  holds c' (bind V xs vs) (bind W ys ws).
Proof.
  intros Holds Bound. destruct bound_point as (Point & Distinct & _). apply (holds_later _ _ _ Holds _ _ _ bind_extends).
  - intros x o Hx Ho. destruct (in_dec equal x xs) as [New|Old]; [right | left].
    + destruct (bind_nth _ _ V vs New) as (i & At & ->). eauto.
    + rewrite Point in Hx. apply in_add_all in Hx as []; now rewrite bind_other.
  - intros y Hy. rewrite Point in Hy. apply in_add_all in Hy as [[i At]%In_nth_error|]; [right | now left].
    rewrite (bind_distinct _ _ _ _ _ Distinct At). now apply bound_denotes.
  - rewrite Point. auto.
Qed.

Lemma bind_alike V vs : holds c V W -> in_same_positions w xs ys = true -> vs ⊑* ws -> holds c' (bind V xs vs) (bind W ys ws).
Proof.
  intros Holds Positions More. apply bind_holds; [easy|]. intros i x o At Ho.
  destruct (forallb2_nth _ _ _ _ _ Positions At) as (y & At' & Same). rewrite Ho in Same. apply same_true in Same as ->.
  exists (nth i ws undef). split; [now apply bound_denotes | now apply nth_below].
Qed.
End BindBoth.

(** * Lets *)

Lemma floating_let l x : floating l = Some x -> effect_of l = Pure /\ outs l = [x].
Proof. unfold floating. destruct (effect_of l), (outs l) as [|? [|]]; now intros [= ->]. Qed.

Lemma old_alone_sound c c' l V W : old_alone fold A w c l = Some c' -> holds c V W ->
  effect_of l <> Action /\ extends c W c' W /\
  forall results, (effect_of l = Pure -> compute (op l) (map (eval V) (ins l)) = Some results) ->
    holds c' (bind V (outs l) results) W.
Proof.
  unfold old_alone. destruct (_ && _) eqn:Dead.
  - intros [= <-] Holds. apply andb_prop in Dead as [Quiet Dead].
    split; [now destruct (same_spec (effect_of l) Action) | split; [easy|]]. intros results _.
    apply (holds_later _ _ _ Holds); [easy | | auto ..]. intros x o Hx Ho. left. split; [easy|].
    apply bind_other. intros Out%(forallb_In _ _ _ Dead). now rewrite Ho in Out.
  - destruct (floating l) as [x|] eqn:Floating; [apply floating_let in Floating as [-> ->] | easy].
    destruct (find _ x) as [o|] eqn:Ho; [|easy]. destruct (stands_for_let _ _ _ _ _ _) eqn:Gives; [intros [= <-] Holds | easy].
    split; [easy | split; [easy|]]. intros results Computes.
    apply (let_refines _ _ _ Holds _ _ results) in Gives; [|auto].
    apply (holds_later _ _ _ Holds); cbn [old_scope new_scope covered]; [easy | | auto |].
    + intros z o' Hz Ho'. cbn. destruct (same_spec z x) as [->|]; [right; replace o' with o by congruence; easy | left].
      now apply in_add in Hz as [].
    + intros y [Hy|]%in_add_all; [right | now left]. destruct o; try easy. destruct Hy as [<-|[]], Gives as (? & ? & _). eauto.
Qed.

Lemma new_alone_sound c c' k V W : new_alone speculable w c k = Some c' -> holds c V W ->
  effect_of k = Pure /\ exists results, compute (op k) (map (eval W) (ins k)) = Some results /\
    extends c W c' (bind W (outs k) results) /\ holds c' V (bind W (outs k) results).
Proof.
  unfold new_alone. destruct (floating k) as [y|] eqn:Floating; [apply floating_let in Floating as [-> ->] | easy].
  destruct (_ && _) eqn:Checks; [intros [= <-] Holds | easy]. split; [easy|].
  apply andb_prop in Checks as [[[Equation%same_true New]%andb_prop Operands]%andb_prop Safe].
  apply (new_operands _ _ _ Holds) in Operands.
  destruct (compute (op k) (map (eval W) (ins k))) as [results|] eqn:Computes.
  - exists results. split; [easy|].
    assert (Extends : extends c W (Point (old_scope c) (add y (new_scope c)) (covered c)) (bind W [y] results)).
    { intros z Hz. split; [apply in_add; auto | apply bind_other]. intros [->|[]]. now rewrite Hz in New. }
    split; [easy|]. apply (holds_later _ _ _ Holds _ _ _ Extends); [auto | | auto].
    intros z [->|]%in_add; [right | now left]. apply (denote_later _ _ _ _ _ _ Extends). cbn. rewrite same_refl.
    econstructor; eauto using denote_nothing.
  - exfalso. apply orb_prop in Safe as [Total|[v Covered]%Holds]; [exact (Speculable _ _ Total Computes)|].
    inversion Covered as [|? ? ? Leaf|? o os us ? ? ? Equation' Ins]; subst; [destruct (Leaf _ eq_refl); congruence|].
    replace os with (ins k) in * by congruence. apply (denote_unique _ _ _ _ Operands) in Ins. congruence.
Qed.

(** * The simulation *)

Context (p q : proc) (Checked : check_moves fold A speculable w p q = true).

Definition group_passes (g : label) (c : point) : Prop :=
  forall f, parent (p f) = Some g -> passes p (follow_block fold A speculable w p q) c f.

(** The invariant holds in the closures too, and each point extends those around it. *)
Inductive frames (c : point) (W : env) : context -> context -> Prop :=
| no_groups : frames c W [] []
| one_group g cg Vg Wg F F' : extends cg Wg c W -> holds cg Vg Wg -> group_passes g cg -> frames cg Wg F F' ->
    frames c W ((g, Vg) :: F) ((g, Wg) :: F').

Lemma frames_later c W c' W' F F' : extends c W c' W' -> frames c W F F' -> frames c' W' F F'.
Proof. destruct 2; econstructor; eauto using extends_trans. Qed.

Inductive in_correspondence : state -> state -> Prop :=
| at_start F F' V W b c fuel last : frames c W F F' -> holds c V W ->
    follow fold A speculable w fuel c (lets (p b)) (lets (q b)) = Some last ->
    same_ending w p q last b = true -> group_passes b last ->
    in_correspondence (At F V b (lets (p b))) (At F' W b (lets (q b))).

Lemma enter_block F F' V W outer f vs ws : passes p (follow_block fold A speculable w p q) outer f -> frames outer W F F' ->
  (forall c, bind_both w outer (params (p f)) (params (q f)) = Some c -> parameters_have_values w p q outer f = true ->
     holds c (bind V (params (p f)) vs) (bind W (params (q f)) ws)) ->
  in_correspondence (enter p F V f vs) (enter q F' W f ws).
Proof.
  intros (last & Block & Group)%passes_inside Frames Holds. unfold follow_block in Block.
  destruct (bind_both _ _ _ _) as [c|] eqn:Binds; [|easy]. destruct (follow _ _ _ _ _ _ _ _) eqn:Lets in Block; [|easy].
  destruct (_ && _) eqn:Checks in Block; [injection Block as -> | easy]. apply andb_prop in Checks as [].
  eapply at_start; eauto using frames_later, bind_extends.
Qed.

Lemma pass_arguments c V W cg Vg Wg c' e e' : holds c V W -> holds cg Vg Wg -> extends cg Wg c W ->
  same_edge w p q c e e' = true -> let f := target e in
  bind_both w cg (params (p f)) (params (q f)) = Some c' -> parameters_have_values w p q cg f = true ->
  holds c' (bind Vg (params (p f)) (map (eval V) (args e))) (bind Wg (params (q f)) (map (eval W) (args e'))).
Proof.
  intros Caller Closure Extends [[Target%same_true Readable]%andb_prop Arguments]%andb_prop f Binds Values.
  apply (bind_holds _ _ _ _ _ _ Binds _ _ Closure). intros i x o At Ho.
  apply (forallb_In _ _ x) in Values; [|eauto using nth_error_In].
  destruct (forallb2_nth _ _ _ _ _ Arguments At) as (a & Ha & Same). cbv beta in Values. rewrite Ho in Same, Values.
  apply same_true, (old_operand _ _ _ Caller) in Same. rewrite (nth_error_nth _ _ _ (map_nth_error (eval V) _ _ Ha)).
  unfold through in Same. rewrite Target in Same. fold f in Same. destruct (parameter_index q f o) as [j|] eqn:Index.
  - destruct o as [y| | |]; try easy. apply position_nth in Index.
    assert (New : readable c (nth j (args e') Undef) = true)
      by (destruct (nth_in_or_default j (args e') Undef) as [| ->]; eauto using forallb_In).
    apply (new_operand _ _ _ Caller), (refines_value _ _ _ _ _ Same) in New. eexists. split; [|exact New].
    rewrite <- (map_nth (eval W)). now apply (bound_denotes _ _ _ _ _ _ Binds).
  - apply (new_operand _ _ _ Closure) in Values. exists (eval Wg o). split.
    + exact (denote_later _ _ _ _ _ _ (bind_extends _ _ _ _ _ _ Binds) Values).
    + exact (refines_value _ _ _ _ _ Same (denote_later _ _ _ _ _ _ Extends Values)).
Qed.

Lemma same_parents f : parent (q f) = parent (p f).
Proof.
  destruct (andb_prop _ _ Checked) as [[Parents _]%andb_prop _].
  destruct (every_pair_sound _ _ _ Parents f) as [?%same_true|[-> ->]]; easy.
Qed.

Lemma take_edge F F' V W c b e e' : frames c W ((b, V) :: F) ((b, W) :: F') -> holds c V W ->
  same_edge w p q c e e' = true -> arrive in_correspondence (apply ILF p F V b e) (apply ILF q F' W b e').
Proof.
  intros Frames Holds Edge. unfold apply. replace (target e') with (target e) by (unfold same_edge in Edge; now accepted).
  rewrite same_parents. destruct (parent (p (target e))) as [g|] eqn:P; [|easy].
  revert Frames. generalize ((b, V) :: F) ((b, W) :: F'). intros G. induction G as [|group G IH]; intros G' Frames;
    inversion Frames as [|a ca Va Wa ? H' Extends Closure Group Outer]; subst; [easy|].
  cbn [rewind]. destruct (same_spec a g) as [->|]; [|eauto using frames_later].
  apply (enter_block _ _ _ _ ca); [auto | now apply (one_group _ _ _ ca) | intros c'; now apply (pass_arguments c)].
Qed.

(** As [meet_end], where the operands on the right are more defined. *)
Lemma meet_refined_end R h F F' V W b : term (q b) = term (p b) ->
  map (eval V) (operands (p b)) ⊑* map (eval W) (operands (q b)) ->
  Forall2 (fun e e' => arrive R (apply ILF p F V b e) (apply ILF q F' W b e')) (succs (p b)) (succs (q b)) ->
  meet Sim (step ILF p) (step ILF q) R h (At F V b []) (At F' W b []).
Proof.
  intros Term More Edges. destruct (choose h (term (p b)) (map (eval V) (operands (p b)))) as [i|] eqn:Choice.
  - assert (Choice' := choose_monotone _ _ _ _ _ More Choice).
    pose (taken es (go : edge -> option state) := match nth_error es i with Some e => go e | None => None end).
    apply (meet_arrive _ _ _ _ _ _ _ _ _ (taken (succs (p b)) (apply ILF p F V b))
                                       (taken (succs (q b)) (apply ILF q F' W b))); subst taken; cbv beta.
    + unfold step. destruct (term (p b)); try discriminate; rewrite Choice; cbn [proceed]; now destruct (nth_error _ i).
    + unfold step. rewrite Term.
      destruct (term (p b)); try discriminate; rewrite Choice'; cbn [proceed]; now destruct (nth_error (succs (q b)) i).
    + clear Choice Choice'. revert i. induction Edges; intros [|i]; cbn [nth_error]; easy || auto.
  - destruct (term (p b)) as [| | |o] eqn:T; try (apply meet_error; [easy | unfold step; now rewrite T, Choice]).
    destruct (shown o (map (eval V) (operands (p b)))) eqn:Shown; [|apply meet_error; cbn; now rewrite ?T, ?Shown].
    eapply meet_return; cbn; now rewrite ?T, ?Term, ?Shown, ?(shown_monotone _ _ _ _ More Shown).
Qed.

Lemma follow_sound F F' b last : same_ending w p q last b = true -> group_passes b last ->
  forall fuel c ls ks h V W, follow fold A speculable w fuel c ls ks = Some last -> frames c W F F' -> holds c V W ->
  meet Sim (step ILF p) (step ILF q) in_correspondence h (At F V b ls) (At F' W b ks).
Proof.
  intros Ending Group. induction fuel as [|fuel IH]; [easy|]. cbn [follow]. intros c ls ks h V W Follows Frames Holds.
  destruct (head_alone (old_alone fold A w) c ls) as [c'|] eqn:Old;
    [|destruct (head_alone (new_alone speculable w) c ks) as [c'|] eqn:New].
  - destruct ls as [|l ls]; [easy|]. destruct (old_alone_sound _ _ _ _ _ Old Holds) as (? & ? & ?).
    apply meet_dropped; eauto using frames_later.
  - destruct ks as [|k ks]; [easy|].
    destruct (new_alone_sound _ _ _ _ _ New Holds) as (Effect & results & Computes & ? & ?).
    eapply meet_right; [cbn; rewrite Effect, Computes; reflexivity | eauto using frames_later].
  - destruct ls as [|l ls], ks as [|k ks]; try easy.
    + injection Follows as ->. apply andb_prop in Ending as [[Term%same_true Operands]%andb_prop Edges].
      apply meet_refined_end; [easy | now apply (same_values last) |]. apply (forallb2_Forall2 _ _ _ _ Edges).
      intros e e' _. apply take_edge; [now apply (one_group _ _ _ last) | easy].
    + destruct (in_step w c l k) as [c'|] eqn:Step; [|easy]. unfold in_step in Step.
      destruct (_ && _) eqn:Checks in Step; [|easy].
      apply andb_prop in Checks as [[[Effect%same_true Op%same_true]%andb_prop Operands]%andb_prop Results].
      eapply meet_perform; [apply (step_let p) | rewrite <- Effect; apply (step_let q) | now left | reflexivity | |].
      * now apply (same_values c).
      * intros h' results results' _ More. apply (IH c'); eauto using frames_later, bind_extends, bind_alike.
Qed.

Theorem moves_sound : related Sim ILF p ILF q.
Proof.
  apply (related_by _ _ _ _ _ in_correspondence).
  - intros inputs. destruct (andb_prop _ _ Checked) as [[_ Inputs]%andb_prop Walk%walk_passes].
    apply (enter_block _ _ _ _ _ _ _ _ Walk); [constructor|]. intros c Binds _.
    apply (bind_alike _ _ _ _ _ _ Binds); [|easy | apply all_below_refl].
    split; [intros ? ? []%in_empty | intros ? []%in_empty ..].
  - intros h s t []. eapply follow_sound; eauto.
Qed.

End Soundness.
