#include "output/result_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/text.hpp"
#include "output/bounds_output.hpp"
#include "output/result_fields.hpp"
#include "output/server_output.hpp"

namespace batchsim::output {
namespace {

std::string four_places(double value) { return fmt::format("{:.4f}", value); }

Count replications_of(RowSpan rows) {
  return std::ranges::max(rows, {}, &Row::replications).replications;
}

std::string caption(const Study& study, RowSpan rows) {
  const Row& first = rows.front();
  std::string text = fmt::format("{}; {}", amount_of(first.orders, "order"),
                                 describe_costs(study.scale, study.has(Feature::routes)));
  if (study.lookaheads.size() == 1)
    text += "; T = " + lookahead_text(first.cell.lookahead, study.scale);
  if (study.noises.size() == 1) text += "; forecast noise " + to_string(study.noises[0]);
  if (study.window == WindowModel::next) text += "; only the next point is visible";
  if (const std::string rules = study.rules->description(); !rules.empty())
    text += ".\nRules: " + rules;
  text += fmt::format(
      ".\nThe optimum{} costs {}{}{}",
      study.rules->in_queue_order() ? " that loads in queue order" : "",
      first.exact ? "" : "at least ",
      cost_in_parts(first.optimum_fares, first.optimum - first.optimum_fares,
                    study.has(Feature::fines)),
      first.exact ? "" : fmt::format(", and the best schedule found {}", amount(first.best_found)));
  if (study.has(batch_servers) && first.exact)
    text += fmt::format(". Its mean {} is {}", wait_word(*study.rules),
                        with_unit(first.optimum_delay / first.orders, study.scale));
  if (const Count replications = replications_of(rows); replications > 1) {
    text += fmt::format(". Figures are means of {} replications, with seed {}",
                        grouped(replications), study.seed);
  }
  return text + ".";
}

void add_warnings(const Study& study, RowSpan rows, Table& table) {
  if (!std::ranges::all_of(rows, &Row::exact)) {
    table.notes.emplace_back(
        "<= The optimum is not proved, so this ratio is against a lower bound and may be too high. "
        "A larger node budget searches longer.");
  }
  const auto policy = std::ranges::find(
      rows, false, [](const Row& row) { return row.cell.policy->replays_history(); });
  if (policy != rows.end() && policy->late > 0 && !study.has(Feature::fines)) {
    table.notes.push_back(
        fmt::format("Orders that are late under every schedule, since no departure falls between "
                    "their release and their due time: {}.",
                    short_amount(policy->late)));
  }
  if (study.rules->vehicle_cost())
    table.notes.push_back(fmt::format("Owning {} costs another {}.",
                                      counted(study.rules->vehicles(), "vehicle"),
                                      amount(rows[0].cost_of_vehicles)));
  if (study.has(Feature::fleet) && !study.has(Feature::routes) && rows.back().lane)
    table.notes.emplace_back(
        "A lane's ratio is against its part of the fleet's best schedule, so it may be below 1.");
  Count uncertified = 0;
  for (const Row& row : rows) uncertified += row.lane ? 0 : row.uncertified.value_or(0);
  if (uncertified > 0) {
    table.notes.push_back(fmt::format(
        "! Warning: {} uncertified, so the policy's ratio is not certified for that run.{}",
        counted(uncertified, "phase is", "phases are"),
        study.window == WindowModel::next ? " It is not promised with --window next." : ""));
  }
}

Field lane_field(const Row& row) { return {"lane", row.lane ? lane_title(*row.lane) : "(all)"}; }

/// T in D and, where times have one, in their unit; and the noise.
void add_condition(const Study& study, const Row& row, bool with_lookahead, Record& record) {
  if (study.noises.size() > 1) record.push_back({"noise", value_of(row.cell.noise)});
  if (!with_lookahead) return;
  if (!study.has(Feature::free_deliveries) || !study.scale.unit())
    record.push_back({"T", share_of_break_even(row.cell.lookahead, study.scale)});
  if (const auto unit = study.scale.unit())
    record.push_back({fmt::format("T ({})", name_of(*unit, unit_names)),
                      study.scale.in_units(row.cell.lookahead)});
}

/// The figures that only some studies have.
void add_extras(const Study& study, const Row& row, Record& record) {
  if (study.has(Feature::routes)) record.push_back({"trips", row.trips});
  if (study.has(Feature::history))
    record.push_back({"saving", row.saving ? amount(*row.saving) : "-"});
  for (std::size_t i = 0; i < study.percentiles.size(); ++i)
    record.push_back(
        {wait_word(*study.rules) + " p" + to_string(study.percentiles[i]), amount(row.waits[i])});
  if (study.has(Feature::capacity))
    record.push_back({"fill", row.fill ? fmt::format("{:.0f}%", 100 * *row.fill) : "-"});
  if (study.has(Feature::fines) || (study.has(Feature::history) && study.has(dispatch_rules)))
    record.push_back({"late", row.late});
  if (study.has(Feature::fines)) record.push_back({"fines", amount(row.cost_of_fines)});
  if (study.has(Feature::hiring)) record.push_back({"hired", row.hired});
  if (study.has(Feature::fleet))
    record.push_back({study.has(batch_servers) ? "busy" : "in use",
                      row.utilisation ? percent(*row.utilisation) : "-"});
}

Record cost_fields(const Study& study, const Row& row) {
  Record record{{"deliveries", row.deliveries},
                {"delivery cost", amount(row.cost_of_deliveries)},
                {"delay cost", amount(row.cost_of_delay - row.cost_of_fines)},
                {"cost", amount(row.cost)},
                {"mean " + wait_word(*study.rules), amount(row.delay / row.orders)},
                {"longest " + wait_word(*study.rules), amount(row.longest_wait)},
                {"ratio", ratio_text(row)}};
  add_extras(study, row, record);
  return record;
}

/// The columns that tell rows apart, followed by the given ones.
Record keyed(const Study& study, RowSpan rows, const Row& row, const Record& rest) {
  Record record;
  if (rows.back().lane) record.push_back(lane_field(row));
  add_condition(study, row, study.lookaheads.size() > 1, record);
  record.push_back({"policy", row.cell.policy->label});
  record.insert(record.end(), rest.begin(), rest.end());
  return record;
}

/// Numbers that are already text keep their right alignment.
void align_numbers_right(Table& table) {
  for (Table::Column& column : table.columns) {
    column.left =
        column.title == "lane" || column.title == "policy" || column.title == "against the best";
  }
}

/// A line for each lane and T: each policy's `figure`, and then the fields that they all share.
void add_lines_by_lookahead(Table& table, const Study& study, RowSpan rows,
                            const std::function<std::string(const Row&)>& figure,
                            const std::function<Record(const Row&)>& shared) {
  for (std::size_t first = 0; first < rows.size(); first += study.policies.size()) {
    const Row& head = rows[first];
    Record record;
    if (rows.back().lane) record.push_back(lane_field(head));
    add_condition(study, head, true, record);
    for (const Row& row : rows.subspan(first, study.policies.size()))
      record.push_back({row.cell.policy->label, figure(row)});
    for (const Field& field : shared(head)) record.push_back(field);
    table.add(record);
  }
  align_numbers_right(table);
}

std::string verdict(const Row& row) {
  if (!row.p_value) return row.rank == 1 ? "best" : "worse";
  const std::string p =
      *row.p_value < 0.001 ? "p < 0.001" : fmt::format("p = {:.3f}", *row.p_value);
  return fmt::format(
      "{} ({})", *row.p_value < significance_level ? "significantly worse" : "not significant", p);
}

Record bound_fields(const Study& study, const Row& row) {
  const auto bounds = bounds_in(study, lookahead_share(study, row));
  return bounds ? bound_columns(*bounds) : Record{};
}

}  // namespace

std::string ratio_text(const Row& row) {
  return fmt::format("{}{:.4f}{}", row.exact ? "" : "<=", row.ratio,
                     row.uncertified > 0 ? "!" : "");
}

std::string overloaded_remark(const ScenarioRules& rules) {
  return rules.has(batch_servers)
             ? "the servers are overloaded: even in full batches they cannot keep up with the "
               "requests, so the waits grow with the length of the trace"
             : "the fleet is overloaded: even the best schedule costs over twice what it would "
               "with "
               "enough vehicles, and the bounds on it may be further apart";
}

std::string lane_title(const std::string& name) {
  return name.empty() ? "(blank)" : shorten(name, 60);
}

Table cost_table(const Study& study, RowSpan rows) {
  Table table{caption(study, rows)};
  for (const Row& row : rows) table.add(keyed(study, rows, row, cost_fields(study, row)));
  align_numbers_right(table);
  add_warnings(study, rows, table);
  return table;
}

Table lane_table(const Study& study, RowSpan rows) {
  Table table;
  for (const Row& row : rows) {
    Record record{lane_field(row),
                  {"orders", row.orders},
                  {"deliveries", row.deliveries},
                  {"delivery cost", amount(row.cost_of_deliveries)},
                  {"delay cost", amount(row.cost_of_delay - row.cost_of_fines)},
                  {"cost", amount(row.cost)},
                  {"mean wait", amount(row.delay / row.orders)},
                  {"ratio", ratio_text(row)}};
    if (study.has(Feature::fleet))
      record.insert(record.end() - 1, {"longest wait", amount(row.longest_wait)});
    add_extras(study, row, record);
    table.add(record);
  }
  align_numbers_right(table);
  return table;
}

Table ranking_table(const Study& study, RowSpan rows) {
  Table table{caption(study, rows)};
  const bool random = replications_of(rows) > 1;
  const bool has_guarantees =
      std::ranges::any_of(rows, [](const Row& row) { return row.guarantee.has_value(); }) ||
      (random && study.textbook);
  for (const Row& row : rows) {
    Record record{{"rank", row.rank},
                  {"delivery cost", amount(row.cost_of_deliveries)},
                  {"delay cost", amount(row.cost_of_delay - row.cost_of_fines)},
                  {"cost", amount(row.cost)},
                  {random ? "mean ratio" : "ratio", ratio_text(row)}};
    if (random) {
      const char* mark = row.exact ? "" : "<=";
      record.push_back(
          {"95% interval", row.ratio_ci_low
                               ? fmt::format("{}{:.4f} to {:.4f}", mark, *row.ratio_ci_low,
                                             row.ratio_ci_high.value_or(0))
                               : "-"});
      record.push_back({"highest seen", mark + four_places(row.ratio_max)});
    }
    if (has_guarantees)
      record.push_back({"guarantee", row.guarantee ? four_places(*row.guarantee) : "-"});
    if (random) record.push_back({"against the best", verdict(row)});
    Record extras;
    add_extras(study, row, extras);
    if (study.has(batch_servers)) {  // An engineer looks for the latency first.
      extras.insert(extras.begin(),
                    {{"batches", row.deliveries},
                     {"mean " + wait_word(*study.rules), amount(row.delay / row.orders)}});
      record.erase(record.begin() + 1, record.begin() + 3);
    }
    record.insert(study.has(batch_servers) ? record.begin() + 1 : record.end(), extras.begin(),
                  extras.end());
    table.add(keyed(study, rows, row, record));
  }
  align_numbers_right(table);
  table.notes.emplace_back(random ? "Each policy is set against the best by a paired t-test at the "
                                    "5% level, with no correction for the number of tests."
                                  : "Nothing is random here, so there is one run and no interval.");
  if (has_guarantees)
    table.notes.emplace_back(
        "A guarantee bounds the ratio on any orders, and for a randomized policy its mean. "
        "'batchsim policies --all' says what is proved of each policy.");
  add_warnings(study, rows, table);
  return table;
}

std::vector<Table> sweep_tables(const Study& study, RowSpan rows, bool with_costs) {
  Table table{caption(study, rows)};
  add_lines_by_lookahead(table, study, rows, ratio_text,
                         [&](const Row& row) { return bound_fields(study, row); });
  double widest = 0;
  for (const Row& row : rows)
    widest = std::max(widest, row.ratio_ci_high.value_or(row.ratio) - row.ratio);
  table.notes.emplace_back("Each figure is a ratio: the policy's cost over the optimum.");
  if (replications_of(rows) > 1) {
    table.notes.back() += fmt::format(
        " The widest 95% interval is +-{:.4f}; --format csv has each one, and the paired tests.",
        widest);
  }
  if (study.textbook) table.notes.emplace_back(bounds_note(study.window));
  add_warnings(study, rows, table);
  std::vector<Table> tables{table};
  if (with_costs) {
    add_lines_by_lookahead(
        tables.emplace_back(Table{"The costs behind those ratios:"}), study, rows,
        [](const Row& row) { return amount(row.cost); },
        [](const Row& row) {
          return Record{{"optimum", (row.exact ? "" : ">=") + amount(row.optimum)}};
        });
  }
  const auto add_table = [&](const std::string& title,
                             const std::function<std::string(const Row&)>& figure) {
    add_lines_by_lookahead(tables.emplace_back(Table{title}), study, rows, figure,
                           [](const Row&) { return Record{}; });
  };
  if (study.has(Feature::history))
    add_table("The saving against what was really shipped:",
              [](const Row& row) { return row.saving ? amount(*row.saving) : "-"; });
  for (std::size_t i = 0; i < study.percentiles.size(); ++i) {
    add_table(fmt::format("The wait that {}% of the orders do not exceed:",
                          to_string(study.percentiles[i])),
              [i](const Row& row) { return amount(row.waits[i]); });
  }
  return tables;
}

std::vector<std::string> remarks_on_history(const Study& study, RowSpan totals,
                                            bool short_of_vehicles) {
  const auto actual = std::ranges::find(
      totals, true, [](const Row& row) { return row.cell.policy->replays_history(); });
  if (actual == totals.end()) return {};
  std::vector<std::string> broken;
  if (actual->left_closed > 0)
    broken.push_back(counted(actual->left_closed, "delivery", "deliveries") +
                     " left while the dock was closed");
  if (actual->overloaded > 0)
    broken.push_back(counted(actual->overloaded, "delivery was", "deliveries were") +
                     " over the capacity");
  if (actual->utilisation && short_of_vehicles)
    broken.emplace_back("it sent more vehicles than the fleet has");
  if (actual->late > 0 && !study.has(Feature::fines))
    broken.push_back(counted(std::llround(actual->late), "order") + " left late");
  std::vector<std::string> remarks;
  if (!broken.empty())
    remarks.push_back("actual is not bound by the rules, and broke them: " + joined(broken, ", "));
  if (actual->cost < actual->optimum) {
    const char* why = study.rules->in_queue_order() ? "which loads in queue order"
                                                    : "which ships no order before its release";
    remarks.push_back(fmt::format(
        "actual costs {} less than the optimum, {}; it is below the optimum only for that reason",
        amount(actual->optimum - actual->cost),
        broken.empty() ? why : "which has to keep the rules"));
  }
  return remarks;
}

Table worst_table(const Study& study, std::span<const worst::Finding> findings) {
  Table table{describe_costs(study.scale, study.has(Feature::routes)) + "."};
  std::vector<Row> rows;
  if (const std::string rules = study.rules->description(); !rules.empty())
    table.caption += "\nRules: " + rules + ".";
  for (const worst::Finding& finding : findings) {
    const Row& row = rows.emplace_back(finding.row);
    const std::string interval =
        row.ratio_ci_high ? fmt::format(" +-{:.4f}", *row.ratio_ci_high - row.ratio) : "";
    Record record;
    add_condition(study, row, true, record);
    record.insert(record.end(),
                  {{"policy", row.cell.policy->label},
                   {"worst case", ">=" + ratio_text(row) + interval},
                   {"points", std::ssize(finding.points())},
                   {"guarantee", row.guarantee ? four_places(*row.guarantee) : "none"}});
    for (const Field& bound : bound_fields(study, row)) record.push_back(bound);
    table.add(record);
  }
  align_numbers_right(table);
  table.notes.emplace_back(
      ">= The ratio on the worst input found: a lower bound on the true worst case.");
  if (const Count replications = replications_of(rows); replications > 1) {
    table.notes.push_back(
        fmt::format("+- The 95% interval of a randomized policy's mean over {} seeds that the "
                    "search never saw.",
                    grouped(replications)));
  }
  table.notes.emplace_back("'batchsim policies --all' says which guarantees are proved.");
  if (study.textbook) table.notes.emplace_back(bounds_note(study.window));
  add_warnings(study, rows, table);
  return table;
}

}  // namespace batchsim::output
