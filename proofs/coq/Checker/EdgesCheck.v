(* The rule `edges`, as a program. It tests "leads" from the near end of an edge, so each basis needs one tableau. *)

From Chebball Require Import Arithmetic Vectors Problem Rows Lexicographic Bases Edges.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls Facets Tableaus.

Section Program.
Variables (n : nat) (rows : table column).
Local Open Scope Z_scope.

Definition unrepeated_bases bases :=
  let buckets := long_size bases in
  let keep '(seen, kept) basis :=
    let h := hash basis mod buckets in
    if has (same_balls basis) (descend seen h) then (seen, kept) else (update (cons basis) seen h, basis :: kept) in
  rev (foldl keep (filled buckets [::], [::]) bases).2.

(* Each basis with each of its rows, in the bucket of the facet without that row. *)
Definition by_facet buckets bases :=
  let file b basis := foldl (fun b j => update (cons (j, basis)) b (hash (without j basis) mod buckets)) b basis in
  foldl file (filled buckets [::]) bases.

(* A number with the sign of the first of eps^(j+1) - sum of alpha_k eps^(k+1), where rate k has the sign of alpha_k. *)
Fixpoint break_tie rate j basis :=
  if basis is k :: later then
    if k <? j then let r := rate k in if r =? 0 then break_tie rate j later else - r else 1
  else 1.

Definition enters t basis i j :=
  let row := get rows j in let rate k := pairing n row (edge_of t k) in let slack := pairing n row (vertex t) in
  rate i * (if slack =? 0 then break_tie rate j basis else slack) <? 0.

(* (y - |x|^2) w^2 *)
Definition depth v := column_w v * column_y v - zdot n (column_xs v) (column_xs v).

(* v + tau e is on the paraboloid when a tau^2 + b tau = depth v. A vertical edge gets there only downwards. *)
Definition exit_of v e :=
  let a := zdot n (column_xs e) (column_xs e) in
  let b := 2 * zdot n (column_xs v) (column_xs e) - column_w v * column_y e in
  if a <=? 0 then if 0 <? b then Some (Spot (column_xs v) [::] 0 (Z.to_pos (column_w v))) else None else
  Some (Spot (zadd (zscale (2 * a) (column_xs v)) (zscale (- b) (column_xs e))) (column_xs e) (b * b + 4 * a * depth v)
             (Z.to_pos (2 * a * column_w v))).

Definition leads_or_exits (in_goal : spot -> bool) (neighbours : seq Z -> seq (Z * seq Z)) t basis i :=
  let facet := without i basis in
  has (fun x => [&& ~~ holds_ball x.1 basis, same_balls (without x.1 x.2) facet & enters t basis i x.1])
    (neighbours facet) ||
  if exit_of (vertex t) (edge_of t i) is Some x then in_goal x else false.

Fixpoint check_bases aim in_goal neighbours earlier some_above bases :=
  if bases is basis :: later then
    let t := moved n rows earlier basis in
    require "E1" : fits n rows t basis;
    require "E2" : 0 <? depth (vertex t);
    require "E4" : all (leads_or_exits in_goal neighbours t basis) basis;
    check_bases aim in_goal neighbours t (some_above || above_column n aim (vertex t)) later
  else require "E3" : some_above; passed.

End Program.

Definition check_edges n rows aim listed :=
  let bases := unrepeated_bases (long_map (sort Z.leb) listed) in let count := long_size rows in
  if ~~ all (fun basis => well_formed n count basis && sorted Z.ltb basis) bases then Refused (Malformed "S8") else
  let buckets := (long_size bases * Z.of_nat n.+1)%Z in let filed := by_facet buckets bases in
  check_bases n (slack_rows n rows) aim (meets n aim) (fun facet => descend filed (hash facet mod buckets))
              (axes n (long_map (slack_row n) rows)) false bases.

Lemma unrepeated_basesP bases : {subset unrepeated_bases bases <= bases}.
Proof.
rewrite /unrepeated_bases => basis; rewrite mem_rev; move: (long_size _) => buckets.
elim/last_ind: bases => // bases last; rewrite foldl_rcons mem_rcons inE; case: foldl => seen kept /= earlier.
by case: ifP => _ /= => [|/predU1P [->|]]; rewrite ?eqxx // => /earlier ->; rewrite orbT.
Qed.

Lemma by_facetP buckets bases h x : x \in descend (by_facet buckets bases) h -> x.2 \in bases /\ x.1 \in x.2.
Proof.
elim/last_ind: bases => [|bases basis earlier]; first by rewrite filledE.
rewrite /by_facet foldl_rcons -/(by_facet _ _) mem_rcons inE; set file := fun _ _ => _.
suff added l : x \in descend (foldl file (by_facet buckets bases) l) h ->
    x \in descend (by_facet buckets bases) h \/ x.2 = basis /\ x.1 \in l.
  by case/added => [/earlier [-> ->]|[-> ->]]; rewrite ?eqxx ?orbT.
