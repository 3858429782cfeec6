(* The libraries and settings that every file uses. *)

From mathcomp Require Export all_ssreflect all_algebra.
Export Order.TTheory GRing.Theory Num.Theory.

#[export] Set Implicit Arguments.
#[export] Unset Strict Implicit.
Open Scope ring_scope.
