(* The vertex and the edges of a basis, in integers. Pivots propose them, and dot products test them. *)

From Chebball Require Import Arithmetic Vectors Problem Rows Bases.
From Chebball Require Import Integers Numbers Certificate Points Balls Facets.

Record tableau := Tableau { vertex : column; edges : seq (Z * column); determinant : Z }.

Section Pivots.
Variables (n : nat) (rows : table column).
Local Open Scope Z_scope.

Definition primitive row :=
  let g := Z.max 1 (foldl Z.gcd (Z.gcd (column_y row) (column_w row)) (column_xs row)) in
  column_map (fun k => k / g) row.

(* The tableau of no rows, whose edges have negative names. It divides each column of the listed rows by its common
   factor, such as a unit of length, so that the minors do not pile up powers of those factors. *)
Definition axes (listed : seq column) :=
  let shared f row := let r := primitive row in added Z.gcd f [:: column_w r, column_y r & column_xs r] in
  let factors := map (Z.max 1) (foldl shared (nseq n.+2 0) listed) in
  let whole := foldl Z.lcm 1 factors in let length j := whole / nth 1 factors j in
  let axis j := (-2 - Z.of_nat j, Column (rcons (nseq j 0) (length j.+2)) 0 0) in
  Tableau (Column [::] 0 (length 0%N)) ((-1, Column [::] (length 1%N) 0) :: map axis (iota 0 n)) whole.

(* All entries are multiples of minors of the rows, so the divisions are exact (Bareiss). *)
Definition pivot t leaving edge entering :=
  let row := primitive (get rows entering) in let rate := pairing n row edge in
  let edge := if rate <? 0 then column_map Z.opp edge else edge in let rate := Z.abs rate in
  let exchanged v :=
    let u := column_map (Z.mul rate) v in let e := column_map (Z.mul (- pairing n row v)) edge in
    column_map (fun k => k / determinant t)
      (Column (zadd (column_xs u) (column_xs e)) (column_y u + column_y e) (column_w u + column_w e)) in
  Tableau (exchanged (vertex t))
          [seq if e.1 =? leaving then (entering, edge) else (e.1, exchanged e.2) | e <- edges t] rate.

(* One pivot for each row of the basis that t does not have yet. *)
Definition moved t basis :=
  let enter t ball :=
    if has (fun e => e.1 =? ball) (edges t) then t else
    let may_leave e := ~~ holds_ball e.1 basis && ~~ (pairing n (get rows ball) e.2 =? 0) in
    if drop (find may_leave (edges t)) (edges t) is (leaving, edge) :: _ then pivot t leaving edge ball else t in
  foldl enter t basis.

Definition edge_of t i := (nth (0, vertex t) (edges t) (find (fun e => e.1 =? i) (edges t))).2.

Definition fits t basis :=
  let labelled := [seq (k, edge_of t k) | k <- basis] in
  let fits_ball i :=
    let row := get rows i in
    (pairing n row (vertex t) =? 0) &&
    all (fun e => let rate := pairing n row e.2 in if e.1 =? i then 0 <? rate else rate =? 0) labelled in
  [&& 0 <? column_w (vertex t), all (fun e => column_w e.2 =? 0) labelled & all fits_ball basis].

End Pivots.

Definition slack_rows n listed := table_of (slack_row n no_row) (long_map (slack_row n) listed).

Definition above_column n aim v :=
  let per_w k := (of_Z k / of_Z (column_w v))%X in
  (goal_slack n aim (map per_w (column_xs v)) (per_w (column_y v)) < 0)%X.

Section Soundness.
Variables (R : rcfType) (n p : nat) (P : region R n p).
Local Notation xs v := (@zrow R n (column_xs v)).
Implicit Types (i j k : 'I_p) (I : {set 'I_p}).

Definition point_of v := ((zr (column_w v))^-1 *: xs v, zr (column_y v) / zr (column_w v) : R).

(* The slack at a point times its w, or the rate at which the slack grows along a direction. *)
Definition slack_along i v :=
  zr (column_w v) * constant_term (P i) + 2%:R * dot (pull (P i)) (xs v) - kappa (P i) * zr (column_y v).

Lemma slack_at_point i v : 0 < zr (column_w v) :> R -> slack (P i) (point_of v) = slack_along i v / zr (column_w v).
Proof. by move/lt0r_neq0 => nonzero; rewrite /slack /slack_along /= dotZr; field. Qed.

(* The table holds the slacks of P. *)
Definition describes rows := forall i, exists2 c, get rows (name i) = slack_row n c & P i = constraint_value n c.

