// A limited fleet. docs/reference/vehicles.md has the model.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "batchsim/rules.hpp"

namespace batchsim {

/// What a lane has to know of the fleet that serves it.
struct FleetTerms {
  std::string name;
  Count vehicles = 0;
  Time round_trip;
  /// What a hired vehicle costs beyond one of the fleet, for an order of priority 1.
  std::optional<Cost> premium = {};
  Service service = {};

  /// How long a vehicle with that load is away.
  Time away(Load load, Load load_unit) const {
    return round_trip + service.time_for(load, load_unit);
  }
  /// How long its orders still wait once it has left.
  Time wait_under_way(Load load, Load load_unit) const {
    return service.waits_end_on_return ? away(load, load_unit) : Time{};
  }
};

/// The vehicles that lanes share, and which of them are away.
class Fleet {
 public:
  void resize(Count size) { size_ = size; }
  Count size() const { return size_; }
  /// When those that are away at `now` come back, the earliest first.
  std::span<const Time> returns(Time now) const {
    return {std::ranges::upper_bound(returns_, now), returns_.end()};
  }
  Count free_at(Time now) const { return std::max<Count>(0, size_ - std::ssize(returns(now))); }
  /// The first time from `now` on at which one is at the dock.
  Time next_free(Time now) const {
    return std::ssize(returns_) < size_ ? now : std::max(now, *(returns_.end() - size_));
  }

  /// History, and a dispatcher who overrules the policy, may send more than there are.
  void send(Time now, Time back) {
    returns_.erase(returns_.begin(), std::ranges::upper_bound(returns_, now));
    returns_.insert(std::ranges::upper_bound(returns_, back), back);
  }

 private:
  Count size_ = 0;
  std::vector<Time> returns_;
};

}  // namespace batchsim
