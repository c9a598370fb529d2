#include "cli/commands.hpp"
#include "model/text.hpp"
#include "output/optimum_output.hpp"

namespace batchsim::cli {

void optimum(Invocation& call) {
  const Scenario scenario = call.load();
  const Orders orders = call.read_orders(scenario);
  const output::OptimumOutput solved =
      orders.homogeneous()
          ? output::homogeneous_optimum(*orders.homogeneous(), orders.scale())
          : output::general_optimum(orders.instance(0), orders.scale(), scenario.node_budget,
                                    call.options().has("by-lane"), call.workers());
  if (const auto path = call.options().get("schedule")) {
    if (solved.deliveries > limits::generated_points) {
      refuse("the schedule is over the limit of {} deliveries that can be listed",
             grouped(limits::generated_points));
    }
    write_records(call.open(*path), call.encoding_for(*path), solved.schedule(solved.deliveries));
  }
  write_optimum(call.results(), call.format(), solved);
}

}  // namespace batchsim::cli
