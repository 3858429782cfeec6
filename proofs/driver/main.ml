(* chebcheck-proved: reads files, calls the extracted [judge], and prints what it returns. *)

(* The extracted code has modules of its own with these two names. *)
module Zarith = Z
open Proved
module Z = Zarith
module Option = Stdlib.Option

let usage =
  "usage: chebcheck-proved CERTIFICATE... [--problem FILE.json] [--json] [--time-limit S]\n\
   A certificate is a file, a folder of .json files, or -.\n\
   exit status: 0 every certificate is verified, 1 one is rejected, 2 one is malformed or unreadable,\n\
   3 one is undecided, 4 a crash. Of 1, 2 and 3, the least that applies."

let contents path =
  let channel = if path = "-" then stdin else open_in_bin path in
  let text = Buffer.create (65536 + try min (in_channel_length channel) (1 lsl 30) with Sys_error _ -> 0) in
  Fun.protect ~finally:(fun () -> close_in_noerr channel) @@ fun () ->
  try while true do Buffer.add_channel text channel 65536 done; "" with End_of_file -> Buffer.contents text

(* Each folder counts once, however many links lead to it. What cannot be listed stands for itself, as does a folder
   without certificates, and so is reported as unreadable. *)
let files path =
  let seen = Hashtbl.create 16 in
  let rec below path =
    match Unix.stat path with
    | { st_kind = S_DIR; st_dev; st_ino } when Hashtbl.mem seen (st_dev, st_ino) -> []
    | { st_kind = S_DIR; st_dev; st_ino } -> (
        Hashtbl.add seen (st_dev, st_ino) ();
        match List.sort compare (Array.to_list (Sys.readdir path)) with
        | names -> List.concat_map (fun name -> below (Filename.concat path name)) names
        | exception Sys_error _ -> [ path ])
    | _ -> if Filename.check_suffix (String.lowercase_ascii path) ".json" then [ path ] else []
    | exception Unix.Unix_error _ -> [ path ]
  in
  match if path = "-" then [] else below path with [] -> [ path ] | found -> List.sort compare found

let fraction { numerator; denominator } = Q.to_string (Q.make numerator denominator)

(* Every digit, if the denominator is a power of ten. An exponent stands for a long run of leading zeros. *)
let decimal q =
  let digits = Z.to_string (Z.abs q.numerator) and places = String.length (Z.to_string q.denominator) - 1 in
  if not (Z.equal q.denominator (Z.pow (Z.of_int 10) places)) then fraction q else
  let sign = if Z.sign q.numerator < 0 then "-" else "" in
  if digits <> "0" && places > String.length digits + 20 then Printf.sprintf "%s%se-%d" sign digits places else
  let padded = String.make (max 0 (places + 1 - String.length digits)) '0' ^ digits in
  let point = String.length padded - places in
  let rec last k = if k > point && padded.[k - 1] = '0' then last (k - 1) else k in
  let decimals = String.sub padded point (last (String.length padded) - point) in
  sign ^ String.sub padded 0 point ^ if decimals = "" then "" else "." ^ decimals

let closed { number_base; number_step; number_radicand } =
  let factor = match fraction number_step with "1" -> " + " | "-1" -> " - " | step -> " + " ^ step ^ "*" in
  if Z.sign number_step.numerator = 0 then fraction number_base
  else fraction number_base ^ factor ^ "sqrt(" ^ fraction number_radicand ^ ")"

let escaped text =
  let letter c =
    if c < ' ' || String.contains "\"\\\127" c then Printf.sprintf "\\u%04x" (Char.code c) else String.make 1 c in
  String.concat "" (List.map letter (List.of_seq (String.to_seq text)))
let quoted text = "\"" ^ escaped text ^ "\""
let or_null show = Option.fold ~none:"null" ~some:show
let members pairs = "{" ^ String.concat ", " (List.map (fun (key, value) -> quoted key ^ ": " ^ value) pairs) ^ "}"

