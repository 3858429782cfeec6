(* The rule `chain`, as a program.

   A witness c + u w is never formed. Instead the balls move into the frame of the entries w, which are short. Each
   wall and each witness is tested against the balls that are filed for it. *)

From Chebball Require Import Arithmetic Vectors Problem Rows Bases Edges Chain.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls Facets BallSets Filing Tableaus Screens.

Section Frame.
Variable n : nat.
Local Open Scope Z_scope.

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

Record framed_ball := FramedBall { holds_sentinel : bool; exact_row : column; screen_row : column }.

Definition frame_ball c u s row :=
  let exact := framed c u row in FramedBall (~~ (pairing n row s <? 0)) exact (screen exact).

End Frame.

Section Program.
Variables (n : nat) (T : Type) (sets : ball_sets T).
Local Open Scope Z_scope.

Definition surrounds_apex rows (c : spot) root :=
  let t := moved n rows (axes n [::]) root in
  fits n rows t root &&
  all (fun k => let e := edge_of t k in Zpos (under c) * column_y e <? 2 * zdot n (base c) (column_xs e)) root.

Definition behind_wall (balls : table framed_ball) wall listed :=
  let v := Column (zscale (-1) (base (spot_of_list wall))) 0 0 in let slop := leeway v in
  all (fun i => let b := get balls i in (pairing n (screen_row b) v + slop <? 0) ||
    (pairing n (exact_row b) v <? 0)) listed.

Definition check_wall balls wall behind :=
  let listed := members sets behind in
  require "K1" : all (fun i => holds_sentinel (get balls i)) listed;
  require "K4" : behind_wall balls wall listed;
  passed.

Definition is_rational w := if step w is [::] then true else false.

Definition outside_of (balls : table framed_ball) w lifted listed :=
  let v := rational_part lifted in let slop := leeway v in
  all (fun i => let b := get balls i in
                is_rational w && (pairing n (screen_row b) v + slop <? 0) ||
                  ~~ is_positive (sign_at n (exact_row b) lifted)) listed.

Definition within_target g screened w lifted :=
  let v := rational_part lifted in
  (if screened is Some row then is_rational w && (pairing n row v + 2 * leeway v <? 0) else false) || holds n g w.

Definition check_witness balls g screened near entry closed :=
  let w := spot_of entry in let lifted := lift_of n w in
  require "K6" : outside_of balls w lifted (members sets closed);
  require "K7" : within_target g screened w lifted;
  require "K8" : is_positive (sign_at n near lifted);
  passed.

Definition well_marked count witnesses (B : marked_basis) :=
  well_formed n count (unzip1 B) && all (fun x => if x.2 is Some e then in_range witnesses e else true) B.

Definition check_chain_with bs t data :=
  let root := chain_root data in let others := chain_others data in let bases := root :: long_map fst others in
  let u := chain_unit data in let walls := long_size (chain_walls data) in let witnesses :=
    long_size (chain_witnesses data) in
  if numerator u <=? 0 then Refused (Malformed "S3") else
  if ~~ (all (well_marked (long_size bs) witnesses) bases && all (fun x => in_range walls x.2) others)
  then Refused (Malformed "S8") else
  let c := spot_of_list (chain_apex data) in let s := sentinel_column (chain_sentinel data) in
  let frame b := frame_ball n c u s (ball_row n b) in let balls := table_of (frame no_ball) (long_map frame bs) in
  (* The other bases meet K1 with their walls. *)
  require "K1" : all (fun i => holds_sentinel (get balls i)) (unzip1 root);
  require "K2" : above_column n (InBall t) s;
  require "K3" : surrounds_apex (slack_rows n (long_map Within bs)) c (unzip1 root);
  do _ <- each_filed (check_wall balls) (file_by_wall sets walls others) 0 (chain_walls data);
  let filed := file_facets sets witnesses bases in
  require "K5" : all_in_pairs sets (Z.to_nat (Z.log2_up (long_size bases / pile_count))) (unmarked filed);
  let g := gauge_of n (framed_target (chain_apex data) u t) in
  each_filed (check_witness balls g (gauge_screen g) (framed n c u (near_row n c s))) (closed_by filed) 0
    (chain_witnesses data).

End Program.

