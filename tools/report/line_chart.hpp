#pragma once

#include <string>
#include <vector>

#include "report/svg.hpp"

namespace batchsim::report {

struct Curve {
  struct Mark {
    double x = 0;
    double y = 0;
    std::string tip = {};
    double low = y;  ///< Its band.
    double high = y;
  };

  std::string name;
  std::vector<Mark> marks = {};
  std::string_view dashes = {};  ///< If set, it is a grey line for reference.
};

struct LineChart {
  std::string title;
  std::string x_title;
  std::string y_title;
  double y_low = 0;
  std::vector<Curve> curves = {};  ///< No more than `palette` has colours, beside the grey ones.

  /// Curves that lie far above the rest are cut off, and the legend says so.
  std::string draw(double width) const;
};

}  // namespace batchsim::report
