(** * Deciding the core of a small election

    Finite sets do not compute, so this file tries all committees on lists, and proves that the
    answer is that of Statement.v.  The tests compare it with [nashcore check]. *)

From mathcomp Require Import all_ssreflect.
From Nashcore Require Import Statement.
From Nashcore.examples Require Import PaperCore.

(** The members of a list that are among 0 … m-1. *)
Definition set_of (m : nat) (s : seq nat) : {set 'I_m} := [set c : 'I_m | val c \in s].

(** The election with m candidates, k seats and these ballots. *)
Definition election_of (m k : nat) (ballots : seq (seq nat)) : election :=
  {| voters := size ballots; candidates := m; seats := k;
     ballot := fun i => set_of m (nth [::] ballots i) |}.

(** All ways to leave out members of a list. *)
Fixpoint sublists (s : seq nat) : seq (seq nat) :=
  if s is c :: rest then [seq c :: T | T <- sublists rest] ++ sublists rest else [:: [::]].

(** The size of a set, and of an intersection. *)
Definition size_of (m : nat) (s : seq nat) : nat := count (fun c => c \in s) (iota 0 m).
Definition common (m : nat) (s s' : seq nat) : nat :=
  count (fun c => (c \in s) && (c \in s')) (iota 0 m).

(** W is small enough, and for each T those who prefer it are none, or too few to afford it. *)
Definition decide_core (m k : nat) (ballots : seq (seq nat)) (W : seq nat) : bool :=
  let too_few T :=
    let s := count (fun b => common m b T > common m b W) ballots in
    (0 < s) ==> (k * s < size ballots * size_of m T) in
  (size_of m W <= k) && all too_few (sublists (iota 0 m)).

(** The size of a set of numbers is a count over a list. *)
Lemma card_count m (P : pred nat) : #|[set c : 'I_m | P c]| = count P (iota 0 m).
Proof. by rewrite -sum1dep_card -(big_mkord P (fun=> 1)) sum1_count /index_iota subn0. Qed.

(** So each of the three counts is the size of the set that it stands for. *)
Lemma size_ofE m s : #|set_of m s| = size_of m s.
Proof. exact: (card_count m (fun c => c \in s)). Qed.

Lemma commonE m s s' : #|set_of m s :&: set_of m s'| = common m s s'.
Proof. by rewrite /common -card_count; apply: eq_card => c; rewrite !inE. Qed.

Lemma preferringE m k ballots T W :
  #|preferring (election_of m k ballots) (set_of m T) (set_of m W)| =
  count (fun b => common m b T > common m b W) ballots.
Proof.
rewrite -[in RHS](mkseq_nth [::] ballots) count_map -card_count.
by apply: eq_card => i; rewrite !inE /utility /= !commonE.
Qed.

(** No committee is left out. *)
Lemma sublists_complete m (T : {set 'I_m}) : exists2 s, s \in sublists (iota 0 m) & T = set_of m s.
Proof.
exists [seq c <- iota 0 m | c \in map val (enum T)].
  elim: (iota 0 m) => //= c s IH; rewrite mem_cat.
  by case: ifP => _; rewrite ?(map_f _ IH) ?IH ?orbT.
by apply/setP=> c; rewrite inE mem_filter (mem_map val_inj) mem_enum mem_iota /= ltn_ord andbT.
Qed.

(** The answer is [true] exactly for the committees in the core. *)
Theorem decide_coreP m k ballots W :
  reflect (in_core (election_of m k ballots) (set_of m W)) (decide_core m k ballots W).
Proof.
apply: (equivP _ (iff_sym (in_core_by_counting _ _))); rewrite size_ofE.
apply: (iffP andP) => -[size_W stable]; split=> //.
  move=> T; have [s /(allP stable)/implyP + ->] := sublists_complete m T.
  by rewrite preferringE size_ofE.
by apply/allP=> s _; apply/implyP; have := stable (set_of m s); rewrite preferringE size_ofE.
Qed.
