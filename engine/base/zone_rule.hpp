// The rule at the end of a zone's file (RFC 8536), such as WET0WEST,M3.5.0/1,M10.5.0.
//
// A "slim" file lists no change that this rule gives. cctz 2.3 then takes the offsets from the last
// two listed changes, which are another rule's in Lisbon and elsewhere, and cannot load Nuuk at
// all. So we read such a file ourselves.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>

#include "batchsim/model.hpp"

namespace batchsim {

class ZoneRule {
 public:
  /// Nothing if the zone has no summer time, or if its file lists the changes up to 2037. Throws an
  /// InputError if the rule has a form that no zone is known to use.
  static std::optional<ZoneRule> of_slim_file(const std::string& zone);

  /// Times are seconds since 1970.
  Count offset_at(Count utc) const;

 private:
  /// At `time` on the clocks, on a month's so manieth such day of the week; the fifth is the last.
  struct Change {
    unsigned month = 0;
    unsigned week = 0;
    unsigned weekday = 0;
    Count time = 0;
  };

  std::map<Count, Count> listed_;   // Offsets from each change on. The rule follows the last.
  std::array<Count, 2> offsets_{};  // Standard and summer time, and the changes that end each.
  std::array<Change, 2> ends_{};
};

}  // namespace batchsim
