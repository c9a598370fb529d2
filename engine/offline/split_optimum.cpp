// A full vehicle may always leave at once, and any other delivery empties the queue. So all that
// matters of a schedule's past is its cost and how many orders it holds, which is below Q.
#include "offline/split_optimum.hpp"

#include <boost/heap/priority_queue.hpp>
#include <cassert>
#include <deque>
#include <functional>
#include <map>

#include "base/parallel.hpp"

namespace batchsim {
namespace {

/// Keeps the schedules that may still turn out best, so that the optimum takes O(log n) a
/// departure.
///
/// A schedule's key is the number of orders that had come, modulo Q, when it last emptied the
/// queue. The key never changes, and it tells how many orders the schedule holds now. Picture the
/// keys on a ring. Start at the schedule that holds most, which is the cheapest, and go round: each
/// next one holds fewer orders and has cost more. The seam is the step from the last back to the
/// first.
///
/// New orders change who holds most, so they only move the seam. As time passes, a schedule that
/// holds more pays more delay, and so loses its lead over the next one at a steady rate. Once the
/// lead is gone it can never win, and is dropped.
class Ring {
 public:
  Ring(Count capacity, Prices prices, Time start)
      : capacity_(capacity), weight_(prices.weight), now_(start) {
    last_ = plans_.emplace(0, Plan{prices.delivery + weight_ * capacity * start, 0}).first;
  }

  /// Moves on to a departure at which a schedule may hold `most` of the orders so far.
  void advance(Time time, Count most) {
    last_->second.gap += weight_ * capacity_ * (time - now_);
    now_ = time;
    while (!closings_.empty() && closings_.top().first <= time) {
      const auto plan = plans_.find(closings_.top().second);
      closings_.pop();
      if (plan != plans_.end() && plan != last_ && gap(plan) <= Cost{}) drop(plan);
    }
    while (held(after(last_)) > most) drop(after(last_));
  }

  /// Adds the orders of departure number `step`, from 1. Returns the step at which the cheapest
  /// schedule last emptied the queue.
  std::uint32_t add(Count orders, std::uint32_t step) {
    const auto old_last = last_;
    residue_ = (residue_ + orders) % capacity_;
    const auto first = plans_.upper_bound(residue_);
    last_ = before(first);
    const std::uint32_t cheapest = after(last_)->second.emptied;
    if (last_->first != residue_) {  // The cheapest one and a delivery make a new schedule.
      const auto neighbour = last_;
      const Cost gap_now = gap(neighbour);
      last_ = plans_.emplace_hint(first, residue_, Plan{{}, step});
      neighbour->second.gap = gap_now + rate(neighbour) * now_;
      last_->second.gap = rate(last_) * now_;
      if (neighbour != old_last) watch(neighbour);
    }
    watch(old_last);
    return cheapest;
  }

  /// The step of the last delivery that is not full, in the best schedule that holds nothing.
  std::uint32_t emptied() const { return last_->second.emptied; }

 private:
  struct Plan {
    Cost gap;  // What the next one costs more, taken back to time 0 at the present rate.
    std::uint32_t emptied;
  };
  using Place = std::map<Count, Plan>::iterator;

  Place after(Place plan) { return ++plan == plans_.end() ? plans_.begin() : plan; }
  Place before(Place plan) { return std::prev(plan == plans_.begin() ? plans_.end() : plan); }
  Count held(Place plan) const { return (residue_ - plan->first + capacity_) % capacity_; }
  Count rate(Place plan) {
    const Count apart = after(plan)->first - plan->first;
    return weight_ * (apart > 0 ? apart : apart + capacity_);
  }
  Cost gap(Place plan) { return plan->second.gap - rate(plan) * now_; }

  void watch(Place plan) {
    if (plan != last_) closings_.push({now_ + time_to_accrue(gap(plan), rate(plan)), plan->first});
  }

  void drop(Place plan) {
    assert(plan != last_);
    const auto neighbour = before(plan);
    neighbour->second.gap += plan->second.gap;
    plans_.erase(plan);
    watch(neighbour);
  }

  Count capacity_;
  Count weight_;
  Time now_;
  Count residue_ = 0;  // The residue of all orders so far.
  std::map<Count, Plan> plans_;
  Place last_;  // The one that holds least. The seam comes after it.
  // When each gap closes. An entry may be out of date, and is then passed over.
  boost::heap::priority_queue<std::pair<Time, Count>, boost::heap::compare<std::greater<>>>
      closings_;
};

/// Calls `visit(time, first, end)` for each departure, with the consignments that it is first for.
template <class Visit>
void for_each_departure(const Queue& queue, Visit visit) {
  OpeningHours hours(queue.rules);
  for (std::size_t first = 0, end = 0, departures = 0; first < queue.size(); first = end) {
    const Time time = hours.next(queue.release(first));
    while (end < queue.size() && queue.release(end) <= time) ++end;
    check_stop(++departures);
    visit(time, first, end);
  }
}

/// For each step, whether the optimum empties the queue then.
std::vector<bool> emptying_steps(const Queue& queue, Prices prices) {
  OpeningHours hours(queue.rules);
  Ring ring(static_cast<Count>(queue.rules.capacity), prices, hours.next(queue.release(0)));
  std::vector<std::uint32_t> previous{0};
  std::deque<std::pair<Time, Count>> promises;  // By when so many orders must have left.
  Count orders = 0;
  Count gone = 0;
  for_each_departure(queue, [&](Time time, std::size_t first, std::size_t end) {
    for (; !promises.empty() && promises.front().first < time; promises.pop_front())
      gone = promises.front().second;
    ring.advance(time, orders - gone);
    const Count before = orders;
    for (std::size_t i = first; i < end; ++i) {
      orders += queue.count(i);
      const Time latest = queue.latest(i, hours);
      while (!promises.empty() && promises.back().first >= latest) promises.pop_back();
      promises.emplace_back(latest, orders);
    }
    previous.push_back(ring.add(orders - before, static_cast<std::uint32_t>(previous.size())));
  });
  std::vector<bool> empties(previous.size());
  for (std::uint32_t step = ring.emptied(); step > 0; step = previous[step]) empties[step] = true;
  return empties;
}

}  // namespace

Tally split_optimum(const Queue& queue, Prices prices, std::vector<Delivery>* schedule) {
  const std::vector<bool> empties = emptying_steps(queue, prices);
  const auto capacity = static_cast<Count>(queue.rules.capacity);
  Tally tally;
  std::size_t front = 0;
  Count taken = 0;  // Orders taken from the consignment at the front.
  Count pending = 0;
  const auto send = [&](Time time, Count vehicles, Count orders) {
    if (orders == 0) return;
    Delivery delivery{time, orders, {}, vehicles};
    for (pending -= orders; orders > 0;) {
      const Count part = std::min(orders, queue.count(front) - taken);
      delivery.delay += part * (time - queue.release(front));
      orders -= part;
      taken = (taken + part) % queue.count(front);
      front += taken == 0 ? 1 : 0;
    }
    tally += prices.of(delivery);
    if (schedule != nullptr) schedule->push_back(delivery);
  };
  std::size_t step = 0;
  for_each_departure(queue, [&](Time time, std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) pending += queue.count(i);
    // A schedule lists vehicles together only if they are alike.
    while (pending >= capacity) {
      const Count vehicles = std::max<Count>(1, (queue.count(front) - taken) / capacity);
      send(time, vehicles, vehicles * capacity);
    }
    if (empties[++step]) send(time, 1, pending);
  });
  assert(pending == 0);
  return tally;
}

}  // namespace batchsim
