// After the can-order policies of inventory control (Balintfy, 1964).

#include <cmath>
#include <utility>

#include "simulation/event_queue.hpp"
#include "types.hpp"

namespace batchsim::policies {
namespace {

/// A lane is ripe once its delay has reached its stop. The excesses of the ripe lanes add up to one
/// line in time, so a question takes a time that is logarithmic in the lanes.
class CanOrder final : public RoutePolicy {
 public:
  explicit CanOrder(const Setup& setup)
      : join_(setup.get<double>("join").value_or(0)), hours_(setup.rules) {
    if (join_ < 0 || join_ > 1) throw std::invalid_argument("join must lie between 0 and 1");
    if (!setup.shares_trips) join_ = 1;  // There is no trip to join.
  }

  RouteDecision decide_trip(const RouteView& view) override {
    while (parts_.size() < view.lanes.size()) {
      parts_.emplace_back();
      ripens_.add_lane();
      joins_.add_lane();
    }
    for (std::size_t lane = 0; is_lost_ && lane < view.lanes.size(); ++lane) update(view, lane);
    is_lost_ = false;
    for (const std::size_t lane : view.changed) update(view, lane);
    while (ripens_.next_time() <= view.now) update(view, ripens_.next_lane());

    const Time due =
        sum_.orders > 0
            ? view.now +
                  time_to_accrue(view.trip - sum_.orders * view.now + sum_.offset, sum_.orders)
            : never;
    if (!view.trip_leaves && due > view.now)
      return RouteDecision::wait_until(std::min(due, ripens_.next_time()),
                                       "the lanes' excesses do not yet pay for a trip");
    if (const Time open = hours_.next(view.now); open > view.now)
      return RouteDecision::wait_until(open, "the dock is closed");
    std::vector<std::size_t> lanes;
    for (; joins_.next_time() <= view.now; joins_.set(lanes.back(), never))
      lanes.push_back(joins_.next_lane());
    if (lanes.empty())
      return RouteDecision::wait_until(ripens_.next_time(), "no other lane is worth a stop");
    return RouteDecision::serve(std::move(lanes), "the lanes' excesses pay for a trip");
  }

  void take_surprise(bool /*rewritten*/) override { is_lost_ = true; }

 private:
  /// An excess is orders * time - offset.
  struct Excess {
    Count orders = 0;
    Cost offset;
  };

  void update(const RouteView& view, std::size_t number) {
    const RouteLane& lane = view.lanes[number];
    const auto when = [&](Cost delay) {
      return lane.pending_orders > 0 ? lane.when_delay_reaches(delay, view.now) : never;
    };
    const Time ripe = when(lane.stop);
    const Excess old = std::exchange(
        parts_[number],
        ripe == view.now ? Excess{lane.pending_orders, lane.moment + lane.stop} : Excess{});
    sum_ = {sum_.orders + parts_[number].orders - old.orders,
            sum_.offset + parts_[number].offset - old.offset};
    ripens_.set(number, ripe > view.now ? ripe : never);
    joins_.set(number, when(std::min(lane.stop, Cost(std::llround(join_ * to_double(lane.stop))))));
  }

  double join_;
  OpeningHours hours_;
  std::vector<Excess> parts_;
  Excess sum_;
  EventQueue ripens_;
  EventQueue joins_;
  bool is_lost_ = false;  // Any lane may have changed.
};

}  // namespace

PolicyType canorder() {
  return {.name = "canorder",
          .rule = "on a route: the lanes' delays beyond their stops add up to the trip's cost",
          .make = make<CanOrder>,
          .parameters =
              {{"join", Parameter::Kind::number,
                "a trip serves each lane whose delay is at least so many stops: 0 (default) to 1"}},
          .sight = Sight::none,
          .guarantee = "none",
          .for_routes = true,
          .memory = Memory::none};
}

}  // namespace batchsim::policies
