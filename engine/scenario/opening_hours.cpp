#include "scenario/opening_hours.hpp"

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"

namespace batchsim {
namespace {

/// From Monday, which is 0.
int parse_weekday(std::string_view text) {
  const std::string name = lower_case(text.substr(0, text.find('.')));
  for (std::size_t day = 0; name.size() >= 2 && day < weekday_names.size(); ++day) {
    if (weekday_names.at(day).starts_with(name)) return static_cast<int>(day);
  }
  refuse("{} is not a day of the week; write them as Mon-Fri or Sat,Sun", quote(text));
}

std::vector<int> parse_weekdays(std::string_view text) {
  if (text.empty() || lower_case(text) == "daily") return {0, 1, 2, 3, 4, 5, 6};
  std::vector<int> days;
  for (const std::string_view item : split(text, ",")) {
    const std::vector<std::string_view> ends = split(item, "-");
    if (ends.size() > 2) refuse("write the days {} as a range such as Mon-Fri", quote(item));
    days.push_back(parse_weekday(ends.front()));
    for (const int last = parse_weekday(ends.back()); days.back() != last;)
      days.push_back((days.back() + 1) % 7);
  }
  return days;
}

/// A list of instants and spells. One that ends before it starts runs into the next period.
template <class Parse>
std::vector<Interval> parse_spells(std::string_view text, Time period, Parse parse_instant) {
  std::vector<Interval> spells;
  for (const std::string_view item : split(text, ",")) {
    const std::vector<std::string_view> ends = split(item, "-");
    if (ends.size() > 2) refuse("write the spell {} as FROM-TO", quote(item));
    const Wide from = parse_instant(ends.front());
    const Wide to = parse_instant(ends.back());
    spells.push_back({from, to < from ? to + period.ticks() : to});
  }
  return spells;
}

void add_weekly(std::string_view spec, const Scale& scale, Pattern& pattern) {
  const Time day = scale.day();
  const auto digit = static_cast<std::size_t>(std::ranges::find_if(spec, is_digit) - spec.begin());
  std::vector<Interval> spells{{0, day.ticks() - 1}};
  if (digit < spec.size() && spec != "24/7") {
    spells = parse_spells(spec.substr(digit), day, [&](std::string_view text) {
      const bool bare_hour = has_part(spec.substr(digit), "-") && read_decimal(text);
      const auto time = read_time_of_day(std::string(text) + (bare_hour ? ":00" : ""));
      if (!time || time->offset_minutes || !time->zone.empty()) {
        refuse(read_decimal(text) ? Remedy{"rules.period", "P for times that are bare numbers"}
                                  : Remedy{},
               "{} is not a time of day such as 17:00", quote(text));
      }
      return scale.ticks({time->nanoseconds, -9}, Unit::s).value_or(Rounded{}).value;
    });
  }
  const std::vector<int> weekdays = parse_weekdays(trim(spec.substr(0, digit)));
  if (digit > 0) pattern.period = Time(7 * day.ticks());
  for (const int weekday : weekdays) {
    for (const Interval spell : spells)
      pattern.open.push_back(
          {spell.from + (weekday * day).ticks(), spell.to + (weekday * day).ticks()});
  }
}

void add_periodic(std::string_view spec, const Scale& scale, Pattern& pattern) {
  for (const Interval spell : parse_spells(spec, pattern.period, [&](std::string_view text) {
         const Time time = scale.time(parse_duration(text));
         if (time > pattern.period) refuse("{} lies beyond the period", quote(text));
         return Wide{time.ticks()};
       }))
    pattern.open.push_back(spell);
}

}  // namespace

Pattern parse_open(const Entries& specs, const std::optional<Entry>& period, const Scale& scale,
                   bool dates) {
  Pattern pattern{scale.day(), Clock{.dates = dates}.monday(scale), {}, {}};
  if (period) {
    in_context(period->place, [&] {
      if (dates) refuse("a period is for times that are bare numbers, and these are dates");
      pattern.period = scale.time(parse_duration(period->text));
      if (pattern.period == Time{}) refuse("the period must be above 0");
    });
  }
  if (specs.empty()) pattern.open = {{0, pattern.period.ticks()}};
  for (const Entry& entry : specs) {
    in_context(entry.place, [&] {
      if (!period && !scale.unit()) {
        refuse(has_part(entry.text, ":") ? Remedy{"unit", "us|ms|s|min|h|d"}
                                         : Remedy{"rules.period", "P"},
               "opening hours need dates, a unit of time, or a period");
      }
      if (pattern.period == Time{})
        refuse("a week is over the limit of {}", scale.longest_in_words());
      const std::size_t before = pattern.open.size();
      const std::string text = with_plain_dashes(entry.text);
      for (const std::string_view spec : split(text, ";")) {
        if (!spec.empty() && !is_one_of(lower_case(spec), "never closed off"))
          (period ? add_periodic : add_weekly)(spec, scale, pattern);
      }
      if (pattern.open.size() == before) refuse("this calendar never opens");
    });
  }
  return pattern;
}

}  // namespace batchsim
