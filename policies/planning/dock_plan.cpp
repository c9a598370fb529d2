#include "planning/dock_plan.hpp"

#include <algorithm>

#include "model/queue.hpp"

namespace batchsim::policies {

DockPlan::DockPlan(const Setup& setup)
    : rules_(setup.rules), delivery_cost_(to_double(setup.break_even)), hours_(setup.rules) {}

void DockPlan::make(const View& view) {
  Holding pending{view.pending_orders, view.queue.empty() ? view.pending_orders : 0,
                  to_double(view.pending_delay), view.latest_departure};
  std::size_t next = 0;
  for (; next < view.queue.size() && view.queue[next].release <= view.now; ++next)
    pending.load += view.queue[next].load;
  const Queue visible{view.visible(), view.queue.subspan(next), rules_};
  now_ = view.now;
  plans_.assign(1, {pending});
  offer_departure();
  for (std::size_t i = 0; i < visible.size();) {
    advance(hours_.next(visible.release(i)));
    for (; i < visible.size() && visible.release(i) <= now_; ++i)
      add({visible.release(i), visible.count(i), never, visible.latest(i, hours_),
           visible.load(i)});
    offer_departure();
  }
  if (view.known_until <= now_) return;
  advance(view.known_until);
}

void DockPlan::advance(Time time) {
  if (rules_.promises())
    std::erase_if(plans_, [&](const Plan& plan) { return plan.held.latest < time; });
  const double elapsed = to_double(time - now_);
  for (Plan& plan : plans_) {
    const double delay = static_cast<double>(plan.held.orders) * elapsed;
    plan.cost += delay;
    plan.held.delay += delay;
  }
  now_ = time;
}

/// What the orders wait for their first departure is the same in every plan, so it is left out.
void DockPlan::add(const Consignment& orders) {
  const Load capacity = rules_.capacity;
  for (Plan& plan : plans_) {
    Holding& held = plan.held;
    if (rules_.loads && capacity > 0 && held.orders > 0 && held.load + orders.load > capacity) {
      plan.cost += delivery_cost_;
      held = {};
    }
    held.orders += orders.count;
    held.load += orders.load;
    held.latest = std::min(held.latest, orders.latest);
    if (capacity == 0 || held.load < capacity) continue;
    const Count vehicles = rules_.loads ? 1 : held.orders / static_cast<Count>(capacity);
    const Count left = rules_.loads ? 0 : held.orders - vehicles * static_cast<Count>(capacity);
    plan.cost += static_cast<double>(vehicles) * delivery_cost_;
    held = {left, left, 0, left > 0 ? orders.latest : never};
  }
}

void DockPlan::offer_departure() {
  const auto holds_more = [](const Plan& a, const Plan& b) {
    return a.held.orders > b.held.orders;
  };
  if (rules_.capacity > 0 && !std::is_sorted(plans_.begin(), plans_.end(), holds_more))
    std::sort(plans_.begin(), plans_.end(), holds_more);
  const Plan* cheapest = plans_.data();
  for (const Plan& plan : plans_) cheapest = plan.cost < cheapest->cost ? &plan : cheapest;
  plans_.push_back({{}, cheapest->cost + delivery_cost_, std::min(cheapest->first, now_)});

  auto kept = plans_.end() - 1;
  for (auto plan = kept; plan != plans_.begin();) {
    if ((--plan)->cost >= kept->cost) continue;
    kept -= plan->held.orders > kept->held.orders ? 1 : 0;
    *kept = *plan;
  }
  plans_.erase(plans_.begin(), kept);
}

}  // namespace batchsim::policies
