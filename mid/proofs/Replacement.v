(** The rewrite that SCCP and GVN share: variables are replaced, and their bindings go.

    [replacement_sound] says that it improves a procedure if, in each reachable state,
    each variable that is read may be taken for its replacement. That is what the two
    analyses establish. *)

From Minicc Require Export Equations Unreachable.

(** A test of a number becomes a jump. *)
Definition decide_branch (b : block) : block :=
  match decided b with Some e => Block (parent b) (params b) (lets b) Jump [] [e] | None => b end.

(** The blocks are equal but for their parents, which IL/I ignores. *)
Definition same_code (a b : block) : bool :=
  (params a == params b) && (lets a == lets b) && (term a == term b) && (operands a == operands b) && (succs a == succs b).

Section Rewrite.
Context (p : proc) (replacement : var -> option operand) (new_op : binding -> opcode).

Definition subst (a : operand) : operand :=
  match a with Var x => match replacement x with Some r => r | None => a end | _ => a end.

Definition stays (x : var) : bool := if replacement x then false else true.
Definition is_kept (l : binding) : bool := match outs l with [x] => stays x | _ => true end.

Definition rewrite_lets (ls : list binding) : list binding :=
  map (fun l => Let (outs l) (effect_of l) (new_op l) (map subst (ins l))) (filter is_kept ls).

Definition passed (e : edge) (x : var) : operand :=
  match argument (params (p (target e))) (args e) x with Some a => a | None => Var x end.

Definition rewrite_edge (e : edge) : edge :=
  Edge (target e) (map (fun x => subst (passed e x)) (filter stays (params (p (target e))))).

Definition rewrite_block (b : block) : block :=
  Block (parent b) (filter stays (params b)) (rewrite_lets (lets b))
    (term b) (map subst (operands b)) (map rewrite_edge (succs b)).

(** The block [f] of [q] is that of [p] rewritten, with or without its branch decided. *)
Definition is_rewritten (q : proc) (f : label) : bool :=
  let b := rewrite_block (p f) in same_code (q f) b || same_code (q f) (decide_branch b).

Context {M : Meaning}.

Lemma bind_passed V e x : bind V (params (p (target e))) (map (eval V) (args e)) x = eval V (passed e x).
Proof. rewrite bind_argument. unfold passed. now destruct (argument _ _ x). Qed.

Lemma passed_read b e x y : In e (succs b) -> In x (params (p (target e))) -> passed e x = Var y -> In y (final_reads b).
Proof.
  unfold passed. intros Edge Param. destruct (argument _ _ x) eqn:A; [intros -> | now apply argument_none in A].
  eauto using final_argument, argument_variable.
Qed.

Lemma bind_map (g : var -> value) xs x : forall V, In x xs -> bind V xs (map g xs) x = g x.
Proof.
  induction xs as [|y xs IH]; cbn; intros V H; [easy|]. destruct (in_dec equal x xs); [auto|].
  destruct H as [->|]; [|easy]. now rewrite bind_other, same_refl.
Qed.

Lemma decided_is_taken h V b e : decided b = Some e ->
  exists i, choose h (term b) (map (eval V) (operands b)) = Some i /\ nth_error (succs b) i = Some e.
Proof.
  unfold decided. destruct (term b); try easy. destruct (operands b) as [|[] []]; try easy.
  cbn. rewrite as_integer_integer. cbn. eauto.
Qed.

Lemma rewritten_block (q : proc) f : is_rewritten q f = true -> let b := rewrite_block (p f) in
  params (q f) = params b /\ lets (q f) = lets b /\ forall h F W, step ILI q h (At F W f []) =
    finish h (term b) (map (eval W) (operands b)) (succs b) (fun e => enter q [] W (target e) (map (eval W) (args e))).
Proof.
  unfold is_rewritten. generalize (rewrite_block (p f)). intros b Same. cbn zeta.
  assert (exists a, same_code (q f) a = true /\ (a = b \/ a = decide_branch b)) as (a & Code & Which)
    by (apply orb_prop in Same as []; eauto).
  setoid_rewrite step_end. unfold same_code in Code. clear Same. accepted.
  repeat match goal with H : _ (block_at q f) = _ |- _ => rewrite H; clear H end.
  destruct Which as [->| ->]; [easy|]. unfold decide_branch.
  destruct (decided b) as [e|] eqn:Decided; [|easy].
  repeat split. intros h F W. unfold finish at 1. cbn. destruct (decided_is_taken h W _ _ Decided) as (i & Taken & Edge).
  unfold finish. destruct (term b); try discriminate; rewrite Taken; cbn; now rewrite Edge.
Qed.

Context {D : Definedness M} (q : proc).

(** What an analysis has to establish. *)
Record justified : Prop := {
  may_replace : forall V b done rest x r, reaches p V b done rest ->
    In x (next_reads (p b) rest) -> replacement x = Some r -> V x ⊑ eval V r;
  replacements_stay : forall x y, replacement x = Some (Var y) -> stays y = true;
  inputs_stay : forall x, In x (params (p entry)) -> stays x = true;
  actions_stay : forall V b done l rest, reaches p V b done (l :: rest) -> effect_of l = Action -> is_kept l = true;
  ops_relaxed : forall l, new_op l = op l \/ effect_of l = Pure /\ relaxes (op l) (new_op l);
  all_rewritten : forall V b done rest, reaches p V b done rest -> is_rewritten q b = true }.

