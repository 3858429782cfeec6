(* From a JSON value to a certificate: the conditions S2 to S9, and P1.

   Nothing is proved about this file, and no proof relies on it. It says which claim a file makes. *)

From Chebball Require Import Integers Numbers Certificate Verdicts Check.

(* A string that is written like a rational is a Ratio, and any other is Text. *)
Inductive json :=
| Null | Boolean of bool | Integer of Z | Ratio of Z & Z | Text of string | Array of seq json
| Object of seq (string * json).

Notation "'expect' condition : test ; rest" := (if test then rest else Refused (Malformed condition))
  (at level 200, condition at level 0, test at level 100, rest at level 200).
Notation mistyped := (Refused (Malformed "S3")).
Local Open Scope Z_scope.

Definition traverse A B (f : A -> result B) s :=
  let fix onto done s := if s is a :: s then do b <- f a; onto (b :: done) s else Ok (rev done) in onto [::] s.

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

Definition read_unit v := do u <- read_rational v; expect "S3" : 0 <? numerator u; Ok u.
Definition read_list length := sized length read_rational.
Definition is_plain v := if v is Object _ then false else true.

Definition with_root A B (f : json -> result A) (make : A -> A -> rational -> B) no_step v :=
  if is_plain v then do a <- f v; Ok (make a no_step zero) else
  do _ <- keys v [:: "base"; "step"; "radicand"] [::];
  do a <- f (key v "base"); do b <- f (key v "step"); do r <- read_rational (key v "radicand");
  expect "S5" : 0 <=? numerator r; Ok (make a b r).

Definition read_number := with_root read_rational Number zero.
Definition read_vector length := with_root (read_list length) Vector [::].

Definition place count v := do k <- integer v; expect "S8" : (0 <=? k) && (k <? count); Ok k.

