#pragma once

#include <optional>
#include <stdexcept>

#include "tables/table_columns.hpp"
#include "model/error.hpp"

namespace batchsim {

/// The table as a whole can be read in two ways. Skipping a row would not help.
class Ambiguity : public InputError {
 public:
  using InputError::InputError;
};

/// The order of day and month, and the decimal mark. Each is decided from the whole table, in a
/// pass of its own, when the first cell turns up that does not show it.
class TableConventions {
 public:
  TableConventions(TextFile& file, const TableSample& sample, const TableColumns& columns,
                   const TableSettings& settings);

  /// Throws an InputError that quotes the cell if it is no number.
  Decimal number(std::string_view cell, bool whole = false) {
    if (mark_ == DecimalMark::point || cell.find('.') == std::string_view::npos) {
      if (const auto plain = read_decimal(cell)) return *plain;
    }
    return marked_number(cell, whole);
  }

  DateOrder date_order();
  /// Unless no cell has needed it.
  std::optional<DateOrder> date_order_used() const { return order_used_ ? order_ : std::nullopt; }
  std::optional<DecimalMark> mark_used() const { return mark_; }

 private:
  Decimal marked_number(std::string_view cell, bool whole);
  std::optional<DecimalMark> survey_mark() const;
  DateOrder survey_date_order() const;

  TextFile& file_;
  const TableSample& sample_;
  const TableColumns& columns_;
  std::optional<DateOrder> order_;
  bool order_used_ = false;
  std::optional<DecimalMark> mark_;
  bool mark_surveyed_ = false;
};

}  // namespace batchsim
