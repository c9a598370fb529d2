// The dual solution of the offline problem. docs/theory/proof-reserve.md defines its terms.
#pragma once

#include <algorithm>
#include <compare>
#include <vector>

#include "batchsim/policy.hpp"

namespace batchsim::policies {

/// The first so many points of a lane.
struct Prefix {
  std::size_t points = 0;
  Count orders = 0;
  Cost moment;  ///< The sum of count * time.

  void add(Release point) {
    ++points;
    orders += point.count;
    moment += point.count * point.time;
  }
  void extend(std::span<const Release> all, std::size_t to) {
    while (points < to) add(all[points]);
  }
  /// The delay at `time` of its orders that are not in `shorter`.
  Cost delay_after(const Prefix& shorter, Time time) const {
    return (orders - shorter.orders) * time - (moment - shorter.moment);
  }
};

/// A time that may lie between two ticks: `whole`, and `above / below` of a tick more.
struct ExactTime {
  Time whole;
  Count above = 0;
  Count below = 1;

  double rest() const {
    return above == 0 ? 0 : static_cast<double>(above) / static_cast<double>(below);
  }
  Time rounded_up() const { return whole + Time(above > 0 ? 1 : 0); }
  friend ExactTime operator+(Time time, ExactTime span) {
    return {time + span.whole, span.above, span.below};
  }
};

/// The orders after one tight time, up to and with the next. They share a deadline, which is the
/// exact fraction `tight + residual / orders`.
struct Group {
  Prefix end;
  Cost optimum;  ///< The optimum of the orders up to `end`.
  Time tight;
  Count orders = 0;
  Cost residual;  ///< The residual of all its orders, at `tight`.

  Cost residual_at(Time time) const { return residual - orders * (time - tight); }
  bool expired_by(Time time) const { return residual_at(time) <= Cost{}; }
  /// How its deadline compares with `time`.
  std::strong_ordering compared_with(ExactTime time) const {
    const Cost left = residual_at(time.whole);
    if (time.above == 0 || left < Cost{}) return left.ticks() <=> 0;
    return left.ticks() * time.below <=> Wide{orders} * time.above;
  }
  /// The residual of one order, and 0 after the deadline.
  double each_at(Time time) const {
    return expired_by(time) ? 0 : to_double(residual_at(time)) / static_cast<double>(orders);
  }
  ExactTime deadline() const {
    const Time whole = tight + time_to_accrue(residual + Cost(1), orders) - Time(1);
    return {whole, static_cast<Count>(residual_at(whole).ticks()), orders};
  }
  /// The last tick that is at least `span` before its deadline.
  Time last_tick_before(ExactTime span) const {
    const ExactTime own = deadline();
    return own.whole - span.whole -
           Time(Wide{own.above} * span.below < Wide{span.above} * own.below ? 1 : 0);
  }
  /// B(time) for a longer prefix, if this is the last group that has expired by then.
  Cost bound(const Prefix& prefix, Time time) const {
    return optimum + prefix.delay_after(end, time);
  }
};

/// Keeps the groups of a growing list of points, in O(1) amortised time for each. A new point
/// starts a group, and takes in those before it whose deadlines would be later than its own. So a
/// group is final once no point can come before its deadline.
class Deadlines {
 public:
  /// Where a search ended. A search that starts there is quick if its answer is near.
  using Cursor = std::size_t;

  explicit Deadlines(Cost delivery_cost) : delivery_cost_(delivery_cost) {}

  /// Takes in the view's points up to `edge`, and forgets groups that have left and expired.
  void look(const View& view, Time edge) {
    while (points() < view.known.size() && view.known[points()].time <= edge) {
      if (groups_.size() >= crowded_) forget(view);
      add(view.known[points()]);
    }
  }
  std::size_t points() const { return groups_.back().end.points; }

  const Group& last_expired(Time time, Cursor& cursor) const {
    return last_with(cursor, [&](const Group& group) { return group.expired_by(time); });
  }
  const Group& last_expired(ExactTime time, Cursor& cursor) const {
    return last_with(cursor,
                     [&](const Group& group) { return std::is_lteq(group.compared_with(time)); });
  }
  const Group& last_before(ExactTime time, Cursor& cursor) const {
    return last_with(cursor,
                     [&](const Group& group) { return std::is_lt(group.compared_with(time)); });
  }
  /// The last group that ends within the first `points`, and the one after it.
  std::span<const Group, 2> around(std::size_t points, Cursor& cursor) const {
    return std::span<const Group, 2>(
        &last_with(cursor, [&](const Group& group) { return group.end.points <= points; }), 2);
  }

 private:
  void add(Release point);
  void forget(const View& view);

  const Group& last_with(Cursor& cursor, auto holds) const {
    std::size_t at = std::min(std::max(cursor, forgotten_) - forgotten_, groups_.size() - 1);
    while (at > 0 && !holds(groups_[at])) --at;
    while (at + 1 < groups_.size() && holds(groups_[at + 1])) ++at;
    cursor = forgotten_ + at;
    return groups_[at];
  }

  Cost delivery_cost_;
  std::vector<Group> groups_ = std::vector<Group>(1);  // The first has left and expired.
  std::size_t forgotten_ = 0;
  std::size_t crowded_ = 64;
  Cursor at_last_point_ = 0;
};

}  // namespace batchsim::policies
