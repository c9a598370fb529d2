#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scenario/orders.hpp"
#include "output/table.hpp"
#include "report/axes.hpp"
#include "report/timeline.hpp"

namespace batchsim::report {
namespace {

constexpr double strip_height = 38;
constexpr double pitch = 72;

class TimelineChart {
 public:
  TimelineChart(const Timeline& timeline, const Clock& clock, const Scale& scale, double width)
      : timeline_(timeline),
        clock_(clock),
        scale_(scale),
        svg_(width),
        x_{0, Timeline::bins, 12, width - 16} {}

  std::string draw() {
    const std::vector<double> released(timeline_.released.begin(), timeline_.released.end());
    draw_strip(released, "orders released in each step", grey);
    for (std::size_t bin = 0; bin < Timeline::bins; ++bin) {
      if (released[bin] > 0) add_tip(bin, fmt::format("{} released", timeline_.released[bin]));
    }
    for (std::size_t i = 0; i < timeline_.tracks.size(); ++i) {
      base_ += pitch;
      draw_track(timeline_.tracks[i], i + 1 == timeline_.tracks.size() ? ink : palette.at(i));
    }
    draw_times(base_ + 12);
    return svg_.finish(base_ + 54, "Releases, pending orders and deliveries over time");
  }

 private:
  /// Each strip has a scale of its own, which its title states.
  void draw_strip(const std::vector<double>& values, const std::string& title,
                  std::string_view colour) {
    const double peak = std::ranges::max(values);
    const Axis y{0, peak > 0 ? peak : 1, base_, base_ - strip_height};
    std::vector<Point> outline{{x_.start, base_}};
    for (std::size_t bin = 0; bin <= values.size(); ++bin) {
      const Point corner{x_(static_cast<double>(bin)), y(bin < values.size() ? values[bin] : 0)};
      if (corner.y != outline.back().y)
        outline.insert(outline.end(), {{corner.x, outline.back().y}, corner});
    }
    svg_.area(outline, colour, 0.55);
    svg_.line({{x_.start, base_}, {x_.end, base_}}, faint);
    svg_.text({x_.start, y.end - 5}, title);
    svg_.text({x_.end, y.end - 5},
              fmt::format("peak {}", output::short_amount(std::round(peak * 10) / 10)), Anchor::end,
              grey);
  }

  void draw_track(const Timeline::Track& track, std::string_view colour) {
    draw_strip(track.pending, shorten(track.name, 24) + ": pending orders", colour);
    const auto most = static_cast<double>(std::ranges::max(track.deliveries));
    for (std::size_t bin = 0; bin < Timeline::bins; ++bin) {
      const Count deliveries = track.deliveries[bin];
      if (deliveries > 0) {
        svg_.box({x_(static_cast<double>(bin)), base_ + 1},
                 {std::max(1.2, bin_width() - 1), 2 + 8 * static_cast<double>(deliveries) / most},
                 ink);
      }
      if (deliveries > 0 || track.pending[bin] > 0)
        add_tip(bin, fmt::format("{:.1f} pending, deliveries: {}", track.pending[bin], deliveries));
    }
  }

  /// A narrow chart is for a touch screen, where nothing hovers.
  void add_tip(std::size_t bin, const std::string& text) {
    if (svg_.narrow()) return;
    const auto at = static_cast<double>(bin);
    svg_.box({x_(at), base_ - strip_height}, {bin_width(), strip_height + 10}, "#0000",
             label(at) + ": " + text);
  }

  void draw_times(double y) {
    const double start = to_double(scale_.decimal(clock_.origin + timeline_.from.ticks()));
    const Axis numbers{start, start + scale_.in_units(timeline_.to - timeline_.from), x_.start,
                       x_.end};
    if (!clock_.dates && std::abs(start) < 1000 * (numbers.high - numbers.low)) {
      return draw_x_axis(svg_, numbers, y, y, fmt::format("time ({})", unit_label(scale_)));
    }
    const int steps = svg_.narrow() ? 1 : 4;
    svg_.line({{x_.start, y}, {x_.end, y}}, grey);
    for (int i = 0; i <= steps; ++i) {
      const double at = x_.high * i / steps;
      const Anchor inner = i == steps ? Anchor::end : Anchor::middle;
      svg_.line({{x_(at), y}, {x_(at), y + 4}}, grey);
      svg_.text({x_(at), y + 17}, label(at), i == 0 ? Anchor::start : inner, grey);
    }
    svg_.text({svg_.width() / 2, y + 36},
              clock_.dates ? "date" : fmt::format("time ({})", unit_label(scale_)), Anchor::middle);
  }

  /// Dates are as precise as the span calls for.
  std::string label(double bin) const {
    const Time span = timeline_.to - timeline_.from;
    const Time time = timeline_.from + Time(std::llround(to_double(span) * bin / Timeline::bins));
    if (!clock_.dates)
      return output::short_amount(to_double(scale_.decimal(clock_.origin + time.ticks())));
    const double hours = to_double(scale_.seconds(span.ticks())) / 3600;
    std::string date = format_time(time, clock_, scale_).substr(0, hours > 1 ? 16 : 19);
    std::ranges::replace(date, 'T', ' ');
    return hours > 24 * 100 ? date.substr(0, 10) : date;
  }

  double bin_width() const { return x_(1) - x_(0); }

  const Timeline& timeline_;
  const Clock& clock_;
  const Scale& scale_;
  Svg svg_;
  Axis x_;
  double base_ = 58;  // Of the strip being drawn.
};

}  // namespace

std::string timeline_chart(const Timeline& timeline, const Clock& clock, const Scale& scale,
                           double width) {
  return TimelineChart(timeline, clock, scale, width).draw();
}

}  // namespace batchsim::report
