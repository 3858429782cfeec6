(* How a check ends. The notations stop at the first failure, and evaluate nothing after it. *)

From Coq Require String List.
From Chebball Require Import Prelude.

Notation string := String.string.
Export String.StringSyntax.
Open Scope string_scope.
Open Scope ring_scope.

Inductive refusal := Malformed of string | Rejected of string | Undecided of string.
Inductive result A := Ok of A | Refused of refusal.
Arguments Refused {A}.

Notation "'require' condition : test ; rest" := (if test then rest else Refused (Rejected condition))
  (at level 200, condition at level 0, test at level 100, rest at level 200).
Notation "'do' x <- first ; rest" := (match first with Ok x => rest | Refused why => Refused why end)
  (at level 200, x pattern, first at level 100, rest at level 200).
Notation passed := (Ok tt).

Fixpoint each A (f : A -> result unit) s := if s is a :: s then do _ <- f a; each f s else passed.

Lemma eachP A (f : A -> result unit) s : each f s = passed -> all (fun a => if f a is Ok _ then true else false) s.
Proof. by elim: s => //= a s; case: (f a). Qed.

Fixpoint traverse_onto A B (f : A -> result B) done s :=
  if s is a :: s then do b <- f a; traverse_onto f (b :: done) s else Ok (rev done).
Definition traverse A B (f : A -> result B) := traverse_onto f [::].

Lemma traverseP A B (f : A -> result B) (Q : A -> B -> Prop) s t :
  (forall a b, f a = Ok b -> Q a b) -> traverse f s = Ok t -> List.Forall2 Q s t.
Proof.
move=> step; suff onto done : traverse_onto f done s = Ok t -> exists2 u, t = rev done ++ u & List.Forall2 Q s u.
  by case/onto => u ->.
elim: s done => [|a s rest] done /=; first by case=> <-; exists [::]; rewrite ?cats0.
case found: (f a) => [b|] // /rest [u -> others].
by exists (b :: u); [rewrite rev_cons cat_rcons | constructor; first apply: step].
Qed.
