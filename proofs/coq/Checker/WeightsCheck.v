(* Weights and multipliers. *)

From Chebball Require Import Arithmetic Vectors Problem Rows Weights Multipliers.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls RowNumbers System.

Section Program.
Variables (K : system) (n : nat).
Local Notation constraint := (constraint_over (scalar K)).
Local Notation lift := (@of_scalar K).
Implicit Type rows : seq constraint.
Local Open Scope element_scope.

Definition named rows (w : seq (Z * K)) :=
  let count := long_size rows in let table := table_of (filler_row K) rows in
  require "S8" : all (fun e => in_range count e.1) w;
  Ok (long_map (fun e => (get table e.1, e.2)) w).

Definition nonnegative A (s : seq (A * K)) := all (fun e => 0 <= e.2)%E s.
Definition total A (s : seq (A * K)) := total_of snd s.

(* The weighted sums of the kappa, the a and the c of some rows. *)
Definition curvature (s : seq (constraint * K)) := total_of (fun e => e.2 * kappa_of K e.1) s.
Definition mean s := xsum (fun e => xscale e.2 (pull_of lift e.1)) s.
Definition constant_sum s := total_of (fun e => e.2 * constant_of lift n e.1) s.

Definition weights_of (w : seq (Z * scalar K)) := long_map (fun e => (e.1, of_scalar e.2)) w.

(* The center c and the value q. *)
Definition weighed rows w :=
  do s <- named rows (weights_of w);
  require "W1" : nonnegative s;
  require "W2" : (curvature s == 1)%E;
  let z := mean s in Ok (z, constant_sum s + xdot n z z).

Definition check_empty rows w := do (_, q) <- weighed rows w; require "W3" : q < 0; passed.

Definition check_point rows w :=
  do (z, q) <- weighed rows w; require "W4" : (q == 0)%E; require "W5" : in_every lift n rows z; Ok z.

Definition long_entries v :=
  if vector_step v is [::] then long_map lift (vector_base v) else
  long_map (fun e => to_number (Number e.1 e.2 (vector_radicand v))) (long_zip (vector_base v) (vector_step v)).

Definition check_multipliers rows (aim : goal K) places values :=
  do s <- named rows (long_zip places (long_entries values));
  let k := curvature s in let m := mean s in
  let: (sigma, g, t) :=
    match aim with
    | InBall (Target z rho _) =>
        (k - 1, xsub m (xscale k z), rho - (constant_sum s + 2 * xdot n m z - k * xdot n z z))
    | InHalfspace d h => (k, xadd m (xscale (inverted 2) d), h - constant_sum s)
    end in
  require "M1" : nonnegative s;
  require "M2" : 0 <= sigma;
  require "M3" : 0 <= t;
  require "M4" : xdot n g g <= sigma * t;
  passed.

End Program.

Lemma sum_by_place (V : zmodType) A (x0 : A) s (F : A -> V) : \sum_(a <- s) F a = \sum_(k < size s) F (nth x0 s k).
Proof. by rewrite (big_nth x0) big_mkord. Qed.

Section Soundness.
Variables (R : rcfType) (K : system) (M : reading R K) (n : nat).
Local Notation row_value := (constraint_by (worth M) n).
Local Notation xrow := (list_by M n).

(* P has those rows. *)
Definition presents rows p (P : region R n p) :=
  size rows = p /\ forall i, P i = row_value (nth (filler_row K) rows i).

Lemma presents_own rows : presents rows (region_in M n rows). Proof. by []. Qed.

