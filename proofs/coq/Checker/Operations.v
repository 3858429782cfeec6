(* Numbers with the operations of an ordered field: those of Numbers.v, or those of a certificate's `field`.

   The test of a sign may give up, so a comparison says something only when it is true. *)

From Chebball Require Import Integers Numbers.

Record operations := Operations {
  element :> Type;
  constant : real -> element;
  added_to : element -> element -> element;
  multiplied : element -> element -> element;
  negated : element -> element;
  inverted : element -> element;
  sign_of : element -> option comparison
}.

Arguments constant {o} x.

Declare Scope element_scope.
Delimit Scope element_scope with E.
Notation "x + y" := (added_to x y) : element_scope.
Notation "x * y" := (multiplied x y) : element_scope.
Notation "- x" := (negated x) : element_scope.
Notation "x - y" := (added_to x (negated y)) : element_scope.
Notation "x / y" := (multiplied x (inverted y)) : element_scope.
Notation "0" := (constant 0%X) : element_scope.
Notation "1" := (constant 1%X) : element_scope.
Notation "2" := (constant (of_Z 2)) : element_scope.

Section Tests.
Variable A : operations.
Implicit Types x y : A.

Definition is_zero x := if sign_of x is Some Eq then true else false.
Definition is_nonzero x := if sign_of x is Some (Lt | Gt) then true else false.
Definition less x y := if sign_of (x - y)%E is Some Lt then true else false.
Definition no_more x y := if sign_of (x - y)%E is Some (Lt | Eq) then true else false.
Definition total_of T (f : T -> A) s := foldl (fun total a => total + f a)%E 0%E s.

End Tests.

Notation "x < y" := (less x y) : element_scope.
Notation "x <= y" := (no_more x y) : element_scope.
Notation "x == y" := (is_zero (added_to x (negated y))) : element_scope.

(* What the elements stand for in R. *)
Record model (R : rcfType) (A : operations) := Model {
  meant :> A -> R;
  constantE : forall x, meant (constant x) = value x;
  added_toE : forall x y, meant (x + y)%E = meant x + meant y;
  multipliedE : forall x y, meant (x * y)%E = meant x * meant y;
  negatedE : forall x, meant (- x)%E = - meant x;
  invertedE : forall x, meant (inverted x) = (meant x)^-1;
  sign_ofP : forall x s, sign_of x = Some s -> sgn (meant x) = s
}.

Section Laws.
Variables (R : rcfType) (A : operations) (M : model R A).

Lemma zeroE : M 0%E = 0. Proof. by rewrite constantE value_Z zr0. Qed.
Lemma oneE : M 1%E = 1. Proof. by rewrite constantE value_Z zr1. Qed.
Lemma twoE : M 2%E = 2%:R. Proof. by rewrite constantE value_Z zr2. Qed.

Lemma total_ofE T (f : T -> A) s : M (total_of f s) = \sum_(a <- s) M (f a).
Proof.
rewrite /total_of; elim/last_ind: s => [|s a earlier]; first by rewrite big_nil zeroE.
by rewrite foldl_rcons added_toE earlier -cats1 big_cat big_seq1.
Qed.

Lemma is_zeroP x : is_zero x -> M x = 0.
Proof. by rewrite /is_zero; case: sign_of (@sign_ofP _ _ M x) => // s /(_ s erefl) <-; case: sgnP. Qed.

Lemma is_nonzeroP x : is_nonzero x -> M x != 0.
Proof.
rewrite /is_nonzero; case: sign_of (@sign_ofP _ _ M x) => // s /(_ s erefl) <-.
by case: sgnP => // [/ltr0_neq0|/lt0r_neq0].
Qed.

Lemma equalP x y : (x == y)%E -> M x = M y.
Proof. by move/is_zeroP; rewrite added_toE negatedE => /subr0_eq. Qed.

Lemma lessP x y : (x < y)%E -> M x < M y.
Proof.
rewrite /less -subr_lt0 -negatedE -added_toE; move: (x - y)%E => d.
by case: sign_of (@sign_ofP _ _ M d) => // s /(_ s erefl) <-; case: sgnP.
Qed.

Lemma no_moreP x y : (x <= y)%E -> M x <= M y.
Proof.
rewrite /no_more -subr_le0 -negatedE -added_toE; move: (x - y)%E => d.
by case: sign_of (@sign_ofP _ _ M d) => // s /(_ s erefl) <-; case: sgnP => // [/ltW|->].
Qed.

Definition elementE := (added_toE M, multipliedE M, negatedE M, invertedE M, zeroE, oneE, twoE).

End Laws.

Arguments is_zero : simpl never.
Arguments is_nonzero : simpl never.
Arguments less : simpl never.
Arguments no_more : simpl never.
Arguments total_of : simpl never.

(* The numbers of Numbers.v are such numbers. *)
Canonical real_operations := @Operations real id real_add real_mul real_opp real_inv (fun x => Some (sign x)).

Fact real_signP (R : rcfType) x s : Some (sign x) = Some s -> sgn (value x : R) = s.
Proof. by case=> <-; rewrite (signE R). Qed.

Definition real_model R : model R real_operations :=
  @Model R real_operations value (fun=> erefl) (valueD R) (valueM R) (valueN R) (valueV R) (@real_signP R).
