(* The rule `edges`, apart from its arithmetic. It tests "leads" from the near end of an edge, so it visits each basis
   once, and asks only about the corner there. *)

From Chebball Require Import Vectors Problem Rows Lexicographic Bases Edges.
From Chebball Require Import Integers Certificate Verdicts Balls Facets.

(* `gives_way i j` says that the edge of i leads to the basis that has j in place of i. *)
Record corner :=
  Corner { is_inside : bool; is_above : unit -> bool; gives_way : Z -> Z -> bool; exit_meets : Z -> bool }.

Section Program.
Local Open Scope Z_scope.

Definition unrepeated_bases bases :=
  let buckets := long_size bases in
  let keep '(seen, kept) basis :=
    let h := hash basis mod buckets in
    if has (same_balls basis) (descend seen h) then (seen, kept) else (update (cons basis) seen h, basis :: kept) in
  rev (foldl keep (filled buckets [::], [::]) bases).2.

(* Each basis with each of its rows, in the bucket of the facet without that row. *)
Definition by_facet buckets bases :=
  let file b basis := foldl (fun b j => update (cons (j, basis)) b (hash (without j basis) mod buckets)) b basis in
  foldl file (filled buckets [::]) bases.

(* A number with the sign of the first of eps^(j+1) - sum of alpha_k eps^(k+1), where rate k has the sign of alpha_k. *)
Fixpoint break_tie rate j basis :=
  if basis is k :: later then
    if k <? j then let r := rate k in if r =? 0 then break_tie rate j later else - r else 1
  else 1.

Definition enters rate slack basis i j := rate i * (if slack =? 0 then break_tie rate j basis else slack) <? 0.

Definition leads_or_exits (neighbours : seq Z -> seq (Z * seq Z)) c basis i :=
  let facet := without i basis in
  has (fun x => [&& ~~ holds_ball x.1 basis, same_balls (without x.1 x.2) facet & gives_way c i x.1]) (neighbours facet)
  || exit_meets c i.

(* A visit finds no corner if the rows are dependent. It hands a state on to the next. *)
Variables (State : Type) (visit : State -> seq Z -> option (State * corner)).

Fixpoint check_bases neighbours state some_above bases :=
  if bases is basis :: later then
    if visit state basis is Some (state, c) then
      require "E2" : is_inside c;
      require "E4" : all (leads_or_exits neighbours c basis) basis;
      check_bases neighbours state (some_above || is_above c tt) later
    else Refused (Rejected "E1")
  else require "E3" : some_above; passed.

Definition check_corners n count state listed :=
  let bases := unrepeated_bases (long_map (sort Z.leb) listed) in
  if ~~ all (fun basis => well_formed n count basis && sorted Z.ltb basis) bases then Refused (Malformed "S8") else
  let buckets := long_size bases * Z.of_nat n.+1 in let filed := by_facet buckets bases in
  check_bases (fun facet => descend filed (hash facet mod buckets)) state false bases.

End Program.

Lemma unrepeated_basesP bases : {subset unrepeated_bases bases <= bases}.
Proof.
rewrite /unrepeated_bases => basis; rewrite mem_rev; move: (long_size _) => buckets.
elim/last_ind: bases => // bases last; rewrite foldl_rcons mem_rcons inE; case: foldl => seen kept /= earlier.
by case: ifP => _ /= => [|/predU1P [->|]]; rewrite ?eqxx // => /earlier ->; rewrite orbT.
Qed.

Lemma by_facetP buckets bases h x : x \in descend (by_facet buckets bases) h -> x.2 \in bases /\ x.1 \in x.2.
Proof.
elim/last_ind: bases => [|bases basis earlier]; first by rewrite filledE.
rewrite /by_facet foldl_rcons -/(by_facet _ _) mem_rcons inE; set file := fun _ _ => _.
suff added l : x \in descend (foldl file (by_facet buckets bases) l) h ->
    x \in descend (by_facet buckets bases) h \/ x.2 = basis /\ x.1 \in l.
  by case/added => [/earlier [-> ->]|[-> ->]]; rewrite ?eqxx ?orbT.
elim/last_ind: l => [|l j shorter]; first by left.
have old : x \in descend (foldl file (by_facet buckets bases) l) h ->
    x \in descend (by_facet buckets bases) h \/ x.2 = basis /\ x.1 \in rcons l j.
  by rewrite mem_rcons inE; case/shorter => [|[? ->]]; rewrite ?orbT; auto.
rewrite foldl_rcons {1}/file; set b := foldl _ _ l.
case: (update_elsewhere (cons (j, basis)) b (hash (without j basis) mod buckets) h) => -> // /predU1P [->|//].
by right; rewrite mem_rcons mem_head.
Qed.

