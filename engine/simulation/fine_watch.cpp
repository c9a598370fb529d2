#include "simulation/fine_watch.hpp"

#include <cmath>

#include "model/limits.hpp"

namespace batchsim {

void FineWatch::forget() {
  watched_ = 0;
  by_last_chance_.clear();
  late_ = {};
}

void FineWatch::allow_for(Time under_way) {
  if (std::exchange(under_way_, under_way) != under_way) forget();
}

void FineWatch::watch(const Queue& queue, std::size_t first, std::size_t end) {
  for (; first + watched_ < end; ++watched_) {
    Lot lot = queue.lot(first + watched_, hours_);
    if (lot.due == never) continue;
    lot.due -= under_way_;
    // No departure can save what an order has cost by the time of its release.
    const Orders orders{lot.count, lot.count * std::max(lot.due, lot.release)};
    const Time last_chance = hours_.last(lot.due);
    (last_chance < lot.release ? late_ : by_last_chance_[last_chance]) += orders;
  }
}

Time FineWatch::next_look(Time now, const std::function<Cost()>& price) {
  auto next = by_last_chance_.begin();
  for (; next != by_last_chance_.end() && next->first < now; next = by_last_chance_.erase(next))
    late_ += next->second;
  const Time opens = hours_.next(now);
  const bool falls_due = next != by_last_chance_.end() && next->first == now;
  const Count falling = falls_due ? next->second.count : 0;
  Orders late = late_;
  if (falls_due) late += next++->second;
  const Time next_chance = next != by_last_chance_.end() ? next->first : never;
  if (falling == 0 && (late.count == 0 || fines_.rate == 0)) return next_chance;
  if (opens > now) return opens;

  const Cost limit = price();
  const Time before_the_next = hours_.next(now + Time(1)) - Time(1);
  if (fines_.of(falling, late.lateness_at(before_the_next)) >= limit) return now;
  if (fines_.rate == 0) return next_chance;
  const double ticks =
      std::ceil((to_double(limit) / fines_.rate - to_double(late.count * now - late.due_times)) /
                static_cast<double>(late.count));
  if (ticks > to_double(limits::latest_departure - now)) return next_chance;
  return std::min(next_chance, std::max(before_the_next + Time(1),
                                        hours_.last(now + Time(std::llround(ticks)))));
}

}  // namespace batchsim
