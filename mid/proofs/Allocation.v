(** The checker of spilling, renaming and de-SSA, as in mid/check/allocation.go.

    The source is in SSA form. The result has the same blocks and lets, but for copies,
    over locations and without parameters. The checker follows backwards the claims
    "here this location holds that name", until each meets the let that makes it true.
    This file defines it, and AllocationProof.v proves it sound. *)

From Minicc Require Export Equations Machine.

(** The types of the source, and the sizes of the slots. *)
Record layout := Layout {
  size : operand -> width;
  registers_for : operand -> set;
  capacity : location -> width }.

(** [place] holds the low [bytes] of [name], which is an operand of the source and not a copy. *)
Record claim := Claim { place : location; name : operand; bytes : width }.

Definition same_claim (c d : claim) : bool := (place c =? place d)%positive && (name c == name d) && (bytes c == bytes d).
Definition among (cs : list claim) (c : claim) : bool := existsb (same_claim c) cs.

(** Any location holds undef. *)
Definition require (c : claim) (cs : list claim) : list claim :=
  if (name c == Undef) || among cs c then cs else c :: cs.

(** Steps backwards, any of which may refuse. *)
Definition and_then {A B} (o : option A) (next : A -> option B) : option B :=
  match o with Some a => next a | None => None end.

Definition provided {A} (test : bool) (a : A) : option A := if test then Some a else None.

(** The lets of a block in the source and in the result, side by side. *)
Inductive pairing := Source (l : binding) | Result (k : binding) | Both (l k : binding).

Section Checker.
Context (m : machine) (types : layout) (p q : proc).

Definition is_move (l : binding) : bool := found (as_copy m l).

Fixpoint align (ls ks : list binding) : list pairing :=
  match ls with
  | [] => map Result ks
  | l :: ls =>
    if is_move l then Source l :: align ls ks else
    (fix skip_copies ks :=
       match ks with
       | [] => Source l :: align ls []
       | k :: ks => if is_move k then Result k :: skip_copies ks else Both l k :: align ls ks
       end) ks
  end.

(** * Claims, backwards *)

Section Claims.
Context (defs : table binding) (fuel : nat).

(** The claim that [loc] holds [w] bytes of [a], through the copies of the source. *)
Fixpoint through_copies (fuel : nat) (loc : location) (a : operand) (w : width) : claim :=
  match fuel, a with
  | S fuel, Var x =>
    match and_then (find defs x) (as_copy m) with
    | Some (_, w', a') => through_copies fuel loc a' (N.min w w')
    | None => Claim loc a w
    end
  | _, _ => Claim loc a w
  end.

Definition claim_for : location -> operand -> width -> claim := through_copies fuel.

(** The constant [a] of the result is what [c] wants. *)
Definition satisfies (a : operand) (c : claim) : bool := (name c == Undef) || (name c == a).

(** The operand [a] of the result must give what [c] wants, wherever [c] wanted it. *)
Definition supply (a : operand) (c : claim) (cs : list claim) : option (list claim) :=
  match a with
  | Var loc => Some (require (Claim loc (name c) (bytes c)) cs)
  | _ => provided (satisfies a c) cs
  end.

