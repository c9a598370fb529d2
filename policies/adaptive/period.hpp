// Finds the rhythm of orders whose times do not say what a day is.
#pragma once

#include <span>

#include "adaptive/rate_profile.hpp"

namespace batchsim::policies {

/// The strongest period in ticks, of which the points span at least three; or 0 if none stands out
/// from the frequencies around it. No period under `shortest` is tried.
double find_period(std::span<const Arrival> points, double shortest);

/// The period that fits best, near one that fitted fewer points.
double refine_period(std::span<const Arrival> points, double period);

}  // namespace batchsim::policies
