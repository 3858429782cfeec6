(* The rule `products`, as a program. LL^T - S is held as a list of products of two linear forms. *)

From Chebball Require Import Arithmetic Vectors Problem Products.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls Facets.

Section Program.
Variable n : nat.
Local Open Scope real_scope.

Definition form_list a (b : seq real) c := a :: rcons (mkseq (nth 0 b) n) c.

Definition slack_form t per_unit b :=
  let offset := xscale per_unit (xsub (reals (ball_center b)) (target_center t)) in
  form_list (of_rational (ball_radius2 b) * per_unit * per_unit - xdot n offset offset) (xscale (of_Z 2) offset)
    (real_opp 1).

(* Pairs in a row that have one first ball share one product. *)
Definition gather (slack : Z -> seq real) gathered (x : Z * Z * rational) :=
  let term := xscale (of_rational x.2) (slack x.1.2) in
  if gathered is (i, partner) :: rest then
    if (i =? x.1.1)%Z then (i, xadd partner term) :: rest else (x.1.1, term) :: gathered
  else [:: (x.1.1, term)].

Definition cofactor_form (x : rational * seq rational * rational) :=
  form_list (of_rational x.1.1) (reals x.1.2) (of_rational x.2).

Definition deficit bs t data :=
  let per_unit := real_inv (of_rational (products_unit data)) in let weight := of_rational (products_t data) in
  let slack := get (table_of (slack_form t per_unit no_ball) (long_map (slack_form t per_unit) bs)) in
  let one := form_list 1 [::] 0 in let axis j := form_list 0 (rcons (nseq j 0) 1) 0 in
  let cofactors := long_map (fun x => (x.1, cofactor_form x.2)) (products_cofactors data) in
  [:: (xscale (real_opp 1) one, form_list (target_radius2 t * per_unit * per_unit) [::] (real_opp 1)),
    (xscale weight one, form_list 0 [::] 1)
    & [seq (xscale (- weight) (axis j), axis j) | j <- iota 0 n] ++
      catrev (rev (long_map (fun column => (reals column, reals column)) (products_factor data)))
             (long_map (fun x => (slack x.1, x.2)) (foldl (gather slack) cofactors (products_pairs data)))].

Definition magnitude x := if x < 0 then - x else x.

(* Twice the matrix of the products has each diagonal entry at most minus the magnitudes of the rest of its row. *)
Definition is_dominated (products : seq (seq real * seq real)) :=
  let places := iota 0 n.+2 in
  let entry k l := sum (fun x => nth 0 x.1 k * nth 0 x.2 l + nth 0 x.1 l * nth 0 x.2 k) products in
  all (fun k => sum (fun l => if eqn l k then entry k l else magnitude (entry k l)) places <= 0) places.

Definition check_products bs t data :=
  let named := in_range (long_size bs) in
  if ~~ (0 < of_rational (products_unit data)) then Refused (Malformed "S3") else
  if ~~ (all (fun x => named x.1.1 && named x.1.2) (products_pairs data) &&
    all (fun x => named x.1) (products_cofactors data))
  then Refused (Malformed "S8") else
  require "D1" : all (fun x => 0 <= of_rational x.2) (products_pairs data);
  require "D2" : all (fun x => (0 <= of_rational x.2.1.1) && (0 <= of_rational x.2.2)) (products_cofactors data);
  require "D3" : all (fun x => let beta := reals x.2.1.2 in xdot n beta beta <= of_Z 4 * of_rational x.2.1.1 *
    of_rational x.2.2)
                     (products_cofactors data);
  require "D4" : is_dominated (deficit bs t data);
  passed.

End Program.

Section Soundness.
Variables (R : rcfType) (n : nat).
Local Notation form := (@xrow R (1 + (n + 1))).

Lemma form_listE a b c : form (form_list n a b c) = linear_form (value a) (xrow n b) (value c).
Proof.
apply/rowP => k; rewrite xrowE mxE; case: splitP => [j -> |l ->]; first by rewrite ord1 mxE.
rewrite mxE /= nth_rcons size_mkseq; case: splitP => [j ->|j ->]; first by rewrite nth_mkseq // xrowE.
by rewrite ord1 addn0 eqxx mxE.
Qed.

