// The optimum of a batch server, and that of a lane whose delay has a shape.

#include <fmt/format.h>

#include "batchsim/library.hpp"
#include "benchmarks/measure.hpp"

namespace batchsim::bench {
namespace {

/// Prints the seconds for 100,000 Poisson orders at that rate and for a million, and how far apart
/// the bounds on the larger optimum are.
void measure_optimum(const char* what, Settings settings, double rate) {
  settings.orders.generator = "poisson";
  settings.orders.rate = rate;
  Fields last;
  const auto solve = [&](Count orders) {
    return [&, orders] {
      settings.orders.count = orders;
      last = perform(Command::optimum, {.settings = settings, .jobs = 1}).summary();
    };
  };
  const auto seconds = best_seconds({solve(100'000), solve(1'000'000)}, 2);
  fmt::print("{:<50}{:>9.2f}{:>11.2f}{:>8.1f}{:>10.3f}%\n", what, seconds[0], seconds[1],
             seconds[1] / seconds[0], 100 * (last.number("best_found") / last.number("cost") - 1));
}

}  // namespace

void measure_servers() {
  fmt::print("\n{:<50}{:>9}{:>11}{:>8}{:>11}\n", "seconds for the optimum, on one thread",
             "100,000", "1,000,000", "growth", "bounds");
  Settings server{.delivery_cost = 0,
                  .fleet = 1,
                  .round_trip = 20,
                  .time_per_load = 5,
                  .wait_ends = "return",
                  .rules = {.capacity = 32}};
  const double full_rate = 32 / (20 + 5 * 32.0);
  measure_optimum("a server of 20 + 5k ms at 80% of its most", server, 0.8 * full_rate);
  measure_optimum("at 120%", server, 1.2 * full_rate);
  server.fleet = 4;
  measure_optimum("four servers at 80%", server, 4 * 0.8 * full_rate);
  server.fleet = 1;
  server.rules.capacity.reset();
  measure_optimum("one with no capacity at 80%", server, 0.8 / 5);
  measure_optimum("at 120%", server, 1.2 / 5);
  measure_optimum("power=2, batches of about 3", {.delivery_cost = 10, .delay_shape = "power=2"},
                  1);
  measure_optimum("power=2, batches of about 50",
                  {.delivery_cost = 80'000, .delay_shape = "power=2"}, 1);
  measure_optimum("longest", {.delivery_cost = 2, .delay_shape = "longest"}, 1);
}

}  // namespace batchsim::bench
