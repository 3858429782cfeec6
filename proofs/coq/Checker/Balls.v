(* Where a point lies: against the rows of the problem, and against the target of a claim.

   Both are signs of affine functions of (x, |x|^2). A point is lifted once, to integers, and each row is then one or
   two dot products. *)

From Chebball Require Import Arithmetic Vectors Problem Rows.
From Chebball Require Import Integers Surds Intervals Numbers Certificate Verdicts Points.

(* The point (x, y) = (xs, y) / w, a direction when w = 0, or the coefficients of an affine function. *)
Record column := Column { column_xs : seq Z; column_y : Z; column_w : Z }.

Definition pairing n u v :=
  (zdot n (column_xs u) (column_xs v) + column_y u * column_y v + column_w u * column_w v)%Z.

Definition column_map f v := Column (map f (column_xs v)) (f (column_y v)) (f (column_w v)).

(* The slack of a ball times the positive number -column_y: (2 a, -1, r^2 - |a|^2). *)
Definition ball_row n b :=
  let a := spot_of_list (ball_center b) in let: Fraction top bottom := ball_radius2 b in
  let d2 := (under a * under a)%positive in
  Column (zscale (2 * Zpos (under a * bottom)) (base a)) (- Zpos (d2 * bottom))
         (top * Zpos d2 - zdot n (base a) (base a) * Zpos bottom).

(* A positive multiple of the slack. *)
Definition slack_row n c :=
  match c with
  | Within b => ball_row n b
  | Beyond b => column_map (Z.mul (-1)) (ball_row n b)
  | Halfspace g h =>
      let a := spot_of_list g in Column (zscale (- Zpos (denominator h)) (base a)) 0 (numerator h * Zpos (under a))
  end.

(* (x, |x|^2, 1) times under^2, as rational_part + sqrt(lift_radicand) * root_part. *)
Record lift := Lift { rational_part : column; root_part : column; lift_radicand : Z }.

Definition lift_of n x :=
  let d := Zpos (under x) in let r := Z.max 0 (radicand x) in
  Lift (Column (zscale d (base x)) (zdot n (base x) (base x) + r * zdot n (step x) (step x)) (d * d))
       (Column (zscale d (step x)) (2 * zdot n (base x) (step x)) 0) r.

Definition sign_at n row x :=
  root_sign (pairing n row (rational_part x)) (pairing n row (root_part x)) (lift_radicand x).

Definition in_every_row n rows x :=
  let lifted := lift_of n x in all (fun row => ~~ is_negative (sign_at n row lifted)) rows.
Definition all_feasible n rows points :=
  let slacks := long_map (slack_row n) rows in all (in_every_row n slacks) points.

Definition in_range count (i : Z) := (0 <=? i)%Z && (i <? count)%Z.

(* The ball B(z, rho) of a claim, with points that are known to lie on its sphere. *)
Record target_over T := Target { target_center : seq T; target_radius2 : T; on_sphere : seq (seq T) }.
Notation target := (target_over real).

(* The function y - 2 z.x + |z|^2 - rho in intervals, with its middles and its errors as two rows. *)
Record gauge := Gauge { gauged : target; rough : option (column * column) }.

Fixpoint approximations k (u : seq real) :=
  if u is a :: u then
    if (approximation k a, approximations k u) is (Some i, Some rest) then Some (i :: rest) else None
  else Some [::].

Definition rough_at n t k :=
  let z := target_center t in
  if approximations k [:: xdot n z z - target_radius2 t, 1 & xscale (of_Z (-2)) z]%X is Some [:: w, y & xs]
  then Some (Column (map middle xs) (middle y) (middle w), Column (map error xs) (error y) (error w)) else None.

(* The first rung at which the intervals are narrow beside rho, unless that is 0. The choice affects speed only. *)
Definition gauge_of n t :=
  let narrow k :=
    if form_of (target_radius2 t) is Known (Surd (Whole Z0) _) then true else
    if (rough_at n t k, approximation k (target_radius2 t)) is (Some (_, errors), Some rho)
    then (Z.shiftl (column_w errors) 80 <? Z.abs (middle rho))%Z else false in
  Gauge t (rough_at n t (find narrow (iota 0 5))).

Definition at_most n (rows : column * column) v :=
  (pairing n rows.1 v
    + pairing n rows.2 (Column (map Z.abs (column_xs v)) (Z.abs (column_y v)) (Z.abs (column_w v))))%Z.

(* Whether x lies in the ball. Only a near tie gets past the intervals, and the usual one is a point of the support. *)
Definition holds n g x :=
  let t := gauged g in let lifted := lift_of n x in
  (if rough g is Some rows
   then ~~ is_positive (root_sign (at_most n rows (rational_part lifted)) (at_most n rows (root_part lifted))
                                  (lift_radicand lifted))
   else false) ||
  let v := coordinates x in
  if has (xequal n v) (on_sphere t) then true else (distance2 n v (target_center t) <= target_radius2 t)%X.

