(** * The search through all matrices

    A node is a matrix with the columns that may follow it.  The nodes with four columns are the
    parts of the search, and each can be checked alone. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zify ssrZ.
From Nashcore Require Import Regions Vectors Cones Prices Choices Answers Floors Order Relabelling.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

Record node := Node {
  columns : matrix;
  vertices : seq vector;       (* the rays of its price domain *)
  minors : seq (seq vector);   (* only for proposing cuts *)
  candidates : seq column
}.

Definition root (n : nat) : node := Node [::] (price_rays n [::]) [::] (subsets n).

(** Append a column.  Those that follow may not be greater. *)
Definition child (parent : node) (valid : seq column) (c : column) : node :=
  let e := equation c in
  Node (rcons (columns parent) c) (section (vertices parent) e)
       (extend_minors (vertices parent) (minors parent) e) [seq c' <- valid | ~~ above c' c].

Definition children (n : nat) (parent : node) : seq node :=
  let valid := filter (crosses (vertices parent)) (candidates parent) in
  [seq child parent valid c | c <- valid & ~~ improved n (rcons (columns parent) c)].

(** The nodes with a given number of columns. *)
Definition level (n depth : nat) : seq node :=
  iter depth (fun nodes => flatten (map (children n) nodes)) [:: root n].

(** The questions of a node and of its descendants with up to [depth] more columns. *)
Fixpoint explore (n depth : nat) (t : node) : seq question :=
  matrix_questions n (columns t) (propose_cuts n (vertices t) (minors t)) ++
  if depth is depth'.+1 then flatten (map (explore n depth') (children n t)) else [::].

Definition parts (n : nat) : seq node := level n 4.

Definition questions (n : nat) (part : node) : seq question := explore n (n - 4) part.

(** Each question has its answer, in order, and all are accepted. *)
Definition all_accepted (n : nat) (qs : seq question) (answers : seq answer) : bool :=
  all2 (accepts n) qs answers.

Section Soundness.
Variables (R : realFieldType) (n : nat).

Local Notation all_settled := (@all_settled R n).

(** Accepted answers settle all questions. *)
Lemma all_accepted_sound qs answers : all_accepted n qs answers -> all_settled qs.
Proof.
elim: qs answers => [|q qs IH] [|a answers] //=; first by constructor.
by case/andP=> /(@accepts_sound R) ? /IH; constructor.
Qed.

Section Path.
Variable A : matrix.
Hypotheses (rows : has_rows n A) (adm : @admissible R n (size A) (entry A)).

(** The node is on the way to A, and the columns [rest] are still to come. *)
Definition leads (t : node) (rest : matrix) : Prop :=
  [/\ A = columns t ++ rest, vertices t = price_rays n (columns t) & {subset rest <= candidates t}].

(** The search starts on the way to every matrix. *)
Lemma root_leads : leads (root n) A.
Proof. by split=> // c /(allP rows); rewrite /= mem_subsets. Qed.

(** The search follows A by one more column, unless A can be improved. *)
Lemma children_lead t c rest : leads t (c :: rest) ->
  improvable n A \/ exists2 t', List.In t' (children n t) & leads t' rest.
Proof.
case=> eq_A eq_rays listed; set valid := filter (crosses (vertices t)) (candidates t).
have in_valid : {subset c :: rest <= valid}.
  move=> k later; rewrite mem_filter listed // andbT eq_rays.
  by apply: (@later_column_crosses R _ _ _ _ _ _ later); rewrite -eq_A.
case: (boolP (improved n (rcons (columns t) c))) => [/(improved_prefix rest)|kept].
  by rewrite cat_rcons -eq_A; left.
