// Delimited text, as RFC 4180 has it, but with any line ends and one of several separators.
#pragma once

#include <optional>

#include "tables/row_source.hpp"
#include "tables/text_file.hpp"

namespace batchsim {

/// The separator of a table with one column.
inline constexpr char no_separator = '\n';

/// Finds the separator unless it is given.
std::unique_ptr<RowSource> open_csv(std::unique_ptr<TextFile> file, std::optional<char> separator);

}  // namespace batchsim
