(* Whether a simplex surrounds the origin, counted modulo 2, with no appeal to general position.

   A simplex is a list of vectors. proofs/chain.md has the argument in words. *)

From Chebball Require Import Prelude Arithmetic Vectors.

Section Facets.
Variable V : eqType.
Implicit Types (s : seq V) (f g : pred (seq V)).

Fixpoint facets s := if s is v :: rest then rest :: map (cons v) (facets rest) else [::].

(* f holds for an odd number of the facets of s. *)
Definition coboundary f s := odd (count f (facets s)).

Lemma coboundary_cons f v s : coboundary f (v :: s) = f s (+) coboundary (fun t => f (v :: t)) s.
Proof. by rewrite /coboundary /= oddD oddb count_map. Qed.

Lemma coboundary_sum f s : coboundary f s = \big[addb/false]_(t <- facets s) f t.
Proof. by rewrite /coboundary; elim: (facets s) => [|t rest]; rewrite ?big_nil // big_cons /= oddD oddb => ->. Qed.

(* Each facet of a facet arises twice. *)
Lemma coboundary_twice f s : coboundary (coboundary f) s = false.
Proof.
elim: s f => // v s shorter f; rewrite coboundary_cons [X in _ (+) X]coboundary_sum.
under eq_bigr do rewrite coboundary_cons.
by rewrite big_split /= -!coboundary_sum shorter addbF addbb.
Qed.

Lemma facet_subset s t : t \in facets s -> {subset t <= s}.
Proof.
elim: s t => //= v s shorter t /predU1P [-> u us|/mapP [r /shorter within ->] u]; first by rewrite inE us orbT.
by rewrite !inE => /orP [->|/within ->]; rewrite ?orbT.
Qed.

Lemma facets_map (T : eqType) (v : T -> V) (s : seq T) :
  uniq s -> facets (map v s) = [seq map v (rem i s) | i <- s].
Proof.
elim: s => //= i s shorter /andP [fresh /shorter ->]; rewrite eqxx -map_comp; congr (_ :: _).
by apply/eq_in_map => k ks /=; rewrite ifN //; apply: contraNneq fresh => ->.
Qed.

Lemma coboundary_set (T : finType) (v : T -> V) f (A : {set T}) :
  coboundary f (map v (enum A)) = \big[addb/false]_(i in A) f (map v (enum (A :\ i))).
Proof.
rewrite coboundary_sum facets_map ?enum_uniq // big_map big_enum /=; apply: eq_bigr => i _.
rewrite rem_filter ?enum_uniq // /enum_mem -filter_predI; congr (f (map v _)).
by apply: eq_filter => k; rewrite /= !inE.
Qed.

End Facets.

Section Surrounding.
Variables (R : realFieldType) (m : nat).
Local Notation vector := 'rV[R]_m.
Implicit Types (s t : seq vector) (d x y : vector) (chi : pred (seq vector)).

(* x is a combination of s with weights that are at least 0, and not all 0. *)
Inductive in_cone s : vector -> Prop :=
| Generator x : x \in s -> in_cone s x
| Mixture a b x y : 0 < a -> 0 <= b -> in_cone s x -> in_cone s y -> in_cone s (a *: x + b *: y).

Lemma cone_subset s t x : {subset t <= s} -> in_cone t x -> in_cone s x.
Proof. by move=> within; elim=> [y /within|*]; [apply: Generator | apply: Mixture]. Qed.

