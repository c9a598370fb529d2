#include "output/hand_rule_output.hpp"

#include <algorithm>

#include "model/text.hpp"
#include "output/result_tables.hpp"
#include "scenario/order_notes.hpp"

namespace batchsim::output {
namespace {

const char* baseline_name(const Instance& instance) {
  return instance.lanes[0].details().history.empty() ? "immediate" : "actual";
}

}  // namespace

Record hand_rule_record(const TunedLane& lane, const Instance& instance, const Scale& scale) {
  const auto scored = [&](double value) { return lane.scored_orders > 0 ? Value(value) : Value(); };
  const auto text = [](const std::string& value) { return value.empty() ? Value() : Value(value); };
  const double cost = scale.money(lane.score);
  return {{"lane", instance.named_lanes ? Value(lane.lane->name()) : Value()},
          {"rule", lane.rule.words()},
          {"policy", text(lane.rule.policy())},
          {"times", text(lane.rule.times())},
          {"training_orders", lane.training_orders},
          {"orders", lane.scored_orders},
          {"cost", scored(cost)},
          {"optimum", scored(scale.money(lane.optimum))},
          {"ratio", scored(cost / scale.money(lane.optimum))},
          {"deliveries", lane.score.deliveries},
          {"mean_wait",
           scored(scale.in_units(lane.score.delay) / static_cast<double>(lane.scored_orders))},
          {"baseline", std::string(baseline_name(instance))},
          {"baseline_cost", scored(scale.money(lane.baseline))},
          {"saving", scored(scale.money(lane.baseline) - cost)}};
}

Table hand_rule_table(const Tuning& tuning, const Instance& instance, const Scale& scale) {
  const std::string baseline = baseline_name(instance);
  Table table{fmt::format("Each rule was chosen on the orders before {}. The figures are for the "
                          "orders from then on, "
                          "which it had not seen.",
                          format_time(tuning.split, instance.clock, scale)),
              {{"lane", true},
               {"rule", true},
               {"orders"},
               {baseline + " cost"},
               {"cost"},
               {"saving"},
               {"ratio"}}};
  double saving = 0;
  for (const TunedLane& lane : tuning.lanes) {
    const double cost = scale.money(lane.score);
    const double before = scale.money(lane.baseline);
    saving += before - cost;
    table.rows.push_back(
        {instance.named_lanes ? lane_title(lane.lane->name()) : "(all)",
         lane.rule.words() + (lane.training_orders < least_training_orders ? " *" : ""),
         grouped(lane.scored_orders), amount(before), amount(cost), amount(before - cost),
         lane.scored_orders > 0 ? fmt::format("{:.3f}", cost / scale.money(lane.optimum)) : "-"});
  }
  table.notes.push_back(fmt::format(
      "Together they {} {} against {}. The ratio is to the optimum for the same orders.",
      saving < 0 ? "lose" : "save", amount(std::abs(saving)),
      baseline == "actual" ? "what was really shipped" : "shipping every order at once"));
  if (std::ranges::any_of(tuning.lanes, [](const TunedLane& lane) {
        return lane.training_orders < least_training_orders;
      }))
    table.notes.push_back(fmt::format("* The first half has under {} orders, too few to choose by.",
                                      least_training_orders));
  return table;
}

}  // namespace batchsim::output
