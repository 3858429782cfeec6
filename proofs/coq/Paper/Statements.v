(* The paper's claims as they are parsed, their reports, and what each says in the words of Programs.v.

   A report adds |z|^2 to the values of (LP) and (SDP), so that they bound a squared distance. *)

From Chebball Require Import Vectors Problem Partition Integers Numbers Certificate Bounds Check Meaning Programs.

(* The claim `sqp` *)

Record gamma_proof := GammaProof { gamma_squared : number; gamma_balls : seq Z; gamma_weights : vector }.
Record simple_proof := SimpleProof { applies : bool; one_ball : Z; other_ball : Z }.

Inductive sqp_status :=
| SqpEmpty | SqpPoint | SqpOptimal of gamma_proof & option simple_proof & option (ball * products_data).

Record ratio_report :=
  RatioReport { gamma_is : bounds; ratio_is : bounds; optimum_is : bounds; simple_is : option bounds }.
Record sqp_report := SqpReport { sqp_is : bounds; center_is : seq bounds; ratios : option ratio_report }.

(* The claim `relaxations` *)

Inductive lp_proof := LpRay of seq rational & rational | LpOptimum of seq rational & rational & weighting.
Inductive second_proof := SecondHolds of seq rational | SecondFails of weighting.
Record socp_proof := SocpProof { socp_at : vector; socp_gap : rational; socp_balls : seq Z; socp_values : vector }.
Record rounding := Rounding { about : seq rational; scale_squared : rational; rounded : seq rational }.

Inductive relaxed_status :=
| RelaxedEmpty of weighting
| RelaxedPoint of weighting
| RelaxedOptimal of socp_proof & option rounding & option (rational * products_data).

(* The cases (a), (b) and (c) are Eq, Lt and Gt. *)
Record relaxations_claim := Relaxations {
  seen_from : seq rational; lp : lp_proof; lp_case_is : option comparison;
  first_holds : bool; second : second_proof; relaxed : relaxed_status
}.

Record relaxations_report :=
  RelaxationsReport { lp_is : option bounds; sdp_is : option bounds; reach_is : measure;
  promised : option bounds }.

(* The claim `partition` *)

Inductive answer := Balanced of seq Z | NoPartition | Unanswered.

Section Meaning.
Variables (R : rcfType) (n : nat) (bs : seq ball).
Let P := problem_of R n bs.
Let at_ := list_by (@qr R) n.

Definition shows (reported : option bounds) (x : R) := if reported is Some b then contains b x else False.

Definition simple_is_true (t : R) simple reported :=
  match omap applies simple with
  | Some true => exists s, [/\ is_max (spans P) s, t <= s, s < 1 & shows reported (Num.sqrt s)]
  | Some false => reported = None /\ exists2 s, spans P s & 1 <= s
  | None => reported = None
  end.

Definition sqp_is_true status r := exists lambda, let c := blend P lambda in let q := sqp_objective P lambda in
  [/\ simplex lambda, is_min (SQP P) q, contains (sqp_is r) q, lies_in (Some (center_is r)) c &
      match status, ratios r with
      | SqpEmpty, None => q < 0 /\ forall x, ~ Omega P x
      | SqpPoint, None => q = 0 /\ forall x, Omega P x <-> x = c
      | SqpOptimal gamma simple products, Some s =>
          let t := number_value (gamma_squared gamma) in let promise := ratio (Num.sqrt t) in
          [/\ [/\ is_min (scales P) t, t < 1, contains (gamma_is s) (Num.sqrt t) & contains (ratio_is s) promise],
              [/\ 0 < q, lower_bound P (promise * q) & encloses P c q],
              contains (optimum_is s) (promise * q) /\ contains (optimum_is s) q,
              simple_is_true t simple (simple_is s)
            & if products is Some (Ball z rho, _) then encloses P (at_ z) (qr rho) else True]
      | _, _ => False
      end].

Definition lp_is_true z stated_case reported :=
  if stated_case is Some c then exists v, [/\ is_max (LP P z) v, in_case P z c & shows reported (v + norm2 z)]
  else unbounded (LP P z) /\ reported = None.

Definition rounding_is_true z v (offered : option rounding) reported :=
  if offered is Some (Rounding x0 t x) then
    exists2 linear, is_max (LP P z) linear &
      rounds P z linear (at_ x0) (qr t) (at_ x) /\ shows reported (ratio (Num.sqrt (qr t)))
  else is_max (UQ P z) v /\ reported = None.

Definition relaxed_is_true z status r :=
  let has_value v := [/\ is_max (SOCP P z) v, is_max (SDP P z) v & shows (sdp_is r) (v + norm2 z)] in
  match status with
  | RelaxedEmpty _ =>
    [/\ forall x, ~ Omega P x, forall v, ~ SOCP P z v /\ ~ SDP P z v, sdp_is r = None & promised r = None]
  | RelaxedPoint _ => exists c v,
      [/\ forall x, Omega P x <-> x = c, lies_in (place (reach_is r)) c, has_value v
        & rounding_is_true z v None (promised r)]
  | RelaxedOptimal _ offered products => exists v,
      [/\ has_value v, is_min (DSDP P z) v, rounding_is_true z v offered (promised r)
        & if products is Some (rho, _) then encloses P z (qr rho) else True]
  end.

Definition relaxations_are_true claim r := let z := at_ (seen_from claim) in
  [/\ lp_is_true z (lp_case_is claim) (lp_is r), relaxed_is_true z (relaxed claim) r,
      least_within (encloses P z) (squared (reach_is r)), first_holds claim <-> condition_i P z
    & if second claim is SecondHolds _ then condition_ii P z else ~ condition_ii P z].

(* The problem is the reduction of the integers, the inner claim is true of it, and so is the answer. *)
Definition partition_is_true (integers : seq Z) stated optimum m :=
  let numbers (j : 'I_n) := int_of_Z (nth 0%Z integers j) in let rows := region_of R n (map Within bs) in
  [/\ forall x, Omega rows x <-> Omega (partition_balls R numbers) x, center_is_true qr rows m optimum &
      match stated with
      | Balanced signs => is_partition numbers [ffun j : 'I_n => (nth 0 signs j <? 0)%Z]
      | NoPartition => forall negative, ~~ is_partition numbers negative
      | Unanswered => True
      end].

End Meaning.
