(** * Integer vectors and 0/1 matrices

    The checker computes with lists of integers.  A list stands for the vector that continues with
    zeros, so few lemmas need to speak of lengths. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zify ssrZ ring.
From Nashcore Require Import Regions.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

Delimit Scope Z_scope with ZZ.

(** "And" and "or" that the kernel's evaluator, too, cuts short. *)
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity, only parsing).
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity, only parsing).

Notation vector := (seq Z).
Notation column := (seq bool).
Notation matrix := (seq (seq bool)).
Notation "v .[ i ]" := (nth Z0 v i).

Definition entry (A : matrix) (i c : nat) : bool := nth false (nth [::] A c) i.

(** All columns have n entries. *)
Definition has_rows (n : nat) (A : matrix) : bool := all (fun c => size c == n) A.

(** All 0/1 vectors of length n. *)
Fixpoint subsets (n : nat) : seq column :=
  if n is n'.+1 then let rest := subsets n' in map (cons true) rest ++ map (cons false) rest
  else [:: [::]].

(** The sum of F over 0 … n-1. *)
Definition total (n : nat) (F : nat -> Z) : Z := foldr (fun i sum => F i + sum)%ZZ Z0 (iota 0 n).

Fixpoint dot (u v : vector) : Z :=
  match u, v with a :: u', b :: v' => (a * b + dot u' v')%ZZ | _, _ => Z0 end.

(** The sum of y over the supporters of a column. *)
Fixpoint paid (y : vector) (c : column) : Z :=
  match c, y with
  | b :: c', a :: y' => if b then (a + paid y' c')%ZZ else paid y' c'
  | _, _ => Z0
  end.

(** a·u + b·v. *)
Fixpoint mix (a : Z) (u : vector) (b : Z) (v : vector) : vector :=
  match u, v with
  | x :: u', y :: v' => (a * x + b * y)%ZZ :: mix a u' b v'
  | [::], _ => map (Z.mul b) v
  | _, [::] => map (Z.mul a) u
  end.

Definition unit_vector (i : nat) : vector := ncons i Z0 [:: 1%ZZ].

