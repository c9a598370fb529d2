#include "simulation/dock.hpp"

#include <algorithm>
#include <cassert>

namespace batchsim {

void Dock::release_consignments(View& view) {
  for (; released_ < queue_.size() && queue_.release(released_) <= view.now; ++released_) {
    const Consignment& orders = queue_.consignments[released_];
    load_ += orders.load;
    while (!promises_.empty() && queue_.consignments[promises_.back()].latest >= orders.latest)
      promises_.pop_back();
    promises_.push_back(released_);
  }
  view.latest_departure = queue_.consignments[promises_.front()].latest;
}

Departure Dock::send_full(View& view) {
  assert(vehicle_is_full());
  Departure departure = next_vehicles(view);
  load_ -= departure.load;
  take_points(view, departure.delivery);
  departure.aboard = aboard_;
  if (!queue_.plain()) take_consignments(departure.delivery.orders);
  view.latest_departure =
      view.pending_orders == 0
          ? never
          : queue_.latest(queue_.plain() ? view.delivered : promises_.front(), hours_);
  return departure;
}

Departure Dock::next_vehicles(const View& view) const {
  const Load capacity = queue_.rules.capacity;
  Departure departure{{view.now, 0, {}}, 0, Cause::capacity};
  Delivery& delivery = departure.delivery;
  if (!queue_.rules.loads) {
    const auto each = static_cast<Count>(capacity);
    const Count at_front = queue_.points[view.delivered].count - view.taken;
    if (at_front > each) delivery.vehicles = at_front / each;
    departure.load = delivery.orders = delivery.vehicles * each;
    return departure;
  }
  for (std::size_t i = front_;
       i == front_ || (i < released_ && departure.load + queue_.load(i) <= capacity); ++i) {
    delivery.orders += queue_.count(i);
    departure.load += queue_.load(i);
  }
  if (departure.load > capacity) delivery.vehicles = vehicles_for(departure.load, capacity);
  return departure;
}

void Dock::take_points(View& view, Delivery& delivery) {
  aboard_.clear();
  for (Count left = delivery.orders; left > 0;) {
    const Release point = queue_.points[view.delivered];
    const Count part = std::min(left, point.count - view.taken);
    aboard_.push_back({point.time, part});
    delivery.delay += part * (view.now - point.time);
    left -= part;
    if (view.taken + part == point.count) {
      if (view.taken > 0) restore_count(view);
      ++view.delivered;
      continue;
    }
    if (points_.empty()) points_.assign(queue_.points.begin(), queue_.points.end());
    view.taken += part;
    split_point_ = view.delivered;
    points_[split_point_].count -= part;
  }
  view.pending_orders -= delivery.orders;
  view.pending_delay -= delivery.delay;
}

void Dock::take_consignments(Count orders) {
  for (; orders > 0 && queue_.count(front_) <= orders; ++front_) orders -= queue_.count(front_);
  while (!promises_.empty() && promises_.front() < front_) promises_.pop_front();
  if (orders == 0) return;
  if (consignments_.empty()) {
    consignments_.assign(queue_.consignments.begin(), queue_.consignments.end());
    queue_.consignments = consignments_;
  }
  if (split_ && split_->first < front_) consignments_[split_->first] = split_->second;
  if (!split_ || split_->first < front_) split_ = {front_, consignments_[front_]};
  consignments_[front_].load = consignments_[front_].count -= orders;
}

void Dock::restore_count(View& view) {
  points_[split_point_] = queue_.points[split_point_];
  view.taken = 0;
}

}  // namespace batchsim
