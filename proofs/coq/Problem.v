(* The problem, and the words in which every theorem states its conclusion.

   The names follow certificates/FORMAT.md. Each numbered condition there is a
   definition of the same name here, and the theorems take those as premises. *)

From Chebball Require Import Prelude Arithmetic Vectors.

(* x lies in B(z, rho), the closed ball of squared radius rho. *)
Definition in_ball (R : realFieldType) n (z : 'rV[R]_n) rho x := norm2 (x - z) <= rho.

(* A ball, a hole or a half-space in n dimensions, with coordinates in R. *)
Inductive row (R : realFieldType) (n : nat) :=
| Inside (z : 'rV[R]_n) (rho : R) | Outside (z : 'rV[R]_n) (rho : R) | Behind (g : 'rV[R]_n) (h : R).

Definition satisfies (R : realFieldType) n (r : row R n) x :=
  match r with
  | Inside z rho => in_ball z rho x
  | Outside z rho => rho <= norm2 (x - z)
  | Behind g h => dot g x <= h
  end.

(* p rows of any kind. *)
Record region (R : realFieldType) (n p : nat) := Region { nth_row :> 'I_p -> row R n }.

(* p balls. They stand for their rows wherever a region is wanted. *)
Record problem (R : realFieldType) (n p : nat) := Problem {
  center : 'I_p -> 'rV[R]_n;
  radius2 : 'I_p -> R
}.

Coercion balls_region R n p (P : problem R n p) := Region (fun i => Inside (center P i) (radius2 P i)).

Section Problem.
Variables (R : realFieldType) (n p : nat) (P : region R n p).
Implicit Types (x z : 'rV[R]_n) (rho : R).

(* x lies in the intersection. *)
Definition Omega x := forall i, satisfies (P i) x.

(* The whole intersection satisfies the row T. *)
Definition entails T := forall x, Omega x -> satisfies T x.

(* The intersection lies in B(z, rho): f(z) <= rho. *)
Definition encloses z rho := forall x, Omega x -> in_ball z rho x.

(* No enclosing ball has a smaller squared radius: v >= bound. *)
Definition lower_bound bound := forall z rho, encloses z rho -> bound <= rho.

(* B(z, rho) encloses, no smaller ball does, and no other ball of its size does. *)
Definition smallest_ball z rho :=
  [/\ encloses z rho, lower_bound rho & forall other, encloses other rho -> other = z].

(* No enclosing ball around z has a smaller squared radius: f(z) >= bound. *)
Definition reaches z bound := forall rho, encloses z rho -> bound <= rho.

(* x is a point of the intersection, and none is farther from z. *)
Definition farthest_point z x := Omega x /\ encloses z (norm2 (x - z)).

(* Each offered point satisfies every row. *)
Definition L1 m (points : 'I_m -> 'rV[R]_n) := forall k, Omega (points k).

(* The claimed squared radius is positive. *)
Definition C1 rho := 0 < rho.

(* An upper bound and a lower bound that meet give the optimum and its one center:
   what lies in two balls of one size lies in a smaller ball between them. *)
Theorem bounds_meet z rho : encloses z rho -> lower_bound rho -> smallest_ball z rho.
Proof.
move=> upper lower; split=> // other also; apply/subr0_eq/norm2_le0.
have /lower shrunk : encloses (2%:R^-1 *: (other + z)) (rho - 4%:R^-1 * norm2 (other - z)).
  move=> x inside; apply: (le_by (2%:R^-1 * ((rho - norm2 (x - z)) + (rho - norm2 (x - other))))); first expand.
  by rewrite mulr_ge0 ?invr_ge0 ?ler0n // addr_ge0 // subr_ge0; [apply: upper | apply: also].
by move: shrunk; rewrite ler_addl oppr_ge0 pmulr_rle0 // invr_gt0 ltr0n.
Qed.

End Problem.
