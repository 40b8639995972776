(** * From an election to a market

    The bounds of Charges.v are off by a few coins.  Here the coins are made so small that this does
    not matter, and the winners of a settled plan are in the core. *)

From mathcomp Require Import all_ssreflect.
From Nashcore Require Import StatementWithCosts.
From Nashcore.general Require Import Sums Plans Charges.

Section Coins.
Variable e : budget_election.
Local Notation n := (voter_count e).
Local Notation m := (project_count e).
Local Notation b := (budget e).

(** The scale u covers the extra coins: one for each unit of the budget, and n + 1 for each project. *)
Definition scale := b + m * (n + 1).

(** Each voter gets (b+1)·u coins, and a unit of cost has the price n·u + 1.  So all voters together
    fall just short of b + 1 units. *)
Definition market_of : market :=
  {| approvals := approved e;
     coins := (b + 1) * scale;
     price := fun c => cost e c * (n * scale + 1) |}.

(** The price of an outcome is proportional to its cost. *)
Lemma total_price (T : outcome e) :
  \sum_(c in T) @price market_of c = total_cost e T * (n * scale + 1).
Proof. by rewrite /total_cost big_distrl. Qed.

Variable y : plan market_of.
Hypotheses (y_valid : valid y) (y_settled : settled y).

(** The winners fit the budget, because the voters could not pay for one unit more. *)
Lemma winners_within_budget : total_cost e (winners y) <= b.
Proof.
have := winners_affordable y_settled; rewrite /bill total_price card_ord /=.
apply: contraTT; rewrite -!ltnNge => over.
by apply: leq_trans (leq_mul over (leqnn _)); lia.
Qed.

(** Whatever a group can afford under the Droop quota fits the budget. *)
Lemma affordable_within_budget (S : group e) t : n * t < (b + 1) * #|S| -> t <= b.
Proof.
move=> afford; have: n * t < n * (b + 1).
  by rewrite (leq_trans afford) // mulnC leq_mul // -[leqRHS]card_ord max_card.
by rewrite ltn_mul2l; lia.
Qed.

(** Nothing blocks the winners.  A group that can afford T holds u coins more than n·u·cost(T),
    which is enough for the price of T and the extra coins.  So not all of its members prefer T. *)
Lemma winners_unblocked S T : ~ droop_blocks e S T (winners y).
Proof.
move=> [afford gain]; have := gaining_group_small y_valid y_settled gain.
rewrite total_price card_ord /=.
have nonempty : 0 < #|S| by case: #|S| afford; rewrite ?muln0.
have holds := leq_mul afford (leqnn scale).
have extra : total_cost e T + #|T| * (n + 1) <= scale.
  apply: leq_add; first exact: affordable_within_budget afford.
  by rewrite leq_mul // -[leqRHS]card_ord max_card.
by move: nonempty holds extra; set s := #|S|; set t := #|T|; lia.
Qed.

End Coins.
