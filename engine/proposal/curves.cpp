#include "proposal/curves.hpp"

#include <atomic>
#include <cmath>
#include <set>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "offline/replay.hpp"
#include "scenario/repricing.hpp"
#include "study/hand_rules.hpp"
#include "study/optima.hpp"
#include "study/order_trace.hpp"
#include "study/results.hpp"
#include "study/waits.hpp"

namespace batchsim {
namespace {

using Point = TradeoffPoint;

/// A search for an answer tries so many values of D within a factor of the best so far, round after
/// round.
struct Round {
  int tries;
  double factor;
};
using Rounds = std::array<Round, 2>;
constexpr Rounds usual_rounds{{{22, 1.6}, {14, 1.08}}};
constexpr Rounds rounds_with_a_fleet{{{6, 1.4}, {4, 1.1}}};  // Its runs take far longer.

Decimal with_three_digits(double value) {
  const int exponent = static_cast<int>(std::floor(std::log10(value))) - 2;
  return {std::llround(value / std::pow(10.0, exponent)), exponent};
}

/// 1, 1.5, 2, 3, 5, 7, 10 and so on.
std::vector<double> round_values(double low, double high) {
  std::vector<double> values;
  for (auto power = static_cast<int>(std::floor(std::log10(low))) - 1; std::pow(10, power) <= high;
       ++power) {
    for (const int digits : {10, 15, 20, 30, 50, 70}) {
      if (const double value = to_double({digits, power}); value >= low && value <= high)
        values.push_back(value);
    }
  }
  return values;
}

/// Runs one policy, or the optimum, at one D.
class Pricer {
 public:
  Pricer(const Scenario& scenario, const Orders& orders, const Catalog& catalog,
         std::optional<Decimal> percentile, Time lookahead)
      : scenario_(scenario),
        rules_(*orders.rules()),
        instance_(orders.instance(0)),
        catalog_(catalog),
        holds_percentile_(percentile),
        range_(range_of_break_evens(*instance_, rules_, lookahead)) {
    scenario_.table.zone = orders.scenario().table.zone;
    scenario_.percentiles = {{95}, percentile.value_or(Decimal{95})};
    scenario_.by_lane = false;
    scenario_.node_budget = 0;  // A policy's run needs no optimum.
    if (orders.random() || !scenario.replications) scenario_.replications = 1;
  }

  const PolicyNames& names() const { return catalog_.names(); }
  const Instance& instance() const { return *instance_; }

  const ScenarioRules& rules() const { return rules_; }
  std::pair<double, double> range() const { return range_; }

  Point blank(const std::string& policy, double break_even) const {
    Point point = at_break_even(rules_, break_even);
    point.policy = policy;
    return point;
  }

  void run(Point& point) const {
    Scenario own = scenario_;
    if (!point.open.empty()) own.rules.open = {{point.open, "the timetable"}};
    const Repriced orders = reprice(own, rules_, *instance_,
                                    rules_.scale().at_costs(point.delivery_cost, point.delay_cost));
    if (point.policy == Curves::optimum_name)
      return solve_for(point, *orders.instance, orders.rules->scale());
    own.policies = {{point.policy, "the policy"}};
    const Study study = plan_study(own, orders.rules, catalog_);
    fill(point, summarize(study, Runs(study, {[&](Count) { return orders.instance; }}, {}))[0]);
  }

  /// Whether one timetable can take the place of every lane's opening hours.
  bool takes_timetables() const {
    return rules_.has_weekdays() && !rules_.has(Feature::promises) &&
           (!instance_->absolute || rules_.zone()) &&
           std::ranges::none_of(rules_.files().lanes,
                                [](const LaneRow& row) { return row.open.has_value(); });
  }

 private:
  void solve_for(Point& point, const Instance& instance, const Scale& scale) const {
    const std::vector<LaneOptimum> optima =
        solve_lanes(instance, scale.break_even(),
                    rules_.has(Feature::fleet) ? quick_node_budget / 5 : quick_node_budget);
    Tally tally;
    WaitHistogram waits;
    for (std::size_t i = 0; i < optima.size(); ++i) {
      WaitRecorder recorder(instance.lanes[i], waits);
      tally += replay(instance.lanes[i], scale.break_even(), optima[i].schedule, &recorder).tally;
    }
    Row row;
    row.deliveries = static_cast<double>(tally.deliveries);
    row.trips = static_cast<double>(tally.trips);
    row.delay = scale.in_units(tally.waits);
    row.cost_of_deliveries = scale.money(tally.without_delay());
    row.cost_of_delay = scale.money(tally.only_delay());
    for (const Decimal percent : scenario_.percentiles)
      row.waits.push_back(scale.in_units(waits.percentile(percent)));
    fill(point, row);
  }

