(* The words of a certificate, and the numbers and lists that are made of them. *)

exception Damaged of string

type t = { channel : in_channel; mutable char : char option; mutable line : int; mutable word : string }

let read_char t =
  if t.char = Some '\n' then t.line <- t.line + 1;
  t.char <- (try Some (input_char t.channel) with End_of_file -> None)

(* Moves to the next word, which is empty at the end of the file. A parenthesis is a word. *)
let rec advance t =
  let word = Buffer.create 8 in
  let rec rest () =
    match t.char with
    | None | Some (' ' | '\n' | '(' | ')') -> t.word <- Buffer.contents word
    | Some c -> Buffer.add_char word c; read_char t; rest ()
  in
  match t.char with
  | Some (' ' | '\n') -> read_char t; advance t
  | Some '(' -> t.word <- "("; read_char t
  | Some ')' -> t.word <- ")"; read_char t
  | _ -> rest ()

let of_channel channel =
  let t = { channel; char = Some ' '; line = 1; word = "" } in
  advance t; t

let damaged t message = raise (Damaged (Printf.sprintf "%d: error: %s" t.line message))

let expected t what =
  let start = String.sub t.word 0 (min 40 (String.length t.word)) in
  damaged t (Printf.sprintf "expected %s, found %s" what
    (if t.word = "" then "the end of the file" else "'" ^ String.escaped start ^ "'"))

let accept t word = t.word = word && (advance t; true)
let expect t word = if not (accept t word) then expected t ("'" ^ word ^ "'")

(* Takes the word, if [meaning] has one for it. *)
let take what meaning t =
  match meaning t.word with Some x -> advance t; x | None -> expected t what

let name = take "a name" (function "" | "(" | ")" -> None | word -> Some word)
let choice what choices = take what (fun word -> List.assoc_opt word choices)
let integer = take "an integer" Int64.of_string_opt

let within low high = take (Printf.sprintf "a number from %d to %d" low high) (fun word ->
  match int_of_string_opt word with Some n when low <= n && n <= high -> Some n | _ -> None)

let list item t =
  let rec items before = if accept t ")" then List.rev before else items (item t :: before) in
  expect t "("; items []

let section heading item t = expect t heading; list item t
let pair first second t = let a = first t in (a, second t)
