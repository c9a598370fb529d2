#include "model/ledger.hpp"

#include <map>

#include "base/error.hpp"
#include "model/cheapest_cuts.hpp"
#include "model/limits.hpp"

namespace batchsim {
namespace {

/// What orders that wait until `time` pay in that shape.
Cost shaped_delay(const DelayShape& shape, std::span<const Release> points,
                  std::span<const Lot> lots, Time time) {
  if (lots.empty()) return shape.of(points, time);
  std::map<Time, Count> by_release;
  for (const Lot& lot : lots) by_release[lot.release - lot.head_start] += lot.count;
  std::vector<Release> batch;
  batch.reserve(by_release.size());
  for (const auto& [release, count] : by_release) batch.push_back({release, count});
  return shape.of(batch, time);
}

}  // namespace

void refuse_endless_work() {
  throw UnbillableError(
      "the fleet's work would last beyond the range of time; check the unit of the round trip "
      "and of the time per load");
}

Outcome& Outcome::operator+=(const Outcome& other) {
  tally += other.tally;
  longest_wait = std::max(longest_wait, other.longest_wait);
  forced += other.forced;
  uncertified += other.uncertified;
  late += other.late;
  vehicles += other.vehicles;
  filled += other.filled;
  load += other.load;
  left_closed += other.left_closed;
  overloaded += other.overloaded;
  wait_for_vehicle += other.wait_for_vehicle;
  time_away += other.time_away;
  time_owned += other.time_owned;
  return *this;
}

void Outcome::add_load(Load carried, const DispatchRules& rules) {
  load += static_cast<double>(real(carried) / real(rules.load_unit));
  if (rules.capacity > 0) filled += static_cast<double>(real(carried) / real(rules.capacity));
}

Outcome outcome_of(const Departure& departure, const DispatchRules& rules) {
  Outcome own{.tally = departure.cost,
              .longest_wait = departure.longest_wait,
              .late = departure.late,
              .vehicles = rules.capacity > 0 ? departure.delivery.vehicles : 0,
              .wait_for_vehicle = departure.wait_for_vehicle};
  own.tally += departure.extras;
  own.add_load(departure.load, rules);
  return own;
}

std::vector<std::uint32_t> Ledger::cut(const Departure& departure) const {
  const RateCard* card = lanes_[departure.delivery.stop].card;
  if (card == nullptr || !departure.may_be_cut || departure.lots.size() == 1) return {};
  Load load = 0;
  for (const Lot& lot : departure.lots) load += lot.load;
  return card->is_best_whole(load) ? std::vector<std::uint32_t>()
                                   : cheapest_cuts(*card, departure.lots);
}

void Ledger::enter_lots(Departure& departure) {
  Delivery& delivery = departure.delivery;
  const Account& lane = lanes_[delivery.stop];
  delivery.orders = 0;
  departure.load = departure.late = 0;
  departure.longest_wait = {};
  Tally delay{.delay = {}, .fares = {}, .parts = lane.rules.weight_unit};
  for (const Lot& lot : departure.lots) {
    const Time wait = departure.wait_of(lot);
    delivery.orders += lot.count;
    departure.load += lot.load;
    delay.delay += lot.weight(delay.parts) * wait;
    delay.waits += lot.count * wait;
    departure.longest_wait = std::max(departure.longest_wait, wait);
    departure.late += delivery.time > lot.due ? lot.count : 0;
  }
  outcome_.longest_wait = std::max(outcome_.longest_wait, departure.longest_wait);
  const RateCard::Charge fare =
      lane.card != nullptr
          ? lane.card->charge(departure.load)
          : RateCard::Charge{
                {{}, delivery.vehicles, delivery.vehicles * lane.flat, {}, delay.parts}};
  delivery.delay = delay.waits;
  delivery.vehicles = fare.tally.deliveries;
  departure.tariff_line = fare.line;
  charge(departure.cost = delay += fare.tally);
}

void Ledger::enter_extras(Departure& departure, bool needs_a_vehicle) {
  const Account& lane = lanes_[departure.delivery.stop];
  departure.extras = {};
  departure.back = never;
  if (lane.fleet != nullptr)
    departure.under_way = lane.fleet->wait_under_way(departure.load, lane.rules.load_unit);
  if (lane.fleet != nullptr) note_the_waits(departure);
  if (lane.fleet != nullptr && needs_a_vehicle) take_a_vehicle(departure);
  if (lane.fines != nullptr) fine(departure);
  if (departure.under_way > Time{}) wait_until_the_return(departure);
  if (const DelayShape* shape = lane.rules.delay_shape) {
    const Cost delay =
        shaped_delay(*shape, departure.points, departure.lots, departure.delivery.time);
    if (delay >= Cost(Wide{1} << 100) || outcome_.tally.delay >= Cost(Wide{1} << 120))
      throw UnbillableError(
          "the powers of the waits are too large to be counted; use a larger unit of time");
    departure.extras.delay = delay - departure.cost.delay;
  }
  charge(departure.extras);
}

void Ledger::wait_until_the_return(Departure& departure) {
  const Count unit = lanes_[departure.delivery.stop].rules.weight_unit;
  const Count orders = departure.delivery.orders;
  Count weight = departure.lots.empty() ? orders : 0;
  for (const Lot& lot : departure.lots) weight += lot.weight(unit);
  departure.extras += {weight * departure.under_way, 0, {}, orders * departure.under_way, unit};
  departure.longest_wait += departure.under_way;
  outcome_.longest_wait = std::max(outcome_.longest_wait, departure.longest_wait);
}

void Ledger::fine(Departure& departure) {
  const Account& lane = lanes_[departure.delivery.stop];
  const Time now = departure.delivery.time + departure.under_way;
  Count late = 0;
  Cost lateness;
  const auto count = [&](Count orders, Time due) {
    if (now <= due) return;
    late += orders;
    lateness += orders * (now - due);
  };
  for (const Release point : departure.points) count(point.count, promise(lane.rules, point.time));
  for (const Lot& lot : departure.lots) count(lot.count, lot.due);
  departure.extras.delay = departure.extras.fines = lane.fines->of(late, lateness);
  outcome_.late += late - std::exchange(departure.late, late);
}

void Ledger::note_the_waits(Departure& departure) {
  departure.wait_for_vehicle = {};
  const Time now = departure.delivery.time;
  const auto count = [&](Count orders, Time release) {
    first_release_ = std::min(first_release_, release);
    if (departure.wanted_at < now)
      departure.wait_for_vehicle += orders * (now - std::max(release, departure.wanted_at));
  };
  for (const Release point : departure.points) count(point.count, point.time);
  for (const Lot& lot : departure.lots) count(lot.count, lot.release);
  outcome_.wait_for_vehicle += departure.wait_for_vehicle;
}

void Ledger::take_a_vehicle(Departure& departure) {
  Delivery& delivery = departure.delivery;
  const FleetTerms& fleet = *lanes_[delivery.stop].fleet;
  delivery.hired = fleet.premium && (delivery.hired || fleet_.free_at(delivery.time) == 0);
  const Time away = fleet.away(departure.load, lanes_[delivery.stop].rules.load_unit);
  if (away > limits::latest_departure - delivery.time) refuse_endless_work();
  departure.back = delivery.time + away;
  last_return_ = std::max(last_return_, departure.back);
  if (delivery.hired) {
    departure.extras.fares = fleet.premium.value_or(Cost{});
    departure.extras.hired = 1;
    return;
  }
  fleet_.send(delivery.time, departure.back);
  outcome_.time_away += to_double(away);
}

Cost Ledger::price_of_leaving(std::size_t lane, std::span<const Lot> lots, Time now) const {
  const Account& own = lanes_[lane];
  Cost price = (own.card != nullptr ? own.card->fare(lots) : own.flat) / own.rules.weight_unit;
  if (trip_) price += 1 * trip_->ticks;
  if (own.fleet != nullptr && fleet_.free_at(now) == 0)
    price += own.fleet->premium.value_or(Cost{});
  return price;
}

Tally Ledger::delay_of(std::span<const Lot> lots, std::size_t lane, Time now) const {
  const DispatchRules& rules = lanes_[lane].rules;
  Tally sum{.delay = {}, .fares = {}, .parts = rules.weight_unit};
  for (const Lot& lot : lots) {
    const Time wait = Departure{{now, 0, {}}}.wait_of(lot);
    sum.delay += lot.weight(sum.parts) * wait;
    sum.waits += lot.count * wait;
  }
  if (rules.delay_shape != nullptr) sum.delay = shaped_delay(*rules.delay_shape, {}, lots, now);
  return sum;
}

}  // namespace batchsim
