(* The words of the edge rule: slack, vertex, edge, exit, and "leads".

   Each is defined by the property that certificates/FORMAT.md gives it. The theorems here show
   that the definitions mean what they say: a basis has one vertex, an edge from an inside vertex
   has one exit, and the two descriptions of "leads" agree. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Lexicographic.

Section Bases.
Variables (R : realFieldType) (n p : nat) (P : problem R n p).

(* A point (x, y) is a pair v, with x = v.1 and y = v.2. *)
Local Notation lifted := ('rV[R]_n * R)%type.
Implicit Types (I J : {set 'I_p}) (u v : lifted) (z : 'rV[R]_n).

Definition slack i v := radius2 P i - norm2 (center P i) + 2%:R * dot (center P i) v.1 - v.2.

(* y - 2 z.x + |z|^2: affine in (x, y), and equal to |x - z|^2 on the paraboloid. *)
Definition level z v := v.2 - 2%:R * dot z v.1 + norm2 z.

Definition inside v := norm2 v.1 < v.2.
Definition above z rho v := rho < level z v.

Definition is_vertex I v := {in I, forall k, slack k v = 0}.
Definition on_edge I i v := 0 <= slack i v /\ {in I :\ i, forall k, slack k v = 0}.
Definition is_exit I i x := on_edge I i (x, norm2 x).

Definition perturbed_slack eps (k : 'I_p) v := slack k v + eps ^+ k.+1.
Definition is_perturbed_vertex eps I v := {in I, forall k, perturbed_slack eps k v = 0}.

Definition leads I i J :=
  [/\ I :\ i \subset J, i \notin J &
      for_small (fun eps => forall v, is_perturbed_vertex eps J v -> 0 < perturbed_slack eps i v)].

Lemma level_on_paraboloid z x : level z (x, norm2 x) = norm2 (x - z).
Proof. by rewrite /level /=; expand. Qed.

Lemma slackE i v : slack i v = radius2 P i - level (center P i) v.
Proof. by rewrite /slack /level; arithmetic. Qed.

(* Barycentric coordinates of z express its level through the slacks of a basis. *)
Lemma level_in_slacks I alpha z u v : affine_combination I (center P) alpha z ->
  level z u - level z v = \sum_(k in I) alpha k * (slack k v - slack k u).
Proof.
case=> total mean; transitivity ((\sum_(k in I) alpha k) * (u.2 - v.2) + 2%:R * dot z (v.1 - u.1)).
  by rewrite total /level; expand.
rewrite -mean dot_combination mulr_suml mulr_sumr -big_split /=.
by apply: eq_bigr => k _; rewrite /slack; expand.
Qed.

Definition is_basis J := #|J| = n.+1 /\ affinely_independent J (center P).

(* The slacks of a basis are coordinates: they take any values, and at one point only. *)
Lemma slacks_attained J values : is_basis J -> exists v, {in J, forall k, slack k v = values k}.
Proof.
case=> _ /(interpolate (fun k => values k - radius2 P k + norm2 (center P k))) [g [c fits]].
by exists (2%:R^-1 *: g, - c) => k /fits /(canRL (addrK _)) ->; rewrite /slack /=; expand.
Qed.

Lemma slacks_determine J u v : is_basis J -> {in J, forall k, slack k u = slack k v} -> u = v.
Proof.
case=> size independent same; have levels z : level z u - level z v = 0.
  have [alpha /level_in_slacks ->] := barycentric z independent size.
  by apply: big1 => k /same ->; rewrite subrr mulr0.
apply: injective_projections; apply: subr0_eq; last by rewrite -(levels 0) /level; expand.
apply: norm2_le0.
rewrite (_ : norm2 _ = 2%:R^-1 * (level 0 u - level 0 v - (level (u.1 - v.1) u - level (u.1 - v.1) v))).
  by rewrite !levels subrr mulr0.
by rewrite /level; expand.
Qed.

Lemma same_vertex J u v : is_basis J -> is_vertex J u -> is_vertex J v -> u = v.
Proof. by move=> basis at_u at_v; apply: (slacks_determine basis) => k kJ; rewrite at_u ?at_v. Qed.

Theorem one_vertex J : is_basis J -> exists! v, is_vertex J v.
Proof.
move=> basis; have [v at_v] := slacks_attained (fun=> 0) basis.
by exists v; split=> // u; apply: same_vertex.
Qed.

Lemma perturbed_vertex_exists eps J : is_basis J -> exists v, is_perturbed_vertex eps J v.
Proof.
case/(slacks_attained (fun k => - eps ^+ k.+1)) => v at_v; exists v => k /at_v.
by rewrite /perturbed_slack => ->; rewrite addNr.
Qed.

(* sigma + eps^(i+1) - sum of alpha_k eps^(k+1), as a polynomial in eps. *)
Definition tie_break J (i : 'I_p) (alpha : 'I_p -> R) (sigma : R) : {poly R} :=
  sigma%:P + 'X^(i.+1) - \sum_(k in J) alpha k *: 'X^(k.+1).

Lemma tie_break_at J i alpha sigma eps :
  (tie_break J i alpha sigma).[eps] = sigma + eps ^+ i.+1 - \sum_(k in J) alpha k * eps ^+ k.+1.
Proof.
rewrite !hornerD hornerN hornerC hornerXn horner_sum.
by under eq_bigr do rewrite hornerZ hornerXn.
Qed.

Lemma tie_break_is_slack J i alpha v eps u :
  affine_combination J (center P) alpha (center P i) -> is_vertex J v -> is_perturbed_vertex eps J u ->
  perturbed_slack eps i u = (tie_break J i alpha (slack i v)).[eps].
Proof.
move=> /(level_in_slacks u v) change at_v at_u; rewrite tie_break_at.
rewrite (eq_bigr (fun k => alpha k * (slack k v - slack k u))) -?change => [|k kJ].
  by rewrite /perturbed_slack !slackE; arithmetic.
by rewrite at_v // -(at_u k kJ) /perturbed_slack; arithmetic.
Qed.

(* The format's explicit test is the definition of "leads". *)
Theorem leads_explicitly I i J alpha v :
  is_basis J -> is_vertex J v -> affine_combination J (center P) alpha (center P i) ->
  leads I i J <-> [/\ I :\ i \subset J, i \notin J & 0 < first_coefficient (tie_break J i alpha (slack i v))].
Proof.
move=> basis at_v combination; split; case=> keeps drops positive; split=> //.
  apply/small_positive/(small_weaken positive) => eps _ holds.
  have [u at_u] := perturbed_vertex_exists eps basis.
  by rewrite -(tie_break_is_slack combination at_v at_u) holds.
move/small_positive/small_weaken: positive; apply=> eps _ positive u at_u.
by rewrite (tie_break_is_slack combination at_v at_u).
Qed.

(* The checker tests "leads" from the near end of the edge, where it already has the vertex: the perturbed
   slack of the entering ball j, and its rate alpha_i along the edge, must have opposite signs. *)
Theorem leads_from_the_near_end I i j alpha v :
  is_basis I -> is_vertex I v -> i \in I -> j \notin I -> affine_combination I (center P) alpha (center P j) ->
  alpha i * first_coefficient (tie_break I j alpha (slack j v)) < 0 -> leads I i (j |: I :\ i).
Proof.
move=> basis at_v iI jI combination opposite; split; first exact: subsetUr.
  by rewrite !inE eqxx orbF; apply: contraNneq jI => <-.
move: opposite; rewrite -oppr_gt0 -mulNr -first_coefficient_scale => /small_positive/small_weaken.
apply=> eps _ + far at_far; have [near at_near] := perturbed_vertex_exists eps basis.
rewrite hornerZ -(tie_break_is_slack combination at_v at_near).
have -> : perturbed_slack eps j near = - alpha i * perturbed_slack eps i far.
  transitivity (level (center P j) far - level (center P j) near + perturbed_slack eps j far).
    by rewrite /perturbed_slack !slackE; arithmetic.
  rewrite (at_far j) ?setU11 // (level_in_slacks far near combination) (big_setD1 i) //= big1 => [|k kept].
    transitivity (alpha i * (perturbed_slack eps i near - perturbed_slack eps i far)).
      by rewrite /perturbed_slack; arithmetic.
    by rewrite at_near //; arithmetic.
  transitivity (alpha k * (perturbed_slack eps k near - perturbed_slack eps k far)).
    by rewrite /perturbed_slack; arithmetic.
  by rewrite at_near ?at_far ?subrr ?mulr0 //; [apply: setU1r | case/setD1P: kept].
by rewrite mulrA -expr2; apply: contraTT; rewrite -!leNgt; apply/mulr_ge0_le0/sqr_ge0.
Qed.

Lemma leads_slack_ge0 I i J v : is_basis J -> is_vertex J v -> leads I i J -> 0 <= slack i v.
Proof.
move=> basis at_v; have [alpha combination] := barycentric (center P i) basis.2 basis.1.
case/(leads_explicitly _ basis at_v combination) => _ _ /first_coefficient_at0.
by rewrite tie_break_at big1 => [|k _]; rewrite expr0n ?mulr0 ?subr0 ?addr0.
Qed.

(* An exit is not the vertex itself. *)
Lemma exit_slack_gt0 I i v x : is_basis I -> is_vertex I v -> inside v -> is_exit I i x -> 0 < slack i (x, norm2 x).
Proof.
move=> basis at_v v_inside [+ others]; rewrite le0r => /predU1P [tight|//].
suff same : v = (x, norm2 x) by move: v_inside; rewrite same /inside ltxx.
apply: (same_vertex basis) => // k kI; have [-> //|other] := eqVneq k i.
by rewrite others // !inE other.
Qed.

End Bases.
