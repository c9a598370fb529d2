#include "support/trials.hpp"

#include <cmath>

#include "base/seed.hpp"
#include "offline/optimum.hpp"
#include "registry.hpp"

namespace batchsim::test {
namespace {

struct Recorder final : Observer {
  void decided(std::size_t /*stop*/, Wake /*wake*/, const View& view, const Decision& decision,
               const Policy& /*policy*/) override {
    steps.push_back({view.now, decision.delivers(), decision.alarm(), decision.reason()});
  }
  std::vector<Step> steps;
};

}  // namespace

Time at(double units) { return Time(std::llround(units * to_double(unit))); }
double in_units(Cost cost) { return to_double(cost) / to_double(unit); }

const Scale& scale() {
  static const Scale ten({10}, {1}, std::nullopt);
  return ten;
}

const Catalog& catalog() {
  static const Catalog all(policies::built_in());
  return all;
}

Points worked_case() {
  return {{at(0)}, {at(2), 2}, {at(3)}, {at(9)}, {at(11), 3}, {at(30)}, {at(36)}};
}

std::vector<double> Trial::deliveries() const {
  std::vector<double> times;
  for (const Step& step : steps) {
    if (step.delivers) times.push_back(in_units(1 * step.time));
  }
  return times;
}

Study study_of(const std::string& policy, Time lookahead, WindowModel window) {
  return {scale(), catalog().parse(policy, scale()), {lookahead}, window};
}

Trial run(const std::string& policy, const Lane& lane, Time lookahead, WindowModel window) {
  const Study study = study_of(policy, lookahead, window);
  Recorder recorder;
  const Outcome outcome = run_cell(study, cells_of(study)[0], {{lane}}, {}, &recorder);
  return {outcome, recorder.steps};
}

double optimum_of(const Points& points) { return in_units(optimum(points, break_even).cost()); }

std::vector<std::string> online_policies() {
  std::vector<std::string> names{"alg0:terminal=block", "alg2:blind=ship", "quantity:q=3",
                                 "timeout:wait=3,q=5", "periodic:every=4"};
  for (const PolicyType& type : catalog().types()) {
    if (!type.knows_horizon && type.foresight != Foresight::required) names.push_back(type.name);
  }
  return names;
}

Count Random::between(Count low, Count high) {
  return low + static_cast<Count>(engine_() % static_cast<std::uint64_t>(high - low + 1));
}

double Random::uniform() { return unit_interval(engine_()); }

Points Random::points(Count size, Time lookahead) {
  const Count heaviest = std::array<Count, 4>{1, 3, 40, 5000}.at(engine_() % 4);
  const Count usual = between(0, 5);
  const double spread = std::pow(10, 1.3 - 2.5 * uniform());
  Points points;
  Time time;
  Count recent = 0;
  for (Count i = 0; i < size; ++i) {
    points.push_back({time, between(0, 2) == 0 ? between(1, heaviest) : 1});
    recent = (between(0, 2) == 0 ? 0 : recent) + points.back().count;
    const std::array gaps{at(spread * uniform()),
                          at(spread * uniform()),
                          Time(between(1, 1000)),
                          lookahead + Time(between(0, 2)),
                          break_even / recent + Time(between(-2, 2)),
                          at(static_cast<double>(between(1, 12)))};
    time += std::max(Time(1),
                     gaps.at(static_cast<std::size_t>(between(0, 1) == 0 ? usual : between(0, 5))));
  }
  return points;
}

std::vector<Job> Random::jobs(Count size) {
  const Count longest_gap = between(1, 14);
  std::vector<Job> jobs;
  Time time;
  for (Count i = 0; i < size; ++i) {
    jobs.push_back({time, Time(between(0, 7) * unit.ticks())});
    time += Time(between(0, longest_gap) * unit.ticks());
  }
  return jobs;
}

}  // namespace batchsim::test
