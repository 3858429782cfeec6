(* Exact arithmetic with polynomials in alpha and their square roots, and the test for 0.

   As in Surds.v, the roots need not be independent, and their order affects only the size of a tower. *)

From Coq Require Import Sumbool.
From Chebball Require Import Integers Surds Numbers Operations Lists Polynomials Ladders Isolation.

Local Notation poly_at := (poly_at (real_model _)).

(* A field, with what is worked out once for it. *)
Record setting := Setting {
  field_of :> field;
  reduction : option (seq real);
  near_alpha : ladder;
  reductionE : reduction = modulus (map of_Z (polynomial field_of));
  near_alphaP : forall R alpha, @is_the_root R field_of alpha -> holds_in near_alpha alpha
}.

Definition setting_of F :=
  @Setting F _ (root_ladder F None first_unit) erefl (fun R alpha => @root_ladderP R F alpha None).

(* Arithmetic on integers reduces no fractions. These factors, which affect speed only, make integers of a list. *)
Definition clearing :=
  foldl (fun d x => if form_of x is Known (Surd _ e) then Z.to_pos (Z.lcm (Zpos d) (Zpos e)) else d) xH.
Definition to_coprime s :=
  let common := foldl (fun g x => if form_of x is Known (Surd (Whole k) _) then Z.gcd g k else g) 0%Z s in
  of_rational (Fraction (Zpos (clearing s)) (Z.to_pos common)).

Section Program.
Variable S : setting.
Implicit Types p q : seq real.

Definition poly_ladder q :=
  foldr (fun c later => ladder_add (ladder_constant c) (ladder_mul (near_alpha S) later)) (ladder_constant 0%X) q.

Definition poly_sign q :=
  match trimmed q with
  | [::] => Some Eq
  | [:: c] => Some (sign c)
  | _ => settled_sign (poly_ladder q)
           (fun _ => vanishes to_coprime (map of_Z (polynomial S)) (of_rational (first_end S))
                              (of_rational (second_end S)) q)
  end.

Definition poly_positive q := if poly_sign q is Some Gt then true else false.

(* Above r a b is a + b sqrt(r). *)
Inductive tower := Ground of seq real | Above of {r | poly_positive r} & tower & tower.

Definition nothing := Ground [::].
Definition above r a b := if b is Ground [::] then a else Above r a b.

Fixpoint order p q :=
  match p, q with
  | a :: p, b :: q => match sign (a - b)%X with Eq => order p q | unequal => unequal end
  | [::], [::] => Eq | [::], _ => Lt | _, [::] => Gt
  end.

Definition field_mul p q :=
  let d := of_Z (Zpos (clearing p)) in let e := of_Z (Zpos (clearing q)) in
  xscale (real_inv (d * e)) (modulo (reduction S) (poly_mul (xscale d p) (xscale e q))).

Fixpoint scaled p t :=
  match t with
  | Ground q => Ground (field_mul p q)
  | Above r a b => above r (scaled p a) (scaled p b)
  end.

Definition tower_opp := scaled [:: of_Z (-1)].

Fixpoint tower_add s : tower -> tower := fix add_s t :=
  match s, t with
  | Ground p, Ground q => Ground (trimmed (xadd p q))
  | Ground _, Above q c d => Above q (add_s c) d
  | Above r a b, Ground _ => Above r (tower_add a t) b
  | Above r a b, Above q c d =>
      match order (sval r) (sval q) with
      | Eq => above r (tower_add a c) (tower_add b d) | Gt => Above r (tower_add a t) b | Lt => Above q (add_s c) d
      end
  end.

Fixpoint by_root r t :=
  if t is Above q a b then
    match order (sval r) (sval q) with
    | Eq => above r (scaled (sval r) b) a | Gt => Above r nothing t | Lt => above q (by_root r a) (by_root r b)
    end
  else above r nothing t.

Fixpoint tower_mul s t :=
  match s with Ground p => scaled p t | Above r a b => tower_add (tower_mul a t) (by_root r (tower_mul b t)) end.

Definition tower_norm (r : {r | poly_positive r}) a b :=
  tower_add (tower_mul a a) (tower_opp (scaled (sval r) (tower_mul b b))).

