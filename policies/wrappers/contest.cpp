#include "wrappers/contest.hpp"

#include "base/parallel.hpp"
#include "wrappers/trial.hpp"

namespace batchsim::policies {
namespace {

/// A fleet's cost comes in rare lumps, as when a burst finds no vehicle, so its contest forgets
/// slowly. A change of rule can cost a route or a fleet a departure.
Standings standings_for(const Setup& setup, const std::vector<Entrant>& entrants) {
  std::vector<Favour> favours;
  favours.reserve(entrants.size());
  for (const Entrant& entrant : entrants) favours.push_back(entrant.favour);
  const bool has_fleet = setup.vehicles > 0 && !setup.shares_trips;
  return {
      std::move(favours),
      {.patience = has_fleet ? 100.0 : 1.0, .margin = has_fleet || setup.shares_trips ? 1.0 : 0.0}};
}

class DockContest final : public RoutePolicy {
 public:
  DockContest(const Setup& setup, std::vector<Entrant> entrants,
              std::function<bool(const RouteView&)> opens)
      : contest_(setup, std::move(entrants)), opens_(std::move(opens)) {}

  RouteDecision decide_trip(const RouteView& view) override {
    if (std::exchange(rewrites_, view.rewrites) != view.rewrites) contest_.take_surprise(true);
    // Only at its first question is an instant at the stage at which the trials stop.
    if (std::exchange(asked_at_, view.now) != view.now && (is_open_ = is_open_ || opens_(view)))
      contest_.needs_review(view.departures) ? contest_.review(view) : contest_.catch_up(view);
    return static_cast<RoutePolicy&>(contest_.leader()).decide_trip(view);
  }

 private:
  Contest contest_;
  std::function<bool(const RouteView&)> opens_;
  bool is_open_ = false;
  Time asked_at_ = never;
  Count rewrites_ = 0;
};

}  // namespace

Contest::Contest(const Setup& setup, std::vector<Entrant> entrants)
    : setup_(setup),
      entrants_(std::move(entrants)),
      trials_(entrants_.size()),
      standings_(standings_for(setup, entrants_)) {
  setup_.arguments = nullptr;
}

Contest::~Contest() = default;

void Contest::take_surprise(bool rewritten) {
  for (std::size_t i = 0; i < entrants_.size(); ++i) {
    if (rewritten) trials_[i].reset();
    if (!trials_[i]) entrants_[i].rule->take_surprise(rewritten);
  }
}

[[gnu::noinline]] void Contest::catch_up(const Question& real) {
  for (const auto& trial : trials_) {
    if (trial) trial->take_orders(real);
  }
  const Time now = real.now();
  for (Time time = Time{} - never; time != never; check_stop()) {
    Time next = never;
    for (const auto& trial : trials_) {
      if (!trial) continue;
      // On a lane the rules share nothing, so each can go all the way at once.
      while (!trial->is_level_with(now) && (real.dock == nullptr || trial->next_time() <= time))
        trial->step(real);
      if (!trial->is_level_with(now)) next = std::min(next, trial->next_time());
    }
    time = next;
  }
}

void Contest::end_trial(std::size_t entrant) {
  if (std::exchange(trials_[entrant], nullptr)) entrants_[entrant].rule->take_surprise(true);
}

/// A trial takes about as long as a run. So where the past is long, trials are samples.
[[gnu::noinline]] void Contest::review(const Question& real) {
  const Count trial_length = real.dock != nullptr ? 1024 : 128;
  const Count departures = real.departures();
  catch_up(real);
  const double real_cost = real.likely_cost(setup_, real.now());
  for (std::size_t i = 0; i < trials_.size(); ++i) {
    if (trials_[i]) standings_.charge(i, trials_[i]->settle(real.now(), real_cost));
  }
  const std::size_t before = leader_;
  leader_ = standings_.settle(static_cast<double>(departures), real.usual_price(setup_));
  if (leader_ != before) entrants_[leader_].rule->take_surprise(true);
  trials_[leader_].reset();
  next_review_ = departures + 1;
  if (departures >= trials_end_) {
    for (std::size_t i = 0; i < trials_.size(); ++i) end_trial(i);
    const Count rest =
        departures < 8 * trial_length ? 0 : std::min(departures / 8, 256 * trial_length);
    trials_end_ = departures + rest + trial_length;
    next_review_ += rest;
    if (rest > 0) return;
  }
  for (std::size_t i = 0; i < trials_.size(); ++i) {
    if (i == leader_ || trials_[i]) continue;
    entrants_[i].rule->take_surprise(true);
    trials_[i] = std::make_unique<Trial>(*entrants_[i].rule, setup_, real);
  }
}

std::unique_ptr<Policy> make_dock_contest(const Setup& setup, std::vector<Entrant> entrants,
                                          std::function<bool(const RouteView&)> opens) {
  return std::make_unique<DockContest>(setup, std::move(entrants), std::move(opens));
}

}  // namespace batchsim::policies
