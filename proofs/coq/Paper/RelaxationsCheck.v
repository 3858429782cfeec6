(* The claim `relaxations`, as a program. *)

From Chebball Require Import Vectors Problem Rows Weights Integers Numbers Certificate Verdicts Points Balls RowNumbers.
From Chebball Require Import System WeightsCheck SupportCheck Bounds Rationals Check.
From Chebball Require Import Programs Relaxations Semidefinite Sqp Statements Lifted.

Definition is_case (stated found : option comparison) :=
  match stated, found with
  | None, None | Some Eq, Some Eq | Some Lt, Some Lt | Some Gt, Some Gt => true
  | _, _ => false
  end.

Definition shown (x : option real) := if x is Some x then do b <- exactly x; Ok (Some b) else Ok None.

Section Program.
Variables (n : nat) (bs : seq ball) (from : seq rational).
Let z := reals from.
Local Open Scope real_scope.

(* LP(z), unless it is unbounded. *)
Definition check_lp proof stated_case :=
  match proof with
  | LpRay d dy =>
      let rate a := of_Z 2 * xdot n a (reals d) - of_rational dy in
      require "R3" : all (fun b => 0 <= rate (reals (ball_center b)))%X bs;
      require "R4" : rate z < 0;
      require "R5" : is_case stated_case None;
      Ok None
  | LpOptimum x g w =>
      require "F1" : is_lifted n bs (reals x) (of_rational g);
      do (c, q) <- weighed n (ball_rows bs) w;
      require "R1" : xequal n c z;
      require "R2" : (distance2 n (reals x) z + of_rational g == q)%X;
      require "R5" : is_case stated_case (Some (sign (of_rational g)));
      Ok (Some q)
  end.

(* The u = a - z of positive weight span if the weighted sum of the u u^T is regular. This is its row j. *)
Definition moments (s : seq (constraint * real)) j : equation real_operations :=
  (xsum (fun e => let u := xsub (pull_of of_rational e.1) z in xscale (e.2 * nth 0 u j) u) s, 0).

Definition check_second proof :=
  match proof with
  | SecondHolds d =>
      require "H2" : 0 < xdot n (reals d) (reals d);
      require "H3" : all (fun b => 0 <= xdot n (xsub (reals (ball_center b)) z) (reals d))%X bs;
      passed
  | SecondFails w =>
      do (c, _) <- weighed n (ball_rows bs) w; do s <- named (ball_rows bs) (weights_of w);
      require "H4" : xequal n c z;
      require "H5" : solve n 1 (mkseq (moments s) n);
      passed
  end.

Definition check_socp '(SocpProof point gap places values) :=
  let x := coordinates (spot_of point) in let g := of_rational gap in let rho := distance2 n x z + g in
  require "F1" : is_lifted n bs x g;
  require "R6" : 0 <= g;
  do _ <- check_multipliers n (ball_rows bs) (InBall (Target z rho [::])) places values; Ok rho.

(* The squared distance of the rounded point, and the ratio. *)
Definition check_rounding linear '(Rounding about scale point) :=
  let x0 := reals about in let t := of_rational scale in let promise := ratio_of (root_of scale) in
  require "A1" : t < 1;
  require "A2" : all (fun b => 0 <= room n t x0 b)%X bs && has (fun b => room n t x0 b == 0)%X bs;
  require "L1" : is_lifted n bs (reals point) 0;
  let start := distance2 n x0 z in let reached := distance2 n (reals point) z in
  require "A3" : promise * (linear - start) <= reached - start;
  Ok (reached, promise).

(* SDP(z), the bounds on f(z), and the ratio. *)
Definition check_relaxed stated_case linear status :=
  let exact rho box := do b <- exactly rho; Ok (Some b, Measure (Some (raised b)) box, None) in
  match status with
  | RelaxedEmpty w => do (_, q) <- weighed n (ball_rows bs) w; require "W3" : q < 0; Ok (None, unmeasured, None)
  | RelaxedPoint w =>
      do (c, q) <- weighed n (ball_rows bs) w;
      require "W4" : (q == 0)%X;
      require "W5" : is_lifted n bs c 0;
      do box <- locate n c; exact (distance2 n c z + 0) (Some box)
  | RelaxedOptimal socp offered products =>
      require "R7" : (if offered is None then of_rational (socp_gap socp) <= 0 else true);
      do rho <- check_socp socp;
      do _ <- check_product_bound n bs (omap (fun bound => (Ball from bound.1, bound.2)) products);
      match offered, stated_case, linear with
      | None, _, _ => exact rho None
      | Some offered, Some Gt, Some linear =>
          do (reached, promise) <- check_rounding linear offered;
          do b <- exactly rho; do reach <- between reached linear; do r <- exactly promise;
          Ok (Some b, Measure reach None, Some r)
      | _, _, _ => Refused (Malformed "S9")
      end
  end.

