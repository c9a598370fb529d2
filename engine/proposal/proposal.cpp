#include "proposal/proposal.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "base/parallel.hpp"
#include "study/hand_rules.hpp"

namespace batchsim {
namespace {

/// A way to run one lane, or all the lanes of a route.
struct Plan {
  std::optional<std::string> policy = {};  // Without one, the lane keeps today's practice.
  std::optional<Decimal> break_even = {};
  std::vector<std::optional<Decimal>> max_waits = {};  // For each stop, if there are any.
  std::string in_words = {};
};

/// What comes of a plan on some weeks.
struct Score {
  std::vector<Proposal::Service> stops;
  std::vector<std::vector<double>> waits;  // For each stop, their sum by the week of placing.
  std::vector<double> cash;                // By the week of leaving.
  Habits habits = {};

  double total_cash() const { return std::accumulate(cash.begin(), cash.end(), 0.0); }
};

std::vector<double> difference(std::vector<double> values, const std::vector<double>& others) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] -= others[i];
  return values;
}

/// The least wait that so many percent of the orders do not exceed. The waits are sorted.
double percentile_of(std::span<const std::pair<double, Count>> waits, Count orders,
                     double percent) {
  double below = 0;
  for (const auto& [wait, count] : waits) {
    if ((below += static_cast<double>(count)) >= static_cast<double>(orders) * percent / 100 - 1e-9)
      return wait;
  }
  return 0;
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
    Habits unwanted;
    HabitObserver habits(score != nullptr ? score->habits : unwanted, alone, study_.scale);
    EachDeparture cashier([&](const Departure& departure) {
      const Delivery& delivery = departure.delivery;
      habits.departed(Wake::rule, departure);
      score->stops[places[delivery.stop]].deliveries += delivery.vehicles;
      score->cash[week_of(delivery.time)] += study_.scale.money(departure.cost.without_delay()) +
                                             study_.scale.money(departure.extras) +
                                             (departure.starts_a_trip ? part_.trip().cash : 0);
    });
    trace_orders(
        study_, {&policy, study_.lookaheads[0]}, alone, 0,
        [&](const Leaving& some) { visit(places[some.stop], some); },
        score != nullptr ? &cashier : nullptr);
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
      std::ranges::sort(waits[stop]);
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
    return {rule.policy(catalog_.names()), {}, {}, rule.words()};
  }

 private:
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
    if (period_.orders() < least_training_orders) return {};
    Choice by_policy;
    for (const PolicySpec& policy : study_.policies) {
      if (policy.type->knows_horizon) continue;
      // With a fleet or fines, a maximum wait is no rule but a price.
      if (search_break_even({policy.label}, by_policy) && !limit_ &&
          !study_.has(Feature::fleet | Feature::fines))
        search_break_even({policy.label, {}, long_waits()}, by_policy);
    }
    const Choice by_hand = !lane_.details().trip ? search_by_hand() : Choice{};
    const bool hand_will_do = by_hand.saving >= by_policy.saving - 0.1 * std::abs(by_policy.saving);
    const Choice& best = hand_will_do ? by_hand : by_policy;
    // Where today misses the user's limit, any plan that meets it is better.
    constexpr double sure = 1.5;
    const bool pays = best.saving > sure * best.error && best.saving > 1e-9 * today_.total_cash();
    return pays || !is_within_limits(today_) ? best.plan : Plan{};
  }

 private:
  struct Choice {
    Plan plan = {};
    double saving = -1e300;
    double error = 0;  // The standard error of the saving.
  };

  /// The mean has to be lower by a part of its standard error, since the search keeps the lucky.
  bool keeps_the_means(const Score& score) const {
    constexpr double margin = 0.6;
    for (std::size_t stop = 0; stop < score.stops.size(); ++stop) {
      const std::vector<double> more = difference(score.waits[stop], today_.waits[stop]);
      if (std::accumulate(more.begin(), more.end(), 0.0) + margin * error_of_sum(more) > 0)
        return false;
    }
    return true;
  }

  bool is_within_limits(const Score& score) const {
    for (std::size_t stop = 0; stop < score.stops.size(); ++stop) {
      if (limit_ ? score.stops[stop].held_wait > limit_->wait
                 : score.stops[stop].wait_p95 > today_.stops[stop].wait_p95 * (1 + 1e-9))
        return false;
    }
    return limit_ || keeps_the_means(score);
  }

  /// Returns whether it is within the limits.
  bool consider(const Plan& plan, Choice& best) {
    const Score score = period_.score(plan, limit_);
    const bool within = is_within_limits(score);
    failed_by_the_percentile_ = failed_by_the_percentile_ || (!within && keeps_the_means(score));
    const double saving = today_.total_cash() - score.total_cash();
    if (within && saving > best.saving)
      best = {plan, saving, error_of_sum(difference(today_.cash, score.cash))};
    return within;
  }

  /// Bisects for the greatest D that is within the limits. Returns whether some was kept from that
  /// by its long waits alone.
  bool search_break_even(Plan plan, Choice& best) {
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
    double low = std::clamp(balanced / 64, least, most);
    double high = std::clamp(balanced * 16, least, most);
    failed_by_the_percentile_ = false;
    for (int step = 0; step < steps; ++step) {
      const double middle = std::sqrt(low * high);
      plan.break_even = leading_digits(middle, 3);
      (consider(plan, best) ? low : high) = middle;
    }
    return failed_by_the_percentile_;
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

  /// For each round number of orders near today's, and for none, the longest round wait.
  Choice search_by_hand() {
    Choice best;
    consider(period_.plan_of({}), best);
    const double wait = allowed_wait() * study_.rules->ticks_per_unit();
    const std::vector<Duration> waits =
        wait >= 1
            ? round_waits(std::max(1.0, wait / 64),
                          std::min(8 * wait, to_double(study_.scale.longest()) / 2), study_.scale)
            : std::vector<Duration>();
    Count deliveries = 0;
    for (const Proposal::Service& stop : today_.stops) deliveries += stop.deliveries;
    const double batch = static_cast<double>(period_.orders()) / static_cast<double>(deliveries);
    std::vector<std::optional<Count>> quantities{std::nullopt};
    for (const Decimal number : round_numbers(std::max(2.0, batch), std::max(4.0, 3 * batch))) {
      if (const auto whole = to_whole(number); whole && whole->exact)
        quantities.emplace_back(whole->value);
    }
    for (const std::optional<Count> quantity : quantities) {
      for (std::size_t low = 0, high = waits.size(); low < high;) {
        const std::size_t middle = (low + high) / 2;
        consider(period_.plan_of({{}, waits[middle], quantity}), best) ? low = middle + 1
                                                                       : high = middle;
      }
    }
    return best;
  }

  const Study& study_;
  const Lane& lane_;
  const Period& period_;
  const std::optional<WaitLimit>& limit_;
  Score today_;
  bool failed_by_the_percentile_ = false;
};

}  // namespace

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
  };
  std::vector<Trial> trials(instance.lanes.size());
  std::atomic<std::size_t> done = 0;
  parallel_for(trials.size(), [&](std::size_t i) {
    const Lane& lane = instance.lanes[i];
    Trial& trial = trials[i];
    if (split >= Proposal::least_weeks)
      trial.plan =
          Chooser(study, lane, {study, catalog, instance, lane, weeks, 0, split}, limit).choose();
    const Period test(study, catalog, instance, lane, weeks, split, weeks.size());
    trial.today = test.score({}, limit);
    trial.proposed = test.score(trial.plan, limit);
    workers.progress(++done, trials.size());
  });

  std::vector<double> today(proposal.test_weeks);
  std::vector<double> saved(proposal.test_weeks);
  for (std::size_t i = 0; i < trials.size(); ++i) {
    const auto& [plan, proposed, as_shipped] = trials[i];
    for (std::size_t stop = 0; stop < proposed.stops.size(); ++stop) {
      proposal.lanes.push_back({instance.lanes[i].stops()[stop].name(),
                                plan.policy.value_or(catalog.names().history),
                                plan.policy.has_value(), plan.break_even,
                                plan.max_waits.empty() ? std::nullopt : plan.max_waits[stop],
                                proposed.stops[stop], as_shipped.stops[stop], plan.in_words});
      proposal.deliveries_today += as_shipped.stops[stop].deliveries;
      proposal.deliveries_saved +=
          as_shipped.stops[stop].deliveries - proposed.stops[stop].deliveries;
    }
    for (std::size_t week = 0; week < today.size(); ++week) {
      today[week] += as_shipped.cash[week];
      saved[week] += as_shipped.cash[week] - proposed.cash[week];
    }
    proposal.habits += proposed.habits;
    proposal.habits_today += as_shipped.habits;
  }
  proposal.cash_today = std::accumulate(today.begin(), today.end(), 0.0);
  proposal.cash_saved = std::accumulate(saved.begin(), saved.end(), 0.0);
  if (split >= Proposal::least_weeks)
    proposal.interval = interval_of_share(saved, today, study.seed);
  proposal.years = weeks.years_from(split);
  return proposal;
}

void trace_proposal(const Proposal& proposal, const Study& study, const Catalog& catalog,
                    const Instance& instance,
                    const std::function<void(const Lane&, const Leaving&)>& visit) {
  const Weeks weeks(instance, *study.rules);
  auto next = proposal.lanes.begin();
  for (const Lane& lane : instance.lanes) {
    Plan plan{next->policy, next->break_even};
    while (plan.max_waits.size() < lane.stops().size()) plan.max_waits.push_back(next++->max_wait);
    Period(study, catalog, instance, lane, weeks, proposal.training_weeks, weeks.size())
        .trace(
            plan, [&](std::size_t stop, const Leaving& some) { visit(lane.stops()[stop], some); },
            nullptr);
  }
}

}  // namespace batchsim
