#include "model/cheapest_cuts.hpp"

#include <algorithm>
#include <utility>

#include "base/parallel.hpp"

namespace batchsim {
namespace {

/// The first so many orders of the queue.
struct QueuePrefix {
  Load load = 0;
  Cost intercept;  // Their least cost, plus the sum of count * release.
  Count weight = 0;
  Time leaves;  // When the last of them can.
  std::uint32_t too_late =
      0;  // The first longer prefix whose last batch, if it starts here, breaks a promise.
  std::uint32_t before = 0;  // What its best last batch follows.
};

/// The best start of the last batch, among those whose load lies on one piece of the card.
///
/// Each start gives a line in time. Starts come into the piece's range, and drop out of it, in
/// their order; and a later line that has taken over never gives way again. So the envelope is a
/// deque.
class PieceEnvelope {
 public:
  explicit PieceEnvelope(const RateCard::Piece& piece)
      : piece_(piece), fixed_(nearest_whole(piece.fixed)) {}

  /// Lowers `least` to this piece's intercept for the prefix `end`, less its orders' weight times
  /// their departure.
  void offer(std::span<const QueuePrefix> all, std::uint32_t end, Cost& least,
             std::uint32_t& start) {
    const Place now{all[end].leaves, end};
    for (; next_ < end && all[end].load - all[next_].load >= piece_.low; ++next_) push(all, now);
    while (front_ + 1 < lines_.size() && lines_[front_ + 1].from <= now) ++front_;
    if (front_ == lines_.size() || lines_[front_].ends <= end) return;
    const Line& best = lines_[front_];
    const Cost cost = best.intercept - best.weight * now.first + by_load(all[end]) + fixed_;
    if (cost >= least) return;
    least = cost;
    start = best.start;
  }

 private:
  using Place = std::pair<Time, std::uint32_t>;  // Many prefixes can share a departure.
  struct Line {
    Cost intercept;
    Count weight = 0;
    Place from;
    std::uint32_t start = 0;
    std::uint32_t ends = 0;
  };

  Cost by_load(const QueuePrefix& prefix) const {
    return Cost(piece_.rate > 0 ? nearest_whole(piece_.rate * real(prefix.load)) : 0);
  }

  void push(std::span<const QueuePrefix> all, Place now) {
    const QueuePrefix& start = all[next_];
    while (heavy_ < all.size() && all[heavy_].load - start.load <= piece_.high) ++heavy_;
    Line line{start.intercept - by_load(start),
              start.weight,
              {},
              next_,
              std::min(heavy_, start.too_late)};
    for (; front_ < lines_.size(); lines_.pop_back()) {
      const Line& last = lines_.back();
      const Count slope = line.weight - last.weight;
      const Cost lead = line.intercept - last.intercept - slope * now.first;
      const Time cheaper = lead <= Cost{} ? now.first
                           : slope == 0   ? never
                                          : now.first + time_to_accrue(lead, slope);
      line.from =
          std::min(Place{cheaper, 0},
                   Place{last.ends < all.size() ? all[last.ends].leaves : never, last.ends});
      if (lines_.size() == front_ + 1 || last.from < line.from) break;
    }
    if (lines_.size() == lines_.capacity() && front_ > lines_.size() / 2)
      lines_.erase(lines_.begin(),
                   lines_.begin() + static_cast<std::ptrdiff_t>(std::exchange(front_, 0)));
    lines_.push_back(line);
  }

  RateCard::Piece piece_;
  Cost fixed_;
  std::vector<Line> lines_;
  std::size_t front_ = 0;
  std::uint32_t next_ = 0;   // The first start that has no line yet.
  std::uint32_t heavy_ = 0;  // The first end that was too heavy for the start before `next_`.
};

std::vector<QueuePrefix> prefixes_of(std::span<const Lot> orders, const DispatchRules* rules) {
  std::vector<QueuePrefix> all(orders.size() + 1);
  OpeningHours hours(rules != nullptr ? *rules : DispatchRules{});
  for (std::size_t i = 0; i < orders.size(); ++i) {
    all[i + 1].load = all[i].load + orders[i].load;
    if (rules == nullptr) continue;
    all[i + 1].weight = all[i].weight + orders[i].weight(rules->weight_unit);
    all[i + 1].leaves = hours.next(orders[i].release);
  }
  auto too_late = static_cast<std::uint32_t>(all.size());
  for (std::size_t i = orders.size(); i-- > 0;) {
    while (rules != nullptr && all[too_late - 1].leaves > orders[i].latest) --too_late;
    all[i].too_late = too_late;
  }
  return all;
}

}  // namespace

std::vector<std::uint32_t> cheapest_cuts(const RateCard& card, std::span<const Lot> orders,
                                         const DispatchRules* rules) {
  // More than a price is ever rounded by, and far less than any real difference.
  constexpr Cost for_each_cut(3);
  std::vector<QueuePrefix> all = prefixes_of(orders, rules);
  std::vector<PieceEnvelope> envelopes(card.pieces().begin(), card.pieces().end());
  for (std::uint32_t end = 1; end < all.size(); ++end) {
    check_stop(end);
    QueuePrefix& prefix = all[end];
    constexpr Cost none(Wide{1} << 126);
    Cost least = none;
    for (PieceEnvelope& envelope : envelopes) envelope.offer(all, end, least, prefix.before);
    if (least == none) {  // Several vehicles are needed, whatever else is chosen.
      prefix.before = end - 1;
      least = all[end - 1].intercept - all[end - 1].weight * prefix.leaves;
    }
    prefix.intercept = least + prefix.weight * prefix.leaves + for_each_cut;
  }
  std::vector<std::uint32_t> ends;
  for (auto end = static_cast<std::uint32_t>(orders.size()); end > 0; end = all[end].before)
    ends.push_back(end);
  std::ranges::reverse(ends);
  return ends;
}

}  // namespace batchsim
