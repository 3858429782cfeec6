(* The lower rule `directions`. Its points have square roots, so the field is real closed. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Spread.

Section Directions.
Variables (R : rcfType) (n p m : nat) (P : region R n p).
Variables (z : 'rV[R]_n) (rho : R) (d : 'I_m -> 'rV[R]_n) (mu : 'I_m -> R).

Let stretch k := Num.sqrt (rho / norm2 (d k)).

(* Where the ray from z along d_k meets the sphere. *)
Definition projected k := z + stretch k *: d k.

Definition L6 := forall k, d k != 0.
Definition L7 := forall k, 0 <= mu k.
Definition L8 := 0 < \sum_k mu k.
Definition L9 := \sum_k mu k *: d k = 0.

Theorem directions_sound : C1 rho -> L1 P projected -> L6 -> L7 -> L8 -> L9 -> lower_bound P rho.
Proof.
move=> c1 l1 l6 l7 l8 l9.
have square_gt0 k : 0 < rho / norm2 (d k) by rewrite divr_gt0 ?norm2_gt0.
have stretch_gt0 k : 0 < stretch k by rewrite sqrtr_gt0.
(* The weights of the points are those of the directions, divided by the stretch and normalised. *)
pose share k := mu k / stretch k; pose total := \sum_k share k; pose w k := total^-1 * share k.
have share_ge0 k : 0 <= share k by rewrite divr_ge0 // ltW.
have total_gt0 : 0 < total.
  rewrite lt0r sumr_ge0 // andbT; apply: contraTneq l8 => /psumr_eq0P zero.
  by rewrite /L8 big1 ?ltxx // => k _; rewrite -[mu k](divfK (lt0r_neq0 (stretch_gt0 k))) -/(share k) zero ?mul0r.
have l2 : L2 w by move=> k; rewrite mulr_ge0 // invr_ge0 ltW.
have l3 : L3 w by rewrite /L3 -mulr_sumr mulVf ?gt_eqF.
rewrite -(@spread_on_sphere _ _ _ projected w z rho) // => [||k]; first exact: spread_sound.
  transitivity ((\sum_k w k) *: z + total^-1 *: \sum_k mu k *: d k); last by rewrite l3 l9 scale1r scaler0 addr0.
  rewrite scaler_suml scaler_sumr -big_split /=; apply: eq_bigr => k _.
  by rewrite scalerDr !scalerA -mulrA divfK ?gt_eqF.
transitivity (stretch k ^+ 2 * norm2 (d k)); first by rewrite /projected; expand.
by rewrite sqr_sqrtr ?ltW // divfK // gt_eqF ?norm2_gt0.
Qed.

End Directions.
