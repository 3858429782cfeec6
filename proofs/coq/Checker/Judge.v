(* What the program calls: it reads a certificate, compares its problem with a given one (P1), and checks it. *)

From Chebball Require Import Integers Numbers Certificate Verdicts Check Json Decode Given.

Local Open Scope Z_scope.

Definition read_problem v := do v <- as_in_a_certificate v; read_written plainly v.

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
