#include "report/axes.hpp"

#include <fmt/format.h>

#include <cmath>
#include <tuple>

#include "base/text.hpp"

namespace batchsim::report {
namespace {

std::vector<double> logarithmic_ticks(const Axis& axis, double spacing) {
  const double decade = std::abs(axis(axis.low * 10) - axis.start);
  const int stride = static_cast<int>(std::ceil(spacing / decade));
  std::vector<double> values;
  for (auto power = static_cast<int>(std::floor(std::log10(axis.low)));
       std::pow(10, power) <= axis.high; power += stride) {
    for (const double digit : {1, 2, 5}) {
      const double value = digit * std::pow(10, power);
      if (value >= axis.low && value <= axis.high && (digit == 1 || decade > 3 * spacing))
        values.push_back(value);
    }
  }
  return values;
}

}  // namespace

double Axis::operator()(double value) const {
  const double share =
      logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
  return start + share * (end - start);
}

std::vector<double> Axis::ticks(double spacing) const {
  if (logarithmic) return logarithmic_ticks(*this, spacing);
  const double least = std::max((high - low) * spacing / std::abs(end - start), whole ? 1.0 : 0.0);
  const double power = std::pow(10, std::floor(std::log10(least)));
  double step = 10 * power;
  for (const double digit : {5, 2, 1}) step = digit * power >= least ? digit * power : step;
  const double first = std::ceil(low / step - 1e-9);
  std::vector<double> values;
  for (int i = 0; i < 100 && (first + i) * step <= high + step * 1e-9; ++i)
    values.push_back((first + i) * step + 0.0);
  return values;
}

std::string tick_label(double value) {
  if (value >= 1e12) return fmt::format("{:.3g}", value);
  for (const auto& [least, size, letter] :
       {std::tuple(1e9, 1e9, 'G'), {1e6, 1e6, 'M'}, {1e4, 1e3, 'k'}}) {
    if (value >= least) return fmt::format("{:.6g}{}", value / size, letter);
  }
  return fmt::format("{:.6g}", value);
}

std::string unit_label(const Scale& scale) {
  return std::string(scale.unit() ? name_of(*scale.unit(), unit_names) : "time units");
}

void draw_x_axis(Svg& svg, const Axis& x, double top, double y, std::string_view title) {
  for (const double value : x.ticks(50)) {
    svg.line({{x(value), top}, {x(value), y + 4}}, faint);
    svg.text({x(value), y + 17}, tick_label(value), Anchor::middle, grey);
  }
  svg.line({{x.start, y}, {x.end, y}}, grey);
  svg.text({svg.narrow() ? svg.width() / 2 : (x.start + x.end) / 2, y + 36}, title, Anchor::middle);
}

void draw_y_axis(Svg& svg, const Axis& y, const Axis& x, std::string_view title) {
  for (const double value : y.ticks(28)) {
    svg.line({{x.start - 4, y(value)}, {x.end, y(value)}}, faint);
    svg.text({x.start - 7, y(value) + 4}, tick_label(value), Anchor::end, grey);
  }
  svg.upright_text({12, (y.start + y.end) / 2}, title);
}

Point Legend::add(std::string_view label) {
  constexpr double symbol = 32;
  const std::string text =
      shorten(label, static_cast<std::size_t>((svg_.width() - symbol) / (character_width - 1)));
  const double width = symbol + character_width * static_cast<double>(text.size()) + 8;
  if (x_ > 0 && x_ + width > svg_.width()) {
    x_ = 0;
    y_ += 19;
  }
  svg_.text({x_ + symbol, y_ + 4}, text);
  const Point middle{x_ + symbol / 2, y_};
  x_ += width;
  return middle;
}

}  // namespace batchsim::report
