(* The claim `sqp`, as a program. *)

From Chebball Require Import Vectors Problem Rows Weights Integers Intervals Numbers Certificate Verdicts Points Balls.
From Chebball Require Import System WeightsCheck Bounds Rationals Programs Relaxations Sqp Statements Lifted.

(* Whether t is rational, and proposals of numbers around its root. They are close beside both that root and its
   distance from 1. *)
Definition around_root t :=
  if proposed_form t is Some (Number q (Fraction Z0 _) _) then (true, root_of q, root_of q) else
  let narrow k :=
    if approximation k (t * (1 - t))%X is Some i then (Z.shiftl (error i + 1) 100 <? middle i)%Z else false in
  let k := find narrow (iota 0 16) in let u := unit_at k first_unit in
  let: Interval m e := odflt (Interval 0 0) (approximation k t) in
  let step k := of_rational (Fraction k u) in
  (false, step (Z.sqrt ((m - e) * Zpos u)), step (Z.min (Zpos u) (Z.sqrt ((m + e) * Zpos u) + 1))).

(* A proposal of x as a fraction. *)
Definition fraction_near x := if proposed_form x is Some e then number_base e else Fraction 0 1.

Section Program.
Variables (n : nat) (bs : seq ball).
Local Open Scope real_scope.

Definition scaled_room t x (c : constraint) := if c is Within b then room n t x b else 0.

Definition check_gamma gamma :=
  let t := of_number (gamma_squared gamma) in
  do s <- named (ball_rows bs) (long_zip (gamma_balls gamma) (long_entries (gamma_weights gamma)));
  require "G1" : nonnegative s;
  require "G2" : (curvature s == 1)%X;
  let x := mean s in
  require "G3" : all (fun b => 0 <= room n t x b)%X bs;
  require "G4" : sum (fun e => e.2 * scaled_room t x e.1) s <= 0;
  passed.

Definition least_radius2 first :=
  foldl (fun least b => let r2 := of_rational (ball_radius2 b) in if r2 < least then r2 else least) first bs.

Definition no_farther (d2 : rational) :=
  let feasible := @is_feasible rationals n (long_map (fun b => Within (Ball (ball_center b) d2)) bs) in
  all (fun b => feasible (spot_of_list (ball_center b))) bs.

Definition check_simple simple :=
  if simple is Some (SimpleProof applies i j) then
    require "S8" : in_range (long_size bs) i && in_range (long_size bs) j;
    let ball_at k := nth no_ball bs (Z.to_nat k) in
    let d2 := distance2 n (reals (ball_center (ball_at i))) (reals (ball_center (ball_at j))) in
    let twice := of_Z 2 * least_radius2 (of_rational (ball_radius2 (ball_at i))) in
    require "G5" : applies == (d2 < twice)%X :> bool;
    if applies then
      let s := fraction_near (d2 / twice) in
      require "G6" : [&& (of_rational s == d2 / twice)%X, (of_rational (fraction_near d2) == d2)%X
                       & no_farther (fraction_near d2)];
      do b <- exactly (root_of s); Ok (Some b)
    else Ok None
  else Ok None.

Definition report_ratio t q simple :=
  let: (exact, low, high) := around_root t in
  let bounded a b := bounds_with (if exact then proposed_form a else None) a b in
  if [&& 0 <= low, low * low <= t, 0 <= high, t <= high * high & high <= 1]%X then
    do gamma <- bounded low high; do promise <- bounded (ratio_of high) (ratio_of low);
    let floor := ratio_of high * q in
    do optimum <- bounds_with None floor q; Ok (RatioReport gamma promise optimum simple)
  else Refused (Undecided "gamma could not be written as decimals").

Definition check_sqp w status :=
  require "S6" : (0 < n)%N;
  do (c, q) <- weighed n (ball_rows bs) w;
  require "F1" : is_lifted n bs c q;
  do more <- match status with
             | SqpEmpty => require "W3" : q < 0; Ok None
             | SqpPoint => require "W4" : (q == 0)%X; Ok None
             | SqpOptimal gamma simple products =>
                 require "Q1" : 0 < q;
                 do _ <- check_gamma gamma; do simple <- check_simple simple; do _ <- check_product_bound n bs products;
                 do s <- report_ratio (of_number (gamma_squared gamma)) q simple; Ok (Some s)
             end;
  do b <- exactly q; do box <- locate n c; Ok (SqpReport b box more).

End Program.

Lemma squeezed R K (M : reading R K) form low high b x :
  bounds_with form low high = Ok b -> M low <= x -> x <= M high -> contains b x.
