(* Weights and multipliers. Both are about the problem that has only the balls that they name. *)

From Chebball Require Import Arithmetic Vectors Problem Weights Multipliers Miniball.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls.

Definition terms := seq (ball * real).

Definition named (bs : seq ball) (w : seq (Z * real)) : result terms :=
  let count := long_size bs in let table := table_of no_ball bs in
  require "S8" : all (fun e => in_range count e.1) w;
  Ok (long_map (fun e => (get table e.1, e.2)) w).

Definition nonnegative A (s : seq (A * real)) := all (fun e => 0 <= e.2)%X s.
Definition total A (s : seq (A * real)) := sum snd s.
Definition mean (s : terms) := xsum (fun e => xscale e.2 (reals (ball_center e.1))) s.

(* The sum of lambda (r^2 - |a - z|^2), multiplied out with m = mean s, since the numbers of z may be long. *)
Definition room n (s : terms) m z :=
  let at_origin b := let a := reals (ball_center b) in (of_rational (ball_radius2 b) - xdot n a a)%X in
  (sum (fun e => e.2 * at_origin e.1) s + of_Z 2 * xdot n m z - total s * xdot n z z)%X.

Definition weighed bs (w : weighting) :=
  do s <- named bs (long_map (fun e => (e.1, of_rational e.2)) w);
  require "W1" : nonnegative s;
  require "W2" : (total s == 1)%X;
  Ok s.

Arguments room : simpl never.

Definition check_empty n bs w :=
  do s <- weighed bs w; let c := mean s in
  require "W3" : (room n s c c < 0)%X;
  passed.

Definition check_point n bs w :=
  do s <- weighed bs w; let c := mean s in
  require "W4" : (room n s c c == 0)%X;
  require "W5" : all (fun b => distance2 n c (reals (ball_center b)) <= of_rational (ball_radius2 b))%X bs;
  Ok c.

Definition long_entries v :=
  if vector_step v is [::] then long_map of_rational (vector_base v) else
  long_map (fun e => of_number (Number e.1 e.2 (vector_radicand v))) (long_zip (vector_base v) (vector_step v)).

Definition check_multipliers n bs t (data : seq Z * vector) :=
  do s <- named bs (long_zip data.1 (long_entries data.2));
  let z := target_center t in let m := mean s in let g := xsub m (xscale (total s) z) in
  let excess := (total s - 1)%X in let spare := (target_radius2 t - room n s m z)%X in
  require "M1" : nonnegative s;
  require "M2" : (0 <= excess)%X;
  require "M3" : (0 <= spare)%X;
  require "M4" : (xdot n g g <= excess * spare)%X;
  passed.

(* The squared radius of the smallest ball around the centers. *)
Definition check_miniball n bs w :=
  require "V1" : all (fun b => numerator (ball_radius2 b) =? 0)%Z bs;
  do s <- weighed bs w; let c := mean s in let rho := (- room n s c c)%X in
  require "V2" : all (fun b => distance2 n (reals (ball_center b)) c <= rho)%X bs;
  Ok rho.

Lemma sum_by_place (V : zmodType) A (x0 : A) s (F : A -> V) : \sum_(a <- s) F a = \sum_(k < size s) F (nth x0 s k).
Proof. by rewrite (big_nth x0) big_mkord. Qed.

Section Soundness.
Variables (R : rcfType) (n : nat).
Local Notation P := (problem_of R n).

