#pragma once

#include <utility>
#include <vector>

#include "batchsim/route.hpp"

namespace batchsim::policies {

/// How likely a lane is to have orders again by the next trip, if it had some by the last.
class Recurrence {
 public:
  void observe(const RouteOrder& order) {
    if (lanes_.size() <= order.lane) lanes_.resize(order.lane + 1);
    if (!std::exchange(lanes_[order.lane].fresh, true)) fresh_.push_back(order.lane);
  }

  void at_a_trip(const RouteView& view) {
    double stops = 0;
    for (const std::size_t lane : before_) {
      Counts& its = lanes_[lane];
      its = {memory * its.trials + 1, memory * its.hits + (its.fresh ? 1 : 0), its.fresh};
      stops += its.fresh ? to_double(view.lanes[lane].stop) : 0;
    }
    if (!before_.empty()) {
      trips_ = memory * trips_ + 1;
      stops_ += (stops - stops_) / trips_;
      gap_ += (to_double(view.now - last_) - gap_) / trips_;
    }
    last_ = view.now;
    before_ = std::exchange(fresh_, {});
    for (const std::size_t lane : before_) lanes_[lane].fresh = false;
  }

  double chance(std::size_t lane) const {
    return lane < lanes_.size() ? lanes_[lane].hits / (lanes_[lane].trials + 1) : 0;
  }
  /// The stops that two trips in a row both make: what one more trip costs beside its own price.
  double repeated_stops() const { return stops_; }
  double usual_gap() const { return gap_; }

 private:
  static constexpr double memory = 0.98;
  struct Counts {
    double trials = 0;
    double hits = 0;
    bool fresh = false;
  };

  std::vector<Counts> lanes_;
  std::vector<std::size_t> fresh_;
  std::vector<std::size_t> before_;
  Time last_;
  double trips_ = 0;
  double stops_ = 0;
  double gap_ = 0;
};

}  // namespace batchsim::policies
