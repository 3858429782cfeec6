(* The upper rules under one name, and the statuses `empty` and `point`, which edges may prove too. *)

From Chebball Require Import Vectors Problem Integers Numbers Certificate Verdicts Points Balls System WeightsCheck.

Section Program.
Variables (K : system) (n : nat) (rows : seq (constraint_over (scalar K))).

Definition check_row_rule aim proof :=
  match proof with
  | WithMultipliers places values => check_multipliers n rows aim places values
  | WithEdges bases => edge_rule n rows aim bases
  end.

Definition check_upper t proof :=
  if proof is UpperRows proof then check_row_rule (InBall t) proof else later_rule n rows t proof.

Definition check_emptiness proof :=
  match proof with
  | EmptyByWeights w => check_empty n rows w
  | EmptyByEdges bases => edge_rule n rows (InBall (Target [::] (negated 1%E) [::])) bases
  end.

(* The coordinates of a point that the certificate offers. *)
Definition offered point := let x := site_of point in require "L1" : is_feasible n rows x; Ok (site_coordinates x).

Definition check_singleton proof :=
  match proof with
  | PointByWeights w => check_point n rows w
  | PointByEdges point bases =>
      do c <- offered point; do _ <- edge_rule n rows (InBall (Target c 0%E [::])) bases; Ok c
  end.

End Program.

Section Soundness.
Variables (R : rcfType) (K : system) (M : reading R K) (n : nat) (rows : seq (constraint_over (scalar K))).
Local Notation P := (region_in M n rows).

Lemma check_row_rule_sound aim proof :
  is_goal M n aim -> check_row_rule n rows aim proof = passed -> entails P (goal_in M n aim).
Proof.
case: proof => [places values _|bases on_it checked x inside]; first exact: check_multipliers_sound.
by apply: edge_ruleP checked _ => // i _.
Qed.

Theorem check_upper_sound t proof :
  is_sphere M n t -> check_upper n rows t proof = passed -> encloses P (center_in M n t) (M (target_radius2 t)).
Proof. by case: proof => [proof|?|?|?]; try exact: later_ruleP; apply: (@check_row_rule_sound (InBall t)). Qed.

Lemma check_stated_sound b proof : check_upper n rows (stated_ball b) proof = passed ->
  encloses P (list_by (worth M) n (ball_center b)) (worth M (ball_radius2 b)).
Proof. by move/check_upper_sound => /(_ isT); rewrite /center_in /= !(systemE M). Qed.

Theorem check_emptiness_sound proof x : check_emptiness n rows proof = passed -> ~ in_numbered P (conflict_of proof) x.
Proof.
case: proof => [w|bases checked inside]; first exact: check_empty_sound.
have /(le_trans (norm2_ge0 _)) := edge_ruleP (aim := InBall (Target [::] _ [::])) isT checked inside.
by rewrite /= !(elementE M) ler0N1.
Qed.

Lemma offeredP point x : offered n rows point = Ok x ->
  list_by M n x = vector_by (worth M) n point /\ Omega P (list_by M n x).
Proof. by rewrite /offered; case: ifP => // /(is_feasibleP M) + [<-]; rewrite site_ofE. Qed.

Theorem check_singleton_sound proof c :
  check_singleton n rows proof = Ok c -> forall x, Omega P x <-> x = list_by M n c.
Proof.
case: proof => [w|point bases] /=; first exact: check_point_sound.
case found: offered => [z|] //; case checked: edge_rule => [[]|] // [<-] x; have [_ inside] := offeredP found.
split=> [/(@check_row_rule_sound (InBall (Target z 0%E [::])) (WithEdges bases) isT checked)|-> //].
by rewrite /= zeroE => /norm2_le0 /subr0_eq.
Qed.

End Soundness.
