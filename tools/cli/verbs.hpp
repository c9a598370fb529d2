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
     "find how many deliveries you could save, or a server's best queue delay",
     "orders.csv --lane-column Depot --shipped-column Shipped --report tradeoff.html"},
    {"run", Command::run, "run each policy once, and show its cost beside the optimum's",
     "orders.csv -D 40 -T 0.5D -p adaptive -p timeout:wait=4 --log decisions.csv"},
    {"compare", Command::compare, "rank the policies over many runs",
     "poisson.toml -p balance -p quantity:q=2..20 --replications 50"},
    {"sweep", Command::sweep,
     "show each policy's ratio for a range of lookaheads, or of any setting",
     "orders.csv -D 40 --delay-cost 2 --unit h --report sweep.html"},
    {"tune", Command::tune, "find each lane's best rule to follow by hand",
     "orders.csv -D 40 --delay-cost 2 --lane-column Depot"},
    {"advise", Command::advise, "say which open orders should leave now, and which should wait",
     "orders.csv -D 40 --delay-cost 2 --lane-column Depot --order-column Order --shipped-column "
     "Shipped"},
    {"optimum", Command::optimum, "find the cheapest schedule, knowing all orders in advance",
     "orders.csv -D 40 --schedule deliveries.csv"},
    {"frontier", Command::frontier, "find the least total delay for each number of deliveries",
     "orders.csv -D 40 --plot frontier.svg"},
    {"worst", Command::worst, "search for the input on which a policy does worst",
     "-p alg2 -D 100 -T 0:D:0.1D --save bad.toml"},
    {"bounds", Command::bounds, "show the known bounds on the best possible worst-case ratio",
     "-T 0,0.25D,0.5D --grid 8"},
    {"generate", Command::generate, "write a scenario's orders as CSV",
     "poisson.toml --seed 7 --output orders.csv"},
    {"card", Command::card, "show how a carrier's rate card is read",
     "orders.csv --lane-column Zone --tariff carrier.xlsx --tariff-where Service=Standard"},
    {"policies", Command::policies, "list the policies", "--plugin mine.so"},
});

/// `ui` is no command of the library, and has this one flag.
inline constexpr std::string_view ui_summary = "open batchsim in the browser";
inline constexpr std::string_view ui_flag = "--no-browser";

inline constexpr std::string_view purpose =
    "simulates online dispatch, and measures policies against the exact optimum";

}  // namespace batchsim::cli