Proof.
move=> found above below; have [lower upper of_form same] := bounds_withP M found.
split; first by rewrite (le_trans lower above) (le_trans below upper).
rewrite of_form; case: form found same {of_form} => // e; rewrite /bounds_with;
  case: ifP => // /and4P [_ _ _ /(equalP M)].
by rewrite constantE of_numberE => is_high _ is_low; apply/le_anti; rewrite {1}is_low is_high above.
Qed.

Section Soundness.
Variables (R : rcfType) (n : nat) (bs : seq ball).
Local Notation P := (problem_of R n bs).
Local Notation M := (as_written R).

Lemma check_gammaP gamma (t : R := number_value (gamma_squared gamma)) : check_gamma n bs gamma = passed ->
  exists mu, [/\ G1 mu, G2 mu, G3 P mu t & G4 P mu t].
Proof.
rewrite /check_gamma {}/t -of_numberE; move: (of_number _) (long_zip _ _) => t w; cbv zeta.
case found: named => [s|] //; have [signs of_kappa of_pull _] := namedP (presents_rows R n bs) found.
case: ifP => // /signs g1; rewrite (real_eqE R) [value (curvature s)]of_kappa sum_kappa value_Z zr1;
  case: eqP => // g2.
case: ifP => // /each_ball g3; case: ifP => //; rewrite (real_leE R) value_sum value_Z zr0 => g4 _.
exists (share M w); split=> // [i|].
  by have := g3 i; rewrite (real_leE R) roomE value_Z zr0 subr_ge0 [xrow _ _]of_pull.
pose f (r : Problem.row R n) := if r is Inside a r2 then value t * r2 - norm2 (xrow n (mean s) - a) else 0.
rewrite /G4 -[blend _ _]of_pull -(named_total (presents_rows R n bs) f found); apply: le_trans g4.
apply: ler_sum => -[[b|b|g h] weight] _; rewrite valueM /= ?value_Z ?zr0 //.
by rewrite /room valueD valueM valueN distance2E realsE.
Qed.

