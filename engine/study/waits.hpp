// Percentiles of the wait, in bounded memory.
#pragma once

#include <vector>

#include "base/decimal.hpp"
#include "model/instance.hpp"
#include "model/observer.hpp"

namespace batchsim {

/// Counts waits in bins that each span under 1%, and keeps the longest in each. So a percentile is
/// a wait that some order had, is never too low, and is less than 1% too high.
class WaitHistogram {
 public:
  void add(Time wait, Count orders);
  WaitHistogram& operator+=(const WaitHistogram& other);

  /// The least wait that `percent` of the orders do not exceed.
  Time percentile(Decimal percent) const;

 private:
  struct Bin {
    Count orders = 0;
    Time longest;
  };

  Bin& bin(std::size_t index);

  std::vector<Bin> bins_;  // From `first_` on. A wait of 0 has none.
  std::size_t first_ = 0;
  Count orders_ = 0;
};

/// Adds the waits of a run's orders, each from its release.
class WaitRecorder final : public Observer {
 public:
  WaitRecorder(const Lane& lane, WaitHistogram& waits);

  void departed(Wake wake, const Departure& departure) override;

 private:
  WaitHistogram& waits_;
  std::vector<Time> releases_;  // With two stages, in the order of completion.
  std::size_t gone_ = 0;
};

}  // namespace batchsim