elim/last_ind: l => [|l j shorter]; first by left.
have old : x \in descend (foldl file (by_facet buckets bases) l) h ->
    x \in descend (by_facet buckets bases) h \/ x.2 = basis /\ x.1 \in rcons l j.
  by rewrite mem_rcons inE; case/shorter => [|[? ->]]; rewrite ?orbT; auto.
rewrite foldl_rcons {1}/file; set b := foldl _ _ l.
case: (update_elsewhere (cons (j, basis)) b (hash (without j basis) mod buckets) h) => -> // /predU1P [->|//].
by right; rewrite mem_rcons mem_head.
Qed.

Lemma break_tieP rate j basis : sorted Z.ltb basis ->
  (break_tie rate j basis = 1%Z /\ {in basis, forall k, (k < j)%Z -> rate k = 0%Z}) \/
  exists k, [/\ k \in basis, (k < j)%Z, rate k <> 0%Z, break_tie rate j basis = (- rate k)%Z
              & {in basis, forall l, (l < k)%Z -> rate l = 0%Z}].
Proof.
elim: basis => [|k later shorter]; first by left.
rewrite /= path_sortedE => [/andP [/allP larger /shorter {}shorter]|? ? ?]; last lia.
case: Z.ltb_spec => [early|late]; last by left; split=> // l /predU1P [->|/larger]; lia.
case: Z.eqb_spec => [zero|nonzero].
  case: shorter => [[-> zeros]|[l [l_in ? ? -> zeros]]]; first by left; split=> // l /predU1P [->|/zeros].
  by right; exists l; split; rewrite ?inE ?l_in ?orbT // => m /predU1P [->|/zeros].
by right; exists k; split; rewrite ?mem_head // => l /predU1P [->|/larger]; lia.
Qed.

Lemma check_basesP n rows aim g neighbours earlier some_above bases :
  check_bases n rows aim g neighbours earlier some_above bases = passed ->
  {in bases, forall basis, exists t,
    [/\ fits n rows t basis, (0 <? depth n (vertex t))%Z & all (leads_or_exits n rows g neighbours t basis) basis]} /\
  (some_above \/ exists basis t, [/\ basis \in bases, fits n rows t basis & above_column n aim (vertex t)]).
Proof.
elim: bases earlier some_above => [|basis later shorter] earlier some_above; cbn [check_bases].
  by case: some_above; split=> //; left.
