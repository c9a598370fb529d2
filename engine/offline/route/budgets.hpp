// Good shares of the trips for a route of any size, kept as one number for each point.
#pragma once

#include "offline/route/proof.hpp"
#include "offline/route/timetable.hpp"

namespace batchsim::route {

/// Each point has a budget, which is the delay that it would have at its `expiry`. At a time s,
/// what a lane's budgets have beyond their delay until s pays for its stop, and the rest is its
/// offer for a trip at s. A trip's level of use rises steeply as the offers near its cost. A budget
/// is raised if its point is served less than once, and lowered if more.
class Budgets {
 public:
  /// Starts from budgets that pay for this schedule.
  Budgets(const Problem& problem, const Timetable& timetable);

  /// One step. A trip whose offers lack the part `softness` of its cost is used about 1/e times.
  /// A budget keeps the part `inertia` of its speed.
  void ascend(double softness, double inertia);
  /// The work of one step.
  Count size() const { return size_; }

  /// The lane's part of all the offers.
  std::vector<Share> shares_of(std::size_t stop) const;
  /// A trip wherever the sum of the levels of use so far, times `density`, passes `phase` plus a
  /// whole number.
  std::vector<std::uint32_t> trips(double phase, double density) const;
  /// By how much a batch costs more than its budgets, without its trip.
  double deficit(std::size_t stop, const Batch& batch) const;

 private:
  struct Budget {
    double expiry = 0;
    float speed = 0;
    float step = 0;
  };
  /// A line over some slots, from some points.
  struct Offer {
    std::uint32_t from;
    std::uint32_t to;
    std::uint32_t first_point;
    std::uint32_t end_point;
    double amount;  // At its first slot.
    double weight;
  };
  struct Stop {
    std::vector<Budget> budgets;
    std::vector<Offer> offers;
  };
  struct Total {
    double amount = 0;
    double weight = 0;
  };

  void make_offers(std::size_t stop);
  void move_budgets(std::size_t stop, double softness, double inertia);
  void add_offers();
  std::uint32_t slot_after(double time, std::uint32_t from, std::uint32_t end) const;

  const Problem& problem_;
  std::vector<double> times_;
  std::vector<Stop> lanes_;
  std::vector<Total> totals_;
  std::vector<double> used_;  // The sum of the levels of use before each slot.
  Count size_ = 0;
};

}  // namespace batchsim::route
