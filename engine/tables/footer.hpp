// Totals and remarks below a table.
#pragma once

#include <deque>

#include "tables/order_table.hpp"

namespace batchsim {

/// A row that outlives its reader's next step.
class KeptRow final : public Rows {
 public:
  explicit KeptRow(const Rows& row);
  KeptRow(const KeptRow&) = delete;
  KeptRow& operator=(const KeptRow&) = delete;
  ~KeptRow() override = default;

  bool next() override { return false; }

 private:
  std::vector<std::string> texts_;
};

/// Holds back rows that look like a footer. They are one only if no row of data follows them.
class Footer {
 public:
  explicit Footer(const OrderTable& table) : table_(table) {}

  /// Keeps the row if it could start or continue a footer. A row that is like the others but for a
  /// spoilt time never does: that is a bad row.
  bool holds(const Rows& row, bool has_time);
  /// The rows held so far, which the caller clears if they turn out to be data.
  std::deque<KeptRow>& rows() { return rows_; }
  std::optional<Note> note() const;

 private:
  const OrderTable& table_;
  std::deque<KeptRow> rows_;
};

/// Whether the cell is a label such as "Total" or "Grand total:".
bool is_total_label(std::string_view cell);

}  // namespace batchsim
