(** Global value numbering, as in mid/check/numbering.go and in section 6 of Barthe,
    Demange and Pichardie.

    [check_congruence] decides their GVN_spec (Figure 9). By the equation lemma, variables
    of one class are then equal wherever both are in scope ([valid_numbering_correct]).
    A nowrap addition does not equal a plain one, so that is said of the procedure
    [without_promises], which is shown to improve the original. *)

From Minicc Require Export Replacement.

(** What GVN knows about the operations. [wrapping o] is [o] without nowrap. *)
Record algebra := Algebra { commutes : opcode -> bool; wrapping : opcode -> opcode }.

(** A variable without an entry is its own representative, and stays. *)
Record numbering := Numbering { representatives : table var; replacements : table var }.

Definition swap {A} (xs : list A) : list A := match xs with x :: y :: rest => y :: x :: rest | _ => xs end.

Lemma swap_swap {A} (xs : list A) : swap (swap xs) = xs.
Proof. now destruct xs as [|? []]. Qed.

Lemma swap_map {A B} (f : A -> B) xs : swap (map f xs) = map f (swap xs).
Proof. now destruct xs as [|? []]. Qed.

Lemma in_swap {A} (x : A) xs : In x (swap xs) -> In x xs.
Proof. destruct xs as [|? []]; cbn; tauto. Qed.

Definition homes (p : proc) : table label :=
  table_of (flat_map (fun f => map (fun x => (x, f)) (params (p f))) (labels p)).

Lemma homes_sound (p : proc) x f : find (homes p) x = Some f -> In x (params (p f)).
Proof. now intros (g & _ & (y & [= -> ->] & ?)%in_map_iff)%find_table_of%in_flat_map. Qed.

Section Numbering.
Context (A : algebra) (type_of : operand -> positive) (N : numbering).

Definition class (x : var) : var := find_or x (representatives N) x.
Definition number (a : operand) : operand := match a with Var x => Var (class x) | _ => a end.
Definition stand_in (x : var) : option operand := option_map Var (find (replacements N) x).

(** * Valid numberings *)

Section Valid.
Context (p : proc).

(** The rule GVN_Iop, for the lets of [x] and of [y]. *)
Definition same_computation (x y : var) (l k : binding) : bool :=
  (outs l == [x]) && (outs k == [y]) && (effect_of l == Pure) && (effect_of k == Pure) && (op l == op k) &&
  let xs := map number (ins l) in let ys := map number (ins k) in
  (xs == ys) || commutes A (op l) && (xs == swap ys).

(** GVN_Iop, or the half of GVN_Phi that does not concern the arguments. *)
Definition congruent (defs : table binding) (home : table label) (x y : var) : bool :=
  match find defs x, find defs y, find home x, find home y with
  | Some l, Some k, _, _ => same_computation x y l k
  | _, _, Some f, Some g => (f == g) && negb (f == entry)
  | _, _, _, _ => false
  end.

Definition congruent_arguments (e : edge) : bool :=
  forallb (fun x => (class x == x) || (number (passed p e x) == number (passed p e (class x)))) (params (p (target e))).

Definition check_congruence : bool :=
  let defs := definitions p in let home := homes p in
  forallb (fun x => let r := class x in
    (r == x) || (class r == r) && (type_of (Var x) == type_of (Var r)) && congruent defs home x r) (keys (representatives N)) &&
  every_block p (fun b => forallb congruent_arguments (succs (p b))).

Definition replaced_from (scope : set) (xs : list var) : bool :=
  forallb (fun x => match find (replacements N) x with Some r => has scope r | None => true end) xs.

Fixpoint lets_replaced_from (scope : set) (ls : list binding) : bool :=
  match ls with
  | [] => true
  | l :: ls => replaced_from scope (outs l) && lets_replaced_from (add_all (outs l) scope) ls
  end.

(** A replacement is of the same class, stays itself, and is in scope where the variable is bound. *)
Definition check_replacements : bool :=
  forallb (fun x => let r := find_or x (replacements N) x in (class r == class x) && stays stand_in r) (keys (replacements N)) &&
  every_scope p (fun b outer => let scope := add_all (params (p b)) outer in
    replaced_from scope (params (p b)) && lets_replaced_from scope (lets (p b))).

