(** * The fractional candidates can be made independent

    If their columns are dependent, move the committee along the dependence until one of them
    reaches 0 or 1.  No voter notices, so the prices still make an equilibrium. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum matrix mxalgebra.
From Nashcore.paper.mathematics Require Import Equilibrium.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Independence.
Variables (R : realFieldType) (n k : nat) (C : finType) (ballot : 'I_n -> {set C}).
Variable alpha : 'I_n -> R.
Implicit Types x v : C -> R.

(** Aᵀ: a row for each candidate of F, which marks her supporters. *)
Definition supports (F : {set C}) : 'M[R]_(#|F|, n) :=
  \matrix_(j, i) (enum_val j \in ballot i)%:R.

(** A direction that moves only candidates of F, and changes no utility. *)
Definition unnoticed (F : {set C}) v : Prop :=
  (forall c, c \notin F -> v c = 0) /\ (forall i, \sum_(c in ballot i) v c = 0).

(** Dependent columns give such a direction. *)
Lemma dependence F : ~~ row_free (supports F) -> exists2 v, unnoticed F v & exists c, v c != 0.
Proof.
rewrite -kermx_eq0 => /rowV0Pn[u /sub_kermxP kernel /rV0Pn[j nonzero]].
exists (fun c => \sum_(l < #|F| | enum_val l == c) u ord0 l); last first.
  by exists (enum_val j); rewrite (big_pred1 j) // => l; apply: (inj_eq enum_val_inj).
split=> [c outside|i].
  by apply: big_pred0 => l; apply: contraNF outside => /eqP<-; apply: enum_valP.
have /rowP/(_ i) := kernel; rewrite !mxE; apply: etrans.
rewrite (exchange_big_dep predT) //=; apply: eq_bigr => l _.
rewrite big_mkcondl (big_pred1 (enum_val l)) => [|c]; last exact: eq_sym.
by rewrite mxE mulr_natr mulrb.
Qed.

(** From inside the unit interval, at speed w ≠ 0, the time until an end is reached. *)
Definition exit_time (y w : R) : R := ((0 < w)%R%:R - y) / w.

(** That time is not in the past. *)
Lemma exit_time_ge0 y w : 0 <= y <= 1 -> 0 <= exit_time y w.
Proof.
case/andP=> ge0 le1; rewrite /exit_time; case: ltP => [/ltW|] sign.
  by rewrite divr_ge0 ?subr_ge0.
by rewrite mulr_le0 ?invr_le0 ?subr_le0.
Qed.

(** Until then the point stays in the interval. *)
Lemma before_exit y w time :
  0 <= y <= 1 -> w != 0 -> 0 <= time <= exit_time y w -> 0 <= y + time * w <= 1.
Proof.
move=> /andP[ge0 le1]; rewrite /exit_time; case: (ltgtP w 0) => // sign _ /andP[started].
  rewrite ler_ndivl_mulr // ler_subl_addl => -> /=.
  by rewrite ler_naddr // mulr_ge0_le0 // ltW.
by rewrite ler_pdivl_mulr // ler_subr_addl => ->; rewrite addr_ge0 // mulr_ge0 // ltW.
Qed.

(** Inside the unit cube, an unnoticed move keeps the equilibrium. *)
Lemma moved_equilibrium x v time :
  equilibrium k ballot alpha x -> unnoticed (fractional x) v ->
  (forall c, 0 <= x c + time * v c <= 1) -> equilibrium k ballot alpha (fun c => x c + time * v c).
Proof.
move=> balanced [inside silent] in_cube.
have still c : offer ballot alpha c != 1 -> v c = 0.
  by move=> not1; apply/inside; apply: contra not1 => /(fractional_offer balanced)->.
split=> // [|c high|c low|i]; first exact: price_gt0 balanced.
- by rewrite still ?gt_eqF // mulr0 addr0 (high_offer balanced).
- by rewrite still ?lt_eqF // mulr0 addr0 (low_offer balanced).
rewrite -(spends_budget balanced i); congr (_ * _).
rewrite -[RHS]addr0 -[X in _ + X](mulr0 time) -[X in time * X](silent i) mulr_sumr -big_split /=.
apply: eq_bigr => c _; rewrite mulrDl /discount.
by case: (eqVneq (offer ballot alpha c) 1) => [->|/still->]; rewrite ?maxxx ?divr1 // mulr0 mul0r.
Qed.

(** Stopping at the first exit leaves fewer fractional candidates. *)
Lemma fewer_fractional x :
  equilibrium k ballot alpha x -> ~~ row_free (supports (fractional x)) ->
  exists2 y, equilibrium k ballot alpha y & fractional y \proper fractional x.
Proof.
move=> balanced /dependence[v quiet [c0 moving]]; have in_cube := in_unit_cube balanced.
have [b /= b_moves first] :=
  @arg_minP _ _ _ c0 (fun c => v c != 0) (fun c => exit_time (x c) (v c)) moving.
exists (fun c => x c + exit_time (x b) (v b) * v c).
  apply: moved_equilibrium => // c; case: (eqVneq (v c) 0) => [->|c_moves].
    by rewrite mulr0 addr0.
  by apply: before_exit; rewrite ?exit_time_ge0 ?first.
apply/properP; split.
  apply/subsetP=> c; apply: contraLR => out.
  by rewrite inE (quiet.1 c out) mulr0 addr0; rewrite inE in out.
exists b; first by apply: contraR b_moves => /quiet.1->.
by rewrite inE divfK // addrC subrK; case: (0 < v b); rewrite ltxx ?andbF.
Qed.

(** The same prices have an equilibrium whose fractional candidates are independent. *)
Theorem independent_equilibrium x :
  equilibrium k ballot alpha x ->
  exists2 y, equilibrium k ballot alpha y & row_free (supports (fractional y)).
Proof.
have [m] := ubnP #|fractional x|; elim: m x => // m IH x few balanced.
have [free|] := boolP (row_free (supports (fractional x))); first by exists x.
case/(fewer_fractional balanced) => y /IH next /proper_card fewer.
exact/next/(leq_trans fewer).
Qed.

End Independence.
