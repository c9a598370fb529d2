// The engine alone, on orders that are already in memory.
#include <fmt/format.h>

#include <cmath>

#include "measure.hpp"
#include "registry.hpp"
#include "rivals.hpp"
#include "scenario/generator.hpp"
#include "scenario/settings.hpp"
#include "study/study.hpp"

namespace batchsim::bench {
namespace {

using Keys = std::map<std::string, std::string>;

/// Poisson orders at D = 10, with any other keys of a scenario.
class Workload {
 public:
  Workload(Count points, double rate, const Keys& keys = {}) {
    Scenario scenario;
    scenario.generator.points = points;
    scenario.generator.rate = rate;
    for (const auto& [key, value] : keys) apply_setting(scenario, key, {{value, key}}, key);
    instance_ = generate_orders(scenario, ScenarioRules(scenario, scale_, false), 1);
  }

  std::span<const Release> points() const { return instance_.lanes[0].points(); }
  double nanoseconds_each(double seconds) const {
    return 1e9 * seconds / static_cast<double>(points().size());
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

  void solve() const { batchsim::solve(instance_.lanes[0], scale_.break_even(), 0); }

 private:
  Scale scale_{{10}, {1}, std::nullopt};
  Catalog catalog_{policies::built_in()};
  Instance instance_;
};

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
  for (const char* policy :
       {"reserve", "relay", "lottery", "certified", "guarded", "relay:follow=horizon", "adaptive"})
    add(policy, "0.5D");
  names.emplace_back("offline optimum");
  works.emplace_back([&] { load.solve(); });
  std::vector<double> seconds = best_seconds(works, 5);

  names.insert(names.end(), {"balance, SystemC", "balance, SimPy", "balance, as a Python policy"});
  seconds.push_back(
      best_seconds({[&] { check_cost("SystemC", systemc_model(times, 10), cost); }}, 1)[0]);
  for (const char* script : {"simpy_model.py", "python_policy.py"}) {
    const Timed timed = python_model(script, times, 10);
    check_cost(script, timed.cost, cost);
    seconds.push_back(timed.seconds);
  }

  fmt::print(
      "\n10 million Poisson orders at rate 1, D = 10. All five models of balance cost {:.0f}.\n",
      cost);
  fmt::print("{:<30}{:>12}{:>14}{:>12}\n", "", "ns an order", "x bare loop", "x balance");
  for (std::size_t i = 0; i < names.size(); ++i) {
    fmt::print("{:<30}{:>12.1f}{:>14.1f}{:>12.1f}\n", names[i], load.nanoseconds_each(seconds[i]),
               seconds[i] / seconds[0], seconds[i] / seconds[1]);
  }
}

void measure_rules() {
  const Keys calendar{{"rules.open", "8-17"}, {"rules.period", "24"}};
  Keys all = calendar;
  all.insert({{"rules.capacity", "5"}, {"rules.max_wait", "4"}});
  fmt::print(
      "\nWith rules, in times the time without: 10 million orders, T = "
      "0.5D\n{:<22}{:>12}{:>12}{:>12}{:>12}{:>12}\n",
      "", "balance", "alg2", "guarded", "adaptive", "optimum");
  const Workload plain(10'000'000, 1);
  for (const auto& [name, keys] : {std::pair<std::string, Keys>("calendar", calendar),
                                   {"capacity", {{"rules.capacity", "5"}}},
                                   {"maximum wait", {{"rules.max_wait", "4"}}},
                                   {"all three", all}}) {
    const Workload ruled(10'000'000, 1, keys);
    fmt::print("{:<22}", name);
    for (const std::string work : {"balance", "alg2", "guarded", "adaptive", ""}) {
      const auto on = [&](const Workload& load) {
        return [&] { work.empty() ? load.solve() : void(load.cost_of(work, "0.5D")); };
      };
      const auto seconds = best_seconds({on(plain), on(ruled)}, 2);
      fmt::print("{:>12.1f}", seconds[1] / seconds[0]);
    }
    fmt::print("\n");
  }
}

void measure_scaling() {
  fmt::print("\nns an order at T = 0.5D\n{:<22}{:>12}{:>12}{:>12}{:>12}\n", "points in the window",
             "reserve", "certified", "guarded", "adaptive");
  for (const double in_window : {90, 900, 9000}) {
    const Workload load(100'000, in_window / 5);
    fmt::print("{:<22}", in_window);
    for (const char* policy : {"reserve", "certified", "guarded", "adaptive"})
      fmt::print("{:>12.1f}", load.nanoseconds_each(
                                  best_seconds({[&] { load.cost_of(policy, "0.5D"); }}, 2)[0]));
    fmt::print("\n");
  }
  fmt::print("\nns an order for adaptive under rules\n{:<22}{:>12}{:>12}{:>12}\n",
             "points in the window", "calendar", "capacity", "max wait");
  for (const double in_window : {90, 900, 9000}) {
    fmt::print("{:<22}", in_window);
    for (const Keys& keys : {Keys{{"rules.open", "8-17"}, {"rules.period", "24"}},
                             {{"rules.capacity", "5"}},
                             {{"rules.max_wait", "4"}}}) {
      const Workload load(100'000, in_window / 5, keys);
      fmt::print("{:>12.1f}", load.nanoseconds_each(
                                  best_seconds({[&] { load.cost_of("adaptive", "0.5D"); }}, 2)[0]));
    }
    fmt::print("\n");
  }

  fmt::print("\nThe optimum, in ns a point\n{:<42}{:>8}{:>8}{:>8}\n", "points", "10^5", "10^6",
             "10^7");
  for (const auto& [name, keys] :
       {std::pair<std::string, Keys>("no rules", {}),
        {"counts of 10^9, capacity 999,983",
         {{"orders.size", "1e9"}, {"rules.capacity", "999983"}}},
        {"one departure in 10,000 D, capacity 25",
         {{"rules.open", "0"}, {"rules.period", "10000D"}, {"rules.capacity", "25"}}}}) {
    fmt::print("{:<42}", name);
    for (const Count points : {100'000, 1'000'000, 10'000'000}) {
      const Workload load(points, 1, keys);
      fmt::print("{:>8.1f}", load.nanoseconds_each(best_seconds({[&] { load.solve(); }}, 2)[0]));
    }
    fmt::print("\n");
  }
}

}  // namespace batchsim::bench
