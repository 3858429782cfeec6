(* The type `real`: numbers made from rationals and their square roots, with exact comparisons.

   A number with at most one root is computed at once. Any other is computed only when its sign is asked for: first
   in intervals of growing precision, and if those do not tell, exactly. A value of a coinductive type is computed
   once and then kept, in Coq and in OCaml alike. Users need only the lemmas of the last section. *)

From Chebball Require Import Integers Surds Intervals.

Record rational := Fraction { numerator : Z; denominator : positive }.

Definition qr {R : rcfType} q : R := zr (numerator q) / pr (denominator q).

CoInductive later A := Later of A.
Local Set Warnings "-non-recursive".
CoFixpoint delay A (f : unit -> A) := Later (f tt).
Definition force A (x : later A) := let: Later a := x in a.

(* Intervals for the steps 1/u, 1/u^2, 1/u^4 and so on. None stands for the whole line. *)
CoInductive ladder := Rung of option interval & ladder.
Definition lowest l := let: Rung x _ := l in x.
Definition higher l := let: Rung _ l := l in l.
Definition first_unit := Z.to_pos (Z.shiftl 1 192).

CoFixpoint surd_ladder x u := Rung (Some (surd_interval u x)) (surd_ladder x (u * u)%positive).

CoFixpoint combine (f : positive -> interval -> interval -> option interval) l m u :=
  Rung (if (lowest l, lowest m) is (Some x, Some y) then f u x y else None)
       (combine f (higher l) (higher m) (u * u)%positive).

(* The integer is the precision, in bits, past which intervals are given up. *)
Inductive form := Known of surd | Deferred of Z & ladder & later surd.

Fixpoint tree_bits t :=
  match t with
  | Whole k => Z.log2 (Z.abs k)
  | Root r a b => Z.max (Z.log2 (Zpos r)) (Z.max (tree_bits a) (tree_bits b))
  end.

Definition exact_form x := match x with Known s => s | Deferred _ _ s => force s end.
Definition ladder_of x := match x with Known s => surd_ladder s first_unit | Deferred _ l _ => l end.
Definition patience x :=
  match x with
  | Known s => (4 * Z.max (tree_bits (top s)) (Z.log2 (Zpos (bottom s))) + 512)%Z
  | Deferred bits _ _ => bits
  end.

Definition one_root s t :=
  if (top s, top t) is (Root r _ _, Root q _ _) then (Zpos r =? Zpos q)%Z else true.

Definition operation (exactly : surd -> surd -> surd) roughly x y :=
  let defer _ := Deferred (Z.max (patience x) (patience y)) (combine roughly (ladder_of x) (ladder_of y) first_unit)
                          (delay (fun _ => exactly (exact_form x) (exact_form y))) in
  if (x, y) is (Known s, Known t) then if one_root s t then Known (exactly s t) else defer tt else defer tt.

Definition function (exactly : surd -> surd) roughly x :=
  match x with
  | Known s => Known (exactly s)
  | Deferred bits l s =>
      Deferred bits (combine (fun u a _ => roughly u a) l l first_unit) (delay (fun _ => exactly (force s)))
  end.

Fixpoint climb fuel (bits last : Z) l :=
  if obind interval_sign (lowest l) is Some s then Some s else
  if fuel is fuel.+1 then if (bits <? last)%Z then climb fuel (bits + bits)%Z last (higher l) else None else None.

Definition form_sign x :=
  match x with
  | Known s => surd_sign s
  | Deferred last l s => if climb 24 192 last l is Some c then c else surd_sign (force s)
  end.

Definition rung k l := lowest (iter k higher l).
Definition unit_at k u := iter k (fun u => (u * u)%positive) u.

Definition surrounds (R : rcfType) l u (a : R) := forall k x, rung k l = Some x -> within (unit_at k u) x a.
Definition coherent x := forall R : rcfType, surrounds (ladder_of x) first_unit (surd_value R (exact_form x)).

Lemma known_coherent s : coherent (Known s).
Proof.
move=> R k x /=; elim: k first_unit => [|k earlier] u; first by case=> <-; apply: within_surd.
by rewrite /rung /unit_at !iterSr; apply: earlier.
Qed.

Lemma combine_surrounds (R : rcfType) f l m u (a b c : R) :
  (forall u x y z, within u x a -> within u y b -> f u x y = Some z -> within u z c) ->
  surrounds l u a -> surrounds m u b -> surrounds (combine f l m u) u c.
Proof.
move=> step of_a of_b k z; move: (of_a k) (of_b k) => {of_a of_b}; elim: k l m u => [|k earlier] l m u.
  by rewrite /rung /=; case: (lowest l) (lowest m) => [x|] [y|] // /(_ x erefl) + /(_ y erefl); apply: step.
