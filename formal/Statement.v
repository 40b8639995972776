(** * The theorem: every election with at most eight voters has a committee in the core

    This file is all that a reader must check against the paper.  It proves nothing, and uses only
    the finite sets of the Mathematical Components library.  Numbers are natural, without bound.

      'I_n           the set {0, …, n-1}          {set X}    the subsets of X
      #|S|           the size of S                set0       the empty set
      S :&: T        the intersection             i \in S    i is a member of S
      P /\ Q         P and Q                      ~ P        not P
      P -> Q         if P then Q                  x <> y     x differs from y
      f x y          f(x, y)                      Prop       a statement *)

From mathcomp Require Import ssreflect ssrbool ssrnat fintype finset.

(** An election has n voters, m candidates and k seats, and each voter has a ballot: the set of
    candidates that she approves.  Nothing else is asked.  Ballots may be empty or equal, and
    any of n, m and k may be 0. *)
Record election := {
  voters : nat;
  candidates : nat;
  seats : nat;
  ballot : 'I_voters -> {set 'I_candidates}
}.

Definition voter (e : election) := 'I_(voters e).
Definition coalition (e : election) := {set 'I_(voters e)}.
Definition committee (e : election) := {set 'I_(candidates e)}.

(** A voter's utility is the number of members of the committee that she approves. *)
Definition utility (e : election) (i : voter e) (W : committee e) : nat :=
  #|ballot e i :&: W|.

(** The coalition S blocks W with the committee T if S is not empty, S can afford T, which is
    |T| ≤ k·|S|/n, and every member of S strictly prefers T to W. *)
Definition blocks (e : election) (S : coalition e) (T W : committee e) : Prop :=
  S <> set0 /\
  voters e * #|T| <= seats e * #|S| /\
  (forall i, i \in S -> utility e i T > utility e i W).

(** A committee is in the core if it has at most k members and nothing blocks it.

    The paper says instead that, for each T that is not empty, fewer than (n/k)·|T| voters
    strictly prefer T.  That is the same: take for S all who prefer T. *)
Definition in_core (e : election) (W : committee e) : Prop :=
  #|W| <= seats e /\
  (forall S T, ~ blocks e S T W).

(** Every election with at most N voters has a committee in the core. *)
Definition core_exists_up_to (N : nat) : Prop :=
  forall e : election, voters e <= N -> exists W, in_core e W.

(** The paper's theorem. *)
Definition eight_voter_theorem : Prop := core_exists_up_to 8.
