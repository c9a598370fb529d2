// A command's main chart as data, for pgfplots and matplotlib to draw.
#pragma once

#include <variant>

#include "report/line_chart.hpp"

namespace batchsim::report {

/// A bar for each label, whose parts lie end to end.
struct BarChart {
  struct Part {
    std::string name;
    std::string_view colour;
    std::vector<double> lengths = {};
  };

  std::string x_title;
  std::vector<std::string> labels = {};
  std::vector<Part> parts = {};
  double x_high = 0;
  std::string line_name = {};  ///< The name of an upright line across all the bars.
  double line = 0;
};

using Figure = std::variant<LineChart, BarChart>;

/// A `tikzpicture` that holds its own data.
std::string pgfplots_figure(const Figure& figure);
/// What the Python package draws from.
std::string figure_as_json(const Figure& figure);

}  // namespace batchsim::report
