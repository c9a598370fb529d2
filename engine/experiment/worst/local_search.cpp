#include "experiment/worst/strategies.hpp"

namespace batchsim::worst {
namespace {

/// Early on, a step may lose this share of the ratio, so that the search can leave a plateau.
constexpr double first_tolerance = 0.003;
constexpr std::size_t longest_stretch = 16;

/// Sets the gap before a point, and keeps the later points where they are if there is room.
void move_point(Gaps& gaps, std::size_t point, Time gap) {
  const Time shift = gap - gaps[point].time;
  gaps[point].time = gap;
  if (point + 1 < gaps.size())
    gaps[point + 1].time = std::max(Time(1), gaps[point + 1].time - shift);
}

/// A short stretch of the input, over and over. A ratio is a mean over the input's parts, so this
/// raises it if that stretch is the worst part.
Gaps repeat_stretch(const Gaps& gaps, Dice& dice, std::size_t size) {
  const std::size_t length = 1 + dice.below(std::min(gaps.size(), longest_stretch));
  const std::size_t start = dice.below(gaps.size() - length + 1);
  const std::size_t phase = dice.below(length);
  Gaps repeated(size);
  for (std::size_t i = 0; i < size; ++i) repeated[i] = gaps[start + (phase + i) % length];
  return repeated;
}

Gaps vary(Gaps gaps, Dice& dice) {
  const std::size_t point = dice.below(gaps.size());
  const auto at = gaps.begin() + static_cast<std::ptrdiff_t>(point);
  const Time near_gap = dice.to_gap(to_double(at->time) * dice.factor());
  const Count near_count =
      Dice::to_count(static_cast<double>(at->count) * dice.factor() + (dice.one_in(2) ? 1 : -1));
  const auto stretch = static_cast<std::ptrdiff_t>(1 + dice.below(gaps.size() - point));
  // clang-format off
  switch (dice.below(15)) {
    case 0: at->time = dice.to_gap(dice.gap()); break;
    case 1: at->count = Dice::to_count(dice.count()); break;
    case 2: at->count = near_count; break;
    case 3: gaps.insert(at + 1, {dice.to_gap(dice.gap()), Dice::to_count(dice.count())}); break;
    case 4: {  // A new point within a gap.
      const Time part = dice.to_gap(to_double(at->time) * dice.uniform());
      gaps.insert(at, {Time{}, Dice::to_count(dice.count())});
      move_point(gaps, point, part);
      break;
    }
    case 5: move_point(gaps, point, Time{}); gaps.erase(at); break;
    case 6: gaps.erase(at, at + stretch); break;
    case 7: {
      const Gaps repeated(at, at + stretch);
      gaps.insert(at, repeated.begin(), repeated.end());
      break;
    }
    case 12: std::for_each(at, at + stretch, [&, by = dice.factor()](Release& step) { step.time = dice.to_gap(to_double(step.time) * by); }); break;
    case 13: std::for_each(at, at + stretch, [&, by = dice.factor()](Release& step) { step.count = Dice::to_count(static_cast<double>(step.count) * by); }); break;
    case 14: std::fill(at, at + stretch, *at); break;
    case 8:
    case 9: move_point(gaps, point, near_gap); break;
    default: at->time = near_gap;
  }
  // clang-format on
  for (Release& step : gaps) step.time = dice.to_gap(to_double(step.time));
  return gaps;
}

}  // namespace

void search_locally(Judge& judge, Dice& dice, Count until) {
  constexpr std::size_t size = most_points;
  Gaps current = judge.worst();
  double current_ratio = judge.worst_ratio();
  const auto length = static_cast<double>(until - judge.evaluations());
  while (judge.evaluations() < until) {
    Gaps next = dice.one_in(8) ? repeat_stretch(current, dice, size) : vary(current, dice);
    if (next.empty()) continue;
    next.resize(std::min(next.size(), size));
    const double left = static_cast<double>(until - judge.evaluations()) / length;
    const double tolerance =
        first_tolerance * left * left * dice.fraction(8) / static_cast<double>(next.size());
    const double ratio = judge.ratio(next);
    if (ratio < current_ratio * (1 - tolerance)) continue;
    current = std::move(next);
    current_ratio = ratio;
  }
}

}  // namespace batchsim::worst
