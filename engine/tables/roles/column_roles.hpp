// What the columns of an export seem to be, for `init`. No other command goes by this.
#pragma once

#include <map>

#include "tables/order_table.hpp"

namespace batchsim {

/// What the first rows of a table show of a column.
struct ColumnProfile {
  std::string name;  ///< Its title or, if that would not single it out, its number.
  CellKind kind = CellKind::blank;
  Count filled = 0;
  std::map<std::string, Count> values = {};  ///< With how often each occurs, up to a limit.
  std::vector<std::string> examples = {};
};

/// A setting that is proposed, and the evidence for it.
struct Guess {
  std::string key;
  std::vector<std::string> values;
  std::string why;
  bool used = true;     ///< If not, it is only mentioned.
  bool settled = true;  ///< If not, the user should look at it.
};

struct ColumnRoles {
  Count rows = 0;  ///< That were looked at.
  std::vector<ColumnProfile> columns = {};
  std::vector<Guess> guesses = {};
};

/// A column that the table's settings name already gets no other part.
ColumnRoles guess_roles(const OrderTable& table);

}  // namespace batchsim
