(* The corners of the rule `edges`, in integers. Each basis needs one tableau. *)

From Chebball Require Import Arithmetic Vectors Problem Rows Bases Edges.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls Facets Tableaus Corners.

Section Program.
Variables (n : nat) (rows : table column).
Local Open Scope Z_scope.

(* (y - |x|^2) w^2 *)
Definition depth v := column_w v * column_y v - zdot n (column_xs v) (column_xs v).

(* v + tau e is on the paraboloid when a tau^2 + b tau = depth v. A vertical edge gets there only downwards. *)
Definition exit_of v e :=
  let a := zdot n (column_xs e) (column_xs e) in
  let b := 2 * zdot n (column_xs v) (column_xs e) - column_w v * column_y e in
  if a <=? 0 then if 0 <? b then Some (Spot (column_xs v) [::] 0 (Z.to_pos (column_w v))) else None else
  Some (Spot (zadd (zscale (2 * a) (column_xs v)) (zscale (- b) (column_xs e))) (column_xs e) (b * b + 4 * a * depth v)
             (Z.to_pos (2 * a * column_w v))).

Definition corner_at aim (in_goal : spot -> bool) earlier basis :=
  let t := moved n rows earlier basis in
  let gives_way i j :=
    let row := get rows j in enters (fun k => pairing n row (edge_of t k)) (pairing n row (vertex t)) basis i j in
  let exit_meets i := if exit_of (vertex t) (edge_of t i) is Some x then in_goal x else false in
  if fits n rows t basis
  then Some (t, Corner (0 <? depth (vertex t)) (fun _ => above_column n aim (vertex t)) gives_way exit_meets) else None.

End Program.

Definition check_edges n rows aim :=
  check_corners (corner_at n (slack_rows n rows) aim (meets n aim)) n (long_size rows)
                (axes n (long_map (slack_row n) rows)).

Section Soundness.
Variables (R : rcfType) (n : nat) (listed : seq constraint).
Local Notation P := (region_of R n listed).
Local Notation p := (size listed).
Local Notation rows := (slack_rows n listed).
Let described := @slack_rowsP R n listed.
Local Notation point_of := (point_of R n).
Implicit Types (i j k : 'I_p) (I : {set 'I_p}).

Lemma depth_inside v : 0 < zr (column_w v) :> R -> (0 <? depth n v)%Z -> inside (point_of v).
Proof.
move=> w_gt0; rewrite -(zr_lt R) !zrE zdotE => /divr_gt0 /(_ (exprn_gt0 2 w_gt0)); apply: lt_by.
by rewrite /= /norm2 dotZl dotZr; field; rewrite lt0r_neq0.
Qed.

Lemma exit_along I t i tau (v := vertex t) (e := edge_of t (name i)) (xs := fun u => zrow n (column_xs u)) :
  is_tableau P I t -> i \in I -> 0 <= tau ->
  zr (zdot n (column_xs e) (column_xs e)) * tau ^+ 2
    + zr (2 * zdot n (column_xs v) (column_xs e) - column_w v * column_y e) * tau = zr (depth n v) ->
  is_exit P I i ((zr (column_w v))^-1 *: (xs v + tau *: xs e)).
Proof.
move=> fit iI tau_ge0 solves; have w_gt0 := vertex_finite fit; have direction := edge_direction fit iI.
set along := xs v + _; have on_paraboloid : norm2 along = zr (column_w v) * (zr (column_y v) + tau * zr (column_y e)).
  apply: subr0_eq; rewrite -[RHS](subrr (zr (depth n v))) -[X in _ = X - _]solves /depth !zrE !zdotE /along /xs.
  by expand.
have slacks k : slack (P k) ((zr (column_w v))^-1 *: along, norm2 ((zr (column_w v))^-1 *: along)) =
    (slack_along P k v + tau * slack_along P k e) / zr (column_w v).
  rewrite /slack /slack_along direction zr0; cbn [fst snd].
  rewrite [norm2 (_ *: _)]dotZl !dotZr -/(norm2 along) on_paraboloid dotDr dotZr /xs.
  by field; rewrite lt0r_neq0.
split=> [|k /setD1P [other kI]]; rewrite slacks (vertex_tight fit) // add0r;
  last by rewrite (edge_keeps fit) // mulr0 mul0r.
by rewrite divr_ge0 ?(ltW w_gt0) // mulr_ge0 // ltW // (edge_loosens fit).
Qed.

