#include "library/moments.hpp"

#include <cmath>

#include "base/text.hpp"
#include "scenario/order_notes.hpp"

namespace batchsim::library {
namespace {

bool is_date(const Moment& moment) { return moment.is_text() && !read_decimal(moment.text()); }

std::string_view unmarked(std::string_view text) {
  return text.substr(0, text.size() - (text.ends_with(fold_mark) ? fold_mark.size() : 0));
}

/// The second instant at which the clocks show what they do at this one, if there is one.
Decimal folded(Decimal instant, const TimeZone& zone) {
  constexpr Count a_day = 86'400;
  const auto utc =
      static_cast<Count>(floor_divide(instant.digits, power_of_ten(-instant.exponent)));
  const Count offset = zone.offset_at(utc);
  return zone.resolve(utc + offset).repeated
             ? instant + Decimal{offset - zone.offset_at(utc + a_day)}
             : instant;
}

WrittenTime read_moment(const Moment& moment, const ScenarioRules& rules, DayEnds day_ends) {
  const std::string text =
      moment.is_text() ? std::string(unmarked(moment.text())) : Amount(moment.number()).text();
  if (is_date(moment) != rules.dates() && read_date(text).has_value() != rules.dates())
    refuse("the time {} is not a {}, as the dispatcher's first time was", quote(text),
           rules.dates() ? "date" : "number");
  std::vector<Note> notes;
  WrittenTime time = read_written_time({text, "the time"}, rules, day_ends, notes);
  if (moment.text().ends_with(fold_mark) && rules.zone() && !time.absolute)
    time.instant = folded(time.instant, *rules.zone());
  return time;
}

}  // namespace

bool is_within_a_day(const Moment& moment) {
  return moment.is_text() && batchsim::is_within_a_day(unmarked(moment.text()));
}

live::DockState first_state(const Moment& first, const live::DockSettings& settings) {
  const bool dates = is_date(first);
  if (dates && !read_date(unmarked(first.text())))
    refuse("the time {} is neither a number nor a date such as 2024-01-31T14:05",
           quote(first.text()));
  const WrittenTime time =
      read_moment(first, *settings.study_for({dates, true}).rules, DayEnds::none);
  return settings.first_state(dates, time.absolute, time.instant);
}

Moments::Moments(live::Dock& dock)
    : dock_(dock),
      dates_(dock.state().shape.dates),
      ticks_per_unit_(dock.study().scale.ticks_per_unit()),
      clock_(dock.study().rules->clock_from(dock.times().base())) {}

WrittenTime Moments::written(const Moment& moment, DayEnds day_ends) const {
  return read_moment(moment, *dock_.study().rules, day_ends);
}

/// A double stands for its shortest decimal. That has to be worked out only near half a tick.
Time Moments::time_of(const Moment& moment) {
  if (!dates_ && !moment.is_text()) {
    const double ticks = moment.number() * ticks_per_unit_;
    if (std::abs(ticks) < 1e15) {
      const auto nearest = static_cast<std::int64_t>(ticks + std::copysign(0.5, ticks));
      const Wide offset = nearest - clock_.origin;
      if (std::abs(ticks - static_cast<double>(nearest)) < 0.5 - 4e-16 * std::abs(ticks) &&
          offset >> 56 == 0)
        return Time(static_cast<std::int64_t>(offset));
    }
  }
  return dock_.times().offset_of(written(moment, DayEnds::none).instant);
}

Time Moments::due_time_of(const Moment& moment, bool timed) {
  const WrittenTime due = written(moment, timed ? DayEnds::without_time : DayEnds::all);
  return dock_.times().bounded_offset(due.instant) - due.short_by;
}

Moment Moments::moment_of(Time time) {
  if (dates_) return date_of(time);
  const Wide ticks = clock_.origin + time.ticks();
  double number = to_double(Cost(ticks)) / ticks_per_unit_;
  if (ticks >> 48 == 0 || time > dock_.study().scale.longest()) return number;
  while (time_of(number) < time) number = std::nextafter(number, HUGE_VAL);
  return number;
}

/// Without an offset if the caller gave none, unless the clocks show that time twice.
Moment Moments::date_of(Time time) {
  const Scale& scale = dock_.study().scale;
  if (dock_.state().absolute) return format_time(time, clock_, scale) + (clock_.zone ? "" : "Z");
  const Wide shown = clock_.shown_at(time, scale);
  return clock_.when_shown(shown, scale) == time ? format_date(scale.seconds(shown))
                                                 : format_time(time, clock_, scale);
}

}  // namespace batchsim::library
