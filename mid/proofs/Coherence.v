(** A coherent procedure means the same as IL/F and as IL/I (Theorem 5 of the paper
    on coherence). [check_coherent] is the Go's Coherent. A procedure in SSA form is coherent. *)

From Minicc Require Export Scope.

(** Coh-App: an applied function is available. None of its globals has been bound
    since its definition, which is to say by a block that the application leaves. *)
Definition available (p : proc) (G : label -> var -> Prop) (b f : label) : Prop :=
  exists g cs, parent (p f) = Some g /\ path p g b cs /\
    forall c x, In c cs -> In x (binds (p c)) -> ~ G f x.

Record coherent (p : proc) (G : label -> var -> Prop) : Prop := {
  coherent_entry : parent (p entry) = None;
  coherent_live : live p G;
  coherent_available : forall b e, In e (succs (p b)) -> available p G b (target e) }.

Section Invariance.
Context {M : Meaning} (p : proc).

(** As IL/F, the context holds the groups around the block, and each block has changed only what it binds. *)
Inductive framed : context -> env -> label -> Prop :=
| framed_entry V b : parent (p b) = None -> framed [] V b
| framed_inside g Vg F V b : parent (p b) = Some g -> framed F Vg g ->
    (forall x, ~ In x (binds (p b)) -> V x = Vg x) -> framed ((g, Vg) :: F) V b.

Lemma framed_bind F V b xs vs : incl xs (binds (p b)) -> framed F V b -> framed F (bind V xs vs) b.
Proof.
  intros Bound H. destruct H; constructor; auto. intros x ?. rewrite bind_other; auto.
Qed.

Lemma framed_enter F Vg g f vs :
  parent (p f) = Some g -> framed F Vg g -> framed ((g, Vg) :: F) (bind Vg (params (p f)) vs) f.
Proof. intros. apply framed_bind; [apply incl_appl, incl_refl | now constructor]. Qed.

(** The agreement invariant: a closure differs from the environment only in what has been bound since. *)
Lemma closure_agrees g b cs : path p g b cs -> forall F V, framed F V b ->
  exists Vg outer, rewind g ((b, V) :: F) = Some (Vg, outer) /\ framed outer Vg g /\
    forall x, (forall c, In c cs -> ~ In x (binds (p c))) -> V x = Vg x.
Proof.
  induction 1 as [|b a cs Other P _ IH]; intros F V Framed.
  - exists V, F. cbn. now rewrite same_refl.
  - destruct Framed as [|a' Va F V b P' Framed Same]; [congruence|]. replace a' with a in * by congruence.
    destruct (IH _ _ Framed) as (Vg & outer & Rewind & ? & Agree). exists Vg, outer.
    split; [cbn; now destruct (same_spec b g) | split; [easy|]].
    intros x Unbound. rewrite Same; auto with datatypes.
Qed.

Context (G : label -> var -> Prop) (Coherent : coherent p G).

Inductive invariant : state -> state -> Prop :=
| at_start F V W b : framed F V b -> agree (live_before (lets (p b)) (live_at_end G (p b))) V W ->
    invariant (At F V b (lets (p b))) (At [] W b (lets (p b))).

Lemma invariant_application F V W b e : In e (succs (p b)) -> framed F V b ->
  agree (live_at_end G (p b)) V W -> arrive invariant (apply ILF p F V b e) (apply ILI p [] W b e).
Proof.
  intros He Framed Agree. destruct (coherent_available _ _ Coherent _ _ He) as (g & cs & P & Path & Available).
  destruct (closure_agrees _ _ _ Path _ _ Framed) as (Vg & outer & Rewind & Outer & Closure).
  unfold apply. rewrite P, Rewind, (eval_agree V W) by (intros; apply Agree; left; eauto using final_argument).
  constructor; [now apply framed_enter|]. intros x Live. apply bind_agree. intros NoParameter.
  destruct (coherent_live _ _ Coherent _ _ Live) as [|Global]; [easy|].
  rewrite <- Closure by (intros c ? ?; eapply Available; eauto). apply Agree. right. eauto.
Qed.

Lemma invariant_block F b ls : incl (flat_map outs ls) (binds (p b)) -> forall h V W,
  framed F V b -> agree (live_before ls (live_at_end G (p b))) V W ->
  meet Bisim (step ILF p) (step ILI p) invariant h (At F V b ls) (At [] W b ls).
Proof.
  induction ls as [|l ls IH]; cbn [flat_map live_before]; intros Bound h V W Framed Agree.
  - apply meet_end; [easy | | auto using Forall2_same, invariant_application].
    apply eval_agree. intros. apply Agree. left. now apply final_operand.
  - apply incl_app_inv in Bound as [Outs Bound].
    apply meet_let; [easy | easy | apply eval_agree; auto |]. intros h' results _.
    apply IH; [easy | now apply framed_bind |]. intros x Live. apply bind_agree. auto.
Qed.

Theorem coherent_invariant : related Bisim ILF p ILI p.
Proof.
  apply (related_by _ _ _ _ _ invariant).
  - constructor; [constructor; apply Coherent | easy].
  - intros h s t []. apply invariant_block; [apply incl_appr, incl_refl | easy ..].
Qed.

End Invariance.

(** * The checker *)

Definition check_available (p : proc) (Λ : globals) : bool :=
  let fuel := length (labels p) in
  every_block p (fun b => forallb (fun e =>
    let X := globals_of Λ (target e) in
    match left_behind p fuel b (target e) with
    | Some cs => forallb (fun c => forallb (fun x => negb (has X x)) (binds (p c))) cs
    | None => false
    end) (succs (p b))).

Definition check_coherent (p : proc) (Λ : globals) : bool :=
  check_nesting p && check_live p Λ && check_available p Λ.

Theorem check_coherent_sound p Λ : check_coherent p Λ = true -> coherent p (is_global Λ).
Proof.
  intros [[Nested%check_nesting_sound Live%check_live_sound]%andb_prop Available]%andb_prop.
  split; [apply Nested | easy |]. intros b e He.
  destruct (every_block_sound _ _ Available b) as [H|H]; [|now rewrite H in He].
  apply (forallb_In _ _ _ H) in He. cbv zeta in He. destruct (left_behind _ _ _ _) as [cs|] eqn:L; [|easy].
  apply left_behind_sound in L as (g & P & Path). exists g, cs. repeat split; auto.
  intros c x Hc Hx. apply (forallb_In _ _ _ He) in Hc. apply (forallb_In _ _ _ Hc) in Hx.
  unfold is_global. accepted. congruence.
Qed.

(** Nothing in scope is bound again, so every function is always available. *)
Theorem ssa_coherent p : ssa p -> coherent p (in_scope p).
Proof.
  intros SSA. split; [apply SSA | now apply scope_is_live |]. intros b e He.
  destruct (applied_in_scope _ (ssa_nested _ SSA) _ _ He) as (g & cs & P & Path).
  exists g, cs. repeat split; auto. intros c x Hc Bound Scope. apply (no_shadowing _ SSA _ _ Bound).
  apply (in_scope_inside _ _ _ _ _ Path); [now apply (in_scope_iff _ _ _ _ P) | easy].
Qed.

Corollary ssa_invariant {M : Meaning} p : ssa p -> equivalent ILF p ILI p.
Proof. intros H%ssa_coherent. eapply bisimilar_equivalent, coherent_invariant, H. Qed.

Corollary coherent_equivalent {M : Meaning} p Λ : check_coherent p Λ = true -> equivalent ILF p ILI p.
Proof. intros H%check_coherent_sound. eapply bisimilar_equivalent, coherent_invariant, H. Qed.
