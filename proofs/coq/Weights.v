(* Weights: an enclosing ball, emptiness, and an intersection that is one point. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Rows.

Section Weights.
Variables (R : realFieldType) (n p : nat) (P : region R n p).

(* A weight for each row, zero for those that the certificate does not name. *)
Variable lambda : 'I_p -> R.

Definition weights_center := \sum_i lambda i *: pull (P i).
Definition weights_value := \sum_i lambda i * constant_term (P i) + norm2 weights_center.

Local Notation c := weights_center.
Local Notation q := weights_value.

Definition W1 := forall i, 0 <= lambda i.
Definition W2 := \sum_i lambda i * kappa (P i) = 1.
Definition W3 := q < 0.
Definition W4 := q = 0.
Definition W5 := Omega P c.

Lemma weighted_slack x : W2 -> \sum_i lambda i * slack (P i) (x, norm2 x) = q - norm2 (x - c).
Proof. by move=> w2; rewrite slack_sum w2 /weights_value -/c /=; move: c => ?; expand. Qed.

Lemma named_rows_bound x : W1 -> W2 -> in_named_rows P lambda x -> in_ball c q x.
Proof. by move=> w1 w2 /(weighted_slack_ge0 w1); rewrite weighted_slack // subr_ge0. Qed.

Theorem weights_bound : W1 -> W2 -> encloses P c q.
Proof. by move=> w1 w2 x inside; apply: named_rows_bound => // i _. Qed.

(* The named rows are already in conflict. *)
Theorem weights_conflict : W1 -> W2 -> W3 -> forall x, ~ in_named_rows P lambda x.
Proof.
move=> w1 w2 w3 x /(named_rows_bound w1 w2) /le_lt_trans /(_ w3).
by rewrite ltNge norm2_ge0.
Qed.

Theorem weights_empty : W1 -> W2 -> W3 -> forall x, ~ Omega P x.
Proof. by move=> w1 w2 w3 x inside; apply: (weights_conflict w1 w2 w3 (x := x)) => i _. Qed.

Theorem weights_point : W1 -> W2 -> W4 -> W5 -> forall x, Omega P x <-> x = c.
Proof.
move=> w1 w2 w4 w5 x; split=> [|-> //].
by move/(weights_bound w1 w2); rewrite w4 => /norm2_le0/subr0_eq.
Qed.

End Weights.

(* What those words come to when every row is a ball. *)
Section Balls.
Variables (R : realFieldType) (n p : nat) (P : problem R n p) (lambda : 'I_p -> R).

Lemma W2_balls : W2 P lambda <-> \sum_i lambda i = 1.
Proof. by rewrite /W2 (eq_bigr lambda) // => i _; apply: mulr1. Qed.

Lemma weights_value_balls : W2 P lambda ->
  weights_value P lambda = \sum_i lambda i * (radius2 P i - norm2 (center P i - weights_center P lambda)).
Proof.
move/(weighted_slack (weights_center P lambda)); rewrite subrr [norm2 0]dot0l subr0 => <-.
by apply: eq_bigr => i _; rewrite slackE level_on_paraboloid norm2_distC.
Qed.

End Balls.
