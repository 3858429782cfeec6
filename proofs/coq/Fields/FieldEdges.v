(* The corners of the rule `edges` in the numbers of a field. Each vertex and each edge solves a system of its own. *)

From Chebball Require Import Arithmetic Vectors Problem Rows Bases Edges Integers Numbers Certificate Verdicts.
From Chebball Require Import Points Balls Facets Corners RowNumbers System SupportCheck.

Section Program.
Variables (A : operations) (root : A -> A) (n : nat).
Local Open Scope element_scope.

(* A row is its coefficients (-kappa, 2 a) and its c. A point (x, y), or a direction, is the list y :: x. *)
Definition rate (r : equation A) v := xdot n.+1 r.1 v.

Definition signed (x : A) := match sign_of x with Some Lt => (-1)%Z | Some Gt => 1%Z | _ => 0%Z end.

Definition slack_at (aim : goal A) x y :=
  match aim with
  | InBall t => let z := target_center t in target_radius2 t - (y - 2 * xdot n z x + xdot n z z)
  | InHalfspace g h => h - xdot n g x
  end.

Definition in_goal aim x :=
  (if aim is InBall t then has (xequal n x) (on_sphere t) else false) || (0 <= slack_at aim x (xdot n x x)).

Definition depth_of (v : seq A) := head 0 v - xdot n (behead v) (behead v).

(* v + tau e is on the paraboloid when a tau^2 + b tau is the depth. A vertical edge gets there only downwards. *)
Definition exit_step v e :=
  let a := xdot n (behead e) (behead e) in let b := 2 * xdot n (behead v) (behead e) - head 0 e in
  if 0 < a then Some ((root (b * b + 2 * 2 * a * depth_of v) - b) / (2 * a))
  else if is_zero a && (0 < b) then Some (depth_of v / b) else None.

Definition field_corner (row_at : Z -> equation A) aim (_ : unit) basis :=
  let solution f := solve n.+1 1 [seq ((row_at k).1, f k) | k <- basis] in
  let edges := [seq solution (fun k => if (k =? i)%Z then 1 else 0) | i <- basis] in
  let edge i := odflt [::] (nth None edges (find (Z.eqb i) basis)) in
  if (solution (fun k => - (row_at k).2), all isSome edges) is (Some v, true) then
    let gives_way i j :=
      let r := row_at j in let slack := r.2 + rate r v in
      all (fun x => isSome (sign_of x)) (slack :: [seq rate r (edge k) | k <- basis]) &&
      enters (fun k => signed (rate r (edge k))) (signed slack) basis i j in
    let exit_meets i :=
      if exit_step v (edge i) is Some tau
        then in_goal aim (xadd (behead v) (xscale tau (behead (edge i)))) else false in
    Some (tt, Corner (0 < depth_of v) (fun _ => slack_at aim (behead v) (head 0 v) < 0) gives_way exit_meets)
  else None.

End Program.

Section Soundness.
Variables (R : rcfType) (A : operations) (M : model R A) (root : A -> A) (n p : nat) (P : region R n p).
Variables (rootE : forall x, M (root x) = Num.sqrt (M x)) (row_at : Z -> equation A).
Local Notation xs v := (list_by M n (behead v)).
Local Notation y v := (M (head 0%E v)).

Variable row_atE : forall i v, M (row_at (name i)).2 = constant_term (P i) /\
  M (rate n (row_at (name i)) v) = 2%:R * dot (pull (P i)) (xs v) - kappa (P i) * y v.

Lemma signedP x : sign_of x -> sgn (M x) = (signed x ?= 0)%Z.
Proof. by rewrite /signed; case found: sign_of => [s|] //; rewrite (sign_ofP M found); case: (s). Qed.

Lemma slack_atE aim x h : M (slack_at n aim x h) = slack (goal_in M n aim) (list_by M n x, M h).
Proof.
case: aim => [t|g b]; rewrite /= !(listE M); first by rewrite slackE.
by rewrite /slack /= dotNl dotZl; field.
Qed.

Lemma in_goalP aim x : is_goal M n aim -> in_goal n aim x -> satisfies (goal_in M n aim) (list_by M n x).
Proof.
move=> on_it /orP [|/(no_moreP M)]; last by rewrite satisfiesE zeroE slack_atE dotE.
case: aim on_it => // t /(all_nthP [::]) each /(has_nthP [::]) [k /each /eqP far /(equal_listsP M) ->].
by rewrite /= /in_ball far.
Qed.

Lemma exit_stepP v e tau : 0 < M (depth_of n v) -> exit_step root n v e = Some tau ->
  0 <= M tau /\ norm2 (xs v + M tau *: xs e) = y v + M tau * y e.
Proof.
rewrite /exit_step; set a := xdot _ _ _; set b := (2 * _ - _)%E; set d := depth_of _ _; cbv zeta => deep found.
suff [? solves] : 0 <= M tau /\ M a * M tau ^+ 2 + M b * M tau = M d.
  split=> //; apply: subr0_eq; rewrite -(subrr (M d)) -{1}solves /d /depth_of /a /b !(listE M).
  by move: (xs v) (xs e) => ? ?; expand.
move: (a) (b) (d) deep found => {}a {}b {}d deep; case: ifP => [/(lessP M) + [<-]|_]; last first.
  case: ifP => // /andP [/(is_zeroP M) -> /(lessP M)] + [<-]; rewrite !(elementE M) => positive.
  by split; [rewrite divr_ge0 ?ltW | field; rewrite lt0r_neq0].
