#include "offline/fleet/relaxation.hpp"

#include <numeric>

#include "base/parallel.hpp"

namespace batchsim::fleet {
namespace {

/// How many of the items have a time up to `time`. It gallops from `known`, which all have.
template <class Item, class TimeOf>
std::size_t count_until(const std::vector<Item>& items, Time time, std::size_t known,
                        TimeOf time_of) {
  std::size_t stride = 1;
  const auto holds = [&](std::size_t more) {
    return known + more <= items.size() && std::invoke(time_of, items[known + more - 1]) <= time;
  };
  while (holds(stride)) known += std::exchange(stride, 2 * stride);
  for (stride /= 2; stride > 0; stride /= 2) known += holds(stride) ? stride : 0;
  return known;
}

}  // namespace

Relaxation::Relaxation(const Problem& problem, std::vector<Time> instants)
    : problem_(problem), instants_(std::move(instants)), sums_(instants_.size() + 1) {
  for (const PricedQueue& queue : problem.lanes) {
    const auto suits = [&](const Menu& menu) {
      return menu.like->rules().calendar == queue.rules().calendar &&
             menu.like->is_linear() == queue.is_linear() &&
             menu.like->terms().round_trip == queue.terms().round_trip;
    };
    Lane& lane = lanes_.emplace_back(
        Lane{static_cast<std::size_t>(std::ranges::find_if(menus_, suits) - menus_.begin())});
    if (lane.menu == menus_.size()) fill(menus_.emplace_back(Menu{&queue}));
    lane.starts.reserve(queue.size());
    for (std::size_t end = 1; end <= queue.size() && queue.ready(end) <= problem.end; ++end)
      lane.starts.push_back(
          start_at(lanes_.size() - 1, queue.ready(end), end > 1 ? lane.starts.back() : Start{}));
    lane.best.resize(queue.size() + 1);
  }
}

std::size_t Relaxation::instants_until(Time time, std::size_t known) const {
  return count_until(instants_, time, known, std::identity());
}

Relaxation::Slot Relaxation::slot_at(Time time, Time round_trip, const Slot& earlier) const {
  return {time, static_cast<std::uint32_t>(instants_until(time, earlier.first)),
          static_cast<std::uint32_t>(instants_until(time + round_trip, earlier.end))};
}

Relaxation::Start Relaxation::start_at(std::size_t lane, Time time, const Start& earlier) const {
  return {slot_at(time, problem_.lanes[lane].terms().round_trip, earlier.slot),
          static_cast<std::uint32_t>(
              count_until(menus_[lanes_[lane].menu].slots, time, earlier.later, &Slot::time))};
}

void Relaxation::fill(Menu& menu) const {
  OpeningHours hours(menu.like->rules());
  for (const Time instant : instants_) {
    const Time time = hours.next(instant);
    if (time <= problem_.end && (menu.slots.empty() || menu.slots.back().time < time))
      menu.slots.push_back(slot_at(time, menu.like->terms().round_trip,
                                   menu.slots.empty() ? Slot{} : menu.slots.back()));
  }
  menu.prices.resize(menu.slots.size());
  menu.next.resize(menu.slots.size());
}

void Relaxation::link(Menu& menu) const {
  const std::size_t size = menu.slots.size();
  const bool linear = menu.like->is_linear();
  for (std::size_t here = size; here-- > 0;) {
    const std::int64_t price = menu.prices[here] =
        static_cast<std::int64_t>(price_of(menu.slots[here]).ticks());
    const auto falls_faster = [&](std::size_t a, std::size_t b) {
      return (price - menu.prices[a]) * (menu.slots[b].time - menu.slots[here].time) >=
             (price - menu.prices[b]) * (menu.slots[a].time - menu.slots[here].time);
    };
    std::size_t next = price > 0 ? here + 1 : size;
    while (next < size && (menu.prices[next] >= price || (linear && menu.next[next] < size &&
                                                          falls_faster(menu.next[next], next))))
      next = menu.next[next];
    menu.next[here] = static_cast<std::uint32_t>(next);
  }
  steps_ += std::ssize(menu.slots);
}

Step Relaxation::staying(std::size_t lane, std::size_t place) const {
  if (place == problem_.lanes[lane].size()) return {};
  return {problem_.end != never ? problem_.leftovers[lane][place] : 4 * forbidden};
}

/// Tries a batch at its start, in a hired vehicle, and at each later time that may be worth it.
void Relaxation::consider(std::size_t lane, std::size_t first, std::size_t end, const Start& start,
                          Cost rest, Step& best) const {
  const PricedQueue& queue = problem_.lanes[lane];
  const Menu& menu = menus_[lanes_[lane].menu];
  rest += queue.price(first, end);
  const auto offer = [&](Cost cost, Time time, bool hired) {
    if (cost < best.cost) best = {cost, time, static_cast<std::uint32_t>(end), hired};
  };
  const Cost at_once = rest + queue.waiting(first, end, start.slot.time);
  steps_ += queue.has_card() ? 4 + static_cast<Count>(end - first) : 1;
  if (at_once >= best.cost) return;
  offer(at_once + price_of(start.slot), start.slot.time, false);
  if (const auto& premium = queue.terms().premium) offer(at_once + *premium, start.slot.time, true);
  Cost last = 8 * forbidden;
  for (std::size_t slot = start.later; slot < menu.slots.size(); slot = menu.next[slot], ++steps_) {
    const Cost unpriced = rest + queue.waiting(first, end, menu.slots[slot].time);
    const Cost cost = unpriced + Cost(menu.prices[slot]);
    if (unpriced >= best.cost || (queue.is_linear() && cost >= last)) break;
    offer(last = cost, menu.slots[slot].time, false);
  }
}

/// A longer batch costs at least the waiting of a shorter one, and the rest from there. That ends
/// the search.
Step Relaxation::scan(std::size_t lane, std::size_t place, std::size_t least_end,
                      const Start* from) const {
  const PricedQueue& queue = problem_.lanes[lane];
  const Lane& own = lanes_[lane];
  Step best = staying(lane, place);
  const std::size_t last =
      place < queue.size() ? std::min(queue.longest_from(place), own.starts.size()) : 0;
  for (std::size_t end = least_end; end <= last; ++end) {
    const Start& start =
        from != nullptr && from->slot.time > queue.ready(end) ? *from : own.starts[end - 1];
    if (queue.waiting(place, end, start.slot.time) + own.best[end].cost >= best.cost) break;
    consider(lane, place, end, start, own.best[end].cost, best);
  }
  return best;
}

/// Without a capacity, a card or promises, a vehicle takes all that is ready. Each time to leave
/// then gives a line in the weight before the batch, and the best are the lower envelope of those.
void Relaxation::solve_by_lines(std::size_t lane) {
  struct Line {
    Step step;    // Its cost is that of a batch from the front of the queue.
    Count below;  // This line beats the one before where less weight than this is ahead.
  };
  const PricedQueue& queue = problem_.lanes[lane];
  Lane& own = lanes_[lane];
  const Menu& menu = menus_[own.menu];
  std::vector<Line> lines;
  std::vector<Step> offers;
  for (std::size_t end = queue.size(), front = 0; end > 0; --end) {
    const Start& start = own.starts[end - 1];
    const Time until = end < queue.size() ? queue.ready(end + 1) : never;
    const auto offer = [&](Time time, Cost price, bool hired) {
      offers.push_back(
          {own.best[end].cost + queue.terms().flat + queue.waiting(0, end, time) + price, time,
           static_cast<std::uint32_t>(end), hired});
    };
    const Cost price = price_of(start.slot);
    const Cost least = std::min(price, queue.terms().premium.value_or(price));
    if (start.slot.time < until) offer(start.slot.time, least, least < price);
    const Count weight = queue.weight(end - 1, end);
    for (std::size_t slot = start.later; slot < menu.slots.size() && menu.slots[slot].time < until;
         slot = menu.next[slot], ++steps_) {
      const Cost wait = weight * (menu.slots[slot].time - start.slot.time);
      if (wait >= least) break;
      if (wait + Cost(menu.prices[slot]) < least)
        offer(menu.slots[slot].time, Cost(menu.prices[slot]), false);
    }
    const Count ahead = queue.weight(0, end - 1);
    for (; !offers.empty(); offers.pop_back()) {
      Line line{offers.back(), ahead + 1};
      for (; lines.size() > front; lines.pop_back()) {
        const Line& other = lines.back();
        const Wide lead = (other.step.cost - line.step.cost).ticks();
        const Wide gap = (other.step.time - line.step.time).ticks();
        line.below = static_cast<Count>(std::clamp<Wide>((lead + gap - 1) / gap, 0, ahead + 1));
        if (line.below < std::min(other.below, ahead + 1)) break;
      }
      if (lines.size() == front) line.below = ahead + 1;
      lines.push_back(line);
    }
    while (front + 1 < lines.size() && ahead < lines[front + 1].below) ++front;
    Step& best = own.best[end - 1] = lines[front].step;
    best.cost -= queue.waiting(0, end - 1, best.time);
  }
  steps_ += 4 * static_cast<Count>(queue.size());
}

void Relaxation::solve(std::span<const double> prices) {
  // The price of a trip has to fit in 64 bits.
  const double most = 0x1p61 / static_cast<double>(prices.size() + 1);
  for (std::size_t i = 0; i < prices.size(); ++i)
    sums_[i + 1] = sums_[i] + Cost(static_cast<std::int64_t>(std::min(prices[i], most)));
  for (Menu& menu : menus_) link(menu);
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    const PricedQueue& queue = problem_.lanes[lane];
    const bool by_lines = queue.is_linear() && !queue.has_card() && queue.rules().capacity == 0 &&
                          problem_.end == never;
    if (by_lines) solve_by_lines(lane);
    for (std::size_t place = by_lines ? 0 : queue.size(); place-- > 0; check_stop(64 * place + 63))
      lanes_[lane].best[place] = scan(lane, place, place + 1, nullptr);
  }
}

