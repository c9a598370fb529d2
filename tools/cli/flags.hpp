// The flags: one for each setting that a command takes, and the command line's own.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "batchsim/settings.hpp"

namespace batchsim::cli {

struct Flag {
  std::string name;
  char letter = 0;
  std::string_view value;  ///< Empty for a switch.
  unsigned commands = 0;
  std::string_view help;
  bool repeats = false;
  std::string_view key = {};    ///< The key of the setting that it stands for, if any.
  std::string_view group = {};  ///< The heading that it is listed under.

  bool is_for(Command command) const { return (commands & used_by::bit(command)) != 0; }
};

/// Group by group, with the common ones first.
const std::vector<Flag>& all_flags();

}  // namespace batchsim::cli
