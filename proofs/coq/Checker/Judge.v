(* What the program calls: it reads a certificate, compares its problem with a given one (P1), and checks it. *)

From Chebball Require Import Integers Numbers Certificate Verdicts Check Meaning Soundness Json Decode Given.
From Chebball Require Import Statements SqpCheck RelaxationsCheck PartitionCheck PaperDecode.
From Chebball Require Import Towers FieldCheck FieldDecode.

(* A certificate of any kind. The paper's claims begin with the dimension and the balls. *)
Inductive parsed :=
| OfRationals of certificate
| OfField of field_certificate
| OfSqp of nat & seq ball & weighting & sqp_status
| OfRelaxations of nat & seq ball & relaxations_claim
| OfPartition of nat & seq ball & seq Z & answer & status rational (optimum rational).

Inductive found :=
  RegionFound of report | SqpFound of sqp_report | RelaxationsFound of relaxations_report | PartitionFound of measure.

Definition check_any c :=
  match c with
  | OfRationals c => do r <- check c; Ok (RegionFound r)
  | OfField c => do r <- check_in_field c; Ok (RegionFound r)
  | OfSqp n bs w claim => do r <- check_sqp n bs w claim; Ok (SqpFound r)
  | OfRelaxations n bs claim => do r <- check_relaxations n bs claim; Ok (RelaxationsFound r)
  | OfPartition n bs a stated claim => do m <- check_partition n bs a stated claim; Ok (PartitionFound m)
  end.

Definition holds_of (R : rcfType) c f :=
  match c, f with
  | OfRationals c, RegionFound r => is_true_of R c r
  | OfField c, RegionFound r => is_true_in_field R c r
  | OfSqp n bs _ claim, SqpFound r => sqp_is_true R n bs claim r
  | OfRelaxations n bs claim, RelaxationsFound r => relaxations_are_true R n bs claim r
  | OfPartition n bs a stated claim, PartitionFound m => partition_is_true R n bs a stated claim m
  | _, _ => False
  end.

Theorem check_any_sound R c f : check_any c = Ok f -> holds_of R c f.
Proof.
case: c => [c|c|n bs w claim|n bs claim|n bs a stated claim]; cbn [check_any].
- by case checked: check => [r|] // [<-]; apply: check_sound.
- by case checked: check_in_field => [r|] // [<-]; apply: check_in_field_sound.
- by case checked: check_sqp => [r|] // [<-]; apply: check_sqp_sound checked.
- by case checked: check_relaxations => [r|] // [<-]; apply: check_relaxations_sound.
by case checked: check_partition => [r|] // [<-]; apply: check_partition_sound.
Qed.

(* Nothing is proved about the rest of this file, which only reads and compares. *)
Local Open Scope Z_scope.

Inductive any_problem := Plainly of written_problem rational | InField of setting & written_problem coefficients.

Definition read_problem v :=
  do v <- as_in_a_certificate v;
  if has_key v "field" then do F <- read_field (key v "field"); do own <- read_written (in_field F) v;
  Ok (InField F own)
  else do own <- read_written plainly v; Ok (Plainly own).

Definition same_written A B (same : A -> B -> bool) (a : written_problem A) (b : written_problem B) :=
  let same_pair u v := same u.2 v.2 && all2 same u.1 v.1 in
  let same_ring u v :=
    same u.2 v.2 && same_pair (ball_center u.1, ball_radius2 u.1) (ball_center v.1, ball_radius2 v.1) in
  all2 same_ring (rings a) (rings b) && all2 same_pair (halfspaces a) (halfspaces b).

Definition same_problem first second :=
  match first, second with
  | Plainly a, Plainly b => same_written (fun x y => scalar_le plainly x y && scalar_le plainly y x) a b
  | InField F a, Plainly b | Plainly b, InField F a => same_written (fun x q => same_across F F x [:: q]) a b
  | InField F a, InField G b => same_written (same_value F G) a b
  end.

Definition read_with_field format v :=
  let name := word v "claim" in
  expect "S3" : among [:: "center"; "farthest"; "enclosure"] name || (2 <? format) && String.eqb name "extent";
  do F <- read_field (key v "field"); do own <- read_own_problem (in_field F) (2 <? format) v;
  let rows := long_cat (long_map (fun ring => Within ring.1) (rings own)) (cuts_of (in_field F) own) in
  let n := dimension_of own in let keys := without [:: "field"] (own_keys v) in
  do claim <- read_region format n (long_size (rings own)) (long_size rows) (in_field F) name keys;
  Ok (InField F own, OfField (FieldCertificate F (Z.to_nat n) rows claim)).

Definition read_plainly format v :=
  let general := (2 <? format) && ~~ among [:: "miniball"; "sqp"; "relaxations"; "partition"] (word v "claim") in
  do own <- read_own_problem plainly general v;
  let n := dimension_of own in let p := long_size (rings own) in let is_claim := says v "claim" in
  let about A (make : nat -> seq ball -> A) := make (Z.to_nat n) (long_map fst (rings own)) in
  do c <-
    if is_claim "sqp" then do (w, claim) <- read_sqp format n p (own_keys v); Ok (about _ OfSqp w claim)
    else if is_claim "relaxations" then
      do claim <- read_relaxations format n p (own_keys v); Ok (about _ OfRelaxations claim)
    else if is_claim "partition" then
      do (a, stated, claim) <- read_partition format n p (own_keys v); Ok (about _ OfPartition a stated claim)
    else do c <- read_certificate format own v; Ok (OfRationals c);
  Ok (Plainly own, c).

Definition judge (given : option any_problem) v :=
  do format <- read_format v;
  do (own, c) <- (if (1 <? format) && has_key v "field" then read_with_field else read_plainly) format v;
  require "P1" : oapp (same_problem own) true given; check_any c.
