(* Weights and multipliers. Both are about the problem that has only the rows that they name. *)

From Chebball Require Import Arithmetic Vectors Problem Rows Weights Multipliers Miniball.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls.

Definition terms := seq (constraint * real).

Definition named (rows : seq constraint) (w : seq (Z * real)) : result terms :=
  let count := long_size rows in let table := table_of no_row rows in
  require "S8" : all (fun e => in_range count e.1) w;
  Ok (long_map (fun e => (get table e.1, e.2)) w).

Definition nonnegative A (s : seq (A * real)) := all (fun e => 0 <= e.2)%X s.
Definition total A (s : seq (A * real)) := sum snd s.

Section Sums.
Variable n : nat.
Local Open Scope real_scope.

(* The kappa, a and c of a row, and their weighted sums. *)
Definition kappa_of c := match c with Within _ => 1 | Beyond _ => of_Z (-1) | Halfspace _ _ => 0 end.
Definition pull_of c :=
  match c with
  | Within b => reals (ball_center b)
  | Beyond b => xscale (of_Z (-1)) (reals (ball_center b))
  | Halfspace g _ => xscale (real_inv (of_Z (-2))) (reals g)
  end.
Definition constant_of c :=
  let at_origin b := let a := reals (ball_center b) in of_rational (ball_radius2 b) - xdot n a a in
  match c with Within b => at_origin b | Beyond b => - at_origin b | Halfspace _ h => of_rational h end.

Definition curvature (s : terms) := sum (fun e => e.2 * kappa_of e.1) s.
Definition mean (s : terms) := xsum (fun e => xscale e.2 (pull_of e.1)) s.
Definition constant_sum (s : terms) := sum (fun e => e.2 * constant_of e.1) s.

(* The center c and the value q. *)
Definition weighed rows (w : weighting) :=
  do s <- named rows (long_map (fun e => (e.1, of_rational e.2)) w);
  require "W1" : nonnegative s;
  require "W2" : (curvature s == 1)%X;
  let c := mean s in Ok (c, constant_sum s + xdot n c c).

Definition check_empty rows w := do (_, q) <- weighed rows w; require "W3" : q < 0; passed.

Definition check_point rows w :=
  do (c, q) <- weighed rows w; let y := xdot n c c in
  require "W4" : (q == 0)%X;
  require "W5" : all (fun r => kappa_of r * y <= constant_of r + of_Z 2 * xdot n (pull_of r) c) rows;
  Ok c.

Definition long_entries v :=
  if vector_step v is [::] then long_map of_rational (vector_base v) else
  long_map (fun e => of_number (Number e.1 e.2 (vector_radicand v))) (long_zip (vector_base v) (vector_step v)).

Definition check_multipliers rows aim places values :=
  do s <- named rows (long_zip places (long_entries values));
  let k := curvature s in let m := mean s in
  let: (sigma, g, t) :=
    match aim with
    | InBall (Target z rho _) =>
        (k - 1, xsub m (xscale k z), rho - (constant_sum s + of_Z 2 * xdot n m z - k * xdot n z z))
    | InHalfspace d h => (k, xadd m (xscale (real_inv (of_Z 2)) d), h - constant_sum s)
    end in
  require "M1" : nonnegative s;
  require "M2" : 0 <= sigma;
  require "M3" : 0 <= t;
  require "M4" : xdot n g g <= sigma * t;
  passed.

Definition all_within bs z rho := all (fun b => distance2 n (reals (ball_center b)) z <= rho) bs.

(* The center and the squared radius of the smallest ball around the centers. *)
Definition check_miniball bs w :=
  require "V1" : all (fun b => numerator (ball_radius2 b) =? 0)%Z bs;
  do (c, q) <- weighed (long_map Within bs) w;
  require "V2" : all_within bs c (- q);
  Ok (c, - q).

End Sums.

Lemma sum_by_place (V : zmodType) A (x0 : A) s (F : A -> V) : \sum_(a <- s) F a = \sum_(k < size s) F (nth x0 s k).
Proof. by rewrite (big_nth x0) big_mkord. Qed.

Section Soundness.
Variables (R : rcfType) (n : nat).
Local Notation P := (region_of R n).
Local Notation row_value := (@constraint_value R n).

