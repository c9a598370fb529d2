#include "simulation/backlog.hpp"

#include <cassert>

namespace batchsim {

void Backlog::own_orders() {
  if (std::exchange(owns_, true)) return;
  own_points_.assign(queue_.points.begin(), queue_.points.end());
  own_lots_.assign(queue_.lots.begin(), queue_.lots.end());
  queue_.points = own_points_;
  queue_.lots = own_lots_;
}

/// To be called when they have changed, from the point of that number on.
void Backlog::lend_own_orders(View& view, std::size_t unchanged) {
  queue_.points = own_points_;
  queue_.lots = own_lots_;
  view.known = points().first(std::min(view.known.size(), unchanged));
  shown_ = released_;
}

/// Makes the pending orders wait for their release again. A split point forgets what it has lost.
void Backlog::unrelease(View& view) {
  view.released = view.delivered;
  released_ = front_;
  view.pending_delay = {};
  view.taken = orders_taken_ = 0;
  load_taken_ = 0;
  forget_the_pending(view);
}

Backlog::Place Backlog::add(Lot lot, View& view) {
  assert(lot.count > 0 && lot.head_start == Time{});
  own_orders();
  if (keeps_lots_) set_deadlines(lot, queue_.rules, queue_.fines != nullptr, hours_);
  if (view.released > 0 && lot.release <= points()[view.released - 1].time) {
    assert(keeps_lots_);
    unrelease(view);
  }
  if (front_ > 0 && lot.release <= own_lots_[front_ - 1].release) {
    const Time last = own_lots_[front_ - 1].release;
    lot.head_start = last - std::exchange(lot.release, last);
    if (view.delivered > 0 && points()[view.delivered - 1].time == last)
      own_points_[view.released = --view.delivered].count = 0;
  }

  auto point = own_points_.end();
  if (!own_points_.empty() && own_points_.back().time >= lot.release)
    point = std::ranges::lower_bound(own_points_, lot.release, {}, &Release::time);
  if (point == own_points_.end() || point->time > lot.release)
    point = own_points_.insert(point, {lot.release, 0});
  point->count += lot.weight(queue_.rules.weight_unit);
  const auto changed = static_cast<std::size_t>(point - own_points_.begin());
  Place place{own_lots_.size(), changed < view.known.size()};
  if (keeps_lots_) {
    const auto before = [this](const Lot& a, const Lot& b) {
      return shows_lots_ ? loads_before(a, b) : a.release - a.head_start < b.release - b.head_start;
    };
    if (place.lot > released_ && before(lot, own_lots_.back())) {
      const auto rest = std::span(own_lots_).subspan(released_);
      place.lot -=
          static_cast<std::size_t>(rest.end() - std::ranges::upper_bound(rest, lot, before));
    }
    own_lots_.insert(own_lots_.begin() + static_cast<std::ptrdiff_t>(place.lot), lot);
  }
  assert(changed >= view.released && place.lot >= released_);
  lend_own_orders(view, changed);
  return place;
}

void Backlog::remember(const Lot& lot, View& view) {
  assert(keeps_lots_ && open().empty() &&
         (front_ == 0 || departed().back().release <= lot.release));
  own_orders();
  set_deadlines(own_lots_.emplace_back(lot), queue_.rules, queue_.fines != nullptr, hours_);
  if (own_points_.empty() || own_points_.back().time < lot.release)
    own_points_.push_back({lot.release, 0});
  own_points_.back().count += lot.weight(queue_.rules.weight_unit);
  view.now = lot.release;
  view.delivered = view.released = own_points_.size();
  front_ = released_ = own_lots_.size();
  lend_own_orders(view, 0);
  view.known = points();
}

std::vector<Lot> Backlog::withdraw(std::uint32_t id, View& view) {
  unrelease(view);
  const auto first = std::ranges::find(own_lots_.begin() + static_cast<std::ptrdiff_t>(front_),
                                       own_lots_.end(), id, &Lot::id);
  const auto end =
      std::find_if(first, own_lots_.end(), [&](const Lot& lot) { return lot.id != id; });
  assert(first != end);
  std::vector<Lot> lots(first, end);
  own_lots_.erase(first, end);
  const auto point = std::ranges::lower_bound(own_points_, lots[0].release, {}, &Release::time);
  for (const Lot& lot : lots) point->count -= lot.weight(queue_.rules.weight_unit);
  if (point->count == 0) own_points_.erase(point);
  lend_own_orders(view, view.delivered);
  return lots;
}

void Backlog::release_lots(View& view, Time time) {
  for (; released_ < queue_.size() && queue_.release(released_) <= time; ++released_) {
    const Lot& lot = queue_.lots[released_];
    load_ += lot.load;
    if (queue_.rules.priorities) view.extra_weight += queue_.weight(released_) - lot.count;
    if (lot.head_start > Time{}) view.pending_delay += queue_.weight(released_) * lot.head_start;
    if (lot.latest == never) continue;
    while (!promises_.empty() && queue_.lots[promises_.back()].latest >= lot.latest)
      promises_.pop_back();
    promises_.push_back(released_);
  }
  view.latest_departure = earliest_promise();
}

Time Backlog::next_look_at_fines(const View& view, Time under_way,
                                 const std::function<Cost()>& price) {
  fines_->allow_for(under_way);
  queue_.plain() ? fines_->watch(queue_, view.delivered, view.released)
                 : fines_->watch(queue_, front_, released_);
  return fines_->next_look(view.now, price);
}

Departure Backlog::load_front(Count orders, const View& view) {
  assert(orders > 0 && orders <= view.real_pending_orders());
  const auto copy_front = [&](auto all, auto& aboard) {
    aboard.clear();
    for (Count left = orders; left > 0; left -= aboard.back().count) {
      aboard.push_back(all[aboard.size()]);
      aboard.back().count = std::min(left, aboard.back().count);
    }
    return decltype(all)(aboard);
  };
  Departure departure{{view.now, orders, {}}, orders};
  if (queue_.plain()) {
    departure.points = copy_front(points().subspan(view.delivered), points_aboard_);
    for (const auto [time, count] : points_aboard_)
      departure.delivery.delay += count * (view.now - time);
  } else {
    departure.lots = copy_front(open(), lots_aboard_);
    Lot& last = lots_aboard_.back();
    last.load = load_of_part(open()[lots_aboard_.size() - 1], last.count);
  }
  return departure;
}

/// Gives their weight.
Count Backlog::remove_lots(Count orders) {
  Count weight = 0;
  while (orders > 0) {
    Lot part = queue_.lots[front_];
    part.count = std::min(orders, part.count);
    part.load = load_of_part(queue_.lots[front_], part.count);
    orders -= part.count;
    weight += part.weight(queue_.rules.weight_unit);
    load_ -= part.load;
    if (part.count < queue_.count(front_)) {
      own_orders();
      own_lots_[front_].count -= part.count;
      own_lots_[front_].load -= part.load;
      orders_taken_ += part.count;
      load_taken_ += part.load;
    } else if (++front_; orders_taken_ > 0) {
      own_lots_[front_ - 1].count += std::exchange(orders_taken_, 0);
      own_lots_[front_ - 1].load += std::exchange(load_taken_, 0);
    }
  }
  while (!promises_.empty() && promises_.front() < front_) promises_.pop_front();
  return weight;
}

void Backlog::remove_some(Count orders, View& view) {
  if (fines_) fines_->forget();
  if (queue_.plain()) load_ -= orders;
  Count weight = queue_.plain() ? orders : remove_lots(orders);
  view.pending_orders -= weight;
  view.extra_weight -= weight - orders;
  for (; weight > 0 && points()[view.delivered].count <= weight; ++view.delivered) {
    weight -= points()[view.delivered].count;
    if (view.taken > 0) own_points_[view.delivered].count += std::exchange(view.taken, 0);
  }
  if (weight > 0) {
    own_orders();
    own_points_[view.delivered].count -= weight;
    view.taken += weight;
  }
  view.known = points().first(view.known.size());
  view.latest_departure = !queue_.plain()            ? earliest_promise()
                          : view.pending_orders == 0 ? never
                                                     : queue_.latest(view.delivered, hours_);
}

}  // namespace batchsim
