// From what the package has gathered of a call's arguments to a query.
#pragma once

#include <deque>

#include "batchsim/library.hpp"
#include "python/policy_bridge.hpp"

namespace batchsim::python {

namespace nb = nanobind;

/// Bytes that are no UTF-8, as in a file's name, are replaced.
nb::str text_of(std::string_view text);
std::string bytes_of(nb::handle bytes);

/// Asks a Python function for each table, and keeps what it gives alive. It needs the GIL to go.
class ProvidedTables {
 public:
  explicit ProvidedTables(nb::object provide) : provide_(std::move(provide)) {}

  /// The function gives the columns, None for a file that the engine reads, or a fault in words.
  std::span<const OrderColumn> operator()(const std::string& name);

 private:
  nb::object provide_;
  std::deque<std::pair<nb::object, std::vector<OrderColumn>>> tables_;
};

/// The query refers to all three arguments.
Query query_of(nb::handle asked, Session& session, ProvidedTables& tables);

}  // namespace batchsim::python
