(** * Equilibria, and what they imply for a coalition

    An equilibrium is the paper's fractional Nash core, with the weights w_c = 1 / max(1, s_c),
    where s_c is the sum of the prices of the supporters of c. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Equilibrium.
Variables (R : realFieldType) (n k : nat) (C : finType) (ballot : 'I_n -> {set C}).
Variables (alpha : 'I_n -> R) (x : C -> R).

Let t : R := k%:R / n%:R.

(** s_c, what the supporters of a candidate offer; and max(1, s_c). *)
Definition offer (c : C) : R := \sum_(i | c \in ballot i) alpha i.
Definition discount (c : C) : R := Num.max 1 (offer c).

(** What a voter pays for the committee. *)
Definition spending (i : 'I_n) : R := alpha i * \sum_(c in ballot i) x c / discount c.

(** The committee suits the offers, and every voter spends her budget t = k/n. *)
Record equilibrium : Prop := {
  price_gt0 : forall i, 0 < alpha i;
  in_unit_cube : forall c, 0 <= x c <= 1;
  high_offer : forall c, 1 < offer c -> x c = 1;
  low_offer : forall c, offer c < 1 -> x c = 0;
  spends_budget : forall i, spending i = t
}.

(** The paper's F and I. *)
Definition fractional : {set C} := [set c | 0 < x c < 1].
Definition selected : {set C} := [set c | x c == 1].

(** The weight 1 / max(1, s_c) is at most 1, and positive. *)
Lemma discount_ge1 c : 1 <= discount c.
Proof. by rewrite le_maxr lexx. Qed.

Lemma discount_gt0 c : 0 < discount c.
Proof. exact: lt_le_trans ltr01 (discount_ge1 c). Qed.

Hypothesis balanced : equilibrium.

(** A fractional candidate is offered exactly 1. *)
Lemma fractional_offer c : c \in fractional -> offer c = 1.
Proof.
rewrite inE; case: (ltgtP (offer c) 1) => // [/(low_offer balanced)|/(high_offer balanced)] ->.
  by rewrite ltxx.
by rewrite ltxx andbF.
Qed.

(** A sum of x counts the selected candidates, and adds the fractional ones. *)
Lemma sum_by_status (X : {set C}) :
  \sum_(c in X) x c = #|X :&: selected|%:R + \sum_(c in fractional | c \in X) x c.
Proof.
rewrite -sumr_const big_mkcond [X in X + _]big_mkcond [X in _ + X]big_mkcond -big_split /=.
apply: eq_bigr => c _; rewrite !inE; case: (c \in X); rewrite ?andbF ?addr0 //= andbT.
case: eqP => [->|/eqP not1]; first by rewrite ltxx andbF addr0.
have /andP[ge0 le1] := in_unit_cube balanced c.
by rewrite add0r !lt_neqAle not1 ge0 le1 !andbT; case: eqP.
Qed.

(** The budgets of all voters pay for exactly k seats. *)
Lemma total_size : (0 < n)%N -> \sum_c x c = k%:R.
Proof.
move=> n_gt0; have -> : k%:R = \sum_(i < n) t.
  by rewrite sumr_const card_ord -[RHS]mulr_natr divfK // pnatr_eq0 -lt0n.
under [RHS]eq_bigr => i _ do rewrite -(spends_budget balanced i) /spending mulr_sumr.
rewrite (exchange_big_dep predT) //=; apply: eq_bigr => c _; rewrite -mulr_suml -/(offer c).
rewrite /discount; case: ltP => [high|]; last rewrite le_eqVlt => /predU1P[->|low].
- by rewrite mulrC divfK // gt_eqF // (lt_trans ltr01).
- by rewrite mul1r divr1.
- by rewrite (low_offer balanced low) mul0r mulr0.
Qed.

(** A voter's utility, at her price, is worth at least her budget. *)
Lemma budget_le_utility i : t <= alpha i * \sum_(c in ballot i) x c.
Proof.
rewrite -(spends_budget balanced i) ler_pmul2l ?(price_gt0 balanced) //; apply: ler_sum => c _.
have /andP[ge0 _] := in_unit_cube balanced c.
by rewrite ler_pdivr_mulr ?discount_gt0 // ler_pemulr ?discount_ge1.
Qed.

(** What a voter gains from T is worth at most what T would cost her beyond her budget. *)
Lemma gain_le_cost i (T : {set C}) :
  alpha i * (#|ballot i :&: T|%:R - \sum_(c in ballot i) x c) <=
  \sum_(c in T | c \in ballot i) alpha i / discount c - t.
Proof.
rewrite -(spends_budget balanced i) /spending -mulr_sumr -mulrBr ler_pmul2l ?(price_gt0 balanced) //.
rewrite -sumr_const (eq_bigl _ _ (fun c => in_setI c _ _)) big_mkcondr big_mkcondl -!sumrB /=.
apply: ler_sum => c _; rewrite /discount; case: (ltP 1) => [high|_]; last by rewrite invr1 mulr1.
rewrite (high_offer balanced high) mul1r; case: ifP => _; first by rewrite !subrr.
by rewrite !sub0r ler_opp2 invf_le1 ?ltW // (lt_trans ltr01).
Qed.

(** So the gains of a coalition are worth at most |T| - t·|S|. *)
Lemma coalition_gain (S : {set 'I_n}) (T : {set C}) :
  \sum_(i in S) alpha i * (#|ballot i :&: T|%:R - \sum_(c in ballot i) x c) <=
  #|T|%:R - t * #|S|%:R.
Proof.
apply: le_trans (ler_sum _ (fun i _ => gain_le_cost i T)) _.
rewrite sumrB sumr_const mulr_natr ler_add2r -sumr_const.
rewrite (exchange_big_dep (mem T)) /= => [|i c _ /andP[]] //; apply: ler_sum => c ->.
rewrite -mulr_suml ler_pdivr_mulr ?discount_gt0 // mul1r le_maxr big_mkcondl /=.
apply/orP; right; apply: ler_sum => i _.
by case: ifP => // _; apply/ltW/(price_gt0 balanced).
Qed.

End Equilibrium.
