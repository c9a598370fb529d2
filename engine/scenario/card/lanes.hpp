// Which of the orders' lanes the rows of a rate card are for.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "scenario/card/titles.hpp"
#include "tables/side_table.hpp"

namespace batchsim::card {

/// The cells that name a lane: one for each column that does so.
using LaneCells = std::vector<std::string>;

/// The lanes that the orders have.
struct OrderLanes {
  std::vector<std::string> titles;
  std::vector<LaneCells> lanes;
};

/// Whether the cell stands for any lane, as "*" does.
bool is_wildcard(std::string_view cell);

class LaneMatcher {
 public:
  /// Without `orders`, the lanes are the card's own, as it writes them.
  explicit LaneMatcher(std::optional<OrderLanes> orders) : orders_(std::move(orders)) {}

  /// Gives the role `lane` to the columns that hold the orders' lanes, and takes it from the
  /// others. The columns in `named` keep the role that the user gave them.
  void find_columns(const SideTable& table, std::vector<Title>& titles,
                    const std::vector<std::size_t>& named);
  /// For a card whose lanes are in its titles. They come after any in its columns.
  void add_titles(const std::vector<std::string>& titles);

  bool knows_no_orders() const { return !orders_; }
  const std::vector<std::size_t>& columns() const { return columns_; }

  /// For each lane's name, the keys whose rows it takes. A key has a cell for each of `columns`,
  /// and then any title. The rows for all lanes are under "".
  std::map<std::string, std::vector<LaneCells>> match(const std::vector<LaneCells>& keys) const;

 private:
  /// A part is one of the orders' columns or, after those, their whole name.
  std::size_t parts() const { return orders_ ? orders_->titles.size() + 1 : 0; }
  static std::string part_of(const LaneCells& lane, std::size_t part);
  std::size_t matches(const std::vector<std::string>& cells, std::size_t part) const;
  std::size_t best_part(const std::vector<std::string>& cells) const;

  std::optional<OrderLanes> orders_;
  std::vector<std::size_t> columns_;
  std::vector<std::size_t> parts_;  // For each cell of a key.
  bool in_titles_ = false;
};

}  // namespace batchsim::card
