// What the simulator asks about the dispatch rules.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "batchsim/policy.hpp"
#include "model/queue.hpp"
#include "simulation/observer.hpp"

namespace batchsim {

/// Follows the pending orders of a `View`: their load, their promises, and what a vehicle takes.
class Dock {
 public:
  explicit Dock(const Queue& queue) : queue_(queue), hours_(queue.rules) {}

  Time next_open(Time time) { return hours_.next(time); }
  bool vehicle_is_full() const {
    return queue_.rules.capacity > 0 && load_ >= queue_.rules.capacity;
  }
  Load load() const { return load_; }

  /// After the view has released a point.
  void released(View& view, Release point) {
    if (!queue_.plain()) return release_consignments(view);
    load_ += point.count;
    if (view.pending_orders == point.count)
      view.latest_departure = queue_.latest(view.released - 1, hours_);
  }

  /// After the view has delivered everything.
  void emptied(View& view) {
    if (view.taken > 0) restore_count(view);
    load_ = 0;
    view.latest_departure = never;
    if (queue_.plain()) return;
    front_ = released_;
    promises_.clear();
  }

  /// Takes the next full vehicle out of the view, or as many as are alike.
  Departure send_full(View& view);

  /// Completes a view that the window has set.
  void show(View& view) {
    if (!points_.empty()) view.known = std::span(points_).first(view.known.size());
    if (queue_.plain()) return;
    while (shown_ < queue_.size() && queue_.release(shown_) <= view.known.back().time) ++shown_;
    view.queue = queue_.consignments.first(shown_).subspan(front_);
    view.departed = queue_.consignments.first(front_);
    if (!split_ || split_->first >= front_) return;
    consignments_[split_->first] = split_->second;
    split_.reset();
  }

 private:
  void release_consignments(View& view);
  Departure next_vehicles(const View& view) const;
  void take_points(View& view, Delivery& delivery);
  void take_consignments(Count orders);
  void restore_count(View& view);

  Queue queue_;
  OpeningHours hours_;
  Load load_ = 0;
  std::size_t front_ = 0;  // These three count consignments.
  std::size_t released_ = 0;
  std::size_t shown_ = 0;
  std::size_t split_point_ = 0;
  std::deque<std::size_t> promises_;  // The pending consignments that no later one is due before.
  std::vector<Release> aboard_;
  // Copies, made when the first point or consignment is split, in which a policy is shown the rest.
  std::vector<Release> points_;
  std::vector<Consignment> consignments_;
  std::optional<std::pair<std::size_t, Consignment>> split_;  // Where it is, and what it was.
};

}  // namespace batchsim
