#include "planning/window_plan.hpp"

#include <algorithm>
#include <array>

namespace batchsim::policies {

void WindowPlan::make(const View& view, bool /*every_stop*/) {
  size_ = static_cast<std::uint32_t>(view.visible().size()) + 1;
  if (prefixes_.size() < size_ + 2) grow();
  if (!make_small(view)) make_large(view);
}

[[gnu::noinline]] void WindowPlan::make_large(const View& view) {
  planner_.reset();
  for (std::uint32_t prefix = 1; prefix <= size_; ++prefix) {
    const Release point = prefix == 1 ? Release{view.now, view.pending_orders}
                                      : view.known[view.released + prefix - 2];
    const std::uint32_t before = planner_.add(point);
    set(prefix, point, planner_.optimum(), before);
  }
  prefixes_[size_ + 1] = {planner_.bound(view.known_until) + delivery_cost_, {view.known_until, 0}};
}

[[gnu::noinline]] void WindowPlan::grow() {
  prefixes_.resize(2 * (std::size_t{size_} + 8));
  holders_.resize(prefixes_.size());
}

/// For a few points it is faster to try every start of the last batch, since no branch then depends
/// on the data. Each prefix has the line that `Planner` gives it, with the prefix in the low bits
/// of its values. Returns false if there are too many points, or if the values could overflow.
bool WindowPlan::make_small(const View& view) {
  constexpr std::int64_t most = 16;
  const std::span<const Release> visible = view.visible();
  if (size_ >= most) return false;
  const Time span = view.known_until - view.now;
  const Cost room = Cost(never.ticks() / most / 2) - most * delivery_cost_;
  if (view.pending_orders * span > room) return false;

  std::array<std::int64_t, most> intercepts;  // NOLINT(*-member-init): set before they are read.
  std::array<Count, most> orders_before;      // NOLINT(*-member-init)
  const auto delivery = static_cast<std::int64_t>(delivery_cost_.ticks());
  Count orders = view.pending_orders;
  std::int64_t moment = 0;
  intercepts[0] = orders_before[0] = 0;
  intercepts[1] = most * delivery + 1;
  orders_before[1] = most * orders;
  set(1, {view.now, orders}, Cost(delivery), 0);
  for (std::uint32_t prefix = 2;; ++prefix) {
    const Release point = prefix <= size_ ? visible[prefix - 2] : Release{view.known_until, 0};
    const std::int64_t time = (point.time - view.now).ticks();
    std::int64_t least = 0;
    for (std::uint32_t i = 1; i < prefix; ++i)
      least = std::min(least, intercepts[i] - orders_before[i] * time);
    const std::int64_t before = least & (most - 1);
    const std::int64_t cost = (least - before) / most + orders * time - moment + delivery;
    set(prefix, point, Cost(cost), static_cast<std::uint32_t>(before));
    if (prefix > size_) return true;
    orders += point.count;
    if (orders * span > room) return false;
    moment += point.count * time;
    intercepts[prefix] = most * (cost + moment) + prefix;
    orders_before[prefix] = most * orders;
  }
}

void WindowPlan::set(std::uint32_t prefix, Release point, Cost cost, std::uint32_t before) {
  prefixes_[0].first_batch = prefix;  // With no batch before it, the last one is the first.
  prefixes_[prefix] = {cost, point, to_double(cost), before, first_batch(before)};
}

Cost WindowPlan::cost_if_held(const View& view) {
  planner_.reset();
  const Release first = view.visible().front();
  planner_.add({first.time, first.count + view.pending_orders});
  for (const Release point : view.visible().subspan(1)) planner_.add(point);
  return planner_.optimum() + view.pending_orders * (first.time - view.now);
}

}  // namespace batchsim::policies
