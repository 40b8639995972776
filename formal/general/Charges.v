(** * What a settled plan guarantees

    The voters can pay for its winners, and a group that prefers another set T is small beside the
    price of T.  To see the second, we charge the group for T, and add up the charges in two ways. *)

From mathcomp Require Import all_ssreflect.
From Nashcore.general Require Import Sums Plans.

Set Implicit Arguments.
Unset Strict Implicit.

Section Charges.
Variables (e : market) (y : plan e).
Hypotheses (y_valid : valid y) (y_settled : settled y).
Implicit Types (i : Voter e) (c : Candidate e) (S : {set Voter e}) (T : {set Candidate e}).

(** The winners are paid for, out of coins that the voters have. *)
Theorem winners_affordable : bill y <= #|Voter e| * coins e.
Proof.
apply: (@leq_trans (\sum_c load y c)).
  by apply: leq_trans (part_le_sum (winners y) _); apply/leq_sum/winners_paid.
by rewrite exchange_big -sum_nat_const; apply: leq_sum => i _; apply: within_means.
Qed.

(** For a winner, a voter is charged her offer.  For a loser that she approves, she is charged one
    coin more than her reserve. *)
Definition charge i c :=
  if c \in winners y then y i c else if c \in approvals i then (reserve y i).+1 else 0.

(** All charges for one candidate exceed her price by at most a coin for each voter, and one more. *)
Lemma charges_of_candidate c : \sum_i charge i c <= price c + (#|Voter e| + 1).
Proof.
rewrite /charge; have [_|loses] := boolP (c \in winners y).
  by apply: leq_trans (load_bounded y_valid c) _; lia.
apply: (@leq_trans (backing y c + #|Voter e|)).
  by rewrite -sum1_card -big_split; apply: leq_sum => i _ /=; case: ifP; lia.
by have := losers_out_of_reach y_settled loses; lia.
Qed.

(** A voter who prefers T is charged more for it than she has.  Let the cap be one coin above her
    reserve.  Her capped payments and one more cap exceed her coins.  In T she trades winners, which
    save her at most a cap each, for a greater number of losers, which cost her a cap each. *)
Lemma charges_of_voter i T :
  #|approvals i :&: winners y| < #|approvals i :&: T| -> coins e < \sum_(c in T) charge i c.
Proof.
move=> gains; pose cap := (reserve y i).+1.
have exceeds : coins e < \sum_c minn (y i c) cap + cap.
  by have := left_above_reserve y i; rewrite /left /cap; lia.
suff: \sum_c minn (y i c) cap + #|approvals i :&: T| * cap <=
      \sum_(c in T) charge i c + #|approvals i :&: winners y| * cap.
  by have := leq_mul gains (leqnn cap); rewrite mulSn; lia.
rewrite -!sum_members [\sum_(c in T) _]big_mkcond -!big_split; apply: leq_sum => c _ /=.
have := @loser_offer _ y i c; have := @only_approved _ _ y_valid i c.
rewrite /charge -/cap !in_setI.
by case: (c \in approvals i); case: (c \in winners y); case: (c \in T) => /=; lia.
Qed.

(** So a group whose members all prefer T has fewer coins than T costs, up to those extra coins. *)
Theorem gaining_group_small S T :
  (forall i, i \in S -> #|approvals i :&: winners y| < #|approvals i :&: T|) ->
  #|S| * (coins e + 1) <= \sum_(c in T) price c + #|T| * (#|Voter e| + 1).
Proof.
move=> gain; apply: (@leq_trans (\sum_(i in S) \sum_(c in T) charge i c)).
  by rewrite -sum_nat_const addn1; apply: leq_sum => i /gain/charges_of_voter.
rewrite exchange_big -sum_nat_const -big_split; apply: leq_sum => c _ /=.
exact: leq_trans (part_le_sum _ _) (charges_of_candidate c).
Qed.

End Charges.
