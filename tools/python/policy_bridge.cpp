#include "python/policy_bridge.hpp"

#include <fmt/format.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cmath>

#include "batchsim/errors.hpp"
#include "model/priority.hpp"
#include "tables/load_unit.hpp"

namespace batchsim::python {
namespace {

namespace nb = nanobind;
using namespace nb::literals;

/// Between ticks and the user's times. A double cannot hold every tick, so the last instant that
/// was handed out is remembered, and comes back as the same tick.
class Units {
 public:
  explicit Units(const Setup& setup)
      : per_unit_(setup.ticks_per_unit),
        break_even_(span(1 * setup.break_even)),
        clock_(setup.clock) {}

  double span(Cost ticks) const { return to_double(ticks) / per_unit_; }
  Cost ticks(double span) const {
    if (std::isnan(span)) throw nb::value_error("a time or a delay is NaN");
    const double exact = std::clamp(span * per_unit_, -1e37, 1e37);
    const double nearest = std::nearbyint(exact);  // Otherwise it is rounded up, as alarms are.
    return Cost(static_cast<Wide>(
        std::abs(exact - nearest) <= 1e-15 * std::abs(exact) + 1e-6 ? nearest : std::ceil(exact)));
  }
  double number_of(Time time) const {
    return time == never ? HUGE_VAL : span(Cost(clock_ + time.ticks()));
  }
  double instant(Time time) {
    last_ = {number_of(time), time};
    return last_.first;
  }
  Time time(double instant) const {
    if (instant == last_.first) return last_.second;
    if (instant == HUGE_VAL) return never;
    return Time(static_cast<std::int64_t>(std::clamp<Wide>(
        ticks(instant).ticks() - clock_, -4'000'000'000'000'000'000, 7'100'000'000'000'000'000)));
  }

  /// More than rounding can add to sums of times up to `now`, and far less than a tick.
  double hair(Time now) const {
    return 1e-14 * (std::abs(number_of(now)) + break_even_) + 1e-5 / per_unit_;
  }

 private:
  double per_unit_;
  double break_even_;
  Wide clock_;
  std::pair<double, Time> last_{HUGE_VAL, never};
};

struct PyRelease {
  double time;
  Count count;
};

struct PyConsignment {
  double release;
  Count count;
  double due;
  double latest;
  double load;
  double priority;
};

/// The setup as Python sees it. It may outlive its run, but the calendar and the forecast do not.
struct PySetup {
  Setup setup;
  Units units;
  OpeningHours hours;
  bool running = true;

  PySetup& live() {
    if (!running) throw std::runtime_error("this setup belongs to a run that is over");
    return *this;
  }
  double load(Load parts) const {
    return static_cast<double>(static_cast<long double>(parts) /
                               static_cast<long double>(setup.rules.load_unit));
  }
  /// A delay in Python counts real orders times their priorities.
  double delay(Cost weighted) const { return units.span(weighted) / setup.rules.weight_unit; }

  nb::list releases(std::span<const Release> points) {
    nb::list list;
    for (const auto [time, count] : points) list.append(PyRelease{units.instant(time), count});
    return list;
  }
};

struct PyView {
  const View* current = nullptr;
  PySetup* run = nullptr;
  double ahead = 0;  ///< See `answer_to`.

  const View& get() const {
    if (current == nullptr)
      throw std::runtime_error("this view has expired: it is valid only during its call of decide");
    return *current;
  }
  double instant(Time time) const { return run->units.instant(time); }
  /// A list is built from a copy, since making objects may run any Python code.
  nb::list releases(std::span<const Release> points) const {
    std::vector<Release> real(points.begin(), points.end());
    for (Release& point : real) point.count = real_count(point);
    return run->releases(real);
  }

