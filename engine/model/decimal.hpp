// Decimal numbers as users write them, kept exact.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "batchsim/model.hpp"

namespace batchsim {

/// digits * 10^exponent
struct Decimal {
  Wide digits = 0;
  int exponent = 0;
};

/// Reads `-12`, `0.5` or `1.5e3`, and nothing else. Digits after the 30th are dropped.
std::optional<Decimal> read_decimal(std::string_view text);

/// The same, but throws an InputError that says what is wrong with the text.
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

/// Without an exponent or trailing zeros.
std::string to_string(Decimal value);

/// The quotient rounded down, for a positive divisor.
constexpr Wide floor_divide(Wide dividend, Wide divisor) {
  return dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
}

}  // namespace batchsim
