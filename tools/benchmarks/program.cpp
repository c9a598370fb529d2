// The whole program, from its start to its output.
#include <fmt/format.h>

#include <fstream>

#include "measure.hpp"
#include "scenario/orders.hpp"
#include "scenario/scenario_file.hpp"

namespace batchsim::bench {
namespace {

double run(const std::string& arguments) {
  return run_process(
      fmt::format("'{}' {} -o out.csv 2>notes.txt || ! cat notes.txt >&2", PROGRAM, arguments));
}

void write_poisson(const std::string& name, int count) {
  std::ofstream(name) << "delivery_cost = 10\n[orders]\ngenerator = 'poisson'\nrate = 1\ncount = "
                      << count;
}

void show(std::string_view what, double value) { fmt::print("{:<66}{:>8.2f}\n", what, value); }

double seconds_for(const std::string& arguments) {
  return best_seconds({[&] { run(arguments); }}, 3)[0];
}

/// Reading is timed alone, from the file to sorted release points.
double seconds_to_read(const std::string& path) {
  Scenario scenario = load_scenario(path);
  scenario.delivery_cost = Decimal{10};
  scenario.table.count_column = "count";
  return best_seconds({[&] { const Orders orders(scenario); }}, 5)[0];
}

void measure_tables() {
  run("generate large.toml");
  show("seconds to read 10 million rows of time and count", seconds_to_read("out.csv"));
  run_process("(echo timestamp; seq 1600000000 3 1629999997) >epoch.csv");
  run("generate epoch.csv -D 10");
  show("the same with ISO dates", seconds_to_read("out.csv"));
  std::fflush(stdout);
  run_process(RUN_SCRIPT "/data_frames.py out.csv");
}

}  // namespace

void measure_program(const std::string& order_table) {
  write_poisson("large.toml", 10'000'000);
  write_poisson("small.toml", 100'000);
  fmt::print("The whole program\n");
  show("bytes a point at the peak: 10 million points, 1 policy, 1 T",
       run("run large.toml -p balance") / 1e7);
  show("the same with 6 policies and 4 values of T", run("run large.toml -T 0:D:0.25D") / 1e7);
  write_poisson("medium.toml", 1'000'000);
  show("bytes a point that --log adds, for 1 million points",
       (run("run medium.toml -p balance --log /dev/null") - run("run medium.toml -p balance")) /
           1e6);
  const auto ruled = best_seconds(
      {[] { run("run large.toml -T 0.5D"); },
       [] { run("run large.toml -T 0.5D --open 8-17 --period 24 --capacity 5 --max-wait 4"); }},
      2);
  show("the default run of 10 million orders with three rules, over none", ruled[1] / ruled[0]);
  measure_tables();
  const auto seconds = best_seconds({[] { run("sweep small.toml --replications 10 --jobs 1"); },
                                     [] { run("sweep small.toml --replications 10 --jobs 2"); }},
                                    3);
  show("speed of --jobs 2 over --jobs 1, for a sweep", seconds[0] / seconds[1]);
  if (order_table.empty()) return;
  show("seconds for the default sweep of the given table",
       seconds_for(fmt::format("sweep '{}' -D 40 --delay-cost 2 --unit h", order_table)));
  show("seconds for advise, with all of its orders open",
       seconds_for(
           fmt::format("advise '{}' -D 40 --delay-cost 2 --unit h --now 2030-01-01", order_table)));
}

}  // namespace batchsim::bench
