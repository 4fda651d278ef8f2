(** Nesting and scope, as in mid/check/scope.go.

    [check_nesting] decides that the parents form a tree in which each application
    is in its function's scope. [check_ssa] decides that a procedure is also renamed
    apart and well scoped, which is SSA form; [ssa] says what follows from that. *)

From Minicc Require Export Liveness.

(** * Nesting *)

(** [path p g b cs]: [g] encloses [b], and [cs] are the blocks from [b] up to, but without, [g]. *)
Inductive path (p : proc) (g : label) : label -> list label -> Prop :=
| path_here : path p g g []
| path_up b a cs : b <> g -> parent (p b) = Some a -> path p g a cs -> path p g b (b :: cs).

Definition encloses (p : proc) (g b : label) : Prop := exists cs, path p g b cs.

Fixpoint climb (p : proc) (fuel : nat) (g b : label) : option (list label) :=
  if b == g then Some [] else
  match fuel, parent (p b) with
  | S fuel, Some a => option_map (cons b) (climb p fuel g a)
  | _, _ => None
  end.

Lemma climb_sound p g fuel : forall b cs, climb p fuel g b = Some cs -> path p g b cs.
Proof.
  induction fuel as [|fuel IH]; intros b cs; cbn;
    (destruct (same_spec b g) as [->|]; [intros [= <-]; constructor|]); [easy|].
  destruct (parent (p b)) as [a|] eqn:P; [|easy]. destruct (climb p fuel g a) eqn:C; [|easy].
  intros [= <-]. econstructor; eauto.
Qed.

(** The blocks that control leaves when [b] applies [f], if [f] is in scope there. *)
Definition left_behind (p : proc) (fuel : nat) (b f : label) : option (list label) :=
  match parent (p f) with Some g => climb p fuel g b | None => None end.

Lemma left_behind_sound p fuel b f cs :
  left_behind p fuel b f = Some cs -> exists g, parent (p f) = Some g /\ path p g b cs.
Proof. unfold left_behind. destruct (parent (p f)); [eauto using climb_sound | easy]. Qed.

Record well_nested (p : proc) : Prop := {
  entry_outermost : parent (p entry) = None;
  entry_encloses : forall b, encloses p entry b \/ p b = missing;
  applied_in_scope : forall b e, In e (succs (p b)) ->
    exists g cs, parent (p (target e)) = Some g /\ path p g b cs }.

Definition found {A} (o : option A) : bool := if o then true else false.

Definition check_nesting (p : proc) : bool :=
  let fuel := length (labels p) in
  (parent (p entry) == None) &&
  every_block p (fun b => found (climb p fuel entry b)) &&
  every_block p (fun b => forallb (fun e => found (left_behind p fuel b (target e))) (succs (p b))).

Theorem check_nesting_sound p : check_nesting p = true -> well_nested p.
Proof.
  intros [[Entry Tree]%andb_prop Edges]%andb_prop. split; [now accepted | intros b ..].
  - destruct (every_block_sound _ _ Tree b) as [H|]; [left | now right].
    destruct (climb _ _ _ _) as [cs|] eqn:C; [|easy]. exists cs. eauto using climb_sound.
  - intros e He. destruct (every_block_sound _ _ Edges b) as [H|H]; [|now rewrite H in He].
    apply (forallb_In _ _ _ H) in He. destruct (left_behind _ _ _ _) eqn:L; [|easy].
    apply left_behind_sound in L as (g & ? & ?). eauto.
Qed.

(** * Following the structure of the term *)

(** The group that each block defines. *)
Definition groups (p : proc) : table (list label) :=
  fold_right (fun f t => match parent (p f) with Some g => put g (f :: find_or [] t g) t | None => t end)
    no_entries (labels p).

Lemma in_group (p : proc) f g : parent (p f) = Some g -> In f (find_or [] (groups p) g).
Proof.
  intros P. destruct (label_or_missing p f) as [H|H]; [|now rewrite H in P].
  unfold groups. induction (labels p) as [|a fs IH]; [easy|]. cbn [fold_right].
  destruct H as [->|H%IH].
  - rewrite P. unfold find_or at 1. rewrite find_put, same_refl. now left.
  - destruct (parent (p a)) as [b|]; [|easy]. unfold find_or at 1. rewrite find_put.
    destruct (same_spec g b) as [<-|]; [now right | easy].
