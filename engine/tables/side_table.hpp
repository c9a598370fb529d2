// A small table beside the orders: a rate card, a lanes file, or a list of closed days.
#pragma once

#include "tables/open_table.hpp"
#include "tables/table_sample.hpp"

namespace batchsim {

/// What a kind of side table is looked for by.
struct SideKind {
  /// The start of its settings' keys, such as "tariff"; empty if it has none.
  std::string key;
  /// How much a row looks like its header: 0 if not at all.
  std::function<int(const SampleRow&)> header_score;
  /// Whether a sheet with that header is the table even if other sheets could be.
  std::function<bool(const SampleRow&)> is_sure = {};
  /// If set, a table needs no header. It says whether a row is one of its data.
  std::function<bool(const SampleRow&)> is_data = {};
};

/// Whether two or more of its cells are numbers, perhaps with a unit.
bool has_amounts(const SampleRow& row);

/// Whether a column with that title has free text, such as remarks.
bool is_free_text(std::string_view title);

/// The whole table in memory, as UTF-8, from any format that orders may have. Its decimal mark is
/// settled as theirs is.
class SideTable : public TableSample {
 public:
  SideTable(const std::string& path, const SideKind& kind, const SideSettings& own,
            const TableSettings& of_orders);

  const std::string& file() const { return traits_.name; }
  bool is_text() const { return !traits_.typed; }
  bool is_calendar() const { return traits_.calendar; }
  std::size_t width() const { return kinds.size(); }
  std::string place(Count line) const { return traits_.place(line); }
  std::string place(const SampleRow& row, std::size_t column) const;
  /// On the file, such as sheets that were passed over.
  const std::vector<Note>& notes() const { return traits_.notes; }

  bool varies(std::size_t column) const { return values(column).size() > 1; }
  /// Whether the user has said that the column does not matter, and the setting that says so.
  bool is_ignored(std::size_t column) const;
  Choice ignoring(std::size_t column) const;

  /// Throws an InputError if the row has a cell under no title.
  void check_titles(const SampleRow& row) const;
  /// Drops the rows that fail the conditions, and gives the columns that those are about. It throws
  /// an InputError if none is left.
  std::vector<std::size_t> keep_where(const std::vector<Condition>& conditions);
  /// The different cells of a column, in the order in which they first come.
  std::vector<std::string> values(std::size_t column) const;
  /// The first few of them, fit for a message.
  std::string some_values(std::size_t column) const;

  /// Looks for the decimal mark in the numbers of a text. All cells have to come before `number`.
  void look_for_mark(std::string_view text);
  /// Throws an InputError if it is no number, or if nothing settles its mark.
  Decimal number(std::string_view text) const;

 private:
  TableTraits traits_;
  std::optional<DecimalMark> own_mark_;
  std::optional<DecimalMark> given_mark_;
  std::vector<std::string> ignored_;
};

}  // namespace batchsim
