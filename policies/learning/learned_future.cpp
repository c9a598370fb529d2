#include "learning/learned_future.hpp"

#include <algorithm>
#include <cmath>

namespace batchsim::policies {
namespace {

constexpr std::size_t most_points_between_fits = 32'768;

/// The values are those of a policy that will be blind. One that goes on seeing ahead pays less for
/// what it holds, the more so the smaller its batches are. Both constants were chosen on Poisson
/// orders.
double window_discount(const Setup& setup, double cycle) {
  const double batch = 2 * to_double(setup.break_even) / cycle;
  return 1 - 0.7 / std::sqrt(batch) * std::min(1.0, 10 * to_double(setup.lookahead) / cycle);
}

}  // namespace

void LearnedFuture::refit(const View& view) {
  const std::size_t seen = view.known.size();
  next_fit_ = seen + std::clamp<std::size_t>(seen / 8, 4, most_points_between_fits);
  Demand demand = fitter_.fit(view);
  scale_ = window_discount(setup_, demand.cycle);
  values_.emplace(std::move(demand), setup_);
}

LearnedFuture::Charge LearnedFuture::at(const View& view, Time edge) {
  Charge charge;
  charge.edge_ = edge;
  if (values_ && !values_->belied_by_silence(view.known.back().time, view.known_until)) {
    charge.values_ = values_->at(edge, edge - view.known.back().time);
    charge.scale_ = scale_;
    return charge;
  }
  charge.closed_ = to_double(hours_.next(edge + Time(1)) - edge - Time(1));
  charge.break_even_ = to_double(setup_.break_even);
  if (values_) return charge;  // The stream may have stopped, so nothing is worth waiting for.
  const auto points = static_cast<double>(view.known.size());
  for (const Release point : view.known.subspan(1))
    charge.rate_ += static_cast<double>(point.count) /
                    to_double(view.known_until - view.known.front().time) * (points - 1.5) /
                    (points - 1);
  return charge;
}

/// For Poisson orders the best rule ships at some number q, and then costs g = LD/q + (q - 1)/2 in
/// each unit of time. The w-th order on hand saves 1/L of that.
double LearnedFuture::Charge::guess(double orders) const {
  const double best = std::max(1.0, std::round(std::sqrt(2 * rate_ * break_even_)));
  const double gain = rate_ * break_even_ / best + (best - 1) / 2;
  return orders >= gain ? break_even_ : orders * (gain - (orders - 1) / 2) / rate_;
}

Time LearnedFuture::next_change(const View& view) const {
  const Time wait =
      values_ ? values_->steady_for(view.known_until, view.known_until - view.known.back().time)
              : (view.known_until - view.known.front().time) / 8 + Time(1);
  // Even if the values stay as they are, the orders' wait up to the edge does not.
  return view.now +
         std::min(wait, time_to_accrue(setup_.delivery_cost() / (view.lead > Time{} ? 8 : 1),
                                       view.pending_orders));
}

}  // namespace batchsim::policies
