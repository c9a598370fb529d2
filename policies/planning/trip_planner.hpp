// Planning the trips of a route. docs/theory/planning.md has the method.
#pragma once

#include <cmath>

#include "planning/future.hpp"
#include "planning/recurrence.hpp"

namespace batchsim::policies {

/// Takes the route's orders as one stream, and plans trips that serve every lane with orders. When
/// a trip leaves, a lane stays behind if a later trip is likely to stop there soon.
template <Future Model>
class TripPlanner final : public RoutePolicy {
 public:
  explicit TripPlanner(const Setup& setup) : setup_(setup), hours_(setup.rules) {
    setup_.arguments = nullptr;
    setup_.rules = {.calendar = setup.rules.calendar};
  }

  RouteDecision decide_trip(const RouteView& view) override {
    const RouteLane all = pending_together(view);
    observe(view, all);
    if (const Time open = hours_.next(view.now); open > view.now)
      return RouteDecision::wait_until(open, "the dock is closed");
    const bool has_left = last_trip_ == view.now;
    const bool keeps_plan =
        !view.trip_leaves && view.now < kept_until_ && (trips_.empty() || trips_.back() > view.now);
    if (!keeps_plan) plan(view, view.trip_leaves && !has_left);
    // A model that has seen few orders may expect more for far too long, and no guard stops it.
    const Cost patience = most_trips_of_delay * Cost(view.trip + all.stop) - all.delay_at(view.now);
    if (trips_.empty() && patience <= Cost{}) trips_.push_back(view.now);
    if (!has_left && (view.trip_leaves || (!trips_.empty() && trips_.back() == view.now))) {
      std::vector<std::size_t> lanes = lanes_to_serve(view);
      note_trip(view);
      if (!lanes.empty())
        return RouteDecision::serve(std::move(lanes), "the best plan has a trip now");
    }
    std::erase(trips_, view.now);
    if (!trips_.empty())
      return RouteDecision::wait_until(trips_.back(), "the best plan has a trip later");
    // After a burst the values may change at every tick, which is not worth a question each.
    const Time change = std::max(
        std::min(future_->next_change(stream_),
                 view.now + time_to_accrue(std::max(patience, Cost{}), all.pending_orders)),
        view.now + time_to_accrue((view.trip + all.stop) / 1024, all.pending_orders));
    const Time last = hours_.last(change);
    return RouteDecision::wait_until(last > view.now ? last : hours_.next(change),
                                     "the best plan leaves everything");
  }

  void take_surprise(bool /*rewritten*/) override {
    trips_.clear();
    kept_until_ = Time{} - never;
    last_trip_ = never;
  }

 private:
  static constexpr std::size_t most_planned = 400;
  /// With no trip planned, one leaves when the pending delay would have paid for so many.
  static constexpr int most_trips_of_delay = 2;

  static RouteLane pending_together(const RouteView& view) {
    RouteLane all;
    for (const std::size_t number : view.pending) {
      all.stop += view.lanes[number].stop;
      all.pending_orders += view.lanes[number].pending_orders;
      all.moment += view.lanes[number].moment;
    }
    return all;
  }

  void note_trip(const RouteView& view) {
    kept_until_ = view.now;
    last_trip_ = view.now;
    recurrence_.at_a_trip(view);
  }

  void observe(const RouteView& view, const RouteLane& all) {
    for (; released_ < view.released; ++released_) recurrence_.observe(view.known[released_]);
    for (; seen_ < view.known.size(); ++seen_) {
      const RouteOrder& order = view.known[seen_];
      if (points_.empty() || points_.back().time < order.release)
        points_.push_back({order.release, 0});
      points_.back().count += order.count;
    }
    stream_ = {view.now, view.known_until,   view.known_until - view.now,
               points_,  all.pending_orders, all.delay_at(view.now)};
    const double worth = std::max(to_double(view.trip) + recurrence_.repeated_stops(),
                                  to_double(view.lanes[view.known[0].lane].stop) / 8);
    if (!future_ || std::abs(std::log(worth / to_double(setup_.break_even))) > 0.2) {
      setup_.break_even = Time(std::llround(worth));
      future_ = std::make_unique<Model>(setup_);
    }
    future_->observe(stream_);
  }

  /// Orders that would leave together.
  struct Batch {
    double weight = 0;
    double moment = 0;  // The sum of weight times release, measured from now.
    double stops = 0;
    double likely_stops = 0;  // The part of those that a later trip would make in any case.
    Time latest = never;
  };

  void add(Batch& batch, const RouteView& view, std::size_t lane, Count weight, Time release,
           Time latest) {
    batch.weight += static_cast<double>(weight);
    batch.moment += static_cast<double>(weight) * to_double(release - view.now);
    batch.latest = std::min(batch.latest, latest);
    if (std::exchange(marks_[lane], mark_) == mark_) return;
    batch.stops += to_double(view.lanes[lane].stop);
    batch.likely_stops += to_double(view.lanes[lane].stop) * recurrence_.chance(lane);
  }

