#include "experiment/breakdown.hpp"

#include <set>

namespace batchsim {
namespace {

std::vector<Breakdown::Class> classes_of(const Instance& instance) {
  constexpr std::size_t most = 8;
  std::set<Priority, std::greater<>> distinct;
  for (const Lane* lane : instance.stops()) {
    const Queue queue = lane->queue();
    for (std::size_t i = 0; i < queue.real_counts.size(); ++i) distinct.insert(queue.priority(i));
  }
  std::vector<Breakdown::Class> classes(std::min(most, distinct.size()));
  std::size_t place = 0;
  for (const Priority priority : distinct) {
    Breakdown::Class& its = classes[place++ * classes.size() / distinct.size()];
    its.highest = std::max(its.highest, its.lowest = priority);
  }
  return classes;
}

}  // namespace

Breakdown break_down(const Study& study, const Cell& cell, const Instance& instance) {
  Breakdown found{cell.policy->label, {}, classes_of(instance)};
  for (std::size_t number = 0; number < instance.lanes.size(); ++number) {
    EachDeparture clerk([&](const Departure& departure) {
      const DispatchRules& rules = instance.lanes[number].stops()[departure.stop].rules();
      if (number == 0 && instance.lanes[0].route() != nullptr)
        found.stops.push_back(
            {departure.delivery.time, departure.delivery.orders, {}, 1, departure.stop});
      const Time now = departure.delivery.time;
      const bool by_card = departure.bill != nullptr && rules.tariff;
      Breakdown::Billed& row = found.by_line[by_card ? departure.bill->tariff_line : 0];
      row.fares += departure.bill != nullptr ? departure.bill->tally.without_delay()
                                             : instance.lanes[number]
                                                   .prices(study.scale.break_even())
                                                   .of(departure.delivery.vehicles, {});
      row.load += static_cast<double>(real(departure.load) / real(rules.load_unit));
      for (std::size_t i = 0;
           rules.priorities && departure.bill != nullptr && i < departure.aboard.size(); ++i) {
        const auto [release, orders] = departure.aboard[i];
        const Priority priority =
            priority_of(departure.bill->weighted[i].count, orders, rules.weight_unit);
        auto& its = *std::ranges::find_if(
            found.classes, [&](const Breakdown::Class& each) { return each.lowest <= priority; });
        its.orders += orders;
        its.waits += orders * (now - release);
        its.percentiles.add(now - release, orders);
      }
    });
    run_cell(study, cell, instance, {0, number}, &clerk);
  }
  return found;
}

}  // namespace batchsim
