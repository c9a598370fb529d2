#include "adaptive/demand.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "adaptive/period.hpp"
#include "adaptive/shrinkage.hpp"

namespace batchsim::policies {
namespace {

constexpr std::size_t points_read = 16'384;
constexpr double steps_in_cycle = 16;
constexpr double most_steps_in_period = 1344;
constexpr std::size_t most_ages = 9;

/// One for each power of two, but a size with very few of the orders joins the one before it.
void fit_sizes(std::span<const Release> points, Demand& demand) {
  std::array<Demand::Size, 64> groups{};
  groups.fill({0, 0});
  for (const Release point : points) {
    Demand::Size& group = groups.at(
        static_cast<std::size_t>(std::bit_width(static_cast<std::uint64_t>(point.count - 1))));
    group = {group.orders + static_cast<double>(point.count), group.chance + 1};
  }
  double all = 0;
  for (const Demand::Size& group : groups) all += group.orders;
  demand.mean_size = all / static_cast<double>(points.size());
  for (const auto [orders, count] : groups) {
    if (count == 0) continue;
    if (demand.sizes.empty() || orders > all / 16) demand.sizes.push_back({0, 0});
    demand.sizes.back() = {demand.sizes.back().orders + orders, demand.sizes.back().chance + count};
  }
  for (auto& [orders, chance] : demand.sizes) {
    orders /= chance;
    chance /= static_cast<double>(points.size());
  }
}

void fit_lots(const Stream& stream, const DispatchRules& rules, Demand& demand) {
  double orders = 0;
  double load = 0;
  std::vector<double> promises;
  for (const auto some : {stream.departed.last(std::min<std::size_t>(stream.departed.size(), 256)),
                          stream.open.first(std::min<std::size_t>(stream.open.size(), 256))}) {
    for (const Lot& each : some) {
      orders += static_cast<double>(each.weight(rules.weight_unit));
      load += static_cast<double>(each.load);
      promises.push_back(each.due == never || !rules.promises()
                             ? HUGE_VAL
                             : std::max(1.0, to_double(each.due - each.release)));
    }
  }
  if (rules.max_wait != never) demand.promise = std::max(1.0, to_double(rules.max_wait));
  if (promises.empty()) return;
  demand.mean_load = load / orders;
  // The earliest promise in a batch decides, so the short ones count for more.
  const auto typical = promises.begin() + std::ssize(promises) / 4;
  std::nth_element(promises.begin(), typical, promises.end());
  demand.promise = std::isfinite(*typical) ? *typical : 0;
}

std::vector<double> fit_clustering(std::span<const Release> points, Time end,
                                   const Demand& demand) {
  CellCounts counts(most_ages);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double from = to_double(points[i].time);
    const double to = to_double(i + 1 < points.size() ? points[i + 1].time : end);
    double before = demand.expected_by(from);
    double edge = demand.step;
    for (std::size_t age = 0;; ++age, edge *= 2) {
      const bool ends = from + edge + 2 >= to || age + 1 == most_ages;
      const double after = demand.expected_by(ends ? to : from + edge);
      counts.add(age, ends && i + 1 < points.size() ? demand.events(points[i + 1]) : 0,
                 after - std::exchange(before, after));
      if (ends) break;
    }
  }
  // Until a lane has many points no test could show clusters, so the estimate is used as it is.
  return points.size() < 1024 || counts.evidence(1) > 3 ? counts.running_factors()
                                                        : std::vector<double>{1};
}

/// Compares each stretch in which half a batch is expected with the one before. So bursts count,
/// and a level that changes slowly does not.
double fit_noise(std::span<const Arrival> points, const RateProfile& profile, double batch) {
  const double stretch = std::max(2.0, batch / 2);
  double start = profile.expected_by(points.front().time);
  double before = -1;
  double events = 0;
  double squares = 2;
  double pairs = 2;
  for (const Arrival point : points.subspan(1)) {
    const double at = profile.expected_by(point.time);
    while (at > start + stretch) {
      if (before >= 0 && before + events > 0) {
        squares += (events - before) * (events - before) / (events + before);
        ++pairs;
      }
      before = std::exchange(events, 0);
      start = before > 0 ? start + stretch : at;
    }
    events += point.events;
  }
  return std::max(1.0, squares / pairs);
}

/// By chance alone, a silence in which n events were expected has the probability e^-n. A pause has
/// that with which the lane has had silences as long as a batch. One that is short beside a batch
/// is cheap to sit out.
double fit_pause(std::span<const Arrival> points, const RateProfile& profile, double batch) {
  double events = 4;
  double pauses = 1;
  double before = profile.expected_by(points.front().time);
  for (const Arrival point : points.subspan(1)) {
    const double at = profile.expected_by(point.time);
    pauses += at - std::exchange(before, at) > std::max(8.0, batch) ? 1 : 0;
    events += point.events;
  }
  return std::max(1 + std::log(events / pauses), batch / 4);
}

/// With bins that hold whole slots.
Rhythm on_grid(Rhythm rhythm, const Grid& grid) {
  if (grid.slot == 0) return rhythm;
  const double slots = std::round(rhythm.cycle / grid.slot);
  return {slots * grid.slot, rhythm.turns,
          rhythm.start + std::remainder(grid.phase - rhythm.start, grid.slot) - grid.slot / 2,
          static_cast<std::size_t>(std::clamp(slots, 1.0, 24.0))};
}

}  // namespace

