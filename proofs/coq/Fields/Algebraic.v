(* The numbers of a certificate with a field: all that is made from alpha by arithmetic and by square roots.

   Each keeps the term that made it, which says what it is and is never read by the program. Its intervals and its
   exact form are worked out when a sign asks for them. *)

From Chebball Require Import Integers Numbers Operations Polynomials Ladders Isolation Towers.

Inductive term := InAlpha of seq real | Plus of term & term | Times of term & term | Minus of term | Inverse of term
  | SquareRoot of term.

Fixpoint term_value (R : rcfType) (alpha : R) t : R :=
  match t with
  | InAlpha q => poly_at (real_model R) q alpha
  | Plus a b => term_value alpha a + term_value alpha b
  | Times a b => term_value alpha a * term_value alpha b
  | Minus a => - term_value alpha a
  | Inverse a => (term_value alpha a)^-1
  | SquareRoot a => Num.sqrt (term_value alpha a)
  end.

Section Numbers.
Variable S : setting.

Definition agree t l (exact : later (option (tower S))) := forall R alpha, @is_the_root R S alpha ->
  holds_in l (term_value alpha t) /\ forall e, force exact = Some e -> tower_value alpha e = term_value alpha t.

(* The grade is 0 without square roots, 2 after a division by them, and otherwise 1. It affects speed only. *)
Record algebraic := Algebraic {
  grade : Z; term_of : term; intervals : ladder; exact_of : later (option (tower S));
  agreement : agree term_of intervals exact_of
}.

Definition few_roots x := (grade x <? 2)%Z.

Definition lazily (f : tower S -> option (tower S)) x := delay (fun _ => obind f (force (exact_of x))).
Definition lazily2 (f : tower S -> tower S -> tower S) x y := lazily (fun a => omap (f a) (force (exact_of y))) x.

Fact polynomial_agrees q : agree (InAlpha q) (poly_ladder S q) (Later (Some (Ground S (trimmed q)))).
Proof. by move=> R alpha the_root; split=> [|e [<-]]; [apply: in_poly | apply: at_trimmed]. Qed.

Fact constant_agrees c : agree (InAlpha [:: c]) (ladder_constant c) (Later (Some (Ground S (trimmed [:: c])))).
Proof.
move=> R alpha the_root; split; last by case: (polynomial_agrees [:: c] the_root).
by rewrite /= at_constant; apply: in_constant.
Qed.

Lemma function_agrees x t l f :
  (forall R alpha, @is_the_root R S alpha -> let a := term_value alpha (term_of x) in
     (holds_in (intervals x) a -> holds_in l (term_value alpha t)) /\
     forall e u, tower_value alpha e = a -> f e = Some u -> tower_value alpha u = term_value alpha t) ->
  agree t l (lazily f x).
Proof.
move=> step R alpha the_root; have [near exact] := agreement x the_root; have [rough fine] := step R alpha the_root.
by split=> [|u]; [apply: rough | rewrite /=; case: (force _) exact => // e /(_ e erefl); apply: fine].
Qed.

Fact add_agrees x y :
  agree (Plus (term_of x) (term_of y)) (ladder_add (intervals x) (intervals y)) (lazily2 (@tower_add S) x y).
Proof.
apply: function_agrees => R alpha the_root /=; have [near exact] := agreement y the_root.
split=> [/in_add|e u <-]; first exact.
by case: (force _) exact => // d /(_ d erefl) <- [<-]; apply: tower_addE.
Qed.

Fact mul_agrees x y :
  agree (Times (term_of x) (term_of y)) (ladder_mul (intervals x) (intervals y)) (lazily2 (@tower_mul S) x y).
Proof.
apply: function_agrees => R alpha the_root /=; have [near exact] := agreement y the_root.
split=> [/in_mul|e u <-]; first exact.
by case: (force _) exact => // d /(_ d erefl) <- [<-]; apply: tower_mulE.
Qed.

Fact opp_agrees x : agree (Minus (term_of x)) (ladder_opp (intervals x)) (lazily (Some \o @tower_opp S) x).
Proof. by apply: function_agrees => R alpha the_root /=; split=> [/in_opp //|e u <- [<-]]; apply: tower_oppE. Qed.

Fact inv_agrees x : agree (Inverse (term_of x)) (ladder_inv (intervals x)) (lazily (@tower_inv S) x).
Proof. by apply: function_agrees => R alpha the_root /=; split=> [/in_inv //|e u <-]; apply: tower_invP. Qed.

Fact sqrt_agrees x : agree (SquareRoot (term_of x)) (ladder_sqrt (intervals x)) (lazily (@tower_sqrt S) x).
Proof. by apply: function_agrees => R alpha the_root /=; split=> [/in_sqrt //|e u <-]; apply: tower_sqrtP. Qed.

Definition algebraic_sign x :=
  settled_sign (intervals x) (fun _ => if force (exact_of x) is Some t then tower_zero most_roots t else false).

Definition numbers := @Operations algebraic (fun c => Algebraic 0 (constant_agrees c))
  (fun x y => Algebraic (Z.max (grade x) (grade y)) (add_agrees x y))
  (fun x y => Algebraic (Z.max (grade x) (grade y)) (mul_agrees x y))
  (fun x => Algebraic (grade x) (opp_agrees x)) (fun x => Algebraic (Z.min 2 (2 * grade x)) (inv_agrees x))
  algebraic_sign.

Definition in_alpha (q : seq rational) : numbers := Algebraic 0 (polynomial_agrees (map of_rational q)).
Definition square_root (x : numbers) : numbers := Algebraic (Z.max 1 (grade x)) (sqrt_agrees x).

Section Values.
Variables (R : rcfType) (alpha : R) (the_root : is_the_root S alpha).

Fact algebraic_signP x s : algebraic_sign x = Some s -> sgn (term_value alpha (term_of x)) = s.
Proof.
have [near exact] := agreement x the_root; apply: settled_signP near _.
by case: (force _) exact => // e /(_ e erefl) <-; apply: tower_zeroP.
Qed.

Definition at_alpha : model R numbers := @Model R numbers (fun x => term_value alpha (term_of x))
  (fun c => at_constant _ c alpha) (fun _ _ => erefl) (fun _ _ => erefl) (fun=> erefl) (fun=> erefl) algebraic_signP.

Lemma in_alphaE q : at_alpha (in_alpha q) = (Poly (map qr q)).[alpha].
Proof. by rewrite /= /poly_at -map_comp (eq_map (value_rational R)). Qed.

Lemma square_rootE x : at_alpha (square_root x) = Num.sqrt (at_alpha x).
Proof. by []. Qed.

End Values.
End Numbers.
