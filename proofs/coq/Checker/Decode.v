(* From a JSON value to a certificate: the conditions S2 to S9.

   Nothing is proved about this file, and no proof relies on it. It says which claim a file makes. *)

From Chebball Require Import Integers Numbers Certificate Verdicts Json.

Local Open Scope Z_scope.

Definition own_keys := without [:: "format"; "problem"; "claim"].

Section Problem.
Variables (format n : Z).

Section Rules.
(* The number of rows, and which of them are balls. *)
Variables (p : Z) (is_ball : Z -> bool).

Definition indices v := unrepeated (array (read_place p) v).
Definition basis v := unrepeated (sized (n + 1) (read_place p) v).
Definition of_balls (read : result (seq Z)) := do s <- read; expect "S8" : all is_ball s; Ok s.

Definition read_weights Q (D : spelling Q) v :=
  do _ <- keys v [:: "balls"; "values"] [::]; do named <- indices (key v "balls");
  paired named (read_scalar D) (key v "values").

Definition read_bases rule v :=
  expect "S3" : says v "rule" rule; do _ <- keys v [:: "rule"; "bases"] [::]; array basis (key v "bases").

Definition read_multipliers Q (D : spelling Q) v :=
  expect "S3" : says v "rule" "multipliers"; do _ <- keys v [:: "rule"; "balls"; "values"] [::];
  do named <- indices (key v "balls"); do values <- read_vector D (long_size named) (key v "values");
  Ok (named, values).

Definition read_row_rule Q (D : spelling Q) v :=
  if says v "rule" "multipliers" then do (named, values) <- read_multipliers D v; Ok (WithMultipliers named values)
  else do bases <- read_bases "edges" v; Ok (WithEdges bases).

Definition read_chain v :=
  do _ <- keys v [:: "rule"; "apex"; "sentinel"; "bases"; "walls"; "behind"; "unit"; "witnesses"; "marks"] [::];
  do apex <- read_list plainly n (key v "apex"); do s <- read_list plainly (n + 1) (key v "sentinel");
  do u <- read_unit (key v "unit");
  do walls <- entries (read_list plainly n) (key v "walls");
  do witnesses <- entries (read_vector plainly n) (key v "witnesses");
  do bases <- array (@Ok _) (key v "bases"); do rows <- paired bases (@Ok _) (key v "marks");
  let count := long_size witnesses in
  let marks row := do named <- of_balls (basis row.1); paired named (nullable (read_place count)) row.2 in
  do marked <- traverse marks rows;
  do others <- paired (behead marked) (read_place (long_size walls)) (key v "behind");
  Ok (ChainData apex (take (Z.to_nat n) s, last zero s) (head [::] marked) others walls u witnesses).

Definition read_products v :=
  do _ <- keys v [:: "rule"; "unit"; "t"; "pairs"; "weights"; "balls"; "cofactors"; "factor"] [::];
  do u <- read_unit (key v "unit"); do t <- read_rational (key v "t");
  do pairs <- entries (fun v => do s <- of_balls (unrepeated (sized 2 (read_place p) v)); Ok (head 0 s, last 0 s))
                      (key v "pairs");
  do pairs <- paired pairs read_rational (key v "weights");
  do named <- of_balls (unrepeated (entries (read_place p) (key v "balls")));
  let cofactor v := do s <- read_list plainly (n + 2) v; Ok (head zero s, take (Z.to_nat n) (behead s), last zero s) in
  do cofactors <- paired named cofactor (key v "cofactors");
  do factor <- entries (read_list plainly (n + 2)) (key v "factor");
  Ok (ProductsData u t pairs cofactors factor).

End Rules.

Definition read_positive v := do k <- integer v; expect "S3" : 0 <? k; Ok k.