  Count real_count(Release point) const {
    const View& view = get();
    if (!run->setup.rules.priorities) return point.count;
    const bool has_left = point.time < view.open_lots.front().release;
    const std::span<const Lot> lots = has_left ? view.departed_lots : view.open_lots;
    Count orders = 0;
    for (auto lot = std::ranges::lower_bound(lots, point.time, {}, &Lot::release);
         lot != lots.end() && lot->release == point.time; ++lot)
      orders += lot->count;
    return std::max<Count>(orders, 1);
  }
};

struct PyDecision {
  bool delivers = false;
  double alarm = HUGE_VAL;
  std::string reason;
};

/// In doubles 4.1 - 1.1 is less than 3. So a policy that is right in real numbers may be woken by
/// its alarm, find that the time has not come, and set the same alarm again. It is then asked once
/// more, with the clock a hair ahead, and its answer counts for the same tick.
template <class Ask>
auto answer_to(Ask ask, const Units& units, Time time) {
  const double now = units.number_of(time);
  const double hair = units.hair(time);
  auto answer = ask(0.0);
  double shown = now;
  if (answer.alarm >= now - hair && (answer.alarm <= now || units.time(answer.alarm) <= time)) {
    answer = ask(hair);
    shown += hair;
  }
  if (answer.alarm <= shown) {
    PyErr_Format(PyExc_ValueError,
                 "decide set an alarm for %R, but now is %R; an alarm must lie ahead",
                 nb::float_(std::min(answer.alarm, now)).ptr(), nb::float_(now).ptr());
    throw nb::python_error();
  }
  return answer;
}

class PythonPolicy final : public Policy {
 public:
  PythonPolicy(nb::handle start, const Setup& setup, Session& session) : session_(session) {
    const nb::gil_scoped_acquire gil;
    if (session.stop) Session::give_up();
    setup_ = nb::cast(PySetup{setup, Units(setup), OpeningHours(setup.rules)});
    run_ = nb::inst_ptr<PySetup>(setup_);
    run_->setup.arguments = nullptr;
    try {
      decide_ = session_.guard([&] { return start(setup_); });
    } catch (...) {
      run_->running = false;
      setup_.reset();
      throw;
    }
  }
  PythonPolicy(const PythonPolicy&) = delete;
  PythonPolicy& operator=(const PythonPolicy&) = delete;
  ~PythonPolicy() override {
    const nb::gil_scoped_acquire gil;
    run_->running = false;
    for (nb::object* held : {&view_, &decide_, &setup_}) held->reset();
  }

  PySetup& setup() const { return *run_; }
  nb::handle function() const { return decide_; }

  Decision decide(const View& view) override {
    const nb::gil_scoped_acquire gil;
    if (session_.stop) Session::give_up();
    PyDecision decision = session_.guard([&] {
      return answer_to([&](double ahead) { return ask(view, ahead); }, run_->units, view.now);
    });
    reason_ = std::move(decision.reason);
    if (decision.delivers) return Decision::deliver(reason_.c_str());
    return Decision::wait_until(std::max(run_->units.time(decision.alarm), view.now + Time(1)),
                                reason_.c_str());
  }

 private:
  PyDecision ask(const View& view, double ahead) {
    if (!view_.is_valid() || Py_REFCNT(view_.ptr()) > 1) view_ = nb::cast(PyView{nullptr, run_});
    PyView& shown = *nb::inst_ptr<PyView>(view_);
    shown = {&view, run_, ahead};
    session_.running_thread = PyThread_get_thread_ident();
    const nb::object answer = nb::steal(PyObject_CallOneArg(decide_.ptr(), view_.ptr()));
    session_.running_thread = 0;
    shown.current = nullptr;
    if (!answer.is_valid()) throw nb::python_error();
    if (!nb::isinstance<PyDecision>(answer)) {
      PyErr_Format(PyExc_TypeError,
                   "decide returned %R; return batchsim.deliver(), batchsim.wait() or "
                   "batchsim.wait_until(time)",
                   answer.ptr());
      throw nb::python_error();
    }
    return *nb::inst_ptr<PyDecision>(answer);
  }

  Session& session_;
  nb::object setup_;
  PySetup* run_ = nullptr;
  nb::object decide_;
  nb::object view_;
  std::string reason_;
};

/// The package's `RoutePolicy`. Its view is a plain copy, which the package dresses up.
class PythonRoutePolicy final : public RoutePolicy {
 public:
  PythonRoutePolicy(nb::handle start, const Setup& setup, Session& session)
      : holder_(start, setup, session), session_(session) {}

  RouteDecision decide_trip(const RouteView& view) override {
    const nb::gil_scoped_acquire gil;
    if (session_.stop) Session::give_up();
    auto answer = session_.guard([&] {
      return answer_to([&](double ahead) { return ask(view, ahead); }, holder_.setup().units,
                       view.now);
    });
    reason_ = std::move(answer.reason);
    return {std::move(answer.lanes),
            std::max(holder_.setup().units.time(answer.alarm), view.now + Time(1)),
            reason_.c_str()};
  }