Lemma slack_along_sign rows i v : describes rows -> sgn (slack_along i v) = (pairing n (get rows (name i)) v ?= 0)%Z.
Proof.
rewrite /slack_along => /(_ i) [c -> ->]; have [scale positive same] := slack_rowE R n c.
rewrite -(sgn_zr R) -(sgn_scale _ positive); congr sgn; set row := slack_row _ _; rewrite pairingE.
transitivity (row_at row (xs v) (zr (column_y v)) + (zr (column_w v) - 1) * row_at row (0 : 'rV_n) (0 : R)).
  by rewrite !same /slack /= dot0r; ring.
by rewrite /row_at dot0r; ring.
Qed.

Lemma slack_along_gt0 rows i v : describes rows -> (0 < slack_along i v) = (0 <? pairing n (get rows (name i)) v)%Z.
Proof. by rewrite -sgn_positive => /slack_along_sign ->; case: (pairing _ _ _). Qed.

Lemma slack_along_lt0 rows i v : describes rows -> (slack_along i v < 0) = (pairing n (get rows (name i)) v <? 0)%Z.
Proof. by rewrite -sgn_negative => /slack_along_sign ->; case: (pairing _ _ _). Qed.

Lemma slack_along_eq0 rows i v : describes rows -> (slack_along i v == 0) = (pairing n (get rows (name i)) v =? 0)%Z.
Proof. by move=> same; rewrite eq_le !leNgt (slack_along_gt0 _ _ same) (slack_along_lt0 _ _ same); lia. Qed.

Lemma above_columnE aim v : above_column n aim v = above (goal_value R n aim) (point_of v).
Proof.
rewrite /above_column /above (real_ltE R) goal_slackE !(realE R) zr0; congr (slack _ (_, _) < _).
by rewrite /xrow -map_comp; apply: row_scaled => k; rewrite /= !(realE R) mulrC.
Qed.

Record is_tableau I t : Prop := IsTableau {
  vertex_finite : 0 < zr (column_w (vertex t)) :> R;
  vertex_tight : {in I, forall i, slack_along i (vertex t) = 0};
  edge_direction : {in I, forall k, column_w (edge_of t (name k)) = 0%Z};
  edge_loosens : {in I, forall k, 0 < slack_along k (edge_of t (name k))};
  edge_keeps : {in I &, forall i k, i != k -> slack_along i (edge_of t (name k)) = 0}
}.

Lemma fitsP rows t basis : describes rows -> fits n rows t basis -> is_tableau (set_of p basis) t.
Proof.
move=> same; case/and3P => finite; rewrite all_map => /allP directions /allP fit.
have rates i k : i \in set_of p basis -> k \in set_of p basis ->
    if k == i then 0 < slack_along i (edge_of t (name k)) else slack_along i (edge_of t (name k)) == 0.
  rewrite !inE (slack_along_gt0 _ _ same) (slack_along_eq0 _ _ same) -(inj_eq (@name_inj p)) => /fit /andP [_].
  by rewrite all_map => /allP /[apply].
split=> [|i|k|k kI|i k iI kI]; first by rewrite -(zr0 R) zr_lt.
- by rewrite inE => /fit /andP [+ _]; rewrite -(slack_along_eq0 _ _ same) => /eqP.
- by rewrite inE => /directions /Z.eqb_eq.
- by have := rates k k kI kI; rewrite eqxx.
by have := rates i k iI kI; rewrite eq_sym; case: ifP => // _ /eqP.
Qed.

Section OneTableau.
Variables (I : {set 'I_p}) (t : tableau).
Local Notation edge k := (edge_of t (name k)).

(* An edge reads off one weight of a combination of the (a, kappa). *)
Lemma weight_along_edge c j : is_tableau I t -> j \in I ->
  c j * slack_along j (edge j) =
  2%:R * dot (\sum_(k in I) c k *: pull (P k)) (xs (edge j))
  - (\sum_(k in I) c k * kappa (P k)) * zr (column_y (edge j)).
Proof.
move=> fit jI; transitivity (\sum_(k in I) c k * slack_along k (edge j)).
  by rewrite (bigD1 j) //= big1 ?addr0 // => k /andP [kI other]; rewrite (edge_keeps fit) ?mulr0.
rewrite dot_combination mulr_sumr mulr_suml -sumrB; apply: eq_bigr => k _.
by rewrite /slack_along (edge_direction fit) // zr0; ring.
Qed.

Lemma tableau_independent : is_tableau I t -> independent P I.
Proof.
move=> fit c total mean j jI; apply: (mulIf (lt0r_neq0 (edge_loosens fit jI))).
by rewrite weight_along_edge // total mean dot0l; ring.
Qed.

Lemma tableau_vertex : is_tableau I t -> is_vertex P I (point_of (vertex t)).
Proof. by move=> fit i iI; rewrite slack_at_point ?(vertex_finite fit) // (vertex_tight fit) ?mul0r. Qed.

End OneTableau.
End Soundness.

Lemma slack_rowsP R n listed : describes (region_of R n listed) (slack_rows n listed).
Proof. by move=> i; exists (nth no_row listed i); rewrite // getE long_mapE Nat2Z.id (nth_map no_row). Qed.

Lemma ball_rowsP R n bs : describes (problem_of R n bs) (slack_rows n (long_map Within bs)).
Proof.
by move=> i; exists (Within (nth no_ball bs i)); rewrite // getE !long_mapE Nat2Z.id -map_comp (nth_map no_ball).
Qed.
