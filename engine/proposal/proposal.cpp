#include "proposal/proposal.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "base/parallel.hpp"
#include "proposal/practice.hpp"
#include "study/hand_rules.hpp"

namespace batchsim {
namespace {

/// A way to run one lane, or all the lanes of a route.
struct Plan {
  std::optional<std::string> policy = {};  // Without one, the lane keeps today's practice.
  std::optional<Decimal> break_even = {};
  std::vector<std::optional<Decimal>> max_waits = {};  // For each stop, if there are any.
  std::string in_words = {};
  std::string open = {};  // In place of the lane's opening hours.
};

/// What comes of a plan on some weeks.
struct Score {
  std::vector<Proposal::Service> stops;
  std::vector<std::vector<double>> waits;  // For each stop, their sum by the week of placing.
  std::vector<double> cash;                // By the week of leaving.
  Load largest_load = 0;

  double total_cash() const { return std::accumulate(cash.begin(), cash.end(), 0.0); }
};

std::vector<double> difference(std::vector<double> values, const std::vector<double>& others) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] -= others[i];
  return values;
}

/// By what share `value` is above `limit`; 0 if it is not.
double share_over(double value, double limit) {
  return value <= limit * (1 + 1e-9) ? 0 : limit > 0 ? value / limit - 1 : HUGE_VAL;
}

/// The least wait that so many percent of the orders do not exceed. It reorders the waits.
double percentile_of(std::span<std::pair<double, Count>> waits, Count orders, double percent) {
  double wanted = static_cast<double>(orders) * percent / 100 - 1e-9;
  while (waits.size() > 1) {
    const std::size_t half = waits.size() / 2;
    std::ranges::nth_element(waits, waits.begin() + static_cast<std::ptrdiff_t>(half));
    double below = 0;
    for (const auto& [wait, count] : waits.first(half)) below += static_cast<double>(count);
    waits = below >= wanted ? waits.first(half) : waits.subspan(half);
    wanted -= below >= wanted ? 0 : below;
  }
  return waits[0].first;
}

/// Runs plans on the orders of one lane or route that were placed in some weeks.
class Period {
 public:
  Period(const Study& study, const Catalog& catalog, const Instance& instance, const Lane& lane,
         const Weeks& weeks, std::size_t first, std::size_t end)
      : study_(study),
        catalog_(catalog),
        instance_(instance),
        whole_(lane),
        weeks_(weeks),
        first_(first),
        end_(end),
        part_(lane_between(lane, weeks.start(first) + study.rules->ready_after(),
                           weeks.start(end) + study.rules->ready_after())) {}

  Count orders() const { return part_.orders(); }

  /// `visit` gets each `Leaving` with the place of its lane on the whole route.
  void trace(const Plan& plan, const std::function<void(std::size_t, const Leaving&)>& visit,
             Score* score) const {
    if (orders() == 0) return;
    const Instance alone{{with_terms(plan)}, instance_.clock, instance_.named_lanes};
    const PolicySpec policy =
        catalog_.parse(plan.policy.value_or(catalog_.names().history), study_.scale)[0];
    std::vector<std::size_t> places;
    for (const Lane& stop : part_.stops()) places.push_back(place_of(stop));
    EachDeparture cashier([&](const Departure& departure) {
      const Delivery& delivery = departure.delivery;
      const Load load = part_.stops()[0].rules().loads
                            ? departure.load
                            : delivery.orders * study_.rules->load_unit();
      score->largest_load = std::max(score->largest_load, load / delivery.vehicles);
      double& cash = score->cash[week_of(delivery.time)];
      // Today's vans are counted apart. By the day, it is not known how many were hired.
      if (plan.policy || !counts_by_the_day(*study_.rules) || !study_.has(Feature::hiring))
        cash += study_.scale.money(departure.extras);
      if (!plan.policy) return;
      score->stops[places[delivery.stop]].deliveries += delivery.vehicles;
      cash += study_.scale.money(departure.cost.without_delay()) +
              (departure.starts_a_trip ? part_.trip().cash : 0);
    });
    trace_orders(
        study_, {&policy, study_.lookaheads[0]}, alone, 0,
        [&](const Leaving& some) { visit(places[some.stop], some); },
        score != nullptr ? &cashier : nullptr);
    if (score != nullptr && !plan.policy) add_todays_vans(places, *score);
  }

