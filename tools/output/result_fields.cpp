#include "output/result_fields.hpp"

#include "experiment/published_bounds.hpp"

namespace batchsim::output {

double lookahead_share(const Study& study, const Row& row) {
  return to_double(row.cell.lookahead) / to_double(study.scale.break_even());
}

Record result_record(const Study& study, const Row& row) {
  const double share = lookahead_share(study, row);
  Record record{{"policy", row.cell.policy->label},
                {"lookahead", study.scale.decimal(row.cell.lookahead.ticks())},
                {"cost", row.cost},
                {"optimum", row.optimum},
                {"ratio", row.ratio},
                {"deliveries", row.deliveries},
                {"delay", row.delay},
                {"ratio_max", row.ratio_max},
                {"ratio_ci_low", value_of(row.ratio_ci_low)},
                {"ratio_ci_high", value_of(row.ratio_ci_high)},
                {"uncertified", value_of<Absent>(row.uncertified)},
                {"exact", row.exact},
                {"best_found", row.best_found},
                {"cost_of_deliveries", row.cost_of_deliveries},
                {"cost_of_delay", row.cost_of_delay},
                {"orders", row.orders},
                {"mean_wait", row.delay / row.orders},
                {"longest_wait", row.longest_wait},
                {"forced", row.forced},
                {"replications", row.replications},
                {"rank", row.rank},
                {"p_value", value_of(row.p_value)},
                {"significant", row.p_value ? Value(*row.p_value < significance_level) : Value()},
                {"guarantee", value_of(guarantee_of(study, row.cell))},
                {"published_lower", published_lower_bound(share)},
                {"published_upper", published_upper_bound(share)}};
  if (study.by_lane) record.insert(record.begin() + 2, {"lane", value_of(row.lane)});
  return record;
}

}  // namespace batchsim::output
