// Between the times of a dispatcher's caller and those of its dock.
#pragma once

#include "batchsim/dispatcher.hpp"
#include "live/dock.hpp"
#include "scenario/written_time.hpp"

namespace batchsim::library {

using Moment = Dispatcher::Moment;

/// After a local time, it means the second time that the clocks show it, as Python's `fold` does.
inline constexpr std::string_view fold_mark = "[fold]";

/// Whether it is a date with a time after midnight.
bool is_within_a_day(const Moment& moment);

/// The state of a dock whose first time this is.
live::DockState first_state(const Moment& first, const live::DockSettings& settings);

class Moments {
 public:
  explicit Moments(live::Dock& dock);

  Time time_of(const Moment& moment);
  /// A date alone stands for the end of its day. So does a midnight, unless due times are `timed`.
  Time due_time_of(const Moment& moment, bool timed);
  /// A moment of the kind that the caller gave. It is never read back as an earlier time.
  Moment moment_of(Time time);

 private:
  WrittenTime written(const Moment& moment, DayEnds day_ends) const;
  Moment date_of(Time time);

  live::Dock& dock_;
  bool dates_;
  double ticks_per_unit_;
  Clock clock_;
};

}  // namespace batchsim::library
