// The distributions are those of Boost.Random, since the standard libraries each have their own.
// Stored scenarios depend on the order of the draws, so it must never change.
#include "scenario/generator.hpp"

#include <algorithm>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/geometric_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_01.hpp>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/seed.hpp"
#include "base/text.hpp"
#include "model/limits.hpp"
#include "scenario/instance_builder.hpp"

namespace batchsim {
namespace {

using Engine = boost::random::mt19937_64;

double exponential(Engine& engine) { return boost::random::exponential_distribution<>()(engine); }
double uniform(Engine& engine) { return boost::random::uniform_01<>()(engine); }

Count step_count(StepCounts distribution, Engine& engine) {
  if (distribution == StepCounts::pareto)  // P(Z > z) = (1 + z)^-2
    return std::llround(std::min(std::expm1(exponential(engine) / 2), 1e9));
  Count count = 1;
  for (int round = distribution == StepCounts::poisson ? 1 : 10; round > 0; --round) {
    auto left = static_cast<double>(std::exchange(count, 0));  // The events in so long a time.
    while ((left -= exponential(engine)) > 0) ++count;
  }
  return count;
}

/// Rounds draws to about a millionth of their mean, so that they are short decimals whatever the
/// costs are, and the last bit of a logarithm makes no difference.
class Grid {
 public:
  explicit Grid(double mean) {
    for (; mean * per_unit_ < 1e6; --exponent_) per_unit_ *= 10;
    for (; mean * per_unit_ >= 1e7; ++exponent_) per_unit_ /= 10;
  }

  Decimal round(double draw) const {
    return {std::max(1LL, std::llround(std::min(draw * per_unit_, 1e18))), exponent_};
  }

 private:
  double per_unit_ = 1;
  int exponent_ = 0;
};

/// The gaps between release points, in the scenario's unit.
class Gaps {
 public:
  Gaps(const GeneratorSettings& settings, const Scale& scale, std::uint64_t seed)
      : settings_(settings), engine_(seed), mean_(1 / settings.rate) {
    if (settings.process != Process::daily) return;
    const Duration day = scale.unit() ? Duration{{1}, false, Unit::d} : Duration{{24}};
    const double period = scale.in_units(scale.time(settings.period.value_or(day)));
    if (period == 0) refuse("the period must be above 0");
    const auto slots = static_cast<double>(settings.rates.size());
    slot_length_ = period / slots;
    mean_ = slots / std::accumulate(settings.rates.begin(), settings.rates.end(), 0.0);
    per_period_ = period / mean_;
  }

  double mean() const { return mean_; }

  double next() {
    const double draw = exponential(engine_);
    switch (settings_.process) {
      case Process::bursty: {
        const double within = mean_ / settings_.intensity;
        const bool ends = uniform(engine_) * settings_.burst < 1;
        return draw * (ends ? within + (mean_ - within) * settings_.burst : within);
      }
      case Process::heavy_tailed:  // Pareto of the second kind.
        return mean_ * (settings_.shape - 1) * std::expm1(draw / settings_.shape);
      case Process::daily:
        return time_to_expect(draw);
      default:
        return draw * mean_;
    }
  }

 private:
  /// Moves on through the profile until `points` are expected, and returns how long that took.
  double time_to_expect(double points) {
    const std::vector<double>& rates = settings_.rates;
    const double periods = std::floor(points / per_period_);
    double gap = periods * per_period_ * mean_;
    points = std::max(0.0, points - periods * per_period_);
    while (points >= rates[slot_] * (slot_length_ - into_slot_)) {
      points -= rates[slot_] * (slot_length_ - into_slot_);
      gap += slot_length_ - into_slot_;
      into_slot_ = 0;
      slot_ = (slot_ + 1) % rates.size();
    }
    into_slot_ += points / rates[slot_];
    return gap + points / rates[slot_];
  }

  const GeneratorSettings& settings_;
  Engine engine_;
  double mean_;
  double slot_length_ = 0;
  double per_period_ = 0;
  std::size_t slot_ = 0;
  double into_slot_ = 0;
};

/// Draws each point's lane. The first points go one to each lane, so that none is ever empty.
class LaneDraw {
 public:
  LaneDraw(const Scenario& scenario, InstanceBuilder& builder, std::uint64_t seed)
      : engine_(derive_seed(seed, lane_stream)) {
    std::vector<std::string> names;
    for (const Entry& lane : scenario.lanes) names.push_back(lane.text);
    if (names.size() == 1 && read_decimal(names[0])) {
      const Count lanes = parse_count(std::exchange(names, {})[0], 1, limits::lanes);
      for (Count i = 1; i <= lanes; ++i)
        names.push_back(fmt::format("{:0{}}", i, std::to_string(lanes).size()));
    }
    if (std::ssize(names) > scenario.generator.points)
      refuse("there are more lanes than points, so some lane would have no order");
    for (const std::string& name : names) lanes_.push_back(builder.lane_number(name));
    if (std::set(lanes_.begin(), lanes_.end()).size() < lanes_.size())
      refuse("a lane is named twice");
    std::vector<double> shares = scenario.generator.lane_shares;
    if (shares.empty()) shares.assign(names.size(), 1);
    if (shares.size() != names.size())
      refuse("lane_shares has {}, for {}", counted(std::ssize(shares), "value"),
             counted(std::ssize(names), "lane"));
    std::partial_sum(shares.begin(), shares.end(), std::back_inserter(sums_));
  }

