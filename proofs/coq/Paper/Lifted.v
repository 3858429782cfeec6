(* What the checks of `sqp` and of `relaxations` share: weights, F1, the ratio and the key `products`. *)

From Chebball Require Import Vectors Problem Weights Integers Numbers Certificate Verdicts Points Balls System.
From Chebball Require Import WeightsCheck Upper Rationals MiniballCheck Programs Relaxations.

Section Program.
Variables (n : nat) (bs : seq ball).
Local Open Scope real_scope.

Definition ball_rows := long_map Within bs.

(* t r^2 - |x - a|^2 *)
Definition room t x b := t * of_rational (ball_radius2 b) - distance2 n x (reals (ball_center b)).

Definition is_lifted x g := all (fun b => g <= room 1 x b) bs.

Definition root_of q := of_number (Number (Fraction 0 1) (Fraction 1 1) q).
Definition ratio_of gamma := let root := (1 - gamma) / (real_sqrt 2 + gamma) in root * root.

Definition check_product_bound (products : option (ball * products_data)) :=
  if products is Some (b, data) then check_upper n ball_rows (stated_ball b) (UpperProducts data) else passed.

End Program.

Section Soundness.
Variables (R : rcfType) (n : nat) (bs : seq ball).
Local Notation P := (problem_of R n bs).

Lemma presents_rows : presents (as_written R) (ball_rows bs) P.
Proof. by rewrite /ball_rows long_mapE; apply: presents_balls. Qed.

Lemma Omega_rows x : Omega (region_of R n (ball_rows bs)) x <-> Omega P x.
Proof. by rewrite /ball_rows long_mapE; apply: Omega_balls. Qed.

Lemma each_ball (test : pred ball) : all test bs -> forall i : 'I_(size bs), test (nth no_ball bs i).
Proof. by move/all_nthP => each i; apply: each. Qed.

Lemma weighed_simplex w c q (lambda := share (as_written R) (weights_of w)) : weighed n (ball_rows bs) w = Ok (c, q) ->
  [/\ simplex (lambda : 'I_(size bs) -> R), xrow n c = blend P lambda & value q = sqp_objective P lambda].
Proof.
by case/(weighedP presents_rows) => w1 w2; rewrite weights_objective; split; first exact: weights_simplex w2.
Qed.

Lemma roomE t x (i : 'I_(size bs)) :
  value (room n t x (nth no_ball bs i)) = value t * radius2 P i - norm2 (xrow n x - center P i).
Proof. by rewrite /room valueD valueM valueN distance2E realsE. Qed.

Lemma is_liftedP x g : is_lifted n bs x g -> F1 P (xrow n x) (value g).
Proof. by move/each_ball => + i => /(_ i); rewrite (real_leE R) roomE value_Z zr1 mul1r. Qed.

Lemma root_ofE q : value (root_of q) = Num.sqrt (qr q) :> R.
Proof. by rewrite of_numberE /number_by ![qr (Fraction _ _)]qrE /= zr0 zr1 mul0r add0r divr1 mulr1. Qed.

Lemma ratio_ofE gamma : value (ratio_of gamma) = ratio (value gamma) :> R.
Proof. by rewrite /ratio_of !(realE R) zr1 zr2. Qed.

Lemma check_product_boundP products : check_product_bound n bs products = passed ->
  if products is Some (Ball z rho, _) then encloses P (qrow n z) (qr rho) else True.
Proof.
by case: products => [[[z rho] data]|] // /(check_stated_sound (M := as_written R)) upper x /Omega_rows /upper.
Qed.

End Soundness.
