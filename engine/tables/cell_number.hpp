// Numbers as spreadsheets write them: 1,234.5 or 1.234,5 or 1 234,5.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "base/decimal.hpp"

namespace batchsim {

enum class DecimalMark { point, comma };
inline constexpr std::array<std::string_view, 2> decimal_mark_names{"point", "comma"};

/// The other mark, a space or an apostrophe may group the digits before `mark`.
std::optional<Decimal> read_cell_number(std::string_view text, DecimalMark mark);

/// With either mark.
std::optional<Decimal> read_cell_number(std::string_view text);

/// The mark, if the text is a number with that one and not with the other.
std::optional<DecimalMark> mark_shown_by(std::string_view text);

}  // namespace batchsim
