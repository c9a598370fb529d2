// A policy has one colour and one shape in all the charts of a page.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "report/svg.hpp"

namespace batchsim::report {

class Colours {
 public:
  /// The policies get the colours of the palette in this order.
  explicit Colours(std::vector<std::string> policies) : policies_(std::move(policies)) {
    policies_.resize(std::min(policies_.size(), palette.size()));
  }

  bool has(const std::string& policy) const { return series_of(policy) != no_series; }
  std::size_t series_of(const std::string& policy) const {
    const auto found = std::ranges::find(policies_, policy);
    return found == policies_.end() ? no_series
                                    : static_cast<std::size_t>(found - policies_.begin());
  }

 private:
  std::vector<std::string> policies_;
};

}  // namespace batchsim::report
