#include "tables/roles/column_roles.hpp"

#include <numeric>

#include "base/text.hpp"
#include "tables/placeholder.hpp"
#include "tables/time_evidence.hpp"

namespace batchsim {
namespace {

constexpr std::size_t most_lanes = 200;
constexpr std::size_t most_states = 30;

/// Whether a column's values are the states of an order, such as "Shipped" and "Pending".
bool holds_states(const ColumnFacts& column) {
  return column.distinct <= most_states &&
         std::ranges::any_of(column.values, [](const ColumnFacts::Value& value) {
           return value.text.size() > 3 && !has_part(value.text, " ") &&
                  (says_not_yet(value.text) || has_word_of(value.text, Topic::cancelled) ||
                   has_word_of(value.text, Topic::arrival));
         });
}

/// The conditions that leave out a column's cancelled orders, if it says which those are.
std::vector<std::string> without_cancelled(const ColumnFacts& column, std::string_view title,
                                           Count rows) {
  std::vector<std::string> tests;
  const bool about_cancelling = has_word_of(title, Topic::cancelled);
  if (about_cancelling && column.holds_times()) {
    for (const std::string& blank : column.blanks) tests.push_back(column.name + "=" + blank);
    for (const auto& [text, its_rows] : column.values) {
      if (is_placeholder(text)) tests.push_back(column.name + "=" + text);
    }
    return tests;
  }
  if (column.distinct > most_states) return {};
  const bool is_a_flag =
      about_cancelling && std::ranges::all_of(column.values, [](const auto& value) {
        return truth_in(value.text).has_value();
      });
  for (const auto& [text, its_rows] : column.values) {
    const bool cancels = is_a_flag ? truth_in(text) == true
                                   : has_word_of(text, Topic::cancelled) &&
                                         (speaks_of(title, Topic::status) || !has_part(text, " "));
    // Most orders stand. So a phrase that most rows have is one like "Not cancelled".
    if (cancels && (2 * its_rows <= rows || (!is_a_flag && !has_part(text, " "))))
      tests.push_back(column.name + "!=" + text);
  }
  return tests;
}

}  // namespace

RoleFinder::RoleFinder(const OrderTable& table, const TableFacts& facts,
                       std::function<bool(std::string_view)> is_given, bool loads_count)
    : table_(table), facts_(facts), is_given_(std::move(is_given)), loads_count_(loads_count) {
  const TableSettings& given = table.settings;
  const auto take = [&](const char* key, const std::vector<std::string>& names) {
    for (const std::string& name : names)
      taken_.insert(roles_[key].emplace_back(
          in_context(table.traits().name, [&] { return find_column(table.sample, name); })));
  };
  take("orders.time_column", given.time_columns);
  take("orders.shipped_column", given.shipped_columns);
  take("orders.due_column", given.due_columns);
  take("orders.ready_column", given.ready_columns);
  take("orders.lane_column", given.lane_columns);
  for (const auto& [key, name] : {std::pair("orders.order_column", given.order_column),
                                  {"orders.load_column", given.load_column},
                                  {"orders.count_column", given.count_column},
                                  {"orders.shipment_column", given.shipment_column},
                                  {"orders.priority_column", given.priority_column}}) {
    if (name) take(key, {*name});
  }
  if (!given.time_columns.empty()) time_ = roles_["orders.time_column"][0];
}

std::vector<Guess> RoleFinder::find() && {
  find_placed();
  find_shipped();
  if (const auto shipped = roles_.find("orders.shipped_column");
      !time_ && shipped != roles_.end()) {
    // The reader would take any other column of times for the time of the order.
    Guess same{"orders.time_column",
               {},
               "no column says when orders were placed, so the shipped time stands for that"};
    for (const std::size_t i : roles_[same.key] = shipped->second)
      same.values.push_back(column(i).name);
    if (!free_where([&](std::size_t i) { return column(i).holds_times(); }).empty())
      guesses_.push_back(same);
  }
  find_due();
  find_cancelled();
  find_order();
  find_lane();
  find_load();
  return std::move(guesses_);
}

RoleFinder::Columns RoleFinder::those_of(Columns some,
                                         const std::function<bool(std::size_t)>& test) {
  std::erase_if(some, std::not_fn(test));
  return some;
}

RoleFinder::Columns RoleFinder::free_where(const std::function<bool(std::size_t)>& test) const {
  Columns all(facts_.columns.size());
  std::iota(all.begin(), all.end(), 0);
  return those_of(
      all, [&](std::size_t i) { return !taken_.contains(i) && column(i).filled > 0 && test(i); });
}

void RoleFinder::settle(const std::string& key, std::size_t chosen, const std::string& why) {
  taken_.insert(chosen);
  roles_[key] = {chosen};
  guesses_.push_back({key, {column(chosen).name}, why});
}

void RoleFinder::suggest(const std::string& key, std::size_t chosen, const std::string& why) {
  guesses_.push_back({key, {column(chosen).name}, why, false});
}

std::vector<Choice> RoleFinder::choices_of(const std::string& key,
                                           const Columns& candidates) const {
  std::vector<Choice> choices;
  for (const std::size_t i : candidates)
    choices.push_back(
        {key,
         {column(i).name},
         fmt::format("{}, such as {}",
                     counted(static_cast<Count>(column(i).distinct), "different value"),
                     some_of(column(i).examples()))});
  return choices;
}

void RoleFinder::ask(const std::string& key, const std::string& question,
                     std::vector<Choice> choices, const std::string& if_none) const {
  if (!if_none.empty()) choices.push_back({key, {"none"}, if_none});
  throw InputError(fmt::format("{}: {}", table_.traits().name, question),
                   {key, "NAME", std::move(choices)});
}

void RoleFinder::find_cancelled() {
  std::vector<std::string> tests;
  for (const std::size_t i : free_where([](std::size_t) { return true; })) {
    const std::vector<std::string> more =
        without_cancelled(column(i), title(i), static_cast<Count>(facts_.rows));
    tests.insert(tests.end(), more.begin(), more.end());
    if (!more.empty()) taken_.insert(i);
  }
  if (!tests.empty() && !is_given_("orders.where"))
    guesses_.push_back({"orders.where", tests, "this leaves out the orders that were cancelled"});
}

bool RoleFinder::rows_share_their_time(std::size_t by) const {
  const auto time = roles_.find("orders.time_column");
  return time != roles_.end() && std::ranges::all_of(time->second, [&](std::size_t i) {
           return facts_.group(by, i).share_agreeing >= 0.95;
         });
}

/// An order's number is no amount, and the rows that share it share their time.
void RoleFinder::find_order() {
  const std::string key = "orders.order_column";
  if (is_given_(key) || is_given_("orders.count_column") || !roles_.contains("orders.time_column"))
    return;
  const std::size_t time = roles_.at("orders.time_column")[0];
  const Columns ids = free_where([&](std::size_t i) {
    return !column(i).holds_times() && !suggests_count(title(i)) &&
           10 * column(i).like_ids >= 9 * column(i).filled &&
           2 * column(i).filled >= column(time).filled && column(i).distinct > 1;
  });
  const auto repeats = [&](std::size_t i) {
    return column(i).filled > static_cast<Count>(column(i).distinct);
  };
  const auto passes = [&](std::size_t i) { return rows_share_their_time(i); };
  const std::string question =
      "are the rows the lines of orders, and which column has the order's number?";
  const std::string if_none = "if each row is an order of its own";

  Columns titled = those_of(ids, [&](std::size_t i) {
    return speaks_only_of(title(i), Topic::order) && !says(i, Topic::about_an_order);
  });
  std::ranges::stable_sort(titled, {},
                           [&](std::size_t i) { return rank_of(title(i), Topic::order); });
  const Columns grouping = those_of(ids, [&](std::size_t i) { return repeats(i) && passes(i); });
  const auto differs_from = [&](std::size_t chosen) {
    return [&, chosen](std::size_t i) { return !facts_.group_alike(i, chosen); };
  };
  if (!titled.empty()) {
    const Columns equals = those_of(titled, [&](std::size_t i) {
      return rank_of(title(i), Topic::order) == rank_of(title(titled[0]), Topic::order);
    });
    if (!passes(titled[0]) || std::ranges::any_of(equals, differs_from(titled[0]))) {
      std::ranges::copy(
          those_of(grouping, [&](std::size_t i) { return std::ranges::count(titled, i) == 0; }),
          std::back_inserter(titled));
      ask(key, question, choices_of(key, titled), if_none);
    }
    if (repeats(titled[0]) || column(titled[0]).filled >= column(time).filled)
      settle(key, titled[0],
             "its title speaks of an order's number, and no number has two times. Rows that share "
             "one count once");
    return;
  }
  if (grouping.empty()) return;
  // A number for each day, such as a batch's, passes the test too.
  const bool one_for_each_day =
      column(time).days_only && facts_.rows > 20 && facts_.group_alike(ids[0], time);
  if (grouping[0] != ids[0] || one_for_each_day)
    ask(key, question, choices_of(key, grouping), if_none);
  settle(
      key, ids[0],
      "the rows that share this number also share their time, so they are the lines of one order");
}

void RoleFinder::find_lane() {
  const std::string key = "orders.lane_column";
  if (is_given_(key)) return;
  const Columns few_valued = free_where([&](std::size_t i) {
    const ColumnFacts& own = column(i);
    const bool amounts = own.like_loads == own.filled && own.like_ids < own.filled;
    return !own.holds_times() && !amounts && own.distinct > 1 && own.distinct <= most_lanes &&
           5 * own.filled > static_cast<Count>(facts_.rows) && !holds_states(own) &&
           !has_one_of(column_key(title(i)), "status bill cost price");
  });
  Columns titled = those_of(few_valued, [&](std::size_t i) { return says(i, Topic::lane); });
  std::ranges::stable_sort(titled, {},
                           [&](std::size_t i) { return rank_of(title(i), Topic::lane); });
  if (titled.empty()) {
    for (const std::size_t i :
         those_of(few_valued, [&](std::size_t each) { return column(each).like_loads == 0; }))
      return suggest(key, i,
                     "all orders are taken to share their vehicles. If each destination has its "
                     "own, name the column that tells them apart");
    return;
  }
  const bool one_candidate =
      std::ranges::all_of(titled, [&](std::size_t i) { return facts_.group_alike(i, titled[0]); });
  if (!one_candidate && column_key(title(titled[0])) != "lane")
    ask(key, "which column tells apart the orders that cannot share a vehicle?",
        choices_of(key, titled), "if all orders can share one");
  settle(key, titled[0],
         fmt::format("its title speaks of a destination or a carrier, and it has {} values",
                     column(titled[0]).distinct));
}

/// Loads that change no figure are set only if they cannot cost a row.
void RoleFinder::find_load() {
  const std::string key = "orders.load_column";
  const Columns titled = is_given_(key) ? Columns() : free_where([&](std::size_t i) {
    return says(i, Topic::load) && !column(i).holds_times() &&
           2 * column(i).like_loads > column(i).filled &&
           !has_one_of(column_key(title(i)), "price cost unit upload");
  });
  if (titled.size() > 1 && loads_count_)
    ask(key, "which column has the load that fills a vehicle?", choices_of(key, titled),
        "if each order counts as 1");
  if (titled.size() == 1 &&
      (loads_count_ || column(titled[0]).like_loads == static_cast<Count>(facts_.rows))) {
    settle(key, titled[0], "its title speaks of a load, and it holds amounts");
  } else if (!titled.empty()) {
    suggest(key, titled[0], "with a capacity or a rate card, name the column of loads");
  }
  if (!roles_.contains(key) || !roles_.contains("orders.order_column") ||
      is_given_("orders.load_per"))
    return;
  const std::size_t load = roles_.at(key)[0];
  const Grouping lines = facts_.group(roles_.at("orders.order_column")[0], load);
  if (lines.repeats > 2 && lines.share_agreeing == 1 && column(load).distinct > 1)
    guesses_.push_back(
        {"orders.load_per",
         {"order"},
         "all the lines of an order have the same load, so it is the load of the whole order"});
}

}  // namespace batchsim
