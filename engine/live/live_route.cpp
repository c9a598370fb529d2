#include "live/live_route.hpp"

namespace batchsim::live {

std::size_t LiveRoute::add_lane(LiveLane& lane) {
  lanes_.push_back(&lane);
  if (kernel_) tell_of(lane);
  return lanes_.size() - 1;
}

void LiveRoute::tell_of(const LiveLane& lane) {
  const Lane terms = setting_.terms_for(lane.name(), {});
  kernel_->add_lane(
      lane.name(), Count{rules_.weight_unit} * terms.break_even(setting_.study.scale.break_even()));
  promises_.push_back(terms.rules().max_wait);
}

RouteOrder LiveRoute::order_for(std::size_t lane, const OpenOrder& order) const {
  const Time release = order.release - setting_.origin;
  const Time due = std::min(order.due == never ? never : order.due - setting_.origin,
                            promise({.max_wait = promises_[lane]}, release));
  return {release,     lane, weight_of(order.count, order.priority, rules_.weight_unit),
          order.count, due,  OpeningHours(rules_).latest_departure(release, due)};
}

bool LiveRoute::add(std::size_t lane, OpenOrder&& order, Time now) {
  const bool surprise = setting_.is_surprise(order.release, now, last_event_);
  if (surprise || weight_unit_with(rules_.weight_unit, order.priority) != rules_.weight_unit)
    stop();
  if (kernel_) kernel_->add(order_for(lane, order));
  lanes_[lane]->add(std::move(order), now);
  return surprise;
}

void LiveRoute::start(Time now) {
  LaneDetails details = setting_.terms_for(lanes_[0]->name(), {}).details();
  details.route = std::make_shared<const Route>();
  bool resumes = false;
  for (const LiveLane* lane : lanes_) {
    details.rules.weight_unit = std::lcm(details.rules.weight_unit, lane->weight_unit());
    resumes = resumes || !lane->past().empty() ||
              (!lane->open().empty() && lane->open().front().release < now);
  }
  Lane terms(std::vector<Release>(), setting_.study.rules->route_name(lanes_[0]->name()));
  terms.set_details(std::move(details));
  rules_ = terms.rules();
  contender_ =
      start_policy(setting_.study, setting_.cell(), terms, setting_.clock, {0, 0, resumes});
  kernel_ = std::make_unique<RouteSimulation>(
      contender_.outlook, rules_,
      contender_.outlook.break_even / rules_.weight_unit + setting_.study.scale.break_even());
  promises_.clear();
  std::vector<RouteOrder> past;
  std::vector<RouteOrder> open;
  for (std::size_t i = 0; i < lanes_.size(); ++i) {
    tell_of(*lanes_[i]);
    for (const auto [time, weight] : lanes_[i]->past())
      past.push_back(
          {time - setting_.origin, i, weight * (rules_.weight_unit / lanes_[i]->weight_unit())});
    for (const OpenOrder& order : lanes_[i]->open()) open.push_back(order_for(i, order));
  }
  for (auto* some : {&past, &open}) std::ranges::stable_sort(*some, {}, &RouteOrder::release);
  for (const RouteOrder& orders : past) kernel_->remember(orders);
  for (const RouteOrder& orders : open) kernel_->add(orders);
  kernel_->start_at(now - setting_.origin);
}

void LiveRoute::run(Time now, Time until, std::vector<Left>& left, bool closing) {
  if (!kernel_) start(now);
  if (closing) kernel_->close(now - setting_.origin);
  for (Time next; (next = next_time(now)) <= until && next != never;) {
    last_event_ = next;
    for (const RouteSimulation::Stop& stop : kernel_->step(contender_.for_the_route())) {
      Left& one = left.emplace_back(lanes_[stop.lane]->note({next, stop.real_orders, {}}));
      one.cause = stop.cause;
      one.reason = stop.reason;
    }
  }
}

Time LiveRoute::next_time(Time now) const {
  if (kernel_)
    return kernel_->next_time() == never ? never : kernel_->next_time() + setting_.origin;
  Time next = never;
  for (const LiveLane* lane : lanes_)
    next = lane->open().empty() ? next : std::min(next, lane->open().front().release);
  return std::max(now, next);
}

bool LiveRoute::is_certified() const {
  const Certificates* record = kernel_ ? contender_.policy->certificates() : nullptr;
  return record == nullptr || record->uncertified == 0;
}

}  // namespace batchsim::live
