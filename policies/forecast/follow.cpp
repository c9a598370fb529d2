#include "forecast/forecast_plan.hpp"
#include "simple/cutoff_rule.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

class Follow final : public Policy {
 public:
  explicit Follow(const Setup& setup)
      : delivery_cost_(setup.delivery_cost()), hours_(setup.rules), plan_(setup) {}

  Decision decide(const View& view) override {
    const Time due = plan_.next_delivery(view.now);
    if (due == never) return last_departure_within(delivery_cost_, view, hours_);
    return due == view.now ? Decision::deliver("the forecast's plan delivers now")
                           : Decision::wait_until(due, "the forecast's plan delivers later");
  }

 private:
  Cost delivery_cost_;
  OpeningHours hours_;
  ForecastPlan plan_;
};

}  // namespace

PolicyType follow() {
  return {
      .name = "follow",
      .rule = "the best schedule for the forecast does; past its end, the delay is about to pass D",
      .make = make<Follow>,
      .sight = Sight::none,
      .guarantee = "unbounded",
      .foresight = Foresight::required,
      .memory = Memory::recent};
}

}  // namespace batchsim::policies
