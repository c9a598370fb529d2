#include "report/figure.hpp"

#include "output/record.hpp"

namespace batchsim::report {
namespace {

using output::nest;
using output::Record;

Record record_of(const LineChart::Panel& panel) {
  constexpr std::array kinds{"series", "spot", "band", "dashed", "dotted"};
  std::vector<Record> curves;
  for (const Curve& curve : panel.curves) {
    std::vector<Record> marks;
    marks.reserve(curve.marks.size());
    for (const Curve::Mark& mark : curve.marks)
      marks.push_back({{"x", mark.x}, {"y", mark.y}, {"low", mark.low}, {"high", mark.high}});
    curves.push_back({{"name", printable(curve.name)},
                      {"kind", std::string(kinds.at(static_cast<std::size_t>(curve.kind)))},
                      {"series", static_cast<Count>(curve.series)},
                      {"colour", std::string(colour_of(curve.series))},
                      {"marks", nest(std::move(marks))}});
  }
  return {{"y_title", printable(panel.y.title)},
          {"y_low", panel.y.low},
          {"y_high", panel.y.high},
          {"y_logarithmic", panel.y.logarithmic},
          {"curves", nest(std::move(curves))}};
}

Record record_of(const LineChart& chart) {
  const LineChart::Layout layout = chart.lay_out();
  return {{"x_title", printable(layout.x.title)},
          {"x_low", layout.x.low},
          {"x_high", layout.x.high},
          {"x_logarithmic", layout.x.logarithmic},
          {"main", nest(record_of(layout.main))},
          {"above", layout.above ? nest(record_of(*layout.above)) : output::Value()}};
}

Record record_of(const BarChart& chart) {
  std::vector<Record> parts;
  for (const BarChart::Part& part : chart.parts) {
    std::vector<Record> bars;
    for (std::size_t i = 0; i < chart.labels.size(); ++i)
      bars.push_back({{"label", printable(chart.labels[i])}, {"length", part.lengths[i]}});
    parts.push_back({{"name", part.name},
                     {"colour", std::string(part.colour)},
                     {"bars", nest(std::move(bars))}});
  }
  return {{"x_title", chart.x_title},
          {"x_high", chart.x_high},
          {"parts", nest(std::move(parts))},
          {"line_name", chart.line_name},
          {"line", chart.line}};
}

}  // namespace

std::string figure_as_json(const Figure& figure) {
  return output::json_value(
      nest(std::visit([](const auto& chart) { return record_of(chart); }, figure)));
}

}  // namespace batchsim::report
