#pragma once

#include <map>

#include "model/limits.hpp"
#include "tables/row_source.hpp"
#include "tables/spool.hpp"

namespace batchsim {

/// Rows that were parsed once and kept, for a format whose parser pushes them, or is slow. Its
/// functions throw an InputError past a limit on tables.
class SpooledRows final : public RowSource {
 public:
  /// A cell that is merged with those below it, down to `last_line`.
  struct Merge {
    std::size_t column = 0;
    Count last_line = 0;
  };

  explicit SpooledRows(TableTraits traits, Count most_gibibytes = limits::unpacked_gibibytes)
      : most_gibibytes_(most_gibibytes) {
    traits_ = std::move(traits);
  }

  /// Blank rows are left out.
  void add(Count line, const std::vector<std::string>& cells, std::string_view fault = {});

  /// Builds a row one cell at a time. The row is added for `lines` lines from `line` on.
  void put(std::size_t column, std::string text);
  void end_row(Count line, Count lines = 1);
  const std::vector<std::string>& row() const { return row_; }

  /// Records merged cells, before or after their rows have been added.
  void merge(Count first_line, Merge merge);
  /// A first row that is known only at the end.
  void set_header(std::vector<std::string> names) {
    header_ = std::move(names);
    traits_.headed = true;
  }

  bool empty() const { return rows_ == 0; }
  std::unique_ptr<Rows> open() override;

 private:
  Count most_gibibytes_;
  Spool spool_;
  std::vector<std::string> header_;
  std::multimap<Count, Merge> merges_;
  std::vector<std::string> row_;
  std::size_t row_bytes_ = 0;
  std::string record_;
  Count rows_ = 0;
  Count repeated_cells_ = 0;
};

/// For a sheet of the workbook `file`.
std::shared_ptr<SpooledRows> sheet_rows(const std::string& file, const std::string& sheet,
                                        Count most_gibibytes, bool from_1904 = false);

/// A sheet that has been read already.
Sheet finished_sheet(std::string name, bool hidden, std::shared_ptr<SpooledRows> rows);

}  // namespace batchsim
