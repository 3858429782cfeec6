(* `check_in_field`, run inside Coq on the corpus file field-reuleaux-triangle.json, where alpha is the root of 3. *)

From Chebball Require Import Problem Integers Numbers Certificate Verdicts Bounds Check Isolation FieldCheck.

Local Notation "a # b" := (Fraction a b) (at level 40).

Definition triangle : seq (seq coefficients) :=
  [:: [:: [::]; [::]]; [:: [:: 1 # 1]; [::]]; [:: [:: 1 # 2]; [:: 0 # 1; 1 # 2]]].
Definition reuleaux := [seq Within (Ball a [:: 1 # 1]) | a <- triangle].

Definition root_of_3_from low :=
  FieldCertificate (Field [:: -3; 0; 1]%Z (low # 1) (2 # 1)) 2 reuleaux (ClaimCenter (IsProper
    (CenterSupport [seq Vector a [::] [::] | a <- triangle] None None (UpperRows (WithEdges [:: [:: 0; 1; 2]%Z]))))).

Example field_verifies : exists2 r, check_in_field (root_of_3_from 1) = Ok r &
  obind closed_form (squared (smallest r)) = Some (Number (1 # 3) (0 # 1) (0 # 1)).
Proof. by eexists; vm_compute. Qed.

Example field_rejects : check_in_field (root_of_3_from (-2)) = Refused (Rejected "Z3").
Proof. by vm_compute. Qed.

Example field_instance (R : rcfType) : exists2 alpha : R, root (Poly [:: zr (-3); zr 0; zr 1]) alpha &
  exists z rho, smallest_ball (region_by (fun q => (Poly (map qr q)).[alpha]) no_field_row 2 reuleaux) z rho.
Proof.
have [r /(check_in_field_sound R) [alpha the_root [_ [z [rho [smallest _ _ _ _]]]]] _] := field_verifies.
by exists alpha; [have [] := (the_root alpha).2 erefl | exists z, rho].
Qed.
