#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "base/seed.hpp"
#include "base/text.hpp"
#include "library/query.hpp"
#include "live/dock_settings.hpp"
#include "live/episode.hpp"
#include "python/live_bridge.hpp"
#include "python/query_bridge.hpp"
#include "scenario/generator.hpp"
#include "scenario/orders.hpp"

namespace batchsim::python {
namespace {

/// The orders of an environment, and its present episode.
class Arena {
 public:
  Arena(nb::handle asked, std::optional<std::string> lane, const std::optional<std::string>& step)
      : lane_(std::move(lane)) {
    Session session;
    ProvidedTables tables(asked.attr("provide_table"));
    const Query query = query_of(asked, session, tables);
    library::explaining(query, [&] {
      scenario_ = library::scenario_of(Command::run, query);
      scenario_.use = Use::environment;
      scenario_.policies.clear();
      std::vector<Note> notes;
      read_tariff(scenario_, true, notes);
      const std::shared_ptr<const Catalog> catalog = library::catalog_of(query);
      orders_ = std::make_unique<Orders>(scenario_);
      study_ = std::make_unique<Study>(plan_study(scenario_, orders_->rules(), *catalog));
      live::check_it_is_one_run(*study_, Use::environment);
      if (step)
        step_ = in_context("step", [&] { return orders_->scale().time(parse_duration(*step)); });
      if (step_ == Time{}) refuse("step: it must be above 0");
      start(std::nullopt);
    });
  }

  /// With a seed, on the orders that `run` draws with it.
  void start(std::optional<std::uint64_t> seed) {
    const std::shared_ptr<const Instance> instance =
        seed && orders_->random() ? std::make_shared<const Instance>(generate_orders(
                                        scenario_, *orders_->rules(), derive_seed(*seed, 0)))
                                  : orders_->instance(0);
    episode_ = std::make_unique<live::Episode>(*study_, instance, lane_number(*instance), step_);
  }

  /// Returns whether it is over. The rules may have sent every order before the first question.
  bool act(bool deliver) {
    if (!episode_->over()) episode_->act(deliver);
    return episode_->over();
  }

  double cost() const { return study_->scale.money(episode_->tally()); }
  double optimum() const {
    return study_->scale.money(solve(episode_->lane(), study_->scale.break_even(), 0).best);
  }
  double time() const {
    return study_->scale.in_units(
        Cost(episode_->clock().origin - episode_->clock().zero + episode_->view().now.ticks()));
  }

  /// As `DispatchEnv.FEATURES` names them.
  std::array<double, 9> observation() const {
    if (episode_->over()) return {};
    const View& view = episode_->view();
    const DispatchRules& rules = episode_->lane().rules();
    const double unit = rules.weight_unit;
    const auto in_deliveries = [&](auto ticks) {
      return unit * to_double(ticks) /
             to_double(episode_->lane().break_even(study_->scale.break_even()));
    };
    Count visible = 0;
    for (const Release point : view.visible()) visible += point.count;
    Load load = view.open_lots.empty() ? view.pending_orders : 0;
    for (const Lot& orders : view.open_lots) load += orders.release <= view.now ? orders.load : 0;
    const Clock& clock = episode_->clock();
    const Wide day = study_->rules->day().ticks();
    const Wide shown = clock.shown_at(view.now, study_->scale);
    return {
        static_cast<double>(view.pending_orders) / unit,
        in_deliveries(view.pending_delay) / unit,
        in_deliveries(view.now - view.pending().front().time),
        static_cast<double>(visible) / unit,
        in_deliveries((view.visible().empty() ? view.known_until : view.visible().front().time) -
                      view.now),
        static_cast<double>(load) /
            static_cast<double>(rules.capacity > 0 ? rules.capacity : rules.load_unit),
        view.latest_departure == never
            ? 1
            : std::min(1.0, in_deliveries(view.latest_departure - view.now)),
        in_deliveries(OpeningHours(rules).next(view.now) - view.now),
        day > 0
            ? static_cast<double>(shown - floor_divide(shown, day) * day) / static_cast<double>(day)
            : 0};
  }

 private:
  std::size_t lane_number(const Instance& instance) const {
    std::vector<std::string> names;
    for (const Lane& lane : instance.lanes) names.push_back(lane.name());
    if (!lane_ && names.size() > 1)
      refuse({"lane", "NAME"}, "an environment is one lane, and the orders have {}", names.size());
    const auto found = lane_ ? std::ranges::find(names, lane_name(*lane_)) : names.begin();
    if (found == names.end()) refuse_unknown("lane", lane_.value_or(""), names);
    return static_cast<std::size_t>(found - names.begin());
  }

  std::optional<std::string> lane_;
  std::optional<Time> step_;
  Scenario scenario_;
  std::unique_ptr<Orders> orders_;
  std::unique_ptr<Study> study_;
  std::unique_ptr<live::Episode> episode_;
};

}  // namespace

void bind_episode(nb::module_& module) {
  nb::class_<Arena>(module, "Arena")
      .def(nb::init<nb::handle, std::optional<std::string>, const std::optional<std::string>&>(),
           nb::arg(), nb::arg().none(), nb::arg().none())
      .def("start", &Arena::start, nb::arg().none())
      .def("act", &Arena::act)
      .def("cost", &Arena::cost)
      .def("optimum", &Arena::optimum)
      .def("time", &Arena::time)
      .def("observation", &Arena::observation);
}

}  // namespace batchsim::python