  void fill(Point& point, const Row& row) const {
    point.deliveries = row.deliveries;
    point.trips = row.trips;
    point.fares = row.cost_of_deliveries / to_double(point.delivery_cost);
    point.mean_wait = row.delay / static_cast<double>(instance_->orders());
    point.weighted_delay = row.cost_of_delay / to_double(point.delay_cost);
    point.wait_p95 = row.waits[0];
    point.held_wait = holds_percentile_ ? row.waits[1] : point.mean_wait;
  }

  Scenario scenario_;
  const ScenarioRules& rules_;
  std::shared_ptr<const Instance> instance_;
  const Catalog& catalog_;
  bool holds_percentile_;
  std::pair<double, double> range_;
};

class CurveSearch {
 public:
  CurveSearch(const Pricer& pricer, Curves& found, std::vector<std::string> policies,
              const Workers& workers)
      : pricer_(pricer), found_(found), policies_(std::move(policies)), workers_(workers) {}

  void run() {
    const Rounds search_rounds =
        pricer_.rules().has(Feature::fleet) ? rounds_with_a_fleet : usual_rounds;
    if (found_.today) find_implied_break_even();
    const std::vector<double> values = grid();
    std::vector<std::string> curves{Curves::optimum_name};
    curves.insert(curves.end(), policies_.begin(), policies_.end());
    if (std::ranges::count(curves, pricer_.names().best_hand_rule) == 0)
      curves.emplace_back(pricer_.names().best_hand_rule);
    const std::size_t targets =
        (found_.target_wait ? 1U : 0U) + (found_.target_deliveries ? 1U : 0U);
    total_ = curves.size() * values.size();
    for (const Round round : search_rounds)
      total_ += targets * policies_.size() * static_cast<std::size_t>(round.tries);

    for (const std::string& curve : curves) {
      for (const double value : values) plan(curve, value, true);
    }
    run_planned();
    for (const Round round : search_rounds) {
      for (const std::string& policy : policies_) {
        for (const bool by_wait : {true, false}) plan_around_the_best(policy, by_wait, round);
      }
      run_planned();
    }
    for (const bool by_wait : {true, false}) {
      if (by_wait ? found_.target_wait : found_.target_deliveries) add_the_best_rule(by_wait);
    }
    workers_.progress(total_, total_);
    std::ranges::stable_sort(found_.points, {}, [&](const Point& point) {
      return std::pair(std::ranges::find(curves, point.policy), point.break_even);
    });
    found_.same_wait = answer(true);
    found_.same_deliveries = answer(false);
  }

 private:
  Point optimum_at(double break_even) const {
    Point point = pricer_.blank(Curves::optimum_name, break_even);
    pricer_.run(point);
    return point;
  }

  /// The optimum on each side of the D from which `holds` is true, to within `factor`.
  template <class Test>
  std::pair<Point, Point> bisect(double factor, Test holds) const {
    auto [low, high] = pricer_.range();
    while (high > factor * low)
      (holds(optimum_at(std::sqrt(low * high))) ? high : low) = std::sqrt(low * high);
    return {optimum_at(low), optimum_at(high)};
  }

  /// Today's cost is linear in D, and the optimum is concave. So their ratio falls and then rises,
  /// and it rises where deliveries are a greater share of today's cost than of the optimum's.
  void find_implied_break_even() {
    const Point today = found_.today.value_or(Point{});
    const auto [low, high] =
        bisect(pricer_.rules().has(Feature::fleet) ? 1.02 : 1.002, [&](const Point& best) {
          return today.fares * best.weighted_delay >= best.fares * today.weighted_delay;
        });
    const auto at = [&](const Point& best) {
      const auto cost = [&](const Point& point) {
        return best.break_even * point.fares + point.weighted_delay;
      };
      return Curves::Implied{best.break_even, cost(today) / cost(best)};
    };
    found_.implied = std::min(at(low), at(high), [](auto a, auto b) { return a.ratio < b.ratio; });
  }

