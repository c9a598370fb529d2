#include "planning/vehicle_plan.hpp"

#include <algorithm>
#include <cmath>

#include "base/flatten.hpp"
#include "model/queue.hpp"

namespace batchsim::policies {

namespace {

constexpr double trace = 1e-13;  // What adding up shares may be off by.

}  // namespace

VehiclePlan::VehiclePlan(const Setup& setup, bool by_card)
    : rules_(setup.rules),
      card_(by_card ? static_cast<const RateCard*>(setup.tariff) : nullptr),
      delivery_cost_(to_double(setup.break_even)),
      per_load_(rules_.capacity > 0 ? 1 / static_cast<double>(rules_.capacity) : 0),
      hours_(setup.rules),
      is_fined_(setup.fines != nullptr) {}

[[BATCHSIM_FLATTEN]] void VehiclePlan::make(const View& view, bool every_stop) {
  every_stop_ = every_stop;
  stops_.clear();
  const std::span<const Lot> open = view.open_lots;
  Load load = open.empty() ? view.pending_orders : 0;
  std::size_t next = 0;
  RateCard::Cargo cargo;
  for (; next < open.size() && open[next].release <= view.now; ++next) {
    load += open[next].load;
    if (card_ != nullptr) cargo = cargo + cargo_of(open[next]);
  }
  const Holding pending{static_cast<double>(view.pending_orders), to_double(Cost(load)) * per_load_,
                        to_double(view.pending_delay), view.latest_departure, cargo};
  const Queue visible{view.visible(), open.subspan(next), rules_};
  now_ = view.now;
  plans_.assign(1, {pending});
  offer_departure();
  for (std::size_t i = 0; i < visible.size();) {
    if (agreed_) {
      now_ = std::max(view.known_until, hours_.next(view.known.back().time));
      return;
    }
    advance(hours_.next(visible.release(i)));
    for (; i < visible.size() && visible.release(i) <= now_; ++i) add(visible.lot(i, hours_));
    offer_departure();
  }
  if (view.known_until > now_) advance(view.known_until);
}

void VehiclePlan::advance(Time time) {
  if (rules_.promises())
    std::erase_if(plans_, [&](const Plan& plan) { return plan.held.latest < time; });
  const double elapsed = to_double(time - now_);
  for (Plan& plan : plans_) {
    const double delay = plan.held.orders * elapsed;
    plan.cost += delay;
    plan.held.delay += delay;
  }
  now_ = time;
}

/// What the orders wait for their first departure is the same in every plan, so it is left out.
void VehiclePlan::add(const Lot& orders) {
  const Holding added{static_cast<double>(orders.weight(rules_.weight_unit)),
                      to_double(Cost(orders.load)) * per_load_, 0,
                      is_fined_ && rules_.promises()
                          ? hours_.latest_departure(orders.release, orders.due)
                          : orders.latest,
                      card_ != nullptr ? cargo_of(orders) : RateCard::Cargo{}};
  for (Plan& plan : plans_) {
    Holding& held = plan.held;
    held = {held.orders + added.orders, held.share + added.share, held.delay,
            std::min(held.latest, added.latest), held.cargo + added.cargo};
    if (held.share > 1 - trace) fill_vehicles(plan, added);
  }
}

void VehiclePlan::fill_vehicles(Plan& plan, const Holding& added) const {
  Holding& held = plan.held;
  plan.first = std::min(plan.first, now_);
  if (rules_.loads) {
    const bool fits = held.share < 1 + trace || held.orders == added.orders;
    const bool stays = !fits && added.share < 1 - trace;
    const Holding earlier{
        held.orders - added.orders,
        0,
        0,
        never,
        {held.cargo.load - added.cargo.load, held.cargo.rows - 1, held.cargo.heaviest}};
    plan.cost += fits ? fare(held) : stays ? fare(earlier) : fare(earlier) + fare(added);
    held = stays ? added : Holding{};
    return;
  }
  const auto capacity = static_cast<double>(static_cast<Count>(rules_.capacity));
  const double vehicles = std::floor(held.orders / capacity);
  const double left = held.orders - vehicles * capacity;
  plan.cost += vehicles * delivery_cost_;
  held = {left, left * per_load_, 0, left > 0 ? added.latest : never};
}

void VehiclePlan::offer_departure() {
  const auto holds_more = [](const Plan& a, const Plan& b) {
    return a.held.orders > b.held.orders;
  };
  if (rules_.capacity > 0 && !std::is_sorted(plans_.begin(), plans_.end(), holds_more))
    std::sort(plans_.begin(), plans_.end(), holds_more);
  const Plan* cheapest = plans_.data();
  double least = HUGE_VAL;
  for (const Plan& plan : plans_) {
    const double cost = card_ == nullptr ? plan.cost : plan.cost + fare(plan.held);
    cheapest = cost < least ? &plan : cheapest;
    least = std::min(least, cost);
  }
  const std::size_t before = cheapest->last;
  plans_.push_back(
      {{}, card_ == nullptr ? least + delivery_cost_ : least, std::min(cheapest->first, now_)});

  if (every_stop_) {
    stops_.push_back({now_, before});
    plans_.back().last = stops_.size();
  }
  auto kept = plans_.end() - 1;
  for (auto plan = kept; plan != plans_.begin();) {
    if ((--plan)->cost >= kept->cost) continue;
    kept -= plan->held.orders > kept->held.orders ? 1 : 0;
    *kept = *plan;
  }
  plans_.erase(plans_.begin(), kept);
  agreed_ = !every_stop_ && plans_.back().first != never &&
            std::ranges::count(plans_, plans_.back().first, &Plan::first) == std::ssize(plans_);
}

}  // namespace batchsim::policies
