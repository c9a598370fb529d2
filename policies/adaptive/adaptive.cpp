// Planners and simple rules compete, and a guard keeps the proved ratio.
#include "adaptive/entrants.hpp"
#include "adaptive/scarcity.hpp"
#include "forecast/forecast_plan.hpp"
#include "simulation/lane_loop.hpp"
#include "types.hpp"
#include "wrappers/cutoff_account.hpp"
#include "wrappers/deadline_account.hpp"
#include "wrappers/lane_by_lane.hpp"
#include "wrappers/phase_account.hpp"
#include "wrappers/remote_rules.hpp"

namespace batchsim::policies {
namespace {

/// In deliveries, for each lane. A guard with none would never let go at T = 0.
constexpr Count adaptive_allowance = 2;

/// Follows the forecast's plan for as long as it has foretold every order, and the best of the
/// planners from then on.
class Learner final : public Policy {
 public:
  explicit Learner(const Setup& setup) : contest_(setup, entrants_for_a_lane(setup)) {
    // A forecast has neither loads nor due dates, so its plan is right only where they do not
    // count.
    const DispatchRules& rules = setup.rules;
    if (setup.forecast && setup.fines == nullptr && !rules.tariff && !rules.due_dates &&
        !(rules.loads && rules.capacity > 0))
      trusted_.emplace(setup);
  }

  Decision decide(const View& view) override {
    if (trusted_ && !trusted_->has_come_true(view)) trusted_.reset();
    if (trusted_) return trusted_->follow_with_care(view);
    if (contest_.needs_review(view.deliveries)) contest_.review(view);
    return contest_.leader().decide(view);
  }

  Patience patience(const View& view) const override {
    return trusted_ || contest_.needs_review(view.deliveries) ? Patience{}
                                                              : contest_.leader().patience(view);
  }

  void take_surprise(bool rewritten) override {
    if (rewritten) trusted_.reset();
    contest_.take_surprise(rewritten);
  }

 private:
  std::optional<ForecastPlan> trusted_;
  Contest contest_;
};

std::unique_ptr<Policy> make_adaptive(const Setup& setup) {
  // Nothing is proved with a card or with fines.
  if (setup.tariff != nullptr || setup.fines != nullptr) return make<Learner>(setup);
  if (setup.rules.any())
    return std::make_unique<Guard<Learner, CutoffAccount>>(setup, adaptive_allowance);
  // Up to T = 5D/3, `relay` has the lowest proved ratio without rules.
  if (3 * setup.lookahead <= 5 * setup.break_even)
    return std::make_unique<InlinedPlanner<Guard<Learner, DeadlineAccount>>>(setup, Proof::relay,
                                                                             adaptive_allowance);
  return std::make_unique<Guard<Learner, PhaseAccount>>(setup, Ratio::proved(setup),
                                                        adaptive_allowance);
}

/// A fleet changes nothing until a lane has lacked a vehicle, or is about to.
std::unique_ptr<Policy> make_adaptive_for_a_dock(const Setup& setup) {
  if (setup.shares_trips)
    return make_dock_contest(setup, entrants_for_a_route(setup),
                             [](const RouteView&) { return true; });
  if (setup.service.any() || setup.deliveries_are_free)
    return make_dock_contest(setup,
                             entrants_for_servers(setup, make_plain_until_bound<make_adaptive>),
                             [](const RouteView&) { return true; });
  auto each_alone = std::make_unique<OnEachLane>(setup, make_plain_until_bound<make_adaptive>);
  const auto opens = [lanes = each_alone.get(),
                      scarcity = Scarcity(setup)](const RouteView& view) mutable {
    return lanes->has_lacked_a_vehicle() || (view.free_vehicles() > 0 && scarcity.is_tight(view));
  };
  return make_dock_contest(setup, entrants_for_a_fleet(setup, std::move(each_alone)), opens);
}

}  // namespace

PolicyType adaptive() {
  return {.name = "adaptive",
          .rule = "its best plan says so; it learns from the past, and usually costs least",
          .make = make_plain_until_bound<make_adaptive>,
          .guarantee =
              "the lower of relay's and assured's, plus the cost of two deliveries for "
              "each lane; proved, and Coq checks the guard's steps without rules. None with a "
              "tariff, a fleet or fines, or on a route",
          .foresight = Foresight::optional,
          .make_for_routes = make_adaptive_for_a_dock,
          .memory = Memory::learnt};
}

PolicyType planned() {
  PolicyType type = adaptive();
  type.name = "planned";
  type.rule = "each lane's policy in the lanes table says so; for a lane with none, adaptive";
  type.guarantee = "the weakest of the lanes' policies'";
  type.follows_the_lanes = true;
  return type;
}

}  // namespace batchsim::policies
