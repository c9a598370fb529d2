#include "adaptive/entrants.hpp"

#include "adaptive/fleet_planner.hpp"
#include "adaptive/learned_future.hpp"
#include "adaptive/priced_lanes.hpp"
#include "adaptive/server_rules.hpp"
#include "adaptive/waves.hpp"
#include "planning/card_future.hpp"
#include "planning/tail_chooser.hpp"
#include "planning/trip_planner.hpp"
#include "simple/observed_rate.hpp"
#include "types.hpp"
#include "wrappers/keeping_promises.hpp"

namespace batchsim::policies {
namespace {

using Attends = LearnedFuture::Attends;

/// In deliveries. A planner that learns is trusted until it has lost this much.
constexpr double learners_head_start = 1.5;
/// A simple rule is often ahead by luck.
constexpr Favour for_simple_rules{.head_start = -1, .benefit_of_the_doubt = -0.1};

/// `horizon`, with what the lane's past says of its future. It takes the price to be flat.
template <Attends attends>
std::unique_ptr<Policy> make_learner(const Setup& setup) {
  if (!setup.rules.any())
    return std::make_unique<Horizon<ChargeChooser<WindowPlan, LearnedFuture>>>(setup);
  return std::make_unique<Horizon<ChargeChooser<VehiclePlan, LearnedFuture, 256>>>(setup, attends);
}

std::unique_ptr<Policy> make_card_learner(const Setup& setup) {
  return std::make_unique<CardHorizon>(setup, std::make_unique<DemandModel>(setup));
}

Setup ignoring_fines(Setup setup) {
  if (setup.fines != nullptr) setup.rules.due_dates = false;
  setup.fines = nullptr;
  return setup;
}

/// `quantity` alone would hold its last orders for ever, once no more come.
class QuantityOrTime final : public Policy {
 public:
  explicit QuantityOrTime(const Setup& setup) : rate_(setup) {}

  Decision decide(const View& view) override {
    if (view.pending_weight() >= std::llround(rate_.best_quantity(view)))
      return Decision::deliver("the load is full");
    const double silence = std::min(4 * to_double(rate_.best_interval(view)), 1e17);
    const Time limit = view.latest().time + Time(std::llround(silence));
    return view.now >= limit ? Decision::deliver("orders have stopped coming")
                             : Decision::wait_until(limit, "the load is not full");
  }