(* The row that multipliers or edges are to prove. *)
Inductive goal T := InBall of target_over T | InHalfspace of seq T & T.

Definition in_halfspace n g h x := (xdot n g (coordinates x) <= h)%X.

(* The test for many points: a ball is gauged once. *)
Definition meets n aim := match aim with InBall t => holds n (gauge_of n t) | InHalfspace g h => in_halfspace n g h end.

Definition goal_slack n aim (x : seq real) y :=
  match aim with
  | InBall t => let z := target_center t in target_radius2 t - (y - of_Z 2 * xdot n z x + xdot n z z)
  | InHalfspace g h => h - xdot n g x
  end%X.

Section Soundness.
Variables (R : rcfType) (n : nat).
Local Notation zrow := (@zrow R n).
Local Notation xrow := (@xrow R n).

(* The value of a row at (x, y, 1). *)
Definition row_at row x (y : R) := dot (zrow (column_xs row)) x + zr (column_y row) * y + zr (column_w row).

Lemma pairingE u v : zr (pairing n u v) =
  dot (zrow (column_xs u)) (zrow (column_xs v)) + zr (column_y u) * zr (column_y v) + zr (column_w u) * zr (column_w v).
Proof. by rewrite !zrD !zrM zdotE. Qed.

Definition ball_scale b : R := - zr (column_y (ball_row n b)).

Lemma ball_scale_gt0 b : 0 < ball_scale b.
Proof. by case: b => a [top bottom]; rewrite /ball_scale /= zrN opprK. Qed.

Lemma ball_rowE b x y : let a := qrow n (ball_center b) in
  row_at (ball_row n b) x y = (qr (ball_radius2 b) - norm2 a + 2%:R * dot a x - y) * ball_scale b.
Proof.
case: b => a [top bottom]; rewrite /row_at /ball_scale ?qrE /= !zrE zdotE zscaleE numeratorsE !zrE.
by rewrite /norm2 !(dotZl, dotZr); field.
Qed.

Lemma slack_rowE c :
  exists2 scale : R, 0 < scale & forall x y, row_at (slack_row n c) x y = slack (constraint_value n c) (x, y) * scale.
Proof.
case: c => [b|b|g h]; try (exists (ball_scale b) => [|x y]; first exact: ball_scale_gt0).
- by rewrite ball_rowE /slack /= mul1r.
- transitivity (- row_at (ball_row n b) x y); last by rewrite ball_rowE /slack /= dotNl; ring.
  rewrite /slack_row; move: (ball_row n b) => r; rewrite /row_at /= (zscaleE R n (-1)) !zrM (zrN _ 1) zr1 dotZl.
  by ring.
exists (pr (denominator h) * pr (common_denominator g)) => [|x y]; first exact: mulr_gt0.
by rewrite /row_at /slack /= ?qrE zscaleE numeratorsE !zrE !(dotNl, dotZl); field.
Qed.

