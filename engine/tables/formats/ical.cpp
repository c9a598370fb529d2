#include "tables/formats/ical.hpp"

#include <libical/ical.h>

#include <map>
#include <set>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "tables/dates.hpp"
#include "tables/spooled_rows.hpp"

namespace batchsim {
namespace {

constexpr int last_year_of_repeats = 2100;
constexpr Count most_repeats = 200'000;
constexpr int seconds_of_a_day = 86'400;

/// As 2026-03-04, 2026-03-04T08:00:00 on the dock's clocks, or the same with an offset. A local
/// time whose offset is 0 has -00:00, which tells it from UTC.
std::string written_time(icaltimetype time) {
  std::string text = fmt::format("{:04}-{:02}-{:02}", time.year, time.month, time.day);
  if (time.is_date != 0) return text;
  text += fmt::format("T{:02}:{:02}:{:02}", time.hour, time.minute, time.second);
  if (time.zone == nullptr || icaltime_is_utc(time) != 0)
    return text + (time.zone == nullptr ? "" : "Z");
  const int minutes =
      icaltimezone_get_utc_offset(const_cast<icaltimezone*>(time.zone), &time, nullptr) / 60;
  return fmt::format("{}{}{:02}:{:02}", text, minutes <= 0 ? '-' : '+', std::abs(minutes) / 60,
                     std::abs(minutes) % 60);
}

struct IcalEvent {
  Count line = 0;
  icalcomponent* parsed = nullptr;

  std::vector<icalproperty*> all(icalproperty_kind kind) const {
    std::vector<icalproperty*> found;
    for (icalproperty* each = icalcomponent_get_first_property(parsed, kind); each != nullptr;
         each = icalcomponent_get_next_property(parsed, kind))
      found.push_back(each);
    return found;
  }

  std::string text(icalproperty_kind kind) const {
    std::vector<std::string> values;
    for (const icalproperty* each : all(kind)) {
      const icalvalue* value = icalproperty_get_value(each);
      const char* words = icalvalue_isa(value) == ICAL_TEXT_VALUE ? icalvalue_get_text(value)
                                                                  : icalvalue_as_ical_string(value);
      if (words != nullptr) values.emplace_back(words);
    }
    return joined(values, ", ");
  }

  /// Each with its zone, which the calendar defines or libical knows.
  std::vector<icaltimetype> times(icalproperty_kind kind) const {
    std::vector<icaltimetype> found;
    for (icalproperty* each : all(kind)) {
      const icaltimetype time =
          found.emplace_back(icalproperty_get_datetime_with_component(each, parsed));
      if (time.year < 1600 || time.year > 9998 || time.month < 1 || time.month > 12 ||
          time.day < 1 || time.day > icaltime_days_in_month(time.month, time.year) ||
          time.hour < 0 || time.hour > 24)
        refuse("the event has a date that is not a day of the calendar");
      if (const char* zone = icalproperty_get_parameter_as_string(each, "TZID");
          zone != nullptr && time.zone == nullptr && time.is_date == 0)
        refuse("the calendar does not define the event's zone {}", quote(zone));
    }
    return found;
  }

  std::vector<icaltimetype> starts(icaltimetype first) const {
    std::vector<icaltimetype> found = times(ICAL_RDATE_PROPERTY);
    found.push_back(first);
    for (const icalproperty* property : all(ICAL_RRULE_PROPERTY)) {
      const auto rule = icalproperty_get_rrule(property);  // From libical 4 on, it is a pointer.
      if (has_one_of(icalproperty_get_value_as_string(property), "=SECONDLY =MINUTELY =HOURLY"))
        refuse("the event repeats within a day");
      const std::unique_ptr<icalrecur_iterator, void (*)(icalrecur_iterator*)> repeats(
          icalrecur_iterator_new(rule, first), icalrecur_iterator_free);
      if (!repeats) refuse("the rule by which the event repeats cannot be read");
      for (icaltimetype next;
           icaltime_is_null_time(next = icalrecur_iterator_next(repeats.get())) == 0 &&
           next.year <= last_year_of_repeats && std::ssize(found) <= most_repeats;) {
        if (icaltime_compare(next, first) != 0) found.push_back(next);
      }
    }
    return found;
  }
};

/// Events and zones are parsed one by one and put into `calendar`, so that each one's line is
/// known.
std::vector<IcalEvent> parse_into(icalcomponent* calendar, const std::string& text,
                                  const TableTraits& traits) {
  std::vector<IcalEvent> events;
  std::string part;
  Count line = 0;
  Count first_line = 0;
  bool ended = false;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.size(), text.find('\n', at));
    const std::string_view whole = std::string_view(text).substr(at, end - at);
    const std::string word = lower_case(trim(whole.substr(0, whole.find('\r'))));
    ++line;
    if (is_one_of(word, "begin:vevent begin:vtimezone") && std::exchange(first_line, line) > 0)
      break;
    if (first_line > 0) part.append(whole) += '\n';
    if (word.ends_with(":vcalendar")) ended = word.starts_with("end");
    if (!is_one_of(word, "end:vevent end:vtimezone") || first_line == 0) continue;
    const bool is_event = word == "end:vevent";
    if (!is_event && has_one_of(lower_case(part), "=secondly =minutely =hourly =daily")) break;
    icalcomponent* const parsed = icalparser_parse_string(std::exchange(part, {}).c_str());
    if (parsed == nullptr) break;
    icalcomponent_add_component(calendar, parsed);
    if (is_event) events.push_back({first_line, parsed});
    first_line = 0;
  }
  if (first_line > 0 || !ended)
    refuse("{}: the calendar is damaged or cut short",
           traits.place(first_line > 0 ? first_line : line));
  return events;
}

