#include "tables/dates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstring>

#include "base/text.hpp"
#include "tables/date_words.hpp"
#include "tables/zone_names.hpp"

namespace batchsim {
namespace {

constexpr std::int64_t giga = 1'000'000'000;
constexpr std::int64_t day_seconds = 86'400;

constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                  "may",       "june",     "july",     "august",
                                                  "september", "october",  "november", "december"};

struct Digits {
  int value = 0;
  std::size_t length = 0;
};

/// The unread rest of a text. Each `take` consumes something only if it matches.
class Cursor {
 public:
  explicit Cursor(std::string_view text) : text_(text) {}

  bool done() const { return text_.empty(); }
  std::string_view rest() const { return text_; }

  bool take_any(std::string_view characters) {
    if (done() || std::ranges::count(characters, text_.front()) == 0) return false;
    text_.remove_prefix(1);
    return true;
  }

  void skip(std::string_view characters) {
    while (take_any(characters) || take("\xC2\xA0") || take("\xE2\x80\xAF")) continue;
  }

  /// `word` is in lower case, and the text in any.
  bool take(std::string_view word) {
    if (!std::ranges::equal(text_.substr(0, word.size()), word, {}, to_lower)) return false;
    text_.remove_prefix(word.size());
    return true;
  }

  Digits take_digits(std::size_t most) {
    Digits digits;
    for (; digits.length < most && !done() && is_digit(text_.front()); ++digits.length) {
      digits.value = digits.value * 10 + (text_.front() - '0');
      text_.remove_prefix(1);
    }
    return digits;
  }

  /// The number, from 1, of the name that the next word spells or abbreviates; or 0.
  template <std::size_t size>
  int take_name(const std::array<std::string_view, size>& names) {
    const auto length =
        static_cast<std::size_t>(std::ranges::find_if_not(text_, is_letter) - text_.begin());
    for (std::size_t i = 0; length >= 3 && i < size; ++i) {
      if (length <= names[i].size() && take(names[i].substr(0, length)))
        return static_cast<int>(i) + 1;
    }
    return 0;
  }

  /// As `take`, but not if the word goes on, as "am" does in America/Lima.
  bool take_word(std::string_view word) {
    const bool goes_on = text_.size() > word.size() && is_letter(text_[word.size()]);
    return !goes_on && take(word);
  }

  /// The next word, if it could name a zone: PST, or Europe/Paris.
  std::string_view take_zone_name() {
    const auto part = [](char c) { return is_letter(c) || c == '/' || c == '_'; };
    std::string_view word(text_.begin(), std::ranges::find_if_not(text_, part));
    if (has_part(word, "/")) {
      word = text_.substr(0, text_.find_first_of(" ]"));
    } else if (word.size() < 2 || word.size() > 5 || is_one_of(word, "AM PM PG PTG") ||
               std::ranges::any_of(word, [](char c) { return c < 'A' || c > 'Z'; })) {
      return {};
    }
    text_.remove_prefix(word.size());
    return word;
  }

  /// Skips a remark in brackets that ends the text.
  void skip_remark() {
    if ((text_.starts_with('(') && text_.ends_with(')')) ||
        (text_.starts_with('[') && text_.ends_with(']')))
      text_ = {};
  }

