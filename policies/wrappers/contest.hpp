// Trusts a rule only as far as it has paid.
#pragma once

#include "wrappers/question.hpp"
#include "wrappers/standings.hpp"

namespace batchsim::policies {

class Trial;

struct Entrant {
  std::unique_ptr<Policy> rule;  ///< A `RoutePolicy`, in a contest for a route or a fleet.
  Favour favour = {};
};

/// One of several rules decides for a lane, a route or a fleet. Each other one runs beside it in a
/// `Trial`. After each departure, the rule that has cost least takes over. A rule is told through
/// `take_surprise` whenever it moves between the real depot and a trial.
class Contest {
 public:
  /// The first entrant leads at first.
  Contest(const Setup& setup, std::vector<Entrant> entrants);
  ~Contest();

  Policy& leader() const { return *entrants_[leader_].rule; }

  /// Whether there has been a departure since the last review, unless the contest is at rest.
  bool needs_review(Count departures) const { return departures >= next_review_; }
  /// Scores the trials, and chooses the leader.
  void review(const Question& real);
  /// Runs the trials up to the real depot's time, all together, so that rules may share what they
  /// learn. `review` does this too.
  void catch_up(const Question& real);
  /// A copy of orders that have been rewritten is of no use, so the trials then start again.
  void take_surprise(bool rewritten);

 private:
  void end_trial(std::size_t entrant);

  Setup setup_;
  std::vector<Entrant> entrants_;
  std::vector<std::unique_ptr<Trial>> trials_;  // Null for the leader, and for all during a rest.
  Standings standings_;
  std::size_t leader_ = 0;
  Count trials_end_ = 0;   // In departures.
  Count next_review_ = 0;  // In departures.
};

/// A contest of `RoutePolicy`s, as a policy. It opens at the first question for which `opens`
/// holds, and until then the first entrant decides alone.
std::unique_ptr<Policy> make_dock_contest(const Setup& setup, std::vector<Entrant> entrants,
                                          std::function<bool(const RouteView&)> opens);

}  // namespace batchsim::policies
