(* Dot products, weighted means and affine independence, in any dimension n. *)

From Chebball Require Import Prelude Arithmetic.

Section Dot.
Variables (R : realFieldType) (n : nat).
Implicit Types u v w : 'rV[R]_n.

Definition dot u v : R := \sum_j u 0 j * v 0 j.

(* |u|^2 *)
Definition norm2 u : R := dot u u.

Lemma dotC u v : dot u v = dot v u.
Proof. by apply: eq_bigr => j _; rewrite mulrC. Qed.

Lemma dotDl u v w : dot (u + v) w = dot u w + dot v w.
Proof. by rewrite -big_split; apply: eq_bigr => j _; rewrite mxE mulrDl. Qed.

Lemma dotZl c u v : dot (c *: u) v = c * dot u v.
Proof. by rewrite mulr_sumr; apply: eq_bigr => j _; rewrite mxE mulrA. Qed.

Lemma dotNl u v : dot (- u) v = - dot u v.
Proof. by rewrite -scaleN1r dotZl mulN1r. Qed.

Lemma dot0l v : dot 0 v = 0.
Proof. by rewrite -(scale0r 0) dotZl mul0r. Qed.

Lemma dotDr u v w : dot w (u + v) = dot w u + dot w v.
Proof. by rewrite !(dotC w) dotDl. Qed.

Lemma dotZr c u v : dot v (c *: u) = c * dot v u.
Proof. by rewrite !(dotC v) dotZl. Qed.

Lemma dotNr u v : dot v (- u) = - dot v u.
Proof. by rewrite !(dotC v) dotNl. Qed.

Lemma dot0r v : dot v 0 = 0.
Proof. by rewrite dotC dot0l. Qed.