by rewrite /rung /unit_at !iterSr; apply: earlier.
Qed.

Lemma operationE exactly roughly x y :
  exact_form (operation exactly roughly x y) = exactly (exact_form x) (exact_form y).
Proof. by case: x y => [s|? ? ?] [t|? ? ?] //; rewrite /operation; case: ifP. Qed.

Lemma functionE exactly roughly x : exact_form (function exactly roughly x) = exactly (exact_form x).
Proof. by case: x. Qed.

Record real := Real { form_of : form; coherence : coherent form_of }.

Lemma operation_coherent exactly roughly x y :
  (forall R u s t a b c, within u a (surd_value R s) -> within u b (surd_value R t) -> roughly u a b = Some c ->
     within u c (surd_value R (exactly s t))) ->
  coherent (operation exactly roughly (form_of x) (form_of y)).
Proof.
move=> step; have deferred R := combine_surrounds (fun u => step R u _ _) (@coherence x R) (@coherence y R).
rewrite /operation; case: (form_of x) (form_of y) deferred => [s|? ? ?] [t|? ? ?] deferred; try exact: deferred.
by case: ifP => _; [apply: known_coherent | apply: deferred].
Qed.

Lemma function_coherent exactly roughly x :
  (forall R u s a c, within u a (surd_value R s) -> roughly u a = Some c -> within u c (surd_value R (exactly s))) ->
  coherent (function exactly roughly (form_of x)).
Proof.
case: x => [[s|bits l s] of_x] step; first exact: known_coherent.
by move=> R; apply: combine_surrounds (of_x R) (of_x R) => u a b c + _; apply: step.
Qed.

Fact add_coherent x y : coherent (operation surd_add (fun _ a b => Some (interval_add a b)) (form_of x) (form_of y)).
Proof. by apply: operation_coherent => R u s t a b c ? ? [<-]; rewrite surd_addE; apply: within_add. Qed.

Fact mul_coherent x y : coherent (operation surd_mul (fun u a b => Some (interval_mul u a b)) (form_of x) (form_of y)).
Proof. by apply: operation_coherent => R u s t a b c ? ? [<-]; rewrite surd_mulE; apply: within_mul. Qed.

Fact opp_coherent x : coherent (function surd_opp (fun _ a => Some (interval_opp a)) (form_of x)).
Proof. by apply: function_coherent => R u s a c ? [<-]; rewrite surd_oppE; apply: within_opp. Qed.

Fact inv_coherent x : coherent (function surd_inv interval_inv (form_of x)).
Proof. by apply: function_coherent => R u s a c; rewrite surd_invE; apply: within_inv. Qed.

Definition plain_root r := Surd (Root r (Whole 0) (Whole 1)) 1.

Fact root_coherent bits others r :
  coherent (Deferred bits (surd_ladder (plain_root r) first_unit) (delay (fun _ => surd_sqrt others r))).
Proof.
move=> R; have := @known_coherent (plain_root r) R; congr surrounds.
by rewrite [RHS]surd_sqrtE /surd_value /= zr0 zr1 add0r mul1r divr1.
Qed.

Fact deferred_coherent bits x :
  coherent (Deferred bits (ladder_of (form_of x)) (delay (fun _ => exact_form (form_of x)))).
Proof. exact: (@coherence x). Qed.

Definition known s := Real (@known_coherent s).
Definition of_Z k := known (Surd (Whole k) 1).
Definition of_rational q := known (Surd (Whole (numerator q)) (denominator q)).
Definition real_add x y := Real (@add_coherent x y).
Definition real_mul x y := Real (@mul_coherent x y).
Definition real_opp x := Real (@opp_coherent x).
Definition real_inv x := Real (@inv_coherent x).

Definition real_sqrt (k : Z) := if (k <=? 0)%Z then of_Z 0 else known (surd_sqrt [::] (Z.to_pos k)).

(* The same root, which exact arithmetic will write through the roots of the others if it can. *)
Definition sqrt_among (others : seq positive) (k : Z) :=
  if (k <=? 0)%Z then of_Z 0 else
  Real (@root_coherent (patience (Known (plain_root (Z.to_pos k)))) others (Z.to_pos k)).

(* The same number. What is made from it is tried in intervals first, up to a precision `factor` times the usual. *)
Definition deferred (factor : Z) x := Real (@deferred_coherent (factor * patience (form_of x))%Z x).

Definition sign x := form_sign (form_of x).
Definition approximation k x := rung k (ladder_of (form_of x)).

Declare Scope real_scope.
Delimit Scope real_scope with X.
Bind Scope real_scope with real.
Notation "x + y" := (real_add x y) : real_scope.
Notation "x * y" := (real_mul x y) : real_scope.
Notation "- x" := (real_opp x) : real_scope.
Notation "x - y" := (real_add x (real_opp y)) : real_scope.
Notation "x / y" := (real_mul x (real_inv y)) : real_scope.
Notation "0" := (of_Z 0%Z) : real_scope.
Notation "1" := (of_Z 1%Z) : real_scope.

