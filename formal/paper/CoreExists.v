(** * The theorem, from the checker's acceptance

    The mathematics and the checker meet here.  What remains is a computation: SmallElections.v has
    Coq's kernel do it for few voters, and the extracted checker does it for the rest. *)

From mathcomp Require Import all_ssreflect.
From Nashcore Require Import Rounding Search Statement.

(** If the checker accepts every part of the search for up to N voters, with whatever answers, then
    every election with at most N voters has a committee in the core. *)
Theorem core_of_acceptance N : (forall n, n <= N -> every_part_accepted n) -> core_exists_up_to N.
Proof. by move=> accepted; apply: core_up_to_of_cert => n /accepted/cert_of_acceptance. Qed.

Corollary eight_voters : (forall n, n <= 8 -> every_part_accepted n) -> eight_voter_theorem.
Proof. exact: core_of_acceptance. Qed.
