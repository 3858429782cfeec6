(* The rule `split`, as a program. It goes through the nodes in one loop, with the cells that still wait in a list. *)

From Chebball Require Import Arithmetic Vectors Problem Rows Products Split.
From Chebball Require Import Integers Intervals Numbers Certificate Verdicts Points Balls Facets.
From Chebball Require Import EdgesCheck ChainCheck.

Section Program.
Variable n : nat.
Local Open Scope Z_scope.

(* The short row of a slack that is measured from c in units of r. A hole's has a positive coefficient of y. *)
Definition short_row grid reach slack :=
  if 0 <? column_y slack then [::] else
  let t0 := column_w slack + column_y slack in
  let m := Z.max 1 (foldl (fun m k => Z.max m (Z.abs k)) (Z.abs t0) (column_xs slack)) in
  grid * t0 / m + Z.of_nat n * reach + 1 :: [seq grid * k / m | k <- column_xs slack].

(* The half-space where H((x - c) / r) >= 0. *)
Definition plane_constraint (c : spot) r H : constraint :=
  let top := numerator r * head 0 H * Zpos (under c) - Zpos (denominator r) * zdot n (behead H) (base c) in
  Halfspace [seq Fraction (- k) 1 | k <- behead H] (Fraction top (denominator r * under c)).

Definition entry (matrix : seq (seq Z)) k l := nth 0 (nth [::] matrix k) l.

Definition weighted_sum (partners : seq (Z * seq Z)) :=
  foldl (fun total e => zadd total (zscale e.1 e.2)) [::] partners.

(* The sum of the products u v^T, by dot products of columns. *)
Definition products_sum (products : seq (seq Z * seq Z)) :=
  let columns side := mkseq (fun k => [seq nth 0 (side x) k | x <- products]) n.+1 in
  let count := size products in let seconds := columns snd in
  [seq [seq zdot count u v | v <- seconds] | u <- columns fst].

Definition is_dominant (D : nat -> nat -> Z) :=
  let places := iota 0 n.+1 in
  all (fun k => foldr (fun l others => if eqn l k then others else Z.abs (D k l) + others) 0 places <=? D k k) places.

Definition check_pairs (short : Z -> seq Z) s w (listed : seq (Z * seq Z * seq Z)) factor :=
  let groups := map (fun '(i, others, weights) => (short i, long_zip weights (long_map short others))) listed in
  if s <=? 0 then Refused (Malformed "S3") else
  require "J2" : all (fun g => all (fun e => 0 <=? e.1) g.2) groups;
  let A := products_sum [seq (g.1, weighted_sum g.2) | g <- groups] in
  require "J3" : is_dominant (fun k l =>
    (if eqn k l then if k is 0%N then s * s else - (s * s) else 0) - entry A k l - entry A l k
    - w * w * zdot n.+1 (nth [::] factor k) (nth [::] factor l));
  passed.

(* The edge rule gets only the rows that its bases name, in their order, which is all that the tie-break sees. *)
Definition check_cell_edges (row_of : Z -> constraint) t bases :=
  let note found i := if holds_ball i found then found else i :: found in
  let named := sort Z.leb (foldl (foldl note) [::] bases) in
  check_edges n (map row_of named) (InBall t) (long_map (map (fun i => Z.of_nat (find (Z.eqb i) named))) bases).

(* The planes on the way to a node, from the root down. *)
Record cell := Cell { planes : branch (seq Z); planes_count : Z }.
Definition deeper cell H := Cell (update (fun _ => H) (planes cell) (planes_count cell)) (planes_count cell + 1).

Fixpoint check_nodes (check_leaf : cell -> split_leaf -> result unit) waiting nodes :=
  match nodes, waiting with
  | [::], [::] => passed
  | Plane H :: nodes, cell :: waiting =>
      check_nodes check_leaf [:: deeper cell H, deeper cell (zscale (-1) H) & waiting] nodes
  | Leaf leaf :: nodes, cell :: waiting => do _ <- check_leaf cell leaf; check_nodes check_leaf waiting nodes
  | _, _ => Refused (Malformed "S7")
  end.

Definition in_cell A count (of_problem : Z -> A) (of_plane : seq Z -> A) cell i :=
  if in_range count i then of_problem i else of_plane (descend (planes cell) (i - count)).

Definition check_leaf t count rows shorts plane cell leaf :=
  match leaf with
  | LeafEdges bases => check_cell_edges (in_cell count (get rows) plane cell) t bases
  | LeafPairs s w listed factor => check_pairs (in_cell count (get shorts) id cell) s w listed factor
  end.

(* `check_outer` is the multipliers rule. *)
Definition check_split (check_outer : target -> seq Z -> vector -> result unit) rows t data :=
  let r := split_radius data in let reach := split_reach data in let grid := split_grid data in
  if [|| numerator r <=? 0, reach <=? 0 | grid <=? 0] then Refused (Malformed "S3") else
  let c := reals (split_center data) in let r2 := (of_rational r * of_rational r)%X in
  let d := distance2 n (target_center t) c in let gap := (target_radius2 t - r2 - d)%X in
  require "J1" : (0 <= gap)%X && (of_Z 4 * d * r2 <= gap * gap)%X;
  do _ <- check_outer (Target c (of_Z reach * of_Z reach * r2)%X [::]) (split_outer data).1 (split_outer data).2;
  let c := spot_of_list (split_center data) in
  let shorts := table_of [::] (long_map (fun row => short_row grid reach (framed n c r (slack_row n row))) rows) in
  check_nodes (check_leaf t (long_size rows) (table_of no_row rows) shorts (plane_constraint c r))
              [:: Cell (filled (long_size (split_nodes data)) [::]) 0] (split_nodes data).

End Program.

Section Soundness.
Variables (R : rcfType) (n : nat).
Local Notation form := (@zrow R (1 + n)).
Local Notation nonnegative_at xi T := (0 <= value_at (form T) xi).

Lemma zrow_entry m T k : @zrow R m T 0 k = zr (nth 0%Z T k).
Proof. by rewrite mxE; elim: T (val k) => [|a T rest] [|l] //=; rewrite zr0. Qed.

Lemma formE T : form T = homogeneous (zr (head 0%Z T)) (zrow n (behead T)).
Proof.
apply/rowP => k; rewrite zrow_entry mxE; case: splitP => j ->; first by rewrite ord1 mxE nth0.
by rewrite zrow_entry nth_behead.
Qed.

Lemma short_rowP grid reach slack (xi : 'rV[R]_n) : (0 < grid)%Z -> (0 < reach)%Z ->
  1 < norm2 xi <= zr reach ^+ 2 -> 0 <= row_at slack xi (norm2 xi) -> nonnegative_at xi (short_row n grid reach slack).
Proof.
move=> grid_gt0 reach_gt0 /andP [outside near] holds; rewrite /short_row.
case: Z.ltb_spec => [_|convex]; first by rewrite zrow_nil /value_at dot0l.
cbv zeta; set t0 := (column_w _ + _)%Z; set m := Z.max _ _; have m_gt0 : (0 < m)%Z by rewrite /m; lia.
have floor k : `|zr (grid * k / m)%Z - zr grid / zr m * zr k| <= 1 :> R.
  have [low /ltW high] := quotient_bounds R (grid * k) m_gt0.
  by rewrite mulrAC -zrM distrC ger0_norm ?subr_ge0 // ler_subl_addl.
apply: (@rounds_up_ge0 _ _ (zr reach) (zr t0) (zrow n (column_xs slack))) => //; first last.
- apply: le_trans holds _; rewrite /row_at /t0 zrD -addrA addrC ler_add2r addrC ler_add2l.
  by rewrite ler_nemulr ?(ltW outside) // -(zr0 R) zr_le; lia.
- by rewrite -(zr0 R) zr_le; lia.
exists (zr grid / zr m); do 2!eexists; split; first exact: formE.
- by rewrite divr_ge0 // -(zr0 R) zr_le; lia.
- rewrite [head _ _]/= 2!zrD zrM zr1 addrAC (_ : zr (Z.of_nat n) = n%:R).
    by rewrite ler_add2r -ler_subl_addl (le_trans (ler_norm _)) // distrC.
  by elim: (n) => [|k rest]; rewrite ?zr0 // Nat2Z.inj_succ zrD rest zr1 mulrSr.
move=> k; rewrite !zrow_entry [behead _]/=; have [small|large] := ltnP k (size (column_xs slack)).
  by rewrite (nth_map 0%Z).
by rewrite !nth_default ?size_map // zr0 mulr0 subrr normr0 ler01.
Qed.

Lemma plane_constraintP c r H (xi : 'rV[R]_n) : 0 < qr r :> R -> nonnegative_at xi H ->
  satisfies (constraint_value n (plane_constraint n (spot_of_list c) r H)) (unframed c r xi).
Proof.
move=> r_gt0; rewrite formE /value_at dot_homogeneous -(pmulr_rge0 _ r_gt0) /=.
rewrite (_ : qrow n _ = - zrow n (behead H)); last first.
  by rewrite -scaleN1r /list_by -map_comp; apply: row_scaled => k; rewrite /= qrE /= zrN zr1 divr1 mulN1r.
apply: le_by; rewrite /unframed !qrE /= !zrE zdotE numeratorsE !(dotNl, dotDr, dotZr).
by field; rewrite !pr_neq0.
Qed.

Lemma weighted_sumE s : form (weighted_sum s) = \sum_(e <- s) zr e.1 *: form e.2.
Proof.
rewrite /weighted_sum; elim/last_ind: s => [|s e earlier]; first by rewrite big_nil zrow_nil.
by rewrite foldl_rcons zaddE zscaleE earlier -cats1 big_cat big_seq1.
Qed.

Lemma products_sumE products (k l : 'I_(1 + n)) :
  zr (entry (products_sum n products) k l) = \sum_(x <- products) form x.1 0 k * form x.2 0 l.
Proof.
rewrite /entry /products_sum; cbv zeta; rewrite (nth_map [::]) ?(nth_map [::]) ?size_mkseq // !nth_mkseq // zdotE.
elim: products => [|x products rest]; first by rewrite big_nil dot_none.
by rewrite big_cons -rest dot_rows !zrow_entry.
Qed.

Lemma is_dominantP (D : nat -> nat -> Z) (A : 'M[R]_(1 + n)) : (forall k l : 'I_(1 + n), zr (D k l) = A k l) ->
  is_dominant n D -> dominant A.
Proof.
move=> same /allP rows k; have /rows : val k \in iota 0 n.+1 by rewrite mem_iota /=.
rewrite -(zr_le R) same -(val_enum_ord (1 + n)) enumT [index_enum _]unlock; congr (_ <= _).
elim: (Finite.enum _) => [|l places rest] /=; first by rewrite big_nil zr0.
by rewrite big_cons eqnE val_eqE; case: eqP => //= _; rewrite zrD zr_abs same rest.
Qed.

Lemma all_long_zip A B (good : pred B) (s : seq A) t : all good t -> all (fun e => good e.2) (long_zip s t).
Proof.
rewrite /long_zip; have : all (fun e : A * B => good e.2) [::] by [].
elim: s t [::] => [|a s rest] [|b t] done so_far; rewrite /= ?all_rev // => /andP [? ?].
by apply: rest => //; apply/andP.
Qed.

Lemma check_pairsP short s w listed factor (xi : 'rV[R]_n) :
  (forall i, nonnegative_at xi (short i)) -> check_pairs n short s w listed factor = passed -> norm2 xi <= 1.
Proof.
rewrite /check_pairs; set gs := map _ listed; cbv zeta => each; case: Z.leb_spec => // s_gt0; case: ifP => // j2.
case: ifP => // j3 _; pose in_R g := (form g.1, [seq (zr e.1 : R, form e.2) | e <- g.2]).
apply: (@pairs_sound _ _ (Pairs (map in_R gs) (zr s, zr w) (fun k => form (nth [::] factor k)))).
- by rewrite /has_scale /= -(zr0 R) zr_lt; lia.
- rewrite /uses /= !all_map; apply/allP => -[[i others] weights] _; rewrite /= each all_map.
  by apply: (@all_long_zip _ _ (fun T => nonnegative_at xi T)); rewrite long_mapE all_map; apply/allP => j _ /=.
- rewrite /J2 /= all_map; apply: sub_all j2 => g; rewrite /= all_map; apply: sub_all => e.
  by rewrite /= -(zr0 R) zr_le.
apply: is_dominantP j3 => k l; rewrite pairs_matrixE !zrB !products_sumE !zrM zdotE.
cbn [groups scales factor_row fst snd].
congr (_ - _ - _ - _); try by rewrite 2![in RHS]big_map 2![in LHS]big_map; apply: eq_bigr => g _;
  rewrite weighted_sumE /partner big_map.
rewrite mxE eqnE val_eqE /=; case: eqP => _; last by rewrite zr0 mulr0.
by case: (nat_of_ord k) => [|?]; rewrite !zrE ?mulrN1 ?mulr1.
Qed.

Definition cell_holds (xi : 'rV[R]_n) cell := forall i, nonnegative_at xi (descend (planes cell) i).

Lemma check_nodesP check_leaf waiting nodes xi : check_nodes check_leaf waiting nodes = passed ->
  List.Exists (cell_holds xi) waiting -> exists cell leaf, cell_holds xi cell /\ check_leaf cell leaf = passed.
Proof.
elim: nodes waiting => [|[H|leaf] nodes rest] [|cell waiting] //=; first by move=> _ /List.Exists_nil.
  move/rest => found /List.Exists_cons [holds|?]; apply: found; last by do 2!right.
  have further K : nonnegative_at xi K -> cell_holds xi (deeper cell K).
    by move=> ? i /=; case: (update_elsewhere (fun=> K) (planes cell) (planes_count cell) i) => ->.
  have [/further|/ltW negative] := lerP 0 (value_at (form H) xi); [by left | right; left; apply: further].
  by rewrite zscaleE (zrN _ 1) zr1 scaleN1r /value_at dotNl oppr_ge0.
case checked: check_leaf => [[]|] // /rest found /List.Exists_cons [holds|//].
by exists cell, leaf.
Qed.

Theorem check_split_sound check_outer rows t data :
  (forall u places values, check_outer u places values = passed ->
     encloses (region_of R n rows) (center_of R n u) (radius2_of R u)) ->
  sound_target R n t -> check_split n check_outer rows t data = passed ->
  encloses (region_of R n rows) (center_of R n t) (radius2_of R t).
Proof.
case: data => c r reach outer grid nodes outer_sound on_it; rewrite /check_split.
cbn [split_center split_radius split_reach split_outer split_grid split_nodes]; cbv zeta.
case: or3P => // positive; have [top_gt0 reach_gt0 grid_gt0] : [/\ 0 < numerator r, 0 < reach & 0 < grid]%Z.
  by split; apply/Z.nle_gt => /Z.leb_le ?; apply: positive; constructor.
have r_gt0 : 0 < qr r :> R by rewrite divr_gt0 // -(zr0 R) zr_lt; lia.
rewrite !(realE R) distance2E realsE zr0 (zrM _ 2 2) zr2 -natrM; case: andP => // j1.
case bounded: check_outer => [[]|] // checked x inside; pose xi := unit_coordinates (qrow n c) (qr r) x.
have back : unframed c r xi = x by rewrite /unframed /xi scalerKV ?lt0r_neq0 // addrC subrK.
have [inner|outside] := lerP (norm2 xi) 1.
  by apply: (inner_ball_within (c := qrow n c) (r := qr r)) => //; rewrite -[_ ^+ 2]mul1r in_unit_ball.
have near : norm2 xi <= zr reach ^+ 2.
  have := outer_sound _ _ _ bounded _ inside.
  by rewrite -in_unit_ball // /= /center_of /radius2_of /= realsE !(realE R).
have [|cell [[bases|s w listed factor] [holds]]] := check_nodesP (xi := xi) checked.
- by left=> i; rewrite filledE zrow_nil /value_at dot0l.
- move/(check_edges_sound (aim := InBall t) on_it); apply=> i _; move: i; apply/OmegaE; rewrite all_map.
  apply/allP => i _; rewrite /= /in_cell; case: ifP => [/in_rangeP small|_]; last by rewrite -back plane_constraintP.
  by rewrite getE; apply: (inside (Ordinal small)).
move/(check_pairsP (xi := xi)); rewrite leNgt outside => refuted; suff : false by []; apply: refuted => i.
rewrite /in_cell; case: ifP => // /in_rangeP small; rewrite getE long_mapE (nth_map no_row) //.
apply: short_rowP; rewrite ?outside // framedE back.
have [scale ? ->] := slack_rowE R n (nth no_row rows (Z.to_nat i)).
by rewrite !pmulr_lge0 ?exprn_gt0 // -satisfiesE; apply: (inside (Ordinal small)).
Qed.

End Soundness.
