#include "output/proposal_output.hpp"

#include <cmath>

#include "base/text.hpp"
#include "output/hold_output.hpp"
#include "output/result_tables.hpp"
#include "output/time_value.hpp"

namespace batchsim::output {
namespace {

using ForLane = Proposal::ForLane;

Record lane_record(const ForLane& lane, const Scale& scale) {
  Record record{{"lane", lane.name},
                {"policy", lane.policy},
                {"break_even", value_of(lane.break_even)},
                {"max_wait", value_of(lane.max_wait)},
                {"open", lane.open.empty() ? Value() : Value(lane.open)},
                {"in_words", what_to_do(lane, scale)},
                {"failed_by", value_of(lane.failed_by)},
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

/// As "'North' waited 12% too long in the test, so it stays as it is."
std::string failures_in_words(const Proposal& proposal) {
  std::vector<std::string> names;
  double worst = 0;
  for (const ForLane& lane : proposal.lanes) {
    if (lane.failed_by) names.push_back(lane.name);
    worst = std::max(worst, lane.failed_by.value_or(0));
  }
  if (names.empty()) return "";
  const std::string by = std::isfinite(worst) ? percent(worst) : "far";
  if (proposal.lanes.size() == 1)
    return fmt::format(
        "The best plan for the earlier weeks failed on the later ones: its orders waited {} longer "
        "than {}.",
        by, proposal.limit ? "the target" : "today");
  return fmt::format(
      "On {}, the plan failed its test, with waits up to {} longer than {}. So {} as today: {}.",
      counted(std::ssize(names), "lane"), by, proposal.limit ? "the target" : "today",
      names.size() > 1 ? "those stay" : "that stays", some_of(names));
}

std::string why_nothing_is_shown(const Proposal& proposal) {
  const std::string failures = failures_in_words(proposal);
  if (proposal.training_weeks < Weeks::least_to_choose_on)
    return "The history is too short to choose a plan on some weeks and test it on others.";
  if (std::ranges::none_of(proposal.lanes, &ForLane::changes))
    return failures.empty() ? "No plan was surely cheaper than today's practice." : failures;
  const std::string doubt =
      proposal.interval.high < 0
          ? fmt::format("The plan that does so costs {} more than today's practice.",
                        percent(-proposal.saved_share()))
          : fmt::format("What the best plan saves could be luck: the 90% interval is {} to {}.",
                        percent(proposal.interval.low), percent(proposal.interval.high));
  return failures.empty() ? doubt : doubt + " " + failures;
}

std::string proposal_sentence(const Tradeoff& found, const Proposal& proposal) {
  const Proposal::Verdict verdict = proposal.verdict();
  if (verdict == Proposal::Verdict::none)
    return fmt::format("No saving is shown at {}. {}", limit_in_words(proposal),
                       why_nothing_is_shown(proposal));
  std::vector<std::string> parts{
      fmt::format("At {}, leaving at better times saves {} (90% interval: {} to {}).",
                  limit_in_words(proposal), saving_in_words(found, proposal),
                  percent(proposal.interval.low), percent(proposal.interval.high))};
  if (verdict == Proposal::Verdict::act)
    parts.emplace_back("You can act on this: every lane passed its test.");
  if (verdict == Proposal::Verdict::pilot) parts.emplace_back("Try it as a pilot first.");
  if (const std::string failures = failures_in_words(proposal); !failures.empty())
    parts.push_back(failures);
  if (proposal.is_short) parts.emplace_back("The history is short, so the saving could be luck.");
  return joined(parts, " ");
}

std::vector<std::string> proposal_assumptions(const Tradeoff& found, const Proposal& proposal) {
  const ScenarioRules& rules = *proposal.rules;
  const char* week = proposal.years > 0 ? "week" : "period";
  std::vector<std::string> assumed{
      rules.has_ready_times() ? "that orders are ready when the export says"
      : rules.ready_after() > Time{}
          ? fmt::format("that every order is ready {} after it is placed",
                        with_unit(rules.scale().in_units(rules.ready_after()), rules.scale()))
          : "that every order is ready as soon as it is placed",
      "that demand stays as it was"};
  if (!proposal.hours.empty())
    assumed.push_back("that a vehicle can leave at today's hours, " + proposal.hours);
  std::vector<std::string> lines{
      fmt::format("The plan was chosen on the first {}, and tested on the {} from {}. Each cell "
                  "shows today's figure, then the "
                  "plan's, for the test. Waits count from placing, and 95% of the orders wait no "
                  "longer than the p95.",
                  counted(static_cast<Count>(proposal.training_weeks), week),
                  counted(static_cast<Count>(proposal.test_weeks), week),
                  day_of(proposal.from, proposal)),
      "It assumes " + in_words(assumed) + "."};
  if (const std::string note = note_on_loads(found, proposal.largest_load); !note.empty())
    lines.push_back(note);
  return lines;
}

}  // namespace

std::string what_to_do(const ForLane& lane, const Scale& scale) {
  if (!lane.changes) return "keep today's";
  if (!lane.break_even) return lane.in_words;
  return "ask batchsim advise" +
         (lane.max_wait ? "; ship within " + with_unit(to_double(*lane.max_wait), scale) : "");
}

Record proposal_record(const Tradeoff& found, const Proposal& proposal) {
  std::vector<Record> lanes;
  lanes.reserve(proposal.lanes.size());
  for (const ForLane& lane : proposal.lanes)
    lanes.push_back(lane_record(lane, proposal.rules->scale()));
  const auto yearly = [&](double sum) {
    return proposal.years > 0 ? Value(sum / proposal.years) : Value();
  };
  return {{"verdict", std::string(name_of(proposal.verdict(), verdict_names))},
          {"in_words", proposal_sentence(found, proposal)},
          {"lanes", nest(std::move(lanes))},
          {"from", time_value(proposal.from, proposal.clock, proposal.rules->scale())},
          {"to", time_value(proposal.to, proposal.clock, proposal.rules->scale())},
          {"saved_share", proposal.saved_share()},
          {"saved_share_low", proposal.interval.low},
          {"saved_share_high", proposal.interval.high},
          {"deliveries_saved_per_year", yearly(static_cast<double>(proposal.deliveries_saved))},
          {"cash_saved_per_year", found.priced ? yearly(proposal.cash_saved) : Value()},
          {"saving_shown", proposal.verdict() != Proposal::Verdict::none}};
}

std::vector<ForLane> largest_first(const Proposal& proposal) {
  std::vector<ForLane> lanes = proposal.lanes;
  std::ranges::stable_sort(lanes, std::greater<>(), [](const ForLane& lane) {
    return std::pair(lane.changes, lane.today.orders);
  });
  return lanes;
}

std::string wait_figure(double wait) {
  return wait >= 10 ? fmt::format("{:.1f}", wait) : short_amount(wait);
}

Table proposal_table(const Tradeoff& found, const Proposal& proposal) {
  Table table{proposal_sentence(found, proposal)};
  const std::vector<ForLane> lanes = largest_first(proposal);
  if (!lanes[0].changes || (proposal.verdict() == Proposal::Verdict::none && !proposal.limit))
    return table;
  const Scale& scale = proposal.rules->scale();
  const std::string unit =
      scale.unit() ? fmt::format(" ({})", name_of(*scale.unit(), unit_names)) : "";
  for (const ForLane& lane : lanes) {
    if (!lane.changes) break;
    const auto change = [&](const std::string& today, const std::string& proposed) {
      return lane.today.orders == 0 ? "-" : fmt::format("{} to {}", today, proposed);
    };
    table.add(
        {{"lane", lanes.size() > 1 || !lane.name.empty() ? lane_title(lane.name) : "(all)"},
         {"what to do", what_to_do(lane, scale)},
         {"deliveries", change(grouped(lane.today.deliveries), grouped(lane.proposed.deliveries))},
         {"mean wait" + unit,
          change(wait_figure(lane.today.mean_wait), wait_figure(lane.proposed.mean_wait))},
         {"p95 wait" + unit,
          change(wait_figure(lane.today.wait_p95), wait_figure(lane.proposed.wait_p95))}});
  }
  for (Table::Column& column : std::span(table.columns).subspan(2)) column.left = false;
  table.notes = proposal_assumptions(found, proposal);
  if (std::ranges::any_of(lanes, [](const ForLane& lane) { return lane.break_even.has_value(); }))
    table.notes.insert(
        table.notes.begin(),
        "Where no simple rule will do, save the plan, and let batchsim advise decide each day.");
  if (const Count others = std::ssize(lanes) - std::ssize(table.rows); others > 0)
    table.notes.insert(table.notes.begin(),
                       counted(others, "other lane stays", "other lanes stay") + " as today.");
  return table;
}

}  // namespace batchsim::output
