(* What the program calls: it reads a certificate, compares its problem with a given one (P1), and checks it. *)

From Chebball Require Import Integers Numbers Certificate Verdicts Check Json Decode.

Local Open Scope Z_scope.

(* A user's problem, with radii or with their squares. *)
Definition read_problem v :=
  let squared name square_name :=
    expect "S6" : ~~ (has_key v name && has_key v square_name);
    if lookup v name is Some radii then
      do radii <- entries read_rational radii; expect "S6" : all (fun r => 0 <=? numerator r) radii;
      let square '(Fraction k d) := Ratio (k * k) (Zpos (d * d)) in Ok [:: (square_name, Array (long_map square radii))]
    else Ok [::] in
  do outer <- squared "radii" "radii_squared"; do inner <- squared "inner_radii" "inner_radii_squared";
  if v is Object pairs then read_written plainly (Object (outer ++ inner ++ pairs)) else mistyped.

Definition same_rational a b := scalar_le plainly a b && scalar_le plainly b a.
Definition same_pair (a b : seq rational * rational) := same_rational a.2 b.2 && all2 same_rational a.1 b.1.
Definition same_ring (a b : ball * rational) :=
  same_rational a.2 b.2 && same_pair (ball_center a.1, ball_radius2 a.1) (ball_center b.1, ball_radius2 b.1).
Definition same_problem a b := all2 same_ring (rings a) (rings b) && all2 same_pair (halfspaces a) (halfspaces b).

Definition judge (given : option (written_problem rational)) v :=
  do format <- read_format v;
  if among [:: "sqp"; "relaxations"; "partition"] (word v "claim") then
    Refused (Undecided "the paper's claims are not covered")
  else if (1 <? format) && has_key v "field" then Refused (Undecided "algebraic input is not covered") else
  do own <- read_own_problem plainly ((2 <? format) && ~~ says v "claim" "miniball") v;
  do c <- read_certificate format own v;
  require "P1" : oapp (same_problem own) true given; check c.
