// batchsim._core: the library's interface, as far as the package needs it.
#include <nanobind/nanobind.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <future>
#include <thread>

#include "base/error.hpp"
#include "base/text.hpp"
#include "batchsim/library.hpp"
#include "cli/program.hpp"
#include "library/answer.hpp"
#include "python/live_bridge.hpp"
#include "python/query_bridge.hpp"
#include "scenario/settings.hpp"

namespace batchsim::python {
namespace {

Files files_of(nb::handle query) {
  const auto path = [paths = nb::cast<nb::dict>(query.attr("files"))](const char* keyword) {
    return paths.contains(keyword) ? std::optional(bytes_of(paths[keyword])) : std::nullopt;
  };
  return {.results = path("output"),
          .log = path("log"),
          .scenario = path("save"),
          .report = path("report"),
          .chart = path("plot"),
          .title = bytes_of(query.attr("title")),
          .command = bytes_of(query.attr("call")),
          .orders = path("orders_file")};
}

/// A thread that wants the GIL while the interpreter shuts down is killed, which C++ code does not
/// survive. So before that, the studies of daemon threads are stopped, and no new one may start.
struct Shutdown {
  // The GIL guards these.
  static inline unsigned long closing_thread = 0;
  static inline int studies = 0;

  static void check() {
    if (closing_thread == 0 || closing_thread == PyThread_get_thread_ident()) return;
    PyErr_SetNone(PyExc_SystemExit);  // This ends a thread in silence.
    throw nb::python_error();
  }

  static void stop_studies() {
    closing_thread = PyThread_get_thread_ident();
    for (int waits = 0; studies > 0 && waits < 2000; ++waits) {
      const nb::gil_scoped_release release;
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
  }
};

/// The work runs on threads of its own, so that this one can take signals and report progress.
Answer run_in_background(Command command, Query& query, Session& session, nb::handle progress) {
  std::atomic<std::size_t> done = 0;
  std::atomic<std::size_t> total = 0;
  query.on_progress = [&](std::size_t finished, std::size_t all) {
    total = all;
    for (std::size_t seen = done; seen < finished && !done.compare_exchange_weak(seen, finished);)
      continue;
  };
  Shutdown::check();
  std::future<Answer> answer =
      std::async(std::launch::async, [&] { return perform(command, query); });
  ++Shutdown::studies;
  std::exception_ptr interruption;
  std::size_t told = 0;
  for (bool ready = false; !ready;) {
    {
      const nb::gil_scoped_release release;
      ready = answer.wait_for(std::chrono::milliseconds(25)) == std::future_status::ready;
    }
    try {
      if (!interruption) Shutdown::check();
      if (!interruption && PyErr_CheckSignals() != 0) throw nb::python_error();
      if (!interruption && !progress.is_none() && done > told) progress(told = done, total.load());
    } catch (const nb::python_error&) {
      interruption = std::current_exception();
      session.stop = true;
    }
    if (interruption && session.running_thread != 0)  // In case the policy never returns.
      PyThreadState_SetAsyncExc(session.running_thread, PyExc_KeyboardInterrupt);
  }
  --Shutdown::studies;
  if (interruption || session.error)
    std::rethrow_exception(interruption ? interruption : session.error);
  return answer.get();
}

Answer answer_to(const std::string& command, nb::handle asked) {
  Session session;
  ProvidedTables tables(asked.attr("provide_table"));
  Query query = query_of(asked, session, tables);
  query.files = files_of(asked);
  query.repeats = nb::cast<const Answer*>(asked.attr("repeats"));
  return run_in_background(parse_choice<Command>("command", command, command_names), query, session,
                           asked.attr("progress"));
}

nb::list list_of(const std::vector<Fields>& rows);

nb::dict dict_of(const Fields& fields) {  // NOLINT(misc-no-recursion)
  nb::dict dict;
  for (const auto& [name, value] : fields.all) {
    const auto* text = std::get_if<std::string>(&value);
    dict[name.c_str()] = text != nullptr ? nb::object(text_of(*text)) : nb::cast(value);
  }
  for (const auto& [name, texts] : fields.lists) dict[name.c_str()] = texts;
  for (const auto& [name, object] : fields.objects) dict[name.c_str()] = dict_of(object);
  for (const auto& [name, objects] : fields.object_lists) dict[name.c_str()] = list_of(objects);
  return dict;
}

nb::list list_of(const std::vector<Fields>& rows) {  // NOLINT(misc-no-recursion)
  nb::list list;
  for (const Fields& row : rows) list.append(dict_of(row));
  return list;
}

nb::str written(const Answer& answer, void (Answer::*write)(const Writer&, Format) const,
                const std::string& format) {
  std::string all;
  (answer.*write)(
      [&](std::string_view text) { all += text; },
      parse_choice<Format, 5>("format", format, {"table", "csv", "json", "xlsx", "latex"}));
  return text_of(all);
}

void bind_answer(nb::module_& module) {
  nb::class_<Answer>(module, "Answer")
      .def("rows", [](const Answer& answer) { return list_of(answer.rows()); })
      .def("schedule", [](const Answer& answer) { return list_of(answer.schedule()); })
      .def("summary", [](const Answer& answer) { return dict_of(answer.summary()); })
      .def("notes",
           [](const Answer& answer) {
             nb::list notes;
             for (const std::string& note : answer.notes()) notes.append(text_of(note));
             return notes;
           })
      .def("text",
           [](const Answer& answer, const std::string& format) {
             return written(answer, &Answer::write, format);
           })
      .def("scenario", [](const Answer& answer) { return text_of(answer.scenario()); })
      .def("figure",
           [](const Answer& answer) { return text_of(figure_as_json(answer.content().figure())); })
      .def("chart", &Answer::chart);
}

void translate(const std::exception_ptr& error, void* /*payload*/) {
  try {
    std::rethrow_exception(error);
  } catch (const std::invalid_argument& bad) {
    PyErr_SetObject(PyExc_ValueError, text_of(bad.what()).ptr());
  } catch (const std::system_error& failure) {
    PyErr_SetObject(PyExc_OSError,
                    nb::make_tuple(failure.code().value(), text_of(failure.what())).ptr());
  }
}

}  // namespace
}  // namespace batchsim::python

// NOLINTNEXTLINE(readability-identifier-naming,performance-unnecessary-value-param,modernize-avoid-c-arrays)
NB_MODULE(_core, module) {
  using namespace batchsim;
  using namespace batchsim::python;
  nb::set_leak_warnings(false);  // A traceback may well hold a view until the interpreter ends.
  nb::register_exception_translator(translate);
  bind_policy_interface(module);
  bind_answer(module);
  bind_dispatcher(module);
  bind_episode(module);
  module.attr("version") = BATCHSIM_VERSION;
  nb::module_::import_("atexit").attr("register")(nb::cpp_function(Shutdown::stop_studies));
  module.def("perform", answer_to);
  module.def("main", [](nb::handle words, nb::object provide) {
    ProvidedTables tables(std::move(provide));
    std::vector<std::string> arguments;
    for (const nb::handle word : words) arguments.push_back(bytes_of(word));
    const nb::gil_scoped_release release;
    return cli::run_program(arguments, {.provide_table = std::ref(tables)});
  });
  module.def("settings", [] {
    nb::list settings;
    for (const SettingInfo& setting : all_settings())
      settings.append(
          nb::make_tuple(text_of(setting.key), setting.commands, text_of(setting.help)));
    return settings;
  });
}
