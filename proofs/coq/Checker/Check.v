(* The function that is extracted: from a parsed certificate to a refusal, or to the report of a verified one. *)

From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls Bounds.
From Chebball Require Import WeightsCheck LowerCheck SupportCheck Upper PartsCheck.

Record report := Report { radius_squared : option bounds; distance_squared : option bounds; wrong_balls : seq Z }.

Section Check.
Variables (n : nat) (bs : seq ball).

Definition spread_or_zero condition allowed lower :=
  if lower is Some w then check_spread n condition allowed w else Ok 0%X.

Definition check_center claim :=
  match claim with
  | CenterEmpty w => do _ <- check_empty n bs w; Ok None
  | CenterPoint w => do _ <- check_point n bs w; exactly 0%X
  | CenterSupport points z rho upper =>
      do t <- check_support n bs points z rho; do _ <- check_upper n bs t upper; exactly (target_radius2 t)
  | CenterDirections w b upper =>
      do _ <- check_directions n bs b w; do _ <- check_upper n bs (stated b) upper;
      exactly (of_rational (ball_radius2 b))
  | CenterBounded b upper lower =>
      do low <- spread_or_zero "L1" (in_every_ball n (long_map (slack_row n) bs)) lower;
      do _ <- check_upper n bs (stated b) upper; between low (of_rational (ball_radius2 b))
  end.

Definition attained z point :=
  let x := spot_of point in
  require "L1" : all_feasible n bs [:: x]; Ok (distance2 n (coordinates x) (reals z)).

(* The reach, which the status `empty` lacks, and the bounds. *)
Definition check_farthest z claim :=
  let within rho upper := check_upper n bs (Target (reals z) rho [::]) upper in
  match claim with
  | FarthestEmpty w => do _ <- check_empty n bs w; Ok (None, None)
  | FarthestPoint w =>
      do c <- check_point n bs w; let rho := distance2 n c (reals z) in do b <- exactly rho; Ok (Some rho, b)
  | FarthestOptimal point upper =>
      do rho <- attained z point; do _ <- within rho upper; do b <- exactly rho; Ok (Some rho, b)
  | FarthestBounded point bound upper =>
      do low <- (if point is Some x then attained z x else Ok 0%X); let rho := of_number bound in
      do _ <- within rho upper; do b <- between low rho; Ok (Some rho, b)
  end.

Definition check_judgment b judged (reach : option real) :=
  let rho := of_rational (ball_radius2 b) in
  match judged with
  | Encloses => require "N1" : (if reach is Some r then r <= rho else true)%X; passed
  | Refuted x => do far <- attained (ball_center b) (Vector x [::] (Fraction 0 1)); require "N2" : (rho < far)%X; passed
  | LeftOpen => passed
  end.

Definition check_robust wrong claim :=
  match claim with
  | RobustEmpty parts => do _ <- check_parts n bs wrong None parts; Ok (Report None None [::])
  | RobustBounded b parts lower =>
      do low <- spread_or_zero "B1" (in_all_but n wrong (long_map (slack_row n) bs)) lower;
      do _ <- check_parts n bs wrong (Some b) parts;
      do size <- between low (of_rational (ball_radius2 b)); Ok (Report size None (wrong_places n bs b))
  end.

Definition check_claim claim :=
  match claim with
  | ClaimCenter c => do size <- check_center c; Ok (Report size None [::])
  | ClaimFarthest z c => do far <- check_farthest z c; Ok (Report None far.2 [::])
  | ClaimEnclosure b judged c optimum =>
      do far <- check_farthest (ball_center b) c;
      do size <- (if optimum is Some c then check_center c else Ok None);
      do _ <- check_judgment b judged far.1; Ok (Report size far.2 [::])
  | ClaimRobust wrong c => check_robust (Z.to_nat wrong) c
  | ClaimMiniball w => do rho <- check_miniball n bs w; do size <- exactly rho; Ok (Report size None [::])
  end.

End Check.

Definition check c := check_claim (dimension c) (balls c) (claimed c).
