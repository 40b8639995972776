(** * The rounding criterion

    A blocking coalition meets two conditions on the residual matrix, called [may_block] here.
    The committee of a good region leaves no coalition that meets them. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From Nashcore Require Import Regions.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** Counting is adding ones. *)
Lemma members_sum (R : ringType) m (S : nat -> bool) : (members m S)%:R = \sum_(0 <= j < m | S j) 1 :> R.
Proof. by rewrite /members -sum1_count natr_sum /index_iota subn0. Qed.

Section Criterion.
Variables (R : realFieldType) (n k kappa : nat).
Hypotheses (n_gt0 : (0 < n)%N) (kappa_le_k : (kappa <= k)%N).

Let t : R := k%:R / n%:R.
Let nR_gt0 : 0 < n%:R :> R. Proof. by rewrite ltr0n. Qed.

(** Rounding down only loses: ⌊ks/n⌋ ≤ t·s. *)
Lemma seats_le s : (k * s %/ n)%:R <= t * s%:R.
Proof. by rewrite mulrAC ler_pdivl_mulr // -!natrM ler_nat leq_trunc_div. Qed.

(** The threshold does not depend on k: a price above t / (⌊ks/n⌋ + a) passes it. *)
Lemma above_threshold s a (price : R) :
  (0 < s)%N -> a <= 1 -> 0 < price -> t < price * (share n k s a)%:~R ->
  threshold n kappa s a < price.
Proof.
move=> s_gt0 a_le1 price_gt0 above; rewrite threshold_lt -div1r ltr_pdivr_mulr ?ltr0n //.
case: ltP => //= cheap; move: a_le1; rewrite le_eqVlt => /predU1P[a1|]; last first.
  rewrite -[1]add0r ltz_addr1 => a_le0; move: above; rewrite ltNge => /negP[].
  apply: le_trans (_ : price * (t * s%:R) <= _); last by rewrite mulrCA ler_pimulr // divr_ge0 ?ler0n.
  by rewrite ler_pmul2l // intrD ler_naddr ?lerz0 // seats_le.
(* Write k = B + l·n with κ ≤ B < κ + n.  Each step of l adds 1 to t, and s to the share. *)
pose B := (kappa + (k - kappa) %% n)%N; pose l := ((k - kappa) %/ n)%N.
have kE : k = (l * n + B)%N by rewrite addnCA -divn_eq subnKC.
have share_gt0 : 0 < share n B s a by rewrite a1 ltz_addr1.
apply/hasP; exists B; first by rewrite mem_iota leq_addr ltn_add2l ltn_pmod.
rewrite share_gt0 invfM mulrA ltr_pdivr_mulr ?ltr0z //= -(ltr_add2l l%:R).
move: above; rewrite /t {1}/share kE mulnDl mulnAC divnMDl // PoszD -addrA intrD mulrDr.
rewrite natrD natrM mulrDl mulfK ?gt_eqF // => /lt_le_trans; apply.
by rewrite ler_add2r -pmulrn natrM mulrCA ler_pimulr ?ler0n.
Qed.

Variables (d : nat) (A : nat -> nat -> bool) (h : nat -> nat) (f alpha : nat -> R) (z : nat -> bool).
Hypotheses (region : in_open_region n d A kappa h f) (prices : in_price_domain n d A alpha).

Local Notation g := (gain d A h z).
Local Notation delta := (surplus d A h f).

(** The two conditions: the margin P is not positive, and no member's price is too low for the
    seats that the coalition can afford. *)
Definition may_block (S : nat -> bool) : Prop :=
  [/\ (0 < members n S)%N, coalition_margin n d A h f alpha z S <= 0
    & forall j, (j < n)%N -> S j ->
        t <= alpha j * ((share n k (members n S) (- g j))%:~R - 1 + delta j)].

(** Such a coalition has a member who is short of her floor. *)
Lemma short_member S : may_block S -> exists j, [/\ (j < n)%N, S j & g j < 0].
Proof.
case=> + + _; rewrite -has_count => /hasP[i in_range Si].
have [/hasP[j]|/hasPn content] := boolP (has (fun j => S j && (g j < 0)) (iota 0 n)).
  by rewrite mem_iota => /= ? /andP[]; exists j.
have term j : j \in iota 0 n -> S j -> 0 < alpha j * ((g j)%:~R + 1 - delta j).
  move=> jn Sj; have := content j jn; rewrite Sj -leNgt; rewrite mem_iota in jn.
  have [_ _ /(_ j jn)/andP[_ lt1] ge0] := region.
  by rewrite mulr_gt0 ?prices.1 // subr_gt0 ltr_paddl ?ler0z.
rewrite /coalition_margin /index_iota subn0 (big_rem i) //= Si leNgt ltr_paddr ?term //.
by rewrite big_seq_cond sumr_ge0 // => j /andP[/mem_rem ? ?]; apply/ltW/term.
Qed.

(** If nobody is short by more than one, all its prices pass their thresholds. *)
Lemma may_block_saturated S :
  (forall j, (j < n)%N -> -1 <= g j) -> may_block S -> saturated n d A kappa h alpha z S.
Proof.
move=> nearly [nonempty _ affordable] j jn Sj; have [_ _ /(_ j jn)/andP[_ lt1]] := region.
apply: above_threshold; rewrite ?prices.1 // 1?ler_oppl ?nearly //.
apply: le_lt_trans (affordable j jn Sj) _.
by rewrite ltr_pmul2l ?prices.1 // addrAC ltr_subl_addr ltr_add2l.
Qed.

(** A voter who is short by one, and may block alone, has no positive margin G. *)
Lemma may_block_alone S i :
  may_block S -> members n S = 1%N -> (i < n)%N -> S i -> g i = -1 ->
  singleton_margin n d A kappa h f alpha i <= 0.
Proof.
move=> [_ _ affordable] alone i_n Si short; have [_ _ /(_ i i_n)/andP[ge0 _]] := region.
have price_gt0 := prices.1 i i_n; rewrite subr_le0.
have [cheap|dear] := leP 0 (1 - alpha i); last first.
  by apply: le_trans (mulr_ge0 (ltW price_gt0) ge0); rewrite mulr_ge0_le0 ?divr_ge0 ?ler0n // ltW.
apply: le_trans (_ : t * (1 - alpha i) <= _).
  by rewrite ler_wpmul2r // ler_pmul2r ?invr_gt0 ?ler_nat.
rewrite mulrBr mulr1 ler_subl_addl (mulrC t) -mulrDr; apply: le_trans (affordable i i_n Si) _.
by rewrite ler_pmul2l // ler_add2r alone short opprK intrD addrK -[t]mulr1 (seats_le 1).
Qed.

(** No coalition may block a committee that implements the floor or is safely short. *)
Theorem rounding_criterion S :
  implements n d A h z \/ (exists i, safely_short n d A kappa h f alpha z i) -> ~ may_block S.
Proof.
move=> kind blocker; have [j [jn Sj]] := short_member blocker; rewrite ltNge.
case: kind => [/(_ j jn)-> //|[i [i_n short others G_gt0 P_gt0]]].
have [ji _|/(others j jn)-> //] := eqVneq j i; rewrite {j jn}ji in Sj.
have [+ P_le0 _] := blocker; rewrite leq_eqVlt => /predU1P[/esym alone|several].
  by rewrite ltNge (may_block_alone blocker) in G_gt0.
move: P_le0; rewrite leNgt P_gt0 //; apply: may_block_saturated => // j jn.
by have [->|/(others j jn)] := eqVneq j i; [rewrite short | apply: le_trans].
Qed.

End Criterion.
