// The table of features against what the commands and the policies really do, and against its page.

#include <doctest/doctest.h>

#include <batchsim/dispatcher.hpp>
#include <fstream>
#include <sstream>

#include "base/text.hpp"
#include "registry.hpp"
#include "study/policy_support.hpp"

namespace batchsim::test {
namespace {

/// Six orders in two lanes.
Query query_with(Use use, Features features) {
  const auto file = [](const char* name) {
    return std::string(SOURCE_DIR "/tests/tools/files/") + name;
  };
  const std::array<decltype(Query::keys), 23> keys_of_feature{{
      {{"rules.open", {"0-2"}}, {"rules.period", {"5"}}},
      {{"rules.capacity", {"3"}}},
      {{"rules.max_wait", {"4"}}},
      {{"rules.ready_after", {"1"}}},
      {{"orders.loads", {"1", "2", "1", "3", "1", "2"}}},
      {{"orders.priorities", {"1", "5", "1", "0.5", "1", "1"}}},
      {{"tariff", {file("card.csv")}}},
      {{"rules.lanes", {file("lanes.csv")}}},
      {{"trip_cost", {"8"}}},
      {{"orders.processing", {"1", "1", "2", "1", "1", "1"}}},
      {{"orders.shipped", {"6", "6", "6", "21", "21", "21"}}},
      {{"lookahead", {"3"}}},
      {{"window", {"next"}}},
      {{"forecast", {file("forecast.csv")}}},
      {{"forecast_noise", {"0.5"}}},
      {{"volume", {"2"}}},
      {{"fleet", {"2"}}, {"round_trip", {"6"}}},
      {{"hire_cost", {"40"}}, {"fleet", {"1"}}, {"round_trip", {"6"}}},
      {{"late_fine", {"3"}}, {"rules.max_wait", {"4"}}},
      {{"time_per_load", {"1"}}, {"fleet", {"2"}}, {"round_trip", {"6"}}},
      {{"wait_ends", {"return"}}, {"fleet", {"2"}}, {"round_trip", {"6"}}},
      {{"delivery_cost", {"0"}}, {"fleet", {"2"}}, {"round_trip", {"6"}}},
      {{"delay_shape", {"power=2"}}},
  }};
  Query query{.settings = {.delivery_cost = 10, .policies = {"adaptive"}}, .jobs = 1};
  query.keys = {{"orders.times", {"0", "1", "3", "12", "13", "19"}},
                {"orders.lanes", {"A", "B", "A", "A", "B", "A"}}};
  if (use == Use::advise) query.keys["now"] = {"14"};
  if (use == Use::tradeoff) {
    query.settings.policies = {"balance"};
    query.settings.curves = true;
  }
  if (features.has_any(Feature::free_deliveries | Feature::delay_shape))
    query.settings.policies = {"timeout:wait=2"};
  for (const FeatureRow& row : feature_rows()) {
    const auto& keys = keys_of_feature.at(static_cast<std::size_t>(row.feature));
    if (features.has_any(row.feature)) query.keys.insert(keys.begin(), keys.end());
  }
  // A fleet alone cannot keep a promise.
  if (features.has_any(Feature::fleet) && features.has_any(Feature::promises))
    query.keys["hire_cost"] = {"40"};
  if (features.has_any(batch_servers) && features.has_any(Feature::promises))
    query.keys["late_fine"] = {"3"};
  return query;
}

/// Checks that it gives an answer that could be right.
void put_to_use(Use use, const Query& query) {
  if (use == Use::dispatcher) {
    Dispatcher dock(query);
    dock.add({.time = 0, .lane = "A"});
    dock.add({.time = 1, .lane = "B"});
    REQUIRE(dock.close().size() == 2);
    return;
  }
  constexpr std::array commands{Command::run,      Command::frontier, Command::tune,
                                Command::tradeoff, Command::bounds,   Command::advise};
  const std::vector<Fields> rows =
      perform(commands.at(static_cast<std::size_t>(use)), query).rows();
  REQUIRE(!rows.empty());
  if (use != Use::study) return;
  REQUIRE(rows[0].number("ratio") >= 1);
  REQUIRE(rows[0].number("optimum") ==
          doctest::Approx(perform(Command::optimum, query).summary().number("cost")));
}

template <class Work>
std::string refusal_of(Work work) {
  try {
    work();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "";
}

std::string table_row(const std::vector<std::string>& cells) {
  return "| " + joined(cells, " | ") + " |\n";
}

std::string feature_table() {
  std::string table = "| feature | not together with | refused by |\n|---|---|---|\n";
  for (const FeatureRow& row : feature_rows()) {
    std::vector<std::string> others;
    std::vector<std::string> uses;
    for (const FeatureRow& other : feature_rows()) {
      if (row.excludes.has_any(other.feature) || other.excludes.has_any(row.feature))
        others.emplace_back(other.name);
    }
    for (const UseRow& use : use_rows()) {
      if (use.refuses.has_any(row.feature))
        uses.push_back(has_part(use.name, " ") ? std::string(use.name)
                                               : fmt::format("`{}`", use.name));
    }
    table += table_row({std::string(row.name), joined(others, ", "), joined(uses, ", ")});
  }
  return table;
}

}  // namespace

TEST_CASE("each pair of features works in each command or is refused by name") {
  for (const Use use : {Use::study, Use::frontier, Use::tune, Use::tradeoff, Use::bounds,
                        Use::advise, Use::dispatcher}) {
    for (const FeatureRow& a : feature_rows()) {
      for (const FeatureRow& b : feature_rows().first(static_cast<std::size_t>(a.feature) + 1)) {
        // Each of these comes with a fleet or with promises, which may be refused first.
        const Features with_a_fleet = Feature::hiring | batch_servers;
        const Features with =
            (a.feature | b.feature).has_any(with_a_fleet) ? Feature::fleet : Feature::promises;
        const bool implies = (a.feature | b.feature).has_any(with_a_fleet | Feature::fines);
        INFO(row_of(use).name, " with ", a.name, " and ", b.name);
        const std::string refusal =
            refusal_of([&] { put_to_use(use, query_with(use, a.feature | b.feature)); });
        const Features refused = row_of(use).refuses;
        // A dispatcher takes no orders from its scenario, and so no shipped times.
        const bool apart = a.excludes.has_any(b.feature) &&
                           !(use == Use::dispatcher && b.feature == Feature::history);
        INFO(refusal);
        if (implies && (refused.has_any(with | a.feature | b.feature) || apart)) {
          CHECK(has_part(refusal, "cannot be used"));
        } else if (refused.has_any(a.feature | b.feature)) {
          CHECK(has_part(refusal, row_of(use).name));
          CHECK(((refused.has_any(a.feature) && has_part(refusal, a.name)) ||
                 (refused.has_any(b.feature) && has_part(refusal, b.name))));
        } else if (apart) {
          CHECK((has_part(refusal, a.name) && has_part(refusal, b.name)));
        } else {
          CHECK(refusal.empty());
        }
      }
    }
  }
}

TEST_CASE("each policy works with each feature or ignores or refuses it by name") {
  const Catalog catalog(policies::built_in());
  for (const PolicyType& type : catalog.types()) {
    const bool is_history = type.stands_for == StandsFor::history;
    Features needs;
    needs.add(Feature::forecast, type.foresight == Foresight::required);
    needs.add(Feature::history, is_history);
    const auto run = [&](Features features) {
      Query query = query_with(Use::study, features);
      query.settings.policies = {type.name};
      return perform(Command::run, query);
    };
    for (const FeatureRow& row : feature_rows()) {
      INFO(type.name, " with ", row.name);
      const Features all =
          row.feature == Feature::noise && !is_history ? row.feature : needs | row.feature;
      if (type.refuses.has_any(row.feature)) {
        const bool comes_with_others =
            (Feature::hiring | Feature::fines | batch_servers).has_any(row.feature) ||
            row.excludes.has_any(needs);
        CHECK(has_part(refusal_of([&] { run(all); }),
                       comes_with_others ? "cannot be used" : row.name));
        continue;
      }
      // The one needs orders of its own kind, and the other a feature that excludes this one.
      if (type.name == "canonical" ||
          (is_history &&
           (Feature::two_stages | Feature::volume | batch_servers).has_any(row.feature)))
        continue;
      // The defaults of their parameters weigh the sum of the waits against D.
      if ((Feature::free_deliveries | Feature::delay_shape).has_any(row.feature) &&
          is_one_of(type.name, "quantity timeout periodic")) {
        CHECK(has_part(refusal_of([&] { run(all); }), row.name));
        continue;
      }
      const Answer answer = run(all);
      const bool noted = std::ranges::any_of(answer.notes(), [&](const std::string& note) {
        return has_part(note, type.name + " ignores " + std::string(row.name));
      });
      CHECK(noted == ignores(type, row.feature));
      if (noted) CHECK(answer.rows()[0].number("cost") == run(needs).rows()[0].number("cost"));
    }
  }
}

TEST_CASE("the list of policies has each built-in one once") {
  for (const PolicyType& type : policies::built_in().types) {
    const auto lists_it = [&](const policies::Listing& group) {
      return is_one_of(type.name, group.names);
    };
    CHECK_MESSAGE(std::ranges::count_if(policies::listings(), lists_it) == 1, type.name);
  }
}

TEST_CASE("the page of features has the table as it is declared") {
  std::ostringstream page;
  page << std::ifstream(SOURCE_DIR "/docs/reference/features.md").rdbuf();
  const std::string table = feature_table();
  CHECK_MESSAGE(has_part(page.view(), table + "\n"), "it should have\n", table);
}

}  // namespace batchsim::test
