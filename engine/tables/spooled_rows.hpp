#pragma once

#include "tables/row_source.hpp"
#include "tables/spool.hpp"

namespace batchsim {

/// Rows that were parsed once and kept, for a format whose parser pushes them, or is slow.
class SpooledRows final : public RowSource {
 public:
  explicit SpooledRows(TableTraits traits) { traits_ = std::move(traits); }

  /// Blank rows are left out. Throws an InputError past a limit on tables.
  void add(Count line, const std::vector<std::string>& cells, std::string_view fault = {});
  /// A first row that is known only at the end.
  void set_header(std::vector<std::string> names) { header_ = std::move(names); }
  void add_note(Note note) { traits_.notes.push_back(std::move(note)); }
  bool empty() const { return rows_ == 0; }

  std::unique_ptr<Rows> open() override;

 private:
  Spool spool_;
  std::vector<std::string> header_;
  std::string record_;
  Count rows_ = 0;
};

}  // namespace batchsim
