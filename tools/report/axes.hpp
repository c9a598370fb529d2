// Axes and legends.
#pragma once

#include <string>
#include <vector>

#include "model/scale.hpp"
#include "report/svg.hpp"

namespace batchsim::report {

/// Maps the values from `low` to `high` onto the pixels from `start` to `end`.
struct Axis {
  double low = 0;
  double high = 1;
  double start = 0;
  double end = 1;
  bool logarithmic = false;
  bool whole = false;  ///< The axis has no tick between two whole numbers.

  double operator()(double value) const;
  /// Round values, at least `spacing` pixels apart.
  std::vector<double> ticks(double spacing) const;
};

/// As 0.25, 1,500 or 2.5M.
std::string tick_label(double value);
/// "h", or "time units".
std::string unit_label(const Scale& scale);

/// Draws the ticks and the title below `y`, with grid lines up to `top`.
void draw_x_axis(Svg& svg, const Axis& x, double top, double y, std::string_view title);
void draw_y_axis(Svg& svg, const Axis& y, const Axis& x, std::string_view title);

/// Lays keys out in lines, from `y` down.
class Legend {
 public:
  Legend(Svg& svg, double y) : svg_(svg), y_(y) {}

  /// Writes the label, and returns the middle of the room left for its symbol.
  Point add(std::string_view label);
  double bottom() const { return y_ + 14; }

 private:
  Svg& svg_;
  double x_ = 0;
  double y_;
};

}  // namespace batchsim::report
