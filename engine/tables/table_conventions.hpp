#pragma once

#include <map>
#include <optional>

#include "tables/clock_cell.hpp"
#include "tables/order_table.hpp"

namespace batchsim {

/// The order of day and month, the decimal mark, and the form of a clock. Each is decided from the
/// whole table, in a pass of its own, when the first cell turns up that does not show it. If the
/// table does not settle it, that is a TableError.
class TableConventions {
 public:
  explicit TableConventions(const OrderTable& table)
      : table_(table), order_(table.settings.date_order), mark_(table.settings.decimal) {}

  /// Throws an InputError that quotes the cell if it is no number.
  Decimal number(std::string_view cell, bool whole = false) {
    if (mark_ == DecimalMark::point || cell.find('.') == std::string_view::npos) {
      if (const auto plain = read_decimal(cell)) return *plain;
    }
    return marked_number(cell, whole);
  }

  DateOrder date_order();
  ClockForm clock_form(std::size_t column);
  /// Unless no cell has needed it.
  std::optional<DateOrder> date_order_used() const { return order_used_ ? order_ : std::nullopt; }
  std::optional<DecimalMark> mark_used() const { return mark_; }

 private:
  Decimal marked_number(std::string_view cell, bool whole);
  std::vector<std::size_t> time_columns(bool as_text) const;
  std::optional<DecimalMark> survey_mark() const;
  DateOrder survey_date_order() const;

  const OrderTable& table_;
  std::optional<DateOrder> order_;
  bool order_used_ = false;
  std::optional<DecimalMark> mark_;
  bool mark_surveyed_ = false;
  std::map<std::size_t, ClockForm> clock_forms_;
};

}  // namespace batchsim