Qed.

Section Walk.
(** [visit b a] checks [b] in the context [a], and gives the context of the group that [b] defines. *)
Context {A : Type} (p : proc) (visit : label -> A -> option A).

Fixpoint walk_from (gs : table (list label)) (fuel : nat) (a : A) (b : label) : bool :=
  match fuel, visit b a with
  | S fuel, Some inner => forallb (walk_from gs fuel inner) (find_or [] gs b)
  | _, _ => false
  end.

Definition walk (outermost : A) : bool := walk_from (groups p) (S (length (labels p))) outermost entry.

(** [b] and all that is nested in it pass, in the context [a]. *)
Definition passes (a : A) (b : label) : Prop := exists fuel, walk_from (groups p) fuel a b = true.

Lemma walk_passes a : walk a = true -> passes a entry.
Proof. eexists. eassumption. Qed.

Lemma passes_inside a b : passes a b ->
  exists inner, visit b a = Some inner /\ forall f, parent (p f) = Some b -> passes inner f.
Proof.
  intros [[|fuel] H]; [easy|]. cbn in H. destruct (visit b a) as [inner|]; [|easy].
  exists inner. split; [easy|]. intros f P. exists fuel. eauto using forallb_In, in_group.
Qed.
End Walk.

(** * SSA form *)

(** [x] is bound by a block around [f]. *)
Inductive in_scope (p : proc) (f : label) (x : var) : Prop :=
| bound_by_parent g : parent (p f) = Some g -> In x (binds (p g)) -> in_scope p f x
| bound_further_out g : parent (p f) = Some g -> in_scope p g x -> in_scope p f x.

Lemma in_scope_iff (p : proc) f g x :
  parent (p f) = Some g -> in_scope p f x <-> In x (binds (p g)) \/ in_scope p g x.
Proof.
  intros P. split; [|intros []; eauto using in_scope].
  intros [a|a]; replace g with a by congruence; auto.
Qed.

(** What is in scope at the end of [g] is in scope in all that [g] encloses. *)
Lemma in_scope_inside p g b cs x : path p g b cs -> In x (binds (p g)) \/ in_scope p g x ->
  (In x (binds (p b)) \/ in_scope p b x) /\ forall c, In c cs -> in_scope p c x.
Proof.
  intros Path H. induction Path as [|b a cs _ P _ [Here Above]]; [easy|].
  apply (in_scope_iff _ _ _ _ P) in Here. split; [auto|]. intros c [<-|]; auto.
Qed.

Definition all_bindings (p : proc) : list var := flat_map (fun f => binds (p f)) (labels p).

Record renamed_apart (p : proc) : Prop := {
  bound_once : forall b, NoDup (binds (p b));
  one_binder : forall x a b, In x (binds (p a)) -> In x (binds (p b)) -> a = b }.

Definition check_apart (p : proc) : bool := all_new (all_bindings p) empty.

Lemma NoDup_app_parts {A} (xs ys : list A) :
  NoDup (xs ++ ys) -> NoDup xs /\ NoDup ys /\ forall x, In x xs -> ~ In x ys.
Proof.
  induction xs as [|a xs IH]; cbn; intros H; [now repeat split; [constructor| |]|].
  apply NoDup_cons_iff in H as [New (? & ? & ?)%IH]. rewrite in_app_iff in New.
  repeat split; [constructor; tauto | easy | intros x [<-|]; auto].
Qed.

