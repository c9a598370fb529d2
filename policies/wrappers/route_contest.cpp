#include "wrappers/route_contest.hpp"

#include <deque>
#include <utility>

#include "wrappers/shadow_run.hpp"
#include "wrappers/standings.hpp"

namespace batchsim::policies {
namespace {

/// The real route never has an order pending that has left in the leader's run. So it pays no more
/// than the leader does, apart from the stops that make this true again after a change of leader.
class RouteContest final : public RoutePolicy {
 public:
  RouteContest(const Setup& setup, std::vector<std::unique_ptr<RoutePolicy>> rules)
      : setup_(setup),
        rules_(std::move(rules)),
        charged_(rules_.size()),
        standings_(rules_.size()) {}

  RouteDecision decide_trip(const RouteView& view) override {
    if (runs_.empty()) {
      usual_trip_ = price_of(view.pending, view);
      for (const auto& rule : rules_)
        runs_.emplace_back(*rule, ShadowRun::Kind{.on_a_route = true, .learns = true}, setup_,
                           view);
    }
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      runs_[i].catch_up(view);
      const double cost = likely_cost(runs_[i], view);
      standings_.charge(i, cost - std::exchange(charged_[i], cost));
    }
    const std::size_t best = standings_.settle(trips_, usual_trip_);
    std::vector<std::size_t> lanes = runs_[leader_].lanes_ahead_of(view);
    if (best != leader_) {
      std::vector<std::size_t> others = runs_[best].lanes_ahead_of(view);
      if (standings_.behind(leader_) > price_of(others, view) - price_of(lanes, view)) {
        leader_ = best;
        lanes = std::move(others);
      }
    }
    if (!lanes.empty()) {
      usual_trip_ += (price_of(lanes, view) - usual_trip_) / std::min(++trips_, 16.0);
      return RouteDecision::serve(std::move(lanes), "the rule that has cost least has a trip now");
    }
    Time alarm = never;
    for (const ShadowRun& run : runs_) alarm = std::min(alarm, run.next_time());
    return RouteDecision::wait_until(alarm, "the rule that has cost least waits");
  }

 private:
  /// What the run has cost so far, and about what its pending orders will still cost.
  static double likely_cost(const ShadowRun& run, const RouteView& view) {
    const double delay = run.pending_delay(view.now);
    const double price = std::max(to_double(view.trip), price_of(run.pending(), view));
    return run.cost() + delay + still_to_pay(delay, price);
  }

  static double price_of(std::span<const std::size_t> lanes, const RouteView& view) {
    Cost price = lanes.empty() ? Cost{} : view.trip;
    for (const std::size_t lane : lanes) price += view.lanes[lane].stop;
    return to_double(price);
  }

  Setup setup_;
  std::vector<std::unique_ptr<RoutePolicy>> rules_;
  std::deque<ShadowRun> runs_;
  std::vector<double> charged_;  // To each rule, in the standings.
  Standings standings_;
  std::size_t leader_ = 0;
  double trips_ = 0;
  double usual_trip_ = 0;  // Its price, with its stops.
};

}  // namespace

std::unique_ptr<Policy> make_route_contest(const Setup& setup,
                                           std::vector<std::unique_ptr<RoutePolicy>> rules) {
  return std::make_unique<RouteContest>(setup, std::move(rules));
}

}  // namespace batchsim::policies
