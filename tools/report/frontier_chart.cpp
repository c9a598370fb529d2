#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "output/result_tables.hpp"
#include "report/axes.hpp"
#include "report/charts.hpp"

namespace batchsim::report {
namespace {

using namespace output;

using Range = LineChart::Range;

/// Both quantities can span many powers of ten, so a large frontier is drawn on log scales, around
/// the optimum and the policies. That leaves out a wait of zero.
std::pair<Range, Range> ranges_for(const FrontierSample& frontier, std::span<const Row> rows) {
  Range x{"", 0, static_cast<double>(frontier.points.back().tally.deliveries)};
  Range y{"", 0, frontier.mean_wait(frontier.points.front())};
  for (const Row& row : rows) y.high = std::max(y.high, row.delay / row.orders);
  const double best_wait = frontier.mean_wait(frontier.best());
  if (frontier.possible <= 30 || best_wait == 0) {
    x.high += 0.5;
    y.high = y.high > 0 ? 1.05 * y.high : 1;
    return {x, y};
  }
  x.logarithmic = y.logarithmic = true;
  x.low = x.high = static_cast<double>(frontier.best().tally.deliveries);
  y.low = y.high = best_wait;
  for (const Row& row : rows) {
    x.low = std::min(x.low, row.deliveries);
    x.high = std::max(x.high, row.deliveries);
    y.high = std::max(y.high, row.delay / row.orders);
    if (row.delay > 0) y.low = std::min(y.low, row.delay / row.orders);
  }
  for (Range* axis : {&x, &y}) {
    axis->low /= 4;
    axis->high *= 4;
  }
  return {x, y};
}

}  // namespace

LineChart frontier_chart(const FrontierSample& frontier, std::span<const Row> rows,
                         const Colours& colours) {
  auto [x, y] = ranges_for(frontier, rows);
  const char* kind = x.logarithmic ? ", log scale" : "";
  x.title = fmt::format("deliveries{}", kind);
  y.title = fmt::format("mean wait ({}){}", unit_label(frontier.scale), kind);
  LineChart chart{"The least mean wait for each number of deliveries, and the policies", x.title,
                  y.title};
  chart.ranges = {x, y};
  chart.curves = {{"least possible wait"}, {"optimum", {}, Curve::Kind::spot, palette.size() - 1}};
  for (const FrontierPoint& point : frontier.points) {
    const auto deliveries = static_cast<double>(point.tally.deliveries);
    const double wait = frontier.mean_wait(point);
    const Curve::Mark mark{
        deliveries, wait,
        fmt::format("{}: mean wait {}, cost {}", amount_of(deliveries, "delivery", "deliveries"),
                    with_unit(wait, frontier.scale), amount(frontier.scale.money(point.tally)))};
    if (&point == &frontier.best()) chart.curves[1].marks.push_back(mark);
    if (deliveries >= x.low && deliveries <= x.high && wait >= y.low && wait <= y.high)
      chart.curves[0].marks.push_back(mark);
  }
  for (const Row& row : rows) {
    const std::string name = shorten(row.cell.policy->label, 28);
    chart.curves.push_back(
        {name,
         {{row.deliveries, std::max(y.low, row.delay / row.orders),
           fmt::format("{}: {}, mean wait {}, ratio {}", name,
                       amount_of(row.deliveries, "delivery", "deliveries"),
                       with_unit(row.delay / row.orders, frontier.scale), ratio_text(row))}},
         Curve::Kind::series,
         colours.series_of(row.cell.policy->label)});
  }
  return chart;
}

}  // namespace batchsim::report
