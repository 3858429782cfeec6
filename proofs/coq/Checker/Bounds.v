(* The bounds of a report. Unproved code proposes short decimals and a closed form, and they are then tested. *)

From Chebball Require Import Integers Surds Intervals Numbers Certificate Verdicts Points.

(* The denominators of the two ends are powers of ten. *)
Record bounds := Bounds { lower_end : rational; upper_end : rational; closed_form : option number }.

Section Proposals.
Local Open Scope Z_scope.

Fixpoint ten_to (k : positive) :=
  match k with xH => 10 | xO k => let h := ten_to k in h * h | xI k => let h := ten_to k in 10 * h * h end.
Definition power_of_ten k := if k <=? 0 then 1 else ten_to (Z.to_pos k).

Fixpoint shortened fuel m e :=
  if fuel is fuel.+1 then if Z.abs m <? power_of_ten 21 then (m, e) else shortened fuel (m / 10) (e + 1) else (m, e).

(* The greatest decimal of 21 digits that is at most top / bottom. *)
Definition rounded_down top bottom :=
  let e := (Z.log2 (Z.abs top) - Z.log2 bottom) * 30103 / 100000 - 25 in
  let: (m, e) := shortened 20 (top * power_of_ten (- e) / (bottom * power_of_ten e)) e in
  Fraction (m * power_of_ten e) (Z.to_pos (power_of_ten (- e))).

Definition decimal_below x :=
  if form_of x is Known (Surd (Whole k) d) then rounded_down k (Zpos d) else
  if (x == 0)%X then Fraction 0 1 else
  let narrow k := if approximation k x is Some i then Z.shiftl (error i) 90 <? Z.abs (middle i) else false in
  let k := find narrow (iota 0 20) in
  if approximation k x is Some i then rounded_down (middle i - error i) (Zpos (unit_at k first_unit)) else Fraction 0 1.

Definition decimal_above x := let: Fraction m d := decimal_below (- x)%X in Fraction (- m) d.

Definition lowest_terms k d := let g := Z.gcd k (Zpos d) in Fraction (k / g) (Z.to_pos (Zpos d / g)).

Definition proposed_form x :=
  match form_of x with
  | Known (Surd (Whole a) d) => Some (Number (lowest_terms a d) (Fraction 0 1) (Fraction 0 1))
  | Known (Surd (Root r (Whole a) (Whole b)) d) =>
      Some (Number (lowest_terms a d) (Fraction (Z.sgn b) 1) (lowest_terms (b * b * Zpos r) (d * d)))
  | _ => None
  end.

End Proposals.

Definition bounds_with form low high :=
  let b := Bounds (decimal_below low) (decimal_above high) form in
  if [&& of_rational (lower_end b) <= low, high <= of_rational (upper_end b)
       & if form is Some e then (of_number e == low)%X && (of_number e == high)%X else true]%X
  then Ok (Some b) else Refused (Undecided "the bounds could not be written as decimals").

Definition exactly x := bounds_with (proposed_form x) x x.

(* An upper bound below 0 says that there is no point, and gives no bounds. *)
Definition between low high := if (high < 0)%X then Ok None else bounds_with None low high.

Section Soundness.
Variables (R : rcfType) (fits : R -> Prop).

(* Of the squared radii that fit, the least is from `low` to `high`. *)
Definition least_between low high := fits high /\ forall rho, 0 <= rho -> fits rho -> low <= rho.

Definition least_within (reported : option bounds) :=
  if reported is Some b then
    least_between (qr (lower_end b)) (qr (upper_end b)) /\
    if closed_form b is Some e then least_between (number_value e) (number_value e) else True
  else True.

Definition monotone := forall rho larger, rho <= larger -> fits rho -> fits larger.

Lemma bounds_withP form low high b :
  monotone -> least_between (value low) (value high) -> bounds_with form low high = Ok b -> least_within b.
Proof.
move=> grows [upper lower]; rewrite /bounds_with; cbn [lower_end upper_end]; case: ifP => // /and3P [].
rewrite !(realE R) => below above equal [<-]; split.
  by split=> [|rho ? ?]; [apply: grows upper | apply/(le_trans below)/lower].
case: form equal => //= e /andP []; rewrite !(real_eqE R) of_numberE => /eqP is_low /eqP is_high.
by rewrite {1}is_low is_high.
Qed.

Lemma betweenP low high b :
  monotone -> least_between (value low) (value high) -> between low high = Ok b -> least_within b.
Proof. by move=> grows least; rewrite /between; case: ifP => [_ [<-] //|_]; apply: bounds_withP. Qed.

End Soundness.
