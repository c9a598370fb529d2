// The dispatcher, told of each order as it comes.

#include <fmt/format.h>

#include <random>

#include "batchsim/dispatcher.hpp"
#include "benchmarks/measure.hpp"
#include "benchmarks/rivals.hpp"

namespace batchsim::bench {
namespace {

/// Poisson orders at rate 1 on each lane.
struct Stream {
  Stream(std::size_t orders, std::size_t lanes) : by_lane(lanes) {
    std::mt19937_64 dice(1);  // NOLINT(cert-msc51-cpp): the same orders in every run.
    std::exponential_distribution<double> gap(static_cast<double>(lanes));
    for (std::size_t lane = 0; lane < lanes; ++lane) names.push_back(fmt::format("L{}", lane));
    for (double time = 0; all.size() < orders;) {
      all.emplace_back(time += gap(dice), dice() % lanes);
      by_lane[all.back().second].push_back(time);
    }
  }

  double bare_cost() const {
    double cost = 0;
    for (const std::vector<double>& times : by_lane) cost += bare_loop(times, 10);
    return cost;
  }

  double dispatched_cost() const {
    Dispatcher dock({.settings = {.delivery_cost = 10, .policies = {"balance"}}});
    for (const auto& [time, lane] : all) {
      dock.add({.time = time, .lane = names[lane]});
      dock.advance(time);
    }
    dock.close();
    return dock.cost();
  }

  std::vector<std::string> names;
  std::vector<std::pair<double, std::size_t>> all;
  std::vector<std::vector<double>> by_lane;
};

}  // namespace

void measure_live() {
  constexpr std::size_t orders = 2'000'000;
  fmt::print(
      "\nA dispatcher with balance: 2 million orders, each with an add and an "
      "advance\n{:<30}{:>12}{:>14}\n",
      "lanes", "ns an order", "x bare loop");
  for (const std::size_t lanes : {1U, 10U, 100U, 1000U, 10'000U, 100'000U}) {
    const Stream stream(orders, lanes);
    double bare = 0;
    double ours = 0;
    const auto seconds = best_seconds(
        {[&] { bare = stream.bare_cost(); }, [&] { ours = stream.dispatched_cost(); }}, 3);
    check_cost("the bare loop", bare, ours);
    fmt::print("{:<30}{:>12.1f}{:>14.1f}\n", lanes, 1e9 * seconds[1] / orders,
               seconds[1] / seconds[0]);
  }
  const Stream one(orders, 1);
  const Timed simpy = python_model("simpy_model.py", one.by_lane[0], 10);
  const Timed python = python_model("python_dispatcher.py", one.by_lane[0], 10);
  check_cost("SimPy", simpy.cost, python.cost);
  fmt::print("{:<30}{:>12.1f}\n{:<30}{:>12.1f}\n", "1, from Python", 1e9 * python.seconds / orders,
             "1, in SimPy", 1e9 * simpy.seconds / orders);
}

}  // namespace batchsim::bench
