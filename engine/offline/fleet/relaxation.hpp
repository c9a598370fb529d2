// Lanes that pay for the time that their vehicles are away, and are otherwise free of each other.
// For any prices, that gives a lower bound on the optimum with a limited fleet: see
// docs/theory/optimum.md.
#pragma once

#include "offline/fleet/priced_queue.hpp"

namespace batchsim::fleet {

struct Problem {
  std::vector<PricedQueue> lanes;
  std::size_t vehicles = 0;
  std::vector<Time> returns = {};  ///< When the vehicles that start away come back.
  /// If it is set, nothing leaves after it. `leftovers` then has, for each lane and place, the cost
  /// of leaving the parcels from there on behind.
  Time end = never;
  std::vector<std::vector<Cost>> leftovers = {};
};

/// The next departure of a lane, and what the lane costs from there on.
struct Step {
  Cost cost = {};
  Time time = never;  ///< `never` if the rest stay behind.
  std::uint32_t end = 0;
  bool hired = false;
};

/// A trip that leaves at t pays the price of each instant in (t, t + its round trip]. All sums are
/// whole, so every bound is exact.
class Relaxation {
 public:
  /// The problem must outlive it. The instants are in order, and at first cost nothing.
  Relaxation(const Problem& problem, std::vector<Time> instants);

  const Problem& problem() const { return problem_; }
  std::span<const Time> instants() const { return instants_; }
  /// Sets a price of 0 or more for each instant, and solves the lanes.
  void solve(std::span<const double> prices);
  Cost bound() const;
  /// How many vehicles the lanes' best schedules have away at each instant.
  void count_away(std::vector<std::int32_t>& away) const;
  /// The batches that it has priced so far.
  Count steps() const { return steps_; }

  /// The number of instants up to a time. There are at least `known`.
  std::size_t instants_until(Time time, std::size_t known = 0) const;
  /// The price of so many first instants.
  Cost price_of_first(std::size_t instants) const { return sums_[instants]; }
  const Step& best(std::size_t lane, std::size_t place) const { return lanes_[lane].best[place]; }
  /// The best next step if nothing leaves before `from`, and each vehicle takes all that it can.
  Step best_from(std::size_t lane, std::size_t place, Time from) const;

 private:
  /// A time to leave, with the instants that the trip then pays for.
  struct Slot {
    Time time;
    std::uint32_t first = 0;
    std::uint32_t end = 0;
  };
  /// The times at which the price of a trip may fall, for lanes with the same hours and round trip.
  struct Menu {
    const PricedQueue* like = nullptr;
    std::vector<Slot> slots = {};
    std::vector<std::int64_t> prices = {};
    /// The next that may be worth waiting for: along the lower hull, or with promises the next
    /// cheaper.
    std::vector<std::uint32_t> next = {};
  };
  /// A time to leave that need not be on the menu.
  struct Start {
    Slot slot;
    std::uint32_t later = 0;  // The first on the menu after it.
  };
  struct Lane {
    std::size_t menu = 0;
    std::vector<Start> starts = {};  // For each parcel, when it is ready.
    std::vector<Step> best = {};
  };

  Slot slot_at(Time time, Time round_trip, const Slot& earlier) const;
  Start start_at(std::size_t lane, Time time, const Start& earlier) const;
  Cost price_of(const Slot& slot) const { return sums_[slot.end] - sums_[slot.first]; }
  void fill(Menu& menu) const;
  void link(Menu& menu) const;
  Step staying(std::size_t lane, std::size_t place) const;
  void consider(std::size_t lane, std::size_t first, std::size_t end, const Start& start, Cost rest,
                Step& best) const;
  Step scan(std::size_t lane, std::size_t place, std::size_t least_end, const Start* from) const;
  void solve_by_lines(std::size_t lane);

  const Problem& problem_;
  std::vector<Time> instants_;
  std::vector<Cost> sums_;
  std::vector<Menu> menus_;
  std::vector<Lane> lanes_;
  mutable Count steps_ = 0;
};

}  // namespace batchsim::fleet
