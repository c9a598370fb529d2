// A figure for a paper.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "output/latex.hpp"
#include "report/figure.hpp"

namespace batchsim::report {
namespace {

using output::latex_text;

constexpr std::string_view legend_below =
    "legend style={at={(0.5,0)}, anchor=north, yshift=-3.2em, draw=none, font=\\small,\n"
    "    /tikz/every even column/.append style={column sep=1em}}, legend cell align=left";

std::string pgf_colour(std::string_view html) {
  const auto part = [&](std::size_t at) {
    return std::stoi(std::string(html.substr(at, 2)), nullptr, 16);
  };
  return fmt::format("{{rgb,255:red,{};green,{};blue,{}}}", part(1), part(3), part(5));
}

std::string pgf_range(char axis, const LineChart::Range& range) {
  return fmt::format("{0}min={1:.7g}, {0}max={2:.7g}{3}", axis, range.low, range.high,
                     range.logarithmic ? fmt::format(", {}mode=log", axis) : "");
}

std::string pgf_style(const Curve& curve) {
  constexpr std::array marks{"*", "square*", "triangle*", "diamond*", "x", "+", "o", "*"};
  const std::string colour = pgf_colour(colour_of(curve.series));
  switch (curve.kind) {
    case Curve::Kind::series:
      return fmt::format("color={}, thick, mark={}, mark size=1.4pt", colour,
                         marks.at(curve.series));
    case Curve::Kind::spot:
      return fmt::format("only marks, mark=square*, mark size=3pt, draw=black, fill={}", colour);
    case Curve::Kind::band:
      return "draw=none, fill=gray, fill opacity=0.3, area legend";
    default:
      return curve.kind == Curve::Kind::dashed ? "gray, dashed" : "gray, densely dotted";
  }
}

/// A value that is off the scale is drawn at its edge, since TeX cannot count far beyond a page.
std::string pgf_plots(const LineChart::Panel& panel, bool with_legend) {
  const auto point = [&](double x, double y) {
    return fmt::format(" ({:.7g},{:.7g})", x, std::clamp(y, panel.y.low, panel.y.high));
  };
  std::string text;
  for (const Curve& curve : panel.curves) {
    std::string line;
    std::string band;
    bool has_band = false;
    for (const Curve::Mark& mark : curve.marks) {
      line += point(mark.x, mark.y);
      band.insert(0, point(mark.x, mark.low)).append(point(mark.x, mark.high));
      has_band = has_band || mark.low < mark.high;
    }
    if (has_band && curve.kind == Curve::Kind::series)
      text += fmt::format(
          "\\addplot[draw=none, fill={}, fill opacity=0.2, forget plot] coordinates {{{} }};\n",
          pgf_colour(colour_of(curve.series)), band);
    text += fmt::format("\\addplot[{}] coordinates {{{} }};\n", pgf_style(curve),
                        curve.kind == Curve::Kind::band ? band : line);
    if (with_legend) text += fmt::format("\\addlegendentry{{{}}}\n", latex_text(curve.name));
  }
  return text;
}

std::string pgf_axes(const LineChart& chart) {
  const LineChart::Layout layout = chart.lay_out();
  const auto opening = [&](const LineChart::Panel& panel, std::string_view own) {
    return fmt::format(
        "\\begin{{axis}}[{},\n  scale only axis, width=0.8\\linewidth, grid=major, grid "
        "style={{gray!20}},\n"
        "  tick label style={{/pgf/number format/fixed, /pgf/number format/precision=4}},\n"
        "  {}, {}, ylabel={{{}}}]\n",
        own, pgf_range('x', layout.x), pgf_range('y', panel.y), latex_text(panel.y.title));
  };
  std::string text =
      opening(
          layout.main,
          fmt::format("name=main, height=0.42\\linewidth, xlabel={{{}}}, legend columns=2,\n  {}",
                      latex_text(layout.x.title), legend_below)) +
      pgf_plots(layout.main, true);
  if (!layout.above) return text + "\\end{axis}\n";
  for (const Curve& curve : layout.above->curves)
    text += fmt::format("\\addlegendimage{{{}}}\n\\addlegendentry{{{}}}\n", pgf_style(curve),
                        latex_text(curve.name));
  return text + "\\end{axis}\n" +
         opening(*layout.above,
                 "at={(main.north west)}, anchor=south west, yshift=1.5ex, height=0.14\\linewidth, "
                 "xticklabels={}") +
         pgf_plots(*layout.above, false) + "\\end{axis}\n";
}

std::string pgf_axes(const BarChart& chart) {
  const std::size_t bars = chart.labels.size();
  std::vector<std::string> labels;
  std::vector<std::string> places;
  for (const std::string& label : chart.labels) {
    places.push_back(std::to_string(labels.size()));
    labels.push_back("{" + latex_text(label) + "}");
  }
  const double last = static_cast<double>(bars) - 0.4;
  std::string text = fmt::format(
      "\\begin{{axis}}[xbar stacked, scale only axis, width=0.6\\linewidth, height={}em, y "
      "dir=reverse,\n"
      "  xmin=0, xmax={:.7g}, ymin=-0.6, ymax={:.7g}, xlabel={{{}}},\n"
      "  ytick={{{}}}, yticklabels={{{}}}, legend columns=3,\n  {}]\n",
      2 * bars + 1, chart.x_high, last, latex_text(chart.x_title), joined(places, ","),
      joined(labels, ","), legend_below);
  std::vector<double> room(bars, chart.x_high);
  for (const BarChart::Part& part : chart.parts) {
    text += fmt::format("\\addplot[draw=none, fill={}] coordinates {{", pgf_colour(part.colour));
    for (std::size_t i = 0; i < bars; ++i) {
      const double length = std::min(part.lengths[i], room[i]);
      room[i] -= length;
      text += fmt::format(" ({:.7g},{})", length, i);
    }
    text += fmt::format(" }};\n\\addlegendentry{{{}}}\n", latex_text(part.name));
  }
  return text +
         fmt::format(
             "\\addplot[stack plots=false, sharp plot, thick, line legend] coordinates {{ "
             "({0:.7g},-0.6) ({0:.7g},{1:.7g}) }};\n\\addlegendentry{{{2}}}\n\\end{{axis}}\n",
             chart.line, last, latex_text(chart.line_name));
}

}  // namespace

std::string pgfplots_figure(const Figure& figure) {
  const std::string axes = std::visit([](const auto& chart) { return pgf_axes(chart); }, figure);
  return "% This figure needs \\usepackage{pgfplots}.\n" + output::latex_preamble(axes) +
         "\\begin{tikzpicture}\n\\pgfplotsset{compat=1.16}\n" + axes + "\\end{tikzpicture}\n";
}

}  // namespace batchsim::report
