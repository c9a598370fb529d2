#include "scenario/order_lines.hpp"

#include <algorithm>

namespace batchsim {
namespace {

void merge_line(Order& order, const Order& line) {
  order.time = std::min(order.time, line.time);
  order.due = std::min(order.due, line.due);
  order.processing = std::min(order.processing + line.processing, limits::latest_departure);
  if (line.load) order.load = order.load.value_or(0) + *line.load;
  if (line.shipped != never && (order.shipped == never || line.shipped > order.shipped)) {
    order.shipped = line.shipped;
    order.placed_by = line.placed_by;
    if (line.shipment != 0) order.shipment = line.shipment;
  }
  if (order.shipment == 0) order.shipment = line.shipment;
}

}  // namespace

void OrderLines::add(const std::string& name, const Order& line, Count line_number) {
  const auto [first, added] = by_name_.try_emplace(name, orders_.size());
  for (std::size_t part = first->second; !added; part = orders_[part].next) {
    Merged& merged = orders_[part];
    if (book_.is_blank(merged.order.lane)) merged.order.lane = line.lane;
    if (merged.order.lane == line.lane || book_.is_blank(line.lane))
      return merge_line(merged.order, line);
    if (merged.next != 0) continue;
    merged.next = orders_.size();
    break;
  }
  orders_.push_back({line, line_number});
}

const std::deque<OrderLines::Merged>& OrderLines::orders() {
  for (const auto& [name, first] : by_name_) {  // A part without a time has that of the others.
    Time time = never;
    for (const bool fill : {false, true}) {
      std::size_t part = first;
      do {
        Order& order = orders_[part].order;
        time = std::min(time, order.time);
        if (fill && order.time == never) order.time = time;
      } while ((part = orders_[part].next) != 0);
    }
  }
  return orders_;
}

}  // namespace batchsim
