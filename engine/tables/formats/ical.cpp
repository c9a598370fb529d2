#include "tables/formats/ical.hpp"

#include <libical/ical.h>

#include <set>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "tables/spooled_rows.hpp"

namespace batchsim {
namespace {

constexpr int last_year_of_repeats = 2100;
constexpr Count most_repeats = 200'000;

struct IcalEvent {
  Count line = 0;
  std::unique_ptr<icalcomponent, void (*)(icalcomponent*)> parsed;

  std::vector<icalproperty*> all(icalproperty_kind kind) const {
    std::vector<icalproperty*> found;
    for (icalproperty* each = icalcomponent_get_first_property(parsed.get(), kind); each != nullptr;
         each = icalcomponent_get_next_property(parsed.get(), kind))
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
};

/// Each event is parsed alone, so that its line is known.
std::vector<IcalEvent> split_events(const std::string& text, const TableTraits& traits) {
  std::vector<IcalEvent> events;
  std::string event;
  Count line = 0;
  Count first_line = 0;
  bool ended = false;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.size(), text.find('\n', at));
    const std::string_view whole = std::string_view(text).substr(at, end - at);
    const std::string word = lower_case(trim(whole.substr(0, whole.find('\r'))));
    ++line;
    if (word == "begin:vevent" && first_line > 0) break;
    if (word == "begin:vevent") first_line = line;
    if (first_line > 0) event.append(whole) += '\n';
    if (word.ends_with(":vcalendar")) ended = word.starts_with("end");
    if (word != "end:vevent" || first_line == 0) continue;
    events.push_back({first_line, {icalparser_parse_string(event.c_str()), icalcomponent_free}});
    if (!events.back().parsed) break;
    event.clear();
    first_line = 0;
  }
  if (first_line > 0 || !ended)
    refuse("{}: the calendar is damaged or cut short",
           traits.place(first_line > 0 ? first_line : line));
  return events;
}

std::string written_time(icaltimetype time) {
  const std::string day = fmt::format("{:04}-{:02}-{:02}", time.year, time.month, time.day);
  return time.is_date != 0 ? day
                           : fmt::format("{}T{:02}:{:02}:{:02}{}", day, time.hour, time.minute,
                                         time.second, icaltime_is_utc(time) != 0 ? "Z" : "");
}

icaltimetype checked_time(const icalproperty* property) {
  const icaltimetype time = icalvalue_get_datetimedate(icalproperty_get_value(property));
  if (time.year < 1600 || time.year > 9998 || time.month < 1 || time.month > 12 || time.day < 1 ||
      time.day > icaltime_days_in_month(time.month, time.year) || time.hour < 0 || time.hour > 24)
    refuse("the event has a date that is no day of the calendar");
  return time;
}

std::vector<icaltimetype> starts_of(const IcalEvent& event, icaltimetype first) {
  std::vector<icaltimetype> starts{first};
  for (const icalproperty* more : event.all(ICAL_RDATE_PROPERTY))
    starts.push_back(checked_time(more));
  for (const icalproperty* property : event.all(ICAL_RRULE_PROPERTY)) {
    const auto rule = icalproperty_get_rrule(property);  // From libical 4 on, it is a pointer.
    if (has_one_of(icalproperty_get_value_as_string(property), "=SECONDLY =MINUTELY =HOURLY"))
      refuse("the event repeats within a day");
    const std::unique_ptr<icalrecur_iterator, void (*)(icalrecur_iterator*)> repeats(
        icalrecur_iterator_new(rule, first), icalrecur_iterator_free);
    if (!repeats) refuse("the rule by which the event repeats cannot be read");
    for (icaltimetype next;
         icaltime_is_null_time(next = icalrecur_iterator_next(repeats.get())) == 0 &&
         next.year <= last_year_of_repeats && std::ssize(starts) <= most_repeats;) {
      if (written_time(next) != written_time(first)) starts.push_back(next);
    }
  }
  return starts;
}

/// `replaced` has the days of this event for which another one stands.
Count add_event(const IcalEvent& event, std::set<std::string> replaced, SpooledRows& rows) {
  if (const std::string error = event.text(ICAL_XLICERROR_PROPERTY);
      has_one_of(error, "DTSTART DTEND DURATION RRULE RDATE EXDATE"))
    refuse("the event cannot be read: {}", printable(shorten(error, 160)));
  if (icalcomponent_get_status(event.parsed.get()) == ICAL_STATUS_CANCELLED) return 0;
  const auto begins = event.all(ICAL_DTSTART_PROPERTY);
  if (begins.empty()) refuse("the event has no start");
  const icaltimetype first = checked_time(begins[0]);
  const auto seconds_of = [](icaltimetype time) {
    const int day = icaltime_day_of_year(time) + time.year * 365 + (time.year - 1) / 4 -
                    (time.year - 1) / 100 + (time.year - 1) / 400;
    return ((Count{day} * 24 + time.hour) * 60 + time.minute) * 60 + time.second;
  };
  Count length = 0;
  for (const icalproperty* end : event.all(ICAL_DTEND_PROPERTY))
    length = seconds_of(checked_time(end)) - seconds_of(first);
  for (const icalproperty* property : event.all(ICAL_DURATION_PROPERTY)) {
    const icaldurationtype span = icalproperty_get_duration(property);
    length = (((Count{span.weeks} * 7 + span.days) * 24 + span.hours) * 60 + span.minutes) * 60;
  }
  if (length < 0 || length > Count{3653} * 86'400)
    refuse("the event ends before it starts, or over ten years later");
  if (first.is_date != 0) length = std::max<Count>(0, length - 86'400);
  for (const icalproperty* day : event.all(ICAL_EXDATE_PROPERTY))
    replaced.insert(written_time(checked_time(day)).substr(0, 10));

  std::vector<std::string> cells{"", ""};
  for (const icalproperty_kind kind : {ICAL_SUMMARY_PROPERTY, ICAL_DESCRIPTION_PROPERTY,
                                       ICAL_CATEGORIES_PROPERTY, ICAL_LOCATION_PROPERTY})
    cells.push_back(shorten(to_utf8(event.text(kind)), 200));
  const std::vector<icaltimetype> starts = starts_of(event, first);
  for (icaltimetype time : starts) {
    cells[0] = written_time(time);
    icaltime_adjust(&time, static_cast<int>(length / 86'400), 0, 0,
                    static_cast<int>(length % 86'400));
    cells[1] = written_time(time);
    if (!replaced.contains(cells[0].substr(0, 10))) rows.add(event.line, cells);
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
  const std::vector<IcalEvent> events = split_events(*text, rows->traits());
  std::map<std::string, std::set<std::string>> replaced;
  const auto at_each = [&](auto action) {
    for (const IcalEvent& event : events)
      in_context(rows->traits().place(event.line), [&] { action(event); });
  };
  at_each([&](const IcalEvent& event) {
    for (const icalproperty* day : event.all(ICAL_RECURRENCEID_PROPERTY))
      replaced[event.text(ICAL_UID_PROPERTY)].insert(written_time(checked_time(day)).substr(0, 10));
  });
  Count repeats = 0;
  at_each([&](const IcalEvent& event) {
    check_stop();
    const bool stands_in = !event.all(ICAL_RECURRENCEID_PROPERTY).empty();
    repeats += add_event(
        event, stands_in ? std::set<std::string>() : replaced[event.text(ICAL_UID_PROPERTY)],
        *rows);
    if (repeats > most_repeats)
      refuse("the calendar is over the limit of {} events and repeats", grouped(most_repeats));
  });
  return rows;
}

}  // namespace batchsim
