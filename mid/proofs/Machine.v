(** The machine that allocated code runs on.

    Its variables are locations, and it is IL/I but for one thing: an operation
    leaves anything at all in the locations that it clobbers. This file only defines. *)

From Coq Require Export BinNat.
From Minicc Require Export Definedness.

(** The 64 registers, and then the spill slots. *)
Definition location := var.
Definition is_register (loc : location) : bool := (loc <=? 64)%positive.

(** In bytes. *)
Definition width := N.

(** What a machine says about an operation: an il.Constraint, and part of its il.OpInfo. *)
Record constraint := Constraint {
  arg_registers : list (option location);
  arg_ties : list (option positive); (* the result, counted from 1, whose register that operand must have *)
  out_registers : list (option location);
  clobbers : set;
  clobbers_wide : set;     (* only their low eight bytes survive *)
  returns_twice : bool;    (* a second return restores registers, but no slot *)
  is_machine_op : bool;
  in_frame : nat -> bool;  (* whether that operand may be in a slot *)
  early_out : bool;        (* it reads all operands after it has begun to write *)
  tied : bool              (* it reads so all but the first *) }.

Record machine := Machine {
  copy_width : opcode -> option width;
  constraint_of : opcode -> constraint }.

(** The low [w] bytes of [loc] outlast the operation. *)
Definition survives (c : constraint) (loc : location) (w : width) : bool :=
  negb (has (clobbers c) loc) && negb (has (clobbers_wide c) loc && (8 <? w)%N) &&
  negb (returns_twice c && negb (is_register loc)).

Definition opcode_of (t : terminator) : option opcode :=
  match t with Branch o | Return o => Some o | _ => None end.

(** The destination, the width and the operand of a copy. *)
Definition as_copy (m : machine) (l : binding) : option (var * width * operand) :=
  match copy_width m (op l), outs l, effect_of l, ins l with
  | Some w, [x], Pure, [a] => Some (x, w, a)
  | _, _, _, _ => None
  end.

(** [low w v] has the low [w] bytes of [v], and is undefined above them. *)
Class Bytes {M : Meaning} (D : Definedness M) := {
  low : width -> value -> value;
  low_below : forall w v, low w v ⊑ v;
  low_monotone : forall w v u, v ⊑ u -> low w v ⊑ low w u;
  low_enough : forall w w' v u, (w <= w')%N -> low w v ⊑ u -> low w v ⊑ low w' u }.

Section Semantics.
Context {M : Meaning} {D : Definedness M} {B : Bytes D} (m : machine).

Definition copies_right : Prop :=
  forall o w v, copy_width m o = Some w -> compute o [v] = Some [low w v].

(** No operation of [p] looks at more of an operand than its [size]. For an integer of
    any type that is eight bytes, since selection relies on the zeros above narrow ones. *)
Definition reads_within (size : operand -> width) (p : proc) : Prop :=
  let all V := map (eval V) in
  let cut V := map (fun a => low (size a) (eval V a)) in
  forall b V,
    (forall h l, In l (lets (p b)) -> as_copy m l = None ->
       outcome h (effect_of l) (op l) (all V (ins l)) = outcome h (effect_of l) (op l) (cut V (ins l))) /\
    ends_alike (term (p b)) (all V (operands (p b))) (cut V (operands (p b))).

(** What an operation does to the locations, apart from its results. *)
Definition damage : Type := past -> opcode -> env -> env.

Definition spares_survivors (d : damage) : Prop :=
  forall h o R loc w, survives (constraint_of m o) loc w = true -> low w (R loc) ⊑ d h o R loc.

Definition machine_step (d : damage) (q : proc) : @system call (list value) call state := fun h s =>
  let '(At F R b ls) := s in
  match ls with
  | l :: ls => perform h (effect_of l) (op l) (map (eval R) (ins l))
                 (fun results => At F (bind (d h (op l) R) (outs l) results) b ls)
  | [] => finish h (term (q b)) (map (eval R) (operands (q b))) (succs (q b))
            (fun e => let R' := match opcode_of (term (q b)) with Some o => d h o R | None => R end in
                      enter q [] R' (target e) (map (eval R) (args e)))
  end.

(** From any contents [R] of the locations. *)
Definition machine_traces (d : damage) (q : proc) (R : env) : trace -> Prop :=
  produces (machine_step d q) [] (At [] R entry (lets (q entry))).

End Semantics.
