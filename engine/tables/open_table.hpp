#pragma once

#include "tables/row_source.hpp"
#include "tables/table_settings.hpp"

namespace batchsim {

/// Tells the format from the file's first bytes, whatever its name. "-" is standard input.
std::unique_ptr<RowSource> open_table(const std::string& path, const TableSettings& settings);

}  // namespace batchsim
