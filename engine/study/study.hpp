// What to run: policies, values of T and replications.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scenario/scenario_rules.hpp"
#include "simulation/driver.hpp"
#include "study/catalog.hpp"

namespace batchsim {

inline constexpr Count default_replications = 30;

struct Cell;

struct Study {
  Scale scale;
  std::vector<PolicySpec> policies = {};
  std::vector<Time> lookaheads = {};
  WindowModel window = WindowModel::full;
  std::optional<Homogeneous> horizon = {};
  Count replications = 1;
  std::uint64_t seed = 1;
  Count node_budget = default_node_budget;
  bool by_lane = false;  ///< Add a row for each lane to each total.
  std::shared_ptr<const ScenarioRules> rules = std::make_shared<const ScenarioRules>(scale);
  std::shared_ptr<const Instance> forecast = {};  ///< If it comes from a table.
  std::vector<Decimal> noises = {};  ///< The rates at which a forecast is made from the orders.
  std::vector<Decimal> percentiles = {};
  /// Whether the published bounds, and the guarantees that know no better, are for this model.
  bool textbook = true;
  /// The one of `lookaheads` that the user has: the scenario's own, or the least.
  Time at_hand = {};
  std::map<std::string, PolicySpec> lane_policies = {};  ///< Those of the lanes table, by lane.

  /// What runs on the lane of that name, or on its route, in place of `policy`.
  const PolicySpec& policy_on(const std::string& lane, const PolicySpec& policy) const;
  Cell cell_on(const Lane& lane, Cell cell) const;

  Features features() const {
    Features all = rules->features();
    all.add(Feature::lookahead, lookaheads.back() > Time{});
    all.add(Feature::noise, !noises.empty());
    return all;
  }
  bool has(Features some) const { return features().has_any(some); }
  /// Whether one policy decides for a whole route or fleet. If not, each of its lanes decides
  /// alone.
  bool plans_routes(const PolicySpec& policy) const {
    return rules->has(shared_vehicles) && decides_together(policy);
  }
  /// Whether it runs as a `RoutePolicy`, as some do even on a lane that shares nothing.
  bool decides_together(const PolicySpec& policy) const {
    return policy.type->for_routes || (policy.type->make_for_routes && rules->has(shared_vehicles));
  }
};

/// One policy at one T and, if there is one, one rate of noise.
struct Cell {
  const PolicySpec* policy = nullptr;
  Time lookahead;
  std::optional<Decimal> noise = {};

  /// Whether a run's cost is a matter of chance, on the same orders.
  bool random() const {
    return policy->is_randomized() ||
           (policy->type->foresight != Foresight::none && noise && noise->digits > 0);
  }
};

/// Reads the scenario's policies and lookaheads, and has each policy check its arguments.
Study plan_study(const Scenario& scenario, std::shared_ptr<const ScenarioRules> rules,
                 const Catalog& catalog, const std::optional<Homogeneous>& horizon = {});

/// Unless the scenario lists several values of T or of noise, gives it 0, 0.05D, ..., 0.95D.
void default_to_sweep(Scenario& scenario);

/// By noise, then by T, and then by policy.
std::vector<Cell> cells_of(const Study& study);

/// The ratio that the policy states for this T and window, if it holds on such a lane.
std::optional<double> guarantee_of(const Study& study, const Cell& any, const Lane& lane);

/// Which run of a cell this is.
struct Turn {
  Count replication = 0;
  std::size_t lane = 0;
  bool resumes = false;  ///< See `Setup`.
};

/// What a policy is shown on a lane or a route.
Outlook outlook_of(const Study& study, const Cell& cell, const Lane& lane);
/// With a `lookahead`, the policy sees that far in all, whatever the cell and the handling time.
StartedPolicy start_policy(const Study& study, const Cell& cell, const Lane& lane,
                           const Clock& clock, Turn turn, std::optional<Time> lookahead = {});

/// Calls `work`, which asks the policy. Whatever the policy throws comes out as a PolicyError that
/// names it.
void consult(const PolicySpec& policy, const std::function<void()>& work);

/// Runs a fresh policy on a lane.
Outcome run_cell(const Study& study, const Cell& any, const Instance& instance, Turn turn,
                 Observer* observer = nullptr);

}  // namespace batchsim