let bounds b =
  members [ ("lower", quoted (decimal b.lower_end)); ("upper", quoted (decimal b.upper_end));
            ("exact", or_null (fun e -> quoted (closed e)) b.closed_form) ]

let listed show items = "[" ^ String.concat ", " (List.rev (List.rev_map show items)) ^ "]"

(* An end of an extent lies between a value that is reached and a limit. *)
let extent (least, greatest) =
  let ending e = members [ ("limit", bounds e.limit); ("reached", or_null bounds e.reached) ] in
  members [ ("least", ending least); ("greatest", ending greatest) ]

(* The balls that the rows belong to. After the balls comes a hole for each positive inner radius. *)
let balls_of_rows problem rows =
  let entries name = match key problem name with Array entries -> Array.of_list entries | _ -> [||] in
  let count = Array.length (entries "centers") and holes = ref [] in
  let note ball = function (Integer k | Ratio (k, _)) when Z.sign k > 0 -> holes := ball :: !holes | _ -> () in
  Array.iteri note (entries "inner_radii_squared");
  let holes = Array.of_list (List.rev !holes) in
  let ball row = let row = Z.to_int row in if row < count then row else holes.(row - count) in
  List.sort_uniq Int.compare (List.rev_map ball rows)

let json = function Boolean b -> string_of_bool b | Integer k -> Z.to_string k | Text w -> quoted w | _ -> "null"

(* The status, and the other words of a verified claim, as the certificate has them. *)
let region_findings document report =
  let claim = word document "claim" in
  let inner =
    match claim with "enclosure" -> key document "farthest" | "partition" -> key document "optimum" | _ -> document in
  let judged = if claim = "miniball" then key document "judged" else document in
  let status = if claim = "miniball" then "optimal" else word inner "status" in
  let wrong_balls () = listed string_of_int (balls_of_rows (key document "problem") report.wrong_rows) in
  [ ("claim", quoted claim); ("status", quoted status); ("radius_squared", or_null bounds report.smallest.squared);
    ("center", or_null (listed bounds) report.smallest.place);
    ("distance_squared", or_null bounds report.farthest.squared);
    ("point", or_null (listed bounds) report.farthest.place);
    ("extents", if report.extents = [] then "null" else listed extent report.extents);
    ("encloses", json (key judged "encloses")); ("wrong", json (key document "wrong"));
    ("wrong_balls", if claim = "robust_center" && status = "bounded" then wrong_balls () else "null") ]

let nothing = { smallest = unmeasured; farthest = unmeasured; extents = []; wrong_rows = [] }
let no_findings = List.map (fun (key, _) -> (key, "null")) (region_findings Null nothing)

