#include "output/result_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "experiment/published_bounds.hpp"
#include "model/text.hpp"
#include "output/result_fields.hpp"

namespace batchsim::output {
namespace {

using Rows = std::span<const Row>;

std::string four_places(double value) { return fmt::format("{:.4f}", value); }

Count replications_of(Rows rows) {
  return std::ranges::max(rows, {}, &Row::replications).replications;
}

std::string caption(const Study& study, Rows rows) {
  const Row& first = rows.front();
  std::string text =
      fmt::format("{} orders; {}", short_amount(first.orders), describe_costs(study.scale));
  if (study.lookaheads.size() == 1)
    text += "; T = " + with_unit(study.scale.in_units(first.cell.lookahead), study.scale);
  if (study.window == WindowModel::next) text += "; only the next point is visible";
  text += fmt::format(
      ".\n{} {}{}", first.exact ? "The optimum costs" : "The optimum costs at least",
      amount(first.optimum),
      first.exact ? "" : fmt::format(", and the best schedule found {}", amount(first.best_found)));
  if (const Count replications = replications_of(rows); replications > 1) {
    text += fmt::format(". Figures are means of {} replications, with seed {}",
                        grouped(replications), study.seed);
  }
  return text + ".";
}

void add_warnings(const Study& study, Rows rows, Table& table) {
  if (!std::ranges::all_of(rows, &Row::exact)) {
    table.notes.emplace_back(
        "<= The optimum is not proved, so this ratio is against a lower bound and may be too high. "
        "A larger --node-budget searches longer.");
  }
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

Field lookahead_field(const Study& study, const Row& row) {
  return {"T", share_of_break_even(row.cell.lookahead, study.scale)};
}

Record cost_fields(const Row& row) {
  return {{"deliveries", row.deliveries},
          {"delivery cost", amount(row.cost_of_deliveries)},
          {"delay cost", amount(row.cost_of_delay)},
          {"cost", amount(row.cost)},
          {"mean wait", amount(row.delay / row.orders)},
          {"longest wait", amount(row.longest_wait)},
          {"ratio", ratio_text(row)}};
}

/// The columns that tell rows apart, followed by the given ones.
Record keyed(const Study& study, Rows rows, const Row& row, const Record& rest) {
  Record record;
  if (rows.back().lane) record.push_back(lane_field(row));
  if (study.lookaheads.size() > 1) record.push_back(lookahead_field(study, row));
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
void add_lines_by_lookahead(Table& table, const Study& study, Rows rows,
                            const std::function<std::string(const Row&)>& figure,
                            const std::function<Record(const Row&)>& shared) {
  for (std::size_t first = 0; first < rows.size(); first += study.policies.size()) {
    const Row& head = rows[first];
    Record record;
    if (rows.back().lane) record.push_back(lane_field(head));
    record.push_back(lookahead_field(study, head));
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

Record published_bounds(const Study& study, const Row& row) {
  const double share = lookahead_share(study, row);
  return {{"lower*", four_places(published_lower_bound(share))},
          {"upper*", four_places(published_upper_bound(share))}};
}

constexpr const char* bounds_note =
    "* Published bounds on the worst case, with a full window (Averbakh and Baysan): no "
    "deterministic policy can guarantee less than lower, and theirs guarantees upper.";

}  // namespace

std::string ratio_text(const Row& row) {
  return fmt::format("{}{:.4f}{}", row.exact ? "" : "<=", row.ratio,
                     row.uncertified > 0 ? "!" : "");
}

std::string lane_title(const std::string& name) { return name.empty() ? "(blank)" : name; }

Table cost_table(const Study& study, Rows rows) {
  Table table{caption(study, rows)};
  for (const Row& row : rows) table.add(keyed(study, rows, row, cost_fields(row)));
  align_numbers_right(table);
  add_warnings(study, rows, table);
  return table;
}

Table lane_table(const Study& study, Rows rows) {
  Table table;
  for (const Row& row : rows) {
    Record record = cost_fields(row);
    record.insert(record.begin(), lane_field(row));
    table.add(record);
  }
  align_numbers_right(table);
  add_warnings(study, rows, table);
  return table;
}

Table ranking_table(const Study& study, Rows rows) {
  Table table{caption(study, rows)};
  const bool random = replications_of(rows) > 1;
  for (const Row& row : rows) {
    Record record{{"rank", row.rank},
                  {"cost", amount(row.cost)},
                  {random ? "mean ratio" : "ratio", ratio_text(row)}};
    if (random) {
      const char* mark = row.exact ? "" : "<=";
      record.push_back(
          {"95% interval", row.ratio_ci_low
                               ? fmt::format("{}{:.4f} to {:.4f}", mark, *row.ratio_ci_low,
                                             row.ratio_ci_high.value_or(0))
                               : "-"});
      record.push_back({"worst ratio", mark + four_places(row.ratio_max)});
      record.push_back({"against the best", verdict(row)});
    }
    table.add(keyed(study, rows, row, record));
  }
  align_numbers_right(table);
  table.notes.emplace_back(random ? "Each policy is set against the best by a paired t-test at the "
                                    "5% level, with no correction for the number of tests."
                                  : "Nothing is random here, so there is one run and no interval.");
  add_warnings(study, rows, table);
  return table;
}

Table sweep_table(const Study& study, Rows rows) {
  Table table{caption(study, rows)};
  add_lines_by_lookahead(table, study, rows, ratio_text,
                         [&](const Row& row) { return published_bounds(study, row); });
  double widest = 0;
  for (const Row& row : rows)
    widest = std::max(widest, row.ratio_ci_high.value_or(row.ratio) - row.ratio);
  table.notes.emplace_back("Each figure is a ratio: the policy's cost over the optimum.");
  if (replications_of(rows) > 1) {
    table.notes.back() += fmt::format(
        " The widest 95% interval is +-{:.4f}; --format csv has each one, and the paired tests.",
        widest);
  }
  table.notes.emplace_back(bounds_note);
  add_warnings(study, rows, table);
  return table;
}

Table sweep_cost_table(const Study& study, Rows rows) {
  Table table{"The costs behind those ratios:"};
  add_lines_by_lookahead(
      table, study, rows, [](const Row& row) { return amount(row.cost); },
      [](const Row& row) {
        return Record{{"optimum", (row.exact ? "" : ">=") + amount(row.optimum)}};
      });
  return table;
}

Table worst_table(const Study& study, std::span<const worst::Finding> findings) {
  Table table{describe_costs(study.scale) + "."};
  std::vector<Row> rows;
  for (const auto& [instance, row] : findings) {
    rows.push_back(row);
    const auto guarantee = guarantee_of(study, row.cell);
    const std::string interval =
        row.ratio_ci_high ? fmt::format(" +-{:.4f}", *row.ratio_ci_high - row.ratio) : "";
    Record record{lookahead_field(study, row),
                  {"policy", row.cell.policy->label},
                  {"worst case", ">=" + ratio_text(row) + interval},
                  {"points", std::ssize(instance->lanes[0].points())},
                  {"guarantee", guarantee ? four_places(*guarantee) : "none"}};
    for (const Field& bound : published_bounds(study, row)) record.push_back(bound);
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
  table.notes.emplace_back("'batchsim policies' says which guarantees are proved.");
  table.notes.emplace_back(bounds_note);
  add_warnings(study, rows, table);
  return table;
}

}  // namespace batchsim::output
