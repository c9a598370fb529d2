// The line-deque optimum. It serves the offline solvers and every planning policy.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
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
    lines_.clear();
    lines_.push_back({});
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
  std::uint32_t add(Release point) {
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
    while (front_ + 1 < lines_.size() && lines_[front_ + 1].from <= x) ++front_;
    return value(lines_[front_], x);
  }

  /// The pieces of the bound from the latest time on. The last one is flat, at the optimum.
  std::span<const Line> envelope() const { return std::span(lines_).subspan(front_); }
  Count slope(const Line& line) const { return orders_ - line.orders_before; }
  Cost value(const Line& line, Time x) const { return line.intercept - moment_ + slope(line) * x; }

 private:
  /// Adds the flat line at the optimum, and drops the pieces that it hides.
  void push_line(Time now) {
    while (lines_.size() > front_ + 1 && value(lines_.back(), lines_.back().from) > optimum_) {
      lines_.pop_back();
    }
    const Line& last = lines_.back();
    assert(slope(last) > 0);
    const Time from = now + time_to_accrue(optimum_ - value(last, now) + Cost(1), slope(last));
    if (lines_.size() == lines_.capacity() && front_ > lines_.size() / 2) {
      lines_.erase(lines_.begin(), lines_.begin() + static_cast<std::ptrdiff_t>(front_));
      front_ = 0;
    }
    lines_.push_back({optimum_ + moment_, orders_, from, points_, deliveries_});
  }

  Cost delivery_cost_;
  Cost optimum_;
  Cost moment_;  // The sum of count * time over all points.
  Count orders_ = 0;
  std::uint32_t points_ = 0;
  std::uint32_t deliveries_ = 0;
  std::vector<Line> lines_;
  std::size_t front_ = 0;
};

}  // namespace batchsim
