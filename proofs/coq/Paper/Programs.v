(* The programs of Xia, Yang and Wang (arXiv 1901.07645), each as the set of the values of its feasible points. *)

From Chebball Require Import Prelude Vectors Problem.

Section Programs.
Variables (R : rcfType) (n p : nat) (P : problem R n p).
Implicit Types (x z : 'rV[R]_n) (y v : R) (lambda : 'I_p -> R) (values : R -> Prop).
Local Notation a := (center P).

Definition is_max values v := values v /\ forall u, values u -> u <= v.
Definition is_min values v := values v /\ forall u, values u -> v <= u.
Definition unbounded values := forall v, exists2 u, values u & v < u.

(* The constraint of ball i is |x|^2 - 2 a_i.x + b_i <= 0, and the relaxations put y for |x|^2. *)
Definition offset i := norm2 (a i) - radius2 P i.
Definition lp_feasible x y := forall i, y - 2%:R * dot (a i) x + offset i <= 0.
Definition simplex lambda := (forall i, 0 <= lambda i) /\ \sum_i lambda i = 1.
Definition blend lambda := \sum_i lambda i *: a i.
Definition sqp_objective lambda := norm2 (blend lambda) - \sum_i lambda i * offset i.

Definition SQP v := exists2 lambda, simplex lambda & v = sqp_objective lambda.
Definition UQ z v := exists2 x, Omega P x & v = norm2 x - 2%:R * dot z x.
Definition LP z v := exists x y, lp_feasible x y /\ v = y - 2%:R * dot z x.
Definition SOCP z v := exists x y, [/\ lp_feasible x y, norm2 x <= y & v = y - 2%:R * dot z x].

Definition bordered (Y : 'M[R]_n) x y : 'M[R]_(n + 1) := block_mx Y x^T x y%:M.
Definition inner m (A B : 'M[R]_m) := \tr (A *m B^T).
Definition semidefinite m (A : 'M[R]_m) := A^T = A /\ forall u : 'rV_m, 0 <= dot (u *m A) u.

Definition SDP z v := exists Y x, let X := bordered Y x 1 in
  [/\ semidefinite X, forall i, inner (bordered 1%:M (- a i) (offset i)) X <= 0 & v = inner (bordered 1%:M (- z) 0) X].
Definition DSDP z tau := exists2 lambda, forall i, 0 <= lambda i &
  semidefinite (bordered (\sum_i lambda i - 1)%:M (z - blend lambda) (tau + \sum_i lambda i * offset i)).

(* The least of these is the square of gamma = min_x max_i |x - a_i| / r_i. *)
Definition scales t := exists x, forall i, norm2 (x - a i) <= t * radius2 P i.

(* The greatest of these is the square of the simple gamma, d_max / (sqrt 2 r_min). *)
Definition spans s := exists i j k, s = norm2 (a i - a j) / (2%:R * radius2 P k).

Definition ratio (gamma : R) := ((1 - gamma) / (Num.sqrt 2%:R + gamma)) ^+ 2.

(* Some optimum of (LP) has y = |x|^2 (Eq, case a), y < |x|^2 (Lt, case b) or y > |x|^2 (Gt, case c). *)
Definition in_case z c := exists x y, [/\ lp_feasible x y, is_max (LP z) (y - 2%:R * dot z x) &
  match c with Eq => y = norm2 x | Lt => y < norm2 x | Gt => norm2 x < y end].

Definition in_hull z := exists2 lambda, simplex lambda & blend lambda = z.
Definition condition_i z := ~ in_hull z.
Definition condition_ii z := exists2 d, d != 0 & forall i, 0 <= dot (a i - z) d.

(* Seen from the interior point x0, whose gamma is the root of t, the point x meets the ratio against v(LP) = v. *)
Definition rounds z v x0 t x := let f0 x := norm2 x - 2%:R * dot z x in
  [/\ forall i, 0 < radius2 P i, is_max (fun s => exists i, s = norm2 (x0 - a i) / radius2 P i) t, t < 1, Omega P x
    & ratio (Num.sqrt t) * (v - f0 x0) <= f0 x - f0 x0].

End Programs.
