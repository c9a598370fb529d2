#include "output/frontier_output.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"

namespace batchsim::output {

Record frontier_record(const FrontierSample& frontier, const FrontierPoint& point) {
  const Scale& scale = frontier.scale;
  return {{"deliveries", point.tally.deliveries},
          {"delay", scale.in_units(point.tally.delay)},
          {"mean_wait", frontier.mean_wait(point)},
          {"cost", scale.money(point.tally)},
          {"delivery_cost_low", scale.money(point.cheapest)},
          {"delivery_cost_high", point.dearest ? Value(scale.money(*point.dearest)) : Value()},
          {"optimal", frontier.optimal(point)}};
}

Table frontier_table(const FrontierSample& frontier) {
  const Scale& scale = frontier.scale;
  Table table{fmt::format("{}; {}.", counted(frontier.orders, "order"), describe_costs(scale)),
              {{"deliveries"},
               {"least delay"},
               {"mean wait"},
               {"cost"},
               {"optimal for a delivery cost of", true},
               {"", true}}};
  for (const FrontierPoint& point : frontier.points) {
    const std::string high =
        point.dearest ? "to " + short_amount(scale.money(*point.dearest)) : "or more";
    table.rows.push_back({grouped(point.tally.deliveries),
                          amount(scale.in_units(point.tally.delay)),
                          amount(frontier.mean_wait(point)), amount(scale.money(point.tally)),
                          fmt::format("{} {}", short_amount(scale.money(point.cheapest)), high),
                          frontier.optimal(point) ? "optimum" : ""});
  }
  table.notes = frontier_caveats(frontier);
  return table;
}

std::vector<std::string> frontier_caveats(const FrontierSample& frontier) {
  std::vector<std::string> caveats;
  if (!frontier.complete()) {
    caveats.push_back(fmt::format(
        "This is a sample of {} of the {} numbers of deliveries, evenly spaced on a log scale, "
        "with the optimum and its neighbours. Each is exact; the setting points shows more.",
        frontier.points.size(), grouped(frontier.possible)));
  }
  if (frontier.sequencing) {
    caveats.push_back(fmt::format("This frontier holds for the sequencing rule {}.",
                                  name_of(*frontier.sequencing, sequencing_names)));
  }
  return caveats;
}

std::string frontier_finding(const FrontierSample& frontier) {
  const Scale& scale = frontier.scale;
  const FrontierPoint& best = frontier.best();
  std::string optimum =
      fmt::format("The best schedule{} makes {} and costs {}, with a mean wait of {}.",
                  frontier.sequencing ? " for this sequencing rule" : "",
                  counted(best.tally.deliveries, "delivery", "deliveries"),
                  amount(scale.money(best.tally)), with_unit(frontier.mean_wait(best), scale));
  if (!best.dearest) return optimum;
  return fmt::format("{} One delivery fewer saves {} and adds {} of waiting, which costs {}.",
                     optimum, to_string(scale.delivery_cost()),
                     with_unit(scale.in_units(*best.dearest), scale),
                     short_amount(scale.money(*best.dearest)));
}

}  // namespace batchsim::output
