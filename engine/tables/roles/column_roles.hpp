// Which column of an export plays which part, for `init`. A title proposes a role, and the values
// decide. What they cannot decide is a question: an InputError whose remedy has the choices.
#pragma once

#include <set>

#include "tables/roles/role_words.hpp"
#include "tables/roles/table_facts.hpp"

namespace batchsim {

/// A setting that is proposed, and the evidence for it.
struct Guess {
  std::string key;
  std::vector<std::string> values;
  std::string why;
  bool used = true;  ///< If not, it is only a suggestion, and changes no figure.
};

/// The state of the search for roles.
class RoleFinder {
 public:
  /// `is_given` says whether the user has set a key. With `loads_count`, loads change the figures.
  RoleFinder(const OrderTable& table, const TableFacts& facts,
             std::function<bool(std::string_view)> is_given, bool loads_count);

  std::vector<Guess> find() &&;

 private:
  using Columns = std::vector<std::size_t>;

  const ColumnFacts& column(std::size_t i) const { return facts_.columns[i]; }
  std::string_view title(std::size_t i) const { return table_.sample.name(i); }
  bool says(std::size_t i, Topic topic) const { return speaks_of(title(i), topic); }
  /// The columns that pass the test, of those that have no role yet or of `some`.
  Columns free_where(const std::function<bool(std::size_t)>& test) const;
  static Columns those_of(Columns some, const std::function<bool(std::size_t)>& test);

  void settle(const std::string& key, std::size_t chosen, const std::string& why);
  void suggest(const std::string& key, std::size_t chosen, const std::string& why);
  std::vector<Choice> choices_of(const std::string& key, const Columns& candidates) const;
  /// `if_none` says what the answer "none" means. If it is empty, there is no such answer.
  [[noreturn]] void ask(const std::string& key, const std::string& question,
                        std::vector<Choice> choices, const std::string& if_none = {}) const;

  // These are in time_roles.cpp.
  void find_placed();
  bool is_surely_placed(std::size_t best, const Columns& rivals) const;
  void find_shipped();
  void find_due();
  void settle_time(const std::string& key, std::size_t date, const std::string& why);
  Lead lead_of(std::size_t later) const { return time_ ? facts_.lead(*time_, later) : Lead{}; }

  void find_cancelled();
  void find_order();
  bool rows_share_their_time(std::size_t by) const;
  void find_lane();
  void find_load();

  const OrderTable& table_;
  const TableFacts& facts_;
  std::function<bool(std::string_view)> is_given_;
  std::map<std::string, Columns> roles_;  // By key. A time may have two columns.
  std::set<std::size_t> taken_;
  std::optional<std::size_t> time_;  // When orders were placed.
  std::vector<Guess> guesses_;
  bool loads_count_;
};

}  // namespace batchsim
