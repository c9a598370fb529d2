// What a command hands back. The functions keep alive whatever they refer to.
#pragma once

#include "batchsim/library.hpp"
#include "output/caveat_output.hpp"
#include "output/variant_output.hpp"
#include "report/report.hpp"

namespace batchsim {

/// What a query was made of, so that it can be repeated without reading anything again.
struct Sources {  // NOLINT(misc-no-recursion)
  Scenario scenario;
  std::vector<std::string> files = {};
  std::shared_ptr<const Orders> orders = {};  ///< Null until they are read.
  std::vector<Sources> variants = {};         ///< With `vary`, these are what is run.
  output::Record varied = {};                 ///< What sets a variant apart.
};

struct Answer::Content {
  std::vector<std::string> notes = {};
  output::Record summary = {};
  output::Records rows = {};
  output::Records schedule = {};
  std::function<std::vector<output::Table>()> tables = {};  ///< Without any, it shows its scenario.
  /// Set where CSV and JSON are not simply the summary and the rows.
  std::function<void(const Writer&, Format)> write = {};
  std::string scenario = {};
  std::string fault = {};  ///< Why that scenario does not run, if it does not.
  report::Report report = {};
  /// Set where making a scenario may be refused.
  std::function<std::string()> plan = {};
  std::optional<output::SpeltCaveat> caveat = {};  ///< Why no saving is stated.
  output::Records rows_for_csv = {};               ///< If they are not the `rows`.
  output::Records order_waits = {};
  std::vector<output::Outline> outlines = {};  ///< Only for a variant.
  std::shared_ptr<const Sources> sources = {};

  /// The main chart, as data. Throws if the command has none.
  report::Figure figure() const;
};

}  // namespace batchsim
