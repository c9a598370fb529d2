#include <stdexcept>

#include "simple/observed_rate.hpp"
#include "simulation/lane_loop.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

class Periodic : public Policy {
 public:
  explicit Periodic(const Setup& setup)
      : period_(setup.get<Time>("every")), clock_(setup.clock), rate_(setup) {
    check_the_default_of("every", setup);
    if (period_ == Time{}) throw std::invalid_argument("every must be above 0");
  }

  Decision decide(const View& view) override {
    if (due_ < view.now) {
      const std::int64_t period = (period_ ? *period_ : rate_.best_interval(view)).ticks();
      const auto late = static_cast<std::int64_t>((clock_ + view.now.ticks()) % period);
      due_ = view.now + Time((period - late) % period);
    }
    return view.now == due_ ? Decision::deliver("a departure is due")
                            : Decision::wait_until(due_, "the next departure is later");
  }

 private:
  std::optional<Time> period_;
  Wide clock_;
  ObservedRate rate_;
  Time due_{-1};
};

}  // namespace

PolicyType periodic() {
  return {
      .name = "periodic",
      .rule = "a fixed interval, every, has passed; they count from time 0 or the first midnight",
      .make = make<Inlined<Periodic>>,
      .parameters =
          {{.name = "every",
            .kind = Parameter::Kind::duration,
            .help = "the interval; by default sqrt(2D/L), where L is the rate of orders so far",
            .replaces_memory = true}},
      .sight = Sight::none,
      .guarantee = "unbounded",
      .memory = Memory::recent};
}

}  // namespace batchsim::policies
