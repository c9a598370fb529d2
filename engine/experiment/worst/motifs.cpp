#include <algorithm>

#include "experiment/worst/strategies.hpp"

namespace batchsim::worst {
namespace {

constexpr std::size_t longest_motif = 4;

struct Motif {
  struct Step {
    double gap = 0;
    double count = 1;
  };
  std::vector<Step> steps;
  std::size_t size = 1;
  std::size_t phase = 0;  // The step that it starts with.
  double gap_growth = 1;  // From one round to the next.
  double count_growth = 1;
  bool harmonic = false;  // Each gap is divided by the orders before it.
};

Gaps unroll(const Motif& motif, const Dice& dice) {
  Gaps gaps;
  double gap_scale = 1;
  double count_scale = 1;
  Count orders = 0;
  for (std::size_t i = 0; i < motif.size; ++i) {
    const Motif::Step& step = motif.steps[(i + motif.phase) % motif.steps.size()];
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

Motif draw(Dice& dice, std::size_t size) {
  Motif motif;
  motif.steps.resize(1 + dice.below(longest_motif));
  for (Motif::Step& step : motif.steps) step = {dice.gap(), dice.count()};
  motif.size = dice.one_in(4) ? 1 + dice.below(size) : size;
  motif.harmonic = dice.one_in(6);
  if (dice.one_in(4)) motif.gap_growth = dice.factor();
  if (dice.one_in(4)) motif.count_growth = dice.factor();
  return motif;
}

Motif vary(Motif motif, Dice& dice, std::size_t size) {
  Motif::Step& step = motif.steps[dice.below(motif.steps.size())];
  // clang-format off
  switch (dice.below(10)) {
    case 0: step.gap = dice.gap(); break;
    case 1: step.count = std::max(1.0, step.count * dice.factor()); break;
    case 2: step.count = dice.count(); break;
    case 3: motif.size = dice.one_in(2) ? size : 1 + dice.below(size); break;
    case 4: motif.phase = dice.below(longest_motif); break;
    case 5: motif.gap_growth = std::clamp(motif.gap_growth * dice.factor(), 0.1, 10.0); break;
    case 6: motif.count_growth = std::clamp(motif.count_growth * dice.factor(), 0.1, 10.0); break;
    default: step.gap = to_double(dice.to_gap(step.gap * dice.factor()));
  }
  // clang-format on
  return motif;
}

}  // namespace

void tune_motifs(Judge& judge, Dice& dice, std::size_t size, Count until) {
  const Count draw_until = (judge.evaluations() + until) / 2;
  Motif best = draw(dice, size);
  double best_ratio = 0;
  while (judge.evaluations() < until) {
    Motif motif = judge.evaluations() < draw_until ? draw(dice, size) : vary(best, dice, size);
    const double ratio = judge.ratio(unroll(motif, dice));
    if (ratio < best_ratio) continue;
    best = std::move(motif);
    best_ratio = ratio;
  }
}

}  // namespace batchsim::worst
