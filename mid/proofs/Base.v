(** Finite maps and sets over handles, and decidable equality.

    Handles are [positive], and maps and sets are the library's binary tries, so
    that the extracted checkers can take large procedures. *)

From Coq Require Export Bool List BinNums BinPos BinInt.
From Coq Require Import FMapPositive MSetPositive PeanoNat BinNat.
Export ListNotations.

(** * Equality *)

Class Equality (A : Type) := equal : forall x y : A, {x = y} + {x <> y}.

#[export] Instance positive_equality : Equality positive := Pos.eq_dec.
#[export] Instance Z_equality : Equality Z := Z.eq_dec.
#[export] Instance N_equality : Equality N := N.eq_dec.
#[export] Instance nat_equality : Equality nat := Nat.eq_dec.
#[export] Instance bool_equality : Equality bool := bool_dec.
#[export] Instance list_equality {A} (E : Equality A) : Equality (list A) := list_eq_dec E.
#[export] Instance option_equality {A} (E : Equality A) : Equality (option A).
Proof. red. decide equality. Defined.
#[export] Instance pair_equality {A B} (E : Equality A) (F : Equality B) : Equality (A * B).
Proof. red. decide equality. Defined.

Definition same {A} {E : Equality A} (x y : A) : bool := if equal x y then true else false.
Arguments same : simpl never.
Infix "==" := same (at level 70).

Lemma same_spec {A} {E : Equality A} (x y : A) : reflect (x = y) (x == y).
Proof. unfold same. destruct (equal x y); now constructor. Qed.

Lemma same_true {A} {E : Equality A} (x y : A) : (x == y) = true -> x = y.
Proof. now destruct (same_spec x y). Qed.

Lemma same_refl {A} {E : Equality A} (x : A) : (x == x) = true.
Proof. now destruct (same_spec x x). Qed.

(** Takes apart the hypotheses which say that a checker has accepted. *)
Ltac accepted :=
  repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
  | H : (_ == _) = true |- _ => apply same_true in H
  | H : negb _ = true |- _ => apply (proj1 (negb_true_iff _)) in H
  end.

(** * Lists *)

Fixpoint forallb2 {A B} (test : A -> B -> bool) (xs : list A) (ys : list B) : bool :=
  match xs, ys with
  | [], [] => true
  | x :: xs, y :: ys => test x y && forallb2 test xs ys
  | _, _ => false
  end.

Lemma forallb2_Forall2 {A B} (test : A -> B -> bool) (P : A -> B -> Prop) xs : forall ys,
  forallb2 test xs ys = true -> (forall x y, In x xs -> test x y = true -> P x y) -> Forall2 P xs ys.
Proof.
  induction xs; intros [|y ys] H HP; try discriminate; constructor; cbn in *; accepted; auto.
Qed.

Lemma Forall2_map {A B} (P : A -> B -> Prop) (f : A -> B) xs :
  (forall x, In x xs -> P x (f x)) -> Forall2 P xs (map f xs).
Proof. induction xs; constructor; auto with datatypes. Qed.

Lemma Forall2_same {A} (P : A -> A -> Prop) xs : (forall x, In x xs -> P x x) -> Forall2 P xs xs.
Proof. induction xs; constructor; auto with datatypes. Qed.

Lemma forallb_In {A} (test : A -> bool) xs x : forallb test xs = true -> In x xs -> test x = true.
Proof. rewrite forallb_forall. auto. Qed.

(** * Maps *)

Definition table (A : Type) : Type := PositiveMap.t A.
Definition no_entries {A} : table A := PositiveMap.empty A.
Definition find {A} (t : table A) (k : positive) : option A := PositiveMap.find k t.
Definition put {A} (k : positive) (a : A) (t : table A) : table A := PositiveMap.add k a t.
Definition drop {A} (k : positive) (t : table A) : table A := PositiveMap.remove k t.
Definition map_table {A B} (f : A -> B) (t : table A) : table B := PositiveMap.map f t.
Definition keys {A} (t : table A) : list positive := map fst (PositiveMap.elements t).

Definition find_or {A} (default : A) (t : table A) (k : positive) : A :=
  match find t k with Some a => a | None => default end.

Definition table_of {A} (entries : list (positive * A)) : table A :=
  fold_left (fun t e => put (fst e) (snd e) t) entries no_entries.

Lemma find_no_entries {A} k : find (@no_entries A) k = None.
Proof. apply PositiveMap.gempty. Qed.

