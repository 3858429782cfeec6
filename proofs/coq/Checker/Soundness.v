(* If `check` accepts a certificate, its claim and the reported bounds are true in every real closed field. *)

From Chebball Require Import Vectors Problem Parts Miniball Integers Numbers Certificate Verdicts Points Balls Bounds.
From Chebball Require Import WeightsCheck LowerCheck SupportCheck Upper PartsCheck Check Meaning.

Section Claims.
Variables (R : rcfType) (n : nat) (bs : seq ball) (whole : claim).
Local Notation P := (problem_of R n bs).
Local Notation c := (Certificate n bs whole).

(* Every way of fitting in this file is that of a ball around some set. *)
Let covers (S : 'rV[R]_n -> Prop) z rho := forall x, S x -> in_ball z rho x.

Let grows S z : monotone (covers S z).
Proof. by move=> rho larger more upper x /upper /le_trans; apply. Qed.

Let some_grows S : monotone (fun rho => exists z, covers S z rho).
Proof. by move=> rho larger more [z upper]; exists z; apply: grows upper. Qed.

Lemma spread_bounds (S : _ -> Prop) condition (allowed : spot -> bool) lower low z rho b :
  (forall x, allowed x -> S (spot_value n x)) -> spread_or_zero n condition allowed lower = Ok low ->
  covers S z (qr rho) -> between low (of_rational rho) = Ok b -> least_within (fun rho => exists z, covers S z rho) b.
Proof.
move=> member spread upper; apply: (betweenP (@some_grows S)); split=> [|size size_ge0 [other also]].
  by exists z; rewrite value_rational.
case: lower spread => [w spread|[<-]]; last by rewrite value_Z zr0.
by apply: (check_spread_sound (z := other) spread) => x /member /also.
Qed.

Lemma smallest_bounds z rho b : smallest_ball P z (value rho) -> exactly rho = Ok b ->
  least_within (fun rho => exists z, encloses P z rho) b.
Proof.
by case=> upper lower _; apply: (bounds_withP (@some_grows (Omega P))); split=> [|size _ [other /lower]];
  first exists z.
Qed.

Lemma center_sound claim r : check_center n bs claim = Ok (radius_squared r) -> center_is_true R c r claim.
Proof.
rewrite /center_is_true; case: claim => [w|w|points z rho upper|w [z rho] upper|[z rho] upper lower];
  cbn [check_center].
- by case empty: check_empty => [[]|] // [<-]; split; last exact: check_empty_sound empty.
- case found: check_point => [x|] // reported; have only := check_point_sound (R := R) found.
  split; last by exists (xrow n x).
  apply: (smallest_bounds (z := xrow n x)) reported; rewrite value_Z zr0; apply: bounds_meet.
    by move=> y /only ->; rewrite /in_ball subrr /norm2 dot0l.
  by move=> z rho /(_ (xrow n x)) /(_ ((only _).2 erefl)); apply/le_trans/norm2_ge0.
- case found: check_support => [t|] //; have [sound lower positive center radius] := check_support_sound R found.
  case proved: check_upper => [[]|] // reported; have smallest := bounds_meet (check_upper_sound sound proved) lower.
  split; first exact: smallest_bounds smallest reported.
  by exists (center_of R n t), (radius2_of R t); split; [| |case: (z) center|case: (rho) radius].
- case found: check_directions => [[]|] //; have [positive lower] := check_directions_sound R found.
  case proved: check_upper => [[]|] // reported; have := check_stated_sound (R := R) proved.
  rewrite value_rational => /bounds_meet /(_ lower) smallest; split=> //.
  by apply: (smallest_bounds (z := qrow n z)) reported; rewrite value_rational.
case spread: spread_or_zero => [low|] //; case proved: check_upper => [[]|] // reported.
have := check_stated_sound (R := R) proved; rewrite value_rational => enclosing; split=> //.
by apply: (spread_bounds (S := Omega P)) spread enclosing reported => x inside; apply/feasibleP/andP.
Qed.

Lemma attainedP z x far : attained n bs z x = Ok far ->
  Omega P (vector_value n x) /\ value far = norm2 (vector_value n x - qrow n z) :> R.
Proof.
rewrite /attained; case: ifP => // /(feasibleP R) + [<-].
by rewrite distance2E coordinatesE realsE spot_ofE.
Qed.

Lemma reach_bounds z x rho b : Omega P x -> value rho = norm2 (x - z) -> encloses P z (value rho) ->
  exactly rho = Ok b -> least_within (encloses P z) b.
Proof.
by move=> inside far upper; apply: (bounds_withP (@grows (Omega P) z)); split=> // size _; rewrite far; apply.
Qed.

Lemma farthest_sound z claim reach r : check_farthest n bs z claim = Ok (reach, distance_squared r) ->
  farthest_is_true (c := c) r (qrow n z : 'rV[R]_n) claim /\
  if reach is Some rho then encloses P (qrow n z) (value rho) else forall x, ~ Omega P x.
Proof.
rewrite /farthest_is_true; case: claim => [w|w|x upper|x bound upper]; cbn [check_farthest]; cbv zeta.
- by case empty: check_empty => [[]|] // [<- <-]; have := check_empty_sound (R := R) empty.
- case found: check_point => [x|] //; case reported: exactly => [b|] // [<- <-].
  have only := check_point_sound (R := R) found; have far := distance2E R n x (reals z); rewrite realsE in far.
  have upper : encloses P (qrow n z) (value (distance2 n x (reals z))) by move=> y /only ->; rewrite far /in_ball.
  by split=> //; split; [apply: reach_bounds far upper reported; apply/only | exists (xrow n x)].
- case found: attained => [rho|] //; case proved: check_upper => [[]|] //; case reported: exactly => [b|] // [<- <-].
  have [inside far] := attainedP found; have enclosing := check_stated_sound (R := R) proved.
  by split=> //; split; [apply: reach_bounds far enclosing reported | split; rewrite // -far].
case found: (if x is Some _ then _ else _) => [low|] //; case proved: check_upper => [[]|] //.
case reported: between => [b|] // [<- <-]; have enclosing := check_stated_sound (R := R) proved; split=> //; split.
  apply: (betweenP (@grows (Omega P) _)) reported; split=> // size size_ge0 also.
  by case: x found => [x /attainedP [/also ? ->]|[<-]] //; rewrite value_Z zr0.
by rewrite -of_numberE; case: x found => [x /attainedP []|].
Qed.

End Claims.

Theorem check_sound (R : rcfType) c r : check c = Ok r -> is_true_of R c r.
Proof.
case: c => n bs [claim|z claim|[z rho] judged claim optimum|wrong [parts|[z rho] parts lower]|w];
  rewrite /check /is_true_of; cbn [claimed dimension balls check_claim check_robust ball_center ball_radius2].
- by case found: check_center => [size|] // [<-]; apply: center_sound.
- by case found: check_farthest => [[reach far]|] // [<-]; apply: (proj1 (@farthest_sound R _ _ _ _ _ reach _ _)).
- case found: check_farthest => [[reach far]|] //; case sized: (if optimum is Some _ then _ else _) => [size|] //.
  case judging: check_judgment => [[]|] // [<-].
  have [farthest reaching] := @farthest_sound R _ _ (ClaimEnclosure (Ball z rho) judged claim optimum) _ _ _
                                              (Report size far [::]) found.
  split=> //; first by case: (optimum) sized => [best sized|[<-]] //; apply: center_sound.
  case: (judged) judging => [|x|] //; cbn [check_judgment fst ball_center ball_radius2].
    case: (reach) reaching => [bound upper|empty _ x /empty //].
    by case: ifP => //; rewrite !(realE R) => n1 _ x /upper /le_trans; apply.
  case outside: attained => [distance|] //; have [] := attainedP R outside.
  rewrite /vector_value [qrow n [::]]row_nil scaler0 addr0 (real_ltE R) value_rational ltNge => inside ->.
  by case: ifP => // /negP.
- by case proved: check_parts => [[]|] // _ x /(check_parts_sound proved).
- case spread: spread_or_zero => [low|] //; case proved: check_parts => [[]|] //;
  case reported: between => [size|] // [<-].
  have upper := check_parts_sound (R := R) proved; split=> //; last exact: (@wrong_placesP R n bs (Ball z rho)).
  by apply: (spread_bounds (S := nearly_Omega _ _)) spread upper reported => x /(in_all_butP R).
case found: check_miniball => [rho|] //; case reported: exactly => [size|] // [<-].
have [z smallest] := check_miniball_sound R found; split; last by exists z, (value rho).
case: smallest => upper lower _; apply: bounds_withP reported.
  by move=> small large more [other holding]; exists other => i; apply: le_trans (holding i) more.
by split=> [|other _ [? /lower]]; first exists z.
Qed.
