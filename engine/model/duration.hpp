// Durations as users write them: `4`, `0.5D`, `90min`.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "base/decimal.hpp"

namespace batchsim {

enum class Unit { us, ms, s, min, h, d };
inline constexpr std::array<std::string_view, 6> unit_names{"us", "ms", "s", "min", "h", "d"};

/// An amount, never negative, of D, of `unit`, or else of the scenario's own unit.
struct Duration {
  Decimal amount;
  bool of_break_even = false;
  std::optional<Unit> unit = {};
};

Duration parse_duration(std::string_view text);
std::string to_string(const Duration& duration);

}  // namespace batchsim
