#include "scenario/volume.hpp"

#include <boost/random/binomial_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <cmath>

#include "base/parallel.hpp"
#include "base/seed.hpp"
#include "base/text.hpp"
#include "model/limits.hpp"

namespace batchsim {
namespace {

class Resampler {
 public:
  Resampler(const Instance& instance, const ScenarioRules& rules, std::uint64_t seed)
      : clock_(instance.clock), scale_(rules.scale()), last_(instance.last_release()), dice_(seed) {
    for (const Count days : {7, 1}) {
      if (cycle_ == Time{} && 2 * days * rules.day() <= 1 * last_)
        cycle_ = Time(days * rules.day().ticks());
    }
    // Dates alone lie whole hours apart, even where the clocks change.
    for (const Lane& lane : cycle_ > Time{} ? std::span(instance.lanes) : std::span<const Lane>()) {
      for (const Release point : lane.points())
        has_times_of_day_ |= point.time.ticks() % hour_.ticks() != 0;
    }
  }

  /// Each order of the lot with that chance; or, if they stay together, all or none.
  Lot some_of(Lot lot, double chance, bool whole) {
    if (chance >= 1) return lot;
    const Count orders =
        whole ? (unit_interval(dice_()) < chance ? lot.count : 0)
              : boost::random::binomial_distribution<Count>(lot.count, chance)(dice_);
    lot.load = load_of_part(lot, orders);
    lot.count = orders;
    return lot;
  }

  /// Gives a copy of the lot at that place in the queue a time of its own.
  void move(Lot& lot, const Queue& queue, std::size_t place, int copy) {
    const auto near = [&](std::ptrdiff_t places) {
      return queue.release(static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(
          static_cast<std::ptrdiff_t>(place) + places, 0, std::ssize(queue) - 1)));
    };
    Time time = cycle_ == Time{} ? between(near(-neighbours), near(neighbours))
                                 : in_another_cycle(lot.release);
    // Further copies may fall into the same cycle, and must not make a batch there.
    if (cycle_ > Time{} && copy > 1 && has_times_of_day_) {
      const Wide shown = clock_.shown_at(time, scale_);
      const Time past_the_hour(
          static_cast<std::int64_t>(shown - floor_divide(shown, hour_.ticks()) * hour_.ticks()));
      time += between(std::max(near(-1) - lot.release, Time{} - past_the_hour),
                      std::min(near(1) - lot.release, hour_ - past_the_hour - Time(1)));
    }
    const Time shift = std::clamp(time, Time{}, last_) - lot.release;
    lot.release += shift;
    if (lot.due != never) lot.due += shift;
  }

 private:
  /// In a short trace, a copy falls among so many orders on each side of its original.
  static constexpr std::ptrdiff_t neighbours = 8;

  Time between(Time from, Time to) {
    return from + Time(std::llround(unit_interval(dice_()) * to_double(to - from)));
  }

  /// The same time on the clocks, one or two cycles earlier or later.
  Time in_another_cycle(Time time) {
    std::vector<Time> places;
    for (const Count cycles : {-2, -1, 1, 2}) {
      const Time there =
          clock_.when_shown(clock_.shown_at(time, scale_) + (cycles * cycle_).ticks(), scale_);
      if (there >= Time{} && there <= last_) places.push_back(there);
    }
    return places.empty() ? time : places[dice_() % places.size()];
  }

  const Clock& clock_;
  const Scale& scale_;
  Time last_;
  Time cycle_;  // A week; a day for orders of under two weeks; 0 for under two days.
  Time hour_ = std::max(Time(1), scale_.day() / 24);
  bool has_times_of_day_ = false;
  boost::random::mt19937_64 dice_;
};

}  // namespace

Instance with_volume(const Instance& instance, const ScenarioRules& rules, double factor,
                     std::uint64_t seed) {
  Resampler resampler(instance, rules, seed);
  Instance other{{}, instance.clock, instance.named_lanes, {}, instance.absolute};
  std::vector<LaneDetails> extras;
  for (const Lane& lane : instance.lanes) {
    const Queue queue = lane.queue();
    if (factor * static_cast<double>(queue.size()) > limits::table_lines)
      refuse("at this volume a lane is over the limit of {} rows", grouped(limits::table_lines));
    OpeningHours hours(queue.rules);
    LaneDetails details;
    for (std::size_t i = 0; i < queue.size(); ++i) {
      check_stop(i);
      for (int copy = 0; copy < factor; ++copy) {
        Lot lot = resampler.some_of(queue.lot(i, hours), factor - copy, rules.has(Feature::loads));
        if (lot.count == 0) continue;
        if (copy > 0) resampler.move(lot, queue, i, copy);
        details.lots.push_back(lot);
      }
    }
    if (details.lots.empty()) details.lots.push_back(queue.lot(0, hours));
    other.lanes.emplace_back(rules.weigh(lane.name(), details), lane.name());
    if (!queue.plain()) extras.push_back(std::move(details));
  }
  rules.apply(other, std::move(extras));
  return other;
}

}  // namespace batchsim
