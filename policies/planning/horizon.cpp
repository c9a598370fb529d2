#include "planning/card_future.hpp"
#include "planning/shaped_horizon.hpp"
#include "planning/tail_chooser.hpp"
#include "types.hpp"
#include "wrappers/remote_rules.hpp"

namespace batchsim::policies {
namespace {

/// Points come at their mean rate so far, unless the lane seems to have stopped.
class MeanRate final : public Arrivals {
 public:
  void observe(const Stream& stream) override {
    last_ = stream.known.back().time;
    const auto points = static_cast<double>(stream.known.size());
    rate_ =
        points > 1 ? (points - 1.5) / to_double(stream.known_until - stream.known.front().time) : 0;
    constexpr double too_many = 8;  // To have failed to come.
    if (before_the_next(stream.known_until) > too_many) rate_ = 0;
  }
  double before_the_next(Time time) const override { return between(last_, time); }
  double between(Time from, Time to) const override { return rate_ * to_double(to - from); }

 private:
  Time last_;
  double rate_ = 0;
};

}  // namespace

std::unique_ptr<Policy> make_horizon(const Setup& setup) {
  if (setup.rules.delay_shape != nullptr) return make<ShapedHorizon>(setup);
  if (setup.tariff != nullptr)
    return std::make_unique<CardHorizon>(setup, std::make_unique<MeanRate>());
  if (setup.rules.any()) return std::make_unique<RuledHorizon>(setup);
  return std::make_unique<PlainHorizon>(setup);
}

PolicyType horizon() {
  return {.name = "horizon",
          .rule = "the best plan for the pending and visible orders delivers now",
          .make = make_plain_until_bound<make_horizon>,
          .guarantee = "none",
          .memory = Memory::recent};
}

}  // namespace batchsim::policies
