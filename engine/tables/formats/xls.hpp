// Excel's binary workbooks, from version 5 to 2003 (MS-XLS). libolecf opens the container.
#pragma once

#include "tables/byte_stream.hpp"
#include "tables/row_source.hpp"
#include "tables/table_settings.hpp"

namespace batchsim {

bool is_xls(ByteStream& bytes);

/// Its own errors name no place. A sheet is parsed only when it is read.
std::vector<Sheet> read_xls(ByteStream& bytes, const std::string& name,
                            const TableSettings& settings);

}  // namespace batchsim
