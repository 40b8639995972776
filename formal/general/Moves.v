(** * Some plan is settled

    If a valid plan breaks one of the conditions A, B and C, a move revises the offers to one
    candidate, and gives a valid plan of lower potential.  So the moves end, at a settled plan. *)

From mathcomp Require Import all_ssreflect.
From Nashcore.general Require Import Sums Plans Potential.

Set Implicit Arguments.
Unset Strict Implicit.

Section Moves.
Variables (e : market) (y : plan e).
Hypothesis y_valid : valid y.
Implicit Types (i : Voter e) (c d : Candidate e).

Definition improvable : Prop := exists2 x, valid x & lower x y.

(** ** A: a voter offers more than she has *)

(** One coin less on her largest offer changes nothing that is left: a cap below that offer hides
    the coin, and any other cap leaves her nothing, before and after. *)
Lemma left_after_trimming i d j s :
  coins e < \sum_c y i c -> (forall c, y i c <= y i d) ->
  left (revise y d (fun j => y j d - (j == i))) j s = left y j s.
Proof.
move=> over largest; rewrite left_revise (left_split y d).
case: eqP => [->|_] /=; last by rewrite subn0.
have [hidden|uncapped] := ltnP s (y i d); first by lia.
suff: \sum_c y i c = y i d + elsewhere y d i s by lia.
by rewrite (bigD1 d) //=; congr (_ + _); apply: eq_bigr => c _; have := largest c; lia.
Qed.

(** So she takes that coin back.  J does not rise, and K falls with the load. *)
Lemma trim_offer i : coins e < \sum_c y i c -> improvable.
Proof.
move=> over; have [c offered|none] := pickP (fun c => 0 < y i c); last first.
  by move: over; rewrite big1 // => c _; have := none c; lia.
have [d _ /(_ _ isT) largest] := @arg_maxnP _ c xpredT (y i) isT.
pose z j := y j d - (j == i).
have same j s : left (revise y d z) j s = left y j s by apply: left_after_trimming.
have lighter : \sum_j z j < load y d.
  apply: (@sum_falls _ i) => [j|]; first exact: leq_subr.
  by have /= := largest c; rewrite /z eqxx; lia.
exists (revise y d z).
  apply: valid_revise => // [j /(only_approved y_valid)|]; first by rewrite /z => ->.
  by have := load_bounded y_valid d; lia.
right; split; first by apply: J_no_higher => [|j s]; rewrite ?same //; lia.
have: all_left (revise y d z) = all_left y by do 2!apply: eq_bigr => ? _.
by have := all_loads_revise y d z; rewrite /K; lia.
Qed.

(** ** B: a winner is offered less than her price *)

(** A supporter who can spare a coin adds it to her offer.  J does not rise.  K falls, because it
    counts the coin twice in what was left, and once in the load. *)
Lemma raise_offer i d :
  0 < load y d < price d -> d \in approvals i -> 0 < left y i (y i d).+1 -> improvable.
Proof.
move=> /andP[wins underpaid] supporter spare; pose z j := y j d + (j == i).
have heavier : \sum_j z j = load y d + 1 by rewrite big_split /= count_equal.
have no_more j s : left (revise y d z) j s <= left y j s.
  by rewrite left_revise (left_split y d) /z; lia.
exists (revise y d z).
  apply: valid_revise => // [j other|]; last by lia.
  by rewrite /z (only_approved y_valid other); case: eqP other => // ->; rewrite supporter.
right; split; first exact: J_no_higher.
suff: all_left (revise y d z) < all_left y by have := all_loads_revise y d z; rewrite /K; lia.
have cap : y i d < coins e by move: spare; rewrite (left_split y d); lia.
apply: (@sum_falls _ i) => [j|]; first exact: leq_sum.
apply: (@sum_falls _ (Ordinal cap)) => //=.
by move: spare; rewrite left_revise (left_split y d) /z eqxx; lia.
Qed.

(** A voter who cannot add a coin gains, by withdrawing her offer, at most one spare payment for
    each coin of it: one at each cap up to the offer, and none at a higher cap. *)
Lemma spare_after_withdrawing i d :
  (d \in approvals i -> left y i (y i d).+1 = 0) ->
  spare_payments (revise y d (fun=> 0)) i <= spare_payments y i + y i d.
