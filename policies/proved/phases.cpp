#include "proved/phases.hpp"

#include <algorithm>

namespace batchsim::policies {
namespace {

/// With more points in sight than this, it plans only when a cheap test cannot rule out every cut.
constexpr std::size_t small_window = 2;

/// The prefix from `first` to `last` with the least cost over bound; of several, the longest.
std::size_t best_cut(std::size_t first, std::size_t last, auto cost, auto bound) {
  std::size_t best = last;
  for (std::size_t prefix = last; prefix-- > first;) {
    const bool better = product_less(cost(prefix).ticks(), bound(best).ticks(), cost(best).ticks(),
                                     bound(prefix).ticks());
    best = better ? prefix : best;
  }
  return best;
}

}  // namespace

Phases::Phases(const Setup& setup, Ratio ratio)
    : delivery_cost_(setup.delivery_cost()), ratio_(ratio), phase_(delivery_cost_), plan_(setup) {}

Decision Phases::decide(const View& view) {
  if (!stops_.empty()) return follow(view);
  return open_ ? go_on(view) : start(view);
}

/// Most phases are certified as they open. The window then holds all of their points, so its plan
/// gives the bounds too.
Decision Phases::start(const View& view) {
  open_ = true;
  spent_ = Cost{};
  plan_.make(view);
  const std::size_t best = best_cut(
      1, plan_.size(), [&](std::size_t prefix) { return plan_.cost(prefix); },
      [&](std::size_t prefix) { return plan_.bound(prefix); });
  if (ratio_.covers(plan_.cost(best), plan_.bound(best)))
    return commit(view, best, plan_.bound(best), true);
  phase_.reset();
  taken_ = view.delivered;
  cuts_.clear();
  floor_ = Cost{};
  alarm_ = never;
  return go_on(view);
}

Decision Phases::go_on(const View& view) {
  take_new_points(view);
  if (view.visible().size() <= small_window || !no_cut_can_be_good(view)) return plan(view);
  floor_ = std::max(floor_, phase_.optimum());
  return wait(view, floor_, floor_);
}

void Phases::take_new_points(const View& view) {
  for (; taken_ < view.known.size(); ++taken_) {
    phase_.add(view.known[taken_]);
    if (!cuts_.empty()) cuts_.back().bound = phase_.optimum() - delivery_cost_;
    cuts_.push_back({phase_.optimum(), Cost{}});
  }
  cuts_.back().bound = phase_.bound(view.known_until);
}

bool Phases::no_cut_can_be_good(const View& view) const {
  if (view.now == alarm_ || view.pending_delay >= 2 * delivery_cost_) return false;
  return std::ranges::none_of(cuts_, [&](const Cut& cut) {
    return cut.bound == cut.optimum || ratio_.covers(std::max(floor_, cut.optimum), cut.bound);
  });
}

[[gnu::noinline]] Decision Phases::plan(const View& view) {
  plan_.make(view);
  const std::size_t last = plan_.size();
  const std::size_t best = best_cut(
      last + 1 - std::min(last, cuts_.size()), last,
      [&](std::size_t prefix) { return plan_cost(view, prefix); },
      [&](std::size_t prefix) { return cut_at(prefix).bound; });
  // An alarm is rounded up to a tick, as every policy's is, and that tick's delay is forgiven.
  const Cost forgiven = view.now == alarm_ ? view.pending_orders * Time(1) : Cost{};
  if (ratio_.covers(plan_cost(view, best) - forgiven, cut_at(best).bound)) {
    return commit(view, best, cut_at(best).bound, true);
  }
  if (cuts_.back().bound == phase_.optimum() || view.pending_delay >= 2 * delivery_cost_) {
    return commit(view, last, cuts_.back().bound, false);
  }

  // A plan that delivers now grows dearer with time, until it meets one that holds on.
  floor_ = plan_cost(view, last);
  if (plan_.first_batch(last) > 1) return wait(view, floor_, floor_);
  const Cost out_of_reach = floor_ + 2 * delivery_cost_;
  const Cost held = last == 1 ? out_of_reach : paid(view) + plan_.cost_if_held(view);
  return wait(view, floor_, std::min(held, out_of_reach));
}

Decision Phases::commit(const View& view, std::size_t prefix, Cost bound, bool certified) {
  ++record_.phases;
  record_.uncertified += certified ? 0 : 1;
  record_.cost = plan_cost(view, prefix);
  record_.bound = bound;
  plan_.list_stops(prefix, stops_);
  if (follow(view).delivers()) {
    return Decision::deliver(certified ? "the phase is certified" : "no cut can be certified");
  }
  return Decision::wait(certified ? "the phase is certified, and its plan delivers later"
                                  : "no cut can be certified, and the best plan delivers later");
}

Decision Phases::follow(const View& view) {
  if (view.now < stops_.back()) return Decision::wait("the phase's plan delivers later");
  stops_.pop_back();
  open_ = !stops_.empty();
  return Decision::deliver("the phase's plan delivers here");
}

[[gnu::noinline]] Decision Phases::wait(const View& view, Cost plan_now, Cost plan_held) {
  cuts_.erase(cuts_.begin(), cuts_.end() - 1);  // Their bounds are final, and plans only grow.
  if (waiting_is_wasted(view)) {
    spent_ = paid(view) + delivery_cost_;
    alarm_ = never;
    return Decision::deliver("the bound has these orders delivered; the phase goes on");
  }
  alarm_ = std::min(first_cover(view, plan_held, 0), view.when_delay_reaches(2 * delivery_cost_));
  if (plan_now < plan_held) {
    alarm_ = std::min(alarm_, first_cover(view, plan_now, view.pending_orders));
  }
  return Decision::wait_until(alarm_, "no cut is good enough yet");
}

/// Whether the bound is high enough to pay for a whole delivery, and yet no cut is good because the
/// schedule that attains it has already delivered the pending orders. Their delay then adds to
/// every plan and not to the bound. See scenarios/hard-to-certify.toml.
bool Phases::waiting_is_wasted(const View& view) const {
  const Cost bound = cuts_.back().bound;
  const std::size_t held = phase_.points() - phase_.envelope().front().prefix;
  return held > 0 && held == view.visible().size() && ratio_.covers(bound + delivery_cost_, bound);
}

/// When R times the last cut's bound first reaches a plan that grows by `growth` a tick, if no new
/// point appears; or else when that bound stops growing.
Time Phases::first_cover(const View& view, Cost plan, Count growth) const {
  const std::span<const Planner::Line> lines = phase_.envelope();
  Time edge = view.known_until;
  for (std::size_t i = 0; i + 1 < lines.size(); edge = lines[i++].until) {
    const Wide gain = (ratio_.base + ratio_.excess) * phase_.slope(lines[i]) - ratio_.base * growth;
    const Cost grown = std::min(growth * (edge - view.lead - view.now), 2 * delivery_cost_);
    const Wide shortfall = ratio_.shortfall(plan + grown, phase_.value(lines[i], edge));
    if (gain <= 0) continue;
    const Wide ticks = std::max<Wide>(0, (shortfall + gain - 1) / gain);
    if (ticks <= (lines[i].until - edge).ticks()) {
      edge += Time(static_cast<std::int64_t>(ticks));
      break;
    }
  }
  return std::max(edge - view.lead, view.now + Time(1));
}

}  // namespace batchsim::policies
