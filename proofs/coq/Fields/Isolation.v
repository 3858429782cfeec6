(* The key `field`: Z1 to Z3, and intervals around its root.

   Sturm's count gives the verdict, and nothing is proved about it. That there is one root is then shown again: the
   polynomial changes sign, is one-to-one on a core, and has no root on any of the pieces that cover the rest. *)

From Chebball Require Import Integers Intervals Numbers Verdicts Operations Lists Polynomials Ladders.

Record field := Field { polynomial : seq Z; first_end : rational; second_end : rational }.

(* alpha is a root of the polynomial in the interval, and there is no other. *)
Definition is_the_root (R : rcfType) F (alpha : R) := forall x,
  qr (first_end F) <= x <= qr (second_end F) /\ root (Poly (map zr (polynomial F))) x <-> x = alpha.

Section Pieces.
Variable p : seq real.
Local Open Scope real_scope.

Definition absolute x := if x < 0 then - x else x.
Definition halved x := x / of_Z 2.

(* p(m + w t), as a polynomial in t. Bounds on the size and on the slope of a polynomial, for |t| <= 1. *)
Definition piece m w := foldr (fun c later => xadd [:: c] (poly_mul [:: m; w] later)) [::] p.
Definition greatest (q : seq real) := foldr (fun c later => absolute c + later) 0 q.
Fixpoint steepest q := if q is _ :: later then greatest later + steepest later else 0.

Definition rootless m w := if piece m w is c :: later then greatest later < absolute c else false.
Definition one_to_one m w :=
  if piece m w is [:: _, c & later] then steepest [:: 0, 0 & later] < absolute c else false.

(* A middle and a radius. The root stays well inside. *)
Fixpoint core fuel m w :=
  if one_to_one m (w + w) then Some (m, w + w) else
  if fuel is fuel.+1 then
    let h := halved w in core fuel (if changes_sign p (m - w) m then m - h else m + h) h
  else None.

Fixpoint only_in (center radius : real) fuel m w :=
  if (absolute (m - center) + w <= radius) || rootless m w then true else
  if fuel is fuel.+1 then
    let h := halved w in only_in center radius fuel (m - h) h && only_in center radius fuel (m + h) h
  else false.

Definition isolated fuel low high :=
  let m := halved (low + high) in let w := halved (high - low) in
  changes_sign p low high && if core fuel m w is Some (c, r) then (0 < r) && only_in c r (fuel + fuel) m w else false.

Fixpoint sturm fuel (a b : seq real) :=
  if (fuel, b) is (fuel.+1, _ :: _) then
    let rest := modulo (modulus b) a in a :: sturm fuel b (xscale (- real_inv (absolute (last 1 rest))) rest)
  else [:: a].

Definition sign_changes (chain : seq (seq real)) x :=
  let signs := [seq (v < 0)%X | v <- [seq evaluated q x | q <- chain] & ~~ (v == 0)%X] in
  count id (pairmap addb (head false signs) signs).

End Pieces.

Section Program.
Variable F : field.
Local Open Scope Z_scope.

Let p := map of_Z (polynomial F).
Let low := of_rational (first_end F).
Let high := of_rational (second_end F).

Definition derivative := behead [seq Z.of_nat e.1 * e.2 | e <- zip (iota 0 (size (polynomial F))) (polynomial F)].

