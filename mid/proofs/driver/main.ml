(* minicc-checkers: reads a certificate, and prints the verdict of the extracted checkers on each step.

   Nothing here is proved, so it only reads: every decision is a function of checkers.ml.
   The exit status is 0 if all steps are accepted, 3 if one is not, and 1 if the file is damaged. *)

open Tokens
open Terms

(* What every step starts with. *)
type head = {
  opcodes : (C.positive * opcode) list;
  opcode : C.positive -> opcode;
  constant_type : C.positive -> C.positive;
  p : C.proc }

let is h property o = List.mem property (h.opcode o).properties
let set_called heading t = expect t heading; set t
let output = proc "output"

(* The variables with their types, and the type, the size and the registers of an operand. Undef has no type. *)
let types h t =
  let variables = entries "variables" handle type_ t in
  let variable_type = lookup "variables" variables t in
  let layout = lookup "types" (entries "types" type_ (pair bytes set) t) t in
  let type_of = function C.Var x -> variable_type x | C.Int (of_type, _) -> of_type | C.Const c -> h.constant_type c | C.Undef -> C.XH in
  (variables, type_of, (fun a -> fst (layout (type_of a))), fun a -> snd (layout (type_of a)))

(* Each kind reads its annotation and its output, and decides. *)

let parameters h t =
  let globals = table "globals" set t in
  C.decide_parameters h.p (output t) globals

let renaming h t = C.decide_renaming h.p (output t)

let uce h t =
  let reachable = set_called "reachable" t in
  C.decide_uce h.p (output t) reachable

let dve h t =
  let everywhere = set_called "everywhere" t in
  let on_entry = match entries "entry" handle set t with [] -> None | sets -> Some (C.table_of sets) in
  C.decide_dve h.p (output t) everywhere on_entry

let sccp h t =
  let _, type_of, _, _ = types h t in
  let known = table "known" operand t in
  let executable = set_called "executable" t in
  let results = Hashtbl.of_seq (List.to_seq (section "evaluations" (pair (pair handle (list operand)) operand) t)) in
  let evaluate o operands = Hashtbl.find_opt results (o, operands) in
  C.decide_sccp h.p (output t) (is h Copy) (is h Select) evaluate type_of known executable

let gvn h t =
  let _, type_of, _, _ = types h t in
  let classes = table "class" handle t in
  let replacements = table "replacement" handle t in
  C.decide_gvn h.p (output t) (is h Commutative) (fun o -> (h.opcode o).wrapping) type_of classes replacements

let assignment h t =
  let variables, _, _, registers = types h t in
  let globals = table "globals" set t in
  let first_slot = positive 65 in
  let in_registers = List.map (fun (x, _) -> (x, C.Registers (registers (C.Var x)))) variables in
  let in_slots = List.map (fun x -> (x, C.From first_slot)) (section "spilled" handle t) in
  let timing (o, _) = if is h Early_out o then Some (o, C.EarlyOut) else if is h Tied o then Some (o, C.Tied) else None in
  let locations = table "locations" handle t in
  C.decide_assignment h.p globals locations (C.table_of (in_registers @ in_slots)) (C.table_of (List.filter_map timing h.opcodes))

let allocation h t =
  let _, _, size, registers = types h t in
  let capacity = lookup "slots" (entries "slots" handle bytes t) t in
  let copy_width o = if is h Copy o then Some (h.opcode o).width else None in
  let constraint_of o =
    let c = h.opcode o in
    C.new_constraint c.args c.ties c.results c.clobbers c.clobbers_wide (is h Returns_twice o) (is h Machine o)
      (fun i -> List.mem i c.in_frame) (is h Early_out o) (is h Tied o)
  in
  C.decide_allocation h.p (output t) copy_width constraint_of size registers capacity

let kinds =
  [ "parameters", parameters; "renaming", renaming; "uce", uce; "dve", dve;
    "sccp", sccp; "gvn", gvn; "assignment", assignment; "allocation", allocation ]

let step t =
  let pass = name t in
  let procedure = name t in
  let kind = t.word in
  let decide = choice "a kind of step" kinds t in
  let by_go = choice "a verdict" [ "accepted", true; "rejected", false ] t in
  let opcodes = entries "opcodes" handle opcode t in
  let constant_type = lookup "constants" (entries "constants" handle type_ t) t in
  let accepted = decide { opcodes; opcode = lookup "opcodes" opcodes t; constant_type; p = proc "input" t } t in
  let verdict yes = if yes then "accepted" else "rejected" in
  Printf.printf "%s %s %s go:%s coq:%s\n" pass procedure kind (verdict by_go) (verdict accepted);
  accepted

let certificate t =
  if not (accept t "minicc" && accept t "certificate") then damaged t "this is not a certificate of minicc";
  if not (accept t "1") then expected t "the version 1";
  let all_accepted = ref true in
  while accept t "step" do
    if not (step t) then all_accepted := false
  done;
  if not (accept t "end") then expected t "'step' or 'end'";
  if t.word <> "" then expected t "the end of the file";
  !all_accepted

let () =
  let fail message = flush stdout; prerr_endline message; exit 1 in
  match Sys.argv with
  | [| _; path |] when path <> "--help" -> (
    match certificate (of_channel (if path = "-" then stdin else open_in_bin path)) with
    | all_accepted -> exit (if all_accepted then 0 else 3)
    | exception Damaged message -> fail (path ^ ":" ^ message)
    | exception Sys_error message -> fail ("minicc-checkers: error: " ^ message)
    | exception Stack_overflow -> fail "minicc-checkers: error: a step is too large for the stack; raise 'ulimit -s'")
  | _ -> fail "usage: minicc-checkers CERTIFICATE, where - is standard input"
