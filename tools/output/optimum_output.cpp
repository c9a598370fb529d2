#include "output/optimum_output.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "offline/replay.hpp"
#include "output/latex.hpp"
#include "output/time_value.hpp"
#include "output/workbook.hpp"
#include "study/fleet_use.hpp"

namespace batchsim::output {
namespace {

constexpr Count deliveries_in_table = 20;
constexpr Count canonical_deliveries_in_json = 100'000;

/// The deliveries and the delay are those of the best schedule found.
Record totals(const Solution& solution, Wide orders, const Scale& scale) {
  return {{"cost", scale.money(solution.bound())},
          {"deliveries", solution.best.deliveries},
          {"delay", scale.in_units(solution.best.waits)},
          {"orders", Decimal{orders}},
          {"exact", solution.exact()},
          {"best_found", scale.money(solution.best)}};
}

std::string summary(const Solution& solution, Wide orders, const Scale& scale,
                    bool on_routes = false) {
  const double delay = scale.in_units(solution.best.waits);
  const std::string opening =
      solution.exact() ? "The optimum costs"
                       : fmt::format(
                             "The optimum is not proved; a larger node budget searches longer. "
                             "It costs at least {}.\nThe best schedule found costs",
                             amount(scale.money(solution.bound())));
  return fmt::format("{}; {}.\n{} {}: {} and a delay of {}, or {} an order.",
                     amount_of(static_cast<double>(orders), "order"),
                     describe_costs(scale, on_routes), opening, amount(scale.money(solution.best)),
                     counted(solution.best.deliveries, "delivery", "deliveries"),
                     with_unit(delay, scale),
                     with_unit(delay / static_cast<double>(orders), scale));
}

Record with_lane(Value lane, Record record) {
  record.insert(record.begin(), {"lane", std::move(lane)});
  return record;
}

}  // namespace

OptimumOutput general_optimum(const std::shared_ptr<const Instance>& instance,
                              const ScenarioRules& rules, std::vector<LaneOptimum> solved,
                              bool by_lane) {
  const Scale& scale = rules.scale();
  const std::vector<Lane>& lanes = instance->lanes;
  const Count orders = instance->orders();
  const auto optima = std::make_shared<const std::vector<LaneOptimum>>(std::move(solved));

  const auto record_of = [&](const Solution& solution, Count its_orders, const Outcome& service) {
    Record record = totals(solution, its_orders, scale);
    if (rules.has(dispatch_rules)) record.push_back({"late", service.late});
    if (rules.has(Feature::capacity))
      record.push_back({"fill", service.vehicles > 0
                                    ? Value(service.filled / static_cast<double>(service.vehicles))
                                    : Value()});
    if (rules.has(Feature::routes))
      record.insert(record.end(),
                    {{"trips", solution.best.trips}, {"cost_of_trips", solution.best.trip_cash}});
    if (rules.has(Feature::fleet | Feature::fines)) {
      record.insert(
          record.end(),
          {{"hired", solution.best.hired},
           {"cost_of_fines", scale.money(solution.best.only_fines())},
           {"utilisation",
            service.time_owned > 0 ? Value(service.time_away / service.time_owned) : Value()}});
    }
    if (rules.has(real_prices | Feature::delay_shape)) {
      record.push_back({"cost_of_deliveries",
                        scale.money(solution.best.without_delay()) - solution.best.trip_cash});
      record.push_back({"cost_of_delay", scale.money(solution.best.only_delay()) -
                                             scale.money(solution.best.only_fines())});
    }
    if (rules.has(Feature::tariff))
      record.push_back(
          {"cost_per_load", scale.money(solution.best.without_delay()) / service.load});
    if (rules.in_queue_order()) record.push_back({"queue_order", true});
    return record;
  };
  OptimumOutput output;
  Solution total;
  Outcome service;
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    const auto& [solution, schedule, own] = (*optima)[i];
    total += solution;
    service += own;
    for (const Delivery& delivery : schedule)
      output.lines += delivery.vehicles > most_vehicles_listed ? 1 : delivery.vehicles;
    if (by_lane && instance->named_lanes)
      output.lanes.push_back(
          with_lane(lanes[i].name(), record_of(solution, lanes[i].orders(), own)));
  }
  output.total = record_of(total, orders, service);
  output.summary = summary(total, orders, scale, rules.has(Feature::routes));
  if (const std::string text = rules.description(); !text.empty())
    output.summary += "\nRules: " + text + ".";
  if (rules.has(Feature::routes))
    output.summary +=
        fmt::format("\nThose deliveries are the stops of {}.", counted(total.best.trips, "trip"));
  if (service.late > 0)
    output.summary += fmt::format(
        "\n{} late{}.", counted(service.late, "order is", "orders are"),
        rules.has(Feature::fines) ? ", for fines of " + amount(scale.money(total.best.only_fines()))
                                  : " under every schedule");
  if (total.best.hired > 0)
    output.summary +=
        fmt::format("\n{} hired.", counted(total.best.hired, "vehicle is", "vehicles are"));
  if (const auto owning = cost_of_vehicles(*instance, rules)) {
    output.total.push_back({"cost_of_vehicles", *owning});
    output.summary += fmt::format("\nOwning the fleet costs another {}.", amount(*owning));
  }
  if (rules.in_queue_order())
    output.summary += "\nIt is the best schedule that loads in queue order.";
  output.schedule = [instance, optima, scale, counts_vehicles = rules.has(Feature::capacity),
                     billed = rules.has(Feature::tariff)](Count most) -> Records {
    return [=](const Emit& emit) {
      Count left = most;
      for (std::size_t i = 0; i < optima->size() && left > 0; ++i) {
        const Lane& lane = instance->lanes[i];
        EachDeparture lister([&](const Departure& departure) {
          for_each_vehicle(
              departure.delivery, lane.rules(), [&, first = true](const Delivery& one) mutable {
                Record record{
                    {"time", time_value(one.time, instance->clock, scale)},
                    {"orders", one.orders},
                    {"delay", scale.in_units(one.delay + one.orders * departure.under_way)}};
                if (counts_vehicles) record.push_back({"vehicles", one.vehicles});
                if (billed) {
                  record.push_back({"load", load_value(first ? departure.load : 0, lane.rules())});
                  add_bill(record, std::exchange(first, false) ? &departure : nullptr, scale);
                }
                if (instance->named_lanes)
                  record =
                      with_lane(lane.stops()[departure.delivery.stop].name(), std::move(record));
                if (lane.details().trip) record.push_back({"route", lane.name()});
                if (lane.details().fleet) add_journey(record, &departure, instance->clock, scale);
                if (left-- > 0) emit(record);
              });
        });
        const std::span<const Delivery> schedule = (*optima)[i].schedule;
        replay(lane, scale.break_even(),
               schedule.first(std::min(schedule.size(), static_cast<std::size_t>(left))), &lister);
      }
    };
  };
  return output;
}

