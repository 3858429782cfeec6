(* A parsed certificate, and what its values stand for in a real closed field.

   Arrays that the format pairs entry by entry are paired here. The checks assume nothing else about the shape: a
   missing coordinate counts as 0, and a coordinate past the dimension is ignored. *)

From Chebball Require Import Vectors Problem Integers Numbers.

(* Q is the type of what the format calls a rational. With a `field`, that is a polynomial in alpha. *)
Section Values.
Variable Q : Type.
Local Set Maximal Implicit Insertion.

(* base + sqrt(radicand) * step. A list is a vector without a step. *)
Record number_over := Number { number_base : Q; number_step : Q; number_radicand : Q }.
Record vector_over := Vector { vector_base : seq Q; vector_step : seq Q; vector_radicand : Q }.

Record ball_over := Ball { ball_center : seq Q; ball_radius2 : Q }.

(* A row of the problem: a ball, a hole, or the half-space g.x <= h. *)
Inductive constraint_over := Within of ball_over | Beyond of ball_over | Halfspace of seq Q & Q.

End Values.

Notation number := (number_over rational).
Notation vector := (vector_over rational).
Notation ball := (ball_over rational).
Notation constraint := (constraint_over rational).

(* Each ball of a basis, with the mark of the facet without it. *)
Definition marked_basis := seq (Z * option Z).

Record chain_data := ChainData {
  chain_apex : seq rational;
  chain_sentinel : seq rational * rational;
  chain_root : marked_basis;
  chain_others : seq (marked_basis * Z);  (* each with the place of its wall *)
  chain_walls : seq (seq rational);
  chain_unit : rational;
  chain_witnesses : seq vector
}.

Record products_data := ProductsData {
  products_unit : rational;
  products_t : rational;
  products_pairs : seq (Z * Z * rational);
  products_cofactors : seq (Z * (rational * seq rational * rational));  (* a ball, and (alpha, beta, gamma) *)
  products_factor : seq (seq rational)
}.

(* Pairs have two scales, groups (i, the rows j, their weights), and a factor. *)
Inductive split_leaf := LeafEdges of seq (seq Z) | LeafPairs of Z & Z & seq (Z * seq Z * seq Z) & seq (seq Z).
Inductive split_node := Plane of seq Z | Leaf of split_leaf.

Record split_data := SplitData {
  split_center : seq rational;
  split_radius : rational;
  split_reach : Z;
  split_outer : seq Z * vector;
  split_grid : Z;
  split_nodes : seq split_node
}.

Section Claims.
Variable Q : Type.
Local Set Contextual Implicit.
Local Set Maximal Implicit Insertion.
Local Notation number := (number_over Q).
Local Notation vector := (vector_over Q).
Local Notation ball := (ball_over Q).

(* The two rules whose target may be any row. *)
Inductive row_proof := WithMultipliers of seq Z & vector | WithEdges of seq (seq Z).

Inductive upper_proof :=
| UpperRows of row_proof | UpperChain of chain_data | UpperProducts of products_data | UpperSplit of split_data.

(* A seq (_ * Q) holds rows, points or directions, each with its weight. *)
Inductive emptiness := EmptyByWeights of seq (Z * Q) | EmptyByEdges of seq (seq Z).
Inductive singleton := PointByWeights of seq (Z * Q) | PointByEdges of vector & seq (seq Z).

(* The statuses `empty` and `point` are the same in every claim. A has the others. *)
Inductive status A := IsEmpty of emptiness | IsPoint of singleton | IsProper of A.

Inductive optimum :=
| CenterSupport of seq vector & option (seq Q) & option number & upper_proof
| CenterDirections of seq (seq Q * Q) & ball & upper_proof
| CenterBounded of ball & upper_proof & option (seq (vector * Q)).

(* A greatest value: a point that attains it, or a bound and perhaps a point. *)
Inductive extreme A := Attained of vector & A | Bounded of option vector & number & A.

Inductive origin := Listed of seq Q | Circumcenter of vector & seq vector.
Inductive radius := Stated of Q | Through of vector.
Inductive judgment := Encloses | Refuted of vector | LeftOpen.

