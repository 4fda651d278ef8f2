(** A small [Meaning] that satisfies every hypothesis of the theorems on SCCP, GVN and
    allocation. So those hypotheses are consistent, and the examples have a language. *)

From Coq Require Import Lia.
From Minicc Require Export Constants Numbering AllocationProof.

Definition COPY : opcode := 1%positive.
Definition COPY_LOW_HALF : opcode := 2%positive.
Definition ADD : opcode := 3%positive.
Definition ADD_NOWRAP : opcode := 4%positive.
Definition SUB : opcode := 5%positive.
Definition SELECT : opcode := 6%positive.
Definition CALL : opcode := 7%positive.
Definition SETJMP : opcode := 8%positive.
Definition INPUT : opcode := 9%positive.
Definition RETURN : opcode := 10%positive.

Definition procedure (bs : list (label * block)) : proc := Proc (table_of bs).

(** A number, of which so many low bytes are defined. With eight it is whole. *)
Definition word : Type := N * Z.
Definition whole (n : Z) : word := (8%N, n).
Definition cut (w : width) (v : word) : word := (N.min w (fst v), snd v).
Definition if_whole (v : word) : option Z := if (8 <=? fst v)%N then Some (snd v) else None.

Fixpoint all_whole (vs : list word) : option (list Z) :=
  match vs with
  | [] => Some []
  | v :: vs => and_then (if_whole v) (fun n => option_map (cons n) (all_whole vs))
  end.

Definition arithmetic (o : opcode) (ns : list Z) : option Z :=
  match ns with
  | [n; k] => if (o == ADD) || (o == ADD_NOWRAP) then Some (n + k)%Z else if o == SUB then Some (n - k)%Z else None
  | [c; n; k] => if o == SELECT then Some (if c == 0%Z then k else n) else None
  | _ => None
  end.

Definition width_of_copy (o : opcode) : option width :=
  if o == COPY then Some 8%N else if o == COPY_LOW_HALF then Some 4%N else None.

(** A nowrap sum beyond 127 is poison. *)
Definition calculate (o : opcode) (vs : list word) : option (list word) :=
  match width_of_copy o with
  | Some w => Some (map (cut w) vs)
  | None => option_map (fun n => [if (o == ADD_NOWRAP) && (127 <? n)%Z then (0%N, 0%Z) else whole n])
              (and_then (all_whole vs) (arithmetic o))
  end.

#[export] Instance words : Meaning := {|
  value := word; undef := (0%N, 0%Z); integer _ := whole; constant c := whole (Zpos c);
  as_integer := if_whole; as_integer_integer _ _ := eq_refl; compute := calculate; load _ _ _ := None;
  shown _ vs := option_map (map whole) (all_whole vs); branch _ _ _ := None |}.

(** * The order *)

Definition alike_in (w : N) (n k : Z) : Prop := n = k \/ (w < 8)%N /\ (256 ^ Z.of_N w | n - k)%Z.
Definition part_of (v u : word) : Prop := (fst v <= fst u)%N /\ alike_in (fst v) (snd v) (snd u).

