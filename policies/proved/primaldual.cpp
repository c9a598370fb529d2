// After Buchbinder, Kimbrel, Levi, Makarychev and Sviridenko, "Online make-to-order joint
// replenishment model: primal dual competitive algorithms", 2008. docs/theory/planning.md has the
// rule.

#include <cmath>

#include "types.hpp"

namespace batchsim::policies {
namespace {

/// Each order's budget grows with its wait until it is frozen. At any time s, what the budgets of a
/// lane have beyond their wait until s pays for its stop first, and then towards a trip. No trip is
/// ever overpaid, so the sum of the budgets is at most the optimum.
class Budgets {
 public:
  struct Demand {
    double release = 0;
    std::size_t lane = 0;
    double weight = 0;
    double frozen = HUGE_VAL;
    // A trip at its release is not paid for before this time. That is exact until the next freeze,
    // and a freeze can only put it off.
    double tight = 0;
    Count tight_as_of = -1;  // In freezes.
  };

  void add(const Demand& demand) {
    auto at = demands_.insert(
        std::ranges::upper_bound(demands_, demand.release, {}, &Demand::release), demand);
    for (; at != demands_.end(); ++at)
      std::tie(at->tight, at->tight_as_of) = std::pair(at->release, -1);
  }
  double frozen_sum() const { return sum_; }

  /// When a trip is next paid for, and the time s of that trip; infinite if all are frozen.
  std::pair<double, double> next_tight(const RouteView& view) {
    const auto oldest = std::ranges::find(demands_, HUGE_VAL, &Demand::frozen);
    while (oldest != demands_.end()) {
      Demand* first = nullptr;
      for (auto at = oldest;
           at != demands_.end() && (first == nullptr || at->release < first->tight); ++at) {
        if (at + 1 != demands_.end() && at[1].release == at->release) continue;
        if (first == nullptr || at->tight <= first->tight) first = &*at;
      }
      if (std::exchange(first->tight_as_of, freezes_) == freezes_)
        return {first->tight, first->release};
      first->tight = tight_time(view, first->release);
    }
    return {HUGE_VAL, 0};
  }

  /// Freezes the budgets that pay for that trip. Calls `visit(lane, release)` for each.
  template <class Visit>
  void freeze(const RouteView& view, std::pair<double, double> tight, Visit visit) {
    const auto [time, trip] = tight;
    gather(view, trip);
    ++freezes_;
    for (Demand& demand : demands_) {
      const Payer& payer = payers_[demand.lane];
      if (demand.release > trip || demand.frozen < HUGE_VAL ||
          payer.paid + payer.weight * (time - trip + 0.5) < 0)
        continue;
      demand.frozen = time;
      sum_ += demand.weight * (time - demand.release);
      visit(demand.lane, demand.release);
    }
    const auto oldest = std::ranges::find(demands_, HUGE_VAL, &Demand::frozen);
    const double needed_from =
        std::min(time, oldest == demands_.end() ? HUGE_VAL : oldest->release);
    std::erase_if(demands_, [&](const Demand& demand) { return demand.frozen <= needed_from; });
  }

 private:
  struct Payer {
    double paid = 0;  // Less its stop.
    double weight = 0;
    bool listed = false;
  };

  void gather(const RouteView& view, double trip) {
    payers_.resize(view.lanes.size());
    for (const std::size_t lane : listed_) payers_[lane] = {};
    listed_.clear();
    for (auto demand = demands_.begin(); demand != demands_.end() && demand->release <= trip;
         ++demand) {
      Payer& payer = payers_[demand->lane];
      if (!std::exchange(payer.listed, true)) {
        listed_.push_back(demand->lane);
        payer.paid = -to_double(view.lanes[demand->lane].stop);
      }
      payer.weight += demand->frozen == HUGE_VAL ? demand->weight : 0;
      payer.paid +=
          demand->frozen == HUGE_VAL ? 0 : demand->weight * std::max(0.0, demand->frozen - trip);
    }
  }

  double tight_time(const RouteView& view, double trip) {
    gather(view, trip);
    double unpaid = to_double(view.trip);
    starts_.clear();
    for (const std::size_t lane : listed_) {
      const Payer& payer = payers_[lane];
      unpaid -= std::max(0.0, payer.paid);
      if (payer.weight > 0)
        starts_.emplace_back(std::max(0.0, -payer.paid / payer.weight), payer.weight);
    }
    std::ranges::sort(starts_);
    unpaid = std::max(0.0, unpaid);
    double wait = HUGE_VAL;
    double weight = 0;
    for (auto start = starts_.begin(); start != starts_.end() && start->first < wait; ++start)
      wait = (unpaid += start->first * start->second) / (weight += start->second);
    return trip + wait;
  }

