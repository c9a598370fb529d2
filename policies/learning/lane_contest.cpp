#include "learning/lane_contest.hpp"

#include <utility>

#include "model/rate_card.hpp"

namespace batchsim::policies {

/// A planner's run on the real lane's orders, from the real lane's state at one question on.
class LaneContest::Trial {
 public:
  Trial(const Setup& setup, const View& real, Cost fares)
      : setup_(setup),
        kernel_({{}, {}, setup.rules, {}, static_cast<const RateCard*>(setup.tariff)},
                {setup.break_even, setup.lookahead,
                 real.lead > Time{} ? WindowModel::full : WindowModel::next}),
        first_point_(real.delivered),
        first_row_(real.departed.size()),
        copied_(real.queue.empty() ? first_point_ : first_row_) {
    copy_orders(real, 0);
    kernel_.join_at(real.now);
    asks_ = kernel_.step();
    excess_ = excess(real, fares);
  }

  /// Runs `planner` up to the real lane's time, and gives how much more than that lane it has cost
  /// since the last call. `fares` are what that lane has paid for its deliveries.
  double catch_up(Policy& planner, const View& real, Cost fares) {
    copy_orders(real, real.taken);
    // Like the real lane, it stops after the events of the present instant and before the answer.
    for (; kernel_.view().now < real.now; asks_ = kernel_.step()) {
      if (std::exchange(asks_, false)) {
        View view = kernel_.question();  // It gets the whole past, which the copy does not have.
        view.known = real.known.first(first_point_ + view.known.size());
        view.delivered += first_point_;
        view.released += first_point_;
        view.departed = rows_of(real).first(first_row_ + view.departed.size());
        kernel_.answer(planner.decide(view));
      }
      if (kernel_.next_time() > real.now) break;
    }
    const double before = std::exchange(excess_, excess(real, fares));
    return excess_ - before;
  }

 private:
  /// Those that have left, and then those of the queue.
  static std::span<const Consignment> rows_of(const View& view) {
    assert(view.departed.data() + view.departed.size() == view.queue.data());
    return {view.departed.data(), view.departed.size() + view.queue.size()};
  }

  /// `taken` orders of the first pending point have left, and the view shows only its rest.
  void copy_orders(const View& real, Count taken) {
    const std::span<const Consignment> rows = rows_of(real);
    for (; rows.empty() && copied_ < real.known.size(); ++copied_) {
      const Count count = real.known[copied_].count + (copied_ == real.delivered ? taken : 0);
      kernel_.add({real.known[copied_].time, count, never, never, count}, count);
    }
    for (; copied_ < rows.size(); ++copied_) {
      Consignment row = rows[copied_];
      if (!setup_.rules.loads && row.release == real.queue[0].release) {
        taken -= copied_ < real.departed.size() ? row.count : 0;
        row.load = row.count += copied_ == real.departed.size() ? taken : 0;
      }
      kernel_.add(row, setup_.rules.priorities ? real.real_counts[copied_] : row.count);
    }
  }

  double excess(const View& real, Cost fares) const {
    const double price = to_double(setup_.break_even);
    const auto cost_of = [&](const View& view, Cost paid, std::size_t rows_gone) {
      const Cost delay = view.delay_at(real.now);
      double cost =
          to_double(paid + view.past_delay + delay) + still_to_pay(to_double(delay), price);
      if (setup_.tariff == nullptr) return cost;
      const auto rest = rows_of(real).subspan(rows_gone);
      const auto end = std::ranges::upper_bound(rest, real.now, {}, &Consignment::release);
      if (end != rest.begin()) cost += to_double(setup_.tariff->fare({rest.begin(), end})) - price;
      return cost;
    };
    return cost_of(kernel_.view(), kernel_.tally().fares,
                   first_row_ + kernel_.backlog().departed().size()) -
           cost_of(real, fares, real.departed.size());
  }

  const Setup& setup_;
  LaneSimulation<Features{.ruled = true, .window = true}> kernel_;
  std::size_t first_point_;  // These three count in the real lane's points or rows.
  std::size_t first_row_;
  std::size_t copied_;
  double excess_ = 0;
  bool asks_ = false;  // The kernel awaits an answer.
};

LaneContest::LaneContest(const Setup& setup, std::vector<std::unique_ptr<PatientPolicy>> planners)
    : setup_(setup),
      planners_(std::move(planners)),
      trials_(planners_.size()),
      standings_(planners_.size()) {
  setup_.arguments = nullptr;
}

LaneContest::~LaneContest() = default;

/// A trial takes about as long as a run. So on a lane with a long past, trials are samples.
void LaneContest::review(const View& view) {
  constexpr Count trial_length = 128;
  constexpr Count longest_rest = 4096;
  const auto unbilled = view.departed.subspan(std::exchange(billed_, view.departed.size()));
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
