// When each order leaves.
#pragma once

#include <functional>

#include "study/study.hpp"

namespace batchsim {

/// Some of a row's orders, as they leave.
struct Leaving {
  Order order;  ///< Without a record of it, only its `Lot` and `placed` are set.
  Count count = 0;
  Count number = 0;  ///< The first one's number in its lane, from 0.
  std::size_t stop = 0;
  Time time;
  Count delivery = 0;   ///< Among those of its lane; from 1.
  Time under_way = {};  ///< See `Departure`.
};

/// Runs a fresh policy on a lane of one stage, and calls `visit` for all its orders. `observer` may
/// watch that run too.
void trace_orders(const Study& study, const Cell& cell, const Instance& instance, std::size_t lane,
                  const std::function<void(const Leaving&)>& visit, Observer* observer = nullptr);

/// What has to be added to a mean wait, in the unit of time, to make it count from placing. With
/// `as_shipped` it is for what was really done, where an order that left early has not waited.
double mean_handling(std::span<const Lane> lanes, const ScenarioRules& rules, bool as_shipped);

}  // namespace batchsim
