#include "rivals.hpp"

namespace batchsim::bench {

double bare_loop(std::span<const double> times, double break_even) {
  double cost = 0;
  double pending = 0;
  double delay = 0;
  double last = 0;
  for (const double time : times) {
    delay += pending * (time - last);
    if (delay > break_even) {  // The lane delivered on the way, when the delay was D.
      cost += 2 * break_even;
      pending = delay = 0;
    }
    pending += 1;
    last = time;
  }
  return cost + 2 * break_even;
}

}  // namespace batchsim::bench
