(* Balls around the center of a claim, which may be a circumcenter with many roots.

   Each ball keeps points that lie on its sphere. So two radii that go through one point tie without any algebra. *)

From Chebball Require Import Vectors Problem Support Integers Numbers Certificate Verdicts Points Balls.
From Chebball Require Import System SupportCheck.

Section Program.
Variable K : system.
Implicit Types t u : target_over K.

Definition check_origin n o :=
  match o with
  | Listed z => Ok (Target (@numbers_of K z) 0%E [::])
  | Circumcenter first others => do (t, _) <- circumball n (site_of first) (map (@site_of K) others); Ok t
  end.

Definition resized t rho := Target (target_center t) rho [::].

Definition through n t x :=
  if has (xequal n x) (on_sphere t) then t else Target (target_center t) (distance2 n x (target_center t)) [:: x].

Definition touching n t u := has (fun x => has (xequal n x) (on_sphere u)) (on_sphere t).
Definition no_larger n t u := touching n t u || (target_radius2 t <= target_radius2 u)%E.
Definition larger n t u := ~~ touching n t u && (target_radius2 u < target_radius2 t)%E.

End Program.

Definition is_origin (R : rcfType) Q (worth : Q -> R) n o z :=
  match o with
  | Listed listed => z = list_by worth n listed
  | Circumcenter first others => is_circumcenter (map (vector_by worth n) (first :: others)) z
  end.

Section Soundness.
Variables (R : rcfType) (K : system) (M : reading R K) (n : nat).
Local Notation radius2 t := (M (target_radius2 t)).

Definition around z t := center_in M n t = z /\ is_sphere M n t.

Lemma check_originP o t : check_origin n o = Ok t -> exists2 z, is_origin (worth M) o z & around z t.
Proof.
case: o => [z [<-]|first others]; first by exists (list_by (worth M) n z); split; rewrite // /center_in numbers_ofE.
rewrite /check_origin; case found: circumball => [[u s]|] // [<-]; have [_ center sphere _ _] := circumballP M found.
exists (center_in M n u) => //; move: center; rewrite -(map_cons (@site_of K)) -map_comp.
by rewrite (eq_map (site_ofE M n)).
Qed.

Lemma resizedP z t rho : around z t -> around z (resized t rho).
Proof. by case. Qed.

Lemma on_sphereP z t x : around z t -> has (xequal n x) (on_sphere t) -> radius2 t = norm2 (list_by M n x - z).
Proof. by case=> <- /(all_nthP [::]) each /(has_nthP [::]) [k /each /eqP <- /(equal_listsP M) ->]. Qed.

Lemma throughP z t x : around z t -> around z (through n t x) /\ radius2 (through n t x) = norm2 (list_by M n x - z).
Proof.
move=> ball; rewrite /through; case: ifP => [/(on_sphereP ball) //|_].
by case: ball => <- _; rewrite /around /is_sphere /= distanceE eqxx.
Qed.

Lemma no_largerP z t u : around z t -> around z u -> no_larger n t u -> radius2 t <= radius2 u.
Proof.
move=> [of_t /(all_nthP [::]) each] of_u /orP [|/(no_moreP M) //].
by case/(has_nthP [::]) => k /each /eqP + /(on_sphereP of_u); rewrite of_t => -> ->.
Qed.

End Soundness.
