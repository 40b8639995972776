(** * The budgets that need no certificate

    If at most one seat is left, or at most one column must go without, then the first κ columns
    implement the floor.  With [Cert] for the other budgets, every region is good. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From Nashcore Require Import Regions.
From Nashcore.paper.mathematics Require Import Criterion.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Budgets.
Variables (R : realFieldType) (n d : nat) (A : nat -> nat -> bool) (kappa : nat) (h : nat -> nat).

Section Point.
Variable f : nat -> R.
Hypothesis region : in_open_region n d A kappa h f.

Let f_gt0 c : (c < d)%N -> 0 < f c. Proof. by case: region => + _ _ => /[apply]/andP[]. Qed.
Let f_lt1 c : (c < d)%N -> f c < 1. Proof. by case: region => + _ _ => /[apply]/andP[]. Qed.

(** A region with a point has no more seats than columns. *)
Lemma budget_le_columns : (kappa <= d)%N.
Proof.
have [_ total _] := region; rewrite -(ler_nat R) -total -{2}[d]subn0 -sumr_const_nat.
by apply: ler_sum_nat => c /andP[_ /f_lt1/ltW].
Qed.

(** The columns after the first κ hold less than one seat together. *)
Lemma rest_lt1 : (kappa <= 1)%N || (d <= kappa.+1)%N -> \sum_(kappa <= c < d) f c < 1.
Proof.
have [_ total _] := region; have le_d := budget_le_columns.
case/orP=> [|]; last first.
  rewrite leq_eqVlt => /predU1P[dE|full]; last by rewrite big_geq ?ltr01.
  by rewrite dE big_nat1 f_lt1 ?dE.
rewrite leq_eqVlt ltnS leqn0 => /orP[] /eqP kappaE; rewrite kappaE in total le_d *.
  by rewrite -[X in _ < X]total (big_ltn le_d) ltr_addr f_gt0.
by rewrite total ltr01.
Qed.

(** A row loses no more than that, by taking the first κ columns. *)
Lemma first_columns_utility i :
  utility d A f i <= (members d (fun c => A i c && (c < kappa)%N))%:R + \sum_(kappa <= c < d) f c.
Proof.
rewrite members_sum (big_nat_widenl kappa 0) // /utility [X in X <= _]big_mkcond.
rewrite [X in X + _]big_mkcond [X in _ + X]big_mkcond -big_split /=.
apply: ler_sum_nat => c /andP[_ cd].
by case: (A i c); case: ltnP => _ /=; rewrite ?addr0 ?add0r // ltW ?f_lt1 ?f_gt0.
Qed.

End Point.

(** So with these budgets the region is good. *)
Lemma extreme_budget_good : (kappa <= 1)%N || (d <= kappa.+1)%N -> @good R n d A kappa h.
Proof.
move=> extreme f alpha region _; exists (fun c => c < kappa)%N.
  by rewrite /members -size_filter (filter_iota_ltn 0 (budget_le_columns region)) size_iota.
left=> i i_n; have [_ _ /(_ i i_n)/andP[+ _]] := region.
rewrite !subr_ge0 lez_nat -ltnS -(ltr_nat R) mulrSr => /le_lt_trans; apply.
by rewrite (le_lt_trans (first_columns_utility region i)) // ltr_add2l rest_lt1.
Qed.

(** The finite claim makes every region of an independent matrix good, whatever its budget. *)
Theorem every_budget_good :
  Cert R n -> (d <= n)%N -> @independent R n d A -> @spanning R n d A -> @good R n d A kappa h.
Proof.
move=> cert narrow free spans.
have [|] := boolP ((kappa <= 1)%N || (d <= kappa.+1)%N); first exact: extreme_budget_good.
by rewrite negb_or -!ltnNge => /andP[low high]; apply: cert; rewrite ?addn2.
Qed.

End Budgets.
