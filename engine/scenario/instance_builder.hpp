// Collects orders as they are read or drawn, and makes an instance of them.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "scenario/scenario_rules.hpp"
#include "tables/timebase.hpp"

namespace batchsim {

class InstanceBuilder {
 public:
  /// Both must outlive it.
  InstanceBuilder(const Scenario& scenario, const ScenarioRules& rules);

  /// The orders' times have to come from it.
  Timebase& times() { return times_; }

  /// The numbers for `Order::lane`, `Order::shipment` and `Order::id`.
  std::uint32_t lane_number(std::string_view lane);
  std::uint32_t shipment_number(std::string_view name);
  std::uint32_t order_number(const std::string& name);
  bool keeps_open_orders() const { return scenario_.keeps_open_orders(); }
  /// Whether `add` has to be given whole orders, and not only their releases.
  bool needs_orders() const { return recorded_ || scenario_.from || scenario_.to; }
  /// Whether it was placed in the period that is wanted. `add` passes over any other.
  bool is_wanted(const Order& order);
  /// Whether the lane is that of the rows which name none.
  bool is_blank(std::uint32_t lane) const { return pages_[lane].name.empty(); }

  /// Set if the lane has a rate card, and no row of it takes that load.
  std::optional<std::string> why_not_carried(const Order& order);

  /// These throw an InputError for what is past a limit.
  void add(Order order);
  /// For the one lane of a table that has only times, counts and perhaps priorities.
  void add(std::span<const Release> releases, std::span<const Priority> priorities = {});
  void reserve(Count points);

  /// Time 0 of the instance is its first release. Throws an InputError if there are no orders.
  Instance finish() &&;

 private:
  /// The orders of one lane so far.
  struct Page {
    std::string name;
    std::vector<Release> releases;
    std::vector<Job> jobs;
    std::vector<Lot> lots;
    std::vector<Order> history;
    Load heaviest = -1;  // That it can carry, once that is known.
  };

  Load load_of(const Order& order) const;
  void widen_span(Time time);
  void count_jobs(Count jobs, Time processing);
  LaneDetails details_of(Page& page, const Clock& clock, ScenarioRules::Shared& shared) const;

  const Scenario& scenario_;
  const ScenarioRules& rules_;
  bool two_stage_;
  bool consigned_;
  bool recorded_;
  Timebase times_;
  std::vector<Page> pages_;
  std::unordered_map<std::string, std::uint32_t> lanes_;  // The page for each spelling.
  std::unordered_map<std::string, std::uint32_t> lanes_by_key_;
  std::unordered_map<std::string, std::uint32_t> shipments_;
  std::vector<std::string> order_names_;
  std::string spelling_;
  std::optional<std::pair<Time, Time>> period_;
  Time earliest_ = never;
  Time latest_ = Time{} - never;
  Count jobs_ = 0;
  Cost work_;
};

}  // namespace batchsim
