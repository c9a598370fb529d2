// Method processes, which are SystemC's fastest kind: they switch no stacks.
#include <systemc>

#include "rivals.hpp"

namespace batchsim::bench {
namespace {

using namespace sc_core;

class Depot final : public sc_module {
 public:
  SC_HAS_PROCESS(Depot);

  Depot(const sc_module_name& name, std::span<const double> times, double break_even)
      : sc_module(name), times_(times), break_even_(break_even) {
    SC_METHOD(release);
    sensitive << next_order_;
    dont_initialize();
    SC_METHOD(deliver);
    sensitive << alarm_;
    dont_initialize();
  }

  double cost() const { return cost_; }

 private:
  static constexpr double ticks = 1e9;  // In a unit of time.

  static sc_time duration(double units) {
    return sc_time::from_value(static_cast<sc_time::value_type>(units * ticks));
  }

  void start_of_simulation() override { next_order_.notify(duration(times_[0])); }

  void advance() {
    const double now = static_cast<double>(sc_time_stamp().value()) / ticks;
    delay_ += pending_ * (now - last_);
    last_ = now;
  }

  void release() {
    advance();
    pending_ += 1;
    alarm_.notify(
        duration(std::max(0.0, break_even_ - delay_) / pending_));  // The earlier one holds.
    if (++released_ < times_.size())
      next_order_.notify(duration(times_[released_]) - sc_time_stamp());
  }

  void deliver() {
    advance();
    cost_ += break_even_ + delay_;
    pending_ = delay_ = 0;
  }

  std::span<const double> times_;
  double break_even_;
  sc_event next_order_;
  sc_event alarm_;
  std::size_t released_ = 0;
  double pending_ = 0;
  double delay_ = 0;
  double last_ = 0;
  double cost_ = 0;
};

}  // namespace

double systemc_model(std::span<const double> times, double break_even) {
  Depot depot("depot", times, break_even);
  sc_start();
  return depot.cost();
}

}  // namespace batchsim::bench

/// The library refers to it, though only its own `main` would call it.
extern "C" [[gnu::visibility("default")]] int sc_main(int /*count*/, char* /*words*/[]) {
  return 1;
}
