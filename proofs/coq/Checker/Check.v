(* The function that is extracted: from a parsed certificate to a refusal, or to the report of a verified one. *)

From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls System Bounds.
From Chebball Require Import WeightsCheck LowerCheck SupportCheck Spheres Upper Rationals PartsCheck MiniballCheck.

(* The smallest ball's squared radius and center, or the largest squared distance and its point. *)
Record measure := Measure { squared : option bounds; place : option (seq bounds) }.
Definition unmeasured := Measure None None.

(* One end of an extent: a value that no point passes, and one that a point has. *)
Record ending := Ending { limit : bounds; reached : option bounds }.

Record report :=
  Report { smallest : measure; farthest : measure; extents : seq (ending * ending); wrong_rows : seq Z }.

Section Check.
Variables (K : system) (n : nat).

Definition measured (rho : K) (x : seq K) :=
  do b <- exactly rho; do box <- locate n x; Ok (Measure (Some (raised b)) (Some box)).

Definition measured_between (low high : K) (x : option (seq K)) :=
  do b <- between low high; if x is Some x then do box <- locate n x;
  Ok (Measure b (Some box)) else Ok (Measure b None).

Variable rows : seq (constraint_over (scalar K)).

Definition check_status A B (nothing : B) at_point (proper : A -> result B) claim :=
  match claim with
  | IsEmpty proof => do _ <- check_emptiness n rows proof; Ok nothing
  | IsPoint proof => do c <- check_singleton n rows proof; at_point c
  | IsProper claim => proper claim
  end.

Definition check_bounded condition allowed lower b (upper : unit -> result unit) :=
  do low <- (if lower is Some w then check_spread n condition allowed w else Ok 0%E); do _ <- upper tt;
  measured_between low (of_scalar (ball_radius2 b)) (Some (numbers_of (ball_center b))).

Definition check_optimum claim :=
  match claim with
  | CenterSupport points z rho upper =>
      do t <- check_support n rows points z rho; do _ <- check_upper n rows t upper;
      measured (target_radius2 t) (target_center t)
  | CenterDirections w b upper =>
      do _ <- check_directions n rows b w; do _ <- check_upper n rows (stated_ball b) upper;
      measured (of_scalar (ball_radius2 b)) (numbers_of (ball_center b))
  | CenterBounded b upper lower =>
      check_bounded "L1" (is_feasible n rows) lower b
        (fun _ => check_upper n rows (stated_ball b) upper)
  end.

Definition check_center := check_status unmeasured (measured 0%E) check_optimum.

Definition offered_or_not point := if point is Some x then do x <- offered n rows x; Ok (Some x) else Ok None.

(* The ball of the reach, which the status `empty` lacks, and the measure. *)
Definition check_farthest origin :=
  let attained x (upper : target_over K -> result unit) :=
    let t := through n origin x in do _ <- upper t; do m <- measured (target_radius2 t) x; Ok (Some t, m) in
  check_status (None, unmeasured) (fun c => attained c (fun _ => passed)) (fun claim =>
    match claim with
    | Attained point upper => do x <- offered n rows point; attained x (fun t => check_upper n rows t upper)
    | Bounded point bound upper =>
        do x <- offered_or_not point; let t := resized origin (to_number bound) in do _ <- check_upper n rows t upper;
        let low := if x is Some x then target_radius2 (through n origin x) else 0%E in
        do m <- measured_between low (target_radius2 t) x; Ok (Some t, m)
    end).

Definition check_judgment origin radius judged (reach : option (target_over K)) :=
  let t := match radius with
           | Stated rho => resized origin (of_scalar rho)
           | Through x => through n origin (site_coordinates (site_of x))
           end in
  match judged with
  | Encloses => require "N1" : (if reach is Some r then no_larger n r t else true); passed
  | Refuted x => do x <- offered n rows x; require "N2" : larger n (through n origin x) t; passed
  | LeftOpen => passed
  end.

Definition ending_at (d : seq (scalar K)) x := do b <- exactly (xdot n (numbers_of d) x); Ok (Ending b (Some b)).

(* The sign is 1 for the greatest d.x, and -1 for the least. *)
Definition check_end sign d claim :=
  let within h := check_row_rule n rows (InHalfspace (xscale sign (numbers_of d)) (sign * h)%E) in
  match claim with
  | Attained point upper => do x <- offered n rows point; do _ <- within (xdot n (numbers_of d) x) upper; ending_at d x
  | Bounded point bound upper =>
      do x <- offered_or_not point; do _ <- within (to_number bound) upper; do b <- exactly (to_number bound);
      if x is Some x then do e <- ending_at d x; Ok (Ending b (reached e)) else Ok (Ending b None)
  end.

Definition check_extent directions :=
  let both '(d, (least, greatest)) :=
    do low <- check_end (negated 1%E) d least; do high <- check_end 1%E d greatest; Ok (low, high) in
  check_status [::] (fun c => traverse (fun d => do e <- ending_at d c; Ok (e, e)) directions)
               (fun ends => traverse both (zip directions ends)).

Definition check_region claim :=
  match claim with
  | ClaimCenter c => do m <- check_center c; Ok (Report m unmeasured [::] [::])
  | ClaimFarthest o c =>
      do origin <- check_origin n o; do (_, far) <- check_farthest origin c; Ok (Report unmeasured far [::] [::])
  | ClaimEnclosure o radius judged c optimum =>
      do origin <- check_origin n o; do (reach, far) <- check_farthest origin c;
      do m <- (if optimum is Some c then check_center c else Ok unmeasured);
      do _ <- check_judgment origin radius judged reach; Ok (Report m far [::] [::])
  | ClaimExtent directions c => do ends <- check_extent directions c; Ok (Report unmeasured unmeasured ends [::])
  end.

End Check.

Section Rational.
Variables (n : nat) (rows : seq constraint).

Definition check_robust wrong claim :=
  match claim with
  | RobustEmpty parts => do _ <- check_parts n rows wrong None parts; Ok (Report unmeasured unmeasured [::] [::])
  | RobustBounded b parts lower =>
      let upper _ := check_parts n rows wrong (Some b) parts in
      do m <- check_bounded (K := rationals) n "B1" (in_all_but n wrong rows) lower b upper;
      Ok (Report m unmeasured [::] (wrong_places n rows b))
  end.

Definition check_judged_ball bs j :=
  require "S8" : in_range (long_size bs) (farthest_place j);
  let x := reals (ball_center (nth no_ball bs (Z.to_nat (farthest_place j)))) in
  let z := reals (ball_center (ball_judged j)) in let far := distance2 n x z in
  require "V3" : all_within n bs z far;
  require "V4" : holds_all j == (far <= of_rational (ball_radius2 (ball_judged j)))%X;
  measured (K := rationals) n far x.

Definition check_claim bs claim :=
  match claim with
  | ClaimRegion c => check_region n rows c
  | ClaimRobust wrong c => check_robust (Z.to_nat wrong) c
  | ClaimMiniball w judged =>
      do (c, rho) <- check_miniball n bs w; do m <- measured (K := rationals) n rho c;
      do far <- (if judged is Some j then check_judged_ball bs j else Ok unmeasured); Ok (Report m far [::] [::])
  end.

End Rational.

Definition check c := check_claim (dimension c) (long_cat (long_map Within (balls c)) (cuts c)) (balls c) (claimed c).