(* Halvings enough to tell the roots apart, by a generous form of Mahler's bound. *)
Definition halvings :=
  let bits := foldl (fun most k => Z.max most (Z.log2 (Z.abs k))) 0 in let d := long_size (polynomial F) in
  Z.to_nat (4 * d * (bits (polynomial F) + d) + bits [:: numerator (first_end F); numerator (second_end F)]).

Definition check_field :=
  let chain := sturm (size p) p (map of_Z derivative) in
  require "Z1" : (size (last [::] chain) <= 1)%N;
  require "Z2" : (low < high)%X && ~~ (evaluated p low * evaluated p high == 0)%X;
  require "Z3" : eqn (sign_changes chain low) (sign_changes chain high).+1;
  if isolated p halvings low high then passed else Refused (Undecided "the root of the field was not isolated").

(* Proposals of the root, in steps of 1/u. First q(k/u) u^degree. *)
Definition scaled_value (q : seq Z) u k := (foldr (fun c '(v, power) => (v * k + c * power, power * u)) (0, 1) q).1.

Definition newton u k := k - scaled_value (polynomial F) u k / scaled_value derivative u k.

Definition bisected u :=
  let step q := numerator q * u / Zpos (denominator q) in
  let at_first := scaled_value (polynomial F) (Zpos (denominator (first_end F))) (numerator (first_end F)) in
  let halve '(a, b) :=
    let m := (a + b) / 2 in
    if (m =? a) || (0 <? Z.sgn at_first * scaled_value (polynomial F) u m) then (m, b) else (a, m) in
  let a := step (first_end F) in let b := step (second_end F) + 1 in
  (Z.iter (Z.log2_up (b - a)) halve (a, b)).1.

Definition near_root u k :=
  let a := of_rational (Fraction (k - 2) u) in let b := of_rational (Fraction (k + 2) u) in
  changes_sign p (if (a < low)%X then low else a) (if (high < b)%X then high else b).

CoFixpoint root_ladder (guess : option Z) u :=
  let k := if omap (iter 3 (newton (Zpos u))) guess is Some k then if near_root u k then k else bisected (Zpos u)
           else bisected (Zpos u) in
  Rung (if near_root u k then Some (Interval k 2) else None) (root_ladder (Some (k * Zpos u)) (u * u)%positive).

End Program.

Section Soundness.
Variable R : rcfType.
Local Notation poly_at := (poly_at (real_model R)).
Local Notation value := (@value R).
Implicit Types (p q : seq real) (s t x : R).

Lemma absoluteE c : value (absolute c) = `|value c|.
Proof. by rewrite /absolute !(realE R) zr0; case: ltrP => [/ltr0_norm|/ger0_norm] ->; rewrite ?valueN. Qed.

Lemma halvedE c : value (halved c) = value c / 2%:R.
Proof. by rewrite /halved !(realE R) zr2. Qed.

Lemma at_piece p m w t : poly_at (piece p m w) t = poly_at p (value m + t * value w).
Proof.
elim: p => [|c p shorter]; first by rewrite !at_nil.
by rewrite [RHS]at_cons -shorter [piece _ _ _]/piece [foldr _ _ _]/foldr at_add at_mul at_constant at_cons at_constant.
Qed.

Lemma greatestP q t : `|t| <= 1 -> `|t * poly_at q t| <= value (greatest q) /\ `|poly_at q t| <= value (greatest q).
Proof.
move=> small; have shrinks y b : `|y| <= b -> `|t * y| <= b by apply: le_trans; rewrite normrM ler_pimull.
suff bound : `|poly_at q t| <= value (greatest q) by split; first apply: shrinks.
elim: q => [|c q /shrinks shorter] /=; first by rewrite at_nil value_Z zr0 normr0.
by rewrite at_cons valueD absoluteE (le_trans (ler_norm_add _ _)) // ler_add2l.
Qed.

Lemma steepestP q s t : `|s| <= 1 -> `|t| <= 1 -> `|poly_at q s - poly_at q t| <= value (steepest q) * `|s - t|.
Proof.
move=> of_s of_t; elim: q => [|c q shorter] /=; first by rewrite !at_nil value_Z zr0 subrr normr0 mul0r.
rewrite !at_cons (_ : _ - _ = poly_at q s * (s - t) + t * (poly_at q s - poly_at q t)); last by ring.
apply: le_trans (ler_norm_add _ _) _; rewrite valueD mulrDl !normrM ler_add ?ler_wpmul2r ?(greatestP q of_s).2 //.
by apply: le_trans shorter; rewrite ler_pimull.
Qed.

Lemma on_piece (m w x : R) : `|x - m| <= w -> exists2 t, `|t| <= 1 & x = m + t * w.
Proof.
move=> near; have [zero|nonzero] := eqVneq w 0.
  by exists 0; rewrite ?normr0 // mul0r addr0; apply/subr0_eq/eqP; rewrite -normr_le0 -zero.
have positive : 0 < w by rewrite lt0r nonzero (le_trans _ near).
by exists ((x - m) / w); [rewrite normrM normfV (gtr0_norm positive) ler_pdivr_mulr // mul1r | field].
Qed.

Lemma rootlessP p m w x : rootless p m w -> `|x - value m| <= value w -> poly_at p x != 0.
Proof.
move=> + /on_piece [t small ->]; rewrite -at_piece /rootless; case: piece => // c q.
rewrite (real_ltE R) absoluteE at_cons addr_eq0; apply: contraTneq => /= ->.
by rewrite -leNgt normrN (greatestP q small).1.
Qed.

Lemma one_to_oneP p m w x y : one_to_one p m w -> `|x - value m| <= value w -> `|y - value m| <= value w ->
  poly_at p x = poly_at p y -> x = y.
Proof.
move=> + /on_piece [s of_s ->] /on_piece [t of_t ->]; rewrite -!at_piece /one_to_one; case: piece => [|c0 [|c q]] //.
rewrite (real_ltE R) absoluteE => steep same; have [-> //|] := eqVneq s t; rewrite -subr_eq0 -normr_gt0 => apart.
have := steepestP [:: 0%X, 0%X & q] of_s of_t; rewrite (_ : _ - _ = - (value c * (s - t))).
  by rewrite normrN normrM ler_pmul2r // leNgt steep.
apply: subr0_eq; rewrite -[RHS](subrr (poly_at [:: c0, c & q] t)) -{1}same !at_cons /= value_Z zr0; ring.
Qed.

Lemma coreP p fuel m w c r : core p fuel m w = Some (c, r) -> one_to_one p c r.
Proof. by elim: fuel m w => [|fuel shorter] m w /=; case: ifP => [? [<- <-]|_] //; apply: shorter. Qed.

Lemma only_inP p c r fuel m w x : only_in p c r fuel m w -> `|x - value m| <= value w -> poly_at p x = 0 ->
  `|x - value c| <= value r.
Proof.
move=> + + zero; have done m' w' : (absolute (m' - c) + w' <= r)%X || rootless p m' w' ->
    `|x - value m'| <= value w' -> `|x - value c| <= value r.
  case/orP => [|/rootlessP none /none /eqP //]; rewrite (real_leE R) valueD absoluteE valueD valueN => inside near.
  by apply: le_trans (ler_dist_add (value m') _ _) (le_trans _ inside); rewrite addrC ler_add2l.
elim: fuel m w => [|fuel shorter] m w /=; case: ifP => [/done //|_] // /andP [/shorter left /shorter right].
rewrite ler_distl => /andP [above below]; have [side|/ltW side] := leP x (value m); [apply: left | apply: right].
all: rewrite ler_distl !(valueD, valueN) halvedE.
  by rewrite subrK side -addrA -opprD -splitr above.
by rewrite addrK side -addrA -splitr below.
Qed.

Lemma at_polynomial F x : poly_at (map of_Z (polynomial F)) x = (Poly (map zr (polynomial F))).[x].
Proof. by rewrite /Polynomials.poly_at -map_comp (eq_map (value_Z R)). Qed.

Theorem check_field_sound F : check_field F = passed -> exists alpha : R, is_the_root F alpha.
Proof.
rewrite /check_field; do 3!case: ifP => // _;
  case: ifP => // /andP [/(changes_signP (real_model R)) [alpha inside zero]].
case found: core => [[c r]|] // /andP [_ covered] _; rewrite /= !value_rational in inside.
have in_core x : qr (first_end F) <= x <= qr (second_end F) -> poly_at (map of_Z (polynomial F)) x = 0 ->
    `|x - value c| <= value r.
  move=> between; apply: only_inP covered _; rewrite ler_distl !halvedE !(realE R).
  by rewrite [X in X <= x](_ : _ = qr (first_end F)) 1?[X in x <= X](_ : _ = qr (second_end F)) //; field.
exists alpha => x; rewrite /root -at_polynomial; split=> [[between /eqP also]|->]; last by rewrite zero.
by apply: one_to_oneP (coreP found) (in_core _ between also) (in_core _ inside zero) _; rewrite zero.
Qed.

Lemma root_ladderP F (alpha : R) guess : is_the_root F alpha -> holds_in (root_ladder F guess first_unit) alpha.
Proof.
move=> the_root k; elim: k guess first_unit => [|k earlier] guess u; last by rewrite /rung /unit_at !iterSr;
  apply: earlier.
rewrite /rung /unit_at; cbn [iter lowest root_ladder]; move: (if omap _ _ is Some _ then _ else _) => m i.
case: ifP => // /(changes_signP (real_model R)) [x + zero] [<-];
  rewrite /= !(fun_if value) !(real_ltE R) !value_rational.
rewrite -/(Order.max _ _) -[if _ < _ then _ else _]/(Order.min _ _) le_maxl le_minr -andbA => /and4P [a low high b].
have <- : x = alpha by apply/the_root; rewrite low high /root -at_polynomial zero.
by rewrite /within /around ler_distl -zrB -zrD -ler_pdivr_mulr // -[X in _ && X]ler_pdivl_mulr //; apply/andP.
Qed.

End Soundness.
