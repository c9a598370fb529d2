#include "simulation/route_desk.hpp"

namespace batchsim {

RouteDesk::RouteDesk(WholeDepot& depot, const Outlook& outlook, Count unit, Time default_d,
                     bool shared)
    : depot_(depot),
      outlook_(outlook),
      unit_(unit),
      alarm_(outlook.break_even / unit + default_d),
      shared_(shared) {
  if (outlook.sight == Sight::none) outlook_.lookahead = {};
  if (outlook.sight == Sight::next_point && !is_alone()) outlook_.sight = Sight::window;
}

void RouteDesk::add_lane(std::string name, LaneSetup lane) {
  const Count finer = unit_ / lane.queue.rules.weight_unit;
  lanes_.push_back(
      {std::move(name), is_alone() ? Cost{} : as_worth(finer * lane.delivery, outlook_.worth)});
  cursors_.emplace_back();
  FleetLane& own = fleet_.emplace_back(FleetLane{
      .round_trip = {},
      .rules = lane.queue.rules,
      .fines = lane.queue.fines,
      .tariff = lane.queue.card,
      .finer = finer,
      .tariff_at_worth = lane.card_at_worth != nullptr ? lane.card_at_worth : lane.queue.card});
  if (const FleetTerms* terms = lane.queue.fleet) {
    own.round_trip = terms->round_trip;
    own.service = terms->service;
    if (terms->premium) own.premium = as_worth(unit_ * *terms->premium, outlook_.worth);
  }
  lane.name = lanes_.back().name;
  lane.outlook = outlook_;
  if (!is_alone())  // By itself, a lane would pay for the trip and for its stop.
    lane.outlook.break_even =
        outlook_.break_even / finer + Time(static_cast<std::int64_t>(lane.delivery.ticks()));
  depot_.add_lane(lane);
}

bool RouteDesk::add(std::size_t lane, const Lot& lot, Time now) {
  const auto [place, rewrites] = depot_.add(lane, lot, now);
  rewrites_ += rewrites ? 1 : 0;
  if (place < cursors_[lane].seen) {
    ++cursors_[lane].seen;
    unsorted_.push_back(route_order(depot_.bay(lane).backlog.queue().lots[place], lane, unit_));
  }
  return released_ < known_.size() && lot.release < known_.back().release;
}

Time RouteDesk::last_call() const {
  if (pending_.empty() || alarm_.time() != never || next_return() != never) return never;
  Time last_release = Time{} - never;
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    const auto& bay = depot_.bay(lane);
    if (bay.next_release != never || bay.booked) return never;
    if (!bay.points().empty()) last_release = std::max(last_release, bay.points().back().time);
  }
  return alarm_.last_call(now_, last_release);
}

Time RouteDesk::next_return() const {
  const std::span<const Time> returns = depot_.ledger().fleet().returns(now_);
  return pending_.empty() || returns.empty() ? never : returns.front();
}

View RouteDesk::view_of(std::size_t lane) const {
  View view = depot_.view_at(lane, now_);
  if (!is_alone()) view.known_until = now_ + outlook_.lookahead;
  return view;
}

Cost RouteDesk::spent() const {
  const Tally& all = depot_.ledger().tally();
  const Cost own = outlook_.worth == 1
                       ? all.cost()
                       : all.delay + Cost(static_cast<Wide>(outlook_.worth * to_double(all.fares)));
  return all.parts == unit_ ? own : unit_ * own / all.parts;
}

/// A view points into lists that move as they grow, so it is made afresh for each question.
RouteView RouteDesk::question() const {
  const Time known_until = is_alone() ? depot_.question().known_until : now_ + outlook_.lookahead;
  const Tally& books = depot_.ledger().tally();
  return {.now = now_,
          .known_until = known_until,
          .trip = 1 * as_worth(outlook_.break_even, outlook_.worth),
          .lanes = lanes_,
          .pending = pending_,
          .changed = changed_,
          .known = known_,
          .released = released_,
          .trip_leaves = depot_.ledger().last_trip() == now_,
          .fleet = fleet_,
          .vehicles = depot_.ledger().fleet().size(),
          .returns = depot_.ledger().fleet().returns(now_),
          .worth = outlook_.worth,
          .departures = depot_.ledger().has_trips() ? books.trips : books.deliveries,
          .spent = spent(),
          .rewrites = rewrites_,
          .views = this};
}

void RouteDesk::take_the_lanes_events(Time now) {
  while (depot_.next_time() <= now && !depot_.hands_out_next()) {
    const std::size_t lane = depot_.next_lane();
    depot_.step();
    follow(lane);
    if (is_alone()) break;  // Its alarm stands until the answer.
  }
  // On a route with a capacity, one lane's release may book others.
  for (const Booking& booking : depot_.bookings()) fleet_[booking.lane].booked = true;
}

