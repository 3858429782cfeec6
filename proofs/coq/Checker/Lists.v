(* Lists of numbers as vectors. *)

From Chebball Require Import Vectors Integers Numbers Operations Certificate.

(* Entry by entry, where the shorter list goes on with zeros. *)
Fixpoint added A (add : A -> A -> A) u v :=
  match u, v with a :: u, b :: v => add a b :: added add u v | [::], w | w, [::] => w end.

Section Program.
Variable A : operations.
Implicit Types u v : seq A.
Local Open Scope element_scope.

Fixpoint xdot_onto total n u v :=
  match n, u, v with n.+1, a :: u, b :: v => xdot_onto (total + a * b) n u v | _, _, _ => total end.
Definition xdot := xdot_onto 0.
Definition xadd := added (@added_to A).
Definition xscale k u := map (multiplied k) u.
Definition xsub u v := xadd u (map (@negated A) v).
Definition xsum T (f : T -> seq A) s := foldl (fun total a => xadd total (f a)) [::] s.
Definition distance2 n u v := let d := xsub u v in xdot n d d.
Fixpoint xequal n u v := if n is n.+1 then (head 0 u == head 0 v)%E && xequal n (behead u) (behead v) else true.

End Program.

Section Rows.
Variable R : rcfType.

Lemma row_nil n : row_of n [::] = 0 :> 'rV[R]_n.
Proof. by apply/rowP => j; rewrite !mxE nth_nil. Qed.

Lemma row_added A add (f : A -> R) n u v : (forall a b, f (add a b) = f a + f b) ->
  row_of n (map f (added add u v)) = row_of n (map f u) + row_of n (map f v).
Proof.
move=> additive; apply/rowP => j; rewrite !mxE.
by elim: u v (val j) => [|a u rest] [|b v] [|k] //=; rewrite ?add0r ?addr0.
Qed.

Lemma row_scaled A (f g : A -> R) c n u : (forall a, g a = c * f a) -> row_of n (map g u) = c *: row_of n (map f u).
Proof. by move=> scales; apply/rowP => j; rewrite !mxE; elim: u (val j) => [|a u rest] [|k] //=; rewrite mulr0. Qed.

Lemma dot_rows n (s t : seq R) :
  dot (row_of n.+1 s) (row_of n.+1 t) = head 0 s * head 0 t + dot (row_of n (behead s)) (row_of n (behead t)).
Proof.
by rewrite /dot big_ord_recl !mxE -!nth0; congr (_ + _); apply: eq_bigr => j _; rewrite !mxE !nth_behead.
Qed.

Lemma dot_none (u v : 'rV[R]_0) : dot u v = 0. Proof. exact: big_ord0. Qed.

End Rows.

Section Values.
Variables (R : rcfType) (A : operations) (M : model R A).
Local Notation row := (list_by M).

Lemma nilE n : row n [::] = 0. Proof. exact: row_nil. Qed.

Lemma dotE n u v : M (xdot n u v) = dot (row n u) (row n v).
Proof.
rewrite -[RHS]add0r -(zeroE M) /xdot.
elim: n 0%E u v => [|n rest] total; first by move=> u v; rewrite dot_none addr0.
case=> [|a u] [|b v]; rewrite ?nilE ?dot0l ?dot0r ?addr0 //=.
by rewrite rest dot_rows !(elementE M) addrA.
Qed.

Lemma addE n u v : row n (xadd u v) = row n u + row n v. Proof. exact/row_added/added_toE. Qed.

Lemma scaleE n k u : row n (xscale k u) = M k *: row n u.
Proof. by rewrite /list_by -map_comp; apply/row_scaled/multipliedE. Qed.

Lemma subE n u v : row n (xsub u v) = row n u - row n v.
Proof.
rewrite addE -scaleN1r /list_by -map_comp; congr (_ + _).
by apply: row_scaled => a; rewrite /= negatedE mulN1r.
Qed.

Lemma sumE n T (f : T -> seq A) s : row n (xsum f s) = \sum_(a <- s) row n (f a).
Proof.
rewrite /xsum; elim/last_ind: s => [|s a earlier]; first by rewrite big_nil nilE.
by rewrite foldl_rcons addE earlier -cats1 big_cat big_seq1.
Qed.

Lemma distanceE n u v : M (distance2 n u v) = norm2 (row n u - row n v).
Proof. by rewrite dotE subE. Qed.

Lemma entryE n u j : row n u 0 j = M (nth 0%E u j).
Proof. by rewrite mxE; elim: u (val j) => [|a u rest] [|k] //=; rewrite zeroE. Qed.

Lemma equal_listsP n u v : xequal n u v -> row n u = row n v.
Proof.
move=> same; apply/rowP => -[j small]; rewrite !entryE /=.
elim: n j u v small same => // n rest [|j] u v small /andP [first others]; first by rewrite !nth0; apply: equalP.
by rewrite -!nth_behead; apply: rest.
Qed.

(* `rewrite !(listE M)` turns operations on numbers and on lists into those of R and of 'rV[R]_n. *)
Definition listE := (distanceE, dotE, subE, addE, scaleE, elementE M).

End Values.

Arguments equal_listsP {R A} M {n u v}.
Arguments xdot : simpl never.
Arguments distance2 : simpl never.
