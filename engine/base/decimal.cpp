#include "base/decimal.hpp"

#include <fmt/format.h>
#include <charconv>

#include <array>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"

namespace batchsim {
namespace {

constexpr int most_digits = 30;
constexpr int largest_whole = 36;
constexpr int largest_exponent = 300;

constexpr auto powers = [] {
  std::array<Wide, 39> table{1};
  for (std::size_t i = 1; i < table.size(); ++i) table[i] = table[i - 1] * 10;
  return table;
}();

/// Removes a sign, and returns -1 or 1.
int take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative ? -1 : 1;
}

std::optional<int> read_exponent(std::string_view text) {
  if (to_lower(text.front()) != 'e') return std::nullopt;
  text.remove_prefix(1);
  const int sign = take_sign(text);
  if (text.empty() || text.size() > 4) return std::nullopt;
  int exponent = 0;
  for (const char c : text) {
    if (!is_digit(c)) return std::nullopt;
    exponent = exponent * 10 + (c - '0');
  }
  return sign * exponent;
}

/// Removes the digits and the point from the front of `text`.
std::optional<Decimal> take_digits(std::string_view& text) {
  Wide digits = 0;
  int exponent = 0;
  bool point = false;
  std::size_t end = 0;
  for (; end < text.size(); ++end) {
    const char c = text[end];
    if (c == '.' && !point) {
      point = true;
    } else if (!is_digit(c)) {
      break;
    } else if (digits < powers[most_digits - 1]) {
      digits = digits * 10 + (c - '0');
      exponent -= point ? 1 : 0;
    } else {
      exponent += point ? 0 : 1;
    }
  }
  if (end == (point ? 1U : 0U)) return std::nullopt;
  text.remove_prefix(end);
  return Decimal{digits, exponent};
}

}  // namespace

Wide power_of_ten(int exponent) { return powers.at(static_cast<std::size_t>(exponent)); }

std::optional<Decimal> read_decimal(std::string_view text) {
  const int sign = take_sign(text);
  auto value = take_digits(text);
  if (!value) return std::nullopt;
  if (!text.empty()) {
    const auto exponent = read_exponent(text);
    if (!exponent) return std::nullopt;
    value->exponent += *exponent;
  }
  if (std::abs(value->exponent) > largest_exponent) return std::nullopt;
  if (sign < 0) value->digits = -value->digits;
  return value;
}

std::string_view why_no_number(std::string_view text) {
  if (text.empty()) return "is empty";
  take_sign(text);
  const std::string word = lower_case(text);
  if (word == "nan") return "is NaN, not a number";
  if (word == "inf" || word == "infinity") return "is infinite; it must be finite";
  const auto e = word.find('e');
  if (e != std::string::npos && read_decimal(word.substr(0, e)) &&
      read_decimal(word.substr(e + 1))) {
    return "has an exponent out of range";
  }
  return "is not a number";
}

Decimal parse_decimal(std::string_view text) {
  text = trim(text);
  const auto value = read_decimal(text);
  if (!value) refuse("{} {}", quote(text), why_no_number(text));
  return *value;
}

std::optional<Rounded> to_whole(Decimal value) {
  if (value.digits == 0) return Rounded{};
  if (value.exponent >= 0) {
    if (value.exponent > largest_whole) return std::nullopt;
    const Wide limit = power_of_ten(largest_whole - value.exponent);
    if (value.digits >= limit || value.digits <= -limit) return std::nullopt;
    return Rounded{value.digits * power_of_ten(value.exponent)};
  }
  if (-value.exponent > largest_whole + 1) return Rounded{0, false};
  const Wide divisor = power_of_ten(-value.exponent);
  const Wide nearest = floor_divide(value.digits + divisor / 2, divisor);
  return Rounded{nearest, nearest * divisor == value.digits};
}

Count to_count(Decimal value, Count least, Count most) {
  const auto whole = to_whole(value);
  if (whole && whole->exact && whole->value >= least && whole->value <= most) {
    return static_cast<Count>(whole->value);
  }
  const std::string text = quote(to_string(value));
  if (value.digits < 0 && least >= 0) refuse("{} is negative", text);
  if (whole && !whole->exact) refuse("{} is not a whole number", text);
  if (whole && whole->value < least) refuse("{} must be at least {}", text, least);
  refuse("{} is over the limit of {}", text, grouped(most));
}

Count parse_count(std::string_view text, Count least, Count most) {
  return to_count(parse_decimal(text), least, most);
}

long double to_long_double(Decimal value) {
  const auto digits = static_cast<long double>(value.digits);
  const int places = std::abs(value.exponent);
  const long double power = places <= largest_whole ? static_cast<long double>(power_of_ten(places))
                                                    : std::pow(10.0L, places);
  return value.exponent < 0 ? digits / power : digits * power;
}

double nearest_double(Decimal value) {
  const std::string text = to_string(value);
  double number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

Decimal operator+(Decimal a, Decimal b) {
  const int exponent = std::min(a.exponent, b.exponent);
  return {a.digits * power_of_ten(a.exponent - exponent) +
              b.digits * power_of_ten(b.exponent - exponent),
          exponent};
}

std::string to_string(Decimal value) {
  if (value.digits == 0) return "0";
  std::string text = fmt::to_string(value.digits < 0 ? -value.digits : value.digits);
  const auto places = static_cast<std::size_t>(std::abs(value.exponent));
  if (value.exponent >= 0) {
    text.append(places, '0');
  } else {
    if (text.size() <= places) text.insert(0, places + 1 - text.size(), '0');
    text.insert(text.size() - places, 1, '.');
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
  }
  return value.digits < 0 ? "-" + text : text;
}

Decimal leading_digits(long double value, int digits) {
  Decimal cut{0, static_cast<int>(std::floor(std::log10(value))) - digits + 1};
  cut.digits = static_cast<Wide>(value / std::pow(10.0L, cut.exponent) * (1 + 1e-17L) + 1e-6L);
  for (; cut.digits % 10 == 0; ++cut.exponent) cut.digits /= 10;
  return cut;
}

}  // namespace batchsim
