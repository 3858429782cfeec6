(* Exact arithmetic with square roots of integers.

   The sign of a + b sqrt(r) follows from those of a, b and a^2 - r b^2, which have one root fewer. That needs no
   independence of the roots. Trees keep their larger radicands on top, but only their size depends on it. *)

From Chebball Require Import Integers.

(* Root r a b is a + b sqrt(r). *)
Inductive tree := Whole of Z | Root of positive & tree & tree.

Definition root r a b := if b is Whole k then if (k =? 0)%Z then a else Root r a b else Root r a b.

Fixpoint tree_map (f : Z -> Z) t :=
  match t with Whole k => Whole (f k) | Root r a b => root r (tree_map f a) (tree_map f b) end.

Definition times k := tree_map (Z.mul k).

Fixpoint plus s : tree -> tree := fix plus_s t :=
  match s, t with
  | Whole k, Whole l => Whole (k + l)%Z
  | Whole _, Root q c d => Root q (plus_s c) d
  | Root r a b, Whole _ => Root r (plus a t) b
  | Root r a b, Root q c d =>
      match Pos.compare r q with
      | Eq => root r (plus a c) (plus b d) | Gt => Root r (plus a t) b | Lt => Root q (plus_s c) d
      end
  end.

Fixpoint times_root r t :=
  if t is Root q a b then
    match Pos.compare r q with
    | Eq => root r (times (Zpos r) b) a | Gt => Root r (Whole 0) t | Lt => root q (times_root r a) (times_root r b)
    end
  else root r (Whole 0) t.

Fixpoint product s t :=
  match s with Whole k => times k t | Root r a b => plus (product a t) (times_root r (product b t)) end.

(* t as a + b sqrt(r), where a and b do without that root. *)
Fixpoint apart r t :=
  if t is Root q a b then
    let: (a0, a1) := apart r a in let: (b0, b1) := apart r b in
    if Pos.compare r q is Eq then (plus a0 (times (Zpos r) b1), plus a1 b0) else (root q a0 b0, root q a1 b1)
  else (t, Whole 0).

Definition norm r a b := plus (product a a) (times (Zneg r) (product b b)).

Fixpoint radicands t : seq Z := if t is Root r a b then undup (radicands a ++ radicands b ++ [:: Zpos r]) else [::].
Fixpoint over (rs : seq Z) t := if t is Root r a b then [&& Zpos r \in rs, over rs a & over rs b] else true.

Fixpoint sign_over (rs : seq Z) t :=
  match t, rs with
  | Whole k, _ => (k ?= 0)%Z
  | _, Zpos r :: rs =>
      let: (a, b) := apart r t in
      match sign_over rs a, sign_over rs b with
      | Gt, Lt => sign_over rs (norm r a b)
      | Lt, Gt => CompOpp (sign_over rs (norm r a b))
      | Eq, s | s, _ => s
      end
  | _, _ :: rs => sign_over rs t
  | _, [::] => Eq
  end.

(* For t other than 0, a factor u and an integer k other than 0 with t u = k. *)
Fixpoint cofactor (rs : seq Z) t :=
  match t, rs with
  | Whole k, _ => (Whole 1, k)
  | _, Zpos r :: rs =>
      let: (a, b) := apart r t in let n := norm r a b in
      if sign_over rs n is Eq then cofactor rs (times 2 a)
      else let: (u, k) := cofactor rs n in (product (root r a (times (-1) b)) u, k)
  | _, _ :: rs => cofactor rs t
  | _, [::] => (t, 0%Z)
  end.

Record surd := Surd { top : tree; bottom : positive }.

Fixpoint content t g :=
  if (g =? 1)%Z then g else match t with Whole k => Z.gcd k g | Root _ a b => content b (content a g) end.

Definition reduced t d :=
  let g := content t (Zpos d) in
  if (g <=? 1)%Z then Surd t d else Surd (tree_map (fun k => k / g)%Z t) (Z.to_pos (Zpos d / g)).

