// A table of orders in memory.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace batchsim {

/// Stands for an empty cell among whole numbers and instants. Among real numbers, NaN does.
inline constexpr std::int64_t missing_value = std::numeric_limits<std::int64_t>::min();

/// Dates and times, counted from the start of 1970.
struct Instants {
  std::span<const std::int64_t> values;
  std::int64_t per_second = 1;  ///< 1, 1000, 10^6 or 10^9.
  bool utc = false;             ///< If false, the values are local times with no zone.
  std::string zone =
      {};  ///< With `utc`: the zone to show them in, such as "Europe/Paris" or "+01:00".
};

/// Text: each row is `names[code]`, or empty for a negative code.
struct Labels {
  std::span<const std::int64_t> codes;
  std::vector<std::string> names;
};

/// A column of a table in memory, which is read by the same rules as a file. A real number stands
/// for its shortest decimal. The values are not copied, so they must outlive the call that they are
/// given to.
struct OrderColumn {
  std::string name;
  std::variant<std::span<const double>, std::span<const float>, std::span<const std::int64_t>,
               Instants, Labels>
      values;
};

}  // namespace batchsim