Proof.
move=> spent; apply: leq_trans (leq_add (leqnn _) (geq_minl _ (coins e))).
rewrite -count_below -big_split; apply: leq_sum => -[s _] _ /=.
have [supporter|other] := boolP (d \in approvals i); last first.
  by rewrite left_revise (left_split y d) (only_approved y_valid other) leq_addr.
have [low|high] := ltnP s (y i d).
  by rewrite -divnDMl // leq_div2r // left_revise (left_split y d); lia.
rewrite divn_small // left_revise.
have := @left_decreasing _ y i (y i d).+1 s.+1 high.
by rewrite spent // (left_split y d); lia.
Qed.

(** So if no supporter can add a coin, all withdraw.  J falls, because it loses the price and
    gains at most the load. *)
Lemma drop_winner d :
  0 < load y d < price d -> (forall i, d \in approvals i -> left y i (y i d).+1 = 0) -> improvable.
Proof.
move=> /andP[wins underpaid] spent; exists (revise y d (fun=> 0)).
  by apply: valid_revise; rewrite ?big1.
have: \sum_i spare_payments (revise y d (fun=> 0)) i <= \sum_i spare_payments y i + load y d.
  by rewrite -big_split; apply: leq_sum => i _; apply/spare_after_withdrawing/spent.
have := bill_revise y d (fun=> 0); rewrite wins big1_eq /=.
by left; rewrite /J; lia.
Qed.

(** One of these two moves applies to every underpaid winner. *)
Lemma raise_or_drop d : 0 < load y d < price d -> improvable.
Proof.
move=> underpaid.
have [i /andP[]|none] := pickP (fun i => (d \in approvals i) && (0 < left y i (y i d).+1)).
  exact: raise_offer.
by apply: (drop_winner underpaid) => i supporter; have := none i; rewrite supporter; lia.
Qed.

(** ** C: a loser's backing exceeds her price *)

(** A new offer out of a voter's reserve costs her one spare payment at each cap up to the offer. *)
Lemma spare_after_offering c z i :
  c \notin winners y -> z i <= reserve y i ->
  spare_payments (revise y c z) i + z i <= spare_payments y i.
Proof.
move=> loses within; rewrite -(minn_idPl (leq_trans within (reserve_le_coins y i))).
rewrite -count_below -big_split; apply: leq_sum => -[s _] _ /=.
rewrite -divnDMl // leq_div2r //; have := @left_within_reserve _ y i s.
rewrite left_revise (left_split y c) (loser_offer i loses).
by case: (ltnP s (z i)) => /=; lia.
Qed.

(** So her supporters offer her price and one more coin.  J falls, because it loses that sum and
    gains only the price. *)
Lemma add_winner c : c \notin winners y -> price c < backing y c -> improvable.
Proof.
move=> loses /lower_terms[z within total]; exists (revise y c z).
  apply: valid_revise => // [i /negbTE other|]; last by rewrite total addn1.
  by have := within i; rewrite other; lia.
have: \sum_i spare_payments (revise y c z) i + \sum_i z i <= \sum_i spare_payments y i.
  rewrite -big_split; apply: leq_sum => i _; apply: spare_after_offering => //.
  by have := within i; case: ifP; lia.
have := bill_revise y c z; move: loses; rewrite inE total => /negbTE-> /=.
by left; rewrite /J; lia.
Qed.

(** ** The moves together *)

(** A valid plan is settled, or one of the moves applies. *)
Lemma settled_or_improvable : settled y \/ improvable.
Proof.
have [i /trim_offer|A] := pickP (fun i => coins e < \sum_c y i c); first by right.
have [d /raise_or_drop|B] := pickP (fun d => 0 < load y d < price d); first by right.
have [c /andP[loses]|C] := pickP (fun c => (c \notin winners y) && (price c < backing y c)).
  by move/(add_winner loses); right.
left; split=> [i|c|c loses]; first by rewrite leqNgt A.
  by have := B c; rewrite inE; lia.
by have := C c; rewrite loses; lia.
Qed.

End Moves.

(** Starting from the plan without offers, the moves reach a settled plan. *)
Theorem settled_plan_exists (e : market) : exists2 y : plan e, valid y & settled y.
Proof.
have: valid ((fun _ _ => 0) : plan e) by split=> // c; rewrite /load big1.
elim/(well_founded_ind (@lower_well_founded e)): (fun _ _ => 0) => y IH y_valid.
have [done|[x x_valid fall]] := settled_or_improvable y_valid; first by exists y.
exact: IH fall x_valid.
Qed.
