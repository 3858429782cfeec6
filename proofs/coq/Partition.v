(* The partition reduction: n integers split into two halves of equal sum exactly when v = n.

   The 2n + 2 balls have the centers +-e_j/2 and +-a/2. When there is no partition, v falls
   short of n by an explicit gap, so the theorem needs neither roots nor compactness. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem.

Section Partition.
Variables (R : realFieldType) (n : nat) (numbers : 'I_n -> int).
Implicit Types (x : 'rV[R]_n) (negative : {ffun 'I_n -> bool}).

Definition is_partition negative := \sum_j (-1) ^+ negative j * numbers j == 0.

Let a : 'rV[R]_n := \row_j (numbers j)%:~R.

(* Pair k of balls says |x|^2 + |normal_k . x| <= n + allowance_k. The first pair is for a. *)
Let normal (k : 'I_n.+1) : 'rV[R]_n := if unlift ord0 k is Some j then delta_mx 0 j else a.
Let allowance (k : 'I_n.+1) : R := if unlift ord0 k is Some _ then 1 else 0.

Definition partition_balls : problem R n (n.+1 + n.+1) := {|
  center i := match split i with inl k => 2%:R^-1 *: normal k | inr k => - (2%:R^-1 *: normal k) end;
  radius2 i := match split i with inl k | inr k => n%:R + allowance k + 4%:R^-1 * norm2 (normal k) end
|}.

Local Notation P := partition_balls.

Lemma in_pairs x : Omega P x <-> forall k, `|dot (normal k) x| <= n%:R - norm2 x + allowance k.
Proof.
have pair k : `|dot (normal k) x| <= n%:R - norm2 x + allowance k =
    in_ball (center P (unsplit (inl k))) (radius2 P (unsplit (inl k))) x &&
    in_ball (center P (unsplit (inr k))) (radius2 P (unsplit (inr k))) x.
  rewrite /in_ball /center /radius2 /P !unsplitK ler_norml.
  by congr (_ && _); rewrite -[LHS]subr_ge0 -[RHS]subr_ge0; congr (0 <= _); expand.
split=> [inside k|within i]; first by rewrite pair; apply/andP; split; apply: inside.
by rewrite -(splitK i); case: (split i) => k; have := within k; rewrite pair => /andP [].
Qed.

Lemma in_partition_balls x :
  Omega P x <-> `|dot a x| <= n%:R - norm2 x /\ forall j, `|x 0 j| <= n%:R - norm2 x + 1.
Proof.
have coordinate j : dot (delta_mx 0 j) x = x 0 j.
  by rewrite /dot (bigD1 j) //= big1 => [|k /negbTE other]; rewrite mxE eqxx ?other ?eqxx ?mul0r ?mul1r ?addr0.
split=> [/in_pairs within|[balanced boxed]].
  split=> [|j]; first by have := within ord0; rewrite /normal /allowance unlift_none addr0.
  by have := within (lift ord0 j); rewrite /normal /allowance liftK coordinate.
by apply/in_pairs => k; rewrite /normal /allowance; case: (unlift ord0 k) => [j|]; rewrite ?coordinate ?addr0.
Qed.

(* The intersection is symmetric about 0, so a ball around it reaches as far as any of its points. *)
Lemma symmetric_bound x : Omega P x -> lower_bound P (norm2 x).
Proof.
move=> inside z rho upper; have opposite : Omega P (- x).
  case/in_partition_balls: inside => balanced boxed; apply/in_partition_balls.
  by rewrite /norm2 dotNl !dotNr opprK normrN; split=> // j; rewrite mxE normrN.
apply: (le_by (norm2 z + 2%:R^-1 * ((rho - norm2 (x - z)) + (rho - norm2 (- x - z))))); first expand.
by rewrite addr_ge0 ?norm2_ge0 // mulr_ge0 ?invr_ge0 ?ler0n // addr_ge0 // subr_ge0; apply: upper.
Qed.

Let signs negative : 'rV[R]_n := \row_j (-1) ^+ negative j.

Lemma signed_sum negative : dot a (signs negative) = (\sum_j (-1) ^+ negative j * numbers j)%:~R.
Proof. by rewrite rmorph_sum; apply: eq_bigr => j _; rewrite !mxE rmorphM rmorph_sign mulrC. Qed.

Theorem partition_found negative : is_partition negative -> smallest_ball P 0 n%:R.
Proof.
move/eqP => balanced; apply: bounds_meet.
  by move=> x /in_partition_balls [/(le_trans (normr_ge0 _))]; rewrite /in_ball subr0 subr_ge0.
have length : norm2 (signs negative) = n%:R.
  by rewrite /norm2 /dot; under eq_bigr do rewrite mxE -expr2 sqrr_sign; rewrite sumr_const card_ord.
rewrite -length; apply/symmetric_bound/in_partition_balls.
by rewrite length subrr signed_sum balanced normr0; split=> // j; rewrite mxE normr_sign add0r.
Qed.

(* A point with |x|^2 = n - t in the box of half-width 1 + t is near a vertex of the cube. *)
Lemma near_the_cube x t j : 0 <= t -> norm2 x = n%:R - t -> (forall k, `|x 0 k| <= t + 1) ->
  `|1 - `|x 0 j| | <= (2%:R * n%:R + 1) * t.
Proof.
move=> t_ge0 length boxed; have width_gt0 : 0 < t + 1 by rewrite ltr_paddl.
have nt_ge0 : 0 <= n%:R * t by rewrite mulr_ge0 ?ler0n.
pose room k := t + 1 - `|x 0 k|; have room_ge0 k : 0 <= room k by rewrite subr_ge0.
have total : \sum_k room k * (t + 1 + `|x 0 k|) = n%:R * (t + 1) ^+ 2 - norm2 x.
  rewrite -[n in n%:R]card_ord mulr_natl -sumr_const -sumrB; apply: eq_bigr => k _.
  by rewrite -expr2 -(real_normK (num_real (x 0 k))) /room; arithmetic.
have small : room j <= (2%:R * n%:R + 1) * t.
  rewrite -(ler_pmul2r width_gt0); apply: (@le_trans _ _ (\sum_k room k * (t + 1 + `|x 0 k|))).
    rewrite (bigD1 j) //= ler_paddr ?ler_wpmul2l ?ler_addl // sumr_ge0 // => k _.
    by rewrite mulr_ge0 // addr_ge0 // ltW.
  by rewrite total length; apply: (le_by (n%:R * t * t + t * t)); [arithmetic | rewrite addr_ge0 // mulr_ge0].
rewrite ler_norml; apply/andP; split.
  by apply: (le_by (room j + (n%:R * t + n%:R * t))); [rewrite /room; arithmetic | rewrite addr_ge0 // addr_ge0].
by apply: le_trans small; apply: (le_by t) => //; rewrite /room; arithmetic.
Qed.

Definition partition_gap : R := (1 + (2%:R * n%:R + 1) * \sum_j `|(numbers j)%:~R|)^-1.

Lemma partition_gap_gt0 : 0 < partition_gap.
Proof. by rewrite invr_gt0 ltr_paddr // mulr_ge0 ?sumr_ge0 // addr_ge0 // mulr_ge0 ?ler0n. Qed.

Theorem partition_missing : (forall negative, ~~ is_partition negative) -> encloses P 0 (n%:R - partition_gap).
Proof.
move=> none x /in_partition_balls; set t := n%:R - norm2 x => -[balanced boxed].
have t_ge0 : 0 <= t := le_trans (normr_ge0 _) balanced.
rewrite /in_ball subr0 ler_subr_addr -ler_subr_addl -/t -[partition_gap]mulr1 ler_pdivr_mull; last first.
  by rewrite -invr_gt0 partition_gap_gt0.
(* Round x to the cube. The signed sum is a nonzero integer, yet it is close to a.x. *)
pose negative := [ffun j => x 0 j < 0]; apply: (@le_trans _ _ `|dot a (signs negative)|).
  by rewrite signed_sum -intr_norm ler1z -gtz0_ge1 normr_gt0; apply: none.
rewrite -(subrK x (signs negative)) dotDr [_ * t]mulrDl mul1r [t + _]addrC (le_trans (ler_norm_add _ _)) // ler_add //.
rewrite mulrAC mulr_sumr (le_trans (ler_norm_sum _ _ _)) // ler_sum // => j _.
rewrite !mxE ffunE normrM [X in X <= _]mulrC; apply: ler_wpmul2r => //.
rewrite {2}(numEsign (x 0 j)) -{1}[_ ^+ _]mulr1 -mulrBr normrMsign.
by apply: near_the_cube => //; rewrite /t; arithmetic.
Qed.

(* v = n if and only if there is a partition. *)
Theorem partition_lemma : smallest_ball P 0 n%:R <-> exists negative, is_partition negative.
Proof.
split=> [[_ lower _]|[negative /partition_found //]]; apply/existsP; apply: contraT => /existsPn.
by move/partition_missing/lower; rewrite ler_addl oppr_ge0 leNgt partition_gap_gt0.
Qed.

End Partition.
