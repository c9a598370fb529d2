#include <utility>

#include "study/worst/strategies.hpp"

namespace batchsim::worst {
namespace {

/// Early on, a step may lose this share of the ratio, so that the search can leave a plateau.
constexpr double first_tolerance = 0.0003;
constexpr std::size_t longest_stretch = 16;

/// Sets the gap before a point, and keeps the later points where they are if there is room.
void move_point(Gaps& gaps, std::size_t point, Time gap) {
  const Time shift = gap - gaps[point].time;
  gaps[point].time = gap;
  if (point + 1 < gaps.size())
    gaps[point + 1].time = std::max(Time(1), gaps[point + 1].time - shift);
}

/// Repeats a short stretch of `source` over the whole input, or before or after some point. A ratio
/// is a mean over the input's parts, so this raises it if that stretch is the worst part.
Gaps repeat_stretch(Gaps gaps, const Gaps& source, Dice& dice) {
  const std::size_t length = 1 + dice.below(std::min(source.size(), longest_stretch));
  const std::size_t start = dice.below(source.size() - length + 1);
  const std::size_t phase = dice.below(length);
  const std::size_t border = dice.below(std::min(gaps.size(), dice.one_in(2) ? most_points : 24));
  const std::size_t part = dice.below(3);
  if (part > 0) gaps.resize(most_points);
  for (std::size_t i = part == 1 ? border : 0; i < (part == 0 ? border : most_points); ++i)
    gaps[i] = source[start + (phase + i) % length];
  return gaps;
}

/// A change that can be made at many points alike.
class Change {
 public:
  Change(Time model, Dice& dice)
      : kind_(dice.below(10)),
        factor_(dice.factor()),
        near_gap_(dice.to_gap(to_double(model) * factor_)) {
    const double gap = dice.one_in(2) ? dice.gap() : to_double(model) * dice.fraction(8);
    other_.time = dice.one_in(3) ? model : dice.to_gap(gap);
    other_.count = dice.one_in(2) ? 1 : Dice::to_count(dice.count());
  }

  /// Appends what becomes of a step.
  void apply(Release step, Gaps& gaps, const Dice& dice) const {
    // clang-format off
    switch (kind_) {
      case 0: step.time = other_.time; break;
      case 1: step.count = other_.count; break;
      case 2: step.count = Dice::near_count(step.count, factor_); break;
      case 3: return;
      case 4: gaps.push_back(other_); break;
      case 5: gaps.push_back(std::exchange(step, other_)); break;
      case 6: case 7: step.time = near_gap_; break;
      default: step.time = dice.to_gap(to_double(step.time) * factor_);
    }
    // clang-format on
    gaps.push_back(step);
  }

 private:
  std::size_t kind_;
  double factor_;
  Time near_gap_;
  Release other_;
};

/// Makes one change wherever a gap is like that of some point, so that what repeats changes in
/// step.
Gaps vary_alike(const Gaps& gaps, Dice& dice) {
  const std::size_t point = dice.below(gaps.size());
  const Time model = gaps[point].time;
  const double leeway = (to_double(model) + 1000 * dice.epsilon()) * dice.fraction(6);
  const std::size_t first = dice.one_in(3) ? point : 0;
  const Change change(model, dice);
  const bool keeps_places = dice.one_in(2);
  Gaps next;
  next.reserve(2 * gaps.size());
  Time owed;  // To the next gap, if the later points are to stay where they are.
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    const Release step{std::max(Time(1), gaps[i].time + std::exchange(owed, Time{})),
                       gaps[i].count};
    if (i < first || std::abs(to_double(gaps[i].time - model)) > leeway) {
      next.push_back(step);
      continue;
    }
    const std::size_t before = next.size();
    change.apply(step, next, dice);
    if (!keeps_places) continue;
    owed = step.time;
    for (const Release added : std::span(next).subspan(before)) owed -= added.time;
  }
  constexpr std::size_t rounds = 12;  // A whole number of rounds, for most short motifs.
  while (next.size() >= rounds && next.size() < gaps.size())
    next.push_back(next[next.size() - rounds]);
  return next;
}

Gaps vary_one(Gaps gaps, Dice& dice) {
  const std::size_t point = dice.below(gaps.size());
  const auto at = gaps.begin() + static_cast<std::ptrdiff_t>(point);
  const double by = dice.factor();
  const Time near_gap = dice.to_gap(to_double(at->time) * by);
  const auto length = static_cast<std::ptrdiff_t>(1 + dice.below(gaps.size() - point));
  // clang-format off
  switch (dice.below(15)) {
    case 0: {
      const double gap = dice.gap();
      at->time = dice.to_gap(gap * dice.count());
      break;
    }
    case 1: at->count = Dice::to_count(dice.count()); break;
    case 2: at->count = Dice::near_count(at->count, by); break;
    case 3: gaps.insert(at + 1, {dice.to_gap(dice.gap()), Dice::to_count(dice.count())}); break;
    case 4: {  // A new point within a gap.
      const Time part = dice.to_gap(to_double(at->time) * dice.uniform());
      gaps.insert(at, {Time{}, Dice::to_count(dice.count())});
      move_point(gaps, point, part);
      break;
    }
    case 5: move_point(gaps, point, Time{}); gaps.erase(at); break;
    case 6: gaps.erase(at, at + length); break;
    case 7: {
      const Gaps repeated(at, at + length);
      gaps.insert(at, repeated.begin(), repeated.end());
      break;
    }
    case 12: std::for_each(at, at + length, [&](Release& step) { step.time = dice.to_gap(to_double(step.time) * by); }); break;
    case 13: std::for_each(at, at + length, [&](Release& step) { step.count = Dice::to_count(static_cast<double>(step.count) * by); }); break;
    case 14: std::fill(at, at + length, *at); break;
    case 8:
    case 9: move_point(gaps, point, near_gap); break;
    default: at->time = near_gap;
  }
  // clang-format on
  return gaps;
}

/// One change or a few, within the limits on an input.
Gaps vary(Gaps gaps, std::span<const Gaps> others, Dice& dice) {
  do {
    if (dice.one_in(8)) {
      const Gaps& source =
          others.empty() || dice.one_in(2) ? gaps : others[dice.below(others.size())];
      gaps = repeat_stretch(gaps, source, dice);
    } else {
      gaps = dice.one_in(3) ? vary_alike(gaps, dice) : vary_one(std::move(gaps), dice);
    }
    gaps.resize(std::clamp<std::size_t>(gaps.size(), 1, most_points));
    for (Release& step : gaps) step.time = std::clamp(step.time, Time(1), dice.longest_gap());
  } while (dice.one_in(4));
  return gaps;
}

}  // namespace

void search_locally(Judge& judge, Dice& dice, std::span<const Gaps> others, Count until) {
  Gaps current = judge.worst();
  double current_ratio = judge.worst_ratio();
  const auto length = static_cast<double>(until - judge.evaluations());
  while (judge.evaluations() < until) {
    Gaps next = vary(current, others, dice);
    const double left = static_cast<double>(until - judge.evaluations()) / length;
    const double tolerance = first_tolerance * left * left * dice.fraction(6);
    const double ratio = judge.ratio(next);
    if (ratio < current_ratio * (1 - tolerance)) continue;
    current = std::move(next);
    current_ratio = ratio;
  }
}

}  // namespace batchsim::worst