Lemma axisE (j : 'I_n) : xrow n (rcons (nseq j 0%X) 1%X) = delta_mx 0 j :> 'rV[R]_n.
Proof.
apply/rowP => k; rewrite xrowE mxE nth_rcons size_nseq nth_nseq if_same eqxx -[k == j]val_eqE /=.
by case: (ltngtP k j); rewrite value_Z ?zr0 ?zr1.
Qed.

Lemma timesZl m a (f g : 'rV[R]_m) : times (a *: f) g = a *: times f g.
Proof. by apply/matrixP => k l; rewrite !mxE; arithmetic. Qed.

Lemma timesZr m a (f g : 'rV[R]_m) : times f (a *: g) = a *: times f g.
Proof. by apply/matrixP => k l; rewrite !mxE; arithmetic. Qed.

Lemma timesDr m (f g h : 'rV[R]_m) : times f (g + h) = times f g + times f h.
Proof. by apply/matrixP => k l; rewrite !mxE; arithmetic. Qed.

Definition matrix_of (products : seq (seq real * seq real)) := \sum_(x <- products) times (form x.1) (form x.2).

Lemma is_dominatedP products : is_dominated n products -> dominant (- matrix_of products).
Proof.
move=> /allP rows k; have /rows : val k \in iota 0 n.+2 by rewrite mem_iota; have := ltn_ord k; rewrite /=; lia.
have -> : iota 0 n.+2 = index_iota 0 (1 + (n + 1)) by rewrite addn1.
have entry l : value (sum (fun x => nth 0 x.1 k * nth 0 x.2 (val l) + nth 0 x.1 (val l) * nth 0 x.2 k)%X products) =
    2%:R * matrix_of products k l.
  rewrite value_sum summxE mulr_sumr; apply: eq_bigr => x _.
  by rewrite mxE !xrowE !(realE R) mulVKf ?pnatr_eq0.
rewrite (real_leE R) value_sum value_Z zr0 big_mkord (bigD1 k) // eqnE eqxx entry /=.
rewrite (eq_bigr (fun l => 2%:R * `|(- matrix_of products) k l|)) => [|l other].
  by rewrite -mulr_sumr -mulrDr pmulr_rle0 ?ltr0n // [X in _ -> _ <= X]mxE -ler_subr_addl sub0r.
rewrite val_eqE (negbTE other) /magnitude (fun_if value) (real_ltE R) valueN value_Z entry zr0 [in RHS]mxE normrN.
by rewrite -[in RHS]normr_nat -normrM; case: ger0P.
Qed.

Lemma gatherE (slack : Z -> seq real) start pairs (total :=
  fun l => matrix_of [seq (slack x.1, x.2) | x : Z * seq real <- l]) :
  total (foldl (gather slack) start pairs) =
  \sum_(x <- pairs) qr x.2 *: times (form (slack x.1.1)) (form (slack x.1.2)) + total start.
Proof.
elim: pairs start => [|x later shorter] start; first by rewrite big_nil add0r.
rewrite big_cons [LHS]shorter -addrA addrCA; congr (_ + _); rewrite /total /matrix_of /gather.
case: start => [|[i partner] rest]; last case: Z.eqb_spec => [->|_].
all: by rewrite /= !big_cons /= ?xaddE ?timesDr xscaleE timesZr value_rational // -addrA addrCA.
Qed.

End Soundness.

Theorem check_products_sound R n : sound_upper R n check_products.
Proof.
move=> bs t [u weight pairs cofactors columns] _; rewrite /check_products; cbv zeta; set listed := deficit _ _ _ _.
cbn [products_unit products_pairs products_cofactors]; case: ifPn => // /negPn s3; case: andP => // -[]; cbn [negb].
move=> /all_nthP pairs_named /all_nthP cofactors_named.
case: ifP => // /all_nthP d1; case: ifP => // /all_nthP d2; case: ifP => // /all_nthP d3;
  case: ifP => // /(is_dominatedP R) d4 _.
pose pair k := nth (0%Z, 0%Z, u) pairs k; pose cofactor k := nth (0%Z, (u, [::], u)) cofactors k.
have first (k : 'I_(size pairs)) : (Z.to_nat (pair k).1.1 < size bs)%N.
  by case/andP: (pairs_named (0%Z, 0%Z, u) k (ltn_ord k)) => /in_rangeP.
have second (k : 'I_(size pairs)) : (Z.to_nat (pair k).1.2 < size bs)%N.
  by case/andP: (pairs_named (0%Z, 0%Z, u) k (ltn_ord k)) => _ /in_rangeP.
have owner (k : 'I_(size cofactors)) : (Z.to_nat (cofactor k).1 < size bs)%N by apply/in_rangeP/cofactors_named.
pose Q : products R n (size bs) := Products (qr u) (qr weight)
  (fun k => (Ordinal (first k), Ordinal (second k))) (fun k => qr (pair k).2)
  (fun k => Ordinal (owner k)) (fun k => (qr (cofactor k).2.1.1, qrow n (cofactor k).2.1.2, qr (cofactor k).2.2))
  (fun k : 'I_(size columns) => qrow _ (nth [::] columns k)).
apply: (products_sound (Q := Q)).
- by move: s3; rewrite !(realE R) zr0.
- by move=> k; have := d1 (0%Z, 0%Z, u) k (ltn_ord k); rewrite !(realE R) zr0.
- by move=> k; have := d2 (0%Z, (u, [::], u)) k (ltn_ord k); rewrite !(realE R) zr0 => /andP.
- by move=> k; have := d3 (0%Z, (u, [::], u)) k (ltn_ord k); cbv zeta;
  rewrite !(realE R) xdotE realsE (zrM _ 2 2) zr2 -natrM.
move: d4; congr dominant; rewrite /listed /deficit;
  cbn [products_unit products_t products_pairs products_cofactors products_factor].
cbv zeta; set slack := get _.
have slackE i (small : (Z.to_nat i < size bs)%N) :
    xrow _ (slack i) = scaled_slack (problem_of R n bs) (center_of R n t) Q (Ordinal small).
  rewrite /slack getE long_mapE (nth_map no_ball) // form_listE !(realE R, vectorE R n) zr1 zr2.
  by rewrite /scaled_slack /= -exprVn expr2 mulrA.
rewrite !long_mapE catrevE revK /matrix_of 2!big_cons !big_cat -/(matrix_of R n [seq (slack x.1, x.2) | x <- _])
  gatherE.
rewrite /matrix_of !big_map; cbn [fst snd]; rewrite !xscaleE !timesZl !form_listE !(realE R) xrow_nil zr0 zr1.
rewrite /products_matrix -mulrA -expr2 exprVn; cbn [length_unit paraboloid_weight Q].
set squares := \sum_(j <- iota _ _) _; set factors := \sum_(j <- columns) _.
set of_pairs := \sum_(j <- pairs) _; set of_cofactors := \sum_(j <- cofactors) _.
rewrite [X in _ = _ - X](_ : _ = factors); last first.
  by rewrite /factors (big_nth [::]) big_mkord; apply: eq_bigr => k _; rewrite realsE.
rewrite [X in _ = _ - X - _ - _ - _](_ : _ = of_pairs); last first.
  by rewrite /of_pairs (big_nth (0%Z, 0%Z, u)) big_mkord; apply: eq_bigr => k _;
    rewrite (slackE _ (first k)) (slackE _ (second k)).
rewrite [X in _ = _ - X - _ - _](_ : _ = of_cofactors); last first.
  rewrite /of_cofactors (big_nth (0%Z, (u, [::], u))) big_mkord; apply: eq_bigr => k _.
  by rewrite (slackE _ (owner k)) form_listE !value_rational realsE.
set axes := \sum_(j < n) _; have -> : squares = - qr weight *: axes.
  rewrite /squares -[n in iota _ n]subn0 big_mkord scaler_sumr; apply: eq_bigr => j _.
  by rewrite xscaleE timesZl form_listE axisE !(realE R) zr0.
rewrite /= /radius2_of; move: (times _ _) (times _ _) axes factors of_pairs of_cofactors => A B C D E F.
by apply/matrixP => k l; rewrite !mxE; arithmetic.
Qed.
