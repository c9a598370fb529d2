#include "forecast/forecast_plan.hpp"
#include "learning/learned_future.hpp"
#include "planning/dock_horizon.hpp"
#include "planning/free_plan.hpp"
#include "planning/guard.hpp"

namespace batchsim::policies {
namespace {

/// In deliveries, for each lane. A guard with none would never let go at T = 0.
constexpr Count adaptive_allowance = 2;

/// Follows the forecast's plan for as long as it has foretold every order, and what it has learnt
/// from then on.
template <class Plan>
class Learner final : public Policy {
 public:
  explicit Learner(const Setup& setup) : learnt_(setup) {
    if (setup.forecast && !setup.rules.loads && !setup.rules.due_dates) trusted_.emplace(setup);
  }

  Decision decide(const View& view) override {
    if (trusted_ && !trusted_->has_come_true(view)) trusted_.reset();
    return trusted_ ? trusted_->follow_with_care(view) : learnt_.decide(view);
  }

  std::size_t idle_within(Cost most, const View& view) const {
    return trusted_ ? 0 : learnt_.idle_within(most, view);
  }

 private:
  std::optional<ForecastPlan> trusted_;
  DockHorizon<LearnedFuture, Plan> learnt_;
};

}  // namespace

PolicyType adaptive() {
  return {.name = "adaptive",
          .rule = "the best plan delivers now, given what the lane's past says of its future",
          .make = [](const Setup& setup) -> std::unique_ptr<Policy> {
            if (setup.rules.any())
              return std::make_unique<RuledGuard<Learner<DockPlan>>>(setup, adaptive_allowance);
            return std::make_unique<Guard<Learner<FreePlan>>>(setup, Ratio::of_certified(setup),
                                                              adaptive_allowance);
          },
          .guarantee = "that of guarded, plus the cost of two deliveries for each lane",
          .foresight = Foresight::optional};
}

}  // namespace batchsim::policies