(* The claims that may have a `field`. *)
Inductive region_claim :=
| ClaimCenter of status optimum
| ClaimFarthest of origin & status (extreme upper_proof)
| ClaimEnclosure of origin & radius & judgment & status (extreme upper_proof) & option (status optimum)
| ClaimExtent of seq (seq Q) & status (seq (extreme row_proof * extreme row_proof)).  (* least, greatest *)

(* The rows that a proof of emptiness names. *)
Definition conflict_of proof :=
  match proof with EmptyByWeights w => unzip1 w | EmptyByEdges bases => flatten bases end.

End Claims.

Notation weighting := (seq (Z * rational)).

Inductive part_proof := PartEmpty of emptiness rational | PartUpper of upper_proof rational.
Record parts_data := PartsData { parts_listed : seq (seq Z * part_proof); parts_tree : seq Z }.

Inductive robust_claim :=
| RobustEmpty of parts_data
| RobustBounded of ball & parts_data & option (seq (vector * rational)).

(* A ball around points, the place of the farthest point, and whether the ball holds it. *)
Record judged_ball := JudgedBall { ball_judged : ball; farthest_place : Z; holds_all : bool }.

Inductive claim :=
| ClaimRegion of region_claim rational
| ClaimRobust of Z & robust_claim
| ClaimMiniball of weighting & option judged_ball.

(* The rows are the balls, and then the cuts: the holes and the half-spaces. *)
Record certificate := Certificate { dimension : nat; balls : seq ball; cuts : seq constraint; claimed : claim }.

Definition no_ball := Ball [::] (Fraction 0 1).
Notation no_row := (Within no_ball).

Definition row_of (R : rcfType) n (s : seq R) : 'rV[R]_n := \row_j s`_j.

(* x satisfies the rows that have these numbers. *)
Definition in_numbered (R : rcfType) n p (P : region R n p) (numbers : seq Z) x :=
  forall i : 'I_p, Z.of_nat i \in numbers -> satisfies (P i) x.

(* `worth` says what each Q stands for. The `filler` is never read. *)
Section Meaning.
Variables (R : rcfType) (Q : Type) (worth : Q -> R) (filler : constraint_over Q) (n : nat).

Definition list_by (s : seq Q) := row_of n (map worth s).

Definition number_by x : R := worth (number_base x) + Num.sqrt (worth (number_radicand x)) * worth (number_step x).
Definition vector_by x := list_by (vector_base x) + Num.sqrt (worth (vector_radicand x)) *: list_by (vector_step x).

Definition constraint_by c : Problem.row R n :=
  match c with
  | Within b => Inside (list_by (ball_center b)) (worth (ball_radius2 b))
  | Beyond b => Outside (list_by (ball_center b)) (worth (ball_radius2 b))
  | Halfspace g h => Behind (list_by g) (worth h)
  end.

Definition region_by rows : region R n (size rows) := Region (fun i => constraint_by (nth filler rows i)).

Lemma OmegaE rows x : Omega (region_by rows) x <-> all (fun c => satisfies (constraint_by c) x) rows.
Proof.
split=> [inside|/all_nthP inside i]; last exact: inside.
by apply/(all_nthP filler) => i small; apply: (inside (Ordinal small)).
Qed.

End Meaning.

Notation qrow := (list_by qr).
Notation number_value := (number_by qr).
Notation vector_value := (vector_by qr).
Notation constraint_value := (constraint_by qr).
Notation region_of R := (region_by (@qr R) no_row).

Definition problem_of (R : rcfType) n (bs : seq ball) : problem R n (size bs) :=
  Problem (fun i => qrow n (ball_center (nth no_ball bs i))) (fun i => qr (ball_radius2 (nth no_ball bs i))).

Lemma Omega_balls (R : rcfType) n bs x : Omega (region_of R n (map Within bs)) x <-> Omega (problem_of R n bs) x.
Proof.
rewrite OmegaE all_map; split=> [/all_nthP inside i|inside]; first exact: inside.
by apply/(all_nthP no_ball) => i small; apply: (inside (Ordinal small)).
Qed.
