#include "adaptive/learned_future.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace batchsim::policies {
namespace {

/// The values are those of a policy that will be blind. One that goes on seeing ahead pays less for
/// what it holds, the more so the smaller its batches are. Both constants were chosen on Poisson
/// orders.
double window_discount(const Setup& setup, double cycle) {
  const double batch = 2 * to_double(setup.break_even) / cycle;
  return 1 - 0.7 / std::sqrt(batch) * std::min(1.0, 10 * to_double(setup.lookahead) / cycle);
}

}  // namespace

Setup LearnedFuture::seen_by(Attends attends, Setup setup) {
  setup.arguments = nullptr;
  if (attends == Attends::to_clusters) {
    setup.rules.max_wait = never;
    setup.rules.due_dates = false;
  }
  return setup;
}

[[gnu::noinline]] void LearnedFuture::find_table() {
  if (std::exchange(fits_, model_.fits()) != model_.fits()) tables_.clear();
  rung_ = model_.rung();
  const Demand& usual = model_.demand();
  const double cycle = cycle_for(model_.factor() * usual.profile.peak() * usual.event_size,
                                 to_double(setup_.break_even));
  scale_ = window_discount(setup_, cycle);
  auto table = tables_.find(rung_);
  if (table == tables_.end()) {
    Demand demand = usual;
    demand.profile.scale(model_.factor());
    demand.cycle = cycle;
    table = tables_.try_emplace(rung_, std::move(demand), setup_).first;
  }
  values_ = &table->second;
}

LearnedFuture::Charge LearnedFuture::at(const Stream& stream, Time edge) {
  model_.observe(stream);
  if (model_.fits() != fits_ || model_.rung() != rung_) find_table();
  Charge charge;
  charge.edge_ = edge;
  if (model_.holds()) {
    charge.values_ = values_->at(edge, edge - stream.known.back().time);
    charge.scale_ = scale_;
    return charge;
  }
  charge.closed_ = to_double(hours_.next(edge + Time(1)) - edge - Time(1));
  charge.least_wait_ = to_double(model_.first_chance() - edge);
  // The end of a pause brings a rush of orders, which any that wait can leave with.
  charge.size_ = model_.fits() > 0 ? to_double(never) : 0;
  for (const Release point : stream.known.first(model_.fits() > 0 ? 0 : stream.known.size()))
    charge.size_ += static_cast<double>(point.count) / static_cast<double>(stream.known.size());
  charge.rate_ = model_.guessed_rate();
  charge.break_even_ = to_double(setup_.break_even);
  return charge;
}

/// For Poisson points of size s, the best rule ships at some number q of them. It then costs
/// g = LD/q + s(q - 1)/2 in each unit of time, and holding fewer orders than g saves the difference
/// until the next point.
double LearnedFuture::Charge::guess(double orders) const {
  const double best = std::max(1.0, std::round(std::sqrt(2 * rate_ * break_even_ / size_)));
  const double gain = rate_ * break_even_ / best + size_ * (best - 1) / 2;
  if (orders >= gain) return break_even_;
  const double points = std::ceil((gain - orders) / size_);
  return break_even_ - points * (gain - orders - size_ * (points - 1) / 2) / rate_;
}

Time LearnedFuture::next_change(const Stream& stream) const {
  const auto accrues = [&](Cost delay) { return time_to_accrue(delay, stream.pending_orders); };
  const Time age = stream.known_until - stream.known.back().time;
  Time wait = std::max(age / 8, accrues(setup_.delivery_cost() / 64));
  if (model_.holds()) {
    const Time to_a_pause(std::llround(std::min(model_.least_pause() - to_double(age), 1e18)));
    wait = std::min(values_->steady_for(stream.known_until, age), std::max(wait, to_a_pause));
  }
  // Even if the values stay as they are, the orders' wait up to the edge does not. Alarms thin out
  // as the delay grows, so that no wait needs many.
  return stream.now +
         std::max(std::min(wait, accrues(setup_.delivery_cost() / (stream.lead > Time{} ? 8 : 1))),
                  accrues(stream.pending_delay / 256));
}

}  // namespace batchsim::policies
