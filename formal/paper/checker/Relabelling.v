(** * Renaming voters and columns changes nothing

    B is A with its rows in the order p and its columns in the order q.  If A is admissible then so
    is B, and if all regions of B are good then so are those of A. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From Nashcore Require Import Regions Vectors Prices Floors.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

(** ** A list that has each of 0 … m-1 once, as a permutation *)

Section Ordering.
Variables (m : nat) (p : seq nat).
Hypothesis ordering : perm_eq p (iota 0 m).

Lemma size_ordering : size p = m.
Proof. by rewrite (perm_size ordering) size_iota. Qed.

Lemma mem_ordering i : (i \in p) = (i < m).
Proof. by rewrite (perm_mem ordering) mem_iota. Qed.

Lemma image_lt i : i < m -> nth 0 p i < m.
Proof. by move=> lt_im; rewrite -mem_ordering mem_nth ?size_ordering. Qed.

Lemma origin_image i : i < m -> index (nth 0 p i) p = i.
Proof. by move=> lt_im; rewrite index_uniq ?size_ordering // (perm_uniq ordering) iota_uniq. Qed.

(** What holds for all images holds for all of 0 … m-1. *)
Lemma all_images (P : nat -> Prop) : (forall i, i < m -> P (nth 0 p i)) -> forall j, j < m -> P j.
Proof. by move=> images j; rewrite -mem_ordering => /(nthP 0)[i + <-]; rewrite size_ordering => /images. Qed.

(** Counts and sums do not depend on the order. *)
Lemma members_reorder (S T : nat -> bool) :
  (forall i, i < m -> T i = S (nth 0 p i)) -> members m T = members m S.
Proof.
move/eq_members->; rewrite /members -(permP ordering S).
by rewrite -[p in RHS](mkseq_nth 0) count_map size_ordering.
Qed.

Lemma sum_reorder (R : realFieldType) (P Q : pred nat) (F G : nat -> R) :
  (forall i, i < m -> Q i = P (nth 0 p i)) -> (forall i, i < m -> G i = F (nth 0 p i)) ->
  (\sum_(0 <= i < m | Q i) G i = \sum_(0 <= i < m | P i) F i)%R.
Proof.
move=> QP GF; rewrite [in RHS]/index_iota subn0 -(perm_big _ ordering) [RHS](big_nth 0) size_ordering.
by rewrite !big_mkord; apply: eq_big => [i|i _]; [apply: QP | apply: GF].
Qed.

End Ordering.

Section Relabelling.
Context {R : realFieldType}.
Variables (n d : nat) (A B : nat -> nat -> bool) (p q : seq nat).
Hypotheses (rows : perm_eq p (iota 0 n)) (columns : perm_eq q (iota 0 d)).
Hypothesis BE : forall i c, i < n -> c < d -> B i c = A (nth 0 p i) (nth 0 q c).

Lemma load_relabel (y : nat -> R) c : c < d -> load n B (y \o nth 0 p) c = load n A y (nth 0 q c).
Proof. by move=> lt_cd; apply: (sum_reorder rows) => // i /BE->. Qed.

(** Prices are renamed with the voters. *)
Lemma prices_relabel (alpha : nat -> R) :
  in_price_domain n d A alpha -> in_price_domain n d B (alpha \o nth 0 p).
Proof.
case=> positive paid; split=> [i /(image_lt rows)/positive //|c lt_cd].
by rewrite load_relabel // paid // (image_lt columns).
Qed.

(** Independence and positive prices pass from A to B. *)
Theorem admissible_relabel : @admissible R n d A -> @admissible R n d B.
Proof.
case=> span [alpha /prices_relabel priced]; split=> [v|]; last by exists (alpha \o nth 0 p).
have [y loads] := span (fun c => v (index c q)); exists (y \o nth 0 p) => c lt_cd.
by rewrite load_relabel // loads ?(image_lt columns) // (origin_image columns).
Qed.

Section Region.
Variables (kappa : nat) (h : nat -> nat) (f alpha : nat -> R).

Lemma surplus_relabel i : i < n -> surplus d B (h \o nth 0 p) (f \o nth 0 q) i = surplus d A h f (nth 0 p i).
Proof. by move=> lt_in; congr (_ - _)%R; apply: (sum_reorder columns) => // c /(BE lt_in). Qed.

(** A point of a region of A gives one of B. *)
Lemma region_relabel :
  in_open_region n d A kappa h f -> in_open_region n d B kappa (h \o nth 0 p) (f \o nth 0 q).
Proof.
case=> cube seats unit; split=> [c /(image_lt columns)/cube //||i lt_in].
  by rewrite -seats; apply: (sum_reorder columns).
by rewrite surplus_relabel // unit // (image_lt rows).
Qed.

(** A committee of B gives one of A, with the same gains. *)
Lemma gain_relabel z i :
  i < n -> gain d B (h \o nth 0 p) z i = gain d A h (fun c => z (index c q)) (nth 0 p i).
Proof.
move=> lt_in; congr (Posz _ - _)%R; apply: (members_reorder columns) => c lt_cd.
by rewrite BE // (origin_image columns).
Qed.

(** It also has the same margins. *)
Lemma safely_short_relabel z i :
  safely_short n d B kappa (h \o nth 0 p) (f \o nth 0 q) (alpha \o nth 0 p) z i ->
  safely_short n d A kappa h f alpha (fun c => z (index c q)) (nth 0 p i).
Proof.
case=> lt_in short others single coalitions; split; first exact: (image_lt rows).
- by rewrite -gain_relabel.
- apply: (all_images rows) => j lt_jn differs; rewrite -gain_relabel // others //.
  by apply: contra_neq differs => ->.
- by rewrite /singleton_margin -surplus_relabel.
move=> S S_i large above.
have sizeE : members n (S \o nth 0 p) = members n S by apply: (members_reorder rows).
apply: lt_le_trans (coalitions (S \o nth 0 p) S_i _ _) _; first by rewrite sizeE.
  by move=> j lt_jn S_j; rewrite sizeE gain_relabel //; apply: above (image_lt rows lt_jn) S_j.
rewrite le_eqVlt; apply/predU1l/(sum_reorder rows) => // j lt_jn.
by rewrite gain_relabel // surplus_relabel.
Qed.

End Region.

(** Goodness passes back from B to A. *)
Theorem all_good_relabel : all_good R n d B -> all_good R n d A.
Proof.
move=> good_B kappa h least most f alpha /region_relabel region /prices_relabel priced.
have [z seats kind] := good_B _ _ least most _ _ region priced; exists (fun c => z (index c q)).
  by rewrite -seats; symmetry; apply: (members_reorder columns) => c lt_cd; rewrite (origin_image columns).
case: kind => [enough|[i /safely_short_relabel safe]]; [left | by right; exists (nth 0 p i)].
by apply: (all_images rows) => i lt_in; rewrite -gain_relabel ?enough.
Qed.

End Relabelling.
