#pragma once

#include <functional>
#include <map>

#include "model/queue.hpp"

namespace batchsim {

/// Watches the fines of a lane's pending orders, so that the depot can send the lane before they
/// cost more than a delivery. Two things count: the fines that would fall due before the next
/// possible departure, and all that the late orders have cost by the time that they are late.
class FineWatch {
 public:
  explicit FineWatch(const Queue& queue) : fines_(*queue.fines), hours_(queue.rules) {}

  /// To be called when any pending order has left or been withdrawn.
  void forget();
  /// Orders are due that much sooner, since they wait on for so long after they have left.
  void allow_for(Time under_way);
  /// Takes in the pending orders that are new: those of `queue` from `first` up to `end`.
  void watch(const Queue& queue, std::size_t first, std::size_t end);

  /// Gives `now` if the lane has to leave now, and otherwise when to look again, or `never`.
  /// `price` is that of leaving now, for orders of priority 1.
  Time next_look(Time now, const std::function<Cost()>& price);

 private:
  struct Orders {
    Count count = 0;
    Cost due_times = {};  ///< Their sum.

    void operator+=(const Orders& more) {
      *this = {count + more.count, due_times + more.due_times};
    }
    Cost lateness_at(Time time) const { return std::max(Cost{}, count * time - due_times); }
  };

  Fines fines_;
  OpeningHours hours_;
  Time under_way_;
  std::size_t watched_ = 0;
  std::map<Time, Orders> by_last_chance_;  // Those that can still leave in time.
  Orders late_;
};

}  // namespace batchsim