Lemma dot_combination (T : finType) (A : pred T) (c : T -> R) (x : T -> 'rV[R]_n) v :
  dot (\sum_(k | A k) c k *: x k) v = \sum_(k | A k) c k * dot (x k) v.
Proof. by elim/big_rec2: _ => [|k s u _ <-]; rewrite ?dot0l // dotDl dotZl. Qed.

Lemma norm2_distC u v : norm2 (u - v) = norm2 (v - u).
Proof. by rewrite -opprB /norm2 dotNl dotNr opprK. Qed.

Lemma norm2_ge0 u : 0 <= norm2 u.
Proof. by apply: sumr_ge0 => j _; rewrite -expr2 sqr_ge0. Qed.

Lemma norm2_le0 u : norm2 u <= 0 -> u = 0.
Proof.
move=> small; have zero : norm2 u = 0 by apply/le_anti; rewrite small norm2_ge0.
apply/rowP => j; apply/eqP; rewrite mxE -sqrf_eq0 expr2; apply/eqP.
by apply: (psumr_eq0P _ zero) => // k _; rewrite -expr2 sqr_ge0.
Qed.

Lemma norm2_gt0 u : u != 0 -> 0 < norm2 u.
Proof. by apply: contra_neqT; rewrite -leNgt => /norm2_le0. Qed.

End Dot.

Arguments dot : simpl never.

(* Proves an identity between dot products by expanding both sides. *)
Ltac expand :=
  rewrite /norm2 ?(dotDl, dotDr, dotNl, dotNr, dotZl, dotZr, dot0l, dot0r);
  repeat match goal with
  | |- context [dot ?u ?v] =>
      lazymatch goal with |- context [dot v u] => tryif unify u v then fail else rewrite (dotC v u) end
  end;
  arithmetic.

Lemma cauchy_schwarz (R : realFieldType) n (u v : 'rV[R]_n) : dot u v ^+ 2 <= norm2 u * norm2 v.
Proof.
have [->|/norm2_gt0 positive] := eqVneq u 0; first by expand.
by rewrite -(ler_pmul2l positive); apply: le_by (norm2_ge0 (norm2 u *: v - dot u v *: u)); expand.
Qed.

Section Affine.
Variables (R : realFieldType) (n : nat) (T : finType).
Implicit Types (A : {set T}) (x : T -> 'rV[R]_n) (w : T -> R).

(* The weighted squared distances from the points to u, measured from any origin z. *)
Lemma weighted_distances (A : pred T) w x u z :
  \sum_(k | A k) w k * norm2 (x k - u) =
  \sum_(k | A k) w k * norm2 (x k - z) - 2%:R * dot (\sum_(k | A k) w k *: (x k - z)) (u - z)
  + (\sum_(k | A k) w k) * norm2 (u - z).
Proof.
rewrite dot_combination mulr_sumr mulr_suml -sumrB -big_split /=.
by apply: eq_bigr => k _; expand.
Qed.

(* The parallel axis theorem. *)
Lemma distances_from_mean (A : pred T) w x z u :
  \sum_(k | A k) w k = 1 -> \sum_(k | A k) w k *: x k = z ->
  \sum_(k | A k) w k * norm2 (x k - u) = \sum_(k | A k) w k * norm2 (x k - z) + norm2 (u - z).
Proof.
move=> total mean; rewrite (weighted_distances _ _ _ u z) total.
under [X in dot X]eq_bigr do rewrite scalerBr.
by rewrite sumrB -scaler_suml total mean scale1r subrr dot0l; arithmetic.
Qed.

Definition affinely_independent A x :=
  forall c, \sum_(k in A) c k = 0 -> \sum_(k in A) c k *: x k = 0 -> {in A, forall k, c k = 0}.

(* z = sum of w_k x_k over A, with weights that sum to 1. *)
Definition affine_combination A x w z := \sum_(k in A) w k = 1 /\ \sum_(k in A) w k *: x k = z.

(* Linear algebra, for a matrix whose rows are indexed by a set. *)
Section Rows.
Variables (m : nat) (A : {set T}) (r : T -> 'rV[R]_m).

Definition independent_rows := forall c, \sum_(k in A) c k *: r k = 0 -> {in A, forall k, c k = 0}.

Let rows := \matrix_(j < #|A|) r (enum_val j).
Let on_set (c : 'rV[R]_#|A|) k := \sum_(j | enum_val j == k) c 0 j.

Let on_setE c j : on_set c (enum_val j) = c 0 j.
Proof. by apply: big_pred1 => i; rewrite /= (inj_eq enum_val_inj). Qed.

Let combine c : c *m rows = \sum_(k in A) on_set c k *: r k.
Proof. by rewrite mulmx_sum_row (big_enum_val _ (A := mem A)); apply: eq_bigr => j _; rewrite rowK on_setE. Qed.

Let rows_free : independent_rows -> row_free rows.
Proof.
move=> independent; apply/inj_row_free => c; rewrite combine => /independent zero.
by apply/rowP => j; rewrite mxE -on_setE zero ?enum_valP.
Qed.

Lemma rows_solve b : independent_rows -> exists u, {in A, forall k, dot (r k) u = b k}.
Proof.
case/rows_free/row_freeP => inverse undoes; pose column := \col_(j < #|A|) b (enum_val j).
exists (inverse *m column)^T => k kA.
have /colP/(_ (enum_rank_in kA k)) : rows *m (inverse *m column) = column by rewrite mulmxA undoes mul1mx.
by rewrite 2!mxE enum_rankK_in // => <-; apply: eq_bigr => j _; rewrite !mxE enum_rankK_in.
Qed.

Lemma rows_span v : independent_rows -> #|A| = m -> exists c, \sum_(k in A) c k *: r k = v.
Proof.
move/rows_free/eqP => rank size; have /(submx_full v)/submxP [c ->] : row_full rows by rewrite /row_full rank size.
by exists (on_set c); rewrite combine.
Qed.

End Rows.

(* Affine questions about the x_k are linear questions about the (1, x_k). *)
Definition homogeneous (s : R) (v : 'rV[R]_n) : 'rV[R]_(1 + n) := row_mx (const_mx s) v.

Lemma homogeneous_inj s t u v : homogeneous s u = homogeneous t v -> s = t /\ u = v.
Proof. by case/eq_row_mx => /rowP/(_ 0); rewrite !mxE. Qed.

Lemma homogeneous0 : homogeneous 0 0 = 0.
Proof. exact: row_mx0. Qed.

Lemma dot_homogeneous s t u v : dot (homogeneous s u) (homogeneous t v) = s * t + dot u v.
Proof.
rewrite [LHS]big_split_ord big_ord1 /= !row_mxEl !mxE; congr (_ + _).
by apply: eq_bigr => j _; rewrite !row_mxEr.
Qed.

Lemma homogeneous_split (u : 'rV[R]_(1 + n)) : u = homogeneous (lsubmx u 0 0) (rsubmx u).
Proof. by rewrite -[LHS]hsubmxK; congr row_mx; apply/rowP => j; rewrite ord1 [RHS]mxE. Qed.

Lemma homogeneous_combination A w s x :
  \sum_(k in A) w k *: homogeneous (s k) (x k) = homogeneous (\sum_(k in A) w k * s k) (\sum_(k in A) w k *: x k).
Proof.
elim/big_rec3: _ => [|k v t u _ ->]; first by rewrite homogeneous0.
by rewrite /homogeneous scale_row_mx add_row_mx scalemx_const -raddfD.
Qed.

Lemma homogeneous_sum A w x :
  \sum_(k in A) w k *: homogeneous 1 (x k) = homogeneous (\sum_(k in A) w k) (\sum_(k in A) w k *: x k).
Proof. by rewrite homogeneous_combination; congr homogeneous; apply: eq_bigr => k _; rewrite mulr1. Qed.

Lemma homogeneous_rows A x : affinely_independent A x -> independent_rows A (fun k => homogeneous 1 (x k)).
Proof. by move=> independent c; rewrite homogeneous_sum -homogeneous0 => /homogeneous_inj []; apply: independent. Qed.

(* Every point is an affine combination of n + 1 affinely independent ones. *)
Lemma barycentric A x z : affinely_independent A x -> #|A| = n.+1 -> exists w, affine_combination A x w z.
Proof.
move=> /homogeneous_rows independent /(rows_span (homogeneous 1 z) independent) [w].
by rewrite homogeneous_sum => /homogeneous_inj; exists w.
Qed.

End Affine.
