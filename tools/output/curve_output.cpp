#include "output/curve_output.hpp"

#include <map>

#include "base/text.hpp"
#include "base/unicode.hpp"

namespace batchsim::output {
namespace {

std::string deliveries_text(double deliveries) {
  return amount_of(deliveries, "delivery", "deliveries");
}

std::string departures_text(const Tradeoff& found, const TradeoffPoint& point) {
  return deliveries_text(point.deliveries) +
         (found.rules->has(Feature::routes) ? " on " + amount_of(point.trips, "trip") : "");
}

std::string how_to(const Tradeoff& found, const Curves& curves, const TradeoffPoint& point) {
  const Scale& scale = found.rules->scale();
  return fmt::format("{} makes {}, at a {} of {}",
                     point.in_words.empty() ? fmt::format("{} at D = {}", shorten(point.policy, 60),
                                                          with_unit(point.break_even, scale))
                                            : fmt::format("the rule \"{}\"", point.in_words),
                     departures_text(found, point), held_wait_name(curves),
                     with_unit(point.held_wait, scale));
}

std::string for_the_wait(const Tradeoff& found, const Curves& curves, double target) {
  const std::string wait = held_wait_name(curves);
  const std::string goal =
      fmt::format("{} of at most {}", wait, with_unit(target, found.rules->scale()));
  if (!curves.same_wait)
    return curves.wait_is_todays
               ? fmt::format("No policy gives today's {} {}.", wait,
                             seeks_cash(*found.rules) ? "for less cash" : "with fewer deliveries")
               : fmt::format("No policy gives a {}.", goal);
  const TradeoffPoint& best = *curves.same_wait;
  if (!curves.wait_is_todays || !curves.today) {
    return fmt::format(
        "For a {}, {}.{}", goal, how_to(found, curves, best),
        found.priced ? fmt::format(" They cost {} in cash.", amount(cash_of(found, best))) : "");
  }
  const double fewer = curves.today->deliveries - best.deliveries;
  const double saved = cash_of(found, *curves.today) - cash_of(found, best);
  if (seeks_cash(*found.rules))
    return fmt::format("The same {} for {} less in cash ({}): {}.", wait, amount(saved),
                       percent(saved / cash_of(found, *curves.today)), how_to(found, curves, best));
  return fmt::format("The same {} with {} ({}){}: {}.", wait,
                     amount_of(fewer, "delivery fewer", "fewer deliveries"),
                     percent(fewer / curves.today->deliveries),
                     found.priced ? fmt::format(", and {} {} in cash", amount(std::abs(saved)),
                                                saved < 0 ? "more" : "less")
                                  : "",
                     how_to(found, curves, best));
}

std::string for_the_deliveries(const Tradeoff& found, const Curves& curves, double target) {
  const std::string_view held = seeks_cash(*found.rules) ? "deliveries and cash" : "deliveries";
  if (!curves.same_deliveries) {
    return curves.deliveries_are_todays
               ? fmt::format("No policy gives a shorter {} with today's {}.",
                             held_wait_name(curves), held)
               : fmt::format("No policy manages with {}.", deliveries_text(target));
  }
  const TradeoffPoint& best = *curves.same_deliveries;
  if (!curves.deliveries_are_todays || !curves.today)
    return fmt::format("For at most {}, {}.", deliveries_text(target), how_to(found, curves, best));
  const double shorter = curves.today->held_wait - best.held_wait;
  return fmt::format("The same {} with a wait that is {} shorter ({}): {}.", held,
                     with_unit(shorter, found.rules->scale()),
                     percent(shorter / curves.today->held_wait), how_to(found, curves, best));
}

}  // namespace

double cash_of(const Tradeoff& found, const TradeoffPoint& point) {
  return point.fares * to_double(found.rules->scale().delivery_cost());
}

std::string held_wait_name(const Curves& curves) {
  return curves.percentile ? "p" + to_string(*curves.percentile) + " wait" : "mean wait";
}

Record curve_record(const Tradeoff& found, const Curves& curves, const TradeoffPoint& point) {
  const auto of_a_run = [&](Value value) {
    return point.break_even > 0 ? std::move(value) : Value();
  };
  Record record{{"policy", point.policy},
                {"break_even", of_a_run(point.break_even)},
                {"deliveries", point.deliveries},
                {"mean_wait", point.mean_wait},
                {"wait_p95", point.wait_p95},
                {"delivery_cost", of_a_run(point.delivery_cost)},
                {"delay_cost", of_a_run(point.delay_cost)},
                {"cash", found.priced ? Value(cash_of(found, point)) : Value()},
                {"open", point.open.empty() ? Value() : Value(point.open)}};
  if (found.rules->has(Feature::routes)) record.push_back({"trips", point.trips});
  if (curves.percentile && to_string(*curves.percentile) != "95")
    record.push_back({"wait_p" + to_string(*curves.percentile), point.held_wait});
  return record;
}

std::vector<std::string> curve_answers(const Tradeoff& found, const Curves& curves) {
  std::vector<std::string> lines;
  if (const auto& today = curves.today) {
    lines.push_back(fmt::format("Today: {}, at a {} of {}{}.{}", departures_text(found, *today),
                                held_wait_name(curves),
                                with_unit(today->held_wait, found.rules->scale()),
                                curves.handling > 0 ? " from release" : "",
                                !curves.same_wait && !curves.same_deliveries &&
                                        curves.wait_is_todays && curves.deliveries_are_todays
                                    ? " No policy beats today."
                                    : ""));
  }
  if (curves.target_wait) lines.push_back(for_the_wait(found, curves, *curves.target_wait));
  if (curves.target_deliveries)
    lines.push_back(for_the_deliveries(found, curves, *curves.target_deliveries));
  if (lines.empty())
    lines.emplace_back(
        "Fewer deliveries mean longer waits. Give shipped times, a target wait or a target number "
        "of deliveries, to be told the best point.");
  return lines;
}

std::string implied_price(const Tradeoff& found, const Curves& curves) {
  if (!curves.implied) return {};
  const auto [break_even, ratio] = *curves.implied;
  if (curves.today && break_even < curves.today->mean_wait / 1000)
    return "Today's practice is nearest to the optimum if a delivery is taken to cost nothing.";
  return fmt::format(
      "You dispatch as if a delivery were worth {} of waiting. At that D, today's practice is "
      "{} {} the optimum.{}",
      with_unit(break_even, found.rules->scale()), percent(std::abs(ratio - 1)),
      ratio < 1 ? "below" : "above",
      ratio < 1 ? " It can be, since it is not held to the rules." : "");
}

Table curve_table(const Tradeoff& found, const Curves& curves) {
  const Scale& scale = found.rules->scale();
  std::map<double, Record> lines;
  for (const TradeoffPoint& point : curves.points) {
    if (!point.on_the_grid) continue;
    Record& line =
        lines.try_emplace(point.break_even, Record{{"D", with_unit(point.break_even, scale)}})
            .first->second;
    line.insert(line.end(),
                {{shorten(point.policy, 30), point.deliveries}, {"wait", amount(point.held_wait)}});
  }
  const std::string rules = found.rules->description();
  Table table{
      fmt::format("Deliveries and {}{} for {}, with T = {}.{}", held_wait_name(curves),
                  scale.unit() ? fmt::format(" ({})", name_of(*scale.unit(), unit_names)) : "",
                  counted(found.orders, "order"), with_unit(scale.in_units(found.lookahead), scale),
                  rules.empty() ? "" : "\nRules: " + rules + ".")};
  for (const auto& line : lines) table.add(line.second);
  for (Table::Column& column : table.columns) column.left = false;
  table.notes.emplace_back(
      "D is the wait of one order that is worth a delivery; the setting break_even takes it as it "
      "stands here. by-hand is each lane's best rule to follow by hand. It is chosen in hindsight, "
      "and so is the D of an answer.");
  return table;
}

}  // namespace batchsim::output