rewrite !(elementE M, rootE) => positive; set r := _ + _ * M d.
have small : M b ^+ 2 <= r by rewrite expr2 ler_addl !mulr_ge0 ?ler0n ?ltW.
split.
  by rewrite divr_ge0 ?mulr_ge0 ?ler0n ?(ltW positive) // subr_ge0 (le_trans (ler_norm _)) // -sqrtr_sqr ler_wsqrtr.
transitivity ((Num.sqrt r ^+ 2 - M b ^+ 2) / (4%:R * M a)); first by field; rewrite lt0r_neq0.
by rewrite sqr_sqrtr ?(le_trans (sqr_ge0 _) small) // /r; field; rewrite lt0r_neq0.
Qed.

Lemma solutionP basis f v i : solve n.+1 1%E [seq ((row_at k).1, f k) | k <- basis] = Some v -> i \in set_of p basis ->
  M (rate n (row_at (name i)) v) = M (f (name i)).
Proof.
case/(solveP (M := M)) => [|_ + _]; first by rewrite oneE oner_neq0.
by rewrite all_map inE dotE => /allP /[apply] /eqP.
Qed.

Theorem field_cornerP aim before basis after c : is_goal M n aim -> well_formed n (Z.of_nat p) basis ->
  sorted Z.ltb basis ->
  field_corner root n row_at aim before basis = Some (after, c) -> is_corner P (goal_in M n aim) (set_of p basis) c.
Proof.
move=> on_it formed in_order; rewrite /field_corner; set I := set_of p basis; cbv zeta.
set edges := [seq solve _ _ _ | _ <- basis]; pose edge i := odflt [::] (nth None edges (find (Z.eqb i) basis)).
case solved: solve => [v|] //; case: (all_nthP None) => // each [_ <-].
have of_edge i k : i \in I -> k \in I -> M (rate n (row_at (name k)) (edge (name i))) = (k == i)%:R.
  rewrite inE => listed kI; have : has (Z.eqb (name i)) basis by apply/hasP; exists (name i); rewrite ?Z.eqb_refl.
  move=> /[dup] /(nth_find 0%Z) /Z.eqb_spec same; rewrite has_find => small; have := each (find (Z.eqb (name i)) basis).
  rewrite /edge size_map (nth_map 0%Z) // -same => /(_ small); case found: solve => [e|] // _.
  by rewrite (solutionP found kI) -(inj_eq (@name_inj p)) -[name k == _]/(name k =? name i)%Z; case: ifP;
    rewrite (elementE M).
have slackE k : slack (P k) (xs v, y v) = M ((row_at (name k)).2 + rate n (row_at (name k)) v)%E.
  by rewrite added_toE; have [-> ->] := row_atE k v; rewrite addrA.
have at_v : is_vertex P I (xs v, y v) by move=> k kI; rewrite slackE added_toE (solutionP solved kI) negatedE subrr.
have weight alpha i (e := edge (name i)) : i \in I -> alpha i =
    2%:R * dot (\sum_(k in I) alpha k *: pull (P k)) (xs e) - (\sum_(k in I) alpha k * kappa (P k)) * y e.
  move=> iI; transitivity (\sum_(k in I) alpha k * M (rate n (row_at (name k)) e)).
    by rewrite (bigD1 i) //= big1 => [|k /andP [kI /negbTE other]];
      rewrite of_edge // ?eqxx ?other ?mulr0 ?mulr1 ?addr0.
  rewrite dot_combination mulr_sumr mulr_suml -sumrB; apply: eq_bigr => k _.
  by rewrite (row_atE k e).2; ring.
have free : independent P I by move=> alpha total mean i /(weight alpha) ->; rewrite total mean dot0l; ring.
have deep : (0 < depth_of n v)%E -> 0 < M (depth_of n v) by move/(lessP M); rewrite zeroE.
split; cbn [is_inside is_above gives_way exit_meets] => //.
- exists (xs v, y v); split=> // [/deep|/(lessP M)]; last by rewrite slack_atE zeroE.
  by rewrite !(listE M) subr_gt0.
- move=> i j iI jI /andP [/andP [of_slack]]; rewrite -/all all_map => /allP of_rates.
  have [alpha combination] := spanned (P j) (conj (card_set_of formed) free).
  apply: (entersP formed in_order free at_v iI jI combination) => [k kI|]; last by rewrite slackE signedP.
  rewrite -signedP; last by apply: of_rates; rewrite inE in kI.
  by rewrite (row_atE _ _).2 (weight alpha _ kI); case: combination => -> ->.
move=> i iI /deep {}deep; rewrite -/(edge _); case found: exit_step => [tau|] // /(in_goalP on_it).
have [tau_ge0 on_paraboloid] := exit_stepP deep found; rewrite addE scaleE; set x := _ + _ in on_paraboloid * => within.
have slacks k : k \in I -> slack (P k) (x, norm2 x) = M tau * (k == i)%:R.
  move=> kI; rewrite -of_edge // (row_atE _ _).2 -[RHS]add0r -(at_v k kI) on_paraboloid /slack /x /= dotDr dotZr.
  by ring.
exists x => //; split=> [|k /setD1P [/negbTE other kI]]; rewrite slacks // ?eqxx ?other ?mulr0 //.
by rewrite mulr1.
Qed.

End Soundness.
