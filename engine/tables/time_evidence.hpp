// What a column's name and first values say about whether it holds times, and in what form.
#pragma once

#include "tables/table_columns.hpp"

namespace batchsim {

/// Whether a number is plausible in a format that was inferred from the sample.
bool in_usual_range(Decimal value, TimeFormat format);

/// Whether it holds dates, in any form, and none with a time of day but midnight.
bool holds_only_days(const TableSample& sample, std::size_t column);

/// How much `column` looks like the time of day for `date`: 2 if it surely is, 1 if it could be.
int looks_like_clock(const TableSample& sample, std::size_t column, std::size_t date);

/// Whether the title of `clock` is simply "Time", or goes with that of `date`.
bool is_clock_named_for(const TableSample& sample, std::size_t clock, std::size_t date);

/// Whether a name gives any reason to think of times.
bool hints_at_time(std::string_view name);

/// Whether numbers that no name marks as times run as times do, and are not called something else.
bool runs_like_time(const TableSample& sample, std::size_t column);

bool suggests_count(std::string_view name);

/// Numbers can be dates in disguise. A name, a unit or `dated` has to say so; if only their size
/// does, the user has to.
TimeFormat find_format(const TableSample& sample, std::size_t column, std::optional<Unit> unit,
                       bool dated);

}  // namespace batchsim
