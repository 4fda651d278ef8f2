(** The paper's algorithm rassign, which gives each variable the smallest name that is
    not live. It is locally injective (Theorem 8), and it needs no more names than the
    largest live set has members (Theorem 9). The inputs count as one live set. *)

From Coq Require Import Lia.
From Minicc Require Import AssignmentChecker.
Implicit Types (p : proc) (names : table var).

(** * The algorithm *)

Fixpoint first_free (fuel : nat) (n : positive) (used : list positive) : positive :=
  match fuel with
  | S fuel => if in_dec Pos.eq_dec n used then first_free fuel (Pos.succ n) (List.remove Pos.eq_dec n used) else n
  | O => n
  end.

Definition fresh (used : list positive) : positive := first_free (length used) 1 used.

Definition names_of names (xs : list var) : list positive :=
  flat_map (fun x => match find names x with Some n => [n] | None => [] end) xs.

(** Names [x], which is bound where [X] is live. *)
Definition name_one (X : set) (x : var) names : table var :=
  if find names x then names else put x (fresh (names_of names (members X))) names.

Fixpoint live_set (ls : list binding) (at_end : set) : set :=
  match ls with
  | [] => at_end
  | l :: ls => add_all (vars (ins l)) (remove_all (outs l) (live_set ls at_end))
  end.

Fixpoint rassign_from (xs : list var) (ls : list binding) (at_end : set) names : table var :=
  let names := fold_right (name_one (add_all xs (live_set ls at_end))) names xs in
  match ls with [] => names | l :: ls => rassign_from (outs l) ls at_end names end.

Fixpoint largest_from (xs : list var) (ls : list binding) (at_end : set) : nat :=
  Nat.max (length (members (add_all xs (live_set ls at_end))))
    match ls with [] => 0 | l :: ls => largest_from (outs l) ls at_end end.

(** The blocks are taken from the end of [order] to its head. *)
Definition rassign p (Λ : globals) (order : list label) : table var :=
  fold_right (fun b => rassign_from (params (p b)) (lets (p b)) (set_of (needed_at_end Λ (p b)))) no_entries order.

Definition largest_live_set p (Λ : globals) (order : list label) : nat :=
  fold_right (fun b => Nat.max (largest_from (params (p b)) (lets (p b)) (set_of (needed_at_end Λ (p b))))) 0 order.

(** Each block is taken once, and after its parent. *)
Fixpoint follows_nesting p (order : list label) : Prop :=
  match order with
  | [] => True
  | f :: earlier =>
    ~ In f earlier /\ match parent (p f) with Some g => In g earlier | None => True end /\ follows_nesting p earlier
  end.

Lemma first_free_spec fuel : forall n used, length used <= fuel ->
  ~ In (first_free fuel n used) used /\ Pos.to_nat n <= Pos.to_nat (first_free fuel n used) <= Pos.to_nat n + fuel.
Proof.
  induction fuel as [|fuel IH]; cbn; intros n used Short.
  - destruct used; cbn in *; [split; [easy|]|]; lia.
  - destruct (in_dec _ _ _) as [Used|]; [|split; [easy | lia]].
    apply (remove_length_lt Pos.eq_dec) in Used.
    destruct (IH (Pos.succ n) (List.remove Pos.eq_dec n used)) as [Free Range]; [lia|]. split; [|lia].
    contradict Free. apply in_in_remove; [lia | easy].
Qed.

(** * Theorem 9 *)

Definition at_most (k : nat) names : Prop := forall x n, find names x = Some n -> Pos.to_nat n <= k.

Lemma names_of_length names xs : length (names_of names xs) <= length xs /\
  forall x, In x xs -> find names x = None -> length (names_of names xs) < length xs.
Proof.
  unfold names_of. induction xs as [|y xs [Le Lt]]; cbn; [easy|]. rewrite app_length. split.
  - destruct (find names y); cbn; lia.
  - intros x [->|Hx] Unnamed; [rewrite Unnamed | specialize (Lt _ Hx Unnamed); destruct (find names y)]; cbn; lia.
Qed.

Lemma name_one_bound k X x names : x ∈ X -> length (members X) <= k -> at_most k names -> at_most k (name_one X x names).
Proof.
  intros Live Small Bound y n. unfold name_one. destruct (find names x) eqn:Unnamed; [apply Bound|].
  rewrite find_put. destruct (y == x); [intros [= <-] | apply Bound]. unfold fresh.
  pose proof (proj2 (names_of_length names _) x (proj2 (in_members _ _) Live) Unnamed).
  pose proof (proj2 (first_free_spec _ 1 (names_of names (members X)) (le_n _))). lia.
Qed.

Lemma name_all_bound k X xs names : (forall x, In x xs -> x ∈ X) -> length (members X) <= k ->
  at_most k names -> at_most k (fold_right (name_one X) names xs).
Proof. induction xs; cbn; auto 7 using name_one_bound. Qed.

Lemma rassign_from_bound k X ls : forall xs names,
  largest_from xs ls X <= k -> at_most k names -> at_most k (rassign_from xs ls X names).
