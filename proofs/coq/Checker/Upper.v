(* The upper rules under one name, and the statuses `empty` and `point`, which edges may prove too. *)

From Chebball Require Import Vectors Problem Integers Numbers Certificate Verdicts Points Balls.
From Chebball Require Import WeightsCheck EdgesCheck ChainCheck ProductsCheck.

Definition check_row_rule n rows aim proof :=
  match proof with
  | WithMultipliers places values => check_multipliers n rows aim places values
  | WithEdges bases => check_edges n rows aim bases
  end.

Definition as_ball c := if c is Within b then Some b else None.

(* A chain and products name only balls. The first ball stands in for each other row, so that the numbers stay. *)
Definition only_balls rows :=
  if obind as_ball (ohead (drop (find as_ball rows) rows)) is Some first
  then Ok (long_map (fun c => odflt first (as_ball c)) rows) else Refused (Malformed "S8").

Definition check_upper n rows t proof :=
  match proof with
  | UpperRows proof => check_row_rule n rows (InBall t) proof
  | UpperChain data => do bs <- only_balls rows; check_chain n bs t data
  | UpperProducts data => do bs <- only_balls rows; check_products n bs t data
  end.

Definition check_emptiness n rows proof :=
  match proof with
  | EmptyByWeights w => check_empty n rows w
  | EmptyByEdges bases => check_edges n rows (InBall (Target [::] (of_Z (-1)) [::])) bases
  end.

(* The coordinates of a point that the certificate offers. *)
Definition offered n rows point :=
  let x := spot_of point in require "L1" : all_feasible n rows [:: x]; Ok (coordinates x).

Definition check_singleton n rows proof :=
  match proof with
  | PointByWeights w => check_point n rows w
  | PointByEdges point bases =>
      do c <- offered n rows point; do _ <- check_edges n rows (InBall (Target c 0 [::])) bases; Ok c
  end.

Section Soundness.
Variables (R : rcfType) (n : nat) (rows : seq constraint).
Local Notation P := (region_of R n rows).

Lemma check_row_rule_sound aim proof :
  sound_goal R n aim -> check_row_rule n rows aim proof = passed -> entails P (goal_value R n aim).
Proof.
case: proof => [places values _|bases on_it checked x inside]; first exact: check_multipliers_sound.
by apply: check_edges_sound checked _ => // i _.
Qed.

Lemma only_ballsP bs x : only_balls rows = Ok bs -> Omega P x -> Omega (problem_of R n bs) x.
Proof.
rewrite /only_balls; case found: obind => [first|] // [<-] /OmegaE inside.
apply/Omega_balls/OmegaE; rewrite long_mapE -map_comp all_map.
suff holding : satisfies (constraint_value n (Within first)) x by apply: sub_all inside => -[].
by move: inside found; rewrite -{1}(cat_take_drop (find as_ball rows) rows) all_cat; case: drop => // -[] // b ?
  /and3P [_ ? _] [<-].
Qed.

Theorem check_upper_sound t proof :
  sound_target R n t -> check_upper n rows t proof = passed -> encloses P (center_of R n t) (radius2_of R t).
Proof.
move=> on_it; case: proof => [proof|data|data] /=; first exact: (@check_row_rule_sound (InBall t)).
all: case found: only_balls => [bs|] // checked x /(only_ballsP found).
  exact: check_chain_sound checked x.
exact: check_products_sound checked x.
Qed.

Lemma check_stated_sound b proof :
  check_upper n rows (stated b) proof = passed -> encloses P (qrow n (ball_center b)) (qr (ball_radius2 b)).
Proof. by move/check_upper_sound => /(_ isT); rewrite /center_of realsE. Qed.

Theorem check_emptiness_sound proof (x : 'rV[R]_n) :
  check_emptiness n rows proof = passed -> ~ in_rows rows (conflict_of proof) x.
Proof.
case: proof => [w|bases checked inside]; first exact: check_empty_sound.
have /(le_trans (norm2_ge0 _)) := @check_edges_sound R n rows (InBall (Target [::] _ [::])) _ _ isT checked inside.
by rewrite /radius2_of /= value_Z (zrN _ 1) zr1 ler0N1.
Qed.

Lemma offeredP point x : offered n rows point = Ok x -> xrow n x = vector_value n point :> 'rV[R]_n /\ Omega P (xrow n x).
Proof. by rewrite /offered; case: ifP => // /(feasibleP R) + [<-]; rewrite coordinatesE spot_ofE. Qed.

Theorem check_singleton_sound proof c : check_singleton n rows proof = Ok c -> forall x, Omega P x <-> x = xrow n c.
Proof.
case: proof => [w|point bases] /=; first exact: check_point_sound.
case found: offered => [z|] //; case checked: check_edges => [[]|] // [<-] x; have [_ inside] := offeredP found.
split=> [/(@check_row_rule_sound (InBall (Target z 0 [::])) (WithEdges bases) isT checked)|-> //].
by rewrite /= /radius2_of /= value_Z zr0 => /norm2_le0 /subr0_eq.
Qed.

End Soundness.