Lemma cone_ge0 d s x : in_cone s x -> all (fun v => 0 <= dot v d) s -> 0 <= dot x d.
Proof.
move=> + /allP each; elim=> [y /each //|a b u v /ltW ? ? _ ? _ ?].
by rewrite dotDl !dotZl addr_ge0 ?mulr_ge0.
Qed.

(* All of s is strictly on one side of a hyperplane through the origin. *)
Definition is_wall d s := all (fun v => 0 < dot v d) s.

Lemma cone_gt0 d s x : in_cone s x -> is_wall d s -> 0 < dot x d.
Proof.
move=> + /allP each; elim=> [y /each //|a b u v ? ? _ ? _ /ltW ?].
by rewrite dotDl !dotZl ltr_paddr ?mulr_ge0 ?mulr_gt0.
Qed.

Definition cocycle chi := forall s, coboundary chi s = false.

(* Each simplex that chi counts has a point in its cone at which the forms vanish. *)
Definition crosses chi (point : seq vector -> vector) (forms : seq vector) :=
  forall s, chi s -> in_cone s (point s) /\ {in forms, forall d, dot (point s) d = 0}.

Definition below chi (point : seq vector -> vector) d t := chi t && (dot (point t) d < 0).

(* If an odd number of facets cross below the hyperplane of d, then another does not, and d vanishes in between. *)
Lemma one_more_form chi point forms d : cocycle chi -> crosses chi point forms ->
  exists between, crosses (coboundary (below chi point d)) between (d :: forms).
Proof.
move=> even crossing; pose low := below chi point d; pose high t := chi t && (0 <= dot (point t) d).
pose pick f s := point (nth [::] (facets s) (find f (facets s))).
exists (fun s => - dot (pick low s) d *: pick high s + dot (pick high s) d *: pick low s) => s odd_low.
have odd_high : coboundary high s.
  move: (even s) odd_low; rewrite !coboundary_sum (eq_bigr (fun t => low t (+) high t)) => [|t _].
    by rewrite big_split /= => /[swap] -> /negbFE.
  by rewrite /low /below /high; case: (chi t); case: ltrP.
have picked (side : pred R) : coboundary (fun t => chi t && side (dot (point t) d)) s ->
    let x := pick (fun t => chi t && side (dot (point t) d)) s in
    [/\ side (dot x d), in_cone s x & {in forms, forall e, dot x e = 0}].
  move/odd_gt0; rewrite -has_count => /[dup] /(nth_find [::]) /andP [/crossing [inside zero] ?].
  by rewrite has_find => /(mem_nth [::]) /facet_subset /cone_subset /(_ inside).
have [negative low_in low_zero] := picked (fun h => h < 0) odd_low.
have [positive high_in high_zero] := picked (fun h => 0 <= h) odd_high.
split=> [|e]; first by apply: Mixture; rewrite ?oppr_gt0.
rewrite dotDl !dotZl => /predU1P [->|old]; first arithmetic.
by rewrite (low_zero e) // (high_zero e) // !mulr0 addr0.
Qed.

Section Root.
Variables (T : finType) (v : T -> vector) (o : vector).

(* Coordinates in which the v_k lie on the positive axes, and o is (-1, ..., -1). *)
Definition adapted (form : T -> vector) (J : seq T) :=
  {in J, forall j, [/\ dot o (form j) = -1, 0 < dot (v j) (form j)
                      & {in J, forall k, k != j -> dot (v k) (form j) = 0}]}.

(* Of the facets of the root, only the one without v_j crosses below the hyperplane of its coordinate. *)
Lemma root_facets form j J chi point : uniq (j :: J) -> adapted form (j :: J) ->
  crosses chi point (map form J) -> chi (o :: map v J) -> coboundary (below chi point (form j)) (o :: map v (j :: J)).
Proof.
case/andP => fresh distinct axes crossing counted; have [at_o own others] := axes j (mem_head _ _).
have later k : k \in J -> k \in j :: J by rewrite inE orbC => ->.
have differs k : k \in J -> k != j by apply: contraTneq => ->.
have off_axis k : k \in J -> dot (v k) (form j) = 0 by move=> kJ; rewrite others ?later ?differs.
rewrite /= !coboundary_cons [X in X (+) _](_ : _ = false) /=; last first.
  apply/andP => -[/crossing [/cone_ge0 inside _]]; rewrite ltNge inside //= ltW // all_map.
  by apply/allP => k /off_axis /= ->.
rewrite coboundary_sum facets_map // big_map big1_seq ?addbF => [|k /= kJ]; last first.
  apply/andP => -[/crossing [/(cone_ge0 (d := form j - form k)) + zero]].
  have [k_at_o _ k_others] := axes k (later k kJ).
  rewrite /= !(dotDr, dotNr) (zero (form k)) ?map_f // at_o k_at_o k_others ?mem_head 1?eq_sym ?differs //.
  rewrite subrr lexx !subr0 ltW // ltNge => -> //; rewrite all_map; apply/allP => i.
  rewrite mem_rem_uniq // => /andP [other iJ] /=.
  by rewrite dotDr dotNr off_axis // k_others ?later // subrr.
have [/(cone_gt0 (d := \sum_(k <- J) form k - (size J).+1%:R *: form j)) + zero] := crossing _ counted.
have value x : dot x (\sum_(k <- J) form k - (size J).+1%:R *: form j) =
    \sum_(k <- J) dot x (form k) - (size J).+1%:R * dot x (form j).
  by rewrite dotDr dotNr dotZr (big_morph _ (fun a b => dotDr a b x) (dot0r x)).
rewrite /below counted value [\sum_(k <- J) dot _ _]big1_seq => [|k /= kJ]; last by rewrite zero ?map_f.
rewrite sub0r oppr_gt0 pmulr_rlt0 ?ltr0n //; apply; apply/andP; split.
  rewrite value at_o (eq_big_seq (fun=> -1)) => [|k /later /axes [] //].
  by rewrite sumrN -[X in X.+1]sum1_size -addn1 natrD natr_sum; arithmetic.
apply/allP => _ /mapP [i iJ ->]; have [_ i_own _] := axes i (later i iJ).
rewrite value off_axis // mulr0 subr0 (bigD1_seq i) //= big1_seq ?addr0 // => k /andP [other /later /axes [_ _ ->]] //.
  exact: later.
by rewrite eq_sym.
Qed.

Lemma crossing_cocycle form J : uniq J -> adapted form J ->
  exists chi point, [/\ cocycle chi, chi (o :: map v J) & crosses chi point (map form J)].
Proof.
elim: J => [_ _|j J shorter distinct axes].
  exists (coboundary (@nilp _)), (head 0); split=> // [s|[|x s] // _]; first exact: coboundary_twice.
  by split=> //; apply/Generator/mem_head.
have later k : k \in J -> k \in j :: J by rewrite inE orbC => ->.
have [||chi [point [even counted crossing]]] := shorter; first by case/andP: distinct.
  by move=> k /later /axes [? ? others]; split=> // i /later /others.
have [between crosses_more] := one_more_form (form j) even crossing.
exists (coboundary (below chi point (form j))), between; split=> // [s|]; first exact: coboundary_twice.
exact: root_facets.
Qed.

(* Some cocycle counts a given simplex around the origin, and no simplex that has a wall. *)
Lemma surrounding_cocycle (A : {set T}) w : independent_rows A v -> #|A| = m ->
  {in A, forall k, 0 < w k} -> o = - (\sum_(k in A) w k *: v k) ->
  exists chi, [/\ cocycle chi, chi (o :: map v (enum A)) & forall d s, is_wall d s -> chi s = false].
Proof.
move=> independent size positive opposite.
have [form dual] := fin_all_exists (fun j => rows_solve (fun k => (k == j)%:R / w j) independent).
have coordinate c j : j \in A -> dot (\sum_(k in A) c k *: v k) (form j) = c j / w j.
  move=> jA; rewrite dot_combination (bigD1 j) //= big1 => [|k /andP [kA /negbTE other]]; rewrite dual //.
    by rewrite eqxx mul1r addr0.
  by rewrite other mul0r mulr0.
have [|chi [point [even counted crossing]]] := @crossing_cocycle form _ (enum_uniq (mem A)).
  move=> j; rewrite mem_enum => jA; split=> [||k];
    first by rewrite opposite dotNl coordinate // divff ?gt_eqF ?positive.
    by rewrite dual // eqxx mul1r invr_gt0 positive.
  by rewrite mem_enum => /dual -> /negbTE ->; rewrite mul0r.
exists chi; split=> // d s wall; apply/negP => /crossing [/cone_gt0 /(_ wall)].
have [c <-] := rows_span (point s) independent size => + zero.
rewrite dot_combination big1 ?ltxx // => j jA.
by rewrite -[c j](divfK (lt0r_neq0 (positive j jA))) -coordinate // zero ?mul0r // map_f ?mem_enum.
Qed.

End Root.
End Surrounding.
