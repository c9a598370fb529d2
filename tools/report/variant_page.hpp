// The report of a study that was run under several settings.
#pragma once

#include "output/variant_output.hpp"
#include "report/report.hpp"

namespace batchsim::report {

Report variant_report(const std::shared_ptr<const std::vector<output::Variant>>& variants,
                      const std::optional<output::SpeltCaveat>& caveat, bool charts_the_ratio);

}  // namespace batchsim::report
