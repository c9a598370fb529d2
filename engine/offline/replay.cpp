#include "offline/replay.hpp"

#include <algorithm>

namespace batchsim {
namespace {

/// The ledger of a lane or a route, with whoever watches it.
class Replay {
 public:
  Replay(const Lane& lane, Time default_d, Observer* observer)
      : ledger_(lane.details().trip), observer_(observer) {
    for (const Lane& stop : lane.stops())
      ledger_.add_lane(stop.queue(), stop.prices(default_d).delivery);
  }

  void send(Departure departure) {
    const Time oldest = departure.points.empty() ? never : departure.points.front().time;
    ledger_.enter(departure, oldest, [&](const Departure& billed) {
      if (observer_ != nullptr) observer_->departed(Wake::rule, billed);
    });
  }
  Outcome outcome() const { return ledger_.outcome(); }

 private:
  Ledger ledger_;
  Observer* observer_;
};

}  // namespace

Outcome replay(const Lane& lane, Time default_d, Observer* observer) {
  struct Shipment {
    std::span<const Order> orders;
    std::size_t stop = 0;
  };
  std::vector<Shipment> shipments;
  for (std::size_t stop = 0; stop < lane.stops().size(); ++stop) {
    const std::span<const Order> history = lane.stops()[stop].details().history;
    for (auto first = history.begin(), end = first; first != history.end(); first = end) {
      end = std::find_if(first, history.end(), [&](const Order& order) {
        return order.shipped != first->shipped || order.shipment != first->shipment;
      });
      shipments.push_back({{first, end}, stop});
    }
  }
  std::ranges::stable_sort(shipments, {},
                           [](const Shipment& one) { return one.orders[0].shipped; });
  Replay books(lane, default_d, observer);
  std::vector<Lot> lots;
  for (const auto& [orders, stop] : shipments) {
    lots.assign(orders.begin(), orders.end());
    books.send({{orders[0].shipped, 0, {}, 1, stop}, 0, Cause::history, {}, lots});
  }
  return books.outcome();
}

Outcome replay(const Lane& lane, Time default_d, std::span<const Delivery> schedule,
               Observer* observer) {
  Replay books(lane, default_d, observer);
  std::vector<QueueFront> fronts(lane.stops().size());
  std::vector<Release> points;
  std::vector<Lot> lots;
  for (const Delivery& delivery : schedule) {
    const Queue queue = lane.stops()[delivery.stop].queue();
    points.clear();
    lots.clear();
    QueueFront& front = fronts[delivery.stop];
    if (queue.plain()) {
      front.take(queue.points, delivery.orders, [&](Release point, Count part) {
        points.push_back({point.time, part});
      });
    } else {
      front.take(queue.lots, delivery.orders, [&](const Lot& lot, Count part) {
        lots.emplace_back(lot).count = part;
        lots.back().load = load_of_part(lot, part);
      });
    }
    books.send({delivery, delivery.orders, Cause::decision, points, lots, nullptr,
                queue.fleet != nullptr || queue.fines != nullptr});
  }
  return books.outcome();
}

void count_orders(const Lane& lane, std::span<Delivery> schedule) {
  if (!lane.rules().priorities) return;
  std::vector<std::size_t> fronts(lane.stops().size());
  for (Delivery& delivery : schedule) {
    for (Count weight = std::exchange(delivery.orders, 0); weight > 0;) {
      const Lot& lot = lane.stops()[delivery.stop].details().lots[fronts[delivery.stop]++];
      weight -= lot.weight(lane.rules().weight_unit);
      delivery.orders += lot.count;
    }
  }
}

}  // namespace batchsim
