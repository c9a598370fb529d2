// The line-deque optimum. It serves the offline solvers and every planning policy.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "model/tally.hpp"

namespace batchsim {

/// Takes release points in order of time, and keeps F, the optimum of those so far, in O(1) each.
///
/// Each prefix i gives a line in x: F(i), plus the delay until x of the points after i. Their lower
/// envelope is bound(x), and a new point at r has F = D + bound(r). Later prefixes have smaller
/// slopes and x never goes back, so the envelope is a deque.
class Planner {
 public:
  /// A piece of the envelope: the plan that delivers `prefix` points optimally and holds the rest.
  struct Line {
    Cost intercept;       // F(prefix), plus the sum of count * time over the prefix.
    Count orders_before;  // The orders in the prefix.
    Time from;            // The first tick at which it is below the piece before it.
    std::uint32_t prefix;
    std::uint32_t deliveries;
  };

  explicit Planner(Cost delivery_cost) : delivery_cost_(delivery_cost) { reset(); }

  /// Forgets the points, but keeps the memory.
  void reset() {
    lines_[0] = {};
    end_ = 1;
    front_ = 0;
    orders_ = 0;
    moment_ = optimum_ = Cost{};
    points_ = deliveries_ = 0;
  }

  void reset(Cost delivery_cost) {
    delivery_cost_ = delivery_cost;
    reset();
  }

  /// Adds a point at which no delivery may be made. It leaves `optimum` out of date.
  void hold(Release point) {
    orders_ += point.count;
    moment_ += point.count * point.time;
    ++points_;
  }

  /// Adds a point, and returns how many points the optimum delivers before its last batch. Of
  /// several optima it takes the one with the longest last batch.
  [[gnu::always_inline]] std::uint32_t add(Release point) {
    optimum_ = bound(point.time) + delivery_cost_;
    const std::uint32_t before = lines_[front_].prefix;
    deliveries_ = lines_[front_].deliveries + 1;
    hold(point);
    push_line(point.time);
    return before;
  }

  Cost optimum() const { return optimum_; }
  Tally tally() const { return {optimum_ - Count{deliveries_} * delivery_cost_, deliveries_}; }
  std::size_t points() const { return points_; }

  /// The least that any schedule pays for the points so far, if the next one comes at `x` or later.
  /// No later call may have an earlier time.
  Cost bound(Time x) {
    while (front_ + 1 < end_ && lines_[front_ + 1].from <= x) ++front_;
    return value(lines_[front_], x);
  }

  /// The pieces of the bound from the latest time on. The last one is flat, at the optimum.
  std::span<const Line> envelope() const { return std::span(lines_).first(end_).subspan(front_); }
  Count slope(const Line& line) const { return orders_ - line.orders_before; }
  Cost value(const Line& line, Time x) const { return line.intercept - moment_ + slope(line) * x; }

 private:
  /// Adds the flat line at the optimum, and drops the pieces that it hides.
  [[gnu::always_inline]] void push_line(Time now) {
    const Cost intercept = optimum_ + moment_;
    const auto lead = [&](const Line& line, Time x) {
      return intercept - line.intercept - slope(line) * x;
    };
    Line* last = &lines_[end_ - 1];
    for (const Line* const first = &lines_[front_];
         last > first && lead(*last, last->from) < Cost{};)
      --last;
    assert(slope(*last) > 0);
    const Time from = now + time_to_accrue(lead(*last, now) + Cost(1), slope(*last));
    end_ = static_cast<std::size_t>(last - lines_.data()) + 2;
    *++last = {intercept, orders_, from, points_, deliveries_};
    if (last == &lines_.back()) [[unlikely]]
      make_room();
  }

  [[gnu::noinline]] void make_room() {
    std::copy(lines_.begin() + static_cast<std::ptrdiff_t>(front_), lines_.end(), lines_.begin());
    end_ -= std::exchange(front_, 0);
    lines_.resize(
        std::max({lines_.size(), 4 * end_, std::min<std::size_t>(256, 2 * lines_.size())}));
  }

  Cost delivery_cost_;
  Cost optimum_;
  Cost moment_;  // The sum of count * time over all points.
  Count orders_ = 0;
  std::uint32_t points_ = 0;
  std::uint32_t deliveries_ = 0;
  std::vector<Line> lines_ = std::vector<Line>(8);  // The deque, and always room for one more.
  std::size_t front_ = 0;
  std::size_t end_ = 0;
};

}  // namespace batchsim
