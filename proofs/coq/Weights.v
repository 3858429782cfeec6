(* Weights: an enclosing ball, emptiness, and an intersection that is one point. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem.

Section Weights.
Variables (R : realFieldType) (n p : nat) (P : problem R n p).

(* A weight for each ball, zero for those that the certificate does not name. *)
Variable lambda : 'I_p -> R.

Definition weights_center := \sum_i lambda i *: center P i.
Definition weights_value := \sum_i lambda i * (radius2 P i - norm2 (center P i - weights_center)).

Local Notation c := weights_center.
Local Notation q := weights_value.

Definition W1 := forall i, 0 <= lambda i.
Definition W2 := \sum_i lambda i = 1.
Definition W3 := q < 0.
Definition W4 := q = 0.
Definition W5 := Omega P c.

(* Only the balls of nonzero weight matter. *)
Definition in_named_balls x := forall i, lambda i != 0 -> in_ball (center P i) (radius2 P i) x.

Lemma named_balls_bound x : W1 -> W2 -> in_named_balls x -> in_ball c q x.
Proof.
move=> w1 w2 inside; apply: (le_by (\sum_i lambda i * (radius2 P i - norm2 (center P i - x)))).
  rewrite /weights_value; under eq_bigr do rewrite mulrBr; under [RHS]eq_bigr do rewrite mulrBr.
  by rewrite !sumrB (distances_from_mean x w2 (erefl c)); arithmetic.
apply: sumr_ge0 => i _; have [->|/inside within] := eqVneq (lambda i) 0; first by rewrite mul0r.
by rewrite mulr_ge0 // subr_ge0 norm2_distC.
Qed.

Theorem weights_bound : W1 -> W2 -> encloses P c q.
Proof. by move=> w1 w2 x inside; apply: named_balls_bound => // i _. Qed.

(* The named balls are already in conflict. *)
Theorem weights_conflict : W1 -> W2 -> W3 -> forall x, ~ in_named_balls x.
Proof.
move=> w1 w2 w3 x /(named_balls_bound w1 w2) /le_lt_trans /(_ w3).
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
