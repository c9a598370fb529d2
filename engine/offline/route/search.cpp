#include "offline/route/search.hpp"

#include <array>
#include <cmath>
#include <optional>

#include "base/parallel.hpp"
#include "offline/route/shares.hpp"
#include "offline/route/splicer.hpp"

namespace batchsim::route {
namespace {

/// What both stages of a search work on.
class Effort {
 public:
  Effort(const Problem& given, Aim aim, const std::function<void(Count)>& report)
      : problem(given), most_(aim.most_steps), gap_(aim.gap), report_(report) {
    best = first_timetable(problem, steps);
  }

  Count left() const { return most_ - steps; }
  void spend(Count more) {
    check_stop();
    steps += more;
    report_(std::min(steps, most_) - std::exchange(told_, std::min(steps, most_)));
  }
  void offer(Timetable timetable) {
    if (timetable.cost < best.cost) best = std::move(timetable);
  }
  /// No schedule costs less than the best so far by what is not a multiple of the grain.
  Cost rounded_up(Cost bound) const {
    return bound >= best.cost
               ? best.cost
               : best.cost - Cost((best.cost - bound).ticks() / problem.grain * problem.grain);
  }

  bool is_content_with(Cost bound) const {
    return to_double(best.cost - rounded_up(bound)) <= gap_ * to_double(bound);
  }

  const Problem& problem;
  Timetable best;
  Count steps = 0;

 private:
  Count most_;
  double gap_;
  Count told_ = 0;
  const std::function<void(Count)>& report_;
};

constexpr Count full_ascent = 400;

Cost raise_budgets(Effort& effort, Budgets& budgets, Count most_rounds) {
  const Count rounds = std::clamp<Count>(effort.left() * 2 / 5 / budgets.size(), 16, most_rounds);
  // A short ascent needs longer steps, and has less time to slow down.
  const double haste = std::min(5.0, full_ascent / static_cast<double>(rounds));
  for (Count round = 1; round <= rounds; ++round) {
    // In a full ascent, from a twentieth of a trip to a four-hundredth.
    const double narrowing = 1 + 3.5 * static_cast<double>(round) / static_cast<double>(rounds);
    budgets.ascend((0.02 + 0.03 * haste) / (narrowing * narrowing), 0.98 - 0.02 * haste);
    effort.spend(budgets.size());
  }
  return proved_bound(effort.problem, [&](std::size_t k) { return budgets.shares_of(k); });
}

/// Rounds the levels of use in many ways, and splices what comes of them.
void seek_schedules(Effort& effort, const Budgets& budgets, Cost bound) {
  constexpr std::size_t together = 4;
  constexpr std::size_t most = 32;
  Splicer splicer(effort.problem, budgets);
  splicer.add(effort.best);
  for (std::size_t made = 0; made < most && effort.left() > 0 && !effort.is_content_with(bound);
       made += together) {
    std::array<Timetable, together> rounded;
    std::array<Count, together> steps{};
    in_parallel_if(budgets.size(), together, [&](std::size_t i) {
      const double phase = 0.618 * static_cast<double>(made + i);
      const double density = 0.9 + 0.1 * static_cast<double>((made + i) % 3);
      rounded.at(i) = settle(effort.problem, budgets.trips(phase, density), steps.at(i));
    });
    for (std::size_t i = 0; i < together; ++i) {
      splicer.add(rounded.at(i));
      effort.offer(std::move(rounded.at(i)));
      effort.spend(steps.at(i));
    }
    Timetable spliced = settle(effort.problem, splicer.best_trips(), effort.steps);
    splicer.add(spliced);
    effort.offer(std::move(spliced));
  }
}

/// The stage with a share for each chance, which can close the gap.
class Refinement {
 public:
  Refinement(Effort& effort, const Budgets* start)
      : effort_(effort), shares_(effort.problem), warm_(start != nullptr) {
    if (warm_) shares_.start_from([&](std::size_t k) { return start->shares_of(k); });
  }

  Cost run(Cost bound) {
    // A short ascent is enough for most. Each longer one starts from where the last has ended.
    for (Count rounds = 64;
         bound < effort_.best.cost && (rounds == 64 || (room() > rounds / 4 && rounds <= 4096));
         rounds *= 4)
      bound = std::max(
          bound, ascend(std::clamp<Count>(room() < 2 * rounds ? room() : rounds, 16, 2 * rounds),
                        rounds == 64 && !warm_ ? 2 : 0.5));
    return branch(bound, 0);
  }

