(* Over a real closed field, an edge from an inside vertex has exactly one exit, unless it goes straight up.

   The edge rule does not need this to be sound. It shows that "the exit" in condition E4 is
   well defined, so that "some exit satisfies the target" says neither more nor less. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Rows Bases.

Section Exits.
Variables (R : rcfType) (n p : nat) (P : region R n p).

Lemma one_positive_root (a b c : R) : 0 < a -> 0 < c -> exists! t, 0 <= t /\ a * t ^+ 2 + b * t = c.
Proof.
move=> a_gt0 c_gt0; pose root := Num.sqrt (b ^+ 2 + 4%:R * (a * c)).
have product_gt0 : 0 < 4%:R * (a * c) by rewrite !mulr_gt0 ?ltr0n.
have root2 : root ^+ 2 = b ^+ 2 + 4%:R * (a * c) by rewrite sqr_sqrtr // addr_ge0 ?sqr_ge0 ?ltW.
have : `|b| < root by rewrite -sqrtr_sqr ltr_sqrt ?ltr_addl // ltr_paddl ?sqr_ge0.
rewrite ltr_norml => /andP [b_above b_below].
have scale_gt0 : 0 < 2%:R * a by rewrite mulr_gt0 ?ltr0n.
have factors t : 4%:R * a * (a * t ^+ 2 + b * t - c) = (2%:R * a * t - (root - b)) * (2%:R * a * t + (b + root)).
  by transitivity ((2%:R * a * t + b) ^+ 2 - root ^+ 2); [rewrite root2|]; arithmetic.
have solves t : 0 <= t -> (a * t ^+ 2 + b * t == c) = (2%:R * a * t == root - b).
  move=> t_ge0; have /eqP := factors t => /eqP /(congr1 (eq_op^~ 0)).
  rewrite 3!mulf_eq0 pnatr_eq0 (gt_eqF a_gt0) !subr_eq0 /= => ->.
  by rewrite orbC gt_eqF // ltr_paddl ?pmulr_rge0 // -ltr_subl_addr sub0r.
have found : 0 <= (2%:R * a)^-1 * (root - b) by rewrite ltW // mulr_gt0 ?invr_gt0 ?subr_gt0.
exists ((2%:R * a)^-1 * (root - b)); split=> [|t [t_ge0 /eqP]].
  by split=> //; apply/eqP; rewrite solves // mulVKf ?lt0r_neq0.
by rewrite solves // => /eqP <-; rewrite mulKf ?gt_eqF.
Qed.

Lemma at_most_one_root (a b c : R) : 0 <= a -> 0 < c ->
  (exists! t, 0 <= t /\ a * t ^+ 2 + b * t = c) \/ a = 0 /\ b <= 0.
Proof.
rewrite le0r => /predU1P [->|a_gt0] c_gt0; last by left; apply: one_positive_root.
have [b_gt0|] := ltrP 0 b; [left | by right]; exists (b^-1 * c); split=> [|t [_ <-]]; rewrite mul0r add0r.
  by rewrite mulVKf ?gt_eqF // ltW // mulr_gt0 ?invr_gt0.
by rewrite mulKf ?gt_eqF.
Qed.

Theorem one_exit I i v : is_basis P I -> is_vertex P I v -> inside v -> i \in I ->
  (exists! x, is_exit P I i x) \/ forall u, on_edge P I i u -> u.1 = v.1 /\ v.2 <= u.2.
Proof.
move=> basis at_v v_inside iI.
have [u at_u] := slacks_attained (fun k => (k == i)%:R) basis.
pose dx := u.1 - v.1; pose dy := u.2 - v.2; pose along t := (v.1 + t *: dx, v.2 + t * dy).
have slack_along t : {in I, forall k, slack (P k) (along t) = t * (k == i)%:R}.
  move=> k kI; transitivity (slack (P k) v + t * (slack (P k) u - slack (P k) v)).
    by rewrite /slack /= /dx /dy; expand.
  by rewrite at_v // at_u //; arithmetic.
have reached w : on_edge P I i w -> along (slack (P i) w) = w.
  case=> _ others; apply: (slacks_determine basis) => k kI; rewrite slack_along //.
  by case: eqVneq => [->|other]; rewrite ?mulr1 // mulr0 others // !inE other.
have crossing t : norm2 dx * t ^+ 2 + (2%:R * dot v.1 dx - dy) * t - (v.2 - norm2 v.1) =
    norm2 (along t).1 - (along t).2.
  by rewrite /=; move: (dx) => d; expand.
have depth_gt0 : 0 < v.2 - norm2 v.1 by rewrite subr_gt0.
have [[t [[t_ge0 solves] only]]|[flat]] := at_most_one_root (2%:R * dot v.1 dx - dy) (norm2_ge0 dx) depth_gt0;
  last first.
  have vertical : dx = 0 by apply: norm2_le0; rewrite flat.
  rewrite vertical dot0r mulr0 subr_le0 => rises; right=> w on_it; rewrite -(reached w on_it) /=.
  by rewrite vertical scaler0 addr0 ler_addl mulr_ge0 //; case: on_it.
left; exists (along t).1; split=> [|x /[dup] /reached same [loosened _]].
  rewrite /is_exit (subr0_eq (_ : norm2 (along t).1 - (along t).2 = 0)); last by rewrite -crossing solves subrr.
  split=> [|k /setD1P [/negbTE other kI]]; first by rewrite (slack_along t) // eqxx mulr1.
  by rewrite (slack_along t) // other mulr0.
rewrite (only (slack (P i) (x, norm2 x))) ?same //; split=> //.
by apply: subr0_eq; rewrite crossing same subrr.
Qed.

End Exits.
