// From an export to settings that read it, with the reason for each.
#pragma once

#include "proposal/practice.hpp"
#include "scenario/scenario.hpp"
#include "tables/roles/column_roles.hpp"

namespace batchsim {

struct FirstLook {
  struct Column {
    std::string name;
    std::vector<std::string> examples;
  };

  std::vector<std::string> sheets;
  std::vector<Column> columns = {};
  std::vector<Guess> guesses = {};
  std::vector<SampleRow> rows = {};       ///< The first few, and any that a fault was found in.
  std::vector<Note> notes = {};           ///< On reading it with those settings.
  std::optional<InputError> fault = {};   ///< Why it cannot be read even so.
  std::optional<Practice> practice = {};  ///< With shipped times that are dates.
};

/// What `scenario` sets already stands. If the values leave a setting open, it throws an InputError
/// whose remedy has the choices.
FirstLook take_a_first_look(const Scenario& scenario);

}  // namespace batchsim
