(** * Answers

    The search leaves some regions as questions.  An answer comes from outside and is not trusted:
    it is a certificate, or a multiplier that shows the region to be empty. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zify ssrZ ring.
From Nashcore Require Import Regions Vectors Cones Prices Choices Bound Margins Saturation.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

(** A region (A, κ, h).  A search that runs out of fuel asks what nothing answers. *)
Variant question := Region (A : matrix) (kappa : nat) (h : vector) | OutOfFuel.

(** A certificate lists voters, each with a committee, and multipliers with their denominators. *)
Variant answer :=
  | Empty (mu : vector)
  | Certificate (roundings : seq (nat * seq bool)) (stored : seq (vector * Z)).

Section Certificate.
Variables (n : nat) (A : matrix) (kappa : nat) (h : vector).
Variables (prices : seq vector) (propose : vector -> seq (vector * Z)).

Let with_multipliers := with_multipliers n A kappa h propose.

(** Az - h. *)
Definition gains (z : nat -> bool) : vector :=
  mkseq (fun i => Z.of_nat (members (size A) (fun c => entry A i c && z c)) - h.[i])%ZZ n.

(** n·ΣG_i over the voters E. *)
Definition margin_G (E : seq nat) : margin :=
  let budget := Z.of_nat kappa in Margin (fun j => j \in E) budget (fun=> - budget)%ZZ (Z.of_nat n).

Definition margin_P (g : vector) (S : nat -> bool) : margin :=
  Margin S 0 (fun j => g.[j] + 1)%ZZ 1.

(** P is positive wherever the coalition passes its thresholds. *)
Definition safe_if_saturated (g : vector) (S : nat -> bool) : bool :=
  let voters := filter S (iota 0 n) in
  let limit j := threshold_fraction n kappa (size voters) (- g.[j])%ZZ in
  has (fun j => out_of_reach prices (limit j) j) voters |||
  let domain := rays (n.+1 + n) (saturation n A limit voters) in
  flat (n.+1 + n) domain ||| positive_on n (margin_P g S) (with_multipliers domain).

(** The committee z has size κ, leaves i alone short, by one, and no coalition with i can block. *)
Definition safe_rounding vertices (i : nat) (z : nat -> bool) : bool :=
  let g := gains z in
  [&& i < n, members (size A) z == kappa, (g.[i] =? -1)%ZZ
    & all (fun j => (j == i) || (0 <=? g.[j])%ZZ) (iota 0 n)] &&&
  all (fun S => if nth false S i &&& (1 < members n (nth false S)) then
                  positive_on n (margin_P g (nth false S)) vertices |||
                  safe_if_saturated g (nth false S)
                else true) (subsets n).

Definition certifies (roundings : seq (nat * seq bool)) : bool :=
  let vertices := with_multipliers prices in
  [&& 0 < n, positive_on n (margin_G (unzip1 roundings)) vertices
    & all (fun r => safe_rounding vertices r.1 (nth false r.2)) roundings].

End Certificate.

Definition accepts (n : nat) (q : question) (a : answer) : bool :=
  match q, a with
  | Region A kappa h, Empty mu => bounds n true 1 (fun=> Z0) 0 (prepare n A kappa h (mu, 1%ZZ))
  | Region A kappa h, Certificate roundings stored =>
      certifies n A kappa h (price_rays n A) (propose_multipliers (unzip1 roundings) stored)
                roundings
  | OutOfFuel, _ => false
  end.

Local Open Scope ring_scope.

Section Soundness.
Context {R : realFieldType}.
Variable n : nat.

(** The region is good, if the question is a region. *)
Definition settled (q : question) : Prop :=
  if q is Region A kappa floor then
    has_rows n A -> forall h, (forall j, (j < n)%N -> floor.[j] = Z.of_nat (h j)) ->
    @good R n (size A) (entry A) kappa h
  else False.

Section Point.
Variables (A : matrix) (kappa : nat) (h : nat -> nat) (floor : vector) (f alpha : nat -> R).
Variable propose : vector -> seq (vector * Z).
Hypothesis rows : has_rows n A.
Hypothesis floorE : forall j, (j < n)%N -> floor.[j] = Z.of_nat (h j).
Hypothesis region : in_open_region n (size A) (entry A) kappa h f.
Hypothesis priced : in_price_domain n (size A) (entry A) alpha.

Local Notation vertices := (with_multipliers n A kappa floor propose (price_rays n A)).
Local Notation G := (singleton_margin n (size A) (entry A) kappa h f alpha).
Local Notation P := (coalition_margin n (size A) (entry A) h f alpha).
Local Notation gain := (gain (size A) (entry A) h).

(** The checker computes the gains. *)
Lemma gainsE z j : (j < n)%N -> gain z j = int_of_Z (gains n A floor z).[j].
Proof. by move=> lt_jn; rewrite nth_mkseq // floorE // /Regions.gain; lia. Qed.

(** A margin that passes on the price rays is positive at these prices. *)
Lemma positive_on_prices M :
  (0 < scale M)%ZZ -> positive_on n M vertices -> 0 < margin_at n A h f M (homogeneous 1 alpha).
Proof.
exact: (positive_on_sound rows region floorE (ltnSn n) (price_rays_generate rows)
          (prices_in_cone rows priced) (prices_positive priced)).
Qed.

(** If the sum of G over some voters is positive, one of them has G > 0. *)
Lemma margin_G_sound E :
  (0 < n)%N -> positive_on n (margin_G n kappa E) vertices -> has (fun i => 0 < G i) E.
Proof.
move=> n_gt0 /positive_on_prices /= positive; have /positive : (0 < Z.of_nat n)%ZZ by lia.
apply: contraTT => /hasPn none; rewrite -leNgt -oppr_ge0 -sumrN; apply: sumr_ge0 => j /= /none.
have n_pos : 0 < n%:R :> R by rewrite ltr0n.
rewrite -leNgt oppr_ge0 -(pmulr_rle0 _ n_pos) embedN !embed_nat /singleton_margin.
by congr (_ <= _); field; rewrite lt0r_neq0.
Qed.

(** [margin_P] is P, at any point that has these prices. *)
Lemma margin_PE z S S' x : (forall j, (j < n)%N -> S' j = S j) -> (forall j, (j < n)%N -> x j.+1 = alpha j) ->
  margin_at n A h f (margin_P (gains n A floor z) S') x = P z S.
Proof.
move=> SE xE; rewrite /margin_at /coalition_margin !big_mkord.
apply: eq_big => [j|j _] /=; first exact: SE.
by rewrite xE // gainsE // embedD embed0 embed1 -/(embed _); ring.
Qed.

(** P is positive for a coalition that passes its thresholds. *)
Lemma safe_if_saturated_sound z S S' : (forall j, (j < n)%N -> S' j = S j) -> (0 < members n S)%N ->
  safe_if_saturated n A kappa floor (price_rays n A) propose (gains n A floor z) S' ->
  saturated n (size A) (entry A) kappa h alpha z S -> 0 < P z S.
