// The shape of a rate card: its header, its rows of prices, and the role of every column.
#pragma once

#include "scenario/card/lanes.hpp"
#include "scenario/scenario.hpp"

namespace batchsim::card {

class Layout {
 public:
  /// `orders` is called only if the card's lanes have to be matched with theirs. Throws an
  /// InputError if a column that may bear on a price has no role.
  Layout(const Scenario& scenario, const std::function<std::optional<OrderLanes>()>& orders,
         std::vector<Note>& notes);

  /// Only the rows of prices. A name that is written once is filled in on the rows below it.
  SideTable table;
  std::vector<Title> titles;
  LaneMatcher lanes{std::nullopt};
  /// Its titles are ours, so its cells mean just what the manual says and nothing is inferred.
  bool literal = false;
  /// What a line above the header says of the prices, such as "EUR per 100 kg".
  Units heading = {};

  std::vector<std::size_t> columns(Role role) const;
  bool has(Role role) const { return !columns(role).empty(); }

 private:
  void join_a_second_header();
  void take_out_remarks();
  void read_titles(const std::vector<Condition>& roles);
  void fill_down();
  void check_it_is_one_table(const std::vector<std::size_t>& chosen) const;
  void find_roles_by_cells();
  void check_roles() const;

  std::vector<Note>& notes_;
  std::map<Count, Count> under_other_headers_;  // The lines of such rows, and of their headers.
  std::vector<std::size_t> named_;              // By the user.
  std::optional<Role> rest_;  // What the user gives to the columns that have none.
};

/// Whether the cell has no price and says so, as "on request" does.
bool has_no_price(std::string_view cell);
/// What the cell says if it is nothing but units, such as "EUR" or "per kg".
std::optional<Units> only_units(std::string_view cell);
/// Whether it is a dash, which is as good as empty.
bool is_dash(std::string_view cell);

}  // namespace batchsim::card