(** [subsets] misses none. *)
Lemma mem_subsets n c : (c \in subsets n) = (size c == n).
Proof.
elim: n c => [|n IH] c /=; first by case: c.
rewrite mem_cat; apply/orP/idP => [[] /mapP[c' + ->]|]; rewrite ?IH //.
by case: c => // -[] c; rewrite eqSS -IH => ?; [left | right]; apply: map_f.
Qed.

(** A map that keeps 0 acts on each entry, also past the end. *)
Lemma nth_map0 (F : Z -> Z) v i : F Z0 = Z0 -> (map F v).[i] = F v.[i].
Proof. by move=> F0; elim: v i => [|x v IH] [|i] /=. Qed.

(** [mix] acts on each entry. *)
Lemma nth_mix a u b v i : (mix a u b v).[i] = (a * u.[i] + b * v.[i])%ZZ.
Proof.
elim: u v i => [|x u IH] v i; first by rewrite /= nth_map0 ?nth_nil; lia.
case: v => [|y v]; first by rewrite [LHS](@nth_map0 _ (x :: u)) ?nth_nil; lia.
by case: i => /=.
Qed.

Lemma size_mix a u b v : size (mix a u b v) = maxn (size u) (size v).
Proof. by elim: u v => [|x u IH] [|y v] //=; rewrite ?size_map ?IH ?maxnSS. Qed.

Lemma nth_unit_vector i j : (unit_vector i).[j] = if j == i then 1%ZZ else Z0.
Proof. by elim: i j => [|i IH] [|j] //=; rewrite ?nth_nil ?IH. Qed.

Lemma size_unit_vector i : size (unit_vector i) = i.+1.
Proof. by rewrite size_ncons addn1. Qed.

(** Membership, as the standard library states it. *)
Lemma In_mem (T : eqType) (x : T) s : x \in s -> List.In x s.
Proof. by elim: s => //= y s IH /predU1P[->|/IH]; [left | right]. Qed.

(** Counting along a first element. *)
Lemma membersS m S : members m.+1 S = S 0 + members m (fun c => S c.+1).
Proof. by rewrite /members /= (iotaDl 1 0) count_map. Qed.

(** Only 0 … m-1 are counted. *)
Lemma eq_members m S T : (forall i, i < m -> S i = T i) -> members m S = members m T.
Proof. by move=> eqST; apply: eq_in_count => i; rewrite mem_iota => /eqST. Qed.

(** ** Integers as elements of an ordered field *)

Local Open Scope ring_scope.

Definition embed {R : realFieldType} (a : Z) : R := (int_of_Z a)%:~R.
Arguments embed : simpl never.

(** A list as a point. *)
Definition point {R : realFieldType} (v : vector) (i : nat) : R := embed v.[i].

Section Embedding.
Context {R : realFieldType}.
Local Notation embed := (@embed R).

(** The embedding keeps arithmetic and order. *)
Lemma embed0 : embed Z0 = 0. Proof. by []. Qed.
Lemma embed1 : embed 1%ZZ = 1. Proof. by []. Qed.

Lemma embedD a b : embed (a + b)%ZZ = embed a + embed b.
Proof. by rewrite /embed -intrD; congr (_%:~R); lia. Qed.

Lemma embedN a : embed (- a)%ZZ = - embed a.
Proof. by rewrite /embed -mulrNz; congr (_%:~R); lia. Qed.

Lemma embedB a b : embed (a - b)%ZZ = embed a - embed b.
Proof. by rewrite -embedN -embedD. Qed.

Lemma embedM a b : embed (a * b)%ZZ = embed a * embed b.
Proof. by rewrite /embed -intrM; congr (_%:~R); lia. Qed.

Lemma embed_nat k : embed (Z.of_nat k) = k%:R.
Proof. by rewrite /embed (_ : int_of_Z _ = k) //; lia. Qed.

Lemma embed_le a b : (embed a <= embed b) = (a <=? b)%ZZ.
Proof. by rewrite ler_int; lia. Qed.

Lemma embed_lt a b : (embed a < embed b) = (a <? b)%ZZ.
Proof. by rewrite ltr_int; lia. Qed.

Lemma embed_eq a b : (embed a == embed b) = (a =? b)%ZZ.
Proof. by rewrite eqr_int; lia. Qed.

(** The embedding keeps sums, dot products and what a column is paid. *)
Lemma embed_total n F : embed (total n F) = \sum_(0 <= i < n) embed (F i).
Proof.
rewrite /total /index_iota subn0.
by elim: (iota 0 n) => [|i s IH]; rewrite ?big_nil // big_cons /= embedD IH.
Qed.

Lemma embed_dot m u v :
  (size u <= m)%N -> embed (dot u v) = \sum_(0 <= i < m) point u i * point v i.
Proof.
rewrite /point; elim: u v m => [|a u IH] v m.
  by rewrite big1 // => i; rewrite nth_nil mul0r.
case: v => [|b v]; first by rewrite big1 // => i; rewrite nth_nil mulr0.
by case: m => // m le_um; rewrite big_nat_recl //= embedD embedM (IH _ m).
Qed.

Lemma embed_paid m y c :
  (size c <= m)%N -> embed (paid y c) = \sum_(0 <= i < m | nth false c i) point y i.
Proof.
rewrite /point big_mkcond; elim: y c m => [|a y IH] c m.
  by rewrite big1 => [|i]; [case: c | rewrite nth_nil if_same].
case: c => [|b c]; first by rewrite big1 // => i; rewrite nth_nil.
by case: m => // m le_cm; rewrite big_nat_recl //= -IH //; case: (b); rewrite ?embedD ?add0r.
Qed.

(** Inequalities between sums over 0 … m-1. *)
Lemma ler_sum_iota m (P : pred nat) (F G : nat -> R) :
  (forall i, (i < m)%N -> F i <= G i) ->
  \sum_(0 <= i < m | P i) F i <= \sum_(0 <= i < m | P i) G i.
Proof. by move=> leFG; rewrite !big_mkord; apply: ler_sum => i _; apply: leFG. Qed.

Lemma ltr_sum_iota m (P : pred nat) (F G : nat -> R) j :
  (forall i, (i < m)%N -> F i <= G i) -> (j < m)%N -> P j -> F j < G j ->
  \sum_(0 <= i < m | P i) F i < \sum_(0 <= i < m | P i) G i.
Proof.
move=> leFG lt_jm Pj ltFG; rewrite !big_mkord.
rewrite (bigD1 (Ordinal lt_jm)) // [X in _ < X](bigD1 (Ordinal lt_jm)) //=.
by apply: ltr_le_add ltFG _; apply: ler_sum => i _; apply: leFG.
Qed.

(** A sum with one term that is not zero. *)
Lemma sum_single m (F : nat -> R) j :
  (j < m)%N -> (forall i, i != j -> F i = 0) -> \sum_(0 <= i < m) F i = F j.
Proof.
move=> lt_jm others; rewrite (bigD1_seq j) ?mem_index_iota ?iota_uniq //=.
by rewrite big1 ?addr0.
Qed.

End Embedding.
