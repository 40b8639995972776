(** * From an equilibrium to a region, and back to a committee

    The fractional candidates of an equilibrium are the columns of the residual matrix A.  Their
    amounts f lie in an open region, and the prices in its price domain.  A committee z of columns
    completes the selected candidates, and whoever blocks the result [may_block] z. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint matrix mxalgebra.
From Nashcore Require Import Regions.
From Nashcore.paper.mathematics Require Import Padding Equilibrium Independence Criterion Budgets.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** The integer part of a number between 0 and m.  An ordered field need not have one for all. *)
Fixpoint integer_part (R : realFieldType) (m : nat) (y : R) : nat :=
  if m is m'.+1 then if m%:R <= y then m else integer_part m' y else 0%N.

(** It leaves a remainder in [0, 1). *)
Lemma integer_partP (R : realFieldType) m (y : R) :
  0 <= y <= m%:R -> 0 <= y - (integer_part m y)%:R < 1.
Proof.
case/andP=> ge0; rewrite subr_ge0 ltr_subl_addr -mulrS => le_m.
have : y < m.+1%:R by rewrite (le_lt_trans le_m) ?ltr_nat.
elim: m {le_m} => [|m IH] below /=; first by rewrite ge0.
by case: (leP m.+1%:R y) => [->|].
Qed.

