#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include "base/parallel.hpp"
#include "batchsim/dispatcher.hpp"
#include "python/live_bridge.hpp"
#include "python/query_bridge.hpp"

namespace batchsim::python {
namespace {

using Moment = Dispatcher::Moment;

Moment moment_of(nb::handle time) {
  return nb::isinstance<nb::str>(time) ? Moment(nb::cast<std::string>(time))
                                       : Moment(nb::cast<double>(time));
}

nb::object object_of(const Moment& moment) {
  return moment.is_text() ? nb::object(text_of(moment.text())) : nb::float_(moment.number());
}

/// From a tuple in the order of the members.
Dispatcher::Order order_of(const nb::tuple& fields) {
  Dispatcher::Order order{moment_of(fields[0]), nb::cast<Dispatcher::Id>(fields[1]),
                          nb::cast<std::string>(fields[2]), nb::cast<Count>(fields[3])};
  if (!fields[4].is_none()) order.load = nb::cast<std::string>(fields[4]);
  if (!fields[5].is_none()) order.due = moment_of(fields[5]);
  if (!fields[6].is_none()) order.priority = nb::cast<std::string>(fields[6]);
  return order;
}

/// What the package need not convert first.
bool is_plain(nb::handle time, nb::handle id, nb::handle lane, nb::handle count) {
  const auto is_small = [](nb::handle number) {
    int beyond = 0;
    return PyLong_CheckExact(number.ptr()) &&
           std::abs(PyLong_AsLongLongAndOverflow(number.ptr(), &beyond) / 2) < (1LL << 52) &&
           beyond == 0;
  };
  const auto is_name = [](nb::handle name) {
    return name.is_none() || (PyUnicode_CheckExact(name.ptr()) && PyUnicode_IS_ASCII(name.ptr()));
  };
  return (PyFloat_CheckExact(time.ptr()) || is_small(time)) && (is_name(id) || is_small(id)) &&
         is_name(lane) && is_small(count);
}

nb::list tuples_of(const Dispatcher::Departures& departures) {
  nb::list list;
  for (const Dispatcher::Departure& each : departures)
    list.append(nb::make_tuple(object_of(each.time),
                               each.lane.empty() ? nb::none() : nb::object(text_of(each.lane)),
                               each.orders, each.ids, text_of(each.reason), each.load,
                               each.vehicles, each.price, each.hired));
  return list;
}

nb::list tuples_of(const std::vector<Dispatcher::Order>& orders) {
  const auto number = [](const std::optional<Amount>& amount) {
    return amount ? nb::object(nb::float_(text_of(amount->text()))) : nb::none();
  };
  nb::list list;
  for (const Dispatcher::Order& each : orders)
    list.append(nb::make_tuple(
        object_of(each.time), each.id,
        each.lane.empty() ? nb::none() : nb::object(text_of(each.lane)), each.count,
        number(each.load), each.due ? object_of(*each.due) : nb::none(), number(each.priority)));
  return list;
}

/// A dispatcher, and what its Python policy needs to stay alive.
class PyDispatcher {
 public:
  /// `saved` is the text of a saved one, or else `path` names its file; with neither it is new.
  PyDispatcher(nb::handle asked, const std::optional<nb::bytes>& saved,
               const std::optional<nb::bytes>& path)
      : policies_(asked.attr("policies")) {
    ProvidedTables tables(asked.attr("provide_table"));
    Query query = query_of(asked, session_, tables);
    query.on_note = [](const std::string& note) {
      nb::module_::import_("logging")
          .attr("getLogger")("batchsim")
          .attr("warning")("%s", text_of(note));
    };
    alone([&] {
      dock_ = std::make_unique<Dispatcher>(saved  ? Dispatcher::restore(bytes_of(*saved), query)
                                           : path ? Dispatcher::load(bytes_of(*path), query)
                                                  : Dispatcher(query));
    });
  }

  template <class Action>
  auto use(Action action) {
    return alone([&] { return action(*dock_); });
  }

