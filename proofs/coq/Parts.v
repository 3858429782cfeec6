(* The claim `robust_center`, about the points that miss at most K rings, and its rule `parts`. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Weights Spread Claims.

Section Rings.
Variables (R : realFieldType) (n : nat).
Implicit Types (a x z : 'rV[R]_n) (rho : R).

(* A half-space is never wrong. *)
Definition may_be_wrong (r : row R n) := if r is Behind _ _ then false else true.

(* A point misses at most one row of a ring, so to count the rows that it misses is to count the rings. *)
Theorem ring_missed_once a inner outer x :
  inner <= outer -> satisfies (Inside a outer) x || satisfies (Outside a inner) x.
Proof. by move=> order; rewrite /= /in_ball; case: lerP => //= /ltW; apply: le_trans. Qed.

(* The row has no point in B(z, rho). *)
Definition misses r z rho := forall x, in_ball z rho x -> ~~ satisfies r x.

Lemma twice_dot_lt (u v : 'rV[R]_n) s t gap : norm2 u <= s -> norm2 v <= t ->
  0 < gap -> 4%:R * s * t < gap ^+ 2 -> 2%:R * dot u v < gap.
Proof.
move=> of_u of_v positive; apply: contraTT; rewrite -!leNgt => gap_le.
apply: (@le_trans _ _ ((2%:R * dot u v) ^+ 2)); first by rewrite ler_pmul // ltW.
apply: (@le_trans _ _ (4%:R * (norm2 u * norm2 v))).
  apply: (le_by (4%:R * (norm2 u * norm2 v - dot u v ^+ 2))); first arithmetic.
  by rewrite mulr_ge0 ?ler0n // subr_ge0 cauchy_schwarz.
by rewrite -mulrA ler_wpmul2l ?ler0n // ler_pmul ?norm2_ge0.
Qed.

(* The checker's test for a ball: the centers are farther apart than the sum of the radii, with no square root. *)
Theorem misses_by_distance a r2 z rho (gap := norm2 (a - z) - r2 - rho) :
  0 < gap -> 4%:R * r2 * rho < gap ^+ 2 -> misses (Inside a r2) z rho.
Proof.
move=> positive large x in_z; apply/negP => in_a; have := twice_dot_lt (v := z - x) in_a _ positive large.
rewrite [norm2 (z - x)]norm2_distC ltNge => /(_ in_z) /negP; apply.
apply: (le_by ((r2 - norm2 (x - a)) + (rho - norm2 (x - z)))); first by rewrite /gap; expand.
by rewrite addr_ge0 ?subr_ge0.
Qed.

(* And for a hole: its radius exceeds the distance of the centers plus the ball's radius. *)
Theorem misses_by_depth a r2 z rho (gap := r2 - norm2 (a - z) - rho) :
  0 < gap -> 4%:R * norm2 (a - z) * rho < gap ^+ 2 -> misses (Outside a r2) z rho.
Proof.
move=> positive large x in_z; have := twice_dot_lt (v := z - x) (lexx _) _ positive large.
rewrite [norm2 (z - x)]norm2_distC /= -ltNge => /(_ in_z) small.
apply: (lt_by ((gap - 2%:R * dot (a - z) (z - x)) + (rho - norm2 (x - z)))).
  by rewrite /gap; expand.
by rewrite ltr_paddr ?subr_ge0 ?subr_gt0.
Qed.

End Rings.

Section Robust.
Variables (R : realFieldType) (n p : nat) (P : region R n p) (K : nat).
Implicit Types (x z : 'rV[R]_n) (rho : R).

Definition missed x := [set i | ~~ satisfies (P i) x].

(* x lies in every half-space, and misses at most K of the other rows. *)
Definition nearly_Omega x := {in missed x, forall i, may_be_wrong (P i)} /\ (#|missed x| <= K)%N.

Definition robust_encloses z rho := forall x, nearly_Omega x -> in_ball z rho x.
Definition robust_lower_bound bound := forall z rho, robust_encloses z rho -> bound <= rho.

Definition B1 m (points : 'I_m -> 'rV[R]_n) := forall k, nearly_Omega (points k).

Theorem robust_spread m (x : 'I_m -> 'rV[R]_n) w : B1 x -> L2 w -> L3 w -> robust_lower_bound (spread x w).
Proof. by move=> b1 l2 l3 z rho upper; apply: (spread_le l2 l3) => k; apply/upper/b1. Qed.

Definition is_wrong i := forall x, nearly_Omega x -> ~~ satisfies (P i) x.

Theorem provably_wrong i z rho : robust_encloses z rho -> misses (P i) z rho -> is_wrong i.
Proof. by move=> upper apart x /upper /apart. Qed.

Section Parts.
(* The rows of each of the m parts, in order. *)
Variables (m : nat) (part : 'I_m -> seq 'I_p).

(* The problem that has only the rows of a part. *)
Definition subproblem (rows : seq 'I_p) : region R n (size rows) := Region (fun k => P (tnth (in_tuple rows) k)).

Definition conflict q (S : region R n q) :=
  (exists lambda, [/\ W1 lambda, W2 S lambda & W3 S lambda]) \/ row_rule S (Inside 0 (-1)).

Lemma conflict_empty q (S : region R n q) x : conflict S -> ~ Omega S x.
Proof.
case=> [[lambda [w1 w2 w3]]|/row_rule_sound upper /upper]; first exact: weights_empty w3 x.
by move/(le_trans (norm2_ge0 _)); rewrite ler0N1.
Qed.

Definition parts_conflict := forall a, conflict (subproblem (part a)).
Definition parts_proved z rho := forall a, conflict (subproblem (part a)) \/ upper_rule (subproblem (part a)) z rho.

(* The rows of a part for which its node has children. *)
Definition suspects a := [seq i <- part a | may_be_wrong (P i)].

Inductive tree := Node of 'I_m & seq tree.

Fixpoint listing t := let: Node a children := t in a :: flatten (map listing children).

(* In both, `height` is K less the depth of the node. *)
Fixpoint has_shape height t :=
  let: Node a children := t in
  if height is below.+1 then (size children == size (suspects a)) && all (has_shape below) children
  else nilp children.

Fixpoint avoids height (way : seq 'I_p) t :=
  let: Node a children := t in
  ~~ has (mem way) (part a) &&
  if height is below.+1
  then all (fun branch => avoids below (branch.1 :: way) branch.2) (zip (suspects a) children) else true.

Definition B2 nodes t := listing t = nodes /\ has_shape K t.
Definition B3 t := avoids K [::] t.

(* Go down along rows that x misses. There are at most K of them, so the way ends at a part that has none. *)
Lemma tree_finds_a_part t x : has_shape K t -> B3 t -> nearly_Omega x -> exists a, Omega (subproblem (part a)) x.
Proof.
move=> shape b3 [doubtful few]; move: shape b3 few.
suff descend height way : has_shape height t -> avoids height way t -> (#|missed x :\: [set i in way]| <= height)%N ->
    exists a, ~~ has (mem (missed x)) (part a).
  move=> /descend /[apply] found few; have [|a /hasPn holds] := found;
    first exact/(leq_trans _ few)/subset_leq_card/subsetDl.
  by exists a => k; have /= := holds _ (mem_tnth k (in_tuple (part a))); rewrite inE negbK.
elim: height way t => [|below shorter] way [a children] /= shape /andP [/hasPn fresh branches] few.
all: have [/hasP [i ia /= wrong]|] := boolP (has (mem (missed x)) (part a)); last by exists a.
all: move: few; rewrite (cardsD1 i) in_setD wrong inE (fresh i ia) // add1n ltnS => few.
case/andP: shape => /eqP sizes /(all_nthP (Node a [::])) shapes.
have {}ia : i \in suspects a by rewrite mem_filter doubtful.
rewrite -index_mem in ia.
move/(all_nthP (i, Node a [::]))/(_ (index i (suspects a))): branches.
rewrite size_zip sizes minnn nth_zip // nth_index -1?index_mem // => /(_ ia) /shorter; apply;
  first by rewrite shapes ?sizes.
by apply/(leq_trans _ few)/subset_leq_card/subsetP => k; rewrite !inE negb_or andbA.
Qed.

Theorem parts_sound z rho nodes t : parts_proved z rho -> B2 nodes t -> B3 t -> robust_encloses z rho.
Proof.
move=> proved [_ shape] b3 x /(tree_finds_a_part shape b3) [a inside].
by case: (proved a) => [/conflict_empty /(_ inside) []|/upper_sound]; last apply.
Qed.

Theorem parts_empty nodes t : parts_conflict -> B2 nodes t -> B3 t -> forall x, ~ nearly_Omega x.
Proof.
move=> proved [_ shape] b3 x /(tree_finds_a_part shape b3) [a].
exact/conflict_empty/proved.
Qed.

End Parts.
End Robust.
