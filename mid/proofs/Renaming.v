(** Renaming apart keeps the meaning of IL/F, by α-equivalence (the appendix of the
    paper on coherence). [check_renaming] is the Go's Renaming. *)

From Minicc Require Import Coherence.
Implicit Types p q : proc.

(** The ρ of the judgment at one point of the term, and the new names that are in scope there. *)
Record renaming := Renaming { name : table var; taken : set }.

(** A variable that no binding covers has become [Undef]. *)
Definition rename_operand (ρ : renaming) (o : operand) : operand :=
  match o with
  | Var x => match find (name ρ) x with Some y => Var y | None => Undef end
  | _ => o
  end.

(** Binds [xs] on the left and [ys] on the right, unless one of [ys] might capture a variable. *)
Fixpoint rename_binders (ρ : renaming) (xs ys : list var) : option renaming :=
  match xs, ys with
  | [], [] => Some ρ
  | x :: xs, y :: ys =>
    if has (taken ρ) y then None else rename_binders (Renaming (put x y (name ρ)) (add y (taken ρ))) xs ys
  | _, _ => None
  end.

Fixpoint rename_lets (ρ : renaming) (ls ks : list binding) : option renaming :=
  match ls, ks with
  | [], [] => Some ρ
  | l :: ls, k :: ks =>
    if (effect_of k == effect_of l) && (op k == op l) && (ins k == map (rename_operand ρ) (ins l)) then
      match rename_binders ρ (outs l) (outs k) with Some ρ => rename_lets ρ ls ks | None => None end
    else None
  | _, _ => None
  end.

Definition rename_edge (ρ : renaming) (e : edge) : edge := Edge (target e) (map (rename_operand ρ) (args e)).

Definition same_end (ρ : renaming) (b c : block) : bool :=
  (term c == term b) && (operands c == map (rename_operand ρ) (operands b)) &&
  (succs c == map (rename_edge ρ) (succs b)).

Definition rename_block p q (f : label) (ρ : renaming) : option renaming :=
  match rename_binders ρ (params (p f)) (params (q f)) with
  | None => None
  | Some ρ =>
    match rename_lets ρ (lets (p f)) (lets (q f)) with
    | None => None
    | Some ρ => if same_end ρ (p f) (q f) then Some ρ else None
    end
  end.

Definition check_alpha p q : bool :=
  every_pair p q (fun f => defines q f && (parent (q f) == parent (p f))) &&
  walk p (rename_block p q) (Renaming no_entries empty).

Definition check_renaming p q : bool := check_alpha p q && check_nesting q && check_apart q.

Section Soundness.
Context {M : Meaning} (p q : proc) (Checked : check_alpha p q = true).

Definition renames (ρ : renaming) (V W : env) : Prop :=
  forall x, match find (name ρ) x with
            | Some y => V x = W y /\ y ∈ taken ρ
            | None => V x = undef
            end.

Lemma renames_operands ρ V W os : renames ρ V W -> map (eval V) os = map (eval W) (map (rename_operand ρ) os).
Proof.
  intros H. rewrite map_map. apply map_ext. intros [x| | |]; cbn; try easy.
  specialize (H x). now destruct (find (name ρ) x).
Qed.

Lemma renames_binders xs : forall ys ρ ρ' V W vs,
  rename_binders ρ xs ys = Some ρ' -> renames ρ V W -> renames ρ' (bind V xs vs) (bind W ys vs).
Proof.
  induction xs as [|x xs IH]; intros [|y ys] ρ ρ' V W vs; cbn; try easy; [now intros [= <-]|].
  destruct (has (taken ρ) y) eqn:Fresh; [easy|]. intros Rest H. apply (IH _ _ _ _ _ _ Rest).
  intros z. cbn. rewrite find_put. destruct (z == x); [rewrite same_refl, in_add; auto|].
  specialize (H z). destruct (find (name ρ) z) as [w|]; [|easy]. rewrite in_add.
  destruct (same_spec w y); intuition congruence.
Qed.

Lemma same_parents f : parent (q f) = parent (p f).
Proof.
  apply andb_prop in Checked as [Parents _].
  destruct (every_pair_sound _ _ _ Parents f) as [|[-> ->]]; now accepted.
Qed.

(** The bodies of the group of [g] are α-equivalent under a renaming that relates its two closures. *)
Definition alpha_group (g : label) (V W : env) : Prop :=
  exists ρ, renames ρ V W /\ forall f, parent (p f) = Some g -> passes p (rename_block p q) ρ f.

Inductive alpha_context : context -> context -> Prop :=
| no_groups : alpha_context [] []
| one_group g V W F F' : alpha_group g V W -> alpha_context F F' -> alpha_context ((g, V) :: F) ((g, W) :: F').

Inductive alpha_state : state -> state -> Prop :=
| at_start F F' V W ρ f vs : alpha_context F F' -> renames ρ V W -> passes p (rename_block p q) ρ f ->
    alpha_state (enter p F V f vs) (enter q F' W f vs).

Lemma alpha_application F F' V W ρ b e : alpha_context ((b, V) :: F) ((b, W) :: F') -> renames ρ V W ->
  arrive alpha_state (apply ILF p F V b e) (apply ILF q F' W b (rename_edge ρ e)).
Proof.
  intros Context Renames. unfold apply. cbn [rename_edge target args].
  rewrite same_parents, <- (renames_operands _ _ _ _ Renames).
  destruct (parent (p (target e))) as [g|] eqn:P; [|easy].
  induction Context as [|a Va Wa G G' Group Outer IH]; [easy|]. cbn [rewind].
  destruct (same_spec a g) as [->|]; [|easy]. pose proof Group as (ρg & ? & ?).
  apply (at_start _ _ _ _ ρg); auto using one_group.
Qed.

Lemma alpha_lets F F' b ρ' : alpha_context F F' -> same_end ρ' (p b) (q b) = true ->
  (forall f, parent (p f) = Some b -> passes p (rename_block p q) ρ' f) ->
  forall ls ks ρ h V W, rename_lets ρ ls ks = Some ρ' -> renames ρ V W ->
  meet Bisim (step ILF p) (step ILF q) alpha_state h (At F V b ls) (At F' W b ks).
Proof.
  intros Context End Group. induction ls as [|l ls IH]; intros [|k ks] ρ h V W Lets Renames; try easy; cbn in Lets.
  - injection Lets as ->. apply andb_prop in End as [[Term%same_true Operands%same_true]%andb_prop Edges%same_true].
    apply meet_end; [easy | rewrite Operands; now apply renames_operands |].
    rewrite Edges. apply Forall2_map. intros e _. apply alpha_application; [|easy].
    constructor; [now exists ρ' | easy].
  - destruct (_ && _) eqn:Same in Lets; [|easy]. destruct (rename_binders _ _ _) eqn:Binders in Lets; [|easy].
    apply andb_prop in Same as [[Effect%same_true Op%same_true]%andb_prop Ins%same_true].
    apply meet_let; [easy | easy | rewrite Ins; now apply renames_operands |]. eauto using renames_binders.
Qed.

Theorem alpha_sound : related Bisim ILF p ILF q.
Proof.
  apply (related_by _ _ _ _ _ alpha_state).
  - intros inputs. apply andb_prop in Checked as [_ Walk%walk_passes].
    eapply at_start; [constructor | | exact Walk]. intros x. cbn. now rewrite find_no_entries.
  - intros h s t [F F' V W ρ f vs Context Renames (ρ' & Block & Group)%passes_inside]. unfold rename_block in Block.
    destruct (rename_binders _ _ _) eqn:Binders in Block; [|easy].
    destruct (rename_lets _ _ _) eqn:Lets in Block; [|easy].
    destruct (same_end _ _ _) eqn:End in Block; [injection Block as -> | easy].
    eapply alpha_lets; eauto using renames_binders.
Qed.

End Soundness.

Theorem renaming_sound {M : Meaning} p q : check_renaming p q = true -> related Bisim ILF p ILF q /\ renamed_apart q.
Proof. intros [[Alpha _]%andb_prop Apart]%andb_prop. auto using alpha_sound, check_apart_sound. Qed.
