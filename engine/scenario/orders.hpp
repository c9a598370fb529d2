#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "batchsim/plugin.hpp"
#include "scenario/order_notes.hpp"
#include "scenario/scenario_rules.hpp"

namespace batchsim {

/// The scale for a scenario's costs. Dates default to hours.
Scale scale_of(const Scenario& scenario, bool dates = false);

/// A scenario's orders, wherever they come from. Tables and lists are read once, on construction.
class Orders {
 public:
  explicit Orders(const Scenario& scenario);

  const std::shared_ptr<const ScenarioRules>& rules() const { return rules_; }
  const Scale& scale() const { return rules_->scale(); }
  /// Whether replications differ.
  bool random() const;
  /// The orders of a replication, counted from 0.
  std::shared_ptr<const Instance> instance(Count replication) const;
  /// Null unless the scenario names a table of forecasts.
  const std::shared_ptr<const Instance>& forecast() const { return forecast_; }

  /// Set if the scenario declares homogeneous releases, with one stage, no rule and nothing random.
  const std::optional<Homogeneous>& homogeneous() const { return homogeneous_; }
  /// With what the orders have shown, such as their time zone.
  const Scenario& scenario() const { return scenario_; }
  const std::vector<Note>& notes() const { return notes_; }

 private:
  std::shared_ptr<const Instance> with_routes(Instance instance) const;
  void keep(Instance instance);
  void set_rules(bool dates);
  void find_homogeneous();

  Scenario scenario_;
  std::shared_ptr<const ScenarioRules> rules_;
  std::shared_ptr<const Instance>
      fixed_;  // At another volume, its lanes are not joined into routes.
  std::shared_ptr<const Instance> forecast_;
  std::optional<Homogeneous> homogeneous_;
  std::vector<Note> notes_;
};

/// Ticks need some D. If the scenario has none, this sets it to one unit of time, or to more if the
/// orders span too many of those.
Orders read_without_prices(Scenario& scenario);

}  // namespace batchsim