Lemma lift_ofE x (g : 'rV[R]_n) (h c : R) :
  let at_ v := dot g (zrow (column_xs v)) + h * zr (column_y v) + c * zr (column_w v) in let l := lift_of n x in
  at_ (rational_part l) + at_ (root_part l) * Num.sqrt (zr (lift_radicand l)) =
  (dot g (spot_value n x) + h * norm2 (spot_value n x) + c) * (pr (under x) * pr (under x)).
Proof.
have same : Num.sqrt (zr (radicand x)) = Num.sqrt (zr (Z.max 0 (radicand x))) :> R.
  by case: (Z.max_spec 0 (radicand x)) => -[? ->] //; rewrite !ler0_sqrtr // -(zr0 R) zr_le; lia.
rewrite /spot_value /= same !zrE !zdotE !zscaleE -{1}[zr (Z.max _ _)]sqr_sqrtr; last by rewrite -(zr0 R) zr_le; lia.
by rewrite /norm2 !(dotZl, dotZr, dotDl, dotDr) (dotC (zrow (step x)) (zrow (base x))); field.
Qed.

Lemma sign_atE row x : sign_at n row (lift_of n x) = sgn (row_at row (spot_value n x) (norm2 (spot_value n x))).
Proof. by rewrite /sign_at (root_signE R) ?pairingE ?lift_ofE ?sgn_scale ?mulr_gt0 //=; lia. Qed.

Lemma slack_signE c x :
  is_negative (sign_at n (slack_row n c) (lift_of n x)) = ~~ satisfies (constraint_value n c) (spot_value (R := R) n x).
Proof.
by have [scale ? same] := slack_rowE c; rewrite sign_atE same sgn_scale // sgn_negative satisfiesE ltNge.
Qed.

Lemma all_feasibleP rows points x0 k : all_feasible n rows points -> (k < size points)%N ->
  Omega (region_of R n rows) (spot_value n (nth x0 points k)).
Proof.
rewrite /all_feasible long_mapE => /(all_nthP x0) each /each + i; rewrite /in_every_row all_map.
by move/(all_nthP no_row)/(_ i (ltn_ord i)); rewrite /= slack_signE negbK.
Qed.

Lemma feasibleP rows x : all_feasible n rows [:: x] -> Omega (region_of R n rows) (spot_value n x).
Proof. by move/(@all_feasibleP _ _ x 0%N); apply. Qed.

Lemma in_rangeP A (s : seq A) i : in_range (long_size s) i -> (Z.to_nat i < size s)%N.
Proof. by rewrite /in_range long_sizeE; lia. Qed.

Definition center_of t := xrow (target_center t).
Definition radius2_of t : R := value (target_radius2 t).
Definition sound_target t := all (fun x => norm2 (xrow x - center_of t) <= radius2_of t) (on_sphere t).

Definition goal_value aim :=
  match aim with InBall t => Inside (center_of t) (radius2_of t) | InHalfspace g h => Behind (xrow g) (value h) end.
Definition sound_goal aim := if aim is InBall t then sound_target t else true.

(* What the upper rules that name only balls prove. *)
Definition sound_upper D (check : nat -> seq ball -> target -> D -> result unit) := forall bs t data,
  sound_target t -> check n bs t data = passed -> encloses (problem_of R n bs) (center_of t) (radius2_of t).

Lemma within_at_most u i (a : R) k :
  within u i a -> a * zr k * pr u <= zr (middle i) * zr k + zr (error i) * zr (Z.abs k).
Proof.
move=> close; rewrite mulrAC -ler_subl_addl -mulrBl zr_abs (le_trans (ler_norm _)) // normrM.
exact: ler_wpmul2r close.
Qed.

Lemma at_mostP t k rows v : rough_at n t k = Some rows ->
  (dot (- 2%:R *: center_of t) (zrow (column_xs v)) + 1 * zr (column_y v)
   + (norm2 (center_of t) - radius2_of t) * zr (column_w v)) * pr (unit_at k first_unit) <= zr (at_most n rows v).
Proof.
rewrite /rough_at; cbn [approximations]; case of_w: (approximation k (_ - _)%X) => [w|] //.
case of_y: (approximation k 1%X) => [y|] //; case of_xs: approximations => [xs|] // [<-].
move: of_w of_y =>
  /(approximationP R)/(within_at_most (column_w v)) + /(approximationP R)/(within_at_most (column_y v)).
rewrite !(realE R) xdotE zr1 /at_most zrD !pairingE /= => of_w of_y.
rewrite addrACA (addrACA (dot _ _)) 2!mulrDl ler_add // ler_add //.
rewrite -zr2 -zrN -(value_Z R) -xscaleE; move: (xscale _ _) (column_xs v) of_xs => u {of_w of_y}v.
elim: n u v xs => [|m rest] u v xs; first by rewrite !dot_none mul0r addr0.
case: u => [[<-]|a u]; first by rewrite xrow_nil !zrow_nil !dot0l mul0r addr0.
case: v => [_|b v]; first by rewrite !zrow_nil !dot0r mul0r addr0.
rewrite /=; case of_a: approximation => [i|] //; case of_u: approximations => [others|] // [<-].
by rewrite !dot_rows /= mulrDl addrACA ler_add ?(within_at_most _ (approximationP R of_a)) //; apply: rest.
Qed.

Lemma holdsP t x : sound_target t -> holds n (gauge_of n t) x -> in_ball (center_of t) (radius2_of t) (spot_value n x).
Proof.
rewrite /holds /gauge_of; cbn [gauged rough]; move: (find _ _) => k on_it /or3P [||].
- case found: rough_at => [rows|] //; rewrite (root_signE R); last by rewrite /=; lia.
  rewrite sgn_positive -leNgt;
    move/(le_trans (ler_add (at_mostP _ found) (ler_wpmul2r (sqrtr_ge0 _) (at_mostP _ found)))).
  rewrite (mulrAC _ (pr _) (Num.sqrt _)) -mulrDl lift_ofE !pmulr_lle0 ?mulr_gt0 // => inside.
  rewrite /in_ball -subr_le0; move: inside.
  by congr (_ <= _); move: (spot_value n x) (center_of t) => ? ?; expand.
- case/(has_nthP [::]) => j /(all_nthP [::] on_it) inside /(xequalP R).
  by rewrite coordinatesE => ->.
by rewrite (real_leE R) distance2E coordinatesE.
Qed.

Lemma meetsP aim x : sound_goal aim -> meets n aim x -> satisfies (goal_value aim) (spot_value n x).
Proof.
by case: aim => [t|g h _]; [apply: holdsP | rewrite /= /in_halfspace (real_leE R) xdotE coordinatesE].
Qed.

Lemma goal_slackE aim x y : value (goal_slack n aim x y) = slack (goal_value aim) (xrow x, value y).
Proof.
case: aim => [t|g h]; rewrite /= !(realE R) !xdotE; first by rewrite slackE zr2.
by rewrite /slack /= dotNl dotZl; field.
Qed.

End Soundness.
