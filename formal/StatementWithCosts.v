(** * The theorem with costs: every election has an outcome in the core under the Droop quota

    This file proves nothing, and uses only the finite sets and sums of the Mathematical Components
    library.  Numbers are natural, without bound.  Statement.v explains the notation, except for

      \sum_(c in W) f c        the sum of f(c) over the members c of W *)

From mathcomp Require Import ssreflect ssrbool ssrnat fintype bigop finset.

(** An election with costs has n voters, m projects and a budget b.  Each project has a cost, and
    each voter approves a set of projects.  Nothing else is asked.  These sets may be empty or
    equal, and any of n, m, b and the costs may be 0. *)
Record budget_election := {
  voter_count : nat;
  project_count : nat;
  budget : nat;
  cost : 'I_project_count -> nat;
  approved : 'I_voter_count -> {set 'I_project_count}
}.

Definition group (e : budget_election) := {set 'I_(voter_count e)}.
Definition outcome (e : budget_election) := {set 'I_(project_count e)}.

(** An outcome costs what its projects cost together. *)
Definition total_cost (e : budget_election) (W : outcome e) : nat :=
  \sum_(c in W) cost e c.

(** A voter prefers T to W if she approves more projects in T than in W, whatever they cost. *)
Definition prefers (e : budget_election) (i : 'I_(voter_count e)) (T W : outcome e) : Prop :=
  #|approved e i :&: T| > #|approved e i :&: W|.

(** The group S blocks W with the outcome T if every member of S prefers T to W, and S can afford T
    under the Droop quota, which is cost(T) < (b+1)·|S|/n.  An empty group can afford nothing. *)
Definition droop_blocks (e : budget_election) (S : group e) (T W : outcome e) : Prop :=
  voter_count e * total_cost e T < (budget e + 1) * #|S| /\
  (forall i, i \in S -> prefers e i T W).

(** An outcome is in the core if it costs at most b and nothing blocks it. *)
Definition in_droop_core (e : budget_election) (W : outcome e) : Prop :=
  total_cost e W <= budget e /\
  (forall S T, ~ droop_blocks e S T W).

(** Every election with costs has an outcome in the core under the Droop quota. *)
Definition droop_core_theorem : Prop :=
  forall e : budget_election, exists W, in_droop_core e W.