 private:
  ObservedRate rate_;
};

const std::array<PolicyMaker, 3>& simple_rules() {
  static const std::array<PolicyMaker, 3> makers{balance().make, timeout().make,
                                                 make<QuantityOrTime>};
  return makers;
}

/// Under a card the planners come twice: as they plan for the card, which is rough, and as they do
/// for a flat price. The first learner gets the `head_start`.
void add_planners(Setup setup, bool keeps_fined_promises, double head_start,
                  std::vector<Entrant>& entrants) {
  const auto add = [&](std::unique_ptr<Policy> (*make)(const Setup&), double ahead) {
    entrants.push_back(
        {keeps_fined_promises ? std::make_unique<KeepingPromises>(setup, make) : make(setup),
         {ahead}});
  };
  if (setup.tariff != nullptr) {
    add(make_card_learner, std::exchange(head_start, 0));
    add(make_horizon, 0);
    setup.tariff = nullptr;
  }
  add(make_learner<Attends::to_clusters>, head_start);
  if (keeps_fined_promises || setup.rules.promises())
    add(make_learner<Attends::to_promises>, head_start);
  add(make_horizon, 0);
}

}  // namespace

std::vector<Entrant> entrants_for_a_lane(Setup setup) {
  setup.arguments = nullptr;
  std::vector<Entrant> entrants;
  // If one fine is worth a delivery, the depot lets no order be late.
  const bool fined = setup.fines != nullptr;
  const bool may_be_late =
      !fined || setup.rules.weight_unit * setup.fines->once < setup.delivery_cost();
  if (may_be_late) add_planners(ignoring_fines(setup), false, learners_head_start, entrants);
  if (fined) add_planners(setup, true, learners_head_start, entrants);
  for (const PolicyMaker& make : simple_rules())
    entrants.push_back({make(setup), for_simple_rules});
  if (setup.rules.calendar != nullptr) entrants.push_back({cutoff().make(setup), for_simple_rules});
  return entrants;
}

std::vector<Entrant> entrants_for_a_route(const Setup& setup) {
  std::vector<Entrant> entrants;
  entrants.push_back({std::make_unique<TripPlanner<LearnedFuture>>(setup), {learners_head_start}});
  entrants.push_back({std::make_unique<TripPlanner<RuledTailCharge>>(setup)});
  entrants.push_back({canorder().make(setup)});
  return entrants;
}

std::vector<Entrant> entrants_for_a_fleet(const Setup& setup, std::unique_ptr<Policy> first) {
  std::vector<Entrant> entrants;
  entrants.push_back({std::move(first)});
  const auto make_planner = [](const Setup& lane) {
    return make_learner<Attends::to_clusters>(ignoring_fines(lane));
  };
  const auto knowledge =
      std::make_shared<FleetKnowledge>(FleetKnowledge{make_planner, Scarcity(setup)});
  // A rule that is too bold loses much but seldom, so the past is kinder to it than it deserves.
  constexpr double most_doubt = 3;
  for (const auto& [caution, doubt] :
       {std::pair(1.0 / 27, 0.0), {1.0 / 9, 1.5}, {1.0 / 3, most_doubt}, {1.0, 1.5}})
    entrants.push_back({std::make_unique<PricedLanes>(setup, knowledge, caution),
                        {.benefit_of_the_doubt = doubt}});
  // The fewer the vehicles, the more it matters which lane takes one. A price cannot say that.
  // Once this planner has overcome the doubt, it keeps the lead until a rule really costs less.
  constexpr Count small_fleet = 8;
  if (setup.vehicles <= small_fleet)
    entrants.push_back(
        {make_fleet_planner(setup, std::make_unique<PricedLanes>(setup, knowledge, 1.0 / 9)),
         {.benefit_while_leading = most_doubt}});
  // A single vehicle may be scarce from the first order on. It then first leaves as `balance` says.
  entrants.push_back({std::make_unique<OnEachLane>(setup, balance().make),
                      {.head_start = setup.vehicles == 1 ? 4.0 : 0.0}});
  entrants.push_back({std::make_unique<OnEachLane>(setup, timeout().make)});
  entrants.push_back({std::make_unique<OnEachLane>(setup, make<QuantityOrTime>)});
  entrants.push_back({std::make_unique<OnEachLane>(setup, immediate().make)});
  entrants.push_back({std::make_unique<OnEachLane>(setup, make_horizon)});
  if (setup.rules.calendar != nullptr) {
    entrants.push_back({std::make_unique<OnEachLane>(setup, cutoff().make)});
    entrants.push_back({std::make_unique<Waves>(setup), {.benefit_of_the_doubt = 3}});
  }
  return entrants;
}

std::vector<Entrant> entrants_for_servers(const Setup& setup, const PolicyMaker& on_a_lane) {
  std::vector<Entrant> entrants;
  const auto add = [&](PolicyMaker make) {
    entrants.push_back({std::make_unique<OnEachLane>(setup, std::move(make))});
  };
  if (setup.lookahead > Time{}) entrants.push_back({make_server_planner(setup)});
  add(fixed_delay(Time{}));
  const Time batch = setup.round_trip + setup.service.time_per_load;
  for (Time delay = batch / 16; delay > Time{} && delay <= batch + batch; delay += delay)
    add(fixed_delay(delay));
  if (setup.deliveries_are_free) return entrants;
  for (const PolicyMaker& make : {on_a_lane, balance().make, timeout().make}) add(make);
  return entrants;
}

}  // namespace batchsim::policies
