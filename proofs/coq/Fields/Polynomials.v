(* Polynomials as lists of coefficients, lowest power first, and whether one of them vanishes at a root of another. *)

From Chebball Require Import Integers Numbers Operations Lists.

Section Program.
Variable A : operations.
Implicit Types (p q : seq A) (c x : A).
Local Open Scope element_scope.

Definition poly_mul p q := foldr (fun c later => xadd (xscale c q) (0 :: later)) [::] p.
Definition evaluated p x := foldr (fun c later => c + x * later) 0 p.

Definition trimmed := foldr (fun c later => if nilp later && is_zero c then [::] else c :: later) [::].

(* The polynomial m, of size d, for which p = 0 says x^d = m. *)
Definition modulus p :=
  if trimmed p is c :: later then
    let lead := last c later in if is_nonzero lead then Some (xscale (- inverted lead) (belast c later)) else None
  else None.

Definition lowered m q :=
  if drop (size m) q is [:: top] then xadd (take (size m) q) (xscale top m) else q.

Definition modulo (m : option (seq A)) q :=
  trimmed (if m is Some m then foldr (fun c later => lowered m (c :: later)) [::] q else q).

(* Euclid's algorithm, of which nothing is proved. Each pair (r, s) has r = s q modulo the first polynomial. It ends
   with a greatest common divisor, and with an s that makes s q a multiple of the first polynomial.
   `shrink` gives a factor that keeps the coefficients of a pair short. *)
Variable shrink : seq A -> A.

Definition shrunk (a : seq A * seq A) := let c := shrink (a.2 ++ a.1) in (xscale c a.1, xscale c a.2).

Fixpoint euclid fuel (a b : seq A * seq A) :=
  if (fuel, b.1) is (fuel.+1, _ :: _) then
    if (size a.1 < size b.1)%N then euclid fuel b (shrunk a) else
    let cancelled r s :=
      trimmed (xadd (xscale (last 0 b.1) r) (ncons (size a.1 - size b.1) 0 (xscale (- last 0 a.1) s))) in
    euclid fuel (cancelled a.1 b.1, cancelled a.2 b.2) b
  else (a, b.2).

Definition bezout p q := euclid (4 * (size p + size q)) (trimmed p, [::]) (shrunk (trimmed q, [:: 1])).

Definition changes_sign p low high := (low <= high) && (evaluated p low * evaluated p high <= 0).

(* Whether q is 0 at the one root of p from low to high: a common factor has a root there. *)
Definition vanishes p low high q :=
  let common := (bezout p q).1.1 in let m := modulus common in
  [&& nilp (modulo m q), nilp (modulo m p) & changes_sign common low high].

End Program.

Section Values.
Variables (R : rcfType) (A : operations) (M : model R A).
Implicit Types (p q : seq A) (x : R).

Definition poly_at p x := (Poly (map M p)).[x].

Lemma at_nil x : poly_at [::] x = 0. Proof. exact: horner0. Qed.

Lemma at_cons c p x : poly_at (c :: p) x = M c + x * poly_at p x.
Proof. by rewrite /poly_at /= horner_cons addrC mulrC. Qed.

Lemma at_constant c x : poly_at [:: c] x = M c.
Proof. by rewrite at_cons at_nil mulr0 addr0. Qed.

Lemma at_add p q x : poly_at (xadd p q) x = poly_at p x + poly_at q x.
Proof.
elim: p q => [|a p shorter] [|b q]; rewrite ?at_nil ?addr0 ?add0r //= !at_cons shorter added_toE.
by rewrite mulrDr addrACA.
Qed.

Lemma at_scale c p x : poly_at (xscale c p) x = M c * poly_at p x.
Proof. by elim: p => [|a p shorter] /=; rewrite ?at_nil ?mulr0 // !at_cons shorter multipliedE mulrDr mulrCA. Qed.

Lemma at_mul p q x : poly_at (poly_mul p q) x = poly_at p x * poly_at q x.
Proof.
elim: p => [|a p shorter] /=; first by rewrite at_nil mul0r.
by rewrite at_add at_scale !at_cons shorter zeroE add0r mulrDl mulrA.
Qed.

Lemma at_cat p q x : poly_at (p ++ q) x = poly_at p x + x ^+ size p * poly_at q x.
Proof.
elim: p => [|a p shorter] /=; first by rewrite at_nil add0r mul1r.
by rewrite !at_cons shorter exprS mulrDr addrA mulrA.
Qed.

Lemma evaluatedE p c : M (evaluated p c) = poly_at p (M c).
Proof. by elim: p => [|a p shorter] /=; rewrite ?at_nil ?at_cons !(elementE M) ?shorter. Qed.

Lemma at_trimmed p x : poly_at (trimmed p) x = poly_at p x.
Proof.
elim: p => // a p shorter; rewrite at_cons -shorter /=; case: ifP => [/andP [/nilP -> /(is_zeroP M) ->]|_].
  by rewrite at_nil mulr0 addr0.
exact: at_cons.
Qed.

Lemma at_modulo p q x : poly_at p x = 0 -> poly_at (modulo (modulus p) q) x = poly_at q x.
Proof.
rewrite -at_trimmed [RHS]/= /modulo (at_trimmed (if _ is Some _ then _ else _)) /modulus.
case: (trimmed p) => // c later; case: ifP => // /(is_nonzeroP M) nonzero; set m := xscale _ _.
rewrite lastI -cats1 at_cat at_constant => /(canRL (addKr _)) /(canRL (mulfK nonzero)); rewrite addr0 => power.
have {}power : x ^+ size m = poly_at m x by rewrite size_map power at_scale !(elementE M) !mulNr mulrC.
have lower r : poly_at (lowered m r) x = poly_at r x.
  rewrite /lowered; case dropped: (drop _ r) => [|top [|]] //.
  rewrite -[in RHS](cat_take_drop (size m) r) at_cat at_add at_scale dropped at_constant size_take.
  by rewrite -subn_gt0 -size_drop dropped /= power mulrC.
by elim: q => //= a q shorter; rewrite lower !at_cons shorter.
Qed.

Lemma changes_signP p low high : changes_sign p low high -> exists2 x, M low <= x <= M high & poly_at p x = 0.
Proof.
case/andP => /(no_moreP M) ordered /(no_moreP M); rewrite !(elementE M) !evaluatedE /poly_at.
move: (Poly _) (M low) (M high) ordered => f a b ordered opposite.
have [rising|] := boolP (f.[a] <= 0 <= f.[b]); first by have [x ? /eqP] := poly_ivt ordered rising; exists x.
move=> not_rising; have [|x ?] := @poly_ivt _ (- f) _ _ ordered; last by rewrite rootN => /eqP; exists x.
rewrite !hornerN oppr_le0 oppr_ge0; move: not_rising opposite.
by case: (ltrgt0P f.[a]) => [/pmulr_rle0 ->|/nmulr_rle0 ->|_]; case: (ltrgt0P f.[b]).
Qed.

Lemma vanishesP shrink p low high q root : (forall x, M low <= x <= M high -> poly_at p x = 0 -> x = root) ->
  vanishes shrink p low high q -> poly_at q root = 0.
Proof.
move=> only /and3P [/nilP of_q /nilP of_p /changes_signP [x within /at_modulo same]].
by rewrite -(only x within) -same ?of_q ?of_p at_nil.
Qed.

End Values.

Arguments poly_at : simpl never.
