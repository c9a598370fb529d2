#include "scenario/orders.hpp"

#include <algorithm>

#include "model/seed.hpp"
#include "model/text.hpp"
#include "scenario/forecast.hpp"
#include "scenario/generator.hpp"
#include "scenario/listed_orders.hpp"
#include "scenario/order_keys.hpp"
#include "scenario/table_orders.hpp"
#include "tables/formats/memory.hpp"
#include "tables/open_table.hpp"

namespace batchsim {

Scale scale_of(const Scenario& scenario, bool dates) {
  if (!scenario.delivery_cost)
    refuse(Remedy{"delivery_cost", "COST"}, "the cost of a delivery is not set");
  return {*scenario.delivery_cost, scenario.delay_cost,
          dates && !scenario.unit ? Unit::h : scenario.unit};
}

Orders::Orders(const Scenario& scenario) : scenario_(scenario) {
  check_order_keys(scenario);
  bool counts_unused = false;
  if (scenario.has("orders.file")) {
    OrderTable table(scenario.columns.empty() ? open_table(scenario.file, scenario.table)
                                              : open_columns(scenario.columns, scenario.file),
                     scenario.table);
    table.find_columns(scenario.unit);
    set_terms(table.columns.dated());
    fixed_ = std::make_shared<const Instance>(read_table_orders(table, scenario_, *terms_, notes_));
    counts_unused = !table.columns.count && table.sample.header &&
                    std::ranges::count(table.sample.header->cells, "count", column_key) > 0;
  } else if (scenario.has("orders.times")) {
    set_terms(lists_dates(scenario));
    fixed_ = std::make_shared<const Instance>(read_listed_orders(scenario_, *terms_, notes_));
  } else {
    set_terms(false);
    find_homogeneous();
  }
  if (terms_->has_calendar() && !terms_->dates() && !scenario.rules.period)
    notes_.push_back({"the times are bare numbers, so time 0 is taken as the start of a Monday"});
  if (!scenario.forecast) return;
  forecast_ =
      std::make_shared<const Instance>(read_forecast(scenario, *terms_, counts_unused, notes_));
  if (!fixed_) return;
  const auto unknown = [](const Instance& these, const Instance& others) {
    return std::ranges::count_if(these.lanes, [&](const Lane& lane) {
      return !std::ranges::binary_search(others.lanes, lane.name(), {}, &Lane::name);
    });
  };
  if (const auto lanes = unknown(*forecast_, *fixed_); lanes > 0)
    notes_.push_back(
        {fmt::format("the forecast has {} that no order has", counted(lanes, "lane"))});
  if (const auto lanes = unknown(*fixed_, *forecast_); lanes > 0)
    notes_.push_back(
        {fmt::format("the forecast foretells nothing for {}", counted(lanes, "lane"))});
}

void Orders::set_terms(bool dates) {
  terms_ = std::make_shared<const Terms>(scenario_, scale_of(scenario_, dates), dates);
}

void Orders::find_homogeneous() {
  const GeneratorSettings& generator = scenario_.generator;
  if (generator.process != Process::homogeneous) return;
  const Time interval = in_context(scenario_.places.at("orders.interval"), [&] {
    const Time ticks = scale().time(generator.interval);
    if (ticks == Time{}) refuse("the interval must be above 0, and at least a billionth of D");
    return ticks;
  });
  if (!random() && scenario_.processing.empty() && terms_->description().empty())
    homogeneous_ = {generator.points, interval, generator.size};
}

bool Orders::random() const { return !fixed_ && is_random(scenario_.generator); }

std::shared_ptr<const Instance> Orders::instance(Count replication) const {
  if (fixed_) return fixed_;
  const std::uint64_t seed = derive_seed(scenario_.seed, static_cast<std::uint64_t>(replication));
  return in_context(scenario_.places.at("orders.generator"), [&] {
    return std::make_shared<const Instance>(generate_orders(scenario_, *terms_, seed));
  });
}

}  // namespace batchsim
