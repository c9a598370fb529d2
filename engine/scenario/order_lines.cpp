#include "scenario/order_lines.hpp"

#include <algorithm>

namespace batchsim {
namespace {

constexpr auto sum_of = [](Wide a, Wide b) { return a + b; };
constexpr auto greater_of = [](Wide a, Wide b) { return std::max(a, b); };

}  // namespace

OrderLines::Merged* OrderLines::ByName::part_for(const std::string& name, const Merged& added,
                                                 const InstanceBuilder& builder) {
  const auto [first, is_new] = first_parts.try_emplace(name, orders.size());
  for (std::size_t part = first->second; !is_new; part = orders[part].next) {
    Merged& merged = orders[part];
    if (builder.is_blank(merged.order.lane)) merged.order.lane = added.order.lane;
    if (merged.order.lane == added.order.lane || builder.is_blank(added.order.lane)) return &merged;
    if (merged.next != 0) continue;
    merged.next = orders.size();
    break;
  }
  orders.push_back({added.order, added.line, added.table});
  return nullptr;
}

void OrderLines::add(const std::string& name, const Order& line, Count line_number) {
  if (line.load != Order::no_load) compare_loads(name, line.load);
  Merged* const known = table_.part_for(name, {line, line_number, tables_}, builder_);
  if (known == nullptr) return;
  const Load whole = std::max(known->order.load, line.load);
  known->order.merge(line, sum_of);
  if (load_per_order_) known->order.load = whole;
}

void OrderLines::compare_loads(const std::string& name, Load load) {
  if (loads_differ_) return;
  const auto [first, added] = line_loads_.try_emplace(name, load);
  if (added) return;
  ++same_loads_;
  if (first->second == load) return;
  if (load_per_order_)
    refuse("the load is that of the whole order, but an earlier line of {} has a different load",
           quote(name));
  loads_differ_ = true;
}

void OrderLines::end_table() {
  std::deque<Merged>& parts = table_.orders;
  for (const auto& [name, first] :
       table_.first_parts) {  // A part without a time has that of the others.
    Time time = never;
    for (const bool fill : {false, true}) {
      std::size_t part = first;
      do {
        Order& order = parts[part].order;
        time = std::min(time, order.release);
        if (fill && order.release == never) order.release = time;
      } while ((part = parts[part].next) != 0);
    }
  }
  line_loads_.clear();
  if (tables_++ == 0) return std::swap(all_, table_);

  std::vector<const std::string*> names(parts.size());
  for (const auto& [name, first] : table_.first_parts) {
    names[first] = &name;
    for (std::size_t part = parts[first].next; part != 0; part = parts[part].next)
      names[part] = &name;
  }
  for (std::size_t part = 0; part < parts.size(); ++part) {
    Merged* const known = all_.part_for(*names[part], parts[part], builder_);
    if (known == nullptr) continue;
    ++repeated_;
    known->order.merge(parts[part].order, greater_of);
  }
  table_ = {};
}

}  // namespace batchsim
