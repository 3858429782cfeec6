(* The check of a certificate with a `field`, and its theorem. It runs the checks of Check.v in the field's numbers. *)

From Chebball Require Import Vectors Problem Rows Integers Intervals Numbers Certificate Verdicts Points Balls Facets.
From Chebball Require Import Corners RowNumbers System SupportCheck Bounds Check Meaning Soundness.
From Chebball Require Import Ladders Isolation Towers Algebraic FieldEdges.

(* What the format calls a rational is here a list of coefficients, of a polynomial in alpha. *)
Notation coefficients := (seq rational).
Definition no_field_row : constraint_over coefficients := Halfspace [::] [::].

Record field_certificate := FieldCertificate {
  its_field : field; its_dimension : nat; its_rows : seq (constraint_over coefficients);
  its_claim : region_claim coefficients
}.

(* Only one number is a root of the polynomial in the interval, and the claim is true with that number for alpha. *)
Definition is_true_in_field (R : rcfType) c r := exists2 alpha : R, is_the_root (its_field c) alpha &
  let worth q := (Poly (map qr q)).[alpha] in
  region_is_true worth (region_by worth no_field_row (its_dimension c) (its_rows c)) r (its_claim c).

Section Program.
Variable S : setting.
Local Notation A := (numbers S).
Local Notation lift := (in_alpha S).
Local Open Scope element_scope.

Definition field_number x := lift (number_base x) + square_root (lift (number_radicand x)) * lift (number_step x).

Definition stepped base square step := xadd (map lift base) (xscale (square_root square) (map lift step)).
Definition field_point v := stepped (vector_base v) (lift (vector_radicand v)) (vector_step v).
Definition field_projection n b d :=
  stepped (ball_center b) (lift (ball_radius2 b) / xdot n (map lift d) (map lift d)) d.

Definition field_row n c : equation A := (- kappa_of A c :: xscale 2 (pull_of lift c), constant_of lift n c).

Definition field_edges n rows aim :=
  let table := table_of (field_row n no_field_row) (long_map (field_row n) rows) in
  check_corners (field_corner (@square_root S) n (get table) aim) n (long_size rows) tt.

(* Proposals for the report. A number that does without alpha may have a closed form. *)
Fixpoint without_alpha (t : tower S) :=
  match t with
  | Ground [::] => Some 0%X
  | Ground [:: c] => Some c
  | Above (exist [:: r] _) a b =>
      if (proposed_form r, without_alpha a, without_alpha b) is (Some (Number q _ _), Some a, Some b)
      then Some (a + b * of_number (Number (Fraction 0 1) (Fraction 1 1) q))%X else None
  | _ => None
  end.

(* The exact form is asked for only where it is cheap. *)
Definition as_real (x : A) := if few_roots x then obind without_alpha (force (exact_of x)) else None.

Definition field_decimal (x : A) :=
  if as_real x is Some y then decimal_below y else if is_zero x then Fraction 0 1 else
  let narrow k := if rung k (intervals x) is Some i then (Z.shiftl (error i) 90 <? Z.abs (middle i))%Z else false in
  let k := find narrow (iota 0 20) in
  if rung k (intervals x) is Some i then rounded_down (middle i - 2 * error i - 8) (Zpos (unit_at k first_unit))
  else Fraction 0 1.

Definition field_system := @System coefficients A no_field_row lift field_number
  (seq A) field_point field_projection id (fun=> id) (in_every lift)
  field_edges (fun _ _ _ _ => Refused (Malformed "S3")) field_decimal (fun x => obind proposed_form (as_real x)).

End Program.

Definition check_in_field c :=
  do _ <- check_field (its_field c);
  check_region (K := field_system (setting_of (its_field c))) (its_dimension c) (its_rows c) (its_claim c).

Section Soundness.
Variables (R : rcfType) (S : setting) (M : model R (numbers S)) (worth : coefficients -> R).
Variables (liftE : forall q, M (in_alpha S q) = worth q) (rootE : forall x, M (square_root x) = Num.sqrt (M x)).

Fact field_numberE x : M (field_number S x) = number_by worth x.
Proof. by rewrite !(elementE M, rootE, liftE). Qed.

Lemma steppedE n base square step :
  list_by M n (stepped base square step) = list_by worth n base + Num.sqrt (M square) *: list_by worth n step.
Proof. by rewrite addE scaleE rootE !(liftedE liftE). Qed.

Fact field_edgesP n rows aim bases x : is_goal M n aim -> field_edges n rows aim bases = passed ->
  in_numbered (region_by worth no_field_row n rows) (flatten bases) x -> satisfies (goal_in M n aim) x.
Proof.
move=> on_it; rewrite /field_edges long_sizeE; apply: check_corners_sound => before basis after c.
apply: (field_cornerP rootE) on_it => i v; rewrite getE long_mapE Nat2Z.id (nth_map no_field_row) //.
split; first exact: constant_ofE.
rewrite /rate dotE dot_rows behead_map; cbn [field_row fst map head behead]; rewrite -!/(list_by M n _).
rewrite !(listE M) (kappa_ofE M worth n) (pull_ofE liftE) behead_map dotZl addrC mulNr.
by case: v => //=; rewrite zeroE.
Qed.

Lemma field_sound n rows claim r : check_region (K := field_system S) n rows claim = Ok r ->
  region_is_true worth (region_by worth no_field_row n rows) r claim.
Proof.
apply: (region_sound (@Reading R (field_system S) M worth liftE field_numberE _ _ _ _ field_edgesP _)) => //.
- by move=> m v; rewrite steppedE liftE.
- by move=> m b d _; rewrite steppedE !(listE M) liftE (liftedE liftE).
by move=> m listed x; apply: in_everyP.
Qed.

End Soundness.

Theorem check_in_field_sound R c r : check_in_field c = Ok r -> is_true_in_field R c r.
Proof.
rewrite /check_in_field; case isolated: check_field => [[]|] // checked.
have [alpha the_root] := check_field_sound R isolated; exists alpha => //.
exact: (field_sound (in_alphaE (S := setting_of _) the_root) (square_rootE _) checked).
Qed.