  Score score(const Plan& plan, const std::optional<WaitLimit>& limit) const {
    const std::size_t stops = whole_.stops().size();
    const std::vector<double> weeks(end_ - first_);
    Score score{std::vector<Proposal::Service>(stops), std::vector(stops, weeks), weeks};
    std::vector<std::vector<std::pair<double, Count>>> waits(stops);
    const double ticks_per_unit = study_.rules->ticks_per_unit();
    trace(
        plan,
        [&](std::size_t stop, const Leaving& some) {
          const double wait =
              to_double(std::max(some.time - some.order.placed, Time{})) / ticks_per_unit;
          waits[stop].emplace_back(wait, some.count);
          score.stops[stop].orders += some.count;
          score.waits[stop][week_of(some.order.placed)] += wait * static_cast<double>(some.count);
        },
        &score);
    for (std::size_t stop = 0; stop < stops; ++stop) {
      Proposal::Service& service = score.stops[stop];
      if (service.orders == 0) continue;
      service.mean_wait = std::accumulate(score.waits[stop].begin(), score.waits[stop].end(), 0.0) /
                          static_cast<double>(service.orders);
      service.wait_p95 = percentile_of(waits[stop], service.orders, 95);
      service.held_wait = limit && limit->percentile ? percentile_of(waits[stop], service.orders,
                                                                     to_double(*limit->percentile))
                                                     : service.mean_wait;
    }
    return score;
  }

  Plan plan_of(const HandRule& rule) const {
    return {rule.policy(catalog_.names()), {}, {}, rule.words(), rule.opening_hours()};
  }

  double share_left_behind() const {
    return batchsim::share_left_behind({&part_, 1}, instance_.clock, *study_.rules);
  }
  const Clock& clock() const { return instance_.clock; }

 private:
  void add_todays_vans(const std::vector<std::size_t>& places, Score& score) const {
    std::vector<Vans> vans;
    for (const Lane& stop : part_.stops())
      vans.push_back(vans_as_they_left(stop, instance_.clock, *study_.rules));
    price_vans(part_, vans, study_.scale,
               [&](std::size_t stop, const Vans::Van& van, Count deliveries, double cash) {
                 score.stops[places[stop]].deliveries += deliveries;
                 score.cash[week_of(van.time)] += cash;
               });
  }

  std::size_t week_of(Time time) const {
    return std::clamp(weeks_.week_of(time), first_, end_ - 1) - first_;
  }
  std::size_t place_of(const Lane& stop) const {
    return static_cast<std::size_t>(
        std::ranges::lower_bound(whole_.stops(), stop.name(), {}, &Lane::name) -
        whole_.stops().begin());
  }

  Lane with_terms(const Plan& plan) const {
    const auto ticks = [&](Decimal span) { return study_.scale.time({span}); };
    std::vector<Lane> stops(part_.stops().begin(), part_.stops().end());
    ScenarioRules::Shared shared;
    for (Lane& stop : stops) {
      LaneDetails details = stop.details();
      study_.rules->set_policys_break_even(
          stop.name(), plan.break_even ? std::optional(ticks(*plan.break_even)) : std::nullopt,
          shared, details);
      if (const auto wait = plan.max_waits.empty() ? std::nullopt : plan.max_waits[place_of(stop)])
        details.rules.max_wait = ticks(*wait);
      if (!plan.open.empty())
        details.calendar = study_.rules->calendar_for(plan.open, instance_.clock);
      stop.set_details(std::move(details));
    }
    return part_.route() != nullptr ? make_route(part_.name(), std::move(stops))
                                    : std::move(stops[0]);
  }

  const Study& study_;
  const Catalog& catalog_;
  const Instance& instance_;
  const Lane& whole_;
  const Weeks& weeks_;
  std::size_t first_;
  std::size_t end_;
  Lane part_;
};

/// Finds the cheapest plan that keeps a lane's waits, on the earlier weeks.
class Chooser {
 public:
  Chooser(const Study& study, const Lane& lane, const Period& period,
          const std::optional<WaitLimit>& limit)
      : study_(study),
        lane_(lane),
        period_(period),
        limit_(limit),
        today_(period.score({}, limit)) {}

