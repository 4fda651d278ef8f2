(** The core of the symbolic checker, mid/check/moves: pure lets may be moved, merged,
    added and removed, and parameters replaced, if each old variable that matters has a
    stand-in whose symbolic value refines it. This file defines the checker, and
    StandInsProof.v proves it sound.

    It covers values.go and the simpler half of safety.go, for steps that keep the blocks,
    the edges and the nesting, and leave each load that is used in its place among the
    actions. It knows nothing of paths, bytes or the contents of memory. *)

From Minicc Require Export Constants Numbering.
Implicit Types p q : proc.

(** The checker trusts neither table. *)
Record witness := Witness {
  stand_ins : table operand;                   (* by old variable; one that has none may not be read *)
  equations : table (opcode * list operand) }. (* by new variable: the floating let that binds it *)

(** What is known at one point of the two terms. *)
Record point := Point {
  old_scope : set;
  new_scope : set;
  covered : set }. (* the new variables whose let would not be stuck, since an old one was not *)

(** A pure let with one result means the same wherever it stands. *)
Definition floating (l : binding) : option var :=
  match effect_of l, outs l with Pure, [x] => Some x | _, _ => None end.

Definition readable (c : point) (o : operand) : bool := match o with Var y => has (new_scope c) y | _ => true end.

Fixpoint position (y : var) (ys : list var) : option nat :=
  match ys with
  | [] => None
  | z :: ys => if z == y then Some 0 else option_map S (position y ys)
  end.

Section Checker.
Context (fold : folding) (A : algebra) (speculable : opcode -> bool) (w : witness).

Definition stand_in_at (c : point) (o : operand) : option operand :=
  match o with
  | Var x => if has (old_scope c) x then find (stand_ins w) x else None
  | _ => Some o
  end.

Definition stand_for (c : point) (old now : list operand) : bool :=
  forallb2 (fun a b => stand_in_at c a == Some b) old now.

Definition same_operands (c : point) (old now : list operand) : bool := stand_for c old now && forallb (readable c) now.

(** Binds, on both sides at once, variables that no equation describes. *)
Definition bind_both (c : point) (xs ys : list var) : option point :=
  if all_new ys (new_scope c) && forallb (fun y => negb (found (find (equations w) y))) ys
  then Some (Point (add_all xs (old_scope c)) (add_all ys (new_scope c)) (covered c)) else None.

Definition in_same_positions (xs ys : list var) : bool :=
  forallb2 (fun x y => match find (stand_ins w) x with Some o => o == Var y | None => true end) xs ys.

(** ** Lets *)

(** Both apply one operation to the same operands, and the new let promises no more. *)
Definition is_congruent (c : point) (l : binding) (o : operand) : bool :=
  match match o with Var y => find (equations w) y | _ => None end with
  | Some (operation, now) =>
    ((operation == op l) || (operation == wrapping A (op l))) &&
    (stand_for c (ins l) now || commutes A (op l) && stand_for c (swap (ins l)) now)
  | None => false
  end.

Definition is_selected (c : point) (l : binding) (o : operand) : bool :=
  match ins l with
  | [test; a; b] =>
    match stand_in_at c test with
    | Some (Int _ n) => is_select fold (op l) && stand_for c [if n == 0%Z then b else a] [o]
    | _ => false
    end
  | _ => false
  end.

Definition is_folded (c : point) (l : binding) (o : operand) : bool :=
  let now := map (fun a => match stand_in_at c a with Some b => b | None => a end) (ins l) in
  stand_for c (ins l) now && forallb is_constant (o :: now) && (evaluate fold (op l) now == Some o).

(** The stand-in [o] refines the result of the old let [l]. *)
Definition stands_for_let (c : point) (l : binding) (o : operand) : bool :=
  is_congruent c l o || is_copy fold (op l) && stand_for c (ins l) [o] || is_selected c l o || is_folded c l o.

