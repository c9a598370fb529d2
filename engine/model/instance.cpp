#include "model/instance.hpp"

#include <algorithm>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <numeric>
#include <utility>

#include "base/error.hpp"
#include "model/limits.hpp"

namespace batchsim {
namespace {

void sort_and_merge(std::vector<Release>& releases) {
  const auto earlier = [](const Release& a, const Release& b) { return a.time < b.time; };
  if (!std::ranges::is_sorted(releases, earlier)) {
    boost::sort::pdqsort_branchless(releases.begin(), releases.end(), earlier);
  }
  std::size_t distinct = 0;
  for (const Release point : releases) {
    if (distinct > 0 && releases[distinct - 1].time == point.time) {
      releases[distinct - 1].count += point.count;
    } else {
      releases[distinct++] = point;
    }
  }
  releases.resize(distinct);
}

/// The orders of a lane that are released from one time up to another, with the lane's rules.
Lane part_of_stop(const Lane& lane, Time from, Time to) {
  const auto copy = [&](const auto& all, auto& some, auto time_of) {
    for (const auto& item : all) {
      if (time_of(item) >= from && time_of(item) < to) some.push_back(item);
    }
  };
  std::vector<Release> points;
  copy(lane.points(), points, [](Release point) { return point.time; });
  Lane part(std::move(points), lane.name());
  if (part.orders() == 0) return part;
  const LaneDetails& whole = lane.details();
  LaneDetails details = whole;
  details.lots.clear();
  details.history.clear();
  copy(whole.lots, details.lots, [](const Lot& lot) { return lot.release; });
  copy(whole.history, details.history, [](const Order& order) { return order.release; });
  part.set_details(std::move(details));
  return part;
}

}  // namespace

Lane::Lane(std::vector<Release> releases, std::string name) : name_(std::move(name)) {
  bool in_order = true;  // And distinct, as most inputs are.
  Time last = Time{} - never;
  Count orders = 0;
  for (const Release point : releases) {
    in_order &= std::exchange(last, point.time) < point.time;
    orders += point.count;
  }
  orders_ = orders;
  if (!in_order) sort_and_merge(releases);
  ready_.points = std::move(releases);
}

Lane::Lane(std::vector<Job> jobs, Sequencing sequencing, std::string name)
    : name_(std::move(name)),
      jobs_(std::move(jobs)),
      sequencing_(sequencing),
      orders_(std::ssize(jobs_)) {
  std::ranges::stable_sort(jobs_, std::less<>{}, &Job::release);
  ready_ = completions_of(jobs_, run_machine(jobs_, sequencing));
  for (const Cost flow : ready_.flow) flow_ += flow;
}

void Lane::set_details(LaneDetails details) {
  DispatchRules& rules = details.rules;
  rules.calendar = details.calendar.get();
  if (orders_ > 0 && OpeningHours(rules).next(points().back().time) > limits::latest_departure)
    refuse("the calendar does not open again after the last order");
  for (Order& order : details.history)
    order.due = std::min(order.due, promise(rules, order.release));
  put_in_loading_order(details.lots, rules, details.fines != nullptr);
  if (!details.lots.empty()) orders_ = 0;
  for (const Lot& lot : details.lots) {
    orders_ += lot.count;
    rules.weightless = rules.weightless || lot.load == 0;
  }
  details_ = std::make_shared<const LaneDetails>(std::move(details));
}

double Lane::weight() const {
  if (!rules().priorities) return static_cast<double>(orders_);
  Count sum = 0;
  for (const Release point : route() == nullptr ? points() : std::span<const Release>())
    sum += point.count;
  for (std::size_t i = 0; route() != nullptr && i < route()->orders.size(); ++i)
    sum += route()->orders[i].count;
  return static_cast<double>(sum) / rules().weight_unit;
}

const LaneDetails& Lane::details() const {
  static const LaneDetails none;
  return details_ ? *details_ : none;
}

std::span<const Lane> Lane::stops() const {
  return route() != nullptr ? std::span(route()->stops) : std::span(this, 1);
}

Lane make_route(std::string name, std::vector<Lane> stops) {
  LaneDetails details{.calendar = stops[0].details().calendar,
                      .rules = {},
                      .break_even = {},
                      .lots = {},
                      .history = {},
                      .trip = stops[0].details().trip,
                      .worth = stops[0].details().worth,
                      .fleet = stops[0].details().fleet,
                      .fines = stops[0].details().fines};
  DispatchRules& rules = details.rules;
  for (const Lane& stop : stops) {
    rules.weight_unit = std::lcm(rules.weight_unit, stop.rules().weight_unit);
    rules.priorities = stop.rules().priorities;
    rules.due_dates = rules.due_dates || stop.rules().promises();
  }
  Route route;
  for (std::size_t lane = 0; lane < stops.size(); ++lane) {
    const Queue queue = stops[lane].queue();
    OpeningHours hours(queue.rules);
    for (std::size_t i = 0; i < queue.size(); ++i)
      route.orders.push_back(route_order(queue.lot(i, hours), lane, rules.weight_unit));
  }
  std::ranges::stable_sort(route.orders, {}, &RouteOrder::release);
  std::vector<Release> points;
  points.reserve(route.orders.size());
  for (const RouteOrder& order : route.orders) points.push_back({order.release, order.real_count});
  route.stops = std::move(stops);
  details.route = std::make_shared<const Route>(std::move(route));
  Lane whole(std::move(points), std::move(name));
  whole.set_details(std::move(details));
  return whole;
}

Lane lane_between(const Lane& lane, Time from, Time to) {
  std::vector<Lane> stops;
  for (const Lane& stop : lane.stops()) stops.push_back(part_of_stop(stop, from, to));
  std::erase_if(stops, [](const Lane& stop) { return stop.orders() == 0; });
  return stops.empty()             ? Lane()
         : lane.route() != nullptr ? make_route(lane.name(), std::move(stops))
                                   : std::move(stops[0]);
}

Count Instance::orders() const {
  Count total = 0;
  for (const Lane& lane : lanes) total += lane.orders();
  return total;
}

std::vector<const Lane*> Instance::stops() const {
  std::vector<const Lane*> all;
  for (const Lane& lane : lanes) {
    for (const Lane& stop : lane.stops()) all.push_back(&stop);
  }
  return all;
}

Time Instance::first_release() const {
  Time first = never;
  for (const Lane& lane : lanes) {
    first = std::min(first, two_stage() ? lane.jobs().front().release : lane.points().front().time);
  }
  return first;
}

Time Instance::last_release() const {
  Time last = first_release();
  for (const Lane& lane : lanes) {
    last = std::max(last, two_stage() ? lane.jobs().back().release : lane.points().back().time);
  }
  return last;
}

}  // namespace batchsim