Definition weight A x0 (s : seq (A * real)) (k : 'I_(size s)) : R := value (nth (x0, 0%X) s k).2.
Arguments weight {A} x0 s k.

Lemma nonnegativeP A (x0 : A) s : nonnegative s -> forall k, 0 <= weight x0 s k.
Proof. by move/(all_nthP (x0, 0%X)) => + k => /(_ k (ltn_ord k)); rewrite !(realE R) zr0. Qed.

Lemma totalE A (x0 : A) s : value (total s) = \sum_k weight x0 s k.
Proof. by rewrite value_sum (sum_by_place (x0, 0%X)). Qed.

Lemma kappa_ofE c : value (kappa_of c) = kappa (row_value c).
Proof. by case: c => * /=; rewrite value_Z ?(zrN _ 1) ?zr1 ?zr0. Qed.

Lemma pull_ofE c : xrow n (pull_of c) = pull (row_value c).
Proof.
by case: c => * /=; rewrite ?xscaleE realsE // !(realE R) ?(zrN _ 1) ?(zrN _ 2) ?zr2 ?zr1 ?invrN scaleNr ?scale1r.
Qed.

Lemma constant_ofE c : value (constant_of n c) = constant_term (row_value c).
Proof. by case: c => * //=; rewrite !(realE R) xdotE realsE ?opprB. Qed.

Let part (s : terms) : region R n (size s) := Region (fun k => row_value (nth (no_row, 0%X) s k).1).

Lemma curvatureE s : value (curvature s) = \sum_k weight no_row s k * kappa (part s k).
Proof. by rewrite value_sum (sum_by_place (no_row, 0%X)); apply: eq_bigr => k _; rewrite valueM kappa_ofE. Qed.

Lemma meanE s : xrow n (mean s) = \sum_k weight no_row s k *: pull (part s k).
Proof. by rewrite xsumE (sum_by_place (no_row, 0%X)); apply: eq_bigr => k _; rewrite xscaleE pull_ofE. Qed.

Lemma constant_sumE s : value (constant_sum n s) = \sum_k weight no_row s k * constant_term (part s k).
Proof. by rewrite value_sum (sum_by_place (no_row, 0%X)); apply: eq_bigr => k _; rewrite valueM constant_ofE. Qed.

(* Each row of S is a row of the problem with one of these numbers. *)
Definition drawn_from rows (numbers : seq Z) m (S : region R n m) :=
  forall k, exists2 i : 'I_(size rows), Z.of_nat i \in numbers & S k = P rows i.

Lemma drawn_Omega rows numbers m (S : region R n m) x : drawn_from rows numbers S -> in_rows rows numbers x -> Omega S x.
Proof. by move=> drawn inside k; have [i /inside ? ->] := drawn k. Qed.

Lemma namedP rows w s : named rows w = Ok s -> drawn_from rows (unzip1 w) (part s).
Proof.
rewrite /named long_mapE; case: ifP => // /(all_nthP (0%Z, 0%X)) ranges [<-] [k] /=; rewrite size_map => small.
exists (Ordinal (in_rangeP (ranges k small))); last by rewrite (nth_map (0%Z, 0%X)) //= getE.
rewrite /= Z2Nat.id; last by have /andP [/Z.leb_le] := ranges k small.
by rewrite -(nth_map _ 0%Z fst) // mem_nth // size_map.
Qed.

Lemma weighedP rows w c q : weighed n rows w = Ok (c, q) -> exists m (S : region R n m) lambda,
  [/\ drawn_from rows (unzip1 w) S, W1 lambda, W2 S lambda, xrow n c = weights_center S lambda
    & value q = weights_value S lambda].
Proof.
rewrite /weighed; case found: named => [s|] //; case: ifP => // /(nonnegativeP no_row) w1.
case: ifP => //; rewrite (real_eqE R) curvatureE value_Z zr1 => /eqP w2 [<- <-].
exists (size s), (part s), (weight no_row s); rewrite valueD xdotE meanE constant_sumE; split=> //.
by have := namedP found; rewrite long_mapE /unzip1 -map_comp.
Qed.

Theorem check_empty_sound rows w (x : 'rV[R]_n) : check_empty n rows w = passed -> ~ in_rows rows (unzip1 w) x.
Proof.
rewrite /check_empty; case found: weighed => [[c q]|] //; have [m [S [lambda [drawn w1 w2 _ of_q]]]] := weighedP found.
rewrite (real_ltE R) of_q value_Z zr0; case: ifP => // w3 _ /(drawn_Omega drawn).
exact: weights_empty w1 w2 w3 x.
Qed.

Theorem check_point_sound rows w c : check_point n rows w = Ok c -> forall x, Omega (P rows) x <-> x = xrow n c.
Proof.
rewrite /check_point; case found: weighed => [[z q]|] //.
have [m [S [lambda [drawn w1 w2 of_z of_q]]]] := weighedP found; cbv zeta.
rewrite (real_eqE R) of_q value_Z zr0; case: eqP => // w4; case: ifP => // w5 [<-] x.
have fewer y : Omega (P rows) y -> Omega S y by move=> inside; apply: (drawn_Omega drawn) => i _.
have inside : Omega (P rows) (xrow n z).
  apply/OmegaE; apply: sub_all w5 => r; rewrite satisfiesE subr_ge0 !(realE R) !xdotE.
  by rewrite kappa_ofE pull_ofE constant_ofE zr2.
split=> [/fewer|-> //]; move/fewer: inside; rewrite of_z => w5'.
by move/(weights_point w1 w2 w4 w5').
Qed.

Theorem check_multipliers_sound rows aim places values :
  check_multipliers n rows aim places values = passed -> entails (P rows) (goal_value R n aim).
Proof.
rewrite /check_multipliers; case found: named => [s|] //; cbv zeta.
move: (curvature s) (mean s) (constant_sum n s) (curvatureE s) (meanE s) (constant_sumE s) => k m c of_k of_m of_c.
move=> checked x inside; have {inside} : Omega (part s) x by apply: (drawn_Omega (namedP found)) => i _.
move: x; case: aim checked => [[z rho ?]|d h]; case: ifP => // /(nonnegativeP no_row) m1.
all: rewrite !(realE R, vectorE R n) zr0 zr2 ?zr1; case: ifP => // m2; case: ifP => // m3; case: ifP => // m4 _.
all: apply: (multipliers_sound m1); rewrite /M2 /M3 /M4 ?slack_sum -?of_k -?of_m -?of_c.
all: rewrite /slack /= /center_of /radius2_of /=.
- by [].
- by move: m3; apply: le_by; expand.
- by move: m4; rewrite -subr_ge0; apply: le_by; expand.
- by rewrite subr0.
- by move: m3; apply: le_by; expand.
- by move: m4; rewrite -subr_ge0; apply: le_by; expand.
Qed.

Lemma all_withinP bs z rho : reflect (holds_centers (problem_of R n bs) (xrow n z) (value rho)) (all_within n bs z rho).
Proof.
apply: (iffP (all_nthP no_ball)) => [each i|each i small]; [move: (each i (ltn_ord i)) | move: (each (Ordinal small))];
  by rewrite (real_leE R) distance2E realsE.
Qed.

Theorem check_miniball_sound bs w c rho :
  check_miniball n bs w = Ok (c, rho) -> is_miniball (problem_of R n bs) (xrow n c) (value rho).
Proof.
rewrite /check_miniball long_mapE; case: ifP => // /(all_nthP no_ball) points; case found: weighed => [[z q]|] //.
case: all_withinP => // + [<- <-]; have [m [S [lambda [drawn w1 w2 -> of_q]]]] := weighedP found.
pose B := Problem (fun k => pull (S k)) (fun=> 0).
have listed k : exists i, S k = Inside (center (problem_of R n bs) i) 0.
  have [[i] /=] := drawn k; rewrite size_map => small _ ->; exists (Ordinal small); rewrite (nth_map no_ball) //= /qr.
  by have /Z.eqb_spec -> := points i small; rewrite zr0 mul0r.
have same k : S k = B k by rewrite /=; have [i ->] := listed k.
have fewer y size : holds_centers (problem_of R n bs) y size -> holds_centers B y size.
  by move=> holding k /=; have [i ->] := listed k; apply: holding.
have {}w2 : W2 B lambda by rewrite /W2 -[RHS]w2; apply: eq_bigr => k _; rewrite same.
rewrite valueN of_q (_ : weights_value S _ = weights_value B lambda) => [holding|]; last first.
  by congr (_ + _); apply: eq_bigr => k _; rewrite same.
have [_ least only] := miniball_sound w1 w2 (fun=> erefl) (fewer _ _ holding).
by split=> // [y size /fewer /least|y /fewer /only].
Qed.

End Soundness.

Arguments weight {R A} x0 s k.
