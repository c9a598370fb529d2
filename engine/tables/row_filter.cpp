#include "tables/row_filter.hpp"

#include <algorithm>

#include "model/text.hpp"
#include "tables/encoding.hpp"

namespace batchsim {
namespace {

std::string comparable(std::string_view text) {
  const auto number = text.size() < 30 && !has_one_of(text, "e E") &&
                              (!text.starts_with('0') || has_part(text, "."))
                          ? read_decimal(text)
                          : std::nullopt;
  return number ? to_string(*number) : lower_case(folded(to_utf8(text)));
}

}  // namespace

bool RowFilter::ColumnTest::passes(std::string_view cell) const {
  const std::string value = comparable(cell);
  return (wanted.empty() || std::ranges::count(wanted, value) > 0) &&
         std::ranges::count(unwanted, value) == 0;
}

RowFilter::RowFilter(const OrderTable& table) {
  for (const Condition& condition : table.settings.where) {
    const std::size_t column = in_context(
        table.traits().name, [&] { return find_column(table.sample, condition.column); });
    auto test = std::ranges::find(tests_, column, &ColumnTest::column);
    if (test == tests_.end()) test = tests_.insert(test, {column});
    (condition.equal ? test->wanted : test->unwanted).push_back(comparable(condition.value));
  }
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

bool RowFilter::keeps(const Rows& row, const std::string& order) const {
  return std::ranges::all_of(tests_, [&](const ColumnTest& test) {
    const std::string_view cell = row.cell(test.column);
    const auto known = cell.empty() ? test.by_order.find(order) : test.by_order.end();
    return known != test.by_order.end() ? known->second : test.passes(cell);
  });
}

}  // namespace batchsim