Lemma alike_in_fewer w w' n k : alike_in w' n k -> (w <= w')%N -> alike_in w n k.
Proof.
  intros [|[? Divides]] Fewer; [now left | right]. split; [lia|]. eapply Z.divide_trans, Divides.
  exists (256 ^ Z.of_N (w' - w))%Z. rewrite <- Z.pow_add_r by lia. f_equal. lia.
Qed.

Lemma part_refl v : part_of v v.
Proof. split; [lia | now left]. Qed.

Lemma part_trans u v w : part_of u v -> part_of v w -> part_of u w.
Proof.
  intros [Fewer First] [? Second]. split; [lia|]. apply alike_in_fewer with (2 := Fewer) in Second.
  destruct First as [->|[]]; [easy|]. right. split; [easy|]. destruct Second as [<-|[]]; [easy|].
  replace (snd u - snd w)%Z with (snd u - snd v + (snd v - snd w))%Z by lia. now apply Z.divide_add_r.
Qed.

Lemma nothing_is_part v : part_of (0%N, 0%Z) v.
Proof. split; [apply N.le_0_l | right; split; [easy | apply Z.divide_1_l]]. Qed.

Lemma cut_is_part w v : part_of (cut w v) v.
Proof. split; [cbn; lia | now left]. Qed.

Lemma cut_monotone w v u : part_of v u -> part_of (cut w v) (cut w u).
Proof. intros [? Alike]. split; cbn; [|apply (alike_in_fewer _ _ _ _ Alike)]; lia. Qed.

Lemma if_whole_monotone v u n : part_of v u -> if_whole v = Some n -> if_whole u = Some n.
Proof.
  intros [? Alike]. unfold if_whole. destruct (N.leb_spec 8 (fst v)), (N.leb_spec 8 (fst u)); try easy; [|lia].
  destruct Alike as [->|[? _]]; [easy | lia].
Qed.

Lemma all_whole_monotone vs us : Forall2 part_of vs us -> forall ns, all_whole vs = Some ns -> all_whole us = Some ns.
Proof.
  induction 1 as [|v u vs us Part _ IH]; [easy|]. cbn [all_whole].
  intros ns (n & ->%(if_whole_monotone _ _ _ Part) & Rest)%and_then_some.
  destruct (all_whole vs); [now rewrite (IH _ eq_refl) | easy].
Qed.

#[export, refine] Instance parts : Definedness words := { below := part_of }.
Proof.
  - apply part_refl.
  - apply part_trans.
  - apply nothing_is_part.
  - intros o vs us rs Parts. cbn. unfold calculate. destruct (width_of_copy o).
    + intros [= <-]. eexists. split; [easy|]. induction Parts; constructor; auto using cut_monotone.
    + destruct (all_whole vs) eqn:E; [|easy]. rewrite (all_whole_monotone _ _ Parts _ E). eauto using Forall2_same, part_refl.
  - easy.
  - intros o vs us seen Parts. cbn. destruct (all_whole vs) eqn:E; [|easy]. now rewrite (all_whole_monotone _ _ Parts _ E).
  - easy.
  - apply if_whole_monotone.
Defined.

#[export, refine] Instance cuts : Bytes parts := { low := cut }.
Proof.
  - apply cut_is_part.
  - apply cut_monotone.
  - intros w w' v u ? [? Alike]. split; [cbn in *; lia | exact Alike].
Defined.

(** * What the checkers are told about the operations *)

Definition number_of (a : operand) : word := eval unbound a.

Definition folds : folding := {|
  is_copy o := o == COPY;
  is_select o := o == SELECT;
  evaluate o os :=
    if width_of_copy o then None else option_map (Int 1) (and_then (all_whole (map number_of os)) (arithmetic o)) |}.

Lemma folds_right : folding_right folds.
Proof.
  split; cbn [is_copy is_select evaluate folds compute words]; unfold calculate.
  - intros o v rs ->%same_true [= <-]. apply cut_is_part.
  - intros o t n v w rs ->%same_true. cbn. destruct (if_whole v) eqn:V, (if_whole w) eqn:W; intros [= <-].
    unfold if_whole in *. destruct (N.leb_spec 8 (fst v)), (N.leb_spec 8 (fst w)); try easy.
    destruct (n == 0%Z); (split; [easy | left; cbn; congruence]).
  - intros o os c rs. change (eval unbound) with number_of. destruct (width_of_copy o); [easy|].
    destruct (and_then _ _); intros [= <-] [= <-]. destruct (_ && _); [apply nothing_is_part | apply part_refl].
Qed.

Definition sums : algebra := {| commutes o := o == ADD; wrapping o := if o == ADD_NOWRAP then ADD else o |}.

Lemma sums_right : algebra_right sums.
Proof.
  split.
  - intros o [|v [|u vs]] ->%same_true; try easy. cbn. unfold calculate. cbn.
    destruct (if_whole v), (if_whole u), (all_whole vs) as [[|? []]|]; try easy. cbn. now rewrite Z.add_comm.
  - intros o vs rs. cbn [wrapping sums]. destruct (same_spec o ADD_NOWRAP) as [->|]; [|eauto using all_below_refl].
    cbn. unfold calculate. cbn. destruct (all_whole vs) as [[|n [|k [|? []]]]|]; intros [= <-].
    eexists. split; [easy|]. constructor; [|easy]. destruct (127 <? _)%Z; [apply nothing_is_part | apply part_refl].
Qed.

Lemma copies_of_words constraints : copies_right (Machine width_of_copy constraints).
Proof. intros o w v Width. cbn in *. unfold calculate. rewrite Width. reflexivity. Qed.

Lemma if_whole_cut v : if_whole (cut 8%N v) = if_whole v.
Proof. unfold if_whole. cbn [cut fst snd]. destruct (N.leb_spec 8 (fst v)), (N.leb_spec 8 (N.min 8 (fst v))); easy || lia. Qed.

Lemma all_whole_cut vs : all_whole (map (cut 8%N) vs) = all_whole vs.
Proof. induction vs as [|v vs IH]; [easy|]. cbn [map all_whole]. now rewrite if_whole_cut, IH. Qed.

Lemma reads_within_words m p : reads_within m (fun _ => 8%N) p.
Proof.
  intros b V. change low with cut. split; [intros h l _ _|]; rewrite <- (map_map (eval V) (cut 8%N)); generalize (map (eval V)).
  - intros values. destruct (effect_of l); cbn; unfold calculate, width_of_copy; rewrite ?all_whole_cut; try easy.
    destruct (op l == COPY), (op l == COPY_LOW_HALF); try easy.
    all: rewrite map_map; f_equal; apply map_ext; intros v; unfold cut; cbn [fst snd]; f_equal; lia.
  - intros values. split; [intros h | intros; cbn; now rewrite all_whole_cut].
    destruct (term (p b)), (values (operands (p b))) as [|v []]; try easy.
    cbn [map choose as_integer words]. now rewrite if_whole_cut.
Qed.

(** The worst that a machine may do. *)
Definition havoc (m : machine) : damage := fun _ o R loc =>
  let c := constraint_of m o in
  if survives c loc 9%N then R loc else if survives c loc 8%N then cut 8%N (R loc) else undef.

Lemma havoc_spares m : spares_survivors m (havoc m).
Proof.
  intros h o R loc w. unfold havoc, survives. cbn zeta. destruct (has (clobbers _) loc); [easy|].
  destruct (returns_twice _ && _); [now rewrite andb_false_r|].
  destruct (has (clobbers_wide _) loc); [|intros; apply cut_is_part].
  destruct (N.ltb_spec 8 w); [easy|]. intros _. now apply (low_enough (Bytes := cuts) w 8%N), cut_is_part.
Qed.
