(* The upper rule `multipliers`. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem.

Section Multipliers.
Variables (R : realFieldType) (n p : nat) (P : problem R n p).
Variables (z : 'rV[R]_n) (rho : R) (lambda : 'I_p -> R).

Let s := \sum_i lambda i.
Let g := \sum_i lambda i *: (center P i - z).
Let t := rho - \sum_i lambda i * (radius2 P i - norm2 (center P i - z)).

Definition M1 := forall i, 0 <= lambda i.
Definition M2 := 1 <= s.
Definition M3 := 0 <= t.
Definition M4 := norm2 g <= (s - 1) * t.

(* What is left of rho - |x - z|^2 once the balls' slacks are taken out, at u = x - z. *)
Let remainder u := (s - 1) * norm2 u - 2%:R * dot g u + t.

Lemma remainder_ge0 u : M2 -> M3 -> M4 -> 0 <= remainder u.
Proof.
rewrite /M2 /M3 /M4 /remainder le_eqVlt => /predU1P [<- m3|above_one _ m4].
  by rewrite subrr !mul0r => /norm2_le0 ->; rewrite dot0l mulr0 subr0 add0r.
rewrite -(pmulr_rge0 _ (_ : 0 < s - 1)) ?subr_gt0 //.
apply: (le_by (norm2 ((s - 1) *: u - g) + ((s - 1) * t - norm2 g))); first expand.
by rewrite addr_ge0 ?norm2_ge0 ?subr_ge0.
Qed.

Theorem multipliers_sound : M1 -> M2 -> M3 -> M4 -> encloses P z rho.
Proof.
move=> m1 m2 m3 m4 x inside.
apply: (le_by (\sum_i lambda i * (radius2 P i - norm2 (center P i - x)) + remainder (x - z))).
  rewrite /remainder /t; under eq_bigr do rewrite mulrBr; under [X in _ + (rho - X)]eq_bigr do rewrite mulrBr.
  by rewrite !sumrB (weighted_distances _ _ _ x z) -/s -/g; arithmetic.
rewrite addr_ge0 ?remainder_ge0 // sumr_ge0 // => i _.
by rewrite mulr_ge0 // subr_ge0 norm2_distC; apply: inside.
Qed.

End Multipliers.
