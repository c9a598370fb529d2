#include "scenario/written_time.hpp"

#include "base/text.hpp"
#include "scenario/order_notes.hpp"

namespace batchsim {

bool is_within_a_day(std::string_view text) {
  const auto date = read_date(text);
  return date && date->time && date->time->nanoseconds > 0;
}

WrittenTime read_written_time(const Entry& entry, const ScenarioRules& rules, DayEnds day_ends,
                              std::vector<Note>& notes) {
  if (!rules.dates()) return {in_context(entry.place, [&] { return parse_decimal(entry.text); })};
  const auto date = read_date(entry.text);
  const bool plain = date && date->order && (!date->time || date->time->zone.empty());
  auto seconds = plain ? seconds_since_1970(*date, *date->order) : std::nullopt;
  if (!seconds) {
    refuse("{}: {} is not a date such as 2024-01-31T14:05:00, as the other times are", entry.place,
           quote(entry.text));
  }
  const bool ends =
      day_ends == DayEnds::all || (day_ends == DayEnds::without_time && !date->timed());
  if (ends) *seconds = *seconds + Decimal{86'400};
  if (date->time && date->time->offset_minutes) {
    check_zone_is_known(rules, entry.place);
  } else if (const auto& zone = rules.zone()) {
    const auto local =
        static_cast<Count>(floor_divide(seconds->digits, power_of_ten(-seconds->exponent)));
    const TimeZone::Instant instant = zone->resolve(local);
    *seconds = instant.skipped ? Decimal{instant.utc} : *seconds + Decimal{instant.utc - local};
    if (date->timed() && (instant.repeated || instant.skipped)) {
      notes.push_back(
          {fmt::format("{}: the local time {} occurs {}", entry.place, quote(entry.text),
                       instant.repeated ? "twice, and is read as the first"
                                        : "never, and is read as the moment of the change")});
    }
  }
  return {*seconds, Time(ends ? 1 : 0), date->time && date->time->offset_minutes};
}

}  // namespace batchsim
