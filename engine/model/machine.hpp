// The first of two stages: one machine that processes each order before it can be delivered.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "batchsim/model.hpp"

namespace batchsim {

enum class Sequencing { fifo, spt, srpt };
inline constexpr std::array<std::string_view, 3> sequencing_names{"fifo", "spt", "srpt"};

/// One order, as the machine sees it.
struct Job {
  Time release;
  Time processing;
};

/// An unbroken spell of work on one job. Unless it `completes`, the job is preempted at `end`.
struct Spell {
  std::size_t job = 0;
  Time start;
  Time end;
  bool completes = true;
};

/// The spells, by time, of a machine that never idles while a job waits. `jobs` are sorted by
/// release, and a tie goes to the earlier one.
std::vector<Spell> run_machine(std::span<const Job> jobs, Sequencing sequencing);

/// The machine's output, which is the second stage's input.
struct Completions {
  std::vector<Release> points;
  std::vector<Count> block_orders;  ///< For each point: the size of the block it ends, or 0.
  std::vector<Time> oldest;         ///< For each point: the earliest release among its orders.
  std::vector<Cost> flow;           ///< For each point: the sum of completion - release.
};

Completions completions_of(std::span<const Job> jobs, std::span<const Spell> spells);

}  // namespace batchsim