  Plan choose() {
    if (period_.orders() < least_training_orders || period_.share_left_behind() > most_left_behind)
      return {};
    const Choice by_hand = search_by_hand();
    Choice by_policy;
    for (const PolicySpec& policy : study_.policies) {
      if (policy.type->knows_horizon) continue;
      const double allowed = search_break_even({policy.label}, 0, by_hand, by_policy);
      // With a fleet or fines, a maximum wait is no rule but a price.
      if (failed_by_the_percentile_ && !limit_ && !study_.has(Feature::fleet | Feature::fines))
        search_break_even({policy.label, {}, long_waits()}, allowed, by_hand, by_policy);
    }
    const bool hand_will_do = by_hand.saving >= by_policy.saving - 0.1 * std::abs(by_policy.saving);
    const Choice& best = hand_will_do ? by_hand : by_policy;
    // Where today misses the user's limit, any plan that meets it is better.
    constexpr double sure = 1.5;
    const bool pays = best.saving > sure * best.error && best.saving > 1e-9 * today_.total_cash();
    return pays || (limit_ && excess_of(today_) > 0) ? best.plan : Plan{};
  }

 private:
  struct Choice {
    Plan plan = {};
    double saving = -1e300;
    double error = 0;  // The standard error of the saving.
    Merit merit = {HUGE_VAL};
  };

  /// By what share the mean waits are too long. The best of many rules looks better than it is, so
  /// each mean has to be below today's by a part of its standard error.
  double excess_of_the_means(const Score& score) const {
    constexpr double margin = 0.6;
    double excess = 0;
    for (std::size_t stop = 0; stop < score.stops.size(); ++stop) {
      const std::vector<double> more = difference(score.waits[stop], today_.waits[stop]);
      const double today =
          std::accumulate(today_.waits[stop].begin(), today_.waits[stop].end(), 0.0);
      excess = std::max(excess, share_over(today + std::accumulate(more.begin(), more.end(), 0.0) +
                                               margin * error_of_sum(more),
                                           today));
    }
    return excess;
  }

  /// How far a score is beyond the limits, or 0 if it is within them.
  double excess_of(const Score& score) const {
    double excess = limit_ ? 0 : excess_of_the_means(score);
    for (std::size_t stop = 0; stop < score.stops.size(); ++stop) {
      excess = std::max(
          excess, limit_ ? share_over(score.stops[stop].held_wait, limit_->wait)
                         : share_over(score.stops[stop].wait_p95, today_.stops[stop].wait_p95));
    }
    return excess;
  }

  Merit consider(const Plan& plan, Choice& best) {
    const Score score = period_.score(plan, limit_);
    const double excess = excess_of(score);
    failed_by_the_percentile_ =
        failed_by_the_percentile_ || (excess > 0 && excess_of_the_means(score) == 0);
    const Merit merit{excess, score.total_cash(), score.stops[0].mean_wait, excess > 0};
    if (excess == 0 && merit < best.merit)
      best = {plan, today_.total_cash() - merit.cost,
              error_of_sum(difference(today_.cash, score.cash)), merit};
    return merit;
  }

  /// Bisects for the greatest D above `from` that is within the limits, and returns it.
  double search_break_even(Plan plan, double from, const Choice& by_hand, Choice& best) {
    constexpr int steps = 9;
    const Scale& scale = study_.scale;
    const double default_d = scale.in_units(scale.break_even());
    const double own_d = lane_.route() != nullptr
                             ? default_d
                             : scale.in_units(lane_.real_break_even(scale.break_even()));
    // At about this D, all the waiting that is allowed is worth as much as today's deliveries.
    const double balanced = own_d * allowed_wait() * static_cast<double>(period_.orders()) *
                            to_double(scale.delay_cost()) / today_.total_cash();
    const double share = lane_.route() != nullptr
                             ? 1 + to_double(lane_.trip().ticks) / to_double(scale.break_even())
                             : 1;
    const double least = std::max(default_d, own_d) / 1000;
    const double most = std::max(least, default_d * 1000 / share);
    double low = std::clamp(std::max(from, balanced / 64), least, most);
    double high = std::clamp(balanced * 16, least, most);
    failed_by_the_percentile_ = false;
    double most_saving = HUGE_VAL;  // That of `high`. A lower D is not likely to save more.
    const auto could_gain = [&] {
      return most_saving - std::max(best.saving, by_hand.saving) > today_.total_cash() / 100;
    };
    for (int step = 0; step < steps && could_gain(); ++step) {
      const double middle = std::sqrt(low * high);
      plan.break_even = leading_digits(middle, 3);
      const Merit merit = consider(plan, best);
      (merit.excess == 0 ? low : high) = middle;
      if (merit.excess > 0) most_saving = today_.total_cash() - merit.cost;
    }
    return low;
  }

