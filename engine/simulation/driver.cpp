#include "simulation/driver.hpp"

#include "base/text.hpp"
#include "simulation/lane_loop.hpp"
#include "simulation/route_desk.hpp"

namespace batchsim {

namespace {

Outcome concluded(Outcome outcome, const Lane& lane, const Policy& policy) {
  outcome.tally.add_waits(lane.flow());
  if (const Certificates* record = policy.certificates())
    outcome.uncertified += record->uncertified;
  return outcome;
}

Outcome run_watched(const Lane& lane, Policy& policy, const Outlook& outlook, Observer* observer) {
  constexpr Parts plain{.window = true, .watched = true};
  constexpr Parts ruled{.rules = true, .window = true, .watched = true};
  return is_ruled(lane) ? drive_with<ruled>(lane, policy, outlook, observer)
                        : drive_with<plain>(lane, policy, outlook, observer);
}

Outcome run_unwatched(const Lane& lane, Policy& policy, const Outlook& outlook) {
  if (auto* const own = dynamic_cast<HasOwnLoop*>(&policy)) {
    if (const auto outcome = own->run_own_loop(lane, outlook)) return *outcome;
  }
  if (!is_ruled(lane))
    return drive_with<Parts{.window = true, .plans = true}>(lane, policy, outlook);
  return outlook.sight == Sight::none
             ? drive_with<Parts{.rules = true}>(lane, policy, outlook)
             : drive_with<Parts{.rules = true, .window = true, .plans = true}>(lane, policy,
                                                                               outlook);
}

}  // namespace

void Alarm::refuse(Time alarm, Time now, Count in_a_row) {
  if (in_a_row > limits::alarms_in_a_row) {
    throw PolicyError("it set " + grouped(limits::alarms_in_a_row) +
                      " alarms in a row, with no release and no delivery between them");
  }
  if (alarm > now) throw PolicyError("it set an alarm beyond the range of time");
  throw PolicyError(alarm == now ? "it set an alarm for the present instant; alarms must lie ahead"
                                 : "it set an alarm in the past");
}

Outcome simulate(const Lane& lane, Policy& policy, const Outlook& outlook, Observer* observer) {
  Outcome outcome = observer != nullptr || lane.two_stage()
                        ? run_watched(lane, policy, outlook, observer)
                        : run_unwatched(lane, policy, outlook);
  if (const auto fractional = policy.fractional_cost(lane.points())) {
    outcome.tally.fares = fractional->deliveries;
    outcome.tally.delay = fractional->delay;
  }
  return concluded(outcome, lane, policy);
}

Outcome simulate_together(const Lane& lane, RoutePolicy& policy, const Outlook& outlook,
                          Time default_d, Observer* observer) {
  WholeDepot depot(lane.details().trip, Deciding::together, observer);
  RouteDesk desk(depot, outlook, lane.rules().weight_unit, default_d, lane.route() != nullptr);
  for (const Lane& stop : lane.stops())
    desk.add_lane(stop.name(), setup_for(stop, outlook, stop.prices(default_d).delivery));
  desk.close();
  for (std::size_t steps = 0; desk.next_time() != never; check_stop(64 * ++steps - 1))
    desk.step(policy);
  Outcome outcome = depot.outcome();
  outcome.forced += desk.forced() ? 1 : 0;
  return concluded(outcome, lane, policy);
}

Outcome simulate_apart(const Lane& route, std::span<const StartedPolicy> policies, Time default_d,
                       Observer* observer) {
  WholeDepot depot(route.details().trip, Deciding::alone, observer);
  for (const Lane& stop : route.stops())
    depot.add_lane(
        setup_for(stop, policies[depot.lanes()].outlook, stop.prices(default_d).delivery));
  depot.close();
  for (std::size_t steps = 0; depot.next_time() != never; check_stop(16 * ++steps - 1)) {
    const std::size_t lane = depot.next_lane();
    if (depot.step()) depot.answer(depot.ask(*policies[lane].policy, lane), lane);
  }
  Outcome outcome = depot.outcome();
  for (const StartedPolicy& each : policies) outcome = concluded(outcome, route, *each.policy);
  return outcome;
}

}  // namespace batchsim
