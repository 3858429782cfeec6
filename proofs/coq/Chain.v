(* The upper rule `chain`. proofs/chain.md has the argument in words.

   Suppose that a point xhat of the intersection lay outside B(z, rho). Count, modulo 2, the bases whose
   cone of vectors (1, a_i) holds a moving point. The count is 1 at (1, c) and 0 at -(1, xhat). But it cannot
   change on the way from (1, c) through (1, z) to -(1, xhat), since that way meets no marked facet. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Rows Bases Edges Parity.

(* Basis 0 is the root, and wall k is that of basis k + 1. The mark of ball i is that of the facet without i. *)
Record chain (R : realFieldType) (n p : nat) := Chain {
  apex : 'rV[R]_n;
  sentinel : 'rV[R]_n * R;
  walled : nat;
  chain_basis : 'I_walled.+1 -> {set 'I_p};
  wall : 'I_walled -> 'rV[R]_n;
  witnessed : nat;
  chain_witness : 'I_witnessed -> 'rV[R]_n;
  mark : 'I_walled.+1 -> 'I_p -> option 'I_witnessed
}.

Arguments Chain {R n p} apex sentinel {walled} chain_basis wall {witnessed} chain_witness mark.
Arguments chain_basis {R n p} c b.
Arguments wall {R n p} c k.
Arguments chain_witness {R n p} c e.
Arguments mark {R n p} c b i.

