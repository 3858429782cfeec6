(* The claim `robust_center`, about the points that miss at most K balls, and its rule `parts`. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Weights Spread Claims.

Section Robust.
Variables (R : realFieldType) (n p : nat) (P : problem R n p) (K : nat).
Implicit Types (x z : 'rV[R]_n) (rho : R).

Definition missed x := [set i | ~~ in_ball (center P i) (radius2 P i) x].

(* x lies in all but at most K of the balls. *)
Definition nearly_Omega x := (#|missed x| <= K)%N.

Definition robust_encloses z rho := forall x, nearly_Omega x -> in_ball z rho x.
Definition robust_lower_bound bound := forall z rho, robust_encloses z rho -> bound <= rho.

Definition B1 m (points : 'I_m -> 'rV[R]_n) := forall k, nearly_Omega (points k).

Theorem robust_spread m (x : 'I_m -> 'rV[R]_n) w : B1 x -> L2 w -> L3 w -> robust_lower_bound (spread x w).
Proof. by move=> b1 l2 l3 z rho upper; apply: (spread_le l2 l3) => k; apply/upper/b1. Qed.

(* Ball i has no point in B(z, rho). *)
Definition misses i z rho := forall x, in_ball z rho x -> i \in missed x.

Definition is_wrong i := forall x, nearly_Omega x -> i \in missed x.

Theorem provably_wrong i z rho : robust_encloses z rho -> misses i z rho -> is_wrong i.
Proof. by move=> upper apart x /upper /apart. Qed.

(* The checker's test for it: the centers are farther apart than the sum of the radii, with no square root. *)
Theorem misses_by_distance i z rho (gap := norm2 (center P i - z) - radius2 P i - rho) :
  0 < gap -> 4%:R * radius2 P i * rho < gap ^+ 2 -> misses i z rho.
Proof.
move=> positive + x in_z; rewrite inE; apply: contraTN => in_i; rewrite -leNgt.
pose a := x - center P i; pose b := z - x.
have gap_le : gap <= 2%:R * dot a b.
  apply: (le_by ((radius2 P i - norm2 (x - center P i)) + (rho - norm2 (x - z)))); first by rewrite /gap /a /b; expand.
  by rewrite addr_ge0 ?subr_ge0.
apply: (@le_trans _ _ ((2%:R * dot a b) ^+ 2)); first by rewrite ler_pmul // ltW.
apply: (@le_trans _ _ (4%:R * (norm2 a * norm2 b))).
  apply: (le_by (4%:R * (norm2 a * norm2 b - dot a b ^+ 2))); first arithmetic.
  by rewrite mulr_ge0 ?ler0n // subr_ge0 cauchy_schwarz.
by rewrite -mulrA ler_wpmul2l ?ler0n // ler_pmul ?norm2_ge0 // norm2_distC.
Qed.

Section Parts.
(* The balls of each of the m parts, in order. *)
Variables (m : nat) (part : 'I_m -> seq 'I_p).

(* The problem that has only the balls of a part. *)
Definition subproblem (balls : seq 'I_p) : problem R n (size balls) :=
  Problem (fun k => center P (tnth (in_tuple balls) k)) (fun k => radius2 P (tnth (in_tuple balls) k)).

Definition conflict q (S : problem R n q) := exists lambda, [/\ W1 lambda, W2 lambda & W3 S lambda].

Definition parts_conflict := forall a, conflict (subproblem (part a)).
Definition parts_proved z rho := forall a, conflict (subproblem (part a)) \/ upper_rule (subproblem (part a)) z rho.

Inductive tree := Node of 'I_m & seq tree.

Fixpoint listing t := let: Node a children := t in a :: flatten (map listing children).

(* In both, `height` is K less the depth of the node. *)
Fixpoint has_shape height t :=
  let: Node a children := t in
  if height is below.+1 then (size children == size (part a)) && all (has_shape below) children else nilp children.

Fixpoint avoids height (way : seq 'I_p) t :=
  let: Node a children := t in
  ~~ has (mem way) (part a) &&
  if height is below.+1
  then all (fun branch => avoids below (branch.1 :: way) branch.2) (zip (part a) children) else true.

Definition B2 nodes t := listing t = nodes /\ has_shape K t.
Definition B3 t := avoids K [::] t.

(* Go down along balls that x misses. There are at most K of them, so the way ends at a part that has none. *)
Lemma tree_finds_a_part t x : has_shape K t -> B3 t -> nearly_Omega x -> exists a, Omega (subproblem (part a)) x.
Proof.
suff descend height way : has_shape height t -> avoids height way t -> (#|missed x :\: [set i in way]| <= height)%N ->
    exists a, ~~ has (mem (missed x)) (part a).
  move=> /descend /[apply] found few; have [|a /hasPn holds] := found;
    first exact/(leq_trans _ few)/subset_leq_card/subsetDl.
  by exists a => k; have /= := holds _ (mem_tnth k (in_tuple (part a))); rewrite inE negbK.
elim: height way t => [|below shorter] way [a children] /= shape /andP [/hasPn fresh branches] few.
all: have [/hasP [i ia /= wrong]|] := boolP (has (mem (missed x)) (part a)); last by exists a.
all: move: few; rewrite (cardsD1 i) in_setD wrong inE (fresh i ia) // add1n ltnS => few.
case/andP: shape => /eqP sizes /(all_nthP (Node a [::])) shapes; rewrite -index_mem in ia.
move/(all_nthP (i, Node a [::]))/(_ (index i (part a))): branches.
rewrite size_zip sizes minnn nth_zip // nth_index -1?index_mem // => /(_ ia) /shorter; apply;
  first by rewrite shapes ?sizes.
by apply/(leq_trans _ few)/subset_leq_card/subsetP => k; rewrite !inE negb_or andbA.
Qed.

Theorem parts_sound z rho nodes t : parts_proved z rho -> B2 nodes t -> B3 t -> robust_encloses z rho.
Proof.
move=> proved [_ shape] b3 x /(tree_finds_a_part shape b3) [a inside].
by case: (proved a) => [[lambda [w1 w2 /(weights_empty w1 w2) /(_ x inside) []]]|/upper_sound]; last apply.
Qed.

Theorem parts_empty nodes t : parts_conflict -> B2 nodes t -> B3 t -> forall x, ~ nearly_Omega x.
Proof.
move=> proved [_ shape] b3 x /(tree_finds_a_part shape b3) [a].
by have [lambda [w1 w2 w3]] := proved a; apply: weights_empty w3 x.
Qed.

End Parts.
End Robust.
