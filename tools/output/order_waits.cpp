#include "output/order_waits.hpp"

#include "base/text.hpp"
#include "output/time_value.hpp"

namespace batchsim::output {
namespace {

/// `run` has the fields that say which run it is.
void emit_orders(const Instance& instance, const Scale& scale, const Lane& lane,
                 const Leaving& some, const Record& run, const Emit& emit) {
  const Order& order = some.order;
  const auto time = [&](Time instant) { return time_value(instant, instance.clock, scale); };
  const auto wait = [&](Time left) {
    return scale.in_units(std::max(left - order.release, Time{}));
  };
  Record record{{"order", Null{}}, {"lane", instance.named_lanes ? Value(lane.name()) : Value()}};
  record.insert(record.end(), run.begin(), run.end());
  record.insert(record.end(), {{"placed", time(order.placed)},
                               {"released", time(order.release)},
                               {"left", time(some.time)},
                               {"wait", wait(some.time + some.under_way)},
                               {"delivery", some.delivery}});
  if (lane.has_history()) record.push_back({"wait_today", wait(order.shipped)});
  for (Count i = 1; i <= some.count; ++i) {
    record[0].value =
        order.id > 0 ? Value(instance.order_names[order.id - 1]) : Value(some.number + i);
    emit(record);
  }
}

void check_size(const Instance& instance) {
  if (instance.orders() > limits::generated_points)
    refuse("the orders are over the limit of {} that can be listed",
           grouped(limits::generated_points));
}

}  // namespace

void list_order_waits(const Study& study, const Instance& instance, const Emit& emit) {
  check_size(instance);
  for (const Cell& cell : cells_of(study)) {
    Record run{{"policy", cell.policy->label}};
    if (study.lookaheads.size() > 1)
      run.push_back({"lookahead", study.scale.decimal(cell.lookahead.ticks())});
    if (cell.noise) run.push_back({"forecast_noise", *cell.noise});
    for (std::size_t lane = 0; lane < instance.lanes.size(); ++lane) {
      // Orders are written after the run, so that a failure to write is not blamed on the policy.
      std::vector<Leaving> gone;
      trace_orders(study, cell, instance, lane, [&](const Leaving& some) { gone.push_back(some); });
      for (const Leaving& some : gone)
        emit_orders(instance, study.scale, instance.lanes[lane].stops()[some.stop], some, run,
                    emit);
    }
  }
}

void list_order_waits(const Tradeoff& found, const Proposal& proposal, const Emit& emit) {
  std::map<std::string_view, std::string> policies;
  for (const Proposal::ForLane& lane : proposal.lanes) policies[lane.name] = lane.policy;
  found.trace([&](const Instance& instance, const Lane& lane, const Leaving& some) {
    emit_orders(instance, proposal.rules->scale(), lane, some, {{"policy", policies[lane.name()]}},
                emit);
  });
}

}  // namespace batchsim::output
