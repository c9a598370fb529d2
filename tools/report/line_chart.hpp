#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/svg.hpp"

namespace batchsim::report {

struct Curve {
  /// A spot is one large mark. The last three are grey, and for reference.
  enum class Kind { series, spot, band, dashed, dotted };

  struct Mark {
    double x = 0;
    double y = 0;
    std::string tip = {};
    double low = y;  ///< Its band.
    double high = y;
  };

  std::string name;
  std::vector<Mark> marks = {};
  Kind kind = Kind::series;
  std::size_t series = no_series;  ///< Its colour and its shape.
};

struct LineChart {
  std::string title;
  std::string x_title;
  std::string y_title;
  double y_low = 0;
  std::vector<Curve> curves = {};
  bool whole_x = false;  ///< What runs across is counted.
  bool logarithmic_x = false;
  /// If not empty, the grey curves stand in a low panel with this title, above the others.
  std::string title_above = {};

  struct Range {
    std::string title;
    double low = 0;
    double high = 1;
    bool logarithmic = false;
  };
  struct Panel {
    Range y;
    std::vector<Curve> curves = {};
  };
  struct Layout {
    Range x;
    Panel main;
    std::optional<Panel> above = {};
  };
  /// For a chart that chooses its own ranges: x and y.
  std::optional<std::pair<Range, Range>> ranges = {};

  /// Curves that lie far above the rest are cut off, and their names say so.
  Layout lay_out() const;
  std::string draw(double width) const;
};

}  // namespace batchsim::report
