// Forecasts: from a table, or from the real orders with noise.
#pragma once

#include <cstdint>

#include "scenario/scenario_rules.hpp"

namespace batchsim {

/// Reads the scenario's forecast like its orders. `counts_unused` says that those have a column
/// called count which the user did not name, so that the forecast's is not used either.
Instance read_forecast(const Scenario& scenario, const ScenarioRules& rules, bool counts_unused,
                       std::vector<Note>& notes);

/// The part of `forecast` for a lane, or for all the lanes of a route, in the ticks of an instance
/// with `clock`.
std::vector<Release> forecast_for(const Instance& forecast, const Lane& lane, const Clock& clock,
                                  const ScenarioRules& rules);

/// Steps of time, of which one starts at `start`.
struct Steps {
  Time start;
  Time length;
};

/// The noise of Bamas, Maggiori and Svensson. Each step up to the last release loses its orders
/// with probability `rate`. With the same probability it gains a fresh draw, which here is the
/// count of one of those steps, chosen at random.
std::vector<Release> noisy_forecast(std::span<const Release> points, Steps steps, double rate,
                                    std::uint64_t seed);

}  // namespace batchsim
