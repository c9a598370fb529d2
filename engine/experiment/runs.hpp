// Every run of a study, as exact integers.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "experiment/study.hpp"
#include "experiment/workers.hpp"
#include "scenario/orders.hpp"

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
/// Group 0 is the total over the lanes. With `Study::by_lane`, group i + 1 is lane i.
class Runs {
 public:
  struct Optimum {
    Solution solution;
    Count orders = 0;

    Optimum& operator+=(const Optimum& other);
  };

  Runs(const Study& study, const InstanceSource& source, const Workers& workers);

  /// 1 if nothing is random.
  Count replications() const { return replications_; }
  bool varies(std::size_t cell) const { return random_ || cells_[cell].policy->type->randomized; }
  const std::vector<Cell>& cells() const { return cells_; }
  /// Of groups 1 and up.
  const std::vector<std::string>& lane_names() const { return lane_names_; }

  const Outcome& outcome(std::size_t cell, Count replication, std::size_t group) const;
  const Optimum& optimum(Count replication, std::size_t group) const;

 private:
  struct Task {
    Count replication = 0;
    std::optional<std::size_t> cell;  // Or else the optimum.
  };

  std::size_t groups() const { return lane_names_.size() + 1; }
  std::size_t outcome_index(std::size_t cell, Count replication) const;
  std::size_t optimum_index(Count replication) const;
  std::vector<Task> lay_out();
  void perform(const Study& study, const Task& task, const Instance& instance);

  std::vector<Cell> cells_;
  std::size_t policies_;
  bool random_;
  Count replications_ = 1;
  std::vector<std::string> lane_names_;
  std::vector<std::size_t> first_run_;  // For each cell.
  std::vector<Outcome> outcomes_;
  std::vector<Optimum> optima_;
};

}  // namespace batchsim
