// Policies that use what the manual offers a plugin: rules, lots, prices, routes and declarations.
#include <batchsim/plugin.hpp>

using namespace batchsim;

/// As `cutoff`.
struct LastChance final : Policy {
  explicit LastChance(const Setup& setup) : most(setup.delivery_cost()), hours(setup.rules) {}
  Decision decide(const View& view) override {
    if (const Time open = hours.next(view.now); open > view.now)
      return Decision::wait_until(open, "");
    const Time last = hours.last(view.when_delay_reaches(most + Cost(1)) - Time(1));
    return last > view.now ? Decision::wait_until(last, "") : Decision::deliver("");
  }
  Cost most;
  OpeningHours hours;
};

/// As `quantity:q=3`. It checks the lots against the view's own sums and the card's price.
struct Three final : Policy {
  explicit Three(const Setup& setup) : unit(setup.rules.weight_unit), card(setup.tariff) {}
  Decision decide(const View& view) override {
    Count orders = 0;
    Count weight = 0;
    for (const Lot& lot : view.open_lots) {
      orders += lot.release <= view.now ? lot.count : 0;
      weight += lot.release <= view.now ? lot.weight(unit) : 0;
    }
    if (orders != view.real_pending_orders() || weight != view.pending_weight())
      throw std::logic_error("the lots do not add up");
    if (card != nullptr &&
        card->fare(view.open_lots.first(1)) != card->price(view.open_lots[0].load))
      throw std::logic_error("one lot is not priced as one consignment");
    return orders >= 3 ? Decision::deliver("") : Decision::wait("");
  }
  Count unit;
  const Tariff* card;
};

/// As `immediate`.
struct AtOnce final : RoutePolicy {
  explicit AtOnce(const Setup& /*setup*/) {}
  RouteDecision decide_trip(const RouteView& view) override {
    return RouteDecision::serve({view.pending.begin(), view.pending.end()}, "");
  }
};

double two(const Setup& /*setup*/) { return 2; }

BATCHSIM_PLUGIN({.name = "mine",
                 .rule = "",
                 .make = make<LastChance>,
                 .ratio = two,
                 .ratio_allows = rule::calendar | rule::capacity | rule::promises},
                {.name = "naive", .rule = "", .make = make<LastChance>, .ratio = two},
                {.name = "three", .rule = "", .make = make<Three>},
                {.name = "at-once", .rule = "", .make = make<AtOnce>, .for_routes = true})
