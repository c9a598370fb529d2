#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// What a contest is asked: about one lane, or about the lanes of a route or a fleet.
struct Question {
  Question(const View& view) : lane(&view) {}
  Question(const RouteView& view) : dock(&view) {}

  Time now() const { return dock != nullptr ? dock->now : lane->now; }
  Count departures() const { return dock != nullptr ? dock->departures : lane->deliveries; }
  View lane_view(std::size_t number) const {
    return dock != nullptr ? dock->lane_view(number) : *lane;
  }

  /// What the run has cost by `time`, and about what its pending orders will still cost.
  double likely_cost(const Setup& setup, Time time) const;
  /// About what one more departure costs, with its stops.
  double usual_price(const Setup& setup) const;

  const View* lane = nullptr;
  const RouteView* dock = nullptr;
};

}  // namespace batchsim::policies
