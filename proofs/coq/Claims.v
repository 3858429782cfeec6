(* The claims `center`, `farthest`, `enclosure` and `extent`: the rules put together as the checker puts them.

   With the statuses `empty` and `point`, `center` is weights_empty and center_point, and
   `farthest` is weights_empty and farthest_of_point. By edges they are edges_conflict and edges_point. *)

From Chebball Require Import Prelude Arithmetic Vectors Problem Rows Weights Multipliers Edges Chain Products.
From Chebball Require Import Split Spread Support Directions.

Section Claims.
Variables (R : realFieldType) (n p : nat) (P : region R n p).
Implicit Types (x z : 'rV[R]_n) (rho : R).

(* The conditions of one of the rules that take any row as their target hold. *)
Inductive row_rule T : Prop :=
| ByMultipliers lambda : M1 lambda -> M2 P T lambda -> M3 P T lambda -> M4 P T lambda -> row_rule T
| ByEdges W : S7 n W -> E1 P W -> E2 P W -> E3 P T W -> E4 P T W -> row_rule T.

Theorem row_rule_sound T : row_rule T -> entails P T.
Proof. by case=> [lambda|W]; [apply: multipliers_sound | apply: edges_sound]. Qed.

(* A chain and products name only balls. *)
Definition among_rows q (B : problem R n q) := forall k, exists i, B k = P i.

Inductive upper_rule z rho : Prop :=
| ByRows : row_rule (Inside z rho) -> upper_rule z rho
| ByChain q (B : problem R n q) (C : chain R n q) : among_rows B -> S7 n (chain_bases C) -> K1 B C -> K2 z rho C ->
    K3 B C -> K4 B C -> K5 C -> K6 B C -> K7 z rho C -> K8 C -> upper_rule z rho
| ByProducts q (B : problem R n q) (Q : products R n q) : among_rows B -> S3 Q -> D1 Q -> D2 Q -> D3 Q ->
    D4 B z rho Q -> upper_rule z rho
| BySplit c r M : within_reach P c r M -> J1 z rho c r -> settled P z rho c r M [::] -> upper_rule z rho.

Theorem upper_sound z rho : upper_rule z rho -> encloses P z rho.
Proof.
have fewer q (B : problem R n q) : among_rows B -> encloses B z rho -> encloses P z rho.
  by move=> among upper x inside; apply: upper => k; have [i ->] := among k.
case=> [/row_rule_sound //|q B C /fewer upper *|q B Q /fewer upper *|c r M]; last (exact: split_sound); apply: upper.
  exact: (chain_sound (C := C)).
exact: (products_sound (Q := Q)).
Qed.

(* L1 for a single point. *)
Local Notation only x := (fun _ : 'I_1 => x).

(* The status `point`, for no convex reason. *)
Theorem edges_point c : L1 P (only c) -> row_rule (Inside c 0) -> forall x, Omega P x <-> x = c.
Proof. by move=> /(_ ord0) l1 /row_rule_sound upper x; split=> [/upper /norm2_le0 /subr0_eq|->]. Qed.

(* The claim `center` *)

Theorem center_point lambda : W1 lambda -> W2 P lambda -> W4 P lambda -> W5 P lambda ->
  smallest_ball P (weights_center P lambda) 0.
Proof.
move=> w1 w2 w4 w5; apply: bounds_meet; first by rewrite -w4; apply: weights_bound.
by move=> z rho /(_ _ w5); apply/le_trans/norm2_ge0.
Qed.

(* A value that the certificate may leave out equals the one that the checker derives. *)
Definition C2 (stated : option 'rV[R]_n) z := odflt z stated = z.
Definition C3 (stated : option R) rho := odflt rho stated = rho.

(* C1 is what tells the status `optimal` from the status `point`. *)
Definition not_one_point := forall z, ~ encloses P z 0.

Lemma positive_bound rho : C1 rho -> lower_bound P rho -> not_one_point.
Proof. by move=> c1 lower z /lower; apply/negP; rewrite -ltNge. Qed.

Theorem center_by_support m (points : 'I_m.+1 -> 'rV[R]_n) stated_center stated_radius2 :
  L4 points -> exists w z rho, is_circumball points w z rho /\
  (L1 P points -> L5 points -> upper_rule z rho -> C1 rho -> C2 stated_center z -> C3 stated_radius2 rho ->
   smallest_ball P (odflt z stated_center) (odflt rho stated_radius2) /\ not_one_point).
Proof.
case/circumball_exists => w [z [rho ball]]; exists w, z, rho; split=> // l1 l5 /upper_sound upper c1 -> ->.
by have lower := support_sound ball l1 l5; split; [apply: bounds_meet | apply: positive_bound lower].
Qed.

(* With the status `bounded`. When `lower` is null, upper_sound is all that is claimed. *)
Theorem center_bounded m (points : 'I_m -> 'rV[R]_n) w z rho :
  upper_rule z rho -> L1 P points -> L2 w -> L3 w -> encloses P z rho /\ lower_bound P (spread points w).
Proof. by move=> /upper_sound upper l1 l2 l3; split; last apply: spread_sound. Qed.

(* The claim `farthest` *)

Theorem farthest_of_point z lambda : W1 lambda -> W2 P lambda -> W4 P lambda -> W5 P lambda ->
  farthest_point P z (weights_center P lambda).
Proof. by move=> w1 w2 w4 w5; split=> // x /(weights_point w1 w2 w4 w5) ->; apply: lexx. Qed.

Theorem farthest_optimal z x : L1 P (only x) -> upper_rule z (norm2 (x - z)) -> farthest_point P z x.
Proof. by move=> /(_ ord0) l1 /upper_sound. Qed.

(* When `point` is null, upper_sound is all that is claimed. *)
Theorem farthest_bounded z x rho : L1 P (only x) -> upper_rule z rho ->
  encloses P z rho /\ reaches P z (norm2 (x - z)).
Proof. by move=> /(_ ord0) l1 /upper_sound upper; split=> // other; apply. Qed.

(* The claim `enclosure` *)

(* A `farthest` claim holds, with this reach. The status `empty` has none. *)
Inductive farthest_claim z : option R -> Prop :=
| Empty lambda : W1 lambda -> W2 P lambda -> W3 P lambda -> farthest_claim z None
| Point lambda : W1 lambda -> W2 P lambda -> W4 P lambda -> W5 P lambda ->
    farthest_claim z (Some (norm2 (weights_center P lambda - z)))
| OptimalOrBounded rho : upper_rule z rho -> farthest_claim z (Some rho).

Definition N1 (reach : option R) rho := if reach is Some r then r <= rho else true.
Definition N2 z rho witness := rho < norm2 (witness - z).

Theorem enclosure_true z reach rho : farthest_claim z reach -> N1 reach rho -> encloses P z rho.
Proof.
case=> [lambda w1 w2 w3 _ x /(weights_empty w1 w2 w3) //|lambda w1 w2 w4 w5|r /upper_sound upper] n1 x inside.
  by apply: le_trans n1; apply: (farthest_of_point z w1 w2 w4 w5).2.
by apply: le_trans n1; apply: upper.
Qed.

Theorem enclosure_false z rho witness : L1 P (only witness) -> N2 z rho witness -> ~ encloses P z rho.
Proof. by move=> /(_ ord0) l1 n2 /(_ _ l1); apply/negP; rewrite -ltNge. Qed.

(* The claim `extent`. The least d.x is minus the greatest (- d).x. *)

Theorem extent_optimal d c :
  L1 P (only c) -> row_rule (Behind d (dot d c)) -> Omega P c /\ entails P (Behind d (dot d c)).
Proof. by move=> /(_ ord0) l1 /row_rule_sound. Qed.

End Claims.

Theorem center_by_directions (R : rcfType) n p m (P : region R n p) z rho (d : 'I_m -> 'rV[R]_n) mu :
  C1 rho -> L1 P (projected z rho d) -> L6 d -> L7 mu -> L8 mu -> L9 d mu -> upper_rule P z rho ->
  smallest_ball P z rho /\ not_one_point P.
Proof.
move=> c1 l1 l6 l7 l8 l9 /upper_sound upper; have lower := directions_sound c1 l1 l6 l7 l8 l9.
by split; [apply: bounds_meet | apply: positive_bound lower].
Qed.