Demand::Gap Demand::gap(Time point, Time to) const {
  double before = expected_by(to_double(point));
  double expected = 0;
  double edge = step;
  for (std::size_t age = 0;; ++age, edge *= 2) {
    const bool ends = to_double(to - point) <= edge + 2 || age + 1 == clustering.size();
    const double after = expected_by(ends ? to_double(to) : to_double(point) + edge);
    expected += clustering[age] * (after - std::exchange(before, after));
    if (ends) return {expected, clustering[age]};
  }
}

DemandFitter::DemandFitter(const Setup& setup)
    : break_even_(to_double(setup.break_even)),
      rules_(setup.rules),
      forecast_(setup.forecast.value_or(std::span<const Release>())) {
  const Wide day = setup.day.ticks();
  week_ = {static_cast<double>(day), 7, static_cast<double>(-(day > 0 ? setup.clock % day : 0))};
  if (day == 0 && rules_.calendar != nullptr)
    week_.start = to_double(rules_.calendar->around(Time{}).last_open);
}

Demand DemandFitter::fit(const Stream& stream) {
  const auto points = stream.known.last(std::min(stream.known.size(), points_read));
  Demand demand;
  fit_sizes(points, demand);
  fit_lots(stream, rules_, demand);
  fit_grid(points, demand);
  std::vector<Arrival> arrivals;
  arrivals.reserve(points.size());
  for (const Release point : points)
    arrivals.push_back({to_double(point.time), demand.events(point)});
  // The clock starts at the end of the first slot. Older points may lie off the grid.
  arrivals[0].time = std::min(arrivals[0].time + demand.grid.slot / 2, arrivals[1].time);
  const double end = demand.grid.covered_by(to_double(stream.known_until));
  const auto take = [&](RateProfile profile) {
    demand.profile = std::move(profile);
    demand.cycle = cycle_for(demand.profile.peak() * demand.event_size, break_even_);
  };
  take(fit_profile(arrivals, end, demand.grid, stream.known.size()));

  // A rhythm that is far slower than the batches only sets the present rate, and one that is far
  // faster averages out.
  const double longest = most_steps_in_period * std::max(demand.cycle / 4, demand.grid.slot);
  if (Rhythm days = demand.profile.rhythm(); days.period() > longest && days.turns > 1) {
    days.turns = 1;
    take({arrivals, end, days});
  }
  const double period = demand.profile.rhythm().period();
  if (period > longest || (period > 0 && period < demand.cycle / steps_in_cycle))
    take({arrivals, end, {}});

  demand.step = choose_step(demand, points);
  align_steps(points, demand);
  const std::size_t recent = std::min<std::size_t>(points.size(), 4096);
  const double rate = demand.profile.mean();
  const double batch =
      std::max(2 * rate * demand.grid.slot, std::sqrt(2 * break_even_ * rate / demand.event_size));
  demand.noise = fit_noise(std::span(arrivals).last(recent), demand.profile, batch);
  demand.pause = fit_pause(std::span(arrivals).last(recent), demand.profile, batch);
  demand.clustering = fit_clustering(points.last(recent), stream.known_until, demand);
  if (!forecast_.empty()) weigh_forecast(demand, points, stream.known_until);
  return demand;
}

