(* `check`, run inside Coq on the corpus file loose-three-discs.json, whose optimum has two square roots. *)

From Chebball Require Import Problem Integers Numbers Certificate Verdicts Bounds Check Meaning Soundness.

Local Notation "a # b" := (Fraction a b) (at level 40).

Definition three_discs :=
  [:: Ball [:: 0 # 1; 0 # 1] (36 # 1); Ball [:: 8 # 1; 0 # 1] (36 # 1); Ball [:: 4 # 1; 7 # 1] (36 # 1)].

Definition corners :=
  [:: Vector [:: 6 # 1; 7 # 2] [:: (-1) # 1; (-4) # 7] (3871 # 260);
      Vector [:: 2 # 1; 7 # 2] [:: 1 # 1; (-4) # 7] (3871 # 260);
      Vector [:: 4 # 1; 0 # 1] [:: 0 # 1; 1 # 1] (20 # 1)].

Definition by_support points :=
  Certificate 2 three_discs [::]
    (ClaimRegion
       (ClaimCenter (IsProper (CenterSupport points None None (UpperRows (WithEdges [:: [:: 0; 1; 2]%Z])))))).

Definition its_bounds :=
  Bounds (454602019641035708516 # 100000000000000000000) (454602019641035708517 # 100000000000000000000) None.

Example check_verifies : exists2 r, check (by_support corners) = Ok r & squared (smallest r) = Some its_bounds.
Proof. by eexists; vm_compute. Qed.

(* The ball around two of the corners misses the third. *)
Example check_rejects : check (by_support (take 2 corners)) = Refused (Rejected "E4").
Proof. by vm_compute. Qed.

Example check_sound_instance (R : rcfType) : exists z rho, smallest_ball (region_of R 2 (map Within three_discs)) z rho.
Proof. by have [r /(check_sound R) [_ [z [rho [smallest _ _ _ _]]]] _] := check_verifies; exists z, rho. Qed.
