(** * An equilibrium exists, over the real numbers

    Let every ballot have more than k candidates.  The prices of an equilibrium minimise

        Φ(α) = Σ_c ln max(1, s_c) - t · Σ_i ln α_i,

    where s_c is the sum of α over the supporters of c, and t = k/n.  Among the fractional
    committees that suit these prices, take one whose voters come closest to spending t each.
    If any missed, moving the prices by what they miss would lower Φ. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
From Nashcore.paper.mathematics Require Import RealSums Minimum.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope R_scope.

(** ** The logarithm *)

(** The logarithm lies below its tangents. *)
Lemma ln_tangent a b : 0 < a -> 0 < b -> ln a - ln b <= (a - b) / b.
Proof.
move=> a0 b0; have := exp_ineq1_le (ln a - ln b).
rewrite {2}/Rminus exp_plus exp_Ropp !exp_ln //.
have -> : (a - b) / b = a * / b - 1 by field; lra.
lra.
Qed.

(** The logarithm keeps the order. *)
Lemma ln_monotone a b : 0 < a -> a <= b -> ln a <= ln b.
Proof. by move=> a0 [less|->]; [apply/Rlt_le/ln_increasing | lra]. Qed.

(** Near 1 it is not far below its tangent. *)
Lemma ln_near_one y : - / 2 < y -> y - 2 * (y * y) <= ln (1 + y).
Proof.
move=> small; have pos : 0 < 1 + y by lra.
have := ln_tangent Rlt_0_1 pos; rewrite ln_1.
have -> : (1 - (1 + y)) / (1 + y) = y * y * / (1 + y) - y by field; lra.
have := Rinv_r (1 + y); have := Rinv_0_lt_compat _ pos.
move: (/ (1 + y)) => q q0 inverse; have : q <= 2 by nra.
nra.
Qed.

(** The term ln max(1, s) is defined everywhere, never negative, and continuous. *)
Lemma max1_gt0 s : 0 < Rmax 1 s.
Proof. by have := Rmax_l 1 s; lra. Qed.

Lemma ln_max1_ge0 s : 0 <= ln (Rmax 1 s).
Proof. by rewrite -ln_1; apply/ln_monotone/Rmax_l; lra. Qed.

Lemma ln_max1_continuous : continuity (fun s => ln (Rmax 1 s)).
Proof.
move=> s; apply: (continuity_pt_comp (Rmax 1) ln).
  move=> eps eps0; exists eps; split=> // s' [_] /=.
  by rewrite /R_dist /Rmax; do 2!case: Rle_dec; split_Rabs; lra.
by apply: derivable_continuous_pt; eexists; apply/derivable_pt_lim_ln/max1_gt0.
Qed.

Section Existence.
Variables (n k : nat) (C : finType) (ballot : 'I_n -> {set C}).
Hypotheses (n_gt0 : (0 < n)%nat) (k_gt0 : (0 < k)%nat) (long : forall i, (k < #|ballot i|)%nat).

Let t := INR k / INR n.

Let t_gt0 : 0 < t.
Proof. by apply: Rdiv_lt_0_compat; apply/lt_0_INR/ltP. Qed.

(** The sum of y over the supporters of a candidate. *)
Definition offer (y : 'I_n -> R) (c : C) : R := \sum_(i | c \in ballot i) y i.

(** ** The prices *)

(** Φ, as a function of the logarithms of the prices. *)
Definition potential (beta : 'I_n -> R) : R :=
  \sum_c ln (Rmax 1 (offer (fun i => exp (beta i)) c)) + - t * \sum_i beta i.

(** Φ is built from continuous functions. *)
Lemma potential_continuous : continuous potential.
Proof.
apply: continuous_add.
  apply: continuous_sum => c; apply: (continuous_comp ln_max1_continuous).
  apply: continuous_sum => i; apply/continuous_comp/continuous_coordinate.
  exact/derivable_continuous/derivable_exp.
apply: (@continuous_comp _ (fun y => - t * y)); first by reg.
by apply: continuous_sum => i; apply: continuous_coordinate.
Qed.

(** The candidates of the voter with the highest price make Φ large wherever a price is extreme. *)
Lemma potential_coercive beta i :
  [/\ 0 <= potential beta, beta i <= potential beta & - t * beta i <= potential beta].
Proof.
have [j highest] := greatest_value beta i; pose m := Rmax 0 (beta j).
have m_ge0 : 0 <= m by apply: Rmax_l.
have below_m l : beta l <= m by apply: Rle_trans (highest l) (Rmax_r _ _).
rewrite /potential; set cost := \sum_c _; set total := \sum_i _.
have cost_ge : INR #|ballot j| * m <= cost.
  rewrite -Rsum_const; apply: Rle_trans (Rsum_part (mem (ballot j)) (fun c => ln_max1_ge0 _)).
  apply: Rsum_le => c approved; apply: Rmax_lub; first exact: ln_max1_ge0.
  rewrite -[beta j]ln_exp; apply: ln_monotone (exp_pos _) (Rle_trans _ _ _ _ (Rmax_r _ _)).
  by apply: (@Rsum_term _ _ (fun l => exp (beta l))) => // l; apply/Rlt_le/exp_pos.
have total_le : m + -1 * beta i <= INR n * m + -1 * total.
  rewrite -[n in INR n]card_ord -Rsum_const -Rsum_linear.
  by apply: (@Rsum_term _ _ (fun l => m + -1 * beta l)) => // l; have := below_m l; lra.
have : INR k + 1 <= INR #|ballot j| by rewrite -S_INR; apply/le_INR/leP.
have <- : t * INR n = INR k by rewrite /t; field; apply/not_0_INR/eqP; rewrite -lt0n.
move=> long_j; have t0 := t_gt0; have below := below_m i.
have : m + t * (m - beta i) <= cost + - t * total by nra.
by split; nra.
Qed.

(** So its minimum on a large box is a minimum everywhere. *)
Lemma potential_minimum : exists beta, forall beta', potential beta <= potential beta'.
Proof.
have ge0 beta : 0 <= potential beta by case: (potential_coercive beta (Ordinal n_gt0)).
pose top := potential (fun=> 0); pose bottom := - top / t.
have t0 := t_gt0; have bottomE : t * bottom = - top by rewrite /bottom; field; lra.
have boxed beta : potential beta <= top -> in_box (fun=> bottom) (fun=> top) beta.
  by move=> low i; case: (potential_coercive beta i) => *; nra.
have origin := boxed _ (Rle_refl top).
have [i|beta _ least] := @box_minimum _ (fun=> bottom) (fun=> top) _ _ potential_continuous ge0.
  by have := origin i; lra.
exists beta => beta'; case: (Rle_dec (potential beta') top) => [/boxed/least //|high].
by have := least _ origin; rewrite -/top; lra.
Qed.

(** ** The committee *)

Section Committee.
Variable beta : 'I_n -> R.
Let alpha i := exp (beta i).
Let M c := Rmax 1 (offer alpha c).

(** A committee suits the prices if it has all that is offered more than 1, and nothing that is
    offered less.  These committees form a box. *)
Definition suits : (C -> R) -> Prop :=
  in_box (fun c => if Rlt_dec 1 (offer alpha c) then 1 else 0)
         (fun c => if Rlt_dec (offer alpha c) 1 then 0 else 1).

(** What a voter has left of her budget t; the sum of its squares; and its pull on a candidate. *)
Definition unspent (x : C -> R) i : R := t - alpha i * \sum_(c in ballot i) x c / M c.
Definition imbalance x : R := \sum_i unspent x i * unspent x i.
Definition pull x : C -> R := offer (fun i => alpha i * unspent x i).

(** Some suitable committee has the least imbalance. *)
Lemma imbalance_minimum : exists2 x, suits x & forall y, suits y -> imbalance x <= imbalance y.
Proof.
apply: box_minimum => [c||x]; first by do 2!case: Rlt_dec => /=; lra.
  apply: continuous_sum => i.
  apply: (@continuous_comp _ (fun y => (t - alpha i * y) * (t - alpha i * y))); first by reg.
  apply: continuous_sum => c.
  by apply: (@continuous_comp _ (fun y => y / M c)); [reg | apply: continuous_coordinate].
by apply: Rsum_ge0 => i _; nra.
Qed.

(** The imbalance is quadratic in each coordinate, with a slope set by the pull. *)
Lemma imbalance_shift x c step :
  imbalance (fun b => if b == c then x c + step * M c else x b) =
  imbalance x + step * (- 2 * pull x c + step * offer (fun i => alpha i * alpha i) c).
Proof.
rewrite /pull /offer big_distrr -!Rsum_linear [in RHS](big_mkcond (fun i => c \in ballot i)) -Rsum_linear.
apply: eq_bigr => i _ /=; set y := fun b => _.
suff -> : unspent y i = unspent x i - (if c \in ballot i then alpha i * step else 0).
  by case: ifP => _; ring.
rewrite /unspent /y; case: ifP => approved.
  rewrite !(bigD1 c approved) /= eqxx (eq_bigr (fun b => x b / M b)) => [|b /andP[_ /negPf->]] //.
  by set rest := \sum_(b | _) _; field; apply/Rgt_not_eq/max1_gt0.
rewrite Rminus_0_r; congr (_ - _ * _); apply: eq_bigr => b.
by case: eqP => // ->; rewrite approved.
Qed.

Variable x : C -> R.
Hypotheses (x_suits : suits x) (x_least : forall y, suits y -> imbalance x <= imbalance y).

(** What it means to lie in that box. *)
Lemma suits_spec c :
  [/\ 0 <= x c <= 1, 1 < offer alpha c -> x c = 1 & offer alpha c < 1 -> x c = 0].
Proof. by have := x_suits c; do 2!case: Rlt_dec => /=; split; lra. Qed.

(** A candidate who is offered exactly 1 has gone as far as her pull can take her. *)
Lemma pulled_to_end c target :
  offer alpha c = 1 -> 0 <= target <= 1 -> (target - x c) * pull x c <= 0.
Proof.
move=> critical range; apply: Rnot_lt_le => downhill; set gap := target - x c in downhill.
pose curve := offer (fun i => alpha i * alpha i) c.
have [eps eps0 [short slight]] := when_small_witness (when_small_and
  (when_small_multiple 1 Rlt_0_1) (when_small_multiple (gap * gap * curve) downhill)).
have /x_least : suits (fun b => if b == c then x c + eps * gap * M c else x b).
  move=> b; case: eqP => [->|_]; last exact: x_suits.
  have [? _ _] := suits_spec c; rewrite /M critical Rmax_left /gap; last lra.
  by case: Rlt_dec => /= ?; nra.
by rewrite imbalance_shift -/curve; nra.
Qed.

(** So when the prices move a little by what is unspent, max(1, s_c) moves linearly. *)
Lemma moved_offer c :
  when_small (fun eps => Rmax 1 (offer alpha c + eps * pull x c) = M c + eps * (x c * pull x c)).
Proof.
have [range full none] := suits_spec c; rewrite /M.
case: (Rtotal_order (offer alpha c) 1) => [low|[critical|high]].
- apply: (when_small_impl (when_small_multiple (pull x c) (Rgt_minus _ _ low))) => eps _ small.
  by rewrite none // !Rmax_left; lra.
- exists 1 => [|eps [eps0 _]]; first lra.
  have up := @pulled_to_end c 1 critical ltac:(lra).
  have down := @pulled_to_end c 0 critical ltac:(lra).
  rewrite critical (Rmax_left 1 1); last lra.
  case: (Rle_dec 0 (pull x c)) => sign.
    by rewrite Rmax_right; [congr (_ + _ * _)|]; nra.
  have -> : x c = 0 by nra.
  by rewrite Rmax_left; nra.
- apply: (when_small_impl (when_small_multiple (pull x c) (Rgt_minus _ _ high))) => eps _ small.
  by rewrite full // !Rmax_right; lra.
Qed.

(** The pulls, weighted by the committee, add up voter by voter. *)
Lemma total_pull : \sum_c x c / M c * pull x c = t * (\sum_i unspent x i) - imbalance x.
Proof.
transitivity (t * (\sum_i unspent x i) + -1 * imbalance x); last by lra.
rewrite big_distrr -Rsum_linear; under eq_bigr do rewrite big_distrr.
rewrite (exchange_big_dep predT) //=; apply: eq_bigr => i _.
by rewrite -big_distrl /= /unspent; ring.
Qed.

(** Hence that move lowers Φ in proportion to the imbalance. *)
Lemma potential_descent : when_small (fun eps =>
  potential (fun i => beta i + ln (1 + eps * unspent x i)) <=
  potential beta - eps * (1 - eps * (2 * t)) * imbalance x).
Proof.
have half : 0 < / 2 by lra.
have slight := when_small_all (fun i => when_small_multiple (unspent x i) half).
apply: (when_small_impl (when_small_and slight (when_small_all moved_offer))).
move=> eps _ [small moved]; rewrite /potential big_split /=.
set cost' := \sum_c _; set cost := \sum_c _; set raised := \sum_i ln _.
have cost_le : cost' <= cost + eps * \sum_c x c / M c * pull x c.
  rewrite -Rsum_linear; apply: Rsum_le => c _; rewrite -/alpha -/(M c).
  rewrite (_ : offer _ c = offer alpha c + eps * pull x c); last first.
    rewrite -Rsum_linear; apply: eq_bigr => i _.
    by rewrite exp_plus exp_ln /alpha; [ring | have := small i; lra].
  have := ln_tangent (max1_gt0 (offer alpha c + eps * pull x c)) (max1_gt0 (offer alpha c)).
  by rewrite -/(M c) moved; lra.
have raised_ge : eps * (\sum_i unspent x i) + - 2 * eps * eps * imbalance x <= raised.
  rewrite big_distrr -Rsum_linear; apply: Rsum_le => i _ /=.
  by have := ln_near_one (proj1 (small i)); lra.
by move: cost_le t_gt0; rewrite total_pull; nra.
Qed.

(** At a minimum of Φ, every voter spends her budget exactly. *)
Lemma nothing_unspent : (forall beta', potential beta <= potential beta') -> forall i, unspent x i = 0.
Proof.
move=> least i; have [eps eps0 [descent small]] :=
  when_small_witness (when_small_and potential_descent (when_small_multiple (2 * t) Rlt_0_1)).
have {}descent := Rle_trans _ _ _ (least _) descent.
have rate : 0 < eps * (1 - eps * (2 * t)) by nra.
have balanced : imbalance x <= 0 by nra.
have : unspent x i * unspent x i <= imbalance x.
  by apply: (@Rsum_term _ _ (fun j => unspent x j * unspent x j)) => // j; nra.
nra.
Qed.

End Committee.

(** Prices and a fractional committee that suits them, on which every voter spends t. *)
Theorem real_equilibrium : exists (alpha : 'I_n -> R) (x : C -> R),
  [/\ forall i, 0 < alpha i,
      forall c, [/\ 0 <= x c <= 1, 1 < offer alpha c -> x c = 1 & offer alpha c < 1 -> x c = 0]
    & forall i, alpha i * (\sum_(c in ballot i) x c / Rmax 1 (offer alpha c)) = INR k / INR n].
Proof.
have [beta beta_least] := potential_minimum; have [x x_suits x_least] := imbalance_minimum beta.
exists (fun i => exp (beta i)), x; split=> [i|c|i]; [exact: exp_pos | exact: suits_spec |].
exact/esym/Rminus_diag_uniq/(nothing_unspent x_suits x_least beta_least).
Qed.

End Existence.
