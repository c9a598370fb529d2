// Rate cards and priorities, from a table to the result.

#include <fmt/os.h>

#include <random>

#include "batchsim/library.hpp"
#include "benchmarks/measure.hpp"
#include "library/query.hpp"
#include "scenario/orders.hpp"
#include "study/study.hpp"

namespace batchsim::bench {
namespace {

/// Poisson orders at rate 1, with loads of 1 to 12, of which a tenth have priority 5.
struct PricedOrders {
  explicit PricedOrders(std::size_t orders) {
    std::mt19937_64 dice(1);  // NOLINT(cert-msc51-cpp): the same orders in every run.
    std::exponential_distribution<double> gap(1);
    for (double time = 0; times.size() < orders;) {
      times.push_back(std::round(1e4 * (time += gap(dice))) / 1e4);
      loads.push_back(static_cast<Count>(dice() % 12 + 1));
      priorities.push_back(dice() % 10 == 0 ? 5 : 1);
    }
  }

  std::function<void()> work(Command command, Settings settings) const {
    settings.orders.time_column = {"time"};
    return [this, command, settings] {
      perform(command, {.columns = {{"time", std::span(times)},
                                    {"load", std::span(loads)},
                                    {"priority", std::span(priorities)}},
                        .settings = settings,
                        .jobs = 1});
    };
  }

  std::vector<double> times;
  std::vector<Count> loads;
  std::vector<Count> priorities;
};

}  // namespace

void measure_prices() {
  fmt::output_file("card.csv")
      .print(
          "from,to,base,rate,minimum\n0,5,2,3,10\n5,10,0,2.9,0\n10,20,0,2.4,0\n20,30,0,2.1,0\n30,"
          "45,0,1.9,0\n45,70,0,1.7,0\n70,100,0,1.5,0\n0,150,170,0,0\n");
  const PricedOrders million(1'000'000);
  const PricedOrders ten_million(10'000'000);
  const Settings card{.tariff = "card.csv", .orders = {.load_column = "load"}};
  const auto solved = best_seconds(
      {million.work(Command::optimum, card), ten_million.work(Command::optimum, card)}, 2);
  fmt::print("\nPrices, on one thread and with reading\n{:<58}{:>8.2f}\n{:<58}{:>8.1f}\n",
             "seconds for the optimum of 1 million orders, card of 8 rows", solved[0],
             "10 million, over that", solved[1] / solved[0]);
  const Settings fined{
      .delivery_cost = 10, .late_fine = 3, .late_cost = 2, .rules = {.max_wait = 2}};
  const auto late = best_seconds(
      {million.work(Command::optimum, fined), ten_million.work(Command::optimum, fined)}, 2);
  fmt::print("{:<58}{:>8.2f}\n{:<58}{:>8.1f}\n",
             "seconds for the optimum of 1 million orders, with fines", late[0],
             "10 million, over that", late[1] / late[0]);
  for (const std::vector<std::string>& policies :
       {std::vector<std::string>{"balance"}, {"adaptive"}, {}}) {
    const Settings plain{.delivery_cost = 10, .lookahead = {"0.5D"}, .policies = policies};
    Settings ranked = plain;
    ranked.orders.priority_column = "priority";
    const auto seconds =
        best_seconds({million.work(Command::run, plain), million.work(Command::run, ranked)}, 3);
    fmt::print("{:<58}{:>8.1f}\n",
               "with priorities over without: run of " +
                   (policies.empty() ? "the default policies" : policies[0]),
               seconds[1] / seconds[0]);
  }
}

void measure_routes() {
  const PricedOrders orders(1'000'000);
  std::vector<double> times = orders.times;
  for (double& time : times) time /= 10;
  fmt::print("\nShared trips: 1 million orders at rate 10, a trip 40 and a stop 10\n{:<10}{:>34}\n",
             "lanes", "ns an order for a run of canorder");
  for (const Count lanes : {2, 20, 200, 2000}) {
    std::mt19937_64 dice(2);  // NOLINT(cert-msc51-cpp): the same orders in every run.
    std::vector<Count> names(times.size());
    for (Count& name : names) name = static_cast<Count>(dice() >> 1) % lanes;
    Query query{.columns = {{"time", std::span(times)}, {"lane", std::span(names)}},
                .settings = {.delivery_cost = 10,
                             .trip_cost = 40,
                             .orders = {.time_column = {"time"}, .lane_column = "lane"}}};
    const Scenario scenario = library::scenario_of(Command::run, query);
    const Orders read(scenario);
    const std::shared_ptr<const Catalog> catalog = library::catalog_of(query);
    const Study study{.scale = read.scale(),
                      .policies = catalog->parse("canorder", read.scale()),
                      .lookaheads = {Time{}},
                      .rules = read.rules()};
    const double seconds =
        best_seconds({[&] { run_cell(study, cells_of(study)[0], *read.instance(0), {}); }}, 3)[0];
    fmt::print("{:<10}{:>34.0f}\n", lanes, 1e3 * seconds);
    if (lanes != 200) continue;
    Fields found;
    const double solving =
        best_seconds({[&] { found = perform(Command::optimum, query).summary(); }}, 1)[0];
    fmt::print("{:<10}the optimum: bounds {:.2f}% apart, in {:.0f} s\n", "",
               100 * (found.number("best_found") / found.number("cost") - 1), solving);
  }
}

}  // namespace batchsim::bench
