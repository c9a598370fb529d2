#include "proposal/first_look.hpp"

#include <chrono>
#include <cmath>

#include "base/text.hpp"
#include "proposal/habits.hpp"
#include "scenario/orders.hpp"
#include "scenario/settings.hpp"
#include "tables/open_table.hpp"

namespace batchsim {
namespace {

double span_of(const Orders& orders) {
  const std::shared_ptr<const Instance> instance = orders.instance(0);
  Time first = never;
  Time last;
  for (const Lane& lane : instance->lanes) {
    first = std::min(first, lane.points().front().time);
    last = std::max(last, lane.points().back().time);
  }
  return orders.scale().in_units(last - first);
}

/// Tries its guesses by reading the orders with them, and mends what that shows.
class Looker {
 public:
  /// `reading` says which order of day and month to take, where the file allows several.
  Looker(const Scenario& given, std::size_t reading) : given_(given), reading_(reading) {}

  /// How many such orders there were.
  std::size_t readings() const { return readings_; }
  /// From the first order to the last. It is infinite if they cannot be read.
  double span() const { return span_; }

  FirstLook look() {
    const std::string& file = given_.files.at(0);
    found_.sheets = sheet_names(file, given_.table);
    open_table(file);
    for (Guess& guess : std::exchange(guesses(), {})) propose(std::move(guess));
    for (Guess& guess : earlier_) propose(std::move(guess));
    propose({"break_even",
             {"24"},
             "a stand-in for your prices: the wait of one order that is worth a delivery. tradeoff "
             "does not need it",
             true,
             false});
    std::optional<Orders> orders = read();
    if (orders && orders->scenario().has_history() && orders->rules()->dates())
      learn_from_history(*orders);
    if (orders) found_.notes = orders->notes();
    if (orders) span_ = span_of(*orders);
    return std::move(found_);
  }

 private:
  std::vector<Guess>& guesses() { return found_.roles.guesses; }
  bool is_set(const std::string& key) {
    return given_.has(key) || std::ranges::any_of(guesses(), [&](const Guess& guess) {
             return guess.used && guess.key == key;
           });
  }
  bool propose(Guess guess) {
    const bool priced = guess.key == "break_even" && (given_.delivery_cost || given_.tariff);
    if (is_set(guess.key) || priced ||
        (guess.key == "orders.order_column" && given_.table.count_column))
      return false;
    guesses().push_back(std::move(guess));
    return true;
  }

  Scenario scenario() {
    Scenario all = given_;
    for (const Guess& guess : guesses()) {
      if (guess.used) apply_setting(all, guess.key, entries_of(guess.values, guess.key), guess.key);
    }
    return all;
  }

  void open_table(const std::string& file) {
    constexpr std::size_t rows_shown = 8;
    try {
      table_.emplace(file, given_.table, given_.unit);
    } catch (const InputError& error) {
      if (!settle(error)) throw;
      table_.emplace(file, scenario().table, given_.unit);
    }
    earlier_ = std::move(guesses());
    found_.roles = guess_roles(*table_);
    found_.rows = table_->sample.rows;
    found_.rows.resize(std::min(found_.rows.size(), rows_shown));
  }

  /// The first of the values that an error offers, or one that will do for now.
  std::string value_for(const Remedy& remedy) {
    using namespace std::chrono;
    if (remedy.key == "orders.date_order") {
      const std::vector<std::string_view> orders = split(remedy.value, "|");
      readings_ = orders.size();
      return std::string(orders[reading_ % readings_]);
    }
    if (remedy.key == "orders.skip_bad_rows") return "true";
    if (remedy.key == "rules.time_zone") return "";
    if (remedy.key == "orders.year")
      return std::to_string(
          static_cast<int>(year_month_day(floor<days>(system_clock::now())).year()));
    if (remedy.key == "orders.sheet" && !found_.sheets.empty()) return found_.sheets[0];
    const std::string first = remedy.value.substr(0, remedy.value.find_first_of("|, "));
    return first == lower_case(first) && !remedy.key.ends_with("_column") ? first : "";
  }