cbv zeta; move: (moved _ _ _ _) => t; do 3!case: ifP => // ?; case/shorter => rest found.
split=> [other /predU1P [->|/rest //]|]; first by exists t.
case: found => [/orP [|?]|[other [u [listed ? ?]]]]; [by left | right..]; first by exists basis, t; rewrite mem_head.
by exists other, u; rewrite inE listed orbT.
Qed.

Section Soundness.
Variables (R : rcfType) (n : nat) (listed : seq constraint).
Local Notation P := (region_of R n listed).
Local Notation p := (size listed).
Local Notation rows := (slack_rows n listed).
Let described := @slack_rowsP R n listed.
Local Notation point_of := (point_of R n).
Implicit Types (i j k : 'I_p) (I : {set 'I_p}).

Lemma tie_break_coefficient I j alpha (sigma : R) k :
  (tie_break I j alpha sigma)`_k.+1 = (k == j)%:R - (if k \in I then alpha k else 0).
Proof.
rewrite coefB coefD coefC add0r coefXn coef_sum big_mkcond (bigD1 k) //= big1 => [|l other].
  by rewrite coefZ coefXn eqxx mulr1 addr0.
by rewrite coefZ coefXn eqSS val_eqE eq_sym (negbTE other) mulr0 if_same.
Qed.

Lemma tie_break_constant I j alpha (sigma : R) : (tie_break I j alpha sigma)`_0 = sigma.
Proof. by rewrite -horner_coef0 tie_break_at big1 => [|k _]; rewrite expr0n ?mulr0 ?subr0 ?addr0. Qed.

Lemma entersP t basis i j : well_formed n (Z.of_nat p) basis -> sorted Z.ltb basis ->
  is_tableau P (set_of p basis) t ->
  i \in set_of p basis -> j \notin set_of p basis -> enters n rows t basis (name i) (name j) ->
  leads P (set_of p basis) i (j |: set_of p basis :\ i).
Proof.
move=> formed in_order; set I := set_of p basis => fit iI jI; rewrite /enters.
set rate := fun k : Z => pairing n (get rows (name j)) (edge_of t k); rewrite -/(rate (name i)); set first :=
  if _ then _ else _.
have independent := tableau_independent fit; have size := card_set_of formed.
have [alpha combination] := spanned (P j) (conj size independent).
have of_alpha k : k \in I -> sgn (alpha k) = (rate (name k) ?= 0)%Z.
  move=> kI; rewrite -(slack_along_sign _ _ described) -(sgn_scale _ (edge_loosens fit kI)) (weight_along_edge _ fit) //.
  by case: combination => -> ->; rewrite /slack_along (edge_direction fit) // zr0 mul0r add0r.
have alpha_eq0 k : k \in I -> rate (name k) = 0%Z <-> alpha k = 0.
  by move/of_alpha; rewrite -Z.compare_eq_iff => <-; case: sgnP => [/ltr0_neq0/eqP||/lt0r_neq0/eqP].
move=> opposite; apply: (leads_from_the_near_end (conj size independent) (tableau_vertex fit) iI jI combination).
set f := tie_break _ _ _ _; suff : sgn (first_coefficient f) = (first ?= 0)%Z.
  move: (rate _) first opposite (of_alpha i iI) => [|a|a] [|b|b] // _.
    by case: sgnP => // ? _; rewrite pmulr_rlt0 //; case: sgnP.
  by case: sgnP => // ? _; rewrite nmulr_rlt0 //; case: sgnP.
have of_slack : sgn f`_0 = (pairing n (get rows (name j)) (vertex t) ?= 0)%Z.
  by rewrite tie_break_constant slack_at_point ?sgn_scale ?invr_gt0 ?(vertex_finite fit)
    ?(slack_along_sign _ _ described).
rewrite /first; case: Z.eqb_spec of_slack => [->|nonzero of_slack]; last first.
  rewrite (@first_coefficientE _ f 0%N) //; apply/eqP => zero; apply/nonzero/Z.compare_eq.
  by rewrite -of_slack zero /sgn ltxx.
case: sgnP => // tight _.
have starts_at k : (k <= j)%N -> {in basis, forall l, (l < name k)%Z -> rate l = 0%Z} -> f`_k.+1 != 0 ->
    first_coefficient f = f`_k.+1.
  move=> early zeros; apply: first_coefficientE => -[|m] // /[!ltnS] before; pose l :=
    Ordinal (ltn_trans before (ltn_ord k)).
  rewrite (tie_break_coefficient _ _ _ _ l) -val_eqE ltn_eqF ?(leq_trans before) //; case: ifP => [lI|];
    last by rewrite subr0.
  by rewrite (alpha_eq0 l lI).1 ?subr0 //; apply: zeros; [rewrite inE in lI | rewrite /name /=; lia].
have [[-> zeros]|[_ [/(well_formed_named formed) [k -> kI]]]] := break_tieP rate (name j) in_order.
  have one : f`_j.+1 = 1 by rewrite tie_break_coefficient eqxx (negbTE jI) subr0.
  by rewrite (starts_at j) // one ?oner_neq0 // sgn_gt0 ?ltr01.
move=> early nonzero -> zeros; have less : (k < j)%N by move: early; rewrite /name; lia.
have minus : f`_k.+1 = - alpha k by rewrite tie_break_coefficient -val_eqE ltn_eqF // kI sub0r.
rewrite (starts_at k (ltnW less)) // minus; first by rewrite sgnN of_alpha //; case: (rate _).
by rewrite oppr_eq0; apply/eqP => /(alpha_eq0 k kI).
Qed.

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
  in_rows listed (flatten given) x -> satisfies (goal_value R n aim) x.
Proof.
move=> on_it; rewrite /check_edges; have := @unrepeated_basesP (long_map (sort Z.leb) given).
move: (unrepeated_bases _) => bases; cbv zeta; rewrite (long_sizeE listed) long_mapE => among.
rewrite (all_predI (well_formed _ _)); case: allP => // formed; case: allP => // in_order.
case/check_basesP => tested [//|[top [top_tableau [top_listed /(fitsP described) top_fit top_above]]]] inside.
pose W := [set I in map (set_of p) bases].
have in_W basis : basis \in bases -> set_of _ basis \in W by rewrite inE; apply: map_f.
have {}inside : in_listed_rows P W x.
  move=> _ /[1!inE] /mapP [_ /among /mapP [basis basis_given ->] ->] k; rewrite inE mem_sort => named.
  by apply/inside/flattenP; exists basis.
apply: edges_bound inside.
- by move=> _ /[1!inE] /mapP [basis /formed /card_set_of ? ->].
- by move=> _ /[1!inE] /mapP [basis /tested [u [/(fitsP described) /tableau_independent ? _ _]] ->].
- move=> _ /[1!inE] /mapP [basis /tested [u [/(fitsP described) fit deep _]] ->].
  by exists (point_of (vertex u)); [apply: tableau_vertex | apply: depth_inside (vertex_finite fit) deep].
- exists (set_of _ top); first exact: in_W.
  by exists (point_of (vertex top_tableau)); [apply: tableau_vertex | rewrite -above_columnE].
move=> _ i /[1!inE] /mapP [basis basis_listed ->] iI.
have [u [/(fitsP described) fit deep /allP each]] := tested _ basis_listed.
have := iI; rewrite inE => /each /orP [/hasP [[k other] /by_facetP [other_listed]]|]; last first.
  case found: exit_of => [y|] // /(meetsP on_it) within.
  by right; exists (spot_value n y); first exact: exit_ofP found.
cbn [fst snd] in * => /(well_formed_named (formed _ other_listed)) [j -> jJ] /and3P [fresh /same_ballsP same step].
left; exists (set_of _ other); first exact: in_W.
rewrite -(setD1K jJ) -set_of_without same set_of_without.
by apply: entersP (formed _ basis_listed) (in_order _ basis_listed) fit iI _ step; rewrite inE -holds_ballE.
Qed.

End Soundness.
