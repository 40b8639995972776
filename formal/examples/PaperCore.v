(** * The core of Statement.v is the paper's

    The paper has no coalitions in its definition: it counts all voters who prefer T. *)

From mathcomp Require Import all_ssreflect.
From Nashcore Require Import Statement.

(** The voters who strictly prefer T to W. *)
Definition preferring (e : election) (T W : committee e) : coalition e :=
  [set i | utility e i T > utility e i W].

(** If any coalition blocks with T, then so do all these voters together. *)
Lemma largest_blocker e S T W : blocks e S T W -> blocks e (preferring e T W) T W.
Proof.
move=> [/eqP nonempty [afford prefers]].
have part : S \subset preferring e T W by apply/subsetP=> i /prefers; rewrite inE.
split; first exact/eqP/(subset_neq0 part).
split=> [|i]; last by rewrite inE.
by rewrite (leq_trans afford) // leq_mul2l subset_leq_card ?orbT.
Qed.

(** So the core can be told by counting them. *)
Lemma in_core_by_counting e W :
  in_core e W <->
  #|W| <= seats e /\
  forall T, 0 < #|preferring e T W| -> seats e * #|preferring e T W| < voters e * #|T|.
Proof.
split=> -[size_W stable]; split=> //.
  move=> T; rewrite card_gt0 ltnNge => /eqP nonempty; apply/negP => afford.
  by apply: (stable (preferring e T W) T); do 2!split=> //; move=> i; rewrite inE.
move=> S T /largest_blocker[/eqP nonempty [+ _]].
by rewrite leqNgt stable ?card_gt0.
Qed.

(** The paper's definition of the discrete core, with its fraction n/k multiplied out. *)
Theorem in_core_as_in_paper e W :
  0 < voters e ->
  in_core e W <->
  #|W| <= seats e /\
  forall T, T != set0 -> seats e * #|preferring e T W| < voters e * #|T|.
Proof.
move=> n_gt0; apply: iff_trans (in_core_by_counting e W) _.
split=> -[size_W stable]; split=> // T.
  have [->|/stable //] := posnP #|preferring e T W|.
  by rewrite muln0 muln_gt0 n_gt0 card_gt0.
case/card_gt0P=> i; rewrite inE => better; apply: stable.
by apply: contraTneq better => ->; rewrite /utility setI0 cards0.
Qed.
