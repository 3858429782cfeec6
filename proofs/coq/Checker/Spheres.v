(* Balls around the center of a claim, which may be a circumcenter with many roots.

   Each ball keeps points that lie on its sphere. So two radii that go through one point tie without any algebra. *)

From Chebball Require Import Vectors Problem Support Integers Numbers Certificate Verdicts Points Balls SupportCheck.

Definition check_origin n o :=
  match o with
  | Listed z => Ok (Target (reals z) 0 [::])
  | Circumcenter first others => do (t, _) <- circumball n (spot_of first) (map spot_of others); Ok t
  end.

Definition resized t rho := Target (target_center t) rho [::].

Definition through n t x :=
  if has (xequal n x) (on_sphere t) then t else Target (target_center t) (distance2 n x (target_center t)) [:: x].

Definition no_larger n t u :=
  has (fun x => has (xequal n x) (on_sphere u)) (on_sphere t) || (target_radius2 t <= target_radius2 u)%X.

Section Soundness.
Variables (R : rcfType) (n : nat).
Implicit Type z : 'rV[R]_n.

Definition is_origin o z :=
  match o with
  | Listed listed => z = qrow n listed
  | Circumcenter first others => is_circumcenter (map (vector_value n) (first :: others)) z
  end.

Definition around z t := center_of R n t = z /\ on_its_sphere R n t.

Lemma check_originP o t : check_origin n o = Ok t -> exists2 z, is_origin o z & around z t.
Proof.
case: o => [z [<-]|first others]; first by exists (qrow n z); split; rewrite // /center_of realsE.
rewrite /check_origin; case found: circumball => [[u s]|] // [<-]; have [_ center sphere _ _] := circumballP R found.
exists (center_of R n u) => //; move: center; rewrite -map_cons -map_comp.
by rewrite (eq_map (spot_ofE R n)).
Qed.

Lemma resizedP z t rho : around z t -> around z (resized t rho).
Proof. by case. Qed.

Lemma on_sphereP z t x : around z t -> has (xequal n x) (on_sphere t) -> radius2_of R t = norm2 (xrow n x - z).
Proof. by case=> <- /(all_nthP [::]) each /(has_nthP [::]) [k /each /eqP <- /(xequalP R) ->]. Qed.

Lemma throughP z t x : around z t -> around z (through n t x) /\ radius2_of R (through n t x) = norm2 (xrow n x - z).
Proof.
move=> ball; rewrite /through; case: ifP => [/(on_sphereP ball) //|_].
by case: ball => <- _; rewrite /around /on_its_sphere /radius2_of /= distance2E eqxx.
Qed.

Lemma no_largerE z t u : around z t -> around z u -> no_larger n t u = (radius2_of R t <= radius2_of R u).
Proof.
move=> [of_t /(all_nthP [::]) each] of_u; rewrite /no_larger (real_leE R); apply/orb_idl.
by case/(has_nthP [::]) => k /each /eqP + /(on_sphereP of_u); rewrite of_t /radius2_of => -> ->.
Qed.

End Soundness.
