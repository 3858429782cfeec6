(* The claim `partition`, as a program. *)

From Chebball Require Import Arithmetic Vectors Problem Rows Partition Integers Numbers Certificate Verdicts Points.
From Chebball Require Import RowNumbers System Rationals Check Meaning Soundness Semidefinite Statements Lifted.

Section Program.
Variables (n : nat) (bs : seq ball) (integers : seq Z).
Local Open Scope Z_scope.

Definition axis sign j := rcons (nseq j 0) sign.

(* Each (g, c) stands for |x|^2 - g.x <= c. *)
Definition reduction :=
  let size := Z.of_nat n in
  [seq (axis sign j, size + 1) | sign <- [:: -1; 1], j <- iota 0 n] ++ [:: (integers, size);
  (zscale (-1) integers, size)].

Definition is_ball_of b (inequality : seq Z * Z) :=
  xequal n (xscale (of_Z 2) (reals (ball_center b))) (map of_Z inequality.1) &&
  (constant_of of_rational n (Within b) == of_Z inequality.2)%X.

Definition stated_radius2 (claim : status rational (optimum rational)) :=
  match claim with
  | IsProper (CenterSupport _ _ rho _) => omap of_number rho
  | IsProper (CenterDirections _ b _ | CenterBounded b _ _) => Some (of_rational (ball_radius2 b))
  | _ => None
  end.

Definition check_answer stated optimum :=
  match stated with
  | Balanced signs =>
      require "T2" : eqn (size signs) n && all (fun s => Z.abs s =? 1) signs;
      require "T3" : zdot n signs integers =? 0;
      passed
  | NoPartition => require "T4" : oapp (fun rho => rho < of_Z (Z.of_nat n))%X false (stated_radius2 optimum); passed
  | Unanswered => passed
  end.

Definition check_partition stated optimum :=
  require "T1" : all2 is_ball_of bs reduction;
  do m <- check_center n (map Within bs) optimum; do _ <- check_answer stated optimum; Ok m.

End Program.

Section Soundness.
Variables (R : rcfType) (n : nat) (bs : seq ball) (integers : seq Z).
Local Notation P := (region_of R n (map Within bs)).
Let numbers (j : 'I_n) := int_of_Z (nth 0%Z integers j).

Lemma zr_int k : zr k = (int_of_Z k)%:~R :> R. Proof. exact: locked_withE. Qed.
Lemma zr_nat k : zr (Z.of_nat k) = k%:R :> R. Proof. by rewrite zr_int pmulrn; congr intmul; lia. Qed.

Lemma zrow_entry u j : zrow n u 0 j = zr (nth 0%Z u j) :> R.
Proof. by rewrite mxE; elim: u (val j) => [|a u rest] [|k] //=; rewrite zr0. Qed.

Lemma axisE sign (j : 'I_n) (x : 'rV[R]_n) : dot (zrow n (axis sign j)) x = zr sign * x 0 j.
Proof.
rewrite -dot_axis dotC -dotZr; congr dot; apply/rowP => k; rewrite zrow_entry !mxE nth_rcons size_nseq nth_nseq.
rewrite if_same eqxx /=; have [->|other] := eqVneq k j; first by rewrite ltnn eqxx mulr1.
by rewrite val_eqE (negbTE other) if_same zr0 mulr0.
Qed.

Lemma reduction_sound x : all2 (is_ball_of n) bs (reduction n integers) ->
  Omega P x <-> Omega (partition_balls R numbers) x.
Proof.
move=> same; pose holds (e : seq Z * Z) := norm2 x - dot (zrow n e.1) x <= zr e.2.
rewrite OmegaE all_map (_ : all _ bs = all holds (reduction n integers)); last first.
  elim: (bs) (reduction _ _) same => [|b rest shorter] [|e others] // /andP [/andP [/(xequalP R) pulls]].
  move=> constants /shorter /= ->; move: pulls constants.
  rewrite (real_eqE R) xscaleE !integersE realsE !(realE R, vectorE R n) zr2 /holds => <- /eqP <-; congr andb.
  by rewrite /in_ball -[LHS]subr_ge0 -[RHS]subr_ge0; congr (0 <= _); expand.
have of_axes (j : 'I_n) : holds (axis (-1) j, Z.of_nat n + 1)%Z && holds (axis 1 j, Z.of_nat n + 1)%Z =
    (`|x 0 j| <= n%:R - norm2 x + 1).
  rewrite /holds /= !axisE zrD (zrN _ 1) zr1 zr_nat ler_norml andbC.
  by congr andb; rewrite -[LHS]subr_ge0 -[RHS]subr_ge0; congr (0 <= _); ring.
have of_integers : all holds [:: (integers, Z.of_nat n); (zscale (-1) integers, Z.of_nat n)] =
    (`|dot (\row_j (numbers j)%:~R) x| <= n%:R - norm2 x).
  have -> : \row_j (numbers j)%:~R = zrow n integers :> 'rV[R]_n by apply/rowP => j; rewrite zrow_entry mxE zr_int.
  rewrite /= /holds /= andbT zscaleE dotZl (zrN _ 1) zr1 zr_nat ler_norml.
  by congr andb; rewrite -[LHS]subr_ge0 -[RHS]subr_ge0; congr (0 <= _); ring.
rewrite in_partition_balls /reduction all_cat of_integers /= cats0 all_cat !all_map -all_predI -val_enum_ord all_map.
split=> [/andP [/allP each ?]|[-> each]]; first by split=> // j; rewrite -of_axes; apply: each; rewrite mem_enum.
by rewrite andbT; apply/allP => j _; rewrite /= of_axes.
Qed.

Lemma stated_radius2P m claim rho :
  center_is_true qr P m claim -> stated_radius2 claim = Some rho -> exists z, encloses P z (value rho).
Proof.
case=> _; case: claim => // -[points z [stated|] proof|w [z size] proof|[z size] proof lower] //= + [<-].
- by case=> c [size [[upper _ _] _ _ _]]; rewrite of_numberE /= => ->; exists c.
- by case=> -[upper _ _] _ _; exists (qrow n z).
by case=> upper _; exists (qrow n z).
Qed.

Theorem check_partition_sound stated optimum m :
  check_partition n bs integers stated optimum = Ok m -> partition_is_true R n bs integers stated optimum m.
Proof.
rewrite /check_partition; case: ifP => // t1; have same x := reduction_sound x t1.
case found: check_center => [measure|] //; have inner := center_sound (as_written R) found.
case answered: check_answer => [[]|] // [<-]; split=> //; case: stated answered => [signs||] //=.
  case: ifP => // /andP [/eqnP count /(all_nthP 0%Z) t2]; rewrite -(zr_eq R) zr0 zdotE; case: ifP => // t3 _.
  rewrite /is_partition -(intr_eq0 R) rmorph_sum; move: t3; congr (_ == _); apply: eq_bigr => j _.
  rewrite !zrow_entry !zr_int ffunE -intrM; congr intmul; congr (_ * _).
  by have := t2 j; rewrite count => /(_ (ltn_ord j)); case: (nth _ _ _) => // -[].
case stating: stated_radius2 => [rho|] //=; have [z upper] := stated_radius2P inner stating.
rewrite (real_ltE R) value_Z zr_nat; case: ltP => // small _ negative; apply: contraTN small.
by case/(partition_found R) => _ lower _; rewrite -leNgt; apply: (lower z) => x /same /upper.
Qed.

End Soundness.
