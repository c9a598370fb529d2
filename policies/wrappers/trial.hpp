// A rule's run on a copy of the real orders, in a depot of its own.
#pragma once

#include <deque>

#include "simulation/route_desk.hpp"
#include "wrappers/question.hpp"

namespace batchsim::policies {

/// A trial starts from the real depot's state at one question, and then goes its own way. It copies
/// only the orders that were open then, but shows its rule the whole past of the real depot.
class Trial final : LaneViews, RoutePolicy {
 public:
  /// `rule` is a `RoutePolicy` if the question is about a route or a fleet. It and `setup` must
  /// outlive the trial.
  Trial(Policy& rule, const Setup& setup, const Question& real);

  /// Copies the orders that the real depot has seen since the last call.
  void take_orders(const Question& real);
  /// When the next `step` acts.
  Time next_time() const;
  /// Like the real depot, a trial stops between the events of an instant and the rule's answer.
  bool is_level_with(Time now) const { return awaits_answer_ ? now_ >= now : next_time() > now; }
  void step(const Question& real);

  /// How much more than the real depot it has cost since the last call. Both are at the same time,
  /// at which `Question::likely_cost` gives `real_cost` for the real one.
  double settle(Time now, double real_cost);

 private:
  /// Where the copy of a lane begins and ends among the real lane's orders.
  struct Copy {
    std::size_t first_point = 0;
    std::size_t first_lot = 0;
    std::size_t next = 0;  // Among its lots, or else its points.
    Count first_delivery = 0;
  };

  void add_lane(const Question& real);
  void copy_orders(std::size_t lane, const View& real, bool starts);
  View with_the_past(View own, std::size_t lane) const;
  View view_of(std::size_t lane) const override;
  RouteDecision decide_trip(const RouteView& own) override;

  Policy& rule_;
  const Setup& setup_;
  std::deque<FleetTerms> fleets_;
  WholeDepot depot_;
  std::optional<RouteDesk> desk_;  // For a route or a fleet.
  std::vector<Copy> copies_;
  const Question* real_ = nullptr;        // During a step.
  const LaneViews* own_views_ = nullptr;  // During a question.
  // How many of the real route's known orders have been seen.
  std::size_t seen_ = 0;
  Time now_;
  double excess_ = 0;
  bool awaits_answer_ = false;
};

}  // namespace batchsim::policies