  /// The longest of the lanes' mean waits, or else the user's limit.
  double allowed_wait() const {
    return limit_ ? limit_->wait
                  : std::ranges::max(today_.stops, {}, &Proposal::Service::mean_wait).mean_wait;
  }

  /// For each stop, the maximum wait that keeps today's 95th percentile.
  std::vector<std::optional<Decimal>> long_waits() const {
    std::vector<std::optional<Decimal>> waits;
    waits.reserve(today_.stops.size());
    for (std::size_t stop = 0; stop < today_.stops.size(); ++stop) {
      const double wait =
          today_.stops[stop].wait_p95 - study_.scale.in_units(study_.rules->ready_after());
      const bool binds =
          wait > 0 && wait < study_.scale.in_units(lane_.stops()[stop].rules().max_wait);
      waits.push_back(binds ? std::optional(leading_digits(wait, 2)) : std::nullopt);
    }
    return waits;
  }

  Choice search_by_hand() {
    const ScenarioRules& rules = *study_.rules;
    const double wait = allowed_wait() * rules.ticks_per_unit();
    Count deliveries = 0;
    for (const Proposal::Service& stop : today_.stops) deliveries += stop.deliveries;
    const double batch = static_cast<double>(period_.orders()) / static_cast<double>(deliveries);
    RuleSpace space{.shortest_wait = wait / 64,
                    .longest_wait = 16 * wait,
                    .least_orders = batch,
                    .most_orders = 3 * batch,
                    .has_a_limit = true,
                    .usual_gap = 2 * wait};
    if (const double left = wait - to_double(rules.ready_after()); limit_ && left > 0)
      space.target = Duration{study_.scale.decimal(std::llround(left)), false, study_.scale.unit()};
    // A timetable is saved as the lane's opening hours, and a promise needs the dock's own.
    if (rules.has_weekdays() && !rules.has(Feature::promises) &&
        (lane_.route() == nullptr || lane_.details().trip))
      space.dock = &lane_.stops()[0].rules();
    Choice best;
    search_rules(space, period_.clock(), study_.scale,
                 [&](const HandRule& rule) { return consider(period_.plan_of(rule), best); });
    return best;
  }

  const Study& study_;
  const Lane& lane_;
  const Period& period_;
  const std::optional<WaitLimit>& limit_;
  Score today_;
  bool failed_by_the_percentile_ = false;  // In the latest search, some D failed by that alone.
};

/// By what share the lane's waits in the test went over what they are held to, at the worst.
double excess_in_the_test(const Score& proposed, const Score& today,
                          const std::optional<WaitLimit>& limit) {
  double excess = 0;
  for (std::size_t stop = 0; stop < today.stops.size(); ++stop) {
    const Proposal::Service& own = proposed.stops[stop];
    excess = std::max({excess,
                       limit ? share_over(own.held_wait, limit->wait)
                             : share_over(own.mean_wait, today.stops[stop].mean_wait),
                       limit ? 0 : share_over(own.wait_p95, today.stops[stop].wait_p95)});
  }
  return excess;
}

}  // namespace

Proposal::Verdict Proposal::verdict() const {
  if (interval.low <= 0) return Verdict::none;
  const bool one_failed =
      std::ranges::any_of(lanes, [](const ForLane& lane) { return lane.failed_by.has_value(); });
  return one_failed || is_short ? Verdict::pilot : Verdict::act;
}

double Proposal::mean_wait(Service ForLane::*which) const {
  double waits = 0;
  double orders = 0;
  for (const ForLane& lane : lanes) {
    waits += (lane.*which).mean_wait * static_cast<double>((lane.*which).orders);
    orders += static_cast<double>((lane.*which).orders);
  }
  return waits / std::max(1.0, orders);
}

