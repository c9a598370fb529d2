// Each chart is one SVG document, laid out for the given width.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "output/frontier_output.hpp"
#include "proposal/tradeoff.hpp"
#include "report/colours.hpp"
#include "report/figure.hpp"
#include "study/breakdown.hpp"
#include "study/results.hpp"

namespace batchsim::report {

/// Whether it costs over twice what today's practice does, and so is of no interest to a dock. The
/// best policy among `rows` never is.
bool is_far_behind_today(const Row& row, RowSpan rows);

/// The policies that charts show, in the study's order: all, or the best if there are too many.
/// `totals` are by T and then by policy.
std::vector<const PolicySpec*> charted_policies(const Study& study, std::span<const Row> totals);

Colours colours_of(const Study& study, RowSpan totals);

/// Ratio against T, with confidence bands and the published bounds; or at one T against the noise.
LineChart ratio_chart(const Study& study, RowSpan totals, std::string y_title,
                      std::optional<Time> by_noise_at = {});

/// Ratio against each parameter that takes several values among `rows`, which share one T.
std::vector<LineChart> parameter_charts(const Study& study, RowSpan rows);

/// The percentiles of the wait, for rows that were recorded for a report.
LineChart wait_chart(const Study& study, RowSpan rows, const Colours& colours);

/// A bar for each row, split into deliveries and delay, and a line at the optimum. The rows are the
/// best of `policies`.
std::string cost_chart(RowSpan rows, std::size_t policies, double width);
/// The bars of `cost_chart`, as data.
BarChart cost_bars(RowSpan rows);

/// The orders released in each hour from Monday's midnight, by the dock's clocks.
using Week = std::array<Count, 168>;
Week orders_by_hour(const Instance& instance, const Scale& scale);
std::string week_chart(const Week& week, double width);

/// Mean wait against deliveries, with the policies' rows placed beside the frontier.
LineChart frontier_chart(const FrontierSample& frontier, std::span<const Row> rows,
                         const Colours& colours);

/// The first trips of the first route, with a mark at each of its largest lanes that they serve.
std::string trip_chart(const Instance& instance, const Scale& scale,
                       std::span<const Delivery> stops, std::size_t series, double width);

/// The first journeys of the first fleet, with a row for each vehicle.
std::string vehicle_chart(const Instance& instance, const Scale& scale,
                          std::span<const Breakdown::Journey> journeys, std::size_t series,
                          double width);

/// Each of the largest lanes' deliveries and mean wait in the test, today and as proposed.
std::string proposal_chart(const Proposal& proposal, double width);

/// Wait against deliveries, near today and the answers.
LineChart tradeoff_chart(const Curves& found, const Scale& scale, const Colours& colours);

}  // namespace batchsim::report
