(* The rule `chain`, as a program.

   A witness c + u w is never formed. Instead the balls move into the frame of the entries w, which are short. Each
   witness is tested once against each ball of its facets, and nearly always in machine integers. *)

From Chebball Require Import Arithmetic Vectors Problem Bases Edges Chain.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls Facets Tableaus.

Section Program.
Variable n : nat.
Local Open Scope Z_scope.

(* Rows that are rounded to short integers *)

(* The row over -column_y, in steps of 1/1024, rounded down. *)
Definition rounded row :=
  let h := - column_y row in
  if 0 <? h then Column [seq k * 1024 / h | k <- column_xs row] (-1024) (column_w row * 1024 / h) else Column [::] 0 0.

Definition size_onto := foldl (fun total k => total + Z.abs k).

(* What the rounding can change in a pairing with v. *)
Definition leeway v := size_onto (Z.abs (column_w v)) (column_xs v).

(* The frame *)

(* A positive multiple of the row at (e, |e|^2), as a row for (w, |w|^2), where e = c + u w. *)
Definition framed (c : spot) u row :=
  let d := Zpos (under c * denominator u) in let stretch := numerator u * Zpos (under c) in
  let origin := zscale (Zpos (denominator u)) (base c) in
  Column (zscale stretch (zadd (zscale d (column_xs row)) (zscale (2 * column_y row) origin)))
         (column_y row * stretch * stretch)
         (d * zdot n (column_xs row) origin + column_y row * zdot n origin origin + column_w row * d * d).

Definition framed_target apex u t :=
  let per_unit := real_inv (of_rational u) in let move x := xscale per_unit (xsub x (reals apex)) in
  Target (move (target_center t)) (per_unit * per_unit * target_radius2 t)%X (map move (on_sphere t)).

Definition sentinel_column (s : seq rational * rational) :=
  let x := spot_of_list s.1 in
  Column (zscale (Zpos (denominator s.2)) (base x)) (numerator s.2 * Zpos (under x)) (Zpos (under x * denominator s.2)).

(* A positive multiple of level c s - |e - c|^2, as a row for (e, |e|^2). *)
Definition near_row (c : spot) s :=
  Column (zscale (2 * column_w s) (base c)) (- column_w s * Zpos (under c))
         (column_y s * Zpos (under c) - 2 * zdot n (base c) (column_xs s)).

Record framed_ball := FramedBall { holds_sentinel : bool; exact_row : column; short_row : column }.

Definition frame_ball c u s row :=
  let exact := framed c u row in FramedBall (~~ (pairing n row s <? 0)) exact (rounded exact).

Definition surely_negative b v slop := pairing n (short_row b) v + slop <? 0.

(* The facets *)

(* The union of two sorted lists. Once the fuel is spent it may repeat a ball, which keeps each union cheap. *)
Fixpoint union fuel l m :=
  match fuel, l, m with
  | fuel.+1, i :: l', k :: m' =>
      if i =? k then i :: union fuel l' m' else if i <? k then i :: union fuel l' m else k :: union fuel l m'
  | _, _, _ => l ++ m
  end.

Fixpoint toggle facet bucket :=
  if bucket is first :: rest then if same_balls first facet then rest else first :: toggle facet rest else [:: facet].

Fixpoint all_empty A (b : branch (seq A)) :=
  match b with Entry bucket => if bucket is [::] then true else false | Fork _ l r => all_empty l && all_empty r end.

Definition marked_facets (B : marked_basis) := let balls := unzip1 B in [seq (x.2, without x.1 balls) | x <- B].

(* For each witness the balls of its facets, and the unmarked facets that have no partner yet. *)
Record sorting := Sorting { closed_by : branch (seq Z); unpaired : branch (seq (seq Z)) }.

Definition union_fuel := 256%N.

Definition file buckets s (x : option Z * seq Z) :=
  if x.1 is Some e then Sorting (update (union union_fuel x.2) (closed_by s) e) (unpaired s)
  else Sorting (closed_by s) (update (toggle x.2) (unpaired s) (hash buckets x.2)).

Definition sort_facets witnesses bases :=
  let buckets := long_size bases in
  foldl (fun s B => foldl (file buckets) s (marked_facets B))
        (Sorting (empty_buckets _ witnesses) (empty_buckets _ buckets)) bases.

(* The conditions *)

