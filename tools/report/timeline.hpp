// Releases, pending orders and deliveries over time, in a fixed number of bins.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "experiment/study.hpp"

namespace batchsim::report {

struct Timeline {
  static constexpr std::size_t bins = 240;

  struct Track {
    std::string name;
    std::vector<double> pending = std::vector<double>(bins);  ///< The mean over each bin.
    std::vector<Count> deliveries = std::vector<Count>(bins);
  };

  std::string caption;
  Time from;
  Time to;
  std::vector<Count> released = std::vector<Count>(bins);
  std::vector<Track> tracks = {};  ///< The policies, and then the optimum.
};

/// The whole of the busiest lane and, if that is too dense to follow, a stretch from its middle.
std::vector<Timeline> trace_timelines(const Study& study, std::span<const Cell> cells,
                                      const Instance& instance);

std::string timeline_chart(const Timeline& timeline, const Clock& clock, const Scale& scale,
                           double width);

}  // namespace batchsim::report