(** An old let that needs no partner. *)
Definition old_alone (c : point) (l : binding) : option point :=
  if negb (effect_of l == Action) && forallb (fun x => negb (found (find (stand_ins w) x))) (outs l) then Some c else
  match floating l with
  | None => None
  | Some x =>
    match find (stand_ins w) x with
    | None => None
    | Some o =>
      if stands_for_let c l o
      then Some (Point (add x (old_scope c)) (new_scope c) (add_all (vars [o]) (covered c))) else None
    end
  end.

(** A new let that needs none. It must not get stuck where nothing did. *)
Definition new_alone (c : point) (k : binding) : option point :=
  match floating k with
  | None => None
  | Some y =>
    if (find (equations w) y == Some (op k, ins k)) && negb (has (new_scope c) y) && forallb (readable c) (ins k) &&
       (speculable (op k) || has (covered c) y)
    then Some (Point (old_scope c) (add y (new_scope c)) (covered c)) else None
  end.

Definition in_step (c : point) (l k : binding) : option point :=
  if (effect_of k == effect_of l) && (op k == op l) && same_operands c (ins l) (ins k) && in_same_positions (outs l) (outs k)
  then bind_both c (outs l) (outs k) else None.

Definition head_alone (alone : point -> binding -> option point) (c : point) (ls : list binding) : option point :=
  match ls with l :: _ => alone c l | [] => None end.

(** The old side leads, so that its lets may cover those of the new. *)
Fixpoint follow (fuel : nat) (c : point) (ls ks : list binding) : option point :=
  match fuel with
  | O => None
  | S fuel =>
    match head_alone old_alone c ls, head_alone new_alone c ks, ls, ks with
    | Some c, _, _, _ => follow fuel c (tl ls) ks
    | _, Some c, _, _ => follow fuel c ls (tl ks)
    | _, _, l :: ls, k :: ks => match in_step c l k with Some c => follow fuel c ls ks | None => None end
    | _, _, [], [] => Some c
    | _, _, _, _ => None
    end
  end.

(** ** Blocks *)

Context (p q : proc).

Definition parameter_index (f : label) (o : operand) : option nat :=
  match o with Var y => position y (params (q f)) | _ => None end.

(** What the new value [o], as seen in the target of [e], is for those who take [e]. *)
Definition through (e : edge) (o : operand) : operand :=
  match parameter_index (target e) o with Some i => nth i (args e) Undef | None => o end.

Definition same_edge (c : point) (e e' : edge) : bool :=
  (target e' == target e) && forallb (readable c) (args e') &&
  forallb2 (fun x a => match find (stand_ins w) x with Some o => stand_in_at c a == Some (through e' o) | None => true end)
    (params (p (target e))) (args e).

Definition same_ending (c : point) (b : label) : bool :=
  (term (q b) == term (p b)) && same_operands c (operands (p b)) (operands (q b)) &&
  forallb2 (same_edge c) (succs (p b)) (succs (q b)).

(** The stand-in of a parameter is a parameter of the same block, or is in scope before it. *)
Definition parameters_have_values (c : point) (f : label) : bool :=
  forallb (fun x => match find (stand_ins w) x with
                    | Some o => found (parameter_index f o) || readable c o
                    | None => true
                    end) (params (p f)).

Definition follow_block (b : label) (outer : point) : option point :=
  match bind_both outer (params (p b)) (params (q b)) with
  | None => None
  | Some c =>
    match follow (S (length (lets (p b)) + length (lets (q b)))) c (lets (p b)) (lets (q b)) with
    | None => None
    | Some c => if parameters_have_values outer b && same_ending c b then Some c else None
    end
  end.

Definition check_moves : bool :=
  every_pair p q (fun f => parent (q f) == parent (p f)) && in_same_positions (params (p entry)) (params (q entry)) &&
  walk p follow_block (Point empty empty empty).

End Checker.

(** The witness that the Go makes: a variable's stand-in is its replacement, or else itself if it is still bound. *)
Definition witness_for q (replaced : list (var * operand)) : witness :=
  let equation l := match floating l with Some y => [(y, (op l, ins l))] | None => [] end in
  Witness (table_of (map (fun x => (x, Var x)) (all_bindings q) ++ replaced))
    (table_of (flat_map (fun f => flat_map equation (lets (q f))) (labels q))).
