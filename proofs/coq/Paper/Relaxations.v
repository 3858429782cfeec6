(* The values of (LP) and (SOCP), the conditions (i) and (ii), and the rounding. A gap g stands for y = |x|^2 + g. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Rows Weights Programs.

Section Relaxations.
Variables (R : rcfType) (n p : nat) (P : problem R n p).
Implicit Types (x z d : 'rV[R]_n) (y g : R) (lambda : 'I_p -> R).
Local Notation a := (center P).

Definition F1 x g := forall i, g <= radius2 P i - norm2 (x - a i).

Lemma lifted x g : F1 x g <-> lp_feasible P x (norm2 x + g).
Proof.
have same i : (g <= radius2 P i - norm2 (x - a i)) = (norm2 x + g - 2%:R * dot (a i) x + offset P i <= 0).
  by rewrite -[LHS]subr_le0 /offset; congr (_ <= _); move: (a i) => u; expand.
by split=> feasible i; [rewrite -same | rewrite same].
Qed.

Lemma on_paraboloid x : Omega P x <-> lp_feasible P x (norm2 x).
Proof.
rewrite -[norm2 x]addr0; split=> [inside|/lifted feasible i]; last by have := feasible i; rewrite subr_ge0.
by apply/lifted => i; rewrite subr_ge0; apply: inside.
Qed.

Lemma F1_inside x g : F1 x g -> 0 <= g -> Omega P x.
Proof. by move=> feasible g_ge0 i; have := le_trans g_ge0 (feasible i); rewrite subr_ge0. Qed.

Lemma F1_radius x g i : F1 x g -> g <= radius2 P i.
Proof. by move/(_ i)/le_trans; apply; rewrite ler_subl_addr ler_addl norm2_ge0. Qed.

Lemma sum_kappa lambda : \sum_i lambda i * kappa (P i) = \sum_i lambda i.
Proof. by apply: eq_bigr => i _; apply: mulr1. Qed.

Lemma sum_constant_term lambda : \sum_i lambda i * constant_term (P i) = - \sum_i lambda i * offset P i.
Proof. by rewrite -sumrN; apply: eq_bigr => i _; rewrite -mulrN opprB. Qed.

(* The format's weights are a point of (SQP), and their value is its objective. *)
Lemma weights_simplex lambda : W1 lambda -> W2 P lambda -> simplex lambda.
Proof. by rewrite /W2 sum_kappa. Qed.

Lemma weights_objective lambda : weights_value P lambda = sqp_objective P lambda.
Proof. by rewrite /weights_value sum_constant_term addrC. Qed.

Lemma weak_duality lambda x y : (forall i, 0 <= lambda i) -> lp_feasible P x y ->
  (\sum_i lambda i) * y - 2%:R * dot (blend P lambda) x + \sum_i lambda i * offset P i <= 0.
Proof.
move=> signs feasible; rewrite dot_combination mulr_suml mulr_sumr -sumrB -big_split /=.
rewrite -oppr_ge0 -sumrN sumr_ge0 // => i _; rewrite oppr_ge0.
by apply: le_trans (mulr_ge0_le0 (signs i) (feasible i)); arithmetic.
Qed.

Lemma simplex_bound lambda x y : simplex lambda -> lp_feasible P x y ->
  norm2 (x - blend P lambda) + (y - norm2 x) <= sqp_objective P lambda.
Proof.
case=> signs total /(weak_duality signs); rewrite total -oppr_ge0 /sqp_objective; apply: le_by.
by move: (blend _ _) (bigop _ _ _) => c s; expand.
Qed.

Lemma UQ_in_SOCP z v : UQ P z v -> SOCP P z v.
Proof. by case=> x /on_paraboloid feasible ->; exists x, (norm2 x). Qed.

Lemma SOCP_in_LP z v : SOCP P z v -> LP P z v.
Proof. by case=> x [y [feasible _ ->]]; exists x, y. Qed.

Lemma UQ_encloses z rho : (forall v, UQ P z v -> v <= rho - norm2 z) -> encloses P z rho.
Proof.
move=> upper x inside; have /upper : UQ P z (norm2 x - 2%:R * dot z x) by exists x.
by rewrite -subr_ge0; apply: le_by; expand.
Qed.

Section LinearProgram.
Variable z : 'rV[R]_n.

Definition R1 lambda := blend P lambda = z.
Definition R2 lambda x g := norm2 (x - z) + g = sqp_objective P lambda.
Definition R3 d (dy : R) := forall i, 0 <= 2%:R * dot (a i) d - dy.
Definition R4 d (dy : R) := 0 < dy - 2%:R * dot z d.
Definition R5 c g : Prop := match c with Eq => g = 0 | Lt => g < 0 | Gt => 0 < g end.

Lemma LP_bound lambda v : simplex lambda -> R1 lambda -> LP P z v -> v <= sqp_objective P lambda - norm2 z.
Proof.
move=> weights r1 [x [y [/(simplex_bound weights) + ->]]]; rewrite r1 -subr_ge0; apply: le_by; expand.
Qed.

Theorem lp_optimal lambda x g : simplex lambda -> F1 x g -> R1 lambda -> R2 lambda x g ->
  is_max (LP P z) (norm2 (x - z) + g - norm2 z).
Proof.
move=> weights /lifted feasible r1 r2; split=> [|v]; last by rewrite r2; apply: LP_bound.
by exists x, (norm2 x + g); split=> //; expand.
Qed.

Theorem lp_case c x g : is_max (LP P z) (norm2 (x - z) + g - norm2 z) -> F1 x g -> R5 c g -> in_case P z c.
Proof.
move=> optimal /lifted feasible r5; exists x, (norm2 x + g); split=> //.
  by move: optimal; congr is_max; expand.
by case: c r5 => /= [->||]; rewrite ?addr0 ?gtr_addl ?ltr_addl.
Qed.

Theorem lp_unbounded d dy : R3 d dy -> R4 d dy -> unbounded (LP P z).
Proof.
move=> r3 r4 v; pose depth := \sum_i `|offset P i|; pose t := (`|v + depth| + 1) / (dy - 2%:R * dot z d).
exists (t * (dy - 2%:R * dot z d) - depth); last first.
  by rewrite divfK ?lt0r_neq0 // ltr_subr_addr ltr_spaddr ?ler_norm.
exists (t *: d), (t * dy - depth); split=> [i|]; last expand.
apply: (le_by (t * (2%:R * dot (a i) d - dy) + (depth - offset P i))); first expand.
rewrite addr_ge0 //; first by rewrite mulr_ge0 // divr_ge0 ?(ltW r4) // addr_ge0.
by rewrite subr_ge0 /depth (bigD1 i) //= ler_paddr ?ler_norm ?sumr_ge0.
Qed.

(* What the LP's ray or its weights have shown. *)
Definition lp_settled (ray : bool) := if ray then unbounded (LP P z) else in_hull P z.

Definition H1 (stated ray : bool) := stated = ray.
Definition H2 d := d != 0.
Definition H3 d := forall i, 0 <= dot (a i - z) d.
Definition H4 lambda := blend P lambda = z.
Definition H5 lambda := forall d, (forall i, 0 < lambda i -> dot (a i - z) d = 0) -> d = 0.

Theorem first_condition stated ray : lp_settled ray -> H1 stated ray -> (stated <-> condition_i P z).
Proof.
case: ray => settled ->; split=> // _ [lambda weights r1].
by have [v /(LP_bound weights r1)] := settled (sqp_objective P lambda - norm2 z); rewrite ltNge => ->.
Qed.

Theorem second_condition_holds d : H2 d -> H3 d -> condition_ii P z.
Proof. by exists d. Qed.

Theorem second_condition_fails lambda : simplex lambda -> H4 lambda -> H5 lambda -> ~ condition_ii P z.
Proof.
case=> signs total h4 h5 [d /eqP nonzero ahead]; apply/nonzero/h5 => i /lt0r_neq0/mulfI; apply; rewrite mulr0.
apply: (@psumr_eq0P _ _ predT (fun i => lambda i * dot (a i - z) d)) => // [j _|]; first exact: mulr_ge0.
rewrite -dot_combination; under eq_bigr do rewrite scalerBr.
by rewrite sumrB -scaler_suml total scale1r -h4 subrr dot0l.
Qed.

Definition R6 g := 0 <= g.
Definition R7 g := g <= 0.

Lemma socp_feasible x g : F1 x g -> R6 g -> SOCP P z (norm2 (x - z) + g - norm2 z).
Proof. by move=> /lifted feasible r6; exists x, (norm2 x + g); split; rewrite ?ler_addl //; expand. Qed.

Theorem socp_exact x g : is_max (SOCP P z) (norm2 (x - z) + g - norm2 z) -> F1 x g -> R6 g -> R7 g ->
  is_max (UQ P z) (norm2 (x - z) + g - norm2 z).
Proof.
case=> _ upper feasible r6 r7; split=> [|v /UQ_in_SOCP /upper //]; exists x; first exact: F1_inside r6.
have -> : g = 0 by apply/le_anti/andP.
expand.
Qed.

Lemma socp_empty lambda v : simplex lambda -> sqp_objective P lambda < 0 -> ~ SOCP P z v.
Proof.
move=> weights + [x [y [/(simplex_bound weights) bound cone _]]].
by rewrite ltNge (le_trans _ bound) // addr_ge0 ?norm2_ge0 ?subr_ge0.
Qed.

Lemma socp_point lambda : simplex lambda -> sqp_objective P lambda = 0 -> Omega P (blend P lambda) ->
  is_max (SOCP P z) (norm2 (blend P lambda - z) + 0 - norm2 z).
Proof.
move=> weights zero inside; split; first by apply: socp_feasible (lexx 0) => i; rewrite subr_ge0; apply: inside.
move=> v [x [y [/(simplex_bound weights) + cone ->]]]; rewrite zero => bound.
have /norm2_le0/subr0_eq same : norm2 (x - blend P lambda) <= 0 by rewrite (le_trans _ bound) // ler_addl subr_ge0.
by move: bound; rewrite -same -oppr_ge0; apply: le_by; expand.
Qed.

Definition A1 (t : R) := t < 1.
Definition A2 x0 t := (forall i, norm2 (x0 - a i) <= t * radius2 P i) /\ exists i, norm2 (x0 - a i) = t * radius2 P i.
Definition A3 (lp : R) x0 t x := ratio (Num.sqrt t) * (lp - norm2 (x0 - z)) <= norm2 (x - z) - norm2 (x0 - z).

Theorem rounding_sound lp x0 t x : in_case P z Gt -> Omega P x -> A1 t -> A2 x0 t -> A3 lp x0 t x ->
  rounds P z (lp - norm2 z) x0 t x.
Proof.
case=> u [y [+ _]]; rewrite -[y](subrK (norm2 u)) addrC ltr_addl => /lifted feasible gap inside a1 [scaled [i tight]].
have positive j : 0 < radius2 P j := lt_le_trans gap (F1_radius j feasible).
move=> a3; split=> //; last by move: a3; rewrite /A3; congr (_ * _ <= _); expand.
split=> [|s [j ->]]; last by rewrite ler_pdivr_mulr.
by exists i; rewrite tight mulfK ?lt0r_neq0.
Qed.

End LinearProgram.
End Relaxations.