Time DemandFitter::first_chance(std::span<const Release> points) const {
  for (const double slot : {week_.cycle, week_.cycle / 24}) {
    const auto on_it = [&](Release point) {
      return std::abs(std::remainder(to_double(point.time) - week_.start, slot)) < 2;
    };
    if (slot > 0 && slot < 1e18 && std::ranges::all_of(points, on_it))
      return points.back().time + Time(std::llround(slot));
  }
  return points.back().time;
}

/// A grid matters if its slots are not far shorter than a batch, or if many of them are full. The
/// share of empty slots says how many events a point holds.
void DemandFitter::fit_grid(std::span<const Release> points, Demand& demand) const {
  demand.event_size = demand.mean_size;
  const Grid grid = find_grid(points, week_.cycle);
  const auto gaps = static_cast<double>(points.size() - 1);
  const double span = to_double(points.back().time - points.front().time);
  const double full = gaps * grid.slot / span;
  if (full < 0.25 &&
      grid.slot < cycle_for(demand.mean_size * gaps / span, break_even_) / (2 * steps_in_cycle))
    return;
  demand.grid = grid;
  const double events = full < 1 ? -std::log1p(-full) / full : HUGE_VAL;
  demand.event_size = std::max(1.0, demand.mean_size / std::min(events, 16.0));
  if (demand.mean_size > 1 + 1e-9)
    demand.more_events = (demand.mean_size / demand.event_size - 1) / (demand.mean_size - 1);
}

RateProfile DemandFitter::fit_profile(std::span<const Arrival> points, double end, const Grid& grid,
                                      std::size_t seen) {
  RateProfile weekly(points, end, on_grid(week_, grid));
  if (weekly.rhythm().cycle > 0) return weekly;
  if (seen >= next_search_) {
    next_search_ = seen + seen / 2;
    found_.cycle = find_period(points, 2.5 * grid.slot);
    if (found_.cycle > 0) found_.turns = RateProfile::best_turns(points, found_.cycle);
  } else if (found_.cycle > 0) {
    found_.cycle = refine_period(points, found_.cycle);
  }
  return found_.cycle > 0 ? RateProfile(points, end, on_grid(found_, grid)) : weekly;
}

