#include "study/study.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <system_error>

#include "base/error.hpp"
#include "base/seed.hpp"
#include "base/text.hpp"
#include "batchsim/errors.hpp"
#include "model/limits.hpp"
#include "offline/replay.hpp"
#include "scenario/forecast.hpp"
#include "study/policy_support.hpp"
#include "study/tuning.hpp"

namespace batchsim {
namespace {

constexpr std::uint64_t policy_stream = 3;  // The generators use the streams below it.
constexpr std::uint64_t noise_stream = 4;

void add_lookaheads(std::string_view text, const Scale& scale, std::vector<Time>& times) {
  for (const std::string_view item : split(text, ",")) {
    const std::vector<std::string_view> parts = split(item, ":");
    if (parts.size() == 1) {
      times.push_back(scale.time(parse_duration(item)));
    } else if (parts.size() == 3) {
      const auto range =
          scale.range(parse_duration(parts[0]), parse_duration(parts[1]), parse_duration(parts[2]));
      times.insert(times.end(), range.begin(), range.end());
    } else {
      refuse("write the range {} as FROM:TO:STEP", quote(item));
    }
    if (std::ssize(times) > limits::range_values) {
      refuse("the values of T are over the limit of {}", grouped(limits::range_values));
    }
  }
}

void add_noises(std::string_view text, std::vector<Decimal>& rates) {
  for (const std::string_view item : split(text, ",")) {
    const std::vector<std::string_view> parts = split(item, ":");
    const bool open_range = parts.size() == 3;  // As for T, without its end.
    for (const std::string& value :
         expand_range(open_range ? fmt::format("{}..{}:{}", parts[0], parts[1], parts[2])
                                 : std::string(item))) {
      const Decimal rate = parse_decimal(value);
      if (rate.digits < 0 || to_double(rate) > 1)
        refuse("the rate {} must lie between 0 and 1", quote(value));
      if (!open_range || to_double(rate) < to_double(parse_decimal(parts[1])))
        rates.push_back(rate);
    }
  }
  if (rates.empty()) refuse("the range is empty: it runs from FROM up to, but not including, TO");
}

/// A lane that decides alone counts the whole trip.
Time delivery_cost_to_a_policy(const Study& study, const Lane& lane) {
  const Time trip = lane.trip_break_even();
  return lane.route() != nullptr ? trip : trip + lane.break_even(study.scale.break_even());
}

/// Handling time is lookahead that comes free.
Setup setup_of(const Study& study, const Cell& cell, const Lane& lane) {
  const LaneDetails& details = lane.details();
  DispatchRules rules = lane.rules();
  const Time due_after = details.fines ? std::exchange(rules.max_wait, never) : never;
  return {.break_even = as_worth(delivery_cost_to_a_policy(study, lane), details.worth),
          .lookahead = std::min(cell.lookahead + study.rules->ready_after(), study.scale.longest()),
          .horizon = cell.policy->type->knows_horizon ? study.horizon : std::nullopt,
          .arguments = &cell.policy->arguments,
          .rules = rules,
          .ticks_per_unit = study.rules->ticks_per_unit(),
          .day = study.rules->day(),
          .shares_trips = study.rules->has(Feature::routes),
          .tariff = (details.worth != 1 ? details.card_for_policies : details.card).get(),
          .fines = details.fines.get(),
          .due_after = due_after,
          .vehicles = details.fleet ? details.fleet->vehicles : 0,
          .hiring_premium = details.fleet && details.fleet->premium
                                ? std::optional(rules.weight_unit * *details.fleet->premium)
                                : std::nullopt,
          .round_trip = details.fleet ? details.fleet->round_trip : Time{},
          .service = details.fleet ? details.fleet->service : Service{},
          .deliveries_are_free = study.rules->has(Feature::free_deliveries)};
}

std::unique_ptr<Policy> make_policy(const Study& study, const PolicySpec& spec,
                                    const Setup& setup) {
  const PolicyType& type = *spec.type;
  try {
    auto policy = study.decides_together(spec) && !type.for_routes ? type.make_for_routes(setup)
                                                                   : type.make(setup);
    if (!policy) throw PolicyError("its type's function 'make' returned null");
    return policy;
  } catch (const std::invalid_argument& error) {
    refuse("policy {}: {}", quote(spec.label), error.what());
  }
}

/// The steps of the noise: those of discrete time, or else hundredths of D.
Steps steps_of(const Study& study, const Clock& clock) {
  const Time length = study.rules->discrete_step().value_or(study.scale.yardstick() / 100);
  const Wide first = clock.origin - clock.zero;
  const Wide before = first >= 0 && first <= study.scale.longest().ticks()
                          ? first
                          : first - floor_divide(first, length.ticks()) * length.ticks();
  return {Time(static_cast<std::int64_t>(-before)), length};
}

/// Makes one policy of the kind, so that it can check its arguments and show what it is.
void check_policy(PolicySpec& spec, const Study& study, bool has_forecast) {
  if (spec.type->stands_for != StandsFor::a_policy) return;
  if (spec.type->knows_horizon && !study.horizon) {
    refuse(
        "the policy {} is offline: it needs the number of points of a one-stage scenario with "
        "generator = \"homogeneous\", a fixed size and no rules",
        quote(spec.label));
  }
  Setup setup = setup_of(study, {&spec, study.lookaheads[0]}, Lane());
  setup.rules.delay_shape = study.rules->delay_shape();
  if (has_forecast && spec.type->foresight != Foresight::none) setup.forecast.emplace();
  const PolicyType& type = *spec.type;
  const bool keeps_a_record = make_policy(study, spec, setup)->certificates() != nullptr;
  // A record says nothing where the policy's proof is not for such a dock.
  const bool is_for_other_docks =
      study.has(shared_vehicles | Feature::fines) ||
      (study.has(dispatch_rules) && type.ratio != nullptr && type.ratio_allows == 0);
  spec.certifies = keeps_a_record && (study.decides_together(spec) || !is_for_other_docks);
}

/// By default a lanes table that names policies has them run. Its column of that title may also be
/// the user's own.
Entries policies_to_run(const Scenario& scenario, const Study& study, const Catalog& catalog) {
  const auto names_one = [&](const LaneRow& row) {
    return row.policy && std::ranges::count(catalog.types(), trim(split(row.policy->text, ":")[0]),
                                            &PolicyType::name) > 0;
  };
  if (scenario.policies.empty() || scenario.policies[0].place != by_default ||
      scenario.use == Use::tradeoff || std::ranges::none_of(study.rules->files().lanes, names_one))
    return scenario.policies;
  Entries policies{{catalog.names().from_lanes_file, by_default}};
  if (scenario.policies[0].text == catalog.names().history)
    policies.insert(policies.begin(), scenario.policies[0]);
  return policies;
}

/// At a live dock, today's practice is whatever the people there decide.
const PolicyType& left_to_the_dock() {
  struct Waiting final : Policy {
    explicit Waiting(const Setup& /*setup*/) {}
    Decision decide(const View& /*view*/) override {
      return Decision::wait("this lane keeps today's practice");
    }
  };
  static const PolicyType type{.name = {},
                               .rule = "the caller says so",
                               .make = make<Waiting>,
                               .sight = Sight::none,
                               .memory = Memory::none};
  return type;
}

void add_lane_policies(const Scenario& scenario, const Catalog& catalog, Study& study) {
  for (const LaneRow& row : study.rules->files().lanes) {
    if (!row.policy) continue;
    in_context(row.policy->place, [&] {
      std::vector<PolicySpec> specs = catalog.parse(row.policy->text, study.scale);
      if (specs.size() > 1) refuse("a lane follows one policy, not {}", specs.size());
      if (specs[0].replays_history() && row_of(scenario.use).is_live)
        specs[0].type = &left_to_the_dock();
      check_support(specs[0], scenario.use, study.features());
      check_policy(specs[0], study, scenario.has_forecast());
      study.lane_policies.emplace(row.lane.text, std::move(specs[0]));
    });
  }
}

/// Runs a fresh policy on a lane, or one on each of its stops.
Outcome run_policies(const Study& study, const Cell& cell, const Instance& instance, Turn turn,
                     Observer* observer) {
  const Lane& lane = instance.lanes[turn.lane];
  const Time default_d = study.scale.break_even();
  const bool together = study.decides_together(*cell.policy);
  boost::container::small_vector<StartedPolicy, 1> started;
  if (lane.route() == nullptr || together) {
    started.push_back(start_policy(study, cell, lane, instance.clock, turn));
  } else {
    std::size_t number = 0;
    for (const Lane& earlier : std::span(instance.lanes).first(turn.lane))
      number += earlier.stops().size();
    for (const Lane& stop : lane.stops())
      started.push_back(
          start_policy(study, cell, stop, instance.clock, {turn.replication, number++}));
  }
  Outcome outcome;
  const auto run = [&, &first = started[0]] {
    outcome = together ? simulate_together(lane, first.for_all_stops(), first.outlook, default_d,
                                           observer)
              : lane.route() != nullptr
                  ? simulate_apart(lane, {started.data(), started.size()}, default_d, observer)
                  : simulate(lane, *first.policy, first.outlook, observer);
  };
  consult(*cell.policy, std::ref(run));
  return outcome;
}

/// The weakest of the ratios that the policy states for the lanes of a fleet.
std::optional<double> ratio_with_hiring(const Study& study, const Cell& cell, const Lane& lane) {
  const PolicyType& type = *cell.policy->type;
  if (type.ratio == nullptr || !study.has(Feature::hiring) ||
      study.has(Feature::routes | Feature::fines))
    return std::nullopt;
  double weakest = 0;
  for (const Lane& stop : lane.stops()) {
    const double ratio = type.ratio(setup_of(study, cell, stop));
    if (ratio == 0 || ((stop.rules().in_force() | rule::hiring) & ~type.ratio_allows) != 0)
      return std::nullopt;
    weakest = std::max(weakest, ratio);
  }
  return weakest;
}

template <class Value, class Key>
void sort_and_unique(std::vector<Value>& values, Key key) {
  std::sort(values.begin(), values.end(), [&](Value a, Value b) { return key(a) < key(b); });
  values.erase(
      std::unique(values.begin(), values.end(), [&](Value a, Value b) { return key(a) == key(b); }),
      values.end());
}

}  // namespace

Study plan_study(const Scenario& scenario, std::shared_ptr<const ScenarioRules> rules,
                 const Catalog& catalog, const std::optional<Homogeneous>& horizon) {
  const Scale scale = rules->scale();
  const bool textbook =
      !rules->has(dispatch_rules | own_prices | bills | Feature::fleet | Feature::delay_shape) &&
      (!scenario.two_stage() || scenario.sequencing == Sequencing::srpt);
  Study study{.scale = scale,
              .window = scenario.window,
              .horizon = horizon,
              .replications = scenario.replications.value_or(default_replications),
              .seed = scenario.seed,
              .node_budget = scenario.node_budget,
              .by_lane = scenario.by_lane,
              .rules = std::move(rules),
              .percentiles = scenario.percentiles,
              .textbook = textbook};
  if (study.percentiles.empty() && study.rules->has(batch_servers)) study.percentiles = {{99}};
  for (const Entry& entry : scenario.lookahead)
    in_context(entry.place, [&] { add_lookaheads(entry.text, scale, study.lookaheads); });
  if (study.lookaheads.empty()) study.lookaheads.emplace_back();
  sort_and_unique(study.lookaheads, [](Time time) { return time; });
  study.at_hand = study.lookaheads[0];
  for (const Time lookahead : study.lookaheads) {
    if (const auto& own = scenario.own_lookahead;
        own &&
        lookahead <= in_context(own->place, [&] { return scale.time(parse_duration(own->text)); }))
      study.at_hand = lookahead;
  }
  for (const Entry& entry : scenario.forecast_noise) {
    in_context(entry.place, [&] { add_noises(entry.text, study.noises); });
  }
  sort_and_unique(study.noises, [](Decimal rate) { return to_double(rate); });
  const Count conditions =
      std::ssize(study.lookaheads) * std::max<Count>(1, std::ssize(study.noises));
  for (const Entry& entry : policies_to_run(scenario, study, catalog)) {
    in_context(entry.place, [&] {
      for (PolicySpec& spec : catalog.parse(entry.text, scale)) {
        check_support(spec, scenario.use, study.features());
        check_policy(spec, study, scenario.has_forecast());
        study.policies.push_back(std::move(spec));
      }
      if (std::ssize(study.policies) * conditions > limits::result_rows)
        refuse("the policies times the values of T are over the limit of {} rows",
               grouped(limits::result_rows));
    });
  }
  if (std::ranges::any_of(study.policies,
                          [](const PolicySpec& one) { return one.type->follows_the_lanes; }))
    add_lane_policies(scenario, catalog, study);
  return study;
}

const PolicySpec& Study::policy_on(const std::string& lane, const PolicySpec& policy) const {
  if (!policy.type->follows_the_lanes) return policy;
  if (const auto own = lane_policies.find(lane); own != lane_policies.end()) return own->second;
  const auto shares_its_route = [&](const auto& other) {
    return has(shared_vehicles) && rules->group_of(other.first) == rules->group_of(lane);
  };
  const auto other = std::ranges::find_if(lane_policies, shares_its_route);
  return other != lane_policies.end() ? other->second : policy;
}

Cell Study::cell_on(const Lane& lane, Cell cell) const {
  if (cell.policy->type->follows_the_lanes)
    cell.policy = &policy_on(lane.stops()[0].name(), *cell.policy);
  return cell;
}

void default_to_sweep(Scenario& scenario) {
  const auto several = [](const Entries& given) {
    return given.size() > 1 || (given.size() == 1 && has_one_of(given[0].text, ", : .."));
  };
  if (several(scenario.lookahead) || several(scenario.forecast_noise)) return;
  if (scenario.use == Use::study && scenario.has_free_deliveries())
    refuse({"lookahead", "LIST, such as 0,5ms,10ms"}, "D is 0, so there is no default range of T");
  if (!scenario.lookahead.empty()) scenario.own_lookahead = scenario.lookahead[0];
  scenario.lookahead = {{"0:D:0.05D", "the default range of T"}};
}

std::vector<Cell> cells_of(const Study& study) {
  std::vector<std::optional<Decimal>> noises(study.noises.begin(), study.noises.end());
  if (noises.empty()) noises.emplace_back();
  std::vector<Cell> cells;
  for (const auto& noise : noises) {
    for (const Time lookahead : study.lookaheads) {
      for (const PolicySpec& policy : study.policies) cells.push_back({&policy, lookahead, noise});
    }
  }
  return cells;
}

std::optional<double> guarantee_of(const Study& study, const Cell& any, const Lane& lane) {
  if (lane.details().worth != 1) return std::nullopt;
  const Cell cell = study.cell_on(lane, any);
  const PolicyType& type = *cell.policy->type;
  if (study.has(Feature::fleet | Feature::fines)) return ratio_with_hiring(study, cell, lane);
  const bool sees_enough = study.window == WindowModel::full || type.sight == Sight::none;
  // A policy does not choose the sequence, and only under srpt is that the optimum's too.
  const bool same_orders = !lane.two_stage() || lane.sequencing() == Sequencing::srpt;
  if (study.has(Feature::routes) && !study.plans_routes(*cell.policy)) return std::nullopt;
  if (type.ratio == nullptr || !sees_enough || !same_orders ||
      (lane.rules().in_force() & ~type.ratio_allows) != 0)
    return std::nullopt;
  Setup setup = setup_of(study, cell, lane);
  const double ratio = type.ratio(setup);
  setup.lookahead = Time{};
  if (lane.rules().light_orders && type.ratio(setup) != ratio) return std::nullopt;
  return ratio > 0 ? std::optional(ratio) : std::nullopt;
}

Outlook outlook_of(const Study& study, const Cell& cell, const Lane& lane) {
  return {delivery_cost_to_a_policy(study, lane), setup_of(study, cell, lane).lookahead,
          study.window, cell.policy->type->sight, lane.details().worth};
}

StartedPolicy start_policy(const Study& study, const Cell& cell, const Lane& lane,
                           const Clock& clock, Turn turn, std::optional<Time> lookahead) {
  const PolicyType& type = *cell.policy->type;
  Setup setup = setup_of(study, cell, lane);
  setup.lookahead = lookahead.value_or(setup.lookahead);
  const std::uint64_t seed = derive_seed(study.seed, static_cast<std::uint64_t>(turn.replication));
  setup.seed = seed_for_name(derive_seed(seed, policy_stream), lane.name());
  setup.clock = clock.origin - clock.zero;
  setup.resumes = turn.resumes;
  StartedPolicy made{outlook_of(study, cell, lane)};
  made.outlook.lookahead = setup.lookahead;
  if (type.foresight != Foresight::none && (cell.noise || study.forecast)) {
    const auto foretold = [&study, noise = cell.noise, clock, seed](const Lane& orders,
                                                                    std::size_t number) {
      std::vector<Release> points =
          noise ? noisy_forecast(orders.points(), steps_of(study, clock), to_double(*noise),
                                 derive_seed(derive_seed(seed, noise_stream), number))
                : forecast_for(*study.forecast, orders, clock, *study.rules);
      // The points of a lane are weights already. Those of a route or a table are real orders.
      const bool weights = noise && orders.route() == nullptr;
      for (Release& point : points) point.count *= weights ? 1 : orders.rules().weight_unit;
      return points;
    };
    made.forecast = foretold(lane, turn.lane);
    if (lane.route() != nullptr)
      setup.forecast_of_lane = [foretold, &lane](std::size_t place, const std::string& name) {
        if (place < lane.stops().size()) return foretold(lane.stops()[place], place);
        Lane live(std::vector<Release>(), name);  // A live route has no orders yet.
        live.set_details(
            {.calendar = {}, .rules = lane.rules(), .break_even = {}, .lots = {}, .history = {}});
        return foretold(live, place);
      };
    setup.forecast = made.forecast;
  }
  made.policy = make_policy(study, *cell.policy, setup);
  return made;
}

void consult(const PolicySpec& policy, const std::function<void()>& work) try {
  policy.type->around_run ? policy.type->around_run(work) : work();
} catch (const Cancelled&) {
  throw;
} catch (const UnbillableError&) {
  throw;
} catch (const std::system_error&) {
  throw;  // An observer could not write.
} catch (const std::bad_alloc&) {
  throw;
} catch (const std::exception& error) {
  throw PolicyError(fmt::format("policy {} failed: {}", quote(policy.label), error.what()));
}

Outcome run_cell(const Study& study, const Cell& any, const Instance& instance, Turn turn,
                 Observer* observer) {
  const Lane& lane = instance.lanes[turn.lane];
  const Cell cell = study.cell_on(lane, any);
  const StandsFor kind = cell.policy->type->stands_for;
  const Outcome outcome = kind == StandsFor::history
                              ? replay(lane, study.scale.break_even(), observer)
                          : kind == StandsFor::best_hand_rule
                              ? follow_the_best_rule(lane, instance, study.scale, observer)
                              : run_policies(study, cell, instance, turn, observer);
  if (observer != nullptr) observer->ended();
  return outcome;
}

}  // namespace batchsim
