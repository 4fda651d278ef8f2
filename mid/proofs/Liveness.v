(** The liveness judgment (Figure 4 of the paper on coherence), and a checker for it.

    The Go checkers work out the least globals. Here they are an annotation that
    nobody trusts, and [check_live_sound] says that an accepted one is sound. *)

From Minicc Require Export Simulation.

(** Live-Op: what is live before the lets [ls], if [X] is live after them. *)
Fixpoint live_before (ls : list binding) (X : var -> Prop) (x : var) : Prop :=
  match ls with
  | [] => X x
  | l :: ls => In x (vars (ins l)) \/ live_before ls X x /\ ~ In x (outs l)
  end.

(** What the terminator and the applications of a block read. *)
Definition final_reads (b : block) : list var :=
  vars (operands b) ++ flat_map (fun e => vars (args e)) (succs b).

(** Live-Cond, Live-Exp and Live-App, where [G f] are the globals of [f]. *)
Definition live_at_end (G : label -> var -> Prop) (b : block) (x : var) : Prop :=
  In x (final_reads b) \/ exists e, In e (succs b) /\ G (target e) x.

(** Live-Fun. *)
Definition live (p : proc) (G : label -> var -> Prop) : Prop :=
  forall f x, live_before (lets (p f)) (live_at_end G (p f)) x -> In x (params (p f)) \/ G f x.

Lemma final_operand b x : In x (vars (operands b)) -> In x (final_reads b).
Proof. intros. apply in_or_app. auto. Qed.

Lemma final_argument b e x : In e (succs b) -> In x (vars (args e)) -> In x (final_reads b).
Proof. intros. apply in_or_app. right. apply in_flat_map. eauto. Qed.

Lemma live_before_split ls (X Y Z : var -> Prop) x : (X x -> Y x \/ Z x) ->
  live_before ls X x -> live_before ls Y x \/ Z x /\ ~ In x (flat_map outs ls).
Proof. intros H. induction ls; cbn; rewrite ?in_app_iff; tauto. Qed.

Lemma live_before_mono ls (X Y : var -> Prop) x : (X x -> Y x) -> live_before ls X x -> live_before ls Y x.
Proof. intros H. induction ls; cbn; tauto. Qed.

Lemma live_before_app ls ks X x : live_before (ls ++ ks) X x <-> live_before ls (live_before ks X) x.
Proof. induction ls; cbn; tauto. Qed.

Lemma live_through ls (X : var -> Prop) x : X x -> ~ In x (flat_map outs ls) -> live_before ls X x.
Proof. induction ls; cbn; rewrite ?in_app_iff; tauto. Qed.

(** * The checker *)

(** Whether [X] and the lets themselves provide all that the lets read, and then [final]. *)
Fixpoint provides (X : set) (ls : list binding) (final : list var) : bool :=
  match ls with
  | [] => forallb (has X) final
  | l :: ls => forallb (has X) (vars (ins l)) && provides (add_all (outs l) X) ls final
  end.

Lemma provides_sound final x ls : forall X,
  provides X ls final = true -> live_before ls (fun y => In y final) x -> x ∈ X.
Proof.
  induction ls as [|l ls IH]; cbn; intros X H; [now apply forallb_In|].
  apply andb_prop in H as [Reads Rest]. intros [|[Later ?]]; [eauto using forallb_In|].
  apply (IH _ Rest), in_add_all in Later. tauto.
Qed.

(** The papers' Λ: the globals of each function. *)
Definition globals := table set.
Definition globals_of (Λ : globals) : label -> set := find_or empty Λ.
Definition is_global (Λ : globals) (f : label) (x : var) : Prop := x ∈ globals_of Λ f.

Definition needed_at_end (Λ : globals) (b : block) : list var :=
  final_reads b ++ flat_map (fun e => members (globals_of Λ (target e))) (succs b).

Lemma in_needed_at_end Λ b x : In x (needed_at_end Λ b) <-> live_at_end (is_global Λ) b x.
Proof.
  unfold needed_at_end, live_at_end, is_global. rewrite in_app_iff, in_flat_map.
  split; (intros [|(e & ? & ?%in_members)]; eauto).
Qed.

Definition check_live (p : proc) (Λ : globals) : bool :=
  every_block p (fun f =>
    provides (add_all (params (p f)) (globals_of Λ f)) (lets (p f)) (needed_at_end Λ (p f))).

Theorem check_live_sound p Λ : check_live p Λ = true -> live p (is_global Λ).
Proof.
  intros H f x Live. destruct (every_block_sound _ _ H f) as [Provides|Missing].
  - apply in_add_all, (provides_sound _ _ _ _ Provides).
    revert Live. apply live_before_mono, in_needed_at_end.
  - rewrite Missing in Live. destruct Live as [[]|(? & [] & _)].
Qed.
