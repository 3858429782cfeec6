(* How a check ends. The notations stop at the first failure, and evaluate nothing after it. *)

From Coq Require String.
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
