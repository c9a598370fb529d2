(* The rules and the table of bounds, as OCaml. driver.ml calls them. *)
Require Import Table Balance ExtrOcamlBasic ExtrOcamlNatInt ExtrOcamlZBigInt.

Extraction "proved.ml" balance reserve_for relay rule reserve_ratio relay_ratio lower_bound Qred.
