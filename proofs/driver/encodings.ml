(* From the bytes of a file to UTF-8 text without a byte-order mark. *)

exception Bad of string

let is_high code = 0xD800 <= code && code < 0xDC00
let is_low code = 0xDC00 <= code && code < 0xE000
let joined high low = 0x10000 + ((high - 0xD800) lsl 10) + (low - 0xDC00)

(* A surrogate is written like any other code, since an escape may name one. *)
let add_code text code =
  let byte k = Buffer.add_char text (Char.chr k) in
  let more, lead = if code < 0x80 then (0, 0) else if code < 0x800 then (1, 0xC0)
    else if code < 0x10000 then (2, 0xE0) else (3, 0xF0) in
  byte (lead lor (code lsr (6 * more)));
  for k = more - 1 downto 0 do byte (0x80 lor ((code lsr (6 * k)) land 0x3F)) done

(* The code that starts at a place, and the place after it. The code is -1 if the bytes make none. *)
let utf_8 data at =
  let lead = Char.code data.[at] in
  let more, least = if lead < 0xE0 then (1, 0x80) else if lead < 0xF0 then (2, 0x800) else (3, 0x10000) in
  let rec gather code k =
    if k > more then if code < least then -1 else code
    else if at + k >= String.length data || Char.code data.[at + k] lsr 6 <> 2 then -1
    else gather ((code lsl 6) lor (Char.code data.[at + k] land 0x3F)) (k + 1) in
  if lead < 0x80 then (lead, at + 1)
  else if lead < 0xC0 || lead > 0xF7 then (-1, at + 1)
  else (gather (lead land (0x3F lsr more)) 1, at + more + 1)

(* The same for UTF-16 and UTF-32, whose units have `width` bytes. *)
let wide ~big width data at =
  let unit at =
    let byte k = Char.code data.[at + if big then k else width - 1 - k] in
    if at + width > String.length data then -1
    else List.fold_left (fun u b -> (256 * u) + b) 0 (List.init width byte) in
  if width = 2 && is_high (unit at) && is_low (unit (at + 2)) then (joined (unit at) (unit (at + 2)), at + 4)
  else (unit at, at + width)

let decoded next data =
  let text = Buffer.create (String.length data) in
  let rec from at =
    if at < String.length data then (
      let code, after = next data at in
      if not (Uchar.is_valid code) then raise (Bad (Printf.sprintf "invalid text at byte %d" at));
      if at > 0 || code <> 0xFEFF then add_code text code;
      from after) in
  from 0;
  Buffer.contents text

let of_certificate data = if String.for_all (fun c -> c < '\128') data then data else decoded utf_8 data

let of_problem data =
  let starts prefix = String.starts_with ~prefix data in
  let zeros = List.for_all (fun at -> at < String.length data && data.[at] = '\000') in
  if starts "\xFF\xFE\000\000" then decoded (wide ~big:false 4) data
  else if starts "\xFF\xFE" then decoded (wide ~big:false 2) data
  else if starts "\xFE\xFF" then decoded (wide ~big:true 2) data
  else if zeros [ 0 ] then decoded (wide ~big:true (if zeros [ 1 ] then 4 else 2)) data
  else if zeros [ 1 ] then decoded (wide ~big:false (if zeros [ 2; 3 ] then 4 else 2)) data
  else decoded utf_8 data
