(** * Padding loses nothing

    Give each voter k + 1 more candidates whom only she approves.  A core committee of the padded
    election yields one of the original, and the padded election always has an equilibrium. *)

From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.

(** The core of Statement.v, with candidates from any finite set. *)
Section Core.
Variables (n k : nat) (C : finType) (ballot : 'I_n -> {set C}).

Definition blocking (S : {set 'I_n}) (T W : {set C}) : Prop :=
  S <> set0 /\ n * #|T| <= k * #|S| /\
  (forall i, i \in S -> #|ballot i :&: W| < #|ballot i :&: T|).

Definition core (W : {set C}) : Prop := #|W| <= k /\ (forall S T, ~ blocking S T W).

(** Without voters or without seats, the empty committee is in the core. *)
Lemma trivial_core : n = 0 \/ k = 0 -> core set0.
Proof.
move=> trivial; split=> [|S T [/eqP/set0Pn[i Si] [afford /(_ i Si)]]]; first by rewrite cards0.
have n_gt0 : 0 < n by apply: leq_ltn_trans (ltn_ord i).
case: trivial => [n0|k0]; first by rewrite n0 in n_gt0.
move: afford; rewrite k0 leqn0 muln_eq0 gtn_eqF //= cards_eq0 => /eqP->.
by rewrite ltnn.
Qed.

End Core.

Section Padding.
Variables (n k : nat) (C : finType) (ballot : 'I_n -> {set C}).

(** A candidate is an original one, or the j-th private one of some voter. *)
Definition padded_candidate := [finType of C + 'I_n * 'I_k.+1].

(** The padded ballot of a voter. *)
Definition padded (i : 'I_n) : {set padded_candidate} :=
  [set c | match c with inl c => c \in ballot i | inr (owner, _) => owner == i end].

(** The original candidates of a set, and its number of private ones of a voter. *)
Definition original (W : {set padded_candidate}) : {set C} := [set c | inl c \in W].
Definition private (W : {set padded_candidate}) (i : 'I_n) : nat := #|[set j | inr (i, j) \in W]|.

(** A set consists of its original candidates and each voter's private ones. *)
Lemma card_padded (W : {set padded_candidate}) : #|W| = #|original W| + \sum_i private W i.
Proof.
rewrite -sum1_card big_sumType /= sum1dep_card; congr (_ + _).
under [RHS]eq_bigr do rewrite /private -sum1dep_card.
by rewrite pair_big_dep; apply: eq_bigl => -[].
Qed.

(** A voter enjoys her original candidates and her own private ones. *)
Lemma padded_utility i W : #|padded i :&: W| = #|ballot i :&: original W| + private W i.
Proof.
rewrite card_padded (bigD1 i) //= big1 ?addn0 => [|j /negPf other].
  by congr (_ + _); apply: eq_card => c; rewrite !inE ?eqxx.
by apply: eq_card0 => c; rewrite !inE other.
Qed.

(** Every padded ballot has more than k candidates. *)
Lemma padded_long i : k < #|padded i|.
Proof.
rewrite -[padded i]setIT padded_utility; apply: leq_trans (leq_addl _ _).
by rewrite /private (@eq_cardT _ [set j | _]) ?size_enum_ord // => j; rewrite !inE.
Qed.

(** Swap each voter's private winners for candidates that she approves, while there are any. *)
Definition substitutes W i : {set C} :=
  [set c in take (private W i) (enum (ballot i :\: original W))].
Definition unpadded W : {set C} := original W :|: \bigcup_i substitutes W i.

(** A voter swaps all her private winners, or as many as her ballot allows. *)
Lemma card_substitutes W i : #|substitutes W i| = minn (private W i) #|ballot i :\: original W|.
Proof. by rewrite cardsE (card_uniqP _) ?take_uniq ?enum_uniq // size_take -cardE. Qed.

(** The swaps take no more seats. *)
Lemma card_unpadded W : #|unpadded W| <= #|W|.
Proof.
rewrite card_padded (leq_trans (leq_card_setU _ _)) // leq_add2l.
elim/big_ind2: _ => [|X a Y b Xa Yb|i _]; rewrite ?cards0 ?card_substitutes ?geq_minl //.
by rewrite (leq_trans (leq_card_setU _ _)) ?leq_add.
Qed.

(** A voter keeps her utility, unless she gets her whole ballot. *)
Lemma unpadded_utility W i : minn #|padded i :&: W| #|ballot i| <= #|ballot i :&: unpadded W|.
Proof.
rewrite padded_utility -(cardsID (original W) (ballot i)) -addn_minr -card_substitutes.
rewrite -(cardsID (original W) (_ :&: unpadded W)) leq_add ?subset_leq_card //.
  by rewrite -setIA setIS // subsetI subsetUl subxx.
apply/subsetP=> c swapped; have := swapped; rewrite inE => /mem_take.
rewrite mem_enum !in_setD in_setI in_setU => /andP[-> ->] /=.
by apply/orP; right; apply/bigcupP; exists i.
Qed.

(** So whoever blocks the new committee blocks the padded one as well. *)
Theorem unpadded_core W : core k padded W -> core k ballot (unpadded W).
Proof.
move=> [size_W stable]; split=> [|S T [nonempty [afford prefers]]].
  exact: leq_trans (card_unpadded W) size_W.
pose T' : {set padded_candidate} := inl @: T.
apply: (stable S T'); split=> //; split=> [|i /prefers better].
  by rewrite card_imset //; move=> ? ? [].
rewrite (padded_utility i T'); apply: ltn_addr.
have -> : original T' = T by apply/setP=> c; rewrite inE mem_imset //; move=> ? ? [].
have := leq_ltn_trans (unpadded_utility W i) better.
by rewrite gtn_min [#|ballot i| < _]ltnNge subset_leq_card ?subsetIl ?orbF.
Qed.

End Padding.
