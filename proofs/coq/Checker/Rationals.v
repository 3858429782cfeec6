(* The system of a certificate without a `field`. Its points and rows are tested in integers. *)

From Chebball Require Import Vectors Problem Integers Numbers Certificate Verdicts Points Balls System Bounds.
From Chebball Require Import WeightsCheck EdgesCheck ChainCheck ProductsCheck SplitCheck.

Definition length2 n d := let u := base (spot_of_list d) in zdot n u u.

Definition projection n b d :=
  let: Fraction top bottom := ball_radius2 b in let scale := Zpos (common_denominator d) in
  spot_of (Vector (ball_center b) d (Fraction (top * (scale * scale)) (bottom * Z.to_pos (length2 n d)))).

Definition patient_coordinates (points : seq spot) x :=
  let others := [seq Z.to_pos (radicand y) | y <- points] in
  map (deferred (long_size points)) (coordinates_with (sqrt_among others (radicand x)) x).

Definition as_ball (c : constraint) := if c is Within b then Some b else None.

(* A chain and products name only balls. The first ball stands in for each other row, so that the numbers stay. *)
Definition only_balls rows :=
  if obind as_ball (ohead (drop (find as_ball rows) rows)) is Some first
  then Ok (long_map (fun c => odflt first (as_ball c)) rows) else Refused (Malformed "S8").

Definition rationals_with later_rule := @System rational real_operations no_row of_rational of_number
  spot spot_of projection coordinates patient_coordinates (fun n rows => in_every_row n (long_map (slack_row n) rows))
  check_edges later_rule decimal_below proposed_form.

(* A split holds multipliers, which are checked in the system that lacks the later rules. *)
Definition first_rules := rationals_with (fun _ _ _ _ => Refused (Malformed "S3")).

Definition check_later_rule n rows t (proof : upper_proof rational) :=
  match proof with
  | UpperRows _ => Refused (Malformed "S3")
  | UpperChain data => do bs <- only_balls rows; check_chain n bs t data
  | UpperProducts data => do bs <- only_balls rows; check_products n bs t data
  | UpperSplit data => check_split n (fun outer => @check_multipliers first_rules n rows (InBall outer)) rows t data
  end.

Canonical rationals := Eval hnf in rationals_with check_later_rule.

Section Soundness.
Variables (R : rcfType) (n : nat).
Local Notation M := (real_model R).

Fact pointE v : xrow n (coordinates (spot_of v)) = vector_value n v :> 'rV[R]_n.
Proof. by rewrite coordinatesE spot_ofE. Qed.

Fact projectionE b d : 0 < norm2 (qrow n d) :> R -> xrow n (coordinates (projection n b d)) =
  qrow n (ball_center b) + Num.sqrt (qr (ball_radius2 b) / norm2 (qrow n d) : R) *: qrow n d.
Proof.
case: b => z [top bottom] positive; rewrite /projection; cbn [ball_radius2 ball_center]; rewrite pointE.
have length : zr (length2 n d) = norm2 (qrow n d) * (pr (common_denominator d) * pr (common_denominator d)) :> R.
  by rewrite zdotE numeratorsE dotZl dotZr /norm2; ring.
congr (_ + Num.sqrt _ *: _); rewrite !qrE; cbn [vector_radicand numerator denominator]; rewrite !zrM prM Z2Pos.id.
  by rewrite length; field; rewrite !pr_neq0 lt0r_neq0.
by apply/Z.ltb_lt; rewrite -(zr_lt R) zr0 length !mulr_gt0.
Qed.

Fact patient_coordinatesE points x : xrow n (patient_coordinates points x) = xrow n (coordinates x) :> 'rV[R]_n.
Proof.
by rewrite coordinatesE /xrow -map_comp (eq_map (value_deferred R _)); apply/coordinates_withE/value_sqrt_among.
Qed.

Fact in_every_rowP rows x :
  in_every_row n (long_map (slack_row n) rows) x -> Omega (region_of R n rows) (xrow n (coordinates x)).
Proof. by move=> inside; rewrite coordinatesE; apply/feasibleP/andP. Qed.

Lemma sphere_sound t : is_sphere M n t -> sound_target R n t.
Proof. by apply: sub_all => x /eqP same; rewrite [norm2 _]same. Qed.

Fact check_edgesP rows aim bases x : is_goal M n aim -> check_edges n rows aim bases = passed ->
  in_numbered (region_of R n rows) (flatten bases) x -> satisfies (goal_in M n aim) x.
Proof. by move=> on_it; apply: check_edges_sound; case: aim on_it => // t /sphere_sound. Qed.

Lemma only_ballsP rows bs x : only_balls rows = Ok bs -> Omega (region_of R n rows) x -> Omega (problem_of R n bs) x.
Proof.
rewrite /only_balls; case found: obind => [first|] // [<-] /OmegaE inside.
apply/Omega_balls/OmegaE; rewrite long_mapE -map_comp all_map.
suff holding : satisfies (constraint_value n (Within first)) x by apply: sub_all inside => -[].
move: inside found; rewrite -{1}(cat_take_drop (find as_ball rows) rows) all_cat.
by case: drop => // -[] // b ? /and3P [_ ? _] [<-].
Qed.

End Soundness.

Definition written_with R later_rule later_ruleP : reading R (rationals_with later_rule) :=
  @Reading R (rationals_with later_rule) (real_model R) qr (value_rational R) (of_numberE R) (pointE R) (@projectionE R)
    (patient_coordinatesE R) (@in_every_rowP R) (@check_edgesP R) later_ruleP.

Fact check_later_ruleP R n rows t proof : is_sphere (real_model R) n t -> check_later_rule n rows t proof = passed ->
  entails (region_of R n rows) (goal_in (real_model R) n (InBall t)).
Proof.
move/sphere_sound => on_it; case: proof => [//|data|data|data] /=; last first.
  apply: check_split_sound on_it => outer places values.
  unshelve apply: (@check_multipliers_sound R first_rules (@written_with R _ _) n rows (InBall outer)); by [].
all: case found: only_balls => [bs|] // checked x /(only_ballsP found).
  exact: check_products_sound checked x.
exact: check_chain_sound checked x.
Qed.

Definition as_written R : reading R rationals := Eval hnf in written_with (@check_later_ruleP R).