Fixpoint before_operands (os os' : list operand) (cs : list claim) : option (list claim) :=
  match os, os' with
  | [], [] => Some cs
  | a :: os, a' :: os' => and_then (before_operands os os' cs) (supply a' (claim_for 1%positive a (size types a)))
  | _, _ => None
  end.

(** A claim on an old value of [x] cannot be met: on some path [x] has none. *)
Definition before_binding (x : var) (cs : list claim) : option (list claim) :=
  provided (forallb (fun c => negb (name c == Var x)) cs) cs.

Definition is_at (loc : location) (c : claim) : bool := (place c =? loc)%positive.
Definition elsewhere (loc : location) (cs : list claim) : list claim := filter (fun c => negb (is_at loc c)) cs.

(** A result meets the claims that its location holds it, and refutes any other on that location. *)
Fixpoint before_results (xs : list var) (locs : list location) (cs : list claim) : option (list claim) :=
  match xs, locs with
  | [], [] => Some cs
  | x :: xs, loc :: locs =>
    and_then (before_results xs locs cs) (fun cs =>
      if forallb (fun c => name c == Var x) (filter (is_at loc) cs) then before_binding x (elsewhere loc cs) else None)
  | _, _ => None
  end.

Definition before_clobbers (o : opcode) (cs : list claim) : option (list claim) :=
  let k := constraint_of m o in provided (forallb (fun c => survives k (place c) (bytes c)) cs) cs.

(** A copy of [w] bytes of [a] hands the claims [moved] on to [a]. *)
Fixpoint hand_on (w : width) (a : operand) (moved cs : list claim) : option (list claim) :=
  match moved with
  | [] => Some cs
  | c :: moved => if (bytes c <=? w)%N then and_then (hand_on w a moved cs) (supply a c) else None
  end.

Definition before_let (both : pairing) (cs : list claim) : option (list claim) :=
  match both with
  | Source l => and_then (as_copy m l) (fun '(x, _, _) => before_binding x cs)
  | Result k => and_then (as_copy m k) (fun '(loc, w, a) =>
      and_then (before_clobbers (op k) (elsewhere loc cs)) (hand_on w a (filter (is_at loc) cs)))
  | Both l k =>
    if negb (is_move l) && (op k == op l) && (effect_of k == effect_of l)
    then and_then (and_then (before_results (outs l) (outs k) cs) (before_clobbers (op l))) (before_operands (ins l) (ins k))
    else None
  end.

Fixpoint before_lets (pairs : list pairing) (cs : list claim) : option (list claim) :=
  match pairs with
  | [] => Some cs
  | both :: pairs => and_then (before_lets pairs cs) (before_let both)
  end.

(** The claims at the start of each block, once its parameters are bound. *)
Context (needs : table (list claim)).

(** A claim at a join is a claim on every edge, with the argument in place of a parameter. *)
Definition on_edge (e : edge) (c : claim) : claim :=
  match name c with
  | Var x => match argument (params (p (target e))) (args e) x with Some a => claim_for (place c) a (bytes c) | None => c end
  | _ => c
  end.

Definition at_end (b : label) : list claim :=
  fold_right require [] (flat_map (fun e => map (on_edge e) (find_or [] needs (target e))) (succs (p b))).

Definition before_terminator (b : label) : option (list claim) :=
  and_then (match opcode_of (term (p b)) with Some o => before_clobbers o (at_end b) | None => Some (at_end b) end)
    (before_operands (operands (p b)) (operands (q b))).

Definition before_block (b : label) : option (list claim) :=
  and_then (before_terminator b) (before_lets (align (lets (p b)) (lets (q b)))).

Definition same_edges (b : label) : bool :=
  (params (q b) == []) && (term (q b) == term (p b)) && (succs (q b) == map (fun e => Edge (target e) []) (succs (p b))).

Definition block_needs_no_more (b : label) : bool :=
  match before_block b with Some cs => forallb (among (find_or [] needs b)) cs | None => false end.

(** Nothing is claimed of the entry, and [needs] is closed. *)
Definition check_claims : bool :=
  match find_or [] needs entry with [] => true | _ => false end &&
  every_pair p q (fun b => same_edges b && block_needs_no_more b).

End Claims.

(** * The least claims

    Nothing here is trusted, since [check_claims] checks the outcome. *)

(** Repeats [f] until [done], up to 2^n times. *)
Fixpoint until {A} (done : A -> bool) (f : A -> A) (n : nat) (a : A) : A :=
  if done a then a else match n with 0 => f a | S n => until done f n (until done f n a) end.

Definition least_claims (defs : table binding) (fuel : nat) : table (list claim) :=
  let callers := fold_left (fun t b =>
    fold_left (fun t e => put (target e) (b :: find_or [] t (target e)) t) (succs (p b)) t) (labels p) no_entries in
  let visit (b : label) '((needs, pending) as unchanged) :=
    if negb (has pending b) then unchanged else
    let pending := remove b pending in
    match before_block defs fuel needs b with
    | Some cs => if forallb (among (find_or [] needs b)) cs then (needs, pending)
                 else (put b cs needs, add_all (find_or [] callers b) pending)
    | None => (needs, pending)
    end in
  let last := fold_left Pos.max (labels p) entry in
  let sweep a := snd (Pos.iter (fun '(b, a) => (Pos.pred b, visit b a)) (last, a) last) in
  fst (until (fun a => subset (snd a) empty) sweep 32 (no_entries, set_of (labels p))).

(** * Register constraints

    The machine can run each let on the locations that it has. This is a condition on
    the text, which the semantics does not need. *)

Fixpoint forall_operands {A B} (test : nat -> A -> B -> bool) (i : nat) (xs : list A) (ys : list B) : bool :=
  match xs, ys with x :: xs, y :: ys => test i x y && forall_operands test (S i) xs ys | _, _ => true end.

Definition meets_constraints (o : opcode) (xs : list var) (locs : list location) (os os' : list operand) : bool :=
  let c := constraint_of m o in
  let free a loc := has (registers_for types a) loc && negb (has (clobbers c) loc) in
  let reads_late a' := early_out c || tied c && negb (a' == hd Undef os') in
  all_new locs empty &&
  forall_operands (fun i x loc =>
    match nth i (out_registers c) None with Some fixed => loc == fixed | None => free (Var x) loc end) 0 xs locs &&
  forall_operands (fun i a a' =>
    let fixed := match nth i (arg_ties c) None with
                 | Some k => nth_error locs (pred (Pos.to_nat k))
                 | None => nth i (arg_registers c) None
                 end in
    match fixed, a' with
    | Some fixed, _ => a' == Var fixed
    | None, Var loc =>
      negb (is_machine_op c) ||
      if is_register loc then free a loc && negb (existsb (same loc) locs && reads_late a') else in_frame c i
    | None, _ => true
    end) 0 os os'.

Definition can_run (both : pairing) : bool :=
  match both with
  | Source _ => true
  | Result k => match as_copy m k with Some (loc, w, _) => is_register loc || (w <=? capacity types loc)%N | None => false end
  | Both l k => meets_constraints (op l) (outs l) (outs k) (ins l) (ins k)
  end.

Definition check_constraints : bool :=
  every_block p (fun b =>
    forallb can_run (align (lets (p b)) (lets (q b))) &&
    match opcode_of (term (p b)) with Some o => meets_constraints o [] [] (operands (p b)) (operands (q b)) | None => true end).

Definition check_allocation : bool :=
  let defs := definitions p in
  let fuel := length (keys defs) in
  check_ssa p && check_constraints && check_claims defs fuel (least_claims defs fuel).

End Checker.
