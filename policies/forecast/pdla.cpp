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
        to_next_(setup.get<double>("u").value_or(unit_interval(setup.seed))),
        reports_fractions_(setup.get<std::string>("cost").has_value()) {
    const bool is_plain = (setup.rules.in_force() & ~rule::calendar) == 0 &&
                          !setup.rules.priorities && setup.fines == nullptr &&
                          setup.vehicles == 0 && !setup.shares_trips;
    if (reports_fractions_ && !is_plain)
      throw std::invalid_argument(
          "a fractional cost cannot be used with rules or prices, other than opening hours");
    if (to_next_ < 0 || to_next_ >= 1) throw std::invalid_argument("u must be from 0 to below 1");
  }

  std::optional<FractionalCost> fractional_cost(std::span<const Release> points) override {
    if (!reports_fractions_) return std::nullopt;
    run_to_the_end(points);
    const auto in_ticks = [&](double deliveries) {
      return Cost(static_cast<Wide>(deliveries * to_double(break_even())));
    };
    return FractionalCost{in_ticks(deliveries_), in_ticks(fractions_.cost() - deliveries_)};
  }

 private:
  static double checked_lambda(const Setup& setup) {
    const double lambda = setup.get<double>("lambda").value_or(0.4);
    if (lambda < 0.02 || lambda > 1) throw std::invalid_argument("lambda must be from 0.02 to 1");
    return lambda;
  }

  bool run_step(Count step, Count released) override {
    while (planned_ < plan().size() && plan()[planned_] <= step) ++planned_;
    const double growth = fractions_.step(step, released, planned_ > 0 ? plan()[planned_ - 1] : -1);
    deliveries_ += growth;
    to_next_ -= growth;
    const bool passed = to_next_ < 0;
    to_next_ -= std::floor(to_next_);
    return passed;
  }

  Count next_busy_step(Count step) const override {
    return fractions_.idle() ? std::numeric_limits<Count>::max() : step;
  }

  FractionalDeliveries fractions_;
  double to_next_;  // How far the fractional deliveries are from the next of u, u + 1, ...
  bool reports_fractions_;
  double deliveries_ = 0;  // The fractional ones so far.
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
                     Stepped::step_parameter(),
                     {.name = "cost",
                      .kind = Parameter::Kind::choice,
                      .help = "show the cost before rounding, as its authors do",
                      .choices = {"fractional"},
                      .needs_whole_input = true}},
      .sight = Sight::none,
      .guarantee = "none checked here",
      .randomized = true,
      .foresight = Foresight::required,
      .memory = Memory::recent};
}

}  // namespace batchsim::policies
