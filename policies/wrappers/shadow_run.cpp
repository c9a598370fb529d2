#include "wrappers/shadow_run.hpp"

#include "base/parallel.hpp"
#include "model/rate_card.hpp"

namespace batchsim::policies {
namespace {

/// A place among the known orders before which none is pending.
std::size_t first_pending(const RouteView& view) {
  std::vector<Count> weights(view.lanes.size());
  for (const std::size_t lane : view.pending) weights[lane] = view.lanes[lane].pending_orders;
  std::size_t place = view.released;
  for (std::size_t lanes = view.pending.size(); place > 0 && lanes > 0;) {
    const RouteOrder& order = view.known[--place];
    lanes -= weights[order.lane] > 0 && (weights[order.lane] -= order.count) <= 0 ? 1 : 0;
  }
  return place;
}

/// A known order has no load, so orders with loads are copied from their lanes' own lists.
bool has_loads(const RouteView& view) { return !view.fleet.empty() && view.fleet[0].rules.loads; }

Lot copy_of(const Lot& lot) {
  return {lot.release, lot.count, lot.due, never, lot.load, lot.priority};
}
Lot copy_of(const RouteOrder& order) {
  return {order.release, order.count, order.due, never, order.count};
}

}  // namespace

ShadowRun::ShadowRun(RoutePolicy& rule, Kind kind, const Setup& setup, const RouteView& real)
    : rule_(rule),
      plain_rules_{.calendar = setup.rules.calendar, .due_dates = true},
      on_a_route_(kind.on_a_route),
      unit_(real.fleet.empty() ? 1 : real.fleet[0].finer * real.fleet[0].rules.weight_unit),
      worth_(real.fleet.empty() ? 1 : real.worth),
      depot_(on_a_route_ ? std::optional(TripPrice{trip_price(real, unit_)}) : std::nullopt,
             Deciding::together, nullptr),
      desk_(depot_,
            {.break_even = trip_price(real, 1), .lookahead = setup.lookahead, .worth = worth_},
            unit_, {}, true),
      copied_(real.released),
      asked_at_(real.now) {
  depot_.ledger().carry_over({}, never, 0, real.returns);
  add_new_lanes(real);
  if (has_loads(real)) {
    start_from_the_lots(real, kind.learns);
  } else {
    start_from_the_known(real, kind.learns);
  }
}

void ShadowRun::start_from_the_lots(const RouteView& real, bool learns) {
  for (std::size_t lane = 0; lane < real.fleet.size(); ++lane) {
    const std::span<const Lot> departed = real.fleet[lane].departed_lots;
    for (const Lot& lot : departed.last(learns ? departed.size() : 0))
      depot_.remember(lane, copy_of(lot));
    lots_copied_[lane] = departed.size();
    copy_new_lots(real, lane);
  }
}

void ShadowRun::start_from_the_known(const RouteView& real, bool learns) {
  const auto released = real.known.first(real.released).subspan(learns ? 0 : first_pending(real));
  std::vector<Count> gone(real.lanes.size());  // The weight of those that has left each lane.
  for (const RouteOrder& order : released) gone[order.lane] += order.count;
  for (const std::size_t lane : real.pending) gone[lane] -= real.lanes[lane].pending_orders;
  for (const RouteOrder& order : released) {
    if ((gone[order.lane] -= order.count) >= 0) {
      depot_.remember(order.lane, copy_of(order));
    } else {
      desk_.add(order.lane, copy_of(order), asked_at_);
    }
  }
}

Time ShadowRun::trip_price(const RouteView& real, Count finer) const {
  return on_a_route_ ? Time(static_cast<std::int64_t>(as_price(real.trip, finer).ticks())) : Time{};
}

/// The view has each price times its worth, in parts that are so much finer.
Cost ShadowRun::as_price(Cost shown, Count finer) const {
  return as_worth(shown, 1 / worth_) / finer;
}

void ShadowRun::add_new_lanes(const RouteView& real) {
  for (std::size_t lane = depot_.lanes(); lane < real.lanes.size(); ++lane) {
    Queue queue{{}, {}, plain_rules_};
    Cost price = real.lanes[lane].stop + (on_a_route_ ? Cost{} : real.trip);
    if (!real.fleet.empty()) {
      const FleetLane& terms = real.fleet[lane];
      FleetTerms& fleet = fleets_.emplace_back(FleetTerms{{}, real.vehicles, terms.round_trip});
      if (terms.premium) fleet.premium = as_price(*terms.premium, unit_);
      queue = {{},          {},
               terms.rules, static_cast<const RateCard*>(terms.tariff),
               terms.fines, real.vehicles > 0 ? &fleet : nullptr};
      price = as_price(price, terms.finer);
    }
    desk_.add_lane(real.lanes[lane].name,
                   {.queue = queue, .outlook = {}, .delivery = price, .names_lots = true});
    lots_copied_.push_back(0);
  }
}

void ShadowRun::copy_new_lots(const RouteView& real, std::size_t lane) {
  const FleetLane& terms = real.fleet[lane];
  const std::size_t gone = terms.departed_lots.size();
  for (std::size_t& next = lots_copied_[lane]; next < gone + terms.lots.size(); ++next)
    desk_.add(lane, copy_of(next < gone ? terms.departed_lots[next] : terms.lots[next - gone]),
              asked_at_);
}

void ShadowRun::catch_up(const RouteView& real) {
  add_new_lanes(real);
  for (const RouteOrder& order : real.known.subspan(std::exchange(copied_, real.known.size()))) {
    if (has_loads(real)) {
      copy_new_lots(real, order.lane);
    } else {
      desk_.add(order.lane, copy_of(order), asked_at_);
    }
  }
  asked_at_ = real.now;
  for (; desk_.next_time() <= real.now; check_stop()) desk_.step(rule_);
}

double ShadowRun::cost() const {
  const Tally& all = depot_.ledger().tally();
  const double money = to_double(all.fares + all.fines);
  return (worth_ * money + to_double(all.delay - all.fines)) * static_cast<double>(unit_) /
         static_cast<double>(all.parts);
}

double ShadowRun::pending_delay(Time now) const {
  double delay = 0;
  for (const std::size_t lane : pending()) delay += to_double(desk_.lanes()[lane].delay_at(now));
  return delay;
}

std::vector<std::size_t> ShadowRun::lanes_ahead_of(const RouteView& real) const {
  std::vector<std::size_t> lanes;
  for (const std::size_t lane : real.pending) {
    const Count finer = real.fleet.empty() ? 1 : real.fleet[lane].finer;
    if (real.lanes[lane].pending_orders > finer * depot_.bay(lane).view.pending_weight())
      lanes.push_back(lane);
  }
  return lanes;
}

}  // namespace batchsim::policies
