#pragma once

#include <boost/container/deque.hpp>
#include <memory>
#include <vector>

#include "batchsim/policy.hpp"
#include "model/ledger.hpp"
#include "simulation/fine_watch.hpp"

namespace batchsim {

/// The orders of a lane, with their load and their promises. The `View` says which are pending.
///
/// It borrows the orders that it starts with, and holds its own once one is added or split. Points
/// and lots are both in order of release, and a point has the weight of the lots of its time.
class Backlog {
 public:
  /// With `names_lots`, it keeps the lots that are added even where no rule needs them.
  Backlog(const Queue& queue, bool names_lots)
      : queue_(queue),
        hours_(queue.rules),
        shows_lots_(queue.rules.loads || queue.rules.due_dates),
        keeps_lots_(shows_lots_ || names_lots),
        fines_(queue.fines != nullptr ? std::make_unique<FineWatch>(queue) : nullptr) {}
  Backlog(Backlog&&) = default;
  Backlog& operator=(Backlog&&) = default;

  const Queue& queue() const { return queue_; }
  std::span<const Release> points() const { return queue_.points; }
  std::span<const Lot> departed() const { return queue_.lots.first(front_); }
  std::span<const Lot> pending() const { return queue_.lots.first(released_).subspan(front_); }
  std::span<const Lot> open() const { return queue_.lots.subspan(front_); }
  /// The load of the pending orders.
  Load load() const { return load_; }
  /// Whether a policy has to tell the orders of one point apart.
  bool shows_lots() const { return shows_lots_; }
  /// See `FineWatch::next_look`. It is for a lane with fines, whose pending orders would wait on
  /// for `under_way` once they have left.
  Time next_look_at_fines(const View& view, Time under_way, const std::function<Cost()>& price);

  struct Place {
    std::size_t lot = 0;
    /// A point that the view has shown changes, or gets a new one before it.
    bool rewrites = false;
  };
  /// Takes a lot at any time. One that is older than some which have left is put with the last of
  /// those, and given a head start. Pending orders may have to be released again.
  Place add(Lot lot, View& view);
  /// Takes a lot that has left already. Those come before any others, in order of release.
  void remember(const Lot& lot, View& view);
  /// Gives back the open lots with that id. The other pending orders have to be released again.
  std::vector<Lot> withdraw(std::uint32_t id, View& view);

  /// To be called when the view has released a point.
  void release(View& view, Release point) {
    if (!queue_.plain()) return release_lots(view, point.time);
    load_ += point.count;
    if (view.pending_orders == point.count)
      view.latest_departure = queue_.latest(view.released - 1, hours_);
  }

  /// Completes a view that the window has set.
  void show(View& view) {
    if (queue_.plain()) return;
    view.head_start = front_ < queue_.size() ? queue_.lots[front_].head_start : Time{};
    if (!shows_lots_) return;
    while (shown_ < queue_.size() && !view.known.empty() &&
           queue_.release(shown_) <= view.known.back().time)
      ++shown_;
    view.open_lots = queue_.lots.first(shown_).subspan(front_);
    view.departed_lots = departed();
  }

  /// The departure of all that is pending. `remove` has to follow.
  Departure load_all(const View& view) const {
    return {{view.now, view.real_pending_orders(), view.pending_delay},
            load_,
            Cause::decision,
            queue_.plain() ? points().first(view.released).subspan(view.delivered)
                           : std::span<const Release>(),
            pending()};
  }
  /// The departure of the first so many pending orders. `remove` has to follow.
  Departure load_front(Count orders, const View& view);

  /// Takes so many orders off the front of the queue, and out of the view.
  void remove(Count orders, View& view) {
    if (orders < view.real_pending_orders() || view.taken > 0) return remove_some(orders, view);
    view.delivered = view.released;
    front_ = released_;
    forget_the_pending(view);
  }

 private:
  void forget_the_pending(View& view) {
    view.pending_orders = view.extra_weight = 0;
    view.latest_departure = never;
    load_ = 0;
    if (!promises_.empty()) promises_.clear();
    if (fines_) fines_->forget();
  }
  void unrelease(View& view);
  void release_lots(View& view, Time time);
  void remove_some(Count orders, View& view);
  Count remove_lots(Count orders);
  void own_orders();
  void lend_own_orders(View& view, std::size_t unchanged);
  Time earliest_promise() const {
    return promises_.empty() ? never : queue_.lots[promises_.front()].latest;
  }

  Queue queue_;  // A point or a lot that is split has only its rest there, until that has left too.
  OpeningHours hours_;
  bool shows_lots_;
  bool keeps_lots_;
  std::unique_ptr<FineWatch> fines_;
  bool owns_ = false;
  Load load_ = 0;
  std::size_t front_ = 0;     // The lots that have left.
  std::size_t released_ = 0;  // The lots that have been released.
  std::size_t shown_ = 0;     // The lots that have been in sight.
  std::vector<Release> own_points_;
  std::vector<Lot> own_lots_;
  boost::container::deque<std::size_t> promises_;  // The pending lots with none due sooner behind.
  Count orders_taken_ = 0;                         // Taken from the lot at the front.
  Load load_taken_ = 0;                            // Taken from the lot at the front.
  std::vector<Release> points_aboard_;
  std::vector<Lot> lots_aboard_;
};

/// A faster `Backlog`, for a lane that has neither rules nor lots.
struct PlainBacklog {
  PlainBacklog(const Queue& queue, bool /*names_lots*/) : all(queue.points) {}

  std::span<const Release> points() const { return all; }
  static void release(View& /*view*/, Release /*point*/) {}
  static void show(View& /*view*/) {}
  static Departure load_all(const View& view) {
    return {
        {view.now, view.pending_orders, view.pending_delay}, 0, Cause::decision, view.pending()};
  }
  static void remove(Count /*orders*/, View& view) {
    view.delivered = view.released;
    view.pending_orders = 0;
  }

  std::span<const Release> all;
};

}  // namespace batchsim
