(* The lower rules `spread` and `directions`. *)

From Chebball Require Import Arithmetic Vectors Problem Spread Directions.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls WeightsCheck.

Definition weighted A (f : A -> seq real) (w : seq (A * rational)) := long_map (fun e => (f e.1, of_rational e.2)) w.
Definition combined (s : seq (seq real * real)) := xsum (fun e => xscale e.2 e.1) s.

(* The spread of the points, each of which must pass the test. *)
Definition check_spread n condition (allowed : spot -> bool) (w : weighted_points) :=
  let s := weighted (fun x => coordinates (spot_of x)) w in
  require "L2" : nonnegative s;
  require "L3" : (total s == 1)%X;
  require condition : all (fun e => allowed (spot_of e.1)) w;
  let c := combined s in Ok (sum (fun e => e.2 * distance2 n e.1 c)%X s).

Definition length2 n d := let u := base (spot_of_list d) in zdot n u u.

(* z + sqrt(rho / |d|^2) d *)
Definition projection n b d :=
  let: Fraction top bottom := ball_radius2 b in let scale := Zpos (common_denominator d) in
  spot_of (Vector (ball_center b) d (Fraction (top * (scale * scale)) (bottom * Z.to_pos (length2 n d)))).

Definition check_directions n rows b (w : weighted_lists) :=
  let s := weighted reals w in
  require "C1" : (0 < of_rational (ball_radius2 b))%X;
  require "L6" : all (fun e => 0 <? length2 n e.1)%Z w;
  require "L7" : nonnegative s;
  require "L8" : (0 < total s)%X;
  require "L9" : xequal n (combined s) [::];
  require "L1" : all_feasible n rows (long_map (fun e => projection n b e.1) w);
  passed.

Section Soundness.
Variables (R : rcfType) (n : nat).

Let listed (s : seq (seq real * real)) (k : 'I_(size s)) : 'rV[R]_n := xrow n (nth ([::], 0%X) s k).1.
Arguments listed : clear implicits.

Lemma combinedE s : xrow n (combined s) = \sum_k weight [::] s k *: listed s k.
Proof. by rewrite xsumE (sum_by_place ([::], 0%X)); apply: eq_bigr => k _; rewrite xscaleE. Qed.

Lemma weighted_entry A (x0 : A * rational) f w (k : 'I_(size (weighted f w))) :
  (k < size w)%N /\ listed (weighted f w) k = xrow n (f (nth x0 w k).1).
Proof. by case: k; rewrite /listed /= /weighted long_mapE size_map => k small; rewrite (nth_map x0). Qed.

Theorem check_spread_sound condition (allowed : spot -> bool) w bound z (rho : R) :
  check_spread n condition allowed w = Ok bound ->
  (forall x, allowed x -> in_ball z rho (spot_value n x)) -> value bound <= rho.
Proof.
rewrite /check_spread; set s := weighted _ w; pose x0 := (Vector [::] [::] (Fraction 0 1), Fraction 0 1); case: ifP => // /(nonnegativeP R [::]) l2.
rewrite (real_eqE R) (totalE R [::]) value_Z zr1; case: eqP => // l3.
case: ifP => // /(all_nthP x0) each [<-] inside; apply: le_trans (spread_le (x := listed s) (z := z) l2 l3 _).
  by rewrite value_sum (sum_by_place ([::], 0%X)); under eq_bigr do rewrite valueM distance2E combinedE.
by move=> k; have [/each /inside ? ->] := weighted_entry x0 k; rewrite coordinatesE.
Qed.

Lemma length2E d : zr (length2 n d) = norm2 (qrow n d) * (pr (common_denominator d) * pr (common_denominator d)) :> R.
Proof. by rewrite zdotE numeratorsE dotZl dotZr /norm2; ring. Qed.

Theorem check_directions_sound rows b w : check_directions n rows b w = passed ->
  0 < qr (ball_radius2 b) :> R /\ lower_bound (region_of R n rows) (qr (ball_radius2 b)).
Proof.
rewrite /check_directions long_mapE !(real_ltE R) (totalE R [::]) value_Z value_rational zr0.
set s := weighted _ w; pose x0 : seq rational * rational := ([::], Fraction 0 1).
case: ifP => // c1; case: ifP => // /(all_nthP x0) lengths; case: ifP => // /(nonnegativeP R [::]) l7.
case: ifP => // l8; case: ifP => // /(xequalP R); rewrite combinedE xrow_nil => l9; case: ifP => // l1 _.
have positive k : 0 < norm2 (listed s k).
  by have [/lengths + ->] := weighted_entry x0 k; rewrite realsE -(zr_lt R) zr0 length2E pmulr_lgt0 ?mulr_gt0.
split=> //; apply: (directions_sound (z := qrow n (ball_center b)) c1 _ _ l7 l8 l9) => k; last first.
  by apply: contraTneq (positive k) => ->; rewrite /norm2 dot0l ltxx.
have [small] := weighted_entry x0 k; rewrite realsE -/s => entry.
have := all_feasibleP R (spot_of_list [::]) (k := k) l1; rewrite size_map (nth_map x0) // => /(_ small).
case: (b) => z [top bottom]; rewrite /projection /projected; cbn [ball_radius2 ball_center]; rewrite spot_ofE.
rewrite /vector_value; cbn [vector_base vector_step vector_radicand]; rewrite -entry.
set square := qr (Fraction _ _).
suff -> : square = qr (Fraction top bottom) / norm2 (listed s k) by [].
rewrite /square /qr; cbn [numerator denominator]; rewrite !zrM prM Z2Pos.id; last exact/Z.ltb_lt/lengths.
by rewrite length2E -entry; field; rewrite !pr_neq0 lt0r_neq0.
Qed.

End Soundness.
