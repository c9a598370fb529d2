#include <algorithm>
#include <cmath>
#include <map>

#include "experiment/worst/strategies.hpp"

namespace batchsim::worst {
namespace {

constexpr std::size_t longest_motif = 12;

struct Motif {
  struct Step {
    double gap = 0;
    double count = 1;
  };
  std::vector<Step> steps;
  std::size_t size = 1;   // Of the whole input.
  double gap_growth = 1;  // From one round to the next.
  double count_growth = 1;
  bool harmonic = false;  // Each gap is divided by the orders before it.
  // A steady stream that comes first. It earns a guard its slack, and teaches a learner a rate.
  std::size_t tame_points = 0;
  Step tame;
};

Gaps unroll(const Motif& motif, const Dice& dice) {
  Gaps gaps(std::min(motif.tame_points, motif.size - 1),
            {dice.to_gap(motif.tame.gap), Dice::to_count(motif.tame.count)});
  gaps.reserve(motif.size);
  double gap_scale = 1;
  double count_scale = 1;
  Count orders = 0;
  for (std::size_t i = 0; gaps.size() < motif.size; ++i) {
    const Motif::Step& step = motif.steps[i % motif.steps.size()];
    const double share = motif.harmonic && i > 0 ? static_cast<double>(orders) : 1;
    gaps.push_back(
        {dice.to_gap(step.gap * gap_scale / share), Dice::to_count(step.count * count_scale)});
    orders += gaps.back().count;
    if ((i + 1) % motif.steps.size() != 0) continue;
    gap_scale *= motif.gap_growth;
    count_scale *= motif.count_growth;
  }
  return gaps;
}

Motif::Step draw_step(Dice& dice) {
  const double count = dice.count();
  return {dice.gap() / (dice.one_in(3) ? dice.count() : 1), count};
}

/// One phase that is kept open: each point comes ever sooner, just before the last cut would turn
/// good.
std::vector<Motif::Step> closing_in(Dice& dice) {
  std::vector<Motif::Step> steps(3 + dice.below(longest_motif - 2));
  const double shrinks = 0.25 + 0.6 * dice.uniform();
  double left = dice.gap();
  for (Motif::Step& step : steps) {
    step.gap = &step == &steps.back() ? left : left * (1 - shrinks);
    left -= step.gap;
  }
  std::rotate(steps.begin(), steps.end() - static_cast<std::ptrdiff_t>(dice.below(3)), steps.end());
  return steps;
}

Motif draw(Dice& dice) {
  Motif motif;
  motif.steps.resize(1 + dice.below(4));
  for (Motif::Step& step : motif.steps) step = draw_step(dice);
  if (dice.one_in(3)) motif.steps = closing_in(dice);
  motif.size = dice.one_in(4) ? 1 + dice.below(most_points) : most_points;
  motif.harmonic = dice.one_in(12);
  if (dice.one_in(8)) motif.gap_growth = dice.factor();
  if (dice.one_in(8)) motif.count_growth = dice.factor();
  motif.tame = draw_step(dice);
  if (!dice.one_in(4)) return motif;
  motif.tame_points = 1 + dice.below(dice.one_in(2) ? 24 : most_points - 1);
  if (dice.one_in(2)) {  // Or as dense as can be, and then a short attack.
    motif.tame.gap *= dice.fraction(24);
    motif.size = std::min(most_points, motif.tame_points + 1 + dice.below(8));
  }
  return motif;
}

Motif vary(Motif motif, Dice& dice) {
  std::vector<Motif::Step>& steps = motif.steps;
  const std::size_t index = dice.below(steps.size());
  const auto at = steps.begin() + static_cast<std::ptrdiff_t>(index);
  Motif::Step& step = motif.tame_points > 0 && dice.one_in(4) ? motif.tame : *at;
  Motif::Step& next = steps[(index + 1) % steps.size()];
  const double near_gap = to_double(dice.to_gap(step.gap * dice.factor()));
  const auto near_size = [&](std::size_t size) {
    return dice.one_in(2) ? std::clamp<std::size_t>(size + dice.below(5), 3, most_points + 2) - 2
                          : 1 + dice.below(most_points);
  };
  // clang-format off
  switch (dice.below(21)) {
    case 0: step.gap = dice.gap(); break;
    case 1: step.count = std::clamp(step.count * dice.factor() + (dice.one_in(2) ? 1 : -1), 1.0, 1000.0); break;
    case 2: step.count = dice.count(); break;
    case 3: motif.size = dice.one_in(2) ? most_points : near_size(motif.size); break;
    case 4: std::rotate(steps.begin(), at, steps.end()); break;
    case 5: motif.gap_growth = dice.one_in(2) ? 1 : std::clamp(motif.gap_growth * dice.factor(), 0.1, 10.0); break;
    case 6: motif.count_growth = dice.one_in(2) ? 1 : std::clamp(motif.count_growth * dice.factor(), 0.1, 10.0); break;
    case 7: motif.tame_points = near_size(motif.tame_points + 1) - 1; break;
    case 8: if (steps.size() > 1) { next.gap += dice.one_in(2) ? at->gap : 0; steps.erase(at); } break;
    case 9: if (steps.size() < longest_motif) steps.insert(at, draw_step(dice)); break;
    case 10: if (steps.size() < longest_motif) {  // A new point within a gap.
      const double part = at->gap * (dice.one_in(2) ? dice.uniform() : dice.fraction(8));
      const double first = dice.one_in(2) ? part : at->gap - part;
      at->gap -= first;
      steps.insert(at, {first, dice.count()});
    } break;
    case 14: { const double factor = dice.factor(); for (Motif::Step& each : steps) each.gap = to_double(dice.to_gap(each.gap * factor)); } break;
    case 11: case 12: case 13: next.gap = std::max(1.0, next.gap + step.gap - near_gap); step.gap = near_gap; break;
    default: step.gap = near_gap;
  }
  // clang-format on
  return motif;
}

/// The best motif of each kind. A kind is a length and a way in which the policy and the optimum
/// answer it, so one that is poor at first can still be tuned until it wins.
class Niches {
 public:
  void offer(Motif motif, double ratio, const Judge& judge) {
    const auto in_each_round = [&](Count deliveries) {
      return std::llround(static_cast<double>(deliveries * std::ssize(motif.steps)) /
                          static_cast<double>(motif.size));
    };
    const bool heavy =
        std::ranges::any_of(motif.steps, [](Motif::Step step) { return step.count >= 1.5; });
    const std::array<long long, 5> kind{std::ssize(motif.steps), in_each_round(judge.deliveries()),
                                        in_each_round(judge.optimal_deliveries()), heavy ? 1 : 0,
                                        motif.tame_points == 0               ? 0
                                        : 2 * motif.tame_points < motif.size ? 1
                                                                             : 2};
    const auto [place, added] = places_.try_emplace(kind, best_.size());
    if (added) best_.emplace_back();
    if (ratio >= best_[place->second].first) best_[place->second] = {ratio, std::move(motif)};
  }

  /// The best of so many that are picked at random.
  const Motif& pick(Dice& dice, std::size_t rivals) const {
    const auto* best = &best_[dice.below(best_.size())];
    for (; rivals > 1; --rivals) {
      const auto& other = best_[dice.below(best_.size())];
      if (other.first > best->first) best = &other;
    }
    return best->second;
  }

 private:
  std::map<std::array<long long, 5>, std::size_t> places_;
  std::vector<std::pair<double, Motif>> best_;
};

}  // namespace

void tune_motifs(Judge& judge, Dice& dice, Count until) {
  const Count start = judge.evaluations();
  Niches niches;
  while (judge.evaluations() < until) {
    const double done =
        static_cast<double>(judge.evaluations() - start) / static_cast<double>(until - start);
    Motif motif =
        done < 0.1
            ? draw(dice)
            : vary(niches.pick(dice, 2 + static_cast<std::size_t>(100 * done * done * done)), dice);
    while (done >= 0.1 && dice.one_in(3)) motif = vary(std::move(motif), dice);
    const double ratio = judge.ratio(unroll(motif, dice));
    niches.offer(std::move(motif), ratio, judge);
  }
}

}  // namespace batchsim::worst