 private:
  struct Answer {
    std::vector<std::size_t> lanes;
    double alarm;
    std::string reason;
  };

  Answer ask(const RouteView& view, double ahead) {
    PySetup& run = holder_.setup();
    const double unit = run.setup.rules.weight_unit;
    nb::list lanes;
    for (const RouteLane& lane : view.lanes) {
      const double weight = static_cast<double>(lane.pending_orders) / unit;
      lanes.append(nb::make_tuple(
          nb::bytes(lane.name.data(), lane.name.size()), run.delay(lane.stop),
          lane.real_pending_orders, weight, run.delay(lane.delay_at(view.now)) + ahead * weight,
          run.units.instant(lane.oldest), run.units.instant(lane.latest_departure)));
    }
    nb::list visible;
    for (const RouteOrder& order : view.visible())
      visible.append(
          nb::make_tuple(run.units.instant(order.release), order.lane, order.real_count));
    nb::list returns;
    nb::list round_trips;
    for (const Time back : view.returns) returns.append(run.units.instant(back));
    for (const FleetLane& lane : view.fleet.first(view.vehicles > 0 ? view.fleet.size() : 0))
      round_trips.append(run.delay(run.setup.rules.weight_unit * lane.round_trip));
    const double known_until = run.units.instant(view.known_until);
    const nb::object answer =
        holder_.function()(run.units.instant(view.now) + ahead, known_until, run.delay(view.trip),
                           view.trip_leaves, lanes, visible, view.vehicles, returns, round_trips);
    return {nb::cast<std::vector<std::size_t>>(answer[0]), nb::cast<double>(answer[1]),
            nb::cast<std::string>(answer[2])};
  }

