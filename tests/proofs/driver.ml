(* Answers each line of its input from what Extract.v wrote. Numbers are fractions, in units of D.

     balance T RELEASES...     the times of the deliveries; also for reserve, relay and phases
     spoilt T RELEASES...      those of reserve with a weight 10% too high
     cutoff PERIOD CLOSES CAPACITY WAIT RELEASE LOAD RELEASE LOAD...
                               the number of orders and the time of each vehicle, at a dock that is
                               open from 0 to CLOSES in each PERIOD and has that maximum WAIT
     bounds T                  the lower bound, and the ratios of reserve, relay and assured *)

let to_coq (x : Q.t) = { Proved.qnum = Q.num x; qden = Q.den x }
let of_coq (x : Proved.q) = Q.make x.qnum x.qden

let cutoff period closes capacity wait numbers =
  let start t = Q.(let turns = t / period in of_bigint (Z.fdiv turns.num turns.den) * period) in
  let next_open t = Q.(if t - start t <= closes then t else start t + period) in
  let last_open t = Q.(min t (start t + closes)) in
  let rec orders = function
    | release :: load :: rest ->
        let r = of_coq release in
        let latest = Q.max (next_open r) (last_open (Q.add r wait)) in
        { Proved.release; load; latest = to_coq latest } :: orders rest
    | _ -> []
  in
  let for_coq f t = to_coq (f (of_coq t)) in
  Proved.cutoff_rule capacity (for_coq next_open) (for_coq last_open) (orders numbers)
  |> List.concat_map (fun (aboard, time) -> [ to_coq (Q.of_int (List.length aboard)); time ])

let answer name t releases =
  let window = to_coq t in
  match (name, releases) with
  | "cutoff", closes :: capacity :: wait :: numbers ->
      cutoff t (of_coq closes) capacity (of_coq wait) numbers
  | "phases", _ -> Proved.phases window releases
  | "balance", _ -> Proved.balance releases
  | "reserve", _ -> Proved.reserve_for window releases
  | "relay", _ -> Proved.relay window releases
  | "spoilt", _ -> Proved.rule false (to_coq Q.(one - t)) (to_coq Q.(t * of_ints 11 10)) window releases
  | "bounds", _ ->
      List.map (fun f -> f window) Proved.[ lower_bound; reserve_ratio; relay_ratio; assured_ratio ]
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
