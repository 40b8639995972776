(** * The prices that pass the thresholds

    A threshold p/q for voter j adds a coordinate s_j > 0, and the equation q·α_j - p·w = s_j. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zify ssrZ ring.
From Nashcore Require Import Regions Vectors Cones Prices.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

(** λ(κ, s, a), as a numerator and a denominator. *)
Definition threshold_fraction (n kappa s : nat) (a : Z) : Z * Z :=
  let rows := Z.of_nat n in
  let size := Z.of_nat s in
  foldr (fun B least =>
           let p := Z.of_nat B in
           let q := (rows * (p * size / rows + a))%ZZ in
           if (0 <? q)%ZZ && (p * least.2 <? least.1 * q)%ZZ then (p, q) else least)
        (1%ZZ, size) (iota kappa n).

(** q·α_j - p·w. *)
Definition headroom (limit : Z * Z) (j : nat) : vector :=
  mix limit.2 (unit_vector j.+1) (- limit.1)%ZZ (unit_vector 0).

(** No price of voter j passes her threshold. *)
Definition out_of_reach (prices : seq vector) (limit : Z * Z) (j : nat) : bool :=
  all (fun g => dot (headroom limit j) g <=? 0)%ZZ prices.

(** The equations for (w, α, s), when the voters S have thresholds. *)
Definition saturation (n : nat) (A : matrix) (limit : nat -> Z * Z) (S : seq nat) : seq vector :=
  map equation A ++ [seq mix 1 (headroom (limit j) j) (-1) (unit_vector (n.+1 + j)) | j <- S].

(** Some coordinate is 0 on all rays, so the open domain is empty. *)
Definition flat (m : nat) (domain : seq vector) : bool :=
  has (fun k => all (fun g => g.[k] <=? 0)%ZZ domain) (iota 0 m).

Local Open Scope ring_scope.

Section Saturation.
Context {R : realFieldType}.
Variable n : nat.

Definition passes (limit : Z * Z) (price : R) : bool := embed limit.1 < embed limit.2 * price.

(** A price that passes a threshold passes any lower one. *)
Lemma passes_lower p q p' q' price :
  (0 < q)%ZZ -> (0 < q')%ZZ -> (p' * q <= p * q')%ZZ -> passes (p, q) price -> passes (p', q') price.
Proof.
move=> /Z.ltb_lt + /Z.ltb_lt + /Z.leb_le; rewrite -!(@embed_lt R) -(@embed_le R) !embedM /passes /=.
move=> q_gt0 q'_gt0 lower lt_p; rewrite -(ltr_pmul2r q_gt0) (le_lt_trans lower) //.
by rewrite -mulrA mulrC ltr_pmul2l // mulrC.
Qed.

(** A price above λ is above the fraction that the checker computes. *)
Lemma threshold_passes kappa s (a : Z) price : (0 < n)%N -> (0 < s)%N ->
  threshold n kappa s (int_of_Z a) < price -> passes (threshold_fraction n kappa s a) price.
Proof.
move=> n_gt0 s_gt0; rewrite threshold_lt /threshold_fraction.
set least := foldr _ _ _; set some_term := _ || _.
suff [] : (0 < least.2)%ZZ /\ (some_term -> passes least price) by [].
rewrite {}/least {}/some_term; elim: (iota kappa n) => [|B Bs] /=.
  by split; [lia | rewrite orbF /passes /= embed_nat -ltr_pdivr_mull ?ltr0n // mulr1].
case: (foldr _ _ _) => p' q' /= [q'_gt0 IH]; rewrite orbCA.
have shareE : share n B s (int_of_Z a) = int_of_Z (Z.of_nat B * Z.of_nat s / Z.of_nat n + a).
  have -> : (Z.of_nat B * Z.of_nat s / Z.of_nat n)%ZZ = Z.of_nat (B * s %/ n).
    by symmetry; apply: (Z.div_unique_pos _ _ _ (Z.of_nat (B * s %% n))); lia.
  by rewrite /share; move: (_ %/ _)%N; lia.
rewrite {}shareE; move: (_ + a)%ZZ => seats; set q := (_ * seats)%ZZ; set term := _ && (_ < price).
have this : term -> (0 < q)%ZZ /\ passes (Z.of_nat B, q) price.
  case/andP=> seats_gt0; rewrite /passes /= embedM !embed_nat ltr_pdivr_mulr ?mulr_gt0 ?ltr0n ?ltr0z //.
  by rewrite mulrC; split=> //; nia.
clearbody q term; case: ifP => [/andP[/Z.ltb_lt q_gt0 /Z.ltb_lt/Z.lt_le_incl lower]|higher]; split=> //.
  by case/orP=> [/this[]|/IH] //; apply: passes_lower.
by case/orP=> [/this[q_gt0]|/IH] //; apply: passes_lower => //; clear -q_gt0 higher; lia.
Qed.

Lemma form_headroom m limit j (x : nat -> R) : (j.+1 < m)%N ->
  form m (headroom limit j) x = embed limit.2 * x j.+1 - embed limit.1 * x 0%N.
Proof. by move=> lt_jm; rewrite form_mix !form_unit ?embedN ?mulNr //; lia. Qed.

Lemma size_headroom limit j : size (headroom limit j) = j.+2.
Proof. by rewrite size_mix !size_unit_vector; lia. Qed.

(** A cone with a strictly positive point is not flat. *)
Lemma not_flat m E domain (x : nat -> R) :
  @generates R m E domain -> in_cone m E x -> (forall k, 0 < x k) -> ~~ flat m domain.
Proof.
move=> gen cone x_gt0; apply/hasPn => k; rewrite mem_iota -has_predC => /= lt_km.
apply: sub_has (positive_ray gen (form_linear (unit_vector k)) cone _); last by rewrite form_unit.
by move=> g /=; rewrite form_unit // -embed0 embed_lt; lia.
Qed.

Variables (A : matrix) (alpha : nat -> R).
Hypothesis rows : has_rows n A.
Hypothesis priced : in_price_domain n (size A) (entry A) alpha.

Lemma prices_positive k : (k < n.+1)%N -> 0 < homogeneous 1 alpha k.
Proof. by case: k => [_|k]; [apply: ltr01 | apply: priced.1]. Qed.

(** Prices, with w = 1, are a point of the cone. *)
Lemma prices_in_cone : in_cone n.+1 (map equation A) (homogeneous 1 alpha).
Proof. by split=> [k /prices_positive/ltW //|]; apply: (equations_hold rows) priced.2. Qed.

(** A threshold that some price passes is passed on a ray. *)
Lemma within_reach limit j : (j < n)%N -> passes limit (alpha j) -> ~~ out_of_reach (price_rays n A) limit j.
Proof.
move=> lt_jn above; rewrite -has_predC.
apply: sub_has (positive_ray (price_rays_generate rows) (form_linear (headroom limit j)) prices_in_cone _).
  by move=> g; rewrite form_point ?size_headroom // -embed0 embed_lt Z.ltb_antisym.
by rewrite form_headroom //= mulr1 subr_gt0.
Qed.

Variables (limit : nat -> Z * Z) (S : seq nat).
Hypothesis voters : forall j, j \in S -> (j < n)%N.

(** The rays of the larger cone generate it. *)
Lemma saturated_rays_generate :
  @generates R (n.+1 + n) (saturation n A limit S) (rays (n.+1 + n) (saturation n A limit S)).
Proof.
apply: rays_generate; rewrite all_cat (size_equations rows) ?leq_addr // all_map.
by apply/allP => j /voters; rewrite /preim inE size_mix size_headroom size_unit_vector; lia.
Qed.

(** Prices that pass all thresholds extend to a strictly positive point of the larger cone. *)
Lemma saturated_point : (forall j, j \in S -> passes (limit j) (alpha j)) ->
  exists x, [/\ in_cone (n.+1 + n) (saturation n A limit S) x, forall k, 0 < x k,
                x 0%N = 1 & forall j, (j < n)%N -> x j.+1 = alpha j].
Proof.
move=> above; pose slack j := if j \in S then embed (limit j).2 * alpha j - embed (limit j).1 else 1.
pose x k := if (k < n.+1)%N then homogeneous 1 alpha k else slack (k - n.+1)%N.
have x_gt0 k : 0 < x k.
  rewrite /x /slack; case: ifP => [/prices_positive //|_].
  by case: ifP => [/above|_]; rewrite ?subr_gt0 ?ltr01.
have xE j : (j < n)%N -> x j.+1 = alpha j by rewrite /x ltnS => ->.
exists x; split=> //; split=> [k _|e]; first exact: ltW.
rewrite mem_cat => /orP[|/mapP[j in_S ->]].
  apply: (equations_hold rows); rewrite ?leq_addr // => c /priced.2 paid.
  by rewrite -[RHS]paid /load !big_mkord; apply: eq_bigr => i _; apply: xE.
have lt_jn := voters in_S; rewrite form_mix form_headroom ?form_unit ?(xE j) //; try lia.
by rewrite /x ltn0Sn ltnNge leq_addr addKn /slack in_S /= (embedN 1) embed1; ring.
Qed.

End Saturation.
