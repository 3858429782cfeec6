(* Arithmetic on the ladders of Numbers.v: intervals of growing precision around one number. *)

From Chebball Require Import Integers Intervals Numbers.

Definition interval_sqrt (u : positive) x :=
  let least := Z.sqrt (Z.max 0 (middle x - error x) * Zpos u) in
  Interval least (Z.sqrt (Z.max 0 (middle x + error x) * Zpos u) + 1 - least).

Definition ladder_constant x := ladder_of (form_of x).
Definition ladder_add l m := combine (fun _ a b => Some (interval_add a b)) l m first_unit.
Definition ladder_mul l m := combine (fun u a b => Some (interval_mul u a b)) l m first_unit.
Definition ladder_opp l := combine (fun _ a _ => Some (interval_opp a)) l l first_unit.
Definition ladder_inv l := combine (fun u a _ => interval_inv u a) l l first_unit.
Definition ladder_sqrt l := combine (fun u a _ => Some (interval_sqrt u a)) l l first_unit.

Fixpoint sign_by rungs l :=
  if rungs is rungs.+1 then if obind interval_sign (lowest l) is Some s then Some s else sign_by rungs (higher l)
  else None.

(* Intervals find every sign but 0 in the end. The last rung has a hundred million bits. *)
Definition settled_sign l (is_zero : unit -> bool) :=
  if sign_by 2 l is Some s then Some s else if is_zero tt then Some Eq else sign_by 20 l.

Section Soundness.
Variable R : rcfType.
Implicit Types a b : R.

Definition holds_in l a := surrounds l first_unit a.

Lemma within_root u x a : within u x a -> within u (interval_sqrt u x) (Num.sqrt a).
Proof.
rewrite /within /around ler_distl -zrB -zrD => /andP [low high]; rewrite /interval_sqrt; cbn [middle error].
have -> : Num.sqrt a * pr u = Num.sqrt (a * pr u * pr u).
  by rewrite -mulrA [in RHS]mulrC -expr2 sqrtrM ?sqr_ge0 // sqrtr_sqr ger0_norm // mulrC.
have clipped k : Num.sqrt (zr k * pr u) = Num.sqrt (zr (Z.max 0 k * Zpos u)%Z) :> R.
  by rewrite -zrM; case: (Z.max_spec 0 k) => -[? ->] //; rewrite !ler0_sqrtr // -(zr0 R) zr_le; nia.
have floor k : (0 <= k)%Z -> zr (Z.sqrt k) <= Num.sqrt (zr k : R) <= zr (Z.sqrt k + 1)%Z.
  have of_square t : (0 <= t)%Z -> zr t = Num.sqrt (zr (t * t)%Z) :> R.
    by move=> ?; rewrite zrM -expr2 sqrtr_sqr -zr_abs Z.abs_eq.
  case/Z.sqrt_spec; move: (Z.sqrt k) (Z.sqrt_nonneg k) => s ? ? ?.
  by rewrite (of_square s) // (of_square (s + 1)%Z) ?ler_wsqrtr ?zr_le //; lia.
move: low high => /(ler_wpmul2r (pr_ge0 R u)) /ler_wsqrtr + /(ler_wpmul2r (pr_ge0 R u)) /ler_wsqrtr; rewrite !clipped.
set k := (Z.max _ _ * _)%Z; set l := (Z.max _ _ * _)%Z => low high.
have /floor /andP [above _] : (0 <= k)%Z by apply: Z.mul_nonneg_nonneg (Z.le_max_l _ _) _.
have /floor /andP [_ below] : (0 <= l)%Z by apply: Z.mul_nonneg_nonneg (Z.le_max_l _ _) _.
by rewrite ger0_norm ?subr_ge0 ?(le_trans above low) // zrB ler_add2r (le_trans high below).
Qed.

Lemma in_constant x : holds_in (ladder_constant x) (value x).
Proof. by move=> k; apply: (@approximationP R k x). Qed.

Lemma in_add l m a b : holds_in l a -> holds_in m b -> holds_in (ladder_add l m) (a + b).
Proof. by apply: combine_surrounds => u x y z ? ? [<-]; apply: within_add. Qed.

Lemma in_mul l m a b : holds_in l a -> holds_in m b -> holds_in (ladder_mul l m) (a * b).
Proof. by apply: combine_surrounds => u x y z ? ? [<-]; apply: within_mul. Qed.

Lemma in_opp l a : holds_in l a -> holds_in (ladder_opp l) (- a).
Proof. by move=> of_a; apply: combine_surrounds (of_a) (of_a) => u x y z ? _ [<-]; apply: within_opp. Qed.

Lemma in_inv l a : holds_in l a -> holds_in (ladder_inv l) a^-1.
Proof. by move=> of_a; apply: combine_surrounds (of_a) (of_a) => u x y z + _; apply: within_inv. Qed.

Lemma in_sqrt l a : holds_in l a -> holds_in (ladder_sqrt l) (Num.sqrt a).
Proof. by move=> of_a; apply: combine_surrounds (of_a) (of_a) => u x y z ? _ [<-]; apply: within_root. Qed.

Lemma sign_byP rungs l a s : holds_in l a -> sign_by rungs l = Some s -> sgn a = s.
Proof.
rewrite /holds_in; elim: rungs l first_unit => // rungs fewer l u of_l /=; case found: obind => [t|].
  case=> <-; case: (lowest l) (of_l 0%N : forall x, lowest l = _ -> _) found => // i /(_ i erefl) close.
  by move/(within_sign close).
by apply: (fewer _ (u * u)%positive) => k; have := of_l k.+1; rewrite /rung /unit_at !iterSr.
Qed.

Lemma settled_signP l (is_zero : unit -> bool) a s :
  holds_in l a -> (is_zero tt -> a = 0) -> settled_sign l is_zero = Some s -> sgn a = s.
Proof.
move=> of_l zero; rewrite /settled_sign; case early: sign_by => [t|]; first by case=> <-; apply: sign_byP early.
by case: ifP => [/zero -> [<-]|_]; [rewrite /sgn ltxx | apply: sign_byP].
Qed.

End Soundness.

Arguments settled_sign : simpl never.