  /// Round values around those at which the optimum meets the targets or, without any, has halved
  /// the deliveries that it can.
  std::vector<double> grid() const {
    const auto [least, most] = pricer_.range();
    const Point eager = optimum_at(least);
    const Point patient = optimum_at(most);
    std::vector<double> middles;
    const auto add = [&](auto holds) { middles.push_back(bisect(1.5, holds).second.break_even); };
    if (const auto wait = found_.target_wait)
      add([&](const Point& best) { return best.held_wait > *wait || best.fares <= patient.fares; });
    if (const auto count = found_.target_deliveries)
      add([&](const Point& best) {
        return best.deliveries <= std::max(*count, patient.deliveries);
      });
    if (middles.empty())
      add([&](const Point& best) { return 3 * best.fares <= eager.fares + 2 * patient.fares; });
    // Below this the optimum hardly changes, so a target that lies there is sought from here.
    const double floor = bisect(1.5, [&](const Point& best) {
                           return best.fares < 0.95 * eager.fares + 0.05 * patient.fares;
                         }).first.break_even;
    for (double& middle : middles)
      middle = std::max(middle, eager.fares > patient.fares ? floor : least);
    return round_values(std::max(least, std::ranges::min(middles) / 25),
                        std::min(most, 10 * std::ranges::max(middles)));
  }

  void plan(const std::string& policy, double break_even, bool on_the_grid) {
    Point point = pricer_.blank(policy, break_even);
    point.on_the_grid = on_the_grid;
    if (tried_.emplace(policy, point.break_even).second) planned_.push_back(std::move(point));
  }

  void run_planned() {
    parallel_for(planned_.size(), [&](std::size_t i) {
      pricer_.run(planned_[i]);
      workers_.progress(std::min(++done_, total_ - 1), total_);
    });
    std::ranges::move(planned_, std::back_inserter(found_.points));
    planned_.clear();
  }

  /// Lower is better: first by how far it misses the target, and then by the other figure.
  std::tuple<double, double, double> merit(const Point& point, bool by_wait) const {
    if (by_wait)
      return {std::max(0.0, point.held_wait - found_.target_wait.value_or(0)),
              seeks_cash(pricer_.rules()) ? point.fares : point.deliveries, point.held_wait};
    double miss = std::max(0.0, point.deliveries - found_.target_deliveries.value_or(0));
    // Today's number of stops could otherwise be had with more trips.
    if (seeks_cash(pricer_.rules()) && found_.deliveries_are_todays && found_.today)
      miss += std::max(0.0, point.fares - found_.today->fares * (1 + 1e-12));
    return {miss, point.held_wait, point.deliveries};
  }

  std::optional<Point> best_of(std::span<const std::string> policies, bool by_wait) const {
    std::optional<Point> best;
    if (!(by_wait ? found_.target_wait : found_.target_deliveries)) return best;
    for (const Point& point : found_.points) {
      if (std::ranges::count(policies, point.policy) > 0 &&
          (!best || merit(point, by_wait) < merit(*best, by_wait)))
        best = point;
    }
    return best;
  }

  /// One rule to follow by hand, for all the lanes. It then competes as a policy does.
  void add_the_best_rule(bool by_wait) {
    const ScenarioRules& rules = pricer_.rules();
    const Scale& scale = rules.scale();
    const Instance& instance = pricer_.instance();
    const auto lanes = static_cast<double>(instance.stops().size());
    const double span = to_double(instance.last_release()) + 1;
    const double wait = by_wait ? found_.target_wait.value_or(0) * rules.ticks_per_unit()
                                : span * lanes / found_.target_deliveries.value_or(1) / 2;
    const double batch = static_cast<double>(instance.orders()) * std::min(1.0, wait / span);
    RuleSpace space{.shortest_wait = wait / 64,
                    .longest_wait = 16 * wait,
                    .least_orders = batch / lanes / 2,
                    .most_orders = 8 * batch / std::sqrt(lanes),
                    .has_a_limit = true,
                    .usual_gap = 2 * wait,
                    .dock = pricer_.takes_timetables() ? &instance.stops()[0]->rules() : nullptr};
    if (by_wait && !found_.wait_is_todays)
      space.target = Duration{scale.decimal(std::llround(wait)), false, scale.unit()};
    const auto point_of = [&](const HandRule& rule) {
      Point point{rule.policy(pricer_.names()),
                  scale.delivery_cost(),
                  scale.delay_cost(),
                  to_double(scale.delivery_cost()) / to_double(scale.delay_cost()),
                  false,
                  rule.words(),
                  rule.opening_hours()};
      pricer_.run(point);
      return point;
    };
    const HandRule best = search_rules(space, instance.clock, scale, [&](const HandRule& rule) {
      const auto [miss, figure, other] = merit(point_of(rule), by_wait);
      return Merit{miss, figure, other, by_wait == (miss > 0)};
    });
    policies_.push_back(found_.points.emplace_back(point_of(best)).policy);
  }