Context (J : justified).

Definition keeps_values (V W : env) : Prop := forall x, stays x = true -> V x ⊑ W x.

Lemma operand_replaced V W b done rest a : reaches p V b done rest -> keeps_values V W ->
  (forall x, a = Var x -> In x (next_reads (p b) rest)) -> eval V a ⊑ eval W (subst a).
Proof.
  intros Reaches Keeps Read. destruct a as [x| | |]; try apply below_refl. cbn.
  destruct (replacement x) as [r|] eqn:R; [|apply Keeps; unfold stays; now rewrite R].
  eapply below_trans; [eapply (may_replace J); eauto|].
  destruct r; try apply below_refl. apply Keeps, (replacements_stay J _ _ R).
Qed.

Lemma operands_replaced V W b done rest os : reaches p V b done rest -> keeps_values V W ->
  (forall x, In x (vars os) -> In x (next_reads (p b) rest)) -> map (eval V) os ⊑* map (eval W) (map subst os).
Proof.
  intros Reaches Keeps Read. rewrite map_map. apply Forall2_maps. intros a In_os.
  eapply operand_replaced; eauto. intros x ->. now apply Read, in_vars.
Qed.

Inductive corresponds : state -> state -> Prop :=
| at_start V W f : reaches p V f [] (lets (p f)) -> keeps_values V W ->
    corresponds (At [] V f (lets (p f))) (At [] W f (lets (q f))).

Lemma edge_replaced V W b done h i e : reaches p V b done [] -> keeps_values V W ->
  choose h (term (p b)) (map (eval V) (operands (p b))) = Some i -> nth_error (succs (p b)) i = Some e ->
  corresponds (enter p [] V (target e) (map (eval V) (args e)))
              (enter q [] W (target e) (map (eval W) (args (rewrite_edge e)))).
Proof.
  intros Reaches Keeps Choice Edge. pose proof (reach_edge _ _ _ _ _ _ _ Reaches Choice Edge) as Next.
  constructor; [easy|]. destruct (rewritten_block _ _ (all_rewritten J _ _ _ _ Next)) as (-> & _). cbn.
  intros x Stays. destruct (in_dec equal x (params (p (target e)))) as [Param|Other].
  - rewrite bind_passed, map_map, bind_map by now apply filter_In.
    eapply operand_replaced; eauto. intros y. eapply passed_read; eauto using nth_error_In.
  - rewrite !bind_other; [auto | rewrite filter_In; tauto | easy].
Qed.

Lemma block_replaced b rest : forall h V W done, reaches p V b done rest -> keeps_values V W ->
  meet Sim (step ILI p) (step ILI q) corresponds h (At [] V b rest) (At [] W b (rewrite_lets rest)).
Proof.
  induction rest as [|l rest IH]; intros h V W done Reaches Keeps.
  - destruct (rewritten_block _ _ (all_rewritten J _ _ _ _ Reaches)) as (_ & _ & End).
    eapply meet_finish; [apply step_end | apply End | now split | |].
    + eapply operands_replaced; eauto. apply final_operand.
    + intros i e Choice Edge. exists (rewrite_edge e). split; [now apply map_nth_error|].
      exact (edge_replaced _ _ _ _ _ _ _ Reaches Keeps Choice Edge).
  - unfold rewrite_lets. cbn [filter]. destruct (is_kept l) eqn:Kept.
    + eapply meet_perform; [apply step_let | exact (step_let _ _ _ _ _ _ _) | apply (ops_relaxed J) | reflexivity | |].
      * eapply operands_replaced; eauto.
      * intros h' rs rs' Computes More. eapply IH; [eapply reach_let; eauto|].
        intros x Stays. apply bind_below; auto.
    + apply meet_dropped; [easy | intros A%(actions_stay J _ _ _ _ _ Reaches); congruence |].
      intros rs Computes. eapply IH; [eapply reach_let; eauto|].
      intros x Stays. rewrite bind_other; [auto|]. unfold is_kept in Kept.
      destruct (outs l) as [|y []]; try easy. intros [->|[]]. congruence.
Qed.

Theorem replacement_sound : related Sim ILI p ILI q.
Proof.
  apply (related_by _ _ _ _ _ corresponds).
  - intros inputs. pose proof (reach_start p inputs) as Start. constructor; [easy|].
    destruct (rewritten_block _ _ (all_rewritten J _ _ _ _ Start)) as (-> & _). cbn.
    replace (filter stays (params (p entry))) with (params (p entry)); [intros x _; apply below_refl|].
    clear Start. generalize (inputs_stay J). induction (params (p entry)) as [|x xs IH]; cbn; intros Stay; [easy|].
    rewrite Stay, <- IH; auto.
  - intros h s t [V W f Reaches Keeps].
    destruct (rewritten_block _ _ (all_rewritten J _ _ _ _ Reaches)) as (_ & -> & _). eapply block_replaced; eauto.
Qed.

End Rewrite.
