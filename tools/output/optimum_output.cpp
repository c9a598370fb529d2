#include "output/optimum_output.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/text.hpp"
#include "offline/homogeneous.hpp"
#include "offline/solve.hpp"
#include "output/time_value.hpp"

namespace batchsim::output {
namespace {

constexpr Count deliveries_in_table = 20;
constexpr Count canonical_deliveries_in_json = 100'000;

/// The deliveries and the delay are those of the best schedule found.
Record totals(const Solution& solution, Wide orders, const Scale& scale) {
  return {{"cost", scale.money(solution.bound())},
          {"deliveries", solution.best.deliveries},
          {"delay", scale.in_units(solution.best.delay)},
          {"orders", Decimal{orders}},
          {"exact", solution.exact()},
          {"best_found", scale.money(solution.best)}};
}

std::string summary(const Solution& solution, Wide orders, const Scale& scale) {
  const double delay = scale.in_units(solution.best.delay);
  const std::string opening =
      solution.exact() ? "The optimum costs"
                       : fmt::format(
                             "The optimum is not proved; a larger --node-budget searches longer. "
                             "It costs at least {}.\nThe best schedule found costs",
                             amount(scale.money(solution.bound())));
  return fmt::format("{} orders; {}.\n{} {}: {} and a delay of {}, or {} an order.",
                     short_amount(static_cast<double>(orders)), describe_costs(scale), opening,
                     amount(scale.money(solution.best)),
                     counted(solution.best.deliveries, "delivery", "deliveries"),
                     with_unit(delay, scale),
                     with_unit(delay / static_cast<double>(orders), scale));
}

Record with_lane(Value lane, Record record) {
  record.insert(record.begin(), {"lane", std::move(lane)});
  return record;
}

}  // namespace

OptimumOutput general_optimum(const std::shared_ptr<const Instance>& instance, const Scale& scale,
                              Count node_budget, bool by_lane, const Workers& workers) {
  const std::vector<Lane>& lanes = instance->lanes;
  const Count orders = instance->orders();
  std::vector<Solution> solutions(lanes.size());
  const auto schedules = std::make_shared<std::vector<std::vector<Delivery>>>(lanes.size());
  workers.run([&] {
    parallel_for(lanes.size(), [&](std::size_t i) {
      solutions[i] = solve(lanes[i], scale.break_even(), share_of(node_budget, lanes[i], orders),
                           &(*schedules)[i]);
    });
  });

  Solution total;
  std::vector<Record> lane_records;
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    total += solutions[i];
    if (by_lane && instance->named_lanes)
      lane_records.push_back(
          with_lane(lanes[i].name(), totals(solutions[i], lanes[i].orders(), scale)));
  }
  const auto schedule = [instance, schedules, scale](Count most) -> Records {
    return [=](const Emit& emit) {
      Count left = most;
      for (std::size_t i = 0; i < schedules->size(); ++i) {
        for (const Delivery& delivery : (*schedules)[i]) {
          if (left-- == 0) return;
          const Record record{{"time", time_value(delivery.time, instance->clock, scale)},
                              {"orders", delivery.orders},
                              {"delay", scale.in_units(delivery.delay)}};
          emit(instance->named_lanes ? with_lane(instance->lanes[i].name(), record) : record);
        }
      }
    };
  };
  return {summary(total, orders, scale), totals(total, orders, scale), std::move(lane_records),
          total.best.deliveries, schedule};
}

OptimumOutput homogeneous_optimum(const Homogeneous& releases, const Scale& scale) {
  const Canonical canonical = canonical_optimum(releases, scale.break_even());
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

void write_optimum(Sink& sink, Format format, const OptimumOutput& optimum) {
  const Records lanes = [&](const Emit& emit) { std::ranges::for_each(optimum.lanes, emit); };
  if (format == Format::json) {
    std::vector<List> lists;
    if (!optimum.lanes.empty()) lists.push_back({"lanes", lanes});
    if (optimum.listed) lists.push_back({"schedule", optimum.schedule(optimum.deliveries)});
    return write_json(sink, optimum.total, lists);
  }
  if (format == Format::csv) {
    return write_records(sink, Encoding::csv, [&](const Emit& emit) {
      emit(optimum.lanes.empty() ? optimum.total : with_lane(Null{}, optimum.total));
      lanes(emit);
    });
  }
  Table table = table_of(optimum.lanes.empty() ? optimum.schedule(deliveries_in_table) : lanes);
  table.caption = optimum.summary;
  if (optimum.lanes.empty() && optimum.deliveries > deliveries_in_table) {
    table.notes = {
        fmt::format("These are the first {} deliveries; --schedule FILE writes them all.",
                    deliveries_in_table)};
  }
  write_table(sink, table);
}

}  // namespace batchsim::output
