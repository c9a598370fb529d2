#include "tables/clock_cell.hpp"

#include <cmath>

#include "base/text.hpp"
#include "tables/cell_number.hpp"

namespace batchsim {
namespace {

std::string_view leading_number(std::string_view cell) {
  return cell.substr(0, cell.find_first_not_of("0123456789.,"));
}

}  // namespace

std::optional<ClockForm> least_clock_form(std::string_view cell) {
  const std::string_view digits = leading_number(cell);
  const auto number = read_cell_number(digits);
  if (!number || !read_zone(cell.substr(digits.size()))) return std::nullopt;
  const double value = to_double(*number);
  if (number->exponent == 0 && digits.size() > 2)
    return digits.size() > 4 ? ClockForm::hhmmss : ClockForm::hhmm;
  if (value < 1) return ClockForm::share_of_day;
  if (value <= 24) return ClockForm::hours;
  return value <= 2400 ? ClockForm::hhmm : ClockForm::hhmmss;
}

std::optional<Duration> read_elapsed(std::string_view cell) {
  const std::vector<std::string_view> parts = split(cell, ":");
  if (parts.size() < 2 || parts.size() > 3) return std::nullopt;
  Decimal seconds;
  for (std::size_t i = 0; i < 3; ++i) {
    const ShortDecimal part = read_short_decimal(i < parts.size() ? parts[i] : "0");
    const Decimal amount{part.digits, part.exponent};
    if (!part.valid || (i > 0 && to_double(amount) >= 60) || (i < 2 && part.exponent < 0) ||
        part.exponent < -9)
      return std::nullopt;
    seconds = Decimal{seconds.digits * 60} + amount;
  }
  return Duration{seconds, false, Unit::s};
}

bool is_dotted_clock(std::string_view cell) {
  return cell.size() >= 4 && cell.size() <= 5 && cell[cell.size() - 3] == '.' &&
         cell[cell.size() - 2] < '6' && !cell.ends_with("00") && !cell.starts_with("0.");
}

std::optional<TimeOfDay> read_clock(std::string_view cell, ClockForm form) {
  if (const auto time = read_time_of_day(cell)) return time;
  if (const auto seconds =
          cell.ends_with('s') ? read_decimal(cell.substr(0, cell.size() - 1)) : std::nullopt) {
    const double value = to_double(*seconds);  // A workbook's cell in the style [h]:mm.
    if (value >= 0 && value <= 86'400) return TimeOfDay{std::llround(value * 1e9), {}};
  }
  if (!least_clock_form(cell)) {
    const auto date = read_date(cell);
    return date && date->timed() ? date->time : std::nullopt;
  }
  const std::string_view digits = leading_number(cell);
  const double value = to_double(read_cell_number(digits).value_or(Decimal{}));
  double seconds = value * (form == ClockForm::hours ? 3600 : 86'400);
  if (form >= ClockForm::hhmm) {
    const double packed = form == ClockForm::hhmm ? value * 100 : value;
    const double minute = std::fmod(std::floor(packed / 100), 100);
    if (minute > 59 || std::fmod(packed, 100) >= 61) return std::nullopt;
    seconds = std::floor(packed / 10'000) * 3600 + minute * 60 + std::fmod(packed, 100);
  }
  if (seconds > 86'400) return std::nullopt;
  TimeOfDay time = read_zone(cell.substr(digits.size())).value_or(TimeOfDay{});
  time.nanoseconds = std::llround(seconds * 1000) * 1'000'000;
  time.has_clock = true;
  return time;
}

}  // namespace batchsim
