(* JSON values, and the readers of the format's values. Nothing is proved about this file, and no proof relies on it. *)

From Chebball Require Import Integers Numbers Certificate Verdicts.

(* A string that is written like a rational is a Ratio, and any other is Text. *)
Inductive json :=
| Null | Boolean of bool | Integer of Z | Ratio of Z & Z | Text of string | Array of seq json
| Object of seq (string * json).

Notation "'expect' condition : test ; rest" := (if test then rest else Refused (Malformed condition))
  (at level 200, condition at level 0, test at level 100, rest at level 200).
Notation mistyped := (Refused (Malformed "S3")).
Local Open Scope Z_scope.

Definition among (names : seq string) name := has (String.eqb name) names.

Definition lookup v name :=
  if v is Object pairs then omap snd (ohead [seq pair <- pairs | String.eqb pair.1 name]) else None.
Definition key v name := odflt Null (lookup v name).
Definition has_key v name : bool := lookup v name.
Definition word v name := if key v name is Text w then w else "".
Definition says v name w := String.eqb (word v name) w.

Definition keys v required optional :=
  if v is Object pairs then
    expect "S3" : all (has_key v) required && all (fun pair => among (required ++ optional) pair.1) pairs; passed
  else mistyped.

Definition without names v := if v is Object pairs then Object [seq pair <- pairs | ~~ among names pair.1] else v.

Definition nullable A (f : json -> result A) v := if v is Null then Ok None else do a <- f v; Ok (Some a).
Definition optional A (f : json -> result A) v name :=
  if lookup v name is Some v then do a <- f v; Ok (Some a) else Ok None.

Definition entries A (f : json -> result A) v := if v is Array s then traverse f s else mistyped.
Definition array A (f : json -> result A) v :=
  do s <- entries f v; expect "S7" : (if s is [::] then false else true); Ok s.
Definition sized A length (f : json -> result A) v := do s <- entries f v; expect "S7" : long_size s =? length; Ok s.
Definition paired A B (s : seq A) (f : json -> result B) v := do t <- sized (long_size s) f v; Ok (long_zip s t).

Definition integer v := if v is Integer k then Ok k else mistyped.
Definition zero := Fraction 0 1.

Definition read_rational v :=
  match v with
  | Integer k => Ok (Fraction k 1)
  | Ratio k d => expect "S4" : 0 <? d; Ok (Fraction k (Z.to_pos d))
  | Text _ => Refused (Malformed "S4")
  | _ => mistyped
  end.

(* A list of rationals whose values are integers. Without a length, any will do. *)
Definition read_integers length v :=
  do s <- (if length is Some n then sized n read_rational v else array read_rational v);
  expect "S3" : all (fun q => numerator q mod Zpos (denominator q) =? 0) s;
  Ok (long_map (fun q => numerator q / Zpos (denominator q)) s).

Definition read_unit v := do u <- read_rational v; expect "S3" : 0 <? numerator u; Ok u.

(* How a file writes what the format calls a rational, and whether it may use the rules that need true rationals. *)
Record spelling Q :=
  Spelling { read_scalar : json -> result Q; zero_scalar : Q; scalar_le : Q -> Q -> bool; has_later_rules : bool }.

Definition plainly :=
  Spelling read_rational zero (fun a b =>
    numerator a * Zpos (denominator b) <=? numerator b * Zpos (denominator a)) true.

(* Whether v is written without a radicand. *)
Definition is_plain v := if v is Object _ then has_key v "alpha" else true.

Section Scalars.
Variables (Q : Type) (D : spelling Q).

Definition at_least_zero := scalar_le D (zero_scalar D).
Definition above_zero q := ~~ scalar_le D q (zero_scalar D).
Definition any_nonzero := has (fun q => above_zero q || ~~ at_least_zero q).

Definition read_list length := sized length (read_scalar D).

Definition with_root A B (f : json -> result A) (make : A -> A -> Q -> B) no_step v :=
  if is_plain v then do a <- f v; Ok (make a no_step (zero_scalar D)) else
  do _ <- keys v [:: "base"; "step"; "radicand"] [::];
  do a <- f (key v "base"); do b <- f (key v "step"); do r <- read_scalar D (key v "radicand");
  expect "S5" : at_least_zero r; Ok (make a b r).

Definition read_number := with_root (read_scalar D) Number (zero_scalar D).
Definition read_vector length := with_root (read_list length) Vector [::].

End Scalars.

Definition read_place count v := do k <- integer v; expect "S8" : (0 <=? k) && (k <? count); Ok k.

(* Short lists are compared pair by pair, and long ones are first split by their last binary digits. *)
Fixpoint distinct fuel (s : seq Z) :=
  if (fuel, drop 24 s) is (fuel.+1, _ :: _) then
    let: (even, odd) :=
      foldl (fun '(even, odd) k => if k mod 2 =? 0 then (k / 2 :: even, odd) else (even, k / 2 :: odd))
            ([::], [::]) s in
    distinct fuel even && distinct fuel odd
  else (fix apart s := if s is k :: s then all (fun l => ~~ (k =? l)) s && apart s else true) s.

Definition unrepeated (read : result (seq Z)) := do s <- read; expect "S8" : distinct 64 s; Ok s.
