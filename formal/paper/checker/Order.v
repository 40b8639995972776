(** * The order on matrices

    Matrices are compared lexicographically, column after column, with 1 above 0.  The search may
    skip a matrix if some relabelling of it is greater. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
From Nashcore Require Import Vectors Choices.
Set Implicit Arguments.
Unset Strict Implicit.

Fixpoint above (u v : seq bool) : bool :=
  match u, v with
  | a :: u', b :: v' => if a then (if b then above u' v' else true) else if b then false else above u' v'
  | _, _ => false
  end.

(** The column with its rows in the order p. *)
Definition permute (p : seq nat) (c : column) : column := map (nth false c) p.

(** The proposed permutation of the rows, with the columns sorted again, gives a greater matrix. *)
Definition improved (n : nat) (A : matrix) : bool :=
  if propose_permutation n A is Some p
  then perm_eq p (iota 0 n) && above (flatten (sort above (map (permute p) A))) (flatten A)
  else false.

(** How many bit strings of the same length are above u. *)
Fixpoint rank (u : seq bool) : nat := if u is a :: u' then ~~ a * 2 ^ size u' + rank u' else 0.

Lemma rank_lt u : rank u < 2 ^ size u.
Proof. by elim: u => //= a u; rewrite expnS; case: a; lia. Qed.

(** There is no infinite ascent. *)
Lemma above_rank u v : size u = size v -> above u v -> rank u < rank v.
Proof.
elim: u v => [|a u IH] [|b v] //= [sizes]; move: (IH v sizes) (rank_lt u); rewrite sizes.
by case: a; case: b; lia.
Qed.

(** The first difference decides. *)
Lemma above_catr u v u' v' : above u v -> above (u ++ u') (v ++ v').
Proof. by elim: u v => [|[] u IH] [|[] v] //=; apply: IH. Qed.

Lemma above_catl w u v : above (w ++ u) (w ++ v) = above u v.
Proof. by elim: w => [|[] w]. Qed.

(** Some relabelling of A is greater. *)
Definition improvable (n : nat) (A : matrix) : Prop :=
  exists p B, [/\ perm_eq p (iota 0 n), perm_eq B (map (permute p) A) & above (flatten B) (flatten A)].

(** What improves the first columns improves the matrix. *)
Lemma improved_prefix n A rest : improved n A -> improvable n (A ++ rest).
Proof.
rewrite /improved; case: propose_permutation => // p /andP[ordering greater].
exists p, (sort above (map (permute p) A) ++ map (permute p) rest).
by rewrite map_cat perm_cat2r perm_sort !flatten_cat above_catr.
Qed.

(** A matrix whose columns do not descend is improved by moving one forward. *)
Lemma unsorted_improvable n A c rest c' :
  has_rows n (A ++ c :: rest) -> c' \in rest -> above c' c -> improvable n (A ++ c :: rest).
Proof.
move=> /allP rows later greater; exists (iota 0 n), (A ++ c' :: c :: rem c' rest); split=> //.
  rewrite map_id_in => [|k /rows/eqP<-]; last exact: mkseq_nth.
  by rewrite perm_cat2l (perm_catCA [:: c'] [:: c]) perm_cons perm_sym perm_to_rem.
by rewrite !flatten_cat above_catl /= above_catr.
Qed.

Lemma size_flatten_rows n A : has_rows n A -> size (flatten A) = size A * n.
Proof. by elim: A => //= c A IH /andP[/eqP size_c /IH]; rewrite size_cat size_c => ->. Qed.
