(** * Choices

    These functions only propose: permutations, cuts, multipliers and pivots.  Each proposal is
    tested where it is used, so nothing here is proved.  A poor choice costs time, or leaves a
    question that no answer settles. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect.
From Nashcore Require Import Vectors Cones Prices.
Set Implicit Arguments.
Unset Strict Implicit.

(** ** A permutation of the rows that improves a matrix *)

Fixpoint first_found (T U : Type) (try : T -> option U) (s : seq T) : option U :=
  if s is x :: s' then (if try x is Some y then Some y else first_found try s') else None.

(** Split each cell of rows, with the supporters of c first. *)
Fixpoint split_cells (c : column) (cells : seq (seq nat)) : seq (seq nat) :=
  if cells is cell :: cells' then
    match List.partition (nth false c) cell with
    | ([::], _) | (_, [::]) => cell :: split_cells c cells'
    | (ones, zeros) => ones :: zeros :: split_cells c cells'
    end
  else [::].

(** Compare the best image of c, which has its ones first in each cell, with the target. *)
Fixpoint compare_image (c target : column) (cells : seq (seq nat)) : comparison :=
  if cells is cell :: cells' then
    (fix along (places : seq nat) (ones : nat) (rest : column) :=
       match places, ones, rest with
       | [::], _, _ | _, _, [::] => compare_image c rest cells'
       | _, 0, true :: _ => Lt
       | _, _.+1, false :: _ => Gt
       | _ :: places', _, _ :: rest' => along places' ones.-1 rest'
       end) cell (foldr (fun i ones => if nth false c i then ones.+1 else ones) 0 cell) target
  else Eq.

(** Place an unused column at each target in turn: stop if it wins, and go on if it ties. *)
Fixpoint beat (targets unused : matrix) (cells : seq (seq nat)) : option (seq nat) :=
  if targets is target :: targets' then
    first_found (fun c =>
      match compare_image c target cells with
      | Gt => Some (flatten (split_cells c cells))
      | Eq => beat targets' (rem c unused) (split_cells c cells)
      | Lt => None
      end) unused
  else None.

Definition propose_permutation (n : nat) (A : matrix) : option (seq nat) :=
  beat A (rev A) [:: iota 0 n].

(** ** Cuts

    The prices of A, the prices of A without one column, and the pairs of voters.  The second kind
    says that 0 < f_c < 1; the search carries the rays of these smaller matrices along. *)

Definition extend_minors (old : seq vector) (minors : seq (seq vector)) (e : vector) :=
  old :: [seq section minor e | minor <- minors].

Fixpoint pairs (n : nat) : seq vector :=
  if n is n'.+1 then mkseq (fun j => 1%ZZ :: unit_vector j) n' ++ map (cons Z0) (pairs n') else [::].

Definition propose_cuts (n : nat) (prices : seq vector) (minors : seq (seq vector)) : seq vector :=
  [seq behead g | g <- prices ++ flatten minors & (0 <? head Z0 g)%ZZ] ++ pairs n.

(** A cut with weights y is worth keeping if it can break within a box with these sides. *)
Definition can_break (sides : vector) (cut : vector * Z) : bool := (cut.2 <? dot cut.1 sides)%ZZ.

(** ** The κ-th largest entry of a vector *)

Fixpoint insert (a : Z) (v : vector) : vector :=
  if v is b :: v' then (if (b <=? a)%ZZ then a :: v else b :: insert a v') else [:: a].

Definition descending (v : vector) : vector := foldr insert [::] v.

(** ** A set of voters whose floors together are out of reach

    The best committee gives a set at least its average.  So only sets whose floors exceed their
    average utilities are tried: a voter's [lead] is d·h_i - κ·(her number of columns). *)

Record voter := Voter { ballot : vector; floor : Z; lead : Z }.

Fixpoint add (u v : vector) : vector :=
  match u, v with a :: u', b :: v' => (a + b)%ZZ :: add u' v' | _, _ => u end.

(** Extend a set with loads v and floors [demand].  [hope] is the most that its lead can become. *)
Fixpoint starved (kappa : nat) (voters : seq voter) (v : vector) (demand hope : Z) : option vector :=
  if (hope <=? 0)%ZZ then None else
  if voters is i :: voters' then
    if starved kappa voters' v demand (hope - Z.max 0 (lead i))%ZZ is Some y then Some (Z0 :: y) else
    if (floor i <=? 0)%ZZ then None else
    omap (cons 1%ZZ)
      (starved kappa voters' (add (ballot i) v) (demand + floor i)%ZZ (hope + Z.min 0 (lead i))%ZZ)
  else if (foldr Z.add Z0 (take kappa (descending v)) <=? demand)%ZZ then Some [::] else None.

Definition propose_subset (A : matrix) (kappa : nat) (h : vector) : seq vector :=
  let describe i :=
    let row := [seq Z.b2z (nth false c i) | c <- A] in
    Voter row h.[i] (Z.of_nat (size A) * h.[i] - Z.of_nat kappa * foldr Z.add Z0 row)%ZZ in
  let voters := mkseq describe (size h) in
  let hope := foldr (fun i sum => Z.max 0 (lead i) + sum)%ZZ Z0 voters in
  if starved kappa voters [::] Z0 hope is Some y then [:: y] else [::].

(** ** The committee that settles most of a box: the one that falls least short of its top *)

(** Σ max(0, hi - u) added to [sum], or any number from [enough] on if it gets that far. *)
Fixpoint shortfall (hi : vector) (sum enough : Z) (u : vector) : Z :=
  match hi, u with
  | a :: hi', b :: u' =>
      if (a <=? b)%ZZ then shortfall hi' sum enough u' else
      let sum' := (sum + a - b)%ZZ in
      if (enough <=? sum')%ZZ then sum' else shortfall hi' sum' enough u'
  | _, _ => sum
  end.

(** ** Multipliers, as numerators and a denominator, for the vertex g = (w, α)

    The slack bound μ = α, the box bound μ = 0, and each stored μ.  A stored μ is also scaled by the
    price of each short voter, which turns a tight certificate into a fixed one. *)

Definition propose_multipliers (short : seq nat) (stored : seq (vector * Z)) (g : vector) :=
  (behead g, 1%ZZ) :: ([::], 1%ZZ) ::
  [seq (map (Z.mul g.[k]) mu.1, mu.2) | k <- 0 :: map succn short, mu <- stored].