 private:
  std::string_view text_;
};

/// Returns false if an offset starts and is malformed.
bool take_offset(Cursor& text, TimeOfDay& time) {
  text.skip(" ");
  if (text.take_word("z") || text.take_word("utc") || text.take_word("gmt"))
    time.offset_minutes = 0;
  const bool west = text.take("-");
  if (!west && !text.take("+")) {
    if (!time.offset_minutes) time.zone = text.take_zone_name();
    if (const auto offset = offset_of_abbreviation(time.zone)) time = {time.nanoseconds, offset};
    if (Cursor rest = text;
        time.offset_minutes) {  // A remark after a known offset says nothing more.
      rest.skip(" ");
      rest.skip_remark();
      if (rest.done()) text = rest;
    }
    return true;
  }
  const Digits hours = text.take_digits(2);
  const bool colon = text.take(":");
  const Digits minutes = text.take_digits(2);
  time.offset_minutes = (west ? -1 : 1) * (hours.value * 60 + minutes.value);
  text.skip(" ");  // A name after the offset says nothing more.
  text.take_zone_name();
  text.skip_remark();
  return hours.length > 0 && hours.value <= 14 && minutes.value < 60 &&
         (minutes.length == 2 || (minutes.length == 0 && !colon));
}

std::int64_t take_nanoseconds(Cursor& text) {
  Cursor rest = text;
  if (!rest.take_any(".,")) return 0;
  const Digits fraction = rest.take_digits(9);
  if (fraction.length == 0) return 0;
  while (rest.take_digits(9).length > 0) continue;
  text = rest;
  return fraction.value *
         static_cast<std::int64_t>(power_of_ten(9 - static_cast<int>(fraction.length)));
}

/// A `compact` time has no colons, as in 20101201T082600. `marks` may separate the parts.
std::optional<TimeOfDay> take_time(Cursor& text, bool compact, std::string_view marks = ":h") {
  const auto take_part = [&] {
    return text.take_any(marks) || compact ? text.take_digits(2) : Digits{0, 3};
  };
  Digits hour = text.take_digits(2);
  const Digits minute = take_part();
  const Digits second = take_part();
  const std::int64_t fraction = second.length == 2 ? take_nanoseconds(text) : 0;
  const auto sound = [&](Digits part) { return part.length >= 2 || (compact && part.length == 0); };
  if (hour.length == 0 || !sound(minute) || !sound(second)) return std::nullopt;

  text.skip(" ");
  const bool am = text.take_word("am") || text.take("a.m.");
  if (am || text.take_word("pm") || text.take("p.m.")) {
    if (hour.value > 12) return std::nullopt;
    hour.value = hour.value % 12 + (am ? 0 : 12);
  } else if (minute.length != 2) {
    return std::nullopt;
  }
  TimeOfDay time{((hour.value * 60 + minute.value) * 60 + second.value) * giga + fraction, {}};
  if (minute.value > 59 || second.value > 60 || time.nanoseconds > day_seconds * giga)
    return std::nullopt;
  return take_offset(text, time) ? std::optional(time) : std::nullopt;
}

/// Fills in the fields of `date`. The C library's form has its time between the day and the year.
bool take_day(Cursor& text, DateText& date) {
  std::array<std::size_t, 3> lengths{};  // 0 for a month's name.
  for (std::size_t i = 0; i < 3; ++i) {
    const bool spaced = i > 0 && !text.take_any("-/.");
    const std::size_t before = text.rest().size();
    text.skip(" ,|");
    const bool set_off = text.rest().size() < before;
    if (Cursor rest = text;
        i == 2 && (set_off || lengths[0] == 0) && (date.time = take_time(rest, false))) {
      text = rest;
      text.skip(" ");
    }
    if (i == 2 && text.done()) {  // Without a name or a time, 3-5 could be anything.
      date.has_year = false;
      date.fields[2] = 2000;  // A leap year has every day.
      lengths[2] = 4;
      if (lengths[0] == 4 || (!date.time && lengths[0] > 0 && lengths[1] > 0)) return false;
      break;
    }
    Digits field = text.take_digits(5);
    if (field.length == 0) field.value = text.take_name(months);
    if (field.length == 0 ? field.value == 0 : field.length == 3 || field.length == 5) return false;
    if (field.length > 0)
      (void)(text.take("st") || text.take("nd") || text.take("rd") || text.take("th"));
    if (i == 1 && spaced && field.length > 0 && lengths[0] > 0)
      return false;  // 1 234 56 is a number.
    date.fields.at(i) = field.value;
    lengths.at(i) = field.length;
  }
  if (lengths[0] == 4 && lengths[2] == 0 && lengths[1] > 0) {  // Latvian has 2026, 14 January.
    std::swap(date.fields[1], date.fields[2]);
    std::swap(lengths[1], lengths[2]);
  }
  if (lengths[2] == 0 || lengths[1] == 4 || lengths[0] + lengths[1] == 0) return false;
  if (lengths[0] == 4) {
    date.order = DateOrder::ymd;
    return lengths[2] <= 2;
  }
  if (lengths[0] == 0) date.order = DateOrder::mdy;
  if (lengths[1] == 0) date.order = DateOrder::dmy;
  return lengths[2] >= 2;
}

bool take_compact_day(Cursor& text, DateText& date) {
  Cursor rest = text;
  const auto [digits, length] = rest.take_digits(8);
  if (length != 8 && (length != 6 || !rest.done())) return false;
  date = {{digits / 10'000, digits / 100 % 100, digits % 100}, {}, {}};
  if (length == 8 && date.fields[1] <= 12) {
    date.order = DateOrder::ymd;
  } else if (length == 8) {  // As 02032026, whose century is no month.
    date.fields = {digits / 1'000'000, digits / 10'000 % 100, digits % 10'000};
  }
  text = rest;
  return true;
}

/// Exports write 0001-01-01 and 9999-12-31 where they have no date.
bool is_day(int year, int month, int day) {
  return year >= 1000 && year < 9999 && month <= 12 && day <= 31 &&
         (std::chrono::year(year) / month / day).ok();
}

std::int64_t midnight(int year, int month, int day) {
  return std::chrono::sys_days(std::chrono::year(year) / month / day).time_since_epoch().count() *
         day_seconds;
}

/// A number that is too large for any field, if they are not digits.
[[gnu::always_inline]] inline int two_digits(std::string_view text, std::size_t at) {
  return is_digit(text[at]) && is_digit(text[at + 1]) ? (text[at] - '0') * 10 + (text[at + 1] - '0')
                                                      : 10'000;
}

std::optional<DateText> read_date_then_time(std::string_view text) {
  Cursor cursor(text);
  if (cursor.take_name(weekday_names) > 0) cursor.skip(" ,.");
  DateText date;
  const bool compact = take_compact_day(cursor, date);
  if (!compact && !take_day(cursor, date)) return std::nullopt;
  if (cursor.done() || cursor.rest() == ".") return date;
  if (date.time) return std::nullopt;
  if (const auto zone = read_zone(cursor.rest()); zone && zone->offset_minutes) {
    date.time = zone;
    return date;
  }
  cursor.skip(" ,.T_-:|");
  if (cursor.take("at") || cursor.take("t")) cursor.skip(" ");
  date.time = take_time(cursor, compact, ":h.");
  return date.time && cursor.done() ? std::optional(date) : std::nullopt;
}

std::optional<TimeOfDay> read_english_time(std::string_view text) {
  Cursor cursor(text);
  const auto time = take_time(cursor, false);
  return cursor.done() ? time : std::nullopt;
}

std::optional<DateText> read_english_date(std::string_view text) {
  if (const auto date = read_date_then_time(text)) return date;
  if (text.find(':') > 2) return std::nullopt;
  for (std::size_t end = 0; (end = text.find_first_of(" ,", end + 1)) != std::string_view::npos;) {
    const auto time = read_english_time(text.substr(0, end));
    Cursor rest(text.substr(end));
    rest.skip(" ,-|");
    if (rest.take_word("on")) rest.skip(" ");
    auto date = time ? read_date_then_time(rest.rest()) : std::nullopt;
    if (!date || date->time) continue;
    date->time = time;
    return date;
  }
  return std::nullopt;
}

/// A zone's name must outlive the translation that it was found in.
bool point_zone_into(std::string_view text, std::optional<TimeOfDay>& time) {
  const std::size_t at = time ? text.rfind(time->zone) : 0;
  if (time && at != std::string_view::npos) time->zone = text.substr(at, time->zone.size());
  return at != std::string_view::npos;
}

}  // namespace

std::optional<TimeOfDay> read_time_of_day(std::string_view text) {
  if (const auto time = read_english_time(text)) return time;
  const auto english = in_english(text);
  auto time = english ? read_english_time(*english) : std::nullopt;
  return point_zone_into(text, time) ? time : std::nullopt;
}

std::optional<TimeOfDay> read_zone(std::string_view text) {
  Cursor cursor(text);
  TimeOfDay time;
  if (!take_offset(cursor, time) || !cursor.done()) return std::nullopt;
  time.has_clock = false;
  return time;
}

bool within_calendar(Decimal seconds) {
  const double value = to_double(seconds);
  return value >= static_cast<double>(midnight(1000, 1, 1)) &&
         value < static_cast<double>(midnight(9999, 1, 1));
}

std::optional<DateText> read_any_date(std::string_view text) {
  if (const auto date = read_english_date(text)) return date;
  const auto english = in_english(text);
  auto date = english ? read_english_date(*english) : std::nullopt;
  return date && point_zone_into(text, date->time) ? date : std::nullopt;
}

std::optional<DateText> read_date(std::string_view text) {
  const auto date = read_any_date(text);
  return date && date->has_year ? date : std::nullopt;
}

std::optional<Decimal> seconds_since_1970(const DateText& date, DateOrder order) {
  auto [year, month, day] = date.fields;
  order = date.order.value_or(order);
  if (!date.has_year && order == DateOrder::ymd) order = DateOrder::mdy;
  if (order != DateOrder::ymd) std::swap(year, day);
  if (order == DateOrder::mdy) std::swap(month, day);
  if (year < 100) year += year < 69 ? 2000 : 1900;
  if (!is_day(year, month, day)) return std::nullopt;
  if (date.order == DateOrder::ymd && date.fields[0] < 1000) return std::nullopt;

  const TimeOfDay time = date.time.value_or(TimeOfDay{});
  const std::int64_t seconds =
      midnight(year, month, day) - std::int64_t{60} * time.offset_minutes.value_or(0);
  if (time.nanoseconds % giga == 0) return Decimal{seconds + time.nanoseconds / giga};
  return Decimal{Wide{seconds} * giga + time.nanoseconds, -9};
}

bool IsoReader::take_day(std::string_view text) {
  const int year = two_digits(text, 0) * 100 + two_digits(text, 2);
  const int month = two_digits(text, 5);
  const int day = two_digits(text, 8);
  if (!is_day(year, month, day)) return false;
  text.copy(day_.data(), day_.size());
  midnight_ = midnight(year, month, day);
  return true;
}

ShortDecimal IsoReader::read(std::string_view text) {
  const bool has_seconds = text.size() >= 19 && text[16] == ':';
  if ((text.size() != 16 && !has_seconds) || text[4] != '-' || text[7] != '-' ||
      (text[10] != 'T' && text[10] != ' ') || text[13] != ':')
    return {};
  if (std::memcmp(text.data(), day_.data(), day_.size()) != 0 && !take_day(text)) return {};
  const int hour = two_digits(text, 11);
  const int minute = two_digits(text, 14);
  const int second = has_seconds ? two_digits(text, 17) : 0;
  if (hour > 23 || minute > 59 || second > 59) return {};
  const int time_of_day = (hour * 60 + minute) * 60 + second;
  const std::int64_t whole = midnight_ + time_of_day;
  if (text.size() <= 19) return {whole, 0, true};
  const ShortDecimal part = read_short_decimal(text.substr(19));
  if (text[19] != '.' || text.size() > 26 || !part.valid) return {};
  return {whole * static_cast<std::int64_t>(power_of_ten(-part.exponent)) + part.digits,
          part.exponent, true};
}

std::string format_date(Decimal seconds) {
  const Wide nanoseconds =
      to_whole({seconds.digits, seconds.exponent + 9}).value_or(Rounded{}).value;
  const Wide whole = floor_divide(nanoseconds, giga);
  const Wide days = floor_divide(whole, day_seconds);
  const auto time = static_cast<int>(whole - days * day_seconds);
  const std::chrono::year_month_day day(
      std::chrono::sys_days(std::chrono::days(static_cast<std::int64_t>(days))));
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}{}", static_cast<int>(day.year()),
                     static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()),
                     time / 3600, time / 60 % 60, time % 60,
                     to_string(Decimal{nanoseconds - whole * giga, -9}).substr(1));
}

}  // namespace batchsim
