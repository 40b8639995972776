(** * The statement with costs, on two elections

    Five voters share a budget of 5.  The projects 0, 1 and 2 cost 3, 3 and 2.  Three voters approve
    project 0, the fourth approves 1, and the fifth approves 1 and 2. *)

From mathcomp Require Import all_ssreflect.
From Nashcore Require Import Statement StatementWithCosts.
From Nashcore.examples Require Import Decision DecisionWithCosts.

Definition town : budget_election :=
  budget_election_of 5 [:: 3; 3; 2] [:: [:: 0]; [:: 0]; [:: 0]; [:: 1]; [:: 1; 2]].

(** Only the last two voters can gain over {0, 2}, and they cannot afford project 1. *)
Example fair_outcome_in_core : in_droop_core town (set_of 3 [:: 0; 2]).
Proof. exact/decide_droop_coreP. Qed.

(** The first three get nothing from {1, 2}, and block it with {0}, since 5·3 < 6·3. *)
Example unfair_outcome_blocked :
  droop_blocks town (set_of 5 [:: 0; 1; 2]) (set_of 3 [:: 0]) (set_of 3 [:: 1; 2]).
Proof.
split; first by rewrite cost_ofE size_ofE.
by case=> -[|[|[|i]]] ?; rewrite inE // /prefers /= !commonE.
Qed.

(** Nothing blocks the outcome with all projects, but it costs too much. *)
Example costly_outcome_not_in_core : ~ in_droop_core town (set_of 3 [:: 0; 1; 2]).
Proof. by move/decide_droop_coreP. Qed.

(** The Droop quota asks for more than the Hare quota of Statement.v.  With one seat, two voters of
    three can afford their candidate under the first, and not under the second. *)
Example droop_is_stricter (ballots := [:: [:: 0]; [:: 0]; [:: 1]]) :
  in_core (election_of 2 1 ballots) (set_of 2 [:: 1]) /\
  ~ in_droop_core (budget_election_of 1 [:: 1; 1] ballots) (set_of 2 [:: 1]).
Proof. by split; [apply/decide_coreP | move/decide_droop_coreP]. Qed.
