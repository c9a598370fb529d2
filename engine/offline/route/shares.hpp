// A lower bound for a route: each trip's cost is shared among the lanes, which are then solved
// apart.
#pragma once

#include "offline/route/proof.hpp"

namespace batchsim::route {

/// Holds one share of a trip's cost for each of `Problem::chances`.
class Shares {
 public:
  /// The shares start out equal.
  explicit Shares(const Problem& problem);
  void start_from(const std::function<std::vector<Share>(std::size_t)>& shares_of);

  Count size() const { return starts_.back(); }
  std::vector<Fixing> fixings;  ///< By slot.

  /// Solves the lanes, and gives the bound in doubles.
  double evaluate();
  /// Moves each share by `rate` towards the trips that its lane took, with momentum.
  void ascend(double rate);
  Cost proved_bound();

  /// The slots that the lanes took in the last evaluation.
  const std::vector<std::vector<std::uint32_t>>& slots() const { return slots_; }
  /// For each slot, how often some lane has lately taken it.
  std::vector<float> usage() const;

  std::vector<float>& amounts() { return amounts_; }

 private:
  struct StopChances {
    std::vector<Chance> chances;
    std::vector<std::uint32_t> shares;
  };

  std::span<float> at_slot(std::vector<float>& all, std::size_t slot) const {
    return std::span(all).first(starts_[slot + 1]).subspan(starts_[slot]);
  }

  const Problem& problem_;
  std::vector<StopChances> stops_;
  std::vector<std::uint32_t> starts_;  // Where the shares of each slot start.
  std::vector<float> amounts_;         // As parts of a trip.
  std::vector<float> pulls_;
  std::vector<std::vector<std::uint32_t>> slots_;
};

}  // namespace batchsim::route
