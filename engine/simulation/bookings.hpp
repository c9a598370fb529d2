// The lanes that wait for a vehicle which they share with others.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "model/ledger.hpp"

namespace batchsim {

struct Booking {
  std::size_t lane = 0;
  Time since;
  Cause cause = Cause::decision;
  std::string reason = {};  ///< That of a policy for all the lanes.
  std::size_t choice = 0;   ///< Where such a policy has named it, counted from 1; or 0.
};

class Bookings {
 public:
  void add_lane(std::string_view name) { names_.emplace_back(name); }
  const std::string& name_of(std::size_t lane) const { return names_[lane]; }
  std::span<const Booking> all() const { return bookings_; }

  /// A lane that is booked already keeps its time, and takes the policy's choice.
  void add(std::size_t lane, Time now, Cause cause, const char* reason, bool chosen) {
    auto own = std::ranges::find(bookings_, lane, &Booking::lane);
    if (own == bookings_.end())
      own = bookings_.insert(own, {lane, now, cause, reason != nullptr ? reason : ""});
    if (chosen && own->choice == 0) own->choice = ++choices_;
  }
  void remove(std::size_t lane) {
    std::erase_if(bookings_, [&](const Booking& one) { return one.lane == lane; });
  }

  /// The next lane among those that `can_leave`: the policy's first choice, then the lane with the
  /// most pending orders, then the one booked first, then the first by name. Null if none can.
  template <class CanLeave, class Pending>
  const Booking* first(CanLeave can_leave, Pending pending) const {
    const auto place = [&](const Booking& one) {
      return std::tuple(one.choice == 0, one.choice, -pending(one.lane), one.since.ticks(),
                        std::string_view(name_of(one.lane)));
    };
    const Booking* best = nullptr;
    for (const Booking& one : bookings_) {
      if (can_leave(one.lane) && (best == nullptr || place(one) < place(*best))) best = &one;
    }
    return best;
  }

 private:
  std::deque<std::string> names_;
  std::vector<Booking> bookings_;
  std::size_t choices_ = 0;
};

}  // namespace batchsim
