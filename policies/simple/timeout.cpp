#include "simple/observed_rate.hpp"
#include "simple/timeout_rule.hpp"
#include "simulation/lane_loop.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

class Timeout : public Policy {
 public:
  explicit Timeout(const Setup& setup)
      : wait_(setup.get<Time>("wait")), quantity_(setup.get<Count>("q")), rate_(setup) {
    check_the_default_of("wait", setup);
  }

  Decision decide(const View& view) override {
    if (quantity_ && view.real_pending_orders() >= *quantity_)
      return Decision::deliver("the load is full");
    return leave_after(wait_ ? *wait_ : rate_.best_interval(view), view);
  }

 private:
  std::optional<Time> wait_;
  std::optional<Count> quantity_;
  ObservedRate rate_;
};

}  // namespace

PolicyType timeout() {
  return {
      .name = "timeout",
      .rule = "the oldest order has waited for a fixed time, wait",
      .make = make<Inlined<Timeout>>,
      .parameters = {{.name = "wait",
                      .kind = Parameter::Kind::duration,
                      .help =
                          "the time; by default sqrt(2D/L), where L is the rate of orders so far",
                      .replaces_memory = true},
                     {"q", Parameter::Kind::count, "deliver sooner if this many are pending"}},
      .sight = Sight::none,
      .guarantee = "unbounded",
      .memory = Memory::recent};
}

}  // namespace batchsim::policies