Lemma find_put {A} (t : table A) k a j : find (put k a t) j = if j == k then Some a else find t j.
Proof. destruct (same_spec j k) as [->|]; [apply PositiveMap.gss | now apply PositiveMap.gso]. Qed.

Lemma find_drop {A} (t : table A) k j : find (drop k t) j = if j == k then None else find t j.
Proof. destruct (same_spec j k) as [->|]; [apply PositiveMap.grs | now apply PositiveMap.gro]. Qed.

Lemma find_map_table {A B} (f : A -> B) t k : find (map_table f t) k = option_map f (find t k).
Proof. apply (PositiveMap.gmapi (fun _ => f)). Qed.

Lemma in_keys {A} (t : table A) k : In k (keys t) <-> find t k <> None.
Proof.
  unfold keys, find. rewrite in_map_iff. split.
  - intros ([j a] & <- & H%PositiveMap.elements_complete). cbn. congruence.
  - destruct (PositiveMap.find k t) as [a|] eqn:H; [|easy].
    exists (k, a). auto using PositiveMap.elements_correct.
Qed.

(** * Sets *)

Definition set : Type := PositiveSet.t.
Definition empty : set := PositiveSet.empty.
Definition has (X : set) (x : positive) : bool := PositiveSet.mem x X.
Definition add (x : positive) (X : set) : set := PositiveSet.add x X.
Definition remove (x : positive) (X : set) : set := PositiveSet.remove x X.
Definition union : set -> set -> set := PositiveSet.union.
Definition subset : set -> set -> bool := PositiveSet.subset.
Definition members : set -> list positive := PositiveSet.elements.
Definition add_all (xs : list positive) (X : set) : set := fold_right add X xs.
Definition remove_all (xs : list positive) (X : set) : set := fold_right remove X xs.
Definition set_of (xs : list positive) : set := add_all xs empty.

Notation "x ∈ X" := (has X x = true) (at level 70).

Lemma in_empty x : ~ x ∈ empty.
Proof. apply PositiveSet.empty_spec. Qed.

Lemma in_add x y X : x ∈ add y X <-> x = y \/ x ∈ X.
Proof. apply PositiveSet.add_spec. Qed.

Lemma in_remove x y X : x ∈ remove y X <-> x ∈ X /\ x <> y.
Proof. apply PositiveSet.remove_spec. Qed.

Lemma in_union x X Y : x ∈ union X Y <-> x ∈ X \/ x ∈ Y.
Proof. apply PositiveSet.union_spec. Qed.

Lemma in_subset X Y : subset X Y = true <-> forall x, x ∈ X -> x ∈ Y.
Proof. apply PositiveSet.subset_spec. Qed.

Lemma in_members x X : In x (members X) <-> x ∈ X.
Proof.
  transitivity (SetoidList.InA eq x (members X)); [|apply PositiveSet.elements_spec1]. rewrite SetoidList.InA_alt.
  split; [eauto | now intros (y & -> & H)].
Qed.

Lemma members_NoDup X : NoDup (members X).
Proof.
  unfold members. induction (PositiveSet.elements_spec2w X) as [|x l H]; constructor; auto.
  contradict H. apply SetoidList.InA_alt. now exists x.
Qed.

#[global] Opaque no_entries find put drop map_table keys empty has add remove union subset members.

Lemma in_add_all x xs X : x ∈ add_all xs X <-> In x xs \/ x ∈ X.
Proof. induction xs; cbn; [tauto|]. rewrite in_add. intuition. Qed.

Lemma in_remove_all x xs X : x ∈ remove_all xs X <-> x ∈ X /\ ~ In x xs.
Proof. induction xs; cbn; [tauto|]. rewrite in_remove. intuition. Qed.

Lemma in_set_of x xs : x ∈ set_of xs <-> In x xs.
Proof. unfold set_of. rewrite in_add_all. pose proof (in_empty x). intuition. Qed.

(** [all_new xs X]: the [xs] differ from each other and from the members of [X]. *)
Fixpoint all_new (xs : list positive) (X : set) : bool :=
  match xs with
  | [] => true
  | x :: xs => negb (has X x) && all_new xs (add x X)
  end.

Lemma all_new_sound xs : forall X, all_new xs X = true -> NoDup xs /\ forall x, In x xs -> ~ x ∈ X.
Proof.
  induction xs as [|y xs IH]; cbn; intros X H; [split; [constructor | easy]|].
  apply andb_prop in H as [Hy%negb_true_iff [Hxs New]%IH]. split.
  - constructor; auto. intros H%New. apply H, in_add. auto.
  - intros x [<-|H%New]; [congruence|]. contradict H. apply in_add. auto.
Qed.