Fixpoint tower_ladder t :=
  match t with
  | Ground q => poly_ladder q
  | Above r a b => ladder_add (tower_ladder a) (ladder_mul (tower_ladder b) (ladder_sqrt (poly_ladder (sval r))))
  end.

(* If the norm is 0, then a = b sqrt(r) or a = -b sqrt(r), and the signs tell which. *)
Fixpoint tower_zero fuel t :=
  match t, fuel with
  | Ground q, _ => if poly_sign q is Some Eq then true else false
  | Above r a b, fuel.+1 =>
      tower_zero fuel (tower_norm r a b) &&
      (tower_zero fuel a || if sign_by 20 (ladder_mul (tower_ladder a) (tower_ladder b)) is Some Lt
        then true else false)
  | _, _ => false
  end.

(* More square roots than any computer could multiply out. *)
Definition most_roots := 64%N.

(* A proposal. Where the polynomial shares a factor with q, alpha is a root of the other factor. *)
Fixpoint proposed_inverse fuel t :=
  match t, fuel with
  | Ground q, _ =>
      let first := bezout to_coprime (map of_Z (polynomial S)) q in
      let: (common, cofactor) := if (size first.1.1 <= 1)%N then first.1 else (bezout to_coprime first.2 q).1 in
      scaled [:: real_inv (head 1%X common)] (Ground cofactor)
  | Above r a b, fuel.+1 =>
      let norm := tower_norm r a b in
      if tower_zero fuel norm then proposed_inverse fuel (tower_add a a)
      else tower_mul (Above r a (tower_opp b)) (proposed_inverse fuel norm)
  | _, _ => t
  end.

Definition tower_inv t :=
  let u := proposed_inverse most_roots t in
  if tower_zero most_roots (tower_add (tower_mul t u) (Ground [:: of_Z (-1)])) then Some u else None.

Definition tower_sqrt t :=
  if t is Ground q then
    if sumbool_of_bool (poly_positive q) is left positive
      then Some (Above (exist _ q positive) nothing (Ground [:: 1%X]))
    else if poly_sign q is Some (Lt | Eq) then Some nothing else None
  else None.

Section Values.
Variables (R : rcfType) (alpha : R).

Fixpoint tower_value t : R :=
  match t with
  | Ground q => poly_at q alpha
  | Above r a b => tower_value a + tower_value b * Num.sqrt (poly_at (sval r) alpha)
  end.

Local Notation "[ t ]" := (tower_value t).
Local Notation sqrt r := (Num.sqrt (poly_at (sval r) alpha)).

Variable the_root : is_the_root S alpha.

Lemma in_poly q : holds_in (poly_ladder q) (poly_at q alpha).
Proof.
elim: q => [|c q shorter]; first by rewrite at_nil -(zr0 R) -value_Z; apply: in_constant.
by rewrite at_cons; apply: in_add (in_mul (near_alphaP the_root) shorter); apply: in_constant.
Qed.

Lemma poly_signP q s : poly_sign q = Some s -> sgn (poly_at q alpha) = s.
Proof.
rewrite /poly_sign; case short: (trimmed q) => [|c [|d later]].
- by case=> <-; rewrite -at_trimmed short at_nil /sgn ltxx.
- by case=> <-; rewrite -at_trimmed short at_constant (signE R).
apply: settled_signP (in_poly (q := q)) _; apply: vanishesP => x; rewrite /= !value_rational at_polynomial => ? /eqP ?.
exact/the_root.
Qed.

Lemma radicand_gt0 (r : {r | poly_positive r}) : 0 < poly_at (sval r) alpha.
Proof.
by case: r => q /=; rewrite /poly_positive; case found: poly_sign => [[]|] //; rewrite -sgn_positive (poly_signP found).
Qed.

Lemma radicand_square (r : {r | poly_positive r}) : poly_at (sval r) alpha = sqrt r * sqrt r.
Proof. by rewrite -expr2 sqr_sqrtr // ltW // radicand_gt0. Qed.

Lemma aboveE r a b : [above r a b] = [a] + [b] * sqrt r.
Proof. by case: b => [[|]|] //=; rewrite at_nil mul0r addr0. Qed.

Lemma orderP p q : order p q = Eq -> poly_at p alpha = poly_at q alpha.
Proof.
elim: p q => [|a p shorter] [|b q] //=; rewrite (signE R) valueD valueN; case: sgnP => // /subr0_eq same /shorter rest.
by rewrite !at_cons rest /= same.
Qed.

