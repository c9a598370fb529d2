#include "base/time_zone.hpp"

#include <absl/time/time.h>

#include "base/error.hpp"
#include "base/text.hpp"

namespace batchsim {

struct TimeZone::Rules {
  absl::TimeZone zone;
};

TimeZone::TimeZone(const std::string& name) : name_(name) {
  // The library would also take a path, or the machine's own zone, which no scenario can rely on.
  const bool is_name = !name.empty() && is_letter(name[0]) && name != "localtime" &&
                       name.find_first_of(".:") == std::string::npos;
  absl::TimeZone zone;
  if (!is_name || !absl::LoadTimeZone(name, &zone)) {
    refuse("unknown time zone {}; give an IANA name such as Europe/London, from the package tzdata",
           quote(name));
  }
  rules_ = std::make_shared<const Rules>(Rules{zone});
}

Count TimeZone::offset_at(Count utc) const {
  return rules_->zone.At(absl::FromUnixSeconds(utc)).offset;
}

TimeZone::Instant TimeZone::resolve(Count local) const {
  using Found = absl::TimeZone::TimeInfo;
  const Found found = rules_->zone.At(absl::CivilSecond(1970, 1, 1) + local);
  const bool skipped = found.kind == Found::SKIPPED;
  return {absl::ToUnixSeconds(skipped ? found.trans : found.pre), found.kind == Found::REPEATED,
          skipped};
}

}  // namespace batchsim
