#include "adaptive/demand_model.hpp"

#include <cmath>
#include <utility>

namespace batchsim::policies {
namespace {

constexpr std::size_t most_points_between_fits = 131'072;
constexpr std::size_t points_for_the_level = 512;
/// A lane with so many points is busy enough for its level to be weighed in larger helpings.
constexpr std::size_t long_past = 65'536;
constexpr double rungs_in_a_doubling = 2;

}  // namespace

DemandModel::DemandModel(const Setup& setup)
    : break_even_(to_double(setup.break_even)),
      forecast_(setup.forecast.value_or(std::span<const Release>())),
      fitter_(setup) {}

/// Without a model, the next point is taken to be the less likely the longer the lane has been
/// silent. That holds at any scale of time, so it needs no guess at the rate.
void DemandModel::observe(const Stream& stream) {
  const std::size_t points = stream.known.size();
  if (points >= next_fit_) {
    refit(stream);
  } else if (points >= next_look_ || stream.known_until >= look_by_) {
    follow_level(stream);
  }
  // A silence lowers the level, which must not excuse that silence.
  if (stream.known.back().time != last_) factor_at_last_ = factor_;
  last_ = stream.known.back().time;
  const double silence = to_double(stream.known_until - last_);
  holds_ = fits_ > 0 && (silence < least_pause() ||
                         factor_at_last_ * expected(last_, stream.known_until) < demand_.pause);
  if (holds_) return;
  // The points to expect in as long again as the lane has been silent.
  constexpr double hope = 0.4;
  first_chance_ = fits_ > 0 ? last_ : fitter_.first_chance(stream.known);
  const Time span = std::max(stream.known_until, first_chance_ - Time(1)) - stream.known[0].time;
  guessed_rate_ =
      fits_ > 0 ? hope / silence
                : std::max(hope, static_cast<double>(points - 1)) / std::max(1.0, to_double(span));
}

double DemandModel::expected(Time from, Time to) const {
  return demand_.expected_by(to_double(to)) - demand_.expected_by(to_double(from));
}

double DemandModel::before_the_next(Time time) const {
  return holds_ ? points_in(demand_.gap(last_, time).expected, last_, time) : between(last_, time);
}

double DemandModel::between(Time from, Time to) const {
  if (holds_) return points_in(expected(from, to), from, to);
  return to < first_chance_ ? 0
                            : guessed_rate_ * to_double(to - (from < first_chance_ ? last_ : from));
}

/// In points of the mean size, with what the forecast has between those times.
double DemandModel::points_in(double events, Time from, Time to) const {
  double orders = demand_.unforeseen * factor_ * events * demand_.event_size;
  for (auto next = std::ranges::upper_bound(forecast_, from, {}, &Release::time);
       next != forecast_.end() && next->time <= to; ++next)
    orders += demand_.trust * static_cast<double>(next->count);
  return orders / demand_.mean_size;
}

[[gnu::noinline]] void DemandModel::refit(const Stream& stream) {
  const std::size_t seen = stream.known.size();
  next_fit_ = seen + std::clamp<std::size_t>(seen / 8, 4, most_points_between_fits);
  demand_ = fitter_.fit(stream);
  const auto level_under = [&](const Demand& demand) {
    std::array levels{Level(Level::seldom), Level(Level::often)};
    for (Level& level : levels)
      level.observe(demand, stream.known.last(std::min(seen, points_for_the_level)),
                    stream.known_until);
    return std::ranges::max(levels, {}, &Level::score);
  };
  level_ = level_under(demand_);
  // A level that has changed looks like clustering. Whichever foretells the points better is taken.
  if (demand_.clustering.size() > 1 && demand_.trust == 0) {
    Demand even = demand_;
    even.clustering = {1};
    if (const Level level = level_under(even); level.score() > level_.score()) {
      level_ = level;
      demand_ = std::move(even);
    }
  }
  ++fits_;
  seen_ = seen;
  rung_ = 0;
  factor_ = 1;
  follow_level(stream);
}

/// On a busy lane one point says little, so it looks again only after several, or after time for
/// them.
[[gnu::noinline]] void DemandModel::follow_level(const Stream& stream) {
  // At a live dock, points may have been withdrawn.
  const std::size_t seen = std::min(std::exchange(seen_, stream.known.size()), stream.known.size());
  const double haste = seen > long_past ? 4 : 1;
  level_.observe(demand_, stream.known.subspan(seen - 1), stream.known_until, haste);
  const double factor = demand_.trust > 0 ? 1 : level_.mean();  // A forecast knows the level.
  const double rate = factor * demand_.profile.peak();
  const double batch = std::sqrt(2 * break_even_ * rate / demand_.event_size);
  const double events =
      std::clamp(rung_ == 0 ? batch * std::max(1.0, batch / 2) : batch, 1.0, 16.0) * haste;
  next_look_ = seen_ + static_cast<std::size_t>(events * demand_.event_size / demand_.mean_size);
  look_by_ = stream.known_until +
             Time(static_cast<std::int64_t>(std::min(2 * events / rate, break_even_)));

  // A rung is kept a little longer than it is the nearest, so that few tables are needed.
  constexpr double reach = 0.7;
  const double rung = rungs_in_a_doubling * std::log2(factor);
  if (std::abs(rung - rung_) < reach) return;
  rung_ = std::abs(rung) < reach ? 0 : static_cast<int>(std::lround(rung));
  factor_ = std::exp2(rung_ / rungs_in_a_doubling);
}

}  // namespace batchsim::policies
