(* The sign of a polynomial in a tiny epsilon is that of its first nonzero coefficient. *)

From Chebball Require Import Prelude Arithmetic.

Section Lexicographic.
Variable R : realFieldType.
Implicit Types (A B : R -> Prop) (f : {poly R}).

(* A holds for all small eps > 0. *)
Definition for_small A := exists2 bound, 0 < bound & forall eps, 0 < eps -> eps < bound -> A eps.

Lemma small_always A : (forall eps, 0 < eps -> A eps) -> for_small A.
Proof. by move=> always; exists 1 => // eps /always. Qed.

Lemma small_weaken A B : for_small A -> (forall eps, 0 < eps -> A eps -> B eps) -> for_small B.
Proof. by case=> bound positive holds implies; exists bound => // eps ? ?; apply/implies/holds. Qed.

Lemma small_both A B : for_small A -> for_small B -> for_small (fun eps => A eps /\ B eps).
Proof.
case=> a a_gt0 holdsA [b b_gt0 holdsB]; exists (Num.min a b); first by rewrite lt_minr a_gt0.
by move=> eps positive; rewrite lt_minr => /andP [? ?]; split; [apply: holdsA | apply: holdsB].
Qed.

Lemma small_witness A : for_small A -> exists eps, A eps.
Proof. by case=> bound /midf_lt [above below] holds; eexists; apply: holds above below. Qed.

(* One epsilon serves finitely many conditions. *)
Lemma small_all (T : finType) (A : T -> R -> Prop) :
  (forall k, for_small (A k)) -> for_small (fun eps => forall k, A k eps).
Proof.
move=> each; suff /small_weaken : for_small (fun eps => forall k, k \in enum T -> A k eps).
  by apply=> eps _ holds k; apply: holds; rewrite mem_enum.
elim: (enum T) => [|first rest others]; first exact: small_always.
by apply: (small_weaken (small_both (each first) others)) => eps _ [? holds] k /predU1P [->|/holds].
Qed.

(* The first nonzero coefficient, from the constant term up, or 0 if there is none. *)
Definition first_coefficient f : R := head 0 [seq c <- f | c != 0].

Lemma first_coefficient_step f c :
  first_coefficient (f * 'X + c%:P) = if c == 0 then first_coefficient f else c.
Proof.
rewrite -cons_poly_def /first_coefficient polyseq_cons.
case: nilP => [->|_] /=; last by case: eqP.
by rewrite polyseqC; case: eqP => //= /eqP ->.
Qed.

Lemma first_coefficientE f k : (forall l, (l < k)%N -> f`_l = 0) -> f`_k != 0 -> first_coefficient f = f`_k.
Proof.
rewrite /first_coefficient; elim: k (polyseq f) => [|k later] [|c rest] zeros //=; first by move->.
by have /= -> := zeros 0%N isT; rewrite eqxx; apply: later => l; apply: (zeros l.+1).
Qed.

Lemma first_coefficient_scale a f : first_coefficient (a *: f) = a * first_coefficient f.
Proof.
have of_zero : first_coefficient 0 = 0 by rewrite /first_coefficient polyseq0.
have [->|a_neq0] := eqVneq a 0; first by rewrite scale0r mul0r.
elim/poly_ind: f => [|f c shorter]; first by rewrite scaler0 of_zero mulr0.
rewrite scalerDr scalerAl -[a *: c%:P]mul_polyC -polyCM !first_coefficient_step mulf_eq0 (negbTE a_neq0) /=.
by case: eqP.
Qed.

Lemma small_tail f c : 0 < c -> for_small (fun eps => `|f.[eps] * eps| < c).
Proof.
elim/poly_ind: f c => [|f d shorter] c c_gt0.
  by apply: small_always => eps _; rewrite horner0 mul0r normr0.
have size_gt0 : 0 < 1 + `|d| by rewrite ltr_paddr.
have tiny : for_small (fun eps => eps < c / (1 + `|d|)) by exists (c / (1 + `|d|)); rewrite ?divr_gt0.
apply: (small_weaken (small_both (shorter 1 ltr01) tiny)) => eps positive [/ltW tail].
rewrite ltr_pdivl_mulr // hornerMXaddC normrM (gtr0_norm positive) [eps * _]mulrC; apply: le_lt_trans.
by rewrite ler_pmul2r // (le_trans (ler_norm_add _ _)) // ler_add2r.
Qed.

Lemma small_sign f : for_small (fun eps => (0 < f.[eps]) = (0 < first_coefficient f)).
Proof.
elim/poly_ind: f => [|f c shorter].
  by apply: small_always => eps _; rewrite horner0 /first_coefficient polyseq0.
rewrite first_coefficient_step; have [->|] := eqVneq c 0.
  by apply: (small_weaken shorter) => eps positive <-; rewrite hornerMXaddC addr0 pmulr_lgt0.
rewrite -normr_gt0 => /(small_tail f)/small_weaken; apply=> eps _; rewrite hornerMXaddC ltr_norml.
case: (ltrP 0 c) => [/gtr0_norm|/ler0_norm] -> /andP [lower upper].
  by rewrite -ltr_subl_addr sub0r.
by apply/negbTE; rewrite -leNgt -ler_subr_addr sub0r ltW.
Qed.

Lemma small_positive f : for_small (fun eps => 0 < f.[eps]) <-> 0 < first_coefficient f.
Proof.
split=> [positive|first]; last by apply: (small_weaken (small_sign f)) => eps _ ->.
by have [eps [<-]] := small_witness (small_both (small_sign f) positive).
Qed.

Lemma first_coefficient_at0 f : 0 < first_coefficient f -> 0 <= f.[0].
Proof.
elim/poly_ind: f => [|f c _]; first by rewrite horner0.
by rewrite first_coefficient_step hornerMXaddC mulr0 add0r; case: eqP => [->|_ /ltW].
Qed.

End Lexicographic.