(** Two lets that compute alike. *)
Record alike (x y : var) (l k : binding) : Prop := {
  alike_outs : outs l = [x] /\ outs k = [y];
  alike_pure : effect_of l = Pure /\ effect_of k = Pure;
  alike_op : op l = op k;
  alike_ins : map number (ins l) = map number (ins k) \/
              commutes A (op l) = true /\ map number (ins l) = swap (map number (ins k)) }.

Lemma alike_sym x y l k : alike x y l k -> alike y x k l.
Proof.
  intros [? ? Op Ins]. split; try easy. rewrite <- Op.
  destruct Ins as [|[? ->]]; [now left | right; now rewrite swap_swap].
Qed.

Lemma alike_trans x y z l k j : alike x y l k -> alike y z k j -> alike x z l j.
Proof.
  intros [? ? Op Ins] [? ? Op' Ins']. split; [easy | easy | congruence|]. rewrite <- Op in Ins'.
  destruct Ins as [->|[? ->]], Ins' as [->|[? ->]]; rewrite ?swap_swap; auto.
Qed.

(** The paper's relation ≡, less reflexivity. *)
Inductive equivalent_bindings (x y : var) : Prop :=
| GVN_Iop l k : defined_by p x l -> defined_by p y k -> alike x y l k -> equivalent_bindings x y
| GVN_Phi f : In x (params (p f)) -> In y (params (p f)) -> f <> entry -> equivalent_bindings x y.

Lemma congruent_sound x y : congruent (definitions p) (homes p) x y = true -> equivalent_bindings x y.
Proof.
  unfold congruent. intros H.
  destruct (find (definitions p) x) as [l|] eqn:Dx; [destruct (find (definitions p) y) as [k|] eqn:Dy|].
  1: { apply (GVN_Iop _ _ l k); [now apply definitions_sound ..|].
       apply andb_prop in H as [? Ins%orb_prop]. accepted. split; auto. destruct Ins; accepted; auto. }
  all: destruct (find (homes p) x) as [f|] eqn:Hx, (find (homes p) y) as [g|] eqn:Hy; try easy.
  all: destruct (same_spec f entry); accepted; subst; [easy | apply (GVN_Phi _ _ g); auto using homes_sound].
Qed.

Context (SSA : ssa p) (Congruence : check_congruence = true).

Lemma equivalent_sym_bindings x y : equivalent_bindings x y -> equivalent_bindings y x.
Proof. intros []; eauto using equivalent_bindings, alike_sym. Qed.

Lemma same_home x f g : In x (params (p f)) -> In x (params (p g)) -> f = g.
Proof. intros. eapply one_binder; eauto using ssa_apart, param_binds. Qed.

Lemma equivalent_trans_bindings x y z : equivalent_bindings x y -> equivalent_bindings y z -> equivalent_bindings x z.
Proof.
  intros [l k Dx Dy Alike|f Px Py ?] [k' j Dy' Dz Alike'|g Py' Pz ?].
  - destruct Dy as (b & (done & rest & Split)%in_split & Out).
    destruct (one_definition _ SSA _ _ _ _ _ _ Split Out Dy'). eauto using GVN_Iop, alike_trans.
  - now apply (param_undefined _ SSA _ _ _ Py') in Dy.
  - now apply (param_undefined _ SSA _ _ _ Py) in Dy'.
  - destruct (same_home _ _ _ Py Py'). eauto using GVN_Phi.
Qed.

Lemma represented x : class x = x \/ equivalent_bindings x (class x).
Proof.
  apply andb_prop in Congruence as [Classes _]. destruct (find (representatives N) x) eqn:Entry.
  - apply forallb_In with (x := x) in Classes; [|apply in_keys; congruence].
    apply orb_prop in Classes as []; accepted; auto using congruent_sound.
  - left. unfold class, find_or. now rewrite Entry.
Qed.

(** GVN_spec. *)
Lemma same_class x y : class x = class y -> x = y \/ equivalent_bindings x y.
Proof.
  intros Same. destruct (represented x) as [Hx|Hx], (represented y) as [Hy|Hy]; rewrite Same in Hx.
  - left. congruence.
  - rewrite Hx in Hy. auto using equivalent_sym_bindings.
  - rewrite Hy in Hx. auto.
  - eauto using equivalent_trans_bindings, equivalent_sym_bindings.
Qed.

Lemma classmate_of_param f x y : In x (params (p f)) -> class x = class y -> x = y \/ In y (params (p f)) /\ f <> entry.
Proof.
  intros Param [|[l k Def|g Px]]%same_class; [now left | now apply (param_undefined _ SSA _ _ _ Param) in Def|].
  destruct (same_home _ _ _ Param Px). auto.
Qed.

Lemma classmate_of_result b done l rest x y : lets (p b) = done ++ l :: rest -> In x (outs l) ->
  class x = class y -> x = y \/ exists k, defined_by p y k /\ alike x y l k.
Proof.
  intros Split Out [|[l' k Def|f Param]]%same_class; [now left | |].
  - destruct (one_definition _ SSA _ _ _ _ _ _ Split Out Def). eauto.
  - destruct (param_undefined _ SSA _ _ l Param). exists b. rewrite Split. auto using in_elt.
Qed.

Lemma arguments_numbered b e x : In e (succs (p b)) -> In x (params (p (target e))) ->
  number (passed p e x) = number (passed p e (class x)).
Proof.
  intros Edge Param. apply andb_prop in Congruence as [_ Edges].
  destruct (every_block_sound _ _ Edges b) as [H|H]; [|now rewrite H in Edge].
  apply (forallb_In _ _ _ H) in Edge. apply (forallb_In _ _ _ Edge), orb_prop in Param as []; accepted; congruence.
Qed.

(** * The crux *)

Context {M : Meaning}.

Definition commutes_right : Prop := forall o vs, commutes A o = true -> compute o (swap vs) = compute o vs.

(** The paper's γ, for the variables [X] that are in scope. *)
Definition gamma (X : var -> Prop) (V : env) : Prop := forall x y, X x -> X y -> class x = class y -> V x = V y.

Lemma same_number X V a b : gamma X V -> (forall x, a = Var x \/ b = Var x -> X x) -> number a = number b -> eval V a = eval V b.
Proof. intros Gamma Scope. destruct a, b; cbn; intros [=]; subst; auto. Qed.

Lemma same_numbers X V os : gamma X V -> forall os', (forall x, In (Var x) os \/ In (Var x) os' -> X x) ->
  map number os = map number os' -> map (eval V) os = map (eval V) os'.
Proof.
  intros Gamma. induction os as [|a os IH]; intros [|b os'] Scope [=]; [easy|]. cbn in *.
  f_equal; [apply (same_number X) | apply IH]; try easy; intros x []; auto.
Qed.

Context (Commutes : commutes_right).

(** A let gives the value of each classmate in scope, whose equation still holds. *)
Lemma result_of_classmate V b done l rest rs x y k :
  reaches p V b done (l :: rest) -> gamma (visible_at p b done) V -> compute (op l) (map (eval V) (ins l)) = Some rs ->
  visible_at p b done y -> defined_by p y k -> alike x y l k -> hd undef rs = V y.
Proof.
  intros Reaches Gamma Computes Visible Def [[_ Out] [_ Is_pure] Op Ins]. apply reaches_split in Reaches as Split.
  destruct (equation_lemma _ _ _ _ _ _ _ SSA Reaches Def Out Is_pure Visible) as (rs' & Computed & ->).
  assert (Mine : forall z, In (Var z) (ins l) -> visible_at p b done z)
    by (intros z ?%in_vars; eapply reads_visible; eauto).
  assert (Its : forall z, In (Var z) (ins k) -> visible_at p b done z)
    by (intros z ?%in_vars; eapply operands_visible; eauto).
  rewrite <- Op in Computed. destruct Ins as [Ins|[Commutative Ins]].
  - rewrite (same_numbers _ _ _ Gamma (ins k)) in Computes; [congruence | intros z []; auto | easy].
  - rewrite swap_map in Ins. rewrite <- (Commutes _ _ Commutative), swap_map in Computed.
    rewrite (same_numbers _ _ _ Gamma (swap (ins k))) in Computes; [congruence | intros z []; auto using in_swap | easy].
Qed.

(** To bind [xs] keeps γ if each of them then equals its classmates. *)
Lemma gamma_bind (X Y : var -> Prop) V xs vs : gamma X V -> (forall x, Y x -> In x xs \/ X x) ->
  (forall x y, In x xs -> Y y -> class x = class y -> bind V xs vs x = bind V xs vs y) -> gamma Y (bind V xs vs).
Proof.
  intros Gamma Scope New x y Yx Yy Same.
  destruct (in_dec equal x xs); [auto|]. destruct (in_dec equal y xs); [symmetry; auto|].
  rewrite !bind_other by easy. destruct (Scope x Yx), (Scope y Yy); auto; easy.
Qed.

Theorem valid_numbering_correct V b done rest : reaches p V b done rest -> gamma (visible_at p b done) V.
Proof.
  induction 1 as [|V b done l rest rs Reaches Gamma Computes|V b done h i e Reaches Gamma _ Edge%nth_error_In].
  - intros x y [Param|Scope]%visible_at_start _ Same; [|now apply scope_of_entry in Scope].
    now destruct (classmate_of_param _ _ _ Param Same) as [->|].
  - apply reaches_split in Reaches as Split. apply (gamma_bind _ _ _ _ _ Gamma); [apply visible_after|].
    intros x y Out Visible Same.
    destruct (classmate_of_result _ _ _ _ _ _ Split Out Same) as [->|(k & Def & Alike)]; [easy|].
    destruct (alike_outs _ _ _ _ Alike) as [Outs _], (alike_pure _ _ _ _ Alike) as [Is_pure _].
    apply visible_after in Visible. rewrite Outs in *. cbn. rewrite same_refl. destruct (same_spec y x); [easy|].
    destruct Visible as [[|[]]|Visible]; [congruence|]. eapply result_of_classmate; eauto.
  - apply reaches_end in Reaches as ->. apply (gamma_bind _ _ _ _ _ Gamma).
    { intros x []%visible_at_start; eauto using scope_of_target. }
    intros x y Px _ Same. destruct (classmate_of_param _ _ _ Px Same) as [->|[Py _]]; [easy|].
    rewrite !bind_passed. apply (same_number _ _ _ _ Gamma).
    + intros z Passed. apply (reads_visible _ SSA _ _ [] _ (app_nil_end _)). destruct Passed; eauto using passed_read.
    + rewrite (arguments_numbered _ _ _ Edge Px), (arguments_numbered _ _ _ Edge Py). congruence.
Qed.

(** * The replacements *)

Context (Replacements : check_replacements = true).

Lemma replacement_fits x r : find (replacements N) x = Some r -> class r = class x /\ stays stand_in r = true /\ x <> r.
Proof.
  intros Found. apply andb_prop in Replacements as [Fits _].
  apply forallb_In with (x := x) in Fits; [|apply in_keys; congruence]. unfold find_or in Fits. rewrite Found in Fits.
  apply andb_prop in Fits as [?%same_true Stays]. repeat split; try easy.
  intros ->. unfold stays, stand_in in Stays. now rewrite Found in Stays.
Qed.

Lemma replaced_from_sound scope xs x r :
  replaced_from scope xs = true -> In x xs -> find (replacements N) x = Some r -> r ∈ scope.
Proof. intros H Bound%(forallb_In _ _ _ H) Found. now rewrite Found in Bound. Qed.

Lemma lets_replaced_from_sound l rest x r done : forall scope, lets_replaced_from scope (done ++ l :: rest) = true ->
  In x (outs l) -> find (replacements N) x = Some r -> r ∈ scope \/ In r (flat_map outs done).
Proof.
  induction done as [|k done IH]; cbn; intros scope [Here Later]%andb_prop Out Found; [eauto using replaced_from_sound|].
  specialize (IH _ Later Out Found). rewrite in_add_all in IH. rewrite in_app_iff. tauto.
Qed.

Lemma replacement_visible b done rest x r :
  lets (p b) = done ++ rest -> visible_at p b done x -> find (replacements N) x = Some r -> visible_at p b done r.
Proof.
  apply andb_prop in Replacements as [_ Scopes].
  apply (visible_closed p (fun x r => find (replacements N) x = Some r)); clear b done rest x r; intros b.
  all: destruct (every_scope_sound _ SSA _ b Scopes) as [->|(outer & [Params Lets]%andb_prop & Outer)].
  - easy.
  - intros x r Param Found. apply visible_at_start.
    apply (replaced_from_sound _ _ _ _ Params Param), in_add_all in Found as []; auto.
  - now intros [].
  - intros done l rest x r Split Out Found. rewrite Split in Lets. unfold visible_at.
    destruct (lets_replaced_from_sound _ _ _ _ _ _ Lets Out Found) as [[]%in_add_all|]; auto.
Qed.

Lemma replace_redundant_sound {D : Definedness M} (q : proc) :
  (forall f, is_rewritten p stand_in op q f = true) -> related Sim ILI p ILI q.
Proof.
  intros Rewritten. apply (replacement_sound p stand_in op). split; auto; unfold stand_in at 1.
  - intros V b done rest x a Reaches Read. destruct (find (replacements N) x) as [r|] eqn:Found; intros [= <-].
    apply reaches_split in Reaches as Split. apply (reads_visible _ SSA _ _ _ _ Split) in Read. cbn.
    rewrite (valid_numbering_correct _ _ _ _ Reaches r x);
      [apply below_refl | eauto using replacement_visible | easy | now apply replacement_fits].
  - intros x y. destruct (find (replacements N) x) as [r|] eqn:Found; intros [= <-]. eapply replacement_fits, Found.
  - intros x Param. unfold stays. destruct (find (replacements N) x) as [r|] eqn:Found; [|easy].
    apply replacement_fits in Found as (Same & _ & ?). now destruct (classmate_of_param _ _ _ Param (eq_sym Same)).
  - intros V b done l rest Split%reaches_split Is_action. unfold is_kept, stays.
    destruct (outs l) as [|x []] eqn:Out; try easy. destruct (find (replacements N) x) as [r|] eqn:Found; [|easy].
    apply replacement_fits in Found as (Same & _ & ?).
    destruct (classmate_of_result _ _ _ _ x r Split) as [|(k & _ & [_ [] _ _])]; [rewrite Out; now left | congruence ..].
Qed.

End Valid.

(** * Nowrap *)

(** The classes with a let that promises nothing. *)
Definition may_wrap (p : proc) : set :=
  let classes l := if wrapping A (op l) == op l then map class (outs l) else [] in
  set_of (flat_map (fun b => flat_map classes (lets (p b))) (labels p)).

Definition weakened (classes : set) (l : binding) : opcode :=
  if (effect_of l == Pure) && existsb (fun x => has classes (class x)) (outs l) then wrapping A (op l) else op l.

(** A let keeps nowrap only if all of its class have it. *)
Definition without_promises (p : proc) : proc :=
  Proc (map_table (rewrite_block p (fun _ => None) (weakened (may_wrap p))) (blocks p)).

Lemma promises_dropped p f : is_rewritten p (fun _ => None) (weakened (may_wrap p)) (without_promises p) f = true.
Proof.
  unfold is_rewritten. replace (without_promises p f) with (rewrite_block p (fun _ => None) (weakened (may_wrap p)) (p f)).
  - unfold same_code at 1. now rewrite !same_refl.
  - unfold without_promises, block_at, find_or. cbn [blocks]. rewrite find_map_table. now destruct (find (blocks p) f).
Qed.

(** * The checkers *)

Definition check_valid (p : proc) : bool := check_ssa p && check_congruence p && check_replacements p.

(** The Go's Numbering. *)
Definition check_numbering (p : proc) : bool := check_valid (without_promises p).

Definition check_gvn (p q : proc) : bool :=
  let p := without_promises p in check_valid p && every_pair p q (is_rewritten p stand_in op q).

Context {M : Meaning} {D : Definedness M}.

(** All that is assumed of the operations. *)
Definition algebra_right : Prop := commutes_right /\ forall o, relaxes o (wrapping A o).

Theorem check_gvn_sound p q : algebra_right -> check_gvn p q = true -> improves ILI p ILI q.
Proof.
  intros [Commutes Relaxes] [[[SSA Congruence]%andb_prop Replacements]%andb_prop Rewritten]%andb_prop.
  apply (improves_trans _ _ ILI (without_promises p)); apply (related_improves Sim).
  - apply (replacement_sound p (fun _ => None) (weakened (may_wrap p))). split; try easy.
    + intros V b done l rest _ _. unfold is_kept. now destruct (outs l) as [|? []].
    + intros l. unfold weakened. destruct (same_spec (effect_of l) Pure), (existsb _ _); cbn; auto.
    + intros. apply promises_dropped.
  - apply replace_redundant_sound; auto using check_ssa_sound.
    intros f. destruct (every_pair_sound _ _ _ Rewritten f) as [|[Hp Hq]]; [easy|]. unfold is_rewritten. now rewrite Hp, Hq.
Qed.

End Numbering.