/// Chooses a step that divides the periods of the rhythm and of the calendar evenly, if it can.
double DemandFitter::choose_step(const Demand& demand, std::span<const Release> points) const {
  double step = demand.cycle / steps_in_cycle;
  if (demand.promise > 0) step = std::clamp(demand.promise / 6, step / 8, step);
  const double slot = demand.grid.slot;
  if (step < 2 * slot) return slot;
  const Rhythm& rhythm = demand.profile.rhythm();
  if (rhythm.cycle == 0 && slot > 0) return slot * std::floor(step / slot);
  if (rhythm.cycle == 0 &&
      rules_.calendar == nullptr) {  // Steps are cheap then, so they can follow bursts.
    std::vector<double> gaps;
    for (std::size_t i = points.size() - 1; i > 0 && gaps.size() < 255; --i)
      gaps.push_back(to_double(points[i].time - points[i - 1].time));
    std::nth_element(gaps.begin(), gaps.begin() + std::ssize(gaps) / 2, gaps.end());
    const double median = gaps[gaps.size() / 2];
    return std::max(
        1.0, median * demand.profile.mean() < 0.4 ? std::clamp(median, step / 4, step) : step);
  }
  double whole = rhythm.cycle / static_cast<double>(rhythm.bins);
  if (rhythm.cycle == 0) {
    const double period = to_double(rules_.calendar->period());
    whole = week_.cycle > 0 && period >= week_.cycle ? week_.cycle / 24 : period;
  } else if (rules_.calendar != nullptr && to_double(rules_.calendar->period()) < 2 * step) {
    whole = to_double(rules_.calendar->period());
  }
  step = std::max(step, rhythm.period() / most_steps_in_period);
  const DockCalendar::Stretch spell =
      rules_.calendar != nullptr ? rules_.calendar->around(Time{}) : DockCalendar::Stretch{};
  const bool discrete = to_double(spell.opens - spell.last_open) == whole &&
                        spell.opens == spell.closes && whole <= 4 * step;
  if (step >= whole || discrete) {
    double wholes = std::max(1.0, std::floor(step / whole));
    while (std::fmod(std::round(rhythm.period() / whole), wholes) != 0) --wholes;
    return whole * wholes;
  }
  return whole / std::exp2(std::round(std::log2(whole / step)));
}

/// On a grid, a step starts when the orders of a slot can first leave.
void DemandFitter::align_steps(std::span<const Release> points, Demand& demand) const {
  const double slot = demand.grid.slot;
  demand.start = week_.start;
  if (slot == 0) return;
  OpeningHours hours(rules_);
  Time closed = never;
  for (const Release point : points.last(std::min<std::size_t>(points.size(), 16)))
    closed = std::min(closed, hours.next(point.time) - point.time);
  const double shift = std::fmod(to_double(closed), slot);
  const Rhythm& rhythm = demand.profile.rhythm();
  demand.start = shift + (rhythm.cycle > 0 ? rhythm.start + slot / 2 : demand.grid.phase);
  demand.lag = slot / 2 - shift;
}

/// The slope of the real orders on the foretold ones, step by step, beyond what the rhythm
/// explains. A forecast starts out half trusted.
void DemandFitter::weigh_forecast(Demand& demand, std::span<const Release> points, Time end) const {
  const auto after = [&](Time time) {
    return std::ranges::upper_bound(forecast_, time, {}, &Release::time);
  };
  const std::span<const Release> foretold(after(points.front().time), after(end));
  const auto step_of = [&](Time time) {
    return std::ceil((to_double(time) - demand.start) / demand.step);
  };
  double told = 0;
  double squares = 0;
  double products = 0;
  double by_chance = 0;
  auto real = points.begin() + 1;
  for (auto next = foretold.begin(); next != foretold.end();) {
    const double step = step_of(next->time);
    double count = 0;
    for (; next != foretold.end() && step_of(next->time) == step; ++next)
      count += static_cast<double>(next->count);
    for (; real != points.end() && step_of(real->time) <= step; ++real)
      products += step_of(real->time) == step ? count * static_cast<double>(real->count) : 0;
    const double at = demand.start + step * demand.step;
    by_chance +=
        count * demand.event_size * (demand.expected_by(at) - demand.expected_by(at - demand.step));
    told += count;
    squares += count * count;
  }
  const double orders = demand.mean_size * static_cast<double>(points.size() - 1);
  const double prior = 2 * demand.mean_size * demand.mean_size;
  const double variance = std::max(0.0, squares - by_chance * told / orders);
  demand.trust = std::clamp((products - by_chance + prior / 2) / (variance + prior), 0.0, 1.0);
  demand.unforeseen = std::clamp(1 - demand.trust * told / orders, 0.01, 1.0);
}

}  // namespace batchsim::policies
