#include "proposal/first_look.hpp"

#include "base/text.hpp"
#include "proposal/habits.hpp"
#include "scenario/orders.hpp"
#include "scenario/settings.hpp"
#include "tables/open_table.hpp"

namespace batchsim {
namespace {

/// Finds the roles of the columns, and tries them by reading the orders.
class Looker {
 public:
  explicit Looker(const Scenario& given)
      : given_(given), table_(given.files.at(0), given.table, given.unit) {}

  FirstLook look() && {
    constexpr std::size_t rows_shown = 8;
    found_.sheets = sheet_names(given_.files[0], given_.table);
    found_.rows = table_.sample.rows;
    found_.rows.resize(std::min(found_.rows.size(), rows_shown));
    find_roles();
    if (const std::optional<Orders> orders = read()) {
      if (orders->scenario().has_history() && orders->rules()->dates()) learn_from_history(*orders);
      found_.notes = orders->notes();
    }
    return std::move(found_);
  }

 private:
  void find_roles() {
    const TableFacts facts(table_);
    for (const ColumnFacts& column : facts.columns)
      found_.columns.push_back({column.name, column.examples()});
    found_.guesses = RoleFinder(
                         table_, facts, [&](std::string_view key) { return given_.has(key); },
                         given_.rules.capacity || given_.tariff)
                         .find();
  }

  void propose(Guess guess) {
    if (!given_.has(guess.key)) found_.guesses.push_back(std::move(guess));
  }

  void show_the_row_of(std::string_view error) {
    if (!error.starts_with(table_.traits().name + ":")) return;
    const auto line = read_decimal(split(error.substr(table_.traits().name.size() + 1), ":")[0]);
    if (!line || static_cast<double>(found_.rows.back().line) >= to_double(*line)) return;
    table_.survey([&](const Rows& row) {
      if (static_cast<double>(row.line()) == to_double(*line))
        found_.rows.push_back({row.line(), {row.cells().begin(), row.cells().end()}});
      return static_cast<double>(row.line()) < to_double(*line);
    });
  }

  std::optional<Orders> read() {
    Scenario all = given_;
    for (const Guess& guess : found_.guesses) {
      if (guess.used) apply_setting(all, guess.key, entries_of(guess.values, guess.key), guess.key);
    }
    try {
      return read_without_prices(all);
    } catch (const InputError& error) {
      if (!error.remedy().all_choices().empty()) throw;
      show_the_row_of(error.what());
      found_.fault = error;
      return std::nullopt;
    }
  }

  /// An export cannot show the first three of these, so they are only suggested.
  void learn_from_history(const Orders& orders) {
    const std::shared_ptr<const Instance> instance = orders.instance(0);
    const ScenarioRules& rules = *orders.rules();
    const Practice& practice = found_.practice.emplace(practice_of(*instance, rules));
    if (const auto gap = likely_departure_gap(*instance, rules); gap && !rules.knows_departures())
      propose({"orders.departure_gap",
               {*gap},
               "many shipped times follow each other closely, like scans. Set this if orders that "
               "are this close left in one vehicle. Without it, tradeoff counts one delivery for "
               "each lane and day",
               false});
    if (const auto handling = likely_handling(*instance, rules);
        handling && !practice.waits.empty() && !rules.has_ready_times())
      propose({"rules.ready_after",
               {to_string(*handling)},
               "the quickest orders left this long after they were placed. If every order is ready "
               "by then, set this, and tradeoff can propose better times to leave",
               false});
    if (instance->absolute && !rules.zone())
      return propose(
          {"rules.time_zone",
           {"Europe/London"},
           "the times are in UTC or have offsets. Name the dock's zone, which tradeoff needs",
           false});
    if (rules.day() == Time{}) return;
    // Shipped dates without a time show no hours.
    const Habits habits(*instance, rules.scale());
    if (habits.minutes == std::set{0} || habits.minutes == std::set{minutes_in_a_day - 1}) return;
    propose({"rules.open",
             {habits.as_opening_hours()},
             "every order left within these hours, so plans keep to them. Widen them if a vehicle "
             "could leave at other times"});
  }

  const Scenario& given_;
  OrderTable table_;
  FirstLook found_;
};

}  // namespace

FirstLook take_a_first_look(const Scenario& scenario) { return Looker(scenario).look(); }

}  // namespace batchsim
