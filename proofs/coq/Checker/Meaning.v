(* What a verified certificate says, in the words of Problem.v. Soundness.v proves `check c = Ok r -> is_true_of R c r`.

   From Bounds.v: `contains b x` says that x is within the bounds b, and `lies_in` says so of each coordinate.
   `least_within fits b` says that the upper end fits, and that nothing from 0 up to below the lower end does. *)

From Chebball Require Import Vectors Problem Parts Miniball Integers Numbers Certificate Bounds Spheres Check.

Definition radius2_within (R : rcfType) n (fits : 'rV[R]_n -> R -> Prop) m :=
  least_within (fun rho => exists z, fits z rho) (squared m).

(* The claims about the region P. `worth` is qr, or with a field, the value of a polynomial at alpha. *)
Section Region.
Variables (R : rcfType) (Q : Type) (worth : Q -> R) (n p : nat) (P : region R n p).
Let at_ := list_by worth n.
Let point_at := vector_by worth n.
Let number_at := number_by worth.

(* With the status `empty`, the rows that the proof names already have no common point. *)
Definition by_status A (when_empty : Prop) (when_point : 'rV[R]_n -> Prop) (otherwise : A -> Prop)
    (claim : status Q A) :=
  match claim with
  | IsEmpty proof => (forall x : 'rV[R]_n, ~ in_numbered P (conflict_of proof) x) /\ when_empty
  | IsPoint _ => exists2 c, forall x, Omega P x <-> x = c & when_point c
  | IsProper claim => otherwise claim
  end.

Definition center_is_true m claim := radius2_within (encloses P) m /\
  by_status (m = unmeasured) (lies_in (place m)) (fun claim =>
    match claim with
    | CenterSupport _ center radius2 _ => exists z rho,
        [/\ smallest_ball P z rho, 0 < rho, lies_in (place m) z, oapp at_ z center = z
          & oapp number_at rho radius2 = rho]
    | CenterDirections _ (Ball z rho) _ =>
        [/\ smallest_ball P (at_ z) (worth rho), 0 < worth rho & lies_in (place m) (at_ z)]
    | CenterBounded (Ball z rho) _ _ => encloses P (at_ z) (worth rho) /\ lies_in (place m) (at_ z)
    end) claim.

Definition reach_is_true z m (claim : extreme Q (upper_proof Q)) :=
  match claim with
  | Attained x _ => farthest_point P z (point_at x) /\ lies_in (place m) (point_at x)
  | Bounded x rho _ => encloses P z (number_at rho) /\
      if x is Some x then Omega P (point_at x) /\ lies_in (place m) (point_at x) else place m = None
  end.

Definition farthest_is_true z m claim :=
  least_within (encloses P z) (squared m) /\ by_status (m = unmeasured) (lies_in (place m)) (reach_is_true z m) claim.

Definition judgment_is_true z radius judged :=
  let rho := match radius with Stated rho => worth rho | Through x => norm2 (point_at x - z) end in
  match judged with
  | Encloses => encloses P z rho
  | Refuted x => Omega P (point_at x) /\ ~ in_ball z rho (point_at x)
  | LeftOpen => True
  end.

(* No point has its d.x beyond h: above it if the sign is 1, and below it if the sign is -1. *)
Definition end_is_true sign d e (h : R) (point : option 'rV[R]_n) :=
  [/\ forall x, Omega P x -> sign * dot (at_ d) x <= sign * h, contains (limit e) h &
      if point is Some x then Omega P x /\ exists2 b, reached e = Some b & contains b (dot (at_ d) x)
      else reached e = None].

Definition extreme_is_true sign d e (claim : extreme Q (row_proof Q)) :=
  match claim with
  | Attained x _ => end_is_true sign d e (dot (at_ d) (point_at x)) (Some (point_at x))
  | Bounded x h _ => end_is_true sign d e (number_at h) (omap point_at x)
  end.

Definition extent_is_true directions (reported : seq (ending * ending)) :=
  let at_point c d e :=
    end_is_true (-1) d e.1 (dot (at_ d) c) (Some c) /\ end_is_true 1 d e.2 (dot (at_ d) c) (Some c) in
  let both '(d, (least, greatest)) e := extreme_is_true (-1) d e.1 least /\ extreme_is_true 1 d e.2 greatest in
  by_status (reported = [::]) (fun c => List.Forall2 (at_point c) directions reported)
            (fun ends => List.Forall2 both (zip directions ends) reported).

Definition region_is_true r claim :=
  match claim with
  | ClaimCenter claim => center_is_true (smallest r) claim
  | ClaimFarthest from claim => exists2 z, is_origin worth from z & farthest_is_true z (farthest r) claim
  | ClaimEnclosure from radius judged claim optimum => exists2 z, is_origin worth from z &
      [/\ farthest_is_true z (farthest r) claim, judgment_is_true z radius judged
        & oapp (center_is_true (smallest r)) (smallest r = unmeasured) optimum]
  | ClaimExtent directions claim => extent_is_true directions (extents r) claim
  end.

End Region.

Section Rational.
Variables (R : rcfType) (n : nat) (rows : seq constraint).
Let P := region_of R n rows.
Let at_ := list_by (@qr R) n.

Definition robust_is_true K r claim :=
  match claim with
  | RobustEmpty _ => forall x, ~ nearly_Omega P K x
  | RobustBounded (Ball z rho) _ _ =>
      [/\ robust_encloses P K (at_ z) (qr rho), radius2_within (robust_encloses P K) (smallest r),
          lies_in (place (smallest r)) (at_ z)
        & forall i : 'I_ _, Z.of_nat i \in wrong_rows r -> misses (P i) (at_ z) (qr rho)]
  end.

(* The points of a `miniball` are the centers of the balls. *)
Definition miniball_is_true bs r judged (points := problem_of R n bs) :=
  [/\ radius2_within (holds_centers points) (smallest r),
      exists z rho, is_miniball points z rho /\ lies_in (place (smallest r)) z &
      if judged is Some (JudgedBall (Ball z rho) k holds) then exists2 i : 'I_ _, Z.of_nat i = k &
        let x := center points i in
        [/\ holds_centers points (at_ z) (norm2 (x - at_ z)), holds <-> holds_centers points (at_ z) (qr rho),
            least_within (holds_centers points (at_ z)) (squared (farthest r)) & lies_in (place (farthest r)) x]
      else farthest r = unmeasured].

Definition claim_is_true bs r claim :=
  match claim with
  | ClaimRegion claim => region_is_true qr P r claim
  | ClaimRobust K claim => robust_is_true (Z.to_nat K) r claim
  | ClaimMiniball _ judged => miniball_is_true bs r judged
  end.

End Rational.

Definition is_true_of R c r := claim_is_true R (dimension c) (map Within (balls c) ++ cuts c) (balls c) r (claimed c).
