(* The upper rule `split`. proofs/split.md has the argument in words.

   A function T0 + T1 xi_1 + ... + Tn xi_n is held as the row vector T. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Rows Multipliers Edges Products.

Section Pairs.
Variables (R : realFieldType) (n : nat).
Local Notation form := 'rV[R]_(1 + n).

Definition value_at (T : form) (xi : 'rV[R]_n) := dot T (homogeneous 1 xi).

(* Each group is a short row T_i, and the short rows T_j that it is paired with, each after its weight. *)
Record pairs := Pairs { groups : seq (form * seq (R * form)); scales : R * R; factor_row : 'I_(1 + n) -> form }.

Definition partner (g : form * seq (R * form)) := \sum_(e <- g.2) e.1 *: e.2.

Definition signature : 'M[R]_(1 + n) := \matrix_(k, l) if k == l then if val k is 0%N then 1 else -1 else 0.

Definition pairs_matrix L :=
  (scales L).1 ^+ 2 *: signature - \sum_(g <- groups L) 2%:R *: times g.1 (partner g)
  - (scales L).2 ^+ 2 *: \matrix_(k, l) dot (factor_row L k) (factor_row L l).

Definition has_scale L := 0 < (scales L).1.
Definition J2 L := all (fun g => all (fun e => 0 <= e.1) g.2) (groups L).
Definition J3 L := dominant (pairs_matrix L).

Definition uses (allowed : pred form) L := all (fun g => allowed g.1 && all (fun e => allowed e.2) g.2) (groups L).

Lemma pairs_matrixE L k l : pairs_matrix L k l =
  (scales L).1 ^+ 2 * signature k l - \sum_(g <- groups L) g.1 0 k * partner g 0 l
  - \sum_(g <- groups L) g.1 0 l * partner g 0 k - (scales L).2 ^+ 2 * dot (factor_row L k) (factor_row L l).
Proof.
rewrite !mxE summxE -[X in _ = X - _]addrA -opprD -big_split; congr (_ - _ - _).
by apply: eq_bigr => g _; rewrite !mxE /=; arithmetic.
Qed.

Lemma quadratic_signature xi : quadratic (homogeneous 1 xi) signature = 1 - norm2 xi.
Proof.
transitivity (\sum_k signature k k * (homogeneous 1 xi 0 k * homogeneous 1 xi 0 k)).
  apply: eq_bigr => k _; rewrite (bigD1 k) //= big1 ?addr0 // => l other.
  by rewrite mxE eq_sym (negbTE other) mul0r.
rewrite big_split_ord big_ord1 -sumrN /=; congr (_ + _); first by rewrite row_mxEl !mxE /= !mul1r.
by apply: eq_bigr => j _; rewrite row_mxEr mxE eqxx /= mulN1r.
Qed.

Lemma quadratic_gram m (v : 'rV[R]_m) (L : 'I_m -> 'rV[R]_m) : 0 <= quadratic v (\matrix_(k, l) dot (L k) (L l)).
Proof.
rewrite (_ : quadratic _ _ = norm2 (\sum_k v 0 k *: L k)) ?norm2_ge0 // /norm2 dot_combination.
apply: eq_bigr => k _; rewrite dotC dot_combination mulr_sumr; apply: eq_bigr => l _.
by rewrite mxE dotC; arithmetic.
Qed.

Theorem pairs_sound L xi : has_scale L -> uses (fun T => 0 <= value_at T xi) L -> J2 L -> J3 L -> norm2 xi <= 1.
Proof.
move=> s_gt0 /allP rows /allP j2 j3; rewrite -subr_ge0 -(pmulr_rge0 _ (exprn_gt0 2 s_gt0)).
have symmetric : is_symmetric (pairs_matrix L).
  move=> k l; rewrite !pairs_matrixE dotC (addrAC (_ * signature k l)) !mxE (eq_sym l).
  by case: eqP => // ->.
have := dominant_ge0 (homogeneous 1 xi) symmetric j3; rewrite 2!raddfB /= !scalarZ /= quadratic_signature.
move/le_trans; apply; rewrite -addrA -opprD ger_addl oppr_le0 addr_ge0 //;
  last by rewrite mulr_ge0 ?sqr_ge0 ?quadratic_gram.
rewrite raddf_sum big_seq sumr_ge0 //= => g /[dup] /rows /andP [first /allP others] /j2 /allP weights.
rewrite scalarZ /= quadratic_times !mulr_ge0 ?ler0n // /partner big_seq.
elim/big_rec: _ => [|e T listed rest]; first by rewrite dot0l.
by rewrite dotDl dotZl addr_ge0 // mulr_ge0 ?weights //; apply: others.
Qed.

(* T is a nonnegative multiple of t0 + t.xi, with each coefficient off by at most 1, and enough added to T0. *)
Definition rounds_up (M t0 : R) (t : 'rV[R]_n) T := exists f T0 u,
  [/\ T = homogeneous T0 u, 0 <= f, f * t0 + n%:R * M <= T0 & forall k, `|u 0 k - f * t 0 k| <= 1].

Lemma rounds_up_ge0 M t0 t T xi :
  rounds_up M t0 t T -> 0 <= M -> norm2 xi <= M ^+ 2 -> 0 <= t0 + dot t xi -> 0 <= value_at T xi.
Proof.
case=> f [T0 [u [-> f_ge0 raised close]]] M_ge0 small holds; rewrite /value_at dot_homogeneous.
have lost : - dot (u - f *: t) xi <= n%:R * M.
  rewrite -sumrN mulr_natl -[n in M *+ n]card_ord -sumr_const ler_sum // => k _.
  rewrite (le_trans (ler_norm _)) // normrN normrM -[M]mul1r ler_pmul // ?mxE //.
  rewrite -ler_sqr ?nnegrE // real_normK ?num_real //; apply: le_trans small.
  by rewrite /norm2 /dot (bigD1 k) //= ler_addl sumr_ge0 // => l _; apply: sqr_ge0.
apply: (le_by (f * (t0 + dot t xi) + (T0 - (f * t0 + n%:R * M)) + (n%:R * M - - dot (u - f *: t) xi))); first expand.
by rewrite addr_ge0 ?subr_ge0 // addr_ge0 ?subr_ge0 ?mulr_ge0.
Qed.

End Pairs.

Section Split.
Variables (R : realFieldType) (n p : nat) (P : region R n p).
Variables (z : 'rV[R]_n) (rho : R) (c : 'rV[R]_n) (r M : R).

Let gap := rho - r ^+ 2 - norm2 (z - c).
Definition J1 := 0 <= gap /\ 4%:R * norm2 (z - c) * r ^+ 2 <= gap ^+ 2.

Theorem inner_ball_within x : J1 -> in_ball c (r ^+ 2) x -> in_ball z rho x.
Proof.
case=> gap_ge0 large inner; apply: (le_by ((r ^+ 2 - norm2 (x - c)) + (gap - 2%:R * dot (z - c) (c - x)))).
  by rewrite /gap; expand.
rewrite addr_ge0 ?subr_ge0 // (le_trans (ler_norm _)) // -ler_sqr ?nnegrE // real_normK ?num_real //.
apply: le_trans large; rewrite exprMn -natrX -mulrA ler_wpmul2l ?ler0n // (le_trans (cauchy_schwarz _ _)) //.
by rewrite ler_wpmul2l ?norm2_ge0 // norm2_distC.
Qed.

Definition unit_coordinates x := r^-1 *: (x - c).

Lemma in_unit_ball x bound : 0 < r -> in_ball c (bound * r ^+ 2) x = (norm2 (unit_coordinates x) <= bound).
Proof.
move=> r_gt0; rewrite /in_ball -ler_pdivr_mulr ?exprn_gt0 // -exprVn /unit_coordinates.
by congr (_ <= _); move: (x - c) => u; expand.
Qed.

(* The format's short rows are of this kind: its floors are off by less than 1. *)
Definition is_short_row (row : Problem.row R n) T := T = 0 \/ 0 <= kappa row /\
  rounds_up M (slack row (c, norm2 c + r ^+ 2)) ((2%:R * r) *: (pull row - kappa row *: c)) T.

Definition plane_row (H : 'rV[R]_(1 + n)) := Behind (- (r^-1 *: rsubmx H)) (lsubmx H 0 0 - r^-1 * dot (rsubmx H) c).

(* The subtree at the end of these planes is complete, and the conditions of its leaves hold. *)
Inductive settled (way : seq 'rV[R]_(1 + n)) : Prop :=
| ByPlane H : settled (rcons way H) -> settled (rcons way (- H)) -> settled way
| ByCellEdges q (cell : region R n q) W :
    (forall k, (exists i, cell k = P i) \/ exists2 H, H \in way & cell k = plane_row H) ->
    S7 n W -> E1 cell W -> E2 cell W -> E3 cell (Inside z rho) W -> E4 cell (Inside z rho) W -> settled way
| ByPairs L (short : 'I_p -> 'rV[R]_(1 + n)) : (forall i, is_short_row (P i) (short i)) ->
    uses (mem (codom short ++ way)) L -> has_scale L -> J2 L -> J3 L -> settled way.

(* The inner ball has a radius, and `outer` holds. *)
Definition within_reach := [/\ 0 < r, 0 <= M & exists lambda (T := Inside c (M ^+ 2 * r ^+ 2)),
  [/\ M1 lambda, M2 P T lambda, M3 P T lambda & M4 P T lambda]].

Theorem split_sound : within_reach -> J1 -> settled [::] -> encloses P z rho.
Proof.
case=> r_gt0 M_ge0 [lambda [m1 m2 m3 m4]] j1 tree x inside; pose xi := unit_coordinates x.
have near : norm2 xi <= M ^+ 2 by rewrite -in_unit_ball //; apply: (multipliers_sound m1 m2 m3 m4).
have [inner|outside] := lerP (norm2 xi) 1; first by apply: inner_ball_within; rewrite // -[r ^+ 2]mul1r in_unit_ball.
have : all (fun H => 0 <= value_at H xi) [::] by [].
elim: tree => [way H _ first _ second holds|way q cell W rows s7 e1 e2 e3 e4 /allP holds|way L short rows used].
- have [?|/ltW ?] := lerP 0 (value_at H xi); [apply: first | apply: second]; rewrite all_rcons holds andbT //.
  by rewrite /value_at dotNl oppr_ge0.
- apply: (edges_sound s7 e1 e2 e3 e4) => k; case: (rows k) => [[i -> //]|[H /holds + ->]].
  rewrite /value_at {1}(homogeneous_split H) dot_homogeneous /= /xi /unit_coordinates.
  by apply: le_by; expand.
move=> s_gt0 j2 j3 /allP holds; suff : norm2 xi <= 1 by rewrite leNgt outside.
suff each T : T \in codom short ++ way -> 0 <= value_at T xi.
  apply: pairs_sound s_gt0 _ j2 j3; apply: sub_all used => g /andP [/each ->].
  by apply: sub_all => e /each.
rewrite mem_cat => /orP [/codomP [i ->]|/holds //]; case: (rows i) => [->|[convex rounded]].
  by rewrite /value_at dot0l.
apply: (rounds_up_ge0 rounded) => //.
apply: (le_by (slack (P i) (x, norm2 x) + kappa (P i) * r ^+ 2 * (norm2 xi - 1))).
  have -> : x = c + r *: xi by rewrite /xi /unit_coordinates scalerKV ?lt0r_neq0 // addrC subrK.
  by rewrite /slack /=; move: (xi) => u; expand.
by rewrite addr_ge0 -?satisfiesE // mulr_ge0 ?subr_ge0 ?(ltW outside) // mulr_ge0 ?sqr_ge0.
Qed.

End Split.