Definition surrounds_apex rows (c : spot) root :=
  let t := moved n rows (axes n) root in
  fits n rows t root &&
  all (fun k => let e := edge_of t k in Zpos (under c) * column_y e <? 2 * zdot n (base c) (column_xs e)) root.

Definition behind_wall (balls : table framed_ball) wall basis :=
  let v := Column (zscale (-1) (base (spot_of_list wall))) 0 0 in let slop := leeway v in
  all (fun i => let b := get balls i in surely_negative b v slop || (pairing n (exact_row b) v <? 0)) basis.

Definition outside_of (balls : table framed_ball) w lifted listed :=
  let v := rational_part lifted in let slop := leeway v in let rational := if step w is [::] then true else false in
  all (fun i => let b := get balls i in
                rational && surely_negative b v slop || ~~ is_positive (sign_at n (exact_row b) lifted)) listed.

Fixpoint check_witnesses balls g near (closed : branch (seq Z)) place witnesses :=
  if witnesses is entry :: later then
    let w := spot_of entry in let lifted := lift_of n w in
    require "K6" : outside_of balls w lifted (descend closed place);
    require "K7" : holds n g w;
    require "K8" : is_positive (sign_at n near lifted);
    check_witnesses balls g near closed (place + 1) later
  else passed.

Definition by_ball : marked_basis -> marked_basis := sort (fun x y => x.1 <=? y.1).

Definition well_marked count witnesses (B : marked_basis) :=
  well_formed n count (unzip1 B) && all (fun x => if x.2 is Some e then in_range witnesses e else true) B.

Definition check_chain bs t data :=
  let root := by_ball (chain_root data) in
  let others := long_map (fun x => (by_ball x.1, x.2)) (chain_others data) in
  let bases := root :: long_map fst others in
  let u := chain_unit data in let witnesses := long_size (chain_witnesses data) in
  if numerator u <=? 0 then Refused (Malformed "S3") else
  if ~~ all (well_marked (long_size bs) witnesses) bases then Refused (Malformed "S8") else
  let c := spot_of_list (chain_apex data) in let s := sentinel_column (chain_sentinel data) in
  let frame b := frame_ball c u s (slack_row n b) in
  let balls := table_of (frame no_ball) (long_map frame bs) in let walls := table_of [::] (chain_walls data) in
  require "K1" : all (all (fun x => holds_sentinel (get balls x.1))) bases;
  require "K2" : above_column n t s;
  require "K3" : surrounds_apex (slack_rows n bs) c (unzip1 root);
  require "K4" : all (fun x => behind_wall balls (get walls x.2) (unzip1 x.1)) others;
  let sorted := sort_facets witnesses bases in
  require "K5" : all_empty (unpaired sorted);
  check_witnesses balls (gauge_of n (framed_target (chain_apex data) u t)) (framed c u (near_row c s))
                  (closed_by sorted) 0 (chain_witnesses data).

End Program.

Section Facets.

Lemma mem_union fuel l m k : (k \in union fuel l m) = (k \in l) || (k \in m).
Proof.
elim: fuel l m => [|fuel shorter] [|i l] [|j m]; try exact: mem_cat.
rewrite /=; case: Z.eqb_spec => [<-|_]; last case: ifP => _; rewrite inE shorter !inE -?orbA //.
  by case: (k == i).
by rewrite orbCA (orbCA (k == j)).
Qed.

(* Whether an odd number of the facets in the buckets have the property a. *)
Fixpoint odd_in (a : pred (seq Z)) b :=
  match b with Entry bucket => odd (count a bucket) | Fork _ l r => odd_in a l (+) odd_in a r end.

Lemma odd_in_toggle a facet b i : odd_in a (update (toggle facet) b i) = a facet (+) odd_in a b.
Proof.
elim: b i => [bucket|half l of_l r of_r] i /=; last by case: ifP => _ /=; rewrite ?of_l ?of_r; [rewrite addbA | rewrite addbCA].
elim: bucket => [|first rest shorter] /=; first by case: (a facet).
by case: ifP => [/same_ballsP ->|_] /=; rewrite !oddD oddb ?addKb // shorter addbCA.
Qed.

Lemma odd_in_empty a b : all_empty b -> odd_in a b = false.
Proof. by elim: b => [[]|half l of_l r of_r] //= /andP [/of_l -> /of_r ->]. Qed.

