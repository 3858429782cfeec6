(* The rule `parts`, and what else the claim `robust_center` asks of the balls. *)

From Chebball Require Import Arithmetic Vectors Problem Parts.
From Chebball Require Import Integers Numbers Certificate Verdicts Points Balls WeightsCheck Upper.

(* Reads one subtree off the list of nodes, and returns the rest. *)
Fixpoint walk (parts : table (seq Z)) count height (way nodes : seq Z) {struct height} : result (seq Z) :=
  if nodes is place :: nodes then
    require "S8" : in_range count place;
    let part := get parts place in
    require "B3" : all (fun i => i \notin way) part;
    if height is below.+1 then
      foldl (fun so_far i => do nodes <- so_far; walk parts count below (i :: way) nodes) (Ok nodes) part
    else Ok nodes
  else Refused (Rejected "B2").

(* Without a ball, each part must be empty. *)
Definition check_part n table count (claimed : option ball) (part : seq Z * part_proof) :=
  require "S8" : all (in_range count) part.1;
  let bs := long_map (get table) part.1 in
  match part.2, claimed with
  | PartEmpty w, _ => check_empty n bs w
  | PartUpper proof, Some b => check_upper n bs (stated b) proof
  | PartUpper _, None => Refused (Malformed "S3")
  end.

Definition check_parts n bs wrong claimed data :=
  let listed := parts_listed data in
  do rest <- walk (table_of [::] (long_map fst listed)) (long_size listed) wrong [::] (parts_tree data);
  require "B2" : nilp rest;
  each (check_part n (table_of no_ball bs) (long_size bs) claimed) listed.

Definition in_all_but n wrong rows x :=
  let lifted := lift_of n x in (long_size [seq row <- rows | is_negative (sign_at n row lifted)] <=? Z.of_nat wrong)%Z.

Definition misses_ball n claimed b :=
  let rho := of_rational (ball_radius2 claimed) in let r2 := of_rational (ball_radius2 b) in
  let gap := (distance2 n (reals (ball_center b)) (reals (ball_center claimed)) - r2 - rho)%X in
  (rho < 0)%X || (0 < gap)%X && (of_Z 4 * r2 * rho < gap * gap)%X.

Definition wrong_places n bs claimed :=
  rev (foldl (fun '(i, found) b => (Z.succ i, if misses_ball n claimed b then i :: found else found)) (0%Z, [::]) bs).2.

Section Soundness.
Variables (R : rcfType) (n : nat) (bs : seq ball).
Local Notation P := (problem_of R n bs).

Lemma walkP parts count x height way nodes rest : walk parts count height way nodes = Ok rest ->
  (#|[set i in missed P x | Z.of_nat i \notin way]| <= height)%N ->
  exists2 place, in_range count place & forall i, i \in missed P x -> Z.of_nat i \notin get parts place.
Proof.
elim: height way nodes rest => [|below shorter] way [|place nodes] rest //=; case: ifP => // listed.
all: case: ifP => // /allP fresh children few.
all: have [/exists_inP [i wrong here]|/exists_inPn] := boolP [exists i in missed P x, Z.of_nat i \in get parts place];
  last by exists place.
all: move: few; rewrite (cardsD1 i) in_set wrong (fresh _ here) // add1n ltnS => few.
have [before [after /shorter]] : exists before after, walk parts count below (Z.of_nat i :: way) before = Ok after.
  elim/last_ind: (get parts place) rest here children => // s k earlier rest; rewrite mem_rcons inE foldl_rcons.
  by case: foldl earlier => // before earlier /predU1P [<-|/earlier /(_ erefl) //]; exists before, rest.
apply; apply/(leq_trans _ few)/subset_leq_card/subsetP => k; rewrite !inE negb_or => /and3P [-> other ->].
by rewrite !andbT; apply: contraNneq other => ->.
Qed.

Theorem check_parts_sound wrong claimed data x :
  check_parts n bs wrong claimed data = passed -> nearly_Omega P wrong x ->
  if claimed is Some b then is_true (in_ball (qrow n (ball_center b)) (qr (ball_radius2 b)) x) else False.
Proof.
rewrite /check_parts long_mapE; case walked: walk => [rest|] //; case: ifP => // _.
move=> /eachP /(all_nthP ([::], PartEmpty [::])) proved few; have [|place /in_rangeP small] := walkP (x := x) walked.
  by apply/(leq_trans _ few)/subset_leq_card/subsetP => i; rewrite inE => /andP [].
rewrite getE (nth_map ([::], PartEmpty [::])) //; case: (nth _ _ _) (proved _ small) => part proof + /= holding.
rewrite /check_part long_mapE /=; case: ifP => // /allP ranges.
have : Omega (problem_of R n (map (get (table_of no_ball bs)) part)) x.
  case=> k /=; rewrite size_map => within; rewrite (nth_map 0%Z) // getE; have here := mem_nth 0%Z within.
  have := contraL (holding (Ordinal (in_rangeP (ranges _ here)))); rewrite inE negbK; apply.
  by rewrite /= Z2Nat.id //; have /andP [/Z.leb_le] := ranges _ here.
case: proof => [w|proof] inside; first by case empty: check_empty => [[]|] //; case: (check_empty_sound empty inside).
case: (claimed) => // b; case upper: check_upper => [[]|] // _.
by rewrite -value_rational; apply: (check_stated_sound upper).
Qed.

Lemma in_all_butP wrong x : in_all_but n wrong (long_map (slack_row n) bs) x -> nearly_Omega P wrong (spot_value n x).
Proof.
rewrite /in_all_but long_mapE long_sizeE size_filter count_map /nearly_Omega; set k := count _ _.
suff -> : #|missed P (spot_value n x)| = k by lia.
rewrite /k -sum1_count -sum1_card (big_nth no_ball) big_mkord; apply: eq_bigl => i.
by rewrite inE /= (slack_signE R) sgn_negative subr_lt0 ltNge.
Qed.

Lemma wrong_placesP b (i : 'I_(size bs)) : Z.of_nat i \in wrong_places n bs b ->
  misses P i (qrow n (ball_center b)) (qr (ball_radius2 b)).
Proof.
rewrite /wrong_places mem_rev => found; have : misses_ball n b (nth no_ball bs i).
  move: (val i) found => k; set f := fun '(i, found) b => _.
  suff [_ each] : (foldl f (0%Z, [::]) bs).1 = Z.of_nat (size bs) /\
      (Z.of_nat k \in (foldl f (0%Z, [::]) bs).2 -> (k < size bs)%N && misses_ball n b (nth no_ball bs k)).
    by case/each/andP.
  elim/last_ind: (bs) => // s c; rewrite foldl_rcons size_rcons nth_rcons; case: foldl => _ earlier [/= -> each].
  split; first lia; have old : Z.of_nat k \in earlier -> (k < (size s).+1)%N && misses_ball n b (if (k < size s)%N
      then nth no_ball s k else if k == size s then c else no_ball) by case/each/andP => /[dup] /leqW -> ->.
  by case: ifP => // fits; rewrite inE => /predU1P [/Nat2Z.inj ->|//]; rewrite ltnn eqxx leqnn.
rewrite /misses_ball !(realE R) distance2E !realsE zr0 (zrM _ 2 2) zr2 -natrM => /orP [negative x|/andP []].
  by move/le_lt_trans/(_ negative); rewrite ltNge norm2_ge0.
exact: (misses_by_distance (P := P)).
Qed.

End Soundness.
