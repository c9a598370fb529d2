#include "simulation/simulator.hpp"

#include <algorithm>

#include "model/text.hpp"
#include "simulation/kernel.hpp"

namespace batchsim {
namespace {

Outcome run_policy(const Lane& lane, Policy& policy, const Outlook& outlook, Observer* observer) {
  if (observer != nullptr) {
    return needs_dock(lane)
               ? run_kernel<Features{.ruled = true, .watched = true}>(lane, policy, outlook,
                                                                      observer)
               : run_kernel<Features{.watched = true}>(lane, policy, outlook, observer);
  }
  if (auto* inlined = dynamic_cast<InlinedPolicy*>(&policy);
      inlined != nullptr && !lane.two_stage())
    return inlined->run(lane, outlook);
  return needs_dock(lane) ? run_kernel<Features{.ruled = true}>(lane, policy, outlook)
                          : run_kernel<Features{}>(lane, policy, outlook);
}

}  // namespace

void add_fill(const Lane& lane, Outcome& outcome) {
  if (lane.rules().capacity == 0) return;
  outcome.vehicles = outcome.tally.deliveries;
  outcome.filled = static_cast<double>(static_cast<long double>(lane.details().load) /
                                       static_cast<long double>(lane.rules().capacity));
}

void refuse_alarm(Time alarm, Time now, Count in_a_row) {
  if (in_a_row > limits::alarms_in_a_row) {
    throw PolicyError("it set " + grouped(limits::alarms_in_a_row) +
                      " alarms in a row, with no release and no delivery between them");
  }
  if (alarm > now) throw PolicyError("it set an alarm beyond the range of time");
  throw PolicyError(alarm == now ? "it set an alarm for the present instant; alarms must lie ahead"
                                 : "it set an alarm in the past");
}

Outcome& Outcome::operator+=(const Outcome& other) {
  tally += other.tally;
  longest_wait = std::max(longest_wait, other.longest_wait);
  forced += other.forced;
  uncertified += other.uncertified;
  late += other.late;
  vehicles += other.vehicles;
  filled += other.filled;
  left_closed += other.left_closed;
  overloaded += other.overloaded;
  return *this;
}

Outcome simulate(const Lane& lane, Policy& policy, const Outlook& outlook, Observer* observer) {
  if (dynamic_cast<Replay*>(&policy) != nullptr) return replay(lane, observer);
  Outcome outcome = run_policy(lane, policy, outlook, observer);
  outcome.tally.delay += lane.flow();
  outcome.late = lane.details().late;
  add_fill(lane, outcome);
  if (const Certificates* record = policy.certificates()) outcome.uncertified = record->uncertified;
  return outcome;
}

Outcome replay(const Lane& lane, Observer* observer) {
  const std::vector<Shipped>& history = lane.details().history;
  const DispatchRules& rules = lane.rules();
  OpeningHours hours(rules);
  Outcome outcome;
  std::vector<Release> aboard;
  for (auto next = history.begin(); next != history.end();) {
    const Shipped& first = *next;
    Departure departure{{first.time, 0, {}}, 0, Cause::history};
    aboard.clear();
    for (; next != history.end() && next->time == first.time && next->shipment == first.shipment;
         ++next) {
      const Consignment& orders = next->orders;
      // With handling time an order may have left before its release, and then it has not waited.
      aboard.push_back({std::min(orders.release, first.time), orders.count});
      departure.delivery.orders += orders.count;
      departure.delivery.delay += orders.count * (first.time - aboard.back().time);
      departure.load += orders.load;
      outcome.longest_wait = std::max(outcome.longest_wait, first.time - aboard.back().time);
      outcome.late += first.time > orders.due ? orders.count : 0;
    }
    outcome.tally += {departure.delivery.delay, 1};
    outcome.left_closed += hours.next(first.time) > first.time ? 1 : 0;
    outcome.overloaded += rules.capacity > 0 && departure.load > rules.capacity ? 1 : 0;
    departure.aboard = aboard;
    if (observer != nullptr) observer->departed(Wake::rule, departure);
  }
  add_fill(lane, outcome);
  return outcome;
}

}  // namespace batchsim
