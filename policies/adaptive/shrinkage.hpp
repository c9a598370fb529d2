#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace batchsim::policies {

/// Counts in a few cells, against what a simpler model expects there.
class CellCounts {
 public:
  explicit CellCounts(std::size_t cells) : seen_(cells), expected_(cells) {}

  void add(std::size_t cell, double seen, double expected) {
    seen_[cell] += seen;
    expected_[cell] += expected;
  }

  /// By how many standard deviations the cells differ more than chance would make them. `noise` is
  /// a count's variance over its mean: 1 for Poisson counts.
  double evidence(double noise) const {
    double chi_square = 0;
    double cells = 0;
    for (std::size_t i = 0; i < seen_.size(); ++i) {
      if (expected_[i] <= 0) continue;
      chi_square += ((seen_[i] - expected_[i]) * (seen_[i] - expected_[i]) - noise * seen_[i]) /
                    (expected_[i] + noise) / noise;
      ++cells;
    }
    return cells > 0 ? chi_square / std::sqrt(2 * cells) : 0;
  }

  /// Each cell's factor, drawn towards 1 as far as the spread among the cells warrants (empirical
  /// Bayes, with a gamma prior).
  std::vector<double> factors(double noise) const {
    double excess = 0;
    double weight = 0;
    for (std::size_t i = 0; i < seen_.size(); ++i) {
      const double share = 1 / (expected_[i] + noise);
      excess += share * ((seen_[i] - expected_[i]) * (seen_[i] - expected_[i]) - noise * seen_[i]);
      weight += share * expected_[i] * expected_[i];
    }
    std::vector<double> factors(seen_.size(), 1);
    for (std::size_t i = 0; i < seen_.size() && excess > 0; ++i) {
      const double prior = noise * weight / excess;
      factors[i] = (seen_[i] + prior) / (expected_[i] + prior);
    }
    return factors;
  }

  /// For cells in a row, whose factors may differ by orders of magnitude: each is drawn, by the
  /// weight of one count, towards that of all cells up to the next. Cells at the end in which
  /// little was to be expected become one.
  std::vector<double> running_factors() {
    while (seen_.size() > 1 && seen_.back() + expected_.back() < 2) {
      add(seen_.size() - 2, seen_.back(), expected_.back());
      seen_.pop_back();
      expected_.pop_back();
    }
    std::vector<double> factors;
    double seen = seen_[0] + 0.5;
    double expected = expected_[0] + 0.5 / static_cast<double>(seen_.size());
    for (std::size_t i = 0; i < seen_.size(); ++i) {
      if (i + 1 < seen_.size()) {
        seen += seen_[i + 1];
        expected += expected_[i + 1];
      }
      factors.push_back((seen_[i] + 1) / (expected_[i] + expected / seen));
    }
    return factors;
  }

 private:
  std::vector<double> seen_;
  std::vector<double> expected_;
};

}  // namespace batchsim::policies
