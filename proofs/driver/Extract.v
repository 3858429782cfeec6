(* The mapping from Coq to OCaml: this page and the libraries that it loads. Nothing proves it right. *)

From Coq Require Import ZArith Extraction ExtrOcamlBasic ExtrOcamlZBigInt ExtrOcamlNativeString.
From Chebball Require Verdicts Json Judge Soundness.

Extraction Blacklist List String Int.

(* Coq's square root and logarithm are 0 where Zarith's are undefined. *)
Extract Inlined Constant Z.ltb => "Big_int_Z.lt_big_int".
Extract Inlined Constant Z.leb => "Big_int_Z.le_big_int".
Extract Inlined Constant Z.lor => "Big_int_Z.or_big_int".
Extract Inlined Constant Z.lxor => "Big_int_Z.xor_big_int".
Extract Inlined Constant Z.gcd => "Big_int_Z.gcd_big_int".
Extract Constant Z.sqrt => "Big_int_Z.(fun k -> if sign_big_int k <= 0 then zero_big_int else sqrt_big_int k)".
Extract Constant Z.log2 =>
  "Big_int_Z.(fun k -> if sign_big_int k <= 0 then zero_big_int else big_int_of_int (Z.log2 k))".

Extraction "proved.ml" Judge.judge Judge.read_problem Json.word Json.key.
