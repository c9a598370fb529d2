// Branch and bound over the order in which a machine processes its jobs, without preemption.
#pragma once

#include <span>
#include <vector>

#include "model/machine.hpp"

namespace batchsim {

/// Up to this many jobs, the search ignores its budget and is always exact.
inline constexpr std::size_t always_exact_jobs = 12;

struct Sequenced {
  std::vector<std::size_t> order;  ///< The best found. Each job starts as early as it can.
  Cost cost;                       ///< With the best deliveries for that order.
  Cost bound;                      ///< No schedule costs less. It equals `cost` if that is proved.
};

/// Bounds about `budget` partial schedules at most. `jobs` are sorted by release.
Sequenced search_sequence(std::span<const Job> jobs, Time break_even, Count budget);

/// The spells of a machine that takes `jobs` in `order`, and idles until each is released.
std::vector<Spell> spells_in_order(std::span<const Job> jobs, std::span<const std::size_t> order);

}  // namespace batchsim
