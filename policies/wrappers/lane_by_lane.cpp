#include "wrappers/lane_by_lane.hpp"

namespace batchsim::policies {

Setup LaneByLane::setup_for(const RouteView& view, std::size_t lane) const {
  const FleetLane& terms = view.fleet[lane];
  Setup own{
      .break_even = Time(static_cast<std::int64_t>((view.lanes[lane].stop / terms.finer).ticks())),
      .lookahead = setup_.lookahead,
      .seed = setup_.seed,
      .clock = setup_.clock,
      .rules = terms.rules,
      .ticks_per_unit = setup_.ticks_per_unit,
      .day = setup_.day,
      .resumes = setup_.resumes,
      .tariff = terms.tariff_at_worth,
      .fines = terms.fines};
  if (terms.fines != nullptr) own.due_after = std::exchange(own.rules.max_wait, never);
  return own;
}

void LaneByLane::take_surprise(bool /*rewritten*/) { std::ranges::fill(news_, 1); }

RouteDecision LaneByLane::decide_trip(const RouteView& view) {
  news_.resize(view.lanes.size(), 1);
  for (const std::size_t lane : view.changed) news_[lane] = 1;
  for (; seen_ < view.known.size(); ++seen_) news_[view.known[seen_].lane] = 1;

  const auto is_fuller = [&](const RouteLane& a, const RouteLane& b) {
    return std::tie(b.real_pending_orders, a.name) < std::tie(a.real_pending_orders, b.name);
  };
  Time alarm = begin(view);
  std::optional<std::size_t> fullest;
  const char* reason = nullptr;
  for (const std::size_t lane : view.pending) {
    const FleetLane& terms = view.fleet[lane];
    const Decision own = terms.booked ? Decision::deliver("this departure was booked")
                                      : ask(view, lane, std::exchange(news_[lane], 0) != 0);
    const Time leaves = own.delivers() ? OpeningHours(terms.rules).next(view.now) : own.alarm();
    if (leaves > view.now) {
      alarm = std::min(alarm, leaves);
      continue;
    }
    has_lacked_a_vehicle_ = has_lacked_a_vehicle_ || view.free_vehicles() == 0;
    if (!has_a_vehicle(view)) hold(lane);
    if (fullest && !is_fuller(view.lanes[lane], view.lanes[*fullest])) continue;
    fullest = lane;
    reason = own.reason();
  }
  if (!has_a_vehicle(view)) return RouteDecision::wait_until(alarm, "no vehicle is at the dock");
  return fullest ? RouteDecision::serve({*fullest}, reason)
                 : RouteDecision::wait_until(alarm, "no lane is worth a vehicle yet");
}

void OnEachLane::take_surprise(bool rewritten) {
  LaneByLane::take_surprise(rewritten);
  for (Seat& seat : seats_) {
    seat.is_upset = true;
    seat.answer = Decision::wait("");
  }
}

Time OnEachLane::begin(const RouteView& view) {
  seats_.resize(view.lanes.size());
  return never;
}

Decision OnEachLane::ask(const RouteView& view, std::size_t lane, bool has_news) {
  Seat& seat = seats_[lane];
  if (!has_news && seat.answer.alarm() > view.now) return seat.answer;
  const View own = view.lane_view(lane);
  // To say "deliver" books the lane, so that answer stands until the lane has left.
  if (std::exchange(seat.deliveries, own.deliveries) == own.deliveries && seat.answer.delivers())
    return seat.answer;
  if (!seat.policy) {
    Setup its = setup_for(view, lane);
    if (setup().forecast_of_lane)
      its.forecast = seat.forecast = setup().forecast_of_lane(lane, view.lanes[lane].name);
    seat.is_upset = seat.is_upset || own.pending_delay > Cost{} || its.resumes;
    seat.policy = make_(its);
  }
  if (std::exchange(seat.is_upset, false)) seat.policy->take_surprise(true);
  return seat.answer = seat.policy->decide(own);
}

}  // namespace batchsim::policies
