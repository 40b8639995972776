(** * The potential, which every move lowers

    The potential of a plan is a pair (J, K) of natural numbers, in lexicographic order.  It counts
    in whole coins what Becker, Greger and Peters call harmonic entropy.  In the sums, s runs from
    0 to [coins e - 1], so the cap [s.+1] runs from 1 to [coins e].  [%/] divides and rounds down. *)

From mathcomp Require Import all_ssreflect.
From Nashcore.general Require Import Sums Plans.

Set Implicit Arguments.
Unset Strict Implicit.

Section Potential.
Variable e : market.
Implicit Types (x y : plan e) (i : Voter e) (d : Candidate e) (z : Voter e -> nat).

(** How many more payments of the cap's size voter i could make, added up over all caps. *)
Definition spare_payments y i := \sum_(s < coins e) left y i s.+1 %/ s.+1.

(** What is left, over all voters and caps, and what is offered, over all candidates. *)
Definition all_left y := \sum_i \sum_(s < coins e) left y i s.+1.
Definition all_loads y := \sum_c load y c.

Definition J y := \sum_i spare_payments y i + bill y.
Definition K y := 2 * all_left y + all_loads y.

(** The plan x has a lower potential than the plan y. *)
Definition lower x y : Prop := J x < J y \/ J x <= J y /\ K x < K y.

(** The potential cannot fall for ever. *)
Lemma lower_well_founded : well_founded lower.
Proof.
move=> y; have [j] := ubnP (J y); elim: j y => [|j IHj] y; first by rewrite ltn0.
have [k] := ubnP (K y); elim: k y => [|k IHk] y; first by rewrite ltn0.
move=> ltK ltJ; constructor=> x [fall|[same fall]]; [apply: IHj | apply: IHk]; lia.
Qed.

(** A revision changes the sum of the loads by as much as the load of its candidate. *)
Lemma all_loads_revise y d z : all_loads (revise y d z) + load y d = all_loads y + \sum_i z i.
Proof.
rewrite /all_loads (@sum_changes_at _ d _ (load y)) ?load_revise ?eqxx //.
by move=> c; rewrite load_revise => /negbTE->.
Qed.

(** If a winner's offers are revised so that no voter has more left, then J does not rise. *)
Lemma J_no_higher y d z :
  0 < load y d -> (forall i s, left (revise y d z) i s <= left y i s) -> J (revise y d z) <= J y.
Proof.
move=> wins le; apply: leq_add; first by do 2!apply: leq_sum => ? _; apply: leq_div2r.
by have := bill_revise y d z; rewrite wins; case: ifP; lia.
Qed.

End Potential.
