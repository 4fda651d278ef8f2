(** IL as minicc stores it, and its two semantics.

    A procedure is a table of blocks. A block is a function of the papers: it binds
    its parameters, runs its lets, defines as one mutually recursive group the blocks
    whose parent it is, and then returns or applies one of its successors. *)

From Minicc Require Export Base Equivalence.

(** * Syntax *)

Notation var := positive (only parsing).
Notation label := positive (only parsing).

(** Stands for all that a let has besides operands and results: its operation, types and attributes. *)
Notation opcode := positive (only parsing).

Inductive operand :=
| Var (x : var)
| Int (type : positive) (n : Z)
| Const (c : positive)  (* any other constant: a float or an address *)
| Undef.

Inductive effect :=
| Pure    (* the results depend on the operands alone *)
| Reads   (* they depend on the actions so far too, as a load's do *)
| Action. (* an event of the trace: a call, a store, anything volatile *)

Record binding := Let { outs : list var; effect_of : effect; op : opcode; ins : list operand }.

Record edge := Edge { target : label; args : list operand }.

(** From [low] to [high], take that successor. *)
Definition case : Type := Z * Z * nat.

Inductive terminator :=
| Jump
| Switch (cases : list case) (* successor 0 is the default *)
| Branch (o : opcode)        (* a machine's branch; with no successors, [unreachable] *)
| Return (o : opcode).       (* any way to end, such as [return] and [trap] *)

Definition If : terminator := Switch [(0%Z, 0%Z, 1)].

Record block := Block {
  parent : option label;
  params : list var;
  lets : list binding;
  term : terminator;
  operands : list operand; (* of the terminator *)
  succs : list edge }.

Record proc := Proc { blocks : table block }.

Definition entry : label := 1%positive.

(** A label that is not defined stands for a block that is stuck. *)
Definition missing : block := Block None [] [] Jump [] [].
Definition block_at (p : proc) : label -> block := find_or missing (blocks p).
Coercion block_at : proc >-> Funclass.

Definition labels (p : proc) : list label := keys (blocks p).
Definition vars (os : list operand) : list var :=
  flat_map (fun o => match o with Var x => [x] | _ => [] end) os.
Definition binds (b : block) : list var := params b ++ flat_map outs (lets b).

#[export] Instance operand_equality : Equality operand.
Proof. red. decide equality; apply equal. Defined.
#[export] Instance effect_equality : Equality effect.
Proof. red. decide equality. Defined.
#[export] Instance binding_equality : Equality binding.
Proof. red. decide equality; apply equal. Defined.
#[export] Instance edge_equality : Equality edge.
Proof. red. decide equality; apply equal. Defined.
#[export] Instance terminator_equality : Equality terminator.
Proof. red. decide equality; apply equal. Defined.
#[export] Instance block_equality : Equality block.
Proof. red. decide equality; apply equal. Defined.

Fixpoint case_for (n : Z) (cases : list case) : nat :=
  match cases with
  | [] => 0
  | (low, high, i) :: rest => if (Z.leb low n && Z.leb n high)%bool then i else case_for n rest
  end.

(** * The meaning of operations

    Every theorem holds for every [Meaning]. [None] is stuck. [shown] is what an action
    or a [Return] shows of its operands, which in the papers is all. *)

Class Meaning := {
  value : Type;
  undef : value;
  integer : positive -> Z -> value;
  constant : positive -> value;
  as_integer : value -> option Z;
  as_integer_integer : forall type n, as_integer (integer type n) = Some n;
  compute : opcode -> list value -> option (list value);
  load : opcode -> @history (opcode * list value) (list value) -> list value -> option (list value);
  shown : opcode -> list value -> option (list value);
  branch : opcode -> @history (opcode * list value) (list value) -> list value -> option nat }.

(** * Semantics *)

Inductive reading := ILF | ILI.

Section Semantics.
Context {M : Meaning}.

(** An action with its operands, or a [Return] with its. *)
Definition call : Type := opcode * list value.
Definition past : Type := @history call (list value).

(** A variable that nothing has bound is [undef]. *)
Definition env : Type := var -> value.
Definition unbound : env := fun _ => undef.

Fixpoint bind (V : env) (xs : list var) (vs : list value) : env :=
  match xs with
  | [] => V
  | x :: xs => bind (fun y => if y == x then hd undef vs else V y) xs (tl vs)
  end.

Definition eval (V : env) (o : operand) : value :=
  match o with
  | Var x => V x
  | Int type n => integer type n
  | Const c => constant c
  | Undef => undef
  end.

(** The papers' context F, the innermost group first. A group is named by the block
    that defines it, and its closures share the environment at that block's end. *)
Definition context : Type := list (label * env).

(** The environment of the group of [g], and the groups around it. *)
Fixpoint rewind (g : label) (F : context) : option (env * context) :=
  match F with
  | [] => None
  | (b, V) :: outer => if b == g then Some (V, outer) else rewind g outer
  end.

(** A configuration: the lets [rest] of the block [here] are still to run. *)
Record state := At { closures : context; environment : env; here : label; rest : list binding }.

Definition enter (p : proc) (F : context) (V : env) (f : label) (vs : list value) : state :=
  At F (bind V (params (p f)) vs) f (lets (p f)).

(** Application, at the end of [b]. Here alone the two semantics differ. *)
Definition apply (r : reading) (p : proc) (F : context) (V : env) (b : label) (e : edge) : option state :=
  let f := target e in
  let vs := map (eval V) (args e) in
  match r with
  | ILI => Some (enter p [] V f vs)
  | ILF =>
    match parent (p f) with
    | None => None
    | Some g =>
      match rewind g ((b, V) :: F) with
      | None => None
      | Some (Vg, outer) => Some (enter p ((g, Vg) :: outer) Vg f vs)
      end
    end
  end.

Definition choose (h : past) (t : terminator) (vs : list value) : option nat :=
  match t, vs with
  | Jump, _ => Some 0
  | Switch cases, [v] => option_map (fun n => case_for n cases) (as_integer v)
  | Branch o, _ => branch o h vs
  | _, _ => None
  end.

Definition proceed {A} (o : option A) (next : A -> @move call (list value) call state) :=
  match o with Some a => next a | None => Stuck end.

Definition step (r : reading) (p : proc) : @system call (list value) call state := fun h s =>
  let '(At F V b ls) := s in
  match ls with
  | l :: ls =>
    let vs := map (eval V) (ins l) in
    let next results := At F (bind V (outs l) results) b ls in
    match effect_of l with
    | Pure => proceed (compute (op l) vs) (fun results => Silent (next results))
    | Reads => proceed (load (op l) h vs) (fun results => Silent (next results))
    | Action => proceed (shown (op l) vs) (fun seen => Calls (op l, seen) next)
    end
  | [] =>
    let vs := map (eval V) (operands (p b)) in
    match term (p b) with
    | Return o => proceed (shown o vs) (fun seen => Returns (o, seen))
    | t => proceed (choose h t vs) (fun i =>
           proceed (nth_error (succs (p b)) i) (fun e =>
           proceed (apply r p F V b e) Silent))
    end
  end.

Definition start (p : proc) (inputs : list value) : state := enter p [] unbound entry inputs.

(** * Equivalence of procedures *)

Definition traces (r : reading) (p : proc) (inputs : list value) : trace -> Prop :=
  produces (step r p) [] (start p inputs).

Definition related (k : kind) (r : reading) (p : proc) (r' : reading) (q : proc) : Prop :=
  forall h inputs, similar k (step r p) (step r' q) h (start p inputs) (start q inputs).

Definition equivalent (r : reading) (p : proc) (r' : reading) (q : proc) : Prop :=
  forall inputs, same_traces (traces r p inputs) (traces r' q inputs).

(** [p], read as [r], may be replaced by [q], read as [r']. *)
Definition improves (r : reading) (p : proc) (r' : reading) (q : proc) : Prop :=
  forall inputs, refined_by (traces r p inputs) (traces r' q inputs).

End Semantics.
