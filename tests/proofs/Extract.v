(* The rules and the table of bounds, as OCaml. driver.ml calls them. *)
Require Import Table Balance Phases Cutoff ExtrOcamlBasic ExtrOcamlNatInt ExtrOcamlZBigInt.

Extraction "proved.ml" balance reserve_for relay rule phases cutoff_rule reserve_ratio relay_ratio
  assured_ratio lower_bound Qred.
