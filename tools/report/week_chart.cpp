#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "report/axes.hpp"
#include "report/charts.hpp"

namespace batchsim::report {

Week orders_by_hour(const Instance& instance, const Scale& scale) {
  Week week{};
  const Wide day = scale.day().ticks();
  const Wide monday = instance.clock.monday(scale);
  const auto add = [&](Time time, Count orders) {
    const Wide hours = floor_divide(24 * (instance.clock.shown_at(time, scale) - monday), day);
    week.at(static_cast<std::size_t>((hours % 168 + 168) % 168)) += orders;
  };
  for (const Lane& lane : instance.lanes) {
    for (const Job& job : lane.jobs()) add(job.release, 1);
    if (lane.two_stage()) continue;
    for (const auto [time, count] : lane.points()) add(time, count);
  }
  return week;
}

std::string week_chart(const Week& week, double width) {
  constexpr std::array<std::string_view, 7> days{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  Svg svg(width);
  const Axis x{0, 168, 58, width - 8};
  const Axis y{0, 1.05 * static_cast<double>(std::ranges::max(week)), 170, 12};
  draw_y_axis(svg, y, x, "orders released");
  for (std::size_t hour = 0; hour < week.size(); ++hour) {
    const double left = x(static_cast<double>(hour));
    const double top = y(static_cast<double>(week.at(hour)));
    if (hour % 24 == 0) svg.line({{left, y.end}, {left, y.start + 6}}, faint);
    if (hour % 24 == 12) svg.text({left, y.start + 17}, days.at(hour / 24), Anchor::middle, grey);
    if (week.at(hour) == 0) continue;
    svg.box({left, top}, {0.85 * (x(1) - x(0)), y.start - top}, grey,
            fmt::format("{} {:02}:00: {}", days.at(hour / 24), hour % 24,
                        counted(week.at(hour), "order")));
  }
  svg.line({{x.start, y.start}, {x.end, y.start}}, grey);
  return svg.finish(y.start + 28, "Orders by hour of the week");
}

}  // namespace batchsim::report
