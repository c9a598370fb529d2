#include "adaptive/scarcity.hpp"

#include <cmath>

namespace batchsim::policies {

void Scarcity::observe(const RouteView& view) {
  const std::size_t seen = weight_before_.size() - 1;
  if (std::exchange(observed_until_, view.known_until) == view.known_until &&
      view.known.size() <= seen)
    return;
  weight_of_lane_.resize(view.lanes.size());
  for (const RouteOrder& order : view.known.subspan(std::min(view.known.size(), seen))) {
    const auto weight = static_cast<double>(order.count);
    if (weight_of_lane_[order.lane] == 0) lanes_.push_back(order.lane);
    weight_of_lane_[order.lane] += weight;
    weight_before_.push_back(weight_before_.back() + weight);
    weight_times_trip_ += weight * to_double(view.fleet[order.lane].round_trip);
    const double gap = points_.empty() ? 0 : to_double(order.release - points_.back().time);
    for (std::size_t scale = 0; scale < scales; ++scale)
      recent_.at(scale) = recent_.at(scale) * std::exp(-gap / span_of(scale)) + weight;
    if (points_.empty() || gap > 0) points_.push_back({order.release, 0});
    points_.back().count += order.count;
  }
  const double silence = std::max(0.0, to_double(view.known_until - points_.back().time));
  for (std::size_t scale = 0; scale < scales; ++scale)
    lately_.at(scale) = recent_.at(scale) * std::exp(-2 * silence / span_of(scale));
  if (weight_before_.size() > roots_until_) {
    roots_.clear();
    roots_until_ = weight_before_.size() + weight_before_.size() / 16;
  }
  if (!model_) {
    // The model attends to what happens within about its D.
    const double span = std::max(to_double(view.lanes[lanes_[0]].stop), 4 * round_trip());
    model_.emplace(Setup{.break_even = Time(std::llround(std::min(span, 1e16))),
                         .lookahead = setup_.lookahead,
                         .clock = setup_.clock,
                         .day = setup_.day});
  }
  model_->observe({view.now, view.known_until, view.known_until - view.now, points_, 1, {}});
}

/// The weight of the orders that are to be released after now. Beyond the window it goes by the
/// model, or by the latest orders if they have come faster. A burst may go on, but seldom for many
/// times as long again, so it counts only by the root of that factor.
double Scarcity::expected_until(const RouteView& view, Time until) const {
  const std::span<const RouteOrder> visible = view.visible();
  const auto seen = static_cast<std::size_t>(
      std::ranges::upper_bound(visible, until, {}, &RouteOrder::release) - visible.begin());
  double weight = weight_before_[view.released + seen] - weight_before_[view.released];
  if (until > view.known_until)
    weight += model_->between(view.known_until, until) * weight_before_.back() /
              static_cast<double>(points_.size());
  if (model_->fits() == 0 && until < model_->first_chance()) return weight;
  const Grid& grid = model_->demand().grid;
  const double span = grid.covered_by(to_double(until)) - grid.covered_by(to_double(view.now));
  for (std::size_t scale = 0; scale < scales; ++scale) {
    const double times = span / span_of(scale);
    weight = std::max(weight, lately_.at(scale) * (times < 1 ? times : std::sqrt(times)));
  }
  return weight;
}

double Scarcity::sum_of_roots(double weight) {
  constexpr double steps_in_a_doubling = 8;
  const auto step = static_cast<int>(std::lround(steps_in_a_doubling * std::log2(weight)));
  const auto [found, is_new] = roots_.try_emplace(step, 0);
  if (!is_new) return found->second;
  const double share = std::exp2(step / steps_in_a_doubling) / weight_before_.back();
  for (const std::size_t lane : lanes_) {
    const double own = share * weight_of_lane_[lane];
    found->second += own / std::sqrt(own + 2 * setup_.rules.weight_unit);
  }
  return found->second;
}

double Scarcity::cost_for_a_tick(const RouteView& view) {
  observe(view);
  const auto cost_with = [&](Count departures, Time until) {
    const double weight = expected_until(view, until);
    const double roots = weight > 0.01 ? sum_of_roots(weight) / static_cast<double>(departures) : 0;
    return to_double(until - view.now) * roots * roots / 2;
  };
  double most = cost_with(view.vehicles, view.now + Time(std::llround(round_trip())));
  // In a large fleet, one k is much like the next.
  for (Count free = view.free_vehicles(), k = free; k < view.vehicles; k += 1 + k / 3)
    most = std::max(most, cost_with(k, view.returns[static_cast<std::size_t>(k - free)]));
  return most / round_trip();
}

bool Scarcity::is_tight(const RouteView& view) {
  constexpr std::size_t several = 3;
  const double cost = cost_for_a_tick(view) * round_trip();
  if (cost <= several * to_double(view.lanes[lanes_[0]].stop)) return false;
  // With no past to go by, more may follow at once.
  if (view.departures == 0 && view.vehicles == 1) return true;
  return points_.size() > several &&
         to_double(view.known_until - points_[points_.size() - 1 - several].time) < round_trip();
}

}  // namespace batchsim::policies
