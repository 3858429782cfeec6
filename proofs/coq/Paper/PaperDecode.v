(* From a JSON value to one of the paper's claims. Nothing is proved about this file, and no proof relies on it. *)

From Chebball Require Import Integers Numbers Certificate Verdicts Json Decode Statements PartitionCheck.

Local Open Scope Z_scope.

Definition boolean v := if v is Boolean b then Ok b else mistyped.

Section Claims.
Variables (format n p : Z).

Let list := read_list plainly n.
Let weights := read_weights p plainly.
Let with_products := if 1 <? format then [:: "products"] else [::].

Definition read_product_rule v := expect "S3" : says v "rule" "products"; read_products n p xpredT v.

Definition read_gamma v :=
  do _ <- keys v [:: "squared"; "balls"; "values"] [::]; do t <- read_number plainly (key v "squared");
  do named <- indices p (key v "balls"); do values <- read_vector plainly (long_size named) (key v "values");
  Ok (GammaProof t named values).

Definition read_simple v :=
  do _ <- keys v [:: "applies"; "balls"] [::]; do stated <- boolean (key v "applies");
  do named <- unrepeated (sized (Z.min 2 p) (read_place p) (key v "balls"));
  Ok (SimpleProof stated (head 0 named) (last 0 named)).

Definition read_sqp v :=
  let bare status := do _ <- keys v [:: "status"; "weights"] [::]; do w <- weights (key v "weights"); Ok (w, status) in
  let bound v :=
    do _ <- keys v [:: "center"; "radius_squared"; "upper"] [::]; do b <- read_ball n plainly v;
    do data <- read_product_rule (key v "upper"); Ok (b, data) in
  if says v "status" "empty" then bare SqpEmpty else if says v "status" "point" then bare SqpPoint else
  expect "S3" : says v "status" "optimal";
  do _ <- keys v [:: "status"; "weights"; "gamma"; "simple_gamma"] with_products; do w <- weights (key v "weights");
  do gamma <- read_gamma (key v "gamma"); do simple <- nullable read_simple (key v "simple_gamma");
  do products <- optional bound v "products"; Ok (w, SqpOptimal gamma simple products).

Definition read_lp v :=
  if has_key v "ray" then
    do _ <- keys v [:: "ray"] [::]; do ray <- read_list plainly (n + 1) (key v "ray");
    Ok (LpRay (take (Z.to_nat n) ray) (last zero ray))
  else
    do _ <- keys v [:: "point"; "gap"; "weights"] [::]; do x <- list (key v "point");
    do g <- read_rational (key v "gap"); do w <- weights (key v "weights"); Ok (LpOptimum x g w).

Definition read_case v :=
  if v is Text name then
    if String.eqb name "a" then Ok Eq else if String.eqb name "b" then Ok Lt else
    expect "S3" : String.eqb name "c"; Ok Gt
  else mistyped.

Definition read_conditions v :=
  do _ <- keys v [:: "i"; "ii"; "witness"] [::]; do first <- boolean (key v "i"); do second <- boolean (key v "ii");
  if second then do d <- list (key v "witness"); Ok (first, SecondHolds d)
  else do w <- weights (key v "witness"); Ok (first, SecondFails w).

Definition read_rounding v :=
  do _ <- keys v [:: "about"; "gamma_squared"; "point"] [::]; do x0 <- list (key v "about");
  do t <- read_rational (key v "gamma_squared"); do x <- list (key v "point"); Ok (Rounding x0 t x).

Definition read_socp v :=
  do _ <- keys v [:: "point"; "gap"; "upper"] [::]; do x <- read_vector plainly n (key v "point");
  do g <- read_rational (key v "gap"); expect "S3" : says (key v "upper") "rule" "multipliers";
  do upper <- read_row_rule n p plainly (key v "upper");
  if upper is WithMultipliers named values then Ok (SocpProof x g named values) else mistyped.

Definition read_relaxations v :=
  let optimal := says v "status" "optimal" in let shared := [:: "status"; "from"; "lp"; "case"; "conditions"] in
  let bound v :=
    do _ <- keys v [:: "distance_squared"; "upper"] [::]; do rho <- read_rational (key v "distance_squared");
    do data <- read_product_rule (key v "upper"); Ok (rho, data) in
  expect "S3" : [|| optimal, says v "status" "empty" | says v "status" "point"];
  do _ <- (if optimal
    then keys v [:: "socp", "rounding" & shared] with_products else keys v ("weights" :: shared) [::]);
  do stated_case <- nullable read_case (key v "case"); do z <- list (key v "from"); do linear <- read_lp (key v "lp");
  do (first, second) <- read_conditions (key v "conditions");
  expect "S9" : (if key v "rounding" is Null then true else false) (+) says v "case" "c";
  do status <-
    if optimal then
      do offered <- nullable read_rounding (key v "rounding"); do products <- optional bound v "products";
      do socp <- read_socp (key v "socp"); Ok (RelaxedOptimal socp offered products)
    else do w <- weights (key v "weights"); Ok (if says v "status" "empty" then RelaxedEmpty w else RelaxedPoint w);
  Ok (Relaxations z linear stated_case first second status).

Definition read_partition v :=
  do _ <- keys v [:: "integers"; "partition"; "signs"; "optimum"] [::];
  do answer <- nullable boolean (key v "partition"); do integers <- read_integers (Some n) (key v "integers");
  do stated <- match answer, key v "signs" with
               | Some false, Null => Ok NoPartition
               | None, Null => Ok Unanswered
               | Some true, Null | (Some false | None), _ => Refused (Malformed "S9")
               | Some true, signs => do signs <- read_integers (Some n) signs; Ok (Balanced signs)
               end;
  do optimum <- read_center format n p p plainly (key v "optimum");
  expect "S9" : stated_radius2 optimum; Ok (integers, stated, optimum).

End Claims.