/// `replaced` has the starts of this event for which another one stands.
Count add_event(const IcalEvent& event, std::vector<icaltimetype> replaced, SpooledRows& rows) {
  if (const std::string error = event.text(ICAL_XLICERROR_PROPERTY);
      has_one_of(error, "DTSTART DTEND DURATION RRULE RDATE EXDATE"))
    refuse("the event cannot be read: {}", printable(shorten(error, 160)));
  if (icalcomponent_get_status(event.parsed) == ICAL_STATUS_CANCELLED) return 0;
  const std::vector<icaltimetype> begins = event.times(ICAL_DTSTART_PROPERTY);
  if (begins.empty()) refuse("the event has no start");
  const icaltimetype first = begins[0];
  const auto on_its_clocks = [&](icaltimetype time) {
    return first.zone == nullptr || time.zone == nullptr
               ? time
               : icaltime_convert_to_zone(time, const_cast<icaltimezone*>(first.zone));
  };
  const auto wall_seconds = [](icaltimetype time) {
    return to_double(seconds_since_1970({{time.year, time.month, time.day}, DateOrder::ymd, {}},
                                        DateOrder::ymd)
                         .value_or(Decimal{})) +
           3600 * time.hour + 60 * time.minute + time.second;
  };
  double length = 0;
  for (const icaltimetype end : event.times(ICAL_DTEND_PROPERTY))
    length = wall_seconds(on_its_clocks(end)) - wall_seconds(first);
  for (const icalproperty* property : event.all(ICAL_DURATION_PROPERTY)) {
    const icaldurationtype span = icalproperty_get_duration(property);
    length = (((7.0 * span.weeks + span.days) * 24 + span.hours) * 60 + span.minutes) * 60 +
             span.seconds;
  }
  if (length < 0 || length > 3653.0 * seconds_of_a_day)
    refuse("the event ends before it starts, or over ten years later");
  const int seconds =
      std::max(0, static_cast<int>(length) - (first.is_date != 0 ? seconds_of_a_day : 0));

  // An event starts at most once on a day, so the day tells which repeat is left out.
  std::ranges::copy(event.times(ICAL_EXDATE_PROPERTY), std::back_inserter(replaced));
  const auto day_of = [&](icaltimetype time) {
    return written_time(on_its_clocks(time)).substr(0, 10);
  };
  std::set<std::string> left_out;
  for (const icaltimetype time : replaced) left_out.insert(day_of(time));

  std::vector<std::string> cells{"", ""};
  for (const icalproperty_kind kind : {ICAL_SUMMARY_PROPERTY, ICAL_DESCRIPTION_PROPERTY,
                                       ICAL_CATEGORIES_PROPERTY, ICAL_LOCATION_PROPERTY})
    cells.push_back(shorten(event.text(kind), 200));
  const std::vector<icaltimetype> starts = event.starts(first);
  for (icaltimetype time : starts) {
    if (!left_out.empty() && left_out.contains(day_of(time))) continue;
    cells[0] = written_time(time);
    icaltime_adjust(&time, seconds / seconds_of_a_day, 0, 0, seconds % seconds_of_a_day);
    cells[1] = written_time(time);
    rows.add(event.line, cells);
  }
  return std::ssize(starts);
}

}  // namespace

bool is_ical(TextFile& file) {
  std::string head(64, '\0');
  head.resize(file.read(0, head));
  head.erase(0, head.find_first_not_of(" \t\r\n"));
  return lower_case(head).starts_with("begin:vcalendar");
}

std::unique_ptr<RowSource> read_ical(TextFile& file) {
  auto rows = std::make_unique<SpooledRows>(
      TableTraits{.name = file.name(), .typed = true, .calendar = true});
  rows->set_header({"start", "end", "summary", "description", "categories", "location"});
  const auto text = read_small_text(file, limits::scenario_bytes);
  if (!text) refuse("{}: the calendar is over the limit of 8 MiB", file.name());
  icalerror_set_errors_are_fatal(0);
  const std::unique_ptr<icalcomponent, void (*)(icalcomponent*)> calendar(
      icalcomponent_new_vcalendar(), icalcomponent_free);
  const std::vector<IcalEvent> events = parse_into(calendar.get(), *text, rows->traits());
  std::map<std::string, std::vector<icaltimetype>> replaced;
  const auto at_each = [&](auto action) {
    for (const IcalEvent& event : events)
      in_context(rows->traits().place(event.line), [&] { action(event); });
  };
  at_each([&](const IcalEvent& event) {
    std::ranges::copy(event.times(ICAL_RECURRENCEID_PROPERTY),
                      std::back_inserter(replaced[event.text(ICAL_UID_PROPERTY)]));
  });
  Count repeats = 0;
  at_each([&](const IcalEvent& event) {
    check_stop();
    const bool stands_in = !event.all(ICAL_RECURRENCEID_PROPERTY).empty();
    repeats += add_event(
        event, stands_in ? std::vector<icaltimetype>() : replaced[event.text(ICAL_UID_PROPERTY)],
        *rows);
    if (repeats > most_repeats)
      refuse("the calendar is over the limit of {} events and repeats", grouped(most_repeats));
  });
  return rows;
}

}  // namespace batchsim
