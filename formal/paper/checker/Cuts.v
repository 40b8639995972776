(** * Cuts

    For integers y ≥ 0, the floor of an open region has y·h ≤ top_κ(Aᵀy), strictly unless Aᵀy is
    constant.  A cut is held with its room: how much y·h may still rise above y·lo. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zify ssrZ ring.
From Nashcore Require Import Regions Vectors Choices Bound.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

(** Weights y, with Aᵀy as it is and in descending order.  They serve all budgets. *)
Definition weigh (A : matrix) (y : vector) : vector * vector * vector :=
  let v := loads A y in (y, v, descending v).

Definition weights (A : matrix) (proposed : seq vector) :=
  [seq weigh A y | y <- proposed & all (Z.leb 0) y].

Notation cut := (vector * Z)%type.

Definition cut_at (kappa : nat) (budget : Z) (lo : vector) (weighed : vector * vector * vector) : cut :=
  let: (y, v, ordered) := weighed in
  let t := ordered.[kappa.-1] in
  (y, top budget t v - Z.b2z (uneven t v) - dot lo y)%ZZ.

(** The cut after lo_i has risen by [step]. *)
Definition tighten (i : nat) (step : Z) (c : cut) : cut := (c.1, c.2 - step * c.1.[i])%ZZ.

Definition broken (c : cut) : bool := (c.2 <? 0)%ZZ.

(** A set of voters cuts off all floors from lo upward.  This is slow, and so the last resort. *)
Definition cut_by_subset (A : matrix) (kappa : nat) (lo : vector) : bool :=
  has broken (map (cut_at kappa (Z.of_nat kappa) lo) (weights A (propose_subset A kappa lo))).

Section Cuts.
Variables (R : realFieldType) (n : nat) (A : matrix) (kappa : nat) (h : nat -> nat) (f : nat -> R).
Hypothesis rows : has_rows n A.
Hypothesis region : in_open_region n (size A) (entry A) kappa h f.

(** The weights are at least 0, and y·(h - lo) fits in the room. *)
Definition respects (lo : vector) (c : cut) : Prop :=
  (forall j, 0 <= c.1.[j])%ZZ /\ (total n (fun j => c.1.[j] * (Z.of_nat (h j) - lo.[j])) <= c.2)%ZZ.

Definition reaches (lo : vector) : Prop := forall j, j < n -> (lo.[j] <= Z.of_nat (h j))%ZZ.

Local Open Scope ring_scope.

(** The floor of a region satisfies every cut. *)
Lemma cut_at_respects lo proposed c : (size lo <= n)%N ->
  c \in map (cut_at kappa (Z.of_nat kappa) lo) (weights A proposed) -> respects lo c.
Proof.
move=> size_lo /mapP[_ /mapP[y + ->] ->]; rewrite mem_filter => /andP[/(all_nthP Z0) signs _].
have y_ge0 j : (0 <= y.[j])%ZZ by case: (ltnP j (size y)) => [/signs|/(nth_default Z0)->]; lia.
split=> //=; set t := nth _ (descending _) _; set spent := total _ _.
suff : embed (spent + dot lo y) < embed (top (Z.of_nat kappa) t (loads A y))
       ?<= if ~~ uneven t (loads A y) :> R.
  by case: uneven; rewrite /= ?embed_lt ?embed_le; lia.
have := top_bound rows region t (size_map (paid y) A); rewrite -/(loads A y).
set reach := \sum_(_ <= _ < _) _.
suff le_reach : embed (spent + dot lo y) <= reach.
  by case: uneven; [apply: le_lt_trans | apply: le_trans].
have -> : embed (spent + dot lo y) = \sum_(0 <= j < n) point y j * (h j)%:R :> R.
  rewrite embedD embed_total (embed_dot _ size_lo) -big_split; apply: eq_bigr => j _.
  by rewrite /point embedM embedB embed_nat /=; ring.
rewrite -subr_ge0 -(weighted_surplus h f rows) big_mkord; apply: sumr_ge0 => j _.
case: region => _ _ /(_ j (ltn_ord j))/andP[+ _]; apply: mulr_ge0.
by rewrite -embed0 embed_le; apply/Z.leb_le.
Qed.

(** The room stays right when lo rises. *)
Lemma tighten_respects lo i level c : (i < n)%N ->
  respects lo c -> respects (set_nth Z0 lo i level) (tighten i (level - lo.[i]) c).
Proof.
move=> lt_in [y_ge0 fits]; split=> //=; move: fits; set before := total _ _; set after := total _ _.
suff /eqP : embed (before - after) = embed ((level - lo.[i]) * c.1.[i]) :> R by rewrite embed_eq; lia.
rewrite embedB !embed_total -sumrB (sum_single lt_in) => [|j /negPf other]; rewrite nth_set_nth /=.
  by rewrite eqxx -embedB; congr embed; lia.
by rewrite other subrr.
Qed.

(** The floor of a region is in no box whose lowest corner breaks a cut. *)
Lemma not_broken lo c : reaches lo -> respects lo c -> ~~ broken c.
Proof.
move=> above [y_ge0]; rewrite /broken; set spent := total _ _.
suff : embed Z0 <= embed spent :> R by rewrite embed_le; lia.
rewrite embed_total big_mkord; apply: sumr_ge0 => j _; rewrite -embed0 embed_le.
by move: (above j (ltn_ord j)) (y_ge0 j); nia.
Qed.

(** So no proposal cuts off the floor of a region. *)
Lemma no_cut_broken lo proposed : (size lo <= n)%N -> reaches lo ->
  has broken (map (cut_at kappa (Z.of_nat kappa) lo) (weights A proposed)) = false.
Proof. by move=> size_lo above; apply/hasPn => c /(cut_at_respects size_lo); apply: not_broken. Qed.

End Cuts.
