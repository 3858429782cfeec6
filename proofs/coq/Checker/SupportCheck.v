(* The lower rule `support`, and the circumball that it gives to the upper rule or to a claim.

   With u_k = x_k - x_0, the center is x_0 + sum w_k u_k, where 2 sum_j (u_k . u_j) w_j = |u_k|^2 for each k. *)

From Chebball Require Import Arithmetic Vectors Problem Spread Support.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls WeightsCheck.

(* Each equation is its coefficients and its right-hand side. *)
Definition equation := (seq real * real)%type.

Definition eliminate shrink (pivot e : equation) : equation :=
  let a := head 0%X pivot.1 in let c := head 0%X e.1 in
  (xscale shrink (xsub (xscale a (behead e.1)) (xscale c (behead pivot.1))), shrink * (a * e.2 - c * pivot.2))%X.

(* Bareiss's elimination in m unknowns. A Gram matrix has only positive pivots, unless it is singular. *)
Fixpoint solve m shrink (equations : seq equation) :=
  match m, equations with
  | 0%N, [::] => Some [::]
  | m.+1, pivot :: others =>
      let a := head 0%X pivot.1 in let inverse := real_inv a in
      if (0 < a)%X then
        if solve m inverse (map (eliminate shrink pivot) others) is Some w
        then Some (((pivot.2 - xdot m (behead pivot.1) w) * inverse)%X :: w) else None
      else None
  | _, _ => None
  end.

Definition gram n (us : seq (seq real)) : seq equation :=
  [seq ([seq (of_Z 2 * xdot n u v)%X | v <- us], xdot n u u) | u <- us].

(* The coordinates, in the form that suits a long calculation with many roots. *)
Definition patient_coordinates (points : seq spot) x :=
  let others := [seq Z.to_pos (radicand y) | y <- points] in
  map (deferred (long_size points)) (coordinates_with (sqrt_among others (radicand x)) x).

(* The ball, and each u_k with its weight. *)
Definition circumball n first others :=
  let points := first :: others in let origin := patient_coordinates points first in
  require "L4" : (size others <= n)%N;
  let us := [seq xsub (patient_coordinates points x) origin | x <- others] in
  if solve (size us) 1%X (gram n us) is Some w then
    let s := zip us w in let offset := xsum (fun e => xscale e.2 e.1) s in
    Ok (Target (xadd origin offset) (xdot n offset offset) (map coordinates points), s)
  else Refused (Rejected "L4").

(* Equal distances from n + 1 points fix the center, and take two roots at a time where the center may have many. *)
Definition with_center n t stated :=
  if stated is Some listed then
    let c := reals listed in let rho := distance2 n (head [::] (on_sphere t)) c in
    require "C2" : all (fun x => distance2 n x c == rho)%X (on_sphere t);
    require "C2" : (size (on_sphere t) == n.+1) || xequal n c (target_center t);
    Ok (Target c rho (on_sphere t))
  else Ok t.

Definition with_radius t stated :=
  if stated is Some number then
    let rho := of_number number in
    require "C3" : (rho == target_radius2 t)%X;
    Ok (Target (target_center t) rho (on_sphere t))
  else Ok t.

Definition check_support n rows (points : seq vector) stated_center stated_radius2 :=
  if map spot_of points is first :: others then
    do (t, s) <- circumball n first others;
    require "L1" : all_feasible n rows (first :: others);
    require "L5" : nonnegative s && (total s <= 1)%X;
    do t <- with_center n t stated_center;
    require "C1" : (0 < target_radius2 t)%X;
    with_radius t stated_radius2
  else Refused (Malformed "S7").

Section Soundness.
Variables (R : rcfType) (n : nat).
Local Notation value := (@value R).

Let left m (e : equation) (w : seq R) := dot (xrow m e.1) (row_of m w).

Lemma leftS m e w : left m.+1 e w = value (head 0%X e.1) * head 0 w + dot (xrow m (behead e.1)) (row_of m (behead w)).
Proof. by rewrite /left dot_rows behead_map; case: (e.1) => //=; rewrite value_Z zr0. Qed.

Lemma left_eliminate m shrink pivot e w : left m (eliminate shrink pivot e) (behead w) =
  value shrink * (value (head 0%X pivot.1) * left m.+1 e w - value (head 0%X e.1) * left m.+1 pivot w).
Proof. by rewrite !leftS /left /= xscaleE xsubE !xscaleE !(dotZl, dotDl, dotNl); ring. Qed.

Lemma solveP m shrink equations w : value shrink != 0 -> solve m shrink equations = Some w ->
  [/\ size w = m, all (fun e => left m e (map value w) == value e.2) equations
    & forall c, all (fun e => left m e c == 0) equations -> forall k, (k < m)%N -> c`_k = 0].
Proof.
elim: m shrink equations w => [|m fewer] shrink [|pivot others] w // nonzero; first by case=> <-.
cbn [solve]; cbv zeta; rewrite (real_ltE R) value_Z zr0; case: ifP => // /lt0r_neq0 a_neq0.
case found: solve => [v|] // [<-]; have [|sizes solves unique] := fewer _ _ _ _ found; first by rewrite valueV invr_eq0.
set w0 := (_ * _)%X; have first : left m.+1 pivot (map value (w0 :: v)) = value pivot.2.
  by rewrite leftS /= valueM valueV valueD valueN xdotE mulrC divfK // subrK.
split=> [||c /andP [/eqP zero zeros]]; first by rewrite /= sizes.
  apply/andP; split; first exact/eqP; move: solves; rewrite all_map; apply: sub_all => e /eqP.
  rewrite (left_eliminate _ _ _ _ (map value (w0 :: v))) first /= !(realE R).
  by move/(mulfI nonzero)/addIr/(mulfI a_neq0)/eqP.
have /unique later : all (fun e => left m e (behead c) == 0) (map (eliminate shrink pivot) others).
  by rewrite all_map; apply: sub_all zeros => e /eqP also /=; rewrite left_eliminate zero also; apply/eqP; ring.
case=> [_|k /later]; last by rewrite nth_behead.
move: zero; rewrite leftS (_ : row_of m (behead c) = 0) ?dot0r ?addr0; last by apply/rowP => k; rewrite !mxE later.
by move/eqP; rewrite mulf_eq0 (negbTE a_neq0) nth0 => /eqP.
Qed.

Section Gram.
Variables (us : seq (seq real)) (w : seq real).
Let u (k : 'I_(size us)) : 'rV[R]_n := xrow n (nth [::] us k).

Lemma gram_left (j : 'I_(size us)) c :
  left (size us) (nth ([::], 0%X) (gram n us) j) c = 2%:R * dot (u j) (\sum_(k < size us) c`_k *: u k).
Proof.
rewrite (nth_map [::]) // [in RHS]dotC dot_combination mulr_sumr; apply: eq_bigr => k _.
by rewrite xrowE /= (nth_map [::]) // valueM value_Z xdotE zr2 mxE dotC mulrAC -mulrA.
Qed.

Lemma gramP : solve (size us) 1%X (gram n us) = Some w ->
  [/\ size w = size us, forall j, 2%:R * dot (u j) (\sum_(k < size us) value (nth 0%X w k) *: u k) = norm2 (u j)
    & independent_rows setT u].
Proof.
case/solveP => [|sizes /(all_nthP ([::], 0%X)) solves unique]; first by rewrite value_Z zr1 oner_neq0.
split=> // [j|c].
  have := solves j; rewrite size_map gram_left => /(_ (ltn_ord j)) /eqP; rewrite (nth_map [::]) //= xdotE.
  by rewrite /norm2 => <-; congr (_ * dot _ _); apply: eq_bigr => k _; rewrite (nth_map 0%X) ?sizes.
have entry (k : 'I_(size us)) : [seq c l | l <- enum 'I_(size us)]`_k = c k.
  by rewrite (nth_map k) ?size_enum_ord ?nth_ord_enum.
under eq_bigl do rewrite inE; move=> zero k _; rewrite -entry; apply: unique (ltn_ord k).
apply/(all_nthP ([::], 0%X)) => j; rewrite size_map => small; rewrite (gram_left (Ordinal small)).
by under eq_bigr do rewrite entry; rewrite zero dot0r mulr0.
Qed.

End Gram.

Lemma patient_coordinatesE points x : xrow n (patient_coordinates points x) = spot_value n x :> 'rV[R]_n.
Proof. by rewrite /xrow -map_comp (eq_map (value_deferred R _)); apply/coordinates_withE/value_sqrt_among. Qed.

Definition on_its_sphere t := all (fun x => norm2 (xrow n x - center_of R n t) == radius2_of R t) (on_sphere t).

(* No other point is as far from each of them, if there are n + 1. *)
Let fixes_center t := size (on_sphere t) = n.+1 ->
  forall c rho, all (fun x => norm2 (xrow n x - c) == rho) (on_sphere t) -> c = center_of R n t.

Lemma circumballP first others t s : circumball n first others = Ok (t, s) ->
  [/\ forall rows, all_feasible n rows (first :: others) -> nonnegative s && (total s <= 1)%X ->
        lower_bound (region_of R n rows) (radius2_of R t),
      is_circumcenter (map (spot_value n) (first :: others)) (center_of R n t),
      on_its_sphere t, fixes_center t & ~~ nilp (on_sphere t)].
Proof.
rewrite /circumball; case: ifP => // _; set origin := patient_coordinates _ first; set us := map _ others.
case found: solve => [w|] //; have [sizes balanced independent] := gramP found.
set offset := xsum _ _; case=> <- <-; have count : size us = size others by rewrite size_map.
pose x (k : 'I_(size us).+1) : 'rV[R]_n := spot_value n (nth first (first :: others) k).
have uE (k : 'I_(size us)) : xrow n (nth [::] us k) = x (fintype.lift ord0 k) - x ord0.
  by rewrite (nth_map first) -?count // xsubE !patient_coordinatesE.
have by_place (V : zmodType) (F : _ -> V) :
  \sum_(e <- zip us w) F e = \sum_(k < size us) F (nth [::] us k, nth 0%X w k).
  by rewrite (big_nth ([::], 0%X)) size_zip sizes minnn big_mkord; apply: eq_bigr => k _; rewrite nth_zip.
have offsetE : xrow n offset = \sum_(k < size us) value (nth 0%X w k) *: xrow n (nth [::] us k).
  by rewrite xsumE by_place; apply: eq_bigr => k _; rewrite xscaleE.
rewrite /on_its_sphere /fixes_center /center_of /radius2_of; cbn [target_center target_radius2 on_sphere].
rewrite xaddE xdotE patient_coordinatesE -/(x ord0) -offsetE in balanced *.
set o := xrow n offset in balanced offsetE *.
have sphere k : norm2 (x k - (x ord0 + o)) = dot o o.
  case: (unliftP ord0 k) => [j|] ->; last by move: (x ord0) (o) => ? ?; expand.
  rewrite -[RHS]add0r -(subrr (norm2 (xrow n (nth [::] us j)))) -{2}balanced uE.
  by move: (x (fintype.lift ord0 j)) (x ord0) (o) => ? ? ?; expand.
have each_point c rho : reflect (forall k, norm2 (x k - c) = rho)
    (all (fun y => norm2 (xrow n y - c) == rho) (map coordinates (first :: others))).
  rewrite all_map; apply: (iffP (all_nthP first)) => [each k|each k].
    by have := each k; rewrite /= -count coordinatesE => /(_ (ltn_ord k)) /eqP.
  by rewrite /= -count coordinatesE => small; apply/eqP/(each (Ordinal small)).
pose share (k : nat) := value (nth 0%X ((1 - total (zip us w))%X :: w) k).
have l3 : \sum_(k < (size us).+1) share k = 1 by rewrite big_ord_recl /share /= !(realE R) zr1 by_place subrK.
have mean : \sum_(k < (size us).+1) share k *: x k = x ord0 + o.
  under eq_bigr do rewrite -[x _](subrK (x ord0)) scalerDr.
  rewrite big_split /= -scaler_suml l3 scale1r addrC big_ord_recl subrr scaler0 add0r offsetE.
  by congr (_ + _); apply: eq_bigr => k _; rewrite uE.
split=> //; first last.
- rewrite /= size_map -count => -[full] c rho /each_point equal; apply/subr0_eq/norm2_le0.
  have [|a spans] := rows_span (c - (x ord0 + o)) independent; first by rewrite cardsT card_ord.
  rewrite /norm2 -{1}spans dot_combination big1 // => k _; rewrite uE.
  transitivity (a k / 2%:R * (rho - rho + (dot o o - dot o o))); last by rewrite !subrr addr0 mulr0.
  rewrite -{1}(equal ord0) -(equal (fintype.lift ord0 k)) -{1}(sphere (fintype.lift ord0 k)) -(sphere ord0).
  by move: (x (fintype.lift ord0 k)) (x ord0) (o) (a k) => ? ? ? ?; expand.
- exact/each_point.
- have entry (k : 'I_(size us).+1) : (map (spot_value n) (first :: others))`_k = x k.
    by rewrite (nth_map first) //= -count.
  exists share, (dot o o); rewrite size_map [size _]/= -count; split=> // [|k]; last by rewrite entry.
  by under eq_bigr do rewrite entry.
move=> rows l1 /andP [/(all_nthP ([::], 0%X)) signs]; rewrite (real_leE R) value_Z zr1 => at_most_one.
rewrite -(spread_on_sphere l3 mean sphere).
apply: spread_sound => // [k|[[|k] small]]; first by apply: all_feasibleP; rewrite //= -count.
  by rewrite /share /= valueD valueN value_Z zr1 subr_ge0.
by have := signs k; rewrite size_zip sizes minnn nth_zip // (real_leE R) value_Z zr0; apply.
Qed.

Lemma sphere_sound t : on_its_sphere t -> sound_target R n t.
Proof. by apply: sub_all => x /eqP ->. Qed.

Lemma with_centerP t stated t' : on_its_sphere t -> fixes_center t -> ~~ nilp (on_sphere t) ->
  with_center n t stated = Ok t' ->
  [/\ on_its_sphere t', radius2_of R t' = radius2_of R t
    & if stated is Some c then center_of R n t' = qrow n c else True].
Proof.
case: stated => [c|] sphere fixed some; last by case=> <-.
rewrite /with_center; set rho := distance2 _ _ _; case: ifP => // equal; case: ifP => // same [<-].
have {}equal : all (fun x => norm2 (xrow n x - xrow n (reals c)) == value rho) (on_sphere t).
  by apply: sub_all equal => x; rewrite (real_eqE R) distance2E.
split=> //; last exact: realsE.
have center : xrow n (reals c) = center_of R n t by case/orP: same => [/eqP /fixed /(_ _ _ equal)|/(xequalP R)].
by move: sphere; rewrite /on_its_sphere {2}/radius2_of /= distance2E center;
  case: (on_sphere t) some => //= x ? _ /andP [/eqP].
Qed.

Theorem check_support_sound rows points stated_center stated_radius2 t :
  check_support n rows points stated_center stated_radius2 = Ok t ->
  [/\ sound_target R n t, lower_bound (region_of R n rows) (radius2_of R t), 0 < radius2_of R t,
      if stated_center is Some c then center_of R n t = qrow n c else True
    & if stated_radius2 is Some rho then radius2_of R t = number_value rho else True].
Proof.
rewrite /check_support; case: (map _ _) => // first others; case found: circumball => [[t1 s]|] //.
case: ifP => // l1; case: ifP => // l5.
have [/(_ _ l1 l5) + _ sphere fixed some] := circumballP found; case centered: with_center => [t2|] //.
have [{}sphere <- center lower] := with_centerP sphere fixed some centered.
have sound := sphere_sound sphere.
rewrite (real_ltE R) value_Z zr0; case: ifP => // c1; case: stated_radius2 => [rho|[<-] //].
rewrite /with_radius (real_eqE R); case: eqP => // same [<-].
by rewrite /sound_target /radius2_of /= -of_numberE same.
Qed.

End Soundness.
