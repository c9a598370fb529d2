#pragma once

#include "output/table.hpp"
#include "study/bounds_study.hpp"

namespace batchsim::output {

Record bounds_record(const BoundsAt& bounds);
Table bounds_table(std::span<const BoundsAt> all, WindowModel window);

/// The columns that any table has for the bounds, and the note that explains them.
Record bound_columns(const KnownBounds& bounds);
std::string bounds_note(WindowModel window);

/// The adversary's strategy for each T, as JSON. `tools/prove` can check it.
std::string strategies_text(std::span<const BoundsAt> all);

}  // namespace batchsim::output
