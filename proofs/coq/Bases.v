(* The words of the edge rule: basis, vertex, edge, exit, and "leads".

   Each is defined by the property that certificates/FORMAT.md gives it. The theorems here show
   that the definitions mean what they say: a basis has one vertex, an edge from an inside vertex
   has at most one exit, and the two descriptions of "leads" agree. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Rows Lexicographic.

Section Bases.
Variables (R : realFieldType) (n p : nat) (P : region R n p).

Local Notation lifted := ('rV[R]_n * R)%type.
Implicit Types (I J : {set 'I_p}) (u v : lifted) (r : row R n).

Local Notation slack_of i := (slack (P i)).

Definition inside v := norm2 v.1 < v.2.
Definition above r v := slack r v < 0.

Definition is_vertex I v := {in I, forall k, slack_of k v = 0}.
Definition on_edge I i v := 0 <= slack_of i v /\ {in I :\ i, forall k, slack_of k v = 0}.
Definition is_exit I i x := on_edge I i (x, norm2 x).

Definition perturbed_slack eps (k : 'I_p) v := slack_of k v + eps ^+ k.+1.
Definition is_perturbed_vertex eps I v := {in I, forall k, perturbed_slack eps k v = 0}.

Definition leads I i J :=
  [/\ I :\ i \subset J, i \notin J &
      for_small (fun eps => forall v, is_perturbed_vertex eps J v -> 0 < perturbed_slack eps i v)].

(* The (a, kappa) of r is this combination of those of I. *)
Definition combination I alpha r :=
  \sum_(k in I) alpha k * kappa (P k) = kappa r /\ \sum_(k in I) alpha k *: pull (P k) = pull r.

(* The (a, kappa) of I are linearly independent. *)
Definition independent I := forall c,
  \sum_(k in I) c k * kappa (P k) = 0 -> \sum_(k in I) c k *: pull (P k) = 0 -> {in I, forall k, c k = 0}.

Definition is_basis J := #|J| = n.+1 /\ independent J.

Lemma independent_normals I : independent I -> independent_rows I (fun k => homogeneous (kappa (P k)) (pull (P k))).
Proof. by move=> free c; rewrite homogeneous_combination -homogeneous0 => /homogeneous_inj []; apply: free. Qed.

Lemma spanned J r : is_basis J -> exists alpha, combination J alpha r.
Proof.
case=> size /independent_normals /(rows_span (homogeneous (kappa r) (pull r))) /(_ size) [alpha].
by rewrite homogeneous_combination => /homogeneous_inj; exists alpha.
Qed.

Lemma change_in_slacks I alpha r u v : combination I alpha r ->
  slack r u - slack r v = \sum_(k in I) alpha k * (slack_of k u - slack_of k v).
Proof.
case=> total mean; under eq_bigr do rewrite mulrBr.
by rewrite sumrB !slack_sum total mean /slack; arithmetic.
Qed.

(* The slacks of a basis are coordinates: they take any values, and at one point only. *)
Lemma slacks_attained J values : is_basis J -> exists v, {in J, forall k, slack_of k v = values k}.
Proof.
case=> _ /independent_normals /(rows_solve (fun k => values k - constant_term (P k))) [u].
rewrite (homogeneous_split u); move: (lsubmx u 0 0) (rsubmx u) => c g fits.
exists (2%:R^-1 *: g, - c) => k /fits; rewrite dot_homogeneous => solved.
by rewrite -[RHS](subrK (constant_term (P k))) -solved /slack /=; expand.
Qed.

Lemma slacks_determine J u v : is_basis J -> {in J, forall k, slack_of k u = slack_of k v} -> u = v.
Proof.
move=> basis same; have each r : slack r u - slack r v = 0.
  have [alpha /change_in_slacks ->] := spanned r basis.
  by apply: big1 => k /same ->; rewrite subrr mulr0.
apply: injective_projections; apply: subr0_eq; last by rewrite -(each (Outside 0 0)) /slack /=; expand.
by apply: norm2_le0; rewrite -(each (Behind (v.1 - u.1) 0)) /slack /=; expand.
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
  combination J alpha (P i) -> is_vertex J v -> is_perturbed_vertex eps J u ->
  perturbed_slack eps i u = (tie_break J i alpha (slack_of i v)).[eps].
Proof.
move=> /(change_in_slacks v u) change at_v at_u; rewrite tie_break_at.
rewrite (eq_bigr (fun k => alpha k * (slack_of k v - slack_of k u))) -?change => [|k kJ].
  by rewrite /perturbed_slack; arithmetic.
by rewrite at_v // -(at_u k kJ) /perturbed_slack; arithmetic.
Qed.

(* The format's explicit test is the definition of "leads". *)
Theorem leads_explicitly I i J alpha v :
  is_basis J -> is_vertex J v -> combination J alpha (P i) ->
  leads I i J <-> [/\ I :\ i \subset J, i \notin J & 0 < first_coefficient (tie_break J i alpha (slack_of i v))].
Proof.
move=> basis at_v combined; split; case=> keeps drops positive; split=> //.
  apply/small_positive/(small_weaken positive) => eps _ holds.
  have [u at_u] := perturbed_vertex_exists eps basis.
  by rewrite -(tie_break_is_slack combined at_v at_u) holds.
move/small_positive/small_weaken: positive; apply=> eps _ positive u at_u.
by rewrite (tie_break_is_slack combined at_v at_u).
Qed.

(* The checker tests "leads" from the near end of the edge, where it already has the vertex: the perturbed
   slack of the entering row j, and its rate alpha_i along the edge, must have opposite signs. *)
Theorem leads_from_the_near_end I i j alpha v :
  is_basis I -> is_vertex I v -> i \in I -> j \notin I -> combination I alpha (P j) ->
  alpha i * first_coefficient (tie_break I j alpha (slack_of j v)) < 0 -> leads I i (j |: I :\ i).
Proof.
move=> basis at_v iI jI combined opposite; split; first exact: subsetUr.
  by rewrite !inE eqxx orbF; apply: contraNneq jI => <-.
move: opposite; rewrite -oppr_gt0 -mulNr -first_coefficient_scale => /small_positive/small_weaken.
apply=> eps _ + far at_far; have [near at_near] := perturbed_vertex_exists eps basis.
rewrite hornerZ -(tie_break_is_slack combined at_v at_near).
have -> : perturbed_slack eps j near = - alpha i * perturbed_slack eps i far.
  transitivity (slack_of j near - slack_of j far + perturbed_slack eps j far).
    by rewrite /perturbed_slack; arithmetic.
  rewrite (at_far j) ?setU11 // (change_in_slacks near far combined) (big_setD1 i) //= big1 => [|k kept].
    transitivity (alpha i * (perturbed_slack eps i near - perturbed_slack eps i far)).
      by rewrite /perturbed_slack; arithmetic.
    by rewrite at_near //; arithmetic.
  transitivity (alpha k * (perturbed_slack eps k near - perturbed_slack eps k far)).
    by rewrite /perturbed_slack; arithmetic.
  by rewrite at_near ?at_far ?subrr ?mulr0 //; [apply: setU1r | case/setD1P: kept].
by rewrite mulrA -expr2; apply: contraTT; rewrite -!leNgt; apply/mulr_ge0_le0/sqr_ge0.
Qed.

Lemma leads_slack_ge0 I i J v : is_basis J -> is_vertex J v -> leads I i J -> 0 <= slack_of i v.
Proof.
move=> basis at_v; have [alpha combined] := spanned (P i) basis.
case/(leads_explicitly _ basis at_v combined) => _ _ /first_coefficient_at0.
by rewrite tie_break_at big1 => [|k _]; rewrite expr0n ?mulr0 ?subr0 ?addr0.
Qed.

(* An exit is not the vertex itself. *)
Lemma exit_slack_gt0 I i v x :
  is_basis I -> is_vertex I v -> inside v -> is_exit I i x -> 0 < slack_of i (x, norm2 x).
Proof.
move=> basis at_v v_inside [+ others]; rewrite le0r => /predU1P [tight|//].
suff same : v = (x, norm2 x) by move: v_inside; rewrite same /inside ltxx.
apply: (same_vertex basis) => // k kI; have [-> //|other] := eqVneq k i.
by rewrite others // !inE other.
Qed.

End Bases.

Lemma independent_balls (R : realFieldType) n p (P : problem R n p) I :
  independent P I <-> affinely_independent I (center P).
Proof.
have total (c : 'I_p -> R) : \sum_(k in I) c k * kappa (P k) = \sum_(k in I) c k.
  by apply: eq_bigr => k _; apply: mulr1.
by split=> free c; have := free c; rewrite total.
Qed.
