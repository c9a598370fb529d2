(* Answers each line of its input from what Extract.v wrote. Numbers are fractions, in units of D.

     balance T RELEASES..., and so for reserve and relay    the times of the deliveries
     spoilt T RELEASES...                                   those of reserve with a weight 10% too high
     bounds T                                               the lower bound, and the ratios of reserve and relay *)

let to_coq (x : Q.t) = { Proved.qnum = Q.num x; qden = Q.den x }
let of_coq (x : Proved.q) = Q.make x.qnum x.qden

let answer name t releases =
  let window = to_coq t in
  match name with
  | "balance" -> Proved.balance releases
  | "reserve" -> Proved.reserve_for window releases
  | "relay" -> Proved.relay window releases
  | "spoilt" -> Proved.rule false (to_coq Q.(one - t)) (to_coq Q.(t * of_ints 11 10)) window releases
  | "bounds" -> Proved.[ lower_bound window; reserve_ratio window; relay_ratio window ]
  | _ -> failwith ("unknown request " ^ name)

let () =
  try
    while true do
      match String.split_on_char ' ' (input_line stdin) with
      | name :: t :: releases ->
          answer name (Q.of_string t) (List.map (fun r -> to_coq (Q.of_string r)) releases)
          |> List.map (fun x -> Q.to_string (of_coq x))
          |> String.concat " " |> print_endline
      | _ -> failwith "a line needs a name and T"
    done
  with End_of_file -> ()