  PythonPolicy holder_;
  Session& session_;
  std::string reason_;
};

void bind_orders(nb::module_& module) {
  const auto as_tuple = [](const PyRelease& point) {
    return nb::make_tuple(point.time, point.count);
  };
  nb::class_<PyRelease>(module, "Release",
                        "Orders that become ready at one time. It unpacks as (time, count).")
      .def_ro("time", &PyRelease::time)
      .def_ro("count", &PyRelease::count)
      .def("__iter__", [=](const PyRelease& point) { return nb::iter(as_tuple(point)); })
      .def("__getitem__",
           [=](const PyRelease& point, nb::handle index) -> nb::object {
             return as_tuple(point).attr("__getitem__")(index);
           })
      .def("__eq__",
           [=](const PyRelease& point, nb::handle other) { return as_tuple(point).equal(other); })
      .def("__repr__", [](const PyRelease& point) {
        return nb::str("Release(time={}, count={})").format(point.time, point.count);
      });
  nb::class_<PyConsignment>(module, "Consignment",
                            "Orders of one release that have one due time, or that stay together.")
      .def_ro("release", &PyConsignment::release)
      .def_ro("count", &PyConsignment::count)
      .def_ro("due", &PyConsignment::due, "Infinite if there is no promise.")
      .def_ro("latest", &PyConsignment::latest, "Its latest departure.")
      .def_ro("load", &PyConsignment::load)
      .def_ro("priority", &PyConsignment::priority);
}

void bind_setup(nb::module_& module) {
  const auto span_or_none = [](const PySetup& run, Time span, Time none) {
    return span == none ? std::nullopt : std::optional(run.units.span(1 * span));
  };
  nb::class_<PySetup>(module, "Setup", "What a policy is told before a run of one lane.")
      .def_prop_ro(
          "break_even", [](PySetup& run) { return run.delay(1 * run.setup.break_even); },
          "D: the delay that costs as much as a delivery.")
      .def_prop_ro(
          "lookahead", [](PySetup& run) { return run.units.span(1 * run.setup.lookahead); }, "T.")
      .def_prop_ro(
          "seed", [](PySetup& run) { return run.setup.seed; },
          "The only source of chance that a policy may use.")
      .def_prop_ro(
          "day", [=](PySetup& run) { return span_or_none(run, run.setup.day, Time{}); },
          "How long a day is, if times have a unit.")
      .def_prop_ro(
          "round_trip", [](PySetup& run) { return run.units.span(1 * run.setup.round_trip); },
          "With a fleet, how long a vehicle is away, apart from its load.")
      .def_prop_ro(
          "time_per_load",
          [](PySetup& run) { return run.units.span(1 * run.setup.service.time_per_load); },
          "What each unit of load adds to the round trip.")
      .def_prop_ro("max_wait",
                   [=](PySetup& run) { return span_or_none(run, run.setup.rules.max_wait, never); })
      .def_prop_ro("capacity",
                   [](PySetup& run) {
                     return run.setup.rules.capacity > 0
                                ? std::optional(run.load(run.setup.rules.capacity))
                                : std::nullopt;
                   })
      .def_prop_ro(
          "forecast",
          [](PySetup& run) -> nb::object {
            const auto& points = run.live().setup.forecast;
            return points ? nb::object(run.releases(std::vector(points->begin(), points->end())))
                          : nb::none();
          },
          "The foretold releases, if there is a forecast and the policy sets uses_forecast.")
      .def(
          "price",
          [](PySetup& run, double load) {
            const Tariff* card = run.live().setup.tariff;
            const std::optional<Cost> price =
                card != nullptr ? card->price(to_load(parse_decimal(fmt::format("{}", load))))
                                : run.setup.delivery_cost();
            return price ? run.delay(*price) : HUGE_VAL;
          },
          "load"_a,
          "Of one consignment, as the delay that costs as much. Infinite if no row of the rate "
          "card carries it.")
      .def(
          "next_open",
          [](PySetup& run, double time) {
            const Time from = run.live().units.time(time);
            return run.units.instant(from == never ? never : run.hours.next(from));
          },
          "time"_a, "The first open instant from this time on.")
      .def(
          "last_open",
          [](PySetup& run, double time) {
            const Time until = run.live().units.time(time);
            return run.units.instant(until == never ? never : run.hours.last(until));
          },
          "time"_a, "The last open instant up to this time.");
}

void bind_view(nb::module_& module) {
  const auto instant = [](Time View::*member) {
    return [member](const PyView& view) { return view.instant(view.get().*member); };
  };
  const auto number = [](auto member) {
    return [member](const PyView& view) { return view.get().*member; };
  };
  const auto delay = [](const PyView& view, Cost cost) { return view.run->delay(cost); };
  // These wrap a method of `View`, which counts in ticks, for a caller who counts in units.
  const auto delay_by = [=](auto method) {
    return [=](const PyView& view, double time) {
      const View& now = view.get();
      return time == HUGE_VAL ? time : delay(view, (now.*method)(view.run->units.time(time)));
    };
  };
  const auto time_by = [](auto method) {
    return [=](const PyView& view, double amount) {
      const View& now = view.get();
      return view.instant(
          (now.*method)(view.run->units.ticks(amount * view.run->setup.rules.weight_unit)));
    };
  };
  const auto weight = [](const PyView& view) {
    return static_cast<double>(view.get().pending_weight()) / view.run->setup.rules.weight_unit;
  };
  nb::class_<PyView>(module, "View",
                     "All that a policy knows when it is asked. It is valid for that call only.")
      .def_prop_ro("now",
                   [](const PyView& view) { return view.instant(view.get().now) + view.ahead; })
      .def_prop_ro("known_until", instant(&View::known_until),
                   "Up to this time, nothing but `known` is released.")
      .def_prop_ro("latest_departure", instant(&View::latest_departure),
                   "The earliest among the pending orders; infinite without a promise.")
      .def_prop_ro(
          "lead", [](const PyView& view) { return view.run->units.span(1 * view.get().lead); },
          "How far ahead of now the window's edge moves.")
      .def_prop_ro(
          "pending_orders", [](const PyView& view) { return view.get().real_pending_orders(); },
          "At least one.")
      .def_prop_ro("pending_weight", weight,
                   "The sum of their priorities: how fast their delay grows.")
      .def_prop_ro(
          "fare",
          [=](const PyView& view) {
            const std::span<const Lot> open = view.get().open_lots;
            const Tariff* card = view.run->setup.tariff;
            if (card == nullptr) return delay(view, view.run->setup.delivery_cost());
            const auto end = std::ranges::upper_bound(open, view.get().now, {}, &Lot::release);
            return delay(view, card->fare(std::span(open.begin(), end)));
          },
          "What sending them now would cost, as the delay that costs as much.")
      .def_prop_ro("block_orders", number(&View::block_orders),
                   "The orders of the machine block that the latest point ends, or 0.")
      .def_prop_ro("delivered", number(&View::delivered),
                   "How many of `known` have been delivered.")
      .def_prop_ro("released", number(&View::released), "How many of `known` have been released.")
      .def_prop_ro("deliveries", number(&View::deliveries), "So far, those that rules made too.")
      .def_prop_ro(
          "pending_delay",
          [=](const PyView& view) {
            return delay(view, view.get().pending_delay) + view.ahead * weight(view);
          },
          "The sum of the pending orders' waits so far, each times its priority.")
      .def_prop_ro(
          "past_delay", [=](const PyView& view) { return delay(view, view.get().past_delay); },
          "That of the orders that have left.")
      .def_prop_ro(
          "known", [](const PyView& view) { return view.releases(view.get().known); },
          "Every point so far: delivered, pending and visible.")
      .def_prop_ro("pending",
                   [](const PyView& view) { return view.releases(view.get().pending()); })
      .def_prop_ro(
          "visible", [](const PyView& view) { return view.releases(view.get().visible()); },
          "The points in the window.")
      .def_prop_ro(
          "latest",
          [](const PyView& view) {
            const Release point = view.get().latest();
            return PyRelease{view.instant(point.time), view.real_count(point)};
          },
          "The last point released.")
      .def_prop_ro(
          "queue",
          [](const PyView& view) {
            std::vector<PyConsignment> all;
            for (const Lot& lot : view.get().open_lots) {
              all.push_back({view.instant(lot.release), lot.count, view.instant(lot.due),
                             view.instant(lot.latest), view.run->load(lot.load),
                             static_cast<double>(lot.priority) / usual_priority});
            }
            nb::list list;
            for (const PyConsignment& orders : all)
              list.append(nb::cast(orders, nb::rv_policy::copy));
            return list;
          },
          "With loads or due dates: the pending and visible orders, as they will be loaded.")
      .def_prop_ro("setup",
                   [](const PyView& view) {
                     return view.get().pending_orders > 0 ? nb::find(view.run) : nb::none();
                   })
      .def("delay_at", delay_by(&View::delay_at), "time"_a,
           "The pending orders' delay if they wait until then.")
      .def("when_delay_reaches", time_by(&View::when_delay_reaches), "delay"_a,
           "When the pending orders' delay reaches this; now, if it has.")
      .def("shaped_delay_at", delay_by(&View::shaped_delay_at), "time"_a,
           "What the pending orders pay if they leave then, in the shape of delay.")
      .def("last_time_within", time_by(&View::last_time_within), "delay"_a,
           "The last instant at which `shaped_delay_at` is at most this; or else now.");
}

}  // namespace

void Session::give_up() { throw Cancelled(); }

std::unique_ptr<Policy> make_python_policy(nb::handle start, const Setup& setup, Session& session,
                                           bool for_routes) {
  if (for_routes) return std::make_unique<PythonRoutePolicy>(start, setup, session);
  return std::make_unique<PythonPolicy>(start, setup, session);
}

void bind_policy_interface(nb::module_& module) {
  bind_orders(module);
  bind_setup(module);
  bind_view(module);
  nb::class_<PyDecision>(module, "Decision", "A policy's answer, from deliver, wait or wait_until.")
      .def_ro("delivers", &PyDecision::delivers)
      .def_ro("alarm", &PyDecision::alarm)
      .def_ro("reason", &PyDecision::reason);
  module.def(
      "deliver",
      [](std::string reason) {
        return PyDecision{true, HUGE_VAL, std::move(reason)};
      },
      "reason"_a = "",
      "Deliver every pending order now or, while the dock is closed, book its next open instant.");
  module.def(
      "wait",
      [](std::string reason) {
        return PyDecision{false, HUGE_VAL, std::move(reason)};
      },
      "reason"_a = "", "Wait for the next event. This cancels an earlier alarm.");
  module.def(
      "wait_until",
      [](double time, std::string reason) {
        return PyDecision{false, time, std::move(reason)};
      },
      "time"_a, "reason"_a = "",
      "Wait for the next event or until this time, which must be later than now.");
}

}  // namespace batchsim::python
