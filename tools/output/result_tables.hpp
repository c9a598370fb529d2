// The tables of the commands that run policies.
#pragma once

#include <span>

#include "output/table.hpp"
#include "study/worst/search.hpp"

namespace batchsim::output {

/// Each policy's cost and its parts.
Table cost_table(const Study& study, std::span<const Row> rows);
/// Each lane's cost and its parts, under one policy at one T. The table has no caption.
Table lane_table(const Study& study, std::span<const Row> rows);
/// `rows` are sorted by rank.
Table ranking_table(const Study& study, std::span<const Row> rows);
/// The ratios, with a line for each T and a column for each policy; and the other figures,
/// likewise.
std::vector<Table> sweep_tables(const Study& study, std::span<const Row> rows, bool with_costs);
Table worst_table(const Study& study, std::span<const worst::Finding> findings);

/// Where what was really shipped broke the rules, and whether that put it below the optimum.
std::vector<std::string> remarks_on_history(const Study& study, RowSpan totals,
                                            bool short_of_vehicles = false);
std::string overloaded_remark(const ScenarioRules& rules);
inline constexpr const char* queue_order_remark =
    "the optimum is the best schedule that loads in queue order, as every policy must; picking "
    "other orders for a vehicle could cost less";

/// Four decimals, after "<=" if it rests on a lower bound and before "!" if a phase is uncertified.
std::string ratio_text(const Row& row);
/// "(blank)" for the lane of the orders that name none.
std::string lane_title(const std::string& name);

}  // namespace batchsim::output
