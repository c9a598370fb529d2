#include "planning/tail_rule.hpp"

#include <cmath>
#include <stdexcept>

namespace batchsim::policies {

TailRule::TailRule(const Setup& setup, TailTerms defaults)
    : delivery_cost_(setup.delivery_cost()),
      terms_{setup.get<double>("c").value_or(defaults.fixed),
             setup.get<double>("m").value_or(defaults.on_delay),
             setup.get<double>("h").value_or(defaults.on_bound)},
      plans_(delivery_cost_),
      offline_(delivery_cost_) {
  if (terms_.fixed < 0 || terms_.on_bound < 0)
    throw std::invalid_argument("no parameter may be negative");
  if (terms_.on_delay <= 1)
    throw std::invalid_argument("m must be above 1, or orders might never leave");
}

std::vector<Parameter> TailRule::parameters() {
  return {
      {"c", Parameter::Kind::number, "the fixed charge for leaving orders behind, in deliveries"},
      {"m", Parameter::Kind::number, "the factor on their delay; the defaults follow T"}};
}

void TailRule::price_tails(const View& view) {
  for (const Release point : view.known.subspan(offline_.points())) {
    offline_.add(point);
    bounds_.push_back(offline_.optimum() - delivery_cost_);
  }
  while (bounds_.size() > view.known.size() - view.delivered) bounds_.pop_front();
  const Cost bound = offline_.bound(view.known_until);
  const auto rising = static_cast<double>(offline_.slope(offline_.envelope().front()));

  const std::span<const Release> visible = view.visible();
  charges_.assign(visible.size() + 2, {});
  Cost delay;
  Count orders = 0;
  for (std::size_t i = visible.size() + 1; i-- > 0;) {
    orders += i > 0 ? visible[i - 1].count : view.pending_orders;
    delay += i > 0 ? visible[i - 1].count * (view.known_until - visible[i - 1].time)
                   : view.delay_at(view.known_until);
    const Cost rise = bound - bounds_[i > 0 ? view.pending().size() + i - 1 : 0];
    charges_[i] = {terms_.fixed * to_double(delivery_cost_) + terms_.on_delay * to_double(delay) +
                       terms_.on_bound * to_double(rise),
                   terms_.on_delay * static_cast<double>(orders) + terms_.on_bound * rising};
  }
}

/// The best plan that delivers the first visible point, the first two, and so on. `held` orders
/// join the first.
template <class Visit>
void TailRule::each_plan(const View& view, Count held, Visit visit) {
  plans_.reset();
  for (const Release point : view.visible()) {
    plans_.add({point.time, point.count + std::exchange(held, 0)});
    const Line& rest = charges_[plans_.points() + 1];
    visit(Line{to_double(plans_.optimum()) + rest.cost, rest.growth});
  }
}

Decision TailRule::decide(const View& view) {
  constexpr double tie = 1.0 / 1024;  // In ticks. It is more than the doubles' error.
  price_tails(view);

  Line other = charges_[0];
  if (!view.visible().empty()) {
    const double held = to_double(view.delay_at(view.visible().front().time));
    each_plan(view, view.pending_orders, [&](Line plan) {
      if (held + plan.cost < other.cost) other = {held + plan.cost, plan.growth};
    });
  }

  // No plan that delivers now can become the best before it has met the one that is best so far.
  const double batch = to_double(delivery_cost_ + view.pending_delay);
  double ticks = HUGE_VAL;
  const auto meet = [&](Line plan) {
    const double lead = batch + plan.cost - other.cost - tie;
    const double closing = other.growth - static_cast<double>(view.pending_orders) - plan.growth;
    ticks = lead <= 0 ? 0 : closing > 0 ? std::min(ticks, lead / closing) : ticks;
  };
  meet(charges_[1]);
  each_plan(view, 0, meet);
  if (ticks == 0) return Decision::deliver("a best plan delivers now");

  // Where B bends, the charges grow in another way.
  const Time bend = terms_.on_bound > 0 ? offline_.envelope().front().until : never;
  const Time crossing =
      ticks == HUGE_VAL
          ? never
          : view.known_until +
                Time(std::llround(std::ceil(std::min(ticks, 1e6 * to_double(delivery_cost_)))));
  const Time edge = std::min(bend, crossing);
  return Decision::wait_until(edge == never ? never : edge - view.lead,
                              "no best plan delivers now");
}

}  // namespace batchsim::policies