(* The weight that a list gives to a row. *)
Definition share p (w : seq (Z * K)) (i : 'I_p) := \sum_(e <- w | e.1 == Z.of_nat i) M e.2.

Section Named.
Variables (rows : seq (constraint_over (scalar K))) (p : nat) (P : region R n p) (presented : presents rows P).

Lemma named_sum (V : lmodType R) (F : Problem.row R n -> V) w s : named rows w = Ok s ->
  \sum_(e <- s) M e.2 *: F (row_value e.1) = \sum_i share w i *: F (P i).
Proof.
rewrite /named long_mapE; case: ifP => // ranges [<-]; rewrite big_map; case: presented => count same.
under [RHS]eq_bigr do rewrite scaler_suml; rewrite (exchange_big_dep xpredT) //=.
elim: w ranges => [|e w shorter /andP [range /shorter later]]; rewrite ?big_nil // !big_cons later; congr (_ + _).
have small : (Z.to_nat e.1 < p)%N by rewrite -count; apply: in_rangeP.
rewrite (big_pred1 (Ordinal small)) ?same ?getE // => i; rewrite /= -val_eqE /=.
by move: range; rewrite /in_range; lia.
Qed.

Lemma named_total (f : Problem.row R n -> R) w s : named rows w = Ok s ->
  \sum_(e <- s) M e.2 * f (row_value e.1) = \sum_i share w i * f (P i).
Proof. exact: (@named_sum [lmodType R of R^o]). Qed.

Lemma namedP w s : named rows w = Ok s ->
  [/\ nonnegative s -> forall i : 'I_p, 0 <= share w i,
      M (curvature s) = \sum_i share w i * kappa (P i), xrow (mean s) = \sum_i share w i *: pull (P i)
    & M (constant_sum n s) = \sum_i share w i * constant_term (P i)].
Proof.
move=> found; rewrite !total_ofE sumE -!(named_total _ found) -(named_sum _ found); split.
- move: found; rewrite /named long_mapE; case: ifP => // _ [<-]; rewrite /nonnegative all_map => tested.
  move=> i; rewrite /share; elim: w tested => [_|e w shorter /andP [/(no_moreP M) + /shorter]]; rewrite ?big_nil //.
  rewrite zeroE big_cons.
  by case: ifP => // _; apply: addr_ge0.
- by apply: eq_bigr => e _; rewrite multipliedE (kappa_ofE M (worth M) n).
- by apply: eq_bigr => e _; rewrite scaleE (pull_ofE (of_scalarE M)).
by apply: eq_bigr => e _; rewrite multipliedE (constant_ofE (of_scalarE M)).
Qed.

Lemma weighedP w c q (lambda := @share p (weights_of w)) : weighed n rows w = Ok (c, q) ->
  [/\ W1 lambda, W2 P lambda, xrow c = weights_center P lambda & M q = weights_value P lambda].
Proof.
rewrite /weighed; case found: named => [s|] //; have [signs of_kappa of_pull of_constant] := namedP found.
case: ifP => // /signs w1; case: ifP => // /(equalP M); rewrite of_kappa oneE => w2 [<- <-].
by rewrite !(listE M) of_pull of_constant.
Qed.

Lemma check_multipliersP aim places values (T := goal_in M n aim) :
  check_multipliers n rows aim places values = passed ->
  exists lambda, [/\ M1 lambda, M2 P T lambda, M3 P T lambda & M4 P T lambda].
Proof.
rewrite {}/T /check_multipliers; move: (long_zip _ _) => w; case found: named => [s|] //; cbv zeta => checked.
have [signs of_kappa of_pull of_constant] := namedP found; exists (share w).
case: aim checked => [[z rho ?]|d h]; case: ifP => // /signs m1.
all: case: ifP => // /(no_moreP M) +; case: ifP => // /(no_moreP M) +; case: ifP => // /(no_moreP M) + + + _.
all: rewrite /M2 /M3 /M4 !slack_sum !(listE M) of_kappa of_pull of_constant.
all: move: (\sum_k _ * kappa _) (\sum_k _ *: pull _) (\sum_k _ * constant_term _) => k m c.
all: rewrite /slack /= /center_in /= ?subr0 => m4 m3 m2; split=> //.
- by move: m3; apply: le_by; expand.
- by move: m4; rewrite -subr_ge0; apply: le_by; expand.
- by move: m3; apply: le_by; expand.
- by move: m4; rewrite -subr_ge0; apply: le_by; expand.
Qed.

End Named.

Theorem check_empty_sound rows w x :
  check_empty n rows w = passed -> ~ in_numbered (region_in M n rows) (unzip1 w) x.
Proof.
rewrite /check_empty; case found: weighed => [[c q]|] //; have [w1 w2 _ of_q] := weighedP (presents_own rows) found.
case: ifP => // /(lessP M); rewrite of_q zeroE => w3 _ inside; apply: (weights_conflict w1 w2 w3 (x := x)) => i nonzero.
apply: inside; apply: contraNT nonzero; rewrite /share /weights_of long_mapE big_map /=.
elim: (w) => [|e v shorter]; rewrite ?big_nil // big_cons inE negb_or eq_sym.
by case/andP => /negbTE ->.
Qed.

Theorem check_point_sound rows w c : check_point n rows w = Ok c ->
  forall x, Omega (region_in M n rows) x <-> x = xrow c.
Proof.
rewrite /check_point; case found: weighed => [[z q]|] //;
  have [w1 w2 of_z of_q] := weighedP (presents_own rows) found.
case: ifP => // /(equalP M); rewrite of_q zeroE => w4;
  case: ifP => // /(in_everyP (of_scalarE M) (filler_row K)) + [<-].
by rewrite of_z; apply: weights_point.
Qed.

Theorem check_multipliers_sound rows aim places values :
  check_multipliers n rows aim places values = passed -> entails (region_in M n rows) (goal_in M n aim).
Proof. by case/(check_multipliersP (presents_own rows)) => lambda []; apply: multipliers_sound. Qed.

End Soundness.
