// iCalendar, through libical.
#pragma once

#include "tables/row_source.hpp"
#include "tables/text_file.hpp"

namespace batchsim {

bool is_ical(TextFile& file);

/// A row for each event, and for each repeat of one up to the year 2100. The columns are start,
/// end, summary, description, categories and location. An event of whole days ends on its last day.
std::unique_ptr<RowSource> read_ical(TextFile& file);

}  // namespace batchsim
