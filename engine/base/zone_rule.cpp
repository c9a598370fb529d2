#include "base/zone_rule.hpp"

#include <chrono>
#include <cstdlib>
#include <fstream>

#include "base/decimal.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

namespace batchsim {
namespace {

/// From where cctz reads it.
std::string zone_file(const std::string& zone) {
  const char* folder = std::getenv("TZDIR");
  std::ifstream file(
      fmt::format("{}/{}", folder != nullptr && *folder != '\0' ? folder : "/usr/share/zoneinfo",
                  zone),
      std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

/// The offset from each listed change on, and from the beginning. They are in the second block of
/// data, which has times of 64 bits.
std::map<Count, Count> listed_offsets(std::string_view file) {
  constexpr std::size_t header = 44;
  const auto number = [&](std::size_t at, std::size_t bytes) {
    std::uint64_t value = 0;
    for (const char byte : file.substr(std::min(at, file.size()), bytes))
      value = value << 8 | static_cast<unsigned char>(byte);
    return value;
  };
  const std::size_t second = header + number(20, 4) + number(24, 4) + 8 * number(28, 4) +
                             5 * number(32, 4) + 6 * number(36, 4) + number(40, 4);
  const std::size_t changes = number(second + 32, 4);
  const std::size_t times = second + header;
  const auto offset = [&](std::size_t type) {
    return static_cast<std::int32_t>(number(times + 9 * changes + 6 * type, 4));
  };
  std::map<Count, Count> offsets{{std::numeric_limits<Count>::min(), offset(0)}};
  for (std::size_t i = 0; i < std::min(changes, file.size()); ++i)
    offsets[static_cast<Count>(number(times + 8 * i, 8))] =
        offset(number(times + 8 * changes + i, 1));
  return offsets;
}

/// Takes [+-]h[:mm[:ss]] off the front, if it is there.
std::optional<Count> take_clock_time(std::string_view& text) {
  const std::string_view written = text.substr(0, text.find_first_not_of("+-0123456789:"));
  if (written.empty()) return std::nullopt;
  text.remove_prefix(written.size());
  Count seconds = 0;
  Count unit = 3600;
  for (const std::string_view part : split(written.substr(is_digit(written[0]) ? 0 : 1), ":"))
    seconds += read_short_decimal(part).digits % 1000 * std::exchange(unit, unit / 60);
  return written[0] == '-' ? -seconds : seconds;
}

void skip_zone_name(std::string_view& text) {
  const std::size_t end =
      text.starts_with('<') ? text.find('>') + 1 : text.find_first_of("+-0123456789");
  text.remove_prefix(std::min(end, text.size()));
}

}  // namespace

std::optional<ZoneRule> ZoneRule::of_slim_file(const std::string& zone) {
  constexpr Count start_of_2037 = 2'114'380'800;
  const std::string file = zone_file(zone);
  if (!file.starts_with("TZif") || !file.ends_with('\n')) return std::nullopt;
  ZoneRule rule;
  rule.listed_ = listed_offsets(file);
  if (rule.listed_.rbegin()->first >= start_of_2037) return std::nullopt;
  const std::string_view text(file.data(), file.size() - 1);
  std::vector<std::string_view> parts = split(text.substr(text.rfind('\n') + 1), ",");
  if (parts.size() != 3) return std::nullopt;

  skip_zone_name(parts[0]);
  rule.offsets_[0] = -take_clock_time(parts[0]).value_or(0);
  skip_zone_name(parts[0]);
  rule.offsets_[1] = -take_clock_time(parts[0]).value_or(-rule.offsets_[0] - 3600);
  for (std::size_t i = 0; i < 2; ++i) {
    const std::vector<std::string_view> halves = split(parts[i + 1], "/");
    const std::vector<std::string_view> day = split(halves[0], ".");
    if (day.size() != 3 || !day[0].starts_with('M'))
      refuse("the file of the time zone {} ends with a rule that cannot be read", quote(zone));
    const auto field = [](std::string_view digits) {
      return static_cast<unsigned>(read_short_decimal(digits).digits);
    };
    std::string_view time = halves.size() > 1 ? halves[1] : "2";
    rule.ends_.at(i) = {field(day[0].substr(1)), field(day[1]), field(day[2]),
                        take_clock_time(time).value_or(0)};
  }
  return rule;
}

Count ZoneRule::offset_at(Count utc) const {
  namespace time = std::chrono;
  constexpr Count day = 86'400;
  constexpr Count cycle = 146'097 * day;  // The calendar repeats every 400 years.
  if (const auto next = listed_.upper_bound(utc); next != listed_.end())
    return std::prev(next)->second;
  utc %= cycle;
  const time::year year =
      time::year_month_day(time::sys_days(time::days(floor_divide(utc, day)))).year();
  const auto instant = [&](std::size_t i) {
    const Change& end = ends_.at(i);
    const time::year_month month = year / time::month(end.month);
    const time::weekday weekday(end.weekday);
    const time::sys_days date = end.week == 5 ? time::sys_days(month / weekday[time::last])
                                              : time::sys_days(month / weekday[end.week]);
    return date.time_since_epoch().count() * day + end.time - offsets_.at(i);
  };
  const Count spring = instant(0);
  const Count autumn = instant(1);
  const bool summer =
      spring < autumn ? utc >= spring && utc < autumn : utc >= spring || utc < autumn;
  return offsets_.at(summer ? 1 : 0);
}

}  // namespace batchsim
