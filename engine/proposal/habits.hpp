// When in the week orders really left.
#pragma once

#include <set>

#include "model/instance.hpp"
#include "model/local_days.hpp"

namespace batchsim {

struct Habits {
  /// The instance has shipped times, and the scale has days.
  Habits(const Instance& instance, const Scale& scale);

  /// As "Mon-Fri 08:00-17:00" or "Mon,Thu 12:00,17:00".
  std::string as_opening_hours() const;

  Weekdays weekdays;
  std::set<int> minutes;  ///< Minutes after midnight.
};

}  // namespace batchsim
