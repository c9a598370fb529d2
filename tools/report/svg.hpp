// Drawing. All text is escaped here.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "base/unicode.hpp"

namespace batchsim::report {

/// For HTML and XML alike, whatever bytes it holds.
std::string escape(std::string_view text);

/// The palette of Okabe and Ito, which colour-blind readers can tell apart, without its yellow.
inline constexpr std::array<std::string_view, 7> palette{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                                         "#E69F00", "#56B4E9", "#000000"};
inline constexpr std::string_view ink = "#222222";
inline constexpr std::string_view grey = "#6B6B6B";
inline constexpr std::string_view faint = "#E3E3E3";
/// For what is no policy, or one too many: it is grey.
inline constexpr std::size_t no_series = palette.size();
constexpr std::string_view colour_of(std::size_t series) {
  return series < palette.size() ? palette.at(series) : grey;
}

/// Enough for the average character, in pixels.
inline constexpr double character_width = 7;

struct Point {
  double x = 0;
  double y = 0;
};

enum class Anchor { start, middle, end };

/// A `tip` is shown on hovering.
class Svg {
 public:
  explicit Svg(double width) : width_(width) {}

  double width() const { return width_; }
  bool narrow() const { return width_ < 500; }

  void line(const std::vector<Point>& points, std::string_view colour, double thickness = 1,
            std::string_view dashes = {});
  void area(const std::vector<Point>& points, std::string_view colour, double opacity);
  void box(Point corner, Point size, std::string_view colour, std::string_view tip = {});
  /// Each series has a shape as well as a colour.
  void marker(Point at, std::size_t series, std::string_view tip = {});
  void text(Point at, std::string_view text, Anchor anchor = Anchor::start,
            std::string_view colour = ink);
  void upright_text(Point middle, std::string_view text);

  std::string finish(double height, std::string_view title) const;

 private:
  double width_;
  std::string body_;
};

}  // namespace batchsim::report
