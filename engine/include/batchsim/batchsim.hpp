// A short way to run a study from a program; library.hpp has the rest. Link with
// batchsim::batchsim.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "batchsim/plugin.hpp"

namespace batchsim {

struct Request {
  /// A scenario or a table of orders. It may be empty if `settings` describes the orders.
  std::string file = {};
  /// Scenario keys, which override the file: {"delivery_cost", {"40"}}, {"orders.rate", {"2"}}.
  std::map<std::string, std::vector<std::string>> settings = {};
  /// Your own policies, which "policies" can then name beside the built-in ones.
  std::vector<PolicyType> policy_types = {};
  int jobs = 0;  ///< Threads; 0 for one on each core.
};

/// One policy at one T. The members mean what the output fields of the same names do.
struct Result {
  std::string policy;
  double lookahead = 0;
  double cost = 0;
  double optimum = 0;
  double ratio = 0;
  double deliveries = 0;
  double delay = 0;
  double ratio_max = 0;
  std::optional<double> ratio_ci_low;
  std::optional<double> ratio_ci_high;
  std::optional<Count> uncertified;
  bool exact = true;
};

struct Results {
  std::vector<Result> rows;        ///< By T, and then by policy.
  std::vector<std::string> notes;  ///< What was read, and any rows that were skipped.
};

/// These carry out the commands of the same names. Bad input throws `std::invalid_argument`, and a
/// policy that fails throws `std::runtime_error`.
[[gnu::visibility("default")]] Results compare(const Request& request);
[[gnu::visibility("default")]] Results sweep(const Request& request);

}  // namespace batchsim
