#include "live/advice.hpp"

#include <chrono>
#include <ctime>
#include <set>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "live/live_depot.hpp"
#include "model/local_days.hpp"
#include "scenario/written_time.hpp"
#include "study/waits.hpp"

namespace batchsim::live {
namespace {

/// Three times the wait that 95% of the shipped orders did not exceed; nothing if they are too few.
std::optional<Time> far_beyond_the_usual_wait(std::span<const Lane> lanes, Time now) {
  constexpr Count enough = 5;
  WaitHistogram waits;
  Count shipped = 0;
  for (const Lane& lane : lanes) {
    for (const Order& order : lane.details().history) {
      if (order.shipped > now) continue;
      waits.add(std::max(order.shipped - order.release, Time{}), order.count);
      shipped += order.count;
    }
  }
  return shipped < enough ? std::nullopt : std::optional(Time(3 * waits.percentile({95}).ticks()));
}

/// For one lane, or for those that one policy has together.
class Adviser {
 public:
  Adviser(const Study& study, const Instance& instance, std::span<const std::size_t> lanes,
          Time now, std::optional<Time> stale_on_any_lane)
      : context_(std::make_shared<const Context>(Context{study, instance.clock})),
        instance_(instance),
        numbers_(lanes),
        now_(now),
        last_placed_(now + study.rules->ready_after()) {
    const LocalDays days(instance.clock, study.scale);
    for (std::uint32_t place = 0; place < lanes.size(); ++place) {
      const Lane& lane = lane_at(place);
      const Time stale_after = std::max(
          far_beyond_the_usual_wait({&lane, 1}, now).value_or(stale_on_any_lane.value_or(never)),
          lane.real_break_even(study.scale.break_even()) + lane.trip().ticks);
      for (Order order : lane.details().history) {
        if (order.release > last_placed_ + study.lookaheads[0]) continue;
        order.lane = place;
        // An export that shows today as its shipped date was made after it had left.
        if (order.has_a_shipped_date && order.shipped > now && order.release <= last_placed_ &&
            days.day_of(order.shipped) == days.day_of(now))
          order.shipped = now;
        // The export has no later word of it, and it is far older than usual.
        (order.shipped == never && now - order.release > stale_after ? stale_ : seen_)
            .push_back(order);
      }
    }
    // Among orders that are alike, the one that left first was loaded first.
    std::ranges::stable_sort(seen_, {}, &Order::release);
  }

  std::vector<Advice> advise() {
    std::vector<Advice> rows = plan();
    for (const Order& order : stale_) {
      auto row = std::ranges::find(rows, numbers_[order.lane], &Advice::lane);
      if (row == rows.end()) row = rows.insert(row, {numbers_[order.lane]});
      row->set_aside.push_back(order);
    }
    return rows;
  }

 private:
  std::vector<Advice> plan() {
    if (std::ranges::none_of(seen_, [&](const Order& order) { return is_open(order); })) return {};
    if (!follow_the_policy_so_far()) start(true);
    std::vector<Advice> rows;
    for (const Shipment& vehicle : run(now_)) {
      load(vehicle,
           rows.emplace_back(Advice{numbers_[vehicle.delivery.stop], Advice::Action::deliver, now_,
                                    vehicle.cause, vehicle.reason}));
    }
    std::ranges::move(the_rest(), std::back_inserter(rows));
    std::erase_if(rows, [](const Advice& row) { return row.orders.empty(); });
    return rows;
  }

  /// One that is yet to be placed has not left, whatever the export says.
  bool has_left(const Order& order) const {
    return order.shipped <= now_ && order.release <= last_placed_;
  }
  bool is_open(const Order& order) const {
    return order.shipped > now_ && order.release <= last_placed_;
  }
  Order& order_called(const OrderId& id) {
    return seen_[static_cast<std::size_t>(std::get<Count>(id))];
  }
  const Lane& lane_at(std::size_t place) const { return instance_.lanes[numbers_[place]]; }

  std::vector<Shipment> run(Time until) {
    std::vector<Shipment> shipments;
    depot_->advance(until, shipments);
    return shipments;
  }

