// All that the command line does, for a program. Link with batchsim::batchsim.
//
//   const Query query{.file = "orders.csv", .settings = {.delivery_cost = 40}};
//   for (const Fields& row : perform(Command::sweep, query).rows())
//     std::cout << row.number("ratio") << '\n';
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

/// A function that receives output, one piece of text at a time.
using Writer = std::function<void(std::string_view)>;

/// The formats of results. A log is CSV or, for `json`, JSON Lines. A schedule or a list of orders
/// may also be a workbook.
enum class Format { table, csv, json, xlsx, latex };

/// A policy of your own. If `make` is set, it is used in place of `type.make`.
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

/// The paths of the files that `perform` writes; "-" is standard output. No file appears until all
/// are complete. A path that is also an input, or is used twice, is refused before any work is
/// done.
struct Files {
  std::optional<std::string> results = {};
  std::optional<std::string> log = {};
  std::optional<std::string> schedule = {};
  std::optional<std::string> scenario = {};
  std::optional<std::string> report = {};
  std::optional<std::string> chart = {};
  std::optional<Format> format =
      {};                  ///< The format of `results`. By default the file's ending decides.
  std::string title = {};  ///< The report's title.
  std::string command =
      {};  ///< The command line that the report shows, so that a reader can make it again.
  /// A line for each order and policy, with when it left. For `run`, `compare`, `sweep` and
  /// `tradeoff`.
  std::optional<std::string> orders = {};
};

class [[gnu::visibility("default")]] Answer;
struct Query;

/// Carries out a command. errors.hpp lists what this can throw.
[[gnu::visibility("default")]] Answer perform(Command command, const Query& query);

struct Query {
  /// The path of a scenario or of a table of orders. If `columns` are given, this is only their
  /// name in messages. It may be empty if the settings describe the orders.
  std::string file = {};
  std::vector<OrderColumn> columns = {};
  std::vector<OrderColumn> forecast_columns =
      {};  ///< A forecast in memory. `settings.forecast` is then only its name.
  /// Settings that override those of the scenario file.
  Settings settings = {};
  /// \cond FRONT_ENDS
  /// Settings as text, by key: {"rules.capacity", {"25"}}.
  std::map<std::string, std::vector<std::string>> keys = {};
  /// \endcond
  /// Policies that `settings.policies` can name, beside the built-in ones and those of the plugins.
  std::vector<OwnPolicy> own_policies = {};
  std::vector<std::string> plugins = {};

  Writer log = {};  ///< Gets every decision of the first replication.
  Format log_format = Format::csv;
  bool ranked = true;   ///< `compare` sorts the rows of each T by rank.
  bool report = false;  ///< Keep what `Answer::report` needs.

  int jobs = 0;  ///< Threads; 0 for one on each core.
  Cluster cluster = {};
  /// If any thread sets this flag, `perform` soon throws `Cancelled`.
  const std::atomic<bool>* stop = nullptr;
  /// Called from any thread, with the number of runs that are done and the number in all.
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
  /// If false, the table of the command `policies` has only those that most people need.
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

  /// The rows of results. For `optimum` there is one for each lane, if `by_lane` is set.
  std::vector<Fields> rows() const;
  /// The fields beside the results, such as the optimum's cost.
  Fields summary() const;
  /// The optimum's deliveries.
  std::vector<Fields> schedule() const;
  /// What was read, what was left out, and what deserves a second look.
  const std::vector<std::string>& notes() const;

  void write(const Writer& out, Format format) const;
  void write_schedule(const Writer& out, Format format) const;
  /// Writes when each order left. The query must have set `Files::orders`.
  void write_orders(const Writer& out, Format format) const;
  /// For `worst`, a scenario that replays the input with the highest ratio. For `tradeoff`, one
  /// that follows the proposal, or the one hold that was asked for. For `init`, one that reads the
  /// export.
  std::string scenario() const;
  /// The main chart, as an SVG document. Only the commands that run policies have one.
  std::string chart() const;
  /// The main chart, as a pgfplots figure.
  std::string chart_for_latex() const;
  /// The report, as an HTML page that shows `command` as the way to make it again. The query must
  /// have set `report`.
  std::string report(const std::string& title, const std::string& command) const;
  /// \cond FRONT_ENDS
  const Content& content() const { return *content_; }
  /// \endcond

 private:
  friend Answer perform(Command command, const Query& query);

  std::shared_ptr<const Content> content_;
};

}  // namespace batchsim
