// Where in a JSON file the rows are.
#pragma once

#include "tables/table_settings.hpp"
#include "tables/text_file.hpp"

namespace batchsim {

struct JsonLayout {
  /// The way from a value at the top to each row. A step is a key or, if not set, every item.
  using Path = std::vector<std::optional<std::string>>;

  Path path;
  bool rows_are_lists = false;
  std::vector<std::string> header = {};  ///< For such rows, if it stands beside them.
  bool by_column = false;                ///< The path leads to the columns, and not to the rows.
  bool lines = false;          ///< Each line is a value of its own, so a bad one spoils no other.
  bool keyed_by_date = false;  ///< The key of each row is its date.
  bool lone_values = false;    ///< A row may be a single value.
};

/// As "data.orders".
std::string to_string(const JsonLayout::Path& path);

/// Looks for a list whose items have a time and the columns that the settings name. Throws an
/// InputError if there are several, unless the settings name one as their sheet.
JsonLayout find_json_layout(TextFile& file, const TableSettings& settings);

}  // namespace batchsim