Section Chain.
Variables (R : realFieldType) (n p : nat) (P : problem R n p).
Variables (z : 'rV[R]_n) (rho : R) (C : chain R n p).

Local Notation c := (apex C).
Local Notation s := (sentinel C).
Local Notation basis := (chain_basis C).
Local Notation witness := (chain_witness C).

Definition chain_bases := [set basis b | b : 'I_(walled C).+1].

Definition K1 := forall b i, i \in basis b -> 0 <= slack (P i) s.
Definition K2 := rho < level z s.
Definition K3 := affinely_independent (basis ord0) (center P) /\
  exists2 w, affine_combination (basis ord0) (center P) w c & {in basis ord0, forall i, 0 < w i}.
Definition K4 := forall k i, i \in basis (lift ord0 k) -> 0 < dot (wall C k) (center P i - c).
Definition K5 := forall F : {set 'I_p}, #|F| = n ->
  ~~ odd (\sum_b \sum_(i in basis b) (~~ mark C b i && (basis b :\ i == F))).
Definition K6 := forall b i e k, i \in basis b -> mark C b i = Some e -> k \in basis b :\ i ->
  radius2 P k <= norm2 (witness e - center P k).
Definition K7 := forall e, in_ball z rho (witness e).
Definition K8 := forall e, norm2 (witness e - c) < level c s.

Let up (x : 'rV[R]_n) := homogeneous 1 x.
Let simplex (I : {set 'I_p}) := [seq up (center P i) | i <- enum I].

Lemma dot_up x a d : dot (up x) (homogeneous a d) = a + dot x d.
Proof. by rewrite dot_homogeneous mul1r. Qed.

Lemma simplex_wall (I : {set 'I_p}) a d : {in I, forall i, 0 < a + dot (center P i) d} ->
  is_wall (homogeneous a d) (simplex I).
Proof. by move=> each; rewrite /is_wall all_map; apply/allP => i; rewrite mem_enum /= dot_up => /each. Qed.

(* The unmarked facets cancel in pairs. *)
Lemma only_marked_facets (f : pred {set 'I_p}) : S7 n chain_bases -> K5 ->
  (forall b i e, i \in basis b -> mark C b i = Some e -> f (basis b :\ i) = false) ->
  \big[addb/false]_b \big[addb/false]_(i in basis b) f (basis b :\ i) = false.
Proof.
move=> s7 k5 marked; transitivity (\big[addb/false]_(F : {set 'I_p} | (#|F| == n) && f F)
    odd (\sum_b \sum_(i in basis b) (~~ mark C b i && (basis b :\ i == F)))); last first.
  by apply: big1 => F /andP [/eqP /k5 /negbTE].
have odd_sum := big_morph odd oddD (erefl : odd 0 = false).
under [RHS]eq_bigr do rewrite odd_sum; rewrite [RHS]exchange_big; apply: eq_bigr => b _ /=.
under [RHS]eq_bigr do rewrite odd_sum; rewrite [RHS]exchange_big; apply: eq_bigr => i ib /=.
rewrite big_mkcond (bigD1 (basis b :\ i)) //= big1 => [|F]; last first.
  by rewrite eq_sym => /negbTE ->; rewrite andbF if_same.
have := s7 _ (imset_f _ (isT : b \in predT)); rewrite (cardsD1 i) ib => -[->]; rewrite !eqxx.
by case: (mark C b i) (marked b i) => [e /(_ e) ->|_] //; case: (f _).
Qed.

(* The affine function w -> level w v - |e - w|^2 is at most 0 on a facet that is marked with e. So a hyperplane
   parts that facet from the points at which the function exceeds a positive margin. *)
Lemma facet_wall b i e v margin : K6 -> i \in basis b -> mark C b i = Some e ->
  {in basis b, forall k, 0 <= slack (P k) v} -> 0 < margin ->
  exists2 d, is_wall d (simplex (basis b :\ i)) & forall w, dot (up w) d = margin - (level w v - norm2 (witness e - w)).
Proof.
move=> k6 ib marked feasible positive.
have value w : margin - v.2 + norm2 (witness e) + dot w (2%:R *: (v.1 - witness e)) =
    margin - (level w v - norm2 (witness e - w)) by rewrite /level; expand.
eexists => [|w]; last by rewrite -value -dot_up.
apply: simplex_wall => k /[dup] /(k6 _ _ _ _ ib marked) outside /setD1P [_ /feasible].
by rewrite value slackE subr_ge0 subr_gt0 => /le_trans /(_ outside); rewrite -subr_le0 => /le_lt_trans; apply.
Qed.

Theorem chain_sound : S7 n chain_bases -> K1 -> K2 -> K3 -> K4 -> K5 -> K6 -> K7 -> K8 -> encloses P z rho.
Proof.
move=> s7 k1 k2 [/homogeneous_rows independent [w [total mean] positive]] k4 k5 k6 k7 k8 xhat feasible.
rewrite /in_ball leNgt; apply/negP => outside.
have [||chi [even root_counts walls]] := surrounding_cocycle (o := - up c) independent _ positive.
- by apply/s7/imset_f.
- by rewrite homogeneous_sum total mean.
(* The parity of the number of bases whose cone holds -u. *)
pose covered u := \big[addb/false]_b chi (u :: simplex (basis b)).
have unchanged u v : (forall b i e, i \in basis b -> mark C b i = Some e ->
    exists d, is_wall d [:: u, v & simplex (basis b :\ i)]) -> covered u = covered v.
  move=> parted; apply/eqP; rewrite eq_sym -negb_add -big_split /=; apply/negbT.
  rewrite -[RHS](@only_marked_facets (fun F => chi [:: u, v & simplex F])) //; last first.
    by move=> b i e /parted /[apply] -[d /walls].
  apply: eq_bigr => b _; have := even [:: u, v & simplex (basis b)].
  by rewrite !coboundary_cons coboundary_set addbA => /negbT; rewrite negb_add => /eqP.
have : covered (- up c).
  rewrite /covered big_ord_recl [chi _]root_counts big1 // => k _.
  have [i0 i0_in] : exists i, i \in basis (lift ord0 k) by apply/card_gt0P; rewrite s7 ?imset_f.
  pose gap i := dot (wall C k) (center P i - c); have [i /k4 /midf_lt [above below] least] := arg_minP gap i0_in.
  apply: (walls (homogeneous (- dot c (wall C k) - (0 + gap i) / 2%:R) (wall C k))); apply/andP; split.
    by rewrite dotNl dot_up; apply: lt_by above; rewrite /gap; expand.
  apply: simplex_wall => j /least /(lt_le_trans below); rewrite -subr_gt0.
  by apply: lt_by; rewrite /gap; expand.
rewrite (unchanged _ (- up z)) => [|b i e ib marked]; last first.
  pose gap x := level x s - norm2 (witness e - x).
  have /midf_lt [above] : 0 < Num.min (gap c) (gap z) by rewrite lt_minr !subr_gt0 k8 (le_lt_trans (k7 e)).
  have [d behind value] := facet_wall k6 ib marked (k1 b) above; rewrite lt_minr => /andP [at_c at_z].
  by exists d; apply/and3P; rewrite !dotNl !value !oppr_gt0 !(subr_lt0 _ (_ / _)).
rewrite (unchanged _ (up xhat)) => [|b i e ib marked]; last first.
  have /midf_lt [above at_z] : 0 < norm2 (xhat - z) - norm2 (witness e - z) by rewrite subr_gt0 (le_lt_trans (k7 e)).
  have [k _|d behind value] := facet_wall (v := (xhat, norm2 xhat)) k6 ib marked _ above.
    by rewrite slackE level_on_paraboloid subr_ge0; apply: feasible.
  exists d; apply/and3P; rewrite dotNl !value !level_on_paraboloid oppr_gt0 subr_lt0; split=> //.
  by rewrite subrr [norm2 0]dot0l sub0r opprK ltr_paddr ?norm2_ge0.
rewrite /covered big1 // => b _; apply: (walls (homogeneous 1 0)); apply/andP.
by split; [rewrite dot_up | apply: simplex_wall => i _]; rewrite dot0r addr0 ltr01.
Qed.

End Chain.
