(* The passes over the bases of a chain. They collect the balls of each wall and of each witness, and pair off the
   unmarked facets. *)

From Chebball Require Import Integers Certificate Verdicts Balls Facets BallSets.

Section Program.
Variables (T : Type) (sets : ball_sets T).
Local Open Scope Z_scope.

(* Facets, each with a key below hash_modulus. The key is in the cell, so that a split reads memory in order. *)
Inductive pile := Bottom | Facet of Z & T & pile.

Fixpoint split_pile middle facets low high :=
  if facets is Facet key f rest then
    if key <? middle then split_pile middle rest (Facet key f low) high
    else split_pile middle rest low (Facet key f high)
  else (low, high).

Fixpoint toggle f unpaired :=
  if unpaired is first :: rest then if same sets first f then rest else first :: toggle f rest else [:: f].

Fixpoint cancel_out unpaired facets :=
  if facets is Facet _ f rest then cancel_out (toggle f unpaired) rest else if unpaired is [::] then true else false.

(* Equal facets have equal keys. So halve the range of the keys until the piles are small. *)
Fixpoint in_pairs depth from width facets :=
  if depth is lower.+1 then
    let half := width / 2 in let: (low, high) := split_pile (from + half) facets Bottom Bottom in
    in_pairs lower from half low && in_pairs lower (from + half) (width - half) high
  else cancel_out [::] facets.

Fixpoint all_in_pairs depth piles :=
  match piles with
  | Entry facets => in_pairs depth 0 hash_modulus facets
  | Fork _ first second => all_in_pairs depth first && all_in_pairs depth second
  end.

Definition marked_facets (B : marked_basis) :=
  let whole := collect sets (unzip1 B) in [seq (x.2, leave_out sets x.1 whole) | x <- B].

(* For each witness the balls of its facets, and the unmarked facets, in piles that are small enough for the cache. *)
Record filing := Filing { closed_by : branch T; unmarked : branch pile }.

Definition pile_count := 128.

Definition file s (x : option Z * T) :=
  if x.1 is Some e then Filing (update (join sets x.2) (closed_by s) e) (unmarked s) else
  let key := digest sets x.2 * hash_factor mod hash_modulus in
  Filing (closed_by s) (update (Facet key x.2) (unmarked s) (key mod pile_count)).

Definition file_facets witnesses bases :=
  foldl (fun s B => foldl file s (marked_facets B))
        (Filing (filled witnesses (collect sets [::])) (filled pile_count Bottom)) bases.

Definition file_by_wall walls (others : seq (marked_basis * Z)) :=
  foldl (fun b x => update (join sets (collect sets (unzip1 x.1))) b x.2) (filled walls (collect sets [::])) others.

(* Each entry of s, with the balls that are filed at its place. *)
Fixpoint each_filed A (f : A -> T -> result unit) filed place s :=
  if s is a :: later then do _ <- f a (descend filed place); each_filed f filed (place + 1) later else passed.

End Program.

Section Filing.
Variables (p : nat) (T : Type) (sets : ball_sets T).
Local Notation set s := (set_of p (members sets s)).

(* Whether an odd number of the facets have the property a. *)
Fixpoint odd_in (a : pred T) facets := if facets is Facet _ f rest then a f (+) odd_in a rest else false.

Lemma cancel_outP a unpaired facets : lawful p sets -> cancel_out sets unpaired facets ->
  odd_in a facets = odd (count a unpaired).
Proof.
move=> laws; elim: facets unpaired => [[]|_ f rest shorter unpaired /shorter /= ->] //.
elim: unpaired => [|first others fewer] /=; first by case: (a f).
by case: ifP => [/(sameP laws) ->|_] /=; rewrite !oddD oddb // addbCA fewer.
Qed.

Lemma split_pileP a middle facets low high (halves := split_pile middle facets low high) :
  odd_in a halves.1 (+) odd_in a halves.2 = odd_in a facets (+) (odd_in a low (+) odd_in a high).
Proof.
rewrite {}/halves; elim: facets low high => //= key f rest shorter low high.
by case: ifP => _; rewrite shorter /=; case: (a f); case: (odd_in a rest); case: (odd_in a low); case: (odd_in a high).
Qed.