Lemma least_radius2P (i : 'I_(size bs)) : exists k,
  value (least_radius2 bs (of_rational (ball_radius2 (nth no_ball bs i)))) = radius2 P k /\
  forall l, radius2 P k <= radius2 P l.
Proof.
have [k _ least] := @arg_minP _ _ _ i xpredT (radius2 P) isT; exists k; split=> [|l]; last exact: least.
have each : all (fun b => radius2 P k <= qr (ball_radius2 b)) bs.
  by apply/(all_nthP no_ball) => l small; apply: (least (Ordinal small)).
have : (value (of_rational (ball_radius2 (nth no_ball bs i))) <= radius2 P k) ||
    has (fun b => qr (ball_radius2 b) <= radius2 P k) bs.
  by apply/orP; right; apply/(has_nthP no_ball); exists k.
have : radius2 P k <= value (of_rational (ball_radius2 (nth no_ball bs i))) by apply: least.
rewrite /least_radius2; move: (of_rational _) (radius2 P k) each => first r2.
elim: (bs) first => [|b rest shorter] first /=; first by rewrite orbF => _ ? ?; apply/le_anti/andP.
case/andP => here /shorter later start found; apply: later; rewrite (real_ltE R); case: ltP => // order.
  by case/or3P: found => [/(le_trans (ltW order))||] ->; rewrite ?orbT.
by case/or3P: found => [|/(le_trans order)|] ->; rewrite ?orbT.
Qed.

Lemma no_fartherP d2 i j : no_farther n bs d2 -> norm2 (center P i - center P j) <= qr d2.
Proof.
move/each_ball/(_ i)/(is_feasibleP M)/OmegaE; rewrite long_mapE all_map => /each_ball /(_ j).
by rewrite /= [list_by _ _ (coordinates _)]coordinatesE spot_of_listE.
Qed.

Lemma Ordinal_at m k : (k < m)%N -> exists i : 'I_m, i = k :> nat.
Proof. by move=> small; exists (Ordinal small). Qed.

Lemma check_simpleP c q mu t simple reported : F1 P c q -> Q1 q -> G1 mu -> G2 mu -> G4 P mu t ->
  check_simple n bs simple = Ok reported -> simple_is_true n bs t simple reported.
Proof.
move=> f1 q1 g1 g2 g4; case: simple => [[stated one other]|[<-] //]; rewrite /check_simple /simple_is_true.
case: ifP => // /andP [/in_rangeP /Ordinal_at [i <-] /in_rangeP /Ordinal_at [j <-]]; cbv zeta;
  cbn [omap obind oapp applies].
have [k []] := least_radius2P i; move: (least_radius2 _ _) => r2 of_r2 least.
move: (distance2 _ _ _)
  (distance2E R n (reals (ball_center (nth no_ball bs i))) (reals (ball_center (nth no_ball bs j)))).
move=> d2; rewrite !realsE => of_d2; rewrite !(realE R) zr2 of_r2 of_d2; case: eqP => // g5.
have := @simple_gamma_sound _ _ _ P _ _ _ _ stated i j k f1 q1 g1 g2 g4 (conj least g5).
case: (stated) => [sound|[//|member large] [<-]]; last by split=> //; eexists; [apply: member|].
case: ifP => // /and3P [/eqP of_s /eqP same g6]; case found: exactly => [b|] // [<-].
have [_ u v|largest above below] := sound; first by rewrite -[X in _ <= X]same; apply: no_fartherP.
by eexists; split; [apply: largest | | | have := exactlyP M found; rewrite [M _]root_ofE of_s].
Qed.

Lemma report_ratioP t q simple s (gamma : R := Num.sqrt (value t)) : report_ratio t q simple = Ok s ->
  0 <= value q :> R ->
  ratio gamma * value q <= value q ->
  [/\ contains (gamma_is s) gamma, contains (ratio_is s) (ratio gamma), simple_is s = simple
    & contains (optimum_is s) (ratio gamma * value q) /\ contains (optimum_is s) (value q : R)].
Proof.
rewrite /report_ratio; case: around_root => [[exact low] high]; cbv zeta; case: ifP => //.
rewrite !(realE R) zr0 zr1 -!expr2 => /and5P [low_ge0 /ler_wsqrtr + high_ge0 /ler_wsqrtr + small].
rewrite !sqrtr_sqr !ger0_norm // -/gamma => above below.
have least := ratio_falls (sqrtr_ge0 _) below small; have most := ratio_falls low_ge0 above (le_trans below small).
case of_gamma: bounds_with => [a|] //; case of_ratio: bounds_with => [b|] //; case of_optimum: bounds_with => [c|] //.
case=> <- q_ge0 ordered; have floor : value (ratio_of high * q)%X <= ratio gamma * value q.
  by rewrite valueM ratio_ofE ler_wpmul2r.
split=> //; [apply: (squeezed (M := M) of_gamma) | apply: (squeezed (M := M) of_ratio) | ] => //=;
  rewrite ?ratio_ofE //.
by split; apply: (squeezed (M := M) of_optimum) => //; apply: le_trans ordered.
Qed.

Theorem check_sqp_sound w status r : check_sqp n bs w status = Ok r -> sqp_is_true R n bs status r.
Proof.
rewrite /check_sqp; case: ifP => // some; case found: weighed => [[c q]|] //.
have [] := weighed_simplex R found; move: (share _ _) => lambda weights of_c of_q.
case: ifP => // /(is_liftedP R); rewrite of_c of_q => f1; have upper := sqp_encloses (P := P) weights.
case checked: (match status with SqpEmpty => _ | _ => _ end) => [more|] //.
case sized: exactly => [b|] //; case placed: locate => [box|] // [<-]; exists lambda; cbv zeta.
split=> //; [exact: sqp_optimal | by rewrite -of_q; apply: (exactlyP M) | by rewrite -of_c; apply: (locateP M) |].
case: status checked => [||gamma simple products]; rewrite !(realE R) zr0 of_q; case: ifP => //.
- move=> negative [<-]; split=> // x /upper /le_lt_trans /(_ negative).
  by rewrite ltNge norm2_ge0.
- move=> /eqP zero [<-]; split=> // x; split=> [/upper|->]; first by rewrite zero => /norm2_le0 /subr0_eq.
  by apply: F1_inside f1 _; rewrite zero.
move=> q1; case scaled: check_gamma => [[]|] //; have [mu [g1 g2 g3 g4]] := check_gammaP scaled.
case simply: check_simple => [reported|] //; case bounded: check_product_bound => [[]|] //.
case rated: report_ratio => [s|] // [<-]; have [least _ below] := gamma_sound f1 q1 g1 g2 g3 g4.
have lower := ratio_sound some f1 q1 g1 g2 g3 g4; have := report_ratioP rated; rewrite of_numberE of_q.
case/(_ (ltW q1) (lower _ _ upper)) => ? ? same ?; split=> //; last exact: check_product_boundP.
by rewrite same; apply: check_simpleP f1 q1 g1 g2 g4 simply.
Qed.

End Soundness.
