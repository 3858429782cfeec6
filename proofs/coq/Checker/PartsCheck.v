(* The rule `parts`, and what else the claim `robust_center` asks of the rows. *)

From Chebball Require Import Arithmetic Vectors Problem Parts.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls System Upper Rationals.

Definition is_doubtful (c : constraint) := if c is Halfspace _ _ then false else true.

(* Reads one subtree off the list of nodes, and returns the rest. *)
Fixpoint walk (doubtful : Z -> bool) parts count height (way nodes : seq Z) {struct height} : result (seq Z) :=
  if nodes is place :: nodes then
    require "S8" : in_range count place;
    let part := get parts place in
    require "B3" : all (fun i => i \notin way) part;
    if height is below.+1 then
      foldl (fun so_far i => do nodes <- so_far; walk doubtful parts count below (i :: way) nodes) (Ok nodes)
            (filter doubtful part)
    else Ok nodes
  else Refused (Rejected "B2").

(* Without a ball, each part must be empty. *)
Definition check_part n table count (claimed : option ball) (part : seq Z * part_proof) :=
  require "S8" : all (in_range count) part.1;
  let rows := long_map (get table) part.1 in
  match part.2, claimed with
  | PartEmpty proof, _ => check_emptiness n rows proof
  | PartUpper proof, Some b => check_upper n rows (stated_ball b) proof
  | PartUpper _, None => Refused (Malformed "S3")
  end.

Definition check_parts n rows wrong claimed data :=
  let listed := parts_listed data in let table := table_of no_row rows in
  do rest <- walk (fun i => is_doubtful (get table i)) (table_of [::] (long_map fst listed)) (long_size listed) wrong
                  [::] (parts_tree data);
  require "B2" : nilp rest;
  each (check_part n table (long_size rows) claimed) listed.

Definition in_all_but n wrong rows x :=
  let lifted := lift_of n x in let missed := [seq c <- rows | is_negative (sign_at n (slack_row n c) lifted)] in
  all is_doubtful missed && (long_size missed <=? Z.of_nat wrong)%Z.

Definition misses_ball n claimed c :=
  let rho := of_rational (ball_radius2 claimed) in
  let apart b := distance2 n (reals (ball_center b)) (reals (ball_center claimed)) in
  let clears far near := let gap := (far - near - rho)%X in (0 < gap)%X && (of_Z 4 * near * rho < gap * gap)%X in
  match c with
  | Within b => (rho < 0)%X || clears (apart b) (of_rational (ball_radius2 b))
  | Beyond b => clears (of_rational (ball_radius2 b)) (apart b)
  | Halfspace _ _ => false
  end.

Definition wrong_places n rows claimed :=
  let note '(i, found) c := (Z.succ i, if misses_ball n claimed c then i :: found else found) in
  rev (foldl note (0%Z, [::]) rows).2.

Section Soundness.
Variables (R : rcfType) (n : nat) (rows : seq constraint).
Local Notation P := (region_of R n rows).

Lemma is_doubtfulE c : is_doubtful c = may_be_wrong (constraint_by (@qr R) n c).
Proof. by case: c. Qed.

