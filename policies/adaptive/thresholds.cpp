#include "adaptive/thresholds.hpp"

#include "adaptive/fleet_view.hpp"

namespace batchsim::policies {
namespace {

class Threshold final : public RoutePolicy {
 public:
  /// What has to reach the price of a vehicle.
  enum class Measure {
    nothing,
    delay,  ///< That of the pending orders.
    lull    ///< Their delay since the latest of them came. It lets a burst finish.
  };

  /// A vehicle's time is worth that of so many waiting `orders`, or more if few vehicles are left.
  Threshold(Measure measure, double orders, bool avoids_fines = false)
      : measure_(measure), orders_(orders), avoids_fines_(avoids_fines) {}

  RouteDecision decide_trip(const RouteView& view) override {
    if (!has_a_vehicle(view)) return RouteDecision::wait(no_vehicle);
    const Time window = view.known_until - view.now;
    Time alarm = never;
    ready_.clear();
    for (const std::size_t lane : view.pending) {
      const FleetLane& terms = view.fleet[lane];
      if (terms.booked) continue;
      const Time time = std::min(time_to_leave(view, lane),
                                 avoids_fines_ ? next_last_chance(view, lane, view.now) : never);
      const Time opens = OpeningHours(terms.rules).next(view.now);
      const auto next = std::ranges::upper_bound(terms.points, view.now, {}, &Release::time);
      const bool nothing_comes_first =
          time <= view.known_until && (next == terms.points.end() || time < next->time);
      if (nothing_comes_first && opens == view.now) {
        ready_.push_back(lane);
      } else {
        alarm = std::min(alarm, std::max(opens, time > view.known_until ? time - window : time));
      }
    }
    return ready_.empty() ? RouteDecision::wait_until(alarm, "no lane is worth a vehicle")
                          : RouteDecision::serve({fullest(ready_, view)}, "it is worth a vehicle");
  }

 private:
  double price_of_a_vehicle(const RouteView& view, std::size_t lane) const {
    const FleetLane& terms = view.fleet[lane];
    const double flat = to_double(flat_price(view, lane));
    const double hiring = to_double(terms.premium.value_or(Cost{}));
    if (view.free_vehicles() == 0) return flat + hiring;
    const double scarcity = static_cast<double>(view.returns.size() + 1) /
                            static_cast<double>(view.free_vehicles() * view.vehicles);
    const double time = orders_ * static_cast<double>(terms.finer * terms.rules.weight_unit) *
                        to_double(terms.round_trip) * scarcity;
    return flat + (terms.premium ? std::min(time, hiring) : time);
  }

  Time time_to_leave(const RouteView& view, std::size_t lane) const {
    if (measure_ == Measure::nothing) return view.now;
    const RouteLane& own = view.lanes[lane];
    const Cost so_far = measure_ == Measure::delay
                            ? own.delay_at(view.now)
                            : own.pending_orders * (view.now - latest_release(view, lane));
    return after_a_delay_of(price_of_a_vehicle(view, lane) - to_double(so_far), view.now,
                            own.pending_orders);
  }

  Measure measure_;
  double orders_;
  bool avoids_fines_;
  std::vector<std::size_t> ready_;
};

}  // namespace

std::vector<std::unique_ptr<RoutePolicy>> make_thresholds(const RouteView& view) {
  using enum Threshold::Measure;
  std::vector<std::unique_ptr<RoutePolicy>> rules;
  rules.push_back(std::make_unique<Threshold>(nothing, 0));
  for (const double orders : {0, 1, 4, 16, 64}) {
    if (orders > 0 && view.vehicles == 0) break;
    rules.push_back(std::make_unique<Threshold>(delay, orders));
    rules.push_back(std::make_unique<Threshold>(lull, orders));
  }
  if (view.fleet[0].fines != nullptr) {
    rules.push_back(std::make_unique<Threshold>(delay, 0, true));
    rules.push_back(std::make_unique<Threshold>(lull, 0, true));
  }
  return rules;
}

}  // namespace batchsim::policies
