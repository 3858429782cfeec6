(* The lower rules `spread` and `directions`. *)

From Chebball Require Import Arithmetic Vectors Problem Spread Directions.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls System WeightsCheck.

Section Program.
Variables (K : system) (n : nat).

Definition weighted A (f : A -> seq K) (w : seq (A * scalar K)) := long_map (fun e => (f e.1, of_scalar e.2)) w.
Definition combined (s : seq (seq K * K)) := xsum (fun e => xscale e.2 e.1) s.

(* The spread of the points, each of which must pass the test. *)
Definition check_spread condition (allowed : site K -> bool) w :=
  let s := weighted (fun x => site_coordinates (site_of x)) w in
  require "L2" : nonnegative s;
  require "L3" : (total s == 1)%E;
  require condition : all (fun e => allowed (site_of e.1)) w;
  let c := combined s in Ok (total_of (fun e => e.2 * distance2 n e.1 c)%E s).

Definition check_directions rows b w :=
  let s := weighted (@numbers_of K) w in let feasible := is_feasible n rows in
  require "C1" : (0 < of_scalar (ball_radius2 b))%E;
  require "L6" : all (fun e => 0 < xdot n e.1 e.1)%E s;
  require "L7" : nonnegative s;
  require "L8" : (0 < total s)%E;
  require "L9" : xequal n (combined s) [::];
  require "L1" : all (fun e => feasible (@projected_site K n b e.1)) w;
  passed.

End Program.

Section Soundness.
Variables (R : rcfType) (K : system) (M : reading R K) (n : nat).
Implicit Type s : seq (seq K * K).

Let x0 : seq K * K := ([::], 0%E).
Let listed s (k : 'I_(size s)) := list_by M n (nth x0 s k).1.
Let weight s (k : 'I_(size s)) := M (nth x0 s k).2.
Arguments listed : clear implicits.
Arguments weight : clear implicits.

Lemma nonnegativeP s : nonnegative s -> forall k, 0 <= weight s k.
Proof. by move/(all_nthP x0) => + k => /(_ k (ltn_ord k)) /(no_moreP M); rewrite zeroE. Qed.

Lemma totalE s : M (total s) = \sum_k weight s k.
Proof. by rewrite total_ofE (sum_by_place x0). Qed.

Lemma combinedE s : list_by M n (combined s) = \sum_k weight s k *: listed s k.
Proof. by rewrite sumE (sum_by_place x0); apply: eq_bigr => k _; rewrite scaleE. Qed.

Lemma weighted_entry A (test : pred A) f w (k : 'I_(size (weighted f w))) : all (fun e => test e.1) w ->
  exists2 a, test a & listed (weighted f w) k = list_by M n (f a).
Proof.
case: k; rewrite /listed /= /weighted long_mapE size_map.
by elim: w => // e w shorter [|k] small /andP [? rest]; [exists e.1 | apply: (shorter k)].
Qed.

Theorem check_spread_sound condition (allowed : site K -> bool) w bound z (rho : R) :
  check_spread n condition allowed w = Ok bound ->
  (forall x, allowed x -> in_ball z rho (site_in M n x)) -> M bound <= rho.
Proof.
rewrite /check_spread; set s := weighted _ w; case: ifP => // /nonnegativeP l2.
case: ifP => // /(equalP M); rewrite totalE oneE => l3.
case: ifP => // each [<-] inside; apply: le_trans (spread_le (x := listed s) (z := z) l2 l3 _).
  by rewrite total_ofE (sum_by_place x0); under eq_bigr do rewrite multipliedE distanceE combinedE.
by move=> k; have [x /inside ? ->] := @weighted_entry _ (allowed \o @site_of K) _ _ k each.
Qed.

Theorem check_directions_sound rows b w : check_directions n rows b w = passed ->
  0 < worth M (ball_radius2 b) /\ lower_bound (region_in M n rows) (worth M (ball_radius2 b)).
Proof.
rewrite /check_directions; set s := weighted _ w; case: ifP => // /(lessP M); rewrite !(systemE M) => c1.
case: ifP => // /(all_nthP x0) lengths; case: ifP => // /nonnegativeP l7.
case: ifP => // /(lessP M); rewrite zeroE totalE => l8.
case: ifP => // /(equal_listsP M); rewrite combinedE nilE => l9; case: ifP => // l1 _.
have positive k : 0 < norm2 (listed s k) by have /(lessP M) := lengths k (ltn_ord k); rewrite !(listE M).
split=> //; apply: (directions_sound (z := list_by (worth M) n (ball_center b)) c1 _ _ l7 l8 l9) => k; last first.
  by apply: contraTneq (positive k) => ->; rewrite /norm2 dot0l ltxx.
have := positive k; rewrite /projected.
have [d /(is_feasibleP M) inside ->] := @weighted_entry _ (is_feasible n rows \o projected_site n b) _ _ k l1.
by rewrite numbers_ofE => /(projected_siteE b) <-.
Qed.

End Soundness.