Definition surd_add x y :=
  if (Zpos (bottom x) =? Zpos (bottom y))%Z then reduced (plus (top x) (top y)) (bottom x)
  else reduced (plus (times (Zpos (bottom y)) (top x)) (times (Zpos (bottom x)) (top y))) (bottom x * bottom y).
Definition surd_opp x := Surd (times (-1) (top x)) (bottom x).
Definition surd_mul x y := reduced (product (top x) (top y)) (bottom x * bottom y).
Definition surd_sign x := sign_over (rev (radicands (top x))) (top x).
Definition surd_inv x :=
  if surd_sign x is Eq then Surd (Whole 0) 1 else
  let: (u, k) := cofactor (rev (radicands (top x))) (top x) in
  reduced (times (Z.sgn k * Zpos (bottom x)) u) (Z.to_pos (Z.abs k)).

(* The roots of products of some radicands. A root that is a rational multiple of one of them needs no new radicand. *)
Definition root_products (rs : seq positive) :=
  foldr (fun r known => known ++ [seq ((r * k.1)%positive, times_root r k.2) | k <- known]) [:: (xH, Whole 1)] rs.

Fixpoint root_among (known : seq (positive * tree)) r :=
  if known is (k, t) :: known then
    let s := Z.sqrt (Zpos (r * k)) in
    if (s * s =? Zpos (r * k))%Z then Some (Surd (times s t) k) else root_among known r
  else None.

Definition independent (rs : seq positive) :=
  foldr (fun r kept => if root_among (root_products kept) r then kept else r :: kept) [::] rs.

Definition surd_sqrt (others : seq positive) r :=
  odflt (Surd (Root r (Whole 0) (Whole 1)) 1) (root_among (root_products (independent others)) r).

Section Over.
Variable rs : seq Z.

