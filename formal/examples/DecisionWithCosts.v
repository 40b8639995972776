(** * Deciding the core of a small election with costs

    This file does for StatementWithCosts.v what Decision.v does for Statement.v. *)

From mathcomp Require Import all_ssreflect.
From Nashcore Require Import StatementWithCosts.
From Nashcore.examples Require Import Decision.

(** The election with the budget b, a project for each of these costs, and these ballots. *)
Definition budget_election_of (b : nat) (costs : seq nat) (ballots : seq (seq nat)) : budget_election :=
  {| voter_count := size ballots; project_count := size costs; budget := b;
     cost := fun c => nth 0 costs c;
     approved := fun i => set_of (size costs) (nth [::] ballots i) |}.

(** What the projects in a list cost together. *)
Definition cost_of (costs T : seq nat) : nat :=
  sumn [seq nth 0 costs c | c <- iota 0 (size costs) & c \in T].

(** W fits the budget, and for each T those who prefer it are too few to afford it. *)
Definition decide_droop_core (b : nat) (costs : seq nat) (ballots : seq (seq nat)) (W : seq nat) : bool :=
  let m := size costs in
  let too_few T :=
    (b + 1) * count (fun A => common m A T > common m A W) ballots <= size ballots * cost_of costs T in
  (cost_of costs W <= b) && all too_few (sublists (iota 0 m)).

(** The sum over a list is the cost of the outcome that it stands for. *)
Lemma cost_ofE b costs ballots T :
  total_cost (budget_election_of b costs ballots) (set_of (size costs) T) = cost_of costs T.
Proof.
rewrite /cost_of sumnE big_map big_filter -[X in iota 0 X]subn0 big_mkord.
by apply: eq_bigl => c; rewrite inE.
Qed.

(** The voters who prefer T to W. *)
Definition gaining (e : budget_election) (T W : outcome e) : group e :=
  [set i | #|approved e i :&: T| > #|approved e i :&: W|].

(** They can be counted on the list of ballots. *)
Lemma gainingE b costs ballots T W (m := size costs) :
  #|gaining (budget_election_of b costs ballots) (set_of m T) (set_of m W)| =
  count (fun A => common m A T > common m A W) ballots.
Proof. exact: (preferringE m b). Qed.

(** The answer is [true] exactly for the outcomes in the core. *)
Theorem decide_droop_coreP b costs ballots W :
  reflect (in_droop_core (budget_election_of b costs ballots) (set_of (size costs) W))
          (decide_droop_core b costs ballots W).
Proof.
rewrite /in_droop_core cost_ofE; apply: (iffP andP) => -[fits stable]; split=> //.
  move=> S T; have [s /(allP stable) + ->] := sublists_complete _ T.
  rewrite -(gainingE b) leqNgt => /negP too_few [afford gain]; apply: too_few.
  rewrite cost_ofE in afford; rewrite (leq_trans afford) // leq_mul // subset_leq_card //.
  by apply/subsetP=> i /gain; rewrite inE.
apply/allP=> s _; rewrite -(gainingE b) -(cost_ofE b _ ballots) leqNgt; apply/negP => afford.
by apply: stable; split; [exact: afford | move=> i; rewrite inE].
Qed.
