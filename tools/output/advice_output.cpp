#include "output/advice_output.hpp"

#include <chrono>

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "output/result_tables.hpp"
#include "output/time_value.hpp"
#include "tables/encoding.hpp"

namespace batchsim::output {
namespace {

using live::Advice;

Load load_of(const Advice& row) {
  Load load = 0;
  for (const Order& order : row.orders) load += order.load;
  return load;
}

Count stale_orders(const Advice& row) {
  Count stale = 0;
  for (const Order& order : row.set_aside) stale += order.count;
  return stale;
}

std::string first_few(Texts names, std::size_t most) {
  const std::size_t more = names.size() - std::min(most, names.size());
  names.resize(names.size() - more);
  return joined(names, ", ") + (more > 0 ? fmt::format(" and {} more", more) : "");
}

/// From 2026-03-02T11:00:00.
std::string weekday_and_date(const std::string& iso) {
  constexpr std::array<std::string_view, 7> days{"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};
  using namespace std::chrono;
  const auto part = [&](std::size_t from, std::size_t size) {
    return std::stoi(iso.substr(from, size));
  };
  const weekday day(sys_days(year(part(0, 4)) / part(5, 2) / part(8, 2)));
  return fmt::format("{} {}", days.at(day.c_encoding()), iso.substr(0, 10));
}

}  // namespace

std::string AdviceSheet::when(Time time) const {
  const Clock& clock = instance->clock;
  if (!clock.dates)
    return with_unit(to_double(study.scale.decimal(clock.origin + time.ticks())), study.scale);
  const std::string iso = format_time(time, clock, study.scale);
  const bool today =
      time != now && iso.starts_with(format_time(now, clock, study.scale).substr(0, 10));
  return (today ? "" : weekday_and_date(iso) + " ") + iso.substr(11, 5) +
         (instance->absolute && !clock.zone ? " UTC" : "");
}

Texts AdviceSheet::names(const Advice& row, bool only_stale) const {
  Texts all;
  for (const Order& order : only_stale ? row.set_aside : row.orders) {
    if (order.id > 0) all.push_back(to_utf8(instance->order_names[order.id - 1]));
  }
  return all;
}

std::string AdviceSheet::reason(const Advice& row) const {
  const PolicyType& type =
      *study.policy_on(instance->lanes[row.lane].name(), study.policies[0]).type;
  const bool speaks_plainly = !catalog->is_built_in(type) || type.name.empty() ||
                              is_one_of(type.name, "immediate timeout quantity periodic actual");
  Cost delay;
  for (const Order& order : row.orders)
    delay += order.weight(usual_priority) * std::max(Time{}, now - order.release);
  const Lane& lane = instance->lanes[row.lane];
  const Tally fare = lane.rules().tariff && row.time != never
                         ? row.fare
                         : Tally{{}, 1, 1 * lane.real_break_even(study.scale.break_even())};
  const std::string costs =
      fmt::format("waiting has cost {} so far, and the delivery {} {}",
                  short_amount(study.scale.money({delay, 0, {}, {}, usual_priority})),
                  lane.details().worth == 1 ? "costs" : "is worth",
                  short_amount(study.scale.money(fare) * lane.details().worth));
  const bool leaves = row.action == Advice::Action::deliver;
  const bool packed =
      std::ranges::any_of(row.orders, [&](const Order& order) { return order.release <= now; });

  std::string text;
  const bool lacks_a_vehicle = !leaves && row.vehicle_back != never && !study.has(Feature::hiring);
  if (row.orders.empty()) {
    text = "no other order is open";
  } else if (lacks_a_vehicle) {
    text = fmt::format("{}: the next is back at {}",
                       row.action == Advice::Action::book ? "it is waiting for a vehicle"
                                                          : "no vehicle is at the dock",
                       when(row.vehicle_back));
  } else if (row.cause == Cause::booked && study.has(Feature::fleet) && row.opens == never) {
    text = leaves ? "it was waiting, and a vehicle can now leave"
                  : "it will have to wait for a vehicle";
  } else if (row.cause == Cause::capacity) {
    text = leaves ? "the vehicle is full" : "a vehicle is full by then";
  } else if (row.cause == Cause::promise) {
    text = leaves ? "an order is due and can wait no longer"
                  : "that is the last departure that keeps a promise";
  } else if (row.cause == Cause::fines) {
    text = "waiting any longer would cost more in fines than the delivery does";
  } else if (row.cause == Cause::booked) {
    text = leaves ? "the dock has just opened" : "leave as soon as the dock opens";
  } else if (!packed) {
    text = "nothing is ready to leave yet";
  } else if (!leaves && row.time == row.opens) {
    text = "leave as soon as the dock opens";
  } else if (lane.details().trip && !speaks_plainly) {
    text = leaves ? "a trip is worth making now, and worth a stop here"
                  : "a later trip may serve more orders and lanes";
  } else if (study.has(Feature::fleet) && study.decides_together(study.policies[0]) &&
             !speaks_plainly) {
    text = leaves ? "this is the best use of a vehicle now"
                  : "a vehicle is better used later, or on another lane";
  } else if (speaks_plainly && !row.reason.empty()) {
    text = row.reason;
  } else {
    text = (leaves ? "more orders are not worth waiting for: "
                   : "more orders may share the delivery: ") +
           costs;
  }
  if (row.hired) text += "; hire a vehicle for it";
  if (row.opens != never && row.time != row.opens)
    text += "; the dock is closed until " + when(row.opens);
  if (row.time == never && !row.orders.empty()) text += "; they stay until more orders come";
  if (const Count later = row.count() - row.leave_then; later > 0 && row.time != never)
    text += fmt::format("; {} later", counted(later, "order leaves", "orders leave"));
  if (const Count stale = stale_orders(row); stale > 0) {
    const Texts which = names(row, true);
    text += fmt::format("; {} set aside as cancelled, being far older than usual",
                        which.empty() ? counted(stale, "order is", "orders are")
                                      : first_few(which, 3) + (which.size() > 1 ? " are" : " is"));
  }
  return text;
}

Record AdviceSheet::record(const Advice& row) const {
  const Lane& lane = instance->lanes[row.lane];
  return {{"lane", instance->named_lanes ? Value(lane.name()) : Value()},
          {"action", std::string(name_of(row.action, live::action_names))},
          {"time", time_value(row.time, instance->clock, study.scale)},
          {"orders", row.count()},
          {"order_ids", names(row)},
          {"load", load_value(load_of(row), lane.rules())},
          {"longest_wait", study.scale.in_units(row.longest_wait(now))},
          {"reason", reason(row)},
          {"stale", stale_orders(row)},
          {"stale_ids", names(row, true)},
          {"route", study.has(Feature::routes) ? Value(study.rules->route_of(lane.name()))
                                               : Value(Absent{})},
          {"hired", study.has(Feature::fleet) ? Value(row.hired) : Value(Absent{})},
          {"vehicle_back", study.has(Feature::fleet)
                               ? time_value(row.vehicle_back, instance->clock, study.scale)
                               : Value(Absent{})}};
}

std::string AdviceSheet::headline() const {
  Count vehicles = 0;
  Count leave = 0;
  Count stay = 0;
  Time next = never;
  for (const Advice& row : rows) {
    const bool leaves = row.action == Advice::Action::deliver;
    vehicles += leaves ? 1 : 0;
    (leaves ? leave : stay) += row.count();
    if (!leaves) next = std::min(next, row.time);
  }
  const std::string at = fmt::format("At {}: ", when(now));
  if (leave + stay == 0) return at + "no order is open.";
  return at +
         (leave > 0 ? fmt::format("send {} now, with {}.",
                                  study.has(Feature::routes)
                                      ? "a trip to " + counted(vehicles, "stop")
                                      : counted(vehicles, "delivery", "deliveries"),
                                  counted(leave, "order"))
                    : "nothing leaves now.") +
         (stay > 0 ? " " + counted(stay, "order waits", "orders wait") +
                         (next != never ? "; the next departure is at " + when(next) + "." : ".")
                   : "");
}

Table AdviceSheet::table() const {
  Table table{headline()};
  for (const Advice& row : rows) {
    const Lane& lane = instance->lanes[row.lane];
    Record cells;
    if (instance->named_lanes) cells.push_back({"lane", lane_title(lane.name())});
    cells.insert(cells.end(), {{"action", std::string(name_of(row.action, live::action_names))},
                               {"leaves", row.time == now     ? "now"
                                          : row.time == never ? "-"
                                                              : when(row.time)},
                               {"orders", row.count()}});
    if (lane.rules().loads) cells.push_back({"load", load_value(load_of(row), lane.rules())});
    cells.push_back(
        {"longest wait", with_unit(study.scale.in_units(row.longest_wait(now)), study.scale)});
    if (!instance->order_names.empty()) cells.push_back({"which", first_few(names(row), 3)});
    cells.push_back({"why", reason(row)});
    table.add(cells);
  }
  if (!rows.empty())
    table.notes.push_back(fmt::format(
        "The times hold if no more orders come, so ask again when one does. {}.",
        study.policies[0].type->follows_the_lanes ? "Each lane follows its own policy"
                                                  : "The policy is " + study.policies[0].label));
  return table;
}

std::optional<std::string> AdviceSheet::warning() const {
  Count stale = 0;
  Texts which;
  for (const Advice& row : rows) {
    stale += stale_orders(row);
    std::ranges::move(names(row, true), std::back_inserter(which));
  }
  if (stale == 0) return std::nullopt;
  return fmt::format("{} far older than usual, and probably cancelled{}; the advice leaves {} out",
                     counted(stale, "open order is", "open orders are"),
                     which.empty() ? "" : ": " + printable(first_few(which, 5)),
                     stale == 1 ? "it" : "them");
}

}  // namespace batchsim::output