Proof.
  induction ls as [|l ls IH]; cbn [largest_from rassign_from]; intros xs names Small Bound; [|apply IH; [lia|]].
  all: apply name_all_bound; [intros; apply in_add_all; auto | lia | easy].
Qed.

Theorem rassign_bound p Λ order : at_most (largest_live_set p Λ order) (rassign p Λ order).
Proof.
  unfold largest_live_set, rassign. induction order as [|b order IH]; cbn [fold_right].
  - intros x n. now rewrite find_no_entries.
  - apply rassign_from_bound; [lia|]. intros x n Named%IH. lia.
Qed.

(** * Theorem 8 *)

(** [later] is [names] with names for [xs] too. *)
Record extends names (xs : list var) (later : table var) : Prop := {
  keeps_names : forall x n, find names x = Some n -> find later x = Some n;
  names_exactly : forall x, find later x = None <-> find names x = None /\ ~ In x xs }.

Lemma extends_trans a b c xs ys zs :
  (forall x, In x zs <-> In x xs \/ In x ys) -> extends a xs b -> extends b ys c -> extends a zs c.
Proof. intros Both [Kab Eab] [Kbc Ebc]. split; [auto|]. intros x. rewrite Ebc, Eab, Both. tauto. Qed.

Lemma name_one_extends X x names : extends names [x] (name_one X x names).
Proof.
  unfold name_one. destruct (find names x) eqn:Named; split; intros y; cbn; rewrite ?find_put;
    destruct (same_spec y x); intuition congruence.
Qed.

Lemma name_all_extends X xs names : extends names xs (fold_right (name_one X) names xs).
Proof.
  induction xs as [|x xs IH]; [split; cbn; tauto|].
  eapply extends_trans; [|exact IH | apply name_one_extends]. cbn. tauto.
Qed.

Lemma rassign_from_extends X ls : forall xs names, extends names (xs ++ flat_map outs ls) (rassign_from xs ls X names).
Proof.
  induction ls as [|l ls IH]; intros xs names; [rewrite app_nil_r; apply name_all_extends|].
  eapply extends_trans; [intros; apply in_app_iff | apply name_all_extends | apply IH].
Qed.

(** No two members of [X] have one name so far. *)
Definition distinct names (X : var -> Prop) : Prop :=
  forall x y n, X x -> X y -> find names x = Some n -> find names y = Some n -> x = y.

Definition settled names (X : var -> Prop) : Prop := distinct names X /\ forall x, X x -> find names x <> None.

Lemma settled_stays names xs later (X Y : var -> Prop) :
  extends names xs later -> (forall x, Y x -> X x) -> settled names X -> settled later Y.
Proof.
  intros [Keeps _] Subset [Distinct Named].
  assert (Same : forall x, Y x -> find later x = find names x).
  { intros x Hx%Subset%Named. destruct (find names x) eqn:E; [auto | easy]. }
  split; [intros x y n Hx Hy | intros x Hx]; rewrite !Same by easy; eauto.
Qed.

Lemma name_one_distinct X x names : distinct names (fun y => y ∈ X) -> distinct (name_one X x names) (fun y => y ∈ X).
Proof.
  intros Distinct. unfold name_one. destruct (find names x); [easy|].
  assert (Fresh : forall y, y ∈ X -> find names y <> Some (fresh (names_of names (members X)))).
  { intros y Hy E. apply (first_free_spec _ 1 (names_of names (members X)) (le_n _)), in_flat_map.
    exists y. rewrite E. split; [now apply in_members | now left]. }
  intros y z n Hy Hz. rewrite 2 find_put. pose proof (Fresh _ Hy). pose proof (Fresh _ Hz).
  destruct (same_spec y x), (same_spec z x); try congruence. eauto.
Qed.

Section Block.
Context (X : var -> Prop) (at_end : set) (Exact : forall x, x ∈ at_end <-> X x).

Lemma in_live_set x ls : x ∈ live_set ls at_end <-> live_before ls X x.
Proof. induction ls as [|l ls IH]; cbn; [apply Exact|]. now rewrite in_add_all, in_remove_all, IH. Qed.

Lemma name_all_settles xs ls names : (forall x, In x xs -> find names x = None) ->
  settled names (fun x => live_before ls X x /\ ~ In x xs) ->
  settled (fold_right (name_one (add_all xs (live_set ls at_end))) names xs) (live_with xs ls X).
Proof.
  intros Unnamed [Distinct Named]. remember (add_all xs (live_set ls at_end)) as Y.
  assert (Members : forall x, x ∈ Y <-> live_with xs ls X x) by (intros; subst Y; now rewrite in_add_all, in_live_set).
  clear HeqY. split.
  - enough (D : forall ys, distinct (fold_right (name_one Y) names ys) (fun y => y ∈ Y)).
    { intros x y n Hx Hy. apply D; now apply Members. }
    induction ys; [|now apply name_one_distinct].
    assert (Old : forall x n, x ∈ Y -> find names x = Some n -> live_before ls X x /\ ~ In x xs).
    { intros x n Hx E. rewrite Members in Hx. specialize (Unnamed x). destruct Hx; intuition congruence. }
    intros x y n Hx Hy Ex Ey. eapply Distinct; eauto.
  - intros x Hx. rewrite (names_exactly _ _ _ (name_all_extends _ _ _)). specialize (Named x). destruct Hx; tauto.