End Program.

Definition check_relaxations n bs '(Relaxations from proof stated_case first second status) :=
  require "S6" : (0 < n)%N;
  do linear <- check_lp n bs from proof stated_case;
  require "H1" : first == ~~ (linear : option real);
  do _ <- check_second n bs from second;
  do (sdp, reach, promise) <- check_relaxed n bs from stated_case linear status;
  do b <- shown linear; Ok (RelaxationsReport b sdp reach promise).

Section Soundness.
Variables (R : rcfType) (n : nat) (bs : seq ball) (from : seq rational).
Local Notation P := (problem_of R n bs).
Local Notation M := (as_written R).
Local Notation z := (list_by (@qr R) n from).

Definition lp_solved stated_case (linear : option real) :=
  lp_settled P z (~~ linear) /\
  match stated_case, linear with
  | Some c, Some q => is_max (LP P z) (value q - norm2 z) /\ in_case P z c
  | None, None => True
  | _, _ => False
  end.

Lemma check_lpP proof stated_case linear : check_lp n bs from proof stated_case = Ok linear ->
  lp_solved stated_case linear.
Proof.
case: proof => [d dy|x g w]; rewrite /check_lp; cbv zeta.
  case: ifP => // /each_ball r3; case: ifP => // r4; case: stated_case => [[]|] // [<-]; split=> //.
  apply: (@lp_unbounded _ _ _ _ _ (qrow n d) (qr dy)) => [i|]; [move: (r3 i) | move: r4].
    by rewrite !(realE R, vectorE R n) zr0 zr2.
  by rewrite !(realE R, vectorE R n) zr0 zr2 /R4 subr_lt0 subr_gt0.
case: ifP => // /(is_liftedP R); rewrite realsE value_rational => f1; case found: weighed => [[c q]|] //.
have [] := weighed_simplex R found; move: (share _ _) => lambda weights of_c of_q.
case: ifP => // /(xequalP R); rewrite of_c realsE => r1; rewrite !(realE R, vectorE R n) (signE R) value_rational.
case: eqP => // r2; case: ifP => // r5 [<-]; split; first by exists lambda.
have optimal := lp_optimal weights f1 r1 (etrans r2 of_q); rewrite -r2.
by case: stated_case r5 => [[]|] //; case: sgnP => // ? _; split=> //; apply: lp_case optimal f1 _.
Qed.

Lemma check_secondP proof : check_second n bs from proof = passed ->
  if proof is SecondHolds _ then condition_ii P z else ~ condition_ii P z.
Proof.
case: proof => [d|w]; rewrite /check_second.
  case: ifP => // h2; case: ifP => // /each_ball h3 _; apply: (@second_condition_holds _ _ _ _ _ (qrow n d)) => [|i].
    by apply: contraTneq h2; rewrite !(realE R, vectorE R n) zr0 => ->; rewrite dot0l ltxx.
  by have := h3 i; rewrite !(realE R, vectorE R n) zr0.
