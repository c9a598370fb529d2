// What exports write where they have no date.
#pragma once

#include <optional>
#include <string_view>

#include "base/decimal.hpp"

namespace batchsim {

/// Whether the cell is empty, or a word such as NULL or n/a.
bool says_none(std::string_view cell);

/// What a cell such as "yes", "FALSE" or "x" says. An empty one says no.
std::optional<bool> truth_in(std::string_view cell);

/// Whether it says in words that there is no date yet, as "Pending" and "Not available" do.
bool says_not_yet(std::string_view cell);

/// Whether it is made of zeros, or is a date at either end of some program's range, such as
/// 1899-12-30, 1970-01-01 or 9999-12-31.
bool is_placeholder(std::string_view cell);

/// Whether a time, in seconds since 1970, stands for no date.
bool is_placeholder(Decimal seconds);

}  // namespace batchsim
