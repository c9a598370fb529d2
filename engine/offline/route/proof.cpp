#include "offline/route/proof.hpp"

#include <cmath>

#include "base/parallel.hpp"

namespace batchsim::route {

Cost proved_bound(const Problem& problem,
                  const std::function<std::vector<Share>(std::size_t)>& shares_of,
                  std::span<const Fixing> fixings) {
  std::vector<std::int64_t> left(problem.times.size(),
                                 static_cast<std::int64_t>(problem.trip.ticks()));
  Cost bound = std::ranges::count(fixings, Fixing::taken) * problem.trip;
  StopSolver<Wide> solver;
  std::vector<Chance> chances;
  std::vector<std::int64_t> prices;
  for (std::size_t k = 0;
       k < problem.stops.size() && bound.ticks() < StopSolver<Wide>::impossible / 2; ++k) {
    check_stop();
    const std::vector<Share> shares = shares_of(k);
    auto share = shares.begin();
    chances.clear();
    prices.clear();
    for (std::uint32_t i = 0; i < problem.stops[k].points.size(); ++i) {
      const std::uint32_t last = problem.last_slot(k, i);
      for (std::uint32_t slot = problem.stops[k].points[i].slot; slot <= last; ++slot) {
        const Fixing fixing = fixings.empty() ? Fixing::open_question : fixings[slot];
        if (fixing == Fixing::dropped) continue;
        while (share != shares.end() && share->slot < slot) ++share;
        const bool pays = fixing != Fixing::taken && share != shares.end() && share->slot == slot &&
                          share->part > 0;
        const std::int64_t price =
            pays ? std::min<std::int64_t>(left[slot], std::llround(std::min(1.0, share->part) *
                                                                   to_double(problem.trip)))
                 : 0;
        left[slot] -= price;
        chances.push_back({slot, i + 1});
        prices.push_back(price);
        if (price == 0) break;  // Nothing is gained by waiting past a free trip.
      }
    }
    bound += Cost(solver.solve(problem.stops[k], problem.times, chances,
                               [&](std::size_t i) { return Wide{prices[i]}; }));
  }
  return bound;
}

}  // namespace batchsim::route
