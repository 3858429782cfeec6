(* Coq's binary integers inside a real closed field, signs, and lookup tables.

   The code that runs uses the operations of Z, written with %Z, and never MathComp's generic ones. *)

From Coq Require Export ZArith.
From Chebball Require Export Prelude.
From mathcomp Require Export ssrZ zify ring.

Delimit Scope Z_scope with Z.
Delimit Scope nat_scope with N.

Arguments Z.add : simpl never.
Arguments Z.sub : simpl never.
Arguments Z.mul : simpl never.
Arguments Z.opp : simpl never.
Arguments Z.abs : simpl never.
Arguments Z.compare : simpl never.
Arguments Z.eqb : simpl never.
Arguments Pos.mul : simpl never.

Fact zr_key : unit. Proof. by []. Qed.
Definition zr {R : rcfType} (k : Z) : R := locked_with zr_key (int_of_Z k)%:~R.
Notation pr k := (zr (Zpos k)).

Definition sgn {R : rcfType} (x : R) := if x < 0 then Lt else if 0 < x then Gt else Eq.

Definition is_negative c := if c is Lt then true else false.
Definition is_positive c := if c is Gt then true else false.

(* The sign of a + b sqrt(r), for r >= 0. The map t -> t |t| keeps order and removes the root. *)
Definition root_sign (a b r : Z) := (if b =? 0 then a ?= 0 else a * Z.abs a + b * Z.abs b * r ?= 0)%Z.

Section Embedding.
Variable R : rcfType.
Implicit Types (a b : Z) (x y : R).

Let as_int a : zr a = (int_of_Z a)%:~R :> R. Proof. exact: locked_withE. Qed.

Lemma zr0 : zr 0%Z = 0 :> R. Proof. exact: as_int. Qed.
Lemma zr1 : zr 1%Z = 1 :> R. Proof. exact: as_int. Qed.
Lemma zr2 : zr 2%Z = 2%:R :> R. Proof. exact: as_int. Qed.
Lemma zrD a b : zr (a + b)%Z = zr a + zr b :> R. Proof. by rewrite !as_int -intrD; congr intmul; lia. Qed.
Lemma zrM a b : zr (a * b)%Z = zr a * zr b :> R. Proof. by rewrite !as_int -intrM; congr intmul; lia. Qed.
Lemma zrN a : zr (- a)%Z = - zr a :> R. Proof. by rewrite !as_int -mulrNz; congr intmul; lia. Qed.
Lemma zrB a b : zr (a - b)%Z = zr a - zr b :> R. Proof. by rewrite -zrN -zrD. Qed.
Lemma zr_abs a : zr (Z.abs a) = `|zr a| :> R. Proof. by rewrite !as_int -intr_norm; congr intmul; lia. Qed.
Lemma prM k l : pr (k * l)%positive = pr k * pr l :> R. Proof. by rewrite -zrM. Qed.
Definition zrE := (zrB, zrD, zrM, zrN, zr_abs, prM, zr0, zr1, zr2).

Lemma zr_le a b : (zr a <= zr b :> R) = (a <=? b)%Z. Proof. by rewrite !as_int ler_int; lia. Qed.
Lemma zr_lt a b : (zr a < zr b :> R) = (a <? b)%Z. Proof. by rewrite !as_int ltr_int; lia. Qed.
Lemma zr_eq a b : (zr a == zr b :> R) = (a =? b)%Z. Proof. by rewrite !as_int eqr_int; lia. Qed.
Lemma pr_gt0 k : 0 < pr k :> R. Proof. by rewrite -zr0 zr_lt. Qed.
Lemma pr_ge0 k : 0 <= pr k :> R. Proof. exact/ltW/pr_gt0. Qed.
Lemma pr_neq0 k : pr k != 0 :> R. Proof. exact/lt0r_neq0/pr_gt0. Qed.

Variant sgn_spec x : comparison -> Prop :=
| Negative of x < 0 : sgn_spec x Lt
| Zero of x = 0 : sgn_spec x Eq
| Positive of 0 < x : sgn_spec x Gt.

Lemma sgnP x : sgn_spec x (sgn x).
Proof. by rewrite /sgn; case: (ltrgt0P x); constructor. Qed.

Lemma sgn_negative x : is_negative (sgn x) = (x < 0).
Proof. by rewrite /sgn; case: (ltrgt0P x). Qed.

Lemma sgn_positive x : is_positive (sgn x) = (0 < x).
Proof. by rewrite /sgn; case: (ltrgt0P x). Qed.

Lemma sgn_lt0 x : x < 0 -> sgn x = Lt. Proof. by rewrite /sgn => ->. Qed.
Lemma sgn_gt0 x : 0 < x -> sgn x = Gt. Proof. by rewrite /sgn; case: (ltrgt0P x). Qed.

Lemma sgnN x : sgn (- x) = CompOpp (sgn x).
Proof. by rewrite /sgn oppr_lt0 oppr_gt0; case: (ltrgt0P x). Qed.

Lemma sgn_scale x y : 0 < y -> sgn (x * y) = sgn x.
Proof. by move=> positive; rewrite /sgn pmulr_llt0 // pmulr_lgt0. Qed.

Lemma sgn_zr a : sgn (zr a : R) = (a ?= 0)%Z.
Proof. by rewrite /sgn -zr0 !zr_lt; case: a. Qed.

Lemma sgn_squares x y : sgn (x * `|x| + y * `|y|) = sgn (x + y).
Proof.
have grows : {mono (fun t : R => t * `|t|) : s t / s < t}.
  apply/leW_mono/le_mono => s t less; have [s_ge0|s_lt0] := ger0P s.
    by rewrite gtr0_norm ?(le_lt_trans s_ge0) // ltr_pmul.
  have [t_ge0|t_lt0] := ger0P t; first by rewrite (lt_le_trans _ (mulr_ge0 _ _)) // nmulr_rlt0 ?oppr_gt0.
  by rewrite !mulrN ltr_opp2 -(mulrNN t) -(mulrNN s) ltr_pmul ?ltr_opp2 // oppr_ge0 ltW.
