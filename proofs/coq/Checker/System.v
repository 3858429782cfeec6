(* What the checks of the claims need from a certificate's numbers. Rationals.v provides it, and so does a `field`. *)

From Chebball Require Import Vectors Problem Integers Numbers Certificate Verdicts Points Balls RowNumbers.

Record system := System {
  scalar : Type;  (* what the format calls a rational *)
  system_numbers :> operations;
  filler_row : constraint_over scalar;
  of_scalar : scalar -> system_numbers;
  to_number : number_over scalar -> system_numbers;

  site : Type;  (* a point with at most one square root *)
  site_of : vector_over scalar -> site;
  projected_site : nat -> ball_over scalar -> seq scalar -> site;  (* z + sqrt(rho / |d|^2) d *)
  site_coordinates : site -> seq system_numbers;
  coordinates_among : seq site -> site -> seq system_numbers;  (* for a calculation with the roots of all those *)
  is_feasible : nat -> seq (constraint_over scalar) -> site -> bool;

  edge_rule : nat -> seq (constraint_over scalar) -> goal system_numbers -> seq (seq Z) -> result unit;
  later_rule : nat -> seq (constraint_over scalar) -> target_over system_numbers -> upper_proof scalar -> result unit;

  (* Proposals for the report, which are then tested. *)
  decimal_under : system_numbers -> rational;
  form_proposed : system_numbers -> option number
}.

Section Program.
Variable K : system.

Definition numbers_of := map (@of_scalar K).
Definition stated_ball b := Target (numbers_of (ball_center b)) (of_scalar (ball_radius2 b)) [::].

End Program.

Section Targets.
Variables (R : rcfType) (A : operations) (M : model R A) (n : nat).

Definition center_in t := list_by M n (target_center t).
Definition is_sphere t := all (fun x => norm2 (list_by M n x - center_in t) == M (target_radius2 t)) (on_sphere t).

Definition goal_in aim :=
  match aim with
  | InBall t => Inside (center_in t) (M (target_radius2 t))
  | InHalfspace g h => Behind (list_by M n g) (M h)
  end.
Definition is_goal aim := if aim is InBall t then is_sphere t else true.

End Targets.

(* What a system stands for in R, and that its parts are sound. *)
Record reading (R : rcfType) (K : system) := Reading {
  reading_model :> model R K;
  worth : scalar K -> R;
  of_scalarE : forall q, reading_model (of_scalar q) = worth q;
  to_numberE : forall x, reading_model (to_number x) = number_by worth x;
  site_ofE : forall n v, list_by reading_model n (site_coordinates (site_of v)) = vector_by worth n v;
  projected_siteE : forall n b d, 0 < norm2 (list_by worth n d) ->
    list_by reading_model n (site_coordinates (projected_site n b d)) =
    list_by worth n (ball_center b) + Num.sqrt (worth (ball_radius2 b) / norm2 (list_by worth n d)) *: list_by worth n
      d;
  coordinates_amongE : forall n others (x : site K),
    list_by reading_model n (coordinates_among others x) = list_by reading_model n (site_coordinates x);
  is_feasibleP : forall n rows x, is_feasible n rows x ->
    Omega (region_by worth (filler_row K) n rows) (list_by reading_model n (site_coordinates x));
  edge_ruleP : forall n rows aim bases x, is_goal reading_model n aim -> edge_rule n rows aim bases = passed ->
    in_numbered (region_by worth (filler_row K) n rows) (flatten bases) x -> satisfies (goal_in reading_model n aim) x;
  later_ruleP : forall n rows t proof, is_sphere reading_model n t -> later_rule n rows t proof = passed ->
    entails (region_by worth (filler_row K) n rows) (goal_in reading_model n (InBall t))
}.

Notation region_in M := (region_by (worth M) (filler_row _)).
Notation site_in M n x := (list_by M n (site_coordinates x)).

Lemma numbers_ofE R K (M : reading R K) n s : list_by M n (numbers_of s) = list_by (worth M) n s.
Proof. exact/liftedE/of_scalarE. Qed.

Definition systemE R K (M : reading R K) := (listE M, numbers_ofE M, of_scalarE M, to_numberE M).