Cost Relaxation::bound() const {
  Cost sum = Cost{} - static_cast<Count>(problem_.vehicles) * sums_.back();
  for (const Lane& lane : lanes_) sum += lane.best[0].cost;
  return sum;
}

void Relaxation::count_away(std::vector<std::int32_t>& away) const {
  away.assign(instants_.size() + 1, 0);
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    const Lane& own = lanes_[lane];
    for (const Step* step = own.best.data(); step->time != never; step = &own.best[step->end]) {
      if (step->hired) continue;
      const Slot slot = slot_at(step->time, problem_.lanes[lane].terms().round_trip,
                                own.starts[step->end - 1].slot);
      ++away[slot.first];
      --away[slot.end];
    }
  }
  std::partial_sum(away.begin(), away.end(), away.begin());
}

Step Relaxation::best_from(std::size_t lane, std::size_t place, Time from) const {
  constexpr int most_full_loads = 16;
  const PricedQueue& queue = problem_.lanes[lane];
  if (place == queue.size() || queue.ready(place + 1) >= from) return best(lane, place);
  const Time open = OpeningHours(queue.rules()).next(from);
  if (open > problem_.end) return staying(lane, place);
  const std::size_t ready = queue.ready_by(open, place);
  const Start start = start_at(lane, open, lanes_[lane].starts[ready - 1]);
  if (queue.longest_from(place) >= ready) return scan(lane, place, ready, &start);

  // A backlog of full loads. Each is priced as if it were the only one, and past a few only waits.
  const Step stays = staying(lane, place);
  Cost sum;
  for (int loads = 0; loads < most_full_loads && queue.longest_from(place) < ready; ++loads) {
    Step one{4 * forbidden};
    consider(lane, place, queue.longest_from(place), start, {}, one);
    sum += one.cost;
    place = queue.longest_from(place);
  }
  sum += queue.longest_from(place) < ready
             ? queue.waiting(place, ready, open) + best(lane, ready).cost
             : scan(lane, place, ready, &start).cost;
  return {std::min(sum, stays.cost), open, static_cast<std::uint32_t>(place)};
}

}  // namespace batchsim::fleet