Lemma in_pairsP a depth from width facets : lawful p sets -> in_pairs sets depth from width facets ->
  odd_in a facets = false.
Proof.
move=> laws; elim: depth from width facets => [|depth lower] from width facets; first exact: cancel_outP.
have := split_pileP a (from + width / 2) facets (Bottom T) (Bottom T); cbn [in_pairs]; cbv zeta.
by case: split_pile => low high /= + /andP [/lower of_low /lower of_high]; rewrite of_low of_high !addbF => <-.
Qed.

Fixpoint odd_in_all a piles :=
  match piles with
  | Entry facets => odd_in a facets
  | Fork _ first second => odd_in_all a first (+) odd_in_all a second
  end.

Lemma all_in_pairsP a depth piles : lawful p sets -> all_in_pairs sets depth piles -> odd_in_all a piles = false.
Proof. by move=> laws; elim: piles => [?|? ? first ? second] /=;
  [apply: in_pairsP | case/andP => /first -> /second]. Qed.

Lemma odd_in_one_more a key f piles i : odd_in_all a (update (Facet key f) piles i) = a f (+) odd_in_all a piles.
Proof.
by elim: piles i => //= half l of_l r of_r i; case: ifP => _ /=; rewrite ?of_l ?of_r; [rewrite addbA | rewrite addbCA].
Qed.

Definition is_filed (b : branch T) place s := set s \subset set (descend b place).

Lemma filed_now b place s : lawful p sets -> is_filed (update (join sets s) b place) place s.
Proof. by move=> laws; rewrite /is_filed update_here (joinE laws) subsetUl. Qed.

Lemma filed_still b place s other t : lawful p sets -> is_filed b place s ->
  is_filed (update (join sets t) b other) place s.
Proof.
rewrite /is_filed => laws before; case: (update_elsewhere (join sets t) b other place) => -> //.
by rewrite (joinE laws) subsetU // before orbT.
Qed.

Lemma file_by_wallP walls others : lawful p sets ->
  all (fun x => is_filed (file_by_wall sets walls others) x.2 (collect sets (unzip1 x.1))) others.
Proof.
move=> laws; elim/last_ind: others => // others x earlier; rewrite /file_by_wall foldl_rcons all_rcons filed_now //.
by apply: sub_all earlier => y; apply: filed_still.
Qed.

Lemma file_facetsP witnesses bases (s := file_facets sets witnesses bases)
    (facets := flatten (map (marked_facets sets) bases)) :
  lawful p sets -> all (fun x => if x.1 is Some e then is_filed (closed_by s) e x.2 else true) facets /\
  forall a, odd_in_all a (unmarked s) = odd (count (fun x : option Z * _ => ~~ x.1 && a x.2) facets).
Proof.
move=> laws; rewrite /s /file_facets; set start := Filing _ _.
have -> : foldl (fun r B => foldl (file sets) r (marked_facets sets B)) start bases = foldl (file sets) start facets.
  by rewrite /facets; elim: (bases) (start) => //= B later same r; rewrite foldl_cat.
elim/last_ind: facets => [|earlier [m facet]]; first by [].
rewrite foldl_rcons all_rcons; move: (foldl _ _ _) => r [closed parity]; split=> [|a].
  by case: m => //= e; rewrite filed_now //; apply: sub_all closed => -[[other|] t] //; apply: filed_still.
rewrite -cats1 count_cat oddD -parity; case: m => [e|] /=; first by rewrite addbF.
by rewrite odd_in_one_more addn0 oddb addbC.
Qed.

Lemma each_filedP A (f : A -> T -> result unit) filed place s x0 k : each_filed f filed place s = passed ->
  (k < size s)%N ->
  f (nth x0 s k) (descend filed (place + Z.of_nat k)) = passed.
Proof.
elim: s place k => // a later rest place k; cbn [each_filed]; case first: (f _ _) => [[]|] //.
case: k => [|k /rest /[apply]]; first by rewrite Z.add_0_r.
by have -> : (place + Z.of_nat k.+1 = place + 1 + Z.of_nat k)%Z by lia.
Qed.

End Filing.
