(** * Regions, margins, and the finite claim

    [Cert R n] is where the two halves of the proof meet: the checker establishes it, and the
    mathematics turns it into a committee in the core.  The notions are those of docs/reference/format.md.

    Voters are 0 … n-1 and columns 0 … d-1.  Vectors are functions on the natural numbers, whose
    values past the end are never read.  [A i c] says that voter i supports column c. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** The number of members of a committee or a coalition, among 0 … m-1. *)
Definition members (m : nat) (S : nat -> bool) : nat := count S (iota 0 m).

Section Regions.
Context {R : realFieldType}.
Variables (n d : nat) (A : nat -> nat -> bool).

(** (Af)_i, the utility of a fractional committee. *)
Definition utility (f : nat -> R) (i : nat) : R := \sum_(0 <= c < d | A i c) f c.

(** (Aᵀy)_c, what the supporters of a column pay for it. *)
Definition load (y : nat -> R) (c : nat) : R := \sum_(0 <= i < n | A i c) y i.

(** The columns are independent: Av = 0 only for v = 0. *)
Definition independent : Prop :=
  forall v, (forall i, (i < n)%N -> utility v i = 0) -> forall c, (c < d)%N -> v c = 0.

(** The same, seen from the rows: every vector is Aᵀy for some y. *)
Definition spanning : Prop :=
  forall v : nat -> R, exists y, forall c, (c < d)%N -> load y c = v c.

(** The price domain: α > 0 and Aᵀα = 1. *)
Definition in_price_domain (alpha : nat -> R) : Prop :=
  (forall i, (i < n)%N -> 0 < alpha i) /\ (forall c, (c < d)%N -> load alpha c = 1).

Variables (kappa : nat) (h : nat -> nat).

(** The surplus δ = Af - h. *)
Definition surplus (f : nat -> R) (i : nat) : R := utility f i - (h i)%:R.

(** The open region: 0 < f < 1, Σf = κ and h ≤ Af < h + 1. *)
Definition in_open_region (f : nat -> R) : Prop :=
  [/\ forall c, (c < d)%N -> 0 < f c < 1,
      \sum_(0 <= c < d) f c = kappa%:R
    & forall i, (i < n)%N -> 0 <= surplus f i < 1].

(** The gains g = Az - h of a committee z. *)
Definition gain (z : nat -> bool) (i : nat) : int :=
  (members d (fun c => A i c && z c))%:Z - (h i)%:Z.

(** The margin G of one voter. *)
Definition singleton_margin (f alpha : nat -> R) (i : nat) : R :=
  kappa%:R / n%:R * (1 - alpha i) - alpha i * surplus f i.

(** The margin P of a coalition. *)
Definition coalition_margin (f alpha : nat -> R) (z S : nat -> bool) : R :=
  \sum_(0 <= j < n | S j) alpha j * ((gain z j)%:~R + 1 - surplus f j).

(** ⌊Bs/n⌋ + a: the seats that s voters can claim out of B, plus a deficit. *)
Definition share (B s : nat) (a : int) : int := (B * s %/ n)%N%:Z + a.

(** The threshold λ(κ, s, a). *)
Definition threshold (s : nat) (a : int) : R :=
  \big[Num.min/s%:R^-1]_(kappa <= B < kappa + n | 0 < share B s a)
     (B%:R / (n%:R * (share B s a)%:~R)).

(** The price of every member of the coalition passes her threshold. *)
Definition saturated (alpha : nat -> R) (z S : nat -> bool) : Prop :=
  forall j, (j < n)%N -> S j -> threshold (members n S) (- gain z j) < alpha j.

(** The committee gives every voter her floor. *)
Definition implements (z : nat -> bool) : Prop := forall i, (i < n)%N -> 0 <= gain z i.

(** The committee leaves voter i alone short, by one, and its margins are positive. *)
Definition safely_short (f alpha : nat -> R) (z : nat -> bool) (i : nat) : Prop :=
  [/\ (i < n)%N, gain z i = -1,
      forall j, (j < n)%N -> j != i -> 0 <= gain z j,
      0 < singleton_margin f alpha i
    & forall S : nat -> bool, S i -> (2 <= members n S)%N -> saturated alpha z S ->
        0 < coalition_margin f alpha z S].

(** Each point of the open region, at all prices, has a committee of one of these two kinds. *)
Definition good : Prop :=
  forall f alpha, in_open_region f -> in_price_domain alpha ->
  exists2 z, members d z = kappa & implements z \/ exists i, safely_short f alpha z i.

End Regions.

(** The finite claim for n rows.  Independence is given in each of its useful forms. *)
Definition Cert (R : realFieldType) (n : nat) : Prop :=
  forall d A kappa h,
    (d <= n)%N -> @independent R n d A -> @spanning R n d A ->
    (2 <= kappa)%N -> (kappa + 2 <= d)%N ->
    @good R n d A kappa h.

(** A price passes the threshold when it passes one of the terms of the minimum. *)
Lemma threshold_lt (R : realFieldType) n kappa s a (price : R) :
  (threshold n kappa s a < price) =
  (s%:R^-1 < price) ||
  has (fun B => (0 < share n B s a) && (B%:R / (n%:R * (share n B s a)%:~R) < price))
      (iota kappa n).
Proof.
rewrite /threshold /index_iota addKn.
elim: (iota _ _) => [|B Bs IH]; first by rewrite big_nil orbF.
by rewrite big_cons /=; case: ifP => //= _; rewrite lt_minl IH orbCA.
Qed.