  /// Returns whether it has changed anything.
  bool settle(const InputError& error) {
    const std::string_view text = error.what();
    show_the_row_of(text);
    if (const auto stand_in = std::ranges::find(guesses(), "break_even", &Guess::key);
        has_part(text, "times D") && stand_in != guesses().end() &&
        stand_in->values[0].size() < 12) {
      stand_in->values[0] += "000";
      return true;
    }
    // A column that is only a guess is given up before any row is.
    for (Guess& guess : guesses()) {
      const bool optional = is_one_of(guess.key, "orders.load_column orders.due_column") ||
                            (error.remedy().key.empty() && guess.key.ends_with("_column") &&
                             guess.key != "orders.time_column");
      if (!guess.used || !optional || !has_part(text, quote(guess.values[0]))) continue;
      guess = {guess.key, guess.values, fmt::format("it could not be used: {}", text), false,
               false};
      return true;
    }
    const Remedy& remedy = error.remedy();
    const std::string value = value_for(remedy);
    return !value.empty() &&
           propose({remedy.key,
                    {value},
                    fmt::format("{}{}", text,
                                has_part(remedy.value, "|") ? "; it may be " + remedy.value : ""),
                    true,
                    false});
  }

  void show_the_row_of(std::string_view error) {
    if (!table_ || !error.starts_with(table_->traits().name + ":")) return;
    const auto line = read_decimal(split(error.substr(table_->traits().name.size() + 1), ":")[0]);
    if (!line || static_cast<double>(found_.rows.back().line) >= to_double(*line)) return;
    table_->survey([&](const Rows& row) {
      if (static_cast<double>(row.line()) == to_double(*line))
        found_.rows.push_back({row.line(), {row.cells().begin(), row.cells().end()}});
      return static_cast<double>(row.line()) < to_double(*line);
    });
  }

  std::optional<Orders> read() {
    for (;;) {
      try {
        return Orders(scenario());
      } catch (const InputError& error) {
        if (settle(error)) continue;
        found_.fault = error.what();
        return std::nullopt;
      }
    }
  }

  /// An export cannot show these facts, so they are only suggested.
  void learn_from_history(const Orders& orders) {
    const std::shared_ptr<const Instance> instance = orders.instance(0);
    const ScenarioRules& rules = *orders.rules();
    const auto suggest = [&](const char* key, std::string value, const char* why) {
      propose({key, {std::move(value)}, why, false, false});
    };
    const Practice& practice = found_.practice.emplace(practice_of(*instance, rules));
    if (const auto gap = likely_departure_gap(*instance, rules); gap && !rules.knows_departures())
      suggest("orders.departure_gap", *gap,
              "many shipped times follow each other closely, like scans. If those that are this "
              "close left in one vehicle, set "
              "this. Without it, tradeoff counts one delivery for each lane and day");
    if (const auto handling = likely_handling(*instance, rules);
        handling && !practice.waits.empty() && !rules.has_ready_times())
      suggest("rules.ready_after", to_string(*handling),
              "the quickest orders left this long after they were placed. If every order is ready "
              "by then, set this, and "
              "tradeoff can propose better times to leave");
    if (instance->absolute && !rules.zone()) {
      suggest("rules.time_zone", "Europe/London",
              "the times are in UTC or have offsets. Name the dock's zone, which tradeoff needs");
      return;
    }
    if (rules.day() == Time{}) return;
    // Shipped dates without a time show no hours.
    const Habits habits(*instance, rules.scale());
    if (habits.minutes == std::set{0} || habits.minutes == std::set{minutes_in_a_day - 1}) return;
    propose({"rules.open",
             {habits.as_opening_hours()},
             "everything left within these hours; widen them to when a vehicle could leave",
             true,
             false});
  }

  const Scenario& given_;
  std::size_t reading_;
  std::size_t readings_ = 1;
  double span_ = HUGE_VAL;
  FirstLook found_;
  std::optional<OrderTable> table_;
  std::vector<Guess> earlier_;  // Those that it took to open the table.
};

}  // namespace

/// Day and month that are swapped spread the orders over the year, so the shortest span is the
/// likeliest.
FirstLook take_a_first_look(const Scenario& scenario) {
  Looker first(scenario, 0);
  FirstLook best = first.look();
  double least = first.span();
  for (std::size_t reading = 1; reading < first.readings(); ++reading) {
    Looker other(scenario, reading);
    FirstLook look = other.look();
    if (other.span() < least) best = std::move(look);
    least = std::min(least, other.span());
  }
  return best;
}

}  // namespace batchsim
