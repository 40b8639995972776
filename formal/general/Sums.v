(** * Finite sums of natural numbers

    Nothing here is about elections.  A truth value that stands for a number is 1 or 0. *)

(** These lines let the tactic [lia], which decides linear arithmetic, read mathcomp's natural
    numbers.  All of zify would do so too, but it would load mathcomp's algebra. *)
From mathcomp Require Import all_ssreflect.
From mathcomp Require Export zify_ssreflect.
Export SsreflectZifyInstances.Exports.

Set Implicit Arguments.
Unset Strict Implicit.

(** Of the numbers below M, the first k are below k. *)
Lemma count_below M k : \sum_(s < M) (s < k) = minn k M.
Proof. by elim: M => [|M IH]; rewrite ?big_ord0 ?big_ord_recr /= ?IH; lia. Qed.

Section Sums.
Variable I : finType.
Implicit Types (f g : I -> nat) (i : I).

(** No term exceeds the sum. *)
Lemma term_le_sum f i : f i <= \sum_j f j.
Proof. by rewrite (bigD1 i) //= leq_addr. Qed.

(** Leaving terms out does not raise a sum. *)
Lemma part_le_sum (A : {set I}) f : \sum_(i in A) f i <= \sum_i f i.
Proof. by rewrite [leqRHS](bigID (mem A)) leq_addr. Qed.

(** Exactly one index equals i. *)
Lemma count_equal i : \sum_j (j == i) = 1.
Proof. by rewrite (bigD1 i) //= eqxx big1 // => j /negbTE->. Qed.

(** Adding k for each member of a set gives k times its size. *)
Lemma sum_members (A : {set I}) k : \sum_i (if i \in A then k else 0) = #|A| * k.
Proof. by rewrite -big_mkcond sum_nat_const. Qed.

(** A sum falls if one term falls and none rises. *)
Lemma sum_falls i f g : (forall j, f j <= g j) -> f i < g i -> \sum_j f j < \sum_j g j.
Proof.
move=> le lt; rewrite (bigD1 i) // [leqRHS](bigD1 i) //= -addSn.
by rewrite leq_add // leq_sum.
Qed.

(** If only the term at i changes, the sum changes by as much as that term. *)
Lemma sum_changes_at i f g :
  (forall j, j != i -> f j = g j) -> \sum_j f j + g i = \sum_j g j + f i.
Proof.
move=> same; rewrite (bigD1 i) // [in RHS](bigD1 i) //= (eq_bigr g same).
by rewrite addnAC [RHS]addnAC (addnC (f i)).
Qed.

(** The terms of a sum can be lowered so that they add up to any smaller number. *)
Lemma lower_terms g k :
  k <= \sum_i g i -> exists2 f : I -> nat, forall i, f i <= g i & \sum_i f i = k.
Proof.
elim: k => [_|k IH room]; first by exists (fun=> 0); rewrite ?big1.
have [f le total] := IH (ltnW room).
have [i lt|full] := pickP (fun i => f i < g i); last first.
  by move: room; rewrite -total ltnNge leq_sum // => i _; rewrite leqNgt full.
exists (fun j => f j + (j == i)); last by rewrite big_split /= count_equal total addn1.
by move=> j; case: eqP => [->|_]; rewrite ?addn1 ?addn0.
Qed.

End Sums.
