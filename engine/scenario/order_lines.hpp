#pragma once

#include <deque>
#include <string>
#include <unordered_map>

#include "scenario/order_book.hpp"

namespace batchsim {

/// Makes one order of the lines that share a name and a lane. It has their earliest time and due
/// time, their latest shipped time, and the sum of their loads and processing. A line without a
/// lane belongs to the order's first one.
class OrderLines {
 public:
  struct Merged {
    Order order;
    Count line = 0;        ///< Its first.
    std::size_t next = 0;  ///< The part of the same order in another lane, or 0.
  };

  explicit OrderLines(const OrderBook& book) : book_(book) {}

  void add(const std::string& name, const Order& line, Count line_number);
  /// In the order of their first lines.
  const std::deque<Merged>& orders();

 private:
  const OrderBook& book_;
  std::unordered_map<std::string, std::size_t> by_name_;
  std::deque<Merged> orders_;
};

}  // namespace batchsim
