#include "simulation/route_simulation.hpp"

#include "model/parallel.hpp"
#include "offline/replay.hpp"
#include "simulation/lane_simulation.hpp"

namespace batchsim {

RouteSimulation::RouteSimulation(const Outlook& outlook, const DispatchRules& rules, Time patience)
    : lookahead_(outlook.sight == Sight::none ? Time{} : outlook.lookahead),
      patience_(patience),
      hours_(rules),
      view_{Time{} - never, {}, 1 * outlook.break_even} {}

void RouteSimulation::add_lane(std::string name, Cost stop) {
  lanes_.push_back({std::move(name), stop});
  places_.push_back(0);
  promises_.add_lane();
}

void RouteSimulation::remember(const RouteOrder& orders) {
  orders_.push_back(orders);
  shown_ = view_.released = orders_.size();
}

void RouteSimulation::add(const RouteOrder& orders) {
  const auto before = [](const RouteOrder& a, const RouteOrder& b) {
    return std::tie(a.release, a.lane) < std::tie(b.release, b.lane);
  };
  const bool last = orders_.size() == shown_ || !before(orders, orders_.back());
  orders_.insert(last ? orders_.end()
                      : std::upper_bound(orders_.begin() + static_cast<std::ptrdiff_t>(shown_),
                                         orders_.end(), orders, before),
                 orders);
}

Time RouteSimulation::forced_time() const {
  const bool stuck =
      !pending_.empty() && view_.released == orders_.size() && alarm_ == never && opens_ == never;
  return stuck ? std::max({closed_at_, view_.now, orders_.back().release + patience_}) : never;
}

Time RouteSimulation::next_time() const {
  const Time release = view_.released < orders_.size() ? orders_[view_.released].release : never;
  const Time entry =
      !pending_.empty() && shown_ < orders_.size() ? orders_[shown_].release - lookahead_ : never;
  return std::max(floor_,
                  std::min({release, entry, alarm_, opens_, promises_.next_time(), forced_time()}));
}

void RouteSimulation::release(const RouteOrder& orders) {
  RouteLane& lane = lanes_[orders.lane];
  if (lane.pending_orders == 0) {
    places_[orders.lane] = pending_.size();
    pending_.push_back(orders.lane);
  }
  lane.pending_orders += orders.count;
  lane.real_pending_orders += orders.real_count;
  lane.moment += orders.count * orders.release;
  lane.oldest = std::min(lane.oldest, orders.release);
  lane.latest_departure = std::min(lane.latest_departure, orders.latest);
  if (orders.latest != never)
    promises_.set(orders.lane, hours_.next(std::max(view_.now, lane.latest_departure)));
  changed_.push_back(orders.lane);
  alarms_in_a_row_ = 0;
}

void RouteSimulation::serve(std::size_t number, Cause cause, const char* reason) {
  RouteLane& lane = lanes_[number];
  if (lane.pending_orders == 0) return;
  stops_.push_back(
      {view_.now, number, lane.pending_orders, lane.real_pending_orders, lane.delay_at(view_.now),
       cause,
       cause == Cause::decision ? reason : departure_reasons.at(static_cast<std::size_t>(cause))});
  lane = {std::move(lane.name), lane.stop};
  places_[pending_.back()] = places_[number];
  pending_[places_[number]] = pending_.back();
  pending_.pop_back();
  promises_.set(number, never);
  changed_.push_back(number);
}

/// Returns whether the answer has sent some lane.
bool RouteSimulation::ask(RoutePolicy& policy) {
  view_.lanes = lanes_;
  view_.pending = pending_;
  view_.changed = changed_;
  view_.known = std::span(orders_).first(shown_);
  view_.trip_leaves = !stops_.empty();
  const RouteDecision decision = policy.decide_trip(view_);
  changed_.clear();
  reason_ = reasons_.emplace_back(decision.reason != nullptr ? decision.reason : "").c_str();
  alarm_ = decision.lanes.empty() ? decision.alarm : never;
  if (alarm_ != never && (alarm_ <= view_.now || alarm_ > limits::latest_alarm ||
                          ++alarms_in_a_row_ > limits::alarms_in_a_row))
    refuse_alarm(alarm_, view_.now, alarms_in_a_row_);
  const std::size_t before = stops_.size();
  const Time open = hours_.next(view_.now);
  for (const std::size_t lane : decision.lanes) {
    if (lane >= lanes_.size()) throw PolicyError("it serves a lane that the route does not have");
    if (open == view_.now) {
      serve(lane, Cause::decision, reason_);
    } else if (lanes_[lane].pending_orders > 0 && !booked(lane)) {
      booked_.push_back(lane);
      opens_ = open;
    }
  }
  return stops_.size() > before;
}

std::span<const RouteSimulation::Stop> RouteSimulation::step(RoutePolicy& policy) {
  const Time now = next_time();
  const bool last_call = forced_time() <= now;
  stops_.clear();
  reasons_.clear();
  reason_ = "";
  view_.now = floor_ = now;
  view_.known_until = now + lookahead_;
  while (shown_ < orders_.size() && orders_[shown_].release <= view_.known_until) ++shown_;
  for (; view_.released < shown_ && orders_[view_.released].release <= now; ++view_.released)
    release(orders_[view_.released]);

  if (opens_ <= now) {
    for (const std::size_t lane : std::exchange(booked_, {})) serve(lane, Cause::booked, nullptr);
    opens_ = never;
  }
  while (promises_.next_time() <= now) serve(promises_.next_lane(), Cause::promise, nullptr);
  if (last_call) {
    struct Everything final : RoutePolicy {
      RouteDecision decide_trip(const RouteView& view) override {
        return RouteDecision::serve({view.pending.begin(), view.pending.end()},
                                    "forced: no event or alarm is left");
      }
    } everything;
    forced_ = true;
    ask(everything);
  }
  while (!last_call && !pending_.empty() && ask(policy)) continue;
  if (pending_.empty()) alarm_ = never;
  return stops_;
}

namespace {

/// Gives each departure of a replay the cause and the reason that it had.
struct Narrator final : Observer {
  void at_stop(std::size_t lane) override {
    next = by_lane[lane].begin();
    observer->at_stop(lane);
  }
  void departed(Wake /*wake*/, const Departure& departure) override {
    Departure told = departure;
    told.cause = next->first;
    told.reason = next++->second.c_str();
    observer->departed(told.cause == Cause::decision ? Wake::trip : Wake::rule, told);
  }

