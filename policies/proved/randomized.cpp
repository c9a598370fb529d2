// Karlin, Kenyon and Randall, "Dynamic TCP acknowledgment and other stories about e/(e-1)", 2003.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "base/seed.hpp"
#include "simulation/lane_loop.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

using std::numbers::e;

class Randomized : public Policy {
 public:
  explicit Randomized(const Setup& setup) {
    const double z = std::log1p(unit_interval(setup.seed) * (e - 1));  // Density e^z / (e - 1).
    threshold_ = Cost(std::llround(z * to_double(setup.break_even)));
  }

  Decision decide(const View& view) override {
    if (std::exchange(deliveries_, view.deliveries) < view.deliveries) due_ = never;
    due_ = std::min(due_, view.latest().time + time_to_accrue(threshold_, view.pending_orders));
    return view.now >= due_ ? Decision::deliver("an earlier delivery would have saved zD")
                            : Decision::wait_until(due_, "no delivery would have saved zD yet");
  }

 private:
  Cost threshold_;
  Time due_ = never;
  Count deliveries_ = 0;
};

}  // namespace

PolicyType randomized() {
  return {.name = "randomized",
          .rule = "one earlier delivery would have saved zD, for a z drawn once a run",
          .make = make<Inlined<Randomized>>,
          .sight = Sight::none,
          .guarantee = "e/(e-1) in expectation; proved on paper",
          .ratio = [](const Setup&) { return e / (e - 1); },
          .randomized = true,
          .memory = Memory::recent};
}

}  // namespace batchsim::policies
