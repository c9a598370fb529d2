#include "study/order_trace.hpp"

#include <algorithm>

namespace batchsim {
namespace {

/// A lane's orders in the order of loading, and how far they have left.
struct Line {
  Line(const Lane& lane, const ScenarioRules& rules) : orders(lane.details().history) {
    const Queue queue = lane.queue();
    OpeningHours hours(queue.rules);
    for (std::size_t i = 0, size = orders.empty() ? queue.size() : 0; i < size; ++i) {
      Order& order = orders.emplace_back();
      static_cast<Lot&>(order) = queue.lot(i, hours);
      order.placed = order.release - rules.ready_after();
    }
    const auto as_queued = [singly = rules.queues_singly(lane.name())](Lot lot) {
      if (singly) lot.load = lot.count = 1;
      return lot;
    };
    std::ranges::stable_sort(orders, [&](const Order& a, const Order& b) {
      return queue.plain() ? a.release < b.release : loads_before(as_queued(a), as_queued(b));
    });
  }

  std::vector<Order> orders;
  QueueFront front;
  Count gone = 0;
  Count deliveries = 0;
};

class Tracer final : public Observer {
 public:
  Tracer(const Lane& lane, const ScenarioRules& rules,
         const std::function<void(const Leaving&)>& visit, Observer* next)
      : lane_(lane), visit_(visit), next_(next) {
    for (const Lane& stop : lane.stops()) lines_.emplace_back(stop, rules);
  }

  void departed(Wake wake, const Departure& departure) override {
    if (next_ != nullptr) next_->departed(wake, departure);
    if (departure.cause == Cause::history) return;
    const Delivery& delivery = departure.delivery;
    Line& line = lines_[delivery.stop];
    // Vehicles that leave as one are alike, unless they share one order.
    const Count parts = lane_.stops()[delivery.stop].rules().loads ? 1 : delivery.vehicles;
    for (Count part = 1; part <= parts; ++part) {
      line.front.take(line.orders, delivery.orders / parts, [&](const Order& order, Count count) {
        visit_({order, count, line.gone, delivery.stop, delivery.time, line.deliveries + part,
                departure.under_way});
        line.gone += count;
      });
    }
    line.deliveries += delivery.vehicles;
  }

  /// History does not go by the queue, so each order's own record says when it left.
  void visit_history() {
    for (std::size_t stop = 0; stop < lines_.size(); ++stop) {
      const auto key = [](const Order& order) { return std::pair(order.shipped, order.shipment); };
      std::vector<std::pair<Time, std::uint32_t>> deliveries;
      for (const Order& order : lane_.stops()[stop].details().history) {
        if (deliveries.empty() || deliveries.back() != key(order)) deliveries.push_back(key(order));
      }
      Count number = 0;
      for (const Order& order : lines_[stop].orders) {
        const auto own = std::lower_bound(deliveries.begin(), deliveries.end(), key(order));
        visit_({order, order.count, number, stop, order.shipped, own - deliveries.begin() + 1});
        number += order.count;
      }
    }
  }

 private:
  const Lane& lane_;
  const std::function<void(const Leaving&)>& visit_;
  Observer* next_;
  std::vector<Line> lines_;
};

}  // namespace

void trace_orders(const Study& study, const Cell& cell, const Instance& instance, std::size_t lane,
                  const std::function<void(const Leaving&)>& visit, Observer* observer) {
  const Lane& orders = instance.lanes[lane];
  Tracer tracer(orders, *study.rules, visit, observer);
  run_cell(study, cell, instance, {0, lane}, &tracer);
  if (study.policy_on(orders.stops()[0].name(), *cell.policy).replays_history())
    tracer.visit_history();
}

double mean_handling(std::span<const Lane> lanes, const ScenarioRules& rules, bool as_shipped) {
  Cost sum;
  Count orders = 0;
  for (const Lane& lane : lanes) {
    for (const Lane& stop : lane.stops()) {
      orders += stop.orders();
      if (stop.details().history.empty()) sum += stop.orders() * rules.ready_after();
      for (const Order& order : stop.details().history)
        sum +=
            order.count *
            ((as_shipped ? std::min(order.release, order.shipped) : order.release) - order.placed);
    }
  }
  return rules.scale().in_units(sum) / static_cast<double>(orders);
}

}  // namespace batchsim
