(* The file of --problem, as certificates/FORMAT-problem.md specifies it, rewritten with the keys of a certificate.

   Nothing is proved about this file, and no proof relies on it. *)

From Chebball Require Import Integers Numbers Certificate Verdicts Json.

Local Open Scope Z_scope.

Definition squares v :=
  do radii <- entries read_rational v; expect "S6" : all (fun r => 0 <=? numerator r) radii;
  Ok (Array (long_map (fun '(Fraction k d) => Ratio (k * k) (Zpos (d * d))) radii)).

Definition for_each balls v := if balls is Array s then Array (long_map (fun _ => v) s) else Null.

(* The centers and the squared radii. *)
Definition given_balls v :=
  match lookup v "centers", lookup v "radii", lookup v "radii_squared" with
  | None, None, None => let points := key v "points" in Ok (points, for_each points (Integer 0))
  | Some centers, Some radii, None => do radii <- squares radii; Ok (centers, radii)
  | Some centers, None, Some radii => Ok (centers, radii)
  | _, _, _ => Refused (Malformed "S6")
  end.

Definition given_holes centers v :=
  let listed radii := if radii is Array _ then radii else for_each centers radii in
  match key v "inner_radii", key v "inner_radii_squared" with
  | Null, Null => Ok [::]
  | Null, radii => Ok [:: ("inner_radii_squared", listed radii)]
  | radii, Null => do radii <- squares (listed radii); Ok [:: ("inner_radii_squared", radii)]
  | _, _ => Refused (Malformed "S6")
  end.

Definition given_halfspaces v :=
  if v is Null then Ok [::] else
  do _ <- keys v [:: "A"; "b"] [::];
  Ok (if (key v "A", key v "b") is (Array [::], Array [::]) then [::] else [:: ("halfspaces", v)]).

Definition as_in_a_certificate v :=
  do (centers, radii) <- given_balls v; do holes <- given_holes centers v;
  do halfspaces <- given_halfspaces (key v "halfspaces");
  let field := if has_key (key v "field") "polynomial" then [:: ("field", key v "field")] else [::] in
  Ok (Object [:: ("centers", centers), ("radii_squared", radii) & holes ++ halfspaces ++ field]).
