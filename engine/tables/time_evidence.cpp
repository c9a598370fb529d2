#include "tables/time_evidence.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "tables/clock_cell.hpp"

namespace batchsim {
namespace {

constexpr std::string_view clock_words =
    "time hour hours hr clock zeit uhrzeit uhr heure hora ora tijd tid";

/// Whether every cell of the sample that is a number passes the test, and there is one.
template <class Test>
bool all_numbers(const TableSample& sample, std::size_t column, Test test) {
  bool any = false;
  for (const SampleRow& row : sample.rows) {
    const auto number = read_cell_number(row.cell(column));
    if (number && !test(row.cell(column), to_double(*number))) return false;
    any = any || number;
  }
  return any;
}

bool usual(double size, TimeFormat format) {
  switch (format) {  // From about 1980 to 2100.
    case TimeFormat::epoch_s:
      return size >= 3e8 && size < 4.2e9;
    case TimeFormat::epoch_ms:
      return size >= 3e11 && size < 4.2e12;
    case TimeFormat::epoch_us:
      return size >= 3e14 && size < 4.2e15;
    case TimeFormat::epoch_ns:
      return size >= 3e17 && size < 4.2e18;
    case TimeFormat::serial:
      return size >= 29'000 && size < 74'000;
    default:
      return true;
  }
}

bool is_year_first(std::string_view cell, double /*number*/) {
  const auto date = read_date(cell);
  return date && date->fields[0] / 100 >= 19 && date->fields[0] / 100 <= 20 &&
         seconds_since_1970(*date, DateOrder::ymd);
}

bool is_packed_date(std::string_view cell, double /*number*/) {
  const auto date = read_date(cell.size() % 2 == 1 ? "0" + std::string(cell) : cell);
  return date && std::ranges::any_of(
                     std::array{DateOrder::dmy, DateOrder::mdy, DateOrder::ymd},
                     [&](DateOrder order) { return seconds_since_1970(*date, order).has_value(); });
}

bool could_be_clock(std::string_view /*cell*/, double number) {
  if (number < 0 || number > 240'000) return false;
  return number <= 24 || (number == std::floor(number) && std::fmod(number, 100) < 60 &&
                          std::fmod(number, 10'000) < 6000);
}

/// "orderdate" and "ordertime" have one stem, and so have SAP's "erdat" and "erzet".
bool is_named_for(const std::string& clock, const std::string& date) {
  if (is_one_of(clock, clock_words) || clock == "timeofday") return true;
  for (const std::string_view word : {"datum", "date", "day", "dat", "dt", "on"}) {
    const std::size_t at = date.rfind(word);
    if (at == std::string::npos) continue;
    for (const std::string_view other : {"time", "hour", "zeit", "zet", "tm", "at"}) {
      if (std::string(date).replace(at, word.size(), other) == clock) return true;
    }
  }
  return clock == date + "time" || clock == date + "hour";
}

}  // namespace

bool in_usual_range(Decimal value, TimeFormat format) { return usual(to_double(value), format); }

bool is_clock_named_for(const TableSample& sample, std::size_t clock, std::size_t date) {
  return is_named_for(column_key(sample.name(clock)), column_key(sample.name(date)));
}

bool holds_only_days(const TableSample& sample, std::size_t column) {
  if (sample.kinds[column] == CellKind::number) {
    return all_numbers(sample, column, is_year_first) ||
           all_numbers(sample, column, [](std::string_view, double number) {
             return usual(number, TimeFormat::serial) && number == std::floor(number);
           });
  }
  return sample.kinds[column] == CellKind::date &&
         std::ranges::none_of(sample.rows, [&](const SampleRow& row) {
           const auto date = read_any_date(row.cell(column));
           return date && date->time && date->time->nanoseconds > 0;
         });
}

int looks_like_clock(const TableSample& sample, std::size_t column, std::size_t date) {
  if (column == date) return 0;
  if (sample.kinds[column] == CellKind::time_of_day) return 2;
  if (sample.kinds[column] == CellKind::date) {  // Databases put a bare time on their first day.
    const auto on_no_day = [&](const SampleRow& row) {
      return row.cell(column).empty() || has_one_of(row.cell(column), "1899 1900 1970");
    };
    return std::ranges::all_of(sample.rows, on_no_day) && !holds_only_days(sample, column) ? 2 : 0;
  }
  const std::string key = column_key(sample.name(column));
  const bool fits =
      sample.kinds[column] == CellKind::number && all_numbers(sample, column, could_be_clock);
  const auto with_offset = [&](const SampleRow& row) {
    return read_clock(row.cell(column), ClockForm::hhmmss) && !read_cell_number(row.cell(column));
  };
  if (is_named_for(key, column_key(sample.name(date))))
    return fits || with_offset(sample.rows[0])
               ? 2
               : static_cast<int>(sample.kinds[column] != CellKind::blank);
  return fits && (has_one_of(key, "time hour zeit zet uhr") || column == date + 1) &&
                 !suggests_count(key) &&
                 (has_one_of(key, "time hour zeit zet uhr") ||
                  all_numbers(sample, column,
                              [](std::string_view cell, double) {
                                return cell.size() >= 3 && !has_one_of(cell, ". ,");
                              }))
             ? 1
             : 0;
}

bool hints_at_time(std::string_view name) {
  const std::string key = column_key(name);
  return suggests_time(key) > 0 || is_one_of(key, "r x h s ms sec min at when ts") ||
         has_one_of(key,
                    "hour minute second day week step tick period slot clock zeit stamp start");
}

bool runs_like_time(const TableSample& sample, std::size_t column) {
  const std::string key = column_key(sample.name(column));
  if (hints_at_time(key)) return true;
  const auto like_first = [&](const SampleRow& row) {
    return row.cell(column) == sample.rows[0].cell(column);
  };
  if (sample.rows.size() >= 3 && std::ranges::all_of(sample.rows, like_first)) return false;
  if (!sample.header) return true;
  const bool ends_otherwise =
      std::ranges::any_of(split("id no nr number order invoice code", " "),
                          [&](std::string_view ending) { return key.ends_with(ending); });
  if (suggests_count(key) || ends_otherwise ||
      has_one_of(key,
                 "price amount total cost freight fee tax value sales revenue paid charge weight "
                 "shipping discount net gross"))
    return false;
  double last = -HUGE_VAL;
  return sample.rows.size() >= 3 &&
         all_numbers(sample, column, [&](std::string_view, double number) {
           return std::exchange(last, number) <= number;
         });
}

bool suggests_count(std::string_view name) {
  const std::string key = column_key(name);
  return is_one_of(key, "count counts orders qty units") || key.starts_with("quantity");
}

TimeFormat find_format(const TableSample& sample, std::size_t column, std::optional<Unit> unit,
                       bool dated) {
  if (sample.kinds[column] == CellKind::date) return TimeFormat::date;
  const auto all_usual = [&](TimeFormat format) {
    return all_numbers(sample, column,
                       [&](std::string_view, double number) { return usual(number, format); });
  };
  const auto ambiguous = [&](std::string_view what, std::string_view format) {
    throw TableError(
        fmt::format("column {} could hold {} or plain numbers", sample.title(column), what),
        {"orders.time_format", fmt::format("{}|number", format)});
  };
  const std::string key = column_key(sample.name(column));
  const bool called_date = dated || has_one_of(key, "date datum created placed ordered");
  const bool called_epoch = called_date || has_one_of(key, "stamp epoch unix");

  if (all_numbers(sample, column, is_year_first)) {
    if (!called_date) ambiguous("dates such as 20240131", "date");
    return TimeFormat::date;
  }
  for (const TimeFormat fine : {TimeFormat::epoch_ms, TimeFormat::epoch_us, TimeFormat::epoch_ns}) {
    if ((unit || called_epoch) && all_usual(fine)) return fine;
  }
  if ((unit || called_epoch) && all_usual(TimeFormat::epoch_s)) {
    if ((unit == Unit::ms || unit == Unit::us) && !dated) ambiguous("epoch seconds", "epoch-s");
    return TimeFormat::epoch_s;
  }
  if (all_usual(TimeFormat::serial)) {
    if (called_date || unit == Unit::d) return TimeFormat::serial;
    const bool called_plain = !sample.header || suggests_time(key) == 2 ||
                              has_one_of(key, "second minute hour tick step");
    if (unit || !called_plain) ambiguous("a spreadsheet's serial dates", "serial");
  }
  if (dated || (called_date && sample.kinds[column] != CellKind::number)) return TimeFormat::date;
  if (called_date && all_numbers(sample, column, is_packed_date))
    ambiguous("dates such as 260330", "date");
  return TimeFormat::number;
}

}  // namespace batchsim
