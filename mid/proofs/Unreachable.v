(** Unreachable code elimination keeps both readings (section 8 of the paper on dead
    code). [check_reachability] is the Go's Reachability, and [check_uce] also compares
    the result with the term that the annotation prescribes.

    Blocks keep their labels in that step. [check_relabelling] is for renumbering them. *)

From Minicc Require Import Simulation.
Implicit Types p q : proc.

(** The only edge that a block may take, if it tests a number. *)
Definition decided (b : block) : option edge :=
  match term b, operands b with
  | Switch cases, [Int _ n] => nth_error (succs b) (case_for n cases)
  | _, _ => None
  end.

Definition possible_edges (b : block) : list edge :=
  match decided b with Some e => [e] | None => succs b end.

(** The judgment reach of Figure 8. *)
Definition check_reachability p (reachable : set) : bool :=
  has reachable entry &&
  every_block p (fun f => implb (has reachable f) (forallb (fun e => has reachable (target e)) (possible_edges (p f)))).

(** Figure 10. A parent that is not reachable is gone. *)
Definition uce_block (reachable : set) (b : block) : block :=
  let outer := match parent b with Some g => if has reachable g then Some g else None | None => None end in
  match decided b with
  | Some e => Block outer (params b) (lets b) Jump [] [e]
  | None => Block outer (params b) (lets b) (term b) (operands b) (succs b)
  end.

Definition check_uce p q (reachable : set) : bool :=
  check_reachability p reachable &&
  every_pair p q (fun f => q f == if has reachable f then uce_block reachable (p f) else missing).

Section Elimination.
Context {M : Meaning} (r : reading) (p q : proc) (reachable : set) (Checked : check_uce p q reachable = true).

Lemma reachable_block f : f ∈ reachable -> q f = uce_block reachable (p f).
Proof.
  intros Reachable. apply andb_prop in Checked as [_ Blocks].
  destruct (every_pair_sound _ _ _ Blocks f) as [H%same_true|[-> ->]]; [now rewrite Reachable in H | easy].
Qed.

Lemma reachable_edge f e : f ∈ reachable -> In e (possible_edges (p f)) -> target e ∈ reachable.
Proof.
  intros Reachable He. apply andb_prop in Checked as [[_ Edges]%andb_prop _].
  destruct (every_block_sound _ _ Edges f) as [H|H]; [|now rewrite H in He].
  rewrite Reachable in H. exact (forallb_In _ _ _ H He).
Qed.

Lemma same_entry F V f vs : f ∈ reachable -> enter q F V f vs = enter p F V f vs.
Proof. intros H%reachable_block. unfold enter. rewrite H. unfold uce_block. now destruct (decided (p f)). Qed.

Definition reachable_context (F : context) : Prop := Forall (fun group => fst group ∈ reachable) F.

Inductive reached : state -> state -> Prop :=
| at_start F V f vs : reachable_context F -> f ∈ reachable -> reached (enter p F V f vs) (enter p F V f vs).

Lemma rewind_reachable g F : reachable_context F ->
  match rewind g F with Some (_, outer) => g ∈ reachable /\ reachable_context outer | None => True end.
Proof. induction 1 as [|[b V] F]; cbn; [easy|]. now destruct (same_spec b g) as [<-|]. Qed.

Lemma reached_application F V b e : reachable_context F -> b ∈ reachable -> target e ∈ reachable ->
  arrive reached (apply r p F V b e) (apply r q F V b e).
Proof.
  intros Context Hb He. unfold apply. destruct r; [|rewrite same_entry by easy; repeat constructor; easy].
  replace (parent (q (target e)))
    with (match parent (p (target e)) with Some g => if has reachable g then Some g else None | None => None end)
    by (rewrite reachable_block by easy; unfold uce_block; now destruct (decided _)).
  destruct (parent (p (target e))) as [g|]; [|easy].
  assert (Rewind := rewind_reachable g ((b, V) :: F) (Forall_cons (b, V) Hb Context)).
  destruct (rewind g ((b, V) :: F)) as [[Vg outer]|] eqn:E.
  - destruct Rewind as [Hg Outer]. rewrite Hg, E, same_entry by easy. repeat constructor; easy.
  - destruct (has reachable g); now rewrite ?E.
Qed.

Lemma decided_step h F V b e : decided (p b) = Some e -> step r p h (At F V b []) = proceed (apply r p F V b e) Silent.
Proof.
  unfold decided, step. destruct (term (p b)); try easy. destruct (operands (p b)) as [|[] []]; try easy.
  cbn. rewrite as_integer_integer. cbn. now intros ->.
Qed.

Theorem uce_sound : related Bisim r p r q.
Proof.
  apply (related_by _ _ _ _ _ reached).
  - assert (entry ∈ reachable) by (unfold check_uce, check_reachability in Checked; now accepted).
    intros inputs. unfold start. rewrite same_entry by easy. repeat constructor; easy.
  - intros h s t [F V b vs Context Hb]. unfold enter. generalize (bind V (params (p b)) vs). revert h.
    induction (lets (p b)) as [|l ls IH]; intros h W; [|now apply meet_let].
    assert (Block := reachable_block _ Hb). assert (Edges := fun e => reachable_edge _ e Hb).
    unfold uce_block in Block. unfold possible_edges in Edges. destruct (decided (p b)) as [e|] eqn:Decided.
    + eapply meet_arrive; [now apply decided_step, Decided | unfold step; now rewrite Block |].
      apply reached_application; auto with datatypes.
    + apply meet_end; rewrite Block; [easy | easy |]. auto using Forall2_same, reached_application.
Qed.

End Elimination.

(** * Renumbering and nesting anew

    IL/I sees neither the numbers of blocks, nor their parents, nor those that nothing applies. *)

Definition relabelled (new : table label) (b c : block) : bool :=
  (params c == params b) && (lets c == lets b) && (term c == term b) && (operands c == operands b) &&
  forallb2 (fun e e' => (find new (target e) == Some (target e')) && (args e' == args e)) (succs b) (succs c).

Definition check_relabelling p q (new : table label) : bool :=
  (find new entry == Some entry) && forallb (fun f => relabelled new (p f) (q (find_or f new f))) (keys new).

Section Relabelling.
Context {M : Meaning} (p q : proc) (new : table label).

Inductive counterparts : state -> state -> Prop :=
| at_starts V f f' vs : find new f = Some f' -> counterparts (enter p [] V f vs) (enter q [] V f' vs).

Theorem relabelling_sound : check_relabelling p q new = true -> related Bisim ILI p ILI q.
Proof.
  intros [Entry%same_true Blocks]%andb_prop. apply (related_by _ _ _ _ _ counterparts); [now constructor|].
  intros h s t [V f f' vs New]. apply (forallb_In _ _ f) in Blocks; [|apply in_keys; congruence].
  unfold find_or in Blocks. rewrite New in Blocks. apply andb_prop in Blocks as [Same Edges].
  assert (params (q f') = params (p f) /\ lets (q f') = lets (p f)) as [Parameters Lets] by now accepted.
  unfold enter. rewrite Parameters, Lets. generalize (lets (p f)) as ls, (bind V (params (p f)) vs). intros ls. revert h.
  induction ls as [|l ls IH]; intros h W; [|now apply meet_let].
  apply meet_end; [accepted; congruence .. |]. apply (forallb2_Forall2 _ _ _ _ Edges).
  intros e e' _ [Target%same_true Arguments%same_true]%andb_prop. cbn. rewrite Arguments. now constructor.
Qed.

End Relabelling.
