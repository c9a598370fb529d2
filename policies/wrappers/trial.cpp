#include "wrappers/trial.hpp"

#include "model/rate_card.hpp"

namespace batchsim::policies {
namespace {

/// A route's view has each price times its worth, in parts that are `finer` times as small.
Cost real_price(Cost shown, const RouteView& view, Count finer) {
  return as_worth(shown, 1 / view.worth) / finer;
}

Time as_time(Cost cost) { return Time(static_cast<std::int64_t>(cost.ticks())); }

Count weight_unit_of(const RouteView& view) {
  return view.fleet[0].finer * view.fleet[0].rules.weight_unit;
}

std::optional<TripPrice> trip_of(const Setup& setup, const Question& real) {
  if (real.dock == nullptr || !setup.shares_trips) return std::nullopt;
  return TripPrice{as_time(real_price(real.dock->trip, *real.dock, weight_unit_of(*real.dock)))};
}

/// The lots that have left, and then the open ones.
std::span<const Lot> lots_of(const View& view) {
  assert(view.departed_lots.data() + view.departed_lots.size() == view.open_lots.data());
  return {view.departed_lots.data(), view.departed_lots.size() + view.open_lots.size()};
}

}  // namespace

Trial::Trial(Policy& rule, const Setup& setup, const Question& real)
    : rule_(rule),
      setup_(setup),
      depot_(trip_of(setup, real), real.dock != nullptr ? Deciding::together : Deciding::alone,
             nullptr),
      now_(real.now()) {
  if (const RouteView* dock = real.dock) {
    const Outlook outlook{.break_even = as_time(real_price(dock->trip, *dock, 1)),
                          .lookahead = setup.lookahead,
                          .worth = dock->worth};
    desk_.emplace(depot_, outlook, weight_unit_of(*dock), Time{}, true);
    depot_.ledger().carry_over({}, never, 0, dock->returns);
    seen_ = dock->known.size();
  }
  for (std::size_t lane = 0; lane < (desk_ ? real.dock->lanes.size() : 1); ++lane) {
    add_lane(real);
    const View view = real.lane_view(lane);
    const std::size_t lots = view.departed_lots.size();
    copies_[lane] = {view.delivered, lots,
                     depot_.bay(lane).backlog.shows_lots() ? lots : view.delivered,
                     view.deliveries};
    copy_orders(lane, view, true);
  }
  while (!is_level_with(now_)) step(real);
  settle(now_, real.likely_cost(setup, now_));
}

void Trial::add_lane(const Question& real) {
  const std::size_t lane = copies_.size();
  copies_.emplace_back();
  if (!desk_) {
    DispatchRules rules = setup_.rules;
    if (setup_.fines != nullptr) rules.max_wait = setup_.due_after;
    const WindowModel window = real.lane->lead > Time{} ? WindowModel::full : WindowModel::next;
    return depot_.add_lane(
        {{{}, {}, rules, static_cast<const RateCard*>(setup_.tariff), setup_.fines},
         {setup_.break_even, setup_.lookahead, window},
         setup_.delivery_cost()});
  }
  const RouteView& dock = *real.dock;
  const FleetLane& terms = dock.fleet[lane];
  FleetTerms& fleet =
      fleets_.emplace_back(FleetTerms{{}, dock.vehicles, terms.round_trip, {}, terms.service});
  if (terms.premium) fleet.premium = real_price(*terms.premium, dock, weight_unit_of(dock));
  desk_->add_lane(dock.lanes[lane].name,
                  {.queue = {{},
                             {},
                             terms.rules,
                             static_cast<const RateCard*>(terms.tariff),
                             terms.fines,
                             dock.vehicles > 0 ? &fleet : nullptr},
                   .outlook = {},
                   .delivery = real_price(dock.lanes[lane].stop, dock, terms.finer),
                   .names_lots = true,
                   .card_at_worth = terms.tariff_at_worth});
}

/// When a full vehicle has split a point, the real view shows only the rest of it. The trial needs
/// the whole point, unless it `starts` now.
void Trial::copy_orders(std::size_t lane, const View& real, bool starts) {
  const Backlog& own = depot_.bay(lane).backlog;
  const auto add = [&](const Lot& lot) {
    desk_ ? void(desk_->add(lane, lot, now_)) : void(depot_.add(lane, lot, now_));
  };
  std::size_t& next = copies_[lane].next;
  Count taken = starts ? 0 : real.taken;
  if (!own.shows_lots()) {
    for (; next < real.known.size(); ++next) {
      const Count count = real.known[next].count + (next == real.delivered ? taken : 0);
      add({real.known[next].time, count, never, never, count});
    }
    return;
  }
  for (const std::span<const Lot> lots = lots_of(real); next < lots.size(); ++next) {
    Lot lot = lots[next];
    lot.head_start = {};
    lot.id = 0;
    if (taken > 0 && !own.queue().rules.loads && lot.release == real.open_lots[0].release) {
      taken -= next < real.departed_lots.size() ? lot.count : 0;
      lot.load = lot.count += next == real.departed_lots.size() ? taken : 0;
    }
    add(lot);
  }
}

void Trial::take_orders(const Question& real) {
  if (!desk_) {
    copy_orders(0, *real.lane, false);
  } else {
    while (copies_.size() < real.dock->lanes.size()) add_lane(real);
    for (const RouteOrder& order :
         real.dock->known.subspan(std::exchange(seen_, real.dock->known.size())))
      copy_orders(order.lane, real.lane_view(order.lane), false);
  }
  // Orders that came late have to join it before its rule answers.
  if (desk_ ? depot_.next_time() <= now_ && !depot_.hands_out_next()
            : depot_.bay().resumes_at != never)
    awaits_answer_ = false;
}

Time Trial::next_time() const {
  return awaits_answer_ ? now_ : desk_ ? desk_->next_time() : depot_.next_time();
}

void Trial::step(const Question& real) {
  real_ = &real;
  if (std::exchange(awaits_answer_, false)) {
    desk_ ? desk_->decide(*this) : depot_.answer(rule_.decide(with_the_past(depot_.question(), 0)));
    return;
  }
  now_ = next_time();
  if (desk_) desk_->take_events();
  awaits_answer_ = desk_ || depot_.step();
}

View Trial::with_the_past(View own, std::size_t lane) const {
  const View real = real_->lane_view(lane);
  const Copy& copy = copies_[lane];
  own.known = real.known.first(copy.first_point + own.known.size());
  own.delivered += copy.first_point;
  own.released += copy.first_point;
  own.deliveries += copy.first_delivery;
  if (depot_.bay(lane).backlog.shows_lots()) {
    const std::size_t departed = copy.first_lot + own.departed_lots.size();
    own.departed_lots = lots_of(real).first(departed);
    own.open_lots = lots_of(real).subspan(departed, own.open_lots.size());
  }
  return own;
}

View Trial::view_of(std::size_t lane) const {
  return with_the_past(own_views_->view_of(lane), lane);
}

RouteDecision Trial::decide_trip(const RouteView& own) {
  const std::span<const RouteOrder> all = real_->dock->known;
  const auto up_to = [&](Time time) {
    return static_cast<std::size_t>(std::ranges::upper_bound(all, time, {}, &RouteOrder::release) -
                                    all.begin());
  };
  RouteView view = own;
  view.known = all.first(up_to(own.known_until));
  view.released = up_to(own.now);
  view.views = this;
  own_views_ = own.views;
  return static_cast<RoutePolicy&>(rule_).decide_trip(view);
}

double Trial::settle(Time now, double real_cost) {
  const double own = desk_ ? Question(desk_->question()).likely_cost(setup_, now)
                           : Question(depot_.view_at(0, now)).likely_cost(setup_, now);
  const double before = std::exchange(excess_, own - real_cost);
  return excess_ - before;
}

}  // namespace batchsim::policies