Lemma walkP (doubtful : Z -> bool) parts count x height way nodes rest :
  {in missed P x, forall i : 'I_ _, doubtful (Z.of_nat i)} -> walk doubtful parts count height way nodes = Ok rest ->
  (#|[set i in missed P x | Z.of_nat i \notin way]| <= height)%N ->
  exists2 place, in_range count place & forall i, i \in missed P x -> Z.of_nat i \notin get parts place.
Proof.
move=> suspect; elim: height way nodes rest => [|below shorter] way [|place nodes] rest //=; case: ifP => // listed.
all: case: ifP => // /allP fresh children few.
all: have [/exists_inP [i wrong here]|/exists_inPn] := boolP [exists i in missed P x, Z.of_nat i \in get parts place];
  last by exists place.
all: move: few; rewrite (cardsD1 i) in_set wrong (fresh _ here) // add1n ltnS => few.
have {}here : Z.of_nat i \in filter doubtful (get parts place) by rewrite mem_filter suspect.
have [before [after /shorter]] :
    exists before after, walk doubtful parts count below (Z.of_nat i :: way) before = Ok after.
  elim/last_ind: (filter _ _) rest here children => // s k earlier rest; rewrite mem_rcons inE foldl_rcons.
  by case: foldl earlier => // before earlier /predU1P [<-|/earlier /(_ erefl) //]; exists before, rest.
apply; apply/(leq_trans _ few)/subset_leq_card/subsetP => k; rewrite !inE negb_or => /and3P [-> other ->].
by rewrite !andbT; apply: contraNneq other => ->.
Qed.

Theorem check_parts_sound wrong claimed data x :
  check_parts n rows wrong claimed data = passed -> nearly_Omega P wrong x ->
  if claimed is Some b then is_true (in_ball (qrow n (ball_center b)) (qr (ball_radius2 b)) x) else False.
Proof.
rewrite /check_parts long_mapE; case walked: walk => [rest|] //; case: ifP => // _.
pose x0 : seq Z * part_proof := ([::], PartEmpty (EmptyByEdges [::])).
move=> /eachP /(all_nthP x0) proved [suspect few]; have [||place /in_rangeP small] := walkP (x := x) _ walked.
- by move=> i /suspect; rewrite getE Nat2Z.id is_doubtfulE.
- by apply/(leq_trans _ few)/subset_leq_card/subsetP => i; rewrite inE => /andP [].
rewrite getE (nth_map x0) //; case: (nth _ _ _) (proved _ small) => part proof + /= holding.
rewrite /check_part long_mapE /=; case: ifP => // /allP ranges.
have : Omega (region_of R n (map (get (table_of no_row rows)) part)) x.
  apply/OmegaE; rewrite all_map; apply/allP => k here; rewrite /= getE.
  have := contraL (holding (Ordinal (in_rangeP (ranges _ here)))); rewrite inE negbK; apply.
  by rewrite /= Z2Nat.id //; have /andP [/Z.leb_le] := ranges _ here.
case: proof => proof inside.
  by case empty: check_emptiness => [[]|] //; case: (check_emptiness_sound (M := as_written R) (x := x) empty) => i _.
by case: (claimed) => // b; case upper: check_upper => [[]|] // _;
  apply: (check_stated_sound (M := as_written R) upper).
Qed.

Lemma in_all_butP wrong x : in_all_but n wrong rows x -> nearly_Omega P wrong (spot_value n x).
Proof.
rewrite /in_all_but all_filter long_sizeE size_filter; set k := count _ _ => /andP [/(all_nthP no_row) suspect few].
split=> [i|].
  by rewrite inE -(slack_signE R) -is_doubtfulE; apply/implyP/suspect.
suff -> : #|missed P (spot_value n x)| = k by lia.
rewrite /k -sum1_count -sum1_card (big_nth no_row) big_mkord; apply: eq_bigl => i.
by rewrite inE /= (slack_signE R).
Qed.

Lemma wrong_placesP b (i : 'I_(size rows)) : Z.of_nat i \in wrong_places n rows b ->
  misses (P i) (qrow n (ball_center b)) (qr (ball_radius2 b)).
Proof.
rewrite /wrong_places mem_rev => found; have : misses_ball n b (nth no_row rows i).
  move: (val i) found => k; set f := fun '(i, found) c => _.
  suff [_ each] : (foldl f (0%Z, [::]) rows).1 = Z.of_nat (size rows) /\
      (Z.of_nat k \in (foldl f (0%Z, [::]) rows).2 -> (k < size rows)%N && misses_ball n b (nth no_row rows k)).
    by case/each/andP.
  elim/last_ind: (rows) => // s c; rewrite foldl_rcons size_rcons nth_rcons; case: foldl => _ earlier [/= -> each].
  split; first lia; have old : Z.of_nat k \in earlier -> (k < (size s).+1)%N && misses_ball n b (if (k < size s)%N
      then nth no_row s k else if k == size s then c else no_row) by case/each/andP => /[dup] /leqW -> ->.
  by case: ifP => // fits; rewrite inE => /predU1P [/Nat2Z.inj ->|//]; rewrite ltnn eqxx leqnn.
rewrite /=; case: nth => // a; rewrite /misses_ball !(realE R) distance2E !realsE zr0 (zrM _ 2 2) zr2 -natrM.
  case/orP => [negative x|/andP []]; last exact: misses_by_distance.
  by move/le_lt_trans/(_ negative); rewrite ltNge norm2_ge0.
by case/andP; apply: misses_by_depth.
Qed.

End Soundness.