Definition check_chain n bs t data :=
  if (long_size bs <=? 256)%Z then check_chain_with n (masks (size bs)) bs t data else
    check_chain_with n lists bs t data.

Lemma is_rationalP w : is_rational w -> step w = [::].
Proof. by rewrite /is_rational; case: (step w). Qed.

Lemma within_targetP n g w : within_target n g (gauge_screen g) w (lift_of n w) -> holds n g w.
Proof. by case/orP => //; case found: gauge_screen => [row|] // /andP [/is_rationalP]; apply: gauge_screenP found. Qed.

Section FrameValues.
Variables (R : rcfType) (n : nat).
Local Notation zrow := (@zrow R n).
Variables (apex : seq rational) (u : rational).
Local Notation c := (list_by (@qr R) n apex).
Definition unframed (w : 'rV[R]_n) := c + qr u *: w.

Lemma apex_base : zrow (base (spot_of_list apex)) = pr (under (spot_of_list apex)) *: c.
Proof. exact: numeratorsE. Qed.

Lemma framedE row w : row_at (framed n (spot_of_list apex) u row) w (norm2 w) =
  row_at row (unframed w) (norm2 (unframed w)) * pr (under (spot_of_list apex) * denominator u) ^+ 2.
Proof.
rewrite /row_at /framed /unframed ?qrE; cbn [column_xs column_y column_w].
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
rewrite /preim /SimplPred /= -[X in _ -> is_true X]/(in_ball _ _ _) framed_in_ball // /unframed xscaleE xsubE realsE
  !(realE R).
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

End FrameValues.

Section Soundness.
Variables (R : rcfType) (n : nat) (bs : seq ball) (apex : seq rational) (u : rational) (s : column).
Local Notation P := (problem_of R n bs).
Local Notation p := (size bs).
Local Notation c := (list_by (@qr R) n apex).
Let frame b := frame_ball n (spot_of_list apex) u s (ball_row n b).
Local Notation balls := (table_of (frame no_ball) (long_map frame bs)).

Lemma framed_ballsE (i : 'I_p) : get balls (name i) = frame (nth no_ball bs i).
Proof. by rewrite getE long_mapE Nat2Z.id (nth_map no_ball). Qed.

Lemma surrounds_apexP root : #|set_of p root| = n.+1 ->
  surrounds_apex n (slack_rows n (long_map Within bs)) (spot_of_list apex) root ->
  affinely_independent (set_of p root) (center P) /\
  exists2 w, affine_combination (set_of p root) (center P) w c & {in set_of p root, forall i, 0 < w i}.
Proof.
move=> size /andP [/(fitsP (@ball_rowsP R n bs))]; move: (moved _ _ _ _) => t fit /allP positive.
have /independent_balls independent := tableau_independent fit; split=> //.
have [w [total mean]] := barycentric c independent size; exists w => // i i_in.
rewrite -(pmulr_lgt0 _ (edge_loosens fit i_in)) (weight_along_edge _ fit) //= mean.
under eq_bigr do rewrite mulr1; rewrite total mul1r subr_gt0.
move: i_in; rewrite inE => /positive; cbv zeta; rewrite -(zr_lt R) !zrE zdotE apex_base dotZl mulrCA.
by rewrite ltr_pmul2l.
Qed.

Lemma behind_wallP wall basis (i : 'I_p) : 0 < qr u :> R -> behind_wall n balls wall basis -> i \in set_of p basis ->
  0 < dot (zrow n (base (spot_of_list wall))) (center P i - c).
Proof.
move=> u_gt0 /allP behind; rewrite inE => /behind; cbv zeta; rewrite framed_ballsE; set v := Column _ 0 0 => tested.
set row := framed n (spot_of_list apex) u (ball_row n (nth no_ball bs i)).
have {tested} : (pairing n row v <? 0)%Z by case/orP: tested => // /screenP.
rewrite -(zr_lt R) pairingE /v; cbn [column_xs column_y column_w].
rewrite zscaleE; move: (zrow n (base _)) => d.
rewrite zr0 !mulr0 !addr0 (zrN _ 1) zr1 scaleN1r dotNr oppr_lt0 -(pmulr_rgt0 _ (ltr0n R 2)).
rewrite (_ : 2%:R * _ = row_at row d (norm2 d) - row_at row (- d) (norm2 (- d))); last by rewrite /row_at; expand.
rewrite !framedE !ball_rowE -!mulrBl !pmulr_lgt0 ?exprn_gt0 ?ball_scale_gt0 //
  -(pmulr_rgt0 (dot _ _) (mulr_gt0 (ltr0n R 4) u_gt0)).
by congr (0 < _); rewrite /unframed /=; expand.
Qed.

Lemma outside_ofP w listed (i : 'I_p) : outside_of n balls w (lift_of n w) listed -> name i \in listed ->
  radius2 P i <= norm2 (unframed apex u (spot_value n w) - center P i).
Proof.
move=> /allP /[apply]; cbv zeta; rewrite framed_ballsE; set row := exact_row _ => tested.
have : ~~ is_positive (sign_at n row (lift_of n w)).
  by case/orP: tested => // /andP [/is_rationalP /rational_sign /[apply] ->].
rewrite (framed_sign R) ball_rowE sgn_scale ?ball_scale_gt0 // sgn_positive -leNgt -oppr_ge0.
by apply: le_by; move: (unframed _ _ _) => e /=; expand.
Qed.

End Soundness.

(* The mark of the facet without ball k. *)
Definition mark_in (B : marked_basis) k := nth None (unzip2 B) (index k (unzip1 B)).

Lemma mark_inE B : uniq (unzip1 B) -> B = [seq (k, mark_in B k) | k <- unzip1 B].
Proof.
elim: B => //= -[k m] B shorter /andP [fresh /shorter {1}->]; rewrite {2}/mark_in /= eqxx; congr cons.
by apply/eq_in_map => l l_in; rewrite /mark_in /= ifN //; apply: contraNneq fresh => /= ->.
Qed.

Lemma check_chain_withP R n T (sets : ball_sets T) bs t data : lawful (size bs) sets -> sound_target R n t ->
  check_chain_with n sets bs t data = passed -> encloses (problem_of R n bs) (center_of R n t) (radius2_of R t).
Proof.
case: data => apex sentinel root others walls u witnesses laws on_it; rewrite /check_chain_with.
cbn [chain_apex chain_sentinel chain_root chain_others chain_walls chain_unit chain_witnesses]; cbv zeta.
rewrite (long_mapE fst) (long_sizeE bs) (long_sizeE witnesses); set bases := root :: _; set s := sentinel_column _.
set balls := table_of _ _; case: Z.leb_spec => // positive; case: allP => // formed; case: allP => // placed;
  cbn [negb andb].
case: allP => // root_k1; case: ifP => // k2; case: ifP => // k3; case walls_pass: each_filed => [[]|] //;
  case: ifP => // k5.
move/(each_filedP (Vector [::] [::] u)) => witnesses_pass.
have u_gt0 : 0 < qr u :> R by rewrite divr_gt0 // -(zr0 R) zr_lt; lia.
have [closed parity] := file_facetsP (Z.of_nat (size witnesses)) bases laws.
pose B (b : 'I_(size others).+1) := nth [::] bases b; pose place k := (nth ([::], 0%Z) others k).2.
have listed b : B b \in bases by rewrite mem_nth //= size_map.
have basis_formed b : well_formed n (Z.of_nat (size bs)) (unzip1 (B b)) by case/andP: (formed _ (listed b)).
have entries b := mark_inE (well_formed_uniq (basis_formed b)).
have entry b (i : 'I_(size bs)) : i \in set_of _ (unzip1 (B b)) -> (name i, mark_in (B b) (name i)) \in B b.
  by rewrite inE [X in _ -> _ \in X]entries; apply: map_f.
pose C : chain R n (size bs) := Chain (qrow n apex) (point_of R n s) (fun b => set_of _ (unzip1 (B b)))
  (fun k => zrow n (base (spot_of_list (nth [::] walls (Z.to_nat (place k))))))
  (fun e : 'I_(size witnesses) => unframed apex u (spot_value n (spot_of (nth (Vector [::] [::] u) witnesses e))))
  (fun b i => obind (fun e => insub (Z.to_nat e)) (mark_in (B b) (name i))).
have marks b i : i \in chain_basis C b -> mark_in (B b) (name i) = omap (@name _) (mark C b i).
  move/entry; case/andP: (formed _ (listed b)) => _ /allP /[apply] /=.
  by case: mark_in => // _ /named [e ->]; rewrite /= Nat2Z.id valK.
have facet b i : i \in chain_basis C b ->
    set_of _ (members sets (leave_out sets (name i) (collect sets (unzip1 (B b))))) = chain_basis C b :\ i.
  by move=> ib; rewrite (leave_outE laws) (collectE laws).
have walled k i : i \in chain_basis C (fintype.lift ord0 k) ->
    holds_sentinel (get balls (name i)) /\ 0 < dot (wall C k) (center (problem_of R n bs) i - qrow n apex).
  have k_in := mem_nth ([::], 0%Z) (ltn_ord k); have range := placed _ k_in.
  rewrite /= /B /= (nth_map ([::], 0%Z)) // -(collectE laws) =>
    /(subsetP (allP (file_by_wallP (long_size walls) _ laws) _ k_in)).
  have := each_filedP [::] walls_pass (in_rangeP range); rewrite Z2Nat.id ?Z.add_0_l; last by move: range;
    rewrite /in_range; lia.
  rewrite /check_wall; cbv zeta; case: allP => // k1; case: ifP => // k4 _ within.
  by split; [apply: k1; rewrite inE in within | apply: behind_wallP u_gt0 k4 within].
have witnessed (e : 'I_(size witnesses)) := witnesses_pass e (ltn_ord e).
apply: (chain_sound (C := C)).
- by move=> _ /imsetP [b _ ->]; apply: card_set_of (basis_formed b).
- move=> b i ib; have : holds_sentinel (get balls (name i)).
    by case: (unliftP ord0 b) ib => [k -> /walled []|-> /[1!inE] /root_k1].
  rewrite framed_ballsE slack_at_point ?pmulr_lge0 ?invr_gt0 ?pr_gt0 // leNgt.
  rewrite (slack_along_lt0 _ _ (@ball_rowsP R n bs)).
  by rewrite getE !long_mapE Nat2Z.id -map_comp (nth_map no_ball).
- by move: k2; rewrite (above_columnE R) /above slackE subr_lt0.
- exact: surrounds_apexP (card_set_of (basis_formed ord0)) k3.
- by move=> k i /walled [].
- move=> F _; have := parity (fun f => set_of _ (members sets f) == F);
  rewrite (all_in_pairsP _ laws k5) => /esym/negbT; congr (~~ odd _).
  rewrite count_flatten sumnE !big_map (big_nth [::]) [size bases]/= size_map big_mkord; apply: eq_bigr => b _.
  rewrite -/(B b) /marked_facets [X in map _ X]entries -map_comp -sum1_count big_map big_mkcond
    -(sum_set_of _ (basis_formed b)).
  by apply: eq_bigr => i ib; cbn [comp fst snd]; rewrite marks // facet //; case: (mark C b i) => //=; case: eqP.
- move=> b i e k ib marked; rewrite -facet // => k_in; have := witnessed e; rewrite /check_witness; cbv zeta.
  case: ifP => // /outside_ofP outside _; apply: outside; rewrite Z.add_0_l -[_ \in _](in_set (fun k => name k \in _)).
  move: k_in; apply/subsetP; move: closed; rewrite -(cat_take_drop b bases) (drop_nth [::]) ?[size bases]/= ?size_map
    //.
  rewrite map_cat map_cons flatten_cat [flatten (_ :: _)]/= !all_cat [all _ (marked_facets _ _)]all_map =>
    /and3P [_ /allP /(_ _ (entry b i ib)) + _].
  by rewrite /= marks // marked.
- move=> e; have := witnessed e; rewrite /check_witness; cbv zeta; case: ifP => // _; case: ifP => // /within_targetP.
  by move/(holdsP (framed_target_sound apex u_gt0 on_it)); rewrite framed_in_ball.
- move=> e; have := witnessed e; rewrite /check_witness; cbv zeta; do 2!case: ifP => // _; case: ifP => //.
  by rewrite (framed_sign R) near_row_sign ?pr_gt0 // sgn_positive subr_gt0.
Qed.

Theorem check_chain_sound R n : sound_upper R n check_chain.
Proof.
move=> bs t data on_it; rewrite /check_chain.
by case: ifP => _; apply: check_chain_withP on_it; [apply: masks_lawful | apply: lists_lawful].
Qed.
