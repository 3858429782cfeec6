(* The rows of a problem in any numbers. `lift` makes a number of what the format calls a rational. *)

From Chebball Require Import Vectors Problem Rows Integers Numbers Operations Certificate Lists.

Section Program.
Variables (Q : Type) (A : operations) (lift : Q -> A) (n : nat).
Local Open Scope element_scope.

(* The kappa, a and c of a row. *)
Definition kappa_of (c : constraint_over Q) : A :=
  match c with Within _ => 1 | Beyond _ => negated 1 | Halfspace _ _ => 0 end.
Definition pull_of c :=
  match c with
  | Within b => map lift (ball_center b)
  | Beyond b => xscale (negated 1) (map lift (ball_center b))
  | Halfspace g _ => xscale (- inverted 2) (map lift g)
  end.
Definition constant_of c :=
  let at_origin b := let a := map lift (ball_center b) in lift (ball_radius2 b) - xdot n a a in
  match c with Within b => at_origin b | Beyond b => - at_origin b | Halfspace _ h => lift h end.

Definition in_every rows x :=
  let y := xdot n x x in all (fun c => kappa_of c * y <= constant_of c + 2 * xdot n (pull_of c) x)%E rows.

End Program.

Section Values.
Variables (R : rcfType) (Q : Type) (A : operations) (M : model R A) (lift : Q -> A) (worth : Q -> R).
Variables (liftE : forall q, M (lift q) = worth q) (n : nat).
Local Notation row_value := (constraint_by worth n).
Local Notation xrow := (list_by M n).

Lemma liftedE s : xrow (map lift s) = list_by worth n s.
Proof. by rewrite /list_by -map_comp (eq_map liftE). Qed.

Lemma kappa_ofE c : M (kappa_of A c) = kappa (row_value c).
Proof. by case: c => * /=; rewrite !(elementE M). Qed.

Lemma pull_ofE c : xrow (pull_of lift c) = pull (row_value c).
Proof. by case: c => * /=; rewrite !(listE M, liftedE, liftE) ?scaleNr ?scale1r. Qed.

Lemma constant_ofE c : M (constant_of lift n c) = constant_term (row_value c).
Proof. by case: c => * /=; rewrite !(listE M, liftedE, liftE) ?opprB. Qed.

Lemma in_everyP filler rows x : in_every lift n rows x -> Omega (region_by worth filler n rows) (xrow x).
Proof.
move=> each; apply/OmegaE; apply: sub_all each => c /(no_moreP M).
by rewrite satisfiesE subr_ge0 !(listE M) kappa_ofE pull_ofE constant_ofE.
Qed.

End Values.
