(* The lower rule `support`, and the circumball that it gives to the upper rule or to a claim.

   With u_k = x_k - x_0, the center is x_0 + sum w_k u_k, where 2 sum_j (u_k . u_j) w_j = |u_k|^2 for each k. *)

From Chebball Require Import Arithmetic Vectors Problem Spread Support.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls System WeightsCheck.

Section Elimination.
Variable A : operations.

(* Each equation is its coefficients and its right-hand side. *)
Definition equation := (seq A * A)%type.

Definition eliminate shrink (pivot e : equation) : equation :=
  let a := head 0%E pivot.1 in let c := head 0%E e.1 in
  (xscale shrink (xsub (xscale a (behead e.1)) (xscale c (behead pivot.1))), shrink * (a * e.2 - c * pivot.2))%E.

(* Bareiss's elimination in m unknowns. It finds nothing if the matrix is singular. *)
Fixpoint solve m shrink (equations : seq equation) :=
  match m, rot (find (fun e => is_nonzero (head 0%E e.1)) equations) equations with
  | 0%N, [::] => Some [::]
  | m.+1, pivot :: others =>
      let a := head 0%E pivot.1 in let inverse := inverted a in
      if is_nonzero a then
        if solve m inverse (map (eliminate shrink pivot) others) is Some w
        then Some (((pivot.2 - xdot m (behead pivot.1) w) * inverse)%E :: w) else None
      else None
  | _, _ => None
  end.

End Elimination.

Section Program.
Variable K : system.

Definition gram n (us : seq (seq K)) : seq (equation K) :=
  [seq ([seq (2 * xdot n u v)%E | v <- us], xdot n u u) | u <- us].

(* The ball, and each u_k with its weight. *)
Definition circumball n (first : site K) others :=
  let points := first :: others in let origin := coordinates_among points first in
  require "L4" : (size others <= n)%N;
  let us := [seq xsub (coordinates_among points x) origin | x <- others] in
  if solve (size us) 1%E (gram n us) is Some w then
    let s := zip us w in let offset := xsum (fun e => xscale e.2 e.1) s in
    Ok (Target (xadd origin offset) (xdot n offset offset) (map (@site_coordinates K) points), s)
  else Refused (Rejected "L4").

(* Equal distances from n + 1 points fix the center, and take two roots at a time where the center may have many. *)
Definition with_center n t stated :=
  if stated is Some listed then
    let c := @numbers_of K listed in let rho := distance2 n (head [::] (on_sphere t)) c in
    require "C2" : all (fun x => distance2 n x c == rho)%E (on_sphere t);
    require "C2" : (size (on_sphere t) == n.+1) || xequal n c (target_center t);
    Ok (Target c rho (on_sphere t))
  else Ok t.

Definition with_radius t stated :=
  if stated is Some number then
    let rho := @to_number K number in
    require "C3" : (rho == target_radius2 t)%E;
    Ok (Target (target_center t) rho (on_sphere t))
  else Ok t.

Definition check_support n rows points stated_center stated_radius2 :=
  if map (@site_of K) points is first :: others then
    do (t, s) <- circumball n first others;
    require "L1" : all (is_feasible n rows) (first :: others);
    require "L5" : nonnegative s && (total s <= 1)%E;
    do t <- with_center n t stated_center;
    require "C1" : (0 < target_radius2 t)%E;
    with_radius t stated_radius2
  else Refused (Malformed "S7").

End Program.

Section Solutions.
Variables (R : rcfType) (A : operations) (M : model R A).

Definition left m (e : equation A) (w : seq R) := dot (list_by M m e.1) (row_of m w).

Lemma leftS m e w : left m.+1 e w = M (head 0%E e.1) * head 0 w + dot (list_by M m (behead e.1)) (row_of m (behead w)).
Proof. by rewrite /left dot_rows behead_map; case: (e.1) => //=; rewrite zeroE. Qed.

Lemma left_eliminate m shrink pivot e w : left m (eliminate shrink pivot e) (behead w) =
  M shrink * (M (head 0%E pivot.1) * left m.+1 e w - M (head 0%E e.1) * left m.+1 pivot w).
Proof. by rewrite !leftS /left /= !(listE M) !(dotZl, dotDl, dotNl); ring. Qed.

Lemma solveP m shrink equations w : M shrink != 0 -> solve m shrink equations = Some w ->
  [/\ size w = m, all (fun e => left m e (map M w) == M e.2) equations
    & forall c, all (fun e => left m e c == 0) equations -> forall k, (k < m)%N -> c`_k = 0].
Proof.
have turned k test (s : seq (equation A)) : all test s = all test (rot k s).
  by rewrite all_cat andbC -all_cat cat_take_drop.
elim: m shrink equations w => [|m fewer] shrink equations w nonzero; cbn [solve]; move: (find _ _) => k.
all: have := turned k ^~ equations; case: (rot _ _) => [|pivot others] // same.
  by case=> <-; rewrite same.
rewrite same; cbv zeta; case: ifP => // /(is_nonzeroP M) a_neq0.
case found: solve => [v|] // [<-]; have [|sizes solves unique] := fewer _ _ _ _ found;
  first by rewrite invertedE invr_eq0.
set w0 := (_ * _)%E; have first : left m.+1 pivot (map M (w0 :: v)) = M pivot.2.
  by rewrite leftS /= !(listE M) mulrC divfK // subrK.
split=> [||c]; first by rewrite /= sizes.
  apply/andP; split; first exact/eqP; move: solves; rewrite all_map; apply: sub_all => e /eqP.
  rewrite (left_eliminate _ _ _ _ (map M (w0 :: v))) first /= !(elementE M).
  by move/(mulfI nonzero)/addIr/(mulfI a_neq0)/eqP.
rewrite same => /andP [/eqP zero zeros].
have /unique later : all (fun e => left m e (behead c) == 0) (map (eliminate shrink pivot) others).
  by rewrite all_map; apply: sub_all zeros => e /eqP also /=; rewrite left_eliminate zero also; apply/eqP; ring.
case=> [_|l /later]; last by rewrite nth_behead.
move: zero; rewrite leftS (_ : row_of m (behead c) = 0) ?dot0r ?addr0; last by apply/rowP => l; rewrite !mxE later.
by move/eqP; rewrite mulf_eq0 (negbTE a_neq0) nth0 => /eqP.
Qed.

End Solutions.

Section Soundness.
Variables (R : rcfType) (K : system) (M : reading R K) (n : nat).
Local Notation xrow := (list_by M n).

Section Gram.
Variables (us : seq (seq K)) (w : seq K).
Let u (k : 'I_(size us)) := xrow (nth [::] us k).

Lemma gram_left (j : 'I_(size us)) c :
  left M (size us) (nth ([::], 0%E) (gram n us) j) c = 2%:R * dot (u j) (\sum_(k < size us) c`_k *: u k).
Proof.
rewrite (nth_map [::]) // [in RHS]dotC dot_combination mulr_sumr; apply: eq_bigr => k _.
by rewrite entryE /= (nth_map [::]) // !(listE M) mxE dotC mulrAC -mulrA.
Qed.

Lemma gramP : solve (size us) 1%E (gram n us) = Some w ->
  [/\ size w = size us, forall j, 2%:R * dot (u j) (\sum_(k < size us) M (nth 0%E w k) *: u k) = norm2 (u j)
    & independent_rows setT u].
Proof.
case/(solveP (M := M)) => [|sizes /(all_nthP ([::], 0%E)) solves unique]; first by rewrite oneE oner_neq0.
split=> // [j|c].
  have := solves j; rewrite size_map gram_left => /(_ (ltn_ord j)) /eqP; rewrite (nth_map [::]) //= dotE.
  by rewrite /norm2 => <-; congr (_ * dot _ _); apply: eq_bigr => k _; rewrite (nth_map 0%E) ?sizes.
have entry (k : 'I_(size us)) : [seq c l | l <- enum 'I_(size us)]`_k = c k.
  by rewrite (nth_map k) ?size_enum_ord ?nth_ord_enum.
under eq_bigl do rewrite inE; move=> zero k _; rewrite -entry; apply: unique (ltn_ord k).
apply/(all_nthP ([::], 0%E)) => j; rewrite size_map => small; rewrite (gram_left (Ordinal small)).
by under eq_bigr do rewrite entry; rewrite zero dot0r mulr0.
Qed.

End Gram.

(* No other point is as far from each of them, if there are n + 1. *)
Let fixes_center t := size (on_sphere t) = n.+1 ->
  forall c rho, all (fun x => norm2 (xrow x - c) == rho) (on_sphere t) -> c = center_in M n t.

Lemma circumballP first others t s : circumball n first others = Ok (t, s) ->
  [/\ forall rows, all (is_feasible n rows) (first :: others) -> nonnegative s && (total s <= 1)%E ->
        lower_bound (region_in M n rows) (M (target_radius2 t)),
      is_circumcenter ([seq site_in M n y | y <- first :: others]) (center_in M n t),
      is_sphere M n t, fixes_center t & ~~ nilp (on_sphere t)].
Proof.
rewrite /circumball; case: ifP => // _; set origin := coordinates_among _ first; set us := map _ others.
case found: solve => [w|] //; have [sizes balanced independent] := gramP found.
set offset := xsum _ _; case=> <- <-; have count : size us = size others by rewrite size_map.
pose x (k : 'I_(size us).+1) : 'rV[R]_n := site_in M n (nth first (first :: others) k).
have uE (k : 'I_(size us)) : xrow (nth [::] us k) = x (fintype.lift ord0 k) - x ord0.
  by rewrite (nth_map first) -?count // subE !coordinates_amongE.
have by_place (V : zmodType) (F : _ -> V) :
  \sum_(e <- zip us w) F e = \sum_(k < size us) F (nth [::] us k, nth 0%E w k).
  by rewrite (big_nth ([::], 0%E)) size_zip sizes minnn big_mkord; apply: eq_bigr => k _; rewrite nth_zip.
have offsetE : xrow offset = \sum_(k < size us) M (nth 0%E w k) *: xrow (nth [::] us k).
  by rewrite sumE by_place; apply: eq_bigr => k _; rewrite scaleE.
rewrite /is_sphere /fixes_center /center_in; cbn [target_center target_radius2 on_sphere].
rewrite addE dotE coordinates_amongE -/(x ord0) -offsetE in balanced *.
set o := xrow offset in balanced offsetE *.
have sphere k : norm2 (x k - (x ord0 + o)) = dot o o.
  case: (unliftP ord0 k) => [j|] ->; last by move: (x ord0) (o) => ? ?; expand.
  rewrite -[RHS]add0r -(subrr (norm2 (xrow (nth [::] us j)))) -{2}balanced uE.
  by move: (x (fintype.lift ord0 j)) (x ord0) (o) => ? ? ?; expand.
have each_point c rho : reflect (forall k, norm2 (x k - c) = rho)
    (all (fun y => norm2 (xrow y - c) == rho) (map (@site_coordinates K) (first :: others))).
  rewrite all_map; apply: (iffP (all_nthP first)) => [each k|each k].
    by have := each k; rewrite /= -count => /(_ (ltn_ord k)) /eqP.
  by rewrite /= -count => small; apply/eqP/(each (Ordinal small)).
pose share (k : nat) := M (nth 0%E ((1 - total (zip us w))%E :: w) k).
have l3 : \sum_(k < (size us).+1) share k = 1 by rewrite big_ord_recl /share /= !(elementE M) total_ofE by_place subrK.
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
- have entry (k : 'I_(size us).+1) : ([seq site_in M n y | y <- first :: others])`_k = x k.
    by rewrite (nth_map first) //= -count.
  exists share, (dot o o); rewrite size_map [size _]/= -count; split=> // [|k]; last by rewrite entry.
  by under eq_bigr do rewrite entry.
move=> rows /(all_nthP first) l1 /andP [/(all_nthP ([::], 0%E)) signs /(no_moreP M)]; rewrite oneE => at_most_one.
rewrite -(spread_on_sphere l3 mean sphere).
apply: spread_sound => // [k|[[|k] small]]; first by apply/is_feasibleP/l1; rewrite /= -count.
  by rewrite /share /= !(elementE M) subr_ge0.
by have := signs k; rewrite size_zip sizes minnn nth_zip // => /(_ small) /(no_moreP M); rewrite zeroE.
Qed.

Lemma with_centerP t stated t' : is_sphere M n t -> fixes_center t -> ~~ nilp (on_sphere t) ->
  with_center n t stated = Ok t' ->
  [/\ is_sphere M n t', M (target_radius2 t') = M (target_radius2 t)
    & if stated is Some c then center_in M n t' = list_by (worth M) n c else True].
Proof.
case: stated => [c|] sphere fixed some; last by case=> <-.
rewrite /with_center; set rho := distance2 _ _ _; case: ifP => // equal; case: ifP => // same [<-].
have {}equal : all (fun x => norm2 (xrow x - xrow (numbers_of c)) == M rho) (on_sphere t).
  by apply: sub_all equal => x /(equalP M) <-; rewrite distanceE.
split=> //; last exact: numbers_ofE.
have center : xrow (numbers_of c) = center_in M n t by case/orP: same => [/eqP /fixed /(_ _ _ equal)|/(equal_listsP M)].
by move: sphere; rewrite /is_sphere /= distanceE center;
  case: (on_sphere t) some => //= x ? _ /andP [/eqP].
Qed.

Theorem check_support_sound rows points stated_center stated_radius2 t :
  check_support n rows points stated_center stated_radius2 = Ok t ->
  [/\ is_sphere M n t, lower_bound (region_in M n rows) (M (target_radius2 t)), 0 < M (target_radius2 t),
      if stated_center is Some c then center_in M n t = list_by (worth M) n c else True
    & if stated_radius2 is Some rho then M (target_radius2 t) = number_by (worth M) rho else True].
Proof.
rewrite /check_support; case: (map _ _) => // first others; case found: circumball => [[t1 s]|] //.
case: ifP => // l1; case: ifP => // l5.
have [/(_ _ l1 l5) + _ sphere fixed some] := circumballP found; case centered: with_center => [t2|] //.
have [{}sphere <- center lower] := with_centerP sphere fixed some centered.
case: ifP => // /(lessP M); rewrite zeroE => c1; case: stated_radius2 => [rho|[<-] //].
rewrite /with_radius; case: ifP => // /(equalP M) same [<-].
by rewrite /is_sphere /= -to_numberE same.
Qed.

End Soundness.
