#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "batchsim/plugin.hpp"
#include "tables/order_table.hpp"
#include "scenario/scenario.hpp"

namespace batchsim {

/// The scale for a scenario's costs. Dates default to hours.
Scale scale_of(const Scenario& scenario, bool dates = false);

/// A scenario's orders, wherever they come from. Tables and lists are read once, on construction.
class Orders {
 public:
  explicit Orders(const Scenario& scenario);

  const Scale& scale() const { return *scale_; }
  /// Whether replications differ.
  bool random() const;
  /// The orders of a replication, counted from 0.
  std::shared_ptr<const Instance> instance(Count replication) const;

  /// Set if the scenario declares homogeneous releases, with one stage and nothing random.
  const std::optional<Homogeneous>& homogeneous() const { return homogeneous_; }
  const std::vector<Note>& notes() const { return notes_; }

 private:
  void read_table();
  void read_lists();
  void keep(OrderBook&& book, const std::string& place);

  Scenario scenario_;
  std::optional<Scale> scale_;
  std::shared_ptr<const Instance> fixed_;
  std::optional<Homogeneous> homogeneous_;
  std::vector<Note> notes_;
};

/// An instant on the user's clock: a date, or an exact number in the scale's unit.
std::string format_time(Time time, const Clock& clock, const Scale& scale);

}  // namespace batchsim
