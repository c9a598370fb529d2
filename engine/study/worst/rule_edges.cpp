// Dispatch rules make a policy's answer jump at certain times and counts. This search tries those.
#include <algorithm>

#include "study/worst/strategies.hpp"

namespace batchsim::worst {
namespace {

constexpr std::size_t most_edge_points = 8;
constexpr int steps_in_climb = 150;

class Edges {
 public:
  Edges(const DispatchRules& rules, Dice& dice) : rules_(rules), dice_(dice) {}

  /// Points by their own times, not by their gaps.
  std::vector<Release> draw() {
    std::vector<Release> points{{dice_.one_in(2) ? edge_near(any_time()) : any_time(), count()}};
    for (std::size_t more = 1 + dice_.below(4); more > 0; --more)
      points.push_back({time_near(points.back().time), count()});
    return points;
  }

  std::vector<Release> vary(std::vector<Release> points) {
    const std::size_t index = dice_.below(points.size());
    const Time other = points[dice_.below(points.size())].time;
    const std::size_t change = dice_.below(6);
    if (change == 0) {
      points[index].count = count();
    } else if (change == 1 && points.size() > 1) {
      points.erase(points.begin() + static_cast<std::ptrdiff_t>(index));
    } else if (change == 2 && points.size() < most_edge_points) {
      points.push_back({time_near(other), count()});
    } else {
      points[index].time = time_near(other);
    }
    return points;
  }

 private:
  Time any_time() {
    const double period = rules_.calendar != nullptr ? to_double(rules_.calendar->period()) : 0;
    return dice_.to_gap(period * dice_.uniform());
  }

  /// The start or the end of a spell, or of the maximum wait.
  Time edge_near(Time time) {
    if (rules_.max_wait != never && (rules_.calendar == nullptr || dice_.one_in(4)))
      return time + rules_.max_wait;
    if (rules_.calendar == nullptr) return time;
    const DockCalendar::Stretch stretch = rules_.calendar->around(time + Time(1));
    return std::array{stretch.last_open, stretch.opens, stretch.closes}.at(dice_.below(3));
  }

  /// At an edge or at `time`, just beside it, or some way off.
  Time time_near(Time time) {
    const Time mark = dice_.one_in(3) ? time : edge_near(time);
    const double apart = dice_.one_in(2) ? dice_.epsilon() : dice_.gap() * dice_.fraction(4);
    const Time shift = dice_.one_in(3) ? Time{} : dice_.to_gap(apart);
    return std::clamp(dice_.one_in(2) ? mark + shift : mark - shift, Time{}, dice_.longest_gap());
  }

  /// One order, or about as many as fill a vehicle.
  Count count() {
    if (rules_.capacity == 0 || dice_.one_in(2))
      return dice_.one_in(2) ? 1 : Dice::to_count(dice_.count());
    const double full = to_double(Cost(rules_.capacity));
    return Dice::to_count(full + 1 - static_cast<double>(dice_.below(5)));
  }

  DispatchRules rules_;
  Dice& dice_;
};

Gaps gaps_of(std::vector<Release> points) {
  const Lane sorted(std::move(points));
  Gaps gaps(sorted.points().begin(), sorted.points().end());
  for (std::size_t i = gaps.size() - 1; i > 0; --i) gaps[i].time -= gaps[i - 1].time;
  return gaps;
}

}  // namespace

void try_rule_edges(Judge& judge, Dice& dice, const DispatchRules& rules, Count until) {
  Edges edges(rules, dice);
  while (judge.evaluations() < until) {
    std::vector<Release> points = edges.draw();
    double ratio = judge.ratio(gaps_of(points));
    for (int step = 0; step < steps_in_climb && judge.evaluations() < until; ++step) {
      std::vector<Release> next = edges.vary(points);
      const double next_ratio = judge.ratio(gaps_of(next));
      if (next_ratio < ratio) continue;
      points = std::move(next);
      ratio = next_ratio;
    }
  }
}

}  // namespace batchsim::worst
