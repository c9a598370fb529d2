// A way to dispatch with no lane worse off, chosen on the earlier weeks of a history and scored on
// the later ones. docs/theory/searches.md has the method.
#pragma once

#include "proposal/curves.hpp"
#include "proposal/weeks.hpp"
#include "study/order_trace.hpp"
#include "study/workers.hpp"

namespace batchsim {

struct Proposal {
  enum class Verdict { none, pilot, act };
  static constexpr double leeway = 0.05;  ///< By which a lane's wait in the test may go over.

  /// What a lane gets in the weeks of the test. Waits count from placing, in the unit of time.
  struct Service {
    Count orders = 0;
    Count deliveries = 0;
    double mean_wait = 0;
    double wait_p95 = 0;
    double held_wait = 0;  ///< What a `WaitLimit` is on.
  };
  struct ForLane {
    std::string name;
    std::string policy;
    bool changes = false;                    ///< If not, the lane keeps today's practice.
    std::optional<Decimal> break_even = {};  ///< In the unit of time.
    std::optional<Decimal> max_wait =
        {};  ///< In the unit of time. It is shorter than the lane's own.
    Service proposed = {};
    Service today = {};
    std::string in_words = {};  ///< A rule to follow by hand.
    std::string open = {};      ///< For a timetable: its times, as opening hours.
    /// If the plan that was chosen for the lane failed its test: by what share its wait went over.
    /// The lane then keeps today's practice.
    std::optional<double> failed_by = {};
  };

  std::shared_ptr<const ScenarioRules> rules;  ///< At the costs of its runs.
  Clock clock;
  std::optional<WaitLimit> limit = {};  ///< If it is not today's waits.
  std::vector<ForLane> lanes = {};
  Time from = {};  ///< The test is on the orders that were placed from then on.
  Time to = {};
  std::size_t training_weeks = 0;
  std::size_t test_weeks = 0;

  double cash_today = 0;  ///< In the weeks of the test.
  double cash_saved = 0;
  Count deliveries_today = 0;
  Count deliveries_saved = 0;
  ShareInterval interval = {};
  double years = 0;  ///< That the test covers; 0 if times have no unit.
  double largest_load = 0;
  bool is_short =
      false;  ///< The history has too few weeks or deliveries to tell a saving from luck.
  std::string hours = {};  ///< Today's, to which it keeps since the user gave none; or empty.

  double saved_share() const { return cash_today > 0 ? cash_saved / cash_today : 0; }
  /// Over all orders of the test; `which` is today's or the proposed.
  double mean_wait(Service ForLane::*which) const;
  Verdict verdict() const;
};
inline constexpr std::array<std::string_view, 3> verdict_names{"none", "pilot", "act"};

/// `study` has the policies to choose from, beside the rules by hand; and `instance` shipped times.
Proposal propose(const Study& study, const Catalog& catalog, const Instance& instance,
                 const std::optional<WaitLimit>& limit, const Workers& workers);

/// Calls `visit` for the orders of the test, each with its lane, as they leave under the proposal.
void trace_proposal(const Proposal& proposal, const Study& study, const Catalog& catalog,
                    const Instance& instance,
                    const std::function<void(const Lane&, const Leaving&)>& visit);

}  // namespace batchsim
