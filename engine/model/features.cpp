#include "model/features.hpp"

#include <array>

#include "base/error.hpp"

namespace batchsim {

std::span<const FeatureRow> feature_rows() {
  using enum Feature;
  static constexpr std::array<FeatureRow, 19> rows{{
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
  }};
  return rows;
}

std::span<const UseRow> use_rows() {
  using enum Feature;
  static constexpr std::array<UseRow, 8> rows{{
      {"run"},
      {"frontier", own_prices | priorities | fleet, "tradeoff draws the like of it"},
      {"tune", two_stages},
      {"tradeoff", two_stages | forecast | noise},
      {"bounds", dispatch_rules | handling | own_prices | priorities | two_stages | fleet},
      {"advise", two_stages | noise | volume, {}, true},
      {"a dispatcher", two_stages | noise, {}, true},
      {"an environment", two_stages | noise | shared_vehicles | hiring | fines, {}, true},
  }};
  return rows;
}

void check_support(Use use, Features features) {
  const UseRow& user = row_of(use);
  for (const FeatureRow& row : feature_rows()) {
    if (features.has_any(row.feature) && user.refuses.has_any(row.feature))
      refuse("{} is not solved with {}; {}", user.name, row.name,
             user.instead.empty() ? "leave that out" : user.instead);
  }
  for (const FeatureRow& row : feature_rows()) {
    if (!features.has_any(row.feature)) continue;
    for (const FeatureRow& other : feature_rows()) {
      if (!features.has_any(other.feature) || !row.excludes.has_any(other.feature)) continue;
      // The one whose name is a plural comes first, so that one sentence suits all.
      const bool swaps = !row.name.ends_with('s') && other.name.ends_with('s');
      refuse("{} {} not solved together with {}; leave out one of them",
             swaps ? other.name : row.name, swaps || row.name.ends_with('s') ? "are" : "is",
             swaps ? row.name : other.name);
    }
  }
}

}  // namespace batchsim
