#include "adaptive/fleet_outlook.hpp"

#include <cmath>
#include <numeric>

#include "base/decimal.hpp"
#include "offline/fleet/pricing.hpp"

namespace batchsim::policies {
namespace {

constexpr Count weeks_remembered = 8;
constexpr std::size_t orders_remembered = 8192;

/// Straight on, past the last.
double value_at(std::span<const float> values, double state) {
  const std::size_t below = std::min(static_cast<std::size_t>(state), values.size() - 2);
  return values[below] + (state - static_cast<double>(below)) * (values[below + 1] - values[below]);
}

}  // namespace

/// A lane's recent orders. Their weight stands for their count and for their load.
struct FleetOutlook::LanePast {
  std::vector<Lot> lots;
  double weight = 0;
  double orders = 0;
  double capacity = HUGE_VAL;  // As a weight.
};

std::vector<FleetOutlook::LanePast> FleetOutlook::pasts_of(const RouteView& view, Time from) const {
  std::vector<LanePast> pasts(view.lanes.size());
  const std::span<const RouteOrder> released = view.known.first(view.released);
  for (auto order = std::ranges::lower_bound(released, from, {}, &RouteOrder::release);
       order != released.end(); ++order) {
    LanePast& past = pasts[order->lane];
    if (past.lots.empty() || past.lots.back().release < order->release)
      past.lots.push_back({order->release, 0});
    past.lots.back().load = past.lots.back().count += order->count;
    past.weight += static_cast<double>(order->count);
    past.orders += static_cast<double>(order->real_count);
  }
  for (std::size_t lane = 0; lane < pasts.size(); ++lane) {
    const FleetLane& terms = view.fleet[lane];
    double load = 0;
    double orders = 0;
    for (const Lot& lot : view.lane_view(lane).open_lots) {
      load += static_cast<double>(lot.load);
      orders += static_cast<double>(lot.count);
    }
    if (terms.rules.capacity == 0 || pasts[lane].orders == 0 || (terms.rules.loads && load == 0))
      continue;
    pasts[lane].capacity = static_cast<double>(terms.rules.capacity) *
                           (terms.rules.loads ? orders / load : 1) * pasts[lane].weight /
                           pasts[lane].orders;
  }
  return pasts;
}

/// A slot is a small part of the time between the busiest lane's departures. A week of such slots
/// is used once there has been a day, unless they would be too many.
void FleetOutlook::choose_slots(const RouteView& view, std::span<const LanePast> pasts, Time span) {
  constexpr std::size_t in_a_week = 672;
  double cycle = HUGE_VAL;
  bool has_hours = false;
  for (std::size_t lane = 0; lane < pasts.size(); ++lane) {
    if (pasts[lane].orders == 0) continue;
    const double price = to_double(flat_price(view, lane));
    const double alone = price * pasts[lane].orders / pasts[lane].weight;
    const double shared = to_double(view.fleet[lane].round_trip) /
                          static_cast<double>(std::max<Count>(1, view.vehicles));
    cycle = std::min(cycle, std::max(shared, std::min(alone, std::sqrt(2 * price * to_double(span) /
                                                                       pasts[lane].weight))));
    has_hours = has_hours || view.fleet[lane].rules.calendar != nullptr;
  }
  const Time in_the_week = Time(7 * day_.ticks()) / in_a_week;
  const bool weekly = day_ > Time{} && (has_hours || span > day_) &&
                      (cycle > 3 * to_double(in_the_week) || grain_ > in_the_week) &&
                      cycle < 14 * to_double(day_);
  slots_ = weekly ? in_a_week : 1;
  slot_ = weekly ? in_the_week : Time(std::llround(cycle / 12) + 1);
}

std::size_t FleetOutlook::slot_of(Time time) const {
  const auto slots = static_cast<std::int64_t>(slots_);
  const auto slot = static_cast<std::int64_t>(floor_divide(time.ticks(), slot_.ticks()));
  return static_cast<std::size_t>((slot % slots + slots) % slots);
}

double FleetOutlook::sum_until(std::span<const double> sums, Time time) const {
  const double cycles = to_double(time) / to_double(slot_) / static_cast<double>(slots_);
  const double within = (cycles - std::floor(cycles)) * static_cast<double>(slots_);
  const std::size_t slot = std::min(static_cast<std::size_t>(within), slots_ - 1);
  return std::floor(cycles) * sums.back() +
         std::lerp(sums[slot], sums[slot + 1], within - static_cast<double>(slot));
}

/// The mean, for each slot, of the prices that the past's own lower bound puts on time. One instant
/// says nothing of that.
void FleetOutlook::learn_prices(const RouteView& view, std::span<const LanePast> pasts, Time from) {
  constexpr int rounds = 60;
  price_sums_.assign(slots_ + 1, 0);
  fleet::Problem past{{}, static_cast<std::size_t>(view.vehicles)};
  std::vector<Time> times;
  for (std::size_t lane = 0; lane < pasts.size() && view.vehicles > 0; ++lane) {
    if (pasts[lane].lots.empty()) continue;
    const FleetLane& terms = view.fleet[lane];
    DispatchRules rules{.calendar = terms.rules.calendar, .loads = true};
    if (pasts[lane].capacity < pasts[lane].weight)
      rules.capacity = std::llround(std::max(1.0, pasts[lane].capacity));
    past.lanes.emplace_back(
        Queue{{}, pasts[lane].lots, rules},
        fleet::LaneTerms{flat_price(view, lane), terms.round_trip, terms.premium});
    for (const Lot& lot : pasts[lane].lots) times.push_back(lot.release);
  }
  if (times.empty() || view.known[0].release == view.known[view.released - 1].release) return;
  const std::size_t most = std::min<std::size_t>(100 + 8 * times.size(), 4000);
  fleet::Relaxation relaxed(past, fleet::instants_to_price(past, std::move(times), most));
  const std::vector<double> prices = fleet::find_prices(relaxed, rounds, 5'000'000);
  std::vector<Lot> priced;
  for (std::size_t i = 0; i < prices.size() && relaxed.instants()[i] <= view.now; ++i)
    priced.push_back({relaxed.instants()[i], std::llround(std::min(prices[i], 1e18))});
  const std::vector<double> by_slot = profile_of(priced, from, view.now);
  std::partial_sum(by_slot.begin(), by_slot.end(), price_sums_.begin() + 1);
}

/// The mean count in each slot, with those at its end. It is smoothed over an hour to each side,
/// unless times lie on a grid. Under a week, all days are alike, and under a day all slots.
std::vector<double> FleetOutlook::profile_of(std::span<const Lot> lots, Time from, Time to) const {
  const std::size_t reach = grain_ > slot_ ? 0 : 4;
  const double slots_seen = std::max(1.0, to_double(to - from) / to_double(slot_));
  const std::size_t period =
      slots_seen >= static_cast<double>(slots_) ? slots_ : std::max<std::size_t>(1, slots_ / 7);
  const bool by_slot = period > 1 && slots_seen >= static_cast<double>(period);
  std::vector<double> sums(period);
  double all = 0;
  for (const Lot& lot : lots) {
    sums[slot_of(lot.release - Time(1)) % period] += static_cast<double>(lot.count);
    all += static_cast<double>(lot.count);
  }
  std::vector<double> profile(slots_, by_slot ? 0 : all / slots_seen);
  for (std::size_t slot = 0; slot < slots_ && by_slot; ++slot) {
    const auto after_the_first = static_cast<double>((slot + slots_ - slot_of(from)) % period);
    const double mean =
        sums[slot % period] /
        std::max(1.0, std::ceil((slots_seen - after_the_first) / static_cast<double>(period)));
    for (std::size_t near = 0; near <= 2 * reach; ++near)
      profile[(slot + slots_ + near - reach) % slots_] += mean / static_cast<double>(2 * reach + 1);
  }
  return profile;
}

/// Backwards through the slots, until the values repeat. In each, the lane may send a vehicle at
/// the price of its time, or wait for what comes.
FleetOutlook::Table FleetOutlook::table_for(const RouteView& view, std::size_t lane,
                                            const LanePast& past,
                                            std::span<const double> arrivals) const {
  const FleetLane& terms = view.fleet[lane];
  const double slot = to_double(slot_);
  const Time start = view.now - Time(view.now.ticks() % slot_.ticks());
  OpeningHours hours(terms.rules);
  std::vector<double> prices(slots_);
  double dearest = 0;
  for (std::size_t i = 0; i < slots_; ++i) {
    const Time time = start + Time(static_cast<std::int64_t>(i) * slot_.ticks());
    const double vehicle = std::min(price_between(time, time + terms.round_trip),
                                    to_double(terms.premium.value_or(fleet::forbidden)));
    const bool open = slots_ == 1 || hours.next(time) < time + slot_;
    prices[slot_of(time)] = open ? to_double(flat_price(view, lane)) + vehicle : HUGE_VAL;
    dearest = std::max(dearest, to_double(flat_price(view, lane)) + vehicle);
  }
  const double each = past.orders > 0 ? past.weight / past.orders
                                      : static_cast<double>(terms.finer * terms.rules.weight_unit);
  const double busiest = std::ranges::max(arrivals) / slot;
  Table table{std::max(each, 2.5 * std::sqrt(2 * dearest * busiest) / states),
              std::vector<float>(slots_ * states)};
  const double longest_wait =
      std::min(dearest / each,
               2 * std::sqrt(2 * dearest * slot * static_cast<double>(slots_) /
                             (1e-9 + std::accumulate(arrivals.begin(), arrivals.end(), 0.0))));
  const auto cycles =
      static_cast<std::size_t>(std::min(4 * longest_wait / slot, 4000.0)) / slots_ + 2;
  std::partial_sum(arrivals.begin(), arrivals.end(), std::back_inserter(table.arrival_sums));
  std::array<float, states> later{};
  for (std::size_t turn = cycles * slots_; turn-- > 0;) {
    const std::size_t now = turn % slots_;
    const std::span<float> stays = std::span(table.values).subspan(now * states, states);
    const double more = arrivals[now] / table.step;
    const double none = value_at(later, more);
    for (std::size_t state = 0; state < states; ++state) {
      const auto pending = static_cast<double>(state);
      stays[state] =
          static_cast<float>(pending * table.step * slot + value_at(later, pending + more) - none);
    }
    for (std::size_t state = 1; state < states; ++state) {
      const double left = std::max(0.0, static_cast<double>(state) - past.capacity / table.step);
      later[state] = stays[state];
      later[state] =
          std::min(stays[state], static_cast<float>(prices[now] + value_at(later, left)));
    }
  }
  return table;
}

double FleetOutlook::level(const RouteView& view, std::size_t lane) const {
  if (slots_ > 1) return 1;
  const Time from = view.now - Time(12 * slot_.ticks());
  auto came = static_cast<double>(view.fleet[lane].finer * view.fleet[lane].rules.weight_unit) / 2;
  const double expected = came + weight_between(lane, from, view.now);
  for (std::size_t i = view.released; i > 0 && view.known[i - 1].release > from; --i)
    came += view.known[i - 1].lane == lane ? static_cast<double>(view.known[i - 1].count) : 0;
  return came / expected;
}

void FleetOutlook::update(const RouteView& view) {
  if (view.released > 2 * learnt_from_ && learnt_from_ < orders_remembered) learn_by_ = view.now;
  if (view.now < learn_by_ && tables_.size() == view.lanes.size()) return;
  const std::span<const RouteOrder> released = view.known.first(view.released);
  Time from = released[released.size() - std::min(released.size(), orders_remembered)].release;
  if (day_ > Time{} && 1 * (view.now - from) > weeks_remembered * 7 * day_ && released.size() > 64)
    from = std::min(released[released.size() - 64].release,
                    view.now - Time(weeks_remembered * 7 * day_.ticks()));
  const std::vector<LanePast> pasts = pasts_of(view, from);
  // The first orders have had some time to come, of which nothing is known.
  const Time first_wait(static_cast<std::int64_t>(flat_price(view, released.back().lane).ticks() /
                                                  released.back().count));
  const Time age = view.now - from;
  from -=
      Time(1) + (released.back().release > from ? std::min(first_wait, age) / 8 : first_wait / 2);
  if (view.now >= learn_by_) {
    learnt_from_ = view.released;
    grain_ = {};
    for (const RouteOrder& order : released.last(std::min<std::size_t>(released.size(), 64)))
      grain_ = Time(std::gcd(grain_.ticks(), (released.back().release - order.release).ticks()));
    choose_slots(view, pasts, view.now - from);
    learn_prices(view, pasts, from);
    learn_by_ =
        view.now +
        std::max(age / (released.size() > orders_remembered || 1 * age > 28 * day_ ? 8 : 4), slot_);
    tables_.clear();
  }
  std::vector<Lot> everything;
  for (const LanePast& past : pasts)
    everything.insert(everything.end(), past.lots.begin(), past.lots.end());
  const std::vector<double> pooled = profile_of(everything, from, view.now);
  double all = 0;
  for (const LanePast& past : pasts) all += past.weight;
  // A lane's own rhythm counts for half once it has so many orders.
  constexpr double convincing = 200;
  for (std::size_t lane = tables_.size(); lane < pasts.size(); ++lane) {
    std::vector<double> arrivals = profile_of(pasts[lane].lots, from, view.now);
    for (std::size_t slot = 0; slot < slots_; ++slot)
      arrivals[slot] = std::lerp(pooled[slot] * pasts[lane].weight / all, arrivals[slot],
                                 pasts[lane].orders / (pasts[lane].orders + convincing));
    tables_.push_back(table_for(view, lane, pasts[lane], arrivals));
  }
}

double FleetOutlook::cost_of_staying(std::size_t lane, Time time, double weight) const {
  const Table& table = tables_[lane];
  return value_at(std::span(table.values).subspan(slot_of(time) * states, states),
                  weight / table.step);
}

}  // namespace batchsim::policies
