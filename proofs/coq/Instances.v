(* Concrete certificates in the plane that meet the conditions, so that no theorem is vacuous.

   Each example first shows the numbered conditions, and then applies the theorem to them. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Rows Lexicographic Bases.
From Chebball Require Import Weights Multipliers Edges Spread Support Directions Claims Partition.

(* Calculating with explicit points and lists *)

Definition listed (T : zmodType) m (values : seq T) (k : 'I_m) : T := values`_k.
Arguments listed {T} m values k /.

Definition balls p (indices : seq nat) := [set k : 'I_p | val k \in indices].

Section Plane.
Variable R : realFieldType.

Definition xy (x y : R) : 'rV[R]_2 := \row_j listed 2 [:: x; y] j.

Lemma xy_dot a b c d : dot (xy a b) (xy c d) = a * c + b * d.
Proof. by rewrite /dot !big_ord_recl big_ord0 !mxE addr0. Qed.

Lemma xy_add a b c d : xy a b + xy c d = xy (a + c) (b + d).
Proof. by apply/rowP => -[[|[|]]] // ?; rewrite !mxE. Qed.

Lemma xy_scale t a b : t *: xy a b = xy (t * a) (t * b).
Proof. by apply/rowP => -[[|[|]]] // ?; rewrite !mxE. Qed.

Lemma xy_opp a b : - xy a b = xy (- a) (- b).
Proof. by rewrite -scaleN1r xy_scale !mulN1r. Qed.

Lemma xy_zero : 0 = xy 0 0.
Proof. by apply/rowP => -[[|[|]]] // ?; rewrite !mxE. Qed.

Lemma xy_inj a b c d : xy a b = xy c d -> a = c /\ b = d.
Proof. by move/rowP => same; have := same ord0; have := same ord_max; rewrite !mxE. Qed.

End Plane.

Arguments xy : simpl never.

Ltac write_out_sums := rewrite ?[\sum_(_ in balls _ _) _]big_mkcond ?big_ord_recl ?big_ord0 ?inE /=.

Ltac coordinates :=
  rewrite /= /above /slack /= /in_ball /inside /level /norm2 /=;
  rewrite ?xy_zero ?(xy_scale, xy_opp, xy_add) ?xy_dot.

(* Settles a comparison of explicit numbers, or an equation of explicit points. *)
Ltac calculate := write_out_sums; coordinates; first [congr xy; arithmetic | arithmetic].

(* One goal for each index below 4. *)
Ltac each_index := case=> -[|[|[|[|?]]]] ? //.

Section Lens.
Variable R : realFieldType.

(* Two discs around (-3, 0) and (3, 0). *)
Definition lens (r2 : R) : problem R 2 2 := Problem (listed 2 [:: xy (- 3%:R) 0; xy 3%:R 0]) (fun=> r2).

Definition halves : 'I_2 -> R := fun=> 2%:R^-1.

Lemma halves_W1 : W1 halves.
Proof. by move=> ?; rewrite /halves; calculate. Qed.

Lemma halves_L3 : L3 halves.
Proof. by rewrite /L3 /halves; calculate. Qed.

Lemma halves_W2 r2 : W2 (lens r2) halves.
Proof. exact/W2_balls/halves_L3. Qed.

Lemma halves_center r2 : weights_center (lens r2) halves = xy 0 0.
Proof. by rewrite /weights_center /halves; calculate. Qed.

Lemma halves_value r2 : weights_value (lens r2) halves = r2 - 9%:R.
Proof. by rewrite /weights_value halves_center /halves; calculate. Qed.

Example weights_instance : encloses (lens 25%:R) (xy 0 0) (25%:R - 9%:R).
Proof. by rewrite -(halves_center 25%:R) -halves_value; apply: weights_bound halves_W1 (halves_W2 _). Qed.

Example empty_instance : forall x, ~ Omega (lens 4%:R) x.
Proof. by apply: (weights_empty halves_W1 (halves_W2 _)); rewrite /W3 halves_value; calculate. Qed.

Example point_instance : forall x, Omega (lens 9%:R) x <-> x = xy 0 0.
Proof.
rewrite -(halves_center 9%:R); apply: (weights_point halves_W1 (halves_W2 _)).
  by rewrite /W4 halves_value; calculate.
by rewrite /W5 halves_center; each_index; calculate.
Qed.

(* Multipliers with s = 1, at the center, and with s = 2, from (8, 0). *)
Lemma lens_upper : upper_rule (lens 25%:R) (xy 0 0) 16%:R.
Proof. by apply/ByRows/(ByMultipliers halves_W1); rewrite /M2 /M3 /M4 /halves; calculate. Qed.

Lemma lens_upper_from_afar : upper_rule (lens 25%:R) (xy 8%:R 0) 100%:R.
Proof.
by apply/ByRows/(ByMultipliers (lambda := listed 2 [:: 0; 2%:R])); rewrite /M2 /M3 /M4; first each_index; calculate.
Qed.

Example multipliers_instance : encloses (lens 25%:R) (xy 8%:R 0) 100%:R.
Proof. exact: upper_sound lens_upper_from_afar. Qed.

Example farthest_instance : farthest_point (lens 25%:R) (xy 8%:R 0) (xy (- 2%:R) 0).
Proof.
apply: farthest_optimal; first by move=> _; each_index; calculate.
by rewrite (_ : norm2 _ = 100%:R); [apply: lens_upper_from_afar | calculate].
Qed.

Example spread_instance : lower_bound (lens 25%:R) 9%:R.
Proof.
pose points : 'I_2 -> 'rV[R]_2 := listed 2 [:: xy 0 3%:R; xy 0 (- 3%:R)].
rewrite (_ : 9%:R = spread points halves); last by rewrite /spread /points /halves; calculate.
by apply: spread_sound halves_W1 halves_L3; rewrite /points; each_index; each_index; calculate.
Qed.

Example enclosure_true_instance : encloses (lens 25%:R) (xy 0 0) 17%:R.
Proof. by apply: (enclosure_true (OptimalOrBounded lens_upper)); rewrite /N1; calculate. Qed.

Example enclosure_false_instance : ~ encloses (lens 25%:R) (xy 0 0) 15%:R.
Proof.
by apply: (enclosure_false (witness := xy 0 4%:R)); [move=> _; each_index | rewrite /N2]; calculate.
Qed.

End Lens.

(* The certificate at the top of certificates/FORMAT.md. *)
Example directions_instance (R : rcfType) : smallest_ball (lens (25%:R : R)) (xy 0 0) 16%:R.
Proof.
pose d : 'I_2 -> 'rV[R]_2 := listed 2 [:: xy 0 1; xy 0 (-1)].
have unit_length k : norm2 (d k) = 1 by move: k; rewrite /d; each_index; calculate.
have root : Num.sqrt (16%:R : R) = 4%:R by rewrite (natrX _ 4 2) sqrtr_sqr normr_nat.
apply: (proj1 (center_by_directions (d := d) (mu := fun=> 1) _ _ _ _ _ _ (lens_upper R))) => //.
- by rewrite /C1; calculate.
- by move=> k; rewrite /projected unit_length divr1 root /d; move: k; each_index; each_index; calculate.
- by move=> k; apply: contra_eq_neq (unit_length k) => ->; rewrite /norm2 dot0l eq_sym oner_neq0.
- by move=> k; apply: ler01.
- by rewrite /L8; calculate.
- by rewrite /L9 /d; calculate.
Qed.

(* Four discs around (1, 0), (0, 1), (-1, 0) and (0, -1), with corners at (+-s, +-t).

   For s >= t > 0 the bases {1, 2, 3} and {0, 1, 3} lead to each other, and their other four edges
   exit at the corners. The slack at the end of the joining edge is 4(s - t). So with s = t both
   bases have one vertex, and only the tie-break says that either leads to the other. *)
Section Cross.
Variables (R : realFieldType) (s t : R).

Definition cross : problem R 2 4 :=
  let wide := (s + 1) ^+ 2 + t ^+ 2 in let tall := s ^+ 2 + (t + 1) ^+ 2 in
  Problem (listed 4 [:: xy 1 0; xy 0 1; xy (-1) 0; xy 0 (-1)]) (listed 4 [:: wide; tall; wide; tall]).

Definition west := balls 4 [:: 1; 2; 3]%N.
Definition east := balls 4 [:: 0; 1; 3]%N.

Definition west_vertex := (xy (s - t) 0, s ^+ 2 + t ^+ 2 + 2%:R * t).
Definition east_vertex := (xy (t - s) 0, s ^+ 2 + t ^+ 2 + 2%:R * t).

Lemma at_west : is_vertex cross west west_vertex.
Proof. by each_index; rewrite inE // => _; calculate. Qed.

Lemma at_east : is_vertex cross east east_vertex.
Proof. by each_index; rewrite inE // => _; calculate. Qed.

Lemma cross_bases I : I \in [set west; east] -> is_basis cross I.
Proof.
move=> either; split; first by case/set2P: either => ->; rewrite -sum1_card big_mkcond !big_ord_recl big_ord0 !inE.
apply/independent_balls.
(* The three equations are solved by hand: each unknown is a combination of their left-hand sides. *)
move=> c; pose c_ k := c (inord k); have named k : c k = c_ k by rewrite /c_ inord_val.
case/set2P: either => ->; rewrite /west /east; write_out_sums; rewrite !named /= /bump /=; coordinates.
all: move=> total /xy_inj [across up] k; rewrite named; move: k; each_index; rewrite inE //= => _.
all: move: total across up; set T := LHS => total; set X := LHS => across; set Y := LHS => up.
- by transitivity (2%:R^-1 * (T + X + Y)); [rewrite /T /X /Y | rewrite total across up]; arithmetic.
- by transitivity (- X); [rewrite /X | rewrite across]; arithmetic.
- by transitivity (2%:R^-1 * (T + X - Y)); [rewrite /T /X /Y | rewrite total across up]; arithmetic.
- by transitivity X; [rewrite /X | rewrite across]; arithmetic.
- by transitivity (2%:R^-1 * (T - X + Y)); [rewrite /T /X /Y | rewrite total across up]; arithmetic.
- by transitivity (2%:R^-1 * (T - X - Y)); [rewrite /T /X /Y | rewrite total across up]; arithmetic.
Qed.

Let ball0 := @Ordinal 4 0 isT.
Let ball2 := @Ordinal 4 2 isT.

(* Both joining edges have the perturbed slack 4(s - t) + eps - eps^2 + eps^3 - eps^4. *)
Lemma joining_slack : t <= s -> for_small (fun eps : R => 0 < 4%:R * (s - t) + eps * (1 - eps) * (1 + eps ^+ 2)).
Proof.
move=> wider; exists 1 => // eps eps_gt0 eps_lt1.
apply: ltr_paddl; first by rewrite mulr_ge0 ?ler0n ?subr_ge0.
apply: mulr_gt0; last exact: ltr_paddr (sqr_ge0 eps) ltr01.
by apply: mulr_gt0; rewrite ?subr_gt0.
Qed.

Lemma east_leads_west : t <= s -> leads cross east ball0 west.
Proof.
move/joining_slack => positive; split; [apply/subsetP; each_index; rewrite !inE | rewrite inE |] => //.
apply: (small_weaken positive) => eps _ + v at_v; congr (0 < _).
rewrite (tie_break_is_slack (alpha := listed 4 [:: 0; 1; -1; 1]) _ at_west at_v); last first.
  by split; rewrite /west; calculate.
by rewrite tie_break_at /west; write_out_sums; rewrite !exprS !expr0; calculate.
Qed.

Lemma west_leads_east : t <= s -> leads cross west ball2 east.
Proof.
move/joining_slack => positive; split; [apply/subsetP; each_index; rewrite !inE | rewrite inE |] => //.
apply: (small_weaken positive) => eps _ + v at_v; congr (0 < _).
rewrite (tie_break_is_slack (alpha := listed 4 [:: -1; 1; 0; 1]) _ at_east at_v); last first.
  by split; rewrite /east; calculate.
by rewrite tie_break_at /east; write_out_sums; rewrite !exprS !expr0; calculate.
Qed.

Lemma cross_E4 : 0 < t -> t <= s -> E4 cross (Inside (xy 0 0) (s ^+ 2 + t ^+ 2)) [set west; east].
Proof.
move=> t_gt0 wider; have exit_slack : 0 <= 4%:R * t by rewrite mulr_ge0 ?ler0n ?ltW.
have exits I i x : slack (cross i) (x, norm2 x) = 4%:R * t -> {in I :\ i, forall k, slack (cross k) (x, norm2 x) = 0} ->
    in_ball (xy 0 0) (s ^+ 2 + t ^+ 2) x -> exit_in_target cross (Inside (xy 0 0) (s ^+ 2 + t ^+ 2)) I i.
  by move=> loosened tight within; exists x => //; split; rewrite ?loosened.
move=> I + /set2P [] ->; case=> -[|[|[|[|?]]]] bounded //; rewrite inE // (bool_irrelevance bounded isT) => _.
(* The six edges: those of balls 1, 2 and 3 in the west, then those of balls 0, 1 and 3 in the east. *)
2: by left; exists east; [apply: set22 | apply: west_leads_east].
3: by left; exists west; [apply: set21 | apply: east_leads_west].
1: right; apply: (exits _ _ (xy s t)).
4: right; apply: (exits _ _ (xy s (- t))).
7: right; apply: (exits _ _ (xy (- s) t)).
10: right; apply: (exits _ _ (xy (- s) (- t))).
all: by try (each_index; rewrite !inE // => _); calculate.
Qed.

Lemma cross_edges (W := [set west; east]) (T := Inside (xy 0 0) (s ^+ 2 + t ^+ 2)) :
  0 < t -> t <= s -> [/\ S7 2 W, E1 cross W, E2 cross W, E3 cross T W & E4 cross T W].
Proof.
move=> t_gt0 wider; have s_gt0 := lt_le_trans t_gt0 wider.
have twice_gt0 : 0 < 2%:R * t by rewrite pmulr_lgt0 ?ltr0n.
have depth_gt0 : 0 < 2%:R * t * (s + 1) := mulr_gt0 twice_gt0 (addr_gt0 s_gt0 ltr01).
split; last (exact: cross_E4); try by move=> I /cross_bases [].
  move=> I /set2P [] ->; [exists west_vertex; first exact: at_west | exists east_vertex; first exact: at_east];
  by apply: lt_by depth_gt0; calculate.
exists west; [exact: set21 | exists west_vertex; first exact: at_west].
by apply: lt_by twice_gt0; calculate.
Qed.

Lemma cross_upper : 0 < t -> t <= s -> upper_rule cross (xy 0 0) (s ^+ 2 + t ^+ 2).
Proof. by move=> /cross_edges /[apply] -[s7 e1 e2 e3 e4]; apply/ByRows/(ByEdges s7 e1 e2 e3 e4). Qed.

End Cross.

Section Corners.
Variable R : realFieldType.

(* No tie: the joining edge has length. *)
Example edges_instance : encloses (cross (2%:R : R) 1) (xy 0 0) (2%:R ^+ 2 + 1 ^+ 2).
Proof. by apply/upper_sound/cross_upper; calculate. Qed.

(* Four circles of radius 5. Ball 0 is tight at the vertex of {1, 2, 3}, and ball 2 at that of {0, 1, 3}. *)
Local Notation square := (cross (3%:R : R) 3%:R).

Example edges_tie_is_a_tie :
  forall i, slack (square i) (west_vertex 3%:R 3%:R) = 0 /\ slack (square i) (east_vertex 3%:R 3%:R) = 0.
Proof. by each_index; split; calculate. Qed.

Lemma square_upper : upper_rule square (xy 0 0) 18%:R.
Proof. by rewrite (_ : 18%:R = 3%:R ^+ 2 + 3%:R ^+ 2); first apply: cross_upper; calculate. Qed.

Example edges_tie_instance : encloses square (xy 0 0) 18%:R.
Proof. exact: upper_sound square_upper. Qed.

(* Two opposite corners are the support, and the bounds meet. *)
Let diagonal : 'I_2 -> 'rV[R]_2 := listed 2 [:: xy 3%:R 3%:R; xy (- 3%:R) (- 3%:R)].

Lemma diagonal_L4 : L4 diagonal.
Proof.
move=> c; pose c_ k := c (inord k); have named k : c k = c_ k by rewrite /c_ inord_val.
rewrite !(big_mkcond (mem setT)) /diagonal; write_out_sums; rewrite !named /= /bump /=; coordinates.
set T := LHS => total /xy_inj []; set X := LHS => across _ k _; rewrite named; move: k; each_index => /=.
- by transitivity (2%:R^-1 * T + 6%:R^-1 * X); [rewrite /T /X | rewrite total across]; arithmetic.
- by transitivity (2%:R^-1 * T - 6%:R^-1 * X); [rewrite /T /X | rewrite total across]; arithmetic.
Qed.

Lemma diagonal_ball : is_circumball diagonal (halves R) (xy 0 0) 18%:R.
Proof. by rewrite /diagonal /halves; split; last each_index; calculate. Qed.

Example support_instance : smallest_ball square (xy 0 0) 18%:R.
Proof.
have [w [z [rho [ball claim]]]] := center_by_support square (Some (xy 0 0)) (Some 18%:R) diagonal_L4.
have [_ same_center same_radius] := circumball_unique diagonal_L4 diagonal_ball ball.
rewrite -same_center -same_radius in claim; apply: (proj1 (claim _ _ square_upper _ _ _)) => //.
- by rewrite /diagonal; each_index; each_index; calculate.
- by move=> ? ? ? /(circumball_unique diagonal_L4 diagonal_ball) [same _ _] k; rewrite -same halves_W1.
- by rewrite /C1; calculate.
Qed.

(* 1 + 2 = 3, and 1 and 2 have no partition. *)
Example partition_instance : smallest_ball (partition_balls R (listed 3 [:: 1; 2%:Z; 3%:Z])) 0 3%:R.
Proof.
by apply/partition_lemma; exists [ffun j => j == ord_max]; rewrite /is_partition !big_ord_recl big_ord0 !ffunE.
Qed.

Example no_partition_instance : ~ smallest_ball (partition_balls R (listed 2 [:: 1; 2%:Z])) 0 2%:R.
Proof.
case/partition_lemma => negative; rewrite /is_partition !big_ord_recl big_ord0.
by case: (negative ord0); case: (negative _).
Qed.

End Corners.
