(* Rows that are rounded to machine integers. They confirm nearly every sign, and the exact rows decide the rest. *)

From Chebball Require Import Integers Points Balls Tableaus.

Local Open Scope Z_scope.

Definition screen_unit := Z.shiftl 1 20.

(* The divisor that brings the coefficient of y near to screen_unit. *)
Definition divisor row := Z.max 1 (Z.abs (column_y row) / screen_unit).
Definition screen row := let q := divisor row in column_map (fun k => k / q) row.

Definition size_onto := foldl (fun total k => total + Z.abs k).

(* What an error of 1 in each entry of a row can change in its pairing with v. *)
Definition leeway v := size_onto (Z.abs (column_y v) + Z.abs (column_w v)) (column_xs v).

(* The screen of the middles, if the errors are no larger than those of the rounding. *)
Definition gauge_screen g :=
  if rough g is Some (middles, errors) then
    let q := divisor middles in
    if all (fun e => e <=? q) [:: column_y errors, column_w errors & column_xs errors] then Some (screen middles) else
      None
  else None.

Lemma size_ontoE total l : size_onto total l = total + size_onto 0 l.
Proof. by elim: l total => [|k l rest] total /=; [|rewrite (rest (total + _)) (rest (0 + _))]; lia. Qed.

Lemma size_onto_ge0 l : 0 <=? size_onto 0 l.
Proof. by elim: l => //= k l; rewrite (size_ontoE (0 + _)); lia. Qed.

(* A bound on each term of a dot product bounds the whole. *)
Lemma termwise (f g : Z -> Z) q n l m a b : 0 < q -> (forall k x, k \in l -> k * g x <= q * (f k * x + Z.abs x)) ->
  zdot_onto a n l (map g m) - a <= q * (zdot_onto b n (map f l) m - b + size_onto 0 m).
Proof.
move=> q_gt0; have no_terms m' a' b' : a' - a' <= q * (b' - b' + size_onto 0 m') by have := size_onto_ge0 m'; nia.
elim: n l m a b => [|n rest] [|k l] [|x m] a b each; try exact: no_terms.
have := @rest l m (a + k * g x) (b + f k * x) (fun j y later => each j y (@mem_behead _ (k :: l) j later)).
by have := each k x (mem_head _ _); rewrite /= (size_ontoE (0 + _)); lia.
Qed.

Lemma rounded_term q k x : 0 < q -> k * x <= q * (k / q * x + Z.abs x).
Proof.
move=> q_gt0; have := Z.mul_div_le k q q_gt0; have := Z.mul_succ_div_gt k q q_gt0.
by move: (k / q) => r; case: (Z.abs_spec x) => -[? ->]; nia.
Qed.

Lemma divisor_gt0 row : 0 < divisor row.
Proof. exact: Z.lt_le_trans (Z.le_max_l _ _). Qed.

Lemma screen_bound n row v : pairing n row v <= divisor row * (pairing n (screen row) v + leeway v).
Proof.
rewrite /screen /leeway /pairing size_ontoE /zdot; move: (divisor row) (divisor_gt0 row) => q q_gt0.
have term k x := @rounded_term q k x q_gt0; cbn [column_map column_xs column_y column_w].
have := @termwise (fun k => k / q) id q n (column_xs row) (column_xs v) 0 0 q_gt0 (fun k x _ => term k x);
  rewrite map_id.
move: (term (column_y row) (column_y v)) (term (column_w row) (column_w v)).
by move: (column_y row / q) (column_w row / q) => y w; lia.
Qed.

Lemma screenP n row v : pairing n (screen row) v + leeway v <? 0 -> pairing n row v <? 0.
Proof. by have := @screen_bound n row v; move: (divisor row) (divisor_gt0 row) => q; nia. Qed.

Lemma pairing_without_step n row w : step w = [::] -> pairing n row (root_part (lift_of n w)) = 0.
Proof.
have nothing l : zdot n l [::] = 0 by case: n l => [|?] [].
by rewrite /pairing /= => ->; rewrite /= !nothing; lia.
Qed.

Lemma rational_sign n row w : step w = [::] -> pairing n (screen row) (rational_part (lift_of n w)) +
  leeway (rational_part (lift_of n w)) <? 0 -> sign_at n row (lift_of n w) = Lt.
Proof. by move=> rational /screenP /Z.ltb_lt; rewrite /sign_at pairing_without_step. Qed.

Lemma gauge_screenP n g row w (v := rational_part (lift_of n w)) : gauge_screen g = Some row -> step w = [::] ->
  pairing n row v + 2 * leeway v <? 0 -> holds n g w.
Proof.
rewrite /gauge_screen /holds; case: (rough g) => // -[middles errors]; cbv zeta; rewrite -/v.
case: ifP => // /and3P [of_y of_w /allP of_xs] [<-] rational negative; apply/orP; left.
have -> : at_most n (middles, errors) (root_part (lift_of n w)) = 0.
  have nothing l : zdot n l [::] = 0 by case: (n) l => [|?] [].
  by rewrite /at_most /pairing /= rational /= !nothing; lia.
suff : at_most n (middles, errors) v < 0 by rewrite /root_sign; case: (at_most _ _ _).
have := @screen_bound n middles v; move: (divisor middles) (divisor_gt0 middles) of_y of_w of_xs =>
  q q_gt0 of_y of_w of_xs.
rewrite /at_most; cbn [fst snd]; set lost := pairing n errors _; suff : lost <= q * leeway v by nia.
have term k x : k <=? q -> k * Z.abs x <= q * (0 * x + Z.abs x) by nia.
have zeros l m : zdot_onto 0 n [seq 0 | _ : Z <- l] m = 0 by elim: (n) l m => [|d rest] [|k l] [|x m] //=; rewrite rest.
have := @termwise (fun=> 0) Z.abs q n _ (column_xs v) 0 0 q_gt0 (fun k x k_in => term k x (of_xs k k_in)).
move: (term _ (column_y v) of_y) (term _ (column_w v) of_w);
  rewrite zeros /lost /leeway (size_ontoE (_ + _)) /pairing /zdot.
by cbn [column_xs column_y column_w]; clearbody v; lia.
Qed.
