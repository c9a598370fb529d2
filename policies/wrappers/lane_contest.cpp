#include "wrappers/lane_contest.hpp"

#include <utility>

#include "model/rate_card.hpp"
#include "simulation/depot.hpp"

namespace batchsim::policies {

/// A planner's run on the real lane's orders, from the real lane's state at one question on.
class LaneContest::Trial {
 public:
  Trial(const Setup& setup, const View& real, Cost fares)
      : setup_(setup),
        depot_({{{}, {}, setup.rules, card()},
                {setup.break_even, setup.lookahead,
                 real.lead > Time{} ? WindowModel::full : WindowModel::next},
                setup.delivery_cost()}),
        first_point_(real.delivered),
        first_lot_(real.departed_lots.size()),
        copied_(real.open_lots.empty() ? first_point_ : first_lot_) {
    copy_orders(real, 0, real.now);
    asks_ = depot_.step();
    excess_ = excess(real, fares);
  }

  /// Runs `planner` up to the real lane's time, and gives how much more than that lane it has cost
  /// since the last call. `fares` are what that lane has paid for its deliveries.
  double catch_up(Policy& planner, const View& real, Cost fares) {
    const View& own = depot_.bay().view;
    copy_orders(real, real.taken, own.now);
    if (depot_.bay().resumes_at != never) asks_ = false;  // Late orders have to join it first.
    // Like the real lane, it stops after the events of the present instant and before the answer.
    for (; own.now < real.now; asks_ = depot_.step()) {
      if (std::exchange(asks_, false)) {
        View view = depot_.question();  // It gets the whole past, which the copy does not have.
        view.known = real.known.first(first_point_ + view.known.size());
        view.delivered += first_point_;
        view.released += first_point_;
        view.departed_lots = lots_of(real).first(first_lot_ + view.departed_lots.size());
        depot_.answer(planner.decide(view));
      }
      if (depot_.next_time() > real.now) break;
    }
    const double before = std::exchange(excess_, excess(real, fares));
    return excess_ - before;
  }

 private:
  /// Those that have left, and then the open ones.
  static std::span<const Lot> lots_of(const View& view) {
    assert(view.departed_lots.data() + view.departed_lots.size() == view.open_lots.data());
    return {view.departed_lots.data(), view.departed_lots.size() + view.open_lots.size()};
  }

  const RateCard* card() const { return static_cast<const RateCard*>(setup_.tariff); }

  /// `taken` orders of the first pending point have left, and the view shows only its rest.
  void copy_orders(const View& real, Count taken, Time now) {
    const std::span<const Lot> lots = lots_of(real);
    for (; lots.empty() && copied_ < real.known.size(); ++copied_) {
      const Count count = real.known[copied_].count + (copied_ == real.delivered ? taken : 0);
      depot_.add(0, {real.known[copied_].time, count, never, never, count}, now);
    }
    for (; copied_ < lots.size(); ++copied_) {
      Lot lot = lots[copied_];
      lot.head_start = {};
      if (!setup_.rules.loads && lot.release == real.open_lots[0].release) {
        taken -= copied_ < real.departed_lots.size() ? lot.count : 0;
        lot.load = lot.count += copied_ == real.departed_lots.size() ? taken : 0;
      }
      depot_.add(0, lot, now);
    }
  }

  double excess(const View& real, Cost fares) const {
    const double price = to_double(setup_.break_even);
    const auto cost_of = [&](const View& view, Cost paid, std::size_t lots_gone) {
      const Cost delay = view.delay_at(real.now);
      double cost =
          to_double(paid + view.past_delay + delay) + still_to_pay(to_double(delay), price);
      if (setup_.tariff == nullptr) return cost;
      const auto rest = lots_of(real).subspan(lots_gone);
      const auto end = std::ranges::upper_bound(rest, real.now, {}, &Lot::release);
      if (end != rest.begin())
        cost += to_double(card()->fare(std::span(rest.begin(), end))) - price;
      return cost;
    };
    return cost_of(depot_.bay().view, depot_.ledger().tally().fares,
                   first_lot_ + depot_.bay().backlog.departed().size()) -
           cost_of(real, fares, real.departed_lots.size());
  }

  const Setup& setup_;
  Depot<Parts{.rules = true, .window = true, .added = true}> depot_;
  std::size_t first_point_;  // Among the real lane's points.
  std::size_t first_lot_;    // Among the real lane's lots.
  std::size_t copied_;       // The real lane's lots, or else its points.
  double excess_ = 0;
  bool asks_ = false;  // The depot awaits an answer.
};

LaneContest::LaneContest(const Setup& setup, std::vector<std::unique_ptr<Policy>> planners)
    : setup_(setup),
      planners_(std::move(planners)),
      trials_(planners_.size()),
      standings_(planners_.size()) {
  setup_.arguments = nullptr;
}

LaneContest::~LaneContest() = default;

void LaneContest::take_surprise(bool rewritten) {
  for (std::size_t i = 0; i < planners_.size(); ++i) {
    if (rewritten) trials_[i].reset();
    if (!trials_[i]) planners_[i]->take_surprise(rewritten);
  }
}

/// A trial takes about as long as a run. So on a lane with a long past, trials are samples.
void LaneContest::review(const View& view) {
  constexpr Count trial_length = 128;
  constexpr Count longest_rest = 4096;
  const auto unbilled =
      view.departed_lots.subspan(std::exchange(billed_, view.departed_lots.size()));
  if (setup_.tariff == nullptr) {
    fares_ = view.deliveries * setup_.break_even;
  } else if (view.deliveries > 0) {
    fares_ += setup_.tariff->fare(unbilled);
  }
  for (std::size_t i = 0; i < trials_.size(); ++i) {
    if (trials_[i]) standings_.charge(i, trials_[i]->catch_up(*planners_[i], view, fares_));
  }
  const auto deliveries = static_cast<double>(view.deliveries);
  leader_ =
      standings_.settle(deliveries, to_double(fares_ + setup_.delivery_cost()) / (deliveries + 1));
  trials_[leader_].reset();
  next_review_ = view.deliveries + 1;
  if (view.deliveries >= trials_end_) {
    for (auto& trial : trials_) trial.reset();
    const Count rest =
        view.deliveries < 8 * trial_length ? 0 : std::min(view.deliveries / 32, longest_rest);
    trials_end_ = view.deliveries + rest + trial_length;
    next_review_ += rest;
    if (rest > 0) return;
  }
  for (std::size_t i = 0; i < trials_.size(); ++i) {
    if (i != leader_ && !trials_[i]) trials_[i] = std::make_unique<Trial>(setup_, view, fares_);
  }
}

}  // namespace batchsim::policies
