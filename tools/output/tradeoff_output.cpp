#include "output/tradeoff_output.hpp"

#include <map>

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "output/doubt_output.hpp"
#include "output/proposal_output.hpp"

namespace batchsim::output {
namespace {

std::string deliveries_text(double deliveries) {
  return amount_of(deliveries, "delivery", "deliveries");
}

std::string departures_text(const Tradeoff& found, const TradeoffPoint& point) {
  return deliveries_text(point.deliveries) +
         (found.rules->has(Feature::routes) ? " on " + amount_of(point.trips, "trip") : "");
}

std::string how_to(const Tradeoff& found, const TradeoffPoint& point) {
  const Scale& scale = found.rules->scale();
  return fmt::format("{} at D = {} makes {}, at a {} of {}", shorten(point.policy, 60),
                     with_unit(point.break_even, scale), departures_text(found, point),
                     held_wait_name(found), with_unit(point.held_wait, scale));
}

std::string for_the_wait(const Tradeoff& found, double target) {
  const std::string wait = held_wait_name(found);
  const std::string goal =
      fmt::format("{} of at most {}", wait, with_unit(target, found.rules->scale()));
  if (!found.same_wait)
    return found.wait_is_todays
               ? fmt::format("No policy gives today's {} {}.", wait,
                             found.seeks_cash() ? "for less cash" : "with fewer deliveries")
               : fmt::format("No policy gives a {}.", goal);
  const TradeoffPoint& best = *found.same_wait;
  if (!found.wait_is_todays || !found.today) {
    return fmt::format(
        "For a {}, {}.{}", goal, how_to(found, best),
        found.priced ? fmt::format(" They cost {} in cash.", amount(cash_of(found, best))) : "");
  }
  const double fewer = found.today->deliveries - best.deliveries;
  const double saved = cash_of(found, *found.today) - cash_of(found, best);
  if (found.seeks_cash())
    return fmt::format("The same {} for {} less in cash ({}): {}.", wait, amount(saved),
                       percent(saved / cash_of(found, *found.today)), how_to(found, best));
  return fmt::format("The same {} with {} ({}){}: {}.", wait,
                     amount_of(fewer, "delivery fewer", "fewer deliveries"),
                     percent(fewer / found.today->deliveries),
                     found.priced ? fmt::format(", and {} {} in cash", amount(std::abs(saved)),
                                                saved < 0 ? "more" : "less")
                                  : "",
                     how_to(found, best));
}

std::string for_the_deliveries(const Tradeoff& found, double target) {
  const std::string_view held = found.seeks_cash() ? "deliveries and cash" : "deliveries";
  if (!found.same_deliveries) {
    return found.deliveries_are_todays
               ? fmt::format("No policy gives a shorter {} with today's {}.", held_wait_name(found),
                             held)
               : fmt::format("No policy manages with {}.", deliveries_text(target));
  }
  const TradeoffPoint& best = *found.same_deliveries;
  if (!found.deliveries_are_todays || !found.today)
    return fmt::format("For at most {}, {}.", deliveries_text(target), how_to(found, best));
  const double shorter = found.today->held_wait - best.held_wait;
  return fmt::format("The same {} with a wait that is {} shorter ({}): {}.", held,
                     with_unit(shorter, found.rules->scale()),
                     percent(shorter / found.today->held_wait), how_to(found, best));
}

}  // namespace

double cash_of(const Tradeoff& found, const TradeoffPoint& point) {
  return point.fares * to_double(found.rules->scale().delivery_cost());
}

std::string held_wait_name(const Tradeoff& found) {
  return found.percentile ? "p" + to_string(*found.percentile) + " wait" : "mean wait";
}

Record tradeoff_record(const Tradeoff& found, const TradeoffPoint& point) {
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
                {"cash", found.priced ? Value(cash_of(found, point)) : Value()}};
  if (found.rules->has(Feature::routes)) record.push_back({"trips", point.trips});
  if (found.percentile && to_string(*found.percentile) != "95")
    record.push_back({"wait_p" + to_string(*found.percentile), point.held_wait});
  return record;
}

