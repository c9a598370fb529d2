// The policy balance in other simulators. Each takes the times of single orders, in order, and
// gives the total cost for a delay cost of 1.
#pragma once

#include <span>

namespace batchsim::bench {

struct Timed {
  double cost = 0;
  double seconds = 0;
};

double bare_loop(std::span<const double> times, double break_even);
/// SystemC can be started only once in a process.
double systemc_model(std::span<const double> times, double break_even);
/// A script of this folder. It times itself, so that starting Python and reading the times do not
/// count.
Timed python_model(const char* script, std::span<const double> times, double break_even);

}  // namespace batchsim::bench
