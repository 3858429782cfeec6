(* The upper rule `products`. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem.

(* The k-th pair has the balls pair_of k and the weight pair_weight k. The k-th cofactor belongs to the
   ball cofactor_ball k. The rows of `factor` are the columns of L. *)
Record products (R : realFieldType) (n p : nat) := Products {
  length_unit : R;
  paraboloid_weight : R;
  paired : nat;
  pair_of : 'I_paired -> 'I_p * 'I_p;
  pair_weight : 'I_paired -> R;
  cofactored : nat;
  cofactor_ball : 'I_cofactored -> 'I_p;
  cofactor_of : 'I_cofactored -> R * 'rV[R]_n * R;
  factored : nat;
  factor : 'I_factored -> 'rV[R]_(1 + (n + 1))
}.

Arguments Products {R n p} length_unit paraboloid_weight {paired} pair_of pair_weight {cofactored} cofactor_ball
  cofactor_of {factored} factor.
Arguments pair_of {R n p} _ k.
Arguments pair_weight {R n p} _ k.
Arguments cofactor_ball {R n p} _ k.
Arguments cofactor_of {R n p} _ k.
Arguments factor {R n p} _ k.

Section QuadraticForms.
Variables (R : realFieldType) (m : nat).
Implicit Types (f g w : 'rV[R]_m) (A B : 'M[R]_m).

Definition quadratic w A := \sum_k \sum_l A k l * (w 0 k * w 0 l).

(* The symmetric matrix of the product of two linear forms. *)
Definition times f g : 'M[R]_m := \matrix_(k, l) (2%:R^-1 * (f 0 k * g 0 l + f 0 l * g 0 k)).

Lemma quadratic_is_linear w : scalar (quadratic w).
Proof.
move=> a A B; rewrite mulr_sumr -big_split; apply: eq_bigr => k _ /=.
by rewrite mulr_sumr -big_split; apply: eq_bigr => l _ /=; rewrite !mxE; arithmetic.
Qed.

Canonical quadratic_additive w := Additive (quadratic_is_linear w).
Canonical quadratic_linear w := Linear (quadratic_is_linear w).

Lemma quadratic_times w f g : quadratic w (times f g) = dot f w * dot g w.
Proof.
transitivity (2%:R^-1 * (dot f w * dot g w + dot g w * dot f w)); last arithmetic.
rewrite !big_distrlr -big_split mulr_sumr; apply: eq_bigr => k _ /=.
by rewrite -big_split mulr_sumr; apply: eq_bigr => l _ /=; rewrite mxE; arithmetic.
Qed.

Definition is_symmetric A := forall k l, A k l = A l k.

Lemma times_symmetric f g : is_symmetric (times f g).
Proof. by move=> k l; rewrite !mxE addrC. Qed.

Lemma symmetricB A B : is_symmetric A -> is_symmetric B -> is_symmetric (A - B).
Proof. by move=> ofA ofB k l; rewrite !mxE ofA ofB. Qed.

Lemma symmetricZ a A : is_symmetric A -> is_symmetric (a *: A).
Proof. by move=> ofA k l; rewrite !mxE ofA. Qed.

Lemma symmetric_sum (T : finType) (A : T -> 'M[R]_m) : (forall j, is_symmetric (A j)) -> is_symmetric (\sum_j A j).
Proof. by move=> each k l; rewrite !summxE; apply: eq_bigr => j _; apply: each. Qed.

Definition dominant A := forall k, \sum_(l | l != k) `|A k l| <= A k k.

Lemma dominant_ge0 w A : is_symmetric A -> dominant A -> 0 <= quadratic w A.
Proof.
move=> symmetric large; pose excess k l := A k l * (w 0 k * w 0 l) + `|A k l| * w 0 k ^+ 2.
have pairs k l : 0 <= excess k l + excess l k.
  rewrite /excess (symmetric l k); have [/[dup] /ger0_norm -> ?|/[dup] /ltr0_norm -> /ltW ?] := lerP 0 (A k l).
    by apply: (le_by (A k l * (w 0 k + w 0 l) ^+ 2)); [arithmetic | rewrite mulr_ge0 ?sqr_ge0].
  by apply: (le_by (- A k l * (w 0 k - w 0 l) ^+ 2)); [arithmetic | rewrite mulr_ge0 ?sqr_ge0 ?oppr_ge0].
apply: (@le_trans _ _ (\sum_k \sum_(l | l != k) excess k l)).
  rewrite -(pmulrn_lge0 _ (isT : 0 < 2)%N) mulr2n [X in _ + X](exchange_big_dep predT) //= -big_split
    sumr_ge0 //= => k _.
  by under [X in _ + X]eq_bigl do rewrite eq_sym; rewrite -big_split sumr_ge0 //=.
apply: ler_sum => k _; rewrite [X in _ <= X](bigD1 k) //= big_split /= addrC ler_add2r -mulr_suml -expr2.
by rewrite ler_wpmul2r ?sqr_ge0.
Qed.

End QuadraticForms.

Section Products.
Variables (R : realFieldType) (n p : nat) (P : problem R n p).
Variables (z : 'rV[R]_n) (rho : R) (Q : products R n p).

Local Notation u := (length_unit Q).
Local Notation t := (paraboloid_weight Q).
Local Notation alpha k := (cofactor_of Q k).1.1.
Local Notation beta k := (cofactor_of Q k).1.2.
Local Notation gamma k := (cofactor_of Q k).2.

(* The coefficients of a + b.x + c y. *)
Definition linear_form (a : R) (b : 'rV[R]_n) (c : R) : 'rV[R]_(1 + (n + 1)) :=
  row_mx (const_mx a) (row_mx b (const_mx c)).

Definition scaled_slack i :=
  let b := u^-1 *: (center P i - z) in linear_form (radius2 P i / u ^+ 2 - norm2 b) (2%:R *: b) (-1).

Definition products_matrix :=
  times (linear_form 1 0 0) (linear_form (rho / u ^+ 2) 0 (-1))
  - \sum_k pair_weight Q k *: times (scaled_slack (pair_of Q k).1) (scaled_slack (pair_of Q k).2)
  - \sum_k times (scaled_slack (cofactor_ball Q k)) (linear_form (alpha k) (beta k) (gamma k))
  - t *: (times (linear_form 1 0 0) (linear_form 0 0 1)
          - \sum_j times (linear_form 0 (delta_mx 0 j) 0) (linear_form 0 (delta_mx 0 j) 0)).

(* The part of S3 that the types do not say: the unit is positive. *)
Definition S3 := 0 < u.
Definition D1 := forall k, 0 <= pair_weight Q k.
Definition D2 := forall k, 0 <= alpha k /\ 0 <= gamma k.
Definition D3 := forall k, norm2 (beta k) <= 4%:R * alpha k * gamma k.
Definition D4 := dominant (products_matrix - \sum_k times (factor Q k) (factor Q k)).

Lemma remainder_symmetric : is_symmetric (products_matrix - \sum_k times (factor Q k) (factor Q k)).
Proof.
rewrite /products_matrix; repeat lazymatch goal with
| |- is_symmetric (times _ _) => exact: times_symmetric
| |- is_symmetric (_ - _) => apply: symmetricB
| |- is_symmetric (_ *: _) => apply: symmetricZ
| |- _ => apply: symmetric_sum => ?
end.
Qed.

Lemma linear_form_at a b c x y : dot (linear_form a b c) (linear_form 1 x y) = a + dot b x + c * y.
Proof.
rewrite [LHS]big_split_ord big_split_ord !big_ord1 /= !(row_mxEl, row_mxEr) !mxE mulr1 addrA; congr (_ + _ + _).
by apply: eq_bigr => j _; rewrite !(row_mxEl, row_mxEr).
Qed.

Lemma cofactor_ge0 k x : D2 -> D3 -> 0 <= alpha k + dot (beta k) x + gamma k * norm2 x.
Proof.
move=> /(_ k) [alpha_ge0] + /(_ k); rewrite le0r => /predU1P [->|gamma_gt0 d3].
  by rewrite mulr0 => /norm2_le0 ->; rewrite dot0l mul0r !addr0.
rewrite -(@pmulr_rge0 _ (4%:R * gamma k)) ?mulr_gt0 ?ltr0n //.
apply: (le_by (norm2 ((2%:R * gamma k) *: x + beta k) + (4%:R * alpha k * gamma k - norm2 (beta k)))); first expand.
by rewrite addr_ge0 ?norm2_ge0 ?subr_ge0.
Qed.

Theorem products_sound : S3 -> D1 -> D2 -> D3 -> D4 -> encloses P z rho.
Proof.
move=> s3 d1 d2 d3 d4 point inside; pose x := u^-1 *: (point - z); pose w := linear_form 1 x (norm2 x).
have scale_gt0 : 0 < u^-1 ^+ 2 by rewrite exprn_gt0 ?invr_gt0.
have slack_ge0 i : 0 <= dot (scaled_slack i) w.
  apply: (le_by (u^-1 ^+ 2 * (radius2 P i - norm2 (point - center P i)))).
    by rewrite linear_form_at -exprVn /x; expand.
  by rewrite pmulr_rge0 // subr_ge0; apply: inside.
have := dominant_ge0 w remainder_symmetric d4.
rewrite /products_matrix 4!raddfB /= scalarZ raddfB /= !(raddf_sum (quadratic_additive w)) /= !quadratic_times
  !linear_form_at.
rewrite [X in t * (_ - X)](_ : _ = norm2 x); last first.
  apply: eq_bigr => j _; rewrite quadratic_times linear_form_at /dot (bigD1 j) //= big1 => [|l /negbTE other].
    by rewrite [delta_mx _ _ _ _]mxE !eqxx /=; arithmetic.
  by rewrite mxE other andbF mul0r.
set pairs := \sum_(k < paired Q) _; set cofactors := \sum_(k < cofactored Q) _; set squares := \sum_(k < factored Q) _.
have : 0 <= pairs + cofactors + squares.
  rewrite !addr_ge0 // sumr_ge0 // => k _; rewrite ?scalarZ /= quadratic_times.
  - by rewrite !mulr_ge0.
  - by rewrite mulr_ge0 // linear_form_at cofactor_ge0.
  - by rewrite -expr2 sqr_ge0.
move=> /addr_ge0 /[apply]; rewrite /in_ball -(ler_pmul2l scale_gt0 _ rho); apply: le_by.
by rewrite -exprVn /x; expand.
Qed.

End Products.