(* Short lists are compared pair by pair, and long ones are first split by their last binary digits. *)
Fixpoint distinct fuel (s : seq Z) :=
  if (fuel, drop 24 s) is (fuel.+1, _ :: _) then
    let: (even, odd) :=
      foldl (fun '(even, odd) k => if k mod 2 =? 0 then (k / 2 :: even, odd) else (even, k / 2 :: odd))
            ([::], [::]) s in
    distinct fuel even && distinct fuel odd
  else (fix apart s := if s is k :: s then all (fun l => ~~ (k =? l)) s && apart s else true) s.

Definition unrepeated (read : result (seq Z)) := do s <- read; expect "S8" : distinct 64 s; Ok s.

Section Problem.
Variables (format n : Z).

Section Rules.
Variable p : Z.

Definition indices v := unrepeated (array (place p) v).
Definition basis v := unrepeated (sized (n + 1) (place p) v).

Definition read_weights v :=
  do _ <- keys v [:: "balls"; "values"] [::]; do named <- indices (key v "balls");
  paired named read_rational (key v "values").

Definition read_chain v :=
  do _ <- keys v [:: "rule"; "apex"; "sentinel"; "bases"; "walls"; "behind"; "unit"; "witnesses"; "marks"] [::];
  do apex <- read_list n (key v "apex"); do s <- read_list (n + 1) (key v "sentinel"); do u <- read_unit (key v "unit");
  do walls <- entries (read_list n) (key v "walls"); do witnesses <- entries (read_vector n) (key v "witnesses");
  do bases <- array (@Ok _) (key v "bases"); do rows <- paired bases (@Ok _) (key v "marks");
  let count := long_size witnesses in
  do marked <- traverse (fun row => do named <- basis row.1; paired named (nullable (place count)) row.2) rows;
  do others <- paired (behead marked) (place (long_size walls)) (key v "behind");
  Ok (ChainData apex (take (Z.to_nat n) s, last zero s) (head [::] marked) others walls u witnesses).

Definition read_products v :=
  do _ <- keys v [:: "rule"; "unit"; "t"; "pairs"; "weights"; "balls"; "cofactors"; "factor"] [::];
  do u <- read_unit (key v "unit"); do t <- read_rational (key v "t");
  do pairs <- entries (fun v => do s <- unrepeated (sized 2 (place p) v); Ok (head 0 s, last 0 s)) (key v "pairs");
  do pairs <- paired pairs read_rational (key v "weights");
  do named <- unrepeated (entries (place p) (key v "balls"));
  let cofactor v := do s <- read_list (n + 2) v; Ok (head zero s, take (Z.to_nat n) (behead s), last zero s) in
  do cofactors <- paired named cofactor (key v "cofactors");
  do factor <- entries (read_list (n + 2)) (key v "factor");
  Ok (ProductsData u t pairs cofactors factor).

(* For S9: whether the claim states z as a list, and whether it also writes rho as a rational. *)
Definition read_upper (stated rational : bool) v :=
  if says v "rule" "multipliers" then
    do _ <- keys v [:: "rule"; "balls"; "values"] [::]; do named <- indices (key v "balls");
    do values <- read_vector (long_size named) (key v "values");
    expect "S9" : stated; Ok (UpperMultipliers named values)
  else if says v "rule" "edges" then
    do _ <- keys v [:: "rule"; "bases"] [::]; do bases <- array basis (key v "bases"); Ok (UpperEdges bases)
  else if (1 <? format) && says v "rule" "chain" then do data <- read_chain v; Ok (UpperChain data)
  else if (1 <? format) && says v "rule" "products" then
    do data <- read_products v; expect "S9" : rational; Ok (UpperProducts data)
  else mistyped.

End Rules.

Variable p : Z.

Definition read_weighted rule name v :=
  expect "S3" : says v "rule" rule; do _ <- keys v [:: "rule"; name; "weights"] [::];
  do lists <- array (read_list n) (key v name); paired lists read_rational (key v "weights").
Definition read_spread := nullable (read_weighted "spread" "points").

Definition read_ball v :=
  do z <- read_list n (key v "center"); do rho <- read_rational (key v "radius_squared"); Ok (Ball z rho).

Definition by_weights A (make : weighting -> A) v :=
  do _ <- keys v [:: "status"; "weights"] [::]; do w <- read_weights p (key v "weights"); Ok (make w).

Definition read_center v :=
  if says v "status" "empty" then by_weights CenterEmpty v
  else if says v "status" "point" then by_weights CenterPoint v
  else if says v "status" "bounded" then
    do _ <- keys v [:: "status"; "center"; "radius_squared"; "upper"; "lower"] [::]; do b <- read_ball v;
    do upper <- read_upper p true true (key v "upper"); do lower <- read_spread (key v "lower");
    Ok (CenterBounded b upper lower)
  else
    expect "S3" : says v "status" "optimal";
    do _ <- keys v [:: "status"; "lower"; "upper"] [:: "center"; "radius_squared"];
    do z <- optional (read_list n) v "center"; do rho <- optional read_number v "radius_squared";
    let rational := [&& has_key v "center", has_key v "radius_squared" & is_plain (key v "radius_squared")] in
    do upper <- read_upper p rational rational (key v "upper"); let lower := key v "lower" in
    if says lower "rule" "support" then
      do _ <- keys lower [:: "rule"; "points"] [::]; do points <- array (read_vector n) (key lower "points");
      Ok (CenterSupport points z rho upper)
    else
      do w <- read_weighted "directions" "directions" lower; expect "S9" : rational; do b <- read_ball v;
      Ok (CenterDirections w b upper).

Definition read_farthest v :=
  if says v "status" "empty" then by_weights FarthestEmpty v
  else if says v "status" "point" then by_weights FarthestPoint v
  else if says v "status" "optimal" then
    do _ <- keys v [:: "status"; "point"; "upper"] [::]; do x <- read_vector n (key v "point");
    do upper <- read_upper p true false (key v "upper"); Ok (FarthestOptimal x upper)
  else
    expect "S3" : says v "status" "bounded"; do _ <- keys v [:: "status"; "point"; "distance_squared"; "upper"] [::];
    do x <- nullable (read_vector n) (key v "point"); do rho <- read_number (key v "distance_squared");
    do upper <- read_upper p true (is_plain (key v "distance_squared")) (key v "upper");
    Ok (FarthestBounded x rho upper).

Definition read_enclosure v :=
  do _ <- keys v [:: "center"; "radius_squared"; "encloses"; "witness"; "farthest"; "optimum"] [::];
  do b <- read_ball v; expect "S3" : 0 <=? numerator (ball_radius2 b);
  do witness <- nullable (read_list n) (key v "witness");
  do judged <- match key v "encloses", witness with
               | Boolean true, None => Ok Encloses | Boolean false, Some x => Ok (Refuted x) | Null, None => Ok LeftOpen
               | (Boolean _ | Null), _ => Refused (Malformed "S9") | _, _ => mistyped
               end;
  do far <- read_farthest (key v "farthest"); do optimum <- nullable read_center (key v "optimum");
  Ok (ClaimEnclosure b judged far optimum).

Definition read_part (bounded : bool) v :=
  do _ <- keys v [:: "balls"; "proof"] [::]; do named <- indices p (key v "balls"); let proof := key v "proof" in
  if says proof "rule" "weights" then
    do w <- read_weights (long_size named) (without [:: "rule"] proof); Ok (named, PartEmpty w)
  else expect "S3" : bounded; do upper <- read_upper (long_size named) true true proof; Ok (named, PartUpper upper).

Definition read_robust v :=
  let bounded := says v "status" "bounded" in let upper := key v "upper" in
  expect "S3" : (bounded || says v "status" "empty") && says upper "rule" "parts";
  let of_ball := if bounded then [:: "center"; "radius_squared"; "lower"] else [::] in
  do _ <- keys v [:: "status", "wrong", "upper" & of_ball] [::];
  do wrong <- integer (key v "wrong"); expect "S3" : (1 <=? wrong) && (wrong <? p);
  do _ <- keys upper [:: "rule"; "parts"; "tree"] [::]; do parts <- array (read_part bounded) (key upper "parts");
  do nodes <- array (place (long_size parts)) (key upper "tree"); let data := PartsData parts nodes in
  if bounded then
    do b <- read_ball v; do lower <- read_spread (key v "lower"); Ok (ClaimRobust wrong (RobustBounded b data lower))
  else Ok (ClaimRobust wrong (RobustEmpty data)).

Definition read_claim whole :=
  let is_claim := says whole "claim" in let v := without [:: "format"; "problem"; "claim"] whole in
  if is_claim "center" then do c <- read_center v; Ok (ClaimCenter c)
  else if is_claim "farthest" then
    do z <- read_list n (key v "from"); do c <- read_farthest (without [:: "from"] v); Ok (ClaimFarthest z c)
  else if is_claim "enclosure" then read_enclosure v
  else if (1 <? format) && is_claim "robust_center" then read_robust v
  else
    expect "S3" : (1 <? format) && is_claim "miniball"; do _ <- keys v [:: "weights"] [::];
    do w <- read_weights p (key v "weights"); Ok (ClaimMiniball w).

End Problem.

Definition read_balls centers radii (square : rational -> rational) :=
  do centers <- entries (entries read_rational) centers; do radii <- entries read_rational radii;
  let n := long_size (head [::] centers) in
  expect "S6" : [&& 0 <? n, long_size radii =? long_size centers, all (fun a => long_size a =? n) centers
                  & all (fun r => 0 <=? numerator r) radii];
  Ok (long_map (fun pair => Ball pair.1 (square pair.2)) (long_zip centers radii)).

Definition read_certificate v :=
  let format := if key v "format" is Integer k then k else 0 in
  expect "S2" : (format =? 1) || (format =? 2);
  if among [:: "sqp"; "relaxations"; "partition"] (word v "claim") then
    Refused (Undecided "the paper's claims are not covered")
  else if (format =? 2) && has_key v "field" then Refused (Undecided "algebraic input is not covered") else
  let problem := key v "problem" in do _ <- keys problem [:: "centers"; "radii_squared"] [::];
  do bs <- read_balls (key problem "centers") (key problem "radii_squared") id;
  let n := long_size (ball_center (head no_ball bs)) in
  do c <- read_claim format n (long_size bs) v; Ok (Certificate (Z.to_nat n) bs c).

(* A user's problem, with radii or with their squares. *)
Definition read_problem v :=
  expect "S6" : has_key v "radii" (+) has_key v "radii_squared";
  let square r := Fraction (numerator r * numerator r) (denominator r * denominator r) in
  if has_key v "radii" then read_balls (key v "centers") (key v "radii") square
  else read_balls (key v "centers") (key v "radii_squared") id.

Definition same_rational a b := numerator a * Zpos (denominator b) =? numerator b * Zpos (denominator a).
Definition same_ball a b :=
  same_rational (ball_radius2 a) (ball_radius2 b) && all2 same_rational (ball_center a) (ball_center b).

(* What the program calls. With a given problem, it is those balls that are checked. *)
Definition judge (given : option (seq ball)) v :=
  do c <- read_certificate v;
  if given is Some bs then require "P1" : all2 same_ball bs (balls c); check (Certificate (dimension c) bs (claimed c))
  else check c.
