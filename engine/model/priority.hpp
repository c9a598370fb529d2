// Orders that matter more, or less.
#pragma once

#include <numeric>
#include <string>
#include <vector>

#include "base/decimal.hpp"

namespace batchsim {

/// In thousandths.
using Priority = std::uint32_t;
inline constexpr Priority usual_priority = 1000;

/// The least multiple of `unit` that makes this priority whole too.
constexpr std::uint16_t weight_unit_with(std::uint16_t unit, Priority priority) {
  return static_cast<std::uint16_t>(
      std::lcm<Priority>(unit, usual_priority / std::gcd(priority, usual_priority)));
}

/// Throws an InputError unless it is above 0, within the limit, and has at most three decimals.
Priority to_priority(Decimal number);

constexpr Decimal as_decimal(Priority priority) { return {priority, -3}; }

/// The words that stand for priorities, in any case.
class PriorityWords {
 public:
  /// From `WORD=N`.
  void add(std::string_view setting);
  std::optional<Priority> find(std::string_view word) const;
  /// A word or a number; 1 if it is empty.
  Priority read(std::string_view text) const;
  const std::vector<std::pair<std::string, Priority>>& all() const { return words_; }

 private:
  std::vector<std::pair<std::string, Priority>> words_;
};

}  // namespace batchsim
