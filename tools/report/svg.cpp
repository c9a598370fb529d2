#include "report/svg.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "tables/encoding.hpp"

namespace batchsim::report {
namespace {

std::string coordinates(const std::vector<Point>& points) {
  std::string text;
  for (const Point point : points) text += fmt::format("{:.1f},{:.1f} ", point.x, point.y);
  return text;
}

std::string ending(std::string_view element, std::string_view tip) {
  return tip.empty() ? "/>\n" : fmt::format("><title>{}</title></{}>\n", escape(tip), element);
}

}  // namespace

std::string escape(std::string_view text) {
  constexpr std::string_view special = "&<>\"'";
  constexpr std::array<std::string_view, 5> entities{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  std::string escaped;
  for (const char c : printable(to_utf8(text))) {
    const std::size_t index = special.find(c);
    escaped += index == std::string_view::npos ? std::string_view(&c, 1) : entities.at(index);
    if (escaped.ends_with("\xEF\xBF\xBE") || escaped.ends_with("\xEF\xBF\xBF"))
      escaped.back() = '\xBD';  // XML forbids them.
  }
  return escaped;
}

void Svg::line(const std::vector<Point>& points, std::string_view colour, double thickness,
               std::string_view dashes) {
  body_ += fmt::format(R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="{}")",
                       coordinates(points), colour, thickness);
  body_ += dashes.empty() ? "/>\n" : fmt::format(" stroke-dasharray=\"{}\"/>\n", dashes);
}

void Svg::area(const std::vector<Point>& points, std::string_view colour, double opacity) {
  body_ += fmt::format("<polygon points=\"{}\" fill=\"{}\" opacity=\"{}\"/>\n", coordinates(points),
                       colour, opacity);
}

void Svg::box(Point corner, Point size, std::string_view colour, std::string_view tip) {
  body_ += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"{})",
                       corner.x, corner.y, size.x, size.y, colour, ending("rect", tip));
}

void Svg::marker(Point at, std::size_t series, std::string_view tip) {
  constexpr std::array<std::string_view, palette.size()> shapes{
      "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
      "m-3-3h6v6h-6",
      "m0-4.5l4.5 4.5-4.5 4.5-4.5-4.5",
      "m0-4.5l4 7.5h-8",
      "m0 4.5l4-7.5h-8",
      "m-4.5 0l7.5 4v-8",
      "m4.5 0l-7.5 4v-8"};
  body_ += fmt::format(
      R"(<path d="M{:.1f} {:.1f}{}z" fill="{}" stroke="#FFFFFF" stroke-opacity="0" stroke-width="8"{})",
      at.x, at.y, shapes.at(series % shapes.size()), colour_of(series), ending("path", tip));
}

void Svg::text(Point at, std::string_view text, Anchor anchor, std::string_view colour) {
  constexpr std::array<std::string_view, 3> anchors{"start", "middle", "end"};
  body_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" fill=\"{}\">{}</text>\n",
                       at.x, at.y, name_of(anchor, anchors), colour, escape(text));
}

void Svg::upright_text(Point middle, std::string_view text) {
  body_ += fmt::format(
      "<text transform=\"translate({:.1f} {:.1f}) rotate(-90)\" text-anchor=\"middle\" "
      "fill=\"{}\">{}</text>\n",
      middle.x, middle.y, ink, escape(text));
}

std::string Svg::finish(double height, std::string_view title) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" aria-label="{2}" font-family="Helvetica, Arial, sans-serif" font-size="12">)"
      "\n<rect width=\"{0}\" height=\"{1}\" fill=\"#FFFFFF\"/>\n{3}</svg>\n",
      width_, height, escape(title), body_);
}

}  // namespace batchsim::report