Record tradeoff_summary(const Tradeoff& found) {
  const auto nested = [&](const std::optional<TradeoffPoint>& point) {
    return point ? nest(tradeoff_record(found, *point)) : Value();
  };
  return {{"proposal", found.proposal ? nest(proposal_record(found)) : Value()},
          {"today", nested(found.today)},
          {"same_wait", nested(found.same_wait)},
          {"same_deliveries", nested(found.same_deliveries)},
          {"implied_break_even", found.implied ? Value(found.implied->break_even) : Value()},
          {"implied_ratio", found.implied ? Value(found.implied->ratio) : Value()},
          {"lookahead", found.rules->scale().decimal(found.lookahead.ticks())}};
}

std::vector<std::string> tradeoff_answers(const Tradeoff& found) {
  std::vector<std::string> lines;
  if (const auto& today = found.today) {
    lines.push_back(fmt::format("Today: {}, at a {} of {}{}.{}", departures_text(found, *today),
                                held_wait_name(found),
                                with_unit(today->held_wait, found.rules->scale()),
                                found.handling > 0 ? " from release" : "",
                                !found.same_wait && !found.same_deliveries &&
                                        found.wait_is_todays && found.deliveries_are_todays
                                    ? " No policy beats today."
                                    : ""));
  }
  if (found.target_wait) lines.push_back(for_the_wait(found, *found.target_wait));
  if (found.target_deliveries) lines.push_back(for_the_deliveries(found, *found.target_deliveries));
  if (lines.empty())
    lines.emplace_back(
        "Fewer deliveries mean longer waits. Give shipped times, a target wait or a target number "
        "of deliveries, to be told the best point.");
  return lines;
}

std::string implied_price(const Tradeoff& found) {
  if (!found.implied) return {};
  const auto [break_even, ratio] = *found.implied;
  if (found.today && break_even < found.today->mean_wait / 1000)
    return "Today's practice is nearest to the optimum if a delivery is taken to cost nothing.";
  return fmt::format(
      "You dispatch as if a delivery were worth {} of waiting. At that D, today's practice is "
      "{} {} the optimum.{}",
      with_unit(break_even, found.rules->scale()), percent(std::abs(ratio - 1)),
      ratio < 1 ? "below" : "above",
      ratio < 1 ? " It can be, since it is not held to the rules." : "");
}

std::vector<Table> tradeoff_tables(const Tradeoff& found) {
  if (found.has_grave_doubts()) return {{saving_withheld}};
  std::vector<Table> tables;
  std::vector<std::string> lines = tradeoff_answers(found);
  if (found.proposal) {
    Table& lanes = tables.emplace_back(proposal_table(found));
    lanes.caption = proposal_sentence(found);
    lanes.notes = proposal_assumptions(found);
    lines.insert(lines.begin(), "What hindsight allows, on all the weeks and if lanes may lose:");
    lines.push_back(implied_price(found));
  }
  tables.insert(tables.end(), {{joined(lines, "\n")}, tradeoff_table(found)});
  return tables;
}

Table tradeoff_table(const Tradeoff& found) {
  const Scale& scale = found.rules->scale();
  std::map<double, Record> lines;
  for (const TradeoffPoint& point : found.points) {
    if (!point.on_the_grid) continue;
    Record& line =
        lines.try_emplace(point.break_even, Record{{"D", with_unit(point.break_even, scale)}})
            .first->second;
    line.insert(line.end(),
                {{shorten(point.policy, 30), point.deliveries}, {"wait", amount(point.held_wait)}});
  }
  const std::string rules = found.rules->description();
  Table table{
      fmt::format("Deliveries and {}{} for {}, with T = {}.{}", held_wait_name(found),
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
