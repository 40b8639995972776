(** * The rays of a cone

    [rays m E] generates the cone of the x ≥ 0 in dimension m that satisfy the linear equations E.
    The invariant is that every nonzero point of the cone has a ray within its support.  It follows
    that the sign of a linear form can be read off the rays. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zify ssrZ ring.
From Nashcore Require Import Regions Vectors.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

(** The support of u lies within that of v. *)
Fixpoint within (u v : vector) : bool :=
  if u is a :: u' then
    ((a =? 0)%ZZ ||| ~~ (head Z0 v =? 0)%ZZ) &&& within u' (behead v)
  else true.

(** Keep one ray for each minimal support. *)
Definition minimal (candidates : seq vector) : seq vector :=
  foldr (fun g kept => if has (within^~ g) kept then kept
                       else g :: [seq k <- kept | ~~ within g k]) [::] candidates.

(** Divide by the greatest common divisor. *)
Definition reduce (g : vector) : vector :=
  let divisor := foldr Z.gcd Z0 g in
  if (divisor <=? 1)%ZZ then g else map (Z.div^~ divisor) g.

(** The rays on the hyperplane of e, and a new one for each pair on opposite sides of it. *)
Definition crossings (e : vector) (old : seq vector) : seq vector :=
  let valued := [seq (dot e g, g) | g <- old] in
  let below := [seq q <- valued | (q.1 <? 0)%ZZ] in
  [seq p.2 | p <- valued & (p.1 =? 0)%ZZ] ++
  [seq mix p.1 q.2 (- q.1)%ZZ p.2 | p <- [seq p <- valued | (0 <? p.1)%ZZ], q <- below].

(** Add the equation e. *)
Definition section (old : seq vector) (e : vector) : seq vector :=
  map reduce (minimal (crossings e old)).

Definition rays (m : nat) (E : seq vector) : seq vector := foldl section (mkseq unit_vector m) E.

(** What [within] decides. *)
Lemma withinP u v : reflect (forall i, v.[i] = Z0 -> u.[i] = Z0) (within u v).
Proof.
elim: u v => [|a u IH] v /=; first by left=> i; rewrite nth_nil.
apply: (iffP andP) => [[first /IH rest] [|i] /=|sub]; first by rewrite nth0; move: first; case: ifP; lia.
  by rewrite -nth_behead; apply: rest.
split; last by apply/IH => i; rewrite nth_behead; apply: (sub i.+1).
by move: (sub 0); rewrite /= nth0; case: ifP; lia.
Qed.

(** [minimal] adds no ray. *)
Lemma minimal_sub candidates : {subset minimal candidates <= candidates}.
Proof.
elim: candidates => //= g s IH k; rewrite [k \in g :: s]inE.
case: ifP => _; first by move/IH->; rewrite orbT.
by rewrite inE mem_filter => /orP[->|/andP[_ /IH->]]; rewrite ?orbT.
Qed.

(** Every ray that is dropped has one that is kept within its support. *)
Lemma minimal_covers candidates g : g \in candidates -> has (within^~ g) (minimal candidates).
Proof.
elim: candidates => //= g' s IH /predU1P[<-|/IH covered]; case: ifP => //= _.
  by apply/orP; left; apply/withinP.
case/hasP: covered => k kept kg; case g'k: (within g' k); apply/orP; [left | right].
  by apply/withinP => i /(withinP _ _ kg) /(withinP _ _ g'k).
by apply/hasP; exists k; rewrite // mem_filter g'k.
Qed.

(** Reducing divides by a positive number, exactly. *)
Lemma reduce_scales g : exists2 k, (0 < k)%ZZ & forall i, g.[i] = (k * (reduce g).[i])%ZZ.
Proof.
rewrite /reduce; case: ifP => large; first by exists 1%ZZ; lia.
exists (foldr Z.gcd Z0 g) => [|i]; first lia.
rewrite nth_map0 //; apply: Znumtheory.Zdivide_Zdiv_eq; first lia.
elim: g i {large} => [|a g IH] [|i] /=; try exact: Z.divide_0_r; first exact: Z.gcd_divide_l.
exact: Z.divide_trans (Z.gcd_divide_r _ _) (IH i).
Qed.

(** The two kinds of crossing. *)
Lemma crossingsP e old k :
  k \in crossings e old <->
  (k \in old /\ dot e k = Z0) \/
  exists p q, [/\ p \in old, q \in old, (dot e q < 0 < dot e p)%ZZ
                & k = mix (dot e p) q (- dot e q)%ZZ p].
Proof.
rewrite mem_cat !filter_map -map_comp map_id mem_filter /=; split.
  case/orP=> [/andP[/Z.eqb_eq]|/allpairsP[[_ _] /= [/mapP[p + ->] /mapP[q + ->] ->]]]; first by left.
  by rewrite !mem_filter /= => /andP[? ?] /andP[? ?]; right; exists p, q; split=> //; lia.
case=> [[-> ->] //|[p [q [p_old q_old signs ->]]]]; apply/orP; right; apply/allpairsP.
exists ((dot e p, p), (dot e q, q)).
by split=> //; apply: map_f; rewrite mem_filter ?p_old ?q_old /=; lia.
Qed.

Local Open Scope ring_scope.

Section Generation.
Context {R : realFieldType}.
Variable m : nat.
Implicit Types (x y z : nat -> R) (phi : (nat -> R) -> R).

(** A linear function of the first m coordinates. *)
Definition linear_form phi : Prop :=
  forall a x b y z, (forall i, (i < m)%N -> z i = a * x i + b * y i) -> phi z = a * phi x + b * phi y.

Definition form (e : vector) x : R := \sum_(0 <= i < m) point e i * x i.

Definition in_cone (E : seq vector) x : Prop :=
  (forall i, (i < m)%N -> 0 <= x i) /\ (forall e, e \in E -> form e x = 0).

Definition support x : seq nat := [seq i <- iota 0 m | x i != 0].

Definition inside y x : bool := all (fun i => x i != 0) (support y).

(** The invariant. *)
Definition generates (E : seq vector) (gs : seq vector) : Prop :=
  (forall g, g \in gs -> in_cone E (point g) /\ exists i, i \in support (point g)) /\
  (forall x i, in_cone E x -> i \in support x -> exists2 g, g \in gs & inside (point g) x).

Lemma mem_support x i : (i \in support x) = (i < m)%N && (x i != 0).
Proof. by rewrite mem_filter mem_iota andbC. Qed.

(** The support of y lies within that of x. *)
Lemma insideP y x : reflect (forall i, (i < m)%N -> x i = 0 -> y i = 0) (inside y x).
Proof.
apply: (iffP allP) => sub i; last by rewrite mem_support => /andP[/sub]; apply: contra_neq.
by move=> lt_im; apply: contra_eq => ?; apply: sub; rewrite mem_support lt_im.
Qed.

Lemma inside_trans y x z : inside x y -> inside y z -> inside x z.
Proof. by move=> /insideP xy /insideP yz; apply/insideP => i ? ?; apply/xy/yz. Qed.

(** A vector of coefficients gives a linear form. *)
Lemma form_linear e : linear_form (form e).
Proof.
move=> a x b y z eq_z; rewrite /form !mulr_sumr -big_split /=.
by apply: eq_big_nat => i /eq_z->; ring.
Qed.

Lemma form_point e g : (size e <= m)%N -> form e (point g) = embed (dot e g).
Proof. by move/embed_dot->. Qed.

Lemma form_mix a u b v x : form (mix a u b v) x = embed a * form u x + embed b * form v x.
Proof.
rewrite /form !mulr_sumr -big_split /=.
by apply: eq_bigr => i _; rewrite /point nth_mix embedD !embedM; ring.
Qed.

Lemma form_unit j x : (j < m)%N -> form (unit_vector j) x = x j.
Proof.
move=> lt_jm; rewrite /form (sum_single lt_jm) /point => [|i /negPf other].
  by rewrite nth_unit_vector eqxx mul1r.
by rewrite nth_unit_vector other mul0r.
Qed.

(** A combination of points of the cone is in it, unless it has a negative entry. *)
Lemma cone_combination E a x b y z :
  in_cone E x -> in_cone E y -> (forall i, (i < m)%N -> z i = a * x i + b * y i) ->
  (forall i, (i < m)%N -> 0 <= z i) -> in_cone E z.
Proof.
move=> [_ Ex] [_ Ey] eq_z z_ge0; split=> // e Ee.
by rewrite (form_linear e eq_z) Ex // Ey // !mulr0 addr0.
Qed.

Section Signs.
Variables (E gs : seq vector).
Hypothesis gsE : generates E gs.

(** Subtracting as much of a ray as possible makes the support smaller. *)
Lemma peel x g : in_cone E x -> g \in gs -> inside (point g) x ->
  exists t y, [/\ 0 < t, in_cone E y, inside y x, (size (support y) < size (support x))%N
                & forall i, (i < m)%N -> x i = 1 * y i + t * point g i].
Proof.
move=> Ex /gsE.1[Eg [j0]]; rewrite mem_support => /andP[lt_j0 g_j0] /insideP gx.
pose ratio (i : 'I_m) := x i / point g i.
case: (@arg_minP _ _ _ (Ordinal lt_j0) (fun i => point g i != 0 :> R) ratio g_j0) => j g_j least.
have x_j : x j != 0 by apply: contra_neq g_j; apply: gx.
pose y i := x i - ratio j * point g i.
have yx : inside y x by apply/insideP => i lt_im x_i; rewrite /y x_i gx // mulr0 subr0.
exists (ratio j), y; split=> //; last by move=> i _; rewrite /y; ring.
- by rewrite divr_gt0 // lt_def ?x_j ?g_j ?Ex.1 ?Eg.1.
- apply: (@cone_combination _ 1 _ (- ratio j) _ _ Ex Eg) => i lt_im; first by rewrite /y; ring.
  rewrite subr_ge0; have [->|g_i] := eqVneq (point g i : R) 0; first by rewrite mulr0 Ex.1.
  by rewrite -ler_pdivl_mulr ?(least (Ordinal lt_im)) // lt_def g_i Eg.1.
apply: (@uniq_leq_size _ (val j :: support y)) => [|i].
  by rewrite /= filter_uniq ?iota_uniq // mem_support /y divfK // subrr eqxx andbF.
rewrite in_cons => /predU1P[->|y_i]; first by rewrite mem_support ltn_ord.
by rewrite mem_support (allP yx) // andbT; move: y_i; rewrite mem_support => /andP[].
Qed.

(** A form that is at least 0 on the rays within the support of x is so at x. *)
Lemma form_ge0 phi x : linear_form phi -> in_cone E x ->
  (forall g, g \in gs -> inside (point g) x -> 0 <= phi (point g)) -> 0 <= phi x.
Proof.
move=> lin; have [k] := ubnP (size (support x)); elim: k x => // k IH x small Ex on_rays.
case supp: (support x) => [|i rest].
  rewrite (lin 0 x 0 x) ?mul0r ?addr0 // => i lt_im; rewrite mul0r addr0.
  by apply/eqP/negPn; move: (mem_support x i); rewrite supp lt_im => /= <-.
have [|g ray gx] := gsE.2 x i Ex; first by rewrite supp mem_head.
have [t [y [t_gt0 Ey yx smaller /lin->]]] := peel Ex ray gx.
rewrite mul1r addr_ge0 //; last by rewrite pmulr_rge0 ?on_rays.
apply: IH => [||g' ray' g'y] //; first exact: leq_trans smaller _.
exact: on_rays ray' (inside_trans g'y yx).
Qed.

(** If it is also positive on one of them, it is positive at x. *)
Lemma form_gt0 phi x g : linear_form phi -> in_cone E x ->
  (forall g, g \in gs -> inside (point g) x -> 0 <= phi (point g)) ->
  g \in gs -> inside (point g) x -> 0 < phi (point g) -> 0 < phi x.
Proof.
move=> lin Ex on_rays ray gx positive.
have [t [y [t_gt0 Ey yx _ /lin->]]] := peel Ex ray gx.
rewrite mul1r ltr_paddl ?mulr_gt0 //; apply: form_ge0 => // g' ray' g'y.
exact: on_rays ray' (inside_trans g'y yx).
Qed.

Lemma linear_formN phi : linear_form phi -> linear_form (fun x => - phi x).
Proof. by move=> lin a x b y z /lin->; ring. Qed.

(** A form that is positive at a point of the cone is so on some ray. *)
Lemma positive_ray phi x :
  linear_form phi -> in_cone E x -> 0 < phi x -> has (fun g => 0 < phi (point g)) gs.
Proof.
move=> /linear_formN lin Ex; apply: contraTT => /hasPn none; rewrite -leNgt -oppr_ge0.
by apply: (form_ge0 lin Ex) => g /none; rewrite oppr_ge0 leNgt.
Qed.

(** Where a form is 0, a ray on one side of it has a partner on the other. *)
Lemma opposite_ray phi x g : linear_form phi -> in_cone E x -> phi x = 0 ->
  g \in gs -> inside (point g) x -> 0 < phi (point g) ->
  exists2 g', g' \in gs & inside (point g') x && (phi (point g') < 0).
Proof.
move=> lin Ex zero ray gx positive; apply/hasP; apply: contra_eqT zero => /hasPn none.
apply/lt0r_neq0/(form_gt0 lin Ex _ ray gx positive) => g' /none + g'x.
by rewrite g'x leNgt.
Qed.

(** One more equation cuts the cone with its hyperplane. *)
Lemma in_cone_rcons e x : in_cone (rcons E e) x <-> in_cone E x /\ form e x = 0.
Proof.
split=> [[x_ge0 eqs]|[[x_ge0 eqs] eq_e]].
  by do ?split=> //; [move=> e' Ee' |]; apply: eqs; rewrite mem_rcons inE ?Ee' ?eqxx ?orbT.
by split=> // e'; rewrite mem_rcons => /predU1P[->|/eqs].
Qed.

Lemma point_mix a u b v i : point (mix a u b v) i = embed a * point u i + embed b * point v i :> R.
Proof. by rewrite /point nth_mix embedD !embedM. Qed.

(** The crossings lie in the new cone, and are not 0. *)
Lemma crossing_in_cone e k : (size e <= m)%N -> k \in crossings e gs ->
  in_cone (rcons E e) (point k) /\ exists i, i \in support (point k).
Proof.
move=> size_e; rewrite in_cone_rcons => /crossingsP[[/gsE.1[Ek ?] zero]|].
  by rewrite form_point // zero.
case=> p [q [/gsE.1[Ep [j]] + /gsE.1[Eq _] signs ->]]; rewrite mem_support => /andP[lt_jm p_j].
have rise : 0 < embed (dot e p) :> R by rewrite -embed0 embed_lt; lia.
have fall : 0 < embed (- dot e q) :> R by rewrite -embed0 embed_lt; lia.
have entries i (_ : (i < m)%N) := point_mix (dot e p) q (- dot e q) p i.
split; first split.
- apply: (cone_combination Eq Ep entries) => i lt_im.
  by rewrite point_mix addr_ge0 // pmulr_rge0 ?Ep.1 ?Eq.1.
- by rewrite (form_linear e entries) !form_point // embedN; ring.
exists j; rewrite mem_support lt_jm point_mix lt0r_neq0 // ltr_paddl ?pmulr_rge0 ?Eq.1 //.
by rewrite mulr_gt0 // lt_def p_j Ep.1.
Qed.

(** Every nonzero point of the new cone has a crossing within its support. *)
Lemma crossing_inside e x i : (size e <= m)%N -> in_cone (rcons E e) x -> i \in support x ->
  exists2 k, k \in crossings e gs & inside (point k) x.
Proof.
move=> size_e /in_cone_rcons[Ex zero] /(gsE.2 _ _ Ex)[g ray gx].
have pair p q : p \in gs -> q \in gs -> inside (point p) x -> inside (point q) x ->
    0 < form e (point p) -> form e (point q) < 0 -> exists2 k, k \in crossings e gs & inside (point k) x.
  rewrite !form_point // -embed0 !embed_lt => p_ray q_ray /insideP px /insideP qx rise fall.
  exists (mix (dot e p) q (- dot e q) p); first by apply/crossingsP; right; exists p, q; split=> //; lia.
  by apply/insideP => j lt_jm x_j; rewrite point_mix px // qx // !mulr0 addr0.
case: (ltrgt0P (form e (point g))) => sign.
- by have [q q_ray /andP[qx]] := opposite_ray (form_linear e) Ex zero ray gx sign; apply: (pair g).
- have [||p p_ray /andP[px]] := opposite_ray (linear_formN (form_linear e)) Ex _ ray gx.
  + by rewrite zero oppr0.
  + by rewrite oppr_gt0.
  by rewrite oppr_lt0 => rise; apply: (pair p g).
exists g => //; apply/crossingsP; left; split=> //.
by move/eqP: sign; rewrite form_point // -embed0 embed_eq => /Z.eqb_eq.
Qed.

End Signs.

(** Dropping the rays whose support is not minimal keeps the invariant. *)
Lemma minimal_generates E gs : generates E gs -> generates E (minimal gs).
Proof.
case=> in_E covers; split=> [g /minimal_sub/in_E //|x i Ex /(covers _ _ Ex)[g]].
case/minimal_covers/hasP=> k kept /withinP kg gx; exists k => //; apply: inside_trans gx.
by apply/insideP => j _ /eqP; rewrite /point -embed0 embed_eq => /Z.eqb_eq/kg->.
Qed.

(** So does dividing each ray by a positive number. *)
Lemma reduce_generates E gs : generates E gs -> generates E (map reduce gs).
Proof.
have scaled g : exists2 t : R, 0 < t & forall i, point (reduce g) i = t * point g i.
  have [k k_gt0 eq_g] := reduce_scales g; have pos : 0 < embed k :> R by rewrite -embed0 embed_lt; lia.
  by exists (embed k)^-1 => [|i]; rewrite ?invr_gt0 // /point eq_g embedM mulKf ?lt0r_neq0.
case=> in_E covers; split=> [_ /mapP[g /in_E[Eg [i g_i]] ->]|x i Ex /(covers _ _ Ex)[g ray gx]].
  have [t t_gt0 eq_g] := scaled g; split.
    apply: (@cone_combination _ t _ 0 _ _ Eg Eg) => j lt_jm; rewrite eq_g ?mul0r ?addr0 //.
    by rewrite pmulr_rge0 ?Eg.1.
  by exists i; move: g_i; rewrite !mem_support eq_g mulf_eq0 (gt_eqF t_gt0).
exists (reduce g); first exact: map_f.
have [t _ eq_g] := scaled g; apply: inside_trans gx.
by apply/insideP => j _; rewrite eq_g => ->; rewrite mulr0.
Qed.

(** The unit vectors generate the orthant. *)
Lemma orthant_generates : generates [::] (mkseq unit_vector m).
Proof.
split=> [_ /mapP[j + ->]|x j _].
  rewrite mem_iota => /= lt_jm; split.
    by split=> // i _; rewrite /point nth_unit_vector; case: ifP; rewrite ?embed1 ?ler01.
  by exists j; rewrite mem_support lt_jm /point nth_unit_vector eqxx oner_neq0.
rewrite mem_support => /andP[lt_jm x_j]; exists (unit_vector j); first by rewrite map_f ?mem_iota.
by apply/insideP => i _; rewrite /point nth_unit_vector; case: eqP => // -> /eqP; rewrite (negPf x_j).
Qed.

(** The invariant holds after all equations. *)
Theorem rays_generate E : all (fun e => size e <= m)%N E -> generates E (rays m E).
Proof.
elim/last_ind: E => [_|E e IH]; first exact: orthant_generates.
rewrite all_rcons /rays foldl_rcons => /andP[size_e /IH gsE].
apply/reduce_generates/minimal_generates; split=> [k|x i]; first exact: crossing_in_cone.
exact: crossing_inside.
Qed.

End Generation.