  /// When those that really left come back.
  std::vector<Time> vehicles_away() const {
    const ScenarioRules& rules = *context_->study.rules;
    std::set<std::tuple<std::int64_t, std::uint32_t, std::uint32_t>> trips;
    for (const Order& order : seen_) {
      if (!rules.has(Feature::fleet) || !has_left(order)) continue;
      const Time back = order.shipped + rules.round_trip_of(lane_at(order.lane).name());
      if (back > now_)
        trips.emplace(back.ticks(), rules.has(Feature::routes) ? 0 : order.lane, order.shipment);
    }
    std::vector<Time> returns;
    returns.reserve(trips.size());
    for (const auto& trip : trips) returns.emplace_back(std::get<0>(trip));
    return returns;
  }

  /// Makes a depot that starts before all orders, or one that takes over now.
  void start(bool takes_over) {
    Journal journal{.checkpoint = {{}, takes_over ? now_ : long_ago}};
    for (const std::size_t number : numbers_)
      journal.checkpoint.lanes.push_back(
          {instance_.lanes[number].name(), {.weight_unit = context_->study.rules->weight_unit()}});
    for (const Journal::Kind kind : {Journal::Kind::past, Journal::Kind::open}) {
      for (std::size_t i = 0; i < seen_.size(); ++i) {
        const Order& order = seen_[i];
        if ((takes_over && has_left(order)) != (kind == Journal::Kind::past)) continue;
        journal.write(kind, order.lane,
                      {order.release, order.count, order.due, order.load, order.priority,
                       static_cast<Count>(i)});
      }
    }
    if (takes_over) journal.checkpoint.returns = vehicles_away();
    depot_ = std::make_unique<LiveDepot>(context_, journal);
  }

  /// Where the policy, run from the start, would have left the same orders open, it goes on from
  /// there. A dock that follows the advice so gets what a simulation gives.
  bool follow_the_policy_so_far() {
    start(false);
    run(std::ranges::count(seen_, now_, &Order::shipped) > 0 ? now_ : now_ - Time(1));
    std::ptrdiff_t open = 0;
    for (std::size_t place = 0; place < numbers_.size(); ++place) {
      for (const OpenOrder& order : depot_->open(place)) {
        if (has_left(order_called(order.id)) || order.count != order_called(order.id).count)
          return false;
        ++open;
      }
    }
    return depot_->returns(now_) == vehicles_away() &&
           open ==
               std::ranges::count_if(seen_, [&](const Order& order) { return !has_left(order); });
  }

  /// Moves the vehicle's orders from those that are seen to the row.
  void load(const Shipment& vehicle, Advice& row) {
    Count room = vehicle.delivery.orders;
    for (const OrderId& id : vehicle.ids) {
      Order& order = order_called(id);
      Order& part = row.orders.emplace_back(order);
      part.count = std::min(room, order.count);
      part.load = load_of_part(order, part.count);
      room -= part.count;
      order.count -= part.count;
      order.load -= part.load;
    }
    row.leave_then = row.count();
    row.fare = vehicle.fare;
    row.hired = vehicle.delivery.hired;
  }

  /// A row for each lane, with its next departure if no more orders come.
  std::vector<Advice> the_rest() {
    std::vector<Advice> rows;
    for (std::size_t place = 0; place < numbers_.size(); ++place) {
      Advice& row = rows.emplace_back(Advice{
          numbers_[place], depot_->booked(place) ? Advice::Action::book : Advice::Action::wait});
      for (const OpenOrder& order : depot_->open(place)) {
        if (is_open(order_called(order.id))) row.orders.push_back(order_called(order.id));
      }
      if (const Time opens = OpeningHours(lane_at(place).rules()).next(now_); opens > now_)
        row.opens = opens;
      if (const Time back = depot_->next_vehicle(now_); back > now_) row.vehicle_back = back;
      if (depot_->pending(place, now_) > 0) row.reason = depot_->reason(place);
    }
    const auto unknown = [](const Advice& row) { return !row.orders.empty() && row.time == never; };
    while (std::ranges::any_of(rows, unknown) && depot_->next_time() != never) {
      for (const Shipment& vehicle : run(depot_->next_time())) {
        Advice& row = rows[vehicle.delivery.stop];
        if (row.time == never)
          std::tie(row.time, row.cause) = std::pair(vehicle.delivery.time, vehicle.cause);
        if (row.time != vehicle.delivery.time) continue;
        row.leave_then = std::min(row.leave_then + vehicle.delivery.orders, row.count());
        row.fare += vehicle.fare;
      }
    }
    return rows;
  }

