// Every run of a study, as exact integers.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <vector>

#include "scenario/orders.hpp"
#include "study/recording.hpp"
#include "study/study.hpp"
#include "study/workers.hpp"

namespace batchsim {

struct InstanceSource {
  std::function<std::shared_ptr<const Instance>(Count replication)> instance;
  bool random = false;  ///< Whether replications differ.
};

/// `orders` must outlive it.
inline InstanceSource source_of(const Orders& orders) {
  return {[&orders](Count replication) { return orders.instance(replication); }, orders.random()};
}

/// Does each distinct run once: a policy that looks at nothing runs for one T only, and what has
/// nothing random runs in one replication only. All policies meet the same instances.
///
/// Group 0 is the total over the lanes. The others are the lanes of `lane_names`.
class Runs {
 public:
  struct Run {
    static constexpr double no_guarantee = std::numeric_limits<double>::max();

    Outcome outcome;
    double guarantee = 0;  ///< The weakest of its lanes'.

    Run& operator+=(const Run& other);
  };

  struct Optimum {
    Solution solution;
    Count orders = 0;
    double weight = 0;
    Tally history = {};
    double cost_of_vehicles = 0;

    Optimum& operator+=(const Optimum& other);
  };

  Runs(const Study& study, const InstanceSource& source, const Workers& workers,
       const Recording& recording = {});

  /// 1 if nothing is random.
  Count replications() const { return replications_; }
  bool varies(std::size_t cell) const { return random_ || cells_[cell].random(); }
  const std::vector<Cell>& cells() const { return cells_; }
  /// All with `Study::by_lane`, or else for a report the largest.
  const std::vector<std::string>& lane_names() const { return lane_names_; }
  /// The study's, and then for a report `report_percentiles`.
  const std::vector<Decimal>& percentiles() const { return percentiles_; }
  const Traces& traces() const { return traces_; }

  const Run& run(std::size_t cell, Count replication, std::size_t group) const;
  std::span<const Time> waits(std::size_t cell, Count replication, std::size_t group) const;
  const Optimum& optimum(Count replication, std::size_t group) const;

 private:
  struct Task {
    Count replication = 0;
    std::optional<std::size_t> cell;  // Or else the optimum.
  };

  std::size_t groups() const { return lane_names_.size() + 1; }
  std::size_t group_of(std::size_t lane, std::size_t stop = 0) const {
    return group_of_lane_.empty()
               ? 0
               : group_of_lane_[first_stops_.empty() ? lane : first_stops_[lane] + stop];
  }
  std::size_t run_index(std::size_t cell, Count replication) const;
  std::size_t optimum_index(Count replication) const;
  void choose_lanes(const Study& study, const Instance& instance, bool for_report);
  std::vector<Task> lay_out(const Study& study);
  void solve_lanes(const Study& study, Count replication, const Instance& instance);
  void run_lanes(const Study& study, const Task& task, const Instance& instance,
                 const Recording* logged);

  std::vector<Cell> cells_;
  bool random_;
  Count replications_ = 1;
  std::vector<std::string> lane_names_;
  // 0 if it has none; empty if no lane has. The lanes of a fleet are counted one by one.
  std::vector<std::uint32_t> group_of_lane_;
  std::vector<std::size_t> first_stops_;  // With a fleet, where each lane's stops begin in that.
  std::vector<Decimal> percentiles_;
  std::vector<std::size_t> first_run_;  // For each cell.
  std::vector<Run> runs_;
  std::vector<Time> waits_;
  std::vector<Optimum> optima_;
  Traces traces_;
};

inline constexpr std::array report_percentiles{5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 99, 95};

}  // namespace batchsim
