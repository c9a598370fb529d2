#include "report/line_chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/axes.hpp"

namespace batchsim::report {
namespace {

constexpr std::size_t most_marks = 60;  // On one curve.

double peak(const Curve& curve) {
  return std::ranges::max_element(curve.marks, {}, &Curve::Mark::y)->y;
}

double top_of(const std::vector<Curve>& curves, double y_low) {
  std::vector<double> peaks;
  double top = y_low;
  for (const Curve& curve : curves) {
    if (curve.kind == Curve::Kind::series) peaks.push_back(peak(curve));
    if (curve.kind != Curve::Kind::series) top = std::max(top, peak(curve));
  }
  if (peaks.empty()) peaks.push_back(top);
  std::ranges::sort(peaks);
  const double reach = y_low + 3 * (std::max(top, peaks[(peaks.size() - 1) / 2]) - y_low);
  for (const double each : peaks) top = each <= reach || reach == y_low ? std::max(top, each) : top;
  return top > y_low ? top + 0.06 * (top - y_low) : top + 1;
}

LineChart::Panel panel_of(std::vector<Curve> curves, std::string title, double y_low) {
  LineChart::Panel panel{{std::move(title), y_low, top_of(curves, y_low)}, std::move(curves)};
  for (Curve& curve : panel.curves) {
    for (const Curve::Mark& mark : curve.marks) panel.y.low = std::min(panel.y.low, mark.y);
    if (peak(curve) > panel.y.high)
      curve.name += fmt::format(" (off the scale, up to {:.3g})", peak(curve));
  }
  return panel;
}

void draw_reference(Svg& svg, Curve::Kind kind, const std::vector<Point>& line,
                    const std::vector<Point>& band) {
  if (kind == Curve::Kind::band) return svg.area(band, grey, 0.3);
  svg.line(line, "#9A9A9A", 1, kind == Curve::Kind::dashed ? "7 4" : "2 3");
}

void draw_spot(Svg& svg, Point at, std::size_t series, std::string_view tip = {}) {
  svg.box({at.x - 7, at.y - 7}, {14, 14}, ink);
  svg.box({at.x - 5.5, at.y - 5.5}, {11, 11}, colour_of(series), tip);
}

void draw_curve(Svg& svg, const Curve& curve, const Axis& x, const Axis& y) {
  const auto place = [&](double across, double up) {
    return Point{x(across), y(std::clamp(up, y.low, y.high))};
  };
  const std::size_t steps = std::min(curve.marks.size(), most_marks);
  const auto mark = [&](std::size_t i) -> const Curve::Mark& {
    return curve.marks[(curve.marks.size() - 1) * i / std::max<std::size_t>(1, steps - 1)];
  };
  std::vector<Point> line;
  std::vector<Point> band;
  for (std::size_t i = 0; i < steps; ++i) {
    line.push_back(place(mark(i).x, mark(i).y));
    band.push_back(place(mark(i).x, mark(i).high));
    band.insert(band.begin(), place(mark(i).x, mark(i).low));
  }
  const std::size_t series = curve.series;
  if (curve.kind == Curve::Kind::spot) return draw_spot(svg, line[0], series, mark(0).tip);
  if (curve.kind != Curve::Kind::series) return draw_reference(svg, curve.kind, line, band);
  if (mark(steps - 1).low < mark(steps - 1).high) svg.area(band, colour_of(series), 0.2);
  svg.line(line, colour_of(series), 1.8, peak(curve) > y.high ? "2 4" : "");
  for (std::size_t i = 0; i < steps; ++i)
    svg.marker(line[i], series, svg.narrow() ? "" : mark(i).tip);
}

void draw_key(Svg& svg, const Curve& curve, Point key) {
  if (curve.kind == Curve::Kind::series) return svg.marker(key, curve.series);
  if (curve.kind == Curve::Kind::spot) return draw_spot(svg, key, curve.series);
  const auto beside = [&](double right, double down) { return Point{key.x + right, key.y + down}; };
  draw_reference(svg, curve.kind, {beside(-12, 0), beside(12, 0)},
                 {beside(-12, -5), beside(12, -5), beside(12, 5), beside(-12, 5)});
}

}  // namespace

LineChart::Layout LineChart::lay_out() const {
  if (ranges) return {ranges->first, {ranges->second, curves}};
  Range x{x_title, HUGE_VAL, -HUGE_VAL, logarithmic_x};
  std::vector<Curve> main;
  std::vector<Curve> above;
  for (Curve curve : curves) {
    std::erase_if(curve.marks, [](const Curve::Mark& mark) { return !std::isfinite(mark.y); });
    for (const Curve::Mark& mark : curve.marks) {
      x.low = std::min(x.low, mark.x);
      x.high = std::max(x.high, mark.x);
    }
    const bool is_apart = !title_above.empty() && curve.kind != Curve::Kind::series;
    if (!curve.marks.empty()) (is_apart ? above : main).push_back(std::move(curve));
  }
  if (x.low > x.high) x = {x_title};
  if (x.high == x.low) x.high += 1;
  Layout layout{x, panel_of(std::move(main), y_title, y_low)};
  if (!above.empty()) layout.above = panel_of(std::move(above), title_above, y_low);
  return layout;
}

std::string LineChart::draw(double width) const {
  const Layout layout = lay_out();
  Svg svg(width);
  const Axis x{layout.x.low, layout.x.high, 58, width - 20, layout.x.logarithmic, whole_x};
  const double top = layout.above ? 126 : 12;
  const double bottom = top + (svg.narrow() ? 258 : 328);
  Legend legend(svg, bottom + 60);
  const auto draw_panel = [&](const Panel& panel, double from, double to) {
    const Axis y{panel.y.low, panel.y.high, from, to, panel.y.logarithmic};
    draw_y_axis(svg, y, x, panel.y.title);
    if (&panel == &layout.main) draw_x_axis(svg, x, y.end, y.start, x_title);
    for (const Curve& curve : panel.curves) {
      draw_curve(svg, curve, x, y);
      draw_key(svg, curve, legend.add(curve.name));
    }
  };
  draw_panel(layout.main, bottom, top);
  if (layout.above) draw_panel(*layout.above, top - 20, 12);
  return svg.finish(legend.bottom(), title);
}

}  // namespace batchsim::report
