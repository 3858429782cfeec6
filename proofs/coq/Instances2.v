(* Concrete certificates in the plane for the rules and claims that formats 2 and 3 add. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Rows Bases Weights Multipliers Edges Spread.
From Chebball Require Import Chain Products Split Claims Parts Miniball Instances.

Section Instances.
Variable R : realFieldType.

(* The discs of radius 5 around (+-1, 0) and (0, +-1) have the corners (+-3, +-3). The two bases share the
   unmarked facet {1, 3}, and each of their other facets is marked with its corner. *)
Local Notation square := (cross (3%:R : R) 3%:R).

Definition square_chain : chain R 2 4 :=
  Chain (xy 2%:R^-1 0) (xy 0 0, 24%:R)
    (fun b : 'I_2 => if val b is 0%N then east else west) (fun=> xy (-1) 0)
    (listed 4 [:: xy 3%:R 3%:R; xy 3%:R (- 3%:R); xy (- 3%:R) 3%:R; xy (- 3%:R) (- 3%:R)])
    (fun b i => match val b, val i with
                | 0, 1 => Some (@Ordinal 4 2 isT) | 0, 3 => Some (@Ordinal 4 3 isT)
                | 1, 1 => Some (@Ordinal 4 0 isT) | 1, 3 => Some (@Ordinal 4 1 isT)
                | _, _ => None
                end%N).

Lemma square_chain_bases b : is_basis square (chain_basis square_chain b).
Proof. by apply: cross_bases; move: b; each_index; rewrite !inE eqxx ?orbT. Qed.

Example chain_instance : encloses square (xy 0 0) 18%:R.
Proof.
apply: (chain_sound (C := square_chain)).
- by move=> _ /imsetP [b _ ->]; case: (square_chain_bases b).
- by move=> b i _; move: i; each_index; calculate.
- by rewrite /K2; calculate.
- split; first by case: (square_chain_bases ord0) => _ /independent_balls.
  exists (listed 4 [:: 2%:R^-1; 4%:R^-1; 1; 4%:R^-1]); first by split; rewrite /= /east; calculate.
  by each_index => _; calculate.
- by move=> k; each_index; rewrite inE // => _; calculate.
- move=> F _; under eq_bigr do rewrite big_mkcond; rewrite /= !big_ord_recl !big_ord0 /= !inE /= !add0n !addn0.
  by rewrite (_ : west :\ _ = east :\ ord0) ?addnn ?odd_double //; apply/setP; each_index; rewrite !inE.
- move=> b i e k; move: b i k; each_index; each_index; each_index; rewrite !inE //= => _ [<-] // _; calculate.
- by rewrite /K7; each_index; calculate.
- by rewrite /K8; each_index; calculate.
Qed.

(* For the lens, 16 - y is half the sum of the two slacks, so constant cofactors leave S = 0. *)
Example products_instance : encloses (lens (25%:R : R)) (xy 0 0) 16%:R.
Proof.
pose Q : products R 2 2 := Products 1 0 (fun _ : 'I_0 => (ord0, ord0)) (fun=> 0) id (fun=> (2%:R^-1, 0, 0))
  (fun _ : 'I_0 => 0).
apply: (products_sound (Q := Q)); try by move=> k; try split; rewrite /= ?mulr0; calculate.
  exact: ltr01.
suff zero k l : (products_matrix (lens 25%:R) (xy 0 0) 16%:R Q - \sum_k times (factor Q k) (factor Q k)) k l = 0.
  by move=> k; rewrite zero big1 // => l _; rewrite zero normr0.
rewrite /products_matrix /= !big_ord0 scale0r !subr0 !big_ord_recl big_ord0 /scaled_slack /= expr1n invr1; coordinates.
rewrite !mxE; case: (split k) => k1; case: (split l) => l1; rewrite !mxE.
all: try case: (split k1) => k2; try case: (split l1) => l2; rewrite ?mxE.
all: try (move: k2; each_index); try (move: l2; each_index); rewrite /=; arithmetic.
Qed.

(* Three unit discs on a line, around -d, 0 and d. Part a has the two discs other than a. *)
Definition row_of_discs (d : R) : problem R 2 3 := Problem (listed 3 [:: xy (- d) 0; xy 0 0; xy d 0]) (fun=> 1).

Let disc k : 'I_3 := nth ord0 [:: @Ordinal 3 0 isT; @Ordinal 3 1 isT; @Ordinal 3 2 isT] k.
Let without (a : 'I_3) := [:: disc (val a == 0%N); disc (2 - (val a == 2%N))].
Let fork := Node (disc 2) [:: Node (disc 0) [::]; Node (disc 1) [::]].

Lemma fork_B2 (P : problem R 2 3) : B2 P 1 without [:: disc 2; disc 0; disc 1] fork.
Proof. by []. Qed.

Example parts_empty_instance : forall x, ~ nearly_Omega (row_of_discs 4%:R) 1 x.
Proof.
apply: (parts_empty _ (fork_B2 _)) => // a; left; exists (halves R); split; first exact: halves_W1.
all: by move: a; each_index; rewrite /W2 /W3 /weights_value /weights_center /halves; calculate.
Qed.

(* Neighbours touch at (-1, 0) and (1, 0), and the outer two are in conflict. *)
Example parts_instance : robust_encloses (row_of_discs 2%:R) 1 (xy 0 0) 1.
Proof.
apply: (parts_sound _ (fork_B2 _)) => //; each_index.
- by right; apply/ByRows/(ByMultipliers (lambda := listed 2 [:: 1; 0]));
  rewrite /M2 /M3 /M4; first each_index; calculate.
- do 2!left; exists (halves R); split; first (exact: halves_W1);
  by rewrite /W2 /W3 /weights_value /weights_center /halves; calculate.
- by right; apply/ByRows/(ByMultipliers (lambda := listed 2 [:: 0; 1]));
  rewrite /M2 /M3 /M4; first each_index; calculate.
Qed.

Example robust_spread_instance : robust_lower_bound (row_of_discs 2%:R) 1 1.
Proof.
pose points : 'I_2 -> 'rV[R]_2 := listed 2 [:: xy 1 0; xy (-1) 0].
rewrite [X in robust_lower_bound _ _ X](_ : _ = spread points (halves R)); last by rewrite /spread /points /halves;
  calculate.
apply: robust_spread (halves_W1 R) (halves_L3 R) => k; split=> //; apply: leq_trans (eq_leq (card1 (disc (2 * k)))).
apply/subset_leq_card/subsetP => i; rewrite !inE; apply: contraR.
by move: k i; rewrite /points; each_index; each_index => _; calculate.
Qed.

(* Two discs that agree, and a third that is far off. *)
Example provably_wrong_instance (P := Problem (listed 3 [:: xy 0 0; xy 0 0; xy (4%:R : R) 0]) (fun=> 1)) :
  is_wrong P 1 (disc 2).
Proof.
apply: (provably_wrong (z := xy 0 0) (rho := 1)); last by apply: misses_by_distance; calculate.
apply: (parts_sound _ (fork_B2 _)) => // a; right.
apply/ByRows/(ByMultipliers (lambda := listed 2 [:: 1; 0])); rewrite /M2 /M3 /M4; first by each_index; calculate.
all: by move: a; each_index; calculate.
Qed.

Example miniball_instance : is_miniball (lens (0 : R)) (xy 0 0) (- (0 - 9%:R)).
Proof.
rewrite -(halves_center 0) -halves_value; apply: miniball_sound (halves_W1 R) (halves_W2 _) _ _ => //.
by rewrite /V2 halves_center halves_value; each_index; calculate.
Qed.

Example judged_instance : ~ holds_centers (lens (0 : R)) (xy 1 0) 15%:R.
Proof.
have v3 : V3 (lens (0 : R)) (xy 1 0) ord0 by each_index; calculate.
move/(judged_sound v3 (verdict := false)) => wrong; suff : false by [].
by apply/wrong/esym/negbTE; rewrite -ltNge; calculate.
Qed.

(* The lens reaches up to x2 = 4. *)
Example extent_instance x : Omega (lens (25%:R : R)) x -> dot (xy 0 1) x <= dot (xy 0 1) (xy 0 4%:R).
Proof.
move: x; apply: (proj2 (extent_optimal _ _)); first by move=> _; each_index; calculate.
by apply: (ByMultipliers (lambda := fun=> 16%:R^-1)); rewrite /M1 /M2 /M3 /M4; first move=> _; calculate.
Qed.

(* On a line, 1 - xi^2 is the product of 1 + xi and 1 - xi. *)
Example pairs_instance (xi : 'rV[R]_1) (T := fun s : R => homogeneous 1 (const_mx s : 'rV_1)) :
  0 <= value_at (T 1) xi -> 0 <= value_at (T (-1)) xi -> norm2 xi <= 1.
Proof.
move=> first second; pose L := Pairs [:: (T 1, [:: (2%:R^-1, T (-1))])] (1, 0) (fun=> 0).
apply: (pairs_sound (L := L)); rewrite /has_scale /uses /J2 /= ?first ?second ?andbT //; try calculate.
suff zero k l : pairs_matrix L k l = 0 by move=> k; rewrite zero big1 // => l _; rewrite zero normr0.
rewrite pairs_matrixE /= !big_seq1 /partner /= !big_seq1 !mxE -val_eqE /=.
by case: splitP => i ->; case: splitP => j ->; rewrite !mxE (ord1 i) (ord1 j) /=; arithmetic.
Qed.

(* One plane, and the square's own bases on both sides of it. *)
Example split_instance : encloses square (xy 0 0) 18%:R.
Proof.
apply: (split_sound (c := xy 0 0) (r := 4%:R) (M := 2%:R)); last 2 first.
- by split; calculate.
- have [] := @cross_edges R 3%:R 3%:R; try calculate.
  rewrite (_ : _ + _ = 18%:R) => [s7 e1 e2 e3 e4|]; last calculate.
  by apply: (ByPlane (H := homogeneous 0 (xy 1 0))); apply: ByCellEdges s7 e1 e2 e3 e4 => k; left; exists k.
split; try calculate; exists (fun=> 4%:R^-1).
by split; rewrite /M1 /M2 /M3 /M4; first move=> _; calculate.
Qed.

End Instances.
