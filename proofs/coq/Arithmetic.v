(* Tactics for routine arithmetic in any real field.

   MathComp's algebra library has no decision procedure of its own, so this file
   connects its operations to the polynomial normaliser of Coq's standard library.
   Nothing here has to be trusted: the kernel checks whatever the tactics produce. *)

From Coq Require BinNat BinList Ring_theory Ring_polynom Nnat Pnat.
From Chebball Require Import Prelude.

Inductive expr :=
| Atom of BinNums.positive
| Natural of nat
| Reciprocal of nat
| Opposite of expr
| Sum of expr & expr
| Product of expr & expr
| Square of expr.

Fixpoint polynomial (e : expr) : Ring_polynom.PExpr rat :=
  match e with
  | Atom k => Ring_polynom.PEX _ k
  | Natural k => Ring_polynom.PEc k%:R
  | Reciprocal k => Ring_polynom.PEc k%:R^-1
  | Opposite a => Ring_polynom.PEopp (polynomial a)
  | Sum a b => Ring_polynom.PEadd (polynomial a) (polynomial b)
  | Product a b => Ring_polynom.PEmul (polynomial a) (polynomial b)
  | Square a => Ring_polynom.PEmul (polynomial a) (polynomial a)
  end.

Definition normal_form (e : expr) :=
  Ring_polynom.norm_aux 0 1 +%R *%R (fun a b : rat => a - b) -%R eq_op (polynomial e).

(* Whether e is a rational constant that passes the test. *)
Definition constant_with (test : pred rat) (e : expr) :=
  if normal_form e is Ring_polynom.Pc c then test c else false.

Section Meaning.
Variables (R : realFieldType) (atoms : seq R).

Fixpoint meaning (e : expr) : R :=
  match e with
  | Atom k => BinList.nth 0 k atoms
  | Natural k => k%:R
  | Reciprocal k => k%:R^-1
  | Opposite a => - meaning a
  | Sum a b => meaning a + meaning b
  | Product a b => meaning a * meaning b
  | Square a => meaning a ^+ 2
  end.

Lemma constant_withP test e : constant_with test e -> exists2 c, test c & meaning e = ratr c.
Proof.
pose minus (a b : R) := a - b.
have equality := Ring_theory.Eqsth R.
have congruent := Ring_theory.Eq_ext (@GRing.add R) *%R -%R.
have laws : Ring_theory.ring_theory 0 1 +%R *%R minus -%R eq.
  split=> //; [exact: add0r | exact: addrC | exact: addrA | exact: mul1r
              | exact: mulrC | exact: mulrA | exact: mulrDl | exact: subrr].
have embedding : Ring_theory.ring_morph 0 1 +%R *%R minus -%R eq
    0 1 +%R *%R (fun a b : rat => a - b) -%R eq_op ratr.
  split; [exact: rmorph0 | exact: rmorph1 | exact: rmorphD | exact: rmorphB
         | exact: rmorphM | exact: rmorphN | by move=> a b /eqP ->].
have := Ring_polynom.norm_aux_spec equality congruent (Ring_theory.Rth_ARth equality congruent laws)
  embedding (Ring_theory.pow_N_th _ _ equality) atoms (polynomial e).
rewrite /constant_with -/(normal_form e); case: (normal_form e) => //= c same passes.
exists c => //; rewrite -{}same.
by elim: e => /= [k|k|k|a ->|a -> b ->|a -> b ->|a ->] //; rewrite ?fmorphV /= ratr_nat.
Qed.

Lemma decide_eq a b : constant_with (pred1 0) (Sum b (Opposite a)) -> meaning a = meaning b.
Proof. by case/constant_withP => c /eqP -> /= /eqP; rewrite rmorph0 subr_eq0 => /eqP. Qed.

Lemma decide_le a b : constant_with (>= 0) (Sum b (Opposite a)) -> meaning a <= meaning b.
Proof. by case/constant_withP => c passes /= gap; rewrite -subr_ge0 gap ler0q. Qed.

Lemma decide_lt a b : constant_with (> 0) (Sum b (Opposite a)) -> meaning a < meaning b.
Proof. by case/constant_withP => c passes /= gap; rewrite -subr_gt0 gap ltr0q. Qed.

End Meaning.

(* The place of t among the atoms, counted from 1, and the atoms with t among them. *)
Ltac locate t atoms :=
  lazymatch atoms with
  | nil => constr:((BinNums.xH, t :: atoms))
  | ?first :: ?rest =>
      match constr:(tt) with
      | _ => let _ := match goal with _ => unify first t end in constr:((BinNums.xH, atoms))
      | _ => lazymatch locate t rest with (?k, ?more) => constr:((BinPos.Pos.succ k, first :: more)) end
      end
  end.

Ltac numeral k := lazymatch k with O => idtac | S ?j => numeral j end.

Ltac reify t atoms :=
  let unary op a := lazymatch reify a atoms with (?ea, ?more) => constr:((op ea, more)) end in
  let binary op a b :=
    lazymatch reify a atoms with (?ea, ?more) =>
    lazymatch reify b more with (?eb, ?most) => constr:((op ea eb, most)) end end in
  match t with
  | 0 => constr:((Natural 0, atoms))
  | 1 => constr:((Natural 1, atoms))
  | ?k%:R => let _ := match goal with _ => numeral k end in constr:((Natural k, atoms))
  | ?k%:R^-1 => let _ := match goal with _ => numeral k end in constr:((Reciprocal k, atoms))
  | - ?a => unary Opposite a
  | ?a ^+ 2 => unary Square a
  | ?a + ?b => binary Sum a b
  | ?a * ?b => binary Product a b
  | _ => lazymatch locate t atoms with (?k, ?more) => constr:((Atom k, more)) end
  end.

(* Proves a = b, a <= b or a < b when b - a expands to a rational constant of the right sign. *)
Ltac arithmetic :=
  let settle rule a b :=
    let T := type of a in
    lazymatch reify a (@nil T) with (?ea, ?more) =>
    lazymatch reify b more with (?eb, ?atoms) =>
      apply: (rule _ atoms ea eb); vm_compute; reflexivity end end in
  lazymatch goal with
  | |- ?a = ?b => settle @decide_eq a b
  | |- is_true (?a <= ?b) => settle @decide_le a b
  | |- is_true (?a < ?b) => settle @decide_lt a b
  end.

Section Gaps.
Variable R : realFieldType.
Implicit Types a b gap : R.

(* An inequality follows from naming its gap. *)
Lemma le_by gap a b : b - a = gap -> 0 <= gap -> a <= b.
Proof. by move=> <-; rewrite subr_ge0. Qed.

Lemma lt_by gap a b : b - a = gap -> 0 < gap -> a < b.
Proof. by move=> <-; rewrite subr_gt0. Qed.

End Gaps.

Arguments le_by {R} gap {a b}.
Arguments lt_by {R} gap {a b}.
