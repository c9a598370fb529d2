// From an export to settings that read it, with the reason for each.
#pragma once

#include "proposal/practice.hpp"
#include "scenario/scenario.hpp"
#include "tables/column_roles.hpp"

namespace batchsim {

struct FirstLook {
  std::vector<std::string> sheets;
  ColumnRoles roles = {};  ///< Its guesses are all that is proposed, and not only columns.
  std::vector<SampleRow> rows = {};       ///< The first few, and any that a fault was found in.
  std::vector<Note> notes = {};           ///< On reading it with those settings.
  std::string fault = {};                 ///< Why it cannot be read even so; empty if it can.
  std::optional<Practice> practice = {};  ///< With shipped times that are dates.
};

/// What `scenario` sets already stands, and is not guessed.
FirstLook take_a_first_look(const Scenario& scenario);

}  // namespace batchsim
