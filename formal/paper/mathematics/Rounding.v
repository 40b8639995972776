(** * The finite claim gives a committee in the core

    Pad the election, take an equilibrium, make its fractional candidates independent, round it
    with the committee that [Cert] provides, and remove the padding. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum.
From Nashcore Require Import Statement Regions.
From Nashcore.paper.mathematics Require Import Padding Subfield Independence Residual.

(** [Cert] for n rows settles all elections with exactly n voters. *)
Theorem core_of_cert n :
  (forall R : realFieldType, Cert R n) -> forall e : election, voters e = n -> exists W, in_core e W.
Proof.
move=> + e voters_n; rewrite -{n}voters_n; case: e => n m k ballots /= cert.
suff [W in_core_W] : exists W, core k ballots W by exists W.
have [n0|n_gt0] := posnP n; first by exists set0; apply: trivial_core; left.
have [k0|k_gt0] := posnP k; first by exists set0; apply: trivial_core; right.
have [R [alpha [x0]]] := equilibrium_exists n_gt0 k_gt0 (padded_long k ballots).
case/independent_equilibrium=> x balanced free; pose i := Ordinal n_gt0.
have [W /unpadded_core] := equilibrium_rounds balanced i (inr (i, ord0)) free (cert R).
by exists (unpadded ballots W).
Qed.

(** Hence [Cert] for 0 … N rows gives the theorem for at most N voters. *)
Corollary core_up_to_of_cert N :
  (forall n, n <= N -> forall R : realFieldType, Cert R n) -> core_exists_up_to N.
Proof. by move=> cert e /cert/core_of_cert; apply. Qed.
