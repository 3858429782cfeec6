(* Each of the paper's claims, checked inside Coq on a file of the corpus, and what the theorem then gives. *)

From Chebball Require Import Vectors Problem Partition Integers Numbers Certificate Verdicts Bounds.
From Chebball Require Import Programs Statements SqpCheck RelaxationsCheck PartitionCheck.

Local Notation "a # b" := (Fraction a b) (at level 40).
Local Notation listed s := (Vector s [::] (0 # 1)).

(* sqp-nested-segments.json *)
Definition nested := [:: Ball [:: 0 # 1] (16 # 1); Ball [:: 1 # 1] (4 # 1)].
Definition with_gamma t :=
  SqpOptimal (GammaProof (Number t (0 # 1) (0 # 1)) [:: 0;
  1]%Z (listed [:: 1 # 3; 2 # 3])) (Some (SimpleProof true 0 1)) None.

Example sqp_verifies : exists r, check_sqp 1 nested [:: (1%Z, 1 # 1)] (with_gamma (1 # 36)) = Ok r.
Proof. by eexists; vm_compute. Qed.

Example sqp_rejects : check_sqp 1 nested [:: (1%Z, 1 # 1)] (with_gamma (1 # 35)) = Refused (Rejected "G4").
Proof. by vm_compute. Qed.

Example sqp_instance (R : rcfType) (P := problem_of R 1 nested) :
  exists2 q, is_min (SQP P) q & lower_bound P (ratio (Num.sqrt (number_value (Number (1 # 36) (0 # 1) (0 # 1)))) * q).
Proof.
have [r /(check_sqp_sound R) [lambda [_ least _ _]]] := sqp_verifies.
by case: (ratios r) => // s [_ [_ lower _] _ _ _]; eexists; [apply: least | apply: lower].
Qed.

(* relaxations-on-a-line.json *)
Definition overlapping := [:: Ball [:: (-3) # 1] (25 # 1); Ball [:: 3 # 1] (25 # 1)].
Definition rounded_to x :=
  let w := [:: (0%Z, 1 # 3); (1%Z, 2 # 3)] in
  Relaxations [:: 1 # 1] (LpOptimum [:: 0 # 1] (16 # 1) w) (Some Gt) false (SecondFails w)
    (RelaxedOptimal (SocpProof (listed [:: 0 # 1]) (16 # 1) (unzip1 w) (listed (unzip2 w)))
                    (Some (Rounding [:: 0 # 1] (9 # 25) [:: x # 1])) None).

Example relaxations_verify : exists r, check_relaxations 1 overlapping (rounded_to (-2)) = Ok r.
Proof. by eexists; vm_compute. Qed.

Example relaxations_reject : check_relaxations 1 overlapping (rounded_to 2) = Refused (Rejected "A3").
Proof. by vm_compute. Qed.

Example relaxations_instance (R : rcfType) (P := problem_of R 1 overlapping) (z := qrow 1 [:: 1 # 1]) :
  exists v, [/\ is_max (SOCP P z) v, is_max (SDP P z) v & is_min (DSDP P z) v].
Proof. by have [r /(check_relaxations_sound R) [_ [v [[? ? _] ? _ _]] _ _ _]] := relaxations_verify; exists v. Qed.

(* partition-no.json: the integers 1 and 2. *)
Definition reduction_of_1_2 := [seq Ball a (13 # 4) | a <-
  [:: [:: (-1) # 2; 0 # 1]; [:: 0 # 1; (-1) # 2]; [:: 1 # 2; 0 # 1]; [:: 0 # 1; 1 # 2]; [:: 1 # 2; 1 # 1];
      [:: (-1) # 2; (-1) # 1]]].
Definition within_squared_radius rho : status rational (optimum rational) :=
  IsProper (CenterBounded (Ball [:: 0 # 1; 0 # 1] rho) (UpperRows (WithEdges [:: [:: 0; 4; 5]; [:: 2; 4; 5]]%Z)) None).

Example partition_verifies :
  exists m, check_partition 2 reduction_of_1_2 [:: 1; 2]%Z NoPartition (within_squared_radius (19 # 10)) = Ok m.
Proof. by eexists; vm_compute. Qed.

Example partition_rejects : check_partition 2 reduction_of_1_2 [:: 1; 2]%Z (Balanced [:: 1; -1]%Z)
  (within_squared_radius (19 # 10)) = Refused (Rejected "T3").
Proof. by vm_compute. Qed.

Example no_partition_checked (R : rcfType) negative :
  ~~ is_partition (fun j : 'I_2 => int_of_Z (nth 0 [:: 1; 2] j)%Z) negative.
Proof. by have [m /(check_partition_sound R) [_ _]] := partition_verifies; apply. Qed.