Proof.
move=> SE nonempty + above; rewrite /safe_if_saturated size_filter -/(members n S') (eq_members SE).
set voters := filter _ _.
pose limit j := threshold_fraction n kappa (members n S) (- (gains n A floor z).[j])%ZZ.
have bounded j : j \in voters -> (j < n)%N by rewrite mem_filter mem_iota => /andP[].
have passing j : j \in voters -> passes (limit j) (alpha j).
  rewrite mem_filter mem_iota /= => /andP[+ lt_jn]; rewrite SE // => /(above j lt_jn).
  by rewrite gainsE // -raddfN; apply: threshold_passes; lia.
case: hasP => [[j voter]|_].
  by rewrite (negPf (within_reach rows priced (bounded j voter) (passing j voter))).
have gen := @saturated_rays_generate R _ _ rows limit _ bounded.
have [x [cone x_gt0 _ xE]] := saturated_point rows priced bounded passing.
rewrite (negPf (not_flat gen cone x_gt0)) -(margin_PE z SE xE).
by apply: (positive_on_sound rows region floorE _ gen cone); rewrite ?leq_addr.
Qed.

(** A committee that passes is safe wherever its short voter has G > 0. *)
Lemma safe_rounding_sound i z :
  safe_rounding n A kappa floor (price_rays n A) propose vertices i z -> 0 < G i ->
  members (size A) z = kappa /\ safely_short n (size A) (entry A) kappa h f alpha z i.
Proof.
case/andP=> /and4P[lt_in /eqP seats short /allP others] /allP coalitions G_gt0; split=> //; split=> //.
- by rewrite gainsE //; lia.
- by move=> j lt_jn /negPf other; move: (others j); rewrite gainsE // mem_iota other; lia.
move=> S S_i large; have SE j : (j < n)%N -> nth false (mkseq S n) j = S j by apply: nth_mkseq.
have /coalitions : mkseq S n \in subsets n by rewrite mem_subsets size_mkseq.
rewrite SE // S_i (eq_members SE) large => /orP[/positive_on_prices|].
  by rewrite (margin_PE z SE) // => ->.
exact: safe_if_saturated_sound SE (ltnW large).
Qed.

(** One of the committees of a certificate is safe at this point and these prices. *)
Lemma certifies_sound roundings : certifies n A kappa floor (price_rays n A) propose roundings ->
  exists z i, members (size A) z = kappa /\ safely_short n (size A) (entry A) kappa h f alpha z i.
Proof.
case/and3P=> n_gt0 /(margin_G_sound n_gt0); rewrite has_map => /hasP[r listed G_gt0] /allP safe.
by exists (nth false r.2), r.1; apply: safe_rounding_sound (safe r listed) G_gt0.
Qed.

End Point.

(** Whatever answer is accepted settles its question. *)
Theorem accepts_sound q a : accepts n q a -> settled q.
Proof.
case: q => // A kappa floor; case: a => [mu|roundings stored] test rows h floorE f alpha region priced.
  have := bounds_sound rows region floorE Z.lt_0_1 test.
  by rewrite big1 => [|j _]; rewrite /= ?mul0r // mulr0 ltxx.
have [z [i [seats safe]]] := certifies_sound rows floorE region priced test.
by exists z => //; right; exists i.
Qed.

(** All of these questions are settled. *)
Definition all_settled (qs : seq question) : Prop := List.Forall settled qs.

Lemma all_settled_cat qs qs' : all_settled (qs ++ qs') -> all_settled qs /\ all_settled qs'.
Proof. by move/List.Forall_app. Qed.

Lemma all_settled_flatten T (ask : T -> seq question) s x :
  List.In x s -> all_settled (flatten (map ask s)) -> all_settled (ask x).
Proof. by elim: s => //= y s IH [<-|/IH later] /all_settled_cat[] // _ /later. Qed.

End Soundness.
