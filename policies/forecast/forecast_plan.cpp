#include "forecast/forecast_plan.hpp"

#include <utility>

#include "offline/ruled_optimum.hpp"

namespace batchsim::policies {

std::vector<Delivery> plan_for(std::span<const Release> forecast, DispatchRules rules,
                               Time break_even) {
  if (std::exchange(rules.loads, false)) rules.capacity = 0;
  std::vector<Delivery> plan;
  if (!forecast.empty()) ruled_optimum({forecast, {}, rules}, {1 * break_even}, &plan);
  return plan;
}

ForecastPlan::ForecastPlan(const Setup& setup)
    : forecast_(setup.forecast.value_or(std::span<const Release>())),
      plan_(plan_for(forecast_, setup.rules, setup.break_even)) {
  if (setup.rules.capacity == 0 || setup.rules.loads) return;
  std::erase_if(plan_, [&](const Delivery& delivery) {
    return delivery.orders == delivery.vehicles * setup.rules.capacity;
  });
}

Time ForecastPlan::next_delivery(Time time) {
  while (next_ < plan_.size() && plan_[next_].time < time) ++next_;
  return next_ < plan_.size() ? plan_[next_].time : never;
}

bool ForecastPlan::has_come_true(const View& view) {
  for (; checked_ < view.known.size(); ++checked_) {
    Release point = view.known[checked_];
    point.count += checked_ == view.delivered ? view.taken : 0;
    if (checked_ == forecast_.size() || forecast_[checked_] != point) return false;
  }
  return checked_ == forecast_.size() || forecast_[checked_].time > view.known_until;
}

Decision ForecastPlan::follow_with_care(const View& view) {
  Time until = next_delivery(view.now);
  if (until == view.now)
    return Decision::deliver("the forecast has come true so far, and its plan delivers now");
  if (checked_ < forecast_.size())
    until = std::min(until, std::max(view.now + Time(1), forecast_[checked_].time - view.lead));
  return Decision::wait_until(until,
                              "the forecast has come true so far, and its plan delivers later");
}

}  // namespace batchsim::policies
