// The parts of a report that a rate card and priorities add.
#pragma once

#include "report/colours.hpp"
#include "report/page.hpp"
#include "study/breakdown.hpp"

namespace batchsim::report {

/// `runs` are today's, if that is known, and the best policy's.
void add_price_sections(Page& page, const Study& study, std::span<const Breakdown> runs,
                        const Colours& colours);

}  // namespace batchsim::report