  std::vector<Demand> demands_;  // By release.
  double sum_ = 0;
  Count freezes_ = 0;
  std::vector<Payer> payers_;
  std::vector<std::size_t> listed_;
  std::vector<std::pair<double, double>> starts_;
};

class PrimalDual final : public RoutePolicy {
 public:
  explicit PrimalDual(const Setup& setup) : resumes_(setup.resumes), hours_(setup.rules) {}

  RouteDecision decide_trip(const RouteView& view) override {
    const auto is_pending = [&](std::size_t lane, double release) {
      return view.lanes[lane].oldest != never && release >= to_double(view.lanes[lane].oldest);
    };
    const auto note = [&](std::size_t lane, double release) {
      if (is_pending(lane, release) && std::ranges::count(owed_, lane) == 0) owed_.push_back(lane);
    };
    const auto freeze_until = [&](double time) {
      for (auto tight = budgets_.next_tight(view); tight.first <= time;
           tight = budgets_.next_tight(view))
        budgets_.freeze(view, tight, note);
    };
    // Budgets have gone on growing while nothing was pending.
    const std::size_t taken = std::exchange(seen_, view.released);
    if (taken > 0 && taken < view.released) freeze_until(to_double(view.known[taken].release) - 1);
    for (const RouteOrder& order : view.known.first(view.released).subspan(taken)) {
      if (!resumes_ || is_pending(order.lane, to_double(order.release)))
        budgets_.add({to_double(order.release), order.lane, static_cast<double>(order.count)});
    }
    freeze_until(to_double(view.now));
    // A full van may have left some orders behind, whose budgets have paid already.
    for (const auto& [lane, time] : served_) note(lane, to_double(time));
    std::erase_if(served_,
                  [&](const auto& one) { return !is_pending(one.first, to_double(one.second)); });
    std::erase_if(owed_, [&](std::size_t lane) { return view.lanes[lane].pending_orders == 0; });

    if (owed_.empty())
      return RouteDecision::wait_until(
          Time(std::llround(std::ceil(std::min(7e18, budgets_.next_tight(view).first)))),
          "no trip is paid for yet");
    if (const Time open = hours_.next(view.now); open > view.now)
      return RouteDecision::wait_until(open, "the dock is closed");
    return RouteDecision::serve(lanes_of_the_trip(view, is_pending),
                                "the orders' budgets pay for a trip");
  }

  const Certificates* certificates() const override { return &record_; }

 private:
  /// Includes the lanes that would be frozen next if no more orders came, while their stops cost no
  /// more than a trip. Those last budgets bound the optimum of the orders so far, and so certify
  /// the run.
  template <class Test>
  std::vector<std::size_t> lanes_of_the_trip(const RouteView& view, Test is_pending) {
    std::vector<std::size_t> lanes = std::exchange(owed_, {});
    Budgets rest = budgets_;
    Cost extra;
    for (auto tight = rest.next_tight(view); tight.first < HUGE_VAL;
         tight = rest.next_tight(view)) {
      rest.freeze(view, tight, [&](std::size_t lane, double release) {
        if (is_pending(lane, release) && std::ranges::count(lanes, lane) == 0 &&
            (extra += view.lanes[lane].stop) <= view.trip)
          lanes.push_back(lane);
      });
    }
    record_.cost += view.trip_leaves ? Cost{} : view.trip;
    for (const std::size_t lane : lanes) {
      record_.cost += view.lanes[lane].stop + view.lanes[lane].delay_at(view.now);
      served_[lane] = view.now;
    }
    record_.bound = Cost(static_cast<Wide>(rest.frozen_sum()));
    record_.phases = 1;
    record_.uncertified = to_double(record_.cost) > 3 * rest.frozen_sum() * (1 + 1e-7) ? 1 : 0;
    return lanes;
  }

  std::map<std::size_t, Time> served_;  // When each lane last was, until those orders have left.
  bool resumes_;
  OpeningHours hours_;
  Budgets budgets_;
  std::size_t seen_ = 0;
  std::vector<std::size_t> owed_;  // Lanes with a pending order whose budget is frozen.
  Certificates record_;
};

}  // namespace

PolicyType primaldual() {
  return {.name = "primaldual",
          .rule = "on a route: the orders' budgets pay for a trip and its stops",
          .make = make<PrimalDual>,
          .sight = Sight::none,
          .guarantee = "3: certified on each run, and not proved here",
          .ratio = [](const Setup&) { return 3.0; },
          .for_routes = true,
          .memory = Memory::recent};
}

}  // namespace batchsim::policies