Lemma break_tieP rate j basis : sorted Z.ltb basis ->
  (break_tie rate j basis = 1%Z /\ {in basis, forall k, (k < j)%Z -> rate k = 0%Z}) \/
  exists k, [/\ k \in basis, (k < j)%Z, rate k <> 0%Z, break_tie rate j basis = (- rate k)%Z
              & {in basis, forall l, (l < k)%Z -> rate l = 0%Z}].
Proof.
elim: basis => [|k later shorter]; first by left.
rewrite /= path_sortedE => [/andP [/allP larger /shorter {}shorter]|? ? ?]; last lia.
case: Z.ltb_spec => [early|late]; last by left; split=> // l /predU1P [->|/larger]; lia.
case: Z.eqb_spec => [zero|nonzero].
  case: shorter => [[-> zeros]|[l [l_in ? ? -> zeros]]]; first by left; split=> // l /predU1P [->|/zeros].
  by right; exists l; split; rewrite ?inE ?l_in ?orbT // => m /predU1P [->|/zeros].
by right; exists k; split; rewrite ?mem_head // => l /predU1P [->|/larger]; lia.
Qed.

Lemma check_basesP State visit neighbours (state : State) some_above bases
    (found := fun basis c => exists before after, visit before basis = Some (after, c)) :
  check_bases visit neighbours state some_above bases = passed ->
  {in bases, forall basis, exists c, [/\ found basis c, is_inside c & all (leads_or_exits neighbours c basis) basis]} /\
  (some_above \/ exists basis c, [/\ basis \in bases, found basis c & is_above c tt]).
Proof.
elim: bases state some_above => [|basis later shorter] state some_above; cbn [check_bases].
  by case: some_above; split=> //; left.
case visited: visit => [[next c]|] //; have here : found basis c by exists state, next.
do 2!case: ifP => // ?; case/shorter => rest high; split=> [other /predU1P [->|/rest //]|]; first by exists c.
case: high => [/orP [|?]|[other [u [listed ? ?]]]]; [by left | right..]; first by exists basis, c; rewrite mem_head.
by exists other, u; rewrite inE listed orbT.
Qed.

Section Soundness.
Variables (R : rcfType) (n p : nat) (P : region R n p).
Implicit Types (i j k : 'I_p) (I : {set 'I_p}).

Lemma tie_break_coefficient I j alpha (sigma : R) k :
  (tie_break I j alpha sigma)`_k.+1 = (k == j)%:R - (if k \in I then alpha k else 0).
Proof.
rewrite coefB coefD coefC add0r coefXn coef_sum big_mkcond (bigD1 k) //= big1 => [|l other].
  by rewrite coefZ coefXn eqxx mulr1 addr0.
by rewrite coefZ coefXn eqSS val_eqE eq_sym (negbTE other) mulr0 if_same.
Qed.

Lemma tie_break_constant I j alpha (sigma : R) : (tie_break I j alpha sigma)`_0 = sigma.
Proof. by rewrite -horner_coef0 tie_break_at big1 => [|k _]; rewrite expr0n ?mulr0 ?subr0 ?addr0. Qed.

(* `rate` has the signs of the weights that make row j from the basis, and `at_vertex` the sign of its slack. *)
Lemma entersP rate at_vertex basis v alpha i j (I := set_of p basis) :
  well_formed n (Z.of_nat p) basis -> sorted Z.ltb basis -> independent P I -> is_vertex P I v ->
  i \in I -> j \notin I -> combination P I alpha (P j) ->
  {in I, forall k, sgn (alpha k) = (rate (name k) ?= 0)%Z} -> sgn (slack (P j) v) = (at_vertex ?= 0)%Z ->
  enters rate at_vertex basis (name i) (name j) -> leads P I i (j |: I :\ i).
Proof.
move=> formed in_order independent at_v iI jI combination of_alpha of_slack; rewrite /enters.
set first := if _ then _ else _; have size := card_set_of formed.
have alpha_eq0 k : k \in I -> rate (name k) = 0%Z <-> alpha k = 0.
  by move/of_alpha; rewrite -Z.compare_eq_iff => <-; case: sgnP => [/ltr0_neq0/eqP||/lt0r_neq0/eqP].
move=> opposite; apply: (leads_from_the_near_end (conj size independent) at_v iI jI combination).
set f := tie_break _ _ _ _; suff : sgn (first_coefficient f) = (first ?= 0)%Z.
  move: (rate _) first opposite (of_alpha i iI) => [|a|a] [|b|b] // _.
    by case: sgnP => // ? _; rewrite pmulr_rlt0 //; case: sgnP.
  by case: sgnP => // ? _; rewrite nmulr_rlt0 //; case: sgnP.
rewrite -(tie_break_constant I j alpha (slack (P j) v)) -/f in of_slack.
rewrite /first; case: Z.eqb_spec of_slack => [->|nonzero of_slack]; last first.
  rewrite (@first_coefficientE _ f 0%N) //; apply/eqP => zero; apply/nonzero/Z.compare_eq.
  by rewrite -of_slack zero /sgn ltxx.
