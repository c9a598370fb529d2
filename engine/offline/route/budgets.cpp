#include "offline/route/budgets.hpp"

#include <cmath>

#include "base/parallel.hpp"

namespace batchsim::route {
namespace {

/// Nearly exp(excess) below 0, by arithmetic that is the same on every machine.
double level_of_use(double excess) {
  if (excess > 0) return 1 + excess;
  if (excess < -12) return 0;
  double level = 1 + excess / 64;
  for (int i = 0; i < 6; ++i) level *= level;
  return level;
}

}  // namespace

Budgets::Budgets(const Problem& problem, const Timetable& timetable)
    : problem_(problem),
      lanes_(problem.stops.size()),
      totals_(problem.times.size() + 1),
      used_(totals_.size()) {
  for (const Time time : problem.times) times_.push_back(to_double(time));
  std::vector<double> on_trip(times_.size());
  for (std::size_t k = 0; k < lanes_.size(); ++k)
    each_batch(problem.stops[k], timetable.slots[k], [&](const Batch& batch) {
      on_trip[batch.slot] += static_cast<double>(batch.weight);
    });
  for (std::size_t k = 0; k < lanes_.size(); ++k) {
    each_batch(problem.stops[k], timetable.slots[k], [&](const Batch& batch) {
      const double for_the_trip = to_double(problem.trip) / on_trip[batch.slot];
      lanes_[k].budgets.resize(
          batch.end, {times_[batch.slot] + for_the_trip +
                          to_double(problem.stops[k].stop) / static_cast<double>(batch.weight),
                      0, static_cast<float>(for_the_trip)});
    });
    make_offers(k);
    size_ += 12 * std::ssize(lanes_[k].budgets);
  }
  add_offers();
}

std::uint32_t Budgets::slot_after(double time, std::uint32_t from, std::uint32_t end) const {
  std::uint32_t reach = 8;
  while (from + reach < end && times_[from + reach] <= time) reach *= 2;
  return static_cast<std::uint32_t>(std::upper_bound(times_.begin() + from + 1,
                                                     times_.begin() + std::min(end, from + reach),
                                                     time) -
                                    times_.begin());
}

/// No budget ends before an older one of its lane. So those that still count are always the latest.
void Budgets::make_offers(std::size_t stop) {
  const auto& points = problem_.stops[stop].points;
  std::vector<Budget>& budgets = lanes_[stop].budgets;
  std::vector<Offer>& offers = lanes_[stop].offers;
  const double fixed = to_double(problem_.stops[stop].stop);
  const auto weight_of = [&](std::size_t i) {
    return static_cast<double>(problem_.stops[stop].weight_of(i));
  };
  const auto end_of = [&](std::size_t i) {
    return std::min(budgets[i].expiry, to_double(points[i].latest));
  };
  offers.clear();
  std::uint32_t first = 0;
  double weight = 0;
  double moment = 0;  // The sum of weight * expiry.
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    budgets[i].expiry =
        std::max({budgets[i].expiry, times_[points[i].slot], i > 0 ? end_of(i - 1) : 0});
    weight += weight_of(i);
    moment += weight_of(i) * budgets[i].expiry;
    const auto next =
        static_cast<std::uint32_t>(i + 1 < points.size() ? points[i + 1].slot : times_.size());
    for (std::uint32_t from = points[i].slot; from < next;) {
      for (; first <= i && end_of(first) < times_[from]; ++first) {
        weight -= weight_of(first);
        moment = first == i ? 0 : moment - weight_of(first) * budgets[first].expiry;
      }
      const double amount = moment - weight * times_[from] - fixed;
      if (amount <= 0 || first > i) break;
      const double until = std::min(end_of(first), times_[from] + amount / weight);
      const std::uint32_t to = slot_after(until, from, next);
      offers.push_back({from, to, first, i + 1, amount, weight});
      if (until < end_of(first)) break;
      from = to;
    }
  }
}

void Budgets::add_offers() {
  std::ranges::fill(totals_, Total{});
  for (const Stop& lane : lanes_) {
    for (const Offer& offer : lane.offers) {
      const double moment = offer.amount + offer.weight * times_[offer.from];
      totals_[offer.from].amount += moment;
      totals_[offer.from].weight += offer.weight;
      totals_[offer.to].amount -= moment;
      totals_[offer.to].weight -= offer.weight;
    }
  }
  Total sum;
  for (std::size_t slot = 0; slot < times_.size(); ++slot) {
    sum = {sum.amount + totals_[slot].amount, sum.weight + totals_[slot].weight};
    totals_[slot].amount = sum.amount - sum.weight * times_[slot];
  }
}

void Budgets::move_budgets(std::size_t stop, double softness, double inertia) {
  Stop& lane = lanes_[stop];
  static thread_local std::vector<double> changes;
  changes.assign(lane.budgets.size() + 1, 0);
  for (const Offer& offer : lane.offers) {
    changes[offer.first_point] += used_[offer.to] - used_[offer.from];
    changes[offer.end_point] -= used_[offer.to] - used_[offer.from];
  }
  double served = 0;
  for (std::size_t i = 0; i < lane.budgets.size(); ++i) {
    Budget& budget = lane.budgets[i];
    served += changes[i];
    const double push = softness / 2 * budget.step * std::max(-1.0, 1 - served);
    budget.speed = static_cast<float>(inertia * budget.speed + push);
    budget.expiry += inertia * budget.speed + push;
  }
}

void Budgets::ascend(double softness, double inertia) {
  const double trip = to_double(problem_.trip);
  const double steepness = 1 / (softness * trip);
  for (std::size_t slot = 0; slot < times_.size(); ++slot)
    used_[slot + 1] = used_[slot] + level_of_use((totals_[slot].amount - trip) * steepness);
  in_parallel_if(size_, lanes_.size(), [&](std::size_t k) {
    move_budgets(k, softness, inertia);
    make_offers(k);
  });
  add_offers();
}

std::vector<Share> Budgets::shares_of(std::size_t stop) const {
  std::vector<Share> shares;
  for (const Offer& offer : lanes_[stop].offers) {
    for (std::uint32_t slot = offer.from; slot < offer.to; ++slot) {
      const double amount = offer.amount - offer.weight * (times_[slot] - times_[offer.from]);
      if (amount > 0 && totals_[slot].amount > 0)
        shares.push_back({slot, amount / totals_[slot].amount});
    }
  }
  return shares;
}

std::vector<std::uint32_t> Budgets::trips(double phase, double density) const {
  std::vector<std::uint32_t> slots;
  for (std::uint32_t slot = 0; slot < times_.size(); ++slot) {
    if (std::floor(density * used_[slot + 1] + phase) > std::floor(density * used_[slot] + phase))
      slots.push_back(slot);
  }
  return slots;
}

double Budgets::deficit(std::size_t stop, const Batch& batch) const {
  double sum = to_double(problem_.stops[stop].stop);
  for (std::size_t i = batch.first; i < batch.end; ++i)
    sum += static_cast<double>(problem_.stops[stop].weight_of(i)) *
           (times_[batch.slot] - lanes_[stop].budgets[i].expiry);
  return sum;
}

}  // namespace batchsim::route
