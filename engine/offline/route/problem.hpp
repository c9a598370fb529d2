// A stretch of a route's orders that can be solved without the rest.
#pragma once

#include <functional>
#include "model/instance.hpp"
#include "offline/route/stop_solver.hpp"

namespace batchsim::route {

struct Problem {
  Time origin;  ///< Its times count from this.
  Cost trip;
  std::vector<Time> times =
      {};  ///< At which some order can first leave. A best schedule needs no others.
  std::vector<StopOrders> stops = {};
  std::vector<std::size_t> lanes = {};  ///< Each stop's place in the route.
  Count orders = 0;
  Wide grain = 0;  ///< The costs of any two schedules differ by a multiple of it.

  /// The last slot at which a best schedule could send a batch that ends with this point. Later, a
  /// trip of its own would be cheaper.
  std::uint32_t last_slot(std::size_t stop, std::size_t point) const;
  /// The slots at which a point could leave, over all points.
  Count chances() const;
};

/// Cuts the route wherever waiting across a gap would cost any order more than a trip and its stop.
std::vector<Problem> problems_of(const Lane& route, Time default_d);

/// Work of few steps is not worth the threads.
void in_parallel_if(Count steps, std::size_t size, const std::function<void(std::size_t)>& body);

}  // namespace batchsim::route
