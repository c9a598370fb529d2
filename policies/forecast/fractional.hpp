// The fractional algorithm of Bamas, Maggiori and Svensson, "The primal-dual method for learning
// augmented algorithms", 2020.
#pragma once

#include <cmath>
#include <deque>

#include "batchsim/model.hpp"

namespace batchsim::policies {

class FractionalDeliveries {
 public:
  /// A delivery costs `d` steps of waiting.
  FractionalDeliveries(double d, double lambda)
      : d_(d),
        advised_(std::pow(1 + 1 / d, lambda * d)),
        unadvised_(std::pow(1 + 1 / d, d / lambda)) {}

  /// Runs a step, and returns by how much the fractional deliveries grew. `last_planned` is the
  /// plan's latest step so far.
  double step(Count now, Count released, Count last_planned) {
    if (orders_.empty()) total_ = 0;  // Only differences count, and small numbers keep them exact.
    const double before = total_;
    if (released > 0) orders_.push_back({now, released, total_});
    for (const Orders& orders : orders_) {
      const double c = last_planned >= orders.step ? advised_ : unadvised_;
      for (Count i = 0; i < orders.count && total_ - orders.start < 1; ++i) {
        total_ += (total_ - orders.start + 1 / (c - 1)) / d_;
        cost_ += (1 + 1 / (c - 1)) / d_;
      }
    }
    while (!orders_.empty() && total_ - orders_.front().start >= 1) orders_.pop_front();
    return total_ - before;
  }

  /// Whether every order is covered.
  bool idle() const { return orders_.empty(); }
  /// In deliveries.
  double cost() const { return cost_; }

 private:
  struct Orders {
    Count step;
    Count count;
    double start;  // `total_` at the start of their step.
  };

  double d_;
  double advised_;
  double unadvised_;
  double total_ = 0;
  double cost_ = 0;
  std::deque<Orders> orders_;
};

}  // namespace batchsim::policies
