#include "experiment/worst/judge.hpp"

#include "offline/optimum.hpp"

namespace batchsim::worst {
namespace {

struct LastDelivery final : Observer {
  void decided(Wake /*wake*/, const View& view, const Decision& decision,
               const Policy& /*policy*/) override {
    if (decision.delivers()) wait = view.now - view.latest().time;
  }
  Time wait;
};

}  // namespace

Instance instance_of(const Gaps& gaps) {
  std::vector<Release> points = gaps;
  points[0].time = Time{};
  for (std::size_t i = 1; i < points.size(); ++i) points[i].time += points[i - 1].time;
  Instance instance;
  instance.lanes.emplace_back(std::move(points));
  return instance;
}

Judge::Judge(const Study& study, const Cell& cell, Count first_replication, Count replications)
    : study_(study),
      cell_(cell),
      first_replication_(first_replication),
      replications_(cell.policy->type->randomized ? replications : 1) {}

double Judge::ratio(const Gaps& gaps) {
  const Instance instance = instance_of(gaps);
  Tally total;
  for (Count i = 0; i < replications_; ++i)
    total += run_cell(study_, cell_, instance, {first_replication_ + i}).tally;
  evaluations_ += replications_;
  const Time break_even = study_.scale.break_even();
  const Cost best = optimum(instance.lanes[0].points(), break_even).cost(break_even);
  const double ratio = to_double(total.cost(break_even)) / to_double(replications_ * best);
  if (ratio > worst_ratio_) {
    worst_ = gaps;
    worst_ratio_ = ratio;
  }
  return ratio;
}

Time Judge::last_wait(const Gaps& gaps) {
  LastDelivery last;
  run_cell(study_, cell_, instance_of(gaps), {first_replication_}, &last);
  ++evaluations_;
  return last.wait;
}

}  // namespace batchsim::worst
