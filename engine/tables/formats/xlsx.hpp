// Office Open XML workbooks (ECMA-376). Cells become text: dates in ISO form, numbers with a point.
#pragma once

#include "tables/formats/zip.hpp"
#include "tables/row_source.hpp"
#include "tables/table_settings.hpp"

namespace batchsim {

bool is_workbook(const ZipArchive& archive);

/// The sheet that the settings name, or else the first visible one that has rows.
std::unique_ptr<RowSource> read_workbook(const std::shared_ptr<ZipArchive>& archive,
                                         const std::string& name, const TableSettings& settings);

}  // namespace batchsim
