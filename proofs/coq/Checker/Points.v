(* Vectors of reals, and for the loops that must be fast, of integers. *)

From Chebball Require Import Vectors Integers Numbers Certificate.
From Chebball Require Export Operations Lists.

Fixpoint zdot_onto total n (u v : seq Z) :=
  match n, u, v with n.+1, a :: u, b :: v => zdot_onto (total + a * b)%Z n u v | _, _, _ => total end.
Definition zdot := zdot_onto 0%Z.
Definition zadd := added Z.add.
Definition zscale k (u : seq Z) := map (Z.mul k) u.

Definition reals := map of_rational.

(* A list as integers over one denominator. *)
Definition common_denominator s :=
  foldr (fun q d => if (Zpos (denominator q) =? Zpos d)%Z then d else Z.to_pos (Z.lcm (Zpos (denominator q)) (Zpos d)))
        xH s.
Definition numerators d s := [seq (numerator q * (Zpos d / Zpos (denominator q)))%Z | q <- s].

(* The point (base + sqrt(radicand) * step) / under. *)
Record spot := Spot { base : seq Z; step : seq Z; radicand : Z; under : positive }.

Definition spot_of_list s := let d := common_denominator s in Spot (numerators d s) [::] 0 d.

Definition spot_of v :=
  let b := spot_of_list (vector_base v) in
  if vector_step v is [::] then b else
  let s := spot_of_list (vector_step v) in let: Fraction top bottom := vector_radicand v in
  let d := (under s * bottom)%positive in
  Spot (zscale (Zpos d) (base b)) (zscale (Zpos (under b)) (base s)) (top * Zpos bottom) (under b * d).

Definition coordinates_with root x :=
  xscale (of_rational (Fraction 1 (under x))) (xadd (map of_Z (base x)) (xscale root (map of_Z (step x)))).
Definition coordinates x := coordinates_with (real_sqrt (radicand x)) x.

Definition of_number x :=
  let: Fraction top bottom := number_radicand x in
  (of_rational (number_base x) + real_sqrt (top * Zpos bottom) / of_Z (Zpos bottom) * of_rational (number_step x))%X.

Definition zrow {R : rcfType} n (u : seq Z) : 'rV[R]_n := row_of n (map zr u).
Definition xrow {R : rcfType} n (u : seq real) : 'rV[R]_n := row_of n (map value u).
Definition spot_value {R : rcfType} n x : 'rV[R]_n :=
  (pr (under x))^-1 *: (zrow n (base x) + Num.sqrt (zr (radicand x)) *: zrow n (step x)).

Section Values.
Variable R : rcfType.
Local Notation zrow := (@zrow R).
Local Notation xrow := (@xrow R).
Local Notation value := (@value R).

Lemma qrE q : qr q = zr (numerator q) / pr (denominator q) :> R. Proof. by []. Qed.

Lemma zrow_nil n : zrow n [::] = 0. Proof. exact: row_nil. Qed.
Lemma xrow_nil n : xrow n [::] = 0. Proof. exact: row_nil. Qed.

Lemma zdotE n u v : zr (zdot n u v) = dot (zrow n u) (zrow n v).
Proof.
rewrite -[RHS]add0r -(zr0 R) /zdot; elim: n 0%Z u v => [|n rest] total; first by move=> u v; rewrite dot_none addr0.
case=> [|a u] [|b v]; rewrite ?zrow_nil ?dot0l ?dot0r ?addr0 //=.
by rewrite rest dot_rows zrD zrM addrA.
Qed.

Lemma xdotE n u v : value (xdot n u v) = dot (xrow n u) (xrow n v). Proof. exact: (dotE (real_model R)). Qed.

Lemma zaddE n u v : zrow n (zadd u v) = zrow n u + zrow n v. Proof. exact/row_added/zrD. Qed.
Lemma xaddE n u v : xrow n (xadd u v) = xrow n u + xrow n v. Proof. exact: (addE (real_model R)). Qed.

Lemma zscaleE n k u : zrow n (zscale k u) = zr k *: zrow n u.
Proof. by rewrite /Points.zrow -map_comp; apply/row_scaled/zrM. Qed.

Lemma xscaleE n k u : xrow n (xscale k u) = value k *: xrow n u.
Proof. exact: (scaleE (real_model R)). Qed.

Lemma xsubE n u v : xrow n (xsub u v) = xrow n u - xrow n v. Proof. exact: (subE (real_model R)). Qed.

Lemma xsumE n A (f : A -> seq real) s : xrow n (xsum f s) = \sum_(a <- s) xrow n (f a).
Proof. exact: (sumE (real_model R)). Qed.

