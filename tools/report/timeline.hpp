// Pending orders and deliveries over time. Every event is drawn, and style rules alone do the
// zooming, so the page needs no script.
#pragma once

#include <string>
#include <vector>

#include "report/svg.hpp"
#include "study/runs.hpp"

namespace batchsim::report {

struct Track {
  std::string name;
  std::span<const Release> deliveries;
  std::size_t series = no_series;
};

struct Timeline {
  std::string caption;
  std::string html;
};

/// The optimum's track is added to `tracks`. To bound the size, a long lane is cut short.
Timeline draw_timeline(const Traces& traces, std::vector<Track> tracks, bool exact,
                       const Scale& scale);

}  // namespace batchsim::report