Definition real_lt x y := is_negative (sign (x - y)%X).
Definition real_le x y := ~~ real_lt y x.
Definition real_eq x y := if sign (x - y)%X is Eq then true else false.
Notation "x < y" := (real_lt x y) : real_scope.
Notation "x <= y" := (real_le x y) : real_scope.
Notation "x == y" := (real_eq x y) : real_scope.

Definition sum A (f : A -> real) s := foldl (fun total a => total + f a)%X 0%X s.

Definition value {R : rcfType} x := surd_value R (exact_form (form_of x)).

Section Values.
Variable R : rcfType.
Local Notation value := (@value R).

Lemma value_Z k : value (of_Z k) = zr k. Proof. by rewrite /Numbers.value /surd_value /= zr1 divr1. Qed.
Lemma value_rational q : value (of_rational q) = qr q. Proof. by []. Qed.
Lemma valueD x y : value (x + y)%X = value x + value y. Proof. by rewrite /Numbers.value operationE surd_addE. Qed.
Lemma valueM x y : value (x * y)%X = value x * value y. Proof. by rewrite /Numbers.value operationE surd_mulE. Qed.
Lemma valueN x : value (- x)%X = - value x. Proof. by rewrite /Numbers.value functionE surd_oppE. Qed.
Lemma valueV x : value (real_inv x) = (value x)^-1. Proof. by rewrite /Numbers.value functionE surd_invE. Qed.
Lemma value_deferred k x : value (deferred k x) = value x. Proof. by []. Qed.

Lemma value_sqrt_among others k : value (sqrt_among others k) = Num.sqrt (zr k).
Proof.
rewrite /sqrt_among; case: Z.leb_spec => [small|large]; first by rewrite value_Z zr0 ler0_sqrtr // -(zr0 R) zr_le; lia.
by rewrite [LHS]surd_sqrtE Z2Pos.id.
Qed.

Lemma value_sqrt k : value (real_sqrt k) = Num.sqrt (zr k).
Proof. by rewrite -(value_sqrt_among [::]) /real_sqrt /sqrt_among; case: ifP. Qed.

Lemma value_sum A (f : A -> real) s : value (sum f s) = \sum_(a <- s) value (f a).
Proof.
rewrite /sum; elim/last_ind: s => [|s a earlier]; first by rewrite big_nil value_Z zr0.
by rewrite foldl_rcons valueD earlier -cats1 big_cat big_seq1.
Qed.

Lemma approximationP k x i : approximation k x = Some i -> within (unit_at k first_unit) i (value x).
Proof. exact: coherence. Qed.

Lemma signE x : sign x = sgn (value x).
Proof.
rewrite /sign /Numbers.value; case: x => [[s|last l s] of_x]; cbn [form_of form_sign exact_form];
  first exact: surd_signE.
case climbed: climb => [c|]; last exact: surd_signE.
move: 24%N 192%Z first_unit (of_x R) climbed => {of_x}; cbn [ladder_of exact_form].
move=> fuel; elim: fuel l => [|fuel earlier] l bits u of_l /=.
all: case found: obind => [d|] //.
1,2: by case=> <-; case: (lowest l) (of_l 0%N : forall x, lowest l = _ -> _) found => // i /(_ i erefl);
  apply: within_sign.
by case: ifP => // _; apply: (earlier _ _ (u * u)%positive) => k; have := of_l k.+1; rewrite /rung /unit_at !iterSr.
Qed.

Lemma real_ltE x y : (x < y)%X = (value x < value y).
Proof. by rewrite /real_lt signE sgn_negative valueD valueN subr_lt0. Qed.

Lemma real_leE x y : (x <= y)%X = (value x <= value y).
Proof. by rewrite /real_le real_ltE leNgt. Qed.

Lemma real_eqE x y : (x == y)%X = (value x == value y).
Proof. by rewrite /real_eq signE valueD valueN -subr_eq0 /sgn; case: ltrgt0P. Qed.

End Values.

(* Comparisons and operations are hidden from simplification and unification, which would otherwise try to run them. *)
#[global] Opaque of_Z of_rational real_add real_mul real_opp real_inv real_sqrt sqrt_among deferred.
#[global] Opaque sign real_lt real_le real_eq sum value approximation first_unit.

(* `rewrite !(realE R)` turns a test on numbers into a statement in R. *)
Definition realE R :=
  (@real_leE R, @real_ltE R, @real_eqE R, @valueD R, @valueM R, @valueN R, @valueV R, @value_Z R, @value_rational R,
   @value_sqrt R, @value_deferred R, @value_sum R).
