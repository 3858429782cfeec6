(* If `check` accepts a certificate, its claim and the reported bounds are true in every real closed field. *)

From Chebball Require Import Vectors Problem Parts Miniball Integers Numbers Certificate Verdicts Points Balls Bounds.
From Chebball Require Import System WeightsCheck LowerCheck SupportCheck Spheres Upper Rationals.
From Chebball Require Import PartsCheck MiniballCheck Check Meaning.

Section Claims.
Variables (R : rcfType) (K : system) (M : reading R K) (n : nat) (rows : seq (constraint_over (scalar K))).
Local Notation P := (region_in M n rows).
Local Notation xrow := (list_by M n).
Local Notation at_ := (list_by (worth M) n).
Local Notation around := (around M).
Implicit Type z : 'rV[R]_n.

(* Every way of fitting in this file is that of a ball around some set. *)
Let covers (S : 'rV[R]_n -> Prop) z rho := forall x, S x -> in_ball z rho x.

Let grows S z : monotone (covers S z).
Proof. by move=> rho larger more upper x /upper /le_trans; apply. Qed.

Let some_grows S : monotone (fun rho => exists z, covers S z rho).
Proof. by move=> rho larger more [z upper]; exists z; apply: grows upper. Qed.

Lemma measuredP fits rho x m : measured n rho x = Ok m -> monotone fits -> least_between fits (M rho) (M rho) ->
  least_within fits (squared m) /\ lies_in (place m) (xrow x).
Proof.
rewrite /measured; case sized: exactly => [b|] //; case found: locate => [box|] // [<-] more least.
by split; [apply: least_exactly least (exactlyP M sized) | apply: locateP].
Qed.

Lemma measured_betweenP fits low high x m : measured_between n low high x = Ok m ->
  monotone fits -> least_between fits (M low) (M high) ->
  least_within fits (squared m) /\ if x is Some x then lies_in (place m) (xrow x) else place m = None.
Proof.
rewrite /measured_between; case sized: between => [b|] // + more least; have := betweenP more least sized.
by case: x => [x|? [<-] //]; case found: locate => [box|] // ? [<-]; split; last apply: locateP.
Qed.

Lemma check_statusP A B (nothing : B) at_point (proper : A -> result B) claim b
    (always when_empty : Prop) (when_point : 'rV[R]_n -> Prop) otherwise :
  check_status n rows nothing at_point proper claim = Ok b ->
  (nothing = b -> (forall x, ~ Omega P x) -> always /\ when_empty) ->
  (forall c, at_point c = Ok b -> (forall x, Omega P x <-> x = xrow c) -> always /\ when_point (xrow c)) ->
  (forall a, proper a = Ok b -> always /\ otherwise a) ->
  always /\ by_status P when_empty when_point otherwise claim.
Proof.
case: claim => [proof|proof|a ? _ _] /=; last exact.
  case empty: check_emptiness => [[]|] // [same] /(_ same) [x inside|? ? _ _].
    by apply: (check_emptiness_sound (M := M) (x := x) empty) => i _.
  by do !split=> //; move=> x; apply: check_emptiness_sound.
case found: check_singleton => [c|] // checked _; have only := check_singleton_sound M found.
by case/(_ _ checked only) => ? ? _; split=> //; exists (xrow c).
Qed.

Lemma check_boundedP (S : _ -> Prop) condition (allowed : site K -> bool) lower (z : seq (scalar K)) rho upper m :
  check_bounded n condition allowed lower (Ball z rho) upper = Ok m ->
  (forall x, allowed x -> S (site_in M n x)) -> (upper tt = passed -> covers S (at_ z) (worth M rho)) ->
  [/\ covers S (at_ z) (worth M rho), least_within (fun rho => exists c, covers S c rho) (squared m)
    & lies_in (place m) (at_ z)].
Proof.
rewrite /check_bounded; case spread: (if lower is Some _ then _ else _) => [low|] //; case: upper => [[]|] //.
move=> reported member /(_ erefl) upper'; have [|] := measured_betweenP reported (@some_grows S);
  last by rewrite numbers_ofE.
split=> [|size size_ge0 [other also]]; first by exists (at_ z); rewrite of_scalarE.
case: lower spread => [w spread|[<-]]; last by rewrite zeroE.
by apply: (check_spread_sound (M := M) (z := other) spread) => x /member /also.
Qed.

Lemma smallest_measure x rho m : measured n rho x = Ok m -> smallest_ball P (xrow x) (M rho) ->
  least_within (fun rho => exists z, encloses P z rho) (squared m) /\ lies_in (place m) (xrow x).
Proof.
move=> reported [upper lower _]; apply: (measuredP reported (@some_grows (Omega P))).
by split=> [|size _ [other /lower]]; first exists (xrow x).
Qed.

Lemma center_sound claim m : check_center n rows claim = Ok m -> center_is_true (worth M) P m claim.
Proof.
move=> checked; apply: (check_statusP checked) => [<- //|c reported only|{checked}].
  apply: (smallest_measure reported); rewrite zeroE; apply: bounds_meet.
    by move=> y /only ->; rewrite /in_ball subrr /norm2 dot0l.
  by move=> z rho /(_ (xrow c)) /(_ ((only _).2 erefl)); apply/le_trans/norm2_ge0.
case=> [points z rho upper|w [z rho] upper|[z rho] upper lower]; cbn [check_optimum].
- case found: check_support => [t|] //; have [sound lower positive center radius] := check_support_sound M found.
  case proved: check_upper => [[]|] //; have smallest := bounds_meet (check_upper_sound sound proved) lower.
  case/smallest_measure => // ? ?; split=> //.
  by exists (center_in M n t), (M (target_radius2 t)); split; [| | |case: (z) center|case: (rho) radius].
- case found: check_directions => [[]|] //; have [positive lower] := check_directions_sound M found.
  case proved: check_upper => [[]|] //; have smallest := bounds_meet (check_stated_sound proved) lower.
  by move/smallest_measure; rewrite numbers_ofE of_scalarE => /(_ smallest) [].
case/(check_boundedP (S := Omega P)) => [x inside||//]; last exact: check_stated_sound.
exact: is_feasibleP.
Qed.

Lemma offered_or_notP point x : offered_or_not n rows point = Ok x ->
  match point, x with
  | Some point, Some x => xrow x = vector_by (worth M) n point /\ Omega P (xrow x)
  | None, None => True
  | _, _ => False
  end.
Proof. by case: point => [point|[<-] //] /=; case found: offered => [y|] // [<-]; apply: offeredP. Qed.

Definition is_reach z reach :=
  if reach is Some t then around z t /\ encloses P z (M (target_radius2 t)) else forall x, ~ Omega P x.

Lemma farthest_sound z origin claim reach m : around z origin -> check_farthest n rows origin claim = Ok (reach, m) ->
  farthest_is_true (worth M) P z m claim /\ is_reach z reach.
Proof.
move=> ball checked; suff : (least_within (encloses P z) (squared m) /\ is_reach z reach) /\
    by_status P (m = unmeasured) (lies_in (R := R) (n := n) (place m)) (reach_is_true (worth M) P z m) claim.
  by case=> -[].
have proves t upper : around z t -> check_upper n rows t upper = passed -> encloses P z (M (target_radius2 t)).
  by case=> <-; apply: check_upper_sound.
have attained x (t := through n origin x) : Omega P (xrow x) -> encloses P z (M (target_radius2 t)) ->
    (do m <- measured n (target_radius2 t) x; Ok (Some t, m)) = Ok (reach, m) ->
    (least_within (encloses P z) (squared m) /\ is_reach z reach) /\ lies_in (place m) (xrow x).
  have [on_it far] := throughP x ball; case reported: measured => [found|] // inside upper [<- <-].
  have [|//] := measuredP reported (@grows (Omega P) z).
  by split=> // size _; rewrite [M _]far; apply.
apply: (check_statusP checked) => [[<- <-] //|c reported only|[point upper|point bound upper]].
- by apply: attained reported; [apply/only | rewrite (throughP c ball).2 => y /only ->; apply: lexx].
- case found: offered => [x|] //; cbv zeta; case proved: check_upper => [[]|] //.
  have [same inside] := offeredP M found; have [on_it far] := throughP x ball; have upper' := proves _ _ on_it proved.
  by case/attained => // ? ?; rewrite /= /farthest_point -same -far.
case found: offered_or_not => [x|] //; cbv zeta; case proved: check_upper => [[]|] //.
case reported: measured_between => [b|] // [<- <-]; have on_it := resizedP (to_number bound) ball.
have upper' := proves _ _ on_it proved; move/offered_or_notP: found => found.
have [|sized placed] := measured_betweenP reported (@grows (Omega P) z).
  split=> // size size_ge0 also; case: (x) (point) found => [y|] [v|] //; last by rewrite zeroE.
  by case=> _ /also; rewrite [M _](throughP y ball).2.
by do !split=> //; [rewrite -to_numberE | case: (x) (point) found placed => [y|] [v|] // [<-]].
Qed.

Lemma judgment_sound z origin radius judged reach : around z origin -> is_reach z reach ->
  check_judgment n rows origin radius judged reach = passed -> judgment_is_true (worth M) P z radius judged.
Proof.
rewrite /check_judgment /judgment_is_true => ball reaching; set t := (if radius is Stated _ then _ else _).
set rho := (if radius is Stated _ then _ else _); have [on_it <-] : around z t /\ M (target_radius2 t) = rho.
  rewrite /t /rho; case: (radius) => [?|x]; first by split; [apply: resizedP | apply: of_scalarE].
  by rewrite -site_ofE; apply: throughP.
case: judged => [|x|] //; cbv zeta.
  case: reach reaching => [r [of_r upper]|empty _ x /empty //].
  by case: ifP => // /(no_largerP of_r on_it) n1 _ x /upper /le_trans; apply.
case found: offered => [y|] //; have [<- inside] := offeredP M found; have [of_y far] := throughP y ball.
by case: ifP => // /andP [_ /(lessP M)]; rewrite far ltNge => /negP.
Qed.

Lemma ending_atP sign d x e : ending_at n d x = Ok e -> Omega P (xrow x) ->
  (forall y, Omega P y -> sign * dot (at_ d) y <= sign * dot (at_ d) (xrow x)) ->
  end_is_true (worth M) P sign d e (dot (at_ d) (xrow x)) (Some (xrow x)).
Proof.
rewrite /ending_at; case found: exactly => [b|] // [<-]; have := exactlyP M found; rewrite dotE numbers_ofE.
by split=> //; split=> //; exists b.
Qed.

Lemma check_endP sign d claim e : check_end n rows sign d claim = Ok e ->
  extreme_is_true (worth M) P (M sign) d e claim.
Proof.
have within h upper : check_row_rule n rows (InHalfspace (xscale sign (numbers_of d)) (sign * h)%E) upper = passed ->
    forall y, Omega P y -> M sign * dot (at_ d) y <= M sign * M h.
  by move/(check_row_rule_sound (M := M) (aim := InHalfspace _ _) isT) => + y => /[apply] /=;
    rewrite !(systemE M) dotZl.
case: claim => [point upper|point bound upper]; rewrite /check_end /extreme_is_true; cbv zeta.
  case found: offered => [x|] //; have [<- inside] := offeredP M found; case proved: check_row_rule => [[]|] //.
  by move/ending_atP; apply=> //; move/within: proved; rewrite dotE numbers_ofE.
case found: offered_or_not => [x|] //; case proved: check_row_rule => [[]|] //; case sized: exactly => [b|] //.
move: (within _ _ proved) (exactlyP M sized) (offered_or_notP found); rewrite to_numberE => limited holding.
case: (x) (point) => [y|] [v|] //= => [[<- inside]|_ [<-] //]; rewrite /ending_at.
case reported: exactly => [c|] // [<-]; have := exactlyP M reported; rewrite dotE numbers_ofE.
by split=> //; split=> //; exists c.
Qed.

Lemma extent_sound directions claim ends :
  check_extent n rows directions claim = Ok ends -> extent_is_true (worth M) P directions ends claim.
Proof.
move=> checked; apply: (proj2 (check_statusP (always := True) checked _ _ _)) => [<- //|c + only|listed].
  move=> reported; split=> //; apply: traverseP reported => d e; case found: ending_at => [b|] // [<-].
  by split; apply: (ending_atP found) => [|y /only -> //]; apply/only.
move=> reported; split=> //; apply: traverseP reported => -[d [least greatest]] e.
case low: check_end => [a|] //; case high: check_end => [b|] // [<-].
by move: (check_endP low) (check_endP high); rewrite !(elementE M).
Qed.

Theorem region_sound claim r : check_region n rows claim = Ok r -> region_is_true (worth M) P r claim.
Proof.
case: claim => [claim|o claim|o radius judged claim optimum|directions claim]; cbn [check_region region_is_true].
- by case found: check_center => [m|] // [<-]; apply: center_sound.
- case placed: check_origin => [origin|] //; case found: check_farthest => [[reach far]|] // [<-].
  by have [z ? /farthest_sound /(_ found) []] := check_originP M placed; exists z.
- case placed: check_origin => [origin|] //; case found: check_farthest => [[reach far]|] //.
  case sized: (if optimum is Some _ then _ else _) => [m|] //; case judging: check_judgment => [[]|] // [<-].
  have [z ? ball] := check_originP M placed; have [? reaching] := farthest_sound ball found.
  exists z => //; split=> //; first exact: judgment_sound judging.
  by case: optimum sized => [best /center_sound|[<-]].
by case found: check_extent => [ends|] // [<-]; apply: extent_sound.
Qed.

End Claims.

Section Rational.
Variables (R : rcfType) (n : nat) (rows : seq constraint).
Local Notation P := (region_of R n rows).

Lemma robust_sound K claim r : check_robust n rows K claim = Ok r -> robust_is_true R n rows K r claim.
Proof.
case: claim => [parts|[z rho] parts lower]; cbn [check_robust].
  by case proved: check_parts => [[]|] // _ x /(check_parts_sound proved).
case reported: check_bounded => [m|] // [<-].
have [x /(in_all_butP R)|proved x /(check_parts_sound proved) //|? ? ?] :=
  check_boundedP (M := as_written R) (S := nearly_Omega P K) reported; first by rewrite -coordinatesE.
by split=> //; apply: (@wrong_placesP R n rows (Ball z rho)).
Qed.

Lemma miniball_claim_sound bs w judged r :
  check_claim n rows bs (ClaimMiniball w judged) = Ok r -> miniball_is_true R n bs r judged.
Proof.
cbn [check_claim]; case found: check_miniball => [[c rho]|] //; case reported: measured => [m|] //.
case judging: (if judged is Some _ then _ else _) => [far|] // [<-]; have smallest := check_miniball_sound R found.
set points := problem_of R n bs in smallest; have more z : monotone (holds_centers points z).
  by move=> small large larger holding i; apply: le_trans (holding i) larger.
have [||sized placed] := measuredP (M := as_written R) (fits := fun rho =>
  exists z, holds_centers points z rho) reported.
- by move=> small large larger [z /(more _ _ _ larger)]; exists z.
- by case: smallest => upper lower _; split=> [|other _ [? /lower]]; first exists (xrow n c).
split=> //; first by exists (xrow n c), (value rho).
case: judged judging => [[[z size] k holds]|[<-] //]; rewrite /check_judged_ball.
cbn [farthest_place ball_judged holds_all ball_center ball_radius2]; case: ifP => // range; cbv zeta.
case: (all_withinP R) => //;
  case: eqP => // -> + /(measuredP (M := as_written R) (fits := holds_centers points (qrow n z))).
rewrite (real_leE R) distance2E !realsE => v3 []; pose i := Ordinal (in_rangeP range).
- exact: more.
- by rewrite /= distance2E !realsE; split=> // other _ /(_ i).
rewrite (numbers_ofE (as_written R)) => ? ?; exists i; first by move: (range); rewrite /= /in_range; lia.
by split=> //; split=> [/more /(_ v3)|/(_ i)].
Qed.

End Rational.

Theorem check_sound (R : rcfType) c r : check c = Ok r -> is_true_of R c r.
Proof.
rewrite /check /is_true_of long_catE long_mapE; move: (_ ++ _) => rows.
case: (claimed c) => [claim|wrong claim|w judged]; last exact: miniball_claim_sound.
  exact: (region_sound (as_written R)).
exact: robust_sound.
Qed.
