(* Reads the terms of IL.v, and the tables that say what their numbers stand for. *)

open Tokens
module C = Checkers

(* Coq's numbers. The bits are read without a sign, which is right for the negation of the least integer too. *)
let rec positive_of_bits n =
  let upper = Int64.shift_right_logical n 1 in
  if upper = 0L then C.XH else if Int64.logand n 1L = 1L then C.XI (positive_of_bits upper) else C.XO (positive_of_bits upper)

let positive n = positive_of_bits (Int64.of_int n)
let rec nat n = if n = 0 then C.O else C.S (nat (n - 1))

let z t =
  let n = integer t in
  if n = 0L then C.Z0 else if n > 0L then C.Zpos (positive_of_bits n) else C.Zneg (positive_of_bits (Int64.neg n))

let count = within 0 0xfffff
let index t = nat (within 0 100_000 t)
let from_zero = within 0 0x7fffffff
let from_one = within 1 0x7fffffff
let bytes t = match count t with 0 -> C.N0 | n -> C.Npos (positive n)
let handle t = positive (from_one t)
let optional t = match from_zero t with 0 -> None | n -> Some (positive n)
let type_ t = positive (1 + count t)
let set t = C.set_of (list handle t)

(* A section that gives each key at most one entry. *)
let entries heading key entry t =
  let all = section heading (pair key entry) t in
  if List.length (List.sort_uniq compare (List.rev_map fst all)) < List.length all then
    damaged t ("'" ^ heading ^ "' has two entries for one key");
  all

let table heading entry t = C.table_of (entries heading handle entry t)

let operand t =
  if accept t "undef" then C.Undef
  else if accept t "const" then C.Const (handle t)
  else if accept t "int" then let of_type = type_ t in C.Int (of_type, z t)
  else C.Var (handle t)

let effect = choice "an effect" [ "pure", C.Pure; "reads", C.Reads; "action", C.Action ]

let binding t =
  let outs = list handle t in
  let effect_of = effect t in
  let op = handle t in
  C.new_let outs effect_of op (list operand t)

let terminator t =
  if accept t "jump" then C.Jump
  else if accept t "if" then C.if_then_else
  else if accept t "switch" then C.Switch (list (pair (pair z z) index) t)
  else if accept t "branch" then C.Branch (handle t)
  else if accept t "return" then C.Return (handle t)
  else expected t "a terminator"

let edge t = let target = handle t in C.new_edge target (list operand t)

let block t =
  let parent = optional t in
  let params = list handle t in
  let lets = list binding t in
  let term = terminator t in
  let operands = list operand t in
  C.new_block parent params lets term operands (list edge t)

let proc heading = table heading block

type property = Copy | Select | Commutative | Machine | Tied | Early_out | Returns_twice

type opcode = {
  properties : property list;
  wrapping : C.positive;
  width : C.n;
  in_frame : C.nat list;
  args : C.positive option list;
  ties : C.positive option list;
  results : C.positive option list;
  clobbers : C.set;
  clobbers_wide : C.set }

let property = choice "a property"
  [ "copy", Copy; "select", Select; "commutative", Commutative; "machine", Machine;
    "tied", Tied; "early-out", Early_out; "returns-twice", Returns_twice ]

let opcode t =
  let _for_people = name t in
  let properties = list property t in
  let wrapping = handle t in
  let width = bytes t in
  let in_frame = list index t in
  let args = list optional t in
  let ties = list optional t in
  let results = list optional t in
  let clobbers = set t in
  { properties; wrapping; width; in_frame; args; ties; results; clobbers; clobbers_wide = set t }

(* The entries of a section, as a function. The certificate is damaged if a checker asks for a key that it lacks. *)
let lookup heading all t =
  let known = Hashtbl.of_seq (List.to_seq all) in
  fun key -> match Hashtbl.find_opt known key with
    | Some entry -> entry
    | None -> damaged t ("the step that ends here uses something that its '" ^ heading ^ "' lacks")
