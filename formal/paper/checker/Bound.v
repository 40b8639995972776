(** * The bound

    For any c and μ, and every point of the open region,

      c·δ ≤ Σ max(0, c_j - μ_j) + top_κ(Aᵀμ) - μ·h,

    strictly if some c_j > μ_j or if Aᵀμ is not constant.  In place of top_κ(v) we take
    κt + Σ max(0, v_c - t).  That is a bound for every pivot t, and equals top_κ(v) if t is the κ-th
    largest entry, so sorting needs no proof. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zify ssrZ ring.
From Nashcore Require Import Regions Vectors Choices.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

(** Aᵀy. *)
Definition loads (A : matrix) (y : vector) : vector := map (paid y) A.

Definition top (budget t : Z) (v : vector) : Z :=
  foldr (fun a sum => if (a <=? t)%ZZ then sum else (a - t + sum)%ZZ) (budget * t)%ZZ v.

Definition uneven (t : Z) (v : vector) : bool := has (fun a => ~~ (a =? t)%ZZ) v.

(** A multiplier μ with the part of its bound that does not depend on c. *)
Record multiplier := Multiplier { numerators : vector; denominator : Z; offset : Z; sharp : bool }.

Definition prepare (n : nat) (A : matrix) (kappa : nat) (h : vector) (mu : vector * Z) :=
  let v := loads A mu.1 in
  let t := (descending v).[kappa.-1] in
  Multiplier mu.1 mu.2 (top (Z.of_nat kappa) t v - total n (fun j => mu.1.[j] * h.[j]))%ZZ
             (uneven t v).

(** The multiplier shows scale·c·δ ≤ allowance, and strictly if [strict]. *)
Definition bounds (n : nat) (strict : bool) (scale : Z) (c : nat -> Z) (allowance : Z)
    (mu : multiplier) : bool :=
  let excess := total n (fun j => Z.max 0 (denominator mu * c j - (numerators mu).[j]))%ZZ in
  (0 <? denominator mu)%ZZ &&
  if strict ==> (0 <? excess)%ZZ || sharp mu
  then (scale * (excess + offset mu) <=? denominator mu * allowance)%ZZ
  else (scale * (excess + offset mu) <? denominator mu * allowance)%ZZ.

Local Open Scope ring_scope.

Section Bound.
Context {R : realFieldType}.
Variables (n : nat) (A : matrix) (kappa : nat) (h : nat -> nat) (f : nat -> R).
Hypothesis rows : has_rows n A.
Hypothesis region : in_open_region n (size A) (entry A) kappa h f.

Local Notation delta := (surplus (size A) (entry A) h f).

(** [top] is κt + Σ max(0, v_c - t). *)
Lemma embed_top budget t v :
  embed (top budget t v) = embed budget * embed t + \sum_(0 <= c < size v) embed (Z.max 0 (v.[c] - t)) :> R.
Proof.
elim: v => [|a v IH]; first by rewrite big_geq // addr0 embedM.
rewrite big_nat_recl //= addrCA -IH -embedD; congr embed; case: ifP; lia.
Qed.

(** A share between 0 and 1 of a number is at most its positive part. *)
Lemma share_le a (x : R) : 0 <= x <= 1 -> embed a * x <= embed (Z.max 0 a).
Proof.
case/andP=> x_ge0 x_le1; case: (Z.max_spec 0 a) => -[sign ->].
  by rewrite ler_pimulr // -embed0 embed_le; lia.
by rewrite mulr_le0_ge0 // -embed0 embed_le; lia.
Qed.

(** Strictly, if the number is positive and the share is below 1. *)
Lemma share_lt a (x : R) : (0 < a)%ZZ -> x < 1 -> embed a * x < embed (Z.max 0 a).
Proof. by move=> a_gt0 x_lt1; rewrite Z.max_r ?gtr_pmulr // -?embed0 ?embed_lt; lia. Qed.

(** v·f ≤ top_κ(v), strictly unless v is constant. *)
Lemma top_bound t v : size v = size A ->
  \sum_(0 <= c < size A) point v c * f c < embed (top (Z.of_nat kappa) t v) ?<= if ~~ uneven t v.
Proof.
case: region => cube total_f _ size_v.
have -> : \sum_(0 <= c < size A) point v c * f c =
          kappa%:R * embed t + \sum_(0 <= c < size A) embed (v.[c] - t) * f c.
  by rewrite -total_f mulr_suml -big_split; apply: eq_bigr => c _; rewrite /point embedB /=; ring.
rewrite embed_top embed_nat size_v lteif_add2l.
have terms c : (c < size A)%N -> embed (v.[c] - t) * f c <= embed (Z.max 0 (v.[c] - t)).
  by case/cube/andP=> ? ?; rewrite share_le ?ltW.
case: (boolP (uneven t v)) => [/(has_nthP Z0)[c]|_] /=; last exact: ler_sum_iota.
rewrite size_v => lt_c differs; apply: (ltr_sum_iota terms lt_c) => //.
have /andP[f_gt0 f_lt1] := cube c lt_c; case: (Z.max_spec 0 (v.[c] - t)) => -[sign eq_max].
  exact: share_lt.
by rewrite eq_max pmulr_llt0 // -embed0 embed_lt; lia.
Qed.

(** y·δ = (Aᵀy)·f - y·h. *)
Lemma weighted_surplus y :
  \sum_(0 <= j < n) point y j * delta j =
  \sum_(0 <= c < size A) point (loads A y) c * f c - \sum_(0 <= j < n) point y j * (h j)%:R.
Proof.
under eq_bigr do rewrite mulrBr mulr_sumr; rewrite sumrB (exchange_big_dep xpredT) //=; congr (_ - _).
apply: eq_big_nat => c /= lt_c; rewrite -mulr_suml /point (nth_map [::]) // (@embed_paid _ n) //.
by rewrite (eqP (all_nthP [::] rows c lt_c)).
Qed.

Variable floor : vector.
Hypothesis floorE : forall j, (j < n)%N -> floor.[j] = Z.of_nat (h j).

(** μ·δ is at most the offset. *)
Lemma offset_bound mu : let m := prepare n A kappa floor mu in
  \sum_(0 <= j < n) point mu.1 j * delta j < embed (offset m) ?<= if ~~ sharp m.
Proof.
rewrite /= weighted_surplus embedB embed_total.
under [X in _ < _ - X ?<= if _]eq_big_nat => j /floorE-> do rewrite embedM embed_nat.
by rewrite lteif_add2r top_bound // size_map.
Qed.

(** (c - μ)·δ is at most the excess. *)
Lemma excess_bound (a : nat -> Z) : let excess := total n (fun j => Z.max 0 (a j)) in
  \sum_(0 <= j < n) embed (a j) * delta j < embed excess ?<= if ~~ (0 <? excess)%ZZ.
Proof.
case: region => _ _ unit /=; rewrite embed_total.
have terms j : (j < n)%N -> embed (a j) * delta j <= embed (Z.max 0 (a j)).
  by case/unit/andP=> ? /ltW ?; apply/share_le/andP.
case: (boolP (0 <? _)%ZZ) => [positive|_] /=; last exact: ler_sum_iota.
have /hasP[j] : has (fun j => 0 <? a j)%ZZ (iota 0 n).
  by move: positive; rewrite /total; elim: (iota 0 n) => //= j s; lia.
rewrite mem_iota => /= lt_jn a_gt0; apply: (ltr_sum_iota terms lt_jn) => //.
by apply: share_lt; [lia | case/andP: (unit j lt_jn)].
Qed.

(** The bound: add the excess and the offset. *)
Theorem bounds_sound strict scale c allowance mu :
  (0 < scale)%ZZ -> bounds n strict scale c allowance (prepare n A kappa floor mu) ->
  (embed scale * \sum_(0 <= j < n) embed (c j) * delta j) < embed allowance ?<= if ~~ strict.
Proof.
move=> scale_gt0; have := offset_bound mu; have := excess_bound (fun j => mu.2 * c j - mu.1.[j])%ZZ.
rewrite /bounds; set m := prepare _ _ _ _ _; rewrite [denominator m]/= [numerators m]/=.
set excess := total _ _; cbv zeta => first second /andP[den_gt0 test].
have den_pos : 0 < embed mu.2 :> R by rewrite -embed0 embed_lt.
have scale_pos : 0 < embed scale :> R by rewrite -embed0 embed_lt; lia.
have : (embed mu.2 * \sum_(0 <= j < n) embed (c j) * delta j)
       < embed (excess + offset m) ?<= if ~~ ((0 <? excess)%ZZ || sharp m).
  rewrite mulr_sumr (eq_bigr (fun j => embed (mu.2 * c j - mu.1.[j]) * delta j + point mu.1 j * delta j)).
    rewrite big_split embedD; move: first second; case: (0 <? excess)%ZZ; case: (sharp m);
    [exact: ltr_add | exact: ltr_le_add | exact: ler_lt_add | exact: ler_add].
  by move=> j _; rewrite /point embedB embedM; ring.
rewrite -(lteif_pmul2l _ scale_pos) -(lteif_pmul2l (~~ strict) den_pos) mulrCA -!embedM.
move: test; rewrite -(@embed_le R) -(@embed_lt R (_ * _)%ZZ); case: strict; case: (_ || _) => /= test bound.
- exact: lt_le_trans test.
- exact: le_lt_trans test.
- exact: le_trans (ltW bound) test.
- exact: le_trans test.
Qed.

End Bound.
