(* The claim `miniball`: the smallest ball around the centers, which are balls of radius 0. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Weights Spread.

Section Miniball.
Variables (R : realFieldType) (n p : nat) (P : problem R n p) (lambda : 'I_p -> R).

Local Notation c := (weights_center P lambda).
Local Notation q := (weights_value P lambda).

Definition V1 := forall i, radius2 P i = 0.
Definition V2 := forall i, in_ball c (- q) (center P i).

Definition holds_centers z rho := forall i, in_ball z rho (center P i).

(* B(z, rho) holds the centers, no smaller ball does, and no other ball of its size does. *)
Definition is_miniball z rho :=
  [/\ holds_centers z rho, forall other size, holds_centers other size -> rho <= size
    & forall other, holds_centers other rho -> other = z].

Theorem miniball_sound : W1 lambda -> W2 P lambda -> V1 -> V2 -> is_miniball c (- q).
Proof.
move=> w1 w2 v1 v2; have /W2_balls total := w2.
have bound other size : holds_centers other size -> - q + norm2 (other - c) <= size.
  move/(spread_and_offset w1 total); congr (_ + _ <= _); rewrite weights_value_balls // -sumrN.
  by apply: eq_bigr => i _; rewrite v1 sub0r mulrN opprK.
split=> // [other size /bound|other /bound]; first by apply: le_trans; rewrite ler_addl norm2_ge0.
by rewrite ger_addl => /norm2_le0/subr0_eq.
Qed.

(* A ball from elsewhere is judged by the point that is farthest from its center. *)
Definition V3 z far := holds_centers z (norm2 (center P far - z)).
Definition V4 z rho far (verdict : bool) := verdict = in_ball z rho (center P far).

Theorem judged_sound z rho far verdict : V3 z far -> V4 z rho far verdict -> verdict <-> holds_centers z rho.
Proof. by move=> v3 ->; split=> [near i|]; [apply: le_trans (v3 i) near | apply]. Qed.

End Miniball.