Section Residual.
Variables (R : realFieldType) (n k : nat) (C : finType) (ballot : 'I_n -> {set C}).
Variables (alpha : 'I_n -> R) (x : C -> R).
Hypothesis balanced : equilibrium k ballot alpha x.

(** Regions number their rows and columns.  Any voter and candidate will do past the end. *)
Variables (any_voter : 'I_n) (any_candidate : C).
Let F := fractional x.
Let d := #|F|.
Let row (i : nat) : 'I_n := insubd any_voter i.
Let column (j : nat) : C := nth any_candidate (enum F) j.

Let A i j := column j \in ballot (row i).
Let f j := x (column j).
Let prices i := alpha (row i).
Let kappa := (k - #|selected x|)%N.
Let h i := integer_part d (utility d A f i).

Let n_gt0 : (0 < n)%N. Proof. exact: leq_ltn_trans (ltn_ord any_voter). Qed.

(** Row i is voter i. *)
Lemma row_ord (i : 'I_n) : row i = i.
Proof. exact: valKd. Qed.

(** Every column is a fractional candidate. *)
Lemma column_fractional j : (j < d)%N -> column j \in F.
Proof. by move=> jd; rewrite -mem_enum mem_nth -?cardE. Qed.

(** A sum over rows is a sum over voters. *)
Lemma sum_rows (P : pred 'I_n) (G : 'I_n -> R) :
  \sum_(0 <= i < n | P (row i)) G (row i) = \sum_(i | P i) G i.
Proof. by rewrite big_mkord; apply: eq_big => i; rewrite row_ord. Qed.

(** A sum over columns is a sum over the fractional candidates. *)
Lemma sum_columns (P : pred C) (G : C -> R) :
  \sum_(0 <= j < d | P (column j)) G (column j) = \sum_(c in F | P c) G c.
Proof. by rewrite -big_enum_cond [RHS](big_nth any_candidate) -cardE. Qed.

(** ** The region *)

(** The fractional candidates fill the seats that the selected ones leave. *)
Lemma seats_split : #|selected x|%:R + \sum_(0 <= j < d) f j = k%:R.
Proof.
rewrite -(total_size balanced n_gt0) (sum_columns predT) -[selected x]setTI.
rewrite [RHS](eq_bigl (fun c => c \in setT)) => [|c]; last by rewrite inE.
by rewrite (sum_by_status balanced); congr (_ + _); apply: eq_bigl => c; rewrite in_setT.
Qed.

(** So the residual budget κ is not negative. *)
Lemma selected_le_seats : (#|selected x| <= k)%N.
Proof.
rewrite -(ler_nat R) -seats_split ler_addl sumr_ge0 // => j _.
by case/andP: (in_unit_cube balanced (column j)).
Qed.

(** The fractional amounts lie in the open region of their floor. *)
Lemma residual_region : in_open_region n d A kappa h f.
Proof.
split=> [j /column_fractional||i _]; first by rewrite inE.
  by rewrite natrB ?selected_le_seats // -seats_split addrC addKr.
apply: integer_partP; rewrite -[d in d%:R]subn0 -sumr_const_nat /utility big_mkcond.
rewrite sumr_ge0 ?ler_sum // => j _; have /andP[ge0 le1] := in_unit_cube balanced (column j).
  by case: ifP; rewrite ?ler01.
by case: ifP.
Qed.

(** The prices lie in the price domain. *)
Lemma residual_prices : in_price_domain n d A prices.
Proof.
split=> [i _|j /column_fractional/(fractional_offer balanced)<-]; first exact: price_gt0 balanced _.
exact: (sum_rows (fun i => column j \in ballot i)).
Qed.

(** ** Independence, in the terms of [Cert] *)

(** The matrix of Independence.v is the transpose of A. *)
Lemma supportsE (j : 'I_d) (i : 'I_n) : supports R ballot F j i = (A i j)%:R.
Proof. by rewrite mxE /A row_ord (enum_val_nth any_candidate). Qed.

Hypothesis free : row_free (supports R ballot F).

(** Independent columns are no more than the rows. *)
Lemma residual_narrow : (d <= n)%N.
Proof. by rewrite /d -(eqP free) rank_leq_col. Qed.

(** Av = 0 only for v = 0. *)
Lemma residual_independent : @independent R n d A.
Proof.
move=> v silent j jd; suff /rowP/(_ (Ordinal jd)) : \row_(l < d) v l = 0 by rewrite !mxE.
apply/eqP; rewrite -(mulmx_free_eq0 _ free); apply/eqP/rowP => i.
rewrite !mxE -[RHS](silent i) // /utility big_mkord [RHS]big_mkcond.
by apply: eq_bigr => l _; rewrite supportsE mxE mulr_natr mulrb.
Qed.

(** A right inverse of Aᵀ solves Aᵀy = v. *)
Lemma residual_spanning : @spanning R n d A.
Proof.
move=> v; have /row_freeP[B inverse] := free; pose target := \col_(j < d) v j.
exists (fun i => (B *m target) (row i) ord0) => j jd.
have /colP/(_ (Ordinal jd)) : supports R ballot F *m (B *m target) = target.
  by rewrite mulmxA inverse mul1mx.
rewrite mxE [RHS]mxE /= => <-; rewrite /load big_mkord big_mkcond.
by apply: eq_bigr => i _; rewrite supportsE row_ord mulr_natl mulrb.
Qed.

(** ** The committee *)

(** The selected candidates, with the columns of z. *)
Definition completed (z : nat -> bool) : {set C} :=
  selected x :|: [set c in F | z (index c (enum F))].

(** Within any set, count the selected candidates and the columns of z apart. *)
Lemma card_completed (X : {set C}) z :
  #|X :&: completed z| = (#|X :&: selected x| + members d (fun j => (column j \in X) && z j))%N.
Proof.
rewrite -(cardsID (selected x)) -setIA setUK; congr (_ + _)%N.
apply/eqP; rewrite -(eqr_nat R) members_sum -sumr_const; apply/eqP.
transitivity (\sum_(c in F | (c \in X) && z (index c (enum F))) (1 : R)).
  apply: eq_bigl => c; rewrite !inE.
  by case: eqP => [->|_] /=; [rewrite ltxx andbF | rewrite andbCA].
rewrite -sum_columns; apply: congr_big_nat => // j /andP[_ jd].
by rewrite index_uniq ?enum_uniq -?cardE.
Qed.

(** A voter's utility, fractional and completed, differs by her gain less her surplus. *)
Lemma completed_utility z i :
  #|ballot (row i) :&: completed z|%:R - \sum_(c in ballot (row i)) x c =
  (gain d A h z i)%:~R - surplus d A h f i.
Proof.
rewrite card_completed (sum_by_status balanced) -sum_columns natrD [X in X - _]addrC addrKA.
by rewrite /gain /surplus intrD mulrNz opprB addrA subrK.
Qed.

(** The conditions that a blocking coalition must meet. *)
Lemma blocker_conditions z S T :
  blocking k ballot S T (completed z) -> may_block n k d A h f prices z (fun i => row i \in S).
Proof.
move=> [/eqP nonempty [afford prefers]].
have sizeE : members n (fun i => row i \in S) = #|S|.
  by apply/eqP; rewrite -(eqr_nat R) members_sum (sum_rows (mem S) (fun=> 1)) sumr_const.
have seats_T : (#|T| <= k * #|S| %/ n)%N by rewrite leq_divRL // mulnC.
have improves i : row i \in S ->
    (gain d A h z i)%:~R + 1 - surplus d A h f i <=
    #|ballot (row i) :&: T|%:R - \sum_(c in ballot (row i)) x c.
  by move/prefers; rewrite addrAC -completed_utility addrAC ler_add2r -mulrSr ler_nat.
split=> [||i _ Si]; rewrite ?sizeE ?card_gt0 //.
  apply: le_trans (_ : #|T|%:R - k%:R / n%:R * #|S|%:R <= 0); last first.
    by rewrite subr_le0 (le_trans _ (seats_le _ _ n_gt0 _)) ?ler_nat.
  apply: le_trans (coalition_gain balanced S T); rewrite -sum_rows; apply: ler_sum => i Si.
  by rewrite ler_pmul2l ?(price_gt0 balanced) ?improves.
apply: le_trans (budget_le_utility balanced (row i)) _; rewrite ler_pmul2l ?(price_gt0 balanced) //.
have := improves i Si; rewrite ler_subr_addl -ler_subr_addr => /le_trans; apply.
rewrite /share intrD mulrNz opprB opprD addrCA addrC !addrA !ler_add2r ler_nat.
exact/(leq_trans _ seats_T)/subset_leq_card/subsetIr.
Qed.

(** With the finite claim, an equilibrium with independent columns rounds to the core. *)
Theorem equilibrium_rounds : Cert R n -> exists W, core k ballot W.
Proof.
move=> cert; have [z size_z kind] := every_budget_good cert
  residual_narrow residual_independent residual_spanning residual_region residual_prices.
exists (completed z); split=> [|S T /blocker_conditions].
  rewrite -[completed z]setTI card_completed setTI -(subnKC selected_le_seats) leq_add2l.
  by rewrite -/kappa -size_z sub_count // => j /andP[].
exact: (rounding_criterion n_gt0 (leq_subr _ _) residual_region residual_prices kind).
Qed.

End Residual.