OptimumOutput homogeneous_optimum(const Homogeneous& releases, const Canonical& canonical,
                                  const Scale& scale) {
  const Wide orders = Wide{releases.points} * releases.size;
  const auto schedule = [=](Count most) -> Records {
    return [=](const Emit& emit) {
      Count points = 0;
      for (Count batch = 0; batch < std::min(most, canonical.beta); ++batch) {
        const Count size = canonical.batch_points(batch);
        points += size;
        emit({{"time", scale.decimal(((points - 1) * releases.interval).ticks())},
              {"orders", Decimal{Wide{size} * releases.size}},
              {"delay",
               scale.in_units(releases.size * (size * (size - 1) / 2 * releases.interval))}});
      }
    };
  };
  const Solution solution{canonical.tally, Cost{}};
  OptimumOutput output{summary(solution, orders, scale),
                       totals(solution, orders, scale),
                       {},
                       canonical.beta,
                       schedule,
                       canonical.beta <= canonical_deliveries_in_json};
  output.total.insert(output.total.end(), {{"kappa", canonical.kappa},
                                           {"mu", canonical.mu},
                                           {"beta", canonical.beta},
                                           {"k", canonical.k},
                                           {"rho", canonical.rho}});
  output.summary += fmt::format(
      "\nThe releases are homogeneous: kappa = {}, mu = {}, beta = {}. The canonical schedule has "
      "{} of {} points, and {} of {}.",
      canonical.kappa, canonical.mu, canonical.beta, counted(canonical.rho, "batch", "batches"),
      canonical.k + 1, grouped(canonical.beta - canonical.rho), canonical.k);
  return output;
}

void write_optimum(const Writer& out, Format format, const OptimumOutput& optimum) {
  const Records lanes = [&](const Emit& emit) { std::ranges::for_each(optimum.lanes, emit); };
  if (format == Format::json) {
    std::vector<List> lists;
    if (!optimum.lanes.empty()) lists.push_back({"lanes", lanes});
    if (optimum.listed) lists.push_back({"schedule", optimum.schedule(optimum.lines)});
    return write_json(out, optimum.total, lists);
  }
  const Records totals = [&](const Emit& emit) {
    emit(optimum.lanes.empty() ? optimum.total : with_lane(Null{}, optimum.total));
    lanes(emit);
  };
  if (format == Format::csv) return write_records(out, Encoding::csv, totals);
  if (format == Format::xlsx) {
    std::vector<List> sheets{{"results", totals}};
    if (optimum.listed) sheets.push_back({"schedule", optimum.schedule(optimum.lines)});
    return write_workbook(out, sheets);
  }
  Table table = table_of(optimum.lanes.empty() ? optimum.schedule(deliveries_in_table) : lanes);
  table.caption = optimum.summary;
  if (optimum.lanes.empty() && optimum.lines > deliveries_in_table) {
    table.notes = {
        fmt::format("These are the first {} deliveries; --schedule FILE writes them all.",
                    deliveries_in_table)};
  }
  (format == Format::latex ? write_latex_table : write_table)(out, table);
}

}  // namespace batchsim::output
