#include <numeric>

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "output/result_tables.hpp"
#include "report/axes.hpp"
#include "report/charts.hpp"
#include "scenario/order_notes.hpp"

namespace batchsim::report {

std::string trip_chart(const Instance& instance, const Scale& scale,
                       std::span<const Delivery> stops, std::size_t series, double width) {
  constexpr std::size_t most_lanes = 12;
  constexpr double pitch = 20;
  const std::span<const Lane> lanes = instance.lanes[0].stops();
  std::vector<std::size_t> shown(lanes.size());
  std::iota(shown.begin(), shown.end(), 0);
  std::ranges::stable_sort(shown, std::greater<>(),
                           [&](std::size_t lane) { return lanes[lane].orders(); });
  shown.resize(std::min(most_lanes, shown.size()));

  Svg svg(width);
  std::vector<Time> trips;
  for (const Delivery& stop : stops) trips.push_back(stop.time);
  std::ranges::sort(trips);
  trips.erase(std::unique(trips.begin(), trips.end()), trips.end());
  trips.resize(std::min<std::size_t>(trips.size(), svg.narrow() ? 15 : 40));
  const Axis x{to_double(trips.front()), to_double(trips.back()) + 1, 110, width - 12};
  const auto y = [&](std::size_t row) { return 16 + pitch * static_cast<double>(row); };
  for (std::size_t row = 0; row < shown.size(); ++row) {
    svg.text({x.start - 10, y(row) + 4}, shorten(output::lane_title(lanes[shown[row]].name()), 13),
             Anchor::end);
    svg.line({{x.start, y(row)}, {x.end, y(row)}}, faint);
  }
  for (const Time trip : trips)
    svg.line({{x(to_double(trip)), 6}, {x(to_double(trip)), y(shown.size()) - 10}}, grey);
  for (const Delivery& stop : stops) {
    const auto row = static_cast<std::size_t>(std::ranges::find(shown, stop.stop) - shown.begin());
    if (stop.time <= trips.back() && row < shown.size())
      svg.marker(
          {x(to_double(stop.time)), y(row)}, series,
          format_time(stop.time, instance.clock, scale) + ": " + counted(stop.orders, "order"));
  }
  const auto label = [&](Time time) {
    return format_time(time, instance.clock, scale).substr(0, svg.narrow() ? 10 : 16);
  };
  svg.text({x.start, y(shown.size()) + 6}, label(trips.front()));
  svg.text({x.end, y(shown.size()) + 6}, label(trips.back()), Anchor::end);
  return svg.finish(y(shown.size()) + 14, "The lanes that each trip serves");
}

}  // namespace batchsim::report