/// Brings the route's view of a lane up to date, after something has happened there.
void RouteDesk::follow(std::size_t lane) {
  const auto& bay = depot_.bay(lane);
  const View& own = bay.view;
  const Queue& queue = bay.backlog.queue();
  Cursor& cursor = cursors_[lane];
  OpeningHours hours(queue.rules);
  for (; cursor.seen < queue.size() && !own.known.empty() &&
         queue.release(cursor.seen) <= own.known.back().time;
       ++cursor.seen) {
    // As in a `View`, a point that a full vehicle has split shows only its rest.
    if (cursor.seen >= bay.backlog.departed().size() || own.taken == 0 ||
        queue.release(cursor.seen) < own.pending().front().time)
      unsorted_.push_back(route_order(queue.lot(cursor.seen, hours), lane, unit_));
  }

  fleet_[lane].booked = bay.booked;
  RouteLane& shown = lanes_[lane];
  const Count finer = unit_ / queue.rules.weight_unit;
  const Count weight = finer * own.pending_weight();
  const std::size_t events = own.released + static_cast<std::size_t>(own.deliveries);
  if (std::exchange(cursor.events, events) == events && weight == shown.pending_orders) return;
  changed_.push_back(lane);
  if (weight > 0 && shown.pending_orders == 0) {
    cursor.place = pending_.size();
    pending_.push_back(lane);
  } else if (weight == 0 && shown.pending_orders > 0) {
    cursors_[pending_.back()].place = cursor.place;
    pending_[cursor.place] = pending_.back();
    pending_.pop_back();
  }
  shown.pending_orders = weight;
  shown.real_pending_orders = own.real_pending_orders();
  shown.moment = weight * own.now - finer * own.pending_delay;
  shown.oldest = weight > 0 ? own.pending().front().time : never;
  if (weight > 0 && !queue.plain()) shown.oldest -= bay.backlog.open().front().head_start;
  shown.latest_departure = own.latest_departure;
}

/// `known` only grows at its end. So an order that came late is shown no earlier than the last.
void RouteDesk::sort_in() {
  if (unsorted_.size() > 1) {
    std::ranges::stable_sort(unsorted_, [&](const RouteOrder& a, const RouteOrder& b) {
      return std::tie(a.release, lanes_[a.lane].name) < std::tie(b.release, lanes_[b.lane].name);
    });
  }
  const Time last = known_.empty() ? Time{} - never : known_.back().release;
  for (RouteOrder& order : unsorted_) order.release = std::max(order.release, last);
  const std::size_t shown = known_.size();
  for (const RouteOrder& order : unsorted_) {
    // A live lane keeps a lot for each order. A run of the same orders shows a point whole.
    if (known_.size() > shown && known_.back().lane == order.lane &&
        known_.back().release == order.release && !depot_.bay(order.lane).backlog.shows_lots()) {
      known_.back().count += order.count;
      known_.back().real_count += order.real_count;
    } else {
      known_.push_back(order);
    }
  }
  unsorted_.clear();
}

void RouteDesk::take_events() {
  if (!begun_) {  // The orders that had left before it began are known too.
    for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
      for (const Lot& lot : depot_.bay(lane).backlog.departed())
        unsorted_.push_back(route_order(lot, lane, unit_));
      cursors_[lane].seen = depot_.bay(lane).backlog.departed().size();
    }
  }
  const Time now = next_time();
  is_last_call_ = now < std::min({depot_.next_time(), alarm_.time(), next_return()});
  if (now == alarm_.time()) alarm_.ring(now_);
  forced_ = forced_ || is_last_call_;
  now_ = now;
  take_the_lanes_events(now);
  sort_in();
  begun_ = true;
  for (; released_ < known_.size() && known_[released_].release <= now; ++released_)
    alarm_.note_a_release();
  alarm_.set(never);
}

void RouteDesk::decide(RoutePolicy& policy) {
  for (bool sent = true; sent;) {
    while (!pending_.empty() && ask(policy)) continue;
    for (sent = false; depot_.hands_out_next() && depot_.next_time() <= now_;
         take_the_lanes_events(now_)) {
      const std::optional<std::size_t> lane = depot_.hand_out();
      if (lane) follow(*lane);
      sent = sent || lane;
    }
    if (sent) alarm_.set(never);
  }
}

/// Returns whether the answer has sent some lane.
bool RouteDesk::ask(RoutePolicy& policy) {
  const bool last_call = is_last_call_ || depot_.bay().wake == Wake::end;
  const bool alone = is_alone();
  if (alone && depot_.bay().booked) return false;
  const RouteView view = question();
  const RouteDecision decision =
      last_call ? RouteDecision::serve(pending_, forced_reason) : policy.decide_trip(view);
  changed_.clear();
  reason_ = decision.reason != nullptr ? decision.reason : "";
  const Decision own = decision.lanes.empty()
                           ? Decision::wait_until(decision.alarm, decision.reason)
                           : Decision::deliver(decision.reason);
  if (alone) depot_.tell(own, policy);
  if (!own.delivers()) alone ? depot_.answer(own) : alarm_.set(own.alarm());

  const std::size_t waiting = pending_.size();
  for (const std::size_t lane : decision.lanes) {
    if (lane >= lanes_.size()) throw PolicyError("it serves a lane that the route does not have");
    if (lanes_[lane].pending_orders == 0 || (depot_.bay(lane).booked && !depot_.shares_vehicles()))
      continue;
    if (!alone) depot_.wake(lane, now_);
    depot_.answer(own, lane, alone ? nullptr : reason_.c_str());
    follow(lane);
  }
  return pending_.size() < waiting;
}

}  // namespace batchsim
