#include "wrappers/fleet_contest.hpp"

#include "adaptive/fleet_planner.hpp"
#include "adaptive/fleet_view.hpp"
#include "adaptive/thresholds.hpp"
#include "wrappers/shadow_run.hpp"

namespace batchsim::policies {
namespace {

/// A rule that takes the lead starts again from the real fleet's state, so the two never drift
/// apart.
class FleetContest final : public RoutePolicy {
 public:
  explicit FleetContest(const Setup& setup) : setup_(setup) { setup_.arguments = nullptr; }

  RouteDecision decide_trip(const RouteView& view) override {
    if (entrants_.empty()) open(view);
    keep_the_scores(view);
    if (const std::size_t best = best_entrant(view); std::exchange(leader_, best) != best)
      start(best, view);
    if (view.released >= renew_at_) renew_the_thresholds(view);

    if (!has_a_vehicle(view)) return RouteDecision::wait(no_vehicle);
    const ShadowRun& run = *entrants_[leader_].run;
    const std::vector<std::size_t> lanes = run.lanes_ahead_of(view);
    if (lanes.empty())
      return RouteDecision::wait_until(run.next_time(), leader_ == planner
                                                            ? "the best plan waits"
                                                            : "the rule that has cost least waits");
    ++departures_;
    return RouteDecision::serve({fullest(lanes, view)},
                                leader_ == planner
                                    ? "the best plan sends this lane now"
                                    : "the rule that has cost least sends this lane now");
  }

 private:
  static constexpr std::size_t planner = 0;
  static constexpr std::size_t orders_in_a_copy = 4096;

  struct Entrant {
    std::unique_ptr<RoutePolicy> rule;
    std::unique_ptr<ShadowRun> run = {};
    double charged = 0;  // Of that run's cost.
    double cost = 0;     // Of all its runs.
    double score = 0;    // The same, if a cost counts in proportion to the orders before it.
  };

  void open(const RouteView& view) {
    entrants_.push_back({make_fleet_planner(setup_)});
    for (auto& rule : make_thresholds(view)) entrants_.push_back({std::move(rule)});
    start(planner, view);
    renew_the_thresholds(view);
    scored_ = view.released;
  }

  void start(std::size_t entrant, const RouteView& view) {
    Entrant& own = entrants_[entrant];
    own.run = std::make_unique<ShadowRun>(*own.rule, ShadowRun::Kind{.learns = entrant == planner},
                                          setup_, view);
    own.run->catch_up(view);
    own.charged = 0;
    for (const std::size_t lane : view.pending)
      own.charged += to_double(view.lanes[lane].delay_at(view.now));
  }

  /// They need no past, so their copies of the orders can stay short.
  void renew_the_thresholds(const RouteView& view) {
    for (std::size_t entrant = planner + 1; entrant < entrants_.size(); ++entrant)
      start(entrant, view);
    renew_at_ = view.released + orders_in_a_copy;
  }

  /// Older costs fade, since the planner gets better as it learns.
  void keep_the_scores(const RouteView& view) {
    const double fade = static_cast<double>(std::exchange(scored_, view.released)) /
                        static_cast<double>(view.released);
    for (Entrant& each : entrants_) {
      each.run->catch_up(view);
      const double so_far = each.run->cost() + each.run->pending_delay(view.now);
      const double more = so_far - std::exchange(each.charged, so_far);
      each.cost += more;
      each.score = fade * each.score + more;
    }
  }

  /// It takes the cost of one usual departure to win the lead, and of two more to beat the planner.
  std::size_t best_entrant(const RouteView& view) const {
    const double usual =
        std::ranges::min_element(entrants_, {}, &Entrant::cost)->cost / (departures_ + 1);
    const auto standing = [&](std::size_t entrant) {
      double score = entrants_[entrant].score;
      for (const std::size_t lane : entrants_[entrant].run->pending())
        score += to_double(flat_price(view, lane));
      return score - usual * ((entrant == leader_ ? 1 : 0) + (entrant == planner ? 2 : 0));
    };
    std::size_t best = leader_;
    double least = standing(best);
    for (std::size_t entrant = 0; entrant < entrants_.size(); ++entrant) {
      if (const double own = standing(entrant); own < least)
        std::tie(best, least) = std::pair(entrant, own);
    }
    return best;
  }

  Setup setup_;
  std::vector<Entrant> entrants_;
  std::size_t leader_ = planner;
  std::size_t scored_ = 0;  // So many released orders.
  std::size_t renew_at_ = 0;
  double departures_ = 0;
};

}  // namespace

std::unique_ptr<Policy> make_fleet_contest(const Setup& setup) {
  return std::make_unique<FleetContest>(setup);
}

}  // namespace batchsim::policies