case found: weighed => [[c q]|] //; have [weights of_c _] := weighed_simplex R found; case listed: named => [s|] //.
case: ifP => // /(xequalP R); rewrite of_c realsE => h4; case solved: solve => [v|] // _.
apply: (second_condition_fails weights h4) => d across.
have [|_ _ unique] := solveP (M := M) _ solved; first by rewrite /= value_Z zr1 oner_neq0.
have entries : row_of n [seq d 0 j | j <- enum 'I_n] = d.
  by apply/rowP => j; rewrite mxE (nth_map j) ?size_enum_ord ?nth_ord_enum.
rewrite -entries; apply/rowP => k; rewrite !mxE; apply: unique (ltn_ord k); rewrite all_map; apply/allP => j.
rewrite mem_iota => /andP [_ small]; rewrite /= /SupportCheck.left entries [list_by _ _ _](sumE M).
pose f (r : Problem.row R n) := (pull r - z) 0 (Ordinal small) * dot (pull r - z) d.
apply/eqP; transitivity (\sum_(e <- s) M e.2 * f (constraint_value n e.1)).
  elim/big_rec2: _ => [|e u total _ <-]; rewrite ?dot0l // dotDl scaleE dotZl /f mulrA; congr (_ + _).
  by rewrite [M _]valueM -(xrowE R _ (Ordinal small)) [list_by M n _]xsubE xsubE realsE
    [xrow _ _](pull_ofE (of_scalarE M)).
rewrite (named_total (presents_rows R n bs) f listed) big1 // => i _; have := weights.1 i.
by rewrite le0r => /predU1P [->|/across zero]; rewrite /f ?[dot _ _]zero ?mul0r ?mulr0.
Qed.

Lemma check_socpP socp rho (v := value rho - norm2 z) : (0 < n)%N -> check_socp n bs from socp = Ok rho ->
  [/\ is_max (SOCP P z) v, is_min (DSDP P z) v & qr (socp_gap socp) <= 0 :> R -> is_max (UQ P z) v].
Proof.
rewrite {}/v; case: socp => point gap places values some; rewrite /check_socp; move: (coordinates _) => x; cbv zeta.
case: ifP => // /(is_liftedP R) f1; rewrite (real_leE R) value_Z zr0; case: ifP => // r6.
case found: check_multipliers => [[]|] // [<-]; have [lambda] := check_multipliersP (presents_rows R n bs) found.
rewrite /goal_in /center_in /= [list_by _ _ _]realsE valueD distance2E realsE => -[m1 m2 m3 m4].
by have [primal dual] := socp_optimal some f1 r6 m1 m2 m3 m4; split=> //; apply: socp_exact.
Qed.

Lemma check_roundingP linear x0 t x reached promise : in_case P z Gt ->
  check_rounding n bs from linear (Rounding x0 t x) = Ok (reached, promise) ->
  [/\ rounds P z (value linear - norm2 z) (qrow n x0) (qr t) (qrow n x), value reached = norm2 (qrow n x - z)
    & value promise = ratio (Num.sqrt (qr t : R))].
Proof.
move=> case_c; rewrite /check_rounding; cbv zeta; case: ifP => // a1; case: ifP => // /andP [/each_ball scaled].
case/(has_nthP no_ball) => i small tight; case: ifP => // /(is_liftedP R) /F1_inside; rewrite value_Z zr0 lexx realsE.
move=> /(_ isT) inside; case: ifP => // a3 [<- <-]; rewrite distance2E !realsE ratio_ofE root_ofE; split=> //.
apply: rounding_sound => //; first by move: a1; rewrite !(realE R) zr1.
  split=> [j|]; first by have := scaled j; rewrite (real_leE R) roomE value_Z zr0 subr_ge0 realsE.
  exists (Ordinal small); move: tight; rewrite (real_eqE R) (roomE R n _ _ (Ordinal small)) value_Z zr0 realsE.
  by move/eqP/subr0_eq/esym.
by move: a3; rewrite (real_leE R) valueM ratio_ofE root_ofE !(realE R, vectorE R n).
Qed.

Lemma check_relaxedP stated_case linear status sdp reach promise b : (0 < n)%N -> lp_solved stated_case linear ->
  check_relaxed n bs from stated_case linear status = Ok (sdp, reach, promise) ->
  relaxed_is_true bs z status (RelaxationsReport b sdp reach promise) /\ least_within (encloses P z) (squared reach).
Proof.
move=> some [_ solved]; have grows : monotone (encloses P z) by move=> ? ? more upper x /upper /le_trans; apply.
have valued (rho : real) c : exactly rho = Ok c -> is_max (SOCP P z) (value rho - norm2 z) ->
    [/\ is_max (SOCP P z) (value rho - norm2 z), is_max (SDP P z) (value rho - norm2 z)
      & contains c (value rho - norm2 z + norm2 z)].
  by move=> /(exactlyP M) ? optimal; rewrite subrK; split=> //; apply: sdp_value.
have attained (rho : real) c : exactly rho = Ok c -> is_max (UQ P z) (value rho - norm2 z) ->
    least_within (encloses P z) (Some (raised c)).
  move=> /(exactlyP M) + [[x inside far] /UQ_encloses upper]; apply: least_exactly => //;
    split=> // size _ /(_ x inside).
  by rewrite /= (canRL (subrK _) far); congr (_ <= _); expand.
case: status => [w|w|socp offered products]; rewrite /check_relaxed; cbv zeta.
- case found: weighed => [[c q]|] //; have [weights _ of_q] := weighed_simplex R found.
  rewrite !(realE R) zr0 of_q; case: ifP => // w3 [<- <- <-]; have none := socp_empty (z := z) weights w3.
  split=> //; split=> // [x inside|v]; last by split=> [/none|/SDP_in_SOCP/none].
  by apply/(none (norm2 x - 2%:R * dot z x))/UQ_in_SOCP; exists x.
- case found: weighed => [[c q]|] //; have [weights of_c of_q] := weighed_simplex R found.
  rewrite (real_eqE R) of_q value_Z zr0; case: eqP => // w4; case: ifP => // /(is_liftedP R); rewrite value_Z zr0 => f1.
  have inside := F1_inside f1 (lexx 0); case placed: locate => [box|] //; have ? := locateP M placed.
  case sized: exactly => [e|] // [<- <- <-].
  have of_rho : value (distance2 n c (reals from) + 0)%X = norm2 (xrow n c - z) + 0 by rewrite !(realE R, vectorE R n)
    zr0.
  have := socp_point z weights w4; rewrite -of_c => /(_ inside) optimal.
  move: (valued _ _ sized) (attained _ _ sized); rewrite of_rho => /(_ optimal) ?.
  have tight := socp_exact optimal f1 (lexx 0) (lexx 0); move/(_ tight) => ?; split=> //.
  exists (xrow n c), (norm2 (xrow n c - z) + 0 - norm2 z); split=> // x; split=> [/(sqp_encloses weights)|-> //].
  by rewrite w4 -of_c => /norm2_le0 /subr0_eq.
case: ifP => // r7; case found: check_socp => [rho|] //; have [primal dual tight] := check_socpP some found.
case bounded: check_product_bound => [[]|] //; have bound := check_product_boundP R bounded.
case: offered r7 => [[x0 t x] _|]; last first.
  rewrite !(realE R) zr0 => /tight {}tight; case sized: exactly => [e|] // [<- <- <-].
  split; last exact: attained tight.
  by exists (value rho - norm2 z); split=> //; [apply: valued sized primal | case: (products) bound => [[]|]].
case: stated_case linear solved => [[]|] // [linear|] // [optimal case_c].
case rounded: check_rounding => [[reached ratio]|] //; have [meets far of_ratio] := check_roundingP case_c rounded.
case sized: exactly => [e|] //; case reaching: between => [f|] //; case rated: exactly => [g|] // [<- <- <-]; split.
  exists (value rho - norm2 z); split=> //; [exact: valued sized primal | | by case: (products) bound => [[]|]].
  by exists (value linear - norm2 z) => //; split; last by rewrite -of_ratio; apply: (exactlyP M).
apply: (betweenP (M := M)) reaching => //; split; first by apply: UQ_encloses => v /UQ_in_SOCP /SOCP_in_LP /optimal.2.
by case: meets => _ _ _ inside _ size _; rewrite /= far; apply.
Qed.

End Soundness.

Theorem check_relaxations_sound R n bs claim r : check_relaxations n bs claim = Ok r ->
  relaxations_are_true R n bs claim r.
Proof.
case: claim => from proof stated_case first second status; rewrite /check_relaxations; case: ifP => // some.
case found: check_lp => [linear|] //; have solved := check_lpP R found; case: eqP => // h1.
case witnessed: check_second => [[]|] //; case checked: check_relaxed => [[[sdp reach] promise]|] //.
case reported: shown => [b|] // [<-]; have [? ?] := check_relaxedP b some solved checked.
split=> //; [|exact: first_condition solved.1 h1|exact: check_secondP].
case: (stated_case) (linear) solved reported => [c|] [q|] [] //; last by move=> ? _ [<-].
rewrite /shown; case sized: exactly => [e|] // _ [? ?] [<-]; exists (value q - norm2 (qrow n from)).
by rewrite subrK; split=> //; apply: (exactlyP (as_written R)).
Qed.
