#include "proposal/tradeoff.hpp"

#include <set>

#include "base/text.hpp"
#include "proposal/habits.hpp"
#include "scenario/repricing.hpp"
#include "scenario/settings.hpp"

namespace batchsim {
namespace {

/// Reads `24h` or `p95=24h`.
WaitLimit read_target_wait(std::string_view text, const Scale& scale) {
  const std::vector<std::string_view> sides = split(text, "=");
  if (sides.size() > 2 || (sides.size() == 2 && !sides[0].starts_with('p') && sides[0] != "mean"))
    refuse("write a mean wait as 12h, or a percentile as p95=24h");
  WaitLimit limit{scale.in_units(scale.time(parse_duration(sides.back())))};
  if (sides.size() == 2 && sides[0] != "mean") {
    Scenario check;
    apply_setting(check, "percentiles", {{std::string(sides[0].substr(1)), ""}}, quote(sides[0]));
    limit.percentile = check.percentiles[0];
  }
  return limit;
}

std::vector<Time> read_holds(const Entries& entries, const ScenarioRules& rules) {
  constexpr std::size_t most = 100;
  std::set<Time> limits;
  for (const Entry& entry : entries) {
    for (const std::string_view text : split(entry.text, ",")) {
      in_context(entry.place, [&] {
        const Time limit = rules.scale().time(parse_duration(text));
        if (counts_by_the_day(rules) && limit.ticks() % rules.day().ticks() != 0)
          refuse({"orders.departure_gap", "S, which may be 0"},
                 "deliveries are counted by the day, so a hold has to be whole days, such as 2d; "
                 "{} is not",
                 quote(text));
        limits.insert(limit);
        if (limits.size() > most) refuse("that is over the limit of {} holds", most);
      });
    }
  }
  if (!entries.empty() || rules.day() == Time{}) return {limits.begin(), limits.end()};
  std::vector<Time> usual;
  for (const Count days : {1, 2, 3, 5, 7}) usual.emplace_back(days * rules.day().ticks());
  return usual;
}

/// The proposal keeps the user's prices, if there are any and they are anywhere near today's D:
/// the one at which today's deliveries cost as much as today's waits.
Scale prices_for_a_proposal(const Tradeoff& found, const Instance& instance) {
  constexpr double far = 30;
  const Scale& scale = found.rules->scale();
  Cost waits;
  for (const Lane* lane : instance.stops()) {
    for (const Order& order : lane->details().history)
      waits += order.count * std::max(Time{}, order.shipped - order.placed);
  }
  const auto [least, most] = range_of_break_evens(instance, *found.rules, found.lookahead);
  const double todays = std::clamp(
      scale.in_units(waits) / static_cast<double>(found.practice.value_or(Practice{1}).deliveries),
      least, most);
  if (!found.priced) {
    const TradeoffPoint point = at_break_even(*found.rules, todays);
    return scale.at_costs(point.delivery_cost, point.delay_cost);
  }
  const double times = scale.in_units(scale.break_even()) / todays;
  if (times < far && times * far > 1) return scale;
  return scale.at_costs(scale.delivery_cost(),
                        leading_digits(to_double(scale.delivery_cost()) / todays, 3));
}

/// Adds the answers that need shipped times.
class HistoryAnswers {
 public:
  HistoryAnswers(Scenario scenario, const Orders& orders, Tradeoff& found)
      : scenario_(std::move(scenario)),
        instance_(orders.instance(0)),
        rules_(*orders.rules()),
        found_(found) {
    scenario_.table.zone = orders.scenario().table.zone;
    if (instance_->absolute && !rules_.zone()) {
      refuse({"rules.time_zone", "NAME, such as Europe/London or UTC"},
             "the times are in UTC or have offsets, so the dock's days could be those of any zone");
    }
    if (rules_.has_weekdays()) habits_.emplace(*instance_, rules_.scale());
    found.practice = practice_of(*instance_, rules_);
    found.caveat = check_for_a_proposal(*instance_, rules_);
    found.last_minute = habits_ ? *habits_->minutes.rbegin() : 0;
  }

  void add_holds() {
    const Repriced orders =
        open_by_default(habits_ ? as_setting(habits_->weekdays) : "", rules_.scale()).second;
    found_.holds = find_holds(*orders.instance, orders.rules, read_holds(scenario_.holds, rules_),
                              scenario_.seed);
  }

