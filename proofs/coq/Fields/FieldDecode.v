(* From JSON values to a field and its numbers, and P1 between two fields.

   Nothing is proved about this file, and no proof relies on it. *)

From Chebball Require Import Integers Numbers Certificate Verdicts Operations Lists Json Decode.
From Chebball Require Import Polynomials Isolation Towers Algebraic FieldCheck.

Local Open Scope Z_scope.

(* Z1 to Z3 come before the other keys, which have no meaning without them. *)
Definition read_field v :=
  do _ <- keys v [:: "polynomial"; "interval"] [::]; do listed <- read_integers None (key v "polynomial");
  expect "S3" : (1 <? long_size listed) && ~~ (last 0 listed =? 0); do ends <- read_list plainly 2 (key v "interval");
  let F := Field listed (head zero ends) (last zero ends) in do _ <- check_field F; Ok (setting_of F).

Definition read_coefficients (F : field) v :=
  if v is Object _ then
    do _ <- keys v [:: "alpha"] [::]; do q <- array read_rational (key v "alpha");
    expect "S7" : long_size q <? long_size (polynomial F); Ok q
  else do q <- read_rational v; Ok [:: q].

Definition in_field (S : setting) :=
  Spelling (read_coefficients S) [::] (fun a b => in_alpha S a <= in_alpha S b)%E false.

(* Whether a(alpha) = b(beta): the polynomial b - a(alpha), over the first field, vanishes at beta. *)
Definition same_across (S : setting) (F : field) (a b : coefficients) :=
  let number q := in_alpha S [:: q] in
  if b is [:: c] then (in_alpha S a == number c)%E else
  vanishes (fun s => inverted (last 1%E s)) [seq number (Fraction k 1) | k <- polynomial F]
           (number (first_end F)) (number (second_end F)) (xsub (map number b) [:: in_alpha S a]).

Definition same_field F G :=
  let same a b := scalar_le plainly a b && scalar_le plainly b a in
  [&& all2 Z.eqb (polynomial F) (polynomial G), same (first_end F) (first_end G) & same (second_end F) (second_end G)].

Definition same_value (S : setting) (F : field) :=
  if same_field S F then fun a b => (in_alpha S a == in_alpha S b)%E else same_across S F.
