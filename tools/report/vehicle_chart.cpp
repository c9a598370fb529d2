#include "base/text.hpp"
#include "output/result_tables.hpp"
#include "report/axes.hpp"
#include "report/charts.hpp"
#include "scenario/order_notes.hpp"

namespace batchsim::report {

std::string vehicle_chart(const Instance& instance, const Scale& scale,
                          std::span<const Breakdown::Journey> journeys, std::size_t series,
                          double width) {
  constexpr std::size_t most_vehicles = 24;
  constexpr double pitch = 22;
  Svg svg(width);
  const Lane& fleet = instance.lanes[0];
  const auto owned = static_cast<std::size_t>(fleet.details().fleet->vehicles);
  journeys = journeys.first(
      std::min(journeys.size(), (svg.narrow() ? 6 : 14) * std::min(owned, most_vehicles)));

  // Each takes the first vehicle that is at the dock. Those that were hired follow the fleet's own.
  std::array<std::vector<Time>, 2> backs;
  std::vector<std::size_t> vehicles;
  for (const Breakdown::Journey& journey : journeys) {
    std::vector<Time>& kind = backs.at(journey.delivery.hired ? 1 : 0);
    const auto free =
        std::ranges::find_if(kind, [&](Time back) { return back <= journey.delivery.time; });
    vehicles.push_back(static_cast<std::size_t>(free - kind.begin()));
    (free != kind.end() ? *free : kind.emplace_back()) = journey.back;
  }
  const std::size_t rows = std::min(most_vehicles, backs[0].size() + backs[1].size());
  const Time first = journeys.front().delivery.time;
  const Time last = std::ranges::max(journeys, {}, &Breakdown::Journey::back).back;
  const Axis x{to_double(first), to_double(last) + 1, 76, width - 12};
  const auto y = [&](std::size_t row) { return 16 + pitch * static_cast<double>(row); };
  for (std::size_t row = 0; row < rows; ++row) {
    svg.text({x.start - 10, y(row) + 4},
             row < backs[0].size() ? fmt::format("vehicle {}", row + 1) : "hired", Anchor::end);
    svg.line({{x.start, y(row)}, {x.end, y(row)}}, faint);
  }
  const auto when = [&](Time time) {
    return format_time(time, instance.clock, scale).substr(0, 16);
  };
  for (std::size_t i = 0; i < journeys.size(); ++i) {
    const auto& [delivery, back] = journeys[i];
    const std::size_t row = vehicles[i] + (delivery.hired ? backs[0].size() : 0);
    const double leaves = x(to_double(delivery.time));
    if (row < rows)
      svg.box({leaves, y(row) - 7}, {std::max(1.5, x(to_double(back)) - leaves - 1), 14},
              delivery.hired ? grey : colour_of(series),
              fmt::format("{}: {}, from {} to {}",
                          output::lane_title(fleet.stops()[delivery.stop].name()),
                          counted(delivery.orders, "order"), when(delivery.time), when(back)));
  }
  svg.text({x.start, y(rows) + 6}, when(first));
  svg.text({x.end, y(rows) + 6}, when(last), Anchor::end);
  return svg.finish(y(rows) + 14, "When each vehicle is away");
}

}  // namespace batchsim::report
