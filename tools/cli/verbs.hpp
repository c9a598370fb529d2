// The program's commands, as its help, its man page and its completions list them.
#pragma once

#include <array>
#include <string_view>

#include "batchsim/settings.hpp"

namespace batchsim::cli {

struct Verb {
  std::string_view name;
  Command command;
  std::string_view summary;
  std::string_view example;
};

inline constexpr auto verbs = std::to_array<Verb>({
    {"init", Command::init, "look at an export, and write a scenario that reads it",
     "orders.csv -o orders.toml"},
    {"tradeoff", Command::tradeoff,
     "what holding orders a little longer would save, and what better times would; it needs no "
     "costs",
     "orders.csv --lane-column Depot --shipped-column Shipped --report tradeoff.html"},
    {"run", Command::run, "one instance: each policy's cost, its parts and its ratio",
     "orders.csv -D 40 -T 0.5D -p adaptive -p timeout:wait=4 --log decisions.csv"},
    {"compare", Command::compare, "policies ranked over replications",
     "poisson.toml -p balance -p quantity:q=2..20 --replications 50"},
    {"sweep", Command::sweep, "the same for a range of T; by default 0, 0.05D, ..., 0.95D",
     "orders.csv -D 40 --delay-cost 2 --unit h --report sweep.html"},
    {"tune", Command::tune, "for each lane, the best rule that can be followed by hand",
     "orders.csv -D 40 --delay-cost 2 --lane-column Depot"},
    {"advise", Command::advise, "for the open orders: what leaves now, and what waits until when",
     "orders.csv -D 40 --delay-cost 2 --lane-column Depot --order-column Order --shipped-column "
     "Shipped"},
    {"optimum", Command::optimum, "the offline optimum and its schedule",
     "orders.csv -D 40 --schedule deliveries.csv"},
    {"frontier", Command::frontier, "the least total delay for each number of deliveries",
     "orders.csv -D 40 --plot frontier.svg"},
    {"worst", Command::worst, "search for the input on which a policy does worst",
     "-p alg2 -D 100 -T 0:D:0.1D --save bad.toml"},
    {"bounds", Command::bounds, "what is known of the best possible ratio, for each T",
     "-T 0,0.25D,0.5D --grid 8"},
    {"generate", Command::generate, "write a scenario's orders as CSV",
     "poisson.toml --seed 7 --output orders.csv"},
    {"card", Command::card, "a rate card as it is read; orders are needed only to match its lanes",
     "orders.csv --lane-column Zone --tariff carrier.xlsx --tariff-where Service=Standard"},
    {"policies", Command::policies, "the policies, by purpose", "--plugin mine.so"},
});

/// `ui` is no command of the library, and has this one flag.
inline constexpr std::string_view ui_summary = "open batchsim in the browser";
inline constexpr std::string_view ui_flag = "--no-browser";

inline constexpr std::string_view purpose =
    "simulates online dispatch, and measures policies against the exact optimum";

}  // namespace batchsim::cli