 private:
  /// A Python policy may let another thread in, or call back. What it raises comes out as it is.
  template <class Action>
  std::invoke_result_t<Action> alone(Action action) {
    if (busy_) throw std::runtime_error("the dispatcher is in the middle of another call");
    busy_ = true;
    const std::unique_ptr<bool, void (*)(bool*)> done(&busy_, [](bool* busy) { *busy = false; });
    const StopPoll poll([] {
      if (PyGILState_Check() != 0 && PyErr_CheckSignals() != 0) throw Cancelled();
    });
    try {
      return action();
    } catch (const Cancelled&) {
      session_.stop = false;
      if (!session_.error) throw nb::python_error();  // From a signal's handler.
      std::rethrow_exception(std::exchange(session_.error, nullptr));
    }
  }

  nb::object policies_;
  Session session_;
  std::unique_ptr<Dispatcher> dock_;
  bool busy_ = false;
};

}  // namespace

void bind_dispatcher(nb::module_& module) {
  using Self = PyDispatcher;
  const auto plainly = [](auto method) {
    return [method](Self& self) {
      return self.use([&](Dispatcher& dock) { return (dock.*method)(); });
    };
  };
  nb::class_<Self>(module, "Dispatcher")
      .def(nb::init<nb::handle, const std::optional<nb::bytes>&, const std::optional<nb::bytes>&>(),
           nb::arg(), nb::arg().none(), nb::arg().none())
      .def(
          "add_if_plain",
          [](Self& self, nb::handle time, nb::handle id, nb::handle lane, nb::handle count) {
            if (!is_plain(time, id, lane, count)) return false;
            const Dispatcher::Order order{nb::cast<double>(time), nb::cast<Dispatcher::Id>(id),
                                          lane.is_none() ? "" : nb::cast<std::string>(lane),
                                          nb::cast<Count>(count)};
            self.use([&](Dispatcher& dock) { dock.add(order); });
            return true;
          },
          nb::arg().none(), nb::arg().none(), nb::arg().none(), nb::arg().none())
      .def("add_all",
           [](Self& self, const nb::list& tuples) {
             std::vector<Dispatcher::Order> orders;
             for (const nb::handle order : tuples)
               orders.push_back(order_of(nb::cast<nb::tuple>(order)));
             self.use([&](Dispatcher& dock) { dock.add_all(orders); });
           })
      .def("advance",
           [](Self& self, nb::handle now) {
             return tuples_of(
                 self.use([&](Dispatcher& dock) { return dock.advance(moment_of(now)); }));
           })
      .def("deliver",
           [](Self& self, std::string_view lane) {
             return tuples_of(self.use([&](Dispatcher& dock) { return dock.deliver(lane); }));
           })
      .def(
          "cancel",
          [](Self& self, const Dispatcher::Id& id) {
            self.use([&](Dispatcher& dock) { dock.cancel(id); });
          },
          nb::arg().none())
      .def("close", [=](Self& self) { return tuples_of(plainly(&Dispatcher::close)(self)); })
      .def("returns",
           [=](Self& self) {
             nb::list times;
             for (const Moment& back : plainly (&Dispatcher::returns)(self))
               times.append(object_of(back));
             return times;
           })
      .def("next_time",
           [=](Self& self) {
             const std::optional<Moment> next = plainly(&Dispatcher::next_time)(self);
             return next ? object_of(*next) : nb::none();
           })
      .def(
          "pending",
          [](Self& self, std::optional<std::string_view> lane) {
            return self.use([&](Dispatcher& dock) { return dock.pending(lane); });
          },
          nb::arg().none())
      .def(
          "open_orders",
          [](Self& self, std::optional<std::string_view> lane) {
            return tuples_of(self.use([&](Dispatcher& dock) { return dock.open_orders(lane); }));
          },
          nb::arg().none())
      .def("remember_ids",
           [](Self& self, const std::string& span) {
             self.use([&](Dispatcher& dock) { dock.remember_ids(span); });
           })
      .def("repeats", plainly(&Dispatcher::repeats))
      .def("has_offsets", plainly(&Dispatcher::has_offsets))
      .def("cost", plainly(&Dispatcher::cost))
      .def("guarantee", plainly(&Dispatcher::guarantee))
      .def("surprises", plainly(&Dispatcher::surprises))
      .def("save",
           [](Self& self, const nb::bytes& path) {
             self.use([&](Dispatcher& dock) { dock.save(bytes_of(path)); });
           })
      .def("saved", [=](Self& self) {
        const std::string text = plainly(&Dispatcher::saved)(self);
        return nb::bytes(text.data(), text.size());
      });
}

}  // namespace batchsim::python
