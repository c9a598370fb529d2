// batchsim._core: the library's interface, as far as the package needs it.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <future>

#include "batchsim/library.hpp"
#include "cli/program.hpp"
#include "model/text.hpp"
#include "python/policy_bridge.hpp"
#include "scenario/settings.hpp"

namespace batchsim::python {
namespace {

namespace nb = nanobind;

template <class Value>
using Array = nb::ndarray<const Value, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// Bytes that are no UTF-8, as in a file's name, are replaced.
nb::str text_of(std::string_view text) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

std::string bytes_of(nb::handle bytes) {
  const auto data = nb::cast<nb::bytes>(bytes);
  return {data.c_str(), data.size()};
}

/// The caller keeps the array alive.
template <class Value>
std::span<const Value> span_of(nb::handle array) {
  const auto view = nb::cast<Array<Value>>(array, false);
  return {view.data(), view.size()};
}

std::vector<OrderColumn> columns_of(nb::handle columns) {
  std::vector<OrderColumn> all;
  for (const nb::handle column : columns) {
    const auto kind = nb::cast<std::string>(column.attr("kind"));
    const nb::object values = column.attr("values");
    OrderColumn& added =
        all.emplace_back(OrderColumn{nb::cast<std::string>(column.attr("name")), {}});
    if (kind == "float64") added.values = span_of<double>(values);
    if (kind == "float32") added.values = span_of<float>(values);
    if (kind == "int64") added.values = span_of<std::int64_t>(values);
    if (kind == "instants")
      added.values =
          Instants{span_of<std::int64_t>(values), nb::cast<std::int64_t>(column.attr("per_second")),
                   !column.attr("zone").is_none()};
    if (kind == "labels")
      added.values = Labels{span_of<std::int64_t>(values),
                            nb::cast<std::vector<std::string>>(column.attr("names"))};
  }
  return all;
}

OwnPolicy policy_of(nb::handle policy, Session& session) {
  const nb::handle start = nb::object(policy.attr("start"));  // The policy keeps it alive.
  return {
      {.name = nb::cast<std::string>(policy.attr("name")),
       .rule = nb::cast<std::string>(policy.attr("rule")),
       .sight = static_cast<Sight>(nb::cast<int>(policy.attr("sight"))),
       .randomized = nb::cast<bool>(policy.attr("randomized")),
       .foresight =
           nb::cast<bool>(policy.attr("uses_forecast")) ? Foresight::optional : Foresight::none},
      [start, &session](const Setup& setup) { return make_python_policy(start, setup, session); }};
}

std::string spell_keyword(std::string_view key, std::string_view value) {
  std::string name(key.substr(key.find('.') + 1));
  return value.empty() ? name : name + "=" + std::string(value);
}

/// The work runs on threads of its own, so that this one can take signals and report progress.
Answer run_in_background(Command command, Query& query, Session& session, nb::handle progress) {
  std::atomic<std::size_t> done = 0;
  std::atomic<std::size_t> total = 0;
  query.on_progress = [&](std::size_t finished, std::size_t all) {
    total = all;
    for (std::size_t seen = done; seen < finished && !done.compare_exchange_weak(seen, finished);)
      continue;
  };
  std::future<Answer> answer =
      std::async(std::launch::async, [&] { return perform(command, query); });
  std::exception_ptr interruption;
  std::size_t told = 0;
  for (bool ready = false; !ready;) {
    {
      const nb::gil_scoped_release release;
      ready = answer.wait_for(std::chrono::milliseconds(25)) == std::future_status::ready;
    }
    try {
      if (!interruption && PyErr_CheckSignals() != 0) throw nb::python_error();
      if (!interruption && !progress.is_none() && done > told) progress(told = done, total.load());
    } catch (const nb::python_error&) {
      interruption = std::current_exception();
      session.stop = true;
    }
    if (interruption && session.running_thread != 0)  // In case the policy never returns.
      PyThreadState_SetAsyncExc(session.running_thread, PyExc_KeyboardInterrupt);
  }
  if (interruption || session.error)
    std::rethrow_exception(interruption ? interruption : session.error);
  return answer.get();
}

Answer answer_to(const std::string& command, nb::handle asked) {
  constexpr std::array<std::string_view, 9> commands{
      "run", "compare", "sweep", "optimum", "frontier", "worst", "generate", "policies", "tune"};
  Session session;
  Query query{.file = bytes_of(asked.attr("file")),
              .columns = columns_of(asked.attr("columns")),
              .forecast_columns = columns_of(asked.attr("forecast_columns")),
              .log_format = nb::cast<bool>(asked.attr("log_is_json")) ? Format::json : Format::csv,
              .report = nb::cast<bool>(asked.attr("report")),
              .jobs = nb::cast<int>(asked.attr("jobs")),
              .stop = &session.stop,
              .spell = spell_keyword};
  for (const auto [key, values] : nb::cast<nb::dict>(asked.attr("keys"))) {
    std::vector<std::string>& texts = query.keys[nb::cast<std::string>(key)];
    for (const nb::handle value : values) texts.push_back(bytes_of(value));
  }
  for (const nb::handle path : asked.attr("plugins")) query.plugins.push_back(bytes_of(path));
  for (const nb::handle policy : asked.attr("policies"))
    query.own_policies.push_back(policy_of(policy, session));
  query.on_inputs = [&](const std::vector<std::string>& paths) {
    const nb::gil_scoped_acquire gil;
    for (const std::string& path : paths)
      session.guard([&] { asked.attr("check_input")(nb::bytes(path.data(), path.size())); });
  };
  std::string lines;
  const nb::object log = asked.attr("log");
  const auto flush = [&] { log(nb::bytes(lines.data(), lines.size())); };
  if (!log.is_none()) {
    query.log = [&](std::string_view text) {
      if ((lines += text).size() < 1 << 16) return;
      const nb::gil_scoped_acquire gil;
      session.guard(flush);
      lines.clear();
    };
  }
  Answer answer = run_in_background(parse_choice<Command>("command", command, commands), query,
                                    session, asked.attr("progress"));
  if (!lines.empty()) flush();
  return answer;
}

nb::dict dict_of(const Fields& fields) {
  nb::dict dict;
  for (const auto& [name, value] : fields.all) {
    const auto* text = std::get_if<std::string>(&value);
    dict[name.c_str()] = text != nullptr ? nb::object(text_of(*text)) : nb::cast(value);
  }
  return dict;
}

nb::list list_of(const std::vector<Fields>& rows) {
  nb::list list;
  for (const Fields& row : rows) list.append(dict_of(row));
  return list;
}

nb::str written(const Answer& answer, void (Answer::*write)(const Writer&, Format) const,
                const std::string& format) {
  std::string all;
  (answer.*write)([&](std::string_view text) { all += text; },
                  parse_choice<Format, 3>("format", format, {"table", "csv", "json"}));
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
      .def("scenario", &Answer::scenario)
      .def("chart", &Answer::chart)
      .def("report", &Answer::report);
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
  module.attr("version") = BATCHSIM_VERSION;
  module.def("perform", answer_to);
  module.def("main", [](nb::handle words) {
    std::vector<std::string> arguments;
    for (const nb::handle word : words) arguments.push_back(bytes_of(word));
    const nb::gil_scoped_release release;
    return cli::run_program(arguments);
  });
  module.def("settings", [] {
    nb::list settings;
    for (const SettingInfo& setting : all_settings())
      settings.append(
          nb::make_tuple(text_of(setting.key), setting.commands, text_of(setting.help)));
    return settings;
  });
}
