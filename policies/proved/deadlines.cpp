#include "proved/deadlines.hpp"

namespace batchsim::policies {

void Deadlines::add(Release point) {
  Prefix all = groups_.back().end;
  const Cost optimum =
      delivery_cost_ + last_expired(point.time, at_last_point_).bound(all, point.time);
  all.add(point);
  Count orders = point.count;
  Cost residual = optimum - groups_.back().optimum;
  for (; forgotten_ + groups_.size() - 1 > at_last_point_; groups_.pop_back()) {
    const Group& before = groups_.back();
    const Cost left = before.residual_at(point.time);
    if (orders * left <= before.orders * residual) break;
    orders += before.orders;
    residual += left;
  }
  groups_.push_back({all, optimum, point.time, orders, residual});
}

void Deadlines::forget(const View& view) {
  const Time past = std::min(view.now, groups_.back().tight);
  const auto needed =
      std::ranges::find_if(groups_.begin() + 1, groups_.end(),
                           [&](const Group& group) {
                             return group.end.points > view.delivered || !group.expired_by(past);
                           }) -
      1;
  forgotten_ += static_cast<std::size_t>(needed - groups_.begin());
  groups_.erase(groups_.begin(), needed);
  crowded_ = 2 * groups_.size() + 64;
}

}  // namespace batchsim::policies
