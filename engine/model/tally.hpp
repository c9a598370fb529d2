#pragma once

#include "batchsim/model.hpp"

namespace batchsim {

/// The two things that a schedule pays for.
struct Tally {
  Cost delay;
  Count deliveries = 0;

  Cost cost(Time break_even) const { return deliveries * break_even + delay; }

  Tally& operator+=(const Tally& other) {
    delay += other.delay;
    deliveries += other.deliveries;
    return *this;
  }
};

/// One line of a schedule.
struct Delivery {
  Time time;
  Count orders = 0;
  Cost delay;
};

}  // namespace batchsim
