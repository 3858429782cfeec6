(* The upper rules under one name. *)

From Chebball Require Import Problem Integers Numbers Certificate Verdicts Points Balls.
From Chebball Require Import WeightsCheck EdgesCheck ChainCheck ProductsCheck.

Definition check_upper n bs t proof :=
  match proof with
  | UpperMultipliers named values => check_multipliers n bs t (named, values)
  | UpperEdges bases => check_edges n bs t bases
  | UpperChain data => check_chain n bs t data
  | UpperProducts data => check_products n bs t data
  end.

Theorem check_upper_sound R n : sound_upper R n check_upper.
Proof.
move=> bs t [named values|bases|data|data].
- exact: check_multipliers_sound.
- exact: check_edges_sound.
- exact: check_chain_sound.
- exact: check_products_sound.
Qed.

Lemma check_stated_sound (R : rcfType) n bs z rho proof : check_upper n bs (Target (reals z) rho [::]) proof = passed ->
  encloses (problem_of R n bs) (qrow n z) (value rho).
Proof. by move/(@check_upper_sound R) => /(_ isT); rewrite /center_of realsE. Qed.
