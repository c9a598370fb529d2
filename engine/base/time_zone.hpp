#pragma once

#include <memory>
#include <string>

#include "batchsim/model.hpp"

namespace batchsim {

/// An IANA zone from the system's zone data. All times are seconds since the start of 1970.
class TimeZone {
 public:
  /// Throws an InputError if the system has no such zone.
  explicit TimeZone(const std::string& name);

  const std::string& name() const { return name_; }
  /// What its clocks show, less UTC.
  Count offset_at(Count utc) const;

  struct Instant {
    Count utc = 0;
    bool repeated = false;  ///< The clocks show it twice. This is the first time.
    /// The clocks never show this time. The moment is that at which they jump past it.
    bool skipped = false;
  };
  /// A later time on the clocks never gives an earlier instant.
  Instant resolve(Count local) const;

 private:
  struct Rules;

  std::string name_;
  std::shared_ptr<const Rules> rules_;
};

}  // namespace batchsim
