#include "offline/ruled_optimum.hpp"

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <utility>

#include "base/parallel.hpp"
#include "model/cheapest_cuts.hpp"
#include "offline/split_optimum.hpp"

namespace batchsim {
namespace {

/// The optimum when no consignment is split. As in `Planner`, each prefix gives a line, and the
/// lower envelope is a deque. But a line now ends where its batch would be too heavy or too late.
/// Earlier lines end first, so a line that has taken over from an earlier one still never gives way
/// to it again.
class WholeOptimum {
 public:
  WholeOptimum(const Queue& queue, Prices prices)
      : queue_(queue), prices_(prices), hours_(queue.rules), hours_ahead_(queue.rules) {
    lines_.emplace_back();
  }

  /// Takes the next consignment, and returns how many the optimum delivers before its last batch.
  std::uint32_t add() {
    const std::uint32_t index = size_++;
    const Moment now{hours_.next(queue_.release(index)), index};
    while (front_ + 1 < lines_.size() && !(now < lines_[front_ + 1].from)) ++front_;
    const Count count = prices_.weight * queue_.weight(index);
    orders_ += count;
    moment_ += count * queue_.release(index);

    const bool alone = queue_.rules.capacity > 0 && queue_.load(index) > queue_.rules.capacity;
    const Line& best = alone ? lines_.back() : lines_[front_];
    const Count vehicles = alone ? vehicles_for(queue_.load(index), queue_.rules.capacity) : 1;
    const std::uint32_t before = best.prefix;
    // The fixed cost of an outsize consignment stays out of the sums, since no choice changes it.
    extra_vehicles_ += vehicles - 1;
    optimum_ =
        best.intercept + (orders_ - best.orders_before) * now.time - moment_ + prices_.delivery;
    deliveries_ = best.deliveries + 1;
    push_line(now, queue_.latest(index, hours_));
    return before;
  }

  Tally tally() const {
    return prices_.of(deliveries_ + extra_vehicles_,
                      (optimum_ - Count{deliveries_} * prices_.delivery) / prices_.weight);
  }

 private:
  /// A place in the queue. Many consignments can share a departure, so it takes both to tell.
  struct Moment {
    Time time;
    std::uint32_t index = 0;

    bool operator<(const Moment& other) const {
      return time < other.time || (time == other.time && index < other.index);
    }
  };

  struct Line {
    Cost intercept;
    Count orders_before = 0;
    Moment from;          // When it takes over from the line before it.
    Moment overloaded;    // When its own batch no longer fits.
    Time latest = never;  // For the consignments between the prefix of the line before and its own.
    std::uint32_t prefix = 0;
    std::uint32_t deliveries = 0;
  };

  void push_line(Moment now, Time latest) {
    if (size_ == 1) lines_[0].overloaded = overload_after(0);
    Line line{optimum_ + moment_, orders_, {}, overload_after(size_), latest, size_, deliveries_};
    for (;; lines_.pop_back()) {
      const Line& last = lines_.back();
      const Count slope = orders_ - last.orders_before;
      const Cost lead = line.intercept - last.intercept - slope * now.time;
      const Time cheaper = now.time + time_to_accrue(lead + Cost(1), slope);
      line.from =
          std::min(Moment{std::min(cheaper - Time(1), line.latest) + Time(1)}, last.overloaded);
      if (lines_.size() == front_ + 1 || last.from < line.from) break;
      line.latest = std::min(line.latest, last.latest);
    }
    if (lines_.size() == lines_.capacity() && front_ > lines_.size() / 2) {
      lines_.erase(lines_.begin(), lines_.begin() + static_cast<std::ptrdiff_t>(front_));
      front_ = 0;
    }
    lines_.push_back(line);
  }

  /// The first consignment that does not fit in a vehicle which starts after `prefix`. It is asked
  /// for each prefix in turn.
  Moment overload_after(std::uint32_t prefix) {
    if (queue_.rules.capacity == 0) return {never};
    if (prefix > 0) aboard_ -= queue_.load(prefix - 1);
    for (; fits_ < queue_.size() && aboard_ + queue_.load(fits_) <= queue_.rules.capacity; ++fits_)
      aboard_ += queue_.load(fits_);
    return fits_ < queue_.size() ? Moment{hours_ahead_.next(queue_.release(fits_)), fits_}
                                 : Moment{never};
  }

  const Queue& queue_;
  Prices prices_;
  OpeningHours hours_;
  OpeningHours hours_ahead_;
  std::vector<Line> lines_;
  std::size_t front_ = 0;
  Cost optimum_;
  Cost moment_;
  Load aboard_ = 0;  // From the latest prefix up to `fits_`.
  Count orders_ = 0;
  Count extra_vehicles_ = 0;
  std::uint32_t size_ = 0;
  std::uint32_t fits_ = 0;
  std::uint32_t deliveries_ = 0;
};

/// `starts` has, for each consignment, the start of a batch that ends with it.
std::vector<Delivery> schedule_of(const Queue& queue, const std::vector<std::uint32_t>& starts) {
  OpeningHours hours(queue.rules);
  std::vector<Delivery> schedule;
  for (std::size_t end = starts.size(); end > 0; end = starts[end - 1]) {
    Delivery& delivery = schedule.emplace_back();
    delivery.time = hours.next(queue.release(end - 1));
    for (std::size_t i = starts[end - 1]; i < end; ++i) {
      delivery.orders += queue.count(i);
      delivery.delay += queue.weight(i) * (delivery.time - queue.release(i));
    }
    if (queue.rules.capacity > 0 && queue.load(end - 1) > queue.rules.capacity)
      delivery.vehicles = vehicles_for(queue.load(end - 1), queue.rules.capacity);
  }
  std::reverse(schedule.begin(), schedule.end());
  return schedule;
}

Tally whole_optimum(const Queue& queue, Prices prices, std::vector<Delivery>* schedule) {
  WholeOptimum solver(queue, prices);
  std::vector<std::uint32_t> starts;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    check_stop(i);
    const std::uint32_t start = solver.add();
    if (schedule != nullptr) starts.push_back(start);
  }
  if (schedule != nullptr) *schedule = schedule_of(queue, starts);
  return solver.tally();
}

}  // namespace

std::vector<Delivery> tariff_optimum(const Queue& queue) {
  std::vector<std::uint32_t> starts(queue.size());
  std::uint32_t start = 0;
  for (const std::uint32_t end : cheapest_cuts(*queue.card, queue.lots, &queue.rules))
    starts[end - 1] = std::exchange(start, end);
  return schedule_of(queue, starts);
}

Tally ruled_optimum(const Queue& queue, Prices prices, std::vector<Delivery>* schedule) {
  if (queue.rules.capacity == 0 || queue.rules.loads) return whole_optimum(queue, prices, schedule);
  std::size_t orders = 0;
  for (std::size_t i = 0; i < queue.size(); ++i) orders += static_cast<std::size_t>(queue.count(i));
  if (orders == queue.size()) return whole_optimum(queue, prices, schedule);
  if (!queue.plain() || orders > 2 * queue.size()) return split_optimum(queue, prices, schedule);

  std::vector<Release> singles;  // With so few ties, this is several times faster than splitting.
  singles.reserve(orders);
  for (const auto [time, count] : queue.points)
    singles.insert(singles.end(), static_cast<std::size_t>(count), {time, 1});
  return whole_optimum({singles, {}, queue.rules}, prices, schedule);
}

}  // namespace batchsim