(* Each of the paper's claims has keys of its own. *)
let findings document = function
  | RegionFound report -> region_findings document report
  | SqpFound r ->
      let of_ratio part = or_null bounds (Option.bind r.ratios part) in
      region_findings document { nothing with smallest = { unmeasured with place = Some r.center_is } }
      @ [ ("sqp", bounds r.sqp_is); ("gamma", of_ratio (fun s -> Some s.gamma_is));
          ("ratio", of_ratio (fun s -> Some s.ratio_is)); ("simple_gamma", of_ratio (fun s -> s.simple_is));
          ("bounds", of_ratio (fun s -> Some s.optimum_is)) ]
  | RelaxationsFound r ->
      let condition name = (name, json (key (key document "conditions") name)) in
      region_findings document { nothing with farthest = r.reach_is }
      @ [ ("lp", or_null bounds r.lp_is); ("sdp", or_null bounds r.sdp_is); ("ratio", or_null bounds r.promised);
          ("case", json (key document "case")); ("conditions", members [ condition "i"; condition "ii" ]) ]
  | PartitionFound smallest ->
      region_findings document { nothing with smallest } @ [ ("partition", json (key document "partition")) ]

exception Out_of_time

(* The exit status, the verdict, the condition, the message and the findings. *)
let outcome given seconds path =
  let undecided why = (3, "undecided", None, why, no_findings) in
  try
    ignore (Unix.alarm seconds);
    let document = Reader.read ~problem:false (contents path) in
    let result = judge given document in
    ignore (Unix.alarm 0);
    match result with
    | Ok report -> (0, "verified", None, "the claim holds", findings document report)
    | Refused (Rejected condition) -> (1, "rejected", Some condition, "the condition fails", no_findings)
    | Refused (Malformed condition) -> (2, "malformed", Some condition, "the condition fails", no_findings)
    | Refused (Undecided why) -> undecided why
  with failure -> (
    ignore (Unix.alarm 0);
    match failure with
    | Reader.Bad why -> (2, "malformed", Some "S1", why, no_findings)
    | Sys_error why -> (2, "malformed", None, "cannot be read: " ^ why, no_findings)
    | Out_of_time -> undecided (Printf.sprintf "past the time limit of %d s" seconds)
    | Out_of_memory | Stack_overflow -> undecided "out of memory"
    | _ -> raise failure)

let refuse why = prerr_endline ("chebcheck-proved: " ^ escaped why); exit 2

(* The solver reads these keys in any case, so to ignore another spelling would be to compare with another problem. *)
let exactly_spelled document =
  let keys = [ "inner_radii"; "inner_radii_squared"; "halfspaces" ] in
  let test (key, _) =
    if List.mem (String.lowercase_ascii (Reader.plain key)) keys && not (List.mem key keys) then
      raise (Reader.Bad ("the key '" ^ key ^ "' must be spelled exactly")) in
  (match document with Object pairs -> List.iter test pairs | _ -> ());
  document

let given_problem path =
  match read_problem (exactly_spelled (Reader.read ~problem:true (contents path))) with
  | Ok problem -> problem
  | Refused (Malformed why | Rejected why | Undecided why) ->
      refuse (path ^ ": not a problem (" ^ why ^ ")")
  | exception (Reader.Bad why | Sys_error why) -> refuse (path ^ ": " ^ why)

let run () =
  let paths = ref [] and problem = ref None and as_json = ref false and seconds = ref 600 in
  let add path = paths := path :: !paths in
  Arg.parse (Arg.align
    [ ("--problem", Arg.String (fun path -> problem := Some path), "FILE.json the problem that each must be about");
      ("--json", Arg.Set as_json, " print one JSON object for each certificate");
      ("--time-limit", Arg.Set_int seconds, "S whole seconds for each certificate, or 0 for no limit (default: 600)");
      ("-", Arg.Unit (fun () -> add "-"), " standard input") ]) add usage;
  if !paths = [] then refuse "no certificate is named; see --help";
  if !seconds < 0 then refuse "--time-limit must not be negative";
  let given = Option.map given_problem !problem in
  Sys.set_signal Sys.sigalrm (Sys.Signal_handle (fun _ -> raise Out_of_time));
  let check least path =
    let status, verdict, condition, message, found = outcome given !seconds path in
    let head = [ ("file", quoted path); ("verdict", quoted verdict); ("condition", or_null quoted condition) ] in
    let named = Option.fold ~none:"" ~some:(Printf.sprintf " (%s)") condition in
    let detail = if status = 0 then members (List.filter (fun (_, v) -> v <> "null") found) else escaped message in
    if !as_json then print_endline (members (head @ (("message", quoted message) :: found)))
    else print_endline (escaped path ^ ": " ^ verdict ^ named ^ ": " ^ detail);
    if least = 0 || (status > 0 && status < least) then status else least
  in
  List.fold_left check 0 (List.concat_map files (List.rev !paths))

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 1000; allocation_policy = 0 };
  try exit (run ()) with failure ->
    prerr_endline ("chebcheck-proved: crashed, which is a bug: " ^ Printexc.to_string failure);
    exit 4
