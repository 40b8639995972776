(** * What is proved, and from which axioms

    [make formal] prints the output of this file. *)

From mathcomp Require Import all_ssreflect.
From Nashcore Require Import Search Statement CoreExists SmallElections.

Print core_exists_up_to.

Check six_voters.
Print Assumptions six_voters.

Print every_part_accepted.
Check core_of_acceptance.
Print Assumptions core_of_acceptance.
