#include "scenario/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "base/seed.hpp"
#include "base/text.hpp"
#include "scenario/table_orders.hpp"

namespace batchsim {
namespace {

/// A forecast has the orders' columns, or else those that `generate` writes.
TableSettings forecast_columns(const TableSample& sample, TableSettings like, bool counts_unused,
                               bool lanes) {
  const auto has = [&](const std::string& name) {
    return sample.header
               ? read_decimal(name) ||
                     std::ranges::count(sample.header->cells, column_key(name), column_key) > 0
               : read_decimal(name).has_value();
  };
  const auto keep = [&](std::optional<std::string>& name) {
    if (name && !has(*name)) name.reset();
  };
  if (!std::ranges::all_of(like.time_columns, has)) like.time_columns.clear();
  std::erase_if(like.where, [&](const Condition& test) { return !has(test.column); });
  keep(like.order_column);
  keep(like.count_column);
  if (!std::ranges::all_of(like.lane_columns, has)) like.lane_columns.clear();
  if (!like.count_column && !like.order_column && !counts_unused && has("count"))
    like.count_column = "count";
  like.rows_are_orders = like.rows_are_orders || counts_unused;
  if (lanes && like.lane_columns.empty()) like.lane_columns = {"lane"};
  return like;
}

}  // namespace

Instance read_forecast(const Scenario& scenario, const ScenarioRules& rules, bool counts_unused,
                       std::vector<Note>& notes) {
  const Entry file = scenario.forecast.value_or(Entry{});
  Scenario plain;
  plain.table = scenario.table;
  plain.table.due_columns = plain.table.shipped_columns = plain.table.ready_columns = {};
  plain.table.load_column = plain.table.shipment_column = plain.table.processing_column =
      std::nullopt;
  if (std::ranges::count(scenario.files, file.text) == 0) plain.table.sheet.reset();
  plain.table.priority_column.reset();
  plain.table.priority_words = {};
  plain.rules.ready_after = scenario.rules.ready_after;

  TableSettings any_columns = plain.table;  // A forecast need not have the orders' columns.
  any_columns.lane_columns.clear();
  any_columns.count_column = any_columns.order_column = std::nullopt;
  std::deque<OrderTable> tables;
  OrderTable& table = tables.emplace_back(file.text, any_columns, scenario.unit);
  table.settings = forecast_columns(table.sample, plain.table, counts_unused, scenario.has_lanes());
  if (!rules.dates())
    table.settings.time_format = table.settings.time_format.value_or(TimeFormat::number);
  table.find_columns(scenario.unit);
  if (table.columns.dated() != rules.dates())
    refuse("{}: the orders have dates, so the forecast needs them too", table.traits().name);
  std::vector<Note> read;
  Instance forecast =
      read_table_orders(tables, plain, ScenarioRules(plain, rules.scale(), rules.dates()), read);
  for (const Note& note : read) notes.push_back({"forecast: " + note.text, note.remedy});
  return forecast;
}

std::vector<Release> forecast_for(const Instance& forecast, const Lane& lane, const Clock& clock,
                                  const ScenarioRules& rules) {
  std::vector<Release> points;
  const Wide longest = rules.scale().longest().ticks();
  const auto take = [&](const Lane& foretold) {
    for (const auto [time, count] : foretold.points()) {
      const Wide ticks = forecast.clock.origin - clock.origin + time.ticks();
      if (ticks >= -longest && ticks <= longest)
        points.push_back({Time(static_cast<std::int64_t>(ticks)), count});
    }
  };
  if (lane.route() == nullptr) {
    const auto found = std::ranges::lower_bound(forecast.lanes, lane.name(), {}, &Lane::name);
    if (found != forecast.lanes.end() && found->name() == lane.name()) take(*found);
    return points;
  }
  for (const Lane& foretold : forecast.lanes) {
    if (rules.group_of(foretold.name()) == lane.name()) take(foretold);
  }
  const Lane merged(std::move(points));
  return {merged.points().begin(), merged.points().end()};
}

std::vector<Release> noisy_forecast(std::span<const Release> points, Steps steps, double rate,
                                    std::uint64_t seed) {
  std::uint64_t draws = 0;
  const auto uniform = [&] { return unit_interval(derive_seed(seed, draws++)); };
  const auto step_of = [&](Time time) {
    return (time - steps.start).ticks() / steps.length.ticks();
  };
  std::vector<Release> forecast;
  std::vector<Count> counts;  // One count for each step that has orders.
  bool kept = true;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (i == 0 || step_of(points[i].time) > step_of(points[i - 1].time)) {
      counts.push_back(0);
      kept = uniform() >= rate;
    }
    counts.back() += points[i].count;
    if (kept) forecast.push_back(points[i]);
  }
  // Most draws are 0 where steps are fine, so this skips from one that is not to the next.
  const auto last = static_cast<double>(step_of(points.back().time));
  const double chance = rate * static_cast<double>(counts.size()) / (last + 1);
  for (double step = -1; chance > 0;) {
    step += 1 + (chance < 1 ? std::floor(std::log1p(-uniform()) / std::log1p(-chance)) : 0);
    if (step > last) break;
    forecast.push_back(
        {steps.start + Time(std::llround(step) * steps.length.ticks()),
         counts[static_cast<std::size_t>(uniform() * static_cast<double>(counts.size()))]});
  }
  const Lane sorted(std::move(forecast));
  return {sorted.points().begin(), sorted.points().end()};
}

}  // namespace batchsim
