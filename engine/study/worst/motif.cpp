#include "study/worst/motif.hpp"

#include <algorithm>
#include <cmath>

namespace batchsim::worst {
namespace {

constexpr std::size_t longest_motif = 12;

using Round = std::vector<Motif::Step>;

Motif::Step draw_step(Dice& dice) {
  const double count = dice.count();
  const double gap = dice.one_in(12) ? dice.epsilon() : dice.gap();
  return {dice.one_in(3) ? gap / dice.count() : gap, count};
}

/// Any steps, or single orders with one pause among them.
Round draw_round(Dice& dice) {
  Round steps(1 + dice.below(4));
  if (dice.one_in(2)) {
    for (Motif::Step& step : steps) step = draw_step(dice);
    return steps;
  }
  const bool even = dice.one_in(2);
  const double gap = dice.one_in(2) ? dice.past_the_window() : dice.gap();
  for (Motif::Step& step : steps) step.gap = even ? gap : dice.gap();
  steps[dice.below(steps.size())].gap = dice.break_even() * (1 + 4 * dice.uniform());
  return steps;
}

/// Makes a round one phase that is kept open. If each point comes just before the cut behind it
/// would reach some ratio, the delay that each gap adds is that of the gap before, over that ratio.
void close_in(Round& steps, double shrinks, const Dice& dice) {
  double delay = dice.break_even();
  double orders = 0;
  for (std::size_t i = 1; i < steps.size(); ++i) {
    orders += static_cast<double>(Dice::to_count(steps[i - 1].count));
    delay *= shrinks;
    steps[i].gap = delay / orders;
  }
}

double period_of(const Round& steps) {
  double period = 0;
  for (const Motif::Step step : steps) period += step.gap;
  return period;
}

Round draw_phase(Dice& dice) {
  Round steps(2 + dice.below(longest_motif - 3));
  steps[0].count = dice.one_in(4) ? dice.count() : static_cast<double>(1 + dice.below(2));
  close_in(steps, 0.45 + 0.35 * dice.uniform(), dice);
  steps[0].gap = dice.one_in(2) ? std::abs(dice.gap() - period_of(steps))
                                : 2 * steps.back().gap * dice.uniform();
  return steps;
}

/// Closes in on a slightly different ratio, perhaps with one point more or less.
void vary_phase(Round& steps, Dice& dice) {
  if (steps.size() < 2) return;
  const double period = period_of(steps);
  const double shrinks = steps[1].gap * std::round(steps[0].count) / dice.break_even();
  if (dice.one_in(4)) steps.resize(std::min(longest_motif, steps.size() - 1 + 2 * dice.below(2)));
  close_in(steps, std::min(1.0, shrinks * dice.factor()), dice);
  if (!dice.one_in(3)) steps[0].gap = std::abs(steps[0].gap + period - period_of(steps));
}

void draw_tame_start(Motif& motif, Dice& dice) {
  motif.tame_points = 1 + dice.below(dice.one_in(8) ? most_points - 1 : 20);
  if (dice.one_in(8)) {  // One long pause, after which no stream looks steady.
    motif.tame_points = 2;
    motif.tame.gap = 1000 * dice.break_even();
  } else if (dice.one_in(3)) {  // A burst, which costs one delivery and suggests a high rate.
    motif.tame_points = 1 + dice.below(12);
    motif.tame = {dice.epsilon(), most_orders_at_a_point * dice.fraction(2)};
  } else if (!dice.one_in(3)) {
    motif.tame.gap = 5 * dice.break_even() * dice.uniform();
  } else {
    motif.tame = draw_step(dice);
    if (dice.one_in(2)) motif.tame.gap *= dice.fraction(24);
  }
  if (dice.one_in(8)) motif.size = std::min(most_points, motif.tame_points + 1 + dice.below(8));
}

std::size_t near_size(std::size_t size, Dice& dice) {
  return dice.one_in(2) ? std::clamp<std::size_t>(size + dice.below(5), 3, most_points + 2) - 2
                        : 1 + dice.below(most_points);
}

double near_growth(double growth, Dice& dice) {
  return dice.one_in(2) ? 1 : std::clamp(growth * dice.factor(), 0.1, 10.0);
}

/// Takes a step out, or puts one in: a copy, a new one, or a new point within a gap.
void vary_length(Round& steps, std::size_t index, Dice& dice) {
  const auto at = steps.begin() + static_cast<std::ptrdiff_t>(index);
  const Motif::Step step = *at;
  if (dice.one_in(3)) {
    if (steps.size() == 1) return;
    if (dice.one_in(2)) steps[(index + 1) % steps.size()].gap += step.gap;
    steps.erase(at);
  } else if (dice.one_in(2)) {
    steps.insert(at, dice.one_in(2) ? step : draw_step(dice));
  } else {
    const double part = step.gap * (dice.one_in(2) ? dice.uniform() : dice.fraction(8));
    const double first = dice.one_in(2) ? part : step.gap - part;
    at->gap -= first;
    steps.insert(at, {first, dice.count()});
  }
}

void stretch(Round& steps, Dice& dice) {
  const double factor = dice.factor();
  for (Motif::Step& step : steps) step.gap = to_double(dice.to_gap(step.gap * factor));
}

}  // namespace

Motif draw_motif(Family family, Dice& dice) {
  Motif motif;
  motif.steps = family == Family::phases ? draw_phase(dice) : draw_round(dice);
  motif.size =
      dice.one_in(family == Family::growing ? 3 : 8) ? 1 + dice.below(most_points) : most_points;
  if (family == Family::tamed) draw_tame_start(motif, dice);
  if (family == Family::growing) {
    motif.harmonic = dice.one_in(6);
    if (dice.one_in(4)) motif.gap_growth = dice.factor();
    if (dice.one_in(4)) motif.count_growth = dice.factor();
  }
  return motif;
}

Motif vary(Motif motif, Dice& dice) {
  Round& steps = motif.steps;
  const std::size_t index = dice.below(steps.size());
  Motif::Step& step = motif.tame_points > 0 && dice.one_in(4) ? motif.tame : steps[index];
  const std::size_t skipped = dice.one_in(2) ? 0 : dice.below(steps.size());
  Motif::Step& later = steps[(index + 1 + skipped) % steps.size()];
  const double near_gap = to_double(dice.to_gap(step.gap * dice.factor()));
  // clang-format off
  switch (dice.below(23)) {
    case 0: step.gap = dice.gap(); break;
    case 1: step.count = static_cast<double>(Dice::near_count(Dice::to_count(step.count), dice.factor())); break;
    case 2: step.count = dice.count(); break;
    case 3: motif.size = dice.one_in(2) ? most_points - dice.below(steps.size()) : near_size(motif.size, dice); break;
    case 4: std::rotate(steps.data(), &steps[index], steps.data() + steps.size()); break;
    case 5: motif.gap_growth = near_growth(motif.gap_growth, dice); break;
    case 6: motif.count_growth = near_growth(motif.count_growth, dice); break;
    case 7: motif.tame_points = near_size(motif.tame_points + 1, dice) - 1; break;
    case 8: stretch(steps, dice); break;
    case 9: case 10: case 11: vary_length(steps, index, dice); break;
    case 12: case 13: case 14: vary_phase(steps, dice); break;
    case 15: case 16: case 17: later.gap = std::max(1.0, later.gap + step.gap - near_gap); [[fallthrough]];
    default: step.gap = near_gap;
  }
  // clang-format on
  return motif;
}

bool belongs(const Motif& motif, Family family) {
  if ((motif.tame_points > 0) != (family == Family::tamed)) return false;
  if (family == Family::growing) return motif.steps.size() <= 6;
  if (motif.gap_growth != 1 || motif.count_growth != 1) return false;
  if (family == Family::phases) return motif.steps.size() <= longest_motif;
  return motif.steps.size() <= 4 &&
         (family == Family::tamed ||
          std::ranges::all_of(motif.steps, [](Motif::Step step) { return step.count <= 2; }));
}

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

}  // namespace batchsim::worst
