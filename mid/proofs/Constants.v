(** Conditional constant propagation, as in mid/check/constants.go.

    [check_constants] decides that an annotation is a post-fixpoint, and then it holds
    in every reachable state ([constants_hold]). [check_sccp] also checks the rewrite.
    A constant's equation has no variables, so unlike the others it holds out of scope too. *)

From Minicc Require Export Replacement.

(** What folding knows about the operations. [evaluate] stands for interp.Eval. *)
Record folding := Folding {
  is_copy : opcode -> bool;
  is_select : opcode -> bool;
  evaluate : opcode -> list operand -> option operand }.

Record constants := Constants { known : table operand; executable : set }.

Definition is_constant (a : operand) : bool := match a with Var _ => false | _ => true end.

Section Checker.
Context (fold : folding) (type_of : operand -> positive) (p : proc) (C : constants).

Definition value_of : operand -> operand := subst (find (known C)).

(** It is right to take [a] for the constant [c]. Undef may be taken for any. *)
Definition may_be (a c : operand) : bool := (a == c) || (a == Undef).

(** The operation always gives [c] on the operands [os]. *)
Definition gives (o : opcode) (os : list operand) (c : operand) : bool :=
  if is_copy fold o then match os with [a] => may_be a c | _ => false end
  else if is_select fold o then match os with [Int _ n; a; b] => may_be (if n == 0%Z then b else a) c | _ => false end
  else forallb is_constant os && (evaluate fold o os == Some c).

Definition if_known (x : var) (test : operand -> bool) : bool :=
  match find (known C) x with Some c => test c | None => true end.

Definition check_known_let (l : binding) : bool :=
  forallb (fun x => if_known x (fun c =>
    (outs l == [x]) && (effect_of l == Pure) && gives (op l) (map value_of (ins l)) c)) (outs l).

Definition check_known_edge (e : edge) : bool :=
  has (executable C) (target e) &&
  forallb (fun x => if_known x (fun c => may_be (value_of (passed p e x)) c)) (params (p (target e))).

(** The edges that the known operand of the terminator leaves possible. *)
Definition open_edges (b : block) : list edge :=
  possible_edges (Block (parent b) (params b) (lets b) (term b) (map value_of (operands b)) (succs b)).

Definition every_executable (test : label -> bool) : bool := forallb test (members (executable C)).

Definition check_constants : bool :=
  has (executable C) entry && check_apart p &&
  forallb (fun x => if_known x (fun c => is_constant c && ((c == Undef) || (type_of (Var x) == type_of c)))) (keys (known C)) &&
  forallb (stays (find (known C))) (params (p entry)) &&
  every_executable (fun b => forallb check_known_let (lets (p b)) && forallb check_known_edge (open_edges (p b))).

Definition check_sccp (q : proc) : bool :=
  check_constants && every_executable (is_rewritten p (find (known C)) op q).

Context {M : Meaning} {D : Definedness M}.

(** All that is assumed of folding. An operation may give less than the fold says: a
    nowrap one gives poison where interp.Eval wraps. It may also be stuck. *)
Record folding_right : Prop := {
  copy_gives : forall o v rs, is_copy fold o = true -> compute o [v] = Some rs -> hd undef rs ⊑ v;
  select_gives : forall o t n v w rs, is_select fold o = true ->
    compute o [integer t n; v; w] = Some rs -> hd undef rs ⊑ (if n == 0%Z then w else v);
  evaluate_gives : forall o os c rs, evaluate fold o os = Some c ->
    compute o (map (eval unbound) os) = Some rs -> hd undef rs ⊑ eval unbound c }.

Context (Right : folding_right) (Accepted : check_constants = true).

Lemma accepted_constants :
  entry ∈ executable C /\ (forall x c, find (known C) x = Some c -> is_constant c = true) /\
  (forall x, In x (params (p entry)) -> stays (find (known C)) x = true) /\
  forall b, b ∈ executable C ->
    (forall l, In l (lets (p b)) -> check_known_let l = true) /\
    (forall e, In e (open_edges (p b)) -> check_known_edge e = true).
Proof.
  pose proof Accepted as [[[[Entry _]%andb_prop Typed]%andb_prop Inputs]%andb_prop Blocks]%andb_prop.
  split; [easy|]. split; [|split; [eauto using forallb_In|]].
  - intros x c Known. apply forallb_In with (x := x) in Typed; [|apply in_keys; congruence].
    unfold if_known in Typed. rewrite Known in Typed. now accepted.
  - intros b []%in_members%(forallb_In _ _ _ Blocks)%andb_prop. eauto using forallb_In.
Qed.

Lemma known_let b l x c : b ∈ executable C -> In l (lets (p b)) -> In x (outs l) -> find (known C) x = Some c ->
  outs l = [x] /\ effect_of l = Pure /\ gives (op l) (map value_of (ins l)) c = true.
Proof.
  intros Executable Let Out Known. apply accepted_constants in Let; [|easy]. apply (forallb_In _ _ _ Let) in Out.
  unfold if_known in Out. rewrite Known in Out. now accepted.
Qed.

Lemma constant_eval V c : is_constant c = true -> eval V c = eval unbound c.
Proof. now destruct c. Qed.

Definition knows (V : env) : Prop := forall x c, find (known C) x = Some c -> V x ⊑ eval unbound c.

Lemma value_of_sound V a : knows V -> eval V a ⊑ eval V (value_of a).
Proof.
  intros Knows. destruct a as [x| | |]; try apply below_refl. cbn.
  destruct (find (known C) x) as [c|] eqn:Known; [|apply below_refl].
  rewrite (constant_eval V c); [auto | eapply accepted_constants, Known].
Qed.

Lemma values_of_sound V os : knows V -> map (eval V) os ⊑* map (eval V) (map value_of os).
Proof. intros. rewrite map_map. auto using Forall2_maps, value_of_sound. Qed.

Lemma may_be_sound V a c : is_constant c = true -> may_be a c = true -> eval V a ⊑ eval unbound c.
Proof.
  intros Constant [->%same_true| ->%same_true]%orb_prop; [|apply undef_least].
  rewrite constant_eval; auto using below_refl.
Qed.

Lemma gives_sound V o os c rs : is_constant c = true -> gives o os c = true ->
  compute o (map (eval V) os) = Some rs -> hd undef rs ⊑ eval unbound c.
Proof.
  unfold gives. intros Constant Gives Computes. destruct (is_copy fold o) eqn:Copy; [|destruct (is_select fold o) eqn:Select].
  - destruct os as [|a []]; try easy.
    eapply below_trans; [eapply (copy_gives Right); eauto | now apply may_be_sound].
  - destruct os as [|[|t n| |] [|a [|b []]]]; try easy.
    eapply below_trans; [exact (select_gives Right _ _ _ _ _ _ Select Computes) | destruct (n == 0%Z); now apply may_be_sound].
  - apply andb_prop in Gives as [Numbers Folds%same_true]. apply (evaluate_gives Right _ _ _ _ Folds).
    rewrite <- Computes. f_equal. apply map_ext_in. intros a ?. symmetry. eauto using constant_eval, forallb_In.
Qed.

Lemma taken_is_possible V h b i e : knows V ->
  choose h (term b) (map (eval V) (operands b)) = Some i -> nth_error (succs b) i = Some e -> In e (open_edges b).
Proof.
  intros Knows Choice%(choose_monotone _ _ _ _ _ (values_of_sound _ _ Knows)) Edge. unfold open_edges, possible_edges.
  destruct (decided _) eqn:Decided; [|eauto using nth_error_In].
  apply (decided_is_taken h V) in Decided as (j & Taken & Same). cbn in Taken, Same. left. congruence.
Qed.

Theorem constants_hold V b done rest : reaches p V b done rest -> b ∈ executable C /\ knows V.
Proof.
  destruct accepted_constants as (Entry & Constant & Inputs & Blocks).
  induction 1 as [|V b done l rest rs Reaches [Executable Knows] Computes|V b done h i e _ [Executable Knows] Choice Edge].
  - split; [easy|]. intros x c Known. rewrite bind_other; [apply undef_least|].
    intros Stays%Inputs. unfold stays in Stays. now rewrite Known in Stays.
  - split; [easy|]. intros x c Known. destruct (in_dec equal x (outs l)) as [Out|]; [|rewrite bind_other; auto].
    destruct (known_let b l x c) as (-> & Is_pure & Gives); eauto using reaches_let. cbn. rewrite same_refl.
    destruct (compute_monotone _ _ _ _ (values_of_sound _ _ Knows) (Computes Is_pure)) as (rs' & ? & [More _]%first_below).
    eapply below_trans, gives_sound; eauto.
  - pose proof (taken_is_possible _ _ _ _ _ Knows Choice Edge) as [Target Params]%(Blocks b Executable)%andb_prop.
    split; [easy|]. intros x c Known.
    destruct (in_dec equal x (params (p (target e)))) as [Param|]; [|rewrite bind_other; auto].
    apply (forallb_In _ _ _ Params) in Param. unfold if_known in Param. rewrite Known in Param. rewrite bind_passed.
    eapply below_trans; [now apply value_of_sound | eauto using may_be_sound].
Qed.

End Checker.

Theorem check_sccp_sound {M : Meaning} {D : Definedness M} fold type_of p C q :
  folding_right fold -> check_sccp fold type_of p C q = true -> related Sim ILI p ILI q.
Proof.
  intros Right [Accepted Rewritten]%andb_prop. pose proof (constants_hold _ _ _ _ Right Accepted) as Hold.
  destruct (accepted_constants _ _ _ _ Accepted) as (_ & Constant & Inputs & _).
  apply (replacement_sound p (find (known C)) op). split; auto.
  - intros V b done rest x c [_ Knows]%Hold _ Known. rewrite constant_eval; eauto.
  - now intros x y ?%Constant.
  - intros V b done l rest Reaches Is_action. unfold is_kept, stays. destruct (outs l) as [|x []] eqn:Out; try easy.
    destruct (find (known C) x) as [c|] eqn:Known; [|easy].
    destruct (known_let _ _ _ _ Accepted b l x c) as (_ & ? & _); eauto using reaches_let; [eapply Hold; eauto | | congruence].
    rewrite Out. now left.
  - intros V b done rest [Executable%in_members _]%Hold. exact (forallb_In _ _ _ Rewritten Executable).
Qed.