Proposal propose(const Study& study, const Catalog& catalog, const Instance& instance,
                 const std::optional<WaitLimit>& limit, const Workers& workers) {
  const Weeks weeks(instance, *study.rules);
  const std::size_t split = weeks.size() / 2;
  Proposal proposal{study.rules, instance.clock,      limit,
                    {},          weeks.start(split),  weeks.start(weeks.size()),
                    split,       weeks.size() - split};
  struct Trial {
    Plan plan;
    Score proposed;
    Score today;
    std::optional<double> failed_by;
  };
  std::vector<Trial> trials(instance.lanes.size());
  std::atomic<std::size_t> done = 0;
  parallel_for(trials.size(), [&](std::size_t i) {
    const Lane& lane = instance.lanes[i];
    Trial& trial = trials[i];
    if (split >= Weeks::least_to_choose_on)
      trial.plan =
          Chooser(study, lane, {study, catalog, instance, lane, weeks, 0, split}, limit).choose();
    const Period test(study, catalog, instance, lane, weeks, split, weeks.size());
    trial.today = test.score({}, limit);
    trial.proposed = test.score(trial.plan, limit);
    const double excess = excess_in_the_test(trial.proposed, trial.today, limit);
    if (trial.plan.policy && excess > Proposal::leeway) {
      trial.failed_by = excess;
      trial.plan = {};
      // To count a lane as unchanged must not hide that its plan cost more.
      std::vector<double> cash = std::move(trial.proposed.cash);
      trial.proposed = trial.today;
      if (std::accumulate(cash.begin(), cash.end(), 0.0) > trial.today.total_cash())
        trial.proposed.cash = std::move(cash);
    }
    workers.progress(++done, trials.size());
  });

  std::vector<double> today(proposal.test_weeks);
  std::vector<double> saved(proposal.test_weeks);
  for (std::size_t i = 0; i < trials.size(); ++i) {
    const auto& [plan, proposed, as_shipped, failed_by] = trials[i];
    for (std::size_t stop = 0; stop < proposed.stops.size(); ++stop) {
      proposal.lanes.push_back(
          {instance.lanes[i].stops()[stop].name(), plan.policy.value_or(catalog.names().history),
           plan.policy.has_value(), plan.break_even,
           plan.max_waits.empty() ? std::nullopt : plan.max_waits[stop], proposed.stops[stop],
           as_shipped.stops[stop], plan.in_words, plan.open, failed_by});
      proposal.deliveries_today += as_shipped.stops[stop].deliveries;
      proposal.deliveries_saved +=
          as_shipped.stops[stop].deliveries - proposed.stops[stop].deliveries;
    }
    for (std::size_t week = 0; week < today.size(); ++week) {
      today[week] += as_shipped.cash[week];
      saved[week] += as_shipped.cash[week] - proposed.cash[week];
    }
    proposal.largest_load =
        std::max(proposal.largest_load,
                 static_cast<double>(real(proposed.largest_load) / real(study.rules->load_unit())));
  }
  proposal.cash_today = std::accumulate(today.begin(), today.end(), 0.0);
  proposal.cash_saved = std::accumulate(saved.begin(), saved.end(), 0.0);
  if (split >= Weeks::least_to_choose_on)
    proposal.interval = interval_of_share(saved, today, study.seed);
  proposal.years = weeks.years_from(split);
  proposal.is_short = weeks.size() < Weeks::enough || proposal.deliveries_today < 15;
  return proposal;
}

void trace_proposal(const Proposal& proposal, const Study& study, const Catalog& catalog,
                    const Instance& instance,
                    const std::function<void(const Lane&, const Leaving&)>& visit) {
  const Weeks weeks(instance, *study.rules);
  auto next = proposal.lanes.begin();
  for (const Lane& lane : instance.lanes) {
    Plan plan{next->policy, next->break_even, {}, {}, next->open};
    while (plan.max_waits.size() < lane.stops().size()) plan.max_waits.push_back(next++->max_wait);
    Period(study, catalog, instance, lane, weeks, proposal.training_weeks, weeks.size())
        .trace(
            plan, [&](std::size_t stop, const Leaving& some) { visit(lane.stops()[stop], some); },
            nullptr);
  }
}

}  // namespace batchsim
