(* The lower rule `spread`. The other two lower rules are cases of it. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem.

Section Spread.
Variables (R : realFieldType) (n p m : nat) (P : region R n p).
Variables (x : 'I_m -> 'rV[R]_n) (w : 'I_m -> R).

Definition L2 := forall k, 0 <= w k.
Definition L3 := \sum_k w k = 1.

Definition spread := \sum_k w k * norm2 (x k - \sum_j w j *: x j).

(* A ball around the points pays for their spread, and for its center's distance from their mean. *)
Lemma spread_and_offset z rho : L2 -> L3 -> (forall k, in_ball z rho (x k)) ->
  spread + norm2 (z - \sum_k w k *: x k) <= rho.
Proof.
move=> l2 l3 within; rewrite -(distances_from_mean z l3 erefl).
by rewrite -[rho]mul1r -l3 mulr_suml ler_sum // => k _; apply/ler_wpmul2l/within.
Qed.

Lemma spread_le z rho : L2 -> L3 -> (forall k, in_ball z rho (x k)) -> spread <= rho.
Proof. by move=> l2 l3 /(spread_and_offset l2 l3); apply: le_trans; rewrite ler_addl norm2_ge0. Qed.

Theorem spread_sound : L1 P x -> L2 -> L3 -> lower_bound P spread.
Proof. by move=> l1 l2 l3 z rho upper; apply: (spread_le l2 l3) => k; apply/upper/l1. Qed.

(* Points on a sphere around their own mean spread as far as that sphere. *)
Lemma spread_on_sphere z rho : L3 -> \sum_k w k *: x k = z -> (forall k, norm2 (x k - z) = rho) -> spread = rho.
Proof.
move=> l3 mean on_sphere; rewrite /spread mean; under eq_bigr do rewrite on_sphere.
by rewrite -mulr_suml l3 mul1r.
Qed.

End Spread.