  std::shared_ptr<const Context> context_;
  const Instance& instance_;
  std::span<const std::size_t> numbers_;
  Time now_;
  Time last_placed_;         // The release of an order that is placed now.
  std::vector<Order> seen_;  // Each has its lane's place among `numbers_`.
  std::vector<Order> stale_;
  std::unique_ptr<LiveDepot> depot_;
};

std::vector<std::vector<std::size_t>> lanes_by_policy(const Study& study,
                                                      const Instance& instance) {
  std::vector<std::vector<std::size_t>> groups;
  std::map<std::string, std::size_t> routes;
  for (std::size_t i = 0; i < instance.lanes.size(); ++i) {
    const std::string& name = instance.lanes[i].name();
    study.rules->check_route_of(name);
    const std::size_t group =
        study.plans_routes(study.policy_on(name, study.policies[0])) || study.has(Feature::fleet) ||
                (study.has(Feature::routes) && study.has(Feature::capacity))
            ? routes.try_emplace(study.rules->group_of(name).value_or(""), groups.size())
                  .first->second
            : groups.size();
    groups.resize(std::max(groups.size(), group + 1));
    groups[group].push_back(i);
  }
  return groups;
}

Decimal seconds_on_the_clock(bool of_the_wall) {
  const std::time_t now = std::chrono::system_clock::to_time_t(std::chrono::system_clock::now());
  std::tm local{};
  localtime_r(&now, &local);
  return {now + (of_the_wall ? local.tm_gmtoff : 0)};
}

}  // namespace

Count Advice::count() const {
  Count all = 0;
  for (const Order& order : orders) all += order.count;
  return all;
}

Time Advice::longest_wait(Time now) const {
  if (orders.empty()) return {};
  return std::max(Time{}, now - std::ranges::min(orders, {}, &Order::release).release);
}

Time moment_of_advice(const Scenario& scenario, const ScenarioRules& rules,
                      const Instance& instance, std::vector<Note>& notes) {
  if (!scenario.now && !rules.dates())
    refuse({"now", "TIME"}, "the times are bare numbers, so the clock cannot say what time it is");
  const bool of_the_wall = !rules.zone() && !instance.absolute;
  const WrittenTime now = scenario.now
                              ? read_written_time(*scenario.now, rules, DayEnds::none, notes)
                              : WrittenTime{seconds_on_the_clock(of_the_wall)};
  if (now.absolute && of_the_wall)
    refuse({"rules.time_zone", "NAME"},
           "the time of the advice has an offset from UTC, and the orders' times have none");
  const auto ticks =
      rules.scale().ticks(now.instant, rules.dates() ? std::optional(Unit::s) : std::nullopt);
  const Wide offset = ticks.value_or(Rounded{}).value - instance.clock.origin;
  if (!ticks || std::max(offset, -offset) > rules.scale().longest().ticks())
    refuse({"now", "TIME"}, "the time of the advice lies more than {} times D from the orders",
           grouped(limits::span_in_break_evens));
  return Time(static_cast<std::int64_t>(offset));
}

std::vector<Advice> advise(const Study& study, const Instance& instance, Time now) {
  const std::optional<Time> in_general = far_beyond_the_usual_wait(instance.lanes, now);
  const std::vector<std::vector<std::size_t>> groups = lanes_by_policy(study, instance);
  std::vector<std::vector<Advice>> by_lane(groups.size());
  parallel_for(groups.size(), [&](std::size_t i) {
    check_stop();
    consult(study.policies[0],
            [&] { by_lane[i] = Adviser(study, instance, groups[i], now, in_general).advise(); });
  });
  std::vector<Advice> rows;
  for (std::vector<Advice>& some : by_lane) std::ranges::move(some, std::back_inserter(rows));
  std::ranges::stable_sort(rows, {}, [&](const Advice& row) {
    return std::pair(row.time, Time{} - row.longest_wait(now));
  });
  return rows;
}

}  // namespace batchsim::live
