(** * A continuous function on a box has a minimum

    This is all the analysis that the proof needs.  The minimum is found a coordinate at a time,
    as a point where ever better points accumulate.  No sequence is chosen on the way. *)

From Coq Require Import Reals Lra Classical.
From mathcomp Require Import all_ssreflect.
From Nashcore.paper.mathematics Require Import RealSums.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope R_scope.

(** ** Small numbers *)

(** P holds for all positive numbers that are small enough. *)
Definition when_small (P : R -> Prop) : Prop :=
  exists2 bound, 0 < bound & forall eps, 0 < eps < bound -> P eps.

(** Two such properties hold together. *)
Lemma when_small_and P Q : when_small P -> when_small Q -> when_small (fun eps => P eps /\ Q eps).
Proof.
move=> [a a0 Pa] [b b0 Qb]; exists (Rmin a b) => [|eps range]; first exact: Rmin_pos.
by have := Rmin_l a b; have := Rmin_r a b; split; [apply: Pa | apply: Qb]; lra.
Qed.

(** So do their consequences. *)
Lemma when_small_impl (P Q : R -> Prop) :
  when_small P -> (forall eps, 0 < eps -> P eps -> Q eps) -> when_small Q.
Proof. by move=> [a a0 Pa] PQ; exists a => // eps range; apply/PQ/Pa; lra. Qed.

(** Finitely many hold together too. *)
Lemma when_small_all (I : finType) (P : I -> R -> Prop) :
  (forall i, when_small (P i)) -> when_small (fun eps => forall i, P i eps).
Proof.
move=> each; suff : when_small (fun eps => forall i, i \in enum I -> P i eps).
  by move/when_small_impl; apply=> eps _ all i; apply: all; rewrite mem_enum.
elim: (enum I) => [|j s IH]; first by exists 1 => //; lra.
by apply: (when_small_impl (when_small_and (each j) IH)) => eps _ [Pj Ps] i /predU1P[->|/Ps].
Qed.

(** Some positive number is small enough. *)
Lemma when_small_witness P : when_small P -> exists2 eps, 0 < eps & P eps.
Proof. by move=> [a a0 Pa]; exists (a / 2); [|apply: Pa]; lra. Qed.

(** Small multiples of a number are small. *)
Lemma when_small_multiple a b : 0 < b -> when_small (fun eps => - b < eps * a < b).
Proof.
move=> b0; have a0 : 0 < Rabs a + 1 by split_Rabs; lra.
exists (b / (Rabs a + 1)) => [|eps [eps0 small]]; first exact: Rdiv_lt_0_compat.
have : b / (Rabs a + 1) * (Rabs a + 1) = b by field; lra.
by move: (b / _) small => q; split_Rabs; nra.
Qed.

(** ** Accumulation *)

