#include "scenario/orders.hpp"

#include <algorithm>
#include <set>

#include "base/seed.hpp"
#include "base/text.hpp"
#include "model/delay_shape.hpp"
#include "scenario/forecast.hpp"
#include "scenario/generator.hpp"
#include "scenario/listed_orders.hpp"
#include "scenario/order_keys.hpp"
#include "scenario/table_orders.hpp"
#include "scenario/volume.hpp"
#include "tables/amount.hpp"
#include "tables/doubts.hpp"
#include "tables/load_unit.hpp"

namespace batchsim {

namespace {

/// The zone that the table's own columns of times have, if they agree on one.
std::optional<TimeZone> zone_of_columns(const OrderTable& table) {
  std::set<std::string> zones;
  for (const std::size_t column : table.columns.times(true)) {
    if (column < table.traits().zones.size()) zones.insert(table.traits().zones[column]);
  }
  zones.erase("");
  return zones.size() == 1 ? std::optional(TimeZone(*zones.begin())) : std::nullopt;
}

/// That of the first load, or else that of their title.
std::string first_load_unit(const OrderTable& table) {
  const std::optional<std::size_t> column = table.columns.load;
  if (!column) return "";
  std::string unit = load_unit_in(table.sample.name(*column));
  for (const SampleRow& row : table.sample.rows) {
    auto [number, own] = parts_of_load(row.cell(*column))[0];
    if (!read_cell_number(trim(number))) continue;
    if (const auto units = table.columns.load_unit; units && own.empty()) own = row.cell(*units);
    if (!own.empty() || !unit.empty()) return own.empty() ? unit : std::string(own);
  }
  return unit;
}

/// Also sets the scenario's zone, if a calendar needs one and the first table has it.
std::deque<OrderTable> open_order_tables(Scenario& scenario) {
  std::deque<OrderTable> tables;
  for (const std::string& file : scenario.files) {
    if (std::ranges::count(scenario.files, file) > 1) refuse("{} is named twice", quote(file));
    OrderTable& table =
        scenario.opened.empty()
            ? tables.emplace_back(file, scenario.table, scenario.unit)
            : tables.emplace_back(scenario.opened.at(tables.size()), scenario.table);
    table.find_columns(scenario.unit);
    if (table.columns.dated() != tables[0].columns.dated())
      refuse("{} and {} must both have dates, or both have bare numbers", tables[0].traits().name,
             table.traits().name);
    const RuleSettings& rules = scenario.rules;
    if (!scenario.table.zone && tables.size() == 1 &&
        (!rules.open.empty() || !rules.closed.empty() || rules.lanes ||
         (scenario.use == Use::tradeoff && scenario.has_history())))
      table.settings.zone = scenario.table.zone = zone_of_columns(table);
  }
  scenario.opened.clear();
  scenario.load_unit = first_load_unit(tables[0]);
  return tables;
}

/// Reads a duration before there is a scale. `no_share` says why it cannot be a share of D.
long double units_in(const std::string& text, std::optional<Unit> unit, const char* no_share) {
  constexpr std::array<long double, 6> microseconds{1, 1e3L, 1e6L, 60e6L, 3600e6L, 86'400e6L};
  const Duration wait = parse_duration(text);
  if (wait.of_break_even) throw InputError(no_share);
  if (wait.unit && !unit)
    refuse({"unit", "us|ms|s|min|h|d"}, "{} has a unit, but the orders' times have none",
           quote(text));
  const auto size = [&](std::optional<Unit> one) {
    return microseconds.at(static_cast<std::size_t>(one.value_or(Unit::us)));
  };
  return to_long_double(wait.amount) * size(wait.unit ? wait.unit : unit) / size(unit);
}

long double break_even_in_units(const std::string& text, std::optional<Unit> unit) {
  const long double units = units_in(text, unit, "D cannot be given in terms of itself");
  if (units < 1e-12L || units > 1e12L) refuse("D must lie between 1e-12 and 1e12 units of time");
  return units;
}

Scale scale_with_free_deliveries(const Scenario& scenario, std::optional<Unit> unit) {
  const RuleSettings& rules = scenario.rules;
  const std::string place =
      scenario.has("delivery_cost") ? scenario.places.at("delivery_cost") + ": " : "";
  if (!rules.fleet && scenario.has("delivery_cost"))
    refuse("{}the delivery cost is zero; it must be above 0, unless there is a fleet", place);
  if (scenario.break_even)
    refuse("{}: a delivery costs nothing, so D is 0", scenario.break_even->place);
  long double batch_time = 0;
  for (const auto& entry : {rules.round_trip, rules.time_per_load}) {
    if (!entry) continue;
    batch_time += in_context(entry->place, [&] {
      return units_in(entry->text, unit,
                      "this is a share of D, which is 0; write it in real time, such as 5ms");
    });
  }
  if (batch_time < 1e-12L || batch_time > 1e12L)
    refuse({"round_trip", "S"},
           "{}with no delivery cost, a batch must take between 1e-12 and 1e12 units of time",
           place);
  return Scale::with_free_deliveries(static_cast<double>(batch_time), scenario.delay_cost, unit);
}

}  // namespace

Scale scale_of(const Scenario& scenario, bool dates) {
  const std::optional<Unit> unit = dates && !scenario.unit ? Unit::h : scenario.unit;
  if (scenario.has_free_deliveries()) return scale_with_free_deliveries(scenario, unit);
  std::optional<Decimal> delivery_cost = scenario.delivery_cost;
  Decimal delay_cost = scenario.delay_cost;
  if (const auto& entry = scenario.break_even) {
    const long double wait =
        in_context(entry->place, [&] { return break_even_in_units(entry->text, unit); });
    constexpr int exact_enough = 15;
    if (delivery_cost)
      delay_cost = leading_digits(to_long_double(*delivery_cost) / wait, exact_enough);
    if (!delivery_cost)
      delivery_cost = leading_digits(to_long_double(delay_cost) * wait, exact_enough);
  }
  if (!delivery_cost)
    refuse(Remedy{"delivery_cost", scenario.has_batch_servers()
                                       ? "COST, or 0 if only waiting counts"
                                       : "COST, or use the command tradeoff, which needs no costs"},
           "the cost of a delivery is not set");
  Scale scale(*delivery_cost, delay_cost, unit);
  if (scenario.use == Use::tradeoff) scale.forbid_shares_of_break_even();
  if (const auto& shape = scenario.rules.delay_shape)
    return scale.fine_enough_for(wait_that_costs(scale.in_units(scale.break_even()), shape->text));
  return scale;
}

Orders::Orders(const Scenario& scenario) : scenario_(scenario) {
  check_order_keys(scenario);
  bool counts_unused = false;
  if (scenario.has("orders.file")) {
    const std::deque<OrderTable> tables = open_order_tables(scenario_);
    const OrderTable& table = tables[0];
    if (scenario.use == Use::advise && !scenario.has("orders.shipped_column"))
      check_nothing_is_shipped(table);
    set_rules(table.columns.dated());
    keep(read_table_orders(tables, scenario_, *rules_, notes_));
    counts_unused = !table.columns.count && table.sample.header &&
                    std::ranges::count(table.sample.header->cells, "count", column_key) > 0;
  } else if (scenario.has("orders.times")) {
    set_rules(lists_dates(scenario));
    keep(read_listed_orders(scenario_, *rules_, notes_));
  } else {
    set_rules(false);
    find_homogeneous();
  }
  if (rules_->has(Feature::calendar) && !rules_->dates() && !scenario.rules.period)
    notes_.push_back({"the times are bare numbers, so time 0 is taken as the start of a Monday"});
  if (!scenario.forecast) return;
  forecast_ =
      std::make_shared<const Instance>(read_forecast(scenario_, *rules_, counts_unused, notes_));
  if (!fixed_ || rules_->has(Feature::routes)) return;
  const auto unknown = [](const Instance& these, const Instance& others) {
    return std::ranges::count_if(these.lanes, [&](const Lane& lane) {
      return !std::ranges::binary_search(others.lanes, lane.name(), {}, &Lane::name);
    });
  };
  if (const auto lanes = unknown(*forecast_, *fixed_); lanes > 0)
    notes_.push_back(
        {fmt::format("the forecast has {} that no order has", counted(lanes, "lane"))});
  if (const auto lanes = unknown(*fixed_, *forecast_); lanes > 0)
    notes_.push_back({fmt::format("the forecast has no orders for {}", counted(lanes, "lane"))});
}

Orders read_without_prices(Scenario& scenario) {
  if (scenario.delivery_cost || scenario.break_even) return Orders(scenario);
  for (int power = 0;; power += 4) {
    scenario.delivery_cost = {scenario.delay_cost.digits, scenario.delay_cost.exponent + power};
    try {
      return Orders(scenario);
    } catch (const InputError& error) {
      if (power == 12 || !has_part(error.what(), "times D") ||
          std::ranges::count(scenario.files, "-") > 0)
        throw;
    }
  }
}

std::shared_ptr<const Instance> Orders::with_routes(Instance instance) const {
  if (!scenario_.keeps_open_orders()) rules_->join_routes(instance);
  return std::make_shared<const Instance>(std::move(instance));
}

void Orders::keep(Instance instance) {
  fixed_ = scenario_.volume == 1 ? with_routes(std::move(instance))
                                 : std::make_shared<const Instance>(std::move(instance));
}

void Orders::set_rules(bool dates) {
  rules_ = std::make_shared<const ScenarioRules>(scenario_, scale_of(scenario_, dates), dates);
}

void Orders::find_homogeneous() {
  const GeneratorSettings& generator = scenario_.generator;
  if (generator.process != Process::homogeneous) return;
  const Time interval = in_context(scenario_.places.at("orders.interval"), [&] {
    const Time ticks = scale().time(generator.interval);
    if (ticks == Time{}) refuse("the interval must be above 0, and at least a billionth of D");
    return ticks;
  });
  if (!random() && scenario_.processing.empty() && rules_->description().empty() &&
      !scenario_.from && !scenario_.to)
    homogeneous_ = {generator.points, interval, generator.size};
}

bool Orders::random() const {
  return scenario_.volume != 1 ||
         (!fixed_ && (is_random(scenario_.generator) || scenario_.has_lanes()));
}

std::shared_ptr<const Instance> Orders::instance(Count replication) const {
  if (fixed_ && scenario_.volume == 1) return fixed_;
  constexpr std::uint64_t volume_stream = 5;  // Generators and policies use those below it.
  const std::uint64_t seed = derive_seed(scenario_.seed, static_cast<std::uint64_t>(replication));
  const auto resized = [&](const Instance& instance) {
    return with_routes(
        with_volume(instance, *rules_, scenario_.volume, derive_seed(seed, volume_stream)));
  };
  if (fixed_) return resized(*fixed_);
  return in_context(scenario_.places.at("orders.generator"), [&] {
    Instance drawn = generate_orders(scenario_, *rules_, seed);
    return scenario_.volume == 1 ? with_routes(std::move(drawn)) : resized(drawn);
  });
}

}  // namespace batchsim