by rewrite /sgn -[y]opprK normrN mulNr !subr_lt0 !subr_gt0 !grows.
Qed.

Lemma root_signE a b r : (0 <= r)%Z -> root_sign a b r = sgn (zr a + zr b * Num.sqrt (zr r) : R).
Proof.
rewrite /root_sign => r_ge0; case: Z.eqb_spec => [->|_]; first by rewrite zr0 mul0r addr0 sgn_zr.
rewrite -sgn_zr -[RHS]sgn_squares !zrE normrM (ger0_norm (sqrtr_ge0 _)) mulrACA -expr2 sqr_sqrtr //.
by rewrite -zr0 zr_le; lia.
Qed.

End Embedding.

#[export] Hint Extern 0 (is_true (_ < pr _)) => exact: pr_gt0 : core.
#[export] Hint Extern 0 (is_true (_ <= pr _)) => exact: pr_ge0 : core.
#[export] Hint Extern 0 (is_true (pr _ != _)) => exact: pr_neq0 : core.

(* `map`, `size`, `cat` and `zip` for lists that may be too long for the stack. *)
Definition long_map A B (f : A -> B) s := rev (foldl (fun done x => f x :: done) [::] s).
Definition long_size A (s : seq A) := foldl (fun k _ => Z.succ k) 0%Z s.
Definition long_cat A (s t : seq A) := catrev (rev s) t.
Definition long_zip A B (s : seq A) (t : seq B) :=
  let fix onto done s t := match s, t with a :: s, b :: t => onto ((a, b) :: done) s t | _, _ => rev done end in
  onto [::] s t.

Lemma long_mapE A B (f : A -> B) s : long_map f s = map f s.
Proof. by rewrite /long_map; elim/last_ind: s => // s x; rewrite foldl_rcons rev_cons map_rcons => ->. Qed.

Lemma long_catE A (s t : seq A) : long_cat s t = s ++ t.
Proof. by rewrite /long_cat catrevE revK. Qed.

Lemma long_sizeE A (s : seq A) : long_size s = Z.of_nat (size s).
Proof. by rewrite /long_size; elim/last_ind: s => // s x; rewrite foldl_rcons size_rcons => ->; lia. Qed.

(* A list whose entries are found in logarithmic time. *)
Section Tables.
Variable A : Type.

Inductive branch := Entry of A | Fork of Z & branch & branch.
Record table := Table { default : A; entries : Z; trunk : branch }.

Fixpoint grow x0 depth s : branch * Z * seq A :=
  if depth is lower.+1 then
    let: (first, half, s) := grow x0 lower s in let: (second, _, s) := grow x0 lower s in
    (Fork half first second, (half + half)%Z, s)
  else (Entry (head x0 s), 1%Z, behead s).

Fixpoint descend b i :=
  match b with
  | Entry x => x
  | Fork half first second => if (i <? half)%Z then descend first i else descend second (i - half)%Z
  end.

Definition table_of x0 s := let: (b, k, _) := grow x0 (Z.to_nat (Z.log2_up (long_size s))) s in Table x0 k b.
Definition get t i := if (i <? entries t)%Z then descend (trunk t) i else default t.

Lemma growP x0 depth s : let: (b, k, rest) := grow x0 depth s in
  [/\ k = (2 ^ Z.of_nat depth)%Z, (0 < k)%Z, rest = drop (Z.to_nat k) s
    & forall i, (i < k)%Z -> descend b i = nth x0 s (Z.to_nat i)].
Proof.
elim: depth s => [|depth lower] s.
  by split; rewrite ?drop1 // => i small; have -> : Z.to_nat i = 0%N by lia.
rewrite Nat2Z.inj_succ Z.pow_succ_r; last lia.
move: (2 ^ Z.of_nat depth)%Z lower => h lower /=.
case: (grow x0 depth s) (lower s) => [[first k] t] [-> h_gt0 dropped of_first].
case: (grow x0 depth t) (lower t) => [[second l] rest] [-> _ -> of_second]; split=> [|||i small /=]; try lia.
  by rewrite dropped drop_drop; congr drop; lia.
by case: Z.ltb_spec => [/of_first //|large]; rewrite of_second ?dropped ?nth_drop; [congr nth|]; lia.
Qed.

Lemma getE x0 s i : get (table_of x0 s) i = nth x0 s (Z.to_nat i).
Proof.
rewrite /table_of /get long_sizeE; set depth := Z.to_nat _.
case: (grow x0 depth s) (growP x0 depth s) => [[b k] rest] [width _ _ found] /=.
case: Z.ltb_spec => [/found //|]; rewrite width Z2Nat.id => [large|]; last exact: Z.log2_up_nonneg.
rewrite nth_default //; case: (size s) large => // m; set l := Z.of_nat _ => large.
by have [|_ /(_ (Z.le_refl _))] := Z.log2_up_le_pow2 l (Z.log2_up l); move: (2 ^ _)%Z large; lia.
Qed.

End Tables.
