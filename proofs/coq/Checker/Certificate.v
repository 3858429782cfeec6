(* A parsed certificate, and what its values stand for in a real closed field.

   Arrays that the format pairs entry by entry are paired here. The checks assume nothing else about the shape: a
   missing coordinate counts as 0, and a coordinate past the dimension is ignored. *)

From Chebball Require Import Vectors Problem Integers Numbers.

(* base + sqrt(radicand) * step. A list is a vector without a step. *)
Record number := Number { number_base : rational; number_step : rational; number_radicand : rational }.
Record vector := Vector { vector_base : seq rational; vector_step : seq rational; vector_radicand : rational }.

Record ball := Ball { ball_center : seq rational; ball_radius2 : rational }.

(* A row of the problem: a ball, a hole, or the half-space g.x <= h. *)
Inductive constraint := Within of ball | Beyond of ball | Halfspace of seq rational & rational.

Definition weighting := seq (Z * rational).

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

(* The two rules whose target may be any row. *)
Inductive row_proof := WithMultipliers of seq Z & vector | WithEdges of seq (seq Z).

Inductive upper_proof := UpperRows of row_proof | UpperChain of chain_data | UpperProducts of products_data.

(* Points or directions, each with its weight. *)
Definition weighted_points := seq (vector * rational).
Definition weighted_lists := seq (seq rational * rational).

Inductive emptiness := EmptyByWeights of weighting | EmptyByEdges of seq (seq Z).
Inductive singleton := PointByWeights of weighting | PointByEdges of vector & seq (seq Z).

(* The statuses `empty` and `point` are the same in every claim. A has the others. *)
Inductive status A := IsEmpty of emptiness | IsPoint of singleton | IsProper of A.
Arguments IsEmpty {A}.
Arguments IsPoint {A}.

Inductive optimum :=
| CenterSupport of seq vector & option (seq rational) & option number & upper_proof
| CenterDirections of weighted_lists & ball & upper_proof
| CenterBounded of ball & upper_proof & option weighted_points.

(* A greatest value: a point that attains it, or a bound and perhaps a point. *)
Inductive extreme A := Attained of vector & A | Bounded of option vector & number & A.

Inductive origin := Listed of seq rational | Circumcenter of vector & seq vector.
Inductive radius := Stated of rational | Through of vector.
Inductive judgment := Encloses | Refuted of vector | LeftOpen.

Inductive part_proof := PartEmpty of emptiness | PartUpper of upper_proof.
Record parts_data := PartsData { parts_listed : seq (seq Z * part_proof); parts_tree : seq Z }.

Inductive robust_claim := RobustEmpty of parts_data | RobustBounded of ball & parts_data & option weighted_points.

(* A ball around points, the place of the farthest point, and whether the ball holds it. *)
Record judged_ball := JudgedBall { ball_judged : ball; farthest_place : Z; holds_all : bool }.

Inductive claim :=
| ClaimCenter of status optimum
| ClaimFarthest of origin & status (extreme upper_proof)
| ClaimEnclosure of origin & radius & judgment & status (extreme upper_proof) & option (status optimum)
| ClaimExtent of seq (seq rational) & status (seq (extreme row_proof * extreme row_proof))  (* least, greatest *)
| ClaimRobust of Z & robust_claim
| ClaimMiniball of weighting & option judged_ball.

(* The rows are the balls, and then the cuts: the holes and the half-spaces. *)
Record certificate := Certificate { dimension : nat; balls : seq ball; cuts : seq constraint; claimed : claim }.

Definition no_ball := Ball [::] (Fraction 0 1).
Definition no_row := Within no_ball.

(* The rows that a proof of emptiness names. *)
Definition conflict_of proof :=
  match proof with EmptyByWeights w => unzip1 w | EmptyByEdges bases => flatten bases end.

Section Meaning.
Variables (R : rcfType) (n : nat).

Definition row_of (s : seq R) : 'rV[R]_n := \row_j s`_j.
Definition qrow (s : seq rational) := row_of (map qr s).

Definition number_value x : R := qr (number_base x) + Num.sqrt (qr (number_radicand x)) * qr (number_step x).
Definition vector_value x := qrow (vector_base x) + Num.sqrt (qr (vector_radicand x)) *: qrow (vector_step x).

Definition constraint_value c : Problem.row R n :=
  match c with
  | Within b => Inside (qrow (ball_center b)) (qr (ball_radius2 b))
  | Beyond b => Outside (qrow (ball_center b)) (qr (ball_radius2 b))
  | Halfspace g h => Behind (qrow g) (qr h)
  end.

Definition region_of rows : region R n (size rows) := Region (fun i => constraint_value (nth no_row rows i)).

(* x satisfies the rows that have these numbers. *)
Definition in_rows rows (numbers : seq Z) x :=
  forall i : 'I_(size rows), Z.of_nat i \in numbers -> satisfies (region_of rows i) x.

Definition problem_of (bs : seq ball) : problem R n (size bs) :=
  Problem (fun i => qrow (ball_center (nth no_ball bs i))) (fun i => qr (ball_radius2 (nth no_ball bs i))).

Lemma OmegaE rows x : Omega (region_of rows) x <-> all (fun c => satisfies (constraint_value c) x) rows.
Proof.
split=> [inside|/all_nthP inside i]; last exact: inside.
by apply/(all_nthP no_row) => i small; apply: (inside (Ordinal small)).
Qed.

Lemma Omega_balls bs x : Omega (region_of (map Within bs)) x <-> Omega (problem_of bs) x.
Proof.
rewrite OmegaE all_map; split=> [/all_nthP inside i|inside]; first exact: inside.
by apply/(all_nthP no_ball) => i small; apply: (inside (Ordinal small)).
Qed.

End Meaning.

Arguments row_of {R} n s.
Arguments qrow {R} n s.
Arguments number_value {R} x.
Arguments vector_value {R} n x.
Arguments constraint_value {R} n c.
