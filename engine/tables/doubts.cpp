#include "tables/doubts.hpp"

#include <map>

#include "base/text.hpp"
#include "tables/roles/role_words.hpp"
#include "tables/time_evidence.hpp"

namespace batchsim {
namespace {

std::string name_for_a_setting(const TableSample& sample, std::size_t column) {
  return sample.name(column).empty() ? std::to_string(column + 1)
                                     : std::string(sample.name(column));
}

[[noreturn]] void ask_about_column(const OrderTable& table, std::size_t column,
                                   const std::string& key, std::string_view doubt,
                                   const std::string& if_so, const std::string& if_none) {
  throw TableError(
      fmt::format("{}: column {} {}", table.traits().name, table.sample.title(column), doubt),
      {key,
       "NAME",
       {{key, {name_for_a_setting(table.sample, column)}, if_so}, {key, {"none"}, if_none}}});
}

[[noreturn]] void ask_about_lines(const OrderTable& table, std::size_t column) {
  ask_about_column(table, column, "orders.order_column",
                   "has the same value in several rows, which may be the lines of one order",
                   "to count each order once", "if each row is an order of its own");
}

bool rows_may_be_lines(const OrderTable& table) {
  return !table.columns.order && !table.columns.count && !table.settings.rows_are_orders;
}

/// The columns that have no part, in order.
std::vector<std::size_t> unused_columns(const OrderTable& table) {
  std::vector<std::size_t> unused;
  for (std::size_t i = 0; i < table.sample.kinds.size(); ++i) {
    if (!table.columns.takes(i) && i != table.columns.time.index && i != table.columns.time.clock)
      unused.push_back(i);
  }
  return unused;
}

bool holds_ids(const TableSample& sample, std::size_t column) {
  return sample.kinds[column] != CellKind::date && !suggests_count(sample.name(column)) &&
         2 * std::ranges::count_if(sample.rows, [&](const SampleRow& row) {
           return looks_like_an_id(row.cell(column));
         }) > std::ssize(sample.rows);
}

std::optional<std::size_t> titled_as_order(const OrderTable& table) {
  for (const std::size_t i : unused_columns(table)) {
    const std::string_view title = table.sample.name(i);
    if (speaks_only_of(title, Topic::order) && !speaks_of(title, Topic::about_an_order) &&
        table.sample.kinds[i] != CellKind::date && !suggests_count(title))
      return i;
  }
  return std::nullopt;
}

/// Whether values repeat, and with the same time in at least that share of the repeats.
bool groups_lines(const OrderTable& table, std::size_t column, double least_share) {
  std::map<std::string_view, std::string_view> times;
  Count repeats = 0;
  Count agreeing = 0;
  for (const SampleRow& row : table.sample.rows) {
    const std::string_view time = row.cell(table.columns.time.index);
    const auto [first, is_new] = times.emplace(row.cell(column), time);
    if (is_new || row.cell(column).empty()) continue;
    ++repeats;
    agreeing += first->second == time ? 1 : 0;
  }
  return times.size() > 1 && repeats > 0 &&
         static_cast<double>(agreeing) >= least_share * static_cast<double>(repeats);
}

void check_for_lines_and_counts(const OrderTable& table) {
  const TableSample& sample = table.sample;
  const std::vector<std::size_t> unused = unused_columns(table);
  const std::optional<std::size_t> titled = titled_as_order(table);
  const auto first_id =
      std::ranges::find_if(unused, [&](std::size_t i) { return holds_ids(sample, i); });
  if (titled && groups_lines(table, *titled, holds_ids(sample, *titled) ? 0 : 0.9))
    ask_about_lines(table, *titled);
  if (!titled && first_id != unused.end() && table.columns.dated() &&
      groups_lines(table, *first_id, 0.9))
    ask_about_lines(table, *first_id);
  for (const std::size_t i : unused) {
    const auto is_one = [&](const SampleRow& row) { return row.cell(i) == "1"; };
    // Beside an order's number, a quantity is that of its goods.
    const bool of_goods = !is_one_of(column_key(sample.name(i)), "count counts orders") &&
                          (titled || (first_id != unused.end() && *first_id < i));
    if (suggests_count(sample.name(i)) && sample.kinds[i] == CellKind::number && !of_goods &&
        !std::ranges::all_of(sample.rows, is_one))
      ask_about_column(table, i, "orders.count_column",
                       "may say how many orders each row stands for", "if it does",
                       "if each row is one order");
  }
}

void check_the_time(const OrderTable& table) {
  const TableSample& sample = table.sample;
  const TimeColumn& time = table.columns.time;
  const std::string key = "orders.time_column";
  const std::string name = name_for_a_setting(sample, time.index);
  if (!table.columns.dated() && sample.header && sample.kinds.size() > 1 &&
      !hints_at_time(sample.name(time.index)) && !table.columns.only_shipped())
    refuse({key, "NAME", {{key, {name}, "if its numbers are the times"}}},
           "{}: no column is called a time or has dates; the numbers in column {} rise, but so do "
           "orders' numbers",
           table.traits().name, sample.title(time.index));
  for (const std::size_t i : time.days_only && !table.columns.only_shipped()
                                 ? unused_columns(table)
                                 : std::vector<std::size_t>()) {
    if (looks_like_clock(sample, i, time.index) > 0 && hints_at_time(sample.name(i)))
      refuse({key,
              "NAME",
              {{key, {name, name_for_a_setting(sample, i)}, "if it is"},
               {key, {name}, "if it is not"}}},
             "{}: column {} may be the time of day for column {}", table.traits().name,
             sample.title(i), sample.title(time.index));
  }
}

}  // namespace

void check_for_unused_columns(const OrderTable& table) {
  if (table.settings.time_columns.empty()) check_the_time(table);
  if (rows_may_be_lines(table)) check_for_lines_and_counts(table);
}

void check_nothing_is_shipped(const OrderTable& table) {
  for (const std::size_t i : unused_columns(table)) {
    const std::string_view title = table.sample.name(i);
    const auto has_a_time = [&](const SampleRow& row) {
      return kind_of(row.cell(i)) == table.sample.kinds[table.columns.time.index];
    };
    const bool is_other = std::ranges::any_of(std::array{Topic::due, Topic::plan, Topic::placed},
                                              [&](Topic topic) { return speaks_of(title, topic); });
    if ((speaks_only_of(title, Topic::shipped) || (table.columns.dated() && !is_other)) &&
        std::ranges::any_of(table.sample.rows, has_a_time))
      ask_about_column(table, i, "orders.shipped_column",
                       "may say that some orders have left already", "if it does",
                       "if every order is still waiting");
  }
}

LineWatch::LineWatch(const OrderTable& table)
    : table_(table), column_(rows_may_be_lines(table) ? titled_as_order(table) : std::nullopt) {}

void LineWatch::compare(const Rows& row) {
  const std::string_view order = row.cell(column_.value_or(0));
  const std::string_view time = row.cell(table_.columns.time.index);
  if (order == order_ && time == time_ && looks_like_an_id(order))
    ask_about_lines(table_, column_.value_or(0));
  order_ = order;
  time_ = time;
}

}  // namespace batchsim
