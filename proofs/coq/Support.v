(* The lower rule `support`. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Spread.

Lemma one_center (R : realFieldType) n m (x : 'I_m -> 'rV[R]_n) (w w' : 'I_m -> R) z z' rho rho'
    (around := fun w z rho => [/\ \sum_k w k = 1, \sum_k w k *: x k = z & forall k, norm2 (x k - z) = rho]) :
  around w z rho -> around w' z' rho' -> z = z'.
Proof.
have compare u c r u' c' r' : around u c r -> around u' c' r' -> r' = r + norm2 (c' - c).
  case=> total mean radius [_ _ radius']; have := distances_from_mean c' total mean.
  by under eq_bigr do rewrite radius'; under [in RHS]eq_bigr do rewrite radius; rewrite -!mulr_suml total !mul1r.
move=> ball ball'; apply/subr0_eq/norm2_le0; rewrite -(ger_addl rho') -(compare _ _ _ _ _ _ ball' ball).
by rewrite (compare _ _ _ _ _ _ ball ball') ler_addl norm2_ge0.
Qed.

Section Support.
Variables (R : realFieldType) (n p m : nat) (P : region R n p).

(* The points. There is at least one, as no array is empty. *)
Variable x : 'I_m.+1 -> 'rV[R]_n.

(* B(z, rho) is the circumball of the points, and w holds the weights of its center. *)
Definition is_circumball w z rho := [/\ \sum_k w k = 1, \sum_k w k *: x k = z & forall k, norm2 (x k - z) = rho].

Definition L4 := affinely_independent setT x.
Definition L5 := forall w z rho, is_circumball w z rho -> forall k, 0 <= w k.

Lemma independent_points c : L4 -> \sum_k c k = 0 -> \sum_k c k *: x k = 0 -> forall k, c k = 0.
Proof. by move=> l4 total mean k; apply: l4; rewrite ?inE //; under eq_bigl do rewrite inE. Qed.

(* The Gram system of the vectors (1, x_k) has a solution for every right-hand side. *)
Lemma gram_solve b : L4 -> exists c : 'I_m.+1 -> R, forall j, \sum_k c k + dot (x j) (\sum_k c k *: x k) = b j.
Proof.
move=> l4; pose gram j := \row_k (1 + dot (x j) (x k)).
have apply_row j (c : 'I_m.+1 -> R) : \sum_k c k * gram j 0 k = \sum_k c k + dot (x j) (\sum_k c k *: x k).
  by rewrite dotC dot_combination -big_split /=; apply: eq_bigr => k _; rewrite mxE; expand.
have /(rows_solve b) [u solves] : independent_rows setT gram.
  move=> c; under eq_bigl do rewrite inE; move=> /rowP zero k _.
  have each j : \sum_k c k + dot (x j) (\sum_k c k *: x k) = 0.
    by have := zero j; rewrite summxE mxE -apply_row => {2}<-; apply: eq_bigr => l _; rewrite !mxE dotC.
  have /eqP : (\sum_k c k) ^+ 2 + norm2 (\sum_k c k *: x k) = 0.
    by rewrite /norm2 dot_combination expr2 mulr_suml -big_split /= big1 // => j _; rewrite -mulrDr each mulr0.
  rewrite paddr_eq0 ?sqr_ge0 ?norm2_ge0 // sqrf_eq0 => /andP [/eqP total /eqP mean].
  by apply: independent_points => //; apply: norm2_le0; rewrite mean.
by exists (u 0) => j; rewrite -apply_row -solves ?inE // dotC.
Qed.

Theorem circumball_exists : L4 -> exists w z rho, is_circumball w z rho.
Proof.
move=> l4; have [c of_c] := gram_solve (fun j => 2%:R^-1 * norm2 (x j)) l4; have [e of_e] := gram_solve (fun=> 1) l4.
(* Adding a multiple of e keeps the distances equal, and can bring the total to 1. *)
have total_e : \sum_k e k != 0.
  apply/eqP => zero; have /eqP := of_e ord0; rewrite (@norm2_le0 _ _ (\sum_k e k *: x k)).
    by rewrite zero dot0r addr0 eq_sym oner_eq0.
  by rewrite /norm2 dot_combination -{2}zero ler_sum // => j _; have := of_e j; rewrite zero add0r => ->; rewrite mulr1.
pose t := (1 - \sum_k c k) / \sum_k e k; pose z := \sum_k c k *: x k + t *: \sum_k e k *: x k.
exists (fun k => c k + t * e k), z, (norm2 z + 2%:R * (\sum_k c k - t * (1 - \sum_k e k))); split=> [||j].
- by rewrite big_split /= -mulr_sumr divfK // addrC subrK.
- by rewrite /z scaler_sumr -big_split /=; apply: eq_bigr => k _; rewrite scalerDl scalerA.
transitivity (norm2 z + norm2 (x j) - 2%:R * dot (x j) z); first by move: (z) => ?; expand.
by rewrite {2}/z dotDr dotZr (canRL (addKr _) (of_c j)) (canRL (addKr _) (of_e j)); arithmetic.
Qed.

Theorem circumball_unique w z rho w' z' rho' :
  L4 -> is_circumball w z rho -> is_circumball w' z' rho' -> [/\ w =1 w', z = z' & rho = rho'].
Proof.
move=> l4 ball ball'; have same := one_center ball ball'.
case: ball ball' => total mean radius [total' mean' radius']; split=> // [k|].
  apply: subr0_eq; move: k; apply: independent_points => //; first by rewrite sumrB total total' subrr.
  by under eq_bigr do rewrite scalerBl; rewrite sumrB mean mean' same subrr.
by rewrite -(radius ord0) same.
Qed.

(* L4 is what makes the circumball exist. The bound itself needs only L1 and L5. *)
Theorem support_sound w z rho : is_circumball w z rho -> L1 P x -> L5 -> lower_bound P rho.
Proof.
move=> ball l1 /(_ _ _ _ ball) l2; case: ball => l3 mean radius.
by rewrite -(spread_on_sphere l3 mean radius); apply: spread_sound.
Qed.

End Support.

(* A center that a certificate gives by points around it. *)
Section Circumcenter.
Variables (R : realFieldType) (n : nat) (points : seq 'rV[R]_n).

(* z is an affine combination of the points, and has one distance from them all. *)
Definition is_circumcenter z := exists (w : nat -> R) rho,
  [/\ \sum_(k < size points) w k = 1, \sum_(k < size points) w k *: points`_k = z
    & forall k : 'I_(size points), norm2 (points`_k - z) = rho].

Theorem one_circumcenter z z' : is_circumcenter z -> is_circumcenter z' -> z = z'.
Proof. by move=> [w [rho ball]] [w' [rho' ball']]; apply: one_center ball ball'. Qed.

End Circumcenter.