Qed.

Lemma each_live_set_impl (P Q : (var -> Prop) -> Prop) ls : (forall Y, P Y -> Q Y) ->
  forall xs, each_live_set P xs ls X -> each_live_set Q xs ls X.
Proof. intros H. induction ls; intros xs []; split; auto. Qed.

Lemma settled_at_end names ls : forall xs, each_live_set (settled names) xs ls X -> settled names X.
Proof.
  induction ls as [|l ls IH]; intros xs [First Later]; [|eauto].
  revert First. apply (settled_stays _ []); [apply (name_all_extends empty []) | now right].
Qed.

Lemma rassign_from_settles ls : forall xs names, NoDup (xs ++ flat_map outs ls) ->
  (forall x, In x (xs ++ flat_map outs ls) -> find names x = None) ->
  settled names (fun x => live_before ls X x /\ ~ In x xs) ->
  each_live_set (settled (rassign_from xs ls at_end names)) xs ls X.
Proof.
  induction ls as [|l ls IH]; intros xs names (_ & Once & Apart)%NoDup_app_parts Unnamed Before;
    apply name_all_settles in Before; auto using in_or_app; [easy|].
  cbn [rassign_from]. split; [eapply settled_stays; [apply rassign_from_extends | | exact Before]; easy|].
  apply IH; [easy | |].
  - intros x Hx. apply (name_all_extends _ xs names). split; [auto using in_or_app | intros H; exact (Apart _ H Hx)].
  - revert Before. apply (settled_stays _ []); [apply (name_all_extends empty []) | now right; right].
Qed.
End Block.

Section Procedure.
Context p Λ (Assignable : assignable p (is_global Λ)).
Let SSA := assignable_ssa _ _ Assignable.

Lemma rassign_extends order : extends no_entries (flat_map (fun b => binds (p b)) order) (rassign p Λ order).
Proof.
  induction order as [|b order IH]; [apply (name_all_extends empty [])|].
  eapply extends_trans; [|exact IH | apply rassign_from_extends]. intros x. cbn [flat_map]. rewrite in_app_iff. tauto.
Qed.

Lemma rassign_settles order : follows_nesting p order -> forall b, In b order ->
  each_live_set (settled (rassign p Λ order)) (params (p b)) (lets (p b)) (live_at_end (is_global Λ) (p b)).
Proof.
  induction order as [|f order IH]; [easy|]. intros (New & Parent & Earlier) b [<-|Hb]; specialize (IH Earlier).
  2: { generalize (IH _ Hb). apply each_live_set_impl. intros Y. eapply settled_stays; [apply rassign_from_extends | easy]. }
  apply rassign_from_settles.
  - intros x. rewrite in_set_of. apply in_needed_at_end.
  - apply SSA.
  - intros x Bound. apply (rassign_extends order). split; [apply find_no_entries|].
    intros (a & Ha & Again)%in_flat_map. now rewrite (one_binder _ (ssa_apart _ SSA) _ _ _ Again Bound) in Ha.
  - assert (Global : forall x, live_before (lets (p f)) (live_at_end (is_global Λ) (p f)) x /\ ~ In x (params (p f)) ->
                       is_global Λ f x) by now intros x [[]%(assignable_live _ _ Assignable) ?].
    destruct (parent (p f)) as [g|] eqn:P.
    + generalize (settled_at_end _ _ _ _ (IH _ Parent)).
      apply (settled_stays _ []); [apply (name_all_extends empty [])|]. eauto using globals_live_at_definition.
    + split; [intros x y n Hx | intros x Hx]; destruct (globals_in_scope _ _ Assignable _ _ (Global _ Hx)); congruence.
Qed.

Theorem rassign_injective order : follows_nesting p order -> incl (labels p) order ->
  locally_injective p (is_global Λ) (name_in (rassign p Λ order)).
Proof.
  intros Order All b. destruct (label_or_missing p b) as [Hb%All| ->].
  - generalize (rassign_settles _ Order _ Hb). apply each_live_set_impl. intros Y [Distinct Named] x y Hx Hy.
    unfold name_in, find_or. generalize (Named _ Hx) (Named _ Hy) (fun n => Distinct x y n Hx Hy).
    destruct (find _ x), (find _ y); try easy. intros _ _ Same ->. eauto.
  - split; [|easy]. intros x y [[]|[[]|(? & [] & _)]].
Qed.

Theorem rassign_names_all order b x : In b order -> In x (binds (p b)) ->
  Pos.to_nat (name_in (rassign p Λ order) x) <= largest_live_set p Λ order.
Proof.
  intros Hb Hx. unfold name_in, find_or. destruct (find _ x) eqn:E; [exact (rassign_bound _ _ _ _ _ E)|].
  apply (rassign_extends order) in E as [_ []]. apply in_flat_map. eauto.
Qed.

End Procedure.
