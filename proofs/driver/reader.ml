(* JSON text as the type of Json.v: the condition S1, and the numbers of certificates/FORMAT-problem.md. *)

module Zarith = Z
open Proved
module Z = Zarith

exception Bad = Encodings.Bad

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

let is_blank code =
  List.exists (fun (first, last) -> first <= code && code <= last)
    [ (0x09, 0x0D); (0x1C, 0x20); (0x85, 0x85); (0xA0, 0xA0); (0x1680, 0x1680); (0x2000, 0x200A); (0x2028, 0x2029);
      (0x202F, 0x202F); (0x205F, 0x205F); (0x3000, 0x3000) ]

(* Without the white space at its ends, and in ASCII, with a question mark for a letter that no number has. *)
let plain s =
  let letter code =
    if is_blank code then ' ' else if code = 0x2212 then '-' else if code < 128 then Char.chr code else '?' in
  let next at = if at < String.length s then Some (Encodings.utf_8 s at) else None in
  String.trim (String.of_seq (Seq.map letter (Seq.unfold next 0)))

(* The most digits in a part of a number, and the largest exponent. *)
let limit = 10_000

(* A number in a user's problem, which may also be a decimal, and means exactly what is written. *)
let decimal written =
  let s = String.lowercase_ascii (plain written) in
  let body = unsigned "+-" s and sign = if String.starts_with ~prefix:"-" s then "-" else "" in
  let cut c s absent =
    match String.index_opt s c with Some k -> (String.sub s 0 k, drop (k + 1) s) | None -> (s, absent) in
  let mantissa, exponent = cut 'e' body "0" in
  let whole, decimals = cut '.' mantissa "" and top, bottom = cut '/' body "" in
  let modest digits = all_digits digits && String.length digits <= limit in
  if modest (whole ^ decimals) && modest (unsigned "+-" exponent) && Z.(leq (abs (of_string exponent)) ~$limit) then
    let power = Z.to_int (Z.of_string exponent) - String.length decimals and ten k = Z.pow (Z.of_int 10) (max k 0) in
    Ratio (Z.mul (Z.of_string (sign ^ whole ^ decimals)) (ten power), ten (-power))
  else if modest top && modest bottom then ratio (sign ^ body)
  else Text written

let shared = Array.init 1024 (fun k -> Integer (Z.of_int k))

(* A user's problem has decimals, except within its field and its algebraic numbers. *)
let read ~problem data =
  let text = (if problem then Encodings.of_problem else Encodings.of_certificate) data in
  let at = ref 0 and length = String.length text in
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
  let number decimals =
    let start = !at in
    ignore (accept '-');
    let short = if accept '0' then 0 else digits () in
    let stop = !at in
    if accept '.' then ignore (digits ());
    if accept 'e' || accept 'E' then (ignore (accept '+' || accept '-'); ignore (digits ()));
    if !at > stop && not problem then bad "a number that is not an integer"
    else if !at > stop || decimals then (if decimals then decimal else ratio) (String.sub text start (!at - start))
    else if stop - start > 9 then Integer (Z.of_substring text ~pos:start ~len:(stop - start))
    else if text.[start] = '-' then Integer (Z.of_int (-short))
    else if short < Array.length shared then shared.(short)
    else Integer (Z.of_int short)
  in
  let escaped_unit () =
    let hex = String.init 4 (fun _ -> next ()) in
    if String.for_all (String.contains "0123456789abcdefABCDEF") hex then int_of_string ("0x" ^ hex)
    else bad "a bad escape"
  in
  let escaped_code () =
    let high = escaped_unit () in
    let after = !at in
    let low = if Encodings.is_high high && accept '\\' && accept 'u' then escaped_unit () else 0 in
    if Encodings.is_low low then Encodings.joined high low else (at := after; high)
  in
  let rec letters found =
    match next () with
    | '"' -> Buffer.contents found
    | '\000' .. '\031' -> bad "an unfinished string"
    | '\\' ->
        (match next () with
        | 'u' -> Encodings.add_code found (escaped_code ())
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
  let rec value decimals depth =
    blanks ();
    match peek () with
    | ('[' | '{') when depth > 100 -> bad "too deep a nesting"
    | '[' -> Array (listed ']' (fun () -> value decimals (depth + 1)))
    | '{' ->
        let member () =
          let key = quoted () in
          expect ':';
          (key, value (decimals && key <> "field" && key <> "alpha") (depth + 1))
        in
        let pairs = listed '}' member in
        if List.compare_lengths (List.sort_uniq compare (List.rev_map fst pairs)) pairs <> 0 then bad "a repeated key";
        Object pairs
    | '"' -> (if decimals then decimal else ratio) (quoted ())
    | 't' -> word "true" (Boolean true)
    | 'f' -> word "false" (Boolean false)
    | 'n' -> word "null" Null
    | 'N' when problem -> word "NaN" (Text "NaN")
    | 'I' when problem -> word "Infinity" (Text "Infinity")
    | '-' when problem && !at + 1 < length && text.[!at + 1] = 'I' -> word "-Infinity" (Text "-Infinity")
    | _ -> number decimals
  in
  let document = value problem 0 in
  blanks ();
  match document with Object _ when !at = length -> document | _ -> bad "not one object"
