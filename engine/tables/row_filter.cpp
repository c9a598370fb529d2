#include "tables/row_filter.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace batchsim {
namespace {

std::string comparable(std::string_view text) {
  const auto number = text.size() < 30 && !has_one_of(text, "e E") &&
                              (!text.starts_with('0') || has_part(text, "."))
                          ? read_decimal(text)
                          : std::nullopt;
  return number ? to_string(*number) : lower_case(folded(text));
}

}  // namespace

bool RowFilter::ColumnTest::passes(std::string_view cell) const {
  const std::string value = comparable(cell);
  return (wanted.empty() || std::ranges::count(wanted, value) > 0) &&
         std::ranges::count(unwanted, value) == 0;
}

RowFilter::RowFilter(const TableSample& sample, const std::vector<Condition>& conditions,
                     const std::string& file) {
  for (const Condition& condition : conditions) {
    const std::size_t column =
        in_context(file, [&] { return find_column(sample, condition.column); });
    auto test = std::ranges::find(tests_, column, &ColumnTest::column);
    if (test == tests_.end()) test = tests_.insert(test, {column});
    (condition.equal ? test->wanted : test->unwanted).push_back(comparable(condition.value));
  }
}

RowFilter::RowFilter(const OrderTable& table)
    : RowFilter(table.sample, table.settings.where, table.traits().name) {
  const std::optional<std::size_t> names = table.columns.order;
  if (tests_.empty() || !names) return;
  std::string order;
  table.survey([&](const Rows& row) {
    if (!row.cell(*names).empty()) order = row.cell(*names);
    for (ColumnTest& test : tests_) {
      const std::string_view cell = row.cell(test.column);
      if (!cell.empty()) test.by_order.try_emplace(order, test.passes(cell));
    }
    return true;
  });
}

std::vector<std::size_t> RowFilter::columns() const {
  std::vector<std::size_t> all;
  all.reserve(tests_.size());
  for (const ColumnTest& test : tests_) all.push_back(test.column);
  return all;
}

bool RowFilter::keeps(const SampleRow& row) const {
  return std::ranges::all_of(
      tests_, [&](const ColumnTest& test) { return test.passes(row.cell(test.column)); });
}

bool RowFilter::keeps(const Rows& row, const std::string& order) const {
  return std::ranges::all_of(tests_, [&](const ColumnTest& test) {
    const std::string_view cell = row.cell(test.column);
    const auto known = cell.empty() ? test.by_order.find(order) : test.by_order.end();
    return known != test.by_order.end() ? known->second : test.passes(cell);
  });
}

}  // namespace batchsim