case: sgnP => // tight _.
have starts_at k : (k <= j)%N -> {in basis, forall l, (l < name k)%Z -> rate l = 0%Z} -> f`_k.+1 != 0 ->
    first_coefficient f = f`_k.+1.
  move=> early zeros; apply: first_coefficientE => -[|m] // /[!ltnS] before; pose l :=
    Ordinal (ltn_trans before (ltn_ord k)).
  rewrite (tie_break_coefficient _ _ _ _ l) -val_eqE ltn_eqF ?(leq_trans before) //; case: ifP => [lI|];
    last by rewrite subr0.
  by rewrite (alpha_eq0 l lI).1 ?subr0 //; apply: zeros; [rewrite inE in lI | rewrite /name /=; lia].
have [[-> zeros]|[_ [/(well_formed_named formed) [k -> kI]]]] := break_tieP rate (name j) in_order.
  have one : f`_j.+1 = 1 by rewrite tie_break_coefficient eqxx (negbTE jI) subr0.
  by rewrite (starts_at j) // one ?oner_neq0 // sgn_gt0 ?ltr01.
move=> early nonzero -> zeros; have less : (k < j)%N by move: early; rewrite /name; lia.
have minus : f`_k.+1 = - alpha k by rewrite tie_break_coefficient -val_eqE ltn_eqF // kI sub0r.
rewrite (starts_at k (ltnW less)) // minus; first by rewrite sgnN of_alpha //; case: (rate _).
by rewrite oppr_eq0; apply/eqP => /(alpha_eq0 k kI).
Qed.

Record is_corner T I c : Prop := IsCorner {
  corner_independent : independent P I;
  corner_vertex : exists v, [/\ is_vertex P I v, is_inside c -> inside v & is_above c tt -> above T v];
  corner_leads : forall i j, i \in I -> j \notin I -> gives_way c (name i) (name j) -> leads P I i (j |: I :\ i);
  corner_exits : forall i, i \in I -> is_inside c -> exit_meets c (name i) -> exit_in_target P T I i
}.

Theorem check_corners_sound T State visit (state : State) given x :
  (forall before basis after c, well_formed n (Z.of_nat p) basis -> sorted Z.ltb basis ->
     visit before basis = Some (after, c) -> is_corner T (set_of p basis) c) ->
  check_corners visit n (Z.of_nat p) state given = passed -> in_numbered P (flatten given) x -> satisfies T x.
Proof.
move=> visits; rewrite /check_corners; have := @unrepeated_basesP (long_map (sort Z.leb) given).
move: (unrepeated_bases _) => bases; cbv zeta; rewrite long_mapE => among.
rewrite (all_predI (well_formed _ _)); case: allP => // formed; case: allP => // in_order.
have true_corner basis c : basis \in bases -> (exists before after, visit before basis = Some (after, c)) ->
    is_corner T (set_of p basis) c.
  by move=> listed [before [after]]; apply: visits; [apply: formed | apply: in_order].
move=> checked inside; have [tested [//|[top [top_corner []]]]] := check_basesP checked.
move=> top_listed /(true_corner _ _ top_listed) top_fit top_above.
pose W := [set I in map (set_of p) bases].
have in_W basis : basis \in bases -> set_of _ basis \in W by rewrite inE; apply: map_f.
have {}inside : in_listed_rows P W x.
  move=> _ /[1!inE] /mapP [_ /among /mapP [basis basis_given ->] ->] k; rewrite inE mem_sort => named.
  by apply/inside/flattenP; exists basis.
apply: edges_bound inside.
- by move=> _ /[1!inE] /mapP [basis /formed /card_set_of ? ->].
- by move=> _ /[1!inE] /mapP [basis /[dup] listed /tested [c [/(true_corner _ _ listed) [? _ _ _] _ _]] ->].
- move=> I /[1!inE] /mapP [basis /[dup] listed /tested [c [/(true_corner _ _ listed) /corner_vertex]]].
  by case=> v [at_v deep _] /deep ? _ ->; exists v.
- by exists (set_of _ top); [apply: in_W | have [v [? _ /(_ top_above)]] := corner_vertex top_fit; exists v].
move=> _ i /[1!inE] /mapP [basis listed ->] iI;
  have [c [/(true_corner _ _ listed) fit deep /allP each]] := tested _ listed.
have := iI; rewrite inE => /each /orP [/hasP [[k other] /by_facetP [other_listed]]|/(corner_exits fit iI deep)];
  last by right.
cbn [fst snd] in * => /(well_formed_named (formed _ other_listed)) [j -> jJ] /and3P [fresh /same_ballsP same step].
left; exists (set_of _ other); first exact: in_W.
rewrite -(setD1K jJ) -set_of_without same set_of_without.
by apply: (corner_leads fit iI _ step); rewrite inE -holds_ballE.
Qed.

End Soundness.
