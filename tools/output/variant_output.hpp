// The runs of one study under several settings, side by side.
#pragma once

#include "output/format.hpp"
#include "proposal/tradeoff.hpp"
#include "study/results.hpp"

namespace batchsim::output {

/// What is compared of one policy, or of one answer of a trade-off.
struct Outline {
  std::string name;
  double deliveries = 0;
  double mean_wait = 0;  ///< From placing.
  std::optional<double> cash = {};
  std::optional<double> cost = {};  ///< With the waiting.
  std::string remark = {};
  Record more = {};  ///< Further figures, as they are shown.

  struct Ratio {
    std::string policy;
    double lookahead = 0;   ///< As `lookahead_on_an_axis` gives it.
    std::string condition;  ///< The lookahead and the noise in words, where the study has several.
    std::string text;
    double mean = 0;
    double low = 0;  ///< Its 95% interval.
    double high = 0;
  };
  std::optional<Ratio> ratio = {};  ///< Only for a policy.
};

/// `handling` is what makes a mean wait count from placing.
Outline outline_of(const Study& study, const Row& row, double handling);
std::vector<Outline> outlines_of(const Tradeoff& found);

struct Variant {
  Record varied;  ///< The values that set it apart.
  std::vector<Outline> outlines = {};
  std::optional<Unit> unit = {};
  bool owns_vehicles = false;  ///< What that costs is known.
  std::string lookahead_title = {};

  /// As "volume=1.3, capacity=20".
  std::string title() const;
};

/// A sentence that names the cheapest policy and variant, if owning the vehicles has a price.
std::string variant_finding(std::span<const Variant> variants);

/// Each outline's lines stand together, the cheapest policy's first, with the change from the first
/// of them.
Table variant_table(std::span<const Variant> variants);

/// For a sweep: a line for each variant and T, with a column of ratios for each policy.
Table variant_ratio_table(std::span<const Variant> variants);

/// The same records, each with all the fields that any has, so that they can share a table.
Records with_all_fields(const Records& records);

}  // namespace batchsim::output
