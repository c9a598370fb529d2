#include "base/unicode.hpp"
#include "output/curve_output.hpp"
#include "report/axes.hpp"
#include "report/charts.hpp"

namespace batchsim::report {

LineChart tradeoff_chart(const Curves& found, const Scale& scale, const Colours& colours) {
  const std::string wait = output::held_wait_name(found);
  LineChart chart{"The wait against the number of deliveries", "deliveries",
                  fmt::format("{} ({})", wait, unit_label(scale))};
  const auto mark = [&](const TradeoffPoint& point) {
    return Curve::Mark{
        point.deliveries, point.held_wait,
        fmt::format(
            "{}{}: {}, {} {}", point.policy,
            point.break_even > 0 ? " at D = " + output::with_unit(point.break_even, scale) : "",
            output::amount_of(point.deliveries, "delivery", "deliveries"), wait,
            output::with_unit(point.held_wait, scale))};
  };
  // Far from the point of interest, the curves would squeeze it into a corner.
  const auto& focus = found.today       ? found.today
                      : found.same_wait ? found.same_wait
                                        : found.same_deliveries;
  const auto near = [&](const TradeoffPoint& point) {
    return !focus ||
           (point.deliveries <= 3 * focus->deliveries && point.held_wait <= 2.5 * focus->held_wait);
  };
  const bool cut = std::ranges::count_if(found.points, near) > 10;
  for (std::size_t i = 0; i < found.points.size(); ++i) {
    const TradeoffPoint& point = found.points[i];
    if (i == 0 || point.policy != found.points[i - 1].policy) {
      const bool best = point.policy == Curves::optimum_name;
      chart.curves.push_back({best ? "optimum, knowing every order" : shorten(point.policy, 28),
                              {},
                              best ? Curve::Kind::dashed : Curve::Kind::series,
                              colours.series_of(point.policy)});
    }
    const auto is = [&](const auto& answer) {
      return answer && answer->policy == point.policy && answer->break_even == point.break_even;
    };
    if ((point.on_the_grid && (!cut || near(point))) || is(found.same_wait) ||
        is(found.same_deliveries))
      chart.curves.back().marks.push_back(mark(point));
  }
  std::erase_if(chart.curves, [](const Curve& curve) { return curve.marks.empty(); });
  if (found.today)
    chart.curves.push_back(
        {"today", {mark(*found.today)}, Curve::Kind::spot, colours.series_of(found.today->policy)});
  return chart;
}

}  // namespace batchsim::report
