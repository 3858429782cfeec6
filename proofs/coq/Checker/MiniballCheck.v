(* The smallest ball around the centers. *)

From Chebball Require Import Vectors Problem Weights Miniball.
From Chebball Require Import Integers Numbers Certificate Verdicts Points System WeightsCheck Rationals.

Definition all_within n bs z rho := all (fun b => distance2 n (reals (ball_center b)) z <= rho)%X bs.

(* The center and the squared radius. *)
Definition check_miniball n bs w :=
  require "V1" : all (fun b => numerator (ball_radius2 b) =? 0)%Z bs;
  do (c, q) <- weighed n (long_map Within bs) w;
  require "V2" : all_within n bs c (- q);
  Ok (c, (- q)%X).

Section Soundness.
Variables (R : rcfType) (n : nat) (bs : seq ball).
Local Notation P := (problem_of R n bs).

Lemma presents_balls : presents (as_written R) (map Within bs) P.
Proof. by split=> [|i]; rewrite ?size_map // (nth_map no_ball). Qed.

Lemma all_withinP z rho : reflect (holds_centers P (xrow n z) (value rho)) (all_within n bs z rho).
Proof.
apply: (iffP (all_nthP no_ball)) => [each i|each i small]; [move: (each i (ltn_ord i)) | move: (each (Ordinal small))];
  by rewrite (real_leE R) distance2E realsE.
Qed.

Theorem check_miniball_sound w c rho : check_miniball n bs w = Ok (c, rho) -> is_miniball P (xrow n c) (value rho).
Proof.
rewrite /check_miniball long_mapE; case: ifP => // /(all_nthP no_ball) points; case found: weighed => [[z q]|] //.
case: all_withinP => // + [<- <-]; have [w1 w2 of_z of_q] := weighedP presents_balls found.
rewrite valueN [xrow n z]of_z [value q]of_q; apply: miniball_sound => // i /=.
by rewrite qrE; have /Z.eqb_spec -> := points i (ltn_ord i); rewrite zr0 mul0r.
Qed.

End Soundness.