 private:
  /// The rounds that are left.
  Count room() const { return effort_.left() / (shares_.size() + 50); }

  void offer(Timetable timetable, std::span<const std::uint32_t> trips) {
    improve(effort_.problem, timetable, trips, effort_.steps);
    effort_.offer(std::move(timetable));
  }

  void seek_schedules() {
    offer({shares_.slots()}, {});
    const std::vector<float> usage = shares_.usage();
    std::vector<std::uint32_t> likely;
    for (std::uint32_t slot = 0; slot < usage.size(); ++slot) {
      if (usage[slot] > 0.5F) likely.push_back(slot);
    }
    offer({}, likely);
    offer(effort_.best, likely);
    effort_.spend(shares_.size());
  }

  /// The rate falls by the same factor in each round.
  Cost ascend(Count rounds, double rate) {
    const double fall = std::pow(rounds > 500   ? 3e-5
                                 : rounds > 100 ? 1e-3
                                                : 2e-2,
                                 1 / static_cast<double>(rounds));
    double highest = -HUGE_VAL;
    std::vector<float> kept;
    for (Count round = 1; round <= rounds; ++round, rate *= fall) {
      const double bound = shares_.evaluate();
      if (bound > StopSolver<double>::impossible / 4) return effort_.best.cost;
      const bool closes =
          bound > to_double(effort_.best.cost) - static_cast<double>(effort_.problem.grain) * 0.999;
      if (bound > highest && (closes || 2 * round > rounds)) {
        highest = bound;
        kept = shares_.amounts();
      }
      if (closes) break;
      shares_.ascend(rate);
      effort_.spend(shares_.size() + 50);
      if (round % std::max<Count>(8, rounds / 24) == 0 && 3 * round > rounds) seek_schedules();
    }
    shares_.amounts() = std::move(kept);
    return effort_.rounded_up(shares_.proved_bound());
  }

  /// Decides on the trip that is most in doubt, both ways.
  Cost branch(Cost bound, int depth) {  // NOLINT(misc-no-recursion)
    constexpr Count rounds = 120;
    constexpr int deepest = 200;
    if (bound >= effort_.best.cost || room() < 2 * rounds || depth == deepest) return bound;
    const std::vector<float> usage = shares_.usage();
    std::size_t doubtful = usage.size();
    for (std::size_t slot = 0; slot < usage.size(); ++slot) {
      if (shares_.fixings[slot] == Fixing::open_question &&
          (doubtful == usage.size() ||
           std::abs(usage[slot] - 0.55F) < std::abs(usage[doubtful] - 0.55F)))
        doubtful = slot;
    }
    if (doubtful == usage.size()) return bound;
    Cost least = effort_.best.cost;
    for (const Fixing fixing : {Fixing::taken, Fixing::dropped}) {
      shares_.fixings[doubtful] = fixing;
      least = std::min(
          least, room() < rounds ? bound : branch(std::max(bound, ascend(rounds, 0.3)), depth + 1));
    }
    shares_.fixings[doubtful] = Fixing::open_question;
    return least;
  }

  Effort& effort_;
  Shares shares_;
  bool warm_;
};

}  // namespace

Found search(const Problem& problem, Aim aim, const std::function<void(Count)>& report) {
  constexpr Count few_chances = 2000;
  constexpr Count most_chances = 10'000'000;
  Effort effort(problem, aim, report);
  const Count chances = problem.chances();
  Cost bound;
  std::optional<Budgets> budgets;
  if (chances > few_chances && problem.trip > Cost{}) {
    for (const Count rounds : {full_ascent / 3, full_ascent}) {
      if (rounds < full_ascent && aim.gap == 0) continue;
      bound = std::max(bound, raise_budgets(effort, budgets.emplace(problem, effort.best), rounds));
      seek_schedules(effort, *budgets, bound);
      if (effort.is_content_with(bound) || effort.left() <= 0) break;
    }
  }
  if (!budgets ||
      (chances <= std::min(most_chances, effort.left() / 256) && !effort.is_content_with(bound)))
    bound = Refinement(effort, budgets ? &*budgets : nullptr).run(bound);
  effort.spend(effort.left());
  bound = effort.rounded_up(bound);
  return {std::move(effort.best), bound};
}

}  // namespace batchsim::route
