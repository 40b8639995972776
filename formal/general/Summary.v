(** * What is proved, and from which axioms

    [make general] prints the output of this file, and fails unless each of the three theorems is
    "Closed under the global context".  That is how Coq says that a proof rests on no axiom. *)

From mathcomp Require Import all_ssreflect.
From Nashcore Require Import Statement StatementWithCosts General.

Print droop_blocks.
Print in_droop_core.
Print droop_core_theorem.
Check droop_core_exists.
Print Assumptions droop_core_exists.

Print blocks.
Print in_core.
Print core_exists_up_to.
Check core_exists.
Print Assumptions core_exists.

Print eight_voter_theorem.
Check core_exists_for_eight.
Print Assumptions core_exists_for_eight.
