#include "cli/commands.hpp"
#include "output/time_value.hpp"

namespace batchsim::cli {

void generate(Invocation& call) {
  const Orders orders = call.read_orders(call.load());
  const Scale& scale = orders.scale();
  const auto instance =
      orders.instance(call.options().count("replication", 1, limits::replications, 1) - 1);
  const auto records = [&](const output::Emit& emit) {
    for (const Lane& lane : instance->lanes) {
      const auto emit_row = [&](Time time, Count count, Time processing) {
        output::Record record{{"time", output::time_value(time, instance->clock, scale)},
                              {"count", count}};
        if (lane.two_stage()) record.push_back({"processing", scale.decimal(processing.ticks())});
        if (instance->named_lanes) record.push_back({"lane", lane.name()});
        emit(record);
      };
      for (const Job& job : lane.jobs()) emit_row(job.release, 1, job.processing);
      if (lane.two_stage()) continue;
      for (const Release point : lane.points()) emit_row(point.time, point.count, Time{});
    }
  };
  write_as(call.results(), call.format(output::Format::csv),
           [&] { return output::table_of(records); }, {"results", records});
}

}  // namespace batchsim::cli