(* p is the number of rows of the leaf's cell. *)
Definition read_leaf p v :=
  if says v "rule" "pairs" then
    do _ <- keys v [:: "rule"; "scales"; "pairs"; "factor"] [::]; do scales <- sized 2 read_positive (key v "scales");
    let group v :=
      do s <- sized 3 (@Ok _) v; do i <- read_place p (head Null s); do others <- array (read_place p) (nth Null s 1);
      do weights <- sized (long_size others) integer (last Null s); Ok (i, others, weights) in
    do groups <- entries group (key v "pairs");
    do rows <- paired (iota 1 (Z.to_nat n).+1) (@Ok _) (key v "factor");
    do factor <- traverse (fun row => sized (Z.of_nat row.1) integer row.2) rows;
    Ok (LeafPairs (head 0 scales) (last 0 scales) groups factor)
  else do bases <- read_bases p "edges" v; Ok (LeafEdges bases).

(* `waiting` has the number of rows of each cell whose subtree is still to come. *)
Fixpoint read_nodes done waiting nodes :=
  match nodes, waiting with
  | [::], [::] => Ok (rev done)
  | v :: nodes, p :: waiting =>
      if is_plain v then do H <- sized (n + 1) integer v; read_nodes (Plane H :: done) [:: p + 1, p + 1 & waiting] nodes
      else do leaf <- read_leaf p v; read_nodes (Leaf leaf :: done) waiting nodes
  | _, _ => Refused (Malformed "S7")
  end.

Definition read_split p v :=
  do _ <- keys v [:: "rule"; "center"; "radius"; "reach"; "outer"; "grid"; "nodes"] [::];
  do c <- read_list plainly n (key v "center"); do r <- read_unit (key v "radius");
  do reach <- read_positive (key v "reach"); do outer <- read_multipliers p plainly (key v "outer");
  do grid <- read_positive (key v "grid");
  do nodes <- entries (@Ok _) (key v "nodes"); do nodes <- read_nodes [::] [:: p] nodes;
  Ok (SplitData c r reach outer grid nodes).

(* For S9: whether the claim states enough for multipliers, and for products. *)
Definition read_upper p is_ball Q (D : spelling Q) (multipliers products : bool) v : result (upper_proof Q) :=
  let later := (1 <? format) && has_later_rules D in
  if later && says v "rule" "chain" then do data <- read_chain p is_ball v; Ok (UpperChain data)
  else if later && says v "rule" "products" then
    do data <- read_products p is_ball v; expect "S9" : products; Ok (UpperProducts data)
  else if [&& later, 2 <? format & says v "rule" "split"] then do data <- read_split p v; Ok (UpperSplit data)
  else do proof <- read_row_rule p D v; expect "S9" : multipliers || says v "rule" "edges"; Ok (UpperRows proof).

(* The numbers of balls and of rows. *)
Variables (ball_count p : Z).
Let is_ball i := i <? ball_count.

(* A point that format 3 lets have a square root. *)
Definition read_point Q (D : spelling Q) v := expect "S3" : (2 <? format) || is_plain v; read_vector D n v.

Definition read_weighted Q (D : spelling Q) A rule name (read : json -> result A) v :=
  expect "S3" : says v "rule" rule; do _ <- keys v [:: "rule"; name; "weights"] [::];
  do lists <- array read (key v name); paired lists (read_scalar D) (key v "weights").
Definition read_spread Q (D : spelling Q) := nullable (read_weighted D "spread" "points" (read_point D)).

Definition read_ball Q (D : spelling Q) v :=
  do z <- read_list D n (key v "center"); do rho <- read_scalar D (key v "radius_squared"); Ok (Ball z rho).

Section Region.
Variables (Q : Type) (D : spelling Q).

Definition read_status A (proper : json -> result A) v :=
  let by_edges := (2 <? format) && has_key v "upper" in
  let weights _ := do _ <- keys v [:: "status"; "weights"] [::]; read_weights p D (key v "weights") in
  let edges others := do _ <- keys v [:: "status", "upper" & others] [::]; read_bases p "edges" (key v "upper") in
  if says v "status" "empty" then
    if by_edges then do bases <- edges [::]; Ok (IsEmpty (EmptyByEdges bases))
    else do w <- weights tt; Ok (IsEmpty (EmptyByWeights w))
  else if says v "status" "point" then
    if by_edges then
      do bases <- edges [:: "point"]; do x <- read_vector D n (key v "point"); Ok (IsPoint (PointByEdges x bases))
    else do w <- weights tt; Ok (IsPoint (PointByWeights w))
  else expect "S3" : says v "status" "optimal" || says v "status" "bounded"; do claim <- proper v; Ok (IsProper claim).

Definition read_center := read_status (fun v =>
  if says v "status" "bounded" then
    do _ <- keys v [:: "status"; "center"; "radius_squared"; "upper"; "lower"] [::]; do b <- read_ball D v;
    do upper <- read_upper p is_ball D true true (key v "upper"); do lower <- read_spread D (key v "lower");
    Ok (CenterBounded b upper lower)
  else
    do _ <- keys v [:: "status"; "lower"; "upper"] [:: "center"; "radius_squared"];
    do z <- optional (read_list D n) v "center"; do rho <- optional (read_number D) v "radius_squared";
    let rational := [&& has_key v "center", has_key v "radius_squared" & is_plain (key v "radius_squared")] in
    do upper <- read_upper p is_ball D rational rational (key v "upper"); let lower := key v "lower" in
    if says lower "rule" "support" then
      do _ <- keys lower [:: "rule"; "points"] [::]; do points <- array (read_vector D n) (key lower "points");
      Ok (CenterSupport points z rho upper)
    else
      do w <- read_weighted D "directions" "directions" (read_list D n) lower; expect "S9" : rational;
      do b <- read_ball D v;
      Ok (CenterDirections w b upper)).

(* A point and a rule, or else a bound under the key `name`, a rule, and perhaps a point. *)
Definition read_extreme A (exact : bool) name (read : json -> result A) v :=
  if exact then
    do _ <- keys v [:: "point"; "upper"] [::]; do x <- read_vector D n (key v "point");
    do upper <- read (key v "upper");
    Ok (Attained x upper)
  else
    do _ <- keys v [:: "point"; name; "upper"] [::]; do x <- nullable (read_vector D n) (key v "point");
    do bound <- read_number D (key v name); do upper <- read (key v "upper"); Ok (Bounded x bound upper).

Definition read_origin v :=
  if (2 <? format) && ~~ is_plain v then
    do _ <- keys v [:: "circumcenter"] [::]; do points <- array (read_vector D n) (key v "circumcenter");
    if points is first :: others then Ok (Circumcenter first others) else mistyped
  else do z <- read_list D n v; Ok (Listed z).

Definition read_farthest (from : origin Q) := read_status (fun v =>
  let listed := if from is Listed _ then true else false in let exact := says v "status" "optimal" in
  let multipliers := listed || is_plain (key (key v "upper") "values") in
  let products := [&& listed, ~~ exact & is_plain (key v "distance_squared")] in
  read_extreme exact "distance_squared" (read_upper p is_ball D multipliers products) (without [:: "status"] v)).

Definition read_radius v :=
  if (2 <? format) && ~~ is_plain v then
    do _ <- keys v [:: "through"] [::]; do x <- read_vector D n (key v "through"); Ok (Through x)
  else do rho <- read_scalar D v; expect "S3" : at_least_zero D rho; Ok (Stated rho).

Definition read_enclosure v :=
  do _ <- keys v [:: "center"; "radius_squared"; "encloses"; "witness"; "farthest"; "optimum"] [::];
  do from <- read_origin (key v "center"); do radius <- read_radius (key v "radius_squared");
  do witness <- nullable (read_point D) (key v "witness");
  do judged <- match key v "encloses", witness with
               | Boolean true, None => Ok Encloses | Boolean false, Some x => Ok (Refuted x) | Null, None => Ok LeftOpen
               | (Boolean _ | Null), _ => Refused (Malformed "S9") | _, _ => mistyped
               end;
  do far <- read_farthest from (key v "farthest"); do optimum <- nullable read_center (key v "optimum");
  Ok (ClaimEnclosure from radius judged far optimum).

Definition read_extent whole :=
  do directions <- array (read_list D n) (key whole "directions"); expect "S3" : all (any_nonzero D) directions;
  let proper v :=
    let read_end e :=
      read_extreme (says v "status" "optimal" || ~~ has_key e "bound") "bound" (read_row_rule p D) e in
    do _ <- keys v [:: "status"; "least"; "greatest"] [::];
    do least <- sized (long_size directions) read_end (key v "least"); paired least read_end (key v "greatest") in
  do claim <- read_status proper (without [:: "directions"] whole); Ok (ClaimExtent directions claim).

Definition read_region name v :=
  if String.eqb name "center" then do c <- read_center v; Ok (ClaimCenter c)
  else if String.eqb name "farthest" then
    do from <- read_origin (key v "from"); do c <- read_farthest from (without [:: "from"] v); Ok (ClaimFarthest from c)
  else if String.eqb name "enclosure" then read_enclosure v
  else expect "S3" : (2 <? format) && String.eqb name "extent"; read_extent v.

End Region.

Definition read_part (bounded : bool) v :=
  do _ <- keys v [:: "balls"; "proof"] [::]; do named <- indices p (key v "balls");
  let proof := key v "proof" in let count := long_size named in let rows := table_of 0 named in
  if says proof "rule" "weights" then
    do w <- read_weights count plainly (without [:: "rule"] proof); Ok (named, PartEmpty (EmptyByWeights w))
  else if (2 <? format) && says proof "rule" "void" then
    do bases <- read_bases count "void" proof; Ok (named, PartEmpty (EmptyByEdges bases))
  else
    expect "S3" : bounded; do upper <- read_upper count (fun i => is_ball (get rows i)) plainly true true proof;
    Ok (named, PartUpper upper).

Definition read_robust v :=
  let bounded := says v "status" "bounded" in let upper := key v "upper" in
  expect "S3" : (bounded || says v "status" "empty") && says upper "rule" "parts";
  let of_ball := if bounded then [:: "center"; "radius_squared"; "lower"] else [::] in
  do _ <- keys v [:: "status", "wrong", "upper" & of_ball] [::];
  do wrong <- integer (key v "wrong"); expect "S3" : (1 <=? wrong) && (wrong <? ball_count);
  do _ <- keys upper [:: "rule"; "parts"; "tree"] [::]; do parts <- array (read_part bounded) (key upper "parts");
  do nodes <- array (read_place (long_size parts)) (key upper "tree"); let data := PartsData parts nodes in
  if bounded then
    do b <- read_ball plainly v; do lower <- read_spread plainly (key v "lower");
    Ok (ClaimRobust wrong (RobustBounded b data lower))
  else Ok (ClaimRobust wrong (RobustEmpty data)).

Definition read_judged_ball v :=
  do _ <- keys v [:: "center"; "radius_squared"; "farthest"; "encloses"] [::]; do b <- read_ball plainly v;
  expect "S3" : 0 <=? numerator (ball_radius2 b); do k <- read_place p (key v "farthest");
  if key v "encloses" is Boolean holds then Ok (JudgedBall b k holds) else mistyped.

Definition read_miniball v :=
  do _ <- keys v [:: "weights"] (if 2 <? format then [:: "judged"] else [::]);
  do w <- read_weights p plainly (key v "weights");
  do judged <- optional read_judged_ball v "judged"; Ok (ClaimMiniball w judged).

Definition read_claim whole :=
  let is_claim := says whole "claim" in let v := own_keys whole in
  if (1 <? format) && is_claim "robust_center" then read_robust v
  else if (1 <? format) && is_claim "miniball" then read_miniball v
  else do c <- read_region plainly (word whole "claim") v; Ok (ClaimRegion c).

End Problem.

(* A problem as it is written: each ball with its inner squared radius, and each half-space. *)
Record written_problem Q := Written { rings : seq (ball_over Q * Q); halfspaces : seq (seq Q * Q) }.

Section Written.
Variables (Q : Type) (D : spelling Q).

Definition read_halfspaces n v :=
  do _ <- keys v [:: "A"; "b"] [::]; do normals <- entries (entries (read_scalar D)) (key v "A");
  do offsets <- entries (read_scalar D) (key v "b");
  expect "S6" : [&& 0 <? long_size normals, long_size offsets =? long_size normals
                  & all (fun g => (long_size g =? n) && any_nonzero D g) normals];
  Ok (long_zip normals offsets).

(* The keys are those of a certificate's problem. *)
Definition read_written v :=
  do centers <- entries (entries (read_scalar D)) (key v "centers");
  do outer <- entries (read_scalar D) (key v "radii_squared");
  do inner <- optional (entries (read_scalar D)) v "inner_radii_squared";
  let inner := if inner is Some s then s else long_map (fun _ => zero_scalar D) outer in
  let n := long_size (head [::] centers) in let p := long_size centers in
  expect "S6" : [&& 0 <? n, long_size outer =? p, long_size inner =? p, all (fun a => long_size a =? n) centers
                  & all (fun r => at_least_zero D r.1 && scalar_le D r.1 r.2) (long_zip inner outer)];
  do flat <- optional (read_halfspaces n) v "halfspaces";
  Ok (Written (long_zip (long_map (fun pair => Ball pair.1 pair.2) (long_zip centers outer)) inner) (odflt [::] flat)).

Definition cuts_of written :=
  let hole ring := Beyond (Ball (ball_center ring.1) ring.2) in
  long_cat (long_map hole [seq ring <- rings written | above_zero D ring.2])
           (long_map (fun pair => Halfspace pair.1 pair.2) (halfspaces written)).

(* The problem of a certificate. With `general` it may have holes and half-spaces. *)
Definition read_own_problem (general : bool) v :=
  let problem := key v "problem" in
  do _ <- keys problem [:: "centers"; "radii_squared"]
               (if general then [:: "inner_radii_squared"; "halfspaces"] else [::]);
  read_written problem.

Definition dimension_of (written : written_problem Q) :=
  if rings written is (b, _) :: _ then long_size (ball_center b) else 0.

End Written.

Definition read_format v :=
  let format := if key v "format" is Integer k then k else 0 in expect "S2" : (1 <=? format) && (format <=? 3);
  Ok format.

Definition read_certificate format written v :=
  let bs := long_map fst (rings written) in let cuts := cuts_of plainly written in let n := dimension_of written in
  do c <- read_claim format n (long_size bs) (long_size bs + long_size cuts) v; Ok (Certificate (Z.to_nat n) bs cuts c).
