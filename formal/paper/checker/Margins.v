(** * Margins that are positive on a whole domain of prices

    For a point of the region, a margin is a linear form in (w, α).  It is positive on the open
    domain if the bound shows it to be at least 0 on every ray, and more than 0 on one. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zify ssrZ ring.
From Nashcore Require Import Regions Vectors Cones Prices Bound.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

(** The margin Σ_{j in S} (base·w + rate_j·α_j - scale·α_j·δ_j). *)
Record margin := Margin { coalition : nat -> bool; base : Z; rate : nat -> Z; scale : Z }.

(** Each ray with the multipliers that are proposed for it. *)
Definition with_multipliers n A kappa h (propose : vector -> seq (vector * Z)) (domain : seq vector) :=
  [seq (g, map (prepare n A kappa h) (propose g)) | g <- domain].

(** One of the multipliers of a ray shows that the margin is at least 0 there, or more. *)
Definition holds_at (n : nat) (M : margin) (strict : bool) (vertex : vector * seq multiplier) :=
  let g := vertex.1 in
  let on_coalition F j := if coalition M j then F j else Z0 in
  let allowance := total n (on_coalition (fun j => base M * g.[0] + rate M j * g.[j.+1])%ZZ) in
  has (bounds n strict (scale M) (on_coalition (fun j => g.[j.+1])) allowance) vertex.2.

Definition positive_on (n : nat) (M : margin) (vertices : seq (vector * seq multiplier)) : bool :=
  if vertices is [:: vertex] then holds_at n M true vertex
  else all (holds_at n M false) vertices &&& has (holds_at n M true) vertices.

Local Open Scope ring_scope.

Section Margins.
Context {R : realFieldType}.
Variables (n : nat) (A : matrix) (kappa : nat) (h : nat -> nat) (f : nat -> R) (floor : vector).
Hypothesis rows : has_rows n A.
Hypothesis region : in_open_region n (size A) (entry A) kappa h f.
Hypothesis floorE : forall j, (j < n)%N -> floor.[j] = Z.of_nat (h j).

Definition margin_at (M : margin) (x : nat -> R) : R :=
  \sum_(0 <= j < n | coalition M j)
     (embed (base M) * x 0%N +
      (embed (rate M j) - embed (scale M) * surplus (size A) (entry A) h f j) * x j.+1).

(** A margin is linear in the prices. *)
Lemma margin_linear m M : (n < m)%N -> linear_form m (margin_at M).
Proof.
move=> lt_nm a x b y z eq_z; rewrite /margin_at !mulr_sumr -big_split !big_mkord /=.
by apply: eq_bigr => -[j lt_jn] _ /=; rewrite !eq_z; [ring | lia..].
Qed.

(** The test at one ray is sound. *)
Lemma holds_at_sound M strict g proposed : (0 < scale M)%ZZ ->
  holds_at n M strict (g, map (prepare n A kappa floor) proposed) ->
  0 < margin_at M (point g) ?<= if ~~ strict.
Proof.
move=> scale_gt0; rewrite /holds_at has_map => /hasP[mu _ /(bounds_sound rows region floorE scale_gt0)].
rewrite -[_ * _]add0r -lteif_subr_addr embed_total mulr_sumr -sumrB /margin_at [in X in _ -> X]big_mkcond.
congr (_ < _ ?<= if _); apply: eq_bigr => j _ /=.
by case: ifP => _; rewrite /point ?embedD ?embedM ?embed0; ring.
Qed.

(** From the rays to every strictly positive point of their cone. *)
Theorem positive_on_sound m E domain propose M x :
  (n < m)%N -> @generates R m E domain -> in_cone m E x -> (forall k, (k < m)%N -> 0 < x k) ->
  (0 < scale M)%ZZ -> positive_on n M (with_multipliers n A kappa floor propose domain) ->
  0 < margin_at M x.
Proof.
move=> lt_nm gen cone x_gt0 scale_gt0 test.
pose holds strict g := holds_at n M strict (g, map (prepare n A kappa floor) (propose g)).
have [weak /hasP[g ray strong]] :
    (forall g, g \in domain -> exists strict, holds strict g) /\ has (holds true) domain.
  move: test; rewrite /positive_on all_map has_map; case: (domain) => [|g [|g' gs]] //.
    by move=> test; split=> [_ /[!inE]/eqP->|]; [exists true | apply/orP; left].
  by case/andP=> /allP weak strong; split=> // k /weak; exists false.
apply: (form_gt0 gen (margin_linear M lt_nm) cone _ ray); last exact: holds_at_sound strong.
  by move=> k /weak[strict /(holds_at_sound scale_gt0)/lteifW].
by apply/insideP => k /x_gt0/lt0r_neq0/eqP.
Qed.

End Margins.
