#include "scenario/instance_builder.hpp"

#include <algorithm>
#include <tuple>

#include "base/text.hpp"
#include "model/limits.hpp"
#include "model/local_days.hpp"
#include "scenario/written_time.hpp"

namespace batchsim {
namespace {

/// Makes one departure, at its last time, of each run of times that are at most `gap` apart.
void join_scans(std::vector<Order>& history, Time gap) {
  std::ranges::sort(history, std::greater<>(), &Order::shipped);
  Time later = never;
  Time leaves = never;
  for (Order& order : history) {
    if (order.shipped == never) continue;
    if (later == never || later - order.shipped > gap) leaves = order.shipped;
    later = std::exchange(order.shipped, leaves);
    order.shipment = 0;
  }
}

/// A shipped date without a time means the last time of that day at which the dock is open.
void move_to_closing_time(std::vector<Order>& history, const DispatchRules& dock,
                          const LocalDays& days) {
  OpeningHours hours(dock);
  for (Order& order : history) {
    if (!order.has_a_shipped_date) continue;
    const Time closes = hours.last(order.shipped);
    if (closes >= days.at(days.day_of(order.shipped))) order.shipped = closes;
  }
}

/// A named shipment leaves when its last order does.
void sort_by_delivery(std::vector<Order>& history, std::optional<Time> gap) {
  std::unordered_map<std::size_t, Time> leaves;
  for (const Order& order : history) {
    if (order.shipment == 0) continue;
    Time& time = leaves.try_emplace(order.shipment, order.shipped).first->second;
    time = std::max(time, order.shipped);
  }
  for (Order& order : history) {
    if (order.shipment > 0) order.shipped = leaves[order.shipment];
  }
  if (gap) join_scans(history, *gap);
  std::sort(history.begin(), history.end(), [](const Order& a, const Order& b) {
    if (a.shipped != b.shipped || a.shipment != b.shipment)
      return std::tie(a.shipped, a.shipment) < std::tie(b.shipped, b.shipment);
    return loads_before(a, b);
  });
}

/// "North" is better than "NORTH" and "north". The order of the rows makes no difference.
std::string better_spelling(const std::string& one, const std::string& other) {
  const auto rank = [](const std::string& name) {
    const bool mixed = name != lower_case(name) &&
                       std::ranges::any_of(name, [](char c) { return c >= 'a' && c <= 'z'; });
    return std::pair(!mixed, name);
  };
  return std::min(rank(one), rank(other)).second;
}

}  // namespace

InstanceBuilder::InstanceBuilder(const Scenario& scenario, const ScenarioRules& rules)
    : scenario_(scenario),
      rules_(rules),
      two_stage_(scenario.two_stage()),
      consigned_(scenario.has_loads() || scenario.has_due_dates() || rules.has(bills)),
      recorded_(scenario.has_history() || scenario.names_orders() ||
                !scenario.table.ready_columns.empty()),
      times_(rules.scale(), rules.dates()),
      pages_(1) {}

void InstanceBuilder::reserve(Count points) {
  const auto size = static_cast<std::size_t>(points);
  if (!rules_.has(Feature::priorities)) pages_[0].releases.reserve(size);
  if (consigned_) pages_[0].lots.reserve(size);
}

std::uint32_t InstanceBuilder::shipment_number(std::string_view name) {
  const auto next = static_cast<std::uint32_t>(shipments_.size() + 1);
  return name.empty() ? 0 : shipments_.try_emplace(std::string(name), next).first->second;
}

std::uint32_t InstanceBuilder::order_number(const std::string& name) {
  if (!scenario_.names_orders()) return 0;
  if (order_names_.empty() || order_names_.back() != name) order_names_.push_back(name);
  return static_cast<std::uint32_t>(order_names_.size());
}

Load InstanceBuilder::load_of(const Order& order) const {
  return order.load == Order::no_load ? order.count * rules_.load_unit() : order.load;
}

std::optional<std::string> InstanceBuilder::why_not_carried(const Order& order) {
  if (!rules_.has(Feature::tariff)) return std::nullopt;
  Page& page = pages_[order.lane];
  if (page.heaviest < 0) page.heaviest = rules_.heaviest_order(page.name);
  return load_of(order) > page.heaviest ? std::optional(too_heavy(load_of(order), page.heaviest))
                                        : std::nullopt;
}

bool InstanceBuilder::is_wanted(const Order& order) {
  if (!scenario_.from && !scenario_.to) return true;
  const auto bound = [&](const std::optional<Entry>& entry, DayEnds day_ends, Time none) {
    std::vector<Note> notes;
    return entry ? times_.bounded_offset(read_written_time(*entry, rules_, day_ends, notes).instant)
                 : none;
  };
  if (!period_)
    period_ = {bound(scenario_.from, DayEnds::none, Time{} - never),
               bound(scenario_.to, DayEnds::without_time, never)};
  return order.release >= period_->first && order.release < period_->second;
}

void InstanceBuilder::add(Order order) {
  if (order.count == 0 || !is_wanted(order)) return;
  order.placed = order.release;
  if (order.ready != never) order.release = order.ready;
  widen_span(order.release);
  Page& page = pages_[order.lane];
  if (two_stage_) {
    count_jobs(order.count, order.processing);
    page.jobs.insert(page.jobs.end(), static_cast<std::size_t>(order.count),
                     {order.release, order.processing});
    return;
  }
  // With priorities, its points are made once the weights are known.
  if (!rules_.has(Feature::priorities)) page.releases.push_back({order.release, order.count});
  if (!consigned_ && !recorded_) return;
  order.load = load_of(order);
  if (consigned_) page.lots.push_back(order);
  if (recorded_) page.history.push_back(order);
}

void InstanceBuilder::add(std::span<const Release> releases, std::span<const Priority> priorities) {
  if (releases.empty()) return;
  const auto [first, last] = std::ranges::minmax(releases, {}, &Release::time);
  widen_span(first.time);
  widen_span(last.time);
  Page& page = pages_[0];
  if (priorities.empty()) {
    page.releases.insert(page.releases.end(), releases.begin(), releases.end());
    return;
  }
  for (std::size_t i = 0; i < releases.size(); ++i) {
    const auto [time, count] = releases[i];
    page.lots.push_back({time, count, never, never, count * rules_.load_unit(), priorities[i]});
  }
}

void InstanceBuilder::widen_span(Time time) {
  earliest_ = std::min(earliest_, time);
  latest_ = std::max(latest_, time);
  times_.check_span((latest_ - earliest_).ticks());
}

std::uint32_t InstanceBuilder::lane_number(std::string_view lane) {
  if (const auto found = lanes_.find(spelling_ = lane); found != lanes_.end()) return found->second;
  if (lanes_.empty()) pages_.clear();
  const std::string name = lane_name(lane);
  const bool from_a_table = !scenario_.table.lane_columns.empty();
  const std::string key = from_a_table ? rules_.lane_key(name) : name;
  const auto [known, is_new] =
      lanes_by_key_.try_emplace(key, static_cast<std::uint32_t>(pages_.size()));
  if (is_new) pages_.emplace_back().name = name;
  if (std::ssize(pages_) > limits::lanes + 1)  // One more for lines that leave theirs blank.
    refuse("the orders are over the limit of {} lanes", grouped(limits::lanes));
  std::string& shown = pages_[known->second].name;
  if (from_a_table) shown = rules_.spelling_of(key).value_or(better_spelling(shown, name));
  return lanes_[spelling_] = known->second;
}

void InstanceBuilder::count_jobs(Count jobs, Time processing) {
  jobs_ += jobs;
  work_ += jobs * processing;
  if (jobs_ > limits::two_stage_orders) {
    refuse("the orders are over the limit of {} for two stages", grouped(limits::two_stage_orders));
  }
  if (work_ > 1 * rules_.scale().longest()) {
    refuse("the total processing is over the limit of {} times D",
           grouped(limits::span_in_break_evens));
  }
}

/// Handling time moves the clock's origin, and so brings every other time nearer to the releases.
LaneDetails InstanceBuilder::details_of(Page& page, const Clock& clock,
                                        ScenarioRules::Shared& shared) const {
  const Time shift = earliest_ + rules_.ready_after();
  const auto move = [&](Lot& orders) {
    orders.release -= earliest_;
    if (orders.due != never)
      orders.due = std::max(orders.due - shift, Time{} - rules_.scale().longest());
  };
  for (Lot& orders : page.lots) move(orders);
  for (Order& order : page.history) {
    move(order);
    order.placed -= shift;
    if (order.shipped != never) order.shipped -= shift;
  }
  if (rules_.has(Feature::calendar) &&
      std::ranges::any_of(page.history, &Order::has_a_shipped_date)) {
    LaneDetails terms;
    rules_.set_terms(page.name, clock, shared, terms);
    move_to_closing_time(page.history, {.calendar = terms.calendar.get()}, {clock, rules_.scale()});
  }
  std::optional<Time> gap;
  if (const auto& entry = scenario_.departure_gap)
    gap =
        in_context(entry->place, [&] { return rules_.scale().time(parse_duration(entry->text)); });
  sort_by_delivery(page.history, gap);
  LaneDetails details;
  details.lots = std::move(page.lots);
  details.history = std::move(page.history);
  if (rules_.has(Feature::priorities)) page.releases = rules_.weigh(page.name, details);
  return details;
}

Instance InstanceBuilder::finish() && {
  if (earliest_ == never) refuse("there are no orders{}", period_ ? " in that period" : "");
  Instance instance{
      .lanes = {},
      .clock = rules_.clock_from(times_.base() + (earliest_ + rules_.ready_after()).ticks()),
      .named_lanes = !lanes_.empty(),
      .order_names = std::move(order_names_)};
  std::erase_if(pages_, [](const Page& page) {
    return page.releases.empty() && page.lots.empty() && page.jobs.empty();
  });
  if (std::ssize(pages_) > limits::lanes)
    refuse("the orders are over the limit of {} lanes", grouped(limits::lanes));
  std::sort(pages_.begin(), pages_.end(),
            [](const Page& a, const Page& b) { return a.name < b.name; });
  instance.lanes.reserve(pages_.size());
  std::vector<LaneDetails> details;
  ScenarioRules::Shared shared;
  for (Page& page : pages_) {
    if (earliest_ != Time{}) {
      for (Release& release : page.releases) release.time -= earliest_;
    }
    for (Job& job : page.jobs) job.release -= earliest_;
    if (consigned_ || recorded_) details.push_back(details_of(page, instance.clock, shared));
    instance.lanes.push_back(
        two_stage_ ? Lane(std::move(page.jobs), scenario_.sequencing, std::move(page.name))
                   : Lane(std::move(page.releases), std::move(page.name)));
  }
  rules_.apply(instance, std::move(details));
  return instance;
}

}  // namespace batchsim
