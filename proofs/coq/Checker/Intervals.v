(* Intervals in fixed point, as a middle and a bound on its error. Both count in steps of 1/u. *)

From Chebball Require Import Integers Surds.

Record interval := Interval { middle : Z; error : Z }.

Section Operations.
Variable u : positive.
Local Open Scope Z_scope.

Definition divided x (d : Z) := Interval (middle x / d) (error x / d + 2).

Definition interval_add x y := Interval (middle x + middle y) (error x + error y).
Definition interval_opp x := Interval (- middle x) (error x).

Definition interval_mul x y :=
  let e := Z.abs (middle x) * error y + error x * (Z.abs (middle y) + error y) in
  divided (Interval (middle x * middle y) e) (Zpos u).

Definition interval_inv x :=
  let least := Z.abs (middle x) - error x in
  if least <=? 0 then None else
  let m := Zpos u * Zpos u / middle x in
  Some (Interval m ((Z.abs (Zpos u * Zpos u - m * middle x) + Z.abs m * error x) / least + 1)).

Fixpoint tree_interval t :=
  match t with
  | Whole k => Interval (k * Zpos u) 0
  | Root r a b =>
      interval_add (tree_interval a) (interval_mul (tree_interval b) (Interval (Z.sqrt (Zpos (r * (u * u)))) 1))
  end.

Definition surd_interval x := divided (tree_interval (top x)) (Zpos (bottom x)).

Definition interval_sign x :=
  if error x <? middle x then Some Gt else if middle x + error x <? 0 then Some Lt else None.

End Operations.

Section Soundness.
Variables (R : rcfType) (u : positive).
Implicit Types a b : R.

Definition around x a := `|a - zr (middle x)| <= zr (error x).
Definition within x a := around x (a * pr u).

Lemma quotient_bounds k d : (0 < d)%Z -> zr (k / d)%Z <= zr k / zr d :> R /\ zr k / zr d < zr (k / d)%Z + 1 :> R.
Proof.
move=> d_gt0; have positive : 0 < zr d :> R by rewrite -zr0 zr_lt; lia.
rewrite ler_pdivl_mulr // ltr_pdivr_mulr // -(zr1 R) -!zrD -!zrM zr_le zr_lt.
by move: (k / d)%Z (Z.mul_div_le k d d_gt0) (Z.mul_succ_div_gt k d d_gt0); lia.
Qed.

Lemma around_divided x a d : around x a -> around (divided x (Zpos d)) (a / pr d).
Proof.
rewrite /around /= => close; apply: le_trans (ler_dist_add (zr (middle x) / pr d) _ _) _.
have [_ /ltW of_error] := @quotient_bounds (error x) (Zpos d) erefl.
have [low /ltW high] := @quotient_bounds (middle x) (Zpos d) erefl.
rewrite zrD zr2 (addrA _ 1 1) ler_add //; last by rewrite ger0_norm ?subr_ge0 // ler_subl_addl.
by apply: le_trans of_error; rewrite -mulrBl normrM (@gtr0_norm _ _^-1) ?ler_pmul2r ?invr_gt0.
Qed.

Lemma within_add x y a b : within x a -> within y b -> within (interval_add x y) (a + b).
Proof.
move=> of_a of_b; rewrite /within /around /= !zrD mulrDl opprD addrACA.
exact: le_trans (ler_norm_add _ _) (ler_add of_a of_b).
Qed.

Lemma within_opp x a : within x a -> within (interval_opp x) (- a).
Proof. by rewrite /within /around /= zrN mulNr -opprD normrN. Qed.

Lemma within_mul x y a b : within x a -> within y b -> within (interval_mul u x y) (a * b).
Proof.
rewrite /within (_ : a * b * pr u = a * pr u * (b * pr u) / pr u); last by field.
move: (a * _) (b * _) => {}a {}b of_a of_b; apply: around_divided; rewrite /around /= !zrE.
rewrite (_ : a * b - _ = zr (middle x) * (b - zr (middle y)) + (a - zr (middle x)) * b); last by ring.
apply: le_trans (ler_norm_add _ _) _; rewrite !normrM ler_add ?ler_wpmul2l ?ler_pmul //.
by rewrite -ler_subl_addl (le_trans (ler_sub_dist _ _)).
Qed.

Lemma within_inv x y a : within x a -> interval_inv u x = Some y -> within y a^-1.
Proof.
rewrite /interval_inv; case: Z.leb_spec => // least_gt0 of_a [<-]; move: (_ / middle x)%Z => m.
rewrite /within /around; cbn [middle error]; rewrite zrD zr1; set k := (Z.abs _ + _)%Z.
have [_ /ltW] := quotient_bounds k least_gt0; apply: le_trans.
have positive : 0 < zr (Z.abs (middle x) - error x)%Z :> R by rewrite -zr0 zr_lt; lia.
have large : zr (Z.abs (middle x) - error x)%Z <= `|a * pr u|.
  by rewrite !zrE ler_subl_addl -ler_subl_addr (le_trans (ler_sub_dist _ _)) // distrC.
have : a * pr u != 0 by rewrite -normr_gt0 (lt_le_trans positive).
rewrite mulf_eq0 negb_or => /andP [nonzero _].
rewrite ler_pdivl_mulr //; apply: le_trans (ler_wpmul2l (normr_ge0 _) large) _; rewrite -normrM /k !zrE.
rewrite (_ : _ * (a * _) = pr u * pr u - zr m * zr (middle x) - zr m * (a * pr u - zr (middle x))); last by field.
by apply: le_trans (ler_norm_sub _ _) _; rewrite ler_add2l normrM ler_wpmul2l.
Qed.

Lemma within_sqrt r : within (Interval (Z.sqrt (Zpos (r * (u * u)))) 1) (Num.sqrt (pr r)).
Proof.
rewrite /within /around; cbn [middle error].
have -> : Num.sqrt (pr r) * pr u = Num.sqrt (pr (r * (u * u))%positive) :> R.
  by rewrite !prM sqrtrM // -expr2 sqrtr_sqr ger0_norm.
move: (r * _)%positive => k; have [//|] := Z.sqrt_spec (Zpos k).
move: (Z.sqrt _) (Z.sqrt_nonneg (Zpos k)) => s s_ge0 low high.
have of_square t : (0 <= t)%Z -> zr t = Num.sqrt (zr (t * t)%Z) :> R.
  by move=> ?; rewrite zrM -expr2 sqrtr_sqr -zr_abs Z.abs_eq.
rewrite ger0_norm; last by rewrite subr_ge0 of_square // ler_wsqrtr // zr_le; lia.
by rewrite ler_subl_addl -zrD (of_square (s + 1)%Z) ?ler_wsqrtr ?zr_le //; lia.
Qed.

Lemma within_surd x : within (surd_interval u x) (surd_value R x).
Proof.
rewrite /within mulrAC; apply: around_divided; elim: (top x) => [k|r a of_a b of_b].
  by rewrite /around /= zrM subrr normr0 zr0.
exact: within_add of_a (within_mul of_b (within_sqrt r)).
Qed.

Lemma within_sign x a s : within x a -> interval_sign x = Some s -> s = sgn a.
Proof.
rewrite /within /around ler_distl /interval_sign -(sgn_scale a (pr_gt0 R u)) -zrB -zrD => /andP [low high].
case: Z.ltb_spec => [? [<-]|_]; first by rewrite sgn_gt0 // (lt_le_trans _ low) // -zr0 zr_lt; lia.
by case: Z.ltb_spec => // ? [<-]; rewrite sgn_lt0 // (le_lt_trans high) // -zr0 zr_lt; lia.
Qed.

End Soundness.