Lemma distance2E n u v : value (distance2 n u v) = norm2 (xrow n u - xrow n v).
Proof. exact: (distanceE (real_model R)). Qed.

Lemma xrowE n u j : xrow n u 0 j = value (nth 0%X u j). Proof. exact: (entryE (real_model R)). Qed.
Lemma xequalP n u v : xequal n u v -> xrow n u = xrow n v. Proof. exact: (equal_listsP (real_model R)). Qed.

Lemma realsE n s : xrow n (reals s) = qrow n s.
Proof. by rewrite /Points.xrow -map_comp (eq_map (value_rational R)). Qed.

Lemma integersE n u : xrow n (map of_Z u) = zrow n u.
Proof. by rewrite /Points.xrow -map_comp (eq_map (value_Z R)). Qed.

Lemma numeratorsE n s : zrow n (numerators (common_denominator s) s) = pr (common_denominator s) *: qrow n s.
Proof.
rewrite /qrow -(row_scaled _ _ (fun _ => erefl)) /Points.zrow -map_comp; congr row_of.
have [d same multiple] : exists2 d, common_denominator s = d & (Zpos (common_denominator s) | Zpos d)%Z.
  by exists (common_denominator s); last apply: Z.divide_refl.
have lcm a b : Zpos (Z.to_pos (Z.lcm (Zpos a) (Zpos b))) = Z.lcm (Zpos a) (Zpos b).
  by rewrite Z2Pos.id //; have := Z.lcm_nonneg (Zpos a) (Zpos b); have := Z.lcm_eq_0 (Zpos a) (Zpos b); lia.
rewrite {}same; elim: s multiple => // q s rest multiple.
have [[e of_q] /rest others] : (Zpos (denominator q) | Zpos d)%Z /\ (Zpos (common_denominator s) | Zpos d)%Z.
  move: multiple; cbn [common_denominator foldr]; rewrite -/(common_denominator s).
  by case: Z.eqb_spec => [-> //|_]; rewrite lcm => /Z.lcm_divide_iff.
by cbn [map comp]; rewrite others /comp of_q Z.div_mul // !zrM /qr; congr cons; field.
Qed.

Lemma spot_of_listE n s : spot_value n (spot_of_list s) = qrow n s :> 'rV[R]_n.
Proof. by rewrite /spot_value /= zrow_nil scaler0 addr0 numeratorsE scalerK. Qed.

Lemma sqrt_fraction k d : Num.sqrt (qr (Fraction k d)) = Num.sqrt (zr (k * Zpos d)%Z) / pr d :> R.
Proof.
rewrite (_ : qr _ = (pr d)^-1 ^+ 2 * zr (k * Zpos d)%Z); last by rewrite /qr /= zrM; field.
by rewrite sqrtrM ?sqr_ge0 // sqrtr_sqr ger0_norm ?invr_ge0 // mulrC.
Qed.

Lemma spot_ofE n v : spot_value n (spot_of v) = vector_value n v :> 'rV[R]_n.
Proof.
case: v => b s [k d]; rewrite /spot_of /vector_value; cbn [vector_base vector_step vector_radicand].
case: s => [|q s]; first by rewrite spot_of_listE [qrow n [::]]row_nil scaler0 addr0.
move: (q :: s) => {q}s; rewrite /spot_value /= !zscaleE !numeratorsE sqrt_fraction !scalerDr !scalerA !prM.
by congr (_ + _); [rewrite -[RHS]scale1r|]; congr (_ *: _); field; rewrite !pr_neq0.
Qed.

Lemma coordinates_withE n root x : value root = Num.sqrt (zr (radicand x)) ->
  xrow n (coordinates_with root x) = spot_value n x.
Proof. by move=> of_root; rewrite xscaleE xaddE xscaleE !integersE of_root value_rational /qr /= zr1 mul1r. Qed.

Lemma coordinatesE n x : xrow n (coordinates x) = spot_value n x.
Proof. exact/coordinates_withE/value_sqrt. Qed.

Lemma of_numberE x : value (of_number x) = number_value x.
Proof. by case: x => b s [k d]; rewrite /of_number /number_value /= !(realE R) sqrt_fraction. Qed.

End Values.

(* `rewrite !(vectorE R n)` turns operations on vectors into those of 'rV[R]_n. *)
Definition vectorE R n :=
  (@distance2E R n, @xdotE R n, @zdotE R n, @xsubE R n, @xaddE R n, @xscaleE R n, @xsumE R n, @zaddE R n, @zscaleE R n,
   @realsE R n, @coordinatesE R n, @spot_ofE R n, @spot_of_listE R n).

Arguments zdot : simpl never.
Arguments common_denominator : simpl never.
