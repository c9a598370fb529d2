#include "output/hand_rule_output.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "output/result_tables.hpp"
#include "scenario/order_notes.hpp"

namespace batchsim::output {
namespace {

const char* baseline_name(const Instance& instance) {
  return instance.lanes[0].has_history() ? "actual" : "immediate";
}

const char* what_stays(const Instance& instance) {
  return instance.lanes[0].has_history() ? "keep today's" : "ship at once";
}

std::string recommendation(const TunedLane& lane, const Instance& instance) {
  return lane.recommended() ? lane.rule.words() : what_stays(instance);
}

}  // namespace

Record hand_rule_record(const Tuning& tuning, const TunedLane& lane, const Instance& instance,
                        const Scale& scale, const PolicyNames& names) {
  const auto scored = [&](double value) { return lane.scored_orders > 0 ? Value(value) : Value(); };
  const auto text = [](const std::string& value) { return value.empty() ? Value() : Value(value); };
  const double cost = scale.money(lane.score);
  return {{"lane", instance.named_lanes ? Value(lane.lane->name()) : Value()},
          {"rule", lane.rule.words()},
          {"policy",
           text(!lane.lane->details().trip && !lane.rule.is_a_timetable() ? lane.rule.policy(names)
                                                                          : "")},
          {"times", text(lane.rule.times())},
          {"days", text(lane.rule.is_a_timetable() ? as_setting(lane.rule.days) : "")},
          {"training_orders", lane.training_orders},
          {"orders", lane.scored_orders},
          {"cost", scored(cost)},
          {"optimum", scored(scale.money(lane.optimum))},
          {"ratio", scored(cost / scale.money(lane.optimum))},
          {"deliveries", lane.score.deliveries},
          {"mean_wait",
           scored(scale.in_units(lane.score.waits) / static_cast<double>(lane.scored_orders))},
          {"baseline", std::string(baseline_name(instance))},
          {"baseline_cost", scored(scale.money(lane.baseline))},
          {"saving", tuning.states_savings ? scored(scale.money(lane.baseline) - cost) : Value()},
          {"cost_of_deliveries", scored(scale.money(lane.score.without_delay()))},
          {"baseline_cost_of_deliveries", scored(scale.money(lane.baseline.without_delay()))},
          {"trips", lane.lane->details().trip ? Value(lane.score.trips) : Value(Absent{})},
          {"recommended", tuning.states_savings && lane.recommended()},
          {"recommendation",
           tuning.states_savings ? recommendation(lane, instance) : what_stays(instance)},
          {"recommended_saving",
           !tuning.states_savings
               ? Value()
               : Value(lane.recommended() ? scale.money(lane.baseline) - cost : 0.0)}};
}

Table hand_rule_table(const Tuning& tuning, const Instance& instance, const Scale& scale) {
  const bool has_history = instance.lanes[0].has_history();
  const char* baseline = has_history ? "what was really shipped" : "shipping every order at once";
  Table table{
      fmt::format("Each rule was chosen on the orders before {}. The figures are for the orders "
                  "from then on, which it had not seen.",
                  format_time(tuning.split, instance.clock, scale))};
  double cash = 0;
  double waiting = 0;
  std::vector<std::string> remarks;
  for (const TunedLane& lane : tuning.lanes) {
    const std::string name = instance.named_lanes ? lane_title(lane.lane->name()) : "(all)";
    const Tally& after = lane.recommended() ? lane.score : lane.baseline;
    const double in_cash =
        scale.money(lane.baseline.without_delay()) - scale.money(after.without_delay());
    const double in_waiting =
        scale.money(lane.baseline.only_delay()) - scale.money(after.only_delay());
    cash += in_cash;
    waiting += in_waiting;
    table.add({{"lane", name},
               {"recommendation", recommendation(lane, instance) +
                                      (lane.training_orders < least_training_orders ? " *" : "")},
               {"orders", grouped(lane.scored_orders)},
               {"cash saved", amount(in_cash)},
               {"waiting saved", amount(in_waiting)},
               {"saving", amount(in_cash + in_waiting)},
               {"ratio", lane.scored_orders > 0
                             ? fmt::format("{:.3f}", scale.money(after) / scale.money(lane.optimum))
                             : "-"}});
    if (!lane.baseline_was_better && !lane.recommended())
      remarks.push_back(fmt::format(
          "{}: \"{}\" won the first half, but then lost {} in the second, so it is not "
          "recommended.",
          name, lane.rule.words(), amount(scale.money(lane.score) - scale.money(lane.baseline))));
  }
  for (std::size_t i = 2; i < table.columns.size(); ++i) table.columns[i].left = false;
  table.notes.push_back(
      fmt::format("Against {}, that saves {}.{} The ratio is to the optimum for the same orders.",
                  baseline, cost_in_parts(cash, waiting),
                  cash < 0 ? " So the saving is bought with more deliveries." : ""));
  constexpr std::size_t most_remarks = 12;
  if (remarks.size() > most_remarks) {
    remarks[most_remarks - 1] =
        fmt::format("The same holds for {} more lanes.", remarks.size() - most_remarks + 1);
    remarks.resize(most_remarks);
  }
  table.notes.insert(table.notes.end(), remarks.begin(), remarks.end());
  if (std::ranges::any_of(tuning.lanes, [](const TunedLane& lane) {
        return lane.training_orders < least_training_orders;
      }))
    table.notes.push_back(fmt::format("* The first half has under {} orders, too few to choose by.",
                                      least_training_orders));
  return table;
}

}  // namespace batchsim::output
