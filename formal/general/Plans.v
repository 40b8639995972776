(** * Plans: who offers how many coins to whom

    Voters get coins and candidates get prices.  This file defines the words of the proof, and
    what it means for a plan to be settled.  Subtraction stops at 0, and [s.+1] is s + 1. *)

From mathcomp Require Import all_ssreflect.
From Nashcore.general Require Import Sums.

Set Implicit Arguments.
Unset Strict Implicit.

(** In a market, all voters have the same number of coins, and each candidate has a price. *)
Record market := {
  Voter : finType;
  Candidate : finType;
  approvals : Voter -> {set Candidate};
  coins : nat;
  price : Candidate -> nat
}.

(** Under the plan y, voter i offers [y i c] coins to candidate c. *)
Definition plan (e : market) := Voter e -> Candidate e -> nat.

Section Plans.
Variable e : market.
Implicit Types (y : plan e) (i : Voter e) (c d : Candidate e) (z : Voter e -> nat).

(** A candidate's load is all that she is offered.  She wins if that is anything at all. *)
Definition load y c := \sum_i y i c.
Definition winners y := [set c | 0 < load y c].

(** The bill is the price of all winners. *)
Definition bill y := \sum_(c in winners y) price c.

(** What voter i has left after paying her offers, if each payment is capped at s. *)
Definition left y i s := coins e - \sum_c minn (y i c) s.

(** Some cap r + 1 leaves a voter at most r coins, since she never has more than she was given. *)
Lemma reserve_exists y i : exists r, left y i r.+1 <= r.
Proof. by exists (coins e); apply: leq_subr. Qed.

(** Her reserve is the least such r.  It is what she can spare for one more candidate. *)
Definition reserve y i := ex_minn (reserve_exists y i).

(** A candidate's backing is the sum of the reserves of the voters who approve her. *)
Definition backing y c := \sum_i (if c \in approvals i then reserve y i else 0).

(** A plan is valid if voters make offers only to candidates that they approve, and no load
    exceeds its price by more than one coin. *)
Record valid y : Prop := {
  only_approved : forall i c, c \notin approvals i -> y i c = 0;
  load_bounded : forall c, load y c <= price c + 1
}.

(** A plan is settled if it meets three conditions, which Moves.v calls A, B and C. *)
Record settled y : Prop := {
  within_means : forall i, \sum_c y i c <= coins e;
  winners_paid : forall c, c \in winners y -> price c <= load y c;
  losers_out_of_reach : forall c, c \notin winners y -> backing y c <= price c
}.

(** Nobody offers anything to a loser. *)
Lemma loser_offer y i c : c \notin winners y -> y i c = 0.
Proof. by rewrite inE /load; have /= := term_le_sum (y^~ c) i; lia. Qed.

(** A higher cap leaves a voter no more. *)
Lemma left_decreasing y i s t : s <= t -> left y i t <= left y i s.
Proof. by move=> le; apply/leq_sub2l/leq_sum => c _; lia. Qed.

(** A cap just above her reserve leaves her at most her reserve. *)
Lemma left_above_reserve y i : left y i (reserve y i).+1 <= reserve y i.
Proof. by rewrite /reserve; case: ex_minnP. Qed.

(** A cap within her reserve leaves her enough for one more payment of that size. *)
Lemma left_within_reserve y i s : s < reserve y i -> s < left y i s.+1.
Proof. by rewrite /reserve; case: ex_minnP => r _ /(_ s); lia. Qed.

(** Her reserve is at most her coins. *)
Lemma reserve_le_coins y i : reserve y i <= coins e.
Proof. by rewrite /reserve; case: ex_minnP => r _; apply; apply: leq_subr. Qed.

(** ** Changing the offers to one candidate *)

(** The plan y, except that each voter i now offers [z i] to d. *)
Definition revise y d z : plan e := fun i c => if c == d then z i else y i c.

(** What voter i pays to the candidates other than d, under the cap s. *)
Definition elsewhere y d i s := \sum_(c | c != d) minn (y i c) s.

(** She pays d, and she pays the others. *)
Lemma left_split y d i s : left y i s = coins e - (minn (y i d) s + elsewhere y d i s).
Proof. by rewrite /left (bigD1 d). Qed.

(** A revision changes only the first of these two parts. *)
Lemma left_revise y d z i s :
  left (revise y d z) i s = coins e - (minn (z i) s + elsewhere y d i s).
Proof.
rewrite (left_split _ d) {1}/revise eqxx; congr (_ - (_ + _)).
by apply: eq_bigr => c; rewrite /revise => /negbTE->.
Qed.

(** It changes only the load of d. *)
Lemma load_revise y d z c : load (revise y d z) c = if c == d then \sum_i z i else load y c.
Proof. by rewrite /load /revise; case: (c == d). Qed.

(** It changes the bill only if d starts or stops winning. *)
Lemma bill_revise y d z :
  bill (revise y d z) + (if 0 < load y d then price d else 0) =
  bill y + (if 0 < \sum_i z i then price d else 0).
Proof.
pose due y c := if 0 < load y c then price c else 0.
have billE x : bill x = \sum_c due x c.
  by rewrite /bill big_mkcond; apply: eq_bigr => c _; rewrite inE.
rewrite !billE (@sum_changes_at _ d _ (due y)) /due ?load_revise ?eqxx //.
by move=> c; rewrite load_revise => /negbTE->.
Qed.

(** The plan stays valid if the new offers come from supporters of d, and respect its bound. *)
Lemma valid_revise y d z :
  valid y -> (forall i, d \notin approvals i -> z i = 0) -> \sum_i z i <= price d + 1 ->
  valid (revise y d z).
Proof.
move=> [approved bounded] supporters total; split=> [i c|c].
  by rewrite /revise; case: eqP => [->|_]; [apply: supporters | apply: approved].
by rewrite load_revise; case: eqP => [->|_].
Qed.

End Plans.
