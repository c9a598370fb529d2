#include "scenario/volume.hpp"

#include <boost/random/binomial_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>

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
    if (cycle_ == Time{}) cycle_ = last_ / 8;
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

  /// To the same time on the clocks, one or two cycles earlier or later.
  void move(Lot& lot) {
    std::vector<Time> places;
    for (const Count cycles : {-2, -1, 1, 2}) {
      const Time there = clock_.when_shown(
          clock_.shown_at(lot.release, scale_) + (cycles * cycle_).ticks(), scale_);
      if (there >= Time{} && there <= last_) places.push_back(there);
    }
    if (places.empty()) return;
    const Time shift = places[dice_() % places.size()] - lot.release;
    lot.release += shift;
    if (lot.due != never) lot.due += shift;
  }

 private:
  const Clock& clock_;
  const Scale& scale_;
  Time last_;
  Time cycle_;  // A week; or a day or an eighth of the span, for orders of under two weeks.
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
        if (copy > 0) resampler.move(lot);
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
