#include "model/features.hpp"

#include <array>

#include "base/error.hpp"

namespace batchsim {

std::span<const FeatureRow> feature_rows() {
  using enum Feature;
  static constexpr Features not_for_servers = two_stages | tariff | routes | hiring | history;
  static constexpr std::array<FeatureRow, 23> rows{{
      {calendar, "opening hours", "rules.open"},
      {capacity, "a capacity", "rules.capacity"},
      {promises, "promises", "rules.max_wait"},
      {handling, "handling time", "rules.ready_after"},
      {loads, "loads", "orders.load_column"},
      {priorities, "priorities", "orders.priority_column"},
      {tariff, "a tariff", "tariff"},
      {lane_costs, "a delivery cost for each lane", "rules.lanes"},
      {routes, "shared trips", "trip_cost", tariff},
      {two_stages, "two stages", "orders.processing_column", dispatch_rules | loads | real_prices},
      {history, "shipped times", "orders.shipped_column", two_stages},
      {lookahead, "a lookahead", "lookahead"},
      {next_window, "the window 'next'", "window", routes},
      {forecast, "a forecast", "forecast"},
      {noise, "forecast noise", "forecast_noise", forecast},
      {volume, "another volume", "volume", two_stages},
      {fleet, "a fleet", "fleet", two_stages | next_window},
      {hiring, "hired vehicles", "hire_cost", two_stages | next_window},
      {fines, "fines", "late_fine", two_stages},
      {time_per_load, "a time for each load", "time_per_load", not_for_servers | next_window},
      {waits_until_return, "waiting until the return", "wait_ends", not_for_servers | next_window},
      {free_deliveries, "a delivery cost of 0", "delivery_cost",
       not_for_servers | next_window | lane_costs},
      {delay_shape, "a shape of delay", "delay_shape",
       dispatch_rules | handling | loads | priorities | own_prices | two_stages | history |
           forecast | noise | fleet | batch_servers},
  }};
  return rows;
}

std::span<const UseRow> use_rows() {
  using enum Feature;
  static constexpr std::array<UseRow, 8> rows{{
      {"run"},
      {"frontier", own_prices | priorities | fleet | batch_servers | delay_shape,
       "use tradeoff, which draws a similar curve"},
      {"tune", two_stages | delay_shape},
      {"tradeoff", two_stages | forecast | noise | delay_shape},
      {"bounds", dispatch_rules | handling | own_prices | priorities | two_stages | fleet |
                     batch_servers | delay_shape},
      {"advise", two_stages | noise | volume | batch_servers | delay_shape, {}, true},
      {"a dispatcher", two_stages | noise, {}, true},
      {"an environment",
       two_stages | noise | shared_vehicles | hiring | fines | batch_servers | delay_shape,
       {},
       true},
  }};
  return rows;
}

void check_support(Use use, Features features) {
  const UseRow& user = row_of(use);
  for (const FeatureRow& row : feature_rows()) {
    if (features.has_any(row.feature) && user.refuses.has_any(row.feature))
      refuse("{} cannot be used with {}; {}", user.name, row.name,
             user.instead.empty() || row_of(Use::tradeoff).refuses.has_any(row.feature)
                 ? "leave that out"
                 : user.instead);
  }
  for (const FeatureRow& row : feature_rows()) {
    if (!features.has_any(row.feature)) continue;
    for (const FeatureRow& other : feature_rows()) {
      if (!features.has_any(other.feature) || !row.excludes.has_any(other.feature)) continue;
      refuse("{} cannot be used together with {}; leave out one of them", row.name, other.name);
    }
  }
}

}  // namespace batchsim
