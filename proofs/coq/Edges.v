(* The upper rule `edges`, with its lexicographic tie-break.

   Suppose that a point of the intersection missed the target. We build an affine function h that is
   negative at the lift of that point, nonnegative at every vertex of W and at every exit in the
   target, and zero at some vertex of W. From a basis with h = 0 an edge descends. It cannot have its
   exit in the target, so it leads to another basis with h = 0, whose perturbed vertex is lower.
   That cannot go on, as W is finite. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Rows Lexicographic Bases.

Section Edges.
Variables (R : realFieldType) (n p : nat) (P : region R n p).
Variables (T : row R n) (W : {set {set 'I_p}}).

Local Notation lifted := ('rV[R]_n * R)%type.

Definition exit_in_target I i := exists2 x, is_exit P I i x & satisfies T x.

(* The part of S7 that the types do not say: a basis has n + 1 rows. *)
Definition S7 := forall I, I \in W -> #|I| = n.+1.
Definition E1 := forall I, I \in W -> independent P I.
Definition E2 := forall I, I \in W -> exists2 v, is_vertex P I v & inside v.
Definition E3 := exists2 I, I \in W & exists2 v, is_vertex P I v & above T v.
Definition E4 := forall I i, I \in W -> i \in I -> (exists2 J, J \in W & leads P I i J) \/ exit_in_target I i.

(* The test function: the distance from xhat, tilted by mu. *)
Let tilted xhat mu (v : lifted) := level xhat v + mu * slack T v.

(* A choice of a point with some property for each basis of W. *)
Lemma choose_points (A : {set 'I_p} -> lifted -> Prop) :
  (forall I, I \in W -> exists v, A I v) -> exists point, forall I, I \in W -> A I (point I).
Proof.
move=> each; apply: (fin_all_exists (P := fun I v => I \in W -> A I v)) => I.
by case: (I \in W) (each I) => [/(_ isT) [v ?]|_]; [exists v | exists (0, 0)].
Qed.

(* Tilt until the test function touches a vertex. *)
Lemma tilt_to_a_vertex xhat vertex : {in W, forall I, inside (vertex I)} ->
  (exists2 I, I \in W & above T (vertex I)) ->
  exists mu, [/\ 0 < mu, {in W, forall I, 0 <= tilted xhat mu (vertex I)}
               & exists2 I, I \in W & tilted xhat mu (vertex I) = 0].
Proof.
move=> all_inside [start startW start_above]; pose excess I := - slack T (vertex I).
have positive I : I \in W -> 0 < level xhat (vertex I).
  move/all_inside => deep.
  apply: (lt_by (norm2 ((vertex I).1 - xhat) + ((vertex I).2 - norm2 (vertex I).1))); first by rewrite /level; expand.
  by rewrite ltr_paddl ?norm2_ge0 ?subr_gt0.
pose high := [pred I | (I \in W) && (0 < excess I)]; pose ratio I := level xhat (vertex I) / excess I.
have /(arg_minP ratio) [best /andP [bestW best_high] least] : high start by rewrite /= startW oppr_gt0.
have ratio_gt0 : 0 < ratio best by rewrite divr_gt0 ?positive.
have tiltedE mu I : tilted xhat mu (vertex I) = level xhat (vertex I) - mu * excess I by rewrite mulrN opprK.
exists (ratio best); split=> // [I IW|]; last by exists best; rewrite // tiltedE divfK ?subrr ?gt_eqF.
rewrite tiltedE subr_ge0; have [I_high|I_low] := ltrP 0 (excess I).
  by rewrite -ler_pdivl_mulr //; apply: least; rewrite /= IW.
by apply: le_trans (ltW (positive I IW)); rewrite pmulr_rle0.
Qed.

(* If the test function is lower at a point of the intersection than at a vertex, it falls along an edge. *)
Lemma falling_edge xhat mu I v : is_basis P I -> is_vertex P I v -> {in I, forall k, satisfies (P k) xhat} ->
  tilted xhat mu (xhat, norm2 xhat) < tilted xhat mu v ->
  exists i rate, [/\ i \in I, rate < 0 & forall s t, {in I :\ i, forall k, slack (P k) s = slack (P k) t} ->
                     tilted xhat mu s = tilted xhat mu t + rate * (slack (P i) s - slack (P i) t)].
Proof.
move=> basis at_v feasible lower.
have [alpha /change_in_slacks of_xhat] := spanned (Inside xhat 0) basis.
have [beta /change_in_slacks of_T] := spanned T basis.
pose rate k := mu * beta k - alpha k.
have change s t : tilted xhat mu s - tilted xhat mu t = \sum_(k in I) rate k * (slack (P k) s - slack (P k) t).
  transitivity (mu * (slack T s - slack T t) - (slack (Inside xhat 0) s - slack (Inside xhat 0) t)).
    by rewrite /tilted !slackE; arithmetic.
  by rewrite of_xhat of_T mulr_sumr -sumrB; apply: eq_bigr => k _; rewrite /rate; arithmetic.
have /exists_inP [i iI falls] : [exists i in I, rate i < 0].
  apply: contraTT lower => /exists_inPn rises; rewrite -leNgt -subr_ge0 change sumr_ge0 // => k kI.
  rewrite (at_v k kI) subr0 mulr_ge0 //; first by rewrite leNgt rises.
  by rewrite -satisfiesE feasible.
exists i, (rate i); split=> // s t others; rewrite -[LHS](subrK (tilted xhat mu t)) change (big_setD1 i) //=.
by rewrite big1 => [|k /others ->]; arithmetic.
Qed.

(* One epsilon is small enough for every edge of W. *)
Lemma common_epsilon : E4 -> exists eps, forall I i, I \in W -> i \in I ->
  (exists J, [/\ J \in W, leads P I i J & forall v, is_perturbed_vertex P eps J v -> 0 < perturbed_slack P eps i v])
  \/ exit_in_target I i.
Proof.
move=> e4; apply: small_witness; apply: small_all => I; apply: small_all => i.
case: (I \in W) (i \in I) (e4 I i) => [] []; try by move=> _; apply: small_always.
case=> // [[J JW step]|exits]; last by apply: small_always; right.
by case: (step) => _ _ /small_weaken; apply; left; exists J.
Qed.

(* Only the rows of the bases matter. *)
Definition in_listed_rows x := forall I, I \in W -> {in I, forall k, satisfies (P k) x}.

Theorem edges_bound : S7 -> E1 -> E2 -> E3 -> E4 -> forall x, in_listed_rows x -> satisfies T x.
Proof.
move=> s7 e1 e2 e3 /common_epsilon [eps edges] xhat feasible; rewrite satisfiesE leNgt; apply/negP => outside.
have basis I : I \in W -> is_basis P I by split; [apply: s7 | apply: e1].
have [vertex at_vertex] := choose_points (fun I IW => slacks_attained (fun=> 0) (basis I IW)).
have all_inside I : I \in W -> inside (vertex I).
  by move=> IW; have [v at_v] := e2 I IW; rewrite (same_vertex (basis I IW) (at_vertex I IW) at_v).
have [moved at_moved] := choose_points (fun I IW => perturbed_vertex_exists eps (basis I IW)).
have [|mu [mu_gt0 h_ge0 [start startW start_zero]]] := tilt_to_a_vertex xhat all_inside.
  by case: e3 => I IW [v at_v ?]; exists I; rewrite // (same_vertex (basis I IW) (at_vertex I IW) at_v).
pose h := tilted xhat mu.
(* Of the bases with h = 0, take the one whose perturbed vertex is lowest. *)
pose touching := [pred I | (I \in W) && (h (vertex I) == 0)].
have /(arg_minP (h \o moved)) [I /andP [IW /eqP I_zero] lowest] : touching start by rewrite /= startW; apply/eqP.
have [|i [rate [iI falls along]]] := falling_edge (mu := mu) (basis I IW) (at_vertex I IW) (feasible I IW).
  by rewrite -/h I_zero /h /tilted level_on_paraboloid subrr [norm2 0]dot0l add0r pmulr_rlt0.
have on_line v : {in I :\ i, forall k, slack (P k) v = 0} -> h v = rate * slack (P i) v.
  move=> tight; rewrite /h (along v (vertex I)) => [|k /[dup] /tight -> /setD1P [_ /(at_vertex I IW)] //].
  by rewrite -/h I_zero (at_vertex I IW i iI); arithmetic.
have [[J [JW step positive]]|[x exit in_target]] := edges I i IW iI; last first.
  (* The exit is in the target, where h >= 0, and yet h has fallen from 0. *)
  have : h (x, norm2 x) < 0.
    by rewrite (on_line _ exit.2) nmulr_rlt0 // (exit_slack_gt0 (basis I IW) (at_vertex I IW) (all_inside I IW)).
  by rewrite ltNge /h /tilted level_on_paraboloid addr_ge0 ?norm2_ge0 // pmulr_rge0 // -satisfiesE.
(* The edge leads to J, which also has h = 0, and whose perturbed vertex is lower. *)
have [/subsetP keeps _ _] := step.
have /lowest /= : touching J.
  rewrite /= JW eq_le h_ge0 // andbT on_line => [|k /keeps]; last exact: at_vertex.
  by rewrite nmulr_rle0 // (leads_slack_ge0 (basis J JW) (at_vertex J JW) step).
have shift K k : K \in W -> k \in K -> slack (P k) (moved K) = - eps ^+ k.+1.
  by move=> KW kK; apply/eqP; rewrite -addr_eq0; apply/eqP/at_moved.
rewrite /h (along (moved J) (moved I)) => [|k /[dup] /keeps kJ /setD1P [_ kI]]; last by rewrite !shift.
by rewrite ler_addl (shift I) // opprK nmulr_rge0 // leNgt (positive _ (at_moved J JW)).
Qed.

Theorem edges_sound : S7 -> E1 -> E2 -> E3 -> E4 -> entails P T.
Proof. by move=> s7 e1 e2 e3 e4 x inside; apply: edges_bound => // I _ k _. Qed.

End Edges.

(* The edge rule for B(0, -1) shows that the rows of its bases are in conflict. *)
Theorem edges_conflict (R : realFieldType) n p (P : region R n p) W :
  S7 n W -> E1 P W -> E2 P W -> E3 P (Inside 0 (-1)) W -> E4 P (Inside 0 (-1)) W -> forall x, ~ in_listed_rows P W x.
Proof.
by move=> s7 e1 e2 e3 e4 x /(edges_bound s7 e1 e2 e3 e4) /(le_trans (norm2_ge0 _)); rewrite ler0N1.
Qed.
