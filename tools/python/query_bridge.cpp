#include "python/query_bridge.hpp"

#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "base/error.hpp"

namespace batchsim::python {
namespace {

template <class Value>
using Array = nb::ndarray<const Value, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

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
                   !column.attr("zone").is_none(),
                   column.attr("zone").is_none() ? "" : nb::cast<std::string>(column.attr("zone"))};
    if (kind == "labels")
      added.values = Labels{span_of<std::int64_t>(values),
                            nb::cast<std::vector<std::string>>(column.attr("names"))};
  }
  return all;
}

OwnPolicy policy_of(nb::handle policy, Session& session) {
  const nb::handle start = nb::object(policy.attr("start"));  // The policy keeps it alive.
  const bool for_routes = nb::cast<bool>(policy.attr("for_routes"));
  return {{.name = nb::cast<std::string>(policy.attr("name")),
           .rule = nb::cast<std::string>(policy.attr("rule")),
           .sight = static_cast<Sight>(nb::cast<int>(policy.attr("sight"))),
           .randomized = nb::cast<bool>(policy.attr("randomized")),
           .foresight =
               nb::cast<bool>(policy.attr("uses_forecast")) ? Foresight::optional : Foresight::none,
           .for_routes = for_routes,
           .around_run =
               [&session](const std::function<void()>& run) {
                 const std::scoped_lock turn(session.turn);
                 const nb::gil_scoped_acquire gil;
                 run();
               },
           .label = nb::cast<std::string>(policy.attr("label"))},
          [start, &session, for_routes](const Setup& setup) {
            return make_python_policy(start, setup, session, for_routes);
          }};
}

std::string spell_keyword(std::string_view key, std::string_view value) {
  std::string name(key.substr(key.find('.') + 1));
  return value.empty() ? name : name + "=" + std::string(value);
}

}  // namespace

nb::str text_of(std::string_view text) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

std::string bytes_of(nb::handle bytes) {
  const auto data = nb::cast<nb::bytes>(bytes);
  return {data.c_str(), data.size()};
}

std::span<const OrderColumn> ProvidedTables::operator()(const std::string& name) {
  const nb::gil_scoped_acquire gil;
  try {
    const nb::object table = provide_(nb::bytes(name.data(), name.size()));
    if (table.is_none()) return {};
    if (nb::isinstance<nb::bytes>(table)) throw InputError(bytes_of(table));
    return tables_.emplace_back(table, columns_of(table)).second;
  } catch (const nb::python_error& error) {
    throw std::runtime_error(error.what());
  }
}

Query query_of(nb::handle asked, Session& session, ProvidedTables& tables) {
  Query query{.file = bytes_of(asked.attr("file")),
              .columns = columns_of(asked.attr("columns")),
              .forecast_columns = columns_of(asked.attr("forecast_columns")),
              .jobs = nb::cast<int>(asked.attr("jobs")),
              .stop = &session.stop,
              .spell = spell_keyword,
              .provide_table = std::ref(tables)};
  for (const auto [key, values] : nb::cast<nb::dict>(asked.attr("keys"))) {
    std::vector<std::string>& texts = query.keys[nb::cast<std::string>(key)];
    for (const nb::handle value : values) texts.push_back(bytes_of(value));
  }
  for (const nb::handle path : asked.attr("plugins")) query.plugins.push_back(bytes_of(path));
  for (const nb::handle policy : asked.attr("policies"))
    query.own_policies.push_back(policy_of(policy, session));
  return query;
}

}  // namespace batchsim::python