  /// The best trips for each prefix of the window. Prefix 0 has had none, and prefix i + 1 has
  /// taken i visible orders.
  void plan(const RouteView& view, bool trip_is_free) {
    std::span<const RouteOrder> visible = view.visible();
    visible = visible.first(std::min(visible.size(), most_planned));
    const Time edge =
        std::max(visible.size() < view.visible().size() ? visible.back().release : view.known_until,
                 visible.empty() ? view.now : hours_.next(visible.back().release));
    std::vector<Time> leaves{never, view.now};
    for (const RouteOrder& order : visible) leaves.push_back(hours_.next(order.release));
    std::vector<double> costs(leaves.size(), HUGE_VAL);
    std::vector<std::size_t> before(leaves.size());
    costs[0] = 0;
    marks_.resize(view.lanes.size());
    const auto charge = future_->at(stream_, edge);
    const Time next_departure = hours_.next(edge + Time(1));
    const double trip = to_double(view.trip);
    std::pair<double, std::size_t> best{HUGE_VAL, 0};

    for (std::size_t start = 0; start < leaves.size(); ++start) {
      if (costs[start] == HUGE_VAL) continue;
      Batch batch;
      ++mark_;
      double past = 0;
      for (const std::size_t lane : start == 0 ? view.pending : std::span<const std::size_t>()) {
        add(batch, view, lane, view.lanes[lane].pending_orders, view.now,
            view.lanes[lane].latest_departure);
        past += to_double(view.lanes[lane].delay_at(view.now));
      }
      const auto delay_at = [&](Time time) {
        return batch.weight * to_double(time - view.now) - batch.moment;
      };
      std::size_t end = start + 1;
      for (; end < leaves.size() && leaves[end] <= batch.latest; ++end) {
        if (end > 1)
          add(batch, view, visible[end - 2].lane, visible[end - 2].count, visible[end - 2].release,
              visible[end - 2].latest);
        if (end + 1 < leaves.size() && leaves[end + 1] == leaves[end]) continue;
        const double cost = costs[start] + (end == 1 && trip_is_free ? 0 : trip) + batch.stops +
                            delay_at(leaves[end]);
        if (cost < costs[end]) std::tie(costs[end], before[end]) = std::pair(cost, start);
      }
      if (end < leaves.size() || batch.latest < next_departure) continue;
      double total = costs[start];
      if (batch.weight > 0) {
        // The values are for the usual worth of a trip. These orders may have more or less to gain.
        const double worth = std::max(1.0, trip + batch.likely_stops);
        const double scale = std::max(0.125, worth / to_double(setup_.break_even));
        const double value = scale * charge({std::max(1.0, batch.weight / scale), 0,
                                             (past + delay_at(edge)) / scale});
        const bool overdue = value >= 0.999 * worth && past + delay_at(edge) > trip + batch.stops;
        total +=
            delay_at(edge) + value + (overdue ? worth / 100 : 0) + batch.stops - batch.likely_stops;
      }
      if (total <= best.first) best = {total, start};
    }
    trips_.clear();
    for (std::size_t end = best.second; end > 0; end = before[end]) trips_.push_back(leaves[end]);
    kept_until_ = visible.size() > 16 ? view.now + (edge - view.now) / 4 : view.now;
  }

  std::vector<std::size_t> lanes_to_serve(const RouteView& view) {
    std::erase(trips_, view.now);
    const double gap = std::max(recurrence_.usual_gap(), to_double(view.known_until - view.now));
    std::vector<Time> next_order(view.lanes.size(), never);
    for (const RouteOrder& order : view.visible())
      next_order[order.lane] = std::min(next_order[order.lane], order.release);
    std::vector<std::size_t> lanes;
    for (const std::size_t number : view.pending) {
      const RouteLane& lane = view.lanes[number];
      const auto later =
          std::ranges::lower_bound(trips_.rbegin(), trips_.rend(), next_order[number]);
      const double wait = later != trips_.rend() ? to_double(*later - view.now) : gap;
      const double saving =
          to_double(lane.stop) * (next_order[number] != never ? 1 : recurrence_.chance(number));
      const bool can_stay =
          lane.latest_departure == never || to_double(lane.latest_departure - view.now) > wait;
      if (!can_stay || static_cast<double>(lane.pending_orders) * wait >= saving ||
          lane.delay_at(view.now) > 2 * lane.stop)
        lanes.push_back(number);
    }
    return lanes.empty() && !view.trip_leaves
               ? std::vector(view.pending.begin(), view.pending.end())
               : lanes;
  }

  Setup setup_;
  OpeningHours hours_;
  Recurrence recurrence_;
  std::unique_ptr<Model> future_;
  std::vector<Release> points_;
  Stream stream_;
  std::size_t seen_ = 0;
  std::size_t released_ = 0;
  std::vector<std::size_t> marks_;  // A lane is in the present batch if it has `mark_`.
  std::size_t mark_ = 0;
  std::vector<Time> trips_;  // The last one first.
  Time kept_until_ = Time{} - never;
  Time last_trip_ = never;
};

}  // namespace batchsim::policies
