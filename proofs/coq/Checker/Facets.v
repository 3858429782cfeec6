(* Bases and facets as lists of indices, and the buckets in which the rules edges and chain collect them. *)

From Chebball Require Import Integers Balls.

Section Lists.
Local Open Scope Z_scope.

Definition without i := filter (fun k => ~~ (k =? i)).
Fixpoint holds_ball i l := if l is k :: l then (i =? k) || holds_ball i l else false.
Definition same_balls := all2 Z.eqb.

Fixpoint all_differ l := if l is i :: l then ~~ holds_ball i l && all_differ l else true.

(* S7 and S8 for a basis. *)
Definition well_formed n count basis := [&& eqn (size basis) n.+1, all_differ basis & all (in_range count) basis].

(* Nothing is proved about the hash, or about the shape of the buckets. They affect speed only.
   The constants have names, since an extracted numeral is built from its digits at each use. *)
Definition hash_factor := 618033993.
Definition hash_modulus := 1000000007.
Definition hash := foldl (fun h i => (h * hash_factor + i) mod hash_modulus) 1.

Fixpoint doubled A depth (b : branch A) width :=
  if depth is lower.+1 then doubled lower (Fork width b b) (width + width) else b.
Definition filled A count (x : A) := doubled (Z.to_nat (Z.log2_up count)) (Entry x) 1.

Fixpoint update A (f : A -> A) b i :=
  match b with
  | Entry x => Entry (f x)
  | Fork half first second =>
      if i <? half then Fork half (update f first i) second else Fork half first (update f second (i - half))
  end.

End Lists.

Lemma update_here A f (b : branch A) i : descend (update f b i) i = f (descend b i).
Proof. by elim: b i => //= half first ? second ? i; case: ifP => /= ->. Qed.

Lemma update_elsewhere A f (b : branch A) i j :
  descend (update f b i) j = descend b j \/ descend (update f b i) j = f (descend b j).
Proof. by elim: b i j => /= [|half first ? second ?] => [x|] i j; [right | case: ifP => /= _; case: ifP; auto]. Qed.

Lemma filledE A count (x : A) i : descend (filled count x) i = x.
Proof.
rewrite /filled; have : forall j, descend (Entry x) j = x by [].
elim: (Z.to_nat _) (Entry _) 1%Z => [|depth lower] b width each /=; first exact: each.
by apply: lower => j /=; rewrite !each if_same.
Qed.

Lemma mem_without i l k : (k \in without i l) = (k != i) && (k \in l).
Proof. exact: mem_filter. Qed.

Lemma holds_ballE i l : holds_ball i l = (i \in l).
Proof. by elim: l => //= k l ->. Qed.

Lemma same_ballsP l m : same_balls l m -> l = m.
Proof. by elim: l m => [|i l rest] [|k m] //= /andP [/Z.eqb_eq -> /rest ->]. Qed.

Section Sets.
Variable p : nat.

Definition name (i : 'I_p) := Z.of_nat i.
Definition set_of (l : seq Z) := [set i | name i \in l].

Lemma name_inj : injective name.
Proof. by move=> i k /Nat2Z.inj /val_inj. Qed.

Lemma named k : in_range (Z.of_nat p) k -> exists i, k = name i.
Proof.
rewrite /in_range => range; have small : (Z.to_nat k < p)%N by lia.
by exists (Ordinal small); rewrite /name /=; lia.
Qed.

Lemma set_of_without i l : set_of (without (name i) l) = set_of l :\ i.
Proof. by apply/setP => k; rewrite !inE mem_without (inj_eq name_inj). Qed.

Lemma well_formed_uniq n l : well_formed n (Z.of_nat p) l -> uniq l.
Proof. by case/and3P => _ + _; elim: l => //= i l shorter /andP []; rewrite holds_ballE => ->. Qed.

Lemma well_formed_named n l k : well_formed n (Z.of_nat p) l -> k \in l -> exists2 i, k = name i & i \in set_of l.
Proof. by case/and3P => _ _ /allP range /[dup] /range /named [i ->]; exists i; rewrite ?inE. Qed.

Lemma sum_set_of n l (f : Z -> nat) : well_formed n (Z.of_nat p) l ->
  (\sum_(i in set_of l) f (name i) = \sum_(k <- l) f k)%N.
Proof.
move=> formed; rewrite -big_enum -(big_map name xpredT); apply/perm_big/uniq_perm.
- by rewrite (map_inj_uniq name_inj) enum_uniq.
- exact: well_formed_uniq formed.
move=> k; apply/mapP/idP => [[i + ->]|/(well_formed_named formed) [i]]; first by rewrite mem_enum inE.
by exists i; rewrite ?mem_enum.
Qed.

Lemma card_set_of n l : well_formed n (Z.of_nat p) l -> #|set_of l| = n.+1.
Proof. by move=> formed; rewrite -sum1_card (sum_set_of (fun=> 1%N) formed) sum1_size; case/andP: formed => /eqnP. Qed.

End Sets.
