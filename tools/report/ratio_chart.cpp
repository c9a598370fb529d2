#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "experiment/published_bounds.hpp"
#include "output/result_fields.hpp"
#include "output/result_tables.hpp"
#include "report/axes.hpp"
#include "report/charts.hpp"

namespace batchsim::report {
namespace {

using namespace output;

constexpr std::size_t most_points = 60;  // Of one curve.

using Curve = std::vector<const Row*>;

Curve curve_of(const Study& study, std::span<const Row> totals, const PolicySpec* policy) {
  const auto index = static_cast<std::size_t>(policy - study.policies.data());
  const std::size_t last = study.lookaheads.size() - 1;
  const std::size_t steps = std::min(last, most_points - 1);
  Curve curve;
  for (std::size_t i = 0; i <= steps; ++i)
    curve.push_back(&totals[last * i / steps * study.policies.size() + index]);
  return curve;
}

double peak(const Curve& curve) { return std::ranges::max(curve, {}, &Row::ratio)->ratio; }

/// The axis holds the published bounds and the best curves, and cuts off those far above them.
double top_ratio(const std::vector<Curve>& curves, double upper_bound) {
  double lowest_peak = peak(curves[0]);
  for (const Curve& curve : curves) lowest_peak = std::min(lowest_peak, peak(curve));
  const double reach = 1.5 * std::max(lowest_peak, upper_bound);
  double top = upper_bound;
  for (const Curve& curve : curves) top = peak(curve) <= reach ? std::max(top, peak(curve)) : top;
  return top + 0.06 * (top - 1);
}

void draw_curve(Svg& svg, const Study& study, const Curve& curve, std::size_t series, const Axis& x,
                const Axis& y) {
  const auto place = [&](const Row* row, double ratio) {
    return Point{x(lookahead_share(study, *row)), y(std::clamp(ratio, y.low, y.high))};
  };
  std::vector<Point> line;
  std::vector<Point> band;
  for (const Row* row : curve) {
    line.push_back(place(row, row->ratio));
    band.push_back(place(row, row->ratio_ci_high.value_or(row->ratio)));
    band.insert(band.begin(), place(row, row->ratio_ci_low.value_or(row->ratio)));
  }
  if (curve[0]->ratio_ci_low) svg.area(band, palette.at(series), 0.2);
  svg.line(line, palette.at(series), 1.8, peak(curve) > y.high ? "2 4" : "");
  for (const Row* row : curve) {
    std::string tip = fmt::format(
        "{} at T = {}: ratio {}, cost {}", shorten(row->cell.policy->label, 60),
        share_of_break_even(row->cell.lookahead, study.scale), ratio_text(*row), amount(row->cost));
    if (row->ratio_ci_low)
      tip += fmt::format("; 95% interval {:.4f} to {:.4f}", *row->ratio_ci_low,
                         row->ratio_ci_high.value_or(0));
    svg.marker(place(row, row->ratio), series, tip);
  }
}

void draw_bound(Svg& svg, Legend& legend, double (*bound)(double), std::string_view name,
                std::string_view dashes, const Axis& x, const Axis& y) {
  constexpr int steps = 60;
  std::vector<Point> line;
  for (int i = 0; i <= steps; ++i) {
    const double share = x.low + (x.high - x.low) * i / steps;
    line.push_back({x(share), y(bound(share))});
  }
  svg.line(line, grey, 1.3, dashes);
  const Point key = legend.add(name);
  svg.line({{key.x - 12, key.y}, {key.x + 12, key.y}}, grey, 1.3, dashes);
}

}  // namespace

std::vector<const PolicySpec*> charted_policies(const Study& study, std::span<const Row> totals) {
  std::vector<std::pair<double, const PolicySpec*>> sums;
  for (const PolicySpec& policy : study.policies) sums.emplace_back(0, &policy);
  for (std::size_t i = 0; i < totals.size(); ++i) sums[i % sums.size()].first += totals[i].ratio;
  std::ranges::sort(sums);
  std::vector<const PolicySpec*> best;
  for (std::size_t i = 0; i < std::min(sums.size(), palette.size()); ++i)
    best.push_back(sums[i].second);
  std::ranges::sort(best);
  return best;
}

std::string ratio_chart(const Study& study, std::span<const Row> totals, std::string_view y_title,
                        double width) {
  std::vector<Curve> curves;
  for (const PolicySpec* policy : charted_policies(study, totals))
    curves.push_back(curve_of(study, totals, policy));
  Svg svg(width);
  const Axis x{lookahead_share(study, totals.front()), lookahead_share(study, totals.back()), 58,
               width - 16};
  const Axis y{1, top_ratio(curves, published_upper_bound(x.low)), svg.narrow() ? 270.0 : 340.0,
               12};
  draw_y_axis(svg, y, x, y_title);
  draw_x_axis(svg, x, y.end, y.start,
              fmt::format("lookahead T, in units of D = {}",
                          with_unit(study.scale.in_units(study.scale.break_even()), study.scale)));

  Legend legend(svg, y.start + 60);
  for (std::size_t i = 0; i < curves.size(); ++i) {
    draw_curve(svg, study, curves[i], i, x, y);
    std::string label = shorten(curves[i][0]->cell.policy->label, 28);
    if (peak(curves[i]) > y.high)
      label += fmt::format(" (off the scale, up to {:.3g})", peak(curves[i]));
    if (!curves[i][0]->exact) label += " (against a lower bound)";
    svg.marker(legend.add(label), i);
  }
  draw_bound(svg, legend, published_upper_bound, "published worst case: upper bound", "7 4", x, y);
  draw_bound(svg, legend, published_lower_bound, "published worst case: lower bound", "2 3", x, y);
  return svg.finish(legend.bottom(), "Ratio against lookahead for each policy");
}

}  // namespace batchsim::report
