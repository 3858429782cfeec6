(* Sets of balls, in two forms: a bit mask when the problem has few balls, and a sorted list when it has many. *)

From Chebball Require Import Integers Balls Facets.

(* `leave_out` takes a member. Nothing is proved about `digest`, which picks a bucket. *)
Record ball_sets T := BallSets {
  collect : seq Z -> T;
  leave_out : Z -> T -> T;
  join : T -> T -> T;
  same : T -> T -> bool;
  members : T -> seq Z;
  digest : T -> Z
}.

Record lawful p T (sets : ball_sets T) (set := fun s => set_of p (members sets s)) : Prop := Lawful {
  collectE : forall l, set (collect sets l) = set_of p l;
  leave_outE : forall i s, i \in set s -> set (leave_out sets (name i) s) = set s :\ i;
  joinE : forall s t, set (join sets s t) = set s :|: set t;
  sameP : forall s t, same sets s t -> s = t
}.

Section Forms.
Local Open Scope Z_scope.

(* The union of two sorted lists. Once the fuel is spent it may repeat a ball, which keeps each union cheap. *)
Fixpoint union fuel l m :=
  match fuel, l, m with
  | fuel.+1, i :: l', k :: m' =>
      if i =? k then i :: union fuel l' m' else if i <? k then i :: union fuel l' m else k :: union fuel l m'
  | _, _, _ => l ++ m
  end.

Definition lists := BallSets (sort Z.leb) without (union 256) same_balls id hash.

Definition bit := Z.shiftl 1.

Definition masks p :=
  let bits := [seq (Z.of_nat i, bit (Z.of_nat i)) | i <- iota 0 p] in
  BallSets (foldl (fun s i => Z.lor s (bit i)) 0) (fun i s => Z.lxor s (bit i)) Z.lor Z.eqb
           (fun s => [seq x.1 | x <- bits & Z.lor s x.2 =? s]) (fun s => s mod hash_modulus).

End Forms.

Lemma mem_union fuel l m k : (k \in union fuel l m) = (k \in l) || (k \in m).
Proof.
elim: fuel l m => [|fuel shorter] [|i l] [|j m]; try exact: mem_cat.
rewrite /=; case: Z.eqb_spec => [<-|_]; last case: ifP => _; rewrite inE shorter !inE -?orbA //.
  by case: (k == i).
by rewrite orbCA (orbCA (k == j)).
Qed.

Lemma lists_lawful p : lawful p lists.
Proof.
split=> [l|i s _|s t|]; [|exact: set_of_without| |exact: same_ballsP]; apply/setP => k; rewrite !inE.
  exact: mem_sort.
exact: mem_union.
Qed.

Lemma bit_at i j : (0 <= j)%Z -> Z.testbit (bit i) j = (j == i).
Proof.
move=> j_ge0; rewrite Z.shiftl_spec // -[1%Z]/(2 ^ 0)%Z Z.pow2_bits_eqb //.
by apply/Z.eqb_spec/eqP; lia.
Qed.

Lemma in_mask p s (i : 'I_p) : (i \in set_of p (members (masks p) s)) = Z.testbit s (name i).
Proof.
rewrite inE; cbn [members masks]; rewrite filter_map -map_comp (mem_map Nat2Z.inj) mem_filter
  mem_iota ltn_ord !andbT /=.
have positive := Nat2Z.is_nonneg i; apply/Z.eqb_spec/idP => [<-|within];
  first by rewrite Z.lor_spec bit_at // eqxx orbT.
by apply: Z.bits_inj' => j j_ge0; rewrite Z.lor_spec bit_at //; apply/orb_idr => /eqP ->.
Qed.

Lemma masks_lawful p : lawful p (masks p).
Proof.
split=> [l|i s|s t|s t /Z.eqb_eq //]; last by apply/setP => k; rewrite in_setU !in_mask Z.lor_spec.
  apply/setP => k; rewrite in_mask inE; cbn [collect masks]; elim/last_ind: l => [|l i shorter]; first exact: Z.bits_0.
  by rewrite foldl_rcons Z.lor_spec shorter (bit_at _ (Nat2Z.is_nonneg k)) mem_rcons orbC.
rewrite in_mask => within; apply/setP => k; rewrite in_setD1 !in_mask Z.lxor_spec (bit_at _ (Nat2Z.is_nonneg k)).
by rewrite (inj_eq (@name_inj p)); case: eqP => [->|_]; [rewrite within | case: Z.testbit].
Qed.
