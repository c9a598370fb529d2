// The best deliveries of one lane of a route, if each time at which it could leave has a price.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "batchsim/model.hpp"

namespace batchsim::route {

/// A lane's orders, by the first time at which they can leave.
struct StopOrders {
  struct Point {
    std::uint32_t slot = 0;  ///< Among the route's times.
    Count weight = 0;        ///< The weight of this point and all before it.
    Cost moment;             ///< The sum of weight * release, up to and with this point.
    Time latest = never;     ///< The earliest promise of this point and all after it.
  };
  std::vector<Point> points;
  Cost stop;

  /// Takes orders with their own weight, moment and promise. They come by slot, and `finish`
  /// follows the last.
  void add(const Point& orders) {
    if (points.empty()) points.push_back({orders.slot, 0, {}});
    if (points.back().slot < orders.slot)
      points.push_back({orders.slot, points.back().weight, points.back().moment});
    points.back().weight += orders.weight;
    points.back().moment += orders.moment;
    points.back().latest = std::min(points.back().latest, orders.latest);
  }
  void finish() {
    for (std::size_t i = points.size() - 1; i > 0; --i)
      points[i - 1].latest = std::min(points[i - 1].latest, points[i].latest);
  }

  Count weight_of(std::size_t point) const {
    return points[point].weight - (point > 0 ? points[point - 1].weight : 0);
  }
};

/// A time at which the lane may leave, and how many of its points are released by then.
struct Chance {
  std::uint32_t slot = 0;
  std::uint32_t points = 0;
};

/// Each prefix of the points gives a line in time, as in `Planner`. `Number` is `double` for the
/// search, and `Wide` for a proof.
template <class Number>
class StopSolver {
 public:
  static constexpr Number impossible = static_cast<Number>(Wide{1} << 124);

  /// The chances come by time, and `price(i)` is what chance i costs beside the stop. Gives the
  /// least cost.
  template <class Price>
  Number solve(const StopOrders& orders, std::span<const Time> times,
               std::span<const Chance> chances, Price price) {
    lines_.assign(1, {0, 0, 0, 0, number(orders.points[0].latest)});
    front_ = 0;
    last_.assign(orders.points.size() + 1, {});
    Number least = impossible;
    for (std::size_t i = 0; i < chances.size();) {
      const std::uint32_t points = chances[i].points;
      const StopOrders::Point& point = orders.points[points - 1];
      const auto weight = static_cast<Number>(point.weight);
      const Number fixed = number(orders.stop) - number(point.moment);
      least = impossible;
      for (; i < chances.size() && chances[i].points == points; ++i) {
        const Number time = number(times[chances[i].slot]);
        while (front_ + 1 < lines_.size() && lines_[front_ + 1].from <= time) ++front_;
        const Line& line = lines_[front_];
        const Number cost = line.intercept + (weight - line.weight) * time + fixed + price(i);
        if (cost >= least || time > line.until) continue;
        least = cost;
        last_[points] = {static_cast<std::uint32_t>(i), line.points};
      }
      if (points < orders.points.size() && least < impossible / 2)
        push({least + number(point.moment), weight, 0, points,
              number(orders.points[points].latest)});
    }
    return chances.empty() || chances.back().points < orders.points.size() ? impossible : least;
  }

  /// Calls `visit` with each chance that the best deliveries take, from the last one back.
  template <class Visit>
  void each_delivery(Visit visit) const {
    for (std::size_t points = last_.size() - 1; points > 0; points = last_[points].second)
      visit(last_[points].first);
  }

 private:
  struct Line {
    Number intercept;
    Number weight;
    Number from;
    std::uint32_t points;
    Number until;
  };

  template <class Ticks>
  static Number number(Ticks ticks) {
    if constexpr (std::is_same_v<Number, double>) return to_double(ticks);
    return static_cast<Number>(ticks.ticks());
  }

  void push(Line line) {
    for (;; lines_.pop_back()) {
      const Line& last = lines_.back();
      const Number lead = line.intercept - last.intercept;
      const Number slope = line.weight - last.weight;
      Number cheaper = lead / slope;
      if constexpr (!std::is_same_v<Number, double>) cheaper += cheaper * slope < lead ? 1 : 0;
      line.from = std::min(cheaper, last.until + 1);
      if (lines_.size() == front_ + 1 || last.from < line.from) break;
    }
    lines_.push_back(line);
  }

  std::vector<Line> lines_;
  std::size_t front_ = 0;
  std::vector<std::pair<std::uint32_t, std::uint32_t>>
      last_;  // For each prefix: its last chance, and the prefix before.
};

}  // namespace batchsim::route
