(** * All floors of one matrix, by splitting boxes

    To settle the floors in a box [lo, hi], take a committee with utilities u ≥ lo.  It implements
    all of [lo, u].  If there is none, ask about lo and put u = lo.  The rest of the box falls into
    one smaller box for each voter, and a box is dropped when its lowest corner breaks a cut. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zify ssrZ ring.
From Nashcore Require Import Regions Vectors Choices Bound Cuts Answers.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

(** u plus a column. *)
Fixpoint serve (c : column) (u : vector) : vector :=
  if c is b :: c' then (if b then Z.succ (head Z0 u) else head Z0 u) :: serve c' (behead u) else u.

(** The size and the utilities of every committee. *)
Fixpoint committees (A : matrix) : seq (nat * vector) :=
  if A is c :: A' then
    let rest := committees A' in [seq (z.1.+1, serve c z.2) | z <- rest] ++ rest
  else [:: (0, [::])].

(** An element of u :: s of least cost; [least] is the cost of u. *)
Fixpoint cheapest (cost : Z -> vector -> Z) (least : Z) (u : vector) (s : seq vector) : vector :=
  if s is v :: s' then
    if (least <=? 0)%ZZ then u else
    let price := cost least v in
    if (price <? least)%ZZ then cheapest cost price v s' else cheapest cost least u s'
  else u.

(** Visit the boxes into which the floors h ≤ hi fall if they are not below u.  The box of voter i has
    h_i > u_i, and h_j ≤ u_j for the voters before her. *)
Fixpoint beyond (visit : nat -> Z -> vector -> seq question) (u hi : vector) (voters : seq nat) :=
  if voters is i :: voters' then
    let level := u.[i] in
    if (level <? hi.[i])%ZZ
    then visit i (Z.succ level) hi ++ beyond visit u (set_nth Z0 hi i level) voters'
    else beyond visit u hi voters'
  else [::].

Section Boxes.
Variables (voters : seq nat) (A : matrix) (kappa : nat).

(** The questions that a box leaves.  [live] has the utilities of the committees that reach lo. *)
Fixpoint settle (fuel : nat) (cuts : seq cut) (live : seq vector) (lo hi : vector) : seq question :=
  if fuel is fuel'.+1 then
    let visit i level hi' :=
      let step := (level - lo.[i])%ZZ in
      if has (fun c => broken (tighten i step c)) cuts then [::] else
      settle fuel' (map (tighten i step) cuts) [seq u <- live | (level <=? u.[i])%ZZ]
             (set_nth Z0 lo i level) hi' in
    if live is u :: live'
    then beyond visit (cheapest (shortfall hi 0) (shortfall hi 0 (foldr Z.add Z0 hi) u) u live') hi voters
    else if cut_by_subset A kappa lo then [::]
    else Region A kappa lo :: beyond visit lo hi voters
  else [:: OutOfFuel].

End Boxes.

(** The range of the floor of a voter who supports g of the d columns. *)
Definition lowest (d budget g : Z) : Z := Z.max 0 (budget - d + g).
Definition highest (d budget g : Z) : Z := Z.max (lowest d budget g) (Z.min g budget - 1).

(** The questions of a matrix, for all budgets 2 … d-2.  Each split raises lo, so n·d is enough fuel. *)
Definition matrix_questions (n : nat) (A : matrix) (proposed : seq vector) : seq question :=
  let voters := iota 0 n in
  let fuel := n * size A in
  let d := Z.of_nat (size A) in
  let degrees := foldr serve (nseq n Z0) A in
  let all_committees := committees A in
  let weighed := weights A proposed in
  flatten [seq let budget := Z.of_nat kappa in
               let lo := map (lowest d budget) degrees in
               let hi := map (highest d budget) degrees in
               let cuts := map (cut_at kappa budget lo) weighed in
               if has broken cuts then [::] else
               settle voters A kappa fuel (filter (can_break (mix 1 hi (-1) lo)) cuts)
                      [seq z.2 | z <- all_committees & eqn z.1 kappa] lo hi
          | kappa <- iota 2 (size A - 3)].

Lemma nth_serve c u i : (serve c u).[i] = (Z.of_nat (nth false c i) + u.[i])%ZZ.
Proof.
elim: c u i => [|b c IH] u [|i] //; last by rewrite /= IH nth_behead.
by case: b; case: u => [|a u] //; apply/esym/Z.add_1_l.
Qed.

Lemma size_serve c u : size (serve c u) = maxn (size c) (size u).
Proof. by elim: c u => [|b c IH] u /=; rewrite ?IH ?size_behead; lia. Qed.

(** u is Az for a committee z of size κ. *)
Definition attained (A : matrix) (kappa : nat) (u : vector) : Prop :=
  exists2 z, members (size A) z = kappa
           & forall i, u.[i] = Z.of_nat (members (size A) (fun c => entry A i c && z c)).

(** Each listed pair belongs to a committee. *)
Lemma committees_attained A z : z \in committees A -> attained A z.1 z.2.
Proof.
elim: A z => [_ /[!inE]/eqP->|c A IH z] /=; first by exists xpred0 => // i; rewrite nth_nil.
pose extend (first : bool) rest k := if k is k'.+1 then rest k' else first.
rewrite mem_cat => /orP[/mapP[z' /IH[rest seats served] ->]|/IH[rest seats served]].
  exists (extend true rest) => [|i]; rewrite membersS /= -?seats //.
  by rewrite nth_serve served andbT -Nat2Z.inj_add.
by exists (extend false rest) => [|i]; rewrite membersS /= ?andbF ?served.
Qed.

(** Whatever the cost, the choice is one of the candidates. *)
Lemma cheapest_mem cost least u s : cheapest cost least u s \in u :: s.
Proof.
elim: s least u => [|v s IH] least u /=; first exact: mem_head.
case: ifP => _; first exact: mem_head.
case: ifP => _; first by rewrite in_cons IH orbT.
by move: (IH least u); rewrite !inE => /orP[]->; rewrite ?orbT.
Qed.

(** Adding all columns counts those of each voter. *)
Lemma nth_degrees n A i :
  (foldr serve (nseq n Z0) A).[i] = Z.of_nat (members (size A) (entry A i)).
Proof.
elim: A => [|c A IH] /=; first by rewrite nth_nseq if_same.
by rewrite nth_serve IH membersS -Nat2Z.inj_add.
Qed.

Lemma size_degrees n A : has_rows n A -> size (foldr serve (nseq n Z0) A) = n.
Proof. by elim: A => [|c A IH /andP[/eqP size_c /IH]] /=; rewrite ?size_nseq ?size_serve //; lia. Qed.

Section Soundness.
Context {R : realFieldType}.
Variables (n : nat) (A : matrix) (kappa : nat) (h : nat -> nat) (f : nat -> R).
Hypothesis rows : has_rows n A.
Hypothesis region : in_open_region n (size A) (entry A) kappa h f.

Local Notation all_settled := (@all_settled R n).
Local Notation good := (@good R n (size A) (entry A) kappa h).

Definition below (hi : vector) : Prop := forall j, j < n -> (Z.of_nat (h j) <= hi.[j])%ZZ.

(** A floor in the box is below u, or in one of the smaller boxes. *)
Lemma beyond_covers visit u hi voters :
  below hi -> all_settled (beyond visit u hi voters) -> {subset voters <= gtn n} ->
  (forall i, i \in voters -> (Z.of_nat (h i) <= u.[i])%ZZ) \/
  exists i level hi', [/\ i < n, (level <= Z.of_nat (h i))%ZZ, below hi' & all_settled (visit i level hi')].
Proof.
elim: voters hi => [|i voters IH] hi under /= answered bounded; first by left.
have lt_in : i < n by apply/bounded/mem_head.
have {}bounded : {subset voters <= gtn n} by move=> j later; apply/bounded/mem_behead.
have [le_hu|lt_uh] := Z.le_gt_cases (Z.of_nat (h i)) u.[i]; last first.
  move: answered; rewrite ifT; last by move: (under i lt_in); lia.
  by case/all_settled_cat; right; exists i, (Z.succ u.[i]), hi; split=> //; lia.
have [hi' under' /(IH _ under')[//|rest|]] : exists2 hi', below hi' & all_settled (beyond visit u hi' voters).
- case: ifP answered => _; last by exists hi.
  case/all_settled_cat; exists (set_nth Z0 hi i u.[i]) => // j /under.
  by rewrite nth_set_nth /=; case: eqP => // ->.
- by left=> j; rewrite in_cons => /predU1P[->|/rest].
by right.
Qed.

(** A committee implements every floor below its utilities. *)
Lemma attained_good u : attained A kappa u -> below u -> good.
Proof.
case=> z seats served under f' alpha _ _; exists z => //; left=> i /under.
by rewrite served /gain; lia.
Qed.

(** If the questions of a box are settled, every region in it is good. *)
Lemma settle_sound fuel cuts live lo hi :
  size lo = n -> reaches n h lo -> below hi ->
  (forall c, c \in cuts -> respects n h lo c) -> (forall u, u \in live -> attained A kappa u) ->
  all_settled (settle (iota 0 n) A kappa fuel cuts live lo hi) -> good.
Proof.
elim: fuel cuts live lo hi => [|fuel IH] cuts live lo hi size_lo above under valid real /=.
  by case/List.Forall_cons_iff.
set visit := (X in beyond X).
have split_at u : (below u -> good) -> all_settled (beyond visit u hi (iota 0 n)) -> good.
  move=> corner /(beyond_covers under)[j|le_hu|[i [level [hi' [lt_in le_level under']]]]].
  - by rewrite mem_iota.
  - by apply: corner => j lt_jn; apply: le_hu; rewrite mem_iota.
  have above' : reaches n h (set_nth Z0 lo i level).
    by move=> j /above; rewrite nth_set_nth /=; case: eqP => // ->.
  have valid' c : c \in cuts -> respects n h (set_nth Z0 lo i level) (tighten i (level - lo.[i]) c).
    by move/valid; apply: (tighten_respects R rows).
  rewrite /visit ifN; last by apply/hasPn => c /valid'; apply: (not_broken R rows).
  apply: IH => // [|_ /mapP[c /valid' ? ->] //|v]; first by rewrite size_set_nth; lia.
  by rewrite mem_filter => /andP[_ /real].
move: visit split_at => visit split_at; case: live real => [_|u live real].
  rewrite /cut_by_subset (no_cut_broken rows region) ?size_lo // => /List.Forall_cons_iff[asked].
  by apply: split_at => le_hlo; apply: asked => // j lt_jn; move: (above j lt_jn) (le_hlo j lt_jn); lia.
exact/split_at/attained_good/real/cheapest_mem.
Qed.

Local Open Scope ring_scope.

(** The shares of some columns add up to less than their number, and to more than 0, if there are any. *)
Lemma shares_range (P : pred nat) (sum := \sum_(0 <= c < size A | P c) f c) :
  if members (size A) P == 0%N then sum == 0 else 0 < sum < (members (size A) P)%:R.
Proof.
case: region => cube _ _; rewrite {}/sum; case: posnP => [none|].
  by rewrite big_hasC // has_count /index_iota subn0 -/(members _ _) none.
rewrite -has_count => /hasP[c]; rewrite mem_iota => /= lt_c Pc; have /andP[f_gt0 f_lt1] := cube c lt_c.
have -> : (members (size A) P)%:R = \sum_(0 <= k < size A | P k) 1 :> R.
  by rewrite /members -sum1_count natr_sum /index_iota subn0.
have {1}<- : \sum_(0 <= k < size A | P k) 0 = 0 :> R by rewrite big1.
by rewrite !(ltr_sum_iota _ lt_c) // => k /cube/andP[/ltW ? /ltW].
Qed.

(** The floor of a region is in the first box. *)
Lemma floor_range i (g := Z.of_nat (members (size A) (entry A i))) : (i < n)%N ->
  (lowest (Z.of_nat (size A)) (Z.of_nat kappa) g <= Z.of_nat (h i)
   <= highest (Z.of_nat (size A)) (Z.of_nat kappa) g)%ZZ.
Proof.
case: region => _ + /[apply]; rewrite (bigID (entry A i)) /surplus /utility subr_ge0 ltr_subl_addl /=.
have := count_predC (entry A i) (iota 0 (size A)); rewrite size_iota -!/(members _ _) {}/g.
have := shares_range (entry A i); have := shares_range (predC (entry A i)); rewrite /=.
move: (members _ (entry A i)) (members _ _) => g rest.
set own := \sum_(_ <= _ < _ | entry A i _) _; set other := \sum_(_ <= _ < _ | _) _.
move=> others owns sizes seats /andP[floor_le floor_gt].
have low : (kappa < h i + 1 + rest)%N.
  rewrite -(ltr_nat R) -seats !natrD ltr_le_add //.
  by case: ifP others => [_ /eqP->|_ /andP[_ /ltW]]; rewrite ?ler0n.
have by_degree : if g == 0%N then h i == 0%N else (h i < g)%N.
  case: ifP owns => [_ /eqP zero|_ /andP[_ /(le_lt_trans floor_le)]]; last by rewrite ltr_nat.
  by rewrite -(lern0 R) -zero.
have by_budget : if rest == 0%N then (h i <= kappa)%N else (h i < kappa)%N.
  rewrite -(ltr_nat R (h i)) -(ler_nat R) -seats.
  by case: ifP others => [_ /eqP->|_ /andP[? _]]; rewrite ?addr0 ?ltr_spaddr.
by rewrite /highest /lowest; case: ifP by_degree; case: ifP by_budget; lia.
Qed.

(** The first box for its budget has the region. *)
Lemma region_sound proposed : (2 <= kappa)%N -> (kappa + 2 <= size A)%N ->
  all_settled (matrix_questions n A proposed) -> good.
Proof.
move=> least most; have /In_mem budget : kappa \in iota 2 (size A - 3) by rewrite mem_iota; lia.
move/(all_settled_flatten budget); cbv zeta; set lo := map (lowest _ _) _.
have size_lo : size lo = n by rewrite size_map size_degrees.
have above : reaches n h lo.
  by move=> j lt_jn; rewrite (nth_map Z0) ?size_degrees // nth_degrees; case: (floor_range lt_jn).
rewrite (no_cut_broken rows region) ?size_lo //; apply: settle_sound => //.
- by move=> j lt_jn; rewrite (nth_map Z0) ?size_degrees // nth_degrees; case: (floor_range lt_jn).
- by move=> c; rewrite mem_filter => /andP[_]; apply: (cut_at_respects rows region); rewrite size_lo.
by move=> _ /mapP[z + ->]; rewrite mem_filter => /andP[/eqnP<- /committees_attained].
Qed.

End Soundness.

(** Every region of the matrix is good, for all budgets from 2 to d - 2. *)
Definition all_good (R : realFieldType) (n d : nat) (A : nat -> nat -> bool) : Prop :=
  forall kappa h, 2 <= kappa -> kappa + 2 <= d -> @good R n d A kappa h.

(** If the questions of a matrix are settled, all its regions are good. *)
Theorem matrix_questions_sound R n A proposed :
  has_rows n A -> @all_settled R n (matrix_questions n A proposed) -> all_good R n (size A) (entry A).
Proof.
move=> rows answered kappa h least most f alpha region.
exact: (region_sound rows region least most answered region).
Qed.
