#include "proposal/tradeoff.hpp"

#include <atomic>
#include <cmath>
#include <set>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "offline/replay.hpp"
#include "scenario/repricing.hpp"
#include "scenario/settings.hpp"
#include "study/optima.hpp"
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
        longest_duration_(std::max(lookahead, rules_.ready_after())) {
    for (const Lane* lane : instance_->stops()) {
      const DispatchRules& rules = lane->rules();
      if (rules.max_wait != never) longest_duration_ = std::max(longest_duration_, rules.max_wait);
      if (rules.calendar != nullptr)
        longest_duration_ = std::max(longest_duration_, rules.calendar->period());
      if (lane->has_history())
        longest_duration_ = std::max(longest_duration_, lane->details().history.back().shipped);
    }
    scenario_.table.zone = orders.scenario().table.zone;
    scenario_.percentiles = {{95}, percentile.value_or(Decimal{95})};
    scenario_.by_lane = false;
    scenario_.node_budget = 0;  // A policy's run needs no optimum.
    if (orders.random() || !scenario.replications) scenario_.replications = 1;
  }

  const PolicyNames& names() const { return catalog_.names(); }
  const Instance& instance() const { return *instance_; }

  /// The range of D in which ticks can resolve both the orders and the durations. If all orders
  /// come at once, no D is better than another, so it is a range of everyday values.
  std::pair<double, double> range() const {
    const Scale& scale = rules_.scale();
    const double span = scale.in_units(instance_->last_release());
    const double day = scale.in_units(rules_.day());
    const double longest = std::max({span, day, scale.in_units(longest_duration_)});
    if (span == 0) {
      const double usual = std::max(longest * 1e-5, day > 0 ? day : 1);
      return {usual / 10, usual * 10};
    }
    const double low = longest * 1e-7;
    return {low,
            std::max(100 * low, span * std::min(1e3, static_cast<double>(instance_->orders())))};
  }

  /// Lanes with prices of their own keep them, and the delay cost varies. Otherwise the delivery
  /// cost does.
  Point blank(const std::string& policy, double break_even) const {
    Point point{policy, rules_.scale().delivery_cost(), rules_.scale().delay_cost()};
    if (rules_.has(own_prices)) {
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

  void run(Point& point) const {
    const Repriced orders = orders_at(point);
    if (point.policy == Tradeoff::optimum_name)
      return solve_for(point, *orders.instance, orders.rules->scale());
    const Study study = study_of({point.policy}, orders);
    const Row row = summarize(study, Runs(study, {[&](Count) { return orders.instance; }}, {}))[0];
    fill(point, row);
  }

  Repriced orders_at(const Point& point) const {
    return reprice(scenario_, rules_, *instance_,
                   rules_.scale().at_costs(point.delivery_cost, point.delay_cost));
  }

  Study study_of(const std::vector<std::string>& policies, const Repriced& orders) const {
    Scenario one = scenario_;
    one.policies = entries_of(policies, "the policy");
    return plan_study(one, orders.rules, catalog_);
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
  Time longest_duration_;
};

class TradeoffSearch {
 public:
  TradeoffSearch(const Pricer& pricer, Tradeoff& found, std::vector<std::string> policies,
                 const Workers& workers)
      : pricer_(pricer), found_(found), policies_(std::move(policies)), workers_(workers) {}

  void run() {
    const Rounds search_rounds =
        found_.rules->has(Feature::fleet) ? rounds_with_a_fleet : usual_rounds;
    if (found_.today) find_implied_break_even();
    const std::vector<double> values = grid();
    std::vector<std::string> curves{Tradeoff::optimum_name};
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
    workers_.progress(total_, total_);
    std::ranges::sort(found_.points, {}, [&](const Point& point) {
      return std::pair(std::ranges::find(curves, point.policy), point.break_even);
    });
    found_.same_wait = answer(true);
    found_.same_deliveries = answer(false);
  }

 private:
  Point optimum_at(double break_even) const {
    Point point = pricer_.blank(Tradeoff::optimum_name, break_even);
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
        bisect(found_.rules->has(Feature::fleet) ? 1.02 : 1.002, [&](const Point& best) {
          return today.fares * best.weighted_delay >= best.fares * today.weighted_delay;
        });
    const auto at = [&](const Point& best) {
      const auto cost = [&](const Point& point) {
        return best.break_even * point.fares + point.weighted_delay;
      };
      return Tradeoff::Implied{best.break_even, cost(today) / cost(best)};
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
              found_.seeks_cash() ? point.fares : point.deliveries, point.held_wait};
    double miss = std::max(0.0, point.deliveries - found_.target_deliveries.value_or(0));
    // Today's number of stops could otherwise be had with more trips.
    if (found_.seeks_cash() && found_.deliveries_are_todays && found_.today)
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
  Tradeoff& found_;
  std::vector<std::string> policies_;
  const Workers& workers_;
  std::set<std::pair<std::string, double>> tried_;
  std::vector<Point> planned_;
  std::atomic<std::size_t> done_ = 0;
  std::size_t total_ = 0;
};

/// Reads `24h` or `p95=24h`.
void read_target_wait(const Entry& entry, Tradeoff& found) {
  in_context(entry.place, [&] {
    const std::vector<std::string_view> sides = split(entry.text, "=");
    if (sides.size() > 2 || (sides.size() == 2 && !sides[0].starts_with('p') && sides[0] != "mean"))
      refuse("write a mean wait as 12h, or a percentile as p95=24h");
    if (sides.size() == 2 && sides[0] != "mean") {
      Scenario check;
      apply_setting(check, "percentiles", {{std::string(sides[0].substr(1)), ""}}, quote(sides[0]));
      found.percentile = check.percentiles[0];
    }
    const Scale& scale = found.rules->scale();
    found.target_wait = scale.in_units(scale.time(parse_duration(sides.back())));
  });
}

/// The proposal keeps the user's prices, if there are any and they are anywhere near today's D.
Point prices_for_a_proposal(const Tradeoff& found, const Pricer& pricer) {
  constexpr double far = 30;
  const Scale& scale = found.rules->scale();
  const double todays = found.implied.value_or(Tradeoff::Implied{}).break_even;
  const double times = scale.in_units(scale.break_even()) / todays;
  if (!found.priced) return pricer.blank("", todays);
  return {"", scale.delivery_cost(),
          times < far && times * far > 1
              ? scale.delay_cost()
              : with_three_digits(to_double(scale.delivery_cost()) / todays)};
}

void add_proposal(Tradeoff& found, const Pricer& pricer, const std::vector<std::string>& policies,
                  const Catalog& catalog, const Workers& workers) {
  const Repriced orders = pricer.orders_at(prices_for_a_proposal(found, pricer));
  const auto study = std::make_shared<const Study>(pricer.study_of(policies, orders));
  const auto limit =
      found.wait_is_todays
          ? std::nullopt
          : std::optional(WaitLimit{found.target_wait.value_or(0), found.percentile});
  const Proposal& proposal =
      found.proposal.emplace(propose(*study, catalog, *orders.instance, limit, workers));
  found.trace = [proposal, study, orders, &catalog](const auto& visit) {
    trace_proposal(
        proposal, *study, catalog, *orders.instance,
        [&](const Lane& lane, const Leaving& some) { visit(*orders.instance, lane, some); });
  };
  Habits answers = proposal.habits;
  if (const auto& best = found.same_wait) {
    const Repriced its_orders = pricer.orders_at(*best);
    const Study its_study = pricer.study_of({best->policy}, its_orders);
    answers += habits_of(its_study, cells_of(its_study)[0], *its_orders.instance);
  }
  found.doubts = find_doubts(pricer.instance(), *found.rules, answers);
}

}  // namespace

Tradeoff find_tradeoff(const Scenario& scenario, const Orders& orders, const Catalog& catalog,
                       const Workers& workers) {
  const Study study = plan_study(scenario, orders.rules(), catalog);
  if (study.lookaheads.size() > 1)
    refuse({"lookahead", "T"}, "tradeoff is for one lookahead, not {}", study.lookaheads.size());
  std::vector<std::string> policies;
  for (const PolicySpec& policy : study.policies) {
    if (!policy.replays_history() && std::ranges::count(policies, policy.label) == 0)
      policies.push_back(policy.label);
    if (policy.label == Tradeoff::optimum_name)
      refuse("tradeoff keeps the name 'optimum' for the optimum");
  }

  Tradeoff found{orders.rules(), study.lookaheads[0], 0,
                 scenario.has("delivery_cost") || orders.rules()->has(own_prices)};
  if (scenario.target_wait) read_target_wait(*scenario.target_wait, found);
  if (scenario.target_deliveries)
    found.target_deliveries = static_cast<double>(*scenario.target_deliveries);
  const Pricer pricer(scenario, orders, catalog, found.percentile, found.lookahead);
  found.orders = pricer.instance().orders();
  found.handling = mean_handling(pricer.instance().lanes, *found.rules, false);
  if (scenario.has_history()) {
    Point& today = found.today.emplace(Point{
        catalog.names().history, orders.scale().delivery_cost(), orders.scale().delay_cost()});
    pricer.run(today);
    found.wait_is_todays = !found.target_wait;
    found.deliveries_are_todays = !found.target_deliveries;
    found.target_wait = found.target_wait.value_or(today.held_wait);
    found.target_deliveries = found.target_deliveries.value_or(today.deliveries);
  }
  // The search and the proposal each take about half of the time.
  constexpr std::size_t half = 500;
  const auto progress_from = [&](std::size_t start) {
    return Workers{
        workers.team,
        [&workers, start, halves = found.today ? 2U : 1U](std::size_t done, std::size_t all) {
          workers.progress(start + half * done / std::max<std::size_t>(all, 1), halves * half);
        }};
  };
  TradeoffSearch(pricer, found, policies, progress_from(0)).run();
  if (found.today) add_proposal(found, pricer, policies, catalog, progress_from(half));
  return found;
}

}  // namespace batchsim
