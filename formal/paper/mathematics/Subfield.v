(** * The equilibrium, in an ordered field of mathcomp

    Every mathcomp field carries a choice function, which the real numbers have only by a further
    axiom.  But an equilibrium is finitely many reals.  The field that they generate is countable,
    so it has a choice function for free. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect ssralg ssrnum.
From Nashcore.paper.mathematics Require Import RealSums Existence Equilibrium.
Set Implicit Arguments.
Unset Strict Implicit.

Section Subfield.
Local Open Scope R_scope.
Variables (G : countType) (generator : G -> R).

(** Expressions in the generators, as trees: 1, differences and quotients. *)
Fixpoint evaluate (e : GenTree.tree G) : R :=
  match e with
  | GenTree.Leaf g => generator g
  | GenTree.Node 0 [:: a; b] => evaluate a - evaluate b
  | GenTree.Node 1 [:: a; b] => evaluate a / evaluate b
  | _ => 1
  end.

(** An element of the field is the one expression that is chosen for its value. *)
Definition same_value (e e' : GenTree.tree G) : bool := Req_EM_T (evaluate e) (evaluate e').
Definition chosen e := choose (same_value e) e.

Lemma same_value_refl e : same_value e e.
Proof. exact/sumboolP. Qed.

(** The chosen expression has the same value. *)
Lemma evaluate_chosen e : evaluate (chosen e) = evaluate e.
Proof. by have /sumboolP := chooseP (same_value_refl e). Qed.

(** It depends on the value alone. *)
Lemma chosen_unique e e' : evaluate e = evaluate e' -> chosen e = chosen e'.
Proof.
move=> same; rewrite /chosen {1}/same_value same.
by apply: choose_id; apply/sumboolP.
Qed.

Definition subfield := {e | chosen e == e}.
Canonical subfield_eqType := [eqType of subfield].
Canonical subfield_choiceType := [choiceType of subfield].

(** From an element to its real number, and from an expression to its element. *)
Definition value (a : subfield) : R := evaluate (sval a).
Definition element e : subfield :=
  exist _ (chosen e) (introT eqP (chosen_unique (evaluate_chosen e))).

Lemma value_element e : value (element e) = evaluate e.
Proof. exact: evaluate_chosen. Qed.

(** Elements with equal values are equal. *)
Lemma value_inj : injective value.
Proof.
move=> a b /chosen_unique; rewrite (eqP (svalP a)) (eqP (svalP b)); exact: val_inj.
Qed.

(** The operations and the order are those of the values. *)
Definition one := element (GenTree.Node 0 [::]).
Definition minus (a b : subfield) := element (GenTree.Node 0 [:: sval a; sval b]).
Definition over (a b : subfield) := element (GenTree.Node 1 [:: sval a; sval b]).
Definition zero := minus one one.
Definition opp := minus zero.
Definition add a b := minus a (opp b).
Definition inv := over one.
Definition mul a b := over a (inv b).
Definition le a b : bool := Rle_dec (value a) (value b).
Definition lt a b : bool := (b != a) && le a b.
Definition norm a := if le zero a then a else opp a.

(** Each operation does to the values what its name says. *)
Lemma value_one : value one = 1. Proof. exact: value_element. Qed.
Lemma value_minus a b : value (minus a b) = value a - value b. Proof. exact: value_element. Qed.
Lemma value_over a b : value (over a b) = value a / value b. Proof. exact: value_element. Qed.
Lemma value_zero : value zero = 0. Proof. by rewrite value_minus; lra. Qed.
Lemma value_opp a : value (opp a) = - value a. Proof. by rewrite value_minus value_zero; lra. Qed.
Lemma value_add a b : value (add a b) = value a + value b.
Proof. by rewrite value_minus value_opp; lra. Qed.
Lemma value_inv a : value (inv a) = / value a. Proof. by rewrite value_over value_one; lra. Qed.
Lemma value_mul a b : value (mul a b) = value a * value b.
Proof. by rewrite value_over value_inv /Rdiv Rinv_inv. Qed.

Ltac by_values :=
  repeat intro; apply: value_inj;
  do ?[rewrite value_mul|rewrite value_add|rewrite value_opp|rewrite value_zero|rewrite value_one];
  lra.

(** So the laws of the reals carry over: first those of a group. *)
Lemma add_assoc : associative add. Proof. by_values. Qed.
Lemma add_comm : commutative add. Proof. by_values. Qed.
Lemma add_zero : left_id zero add. Proof. by_values. Qed.
Lemma add_opp : left_inverse zero opp add. Proof. by_values. Qed.

Canonical subfield_zmodType := ZmodType subfield (ZmodMixin add_assoc add_comm add_zero add_opp).

(** The laws of a commutative ring. *)
Lemma mul_assoc : associative mul. Proof. by move=> *; apply: value_inj; rewrite !value_mul; lra. Qed.
Lemma mul_comm : commutative mul. Proof. by move=> *; apply: value_inj; rewrite !value_mul; lra. Qed.
Lemma mul_one : left_id one mul. Proof. by_values. Qed.
Lemma mul_add : left_distributive mul add. Proof. by_values. Qed.
Lemma one_neq_zero : one != zero.
Proof. by apply/eqP => /(congr1 value); rewrite value_one value_zero; lra. Qed.

Canonical subfield_ringType :=
  RingType subfield (ComRingMixin mul_assoc mul_comm mul_one mul_add one_neq_zero).
Canonical subfield_comRingType := ComRingType subfield mul_comm.

(** The laws of a field. *)
Lemma mul_inv a : a != zero -> mul (inv a) a = one.
Proof.
move=> /eqP nonzero; apply: value_inj; rewrite value_mul value_inv value_one Rinv_l //.
by rewrite -value_zero => /value_inj.
Qed.
Lemma inv_zero : inv zero = zero.
Proof. by apply: value_inj; rewrite value_inv value_zero Rinv_0. Qed.

Canonical subfield_unitRingType := UnitRingType subfield (FieldUnitMixin mul_inv inv_zero).
Canonical subfield_comUnitRingType := [comUnitRingType of subfield].
Lemma subfield_fieldMixin : GRing.Field.mixin_of subfield_unitRingType. Proof. by []. Qed.
Canonical subfield_idomainType := IdomainType subfield (FieldIdomainMixin subfield_fieldMixin).
Canonical subfield_fieldType := FieldType subfield subfield_fieldMixin.

(** The laws of an ordered field. *)
Lemma le_zeroP a : reflect (0 <= value a) (le zero a).
Proof. by rewrite -value_zero; apply: sumboolP. Qed.

Lemma le_add a b : le zero a -> le zero b -> le zero (add a b).
Proof. by move=> /le_zeroP ? /le_zeroP ?; apply/le_zeroP; rewrite value_add; lra. Qed.
Lemma le_mul a b : le zero a -> le zero b -> le zero (mul a b).
Proof. by move=> /le_zeroP ? /le_zeroP ?; apply/le_zeroP; rewrite value_mul; nra. Qed.
Lemma le_anti a : le zero a -> le a zero -> a = zero.
Proof. by move=> /sumboolP ? /sumboolP ?; apply: value_inj; lra. Qed.
Lemma le_sub a b : le zero (add b (opp a)) = le a b.
Proof. by apply/le_zeroP/sumboolP; rewrite value_add value_opp; lra. Qed.
Lemma le_total a : le zero a || le a zero.
Proof. by case: le_zeroP => // ?; apply/sumboolP; rewrite value_zero; lra. Qed.
Lemma norm_opp a : norm (opp a) = norm a.
Proof.
rewrite /norm; do 2!case: le_zeroP; rewrite value_opp => ? ?.
all: by apply: value_inj; rewrite ?value_opp; lra.
Qed.
Lemma norm_id a : le zero a -> norm a = a. Proof. by rewrite /norm => ->. Qed.

Definition subfield_orderMixin : realLeMixin subfield_idomainType :=
  RealLeMixin le_add le_mul le_anti le_sub le_total norm_opp norm_id (fun a b => erefl (lt a b)).
Canonical subfield_porderType := POrderType ring_display subfield subfield_orderMixin.
Canonical subfield_latticeType := LatticeType subfield subfield_orderMixin.
Canonical subfield_distrLatticeType := DistrLatticeType subfield subfield_orderMixin.
Canonical subfield_orderType := OrderType subfield subfield_orderMixin.
Canonical subfield_numDomainType := NumDomainType subfield subfield_orderMixin.
Canonical subfield_normedZmodType := NormedZmodType subfield subfield subfield_orderMixin.
Canonical subfield_numFieldType := [numFieldType of subfield].
Canonical subfield_realDomainType := [realDomainType of subfield].
Canonical subfield_realFieldType := [realFieldType of subfield].

(** ** [value] preserves all that an equilibrium speaks of *)

(** The order, weak and strict. *)
Lemma value_le (a b : subfield) : reflect (value a <= value b) (a <= b)%O.
Proof. exact: sumboolP. Qed.

Lemma value_lt (a b : subfield) : reflect (value a < value b) (a < b)%O.
Proof. by rewrite Order.TotalTheory.ltNge; case: value_le; constructor; lra. Qed.

(** Maxima. *)
Lemma value_max (a b : subfield) : value (Order.max a b) = Rmax (value a) (value b).
Proof. by rewrite /Order.max /Rmax; case: value_lt; case: Rle_dec; lra. Qed.

(** Natural numbers. *)
Lemma value_nat m : value (m%:R)%R = INR m.
Proof.
elim: m => [|m IH]; first exact: value_zero.
by rewrite GRing.mulrSr value_add IH value_one S_INR.
Qed.

(** Finite sums. *)
Lemma value_sum (I : finType) (P : pred I) (F : I -> subfield) :
  value (\sum_(i | P i) F i)%R = \sum_(i | P i) value (F i).
Proof. exact: (big_morph value value_add value_zero). Qed.

End Subfield.

(** Where every ballot has more than k candidates, some ordered field holds an equilibrium. *)
Theorem equilibrium_exists n k (C : finType) (ballot : 'I_n -> {set C}) :
  0 < n -> 0 < k -> (forall i, k < #|ballot i|) ->
  exists (K : realFieldType) (alpha : 'I_n -> K) x, equilibrium k ballot alpha x.
Proof.
move=> n_gt0 k_gt0 /(real_equilibrium n_gt0 k_gt0)[alpha [x [positive suited spends]]].
pose generator g := match g with inl i => alpha i | inr c => x c end.
pose alpha' i := element generator (GenTree.Leaf (inl i)).
pose x' c := element generator (GenTree.Leaf (inr c)).
have alphaE i : value (alpha' i) = alpha i by apply: value_element.
have xE c : value (x' c) = x c by apply: value_element.
have offerE c : value (offer ballot alpha' c) = Existence.offer ballot alpha c.
  by rewrite value_sum; apply: eq_bigr.
exists (subfield_realFieldType generator), alpha', x'; split=> [i|c|c|c|i].
- by apply/value_lt; rewrite value_zero alphaE.
- have [[ge0 le1] _ _] := suited c.
  by apply/andP; split; apply/value_le; rewrite xE ?value_zero ?value_one.
- move/value_lt => high; apply: value_inj; move: high.
  by rewrite offerE xE value_one; case: (suited c).
- move/value_lt => low; apply: value_inj; move: low.
  by rewrite offerE xE value_one value_zero; case: (suited c).
- apply: value_inj; rewrite value_mul [RHS]value_mul value_inv !value_nat alphaE value_sum.
  rewrite -[RHS](spends i); congr Rmult; apply: eq_bigr => c _.
  by rewrite value_mul value_inv value_max value_one offerE xE.
Qed.
