// Each chart is one SVG document, laid out for the given width.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "experiment/results.hpp"
#include "output/frontier_output.hpp"

namespace batchsim::report {

/// The policies that charts show, in the study's order: all, or the best if there are too many.
/// `totals` are by T and then by policy.
std::vector<const PolicySpec*> charted_policies(const Study& study, std::span<const Row> totals);

/// Ratio against T, with confidence bands and the published bounds.
std::string ratio_chart(const Study& study, std::span<const Row> totals, std::string_view y_title,
                        double width);

/// A bar for each row, split into deliveries and delay, and a line at the optimum.
std::string cost_chart(std::span<const Row> rows, double width);

/// Mean wait against deliveries, with the policies' rows placed beside the frontier.
std::string frontier_chart(const output::FrontierSample& frontier, std::span<const Row> rows,
                           double width);

}  // namespace batchsim::report
