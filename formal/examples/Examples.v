(** * The statement, on one election

    Four voters fill two seats from the candidates 0 … 3.  Voters 0 and 1 agree on candidate 0,
    and half the voters can afford one seat.  Voter 3 approves nobody. *)

From mathcomp Require Import all_ssreflect.
From Nashcore Require Import Statement.
From Nashcore.examples Require Import Decision.

Definition small : election := election_of 4 2 [:: [:: 0]; [:: 0; 1]; [:: 2; 3]; [::]].

(** Only voters 1 and 2 can gain over {0, 2}, and that takes more seats than they can afford. *)
Example fair_committee_in_core : in_core small (set_of 4 [:: 0; 2]).
Proof. exact/decide_coreP. Qed.

(** Voters 0 and 1 get nothing from {2, 3}, and block it with {0}. *)
Example unfair_committee_blocked :
  blocks small (set_of 4 [:: 0; 1]) (set_of 4 [:: 0]) (set_of 4 [:: 2; 3]).
Proof.
split; first by apply/eqP; rewrite -card_gt0 size_ofE.
split; first by rewrite !size_ofE.
by case=> -[|[|i]] ?; rewrite inE // /utility /= !commonE.
Qed.

(** So {2, 3} is not in the core. *)
Example unfair_committee_not_in_core : ~ in_core small (set_of 4 [:: 2; 3]).
Proof. by case=> _ stable; apply: stable unfair_committee_blocked. Qed.

(** Nothing blocks the committee of all candidates, but it is too large. *)
Example large_committee_not_in_core : ~ in_core small (set_of 4 [:: 0; 1; 2; 3]).
Proof. by move/decide_coreP. Qed.
