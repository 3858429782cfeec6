(* The value of (SQP), gamma, and the ratio between that value and the optimum. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Programs Relaxations Semidefinite.

Section Sqp.
Variables (R : rcfType) (n p : nat) (P : problem R n p).
Implicit Types (x : 'rV[R]_n) (t q : R) (lambda mu : 'I_p -> R).
Local Notation a := (center P).
Local Notation r2 := (radius2 P).

Theorem sqp_optimal lambda : simplex lambda -> F1 P (blend P lambda) (sqp_objective P lambda) ->
  is_min (SQP P) (sqp_objective P lambda).
Proof.
move=> weights /lifted feasible; split=> [|v [other /simplex_bound /(_ feasible) + ->]]; first by exists lambda.
by apply: le_trans; rewrite ler_paddl ?norm2_ge0 // addrAC subrr add0r.
Qed.

Lemma sqp_encloses lambda : simplex lambda -> encloses P (blend P lambda) (sqp_objective P lambda).
Proof. by move=> weights x /on_paraboloid /(simplex_bound weights); rewrite subrr addr0. Qed.

Definition Q1 q := 0 < q.
Definition G1 mu := forall i, 0 <= mu i.
Definition G2 mu := \sum_i mu i = 1.
Definition G3 mu t := forall i, norm2 (blend P mu - a i) <= t * r2 i.
Definition G4 mu t := \sum_i mu i * (t * r2 i - norm2 (blend P mu - a i)) <= 0.

Lemma mean_le mu (f : 'I_p -> R) c : G1 mu -> G2 mu -> (forall i, f i <= c) -> \sum_i mu i * f i <= c.
Proof. by move=> g1 g2 each; rewrite -[c]mul1r -g2 mulr_suml ler_sum // => i _; apply: ler_wpmul2l. Qed.

Lemma mean_ge mu (f : 'I_p -> R) c : G1 mu -> G2 mu -> (forall i, c <= f i) -> c <= \sum_i mu i * f i.
Proof. by move=> g1 g2 each; rewrite -[c]mul1r -g2 mulr_suml ler_sum // => i _; apply: ler_wpmul2l. Qed.

Lemma scaled_slacks mu t x : \sum_i mu i * (t * r2 i - norm2 (x - a i)) =
  t * (\sum_i mu i * r2 i) - \sum_i mu i * norm2 (a i - x).
Proof. by rewrite mulr_sumr -sumrB; apply: eq_bigr => i _; rewrite norm2_distC; arithmetic. Qed.

(* The weights rule out every smaller scale, by the parallel axis theorem. *)
Lemma no_room mu t x : G2 mu -> G4 mu t ->
  t * (\sum_i mu i * r2 i) + norm2 (x - blend P mu) <= \sum_i mu i * norm2 (a i - x).
Proof.
by move=> g2; rewrite /G4 scaled_slacks subr_le0 (distances_from_mean x g2 (erefl (blend P mu))) ler_add2r.
Qed.

Theorem gamma_sound c q mu t : F1 P c q -> Q1 q -> G1 mu -> G2 mu -> G3 mu t -> G4 mu t ->
  [/\ is_min (scales P) t, 0 <= t & t < 1].
Proof.
move=> f1 q1 g1 g2 g3 g4; have positive : 0 < \sum_i mu i * r2 i.
  by apply: lt_le_trans q1 (mean_ge g1 g2 _) => i; apply: F1_radius f1.
have least u x room : (forall i, room <= u * r2 i - norm2 (x - a i)) -> room <= (u - t) * \sum_i mu i * r2 i.
  move/(mean_ge g1 g2)/le_trans; apply; rewrite scaled_slacks mulrBl ler_sub //.
  by apply: le_trans (no_room x g2 g4); rewrite ler_addl norm2_ge0.
split; last by rewrite -subr_gt0 -(pmulr_lgt0 _ positive) (lt_le_trans q1) // (least _ c) // => i; rewrite mul1r.
  split=> [|u [x within]]; first by exists (blend P mu).
  by rewrite -subr_ge0 -(pmulr_lge0 _ positive) (least _ x) // => i; rewrite subr_ge0.
rewrite -(pmulr_lge0 _ positive) mulr_sumr sumr_ge0 // => i _.
by rewrite mulrCA mulr_ge0 // (le_trans (norm2_ge0 _) (g3 i)).
Qed.

(* The intersection holds the ball of radius (1 - gamma) sqrt q around a point of the balls scaled by gamma. *)
Lemma inner_ball x gamma w : 0 <= gamma <= 1 -> (forall i, norm2 (x - a i) <= gamma ^+ 2 * r2 i) ->
  (forall i, norm2 w <= r2 i) -> Omega P (x + (1 - gamma) *: w).
Proof.
case/andP => low; rewrite -subr_ge0 => high near short i; suff : norm2 (x + (1 - gamma) *: w - a i) <= r2 i by [].
rewrite addrAC; move: (x - a i) (r2 i) (near i) (short i) => u r {}near {}short.
have r_ge0 := le_trans (norm2_ge0 w) short; have across : dot u w <= gamma * r.
  rewrite (le_trans (ler_norm _)) // -ler_sqr ?nnegrE ?mulr_ge0 // real_normK ?num_real //.
  apply: le_trans (cauchy_schwarz u w) (le_trans (ler_pmul (norm2_ge0 _) (norm2_ge0 _) near short) _); arithmetic.
move: near short across; rewrite -subr_ge0 => near; rewrite -subr_ge0 => short; rewrite -subr_ge0 => across.
have mixed := mulr_ge0 high across.
by apply: le_by (addr_ge0 (addr_ge0 near (mulr_ge0 (sqr_ge0 (1 - gamma)) short)) (addr_ge0 mixed mixed)); expand.
Qed.

Theorem ratio_sound c q mu t : (0 < n)%N -> F1 P c q -> Q1 q -> G1 mu -> G2 mu -> G3 mu t -> G4 mu t ->
  lower_bound P (ratio (Num.sqrt t) * q).
Proof.
move=> some f1 q0 g1 g2 g3 g4; have [[[x near] _] t_ge0 /ltW /ler_wsqrtr] := gamma_sound f1 q0 g1 g2 g3 g4.
rewrite sqrtr1; set gamma := Num.sqrt t => high z rho upper; have low : 0 <= gamma := sqrtr_ge0 t; have q1 := ltW q0.
pose w : 'rV[R]_n := Num.sqrt q *: delta_mx 0 (Ordinal some).
have length : norm2 w = q by rewrite /norm2 dotZl dotZr -/(norm2 _) norm2_axis mulr1 -expr2 sqr_sqrtr.
have reached u : norm2 u = q -> 0 <= rho - norm2 (x + (1 - gamma) *: u - z).
  move=> long; rewrite subr_ge0; apply/upper/inner_ball => [|i|i]; rewrite ?low ?long ?(F1_radius i f1) //.
  by rewrite sqr_sqrtr.
apply: (@le_trans _ _ ((1 - gamma) ^+ 2 * q)).
  have large : 1 <= Num.sqrt 2%:R + gamma by rewrite ler_paddr // -{1}sqrtr1 ler_wsqrtr // ler1n.
  rewrite ler_wpmul2r // /ratio expr_div_n ler_pimulr ?sqr_ge0 // invf_le1 ?exprn_ege1 //.
  by rewrite exprn_gt0 // (lt_le_trans ltr01).
have back : norm2 (- w) = q by rewrite -length; move: (w) => u; expand.
have half : 0 <= 2%:R^-1 :> R by rewrite invr_ge0 ler0n.
apply: le_by (addr_ge0 (norm2_ge0 (x - z)) (mulr_ge0 half (addr_ge0 (reached _ length) (reached _ back)))).
by rewrite -length; move: (w) => u; expand.
Qed.

Lemma ratio_falls (gamma larger : R) : 0 <= gamma -> gamma <= larger -> larger <= 1 -> ratio larger <= ratio gamma.
Proof.
move=> low between high; have below : 0 < Num.sqrt 2%:R + gamma by rewrite ltr_paddr // sqrtr_gt0 ltr0n.
have more : Num.sqrt 2%:R + gamma <= Num.sqrt 2%:R + larger by rewrite ler_add2l.
have above := lt_le_trans below more; have left : 0 <= 1 - larger by rewrite subr_ge0.
have inverse : 0 <= (Num.sqrt 2%:R + larger)^-1 by rewrite invr_ge0 ltW.
suff falls : (1 - larger) / (Num.sqrt 2%:R + larger) <= (1 - gamma) / (Num.sqrt 2%:R + gamma).
  by apply: ler_pmul (falls) (falls); apply: mulr_ge0.
by apply: ler_pmul left inverse _ _; rewrite ?ler_sub ?lef_pinv.
Qed.

(* For two centers at the squared distance d2, and the ball k of least radius. *)
Definition G5 (applies : bool) (d2 : R) k := (forall l, r2 k <= r2 l) /\ applies = (d2 < 2%:R * r2 k).
Definition G6 (applies : bool) (d2 : R) := applies -> forall i j, norm2 (a i - a j) <= d2.

Theorem simple_gamma_sound c q mu t applies i j k : F1 P c q -> Q1 q -> G1 mu -> G2 mu -> G4 mu t ->
  G5 applies (norm2 (a i - a j)) k -> G6 applies (norm2 (a i - a j)) ->
  let s := norm2 (a i - a j) / (2%:R * r2 k) in
  if applies then [/\ is_max (spans P) s, t <= s & s < 1] else spans P s /\ 1 <= s.
Proof.
move=> f1 q1 g1 g2 g4 [least g5] g6 s; have member : spans P s by exists i, j, k.
have positive l : 0 < 2%:R * r2 l by rewrite mulr_gt0 ?ltr0n // (lt_le_trans q1 (F1_radius l f1)).
have : applies = (s < 1) by rewrite ltr_pdivr_mulr // mul1r.
case: applies {g5} g6 => [/(_ isT) farthest|_] /esym below; last by rewrite leNgt below.
have s_ge0 : 0 <= s by rewrite divr_ge0 ?norm2_ge0 ?ltW.
have apart u v l : norm2 (a u - a v) <= s * (2%:R * r2 l).
  apply: le_trans (farthest u v) _; rewrite -[X in X <= _](divfK (lt0r_neq0 (positive k))).
  exact/(ler_wpmul2l s_ge0)/ler_wpmul2l/least/ler0n.
split=> //; first by split=> // _ [u [v [l ->]]]; rewrite ler_pdivr_mulr.
(* Twice the spread of the centers is a mean of their squared distances. *)
pose spread := \sum_l mu l * norm2 (a l - blend P mu); pose size := \sum_l mu l * r2 l.
have : spread <= s * (2%:R * r2 k) - spread.
  apply: (mean_le g1 g2) => v; rewrite ler_subr_addl -(distances_from_mean (a v) g2 (erefl (blend P mu))).
  exact: mean_le.
rewrite ler_subr_addr -mulr2n -[spread *+ 2]mulr_natl (mulrCA s) ler_pmul2l ?ltr0n // => narrow.
have large : r2 k <= size by apply: mean_ge.
rewrite -(@ler_pmul2r _ size); last by apply: lt_le_trans q1 (le_trans (F1_radius k f1) large).
apply: le_trans (le_trans narrow (ler_wpmul2l s_ge0 large)).
by move: g4; rewrite /G4 scaled_slacks subr_le0.
Qed.

End Sqp.