Definition weight A x0 (s : seq (A * real)) (k : 'I_(size s)) : R := value (nth (x0, 0%X) s k).2.
Arguments weight {A} x0 s k.

Lemma nonnegativeP A (x0 : A) s : nonnegative s -> forall k, 0 <= weight x0 s k.
Proof. by move/(all_nthP (x0, 0%X)) => + k => /(_ k (ltn_ord k)); rewrite !(realE R) zr0. Qed.

Lemma totalE A (x0 : A) s : value (total s) = \sum_k weight x0 s k.
Proof. by rewrite value_sum (sum_by_place (x0, 0%X)). Qed.

Let ball_at (s : terms) k := (nth (no_ball, 0%X) s k).1.
Let part (s : terms) : problem R n (size s) :=
  Problem (fun k => qrow n (ball_center (ball_at s k))) (fun k => qr (ball_radius2 (ball_at s k))).
Let among bs (s : terms) := forall k : 'I_(size s), exists i : 'I_(size bs), ball_at s k = nth no_ball bs i.

Lemma namedP bs w s : named bs w = Ok s -> among bs s.
Proof.
rewrite /named long_mapE; case: ifP => // /(all_nthP (0%Z, 0%X)) ranges [<-] [k] /=; rewrite size_map => small.
by exists (Ordinal (in_rangeP (ranges k small))); rewrite /ball_at (nth_map (0%Z, 0%X)) //= getE.
Qed.

Lemma among_Omega bs s x : among bs s -> Omega (P bs) x -> Omega (part s) x.
Proof. by move=> listed inside k; have [i /= ->] := listed k; apply: inside. Qed.

Lemma meanE s : xrow n (mean s) = weights_center (part s) (weight no_ball s).
Proof. by rewrite xsumE (sum_by_place (no_ball, 0%X)); apply: eq_bigr => k _; rewrite xscaleE realsE. Qed.

Lemma roomE s z :
  value (room n s (mean s) z) = \sum_k weight no_ball s k * (radius2 (part s) k - norm2 (center (part s) k - xrow n z)).
Proof.
rewrite !valueD valueN !valueM (totalE no_ball) value_sum (sum_by_place (no_ball, 0%X)) !xdotE meanE value_Z zr2.
rewrite dot_combination mulr_sumr mulr_suml -big_split -sumrB /=; apply: eq_bigr => k _.
rewrite valueM valueD valueN value_rational xdotE realsE -/(weight no_ball s k) -/(ball_at s k).
by move: (qrow _ _) (xrow n z) => a y; expand.
Qed.

Lemma weighedP bs w s : weighed bs w = Ok s -> [/\ among bs s, W1 (weight no_ball s) & W2 (weight no_ball s)].
Proof.
rewrite /weighed; case found: named => [t|] //; case: ifP => // /(nonnegativeP no_ball) w1.
case: ifP => //; rewrite (real_eqE R) (totalE no_ball) value_Z zr1 => /eqP w2 [<-].
by split=> //; apply: namedP found.
Qed.

Theorem check_empty_sound bs w : check_empty n bs w = passed -> forall x, ~ Omega (P bs) x.
Proof.
rewrite /check_empty; case found: weighed => [s|] //; have [listed w1 w2] := weighedP found.
case: ifP => //; rewrite (real_ltE R) roomE meanE value_Z zr0 => w3 _ x /(among_Omega listed).
exact: weights_empty w1 w2 w3 x.
Qed.

Theorem check_point_sound bs w c : check_point n bs w = Ok c -> forall x, Omega (P bs) x <-> x = xrow n c.
Proof.
rewrite /check_point; case found: weighed => [s|] //; have [listed w1 w2] := weighedP found.
case: ifP => //; rewrite (real_eqE R) roomE meanE value_Z zr0 => /eqP w4; case: ifP => // /(all_nthP no_ball) w5 [<-].
have inside : Omega (P bs) (xrow n (mean s)).
  by move=> i; have := w5 i (ltn_ord i); rewrite !(realE R) distance2E realsE.
move=> x; split=> [/(among_Omega listed)|-> //].
by move: inside; rewrite meanE => /(among_Omega listed) w5' /(weights_point w1 w2 w4 w5').
Qed.

Theorem check_multipliers_sound : sound_upper R n check_multipliers.
Proof.
move=> bs t data _; rewrite /check_multipliers; case found: named => [s|] //.
case: ifP => // /(nonnegativeP no_ball) m1.
move: (room _ _ _ _) (roomE s (target_center t)) => used usedE.
rewrite !(real_leE R) xdotE valueM !valueD !valueN !value_Z (totalE no_ball) usedE zr0 zr1 subr_ge0.
case: ifP => // m2; case: ifP => // m3; case: ifP => // m4 _ x /(among_Omega (namedP found)).
apply: (multipliers_sound m1 m2 m3); apply: le_trans m4.
rewrite -/(norm2 _) xsubE xscaleE meanE (totalE no_ball) scaler_suml -sumrB.
by under eq_bigr do rewrite scalerBr.
Qed.

Theorem check_miniball_sound bs w rho : check_miniball n bs w = Ok rho -> exists c, is_miniball (P bs) c (value rho).
Proof.
rewrite /check_miniball; case: ifP => // /(all_nthP no_ball) points; case found: weighed => [s|] //.
case: ifP => // /(all_nthP no_ball) v2 [<-]; have [listed w1 w2] := weighedP found.
have fewer z size : holds_centers (P bs) z size -> holds_centers (part s) z size.
  by move=> holding k; have [i /= ->] := listed k; apply: holding.
have v1 : V1 (part s).
  by move=> k; have [i /= ->] := listed k; rewrite /qr; have /Z.eqb_spec -> := points i (ltn_ord i); rewrite zr0 mul0r.
have holding : holds_centers (P bs) (xrow n (mean s)) (value (- room n s (mean s) (mean s))%X).
  by move=> i; have := v2 i (ltn_ord i); rewrite (real_leE R) distance2E realsE.
exists (xrow n (mean s)); move: holding; rewrite valueN roomE meanE => holding.
have [_ least only] := miniball_sound w1 w2 v1 (fewer _ _ holding).
by split=> // [z size /fewer /least|z /fewer /only].
Qed.

End Soundness.

Arguments weight {R A} x0 s k.
