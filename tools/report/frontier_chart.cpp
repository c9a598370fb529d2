#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "output/result_tables.hpp"
#include "report/axes.hpp"
#include "report/charts.hpp"

namespace batchsim::report {
namespace {

using namespace output;

constexpr std::size_t most_points = 300;

/// Both quantities can span many powers of ten, so a large frontier is drawn on log scales, around
/// the optimum and the policies. That leaves out a wait of zero.
std::pair<Axis, Axis> axes_for(const FrontierSample& frontier, std::span<const Row> rows,
                               Svg& svg) {
  Axis x{0, static_cast<double>(frontier.points.back().tally.deliveries), 58, svg.width() - 16};
  Axis y{0, frontier.mean_wait(frontier.points.front()), svg.narrow() ? 270.0 : 340.0, 12};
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
  for (Axis* axis : {&x, &y}) {
    axis->low /= 4;
    axis->high *= 4;
  }
  return {x, y};
}

}  // namespace

std::string frontier_chart(const FrontierSample& frontier, std::span<const Row> rows,
                           const Colours& colours, double width) {
  Svg svg(width);
  const auto [x, y] = axes_for(frontier, rows, svg);
  const char* kind = x.logarithmic ? ", log scale" : "";
  draw_y_axis(svg, y, x, fmt::format("mean wait ({}){}", unit_label(frontier.scale), kind));
  draw_x_axis(svg, x, y.end, y.start, fmt::format("deliveries{}", kind));

  std::vector<Point> line;
  const std::size_t stride = frontier.points.size() / most_points + 1;
  for (std::size_t i = 0; i < frontier.points.size(); ++i) {
    const FrontierPoint& point = frontier.points[i];
    const bool best = &point == &frontier.best();
    const auto deliveries = static_cast<double>(point.tally.deliveries);
    const double wait = frontier.mean_wait(point);
    if ((i % stride != 0 && !best) || deliveries < x.low || deliveries > x.high || wait < y.low ||
        wait > y.high)
      continue;
    line.push_back({x(deliveries), y(wait)});
    const double size = best ? 11 : 5;
    svg.box(
        {line.back().x - size / 2, line.back().y - size / 2}, {size, size}, best ? ink : grey,
        fmt::format("{}: mean wait {}, cost {}", amount_of(deliveries, "delivery", "deliveries"),
                    with_unit(wait, frontier.scale), amount(frontier.scale.money(point.tally))));
  }
  svg.line(line, grey, 1.5);

  Legend legend(svg, y.start + 60);
  const Point curve = legend.add("least possible wait");
  svg.line({{curve.x - 12, curve.y}, {curve.x + 12, curve.y}}, grey, 1.5);
  const Point optimum = legend.add("optimum");
  svg.box({optimum.x - 5.5, optimum.y - 5.5}, {11, 11}, ink);
  for (const Row& row : rows) {
    const std::size_t series = colours.series_of(row.cell.policy->label);
    const std::string name = shorten(row.cell.policy->label, 28);
    svg.marker({x(row.deliveries), y(std::max(y.low, row.delay / row.orders))}, series,
               fmt::format("{}: {}, mean wait {}, ratio {}", name,
                           amount_of(row.deliveries, "delivery", "deliveries"),
                           with_unit(row.delay / row.orders, frontier.scale), ratio_text(row)));
    svg.marker(legend.add(name), series);
  }
  return svg.finish(legend.bottom(),
                    "The least mean wait for each number of deliveries, and the policies");
}

}  // namespace batchsim::report
