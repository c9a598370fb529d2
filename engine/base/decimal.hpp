// Decimal numbers as users write them, kept exact.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <string_view>

#include "base/text.hpp"
#include "batchsim/model.hpp"

namespace batchsim {

/// digits * 10^exponent
struct Decimal {
  Wide digits = 0;
  int exponent = 0;
};

/// Reads `-12`, `0.5` or `1.5e3`, and nothing else. Digits after the 30th are dropped.
std::optional<Decimal> read_decimal(std::string_view text);

/// A decimal that fits in two registers. Tables are read in these where they can be, since copying
/// a Decimal costs more than parsing one.
struct ShortDecimal {
  std::int64_t digits = 0;
  int exponent = 0;
  bool valid = false;
};

/// Reads digits with at most one point: up to 19 characters with the point, or 18 without.
[[gnu::always_inline]] constexpr ShortDecimal read_short_decimal(std::string_view text) {
  if (text.empty() || text == ".") return {};
  if (text.size() > 18 && (text.size() > 19 || !has_part(text, "."))) return {};
  std::int64_t digits = 0;
  std::size_t point = text.size();
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (is_digit(text[i])) {
      digits = digits * 10 + (text[i] - '0');
    } else if (text[i] == '.' && point == text.size()) {
      point = i;
    } else {
      return {};
    }
  }
  return {digits, point < text.size() ? -static_cast<int>(text.size() - 1 - point) : 0, true};
}

/// As `read_decimal`, but throws an InputError that says what is wrong with the text.
Decimal parse_decimal(std::string_view text);

/// A whole number in [least, most], however it is written: `12`, `12.0`, `1.2e1`.
Count to_count(Decimal value, Count least, Count most);
Count parse_count(std::string_view text, Count least, Count most);

/// Why `text`, which `read_decimal` refused, is no number: for instance "is NaN, not a number".
std::string_view why_no_number(std::string_view text);

struct Rounded {
  Wide value = 0;
  bool exact = true;
};

/// The nearest whole number, halves upward, or nothing if that has more than 36 digits.
std::optional<Rounded> to_whole(Decimal value);

/// 10^exponent, for an exponent from 0 to 38.
Wide power_of_ten(int exponent);

long double to_long_double(Decimal value);
inline double to_double(Decimal value) { return static_cast<double>(to_long_double(value)); }

/// Slower, and the very double that its text is read as.
double nearest_double(Decimal value);

/// Without an exponent or trailing zeros.
std::string to_string(Decimal value);

/// For numbers of like size, such as the seconds of a date and of a time of day.
Decimal operator+(Decimal a, Decimal b);

/// Several times faster than the compiler's own conversions.
constexpr long double real(Wide whole) {
  return static_cast<long double>(static_cast<std::int64_t>(whole >> 62)) * 0x1p62L +
         static_cast<long double>(static_cast<std::int64_t>(whole & ((Wide{1} << 62) - 1)));
}
/// For a number that is not negative.
inline Wide nearest_whole(long double number) {
  return number < 0x1p62L ? std::llrint(number) : static_cast<Wide>(number);
}

/// The quotient rounded down, for a positive divisor.
constexpr Wide floor_divide(Wide dividend, Wide divisor) {
  return dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
}

/// A number above 0, rounded down to so many significant digits.
Decimal leading_digits(long double value, int digits);

}  // namespace batchsim
