// All that the command line does, for a program. Link with batchsim::batchsim.
//
//   const Answer answer = perform(Command::sweep, {.file = "orders.csv", .settings =
//   {.delivery_cost = 40}}); for (const Fields& row : answer.rows()) std::cout <<
//   row.number("ratio") << '\n';
//
// What is marked FRONT_ENDS is there for batchsim's own program and Python package. It keeps
// working, but a program of yours should have no need of it.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "batchsim/columns.hpp"
#include "batchsim/errors.hpp"
#include "batchsim/plugin.hpp"
#include "batchsim/settings.hpp"

namespace batchsim {

/// Takes text, piece by piece.
using Writer = std::function<void(std::string_view)>;

/// A stream, such as a log, has no table, and its JSON is JSON Lines. A log cannot be a workbook.
enum class Format { table, csv, json, xlsx, latex };

/// A policy of your own. If `make` is set, it stands for `type.make`.
struct OwnPolicy {
  PolicyType type;
  PolicyMaker make = {};
};

/// The processes that share a query. Each calls `perform` with the same one.
struct Cluster {
  int rank = 0;
  int size = 1;
  /// Replaces the bytes, on every process, with their bitwise or over all processes.
  std::function<void(std::span<std::byte>)> merge_bytes = {};
};

/// The files that `perform` writes, by their paths; "-" is standard output. None appears before all
/// are complete. One that is also an input, or another of them, is refused before any work is done.
struct Files {
  std::optional<std::string> results = {};
  std::optional<std::string> log = {};
  std::optional<std::string> schedule = {};
  std::optional<std::string> scenario = {};
  std::optional<std::string> report = {};
  std::optional<std::string> chart = {};
  std::optional<Format> format = {};  ///< Of the results. By default their ending says it.
  std::string title = {};             ///< The report's title.
  std::string command = {};           ///< What the report shows as the way to make it again.
  /// A line for each order and policy, with when it left. For `run`, `compare`, `sweep` and
  /// `tradeoff`.
  std::optional<std::string> orders = {};
};

class [[gnu::visibility("default")]] Answer;
struct Query;

/// See errors.hpp for what it throws.
[[gnu::visibility("default")]] Answer perform(Command command, const Query& query);

struct Query {
  /// A scenario or a table of orders. With `columns` it only names those in messages, and it may be
  /// empty if the settings describe the orders.
  std::string file = {};
  std::vector<OrderColumn> columns = {};
  std::vector<OrderColumn> forecast_columns = {};  ///< `settings.forecast` then only names them.
  /// These override the file.
  Settings settings = {};
  /// \cond FRONT_ENDS
  /// Settings as text, by key: {"rules.capacity", {"25"}}.
  std::map<std::string, std::vector<std::string>> keys = {};
  /// \endcond
  /// `settings.policies` can name these, and those of the plugins, beside the built-in ones.
  std::vector<OwnPolicy> own_policies = {};
  std::vector<std::string> plugins = {};

  Writer log = {};  ///< Gets every decision of the first replication.
  Format log_format = Format::csv;
  bool ranked = true;   ///< `compare` sorts the rows of each T by rank.
  bool report = false;  ///< Keep what `Answer::report` needs.

  int jobs = 0;  ///< Threads; 0 for one on each core.
  Cluster cluster = {};
  /// Once any thread sets it, `perform` soon throws `Cancelled`.
  const std::atomic<bool>* stop = nullptr;
  /// Called from any thread, with the runs that are done and with all that there are.
  std::function<void(std::size_t, std::size_t)> on_progress = {};
  /// Called with each of `Answer::notes` as soon as it is known.
  std::function<void(const std::string&)> on_note = {};
  /// \cond FRONT_ENDS
  /// Called with the files that will be read, before any is but the scenario.
  std::function<void(const std::vector<std::string>&)> on_inputs = {};
  /// How messages name a setting, or a setting with a value. By default by its key.
  std::function<std::string(std::string_view key, std::string_view value)> spell = {};
  /// \endcond

  Files files = {};
  /// \cond FRONT_ENDS
  /// Called with the name of each table before it is opened. If it gives columns, they stand for
  /// that file; they must outlive the call of `perform`.
  std::function<std::span<const OrderColumn>(const std::string&)> provide_table = {};
  /// An earlier answer to this query, for a report that was not asked for then. The orders that it
  /// read are used, and not read again. If any figure then differs, `perform` throws.
  const Answer* repeats = nullptr;
  /// If not, the table of the command `policies` has only those that most people need.
  bool lists_all_policies = true;
  /// \endcond
};

/// An object of the JSON output, with the same fields. docs/reference/fields.md lists them.
struct [[gnu::visibility("default")]] Fields {
  using Value = std::variant<std::monostate, bool, Count, double, std::string>;
  std::vector<std::pair<std::string, Value>> all;
  /// The fields that are lists of text.
  std::map<std::string, std::vector<std::string>> lists = {};
  /// The fields that are objects.
  struct Object;
  std::vector<Object> objects;
  /// The fields that are lists of objects.
  std::map<std::string, std::vector<Fields>> object_lists = {};

  /// A field that is absent or null is a `std::monostate`.
  const Value& operator[](std::string_view name) const;
  /// These throw `std::out_of_range` unless the field has a value of that kind.
  double number(std::string_view name) const;
  const std::string& text(std::string_view name) const;
  /// Null if the field is absent or null.
  const Fields* object(std::string_view name) const;
};

/// A name and its object. A `std::pair` cannot stand inside the class that it holds.
struct Fields::Object {
  std::string first;
  Fields second;
};

class [[gnu::visibility("default")]] Answer {
 public:
  struct Content;
  explicit Answer(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

  /// The results; for `optimum`, those of each lane, if they were asked for.
  std::vector<Fields> rows() const;
  /// The fields beside the results, such as the optimum's cost.
  Fields summary() const;
  /// The optimum's deliveries.
  std::vector<Fields> schedule() const;
  /// What was read, what was left out, and what deserves a second look.
  const std::vector<std::string>& notes() const;

  void write(const Writer& out, Format format) const;
  void write_schedule(const Writer& out, Format format) const;
  /// What `Files::orders` gets. The query has to have named that file.
  void write_orders(const Writer& out, Format format) const;
  /// For `worst`, a scenario that replays the input with the highest ratio. For `tradeoff`, one
  /// that follows the proposal, or the one hold that was asked for. For `init`, one that reads the
  /// export.
  std::string scenario() const;
  /// For the commands that run policies: an SVG document, and with `Query::report` an HTML page.
  /// `command` is shown there as the way to make it again.
  std::string chart() const;
  /// The same chart as a pgfplots figure.
  std::string chart_for_latex() const;
  std::string report(const std::string& title, const std::string& command) const;
  /// \cond FRONT_ENDS
  const Content& content() const { return *content_; }
  /// \endcond

 private:
  friend Answer perform(Command command, const Query& query);

  std::shared_ptr<const Content> content_;
};

}  // namespace batchsim
