// Which of several rules has cost least.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace batchsim::policies {

/// Keeps how far each rule is behind the best. Rule 0 has a head start. No rule falls further
/// behind than chance could have put it, so one that has become the best soon leads.
class Standings {
 public:
  explicit Standings(std::size_t rules) : behind_(rules) {}

  void charge(std::size_t rule, double cost) { behind_[rule] += cost; }

  /// Ends a round of charges, and gives the best rule. So far there have been `deliveries`, and the
  /// usual one costs `price`.
  std::size_t settle(double deliveries, double price) {
    constexpr double head_start = 1.5;  // In deliveries.
    behind_[0] -= head_start * (price - price_);
    price_ = price;
    const auto best = std::ranges::min_element(behind_);
    const double least = *best;
    const double most = price * (2 + std::sqrt(std::min(deliveries, 4096.0)) / 4);
    for (double& behind : behind_) behind = std::min(behind - least, most);
    return static_cast<std::size_t>(best - behind_.begin());
  }

  double behind(std::size_t rule) const { return behind_[rule]; }

 private:
  std::vector<double> behind_;
  double price_ = 0;
};

/// About what pending orders with this delay add to the future cost, if a delivery costs `price`.
/// It is exact for a steady stream.
inline double still_to_pay(double delay, double price) {
  const double gathered = delay < price ? std::sqrt(delay / price) : 1;
  return price * gathered * (2 - gathered);
}

}  // namespace batchsim::policies