case: (boolP (has (above^~ c) rest)) => [/hasP[c' later greater]|/hasPn descends].
  by left; rewrite eq_A; apply: unsorted_improvable later greater; rewrite -eq_A.
right; exists (child t valid c).
  by apply/List.in_map/In_mem; rewrite mem_filter kept in_valid ?mem_head.
split=> /= [||k later]; rewrite ?cat_rcons ?price_rays_rcons -?eq_rays //.
by rewrite mem_filter descends // in_valid // in_cons later orbT.
Qed.

(** Each level has a node on the way to A, unless A can be improved.  So the parts cover the search. *)
Lemma level_leads depth : depth <= size A ->
  improvable n A \/ exists2 t, List.In t (level n depth) & leads t (drop depth A).
Proof.
elim: depth => [_|depth IH lt_depth].
  by right; exists (root n); [left | rewrite drop0; apply: root_leads].
case: (IH (ltnW lt_depth)) => [|[t in_level]]; first by left.
rewrite (drop_nth [::]) // => /children_lead[|[t' is_child ?]]; [by left | right; exists t' => //].
by apply/List.in_concat; exists (children n t); split=> //; apply: List.in_map.
Qed.

(** Exploring a node on the way to A reaches A, unless A can be improved. *)
Lemma explore_sound depth t rest : leads t rest -> size rest <= depth ->
  all_settled (explore n depth t) -> improvable n A \/ all_good R n (size A) (entry A).
Proof.
elim: rest depth t => [|c rest IH] depth t.
  case=> + _ _ _; rewrite cats0 => eq_A.
  by case: depth => [|depth] /all_settled_cat[+ _]; rewrite -eq_A => /(matrix_questions_sound rows); right.
case: depth => // depth /children_lead[|[t' is_child on_path]] short; first by left.
by case/all_settled_cat=> _ /(all_settled_flatten is_child); apply: IH.
Qed.

End Path.

Hypothesis parts_settled : forall part, List.In part (parts n) -> all_settled (questions n part).

(** Every admissible matrix is good: by the search, or because a greater relabelling of it is. *)
Lemma matrices_good A : has_rows n A -> 4 <= size A <= n ->
  @admissible R n (size A) (entry A) -> all_good R n (size A) (entry A).
Proof.
have [k] := ubnP (rank (flatten A)); elim: k A => // k IH A small rows /andP[wide narrow] adm.
have [[p [B [ordering permuted greater]]]|//] : improvable n A \/ all_good R n (size A) (entry A).
  have [|[t /parts_settled + on_path]] := level_leads rows adm wide; first by left.
  by apply: (explore_sound rows adm on_path); rewrite size_drop leq_sub2r.
have size_B : size B = size A by rewrite (perm_size permuted) size_map.
have rows_B : has_rows n B.
  rewrite /has_rows (perm_all _ permuted) all_map.
  by apply/allP => c _; rewrite /= size_map (size_ordering ordering).
have /(perm_iotaP [::])[q] := permuted; rewrite size_map => columns_q eq_B.
have BE i c : i < n -> c < size A -> entry B i c = entry A (nth 0 p i) (nth 0 q c).
  move=> lt_in lt_c; rewrite /entry eq_B (nth_map 0) ?(size_ordering columns_q) //.
  by rewrite (nth_map [::]) ?(image_lt columns_q) // (nth_map 0) ?(size_ordering ordering).
apply: (all_good_relabel ordering columns_q BE); rewrite -size_B; apply: IH; rewrite ?size_B ?wide //.
  by rewrite (leq_trans (above_rank _ greater)) // !(@size_flatten_rows n) ?size_B.
exact: (admissible_relabel ordering columns_q BE).
Qed.

(** Any matrix can be written as a list of columns. *)
Lemma cert_of_settled : Cert R n.
Proof.
move=> d A kappa h narrow _ span least most f alpha region priced.
pose B := mkseq (fun c => mkseq (A^~ c) n) d; have size_B : size B = d by rewrite size_mkseq.
have BE i c : i < n -> c < d -> entry B i c = A (nth 0 (iota 0 n) i) (nth 0 (iota 0 d) c).
  by move=> lt_in lt_cd; rewrite /entry !nth_mkseq // !nth_iota.
apply: (all_good_relabel (perm_refl _) (perm_refl _) BE _ least most region priced).
rewrite -size_B; apply: matrices_good; rewrite ?size_B.
- by rewrite /has_rows all_map; apply/allP => c _; rewrite /= size_mkseq.
- lia.
by apply: (admissible_relabel (perm_refl _) (perm_refl _) BE); split=> //; exists alpha.
Qed.

End Soundness.

(** The checker accepts every part, with some answers. *)
Definition every_part_accepted (n : nat) : Prop :=
  forall part, List.In part (parts n) -> exists answers, all_accepted n (questions n part) answers.

(** The same, with one list of answers for all parts. *)
Definition search_accepted (n : nat) (answers : seq answer) : bool :=
  all_accepted n (flatten (map (questions n) (parts n))) answers.

(** One accepted list of answers establishes the finite claim. *)
Theorem cert_of_search n answers : search_accepted n answers -> forall R, Cert R n.
Proof.
move=> accepted R; apply: cert_of_settled => part is_part.
exact: all_settled_flatten is_part (all_accepted_sound R accepted).
Qed.

(** So does the acceptance of every part. *)
Theorem cert_of_acceptance n : every_part_accepted n -> forall R, Cert R n.
Proof. by move=> accepted R; apply: cert_of_settled => part /accepted[answers /all_accepted_sound]. Qed.
