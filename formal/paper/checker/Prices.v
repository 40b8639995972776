(** * The price domain of a matrix

    Prices are held as points (w, α) of the cone Aᵀα = w·1, with w first. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zify ssrZ ring.
From Nashcore Require Import Regions Vectors Cones.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

(** The supporters of the column pay w. *)
Definition equation (c : column) : vector := (-1)%ZZ :: map Z.b2z c.

Definition price_rays (n : nat) (A : matrix) : seq vector := rays n.+1 (map equation A).

(** The equation of the column takes both signs on the rays. *)
Definition crosses (old : seq vector) (c : column) : bool :=
  has (fun g => paid (behead g) c <? head Z0 g)%ZZ old &&&
  has (fun g => head Z0 g <? paid (behead g) c)%ZZ old.

(** The search can update the rays a column at a time. *)
Lemma price_rays_rcons n A c : price_rays n (rcons A c) = section (price_rays n A) (equation c).
Proof. by rewrite /price_rays /rays map_rcons foldl_rcons. Qed.

Lemma size_equations n m A : has_rows n A -> n < m -> all (fun e => size e <= m) (map equation A).
Proof. by rewrite all_map => + lt_nm; apply: sub_all => c /eqP /=; rewrite size_map => ->. Qed.

Local Open Scope ring_scope.

Section Prices.
Context {R : realFieldType}.
Variable n : nat.

(** A matrix has independent columns and positive prices. *)
Definition admissible (d : nat) (A : nat -> nat -> bool) : Prop :=
  @spanning R n d A /\ exists alpha : nat -> R, in_price_domain n d A alpha.

(** What the supporters of a column pay beyond w. *)
Definition overpaid (c : column) (x : nat -> R) : R :=
  \sum_(0 <= i < n | nth false c i) x i.+1 - x 0%N.

(** The equation of a column says that it is not overpaid or underpaid. *)
Lemma form_equation m c x : size c = n -> (n < m)%N -> form m (equation c) x = overpaid c x.
Proof.
case: m => // m size_c le_nm; rewrite /form big_nat_recl // mulN1r addrC; congr (_ - _).
rewrite (big_nat_widen _ _ m _ _ le_nm) [RHS]big_mkcond; apply: eq_bigr => i _; rewrite /point /= -size_c.
case: ltnP => [lt_ic|le_ci]; last by rewrite nth_default ?size_map // andbF mul0r.
by rewrite (nth_map false) //; case: nth; rewrite /= ?mul1r ?mul0r.
Qed.

(** The same on a ray, in integers. *)
Lemma overpaid_point c g : size c = n -> overpaid c (point g) = embed (paid (behead g) c) - embed (head Z0 g).
Proof.
move=> size_c; rewrite (@embed_paid _ n) ?size_c // /overpaid /point nth0; congr (_ - _).
by apply: eq_bigr => i _; rewrite nth_behead.
Qed.

(** A point whose prices pay w for each column satisfies the equations. *)
Lemma equations_hold m A (x : nat -> R) : has_rows n A -> (n < m)%N ->
  (forall c, (c < size A)%N -> load n (entry A) (fun i => x i.+1) c = x 0%N) ->
  forall e, e \in map equation A -> form m e x = 0.
Proof.
move=> /allP rows lt_nm paid _ /mapP[c in_A ->]; rewrite form_equation //; last exact/eqP/rows.
by rewrite /overpaid -(paid (index c A)) ?index_mem // /load /entry nth_index // subrr.
Qed.

Definition homogeneous (w : R) (alpha : nat -> R) (k : nat) : R := if k is i.+1 then alpha i else w.

(** The price rays generate the cone of prices. *)
Lemma price_rays_generate A : has_rows n A -> @generates R n.+1 (map equation A) (price_rays n A).
Proof. by move=> rows; apply/rays_generate/(size_equations rows). Qed.

(** In an admissible matrix, the equation of a later column takes every value on the cone of the
    earlier ones: move a large multiple of the prices along a y with Aᵀy = 0 on the earlier ones. *)
Lemma later_column_free A rest c (value : R) :
  has_rows n A -> admissible (size (A ++ rest)) (entry (A ++ rest)) -> c \in rest ->
  exists2 x, in_cone n.+1 (map equation A) x & overpaid c x = value.
Proof.
move=> rows [span [alpha [alpha_gt0 priced]]] in_rest.
have [y loads] := span (fun j => if (j < size A)%N then 0 else value).
pose w := \sum_(i < n) `|y i| / alpha i.
have term_ge0 (i : 'I_n) : 0 <= `|y i| / alpha i by rewrite divr_ge0 // ltW ?alpha_gt0.
have paid j : (j < size (A ++ rest))%N ->
    load n (entry (A ++ rest)) (fun i => w * alpha i + y i) j = w + if (j < size A)%N then 0 else value.
  move=> lt_j; rewrite -loads // -[w in RHS]mulr1 -(priced j) //.
  by rewrite /load big_split mulr_sumr.
exists (homogeneous w (fun i => w * alpha i + y i)); first split.
- case=> [_|i lt_in] /=; first exact: sumr_ge0.
  rewrite -ler_subl_addr sub0r (le_trans (ler_norm _)) // normrN -ler_pdivr_mulr ?alpha_gt0 //.
  by rewrite /w (bigD1 (@Ordinal n i lt_in)) //= ler_addl sumr_ge0.
- apply: equations_hold => // j lt_j; move: (paid j).
  by rewrite size_cat ltn_addr // /load /entry nth_cat lt_j addr0; apply.
move: (paid (size A + index c rest)%N); rewrite size_cat ltn_add2l index_mem /load /entry nth_cat.
by rewrite ltnNge leq_addr /= addKn nth_index // /overpaid /= => -> //; ring.
Qed.

(** So the search may drop a column that does not take both signs. *)
Theorem later_column_crosses A rest c :
  has_rows n (A ++ rest) -> admissible (size (A ++ rest)) (entry (A ++ rest)) -> c \in rest ->
  crosses (price_rays n A) c.
Proof.
rewrite /has_rows all_cat => /andP[rows /allP rows_rest] adm in_rest.
have /eqP size_c := rows_rest c in_rest; have gen := price_rays_generate rows.
have lin := @form_linear R n.+1 (equation c); apply/andP; split.
  have [x cone value] := later_column_free (-1) rows adm in_rest.
  apply: sub_has (positive_ray gen (linear_formN lin) cone _) => [g|] /=; rewrite form_equation //.
    by rewrite overpaid_point // oppr_gt0 subr_lt0 embed_lt.
  by rewrite value opprK ltr01.
have [x cone value] := later_column_free 1 rows adm in_rest.
apply: sub_has (positive_ray gen lin cone _) => [g|] /=; rewrite form_equation //.
  by rewrite overpaid_point // subr_gt0 embed_lt.
by rewrite value ltr01.
Qed.

End Prices.
