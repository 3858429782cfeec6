(* A whole certificate for each claim and each rule, read and checked inside Coq. They are files of the corpus and
   examples of the format's pages, with "3/4" written as 3 # 4. *)

From Chebball Require Import Integers Verdicts Json Judge.

Local Open Scope Z_scope.
Local Coercion Integer : Z >-> json.
Local Coercion Text : String.string >-> json.
Local Notation "a # b" := (Ratio a b) (at level 40).
Local Notation "name ::: v" := (name, v : json) (at level 60, only parsing).
Local Notation "<[ a ; .. ; b ]>" := (Array (@cons json a .. (@cons json b nil) ..)).
Local Notation "<{ a ; .. ; b }>" := (Object (cons a .. (cons b nil) ..)).

Definition is_verified v := if judge None v is Ok _ then true else false.

Example multipliers_and_directions_run : is_verified
  <{"format" ::: 1; "problem" ::: <{"centers" ::: <[<[-3; 0]>; <[3; 0]>]>; "radii_squared" ::: <[25; 25]>}>;
    "claim" ::: "center"; "status" ::: "optimal"; "center" ::: <[0; 0]>; "radius_squared" ::: 16;
    "upper" ::: <{"rule" ::: "multipliers"; "balls" ::: <[0; 1]>; "values" ::: <[1 # 2; 1 # 2]>}>;
    "lower" ::: <{"rule" ::: "directions"; "directions" ::: <[<[0; 1]>; <[0; -1]>]>; "weights" ::: <[1; 1]>}>}>.
Proof. by vm_compute. Qed.

Example edges_and_spread_run : is_verified
  <{"format" ::: 1; "problem" ::: <{"centers" ::: <[<[0; 0]>; <[8; 0]>; <[4; 7]>]>; "radii_squared" ::: <[36; 36;
    36]>}>; "claim" ::: "center"; "status" ::: "bounded"; "center" ::: <[4; 7 # 3]>; "radius_squared" ::: 23 # 5;
    "upper" ::: <{"rule" ::: "edges"; "bases" ::: <[<[0; 1; 2]>]>}>; "lower" ::: <{"rule" ::: "spread";
    "points" ::: <[<[4; 4]>; <[5 # 2; 2]>; <[11 # 2; 2]>]>; "weights" ::: <[1 # 2; 1 # 4; 1 # 4]>}>}>.
Proof. by vm_compute. Qed.

Example chain_run : is_verified
  <{"format" ::: 2; "problem" ::: <{"centers" ::: <[<[0]>; <[-1]>]>; "radii_squared" ::: <[1; 9 # 4]>}>;
    "claim" ::: "center"; "status" ::: "optimal"; "lower" ::: <{"rule" ::: "support";
    "points" ::: <[<{"base" ::: <[-1]>; "step" ::: <[1]>; "radicand" ::: 9 # 4}>; <{"base" ::: <[0]>;
    "step" ::: <[-1]>; "radicand" ::: 1}>]>}>; "upper" ::: <{"rule" ::: "chain"; "apex" ::: <[-15 # 64]>;
    "sentinel" ::: <[1 # 8; 1]>; "bases" ::: <[<[0; 1]>]>; "walls" ::: Array [::]; "behind" ::: Array [::];
    "unit" ::: 1 # 64; "witnesses" ::: <[<{"base" ::: <[-49]>; "step" ::: <[64]>; "radicand" ::: 9 # 4}>;
    <{"base" ::: <[15]>; "step" ::: <[-64]>; "radicand" ::: 1}>]>; "marks" ::: <[<[0; 1]>]>}>}>.
Proof. by vm_compute. Qed.

Example products_run : is_verified
  <{"format" ::: 2; "problem" ::: <{"centers" ::: <[<[-3; 0]>; <[3; 0]>]>; "radii_squared" ::: <[25; 25]>}>;
    "claim" ::: "center"; "status" ::: "optimal"; "center" ::: <[0; 0]>; "radius_squared" ::: 16;
    "upper" ::: <{"rule" ::: "products"; "unit" ::: 1; "t" ::: 0; "pairs" ::: Array [::]; "weights" ::: Array [::];
    "balls" ::: <[0; 1]>; "cofactors" ::: <[<[1 # 2; 0; 0; 0]>; <[1 # 2; 0; 0; 0]>]>; "factor" ::: Array [::]}>;
    "lower" ::: <{"rule" ::: "directions"; "directions" ::: <[<[0; 1]>; <[0; -1]>]>; "weights" ::: <[1; 1]>}>}>.
Proof. by vm_compute. Qed.

Example split_run : is_verified
  <{"format" ::: 3; "problem" ::: <{"centers" ::: <[<[-3]>; <[3]>]>; "radii_squared" ::: <[25; 25]>}>;
    "claim" ::: "farthest"; "status" ::: "bounded"; "from" ::: <[0]>; "point" ::: <[2]>;
    "distance_squared" ::: 25 # 4; "upper" ::: <{"rule" ::: "split"; "center" ::: <[0]>; "radius" ::: 5 # 2;
    "reach" ::: 2; "grid" ::: 100; "outer" ::: <{"rule" ::: "multipliers"; "balls" ::: <[0; 1]>; "values" ::: <[1 # 2;
    1 # 2]>}>; "nodes" ::: <[<[0; 1]>; <{"rule" ::: "edges"; "bases" ::: <[<[0; 2]>]>}>; <{"rule" ::: "pairs";
    "scales" ::: <[120; 1]>; "pairs" ::: <[<[0; <[1]>; <[1]>]>]>; "factor" ::: <[<[0]>; <[0; 0]>]>}>]>}>}>.
Proof. by vm_compute. Qed.

Example empty_by_weights_run : is_verified
  <{"format" ::: 3; "problem" ::: <{"centers" ::: <[<[0; 0]>; <[1; 0]>]>; "radii_squared" ::: <[100; 1]>;
    "inner_radii_squared" ::: <[9; 0]>}>; "claim" ::: "center"; "status" ::: "empty"; "weights" ::: <{"balls" ::: <[2;
    1]>; "values" ::: <[1; 2]>}>}>.
Proof. by vm_compute. Qed.

Example empty_by_edges_run : is_verified
  <{"format" ::: 3; "problem" ::: <{"centers" ::: <[<[0; 0]>]>; "radii_squared" ::: <[100]>;
    "inner_radii_squared" ::: <[3]>; "halfspaces" ::: <{"A" ::: <[<[1; 0]>; <[-1; 0]>; <[0; 1]>; <[0; -1]>]>;
    "b" ::: <[1; 1; 1; 1]>}>}>; "claim" ::: "center"; "status" ::: "empty"; "upper" ::: <{"rule" ::: "edges";
    "bases" ::: <[<[0; 2; 4]>; <[0; 2; 5]>; <[0; 3; 4]>; <[0; 3; 5]>; <[1; 2; 4]>; <[1; 2; 5]>; <[1; 3; 4]>; <[1; 3;
    5]>]>}>}>.
Proof. by vm_compute. Qed.

Example point_by_weights_run : is_verified
  <{"format" ::: 1; "problem" ::: <{"centers" ::: <[<[0; 1]>; <[4; 1]>]>; "radii_squared" ::: <[1; 9]>}>;
    "claim" ::: "center"; "status" ::: "point"; "weights" ::: <{"balls" ::: <[0; 1]>; "values" ::: <[3 # 4;
    1 # 4]>}>}>.
Proof. by vm_compute. Qed.

Example point_by_edges_run : is_verified
  <{"format" ::: 3; "problem" ::: <{"centers" ::: <[<[-1; 0]>; <[1; 0]>]>; "radii_squared" ::: <[3; 3]>;
    "inner_radii_squared" ::: <[3; 3]>; "halfspaces" ::: <{"A" ::: <[<[0; -1]>]>; "b" ::: <[0]>}>}>;
    "claim" ::: "center"; "status" ::: "point"; "point" ::: <{"base" ::: <[0; 0]>; "step" ::: <[0; 1]>;
    "radicand" ::: 2}>; "upper" ::: <{"rule" ::: "edges"; "bases" ::: <[<[0; 1; 4]>; <[0; 3; 4]>; <[1; 2; 4]>; <[2; 3;
    4]>]>}>}>.
Proof. by vm_compute. Qed.

Example extent_run : is_verified
  <{"format" ::: 3; "problem" ::: <{"centers" ::: <[<[0; 0]>]>; "radii_squared" ::: <[100]>;
    "inner_radii_squared" ::: <[25]>; "halfspaces" ::: <{"A" ::: <[<[4; -3]>; <[-4; -3]>]>; "b" ::: <[0; 0]>}>}>;
    "claim" ::: "extent"; "status" ::: "optimal"; "directions" ::: <[<[0; 1]>]>; "least" ::: <[<{"point" ::: <[3; 4]>;
    "upper" ::: <{"rule" ::: "edges"; "bases" ::: <[<[1; 2; 3]>; <[0; 2; 3]>]>}>}>]>;
    "greatest" ::: <[<{"point" ::: <[0; 10]>; "upper" ::: <{"rule" ::: "multipliers"; "balls" ::: <[0]>;
    "values" ::: <[1 # 20]>}>}>]>}>.
Proof. by vm_compute. Qed.

Example enclosure_run : is_verified
  <{"format" ::: 3; "problem" ::: <{"centers" ::: <[<[0; 0]>; <[8; 0]>; <[4; 7]>]>; "radii_squared" ::: <[36; 36;
    36]>}>; "claim" ::: "enclosure"; "center" ::: <{"circumcenter" ::: <[<{"base" ::: <[6; 7 # 2]>; "step" ::: <[-1;
    -4 # 7]>; "radicand" ::: 3871 # 260}>; <{"base" ::: <[2; 7 # 2]>; "step" ::: <[1; -4 # 7]>;
    "radicand" ::: 3871 # 260}>; <{"base" ::: <[4; 0]>; "step" ::: <[0; 1]>; "radicand" ::: 20}>]>}>;
    "radius_squared" ::: 9 # 2; "encloses" ::: Boolean false; "witness" ::: <{"base" ::: <[4; 0]>; "step" ::: <[0;
    1]>; "radicand" ::: 20}>; "farthest" ::: <{"status" ::: "optimal"; "point" ::: <{"base" ::: <[2; 7 # 2]>;
    "step" ::: <[1; -4 # 7]>; "radicand" ::: 3871 # 260}>; "upper" ::: <{"rule" ::: "edges"; "bases" ::: <[<[0; 1;
    2]>]>}>}>; "optimum" ::: Null}>.
Proof. by vm_compute. Qed.

Example robust_center_run : is_verified
  <{"format" ::: 3; "problem" ::: <{"centers" ::: <[<[0]>; <[0]>]>; "radii_squared" ::: <[9; 16]>;
    "inner_radii_squared" ::: <[4; 9 # 4]>; "halfspaces" ::: <{"A" ::: <[<[1]>; <[-1]>]>; "b" ::: <[1; 1]>}>}>;
    "claim" ::: "robust_center"; "status" ::: "bounded"; "wrong" ::: 1; "upper" ::: <{"rule" ::: "parts";
    "parts" ::: <[<{"balls" ::: <[4; 0; 2; 5]>; "proof" ::: <{"rule" ::: "void"; "bases" ::: <[<[0; 1]>; <[0; 2]>;
    <[1; 3]>; <[2; 3]>]>}>}>; <{"balls" ::: <[1; 3; 4; 5]>; "proof" ::: <{"rule" ::: "void"; "bases" ::: <[<[0; 2]>;
    <[0; 3]>; <[1; 2]>; <[1; 3]>]>}>}>]>; "tree" ::: <[0; 1; 1]>}>; "center" ::: <[0]>; "radius_squared" ::: 1000;
    "lower" ::: Null}>.
Proof. by vm_compute. Qed.

Example judged_miniball_run : is_verified
  <{"format" ::: 3; "problem" ::: <{"centers" ::: <[<[0; 0]>; <[2; 0]>; <[1; 1 # 2]>; <[1; -1]>]>;
    "radii_squared" ::: <[0; 0; 0; 0]>}>; "claim" ::: "miniball"; "weights" ::: <{"balls" ::: <[0; 1]>;
    "values" ::: <[1 # 2; 1 # 2]>}>; "judged" ::: <{"center" ::: <[1; 1]>; "radius_squared" ::: 399 # 100;
    "farthest" ::: 3; "encloses" ::: Boolean false}>}>.
Proof. by vm_compute. Qed.