  Observer* observer = nullptr;
  std::vector<std::vector<std::pair<Cause, std::string>>> by_lane;
  std::vector<std::pair<Cause, std::string>>::const_iterator next;
};

}  // namespace

Outcome simulate_route(const Lane& route, RoutePolicy& policy, const Outlook& outlook, Time general,
                       Observer* observer) {
  const Count unit = route.rules().weight_unit;
  RouteSimulation kernel(outlook, route.rules(), outlook.break_even / unit + general);
  for (const Lane& lane : route.stops())
    kernel.add_lane(lane.name(), unit * lane.real_break_even(general));
  for (const RouteOrder& orders : route.route()->orders) kernel.add(orders);
  kernel.close();

  std::vector<Delivery> schedule;
  Narrator narrator;
  narrator.observer = observer;
  narrator.by_lane.resize(route.stops().size());
  for (std::size_t steps = 0; kernel.next_time() != never; check_stop(64 * ++steps - 1)) {
    for (const RouteSimulation::Stop& stop : kernel.step(policy)) {
      const Count finer = unit / route.stops()[stop.lane].rules().weight_unit;
      schedule.push_back({stop.time, stop.orders / finer, stop.delay / finer, 1, stop.lane});
      if (observer != nullptr) narrator.by_lane[stop.lane].emplace_back(stop.cause, stop.reason);
    }
  }
  Outcome outcome = replay(route, general, schedule, observer != nullptr ? &narrator : nullptr);
  outcome.forced = kernel.forced() ? 1 : 0;
  if (const Certificates* record = policy.certificates()) outcome.uncertified = record->uncertified;
  return outcome;
}

}  // namespace batchsim
