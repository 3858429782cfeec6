(* The upper rule `multipliers`. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Rows.

(* The point from which the rule measures. *)
Definition anchor (R : realFieldType) n (T : row R n) := if T is Inside z _ then z else 0.

Section Multipliers.
Variables (R : realFieldType) (n p : nat) (P : region R n p).
Variables (T : row R n) (lambda : 'I_p -> R).

Local Notation z := (anchor T).

Let sigma := \sum_i lambda i * kappa (P i) - kappa T.
Let g := \sum_i lambda i *: pull (P i) - pull T - sigma *: z.
Let t := slack T (z, norm2 z) - \sum_i lambda i * slack (P i) (z, norm2 z).

Definition M1 := forall i, 0 <= lambda i.
Definition M2 := 0 <= sigma.
Definition M3 := 0 <= t.
Definition M4 := norm2 g <= sigma * t.

(* What is left of the target's slack once the rows' slacks are taken out, at u = x - z. *)
Let remainder u := sigma * norm2 u - 2%:R * dot g u + t.

Lemma remainder_ge0 u : M2 -> M3 -> M4 -> 0 <= remainder u.
Proof.
rewrite /M2 /M3 /M4 /remainder le_eqVlt => /predU1P [<- m3|positive _ m4].
  by rewrite !mul0r => /norm2_le0 ->; rewrite dot0l mulr0 subr0 add0r.
rewrite -(pmulr_rge0 _ positive); apply: (le_by (norm2 (sigma *: u - g) + (sigma * t - norm2 g))).
  by move: (g) (sigma) (t) => ? ? ?; expand.
by rewrite addr_ge0 ?norm2_ge0 ?subr_ge0.
Qed.

Theorem multipliers_sound : M1 -> M2 -> M3 -> M4 -> entails P T.
Proof.
move=> m1 m2 m3 m4 x inside; rewrite satisfiesE.
apply: (le_by (\sum_i lambda i * slack (P i) (x, norm2 x) + remainder (x - z))).
  rewrite /remainder /t /g /sigma !slack_sum /slack /=.
  by move: (\sum_i lambda i *: pull (P i)) z => ? ?; expand.
by rewrite addr_ge0 ?remainder_ge0 // weighted_slack_ge0 // => i _.
Qed.

End Multipliers.
