// The learnt planner and the plain one compete, and a guard keeps the proved ratio.
#include "adaptive/learned_future.hpp"
#include "forecast/forecast_plan.hpp"
#include "planning/card_future.hpp"
#include "planning/tail_chooser.hpp"
#include "planning/trip_planner.hpp"
#include "simulation/lane_loop.hpp"
#include "types.hpp"
#include "wrappers/cutoff_account.hpp"
#include "wrappers/deadline_account.hpp"
#include "wrappers/fleet_contest.hpp"
#include "wrappers/lane_contest.hpp"
#include "wrappers/phase_account.hpp"
#include "wrappers/route_contest.hpp"

namespace batchsim::policies {
namespace {

/// In deliveries, for each lane. A guard with none would never let go at T = 0.
constexpr Count adaptive_allowance = 2;

/// Unlike `horizon`, it does not plan a crowded window again after every vehicle.
template <Future Model>
using VehiclePlanner = Horizon<ChargeChooser<VehiclePlan, Model, 256>>;

/// `horizon` with what the lane's past says of its future, and then without. Under a card both come
/// twice: as they plan for the card, which is rough, and as they do for a flat price.
std::vector<std::unique_ptr<Policy>> make_planners(Setup setup) {
  std::vector<std::unique_ptr<Policy>> planners;
  if (setup.tariff != nullptr) {
    planners.push_back(std::make_unique<CardHorizon>(setup, std::make_unique<DemandModel>(setup)));
    planners.push_back(make_horizon(setup));
    setup.tariff = nullptr;
  }
  if (setup.rules.any()) {
    planners.push_back(std::make_unique<VehiclePlanner<LearnedFuture>>(setup));
    planners.push_back(std::make_unique<VehiclePlanner<RuledTailCharge>>(setup));
  } else {
    planners.push_back(std::make_unique<Horizon<ChargeChooser<WindowPlan, LearnedFuture>>>(setup));
    planners.push_back(make_horizon(setup));
  }
  return planners;
}

/// Follows the forecast's plan for as long as it has foretold every order, and the best of the
/// planners from then on.
class Learner final : public Policy {
 public:
  explicit Learner(const Setup& setup) : contest_(setup, make_planners(setup)) {
    // A forecast has neither loads nor due dates, so its plan is right only where they do not
    // count.
    const DispatchRules& rules = setup.rules;
    if (setup.forecast && !rules.tariff && !rules.due_dates && !(rules.loads && rules.capacity > 0))
      trusted_.emplace(setup);
  }

  Decision decide(const View& view) override {
    if (trusted_ && !trusted_->has_come_true(view)) trusted_.reset();
    return trusted_ ? trusted_->follow_with_care(view) : contest_.decide(view);
  }

  Patience patience(const View& view) const override {
    return trusted_ ? Patience{} : contest_.patience(view);
  }

  void take_surprise(bool rewritten) override {
    if (rewritten) trusted_.reset();
    contest_.take_surprise(rewritten);
  }

 private:
  std::optional<ForecastPlan> trusted_;
  LaneContest contest_;
};

std::unique_ptr<Policy> make_adaptive(const Setup& setup) {
  if (setup.tariff != nullptr) return make<Learner>(setup);  // Nothing is proved with a card.
  if (setup.rules.any())
    return std::make_unique<Guard<Learner, CutoffAccount>>(setup, adaptive_allowance);
  // Up to T = 5D/3, `relay` has the lowest proved ratio without rules.
  if (3 * setup.lookahead <= 5 * setup.break_even)
    return std::make_unique<InlinedPlanner<Guard<Learner, DeadlineAccount>>>(setup, Proof::relay,
                                                                             adaptive_allowance);
  return std::make_unique<Guard<Learner, PhaseAccount>>(setup, Ratio::proved(setup),
                                                        adaptive_allowance);
}

std::unique_ptr<Policy> make_adaptive_for_a_route(const Setup& setup) {
  if (!setup.shares_trips) return make_fleet_contest(setup);
  std::vector<std::unique_ptr<RoutePolicy>> rules;
  rules.push_back(std::make_unique<TripPlanner<LearnedFuture>>(setup));
  rules.push_back(std::make_unique<TripPlanner<RuledTailCharge>>(setup));
  rules.emplace_back(static_cast<RoutePolicy*>(canorder().make(setup).release()));
  return make_route_contest(setup, std::move(rules));
}

}  // namespace

PolicyType adaptive() {
  return {.name = "adaptive",
          .rule = "the best plan delivers now, given what the lane's past says of its future",
          .make = make_adaptive,
          .guarantee =
              "the lower of relay's and assured's, plus the cost of two deliveries for "
              "each lane; proved, but none with a tariff, a fleet or fines, or on a route",
          .foresight = Foresight::optional,
          .make_for_routes = make_adaptive_for_a_route,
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
