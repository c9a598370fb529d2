// Bamas, Maggiori and Svensson's algorithm, with the standard rounding of its fractions.
#include <cmath>
#include <limits>
#include <stdexcept>

#include "base/seed.hpp"
#include "forecast/fractional.hpp"
#include "forecast/stepped.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

class Pdla final : public Stepped {
 public:
  explicit Pdla(const Setup& setup)
      : Stepped(setup),
        fractions_(delivery_steps(), checked_lambda(setup)),
        to_next_(setup.get<double>("u").value_or(unit_interval(setup.seed))) {
    if (to_next_ < 0 || to_next_ >= 1) throw std::invalid_argument("u must be from 0 to below 1");
  }

 private:
  static double checked_lambda(const Setup& setup) {
    const double lambda = setup.get<double>("lambda").value_or(0.4);
    if (lambda < 0.02 || lambda > 1) throw std::invalid_argument("lambda must be from 0.02 to 1");
    return lambda;
  }

  bool run_step(Count step, Count released) override {
    while (planned_ < plan().size() && plan()[planned_] <= step) ++planned_;
    to_next_ -= fractions_.step(step, released, planned_ > 0 ? plan()[planned_ - 1] : -1);
    const bool passed = to_next_ < 0;
    to_next_ -= std::floor(to_next_);
    return passed;
  }

  Count next_busy_step(Count step) const override {
    return fractions_.idle() ? std::numeric_limits<Count>::max() : step;
  }

  FractionalDeliveries fractions_;
  double to_next_;  // How far the fractional deliveries are from the next of u, u + 1, ...
  std::size_t planned_ = 0;
};

}  // namespace

PolicyType pdla() {
  return {
      .name = "pdla",
      .rule = "fractional deliveries, which grow faster after the forecast's plan delivers, pass u",
      .make = make<Pdla>,
      .parameters = {{"lambda", Parameter::Kind::number,
                      "smaller trusts the forecast more; by default 0.4"},
                     {"u", Parameter::Kind::number,
                      "the offset of the rounding; by default drawn once a run"},
                     Stepped::step_parameter()},
      .sight = Sight::none,
      .guarantee = "none checked here",
      .randomized = true,
      .foresight = Foresight::required,
      .memory = Memory::recent};
}

}  // namespace batchsim::policies
