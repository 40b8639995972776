(** * The core exists, for any number of voters

    The result and the idea of the potential are due to Becker, Greger and Peters (arXiv 2609.11912),
    and for costs to Skowron (arXiv 2609.15928).  The steps are in general/, in this order:

      Sums.v         facts about finite sums
      Plans.v        voters offer coins to candidates; when such a plan is settled
      Potential.v    a pair of numbers that cannot fall for ever
      Moves.v        a move lowers that pair unless the plan is settled, so some plan is
      Charges.v      a settled plan pays for its winners, and a group that prefers others is small
      Coins.v        with coins that are small enough, those winners are in the core *)

From mathcomp Require Import all_ssreflect.
From Nashcore Require Import Statement StatementWithCosts.
From Nashcore.general Require Import Plans Moves Coins.

(** The winners of a settled plan are in the core, with costs and under the Droop quota. *)
Theorem droop_core_exists : droop_core_theorem.
Proof.
move=> e; have [y y_valid y_settled] := settled_plan_exists (market_of e).
by exists (winners y); split; [apply: winners_within_budget | apply: winners_unblocked].
Qed.

(** An election for k seats is one with the budget k, in which every candidate costs 1. *)
Definition with_unit_costs (e : election) : budget_election :=
  {| budget := seats e; cost := fun=> 1; approved := ballot e |}.

(** There a committee costs its size. *)
Lemma unit_total_cost e (W : committee e) : total_cost (with_unit_costs e) W = #|W|.
Proof. exact: sum1_card. Qed.

(** A coalition that blocks in the sense of Statement.v also blocks under the Droop quota. *)
Lemma blocks_droop_blocks e S T W : blocks e S T W -> droop_blocks (with_unit_costs e) S T W.
Proof.
move=> [/eqP nonempty [afford gain]]; split=> //; rewrite unit_total_cost /=.
by rewrite (leq_ltn_trans afford) // ltn_mul2r card_gt0 nonempty addn1 ltnSn.
Qed.

(** So every election has a committee in the core, however many voters it has. *)
Theorem core_exists : forall N, core_exists_up_to N.
Proof.
move=> N e _; have [W [fits stable]] := droop_core_exists (with_unit_costs e).
exists W; split; first by rewrite -unit_total_cost.
by move=> S T /blocks_droop_blocks/stable.
Qed.

(** The paper's theorem is the case of eight voters. *)
Corollary core_exists_for_eight : eight_voter_theorem.
Proof. exact: core_exists. Qed.
