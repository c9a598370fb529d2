#include "output/proposal_output.hpp"

#include <cmath>

#include "base/text.hpp"
#include "output/result_tables.hpp"
#include "output/time_value.hpp"

namespace batchsim::output {
namespace {

using ForLane = Proposal::ForLane;

Record lane_record(const ForLane& lane) {
  Record record{{"lane", lane.name},
                {"policy", lane.policy},
                {"break_even", value_of(lane.break_even)},
                {"max_wait", value_of(lane.max_wait)},
                {"orders", lane.today.orders}};
  for (const auto& [service, ending] : {std::pair(lane.proposed, ""), {lane.today, "_today"}}) {
    const auto wait = [&, orders = service.orders](double value) {
      return orders > 0 ? Value(value) : Value();
    };
    record.insert(record.end(), {{std::string("deliveries") + ending, service.deliveries},
                                 {std::string("mean_wait") + ending, wait(service.mean_wait)},
                                 {std::string("wait_p95") + ending, wait(service.wait_p95)}});
  }
  return record;
}

std::string what_to_do(const ForLane& lane, const Scale& scale) {
  if (!lane.changes) return "keep today's";
  if (!lane.break_even) return lane.in_words;
  return fmt::format(
      "{} at D = {}{}", shorten(lane.policy, 30), with_unit(to_double(*lane.break_even), scale),
      lane.max_wait ? ", within " + with_unit(to_double(*lane.max_wait), scale) : "");
}

/// With three digits, since a year's figure is no surer than that.
std::string roughly(double value) {
  const double step = std::pow(10, std::floor(std::log10(value)) - 2);
  return short_amount(value >= 10 ? std::round(value / std::max(1.0, step)) * std::max(1.0, step)
                                  : value);
}

std::string limit_in_words(const Proposal& proposal) {
  if (!proposal.limit) return "today's waits";
  const auto& [wait, percentile] = *proposal.limit;
  return fmt::format("a {} wait of {}", percentile ? "p" + to_string(*percentile) : "mean",
                     with_unit(wait, proposal.rules->scale()));
}

std::string saving_in_words(const Tradeoff& found, const Proposal& proposal) {
  const double years = proposal.years > 0 ? proposal.years : 1;
  const char* when = proposal.years > 0 ? " a year" : " in the time of the test";
  const std::string cash = roughly(proposal.cash_saved / years);
  if (found.rules->has(own_prices))
    return fmt::format("{} of the cash for deliveries: about {}{}", percent(proposal.saved_share()),
                       cash, when);
  return fmt::format("{} of the deliveries: about {}{}{}", percent(proposal.saved_share()),
                     roughly(static_cast<double>(proposal.deliveries_saved) / years), when,
                     found.priced ? fmt::format(", or {} in cash", cash) : "");
}

std::string day_of(Time time, const Proposal& proposal) {
  const std::string text = format_time(time, proposal.clock, proposal.rules->scale());
  return text.substr(0, text.find('T'));
}

/// The lanes whose waits in the test were more than 5% over what they are held to.
std::vector<std::string> lanes_that_lost(const Proposal& proposal) {
  constexpr double leeway = 1.05;
  std::vector<std::string> names;
  for (const ForLane& lane : proposal.lanes) {
    const bool lost = proposal.limit ? lane.proposed.held_wait > leeway * proposal.limit->wait
                                     : lane.proposed.mean_wait > leeway * lane.today.mean_wait ||
                                           lane.proposed.wait_p95 > leeway * lane.today.wait_p95;
    if (lost) names.push_back(lane.name);
  }
  return names;
}

std::string waits_in_words(const Proposal& proposal) {
  const std::vector<std::string> lost = lanes_that_lost(proposal);
  if (lost.empty())
    return fmt::format("In the test, every lane kept to {}, within 5%.", limit_in_words(proposal));
  return fmt::format("It was chosen to keep to {}, but in the test {} went over by more than 5%{}.",
                     limit_in_words(proposal),
                     proposal.lanes.size() > 1 ? counted(std::ssize(lost), "lane") : "it",
                     proposal.lanes.size() > 1 ? ": " + some_of(lost) : "");
}

}  // namespace

Record proposal_record(const Tradeoff& found) {
  const Proposal& proposal = found.the_proposal();
  std::vector<Record> lanes;
  lanes.reserve(proposal.lanes.size());
  for (const ForLane& lane : proposal.lanes) lanes.push_back(lane_record(lane));
  const auto yearly = [&](double sum) {
    return proposal.years > 0 ? Value(sum / proposal.years) : Value();
  };
  return {{"lanes", nest(std::move(lanes))},
          {"from", time_value(proposal.from, proposal.clock, proposal.rules->scale())},
          {"to", time_value(proposal.to, proposal.clock, proposal.rules->scale())},
          {"saved_share", proposal.saved_share()},
          {"saved_share_low", proposal.interval.low},
          {"saved_share_high", proposal.interval.high},
          {"deliveries_saved_per_year", yearly(static_cast<double>(proposal.deliveries_saved))},
          {"cash_saved_per_year", found.priced ? yearly(proposal.cash_saved) : Value()},
          {"saving_shown", proposal.shows_a_saving() && !found.has_grave_doubts()}};
}

std::string proposal_sentence(const Tradeoff& found) {
  const Proposal& proposal = found.the_proposal();
  const std::string interval =
      fmt::format("{} to {}", percent(proposal.interval.low), percent(proposal.interval.high));
  if (proposal.shows_a_saving())
    return fmt::format("The proposal saves {} (90% interval: {}). {}",
                       saving_in_words(found, proposal), interval, waits_in_words(proposal));
  if (proposal.training_weeks < Proposal::least_weeks)
    return "No saving is shown: the history is too short to choose on some weeks and test on "
           "others.";
  if (std::ranges::none_of(proposal.lanes, &ForLane::changes))
    return fmt::format(
        "No saving is shown: nothing that keeps to {} was surely cheaper than today's practice.",
        limit_in_words(proposal));
  if (proposal.interval.high < 0)
    return fmt::format(
        "No saving is shown: the proposal, which is held to {}, costs {} more than today's "
        "practice.",
        limit_in_words(proposal), percent(-proposal.saved_share()));
  return fmt::format(
      "No saving is shown: the 90% interval of what the proposal saves, {}, includes 0.", interval);
}

std::vector<ForLane> largest_first(const Proposal& proposal) {
  std::vector<ForLane> lanes = proposal.lanes;
  std::ranges::stable_sort(lanes, std::greater<>(),
                           [](const ForLane& lane) { return lane.today.orders; });
  return lanes;
}

std::string wait_figure(double wait) {
  return wait >= 10 ? fmt::format("{:.1f}", wait) : short_amount(wait);
}

Table proposal_table(const Tradeoff& found) {
  const Proposal& proposal = found.the_proposal();
  const Scale& scale = proposal.rules->scale();
  const std::vector<ForLane> lanes = largest_first(proposal);
  const std::string unit =
      scale.unit() ? fmt::format(" ({})", name_of(*scale.unit(), unit_names)) : "";
  Table table;
  for (const ForLane& lane : lanes) {
    const auto change = [&](const std::string& today, const std::string& proposed) {
      return lane.today.orders == 0 ? "-"
             : lane.changes         ? fmt::format("{} to {}", today, proposed)
                                    : today;
    };
    table.add(
        {{"lane", lanes.size() > 1 || !lane.name.empty() ? lane_title(lane.name) : "(all)"},
         {"proposal", what_to_do(lane, scale)},
         {"deliveries", change(grouped(lane.today.deliveries), grouped(lane.proposed.deliveries))},
         {"mean wait" + unit,
          change(wait_figure(lane.today.mean_wait), wait_figure(lane.proposed.mean_wait))},
         {"p95 wait" + unit,
          change(wait_figure(lane.today.wait_p95), wait_figure(lane.proposed.wait_p95))}});
  }
  for (Table::Column& column : std::span(table.columns).subspan(2)) column.left = false;
  return table;
}

std::vector<std::string> proposal_assumptions(const Tradeoff& found) {
  const Proposal& proposal = found.the_proposal();
  const ScenarioRules& rules = *proposal.rules;
  const char* week = proposal.years > 0 ? "week" : "period";
  if (proposal.training_weeks < Proposal::least_weeks)
    return {fmt::format("These are today's figures from {}. Waits count from placing.",
                        day_of(proposal.from, proposal))};
  std::vector<std::string> lines{fmt::format(
      "The proposal was chosen on the first {}, and tested on the {} from {}. The figures are the "
      "test's, from today's to the proposal's. Waits count from placing, and 95% of the orders "
      "wait "
      "no longer than the p95.",
      counted(static_cast<Count>(proposal.training_weeks), week),
      counted(static_cast<Count>(proposal.test_weeks), week), day_of(proposal.from, proposal))};
  if (std::ranges::none_of(proposal.lanes, &ForLane::changes)) return lines;
  std::vector<std::string> assumed{"that demand stays as it was"};
  assumed.emplace_back(rules.has(Feature::calendar)
                           ? "that a vehicle is at hand whenever the dock is open"
                           : "that a vehicle can leave at any time");
  if (!rules.has(Feature::capacity)) assumed.emplace_back("that any load fits in it");
  lines.push_back("It assumes " + in_words(assumed) + ".");
  if (const double outside = proposal.habits.share_outside(proposal.habits_today); outside > 0.1)
    lines.back() += fmt::format(
        " It needs other hours: {} of its departures are outside today's, which are {}.",
        percent(outside), proposal.habits_today.as_opening_hours());
  return lines;
}

}  // namespace batchsim::output
