(* What a verified certificate says, in the words of Problem.v. Soundness.v proves `check c = Ok r -> is_true_of R c r`.

   least_within fits bounds, from Bounds.v: the upper end fits, and nothing from 0 up to below the lower end does. *)

From Chebball Require Import Vectors Problem Parts Miniball Integers Numbers Certificate Bounds Check.

Section Meaning.
Variables (R : rcfType) (c : certificate) (r : report).
Let P := problem_of R (dimension c) (balls c).
Let at_ := @qrow R (dimension c).
Let radius2_within fits := least_within (fun rho : R => exists z : 'rV[R]_(dimension c), fits z rho) (radius_squared r).

Definition center_is_true claim := radius2_within (encloses P) /\
  match claim with
  | CenterEmpty _ => forall x, ~ Omega P x
  | CenterPoint _ => exists point, forall x, Omega P x <-> x = point
  | CenterSupport _ center radius2 _ => exists z rho,
      [/\ smallest_ball P z rho, 0 < rho, oapp at_ z center = z & oapp number_value rho radius2 = rho]
  | CenterDirections _ (Ball z rho) _ => smallest_ball P (at_ z) (qr rho) /\ 0 < qr rho :> R
  | CenterBounded (Ball z rho) _ _ => encloses P (at_ z) (qr rho)
  end.

Definition farthest_is_true z claim := least_within (encloses P z) (distance_squared r) /\
  match claim with
  | FarthestEmpty _ => forall x, ~ Omega P x
  | FarthestPoint _ => exists point, forall x, Omega P x <-> x = point
  | FarthestOptimal x _ => farthest_point P z (vector_value _ x)
  | FarthestBounded x rho _ => encloses P z (number_value rho) /\ oapp (Omega P \o vector_value _) True x
  end.

Definition is_true_of :=
  match claimed c with
  | ClaimCenter claim => center_is_true claim
  | ClaimFarthest z claim => farthest_is_true (at_ z) claim
  | ClaimEnclosure (Ball z rho) judged claim optimum =>
      [/\ farthest_is_true (at_ z) claim, oapp center_is_true (radius_squared r = None) optimum &
          match judged with
          | Encloses => encloses P (at_ z) (qr rho)
          | Refuted x => Omega P (at_ x) /\ ~ in_ball (at_ z) (qr rho) (at_ x)
          | LeftOpen => True
          end]
  | ClaimRobust K (RobustEmpty _) => forall x, ~ nearly_Omega P (Z.to_nat K) x
  | ClaimRobust K (RobustBounded (Ball z rho) _ _) =>
      [/\ robust_encloses P (Z.to_nat K) (at_ z) (qr rho), radius2_within (robust_encloses P (Z.to_nat K)) &
          forall i : 'I_ _, Z.of_nat i \in wrong_balls r -> misses P i (at_ z) (qr rho)]
  | ClaimMiniball _ => radius2_within (holds_centers P) /\ exists z rho, is_miniball P z rho
  end.

End Meaning.