Lemma exit_ofP I t i x : is_tableau P I t -> i \in I -> (0 <? depth n (vertex t))%Z ->
  exit_of n (vertex t) (edge_of t (name i)) = Some x -> is_exit P I i (spot_value n x).
Proof.
move=> fit iI deep; have w_gt0 := vertex_finite fit; have := fun tau => @exit_along I t i tau fit iI.
rewrite /exit_of; cbv zeta; set v := vertex t; set e := edge_of t _; set a := zdot n (column_xs e) _.
set b := (_ - _)%Z => reaches; have w_positive : (0 < column_w v)%Z by move: w_gt0; rewrite -(zr0 R) zr_lt -/v; lia.
case: Z.leb_spec => [flat|positive [<-]].
  have vertical : zrow n (column_xs e) = 0 :> 'rV[R]_n by apply: norm2_le0; rewrite -[norm2 _]zdotE -(zr0 R) zr_le; lia.
  rewrite -(zr_lt R) zr0; case: ifP => // b_gt0 [<-]; have := reaches (zr (depth n v) / zr b).
  rewrite /spot_value /= zrow_nil vertical !scaler0 Z2Pos.id //; apply.
    by rewrite divr_ge0 ?ltW // -(zr0 R) zr_lt.
  by rewrite zdotE vertical dot0l mul0r add0r mulrC divfK ?lt0r_neq0.
have a_gt0 : 0 < zr a :> R by rewrite -(zr0 R) zr_lt; lia.
set r := (b * b + _)%Z; have b_small : zr b ^+ 2 <= zr r :> R by rewrite expr2 -zrM zr_le /r; move: deep; rewrite -/v;
  nia.
pose tau : R := (Num.sqrt (zr r) - zr b) / (2%:R * zr a).
rewrite [spot_value _ _](_ : _ = (zr (column_w v))^-1 *: (zrow n (column_xs v) + tau *: zrow n (column_xs e)));
  last first.
  rewrite /spot_value; cbn [base step radicand under]; rewrite Z2Pos.id; last nia.
  rewrite zaddE !zscaleE -addrA -scalerDl !scalerDr !scalerA /tau zrN !zrM zr2.
  by congr (_ *: _ + _ *: _); field; rewrite !lt0r_neq0.
apply: reaches.
  by rewrite divr_ge0 ?mulr_ge0 ?ler0n ?(ltW a_gt0) // subr_ge0 (le_trans (ler_norm _)) // -sqrtr_sqr ler_wsqrtr.
transitivity ((Num.sqrt (zr r) ^+ 2 - zr b ^+ 2) / (4%:R * zr a) : R); first by rewrite /tau; field; rewrite lt0r_neq0.
rewrite sqr_sqrtr ?(le_trans (sqr_ge0 _) b_small) // zrD (zrM _ b) (zrM _ (4 * a)) (zrM _ 4) (zrM _ 2 2) zr2.
by field; rewrite lt0r_neq0.
Qed.

(* Only the rows of the bases matter. *)
Theorem check_edges_sound aim given x : sound_goal R n aim -> check_edges n listed aim given = passed ->
  in_numbered P (flatten given) x -> satisfies (goal_value R n aim) x.
Proof.
move=> on_it; rewrite /check_edges long_sizeE; apply: check_corners_sound => before basis after c formed in_order.
rewrite /corner_at; move: (moved _ _ _ _) => t; cbv zeta; case: ifP => // /(fitsP described) fit [_ <-].
have independent := tableau_independent fit; split; cbn [is_inside is_above gives_way exit_meets] => //.
- exists (point_of (vertex t)); split; [exact: tableau_vertex | exact: depth_inside (vertex_finite fit) |].
  by rewrite -above_columnE.
- move=> i j iI jI; have [alpha combination] := spanned (P j) (conj (card_set_of formed) independent).
  apply: (entersP formed in_order independent (tableau_vertex fit) iI jI combination) => [k kI|].
    rewrite -(slack_along_sign _ _ described) -(sgn_scale _ (edge_loosens fit kI)) (weight_along_edge _ fit) //.
    by case: combination => -> ->; rewrite /slack_along (edge_direction fit) // zr0 mul0r add0r.
  by rewrite slack_at_point ?sgn_scale ?invr_gt0 ?(vertex_finite fit) ?(slack_along_sign _ _ described).
move=> i iI deep; case found: exit_of => [y|] // /(meetsP on_it) within.
by exists (spot_value n y); first exact: exit_ofP found.
Qed.

End Soundness.