  void add_proposal(const Catalog& catalog, const std::vector<std::string>& policies,
                    const std::optional<WaitLimit>& limit, const Workers& workers) {
    const std::string hours =
        habits_ && scenario_.rules.open.empty() ? habits_->as_opening_hours() : "";
    auto [scenario, repriced] = open_by_default(hours, prices_for_a_proposal(found_, *instance_));
    const Repriced& orders = repriced;
    scenario.policies = entries_of(policies, "the policy");
    const auto study = std::make_shared<const Study>(plan_study(scenario, orders.rules, catalog));
    Proposal& proposal =
        found_.proposal.emplace(propose(*study, catalog, *orders.instance, limit, workers));
    proposal.hours = hours;
    found_.trace = [proposal, study, orders, &catalog](const auto& visit) {
      trace_proposal(
          proposal, *study, catalog, *orders.instance,
          [&](const Lane& lane, const Leaving& some) { visit(*orders.instance, lane, some); });
    };
  }

 private:
  /// With those opening hours, where the user has given none.
  std::pair<Scenario, Repriced> open_by_default(const std::string& hours,
                                                const Scale& scale) const {
    Scenario own = scenario_;
    if (own.rules.open.empty() && !hours.empty()) own.rules.open = {{hours, "today's hours"}};
    return {own, reprice(own, rules_, *instance_, scale)};
  }

  Scenario scenario_;
  std::shared_ptr<const Instance> instance_;
  const ScenarioRules& rules_;
  Tradeoff& found_;
  std::optional<Habits> habits_;
};

}  // namespace

Tradeoff find_tradeoff(const Scenario& scenario, const Orders& orders, const Catalog& catalog,
                       const Workers& workers) {
  const Study study = plan_study(scenario, orders.rules(), catalog);
  if (study.lookaheads.size() > 1)
    refuse({"lookahead", "T"}, "tradeoff takes one lookahead, not {}", study.lookaheads.size());
  std::vector<std::string> policies;
  for (const PolicySpec& policy : study.policies) {
    if (!policy.replays_history() && std::ranges::count(policies, policy.label) == 0)
      policies.push_back(policy.label);
    if (policy.label == Curves::optimum_name)
      refuse("tradeoff uses the name 'optimum' itself; give the policy another name");
  }
  std::optional<WaitLimit> target;
  if (const auto& entry = scenario.target_wait)
    target =
        in_context(entry->place, [&] { return read_target_wait(entry->text, orders.scale()); });
  if (!scenario.holds.empty() && !scenario.has_history())
    refuse({"orders.shipped_column", "NAME"}, "{}: this needs to know when orders were shipped",
           scenario.holds[0].place);

  Tradeoff found{orders.rules(), study.lookaheads[0], orders.instance(0)->orders(),
                 scenario.has("delivery_cost") || orders.rules()->has(own_prices)};
  if (orders.rules()->has(batch_servers)) {
    if (scenario.target_deliveries)
      refuse({"target_wait", "S"},
             "for a batch server the target has to be a wait, and not a number of deliveries");
    found.server =
        find_server_setting(*orders.instance(0), *orders.rules(), catalog.names(), target);
    return found;
  }
  const bool has_curves = scenario.curves || !scenario.has_history();
  // The proposal and the curves each get half of the progress.
  constexpr std::size_t half = 500;
  const auto progress_from = [&](std::size_t start) {
    return Workers{
        workers.team, [&workers, start, halves = has_curves && scenario.has_history() ? 2U : 1U](
                          std::size_t done, std::size_t all) {
          workers.progress(start + half * done / std::max<std::size_t>(all, 1), halves * half);
        }};
  };
  if (scenario.has_history()) {
    HistoryAnswers answers(scenario, orders, found);
    answers.add_holds();
    if (!found.caveat)
      answers.add_proposal(catalog,
                           policies.empty() ? std::vector{catalog.names().at_once} : policies,
                           target, progress_from(0));
  }
  if (found.caveat && found.caveat->kind == Caveat::Kind::no_order_times && has_curves)
    refuse("the curves need to know when orders were placed, and the export does not say");
  if (has_curves)
    found.curves = find_curves(scenario, orders, catalog, policies, found.lookahead, target,
                               progress_from(scenario.has_history() ? half : 0));
  return found;
}

}  // namespace batchsim
