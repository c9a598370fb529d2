// The engine alone, on orders that are already in memory.
#include <fmt/core.h>

#include <cmath>

#include "experiment/study.hpp"
#include "measure.hpp"
#include "offline/optimum.hpp"
#include "registry.hpp"
#include "rivals.hpp"
#include "scenario/generator.hpp"

namespace batchsim::bench {
namespace {

/// Poisson orders, at D = 10.
class Workload {
 public:
  Workload(Count points, double rate) {
    Scenario scenario;
    scenario.generator.points = points;
    scenario.generator.rate = rate;
    instance_ = generate_orders(scenario, scale_, 1);
  }

  std::span<const Release> points() const { return instance_.lanes[0].points(); }
  double nanoseconds_each(double seconds) const {
    return 1e9 * seconds / static_cast<double>(instance_.orders());
  }

  std::vector<double> times() const {
    std::vector<double> all;
    for (const auto [time, count] : points())
      all.insert(all.end(), static_cast<std::size_t>(count), scale_.in_units(time));
    return all;
  }

  double cost_of(const std::string& policy, const std::string& lookahead) const {
    const Study study{
        scale_, catalog_.parse(policy, scale_), {scale_.time(parse_duration(lookahead))}};
    return scale_.money(run_cell(study, cells_of(study)[0], instance_, {}).tally);
  }

  void solve(std::size_t first_points) const {
    optimum(points().first(first_points), scale_.break_even());
  }

 private:
  Scale scale_{{10}, {1}, std::nullopt};
  Catalog catalog_{policies::built_in()};
  Instance instance_;
};

void check_cost(std::string_view rival, double cost, double ours) {
  // The rivals round differently, so a release within a tick of an alarm can change a batch.
  if (std::abs(cost / ours - 1) > 1e-5)
    throw std::runtime_error(
        fmt::format("{} gives a cost of {}, and batchsim {}", rival, cost, ours));
}

}  // namespace

void measure_engine() {
  const Workload load(10'000'000, 1);
  const std::vector<double> times = load.times();
  const double cost = load.cost_of("balance", "0");
  std::vector<std::string> names{"balance, bare loop"};
  std::vector<std::function<void()>> works{
      [&] { check_cost("the bare loop", bare_loop(times, 10), cost); }};
  const auto add = [&](const char* policy, const char* lookahead) {
    names.push_back(fmt::format("{}, T = {}", policy, lookahead));
    works.emplace_back([&load, policy, lookahead] { load.cost_of(policy, lookahead); });
  };
  for (const char* policy : {"balance", "alg0", "alg1", "alg2"}) {
    for (const char* lookahead : {"0", "0.5D"}) add(policy, lookahead);
  }
  for (const char* policy : {"certified", "guarded"}) add(policy, "0.5D");
  names.emplace_back("offline optimum");
  works.emplace_back([&] { load.solve(load.points().size()); });
  std::vector<double> seconds = best_seconds(works, 9);

  names.insert(names.end(), {"balance, SystemC", "balance, SimPy"});
  seconds.push_back(
      best_seconds({[&] { check_cost("SystemC", systemc_model(times, 10), cost); }}, 1)[0]);
  const Timed simpy = simpy_model(times, 10);
  check_cost("SimPy", simpy.cost, cost);
  seconds.push_back(simpy.seconds);

  fmt::print(
      "\n10 million Poisson orders at rate 1, D = 10. All four models of balance cost {:.0f}.\n",
      cost);
  fmt::print("{:<22}{:>12}{:>14}{:>12}\n", "", "ns an order", "x bare loop", "x balance");
  for (std::size_t i = 0; i < names.size(); ++i) {
    fmt::print("{:<22}{:>12.1f}{:>14.1f}{:>12.1f}\n", names[i], load.nanoseconds_each(seconds[i]),
               seconds[i] / seconds[0], seconds[i] / seconds[1]);
  }
}

void measure_scaling() {
  fmt::print("\nns an order at T = 0.5D\n{:<22}{:>12}{:>14}\n", "points in the window", "certified",
             "guarded");
  for (const double in_window : {90, 900, 9000}) {
    const Workload load(2'000'000, in_window / 5);
    const auto seconds = best_seconds(
        {[&] { load.cost_of("certified", "0.5D"); }, [&] { load.cost_of("guarded", "0.5D"); }}, 3);
    fmt::print("{:<22}{:>12.1f}{:>14.1f}\n", in_window, load.nanoseconds_each(seconds[0]),
               load.nanoseconds_each(seconds[1]));
  }
  fmt::print("\nThe offline optimum\n{:<22}{:>12}\n", "points", "ns a point");
  const Workload load(100'000'000, 1);
  for (std::size_t points = 100'000; points <= load.points().size(); points *= 10) {
    const double seconds = best_seconds({[&] { load.solve(points); }}, 3)[0];
    fmt::print("{:<22}{:>12.1f}\n", points, 1e9 * seconds / static_cast<double>(points));
  }
}

}  // namespace batchsim::bench
