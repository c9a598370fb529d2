#include <fmt/format.h>

#include <algorithm>

#include "output/result_tables.hpp"
#include "report/axes.hpp"
#include "report/charts.hpp"

namespace batchsim::report {

using namespace output;

BarChart cost_bars(RowSpan rows) {
  const double cheapest = std::ranges::min(rows, {}, &Row::cost).cost;
  const double dearest = std::ranges::max(rows, {}, &Row::cost).cost;
  BarChart chart{
      .x_title = "cost, in the unit of the delivery cost",
      // The other charts have a colour for each policy, so these are grey.
      .parts = {{"cash for deliveries", "#8A8A8A"}, {"waiting", "#CFCFCF"}},
      .x_high = 1.02 * (cheapest > 0 ? std::min(dearest, 4 * cheapest) : std::max(dearest, 1.0)),
      .line_name = rows[0].exact ? "optimum" : "lower bound on the optimum",
      .line = rows[0].optimum};
  std::vector<Row> ranked(rows.begin(), rows.end());
  std::ranges::stable_sort(ranked, {}, &Row::ratio);
  for (const Row& row : ranked) {
    chart.labels.push_back(shorten(row.cell.policy->label, 50) +
                           (row.cost > chart.x_high ? " (cut off)" : ""));
    chart.parts[0].lengths.push_back(row.cost_of_deliveries);
    chart.parts[1].lengths.push_back(row.cost_of_delay);
  }
  return chart;
}

std::string cost_chart(RowSpan rows, std::size_t policies, double width) {
  const BarChart bars = cost_bars(rows);
  constexpr double pitch = 40;
  constexpr double thickness = 16;
  const Axis x{0, bars.x_high, 12, width - 20};
  const double bottom = pitch * static_cast<double>(rows.size()) + 6;
  Svg svg(width);
  draw_x_axis(svg, x, 20, bottom, bars.x_title);

  double top = 20;
  std::vector<Row> ranked(rows.begin(), rows.end());
  std::ranges::stable_sort(ranked, {}, &Row::ratio);
  for (const Row& row : ranked) {
    const std::string name = shorten(row.cell.policy->label, svg.narrow() ? 16 : 50);
    const double split = x(std::min(row.cost_of_deliveries, x.high));
    svg.text(
        {x.start, top - 5},
        fmt::format("{}: {}ratio {}{}", name,
                    svg.narrow() ? ""
                                 : fmt::format("{} + {} = {}, ", amount(row.cost_of_deliveries),
                                               amount(row.cost_of_delay), amount(row.cost)),
                    ratio_text(row), row.cost > x.high ? " (cut off)" : ""));
    svg.box({x.start, top}, {split - x.start, thickness}, bars.parts[0].colour,
            fmt::format("{}: {} cost {}", name, amount_of(row.deliveries, "delivery", "deliveries"),
                        amount(row.cost_of_deliveries)));
    svg.box({split, top}, {x(std::min(row.cost, x.high)) - split, thickness}, bars.parts[1].colour,
            fmt::format("{}: delay costs {}", name, amount(row.cost_of_delay)));
    svg.line({{x(row.optimum), top}, {x(row.optimum), top + thickness + 5}}, ink, 2);
    top += pitch;
  }

  Legend legend(svg, bottom + 58);
  for (const BarChart::Part& part : bars.parts) {
    const Point key = legend.add(part.name);
    svg.box({key.x - 6, key.y - 6}, {12, 12}, part.colour);
  }
  const Point key = legend.add(bars.line_name);
  svg.line({{key.x, key.y - 8}, {key.x, key.y + 8}}, ink, 2);
  if (rows.size() < policies)
    legend.add(fmt::format("the best {} of {} policies", rows.size(), policies));
  return svg.finish(legend.bottom(), "The cost of each policy, split into deliveries and delay");
}

}  // namespace batchsim::report