Lemma over_root r a b : Zpos r \in rs -> over rs a -> over rs b -> over rs (root r a b).
Proof. by case: b => [k|q c d] /= r_in of_a; [case: ifP => //=|]; rewrite r_in of_a. Qed.

Lemma over_times k t : over rs t -> over rs (times k t).
Proof. by elim: t => //= r a of_a b of_b /and3P [? /of_a ? /of_b]; apply: over_root. Qed.

Lemma over_plus s t : over rs s -> over rs t -> over rs (plus s t).
Proof.
elim: s t => [k|r a of_a b of_b] t over_s; elim: t => [l|q c of_c d _] // over_t.
- by case/and3P: over_t => ? /of_c ? ?; apply/and3P.
- by case/and3P: over_s => ? ? ?; apply/and3P; split=> //; apply: of_a.
have /and3P [r_in over_a over_b] := over_s; have /and3P [q_in over_c over_d] := over_t.
rewrite /=; case: Pos.compare; first by rewrite over_root ?of_a ?of_b.
  by apply/and3P; split=> //; apply: of_c.
by apply/and3P; split=> //; apply: of_a.
Qed.

Lemma over_times_root r t : Zpos r \in rs -> over rs t -> over rs (times_root r t).
Proof.
move=> r_in; elim: t => [k _|q a of_a b of_b over_t]; first exact: (@over_root r (Whole 0) (Whole k)).
have /and3P [q_in over_a over_b] := over_t.
by rewrite /=; case: Pos.compare; rewrite ?over_root ?over_times ?of_a ?of_b //= r_in.
Qed.

Lemma over_product s t : over rs s -> over rs t -> over rs (product s t).
Proof.
move=> + over_t; elim: s => [k _|r a of_a b of_b /and3P [? /of_a ? /of_b ?]] /=; first exact: over_times.
by rewrite over_plus ?over_times_root.
Qed.

Lemma over_norm r a b : over rs a -> over rs b -> over rs (norm r a b).
Proof. by move=> ? ?; rewrite over_plus ?over_times ?over_product. Qed.

Lemma over_apart r t : over (Zpos r :: rs) t -> over rs (apart r t).1 && over rs (apart r t).2.
Proof.
elim: t => //= q a + b + /and3P [q_in over_a over_b] => /(_ over_a) + /(_ over_b).
case: (apart r a) (apart r b) => [a0 a1] [b0 b1] /= /andP [? ?] /andP [? ?].
case: Pos.compare_spec => order /=; first by rewrite !over_plus ?over_times.
all: by move: q_in; rewrite inE => /predU1P [?|?]; [lia | rewrite !over_root].
Qed.

Lemma over_subset t : {subset radicands t <= rs} -> over rs t.
Proof.
elim: t => //= r a of_a b of_b within.
by rewrite of_a ?of_b ?within // => [|k k_in|k k_in]; try apply: within;
  rewrite mem_undup !mem_cat ?k_in ?inE ?eqxx ?orbT.
Qed.

Lemma over_skip k t : (k <= 0)%Z -> over (k :: rs) t -> over rs t.
Proof.
move=> small; elim: t => //= r a of_a b of_b /and3P [+ /of_a -> /of_b ->].
by rewrite inE => /predU1P [?|-> //]; lia.
Qed.

End Over.

Lemma over_radicands t : over (rev (radicands t)) t.
Proof. by apply: over_subset => k; rewrite mem_rev. Qed.

Fixpoint divides g t : Prop := match t with Whole k => (g | k)%Z | Root _ a b => divides g a /\ divides g b end.

Lemma content_divides t g d : (d | content t g)%Z -> (d | g)%Z /\ divides d t.
Proof.
have unit u : (d | 1)%Z -> divides d u.
  by move=> one; elim: u => //= k; apply: Z.divide_trans one (Z.divide_1_l k).
elim: t g => [k|r a of_a b of_b] g; rewrite [content _ _]/=; case: Z.eqb_spec => [-> one|_]; try by split;
  last apply: unit.
  by case/Z.gcd_divide_iff.
by case/of_b => /of_a [].
Qed.

Section Values.
Variable R : rcfType.

Fixpoint tree_value t : R :=
  match t with Whole k => zr k | Root r a b => tree_value a + tree_value b * Num.sqrt (pr r) end.
Definition surd_value x := tree_value (top x) / pr (bottom x).

Local Notation "[ t ]" := (tree_value t).
Local Notation sqrt r := (Num.sqrt (pr r : R)).

Lemma square r : pr r = sqrt r * sqrt r. Proof. by rewrite -expr2 sqr_sqrtr. Qed.

Lemma rootE r a b : [root r a b] = [a] + [b] * sqrt r.
Proof. by case: b => //= k; case: Z.eqb_spec => // ->; rewrite zr0 mul0r addr0. Qed.

Lemma timesE k t : [times k t] = zr k * [t].
Proof. by elim: t => [l|r a of_a b of_b] /=; rewrite ?zrM // rootE of_a of_b; ring. Qed.

Lemma plusE s t : [plus s t] = [s] + [t].
Proof.
elim: s t => [k|r a of_a b of_b]; elim=> [l|q c of_c d _]; first exact: zrD.
- by move: of_c => /= ->; rewrite addrA.
- by rewrite /= of_a /= addrAC.
rewrite /=; case: Pos.compare_spec => [<-|_|_]; first by rewrite rootE of_a of_b; ring.
  by move: of_c => /= ->; rewrite addrA.
by rewrite /= of_a /= addrAC.
Qed.

Lemma times_rootE r t : [times_root r t] = [t] * sqrt r.
Proof.
elim: t => [k|q a of_a b of_b]; first by rewrite (rootE r (Whole 0) (Whole k)) /= zr0 add0r.
rewrite /=; case: Pos.compare_spec => [<-|_|_]; rewrite ?rootE ?of_a ?of_b /= ?zr0 ?add0r //; last by ring.
by rewrite timesE {1}square; ring.
Qed.

Lemma productE s t : [product s t] = [s] * [t].
Proof. by elim: s => [k|r a of_a b of_b] /=; rewrite ?timesE // plusE times_rootE of_a of_b; ring. Qed.

Lemma apartE r t : [t] = [(apart r t).1] + [(apart r t).2] * sqrt r.
Proof.
elim: t => [k|q a + b] /=; first by rewrite zr0 mul0r addr0.
case: (apart r a) (apart r b) => [a0 a1] [b0 b1] /= -> ->.
case: Pos.compare_spec => [<-|_|_] /=; rewrite ?rootE; try by ring.
by rewrite !plusE timesE; move: (sqrt r) (square r) => s ->; ring.
Qed.

Lemma normE r a b : [norm r a b] = ([a] + [b] * sqrt r) * ([a] - [b] * sqrt r).
Proof. by rewrite plusE timesE !productE (zrN _ (Zpos r)) {1}square; ring. Qed.

Lemma sign_overE rs t : over rs t -> sign_over rs t = sgn [t].
Proof.
elim: rs t => [|k rs fewer] [l|q c d] //; try by rewrite /= sgn_zr.
case: k => [|r|r]; try by move/over_skip => skip; apply/fewer/skip.
move/over_apart; cbn [sign_over]; rewrite [in RHS](apartE r).
case: (apart r _) => a b /= /andP [over_a over_b].
rewrite !fewer ?over_norm // normE -[sgn [b]](@sgn_scale _ _ (sqrt r)) ?sqrtr_gt0 //; move: [a] ([b] * _) => x y.
case: (sgnP x) => [x_lt0|->|x_gt0]; rewrite ?add0r //; case: (sgnP y) => [y_lt0|->|y_gt0]; rewrite ?addr0.
- by rewrite sgn_lt0 // -[0]addr0 ltr_add.
- by rewrite sgn_lt0.
- by rewrite -sgnN -mulrN sgn_scale // opprB subr_gt0 (lt_trans x_lt0).
- by rewrite sgn_scale // subr_gt0 (lt_trans y_lt0).
- by rewrite sgn_gt0.
- by rewrite sgn_gt0 // addr_gt0.
Qed.

Lemma cofactorP rs t : over rs t -> [t] != 0 ->
  [t] * [(cofactor rs t).1] = zr (cofactor rs t).2 /\ zr (cofactor rs t).2 != 0 :> R.
Proof.
elim: rs t => [|k rs fewer] [l|q c d] //; try by rewrite /= zr1 mulr1.
case: k => [|r|r]; try by move/over_skip => skip; apply/fewer/skip.
move/over_apart; cbn [cofactor]; rewrite (apartE r (Root q c d)).
case: (apart r _) => a b /andP [over_a over_b]; cbn [fst snd] in *; cbv zeta => nonzero.
have over_n := over_norm r over_a over_b; have [zero|n_neq0] := eqVneq [norm r a b] 0.
  rewrite sign_overE // zero /sgn ltxx; have double : [a] + [b] * sqrt r = [times 2 a].
    by move/eqP: zero; rewrite normE mulf_eq0 (negbTE nonzero) subr_eq0 timesE zr2 => /eqP <-; ring.
  by rewrite double in nonzero *; apply: fewer; rewrite ?over_times.
have := fewer _ over_n n_neq0; rewrite sign_overE //; case: (cofactor rs (norm r a b)) => u k /= [clears k_neq0].
by case: sgnP n_neq0 => [_ _|-> /eqP //|_ _]; split; rewrite //= -clears productE rootE timesE normE (zrN _ 1) zr1;
  ring.
Qed.

Lemma reducedE t d : surd_value (reduced t d) = [t] / pr d.
Proof.
rewrite /reduced; case: Z.leb_spec => //; have [] := content_divides (Z.divide_refl (content t (Zpos d))).
move: (content _ _) => g [e de] of_t g_gt1; have g_neq0 : g <> 0%Z by lia.
have -> : [t] = [tree_map (fun k => k / g)%Z t] * zr g.
  elim: t of_t => [k [l ->]|r a of_a b of_b [/of_a + /of_b]] /=; first by rewrite Z.div_mul // zrM.
  by rewrite rootE => -> ->; ring.
rewrite /surd_value; cbn [top bottom]; rewrite de Z.div_mul // Z2Pos.id; last nia.
by rewrite zrM -mulf_div divff ?mulr1 // -zr0 zr_eq; lia.
Qed.

Lemma surd_addE x y : surd_value (surd_add x y) = surd_value x + surd_value y.
Proof.
rewrite /surd_add; case: Z.eqb_spec => [same|_]; rewrite reducedE plusE /surd_value; first by rewrite -same mulrDl.
by rewrite !timesE prM; field; rewrite !pr_neq0.
Qed.

Lemma surd_oppE x : surd_value (surd_opp x) = - surd_value x.
Proof. by rewrite /surd_value /= timesE (zrN _ 1) zr1 mulN1r mulNr. Qed.

Lemma surd_mulE x y : surd_value (surd_mul x y) = surd_value x * surd_value y.
Proof. by rewrite reducedE productE prM mulf_div. Qed.

Lemma surd_signE x : surd_sign x = sgn (surd_value x).
Proof. by rewrite sgn_scale ?invr_gt0 //; apply/sign_overE/over_radicands. Qed.

Lemma surd_invE x : surd_value (surd_inv x) = (surd_value x)^-1.
Proof.
rewrite /surd_inv /surd_sign (sign_overE (over_radicands _)) [in RHS]/surd_value.
have [->|nonzero] := eqVneq [top x] 0; first by rewrite /sgn ltxx /surd_value /= zr0 !mul0r invr0.
case: cofactor (cofactorP (over_radicands _) nonzero) => u k /= [clears k_neq0].
suff inverse :
  surd_value (reduced (times (Z.sgn k * Zpos (bottom x)) u) (Z.to_pos (Z.abs k))) = ([top x] / pr (bottom x))^-1.
  by case: sgnP nonzero => // -> /eqP.
have k0 : k <> 0%Z by move: k_neq0; rewrite -zr0 zr_eq; lia.
rewrite reducedE timesE Z2Pos.id; last lia.
have : zr (Z.sgn k) != 0 :> R by rewrite -zr0 zr_eq; lia.
move: k_neq0; rewrite -Z.sgn_abs !zrM -clears mulf_eq0 negb_or => /andP [_ u_neq0] sign_neq0.
by field; rewrite pr_neq0 nonzero u_neq0 sign_neq0.
Qed.

Lemma surd_sqrtE others r : surd_value (surd_sqrt others r) = sqrt r.
Proof.
rewrite /surd_sqrt; have : all (fun k => [k.2] == sqrt k.1) (root_products (independent others)).
  elim: (independent others) => [|q rs known] /=; first by rewrite zr1 sqrtr1 eqxx.
  rewrite all_cat known all_map; apply: sub_all known => k /= /eqP of_k.
  by rewrite times_rootE of_k prM sqrtrM // mulrC.
elim: (root_products _) => [_|[k t] known later /andP [/eqP of_t /later {}later]].
  by rewrite /surd_value /= zr0 zr1 add0r mul1r divr1.
cbn [root_among]; cbv zeta; case: Z.eqb_spec => // /(congr1 (@zr R));
  move: (Z.sqrt _) (Z.sqrt_nonneg (Zpos (r * k))) => s s_ge0.
rewrite zrM prM -expr2 => /(congr1 Num.sqrt); rewrite sqrtr_sqr ger0_norm -?zr0 ?zr_le ?sqrtrM //; last lia.
by rewrite /surd_value /= timesE of_t => ->; rewrite /= -(mulrA (sqrt r)) -square mulfK.
Qed.

End Values.
