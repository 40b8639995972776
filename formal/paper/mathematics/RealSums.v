(** * Finite sums of the standard library's real numbers

    These reals cannot be made a mathcomp field without an axiom of choice (see Subfield.v).
    Sums need only a monoid, and this file gives them that. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope R_scope.

(** Associativity, in the direction that mathcomp asks for. *)
Lemma Rplus_associative : associative Rplus.
Proof. by move=> x y z; rewrite Rplus_assoc. Qed.

Canonical Rplus_law := Monoid.Law Rplus_associative Rplus_0_l Rplus_0_r.
Canonical Rplus_com_law := Monoid.ComLaw Rplus_comm.
Canonical Rmult_mul_law := Monoid.MulLaw Rmult_0_l Rmult_0_r.
Canonical Rplus_add_law := Monoid.AddLaw Rmult_plus_distr_r Rmult_plus_distr_l.

Notation "\sum_ ( i | P ) F" := (\big[Rplus/0]_(i | P%B) F%R) : R_scope.
Notation "\sum_ ( i 'in' A ) F" := (\big[Rplus/0]_(i in A) F%R) : R_scope.
Notation "\sum_ i F" := (\big[Rplus/0]_i F%R) : R_scope.

Section Sums.
Variable I : finType.
Implicit Types (P : pred I) (F G : I -> R).

(** Sums are monotone. *)
Lemma Rsum_le P F G : (forall i, P i -> F i <= G i) -> \sum_(i | P i) F i <= \sum_(i | P i) G i.
Proof. by move=> le; elim/big_ind2: _ => // *; lra. Qed.

(** A sum without negative terms is not negative. *)
Lemma Rsum_ge0 P F : (forall i, P i -> 0 <= F i) -> 0 <= \sum_(i | P i) F i.
Proof. by move=> ge0; elim/big_ind: _ => // *; lra. Qed.

(** Where no term is negative, a part is at most the whole. *)
Lemma Rsum_part P F : (forall i, 0 <= F i) -> \sum_(i | P i) F i <= \sum_i F i.
Proof.
move=> ge0; rewrite big_mkcond; apply: Rsum_le => i _.
by case: (P i); [lra | apply: ge0].
Qed.

(** In particular, so is one term. *)
Lemma Rsum_term P F j : (forall i, 0 <= F i) -> P j -> F j <= \sum_(i | P i) F i.
Proof.
move=> ge0 Pj; rewrite (bigD1 j) //= -{1}[F j]Rplus_0_r.
by apply/Rplus_le_compat_l/Rsum_ge0.
Qed.

(** A sum of equal terms is a multiple. *)
Lemma Rsum_const (A : {pred I}) x : \sum_(i in A) x = INR #|A| * x.
Proof. by rewrite big_const; elim: #|A| => [/=|m IH]; rewrite ?S_INR ?iterS ?IH; lra. Qed.

(** Sums are linear. *)
Lemma Rsum_linear P F G a :
  \sum_(i | P i) (F i + a * G i) = \sum_(i | P i) F i + a * \sum_(i | P i) G i.
Proof. by rewrite big_split big_distrr. Qed.

(** Some voter or candidate has the greatest value. *)
Lemma greatest_value F (i0 : I) : exists j, forall i, F i <= F j.
Proof.
suff [j best] : exists j, forall i, i \in enum I -> F i <= F j.
  by exists j => i; apply: best; rewrite mem_enum.
elim: (enum I) => [|a s [j best]]; first by exists i0.
by case: (Rle_dec (F a) (F j)) => ?; [exists j | exists a] => i /predU1P[->|/best]; lra.
Qed.

End Sums.