Lemma empty_buckets_empty A count : all_empty (empty_buckets A count).
Proof.
rewrite /empty_buckets; have : all_empty (Entry (@nil A)) by [].
by elim: (Z.to_nat _) (Entry _) 1%Z => // depth lower b width empty; apply: lower; rewrite /= empty.
Qed.

Lemma sort_facetsP witnesses bases (s := sort_facets witnesses bases) (facets := flatten (map marked_facets bases)) :
  (forall e facet, (Some e, facet) \in facets -> {subset facet <= descend (closed_by s) e}) /\
  (forall a, odd_in a (unpaired s) = odd (count (fun x : option Z * _ => ~~ x.1 && a x.2) facets)).
Proof.
have -> : s = foldl (file (long_size bases)) (Sorting (empty_buckets _ witnesses) (empty_buckets _ (long_size bases))) facets.
  rewrite /s /sort_facets /facets; move: (Sorting _ _) (file _) => start f.
  by elim: (bases) start => //= B later same start; rewrite foldl_cat.
elim/last_ind: facets => [|earlier [m facet]]; first by split=> // a; rewrite odd_in_empty ?empty_buckets_empty.
rewrite foldl_rcons; move: (foldl _ _ _) => r [closed parity]; split=> [e other|a].
  rewrite mem_rcons => /predU1P [[<- ->] k within|/closed within k /within old].
    by rewrite /file; cbn [fst snd closed_by]; rewrite update_here mem_union within.
  case: m => // e'; rewrite /file; cbn [fst snd closed_by].
  by case: (update_elsewhere (union union_fuel facet) (closed_by r) e' e) => ->; rewrite ?mem_union old ?orbT.
rewrite -cats1 count_cat oddD -parity; case: m => [e|] /=; first by rewrite addbF.
by rewrite odd_in_toggle addn0 oddb addbC.
Qed.

End Facets.

Section Rounding.
Local Open Scope Z_scope.

Lemma size_ontoE total l : size_onto total l = total + size_onto 0 l.
Proof. by elim: l total => [|k l rest] total /=; [|rewrite (rest (total + _)) (rest (0 + _))]; lia. Qed.

Lemma size_onto_ge0 l : 0 <= size_onto 0 l.
Proof. by elim: l => //= k l; rewrite (size_ontoE (0 + _)); lia. Qed.

Lemma rounded_entry h k x : 0 < h -> k * x * 1024 <= h * (k * 1024 / h * x + Z.abs x).
Proof.
move=> h_gt0; have := Z.mul_div_le (k * 1024) h h_gt0; have := Z.mul_succ_div_gt (k * 1024) h h_gt0.
by move: (_ / h) => q; case: (Z.abs_spec x) => -[? ->]; nia.
Qed.

Lemma rounded_entries h n l m a b : 0 < h ->
  (zdot_onto a n l m - a) * 1024 <= h * (zdot_onto b n [seq k * 1024 / h | k <- l] m - b + size_onto 0 m).
Proof.
move=> h_gt0; have no_entries m' a' b' : (a' - a') * 1024 <= h * (b' - b' + size_onto 0 m') by have := @size_onto_ge0 m'; nia.
elim: n l m a b => [|n rest] [|k l] [|x m] a b; try exact: no_entries.
have := rest l m (a + k * x) (b + k * 1024 / h * x); have := @rounded_entry h k x h_gt0.
by rewrite /= (size_ontoE (0 + _)); move: (k * 1024 / h) => q; lia.
Qed.

Lemma rounded_bound n row v : pairing n (rounded row) v + leeway v <? 0 -> pairing n row v <? 0.
Proof.
rewrite /rounded /leeway /pairing size_ontoE; case: (Z.ltb_spec 0 (- _)) => [h_gt0|_]; cbn [column_xs column_y column_w].
  have := @rounded_entries _ n (column_xs row) (column_xs v) 0 0 h_gt0.
  have := @rounded_entry _ (column_w row) (column_w v) h_gt0.
  by rewrite /zdot; move: (column_w row * 1024 / _) => q of_w of_xs /Z.ltb_lt /(Z.mul_pos_neg _ _ h_gt0); lia.
by rewrite [zdot _ _ _](_ : _ = 0); [have := @size_onto_ge0 (column_xs v); lia | case: n].
Qed.

End Rounding.

Section Frame.
Variables (R : rcfType) (n : nat).
Local Notation zrow := (@zrow R n).

