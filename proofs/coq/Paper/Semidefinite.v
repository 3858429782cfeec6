(* (SDP) has the values of (SOCP), and multipliers solve (D-SDP). *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Rows Multipliers Programs Relaxations.

Section Matrices.
Variables (R : rcfType) (n : nat).
Implicit Types (u x : 'rV[R]_n) (Y : 'M[R]_n).

Lemma dot_product m (u v : 'rV[R]_m) : u *m v^T = (dot u v)%:M.
Proof. by rewrite [LHS]mx11_scalar mxE; congr _%:M; apply: eq_bigr => j _; rewrite mxE. Qed.

Lemma bordered_form Y x y u t : let w := row_mx u t%:M in
  dot (w *m bordered Y x y) w = dot (u *m Y) u + 2%:R * t * dot x u + t * t * y.
Proof.
rewrite /= mul_row_block {1}/dot big_split_ord big_ord1 /= !row_mxEr.
under eq_bigr do rewrite !row_mxEl.
by rewrite -/(dot _ _) dot_product !mul_scalar_mx !mxE !mulr1n; move: (u *m Y) => w; expand.
Qed.

Lemma bordered_semidefinite Y x y : Y^T = Y ->
  (forall u t, 0 <= dot (u *m Y) u + 2%:R * t * dot x u + t * t * y) -> semidefinite (bordered Y x y).
Proof.
move=> symmetric form; split=> [|w]; first by rewrite tr_block_mx symmetric trmxK tr_scalar_mx.
by rewrite -[w]hsubmxK [rsubmx w]mx11_scalar bordered_form.
Qed.

Lemma bordered_inner u y Y x : inner (bordered 1%:M (- u) y) (bordered Y x 1) = \tr Y - 2%:R * dot u x + y.
Proof.
rewrite /inner tr_block_mx mulmx_block mxtrace_block !mxtraceD mul1mx mxtrace_tr trmxK (mxtrace_mulC _ x).
by rewrite trmx1 mulmx1 !dot_product !mxtrace_scalar !mulr1n; expand.
Qed.

Lemma dot_axis u j : dot u (delta_mx 0 j) = u 0 j.
Proof. by rewrite /dot (bigD1 j) //= big1 => [|k /negbTE other]; rewrite mxE ?other !eqxx ?mulr0 ?mulr1 ?addr0. Qed.

Lemma norm2_axis j : norm2 (delta_mx 0 j : 'rV[R]_n) = 1.
Proof. by rewrite /norm2 dot_axis mxE !eqxx. Qed.

Lemma trace_in_cone Y x : semidefinite (bordered Y x 1) -> norm2 x <= \tr Y.
Proof.
case=> _ form; apply: ler_sum => j _; have := form (row_mx (delta_mx 0 j) (- x 0 j)%:M).
by rewrite bordered_form !dot_axis -rowE mxE; apply: le_by; arithmetic.
Qed.

End Matrices.

Section Semidefinite.
Variables (R : rcfType) (n p : nat) (P : problem R n p) (z : 'rV[R]_n).

Lemma SDP_in_SOCP v : SDP P z v -> SOCP P z v.
Proof.
case=> Y [x [/trace_in_cone cone feasible ->]]; exists x, (\tr Y).
by split=> // [i|]; [rewrite -bordered_inner | rewrite bordered_inner addr0].
Qed.

Lemma SOCP_in_SDP v : (0 < n)%N -> SOCP P z v -> SDP P z v.
Proof.
move=> some [x [y [feasible cone ->]]]; pose share := (y - norm2 x) / n%:R; pose Y := x^T *m x + share%:M.
have trace : \tr Y = y.
  rewrite mxtraceD mxtrace_mulC dot_product !mxtrace_scalar -[share *+ n]mulr_natr divfK; first by rewrite addrC subrK.
  by rewrite pnatr_eq0 -lt0n.
exists Y, x; split=> [|i|]; rewrite ?bordered_inner ?trace ?addr0 //.
apply: bordered_semidefinite => [|u t]; first by rewrite linearD /= trmx_mul trmxK tr_scalar_mx.
rewrite mulmxDr mulmxA dot_product mul_scalar_mx mul_mx_scalar.
apply: (le_by ((dot u x + t) ^+ 2 + share * norm2 u)); first expand.
by rewrite addr_ge0 ?sqr_ge0 // mulr_ge0 ?norm2_ge0 // divr_ge0 ?ler0n ?subr_ge0.
Qed.

Theorem sdp_value v : (0 < n)%N -> is_max (SOCP P z) v -> is_max (SDP P z) v.
Proof. by move=> some [attained upper]; split=> [|u /SDP_in_SOCP /upper //]; apply: SOCP_in_SDP. Qed.

Lemma dual_bound v tau : (0 < n)%N -> SOCP P z v -> DSDP P z tau -> v <= tau.
Proof.
move=> some [x [y [feasible cone ->]]] [lambda signs [_ form]]; have := weak_duality signs feasible.
move: (form (row_mx x 1%:M)) (form (row_mx (delta_mx 0 (Ordinal some)) 0%:M)).
rewrite !bordered_form !mul_mx_scalar !dotZl -!/(norm2 _) norm2_axis !(mulr0, mul0r, addr0, mulr1).
move: (blend _ _) (\sum_i lambda i) (\sum_i lambda i * _) => c s b at_x excess; rewrite -oppr_ge0 => used.
rewrite -subr_ge0 in cone; apply: le_by (addr_ge0 (addr_ge0 at_x used) (mulr_ge0 excess cone)); expand.
Qed.

Lemma dual_feasible lambda rho (T := Inside z rho) :
  M1 lambda -> M2 P T lambda -> M3 P T lambda -> M4 P T lambda -> DSDP P z (rho - norm2 z).
Proof.
move=> signs; rewrite /M2 /M3 /M4 slack_sum sum_kappa sum_constant_term -/(blend P lambda) /slack /= => m2 m3 m4.
exists lambda => //; apply: bordered_semidefinite => [|u k]; first exact: tr_scalar_mx.
rewrite mul_mx_scalar; move: (blend _ _) (\sum_i lambda i) (\sum_i lambda i * _) m2 m3 m4 => c s b.
set t := _ - (- b + _ - _); set g := c - _ - _ => m2 m3 m4; pose w := u - k *: z.
apply: (le_by ((s - 1) * norm2 w - 2%:R * k * dot g w + k ^+ 2 * t)); first by rewrite /t /g /w; expand.
move: (s - 1) (g) (t) (w) m2 m3 m4 => e {}g {}t {}w; rewrite le_eqVlt => /predU1P [<- m3|positive _].
  by rewrite !mul0r => /norm2_le0 ->; rewrite dot0l mulr0 subr0 add0r mulr_ge0 ?sqr_ge0.
rewrite -[_ <= e * t]subr_ge0 => m4; rewrite -(pmulr_rge0 _ positive).
by apply: le_by (addr_ge0 (norm2_ge0 (e *: w - k *: g)) (mulr_ge0 (sqr_ge0 k) m4)); expand.
Qed.

Theorem socp_optimal lambda x g (T := Inside z (norm2 (x - z) + g)) (v := norm2 (x - z) + g - norm2 z) :
  (0 < n)%N -> F1 P x g -> R6 g -> M1 lambda -> M2 P T lambda -> M3 P T lambda -> M4 P T lambda ->
  is_max (SOCP P z) v /\ is_min (DSDP P z) v.
Proof.
move=> some f1 /(socp_feasible z f1) primal m1 m2 m3 /(dual_feasible m1 m2 m3) dual.
by split; split=> // u also; apply: dual_bound some _ _.
Qed.

End Semidefinite.
