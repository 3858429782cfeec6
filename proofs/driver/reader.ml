(* JSON text, by RFC 8259 and no more, as the type of Json.v: the condition S1. *)

module Zarith = Z
open Proved
module Z = Zarith

exception Bad of string

let is_digit c = '0' <= c && c <= '9'
let all_digits s = s <> "" && String.for_all is_digit s
let drop k s = String.sub s k (String.length s - k)
let unsigned signs s = if s <> "" && String.contains signs s.[0] then drop 1 s else s

(* A certificate's string. *)
let ratio s =
  match String.split_on_char '/' s with
  | [ top ] when all_digits (unsigned "-" top) -> Ratio (Z.of_string top, Z.one)
  | [ top; bottom ] when all_digits (unsigned "-" top) && all_digits bottom ->
      Ratio (Z.of_string top, Z.of_string bottom)
  | _ -> Text s

(* A number in a user's problem, which may also be a decimal, and means exactly what is written. *)
let decimal s =
  let s = String.lowercase_ascii (String.trim s) in
  let s = if String.starts_with ~prefix:"\u{2212}" s then "-" ^ drop 3 s else s in
  let body = unsigned "+-" s and sign = if String.starts_with ~prefix:"-" s then "-" else "" in
  let cut c s absent =
    match String.index_opt s c with Some k -> (String.sub s 0 k, drop (k + 1) s) | None -> (s, absent) in
  let mantissa, exponent = cut 'e' body "0" in
  let whole, decimals = cut '.' mantissa "" in
  let modest = all_digits (unsigned "+-" exponent) && Z.(leq (abs (of_string exponent)) ~$10_000) in
  if all_digits (whole ^ decimals) && modest then
    let power = int_of_string exponent - String.length decimals and ten k = Z.pow (Z.of_int 10) (max k 0) in
    Ratio (Z.mul (Z.of_string (sign ^ whole ^ decimals)) (ten power), ten (-power))
  else if body <> "" && is_digit body.[0] then ratio (sign ^ body)
  else Text s

let shared = Array.init 1024 (fun k -> Integer (Z.of_int k))

let read ~decimals text =
  let at = ref (if String.starts_with ~prefix:"\u{FEFF}" text then 3 else 0) and length = String.length text in
  let bad what = raise (Bad (Printf.sprintf "%s at byte %d" what !at)) in
  let peek () = if !at < length then text.[!at] else '\000' in
  let next () = let c = peek () in incr at; c in
  let accept (c : char) = peek () = c && (incr at; true) in
  let rec blanks () = match peek () with ' ' | '\t' | '\n' | '\r' -> incr at; blanks () | _ -> () in
  let token c = blanks (); accept c in
  let expect c = if not (token c) then bad (Printf.sprintf "no %c" c) in
  (* The value of a run of digits, which is used only if there are few. *)
  let rec run value = if is_digit (peek ()) then run ((10 * value) + Char.code (next ()) - Char.code '0') else value in
  let digits () = if is_digit (peek ()) then run 0 else bad "no digit" in
  let word w value = String.iter (fun c -> if next () <> c then bad "an unknown word") w; value in
  let number () =
    let start = !at in
    ignore (accept '-');
    let short = if accept '0' then 0 else digits () in
    let stop = !at in
    if accept '.' then ignore (digits ());
    if accept 'e' || accept 'E' then (ignore (accept '+' || accept '-'); ignore (digits ()));
    if !at > stop && not decimals then bad "a number that is not an integer"
    else if !at > stop then decimal (String.sub text start (!at - start))
    else if stop - start > 9 then Integer (Z.of_substring text ~pos:start ~len:(stop - start))
    else if text.[start] = '-' then Integer (Z.of_int (-short))
    else if short < Array.length shared then shared.(short)
    else Integer (Z.of_int short)
  in
  let rec letters found =
    match next () with
    | '"' -> Buffer.contents found
    | '\000' .. '\031' -> bad "an unfinished string"
    | '\\' ->
        (match next () with
        | 'u' ->
            let hex = String.init 4 (fun _ -> next ()) in
            if not (String.for_all (String.contains "0123456789abcdefABCDEF") hex) then bad "a bad escape";
            let code = int_of_string ("0x" ^ hex) in
            Buffer.add_utf_8_uchar found (if Uchar.is_valid code then Uchar.of_int code else Uchar.rep)
        | c -> (
            match String.index_opt "\"\\/bfnrt" c with
            | Some k -> Buffer.add_char found "\"\\/\b\012\n\r\t".[k]
            | None -> bad "a bad escape"));
        letters found
    | c -> Buffer.add_char found c; letters found
  in
  let quoted () = expect '"'; letters (Buffer.create 16) in
  let listed close item =
    let rec more found =
      let found = item () :: found in
      if token ',' then more found else (expect close; List.rev found)
    in
    incr at;
    if token close then [] else more []
  in
  let rec value depth =
    blanks ();
    match peek () with
    | ('[' | '{') when depth > 100 -> bad "too deep a nesting"
    | '[' -> Array (listed ']' (fun () -> value (depth + 1)))
    | '{' ->
        let pairs = listed '}' (fun () -> let key = quoted () in expect ':'; (key, value (depth + 1))) in
        if List.compare_lengths (List.sort_uniq compare (List.rev_map fst pairs)) pairs <> 0 then bad "a repeated key";
        Object pairs
    | '"' -> (if decimals then decimal else ratio) (quoted ())
    | 't' -> word "true" (Boolean true)
    | 'f' -> word "false" (Boolean false)
    | 'n' -> word "null" Null
    | _ -> number ()
  in
  let document = value 0 in
  blanks ();
  match document with Object _ when !at = length -> document | _ -> bad "not one object"
