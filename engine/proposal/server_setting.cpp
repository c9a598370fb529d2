#include "proposal/server_setting.hpp"

#include <cmath>

#include "base/parallel.hpp"
#include "model/limits.hpp"
#include "offline/server/server_optimum.hpp"
#include "study/tuning.hpp"
#include "study/waits.hpp"

namespace batchsim {
namespace {

/// The time before which half of the requests come.
Time middle_of(const Instance& instance) {
  std::vector<Release> points;
  for (const Lane& lane : instance.lanes)
    points.insert(points.end(), lane.points().begin(), lane.points().end());
  const Lane all(std::move(points));
  if (all.points().size() < 2)
    refuse("all requests come at one instant, so there is no later part to test a rule on");
  std::size_t next = 1;
  for (Count seen = all.points()[0].count;
       next + 1 < all.points().size() && 2 * seen < all.orders();)
    seen += all.points()[next++].count;
  return all.points()[next].time;
}

std::vector<Lane> with_servers(const Instance& instance, Count servers) {
  std::vector<Lane> fleets;
  for (const Lane& lane : instance.lanes) {
    std::vector<Lane> stops(lane.stops().begin(), lane.stops().end());
    for (Lane& stop : stops) {
      LaneDetails details = stop.details();
      FleetTerms terms = *details.fleet;
      terms.vehicles = servers;
      details.fleet = std::make_shared<const FleetTerms>(terms);
      stop.set_details(std::move(details));
    }
    fleets.push_back(make_route(lane.name(), std::move(stops)));
  }
  return fleets;
}

class SettingSearch {
 public:
  SettingSearch(const Instance& instance, const ScenarioRules& rules, const PolicyNames& names,
                ServerSetting& found)
      : instance_(instance),
        scale_(rules.scale()),
        names_(names),
        found_(found),
        middle_(middle_of(instance)) {}

  void add_delays() {
    std::vector<HandRule> rules{{}};
    const double usual = usual_batch_time();
    const double longest = std::max(5 * usual, found_.target ? found_.target->wait : 0);
    for (auto power = static_cast<int>(std::floor(std::log10(usual))) - 1;
         std::pow(10, power) <= longest; ++power) {
      for (const int digit : {1, 2, 5}) {
        if (const double wait = to_double({digit, power}); wait >= usual / 10 && wait <= longest)
          rules.push_back({Duration{{digit, power}, false, scale_.unit()}});
      }
    }
    found_.delays.resize(rules.size());
    parallel_for(rules.size(),
                 [&](std::size_t i) { found_.delays[i] = run(rules[i], instance_.lanes); });
  }

  void add_the_answer(const WaitLimit& target) {
    const ServerRun chosen = best_rule(instance_.lanes, target, Halves::first);
    if (chosen.first.held_wait <= target.wait) found_.chosen = chosen;
    if (chosen.meets(target)) return;
    if (const ServerRun safer = best_rule(instance_.lanes, target, Halves::both);
        safer.meets(target)) {
      found_.in_hindsight = safer;
      return;
    }
    Count too_few = chosen.servers;
    Count enough = std::clamp(instance_.orders(), too_few, limits::vehicles);
    if (const ServerRun most = run({}, with_servers(instance_, enough)); !most.meets(target)) {
      found_.unlimited = most;
      return;
    }
    while (enough - too_few > 1) {
      const Count servers = std::min(2 * too_few, (too_few + enough) / 2);
      const std::vector<Lane> lanes = with_servers(instance_, servers);
      const bool will_do = run({}, lanes).meets(target) ||
                           best_rule(lanes, target, Halves::both, is_short()).meets(target);
      (will_do ? enough : too_few) = servers;
    }
    found_.in_hindsight = best_rule(with_servers(instance_, enough), target, Halves::both);
  }

 private:
  enum class Halves { first, both };