Variables (apex : seq rational) (u : rational).
Local Notation c := (@qrow R n apex).
Definition unframed (w : 'rV[R]_n) := c + qr u *: w.

Lemma apex_base : zrow (base (spot_of_list apex)) = pr (under (spot_of_list apex)) *: c.
Proof. exact: numeratorsE. Qed.

Lemma framedE row w : row_at (framed n (spot_of_list apex) u row) w (norm2 w) =
  row_at row (unframed w) (norm2 (unframed w)) * pr (under (spot_of_list apex) * denominator u) ^+ 2.
Proof.
rewrite /row_at /framed /unframed /qr; cbn [column_xs column_y column_w].
rewrite !(zrE, zdotE, zscaleE, zaddE) apex_base /norm2 !(dotDl, dotDr, dotZl, dotZr) (dotC w c).
by field.
Qed.

Lemma framed_sign row w : sign_at n (framed n (spot_of_list apex) u row) (lift_of n w) =
  sgn (row_at row (unframed (spot_value n w)) (norm2 (unframed (spot_value n w)))).
Proof. by rewrite (sign_atE R) framedE sgn_scale ?exprn_gt0. Qed.

Lemma framed_in_ball t w : 0 < qr u :> R ->
  in_ball (center_of R n (framed_target apex u t)) (radius2_of R (framed_target apex u t)) w =
  in_ball (center_of R n t) (radius2_of R t) (unframed w).
Proof.
move=> u_gt0; rewrite /in_ball /center_of /radius2_of /= xscaleE xsubE realsE !(realE R).
rewrite -[RHS](@ler_pmul2l _ ((qr u)^-1 * (qr u)^-1)) ?mulr_gt0 ?invr_gt0 //; congr (_ <= _).
by rewrite -[w in LHS](scalerK (lt0r_neq0 u_gt0)) /unframed; move: (qr u *: w) (qr u)^-1 => x k; expand.
Qed.

Lemma framed_target_sound t : 0 < qr u :> R -> sound_target R n t -> sound_target R n (framed_target apex u t).
Proof.
move=> u_gt0; rewrite /sound_target [on_sphere (framed_target _ _ _)]/= all_map; apply: sub_all => x.
rewrite /preim /SimplPred /= -[X in _ -> is_true X]/(in_ball _ _ _) framed_in_ball // /unframed xscaleE xsubE realsE !(realE R).
by rewrite scalerKV ?lt0r_neq0 // (addrC c) subrK.
Qed.

Lemma near_row_sign s e : 0 < zr (column_w s) :> R ->
  sgn (row_at (near_row n (spot_of_list apex) s) e (norm2 e)) = sgn (level c (point_of R n s) - norm2 (e - c)).
Proof.
move=> w_gt0; rewrite -[RHS](sgn_scale _ (mulr_gt0 w_gt0 (pr_gt0 R (under (spot_of_list apex))))); congr sgn.
rewrite /row_at /near_row /level /point_of; cbn [column_xs column_y column_w fst snd].
rewrite !(zrE, zdotE, zscaleE) apex_base /norm2 !(dotDl, dotDr, dotNl, dotNr, dotZl, dotZr) (dotC e c).
by field; rewrite lt0r_neq0.
Qed.

End Frame.

Section Soundness.
Variables (R : rcfType) (n : nat) (bs : seq ball) (apex : seq rational) (u : rational) (s : column).
Local Notation P := (problem_of R n bs).
Local Notation p := (size bs).
Local Notation c := (@qrow R n apex).
Let frame b := frame_ball n (spot_of_list apex) u s (slack_row n b).
Local Notation balls := (table_of (frame no_ball) (long_map frame bs)).

Lemma framed_ballsE (i : 'I_p) : get balls (name i) = frame (nth no_ball bs i).
Proof. by rewrite getE long_mapE Nat2Z.id (nth_map no_ball). Qed.

Lemma surrounds_apexP root : #|set_of p root| = n.+1 -> surrounds_apex n (slack_rows n bs) (spot_of_list apex) root ->
  affinely_independent (set_of p root) (center P) /\
  exists2 w, affine_combination (set_of p root) (center P) w c & {in set_of p root, forall i, 0 < w i}.
Proof.
move=> size /andP [/(fitsP R)]; move: (moved _ _ _ _) => t fit /allP positive.
have independent := tableau_independent fit; split=> //.
have [w [total mean]] := barycentric c independent size; exists w => // i i_in.
rewrite -(pmulr_lgt0 _ (edge_loosens fit i_in)) (weight_along_edge _ fit) // total mean mul1r subr_gt0.
move: i_in; rewrite inE => /positive; cbv zeta; rewrite -(zr_lt R) !zrE zdotE apex_base dotZl mulrCA.
by rewrite ltr_pmul2l.
Qed.

Lemma behind_wallP wall basis (i : 'I_p) : 0 < qr u :> R -> behind_wall n balls wall basis -> i \in set_of p basis ->
  0 < dot (zrow n (base (spot_of_list wall))) (center P i - c).
Proof.
move=> u_gt0 /allP behind; rewrite inE => /behind; cbv zeta; rewrite framed_ballsE => /orP tested.
set row := framed n (spot_of_list apex) u (slack_row n (nth no_ball bs i)).
have {tested} : (pairing n row (Column (zscale (-1) (base (spot_of_list wall))) 0 0) <? 0)%Z by case: tested => [/rounded_bound|].
rewrite -(zr_lt R) pairingE; cbn [column_xs column_y column_w]; rewrite zscaleE; move: (zrow n (base _)) => d.
rewrite zr0 !mulr0 !addr0 (zrN _ 1) zr1 scaleN1r dotNr oppr_lt0 -(pmulr_rgt0 _ (ltr0n R 2)).
rewrite (_ : 2%:R * _ = row_at row d (norm2 d) - row_at row (- d) (norm2 (- d))); last by rewrite /row_at; expand.
rewrite !framedE !slack_rowE -!mulrBl !pmulr_lgt0 ?exprn_gt0 ?row_scale_gt0 // -(pmulr_rgt0 (dot _ _) (mulr_gt0 (ltr0n R 4) u_gt0)).
by congr (0 < _); rewrite /unframed /=; expand.
Qed.

Lemma outside_ofP w listed (i : 'I_p) : outside_of n balls w (lift_of n w) listed -> name i \in listed ->
  radius2 P i <= norm2 (unframed apex u (spot_value n w) - center P i).
Proof.
move=> /allP /[apply]; cbv zeta; rewrite framed_ballsE; set row := exact_row _ => tested.
have : ~~ is_positive (sign_at n row (lift_of n w)).
  case/orP: tested => // /andP [rational /rounded_bound]; rewrite -/row /sign_at /root_sign.
  have -> : pairing n row (root_part (lift_of n w)) = 0%Z.
    rewrite /pairing /=; case: (step w) rational => // _; have nothing l : zdot n l [::] = 0%Z by case: (n) l => [|?] [].
    by rewrite /= !nothing; lia.
  by case: (pairing _ _ _).
rewrite (framed_sign R) slack_rowE sgn_scale ?row_scale_gt0 // sgn_positive -leNgt -oppr_ge0.
by apply: le_by; move: (unframed _ _ _) => e /=; expand.
Qed.

End Soundness.

Lemma check_witnessesP n balls g near closed place witnesses x0 k :
  check_witnesses n balls g near closed place witnesses = passed -> (k < size witnesses)%N ->
  let w := spot_of (nth x0 witnesses k) in
  [/\ outside_of n balls w (lift_of n w) (descend closed (place + Z.of_nat k)), holds n g w
    & is_positive (sign_at n near (lift_of n w))].
Proof.
elim: witnesses place k => // entry later rest place k; cbn [check_witnesses]; cbv zeta; do 3!case: ifP => // ?.
case: k => [|k /rest /[apply]]; first by rewrite Z.add_0_r.
by have -> : (place + Z.of_nat k.+1 = place + 1 + Z.of_nat k)%Z by lia.
Qed.

(* The mark of the facet without ball k. *)
Definition mark_in (B : marked_basis) k := nth None (unzip2 B) (index k (unzip1 B)).

Lemma mark_inE B : uniq (unzip1 B) -> B = [seq (k, mark_in B k) | k <- unzip1 B].
Proof.
elim: B => //= -[k m] B shorter /andP [fresh /shorter {1}->]; rewrite {2}/mark_in /= eqxx; congr cons.
by apply/eq_in_map => l l_in; rewrite /mark_in /= ifN //; apply: contraNneq fresh => /= ->.
Qed.

Theorem check_chain_sound R n : sound_upper R n check_chain.
Proof.
move=> bs t [apex sentinel root others walls u witnesses] on_it; rewrite /check_chain.
cbn [chain_apex chain_sentinel chain_root chain_others chain_walls chain_unit chain_witnesses]; cbv zeta.
move: (by_ball root) (long_map _ others) => {}root {}others; rewrite (long_mapE fst) !long_sizeE.
set bases := root :: _; set s := sentinel_column _; case: Z.leb_spec => // positive; case: allP => // formed; cbn [negb].
case: allP => // k1; case: ifP => // k2; case: ifP => // k3; case: allP => // k4; case: ifP => // k5.
move/(check_witnessesP (Vector [::] [::] u)) => tested.
have u_gt0 : 0 < qr u :> R by rewrite divr_gt0 // -(zr0 R) zr_lt; lia.
have s_finite : 0 < zr (column_w s) :> R by apply: pr_gt0.
have [closed parity] := sort_facetsP (Z.of_nat (size witnesses)) bases.
pose B (b : 'I_(size others).+1) := nth [::] bases b.
have listed b : B b \in bases by rewrite mem_nth //= size_map.
have basis_formed b : well_formed n (Z.of_nat (size bs)) (unzip1 (B b)) by case/andP: (formed _ (listed b)).
have entries b := mark_inE (well_formed_uniq (basis_formed b)).
have entry b (i : 'I_(size bs)) : i \in set_of _ (unzip1 (B b)) -> (name i, mark_in (B b) (name i)) \in B b.
  by rewrite inE [X in _ -> _ \in X]entries; apply: map_f.
pose C : chain R n (size bs) := Chain (qrow n apex) (point_of R n s) (fun b => set_of _ (unzip1 (B b)))
  (fun k => zrow n (base (spot_of_list (get (table_of [::] walls) (nth ([::], 0%Z) others k).2))))
  (fun e : 'I_(size witnesses) => unframed apex u (spot_value n (spot_of (nth (Vector [::] [::] u) witnesses e))))
  (fun b i => obind (fun e => insub (Z.to_nat e)) (mark_in (B b) (name i))).
have marks b i : i \in chain_basis C b -> mark_in (B b) (name i) = omap (@name _) (mark C b i).
  move/entry; case/andP: (formed _ (listed b)) => _ /allP /[apply] /=.
  by case: mark_in => // _ /named [e ->]; rewrite /= Nat2Z.id valK.
apply: (chain_sound (C := C)).
- by move=> _ /imsetP [b _ ->]; apply: card_set_of (basis_formed b).
- move=> b i /entry /(allP (k1 _ (listed b))); rewrite framed_ballsE /= slack_at_point // pmulr_lge0 ?invr_gt0 //.
  by rewrite leNgt slack_along_lt0 slack_rowsE.
- by move: k2; rewrite (above_columnE R).
- exact: surrounds_apexP (card_set_of (basis_formed ord0)) k3.
- move=> k i; rewrite /= /B /= (nth_map ([::], 0%Z)) //; apply: behind_wallP u_gt0 _.
  exact/k4/mem_nth.
- move=> F _; have := parity (fun facet => set_of _ facet == F); rewrite odd_in_empty // => /esym/negbT; congr (~~ odd _).
  rewrite count_flatten sumnE !big_map (big_nth [::]) [size bases]/= size_map big_mkord; apply: eq_bigr => b _.
  rewrite -/(B b) /marked_facets [X in map _ X]entries -map_comp -sum1_count big_map big_mkcond -(sum_set_of _ (basis_formed b)).
  by apply: eq_bigr => i /marks; cbn [comp fst snd] => ->; rewrite set_of_without; case: (mark C b i) => //=; case: eqP.
- move=> b i e k ib marked k_in; have [/outside_ofP + _ _] := tested e (ltn_ord e); apply.
  apply: (closed _ (without (name i) (unzip1 (B b)))); last by move: k_in; rewrite -set_of_without inE.
  apply/flatten_mapP; exists (B b) => //; apply/mapP; exists (name i, mark_in (B b) (name i)); first exact: entry.
  by rewrite marks // marked.
- move=> e; have [_ /(holdsP (framed_target_sound apex u_gt0 on_it)) + _] := tested e (ltn_ord e).
  by rewrite framed_in_ball.
- move=> e; have [_ _] := tested e (ltn_ord e).
  by rewrite (framed_sign R) near_row_sign // sgn_positive subr_gt0.
Qed.
