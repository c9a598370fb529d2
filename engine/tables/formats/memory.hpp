// Columns in memory, shown as the text that a file would hold, so that both give the same figures.
#pragma once

#include "batchsim/columns.hpp"
#include "tables/row_source.hpp"

namespace batchsim {

/// `columns` must outlive it.
std::unique_ptr<RowSource> open_columns(std::span<const OrderColumn> columns, std::string name);

}  // namespace batchsim
