#include "study/breakdown.hpp"

#include <set>

namespace batchsim {
namespace {

std::vector<Breakdown::Class> classes_of(const Instance& instance) {
  constexpr std::size_t most = 8;
  std::set<Priority, std::greater<>> distinct;
  for (const Lane* lane : instance.stops()) {
    for (const Lot& lot : lane->details().lots) {
      if (lane->rules().priorities) distinct.insert(lot.priority);
    }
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
      const DispatchRules& rules = instance.lanes[number].stops()[departure.delivery.stop].rules();
      if (number == 0 && instance.lanes[0].details().trip)
        found.stops.push_back(departure.delivery);
      if (number == 0 && departure.back != never)
        found.journeys.push_back({departure.delivery, departure.back});
      Breakdown::Billed& row = found.by_line[departure.tariff_line];
      row.fares += departure.cost.without_delay();
      row.load += static_cast<double>(real(departure.load) / real(rules.load_unit));
      for (const Lot& lot : rules.priorities ? departure.lots : std::span<const Lot>()) {
        auto& its = *std::ranges::find_if(found.classes, [&](const Breakdown::Class& each) {
          return each.lowest <= lot.priority;
        });
        const Time wait = departure.wait_of(lot);
        its.orders += lot.count;
        its.waits += lot.count * wait;
        its.percentiles.add(wait, lot.count);
      }
    });
    run_cell(study, cell, instance, {0, number}, &clerk);
  }
  return found;
}

}  // namespace batchsim