Theorem check_apart_sound p : check_apart p = true -> renamed_apart p.
Proof.
  intros [Distinct _]%all_new_sound. unfold all_bindings in Distinct.
  assert (Listed : forall a, In a (labels p) -> NoDup (binds (p a)) /\
            forall b x, In b (labels p) -> In x (binds (p a)) -> In x (binds (p b)) -> a = b).
  { induction (labels p) as [|f fs IH]; [easy|]. cbn [flat_map] in Distinct.
    apply NoDup_app_parts in Distinct as (First & Rest & Apart). specialize (IH Rest).
    assert (forall b x, In b fs -> In x (binds (p f)) -> In x (binds (p b)) -> False).
    { intros b x ? Hf ?. apply (Apart x Hf), in_flat_map. eauto. }
    intros a [<-|Ha]; (split; [|intros b x [<-|] ? ?]); try solve [easy | exfalso; eauto | eapply IH; eauto]. }
  split.
  - intros b. destruct (label_or_missing p b) as [H| ->]; [now apply Listed | constructor].
  - intros x a b Ha Hb. destruct (label_or_missing p a) as [La|E]; [|now rewrite E in Ha].
    destruct (label_or_missing p b) as [Lb|E]; [|now rewrite E in Hb]. eapply Listed; eauto.
Qed.

Record ssa (p : proc) : Prop := {
  ssa_nested : well_nested p;
  ssa_apart : renamed_apart p;
  no_shadowing : forall b x, In x (binds (p b)) -> ~ in_scope p b x;
  reads_in_scope : forall b x, live_before (lets (p b)) (fun y => In y (final_reads (p b))) x ->
    In x (params (p b)) \/ in_scope p b x }.

Definition scope_block (p : proc) (b : label) (scope : set) : option set :=
  if all_new (binds (p b)) scope && provides (add_all (params (p b)) scope) (lets (p b)) (final_reads (p b))
  then Some (add_all (binds (p b)) scope) else None.

(** The Go's wellScoped. *)
Definition check_ssa (p : proc) : bool := check_nesting p && check_apart p && walk p (scope_block p) empty.

Lemma scope_of_block (p : proc) b cs : parent (p entry) = None -> walk p (scope_block p) empty = true ->
  path p entry b cs -> exists scope, passes p (scope_block p) scope b /\ forall x, x ∈ scope <-> in_scope p b x.
Proof.
  intros Entry Walk. induction 1 as [|b a cs _ P _ (scope & (inner & Visit & Group)%passes_inside & Scope)].
  - exists empty. split; [now apply walk_passes|]. split; [now intros ?%in_empty | destruct 1; congruence].
  - exists inner. split; [auto|]. intros x. unfold scope_block in Visit.
    destruct (_ && _); [injection Visit as <- | easy].
    now rewrite in_add_all, Scope, (in_scope_iff _ _ _ _ P).
Qed.

Theorem check_ssa_sound p : check_ssa p = true -> ssa p.
Proof.
  intros [[Nested%check_nesting_sound Apart%check_apart_sound]%andb_prop Walk]%andb_prop.
  split; [easy | easy | intros b x ..].
  all: destruct (entry_encloses _ Nested b) as [[cs Path]| ->]; [|easy].
  all: destruct (scope_of_block _ _ _ (entry_outermost _ Nested) Walk Path)
         as (scope & (inner & Visit & _)%passes_inside & Scope).
  all: unfold scope_block in Visit; destruct (_ && _) eqn:Checks in Visit; [|easy].
  all: apply andb_prop in Checks as [New Provides]; rewrite <- Scope.
  - now apply (all_new_sound _ _ New).
  - intros Live. eapply in_add_all, provides_sound; eauto.
Qed.

(** In SSA form, all that is in scope may serve as a function's globals. *)
Lemma scope_is_live p : ssa p -> live p (in_scope p).
Proof.
  intros SSA b x Live.
  apply (live_before_split _ _ (fun y => In y (final_reads (p b)))
           (fun y => In y (binds (p b)) \/ in_scope p b y)) in Live.
  - destruct Live as [Read|[[[]%in_app_or|] ?]]; try tauto. now apply reads_in_scope.
  - intros [|(e & He & Scope)]; [now left | right].
    destruct (applied_in_scope _ (ssa_nested _ SSA) _ _ He) as (g & cs & P & Path).
    now apply (in_scope_inside _ _ _ _ _ Path), (in_scope_iff _ _ _ _ P).
Qed.