  /// A policy's curve is ragged, so this tries values on both sides, and does not bisect.
  void plan_around_the_best(const std::string& policy, bool by_wait, Round round) {
    const std::optional<Point> best = best_of({&policy, 1}, by_wait);
    const auto [least, most] = pricer_.range();
    for (int i = 0; i < round.tries && best; ++i)
      plan(policy,
           std::clamp(best->break_even * std::pow(round.factor, 2.0 * i / (round.tries - 1) - 1),
                      least, most),
           false);
  }

  std::optional<Point> answer(bool by_wait) const {
    std::optional<Point> best = best_of(policies_, by_wait);
    if (!best) return best;
    const auto [miss, figure, other] = merit(*best, by_wait);
    const bool has_to_win = by_wait ? found_.wait_is_todays : found_.deliveries_are_todays;
    if (miss > 0 ||
        (has_to_win && figure >= std::get<1>(merit(found_.today.value_or(Point{}), by_wait))))
      best.reset();
    return best;
  }

  const Pricer& pricer_;
  Curves& found_;
  std::vector<std::string> policies_;
  const Workers& workers_;
  std::set<std::pair<std::string, double>> tried_;
  std::vector<Point> planned_;
  std::atomic<std::size_t> done_ = 0;
  std::size_t total_ = 0;
};

}  // namespace

TradeoffPoint at_break_even(const ScenarioRules& rules, double break_even) {
  Point point{"", rules.scale().delivery_cost(), rules.scale().delay_cost()};
  if (rules.has(own_prices)) {
    point.delay_cost = with_three_digits(to_double(point.delivery_cost) / break_even);
    point.break_even = to_double(point.delivery_cost) / to_double(point.delay_cost);
  } else {
    const Decimal wait = with_three_digits(break_even);
    point.delivery_cost = {wait.digits * point.delay_cost.digits,
                           wait.exponent + point.delay_cost.exponent};
    point.break_even = nearest_double(wait);
  }
  return point;
}

/// If all orders come at once, no D is better than another, so it is a range of everyday values.
std::pair<double, double> range_of_break_evens(const Instance& instance, const ScenarioRules& rules,
                                               Time lookahead) {
  Time duration = std::max(lookahead, rules.ready_after());
  for (const Lane* lane : instance.stops()) {
    const DispatchRules& own = lane->rules();
    if (own.max_wait != never) duration = std::max(duration, own.max_wait);
    if (own.calendar != nullptr) duration = std::max(duration, own.calendar->period());
    if (lane->has_history()) duration = std::max(duration, lane->details().history.back().shipped);
  }
  const Scale& scale = rules.scale();
  const double span = scale.in_units(instance.last_release());
  const double day = scale.in_units(rules.day());
  const double longest = std::max({span, day, scale.in_units(duration)});
  if (span == 0) {
    const double usual = std::max(longest * 1e-5, day > 0 ? day : 1);
    return {usual / 10, usual * 10};
  }
  const double low = longest * 1e-7;
  return {low, std::max(100 * low, span * std::min(1e3, static_cast<double>(instance.orders())))};
}

Curves find_curves(const Scenario& scenario, const Orders& orders, const Catalog& catalog,
                   const std::vector<std::string>& policies, Time lookahead,
                   const std::optional<WaitLimit>& target, const Workers& workers) {
  Curves found;
  if (target)
    std::tie(found.target_wait, found.percentile) = std::pair(target->wait, target->percentile);
  if (scenario.target_deliveries)
    found.target_deliveries = static_cast<double>(*scenario.target_deliveries);
  const Pricer pricer(scenario, orders, catalog, found.percentile, lookahead);
  found.handling = mean_handling(pricer.instance().lanes, *orders.rules(), false);
  if (scenario.has_history()) {
    Point& today = found.today.emplace(Point{
        catalog.names().history, orders.scale().delivery_cost(), orders.scale().delay_cost()});
    pricer.run(today);
    found.wait_is_todays = !found.target_wait;
    found.deliveries_are_todays = !found.target_deliveries;
    found.target_wait = found.target_wait.value_or(today.held_wait);
    found.target_deliveries = found.target_deliveries.value_or(today.deliveries);
  }
  CurveSearch(pricer, found, policies, workers).run();
  return found;
}

}  // namespace batchsim
