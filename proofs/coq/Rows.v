(* Every row is an affine function of the lift (x, |x|^2). The rules see a row only through that function. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem.

Section Rows.
Variables (R : realFieldType) (n : nat).

(* A point (x, y) is a pair v, with x = v.1 and y = v.2. *)
Implicit Types (r : row R n) (v : 'rV[R]_n * R) (x z : 'rV[R]_n).

(* The format's kappa, a and c. *)
Definition kappa r : R := match r with Inside _ _ => 1 | Outside _ _ => -1 | Behind _ _ => 0 end.
Definition pull r := match r with Inside z _ => z | Outside z _ => - z | Behind g _ => - (2%:R^-1 *: g) end.
Definition constant_term r :=
  match r with Inside z rho => rho - norm2 z | Outside z rho => norm2 z - rho | Behind _ h => h end.

Definition slack r v := constant_term r + 2%:R * dot (pull r) v.1 - kappa r * v.2.

(* y - 2 z.x + |z|^2: affine in (x, y), and equal to |x - z|^2 on the paraboloid. *)
Definition level z v := v.2 - 2%:R * dot z v.1 + norm2 z.

Lemma level_on_paraboloid z x : level z (x, norm2 x) = norm2 (x - z).
Proof. by rewrite /level /=; expand. Qed.

Lemma slackE z rho v : slack (Inside z rho) v = rho - level z v.
Proof. by rewrite /slack /level /=; arithmetic. Qed.

Lemma satisfiesE r x : satisfies r x = (0 <= slack r (x, norm2 x)).
Proof. by case: r => z rho; rewrite /slack /= /in_ball -[LHS]subr_ge0; congr (0 <= _); expand. Qed.

Lemma slack_sum (T : finType) (A : pred T) (w : T -> R) (r : T -> row R n) v :
  \sum_(k | A k) w k * slack (r k) v = \sum_(k | A k) w k * constant_term (r k)
    + 2%:R * dot (\sum_(k | A k) w k *: pull (r k)) v.1 - (\sum_(k | A k) w k * kappa (r k)) * v.2.
Proof.
rewrite dot_combination mulr_sumr mulr_suml -big_split -sumrB /=.
by apply: eq_bigr => k _; rewrite /slack; arithmetic.
Qed.

(* Only the rows of nonzero weight matter. *)
Definition in_named_rows p (P : region R n p) (w : 'I_p -> R) x := forall i, w i != 0 -> satisfies (P i) x.

Lemma weighted_slack_ge0 p (P : region R n p) w x :
  (forall i, 0 <= w i) -> in_named_rows P w x -> 0 <= \sum_i w i * slack (P i) (x, norm2 x).
Proof.
move=> w_ge0 named; apply: sumr_ge0 => i _; have [->|/named] := eqVneq (w i) 0; first by rewrite mul0r.
by rewrite satisfiesE; apply: mulr_ge0.
Qed.

End Rows.
