(** * The theorem without a hypothesis, for few voters

    Here the kernel runs the checker itself.  The build exports the answers from certificates/. *)

From mathcomp Require Import all_ssreflect.
From Nashcore Require Import Rounding Search Exported Statement.

Lemma small_searches_accepted : all (fun n => search_accepted n (nth [::] exported n)) (iota 0 7).
Proof. by vm_compute. Qed.

Theorem six_voters : core_exists_up_to 6.
Proof.
apply: core_up_to_of_cert => n few; apply/cert_of_search/(allP small_searches_accepted).
by rewrite mem_iota.
Qed.