Lemma scaledE p t : [scaled p t] = poly_at p alpha * [t].
Proof.
elim: t => [q|r a of_a b of_b] /=; last by rewrite aboveE of_a of_b mulrDr mulrA.
rewrite at_scale reductionE at_modulo; last by rewrite at_polynomial; have [_ /eqP] := (the_root alpha).2 erefl.
by rewrite at_mul !at_scale /= !(realE R); field; rewrite !pr_neq0.
Qed.

Lemma tower_oppE t : [tower_opp t] = - [t].
Proof. by rewrite scaledE at_constant /= value_Z (zrN _ 1) zr1 mulN1r. Qed.

Lemma tower_addE s t : [tower_add s t] = [s] + [t].
Proof.
elim: s t => [p|r a of_a b of_b]; elim=> [l|q c of_c d _]; first by rewrite /= at_trimmed at_add.
- by move: of_c => /= ->; rewrite addrA.
- by rewrite /= of_a /= addrAC.
rewrite /=; case same: order; first by rewrite aboveE of_a of_b (orderP same) mulrDl addrACA.
  by move: of_c => /= ->; rewrite addrA.
by rewrite /= of_a /= addrAC.
Qed.

Lemma by_rootE r t : [by_root r t] = [t] * sqrt r.
Proof.
elim: t => [k|q a of_a b of_b]; first by rewrite (aboveE r nothing (Ground k)) /= at_nil add0r.
rewrite /=; case same: order; rewrite ?aboveE ?of_a ?of_b /= ?at_nil ?add0r //; last by ring.
by rewrite scaledE -(orderP same) {1}radicand_square; ring.
Qed.

Lemma tower_mulE s t : [tower_mul s t] = [s] * [t].
Proof. by elim: s => [k|r a of_a b of_b] /=; rewrite ?scaledE // tower_addE by_rootE of_a of_b; ring. Qed.

Lemma in_tower t : holds_in (tower_ladder t) [t].
Proof. by elim: t => [q|r a of_a b of_b]; [apply: in_poly | apply/(in_add of_a)/(in_mul of_b)/in_sqrt/in_poly]. Qed.

Lemma tower_zeroP fuel t : tower_zero fuel t -> [t] = 0.
Proof.
have ground q : (if poly_sign q is Some Eq then true else false) -> poly_at q alpha = 0.
  by case found: poly_sign => [[]|] //; move/poly_signP: found; case: sgnP.
elim: fuel t => [|fuel fewer] [q /ground //|r a b] //; cbn [tower_zero tower_value]; case/andP => /fewer.
rewrite tower_addE tower_oppE scaledE !tower_mulE {1}radicand_square => norm.
have /eqP : ([a] + [b] * sqrt r) * ([a] - [b] * sqrt r) = 0 by rewrite -norm; ring.
rewrite mulf_eq0 => /predU1P [//|/eqP /subr0_eq same] /orP [/fewer zero|]; first by rewrite -same zero addr0.
case found: sign_by => [[]|] //; move/(sign_byP (in_mul (in_tower (t := a)) (in_tower (t := b)))): found.
by case: sgnP => //; rewrite same mulrAC -expr2 ltNge mulr_ge0 ?sqr_ge0 ?sqrtr_ge0.
Qed.

Lemma tower_invP t u : tower_inv t = Some u -> [u] = [t]^-1.
Proof.
rewrite /tower_inv; move: (proposed_inverse _ _) => v; case: ifP => // /tower_zeroP + [<-].
by rewrite tower_addE tower_mulE /= at_constant /= value_Z (zrN _ 1) zr1 => /subr0_eq /mulr1_eq.
Qed.

Lemma tower_sqrtP t u : tower_sqrt t = Some u -> [u] = Num.sqrt [t].
Proof.
case: t => //= q; case: sumbool_of_bool => [positive [<-]|_].
  by rewrite /= at_nil at_constant /= value_Z zr1 add0r mul1r.
case found: poly_sign => [s|] //; move/poly_signP: found => <-.
by case: sgnP => // [/ltW small|zero] [<-]; rewrite /= at_nil ler0_sqrtr ?zero.
Qed.

End Values.
End Program.
