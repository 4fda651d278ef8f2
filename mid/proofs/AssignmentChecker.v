(** [check_assignment] is the Go's Assignment. What it accepts is locally injective and
    coherent, so the renamed procedure, read as IL/I, means what the source means as IL/F. *)

From Minicc Require Export Assignment.
Implicit Types p : proc.

(** What a machine asks beyond the papers. IL's semantics sees neither, so they only make the checker stricter. *)
Inductive storage := Registers (allowed : set) | From (first : positive).
Inductive timing :=
| Tied      (* the result is written over the first operand before the others are read *)
| EarlyOut. (* the results may be written before any operand is read *)
Record constraints := Constraints { storage_of : table storage; timing_of : table timing }.

Definition suits (C : constraints) (names : table var) (x : var) : bool :=
  match find names x, find (storage_of C) x with
  | None, _ => false
  | Some _, None => true
  | Some n, Some (Registers allowed) => has allowed n
  | Some n, Some (From first) => Pos.leb first n
  end.

Definition read_late (C : constraints) (l : binding) : list var :=
  match outs l, find (timing_of C) (op l), ins l with
  | _ :: _, Some EarlyOut, os => vars os
  | _ :: _, Some Tied, first :: os => vars (filter (fun o => negb (o == first)) os)
  | _, _, _ => []
  end.

Section Injectivity.
Context (C : constraints) (ρ : var -> var).

(** A live set is kept as the inverse of [ρ], which exists exactly if [ρ] is injective on it. *)
Definition inverse (holders : table var) (X : var -> Prop) : Prop := forall x, X x -> find holders (ρ x) = Some x.

Definition hold (x : var) (holders : option (table var)) : option (table var) :=
  match holders with
  | None => None
  | Some H => match find H (ρ x) with
              | None => Some (put (ρ x) x H)
              | Some y => if y == x then Some H else None
              end
  end.

Definition hold_all (xs : list var) (holders : option (table var)) := fold_right hold holders xs.
Definition release (xs : list var) (holders : table var) : table var := fold_right (fun x => drop (ρ x)) holders xs.

(** The live set once [xs] are bound, before [ls]. *)
Fixpoint holders_at (xs : list var) (ls : list binding) (at_end : list var) : option (table var) :=
  hold_all xs
    match ls with
    | [] => hold_all at_end (Some no_entries)
    | l :: ls =>
      hold_all (vars (ins l)) (option_map (release (outs l)) (hold_all (read_late C l) (holders_at (outs l) ls at_end)))
    end.

Definition check_injective p (Λ : globals) : bool :=
  every_block p (fun b => found (holders_at (params (p b)) (lets (p b)) (needed_at_end Λ (p b)))).

Lemma inverse_injective H X : inverse H X -> injective_on ρ X.
Proof. intros Inverse x y Hx%Inverse Hy%Inverse E. congruence. Qed.

Lemma hold_all_sound xs o : forall H', hold_all xs o = Some H' ->
  exists H, o = Some H /\ forall X, inverse H X -> inverse H' (fun x => In x xs \/ X x).
Proof.
  induction xs as [|x xs IH]; cbn; intros H' Held.
  - exists H'. split; [easy|]. intros X Inverse x [[]|]; auto.
  - fold (hold_all xs o) in Held. destruct (hold_all xs o) as [H1|]; [|easy].
    destruct (IH _ eq_refl) as (H & -> & Rest). exists H. split; [easy|]. intros X Inverse%Rest y Hy.
    specialize (Inverse y). cbn in Held, Inverse. destruct (find H1 (ρ x)) as [z|] eqn:Holder.
    + destruct (same_spec z x); [injection Held as <- | easy]. intuition congruence.
    + injection Held as <-. rewrite find_put. destruct (same_spec (ρ y) (ρ x)); intuition congruence.
Qed.

Lemma release_sound xs H (X : var -> Prop) :
  inverse H (fun x => In x xs \/ X x) -> inverse (release xs H) (fun x => X x /\ ~ In x xs).
Proof.
  intros Inverse x [Hx Other]. induction xs as [|y xs IH]; cbn; [auto|]. rewrite find_drop.
  destruct (same_spec (ρ x) (ρ y)) as [E|].
  - apply (inverse_injective _ _ Inverse) in E; cbn in *; intuition congruence.
  - apply IH; [intros z ?; apply Inverse|]; cbn in *; tauto.
Qed.

Lemma holders_sound (X : var -> Prop) at_end ls : (forall x, X x -> In x at_end) -> forall xs H,
  holders_at xs ls at_end = Some H -> inverse H (live_with xs ls X) /\ each_live_set (injective_on ρ) xs ls X.
Proof.
  intros Listed. induction ls as [|l ls IH]; intros xs H; cbn [holders_at each_live_set];
    intros (H1 & (H2 & Before & Reads)%hold_all_sound & Binders)%hold_all_sound.
  - enough (inverse H (live_with xs [] X)) by eauto using inverse_injective.
    apply Binders. intros x ?. apply (Reads (fun _ => False)); [easy | auto].
  - destruct (hold_all (read_late C l) _) as [H3|] eqn:Late; [injection Before as <- | easy].
    apply hold_all_sound in Late as (H4 & [After Later]%IH & Late).
    enough (inverse H (live_with xs (l :: ls) X)) by eauto using inverse_injective.
    apply Binders, Reads, release_sound. intros x ?. apply (Late _ After). now right.
Qed.

Theorem check_injective_sound p Λ : check_injective p Λ = true -> locally_injective p (is_global Λ) ρ.
Proof.
  intros Blocks b. destruct (every_block_sound _ _ Blocks b) as [Held| ->].
  - destruct (holders_at _ _ _) as [H|] eqn:E; [|easy]. eapply holders_sound; [|exact E]. intros x. apply in_needed_at_end.
  - split; [|easy]. intros x y [[]|[[]|(? & [] & _)]].
Qed.

End Injectivity.

Definition name_in (names : table var) (x : var) : var := find_or x names x.

Definition check_assignment p (Λ : globals) (names : table var) (C : constraints) : bool :=
  let ρ := name_in names in
  check_ssa p && forallb (suits C names) (all_bindings p) && check_live p Λ && check_injective C ρ p Λ &&
  check_coherent (assign ρ p) (map_table (fun X => set_of (map ρ (members X))) Λ).

Theorem assignment_sound {M : Meaning} p Λ names C : check_assignment p Λ names C = true ->
  let q := assign (name_in names) p in (exists G, coherent q G) /\ equivalent ILF p ILF q /\ equivalent ILF p ILI q.
Proof.
  intros [[[[SSA%check_ssa_sound _]%andb_prop Live%check_live_sound]%andb_prop Injective%check_injective_sound]%andb_prop
          Coherent%check_coherent_sound]%andb_prop q.
  assert (Imperative : equivalent ILF p ILI q).
  { eapply equivalent_trans; [apply ssa_invariant, SSA | eapply bisimilar_equivalent, injective_keeps_meaning; eauto]. }
  split; [eauto | split; [|easy]].
  eapply equivalent_trans, equivalent_sym, bisimilar_equivalent, coherent_invariant; eauto.
Qed.

(** * The premises of the papers' theorems are decidable too

    [order] lists the blocks, each before some block that applies it. *)

Fixpoint each_applied p (order : list label) : bool :=
  match order with
  | [] => true
  | f :: later =>
    ((f == entry) || existsb (fun b => existsb (fun e => target e == f) (succs (p b))) later) && each_applied p later
  end.

Lemma each_applied_sound p order : each_applied p order = true -> forall f, In f order -> applied p f.
Proof.
  induction order as [|g order IH]; [easy|]. intros [First Later]%andb_prop f [<-|]; [|auto].
  apply orb_prop in First as [->%same_true|(b & ? & (e & ? & <-%same_true)%existsb_exists)%existsb_exists];
    eauto using applied.
Qed.

Definition check_assignable p (Λ : globals) (order : list label) : bool :=
  check_ssa p && check_live p Λ && each_applied p order && every_block p (has (set_of order)) &&
  forallb (fun f => forallb (fun x =>
    match parent (p f) with
    | Some g => existsb (fun a => has (set_of (binds (p a))) x && found (climb p (length order) a g)) order
    | None => false
    end) (members (globals_of Λ f))) (keys Λ).

Theorem check_assignable_sound p Λ order : check_assignable p Λ order = true -> assignable p (is_global Λ).
Proof.
  intros [[[[SSA Live]%andb_prop Applied]%andb_prop All]%andb_prop Scope]%andb_prop.
  split; [now apply check_ssa_sound | now apply check_live_sound | |].
  - intros b. destruct (every_block_sound _ _ All b) as [Hb|]; [left | now right].
    now apply (each_applied_sound _ _ Applied), in_set_of.
  - intros f x Global. apply (forallb_In _ _ f) in Scope.
    + apply (forallb_In _ _ x) in Scope; [|now apply in_members]. destruct (parent (p f)) as [g|] eqn:P; [|easy].
      apply existsb_exists in Scope as (a & _ & [Bound Around]%andb_prop). rewrite in_set_of in Bound.
      destruct (climb _ _ _ _) eqn:Climb in Around; [apply climb_sound in Climb | easy].
      apply (in_scope_iff _ _ _ _ P), (in_scope_inside _ _ _ _ _ Climb). now left.
    + apply in_keys. intros Absent. unfold is_global, globals_of, find_or in Global. rewrite Absent in Global.
      exact (in_empty _ Global).
Qed.
