// A fleet, a route and a trade-off with many lanes, through `perform`.

#include <fmt/format.h>

#include <cmath>
#include <random>

#include "batchsim/library.hpp"
#include "benchmarks/measure.hpp"

namespace batchsim::bench {
namespace {

/// Times in hours: 50,000 orders a year, which come by day. Lane k of 40 has a share of 1/k.
struct DockOrders {
  explicit DockOrders(std::size_t orders) {
    std::mt19937_64 dice(3);  // NOLINT(cert-msc51-cpp): the same orders in every run.
    std::exponential_distribution<double> gap(2 * 50'000.0 / (365 * 24));
    std::discrete_distribution<Count> lane(40, 0.5, 40.5, [](double k) { return 1 / k; });
    for (double open_hours = 0; times.size() < orders;) {
      open_hours += gap(dice);
      times.push_back(std::round(1e4 * (open_hours + 12 * std::floor(open_hours / 12))) / 1e4);
      lanes.push_back(lane(dice));
    }
  }

  Answer run(Settings settings) const {
    settings.delivery_cost = 10;
    settings.unit = "h";
    settings.orders = {.time_column = {"time"}, .lane_column = "lane"};
    return perform(Command::run,
                   {.columns = {{"time", std::span(times)}, {"lane", std::span(lanes)}},
                    .settings = settings,
                    .jobs = 1});
  }

  /// Today a van leaves for each lane in the middle of the day.
  void trade_off(bool with_a_proposal) const {
    std::vector<double> shipped = times;
    for (double& time : shipped) time = 6 + 24 * std::ceil((time - 6) / 24);
    Settings settings{
        .unit = "h",
        .rules = {.open = {"00:00-12:00"}},
        .orders = {.time_column = {"time"}, .lane_column = "lane", .shipped_column = {"shipped"}}};
    if (with_a_proposal) settings.rules.ready_after = 0;
    perform(Command::tradeoff, {.columns = {{"time", std::span(times)},
                                            {"lane", std::span(lanes)},
                                            {"shipped", std::span<const double>(shipped)}},
                                .settings = settings,
                                .jobs = 1});
  }

  std::vector<double> times;
  std::vector<Count> lanes;
};

}  // namespace

void measure_docks() {
  const DockOrders year(50'000);
  const DockOrders ten_years(500'000);
  const Settings alone{.policies = {"adaptive"}, .node_budget = 0};
  Settings vans = alone;
  vans.fleet = 20;
  vans.round_trip = 4;
  Fields route;
  const auto seconds =
      best_seconds({[&] { year.run(alone); }, [&] { year.run(vans); }, [&] { ten_years.run(vans); },
                    [&] { route = std::move(year.run({.trip_cost = 40}).rows()[0]); },
                    [&] { year.trade_off(false); }, [&] { year.trade_off(true); }},
                   2);
  const auto show = [](const char* what, double figure) {
    fmt::print("{:<58}{:>8.2f}\n", what, figure);
  };
  fmt::print("\n50,000 orders on 40 lanes, on one thread\n");
  show("seconds for a run of adaptive", seconds[0]);
  show("with 20 vans that are away for 4 h, over that", seconds[1] / seconds[0]);
  show("ten times the orders, over that", seconds[2] / seconds[1]);
  show("tradeoff with only the holds, over that first run", seconds[4] / seconds[0]);
  show("tradeoff with a proposal, over that first run", seconds[5] / seconds[0]);
  show("seconds for the default run on a route", seconds[3]);
  show("its bounds are apart by, in per cent",
       100 * (route.number("best_found") / route.number("optimum") - 1));
}

}  // namespace batchsim::bench
