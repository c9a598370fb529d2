#include "offline/route/shares.hpp"

#include <cmath>
#include <numeric>

namespace batchsim::route {
namespace {

constexpr float momentum = 0.9F;

/// To the nearest amounts that are not negative and add up to 1.
void project(std::span<float> amounts) {
  float cut = -HUGE_VALF;
  for (std::size_t before = amounts.size() + 1;;) {
    float sum = 0;
    std::size_t above = 0;
    for (const float amount : amounts) {
      sum += amount > cut ? amount : 0;
      above += amount > cut ? 1 : 0;
    }
    if (above >= before || above == 0) break;
    before = above;
    cut = (sum - 1) / static_cast<float>(above);
  }
  for (float& amount : amounts) amount = std::max(0.0F, amount - cut);
}

}  // namespace

Shares::Shares(const Problem& problem)
    : fixings(problem.times.size()),
      problem_(problem),
      stops_(problem.stops.size()),
      starts_(problem.times.size() + 1),
      slots_(problem.stops.size()) {
  for (std::size_t k = 0; k < stops_.size(); ++k) {
    const auto& points = problem.stops[k].points;
    for (std::uint32_t i = 0; i < points.size(); ++i) {
      for (std::uint32_t slot = points[i].slot, last = problem.last_slot(k, i); slot <= last;
           ++slot) {
        stops_[k].chances.push_back({slot, i + 1});
        stops_[k].shares.push_back(starts_[slot + 1]++);
      }
    }
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (StopChances& stop : stops_) {
    for (std::size_t i = 0; i < stop.shares.size(); ++i)
      stop.shares[i] += starts_[stop.chances[i].slot];
  }
  pulls_.resize(starts_.back());
  for (std::size_t slot = 0; slot + 1 < starts_.size(); ++slot)
    amounts_.resize(starts_[slot + 1], 1 / static_cast<float>(starts_[slot + 1] - starts_[slot]));
}

void Shares::start_from(const std::function<std::vector<Share>(std::size_t)>& shares_of) {
  for (std::size_t k = 0; k < stops_.size(); ++k) {
    const std::vector<Share> given = shares_of(k);
    auto share = given.begin();
    for (std::size_t i = 0; i < stops_[k].chances.size(); ++i) {
      const std::uint32_t slot = stops_[k].chances[i].slot;
      while (share != given.end() && share->slot < slot) ++share;
      amounts_[stops_[k].shares[i]] =
          share != given.end() && share->slot == slot ? static_cast<float>(share->part) : 0;
    }
  }
  for (std::size_t slot = 0; slot + 1 < starts_.size(); ++slot) project(at_slot(amounts_, slot));
}

double Shares::evaluate() {
  const double trip = to_double(problem_.trip);
  std::vector<double> costs(stops_.size());
  in_parallel_if(size(), stops_.size(), [&](std::size_t k) {
    static thread_local StopSolver<double> solver;
    const StopChances& own = stops_[k];
    costs[k] = solver.solve(problem_.stops[k], problem_.times, own.chances, [&](std::size_t i) {
      const Fixing fixing = fixings[own.chances[i].slot];
      return fixing == Fixing::open_question ? trip * amounts_[own.shares[i]]
             : fixing == Fixing::taken       ? 0
                                             : StopSolver<double>::impossible;
    });
    slots_[k].clear();
    if (costs[k] >= StopSolver<double>::impossible / 2) return;
    solver.each_delivery([&](std::size_t i) {
      slots_[k].push_back(stops_[k].chances[i].slot);
      pulls_[stops_[k].shares[i]] += 1 - momentum;
    });
    std::ranges::reverse(slots_[k]);
  });
  return std::accumulate(costs.begin(), costs.end(),
                         trip * static_cast<double>(std::ranges::count(fixings, Fixing::taken)));
}

void Shares::ascend(double rate) {
  constexpr std::size_t parts = 16;
  const std::size_t slots = problem_.times.size();
  in_parallel_if(size(), parts, [&](std::size_t part) {
    for (std::size_t slot = slots * part / parts; slot < slots * (part + 1) / parts; ++slot) {
      const std::span<float> pulls = at_slot(pulls_, slot);
      const std::span<float> amounts = at_slot(amounts_, slot);
      if (std::ranges::all_of(pulls, [](float pull) { return pull == 0; })) continue;
      for (std::size_t i = 0; i < pulls.size(); ++i) {
        amounts[i] += static_cast<float>(rate) * pulls[i];
        pulls[i] = pulls[i] < 1e-3F ? 0 : momentum * pulls[i];
      }
      project(amounts);
    }
  });
}

Cost Shares::proved_bound() {
  std::vector<double> sums;
  for (std::size_t slot = 0; slot < problem_.times.size(); ++slot) {
    const std::span<float> amounts = at_slot(amounts_, slot);
    sums.push_back(std::accumulate(amounts.begin(), amounts.end(), 0.0));
  }
  const auto shares_of = [&](std::size_t k) {
    std::vector<Share> shares;
    for (std::size_t i = 0; i < stops_[k].chances.size(); ++i) {
      const std::uint32_t slot = stops_[k].chances[i].slot;
      shares.push_back({slot, amounts_[stops_[k].shares[i]] / sums[slot]});
    }
    return shares;
  };
  return route::proved_bound(problem_, shares_of, fixings);
}

std::vector<float> Shares::usage() const {
  std::vector<float> used(problem_.times.size());
  for (const StopChances& stop : stops_) {
    for (std::size_t i = 0; i < stop.chances.size(); ++i) {
      float& most = used[stop.chances[i].slot];
      most = std::max(most, pulls_[stop.shares[i]] / momentum);
    }
  }
  return used;
}

}  // namespace batchsim::route
