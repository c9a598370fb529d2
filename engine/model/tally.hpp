#pragma once

#include "batchsim/model.hpp"

namespace batchsim {

/// The two things that a schedule pays for.
struct Tally {
  Cost delay;
  Count deliveries = 0;
  Cost surcharge = {};  ///< What the deliveries cost beyond D each, on lanes with their own price.

  Cost cost(Time break_even) const { return deliveries * break_even + surcharge + delay; }

  Tally& operator+=(const Tally& other) {
    delay += other.delay;
    deliveries += other.deliveries;
    surcharge += other.surcharge;
    return *this;
  }
};

/// One line of a schedule.
struct Delivery {
  Time time;
  Count orders = 0;
  Cost delay;
  Count vehicles = 1;  ///< If more, they are full, or carry one consignment that fits in none.
};

}  // namespace batchsim
