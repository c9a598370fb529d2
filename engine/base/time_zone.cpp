#include "base/time_zone.hpp"

#include <cctz/time_zone.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "base/zone_rule.hpp"

namespace batchsim {

TimeZone::TimeZone(const std::string& name)
    : name_(name), zone_(std::make_shared<cctz::time_zone>()) {
  // The library would also take a path, or the machine's own zone, which no scenario can rely on.
  const bool is_name = !name.empty() && is_letter(name[0]) && name != "localtime" &&
                       name.find_first_of(".:") == std::string::npos;
  if (auto rule = is_name ? ZoneRule::of_slim_file(name) : std::nullopt) {
    rule_ = std::make_shared<const ZoneRule>(std::move(*rule));
  } else if (!is_name || !cctz::load_time_zone(name, zone_.get())) {
    refuse("unknown time zone {}; give an IANA name such as Europe/London, from the package tzdata",
           quote(name));
  }
}

Count TimeZone::offset_at(Count utc) const {
  if (rule_) return rule_->offset_at(utc);
  return zone_->lookup(cctz::time_point<cctz::seconds>(cctz::seconds(utc))).offset;
}

TimeZone::Instant TimeZone::resolve(Count local) const {
  constexpr Count day = 86'400;
  if (rule_) {
    // No zone changes its clocks twice in two days.
    const Count before = offset_at(local - day);
    const Count after = offset_at(local + day);
    const bool early = offset_at(local - before) == before;
    const bool late = offset_at(local - after) == after;
    if (early || late) return {local - (early ? before : after), early && late && before != after};
    Count change = local - before;
    for (Count old = local - after; change - old > 1;) {
      const Count middle = old + (change - old) / 2;
      (offset_at(middle) == before ? old : change) = middle;
    }
    return {change, false, true};
  }
  using Lookup = cctz::time_zone::civil_lookup;
  const Lookup found = zone_->lookup(cctz::civil_second(1970, 1, 1) + local);
  const bool skipped = found.kind == Lookup::SKIPPED;
  return {(skipped ? found.trans : found.pre).time_since_epoch().count(),
          found.kind == Lookup::REPEATED, skipped};
}

}  // namespace batchsim
