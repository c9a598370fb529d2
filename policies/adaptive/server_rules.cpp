#include "adaptive/server_rules.hpp"

#include <cmath>

#include "simple/timeout_rule.hpp"
#include "wrappers/lane_by_lane.hpp"

namespace batchsim::policies {
namespace {

class FixedDelay final : public Policy {
 public:
  explicit FixedDelay(Time delay) : delay_(delay) {}

  Decision decide(const View& view) override { return leave_after(delay_, view); }

 private:
  Time delay_;
};

/// Tries to start the next batch now and at each of the next few releases. After that batch, a
/// server starts whenever it can. Each lane plans as if it had the servers to itself.
class ServerPlanner final : public LaneByLane {
 public:
  explicit ServerPlanner(const Setup& setup) : LaneByLane(setup) {}

 private:
  static constexpr std::size_t most_planned = 48;
  static constexpr std::size_t most_starts = 12;

  /// Orders that arrive together. Times count from now.
  struct Arrival {
    double time;
    double weight;
    double load;
  };

  Decision ask(const RouteView& dock, std::size_t lane, bool /*has_news*/) override {
    if (!has_a_vehicle(dock)) return Decision::wait("no vehicle is at the dock");
    const View view = dock.lane_view(lane);
    if (view.visible().empty()) return Decision::deliver("no order is in sight");
    list_arrivals(view, dock.fleet[lane].rules);
    const double now = cost_if_it_starts_with(1, dock, lane);
    for (std::size_t first = 2; first <= std::min(arrivals_.size(), most_starts); ++first) {
      if (cost_if_it_starts_with(first, dock, lane) < now)
        return Decision::wait("an order that is in sight is worth waiting for");
    }
    return Decision::deliver("the best plan delivers now");
  }

  void list_arrivals(const View& view, const DispatchRules& rules) {
    // Loads differ, and their mean will do for a plan.
    double load = 0;
    double weight = 0;
    for (const Lot& lot : view.open_lots.first(std::min(view.open_lots.size(), most_planned))) {
      load += to_double(Cost(lot.load)) / to_double(Cost(rules.load_unit));
      weight += static_cast<double>(lot.weight(rules.weight_unit));
    }
    const double load_of_weight = weight > 0 ? load / weight : 1;
    const auto add = [&](Time time, Count count) {
      const auto own = static_cast<double>(count);
      arrivals_.push_back({to_double(time - view.now), own, own * load_of_weight});
    };
    arrivals_.clear();
    add(view.now, view.pending_weight());
    const std::size_t visible = std::min(view.visible().size(), most_planned);
    for (const auto [time, count] : view.visible().first(visible)) add(time, count);
    const Time edge =
        visible < view.visible().size() ? view.visible()[visible].time : view.known_until;
    edge_ = to_double(edge - view.now);
    const auto latest = view.known.first(view.released + visible);
    const auto recent = latest.last(std::min<std::size_t>(latest.size(), 16));
    rate_ = 0;
    for (const Release point : recent.subspan(1)) rate_ += static_cast<double>(point.count);
    rate_ /= to_double(edge - recent[0].time) + 1;
  }

  /// The cost of all that is in sight, if the next batch waits for the first so many arrivals.
  double cost_if_it_starts_with(std::size_t arrivals, const RouteView& dock, std::size_t lane) {
    const FleetLane& terms = dock.fleet[lane];
    const double room = terms.rules.capacity > 0 ? to_double(Cost(terms.rules.capacity)) /
                                                       to_double(Cost(terms.rules.load_unit))
                                                 : HUGE_VAL;
    free_.assign(std::min(static_cast<std::size_t>(dock.free_vehicles()), most_planned), 0);
    for (const Time back : dock.returns.first(std::min(dock.returns.size(), most_planned)))
      free_.push_back(to_double(back - dock.now));
    double cost = 0;
    for (std::size_t next = 0; next < arrivals_.size();) {
      double& server = *std::ranges::min_element(free_);
      const double start = std::max(server, arrivals_[std::max(next, arrivals - 1)].time);
      Arrival batch{};
      for (; next < arrivals_.size() && arrivals_[next].time <= start &&
             (batch.weight == 0 || batch.load + arrivals_[next].load <= room);
           ++next) {
        cost += arrivals_[next].weight * (start - arrivals_[next].time);
        batch.weight += arrivals_[next].weight;
        batch.load += arrivals_[next].load;
      }
      const double away =
          to_double(terms.round_trip) + to_double(terms.service.time_per_load) * batch.load;
      server = start + away;
      cost += to_double(dock.lanes[lane].stop / terms.finer) +
              (terms.service.waits_end_on_return ? batch.weight * away : 0);
    }
    // Orders that are not in sight yet will have to wait for a server too.
    const double blocked = std::max(0.0, std::ranges::min(free_) - edge_);
    return cost + rate_ * blocked * blocked / 2;
  }

  std::vector<Arrival> arrivals_;  // The pending orders first.
  std::vector<double> free_;       // When each server is next free.
  double edge_ = 0;
  double rate_ = 0;  // The rate at which weight has come lately.
};

}  // namespace

PolicyMaker fixed_delay(Time delay) {
  return [delay](const Setup&) { return std::make_unique<FixedDelay>(delay); };
}

std::unique_ptr<Policy> make_server_planner(const Setup& setup) {
  return std::make_unique<ServerPlanner>(setup);
}

}  // namespace batchsim::policies
