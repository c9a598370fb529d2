#include "study/worst/strategies.hpp"

namespace batchsim::worst {
namespace {

class Shrinker {
 public:
  Shrinker(Judge& judge, Count until)
      : judge_(judge),
        until_(until),
        gaps_(judge.worst()),
        floor_(judge.worst_ratio() * (1 - 1e-4)) {}

  Gaps run() {
    for (std::size_t length = gaps_.size() / 2 + 1; length > 0; length /= 2) drop_stretches(length);
    for (std::size_t point = 0; point < gaps_.size(); ++point) reduce_count(point);
    for (std::size_t point = 1; point < gaps_.size(); ++point) round_gap(point);
    return gaps_;
  }

 private:
  bool accept(const Gaps& gaps) {
    if (judge_.evaluations() >= until_ || judge_.ratio(gaps) < floor_) return false;
    gaps_ = gaps;
    return true;
  }

  bool accept(std::size_t point, Release value) {
    Gaps gaps = gaps_;
    gaps[point] = value;
    return accept(gaps);
  }

  void drop_stretches(std::size_t length) {
    for (std::size_t first = 0; first + length <= gaps_.size() && length < gaps_.size();) {
      Gaps gaps = gaps_;
      const auto at = gaps.begin() + static_cast<std::ptrdiff_t>(first);
      gaps.erase(at, at + static_cast<std::ptrdiff_t>(length));
      if (!accept(gaps)) first += length;
    }
  }

  void reduce_count(std::size_t point) {
    const auto [gap, count] = gaps_[point];
    for (Count fewer = 1; fewer < count && !accept(point, {gap, fewer});) fewer *= 2;
  }

  void round_gap(std::size_t point) {
    const auto [gap, count] = gaps_[point];
    for (std::int64_t unit = 1'000'000'000; unit >= 100; unit /= 10) {
      const std::int64_t below = gap.ticks() / unit * unit;
      if (below == gap.ticks() || (below > 0 && accept(point, {Time(below), count}))) return;
      if (accept(point, {Time(below + unit), count})) return;
    }
  }

  Judge& judge_;
  Count until_;
  Gaps gaps_;
  double floor_;
};

}  // namespace

Gaps shrink(Judge& judge, Count until) { return Shrinker(judge, until).run(); }

}  // namespace batchsim::worst
