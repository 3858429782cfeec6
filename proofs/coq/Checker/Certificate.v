(* A parsed certificate, and what its values stand for in a real closed field.

   Arrays that the format pairs entry by entry are paired here. The checks assume nothing else about the shape: a
   missing coordinate counts as 0, and a coordinate past the dimension is ignored. *)

From Chebball Require Import Vectors Problem Integers Numbers.

(* base + sqrt(radicand) * step. A list is a vector without a step. *)
Record number := Number { number_base : rational; number_step : rational; number_radicand : rational }.
Record vector := Vector { vector_base : seq rational; vector_step : seq rational; vector_radicand : rational }.

Record ball := Ball { ball_center : seq rational; ball_radius2 : rational }.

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

Inductive upper_proof :=
| UpperMultipliers of seq Z & vector
| UpperEdges of seq (seq Z)
| UpperChain of chain_data
| UpperProducts of products_data.

(* Points or directions, each with its weight. *)
Definition weighted_lists := seq (seq rational * rational).

Inductive center_claim :=
| CenterEmpty of weighting
| CenterPoint of weighting
| CenterSupport of seq vector & option (seq rational) & option number & upper_proof
| CenterDirections of weighted_lists & ball & upper_proof
| CenterBounded of ball & upper_proof & option weighted_lists.

Inductive reach_claim :=
| FarthestEmpty of weighting
| FarthestPoint of weighting
| FarthestOptimal of vector & upper_proof
| FarthestBounded of option vector & number & upper_proof.

Inductive judgment := Encloses | Refuted of seq rational | LeftOpen.

Inductive part_proof := PartEmpty of weighting | PartUpper of upper_proof.
Record parts_data := PartsData { parts_listed : seq (seq Z * part_proof); parts_tree : seq Z }.

Inductive robust_claim := RobustEmpty of parts_data | RobustBounded of ball & parts_data & option weighted_lists.

Inductive claim :=
| ClaimCenter of center_claim
| ClaimFarthest of seq rational & reach_claim
| ClaimEnclosure of ball & judgment & reach_claim & option center_claim
| ClaimRobust of Z & robust_claim
| ClaimMiniball of weighting.

Record certificate := Certificate { dimension : nat; balls : seq ball; claimed : claim }.

Definition no_ball := Ball [::] (Fraction 0 1).

Section Meaning.
Variables (R : rcfType) (n : nat).

Definition row_of (s : seq R) : 'rV[R]_n := \row_j s`_j.
Definition qrow (s : seq rational) := row_of (map qr s).

Definition number_value x : R := qr (number_base x) + Num.sqrt (qr (number_radicand x)) * qr (number_step x).
Definition vector_value x := qrow (vector_base x) + Num.sqrt (qr (vector_radicand x)) *: qrow (vector_step x).

Definition problem_of (bs : seq ball) : problem R n (size bs) :=
  Problem (fun i => qrow (ball_center (nth no_ball bs i))) (fun i => qr (ball_radius2 (nth no_ball bs i))).

End Meaning.

Arguments row_of {R} n s.
Arguments qrow {R} n s.
Arguments number_value {R} x.
Arguments vector_value {R} n x.
