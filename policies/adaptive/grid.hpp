// Finds out whether times have been cut to whole days, hours or the like.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "batchsim/model.hpp"

namespace batchsim::policies {

struct Grid {
  double slot = 0;  ///< In ticks; 0 if times are free.
  double phase = 0;

  /// The end of the latest slot that is known at `time`, if each slot has its instant in its
  /// middle.
  double covered_by(double time) const {
    return slot == 0 ? time : phase + slot * (std::floor((time - phase) / slot + 1e-3) + 0.5);
  }
};

/// The widest grid that the latest points lie on. Days may be an hour short or long, as when the
/// clocks change. `day` is 0 if times have no unit.
inline Grid find_grid(std::span<const Release> points, double day) {
  points = points.last(std::min<std::size_t>(points.size(), 65));
  const auto gap = [&](std::size_t i) { return to_double(points[i].time - points[i - 1].time); };
  double least = HUGE_VAL;
  for (std::size_t i = 1; i < points.size(); ++i) least = std::min(least, gap(i));
  Grid grid{0, to_double(points.back().time)};
  for (const double slot : {day, day / 24, least, least / 2, least / 3, least / 4}) {
    bool fits = slot > std::max(grid.slot * 1.1, 1000.0);
    for (std::size_t i = 1; fits && i < points.size(); ++i) {
      const double off = std::abs(std::remainder(gap(i), slot));
      const double rounding = 2 + gap(i) / slot;
      fits = gap(i) > slot / 2 &&
             (off < rounding || (slot == day && std::abs(off - day / 24) < rounding));
    }
    if (fits) grid.slot = slot;
  }
  return grid;
}

}  // namespace batchsim::policies
