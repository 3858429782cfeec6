(* The bounds of a report. Unproved code proposes short decimals and a closed form, and they are then tested. *)

From Chebball Require Import Vectors Integers Surds Intervals Numbers Certificate Verdicts Points System.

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

(* Intervals are refined until they give the digits. Algebra might take long to show that a number is 0, so at the
   precision where it would begin, the bound is a little below the interval. *)
Definition decimal_below x :=
  if form_of x is Known (Surd (Whole k) d) then rounded_down k (Zpos d) else
  if (if form_of x is Known _ then (x == 0)%X else false) then Fraction 0 1 else
  let settled k :=
    if approximation k x is Some i
    then (Z.shiftl (error i) 90 <? Z.abs (middle i)) || (patience (form_of x) <=? Z.shiftl 192 (Z.of_nat k))
    else false in
  let k := find settled (iota 0 20) in
  if approximation k x is Some i then rounded_down (middle i - 2 * error i - 8) (Zpos (unit_at k first_unit))
  else Fraction 0 1.

Definition lowest_terms k d := let g := Z.gcd k (Zpos d) in Fraction (k / g) (Z.to_pos (Zpos d / g)).

Definition proposed_form x :=
  match form_of x with
  | Known (Surd (Whole a) d) => Some (Number (lowest_terms a d) (Fraction 0 1) (Fraction 0 1))
  | Known (Surd (Root r (Whole a) (Whole b)) d) =>
      Some (Number (lowest_terms a d) (Fraction (Z.sgn b) 1) (lowest_terms (b * b * Zpos r) (d * d)))
  | _ => None
  end.

End Proposals.

(* A squared radius is never below 0. *)
Definition raised b :=
  if (numerator (lower_end b) <? 0)%Z then Bounds (Fraction 0 1) (upper_end b) (closed_form b) else b.

Section Program.
Variable K : system.

Definition decimal_over (x : K) := let: Fraction m d := decimal_under (- x)%E in Fraction (- m) d.

Definition bounds_with form low high :=
  let b := Bounds (decimal_under low) (decimal_over high) form in
  let equal e x := (constant (of_number e) == x)%E in
  if [&& (constant (of_rational (lower_end b)) <= low)%E, (high <= constant (of_rational (upper_end b)))%E
       & if form is Some e then equal e low && equal e high else true]
  then Ok b else Refused (Undecided "the bounds could not be written as decimals").

Definition exactly x := bounds_with (form_proposed x) x x.

(* An upper bound below 0 says that there is no point, and gives no bounds. *)
Definition between low high :=
  if (high < 0)%E then Ok None else do b <- bounds_with None low high; Ok (Some (raised b)).

Definition locate n x := traverse exactly (mkseq (nth 0%E x) n).

End Program.

Section Soundness.
Variables (R : rcfType) (K : system) (M : reading R K).

Definition contains b (x : R) :=
  qr (lower_end b) <= x <= qr (upper_end b) /\ if closed_form b is Some e then number_value e = x else True.

(* There are bounds for each coordinate, and they contain it. *)
Definition lies_in n (box : option (seq bounds)) (x : 'rV[R]_n) :=
  if box is Some sides then List.Forall2 contains sides [seq x 0 j | j <- enum 'I_n] else False.

Lemma bounds_withP form low high b : bounds_with form low high = Ok b ->
  [/\ qr (lower_end b) <= M low, M high <= qr (upper_end b), closed_form b = form
    & if form is Some e then number_value e = M low else True].
Proof.
rewrite /bounds_with; cbn [lower_end upper_end]; case: ifP => // /and3P [/(no_moreP M) + /(no_moreP M)].
rewrite !constantE => below above equal [<-]; split=> //.
by case: form equal => // e /andP [/(equalP M)]; rewrite constantE of_numberE.
Qed.

Lemma exactlyP x b : exactly x = Ok b -> contains b (M x).
Proof. by rewrite /contains => /bounds_withP [-> -> ->]. Qed.

Lemma locateP n x box : locate n x = Ok box -> lies_in (Some box) (list_by M n x).
Proof.
move/(traverseP exactlyP); rewrite /lies_in /mkseq -val_enum_ord -map_comp.
elim: (enum _) box => [|j rest others] box listed; inversion_clear listed; constructor; last exact: others.
by rewrite entryE.
Qed.

Variable fits : R -> Prop.

(* Of the squared radii that fit, the least is from `low` to `high`. *)
Definition least_between low high := fits high /\ forall rho, 0 <= rho -> fits rho -> low <= rho.

Definition least_within (reported : option bounds) :=
  if reported is Some b then
    least_between (qr (lower_end b)) (qr (upper_end b)) /\
    if closed_form b is Some e then least_between (number_value e) (number_value e) else True
  else True.

Definition monotone := forall rho larger, rho <= larger -> fits rho -> fits larger.

Lemma widened low high lower higher :
  monotone -> least_between low high -> lower <= low -> high <= higher -> least_between lower higher.
Proof.
by move=> grows [upper least] below above; split=> [|rho ? ?]; [apply: grows upper | apply/(le_trans below)/least].
Qed.

Lemma raisedP b : least_within (Some b) -> least_within (Some (raised b)).
Proof. by rewrite /raised; case: ifP => // _ [[upper _] form]; do 2!split=> //; move=> rho; rewrite qrE zr0 mul0r. Qed.

Lemma least_exactly x b : monotone -> least_between x x -> contains b x -> least_within (Some (raised b)).
Proof.
move=> grows least [/andP [below above] form]; apply: raisedP; split; first exact: widened below above.
by case: closed_form form => // e ->.
Qed.

Lemma betweenP low high b :
  monotone -> least_between (M low) (M high) -> between low high = Ok b -> least_within b.
Proof.
move=> grows least; rewrite /between; case: ifP => [_ [<-] //|_]; case found: bounds_with => [c|] // [<-].
by apply: raisedP => /=; have [below above -> _] := bounds_withP found; split=> //; apply: widened below above.
Qed.

End Soundness.
