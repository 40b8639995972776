(** * Extraction of the checker to OCaml

    Z becomes Zarith's unbounded integers, and nat stays unary, so nothing can overflow. *)

From Coq Require Import ZArith Extraction ExtrOcamlBasic ExtrOcamlZBigInt.
From Nashcore Require Import Answers Search.

(** The standard library's mapping leaves these three to slower definitions. *)
Extract Inlined Constant Z.leb => "Big_int_Z.le_big_int".
Extract Inlined Constant Z.ltb => "Big_int_Z.lt_big_int".
Extract Inlined Constant Z.gcd => "Big_int_Z.gcd_big_int".

Extraction "build/checker.ml" parts questions accepts all_accepted.