  /// On a short trace there is time to try more rules.
  bool is_short() const { return instance_.orders() <= 50'000; }

  /// How long a batch of one usual request takes, in the unit of time.
  double usual_batch_time() const {
    const Queue queue = instance_.lanes[0].stops()[0].queue();
    const std::size_t middle = queue.size() / 2;
    const Time away =
        queue.fleet->away(queue.load(middle) / queue.count(middle), queue.rules.load_unit);
    return scale_.in_units(away > Time{} ? away : scale_.yardstick() / 100);
  }

  ServerRun run(const HandRule& rule, std::span<const Lane> lanes) const {
    struct Sums {
      Count requests = 0;
      Count batches = 0;
      Cost waits;
      WaitHistogram histogram;
    };
    std::array<Sums, 2> halves;
    EachDeparture clerk([&](const Departure& departure) {
      Count batches = 1;  // A batch counts in the half of its oldest request.
      departure.for_each_wait([&](Time release, Count count, Time wait) {
        Sums& half = halves.at(release < middle_ ? 0 : 1);
        half.requests += count;
        half.batches += std::exchange(batches, 0);
        half.waits += count * wait;
        half.histogram.add(wait, count);
      });
    });
    Outcome outcome;
    for (const Lane& lane : lanes) outcome += follow_rule(rule, lane, instance_, scale_, &clerk);
    const auto figures = [&](const Sums& half) -> ServerRun::Half {
      const double mean = scale_.in_units(half.waits) / static_cast<double>(half.requests);
      const double high = scale_.in_units(half.histogram.percentile(found_.percentile));
      return {half.requests, half.batches, mean, high,
              found_.target && !found_.target->percentile ? mean : high};
    };
    return {rule,
            rule.policy(names_),
            lanes[0].details().fleet->vehicles,
            figures(halves[0]),
            figures(halves[1]),
            outcome.time_owned > 0 ? outcome.time_away / outcome.time_owned : 0};
  }

  ServerRun best_rule(std::span<const Lane> lanes, const WaitLimit& target, Halves halves,
                      bool with_quantities = true) const {
    const double wait = target.wait * scale_.ticks_per_unit();
    const DispatchRules& rules = lanes[0].stops()[0].rules();
    // A short delay can lower a percentile, which a bisection would miss. So where no delay at all
    // meets the target, every delay is tried, unless the trace is long.
    const bool bisects = !is_short() || run({}, lanes).meets(target);
    const RuleSpace space{
        .shortest_wait = wait / 256,
        .longest_wait = (bisects ? 4 : 1) * wait,
        .tries_quantities = with_quantities,
        .most_orders = rules.capacity > 0 && !rules.loads
                           ? static_cast<double>(rules.capacity) - 1
                           : std::min(static_cast<double>(instance_.orders()), 1000.0),
        .has_a_limit = bisects};
    return run(search_rules(space, instance_.clock, scale_,
                            [&](const HandRule& rule) {
                              const ServerRun tried = run(rule, lanes);
                              const ServerRun::Half other =
                                  halves == Halves::both ? tried.second : ServerRun::Half{};
                              const double held = std::max(tried.first.held_wait, other.held_wait);
                              return Merit{std::max(0.0, held - target.wait),
                                           static_cast<double>(tried.first.batches + other.batches),
                                           held, held > target.wait};
                            }),
               lanes);
  }

  const Instance& instance_;
  const Scale& scale_;
  const PolicyNames& names_;
  ServerSetting& found_;
  Time middle_;
};

}  // namespace

ServerSetting find_server_setting(const Instance& instance, const ScenarioRules& rules,
                                  const PolicyNames& names,
                                  const std::optional<WaitLimit>& target) {
  ServerSetting found{target.value_or(WaitLimit{}).percentile.value_or(Decimal{99}),
                      {},
                      target,
                      std::ranges::any_of(instance.lanes, servers_are_overloaded)};
  SettingSearch search(instance, rules, names, found);
  search.add_delays();
  if (target) search.add_the_answer(*target);
  return found;
}

}  // namespace batchsim