  std::uint32_t next() {
    if (lanes_.empty()) return 0;
    if (drawn_ < lanes_.size()) return lanes_[drawn_++];
    const auto found =
        std::upper_bound(sums_.begin(), sums_.end() - 1, uniform(engine_) * sums_.back());
    return lanes_[static_cast<std::size_t>(found - sums_.begin())];
  }

 private:
  static constexpr std::uint64_t lane_stream = 6;

  Engine engine_;
  std::vector<std::uint32_t> lanes_;
  std::vector<double> sums_;
  std::size_t drawn_ = 0;
};

/// Gives each point its count, and each order its processing time.
class Loads {
 public:
  Loads(const Scenario& scenario, const Scale& scale, std::uint64_t seed)
      : settings_(scenario.generator), sizes_(derive_seed(seed, 1)), work_(derive_seed(seed, 2)) {
    if (!scenario.processing.empty())
      fixed_work_ = scale.time(parse_duration(scenario.processing[0].text));
    if (settings_.mean_processing) mean_work_ = to_double(scale.time(*settings_.mean_processing));
  }

  bool two_stage() const { return fixed_work_ || mean_work_; }

  void add(InstanceBuilder& builder, Decimal time, Count count, std::uint32_t lane = 0) {
    if (settings_.mean_size > 1) {
      count += boost::random::geometric_distribution<Count>(1 / *settings_.mean_size)(sizes_);
    }
    Order order;
    order.release = builder.times().offset_of(time);
    order.count = count;
    order.lane = lane;
    order.processing = fixed_work_.value_or(Time{});
    if (!mean_work_) return builder.add(order);
    for (order.count = 1; count > 0; --count) {
      order.processing = Time(std::llround(std::min(exponential(work_) * *mean_work_, 4e18)));
      builder.add(order);
    }
  }

 private:
  const GeneratorSettings& settings_;
  Engine sizes_;
  Engine work_;
  std::optional<Time> fixed_work_;
  std::optional<double> mean_work_;
};

}  // namespace

bool is_random(const GeneratorSettings& settings) {
  return settings.process != Process::homogeneous || settings.mean_size || settings.mean_processing;
}

Instance generate_orders(const Scenario& scenario, const ScenarioRules& rules, std::uint64_t seed) {
  const Scale& scale = rules.scale();
  const GeneratorSettings& settings = scenario.generator;
  Loads loads(scenario, scale, seed);
  const Count most = loads.two_stage() ? limits::two_stage_orders : limits::generated_points;
  if (settings.points > most) {
    refuse("{} are over the limit of {} that can be listed", counted(settings.points, "point"),
           grouped(most));
  }
  InstanceBuilder builder(scenario, rules);
  LaneDraw lanes(scenario, builder, seed);
  if (!loads.two_stage() && scenario.lanes.empty()) builder.reserve(settings.points);

  if (settings.process == Process::homogeneous) {
    const Wide interval = scale.time(settings.interval).ticks();
    for (Count i = 0; i < settings.points; ++i)
      loads.add(builder, scale.decimal(i * interval), settings.size, lanes.next());
    return std::move(builder).finish();
  }
  if (settings.process == Process::steps) {
    Engine engine(derive_seed(seed, 0));
    for (Count step = 0; step < settings.points; ++step) {
      if (const Count count = step_count(settings.counts, engine); count > 0)
        loads.add(builder, {step}, count);
    }
    return std::move(builder).finish();
  }
  Gaps gaps(settings, scale, derive_seed(seed, 0));
  const Grid grid(gaps.mean());
  Decimal time;
  for (Count i = 0; i < settings.points; ++i) {
    const Decimal gap = grid.round(gaps.next());
    time = {time.digits + gap.digits, gap.exponent};
    check_stop(static_cast<std::size_t>(i));
    loads.add(builder, time, settings.size, lanes.next());
  }
  return std::move(builder).finish();
}

}  // namespace batchsim
