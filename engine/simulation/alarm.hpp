#pragma once

#include <algorithm>

#include "model/limits.hpp"
#include "simulation/policy_error.hpp"

namespace batchsim {

inline constexpr const char* forced_reason = "forced: no event or alarm is left";

/// When a policy wants to be asked again; and the last call, for one that waits for nothing.
class Alarm {
 public:
  /// The last call comes `patience` after the last release.
  explicit Alarm(Time patience) : patience_(patience) {}

  Time time() const { return time_; }
  void set(Time time) { time_ = time; }
  /// Throws a PolicyError unless it was a fair one to set at `asked_at`.
  void ring(Time asked_at) {
    if (time_ <= asked_at || time_ > limits::latest_alarm || ++in_a_row_ > limits::alarms_in_a_row)
      refuse(time_, asked_at, in_a_row_);
  }
  void note_a_release() { in_a_row_ = 0; }

  /// No more orders will come, as of `now`. Until then there is no last call.
  void close(Time now) { closed_at_ = now; }
  /// For pending orders that no release and no booking is left to send.
  Time last_call(Time now, Time last_release) const {
    return time_ != never ? never : std::max({closed_at_, now, last_release + patience_});
  }

 private:
  [[noreturn, gnu::cold, gnu::noinline]] static void refuse(Time alarm, Time now, Count in_a_row);

  Time time_ = never;
  Time patience_;
  Time closed_at_ = never;
  Count in_a_row_ = 0;
};

}  // namespace batchsim