(** The sets [S eps], for eps > 0, are not empty and shrink with eps. *)
Definition shrinking (X : Type) (S : R -> X -> Prop) : Prop :=
  (forall eps, 0 < eps -> exists x, S eps x) /\
  (forall eps eps' x, eps <= eps' -> S eps x -> S eps' x).

(** Along such sets a bounded function accumulates at some value: its upper limit. *)
Lemma accumulation X (S : R -> X -> Prop) (g : X -> R) lo hi :
  shrinking S -> (forall eps x, S eps x -> lo <= g x <= hi) ->
  exists2 l, lo <= l <= hi & forall eps, 0 < eps -> exists2 x, S eps x & Rabs (g x - l) < eps.
Proof.
move=> [inhabited shrinks] bounded.
pose reached a := forall eps, 0 < eps -> exists2 x, S eps x & a <= g x.
have reached_lo : reached lo by move=> eps /inhabited[x Sx]; exists x; case: (bounded _ _ Sx).
have below_hi : is_upper_bound reached hi by move=> a /(_ 1 Rlt_0_1)[x /bounded]; lra.
have [l [upper least]] := completeness reached (ex_intro _ _ below_hi) (ex_intro _ _ reached_lo).
exists l => [|eps eps0]; first by split; [apply: upper | apply: least].
apply: NNPP => far; suff : l <= l - eps by lra.
apply: least => a reached_a; apply: Rnot_lt_le => close; suff : l + eps <= l by lra.
apply: upper => eps' eps'0; have [x Sx high] := reached_a _ (Rmin_pos _ _ eps0 eps'0).
exists x; first exact: shrinks (Rmin_r _ _) Sx.
apply: Rnot_lt_le => low; apply: far; exists x; first exact: shrinks (Rmin_l _ _) Sx.
by split_Rabs; lra.
Qed.

Section Box.
Variable I : finType.
Implicit Types (x p : I -> R) (F G : (I -> R) -> R).

(** ** Continuity *)

(** F x is close to F p when every coordinate of x is close to that of p. *)
Definition continuous F : Prop :=
  forall p eps, 0 < eps ->
  when_small (fun delta => forall x, (forall i, Rabs (x i - p i) < delta) -> Rabs (F x - F p) < eps).

(** Constants and coordinates are continuous. *)
Lemma continuous_const a : continuous (fun=> a).
Proof. by move=> p eps eps0; exists 1 => *; rewrite ?Rminus_diag_eq ?Rabs_R0; lra. Qed.

Lemma continuous_coordinate i : continuous (fun x => x i).
Proof. by move=> p eps eps0; exists eps => // delta range x /(_ i); lra. Qed.

(** A sum of two continuous functions is continuous. *)
Lemma continuous_add F G : continuous F -> continuous G -> continuous (fun x => F x + G x).
Proof.
move=> cF cG p eps eps0; have half : 0 < eps / 2 by lra.
apply: (when_small_impl (when_small_and (cF p _ half) (cG p _ half))) => delta _ [nF nG] x near.
by have := nF x near; have := nG x near; split_Rabs; lra.
Qed.

(** So is a continuous function of one. *)
Lemma continuous_comp (g : R -> R) F : continuity g -> continuous F -> continuous (fun x => g (F x)).
Proof.
move=> cg cF p eps eps0; have [gap [gap0 ng]] := cg (F p) eps eps0.
apply: (when_small_impl (cF p _ gap0)) => delta _ nF x /nF near.
case: (Req_dec (F p) (F x)) => [->|differ]; first by split_Rabs; lra.
exact: ng.
Qed.

(** So is any finite sum. *)
Lemma continuous_sum (J : finType) (P : pred J) (F : J -> (I -> R) -> R) :
  (forall j, continuous (F j)) -> continuous (fun x => \sum_(j | P j) F j x).
Proof.
move=> each; rewrite unlock; elim: (index_enum J) => [|j s IH] /=; first exact: continuous_const.
by case: (P j) => //; apply: continuous_add.
Qed.

(** ** The minimum *)

Variables lo hi : I -> R.
Definition in_box x : Prop := forall i, lo i <= x i <= hi i.

(** Shrinking subsets of the box accumulate at a point of it. *)
Lemma box_accumulation (S : R -> (I -> R) -> Prop) :
  shrinking S -> (forall eps x, S eps x -> in_box x) ->
  exists2 p, in_box p &
    forall eps, 0 < eps -> exists2 x, S eps x & forall i, Rabs (x i - p i) < eps.
Proof.
move=> [inhabited shrinks] boxed.
pose near (s : seq I) p eps x := S eps x /\ forall i, i \in s -> Rabs (x i - p i) < eps.
suff /(_ (enum I))[p box_p close] s :
    exists2 p, in_box p & forall eps, 0 < eps -> exists x, near s p eps x.
  by exists p => // eps /close[x [Sx all]]; exists x => // i; apply: all; rewrite mem_enum.
elim: s => [|j s [p box_p close]].
  have [p /boxed box_p] := inhabited 1 Rlt_0_1.
  by exists p => // eps /inhabited[x Sx]; exists x.
have [||l range close_l] := @accumulation _ (near s p) (fun x => x j) (lo j) (hi j).
- by split=> // eps eps' x le [Sx all]; split=> [|i /all]; [apply: shrinks Sx | lra].
- by move=> eps x [/boxed].
exists (fun i => if i == j then l else p i) => [i|eps /close_l[x [Sx all] at_j]].
  by case: eqP => [->|].
by exists x; split=> // i; rewrite inE; case: eqP => [->|_ /all].
Qed.

(** A continuous function that is never negative attains its infimum over the box. *)
Theorem box_minimum F :
  (forall i, lo i <= hi i) -> continuous F -> (forall x, 0 <= F x) ->
  exists2 p, in_box p & forall x, in_box x -> F p <= F x.
Proof.
move=> ordered cF ge0; pose lower a := forall x, in_box x -> a <= F x.
have [||m [upper least]] := completeness lower.
- by exists (F lo) => a; apply=> i; have := ordered i; lra.
- by exists 0 => x.
have [||p box_p close] := @box_accumulation (fun eps x => in_box x /\ F x < m + eps).
- split=> [eps eps0|eps eps' x le [? ?]]; last by split=> //; lra.
  apply: NNPP => none; suff : m + eps <= m by lra.
  by apply: upper => x box_x; apply: Rnot_lt_le => low; apply: none; exists x.
- by move=> eps x [].
exists p => // x box_x; apply: (Rle_trans _ m); last by apply: least => a; apply.
apply: Rnot_lt_le => above; have gap : 0 < (F p - m) / 2 by lra.
have [delta /close[y [_ low] near] [/(_ y near)]] :=
  when_small_witness (when_small_and (cF p _ gap) (when_small_multiple 1 gap)).
by split_Rabs; lra.
Qed.

End Box.
