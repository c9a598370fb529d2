#include "live/dock.hpp"

#include <algorithm>
#include <unordered_set>

#include "model/text.hpp"
#include "scenario/order_notes.hpp"

namespace batchsim::live {
namespace {

using Kind = Journal::Kind;

std::string shown_id(const OrderId& id) {
  const Count* number = std::get_if<Count>(&id);
  return number != nullptr ? std::to_string(*number)
         : id.index() == 0 ? "None"
                           : quote(std::get<std::string>(id));
}

}  // namespace

Dock::Dock(std::shared_ptr<const Terms> terms, const Journal& head)
    : terms_(std::move(terms)),
      shape_{head.dates, terms_->scenario.has_loads(), terms_->scenario.has_due_dates(),
             terms_->scenario.has_priorities()},
      // Until an order is added, a capacity may be one of loads.
      setting_{terms_->study_for({shape_.dates, true, shape_.due_dates})},
      loaded_rules_(setting_.study.rules),
      times_(setting_.study.scale, head.dates),
      journal_{head.dates, head.absolute, head.first_time} {
  times_.offset_of(head.first_time);
}

std::unique_ptr<Dock> Dock::replayed(const std::shared_ptr<const Terms>& terms,
                                     const Journal& journal) {
  auto dock = std::make_unique<Dock>(terms, journal);
  try {
    dock->repeat(journal, journal.inherited);
    if (dock->journal_.entries == journal.entries) return dock;
  } catch (const InputError&) {
    dock.reset();  // Such as for an id that was free, and is now still open.
  }
  dock = std::make_unique<Dock>(terms, journal);
  dock->repeat(journal, journal.entries.size());
  return dock;
}

void Dock::repeat(const Journal& journal, std::size_t inherited) {
  std::size_t done = 0;
  journal_.inherited = inherited;
  interfered_ = inherited > 0;
  journal.read([&](const Journal::Entry& entry, const Journal::Extra& extra) {
    const bool fact = done++ < inherited;
    if (entry.kind == Kind::add) {
      Addition addition{journal.lanes.at(entry.lane),
                        {{entry.time - setting_.study.rules->ready_after(), entry.orders, extra.due,
                          never, extra.load},
                         extra.id,
                         extra.priority}};
      check({&addition, 1});
      return add(std::move(addition));
    }
    if (entry.kind == Kind::cancel) return cancel(extra.id);
    if (fact) return inherit(entry, extra);
    if (entry.kind == Kind::advance) advance(entry.time);
    if (entry.kind == Kind::deliver) deliver(journal.lanes.at(entry.lane));
    if (entry.kind == Kind::close) close();
  });
}

void Dock::inherit(const Journal::Entry& entry, const Journal::Extra& extra) {
  if (entry.kind == Kind::departure) {
    if (entry.lane >= slots_.size()) refuse("a departure has no lane");
    take_note_of(slots_[entry.lane]->lane.note({entry.time, entry.orders, {}, extra.vehicles}));
  }
  if (entry.kind == Kind::advance) now_ = std::max(now_, entry.time);
  closed_ = closed_ || entry.kind == Kind::close;
  begin_by(now_);
  journal_.write(entry, extra);
}

std::optional<std::uint32_t> Dock::find_lane(std::string_view name) const {
  auto found = numbers_.find(name);
  if (found == numbers_.end()) found = numbers_.find(lane_name(name));
  return found == numbers_.end() ? std::nullopt : std::optional(found->second);
}

std::uint32_t Dock::lane_called(std::string_view name) {
  if (const auto known = find_lane(name)) return *known;
  const auto number = static_cast<std::uint32_t>(slots_.size());
  const std::string& own = journal_.lanes.emplace_back(lane_name(name));
  numbers_.emplace(own, number);
  slots_.push_back(std::make_unique<Slot>(setting_, own, number));
  events_.add_lane();
  if (const auto& price = study().rules->trip_of(own)) {
    SharedTrips& trips =
        routes_.try_emplace(study().rules->route_of(own), SharedTrips{*price, number})
            .first->second;
    if (!trips.route && study().plans_routes(study().policies[0]))
      trips.route = std::make_unique<LiveRoute>(setting_);
    slots_.back()->trips = &trips;
    if (trips.route) slots_.back()->place = trips.route->add_lane(slots_.back()->lane);
  }
  return number;
}

void Dock::upset(std::uint32_t lane) {
  slots_[lane]->lane.stop();
  if (LiveRoute* route = slots_[lane]->route()) route->stop();
  mark_changed(lane);
}

void Dock::mark_changed(std::uint32_t lane) {
  if (slots_[lane]->route() != nullptr) lane = slots_[lane]->trips->first_lane;
  if (!std::exchange(slots_[lane]->changed, true)) changed_.push_back(lane);
}

void Dock::check_it_is_open() const {
  if (closed_) refuse("the dispatcher is closed");
}

void Dock::check(std::span<const Addition> additions) const {
  check_it_is_open();
  Shape shape = shape_;
  std::unordered_set<OrderId> ids;
  for (const auto& [lane, order] : additions) {
    if (order.count < 1 || order.count > limits::orders_at_a_point)
      refuse("the count must lie between 1 and {}", grouped(limits::orders_at_a_point));
    if (order.id.index() != 0 &&
        (open_ids_.contains(order.id) || (additions.size() > 1 && !ids.insert(order.id).second)))
      refuse("an order with the id {} is already open", shown_id(order.id));
    if (first_release_ != never) times_.check_span((order.release - first_release_).ticks());
    if (std::ssize(slots_) >= limits::lanes && !find_lane(lane))
      refuse("the orders are over the limit of {} lanes", grouped(limits::lanes));
    if (loaded_rules_->has_routes() && !find_lane(lane))
      loaded_rules_->check_route_of(lane_name(lane));
    shape = shape_with(order, shape);
    if (order.load != Order::no_load || loaded_rules_->has_tariff())
      loaded_rules_->check_load(lane_name(lane), order.load != Order::no_load
                                                     ? order.load
                                                     : order.count * loaded_rules_->load_unit());
    if (shape.priorities &&
        (order.count > limits::priority || Wide{order.count} * order.priority > 1'000'000'000'000))
      refuse("with priorities, the count may be {} at most, and the count times the priority 10^9",
             grouped(limits::priority));
  }
  if (shape != shape_ || first_release_ == never) terms_->study_for(shape);
}

Shape Dock::shape_with(const OpenOrder& order, Shape shape) {
  return {shape.dates, shape.loads || order.load != Order::no_load,
          shape.due_dates || order.due != never,
          shape.priorities || order.priority != usual_priority};
}

void Dock::add(Addition&& addition) {
  OpenOrder& order = addition.order;
  if (const Shape shape = shape_with(order, shape_); shape != shape_ || first_release_ == never) {
    interfered_ = interfered_ || begun_;
    for (std::uint32_t lane = 0; lane < slots_.size(); ++lane) upset(lane);
    setting_.study = terms_->study_for(shape_ = shape);
    setting_.shared = {};
  }
  const std::uint32_t lane = lane_called(addition.lane);
  order.release += setting_.study.rules->ready_after();
  if (!begun_) first_release_ = std::min(first_release_, order.release);
  if (order.id.index() != 0) open_ids_.emplace(order.id, lane);
  journal_.write({Kind::add, false, lane, order.release, order.count},
                 {order.id, order.due, 1, order.load, order.priority});
  Slot& slot = *slots_[lane];
  const bool surprise = slot.route() != nullptr
                            ? slot.route()->add(slot.place, std::move(order), now_)
                            : slot.lane.add(std::move(order), now_);
  surprises_ += surprise ? 1 : 0;
  mark_changed(lane);
}

void Dock::cancel(const OrderId& id) {
  const auto open = open_ids_.find(id);
  if (open == open_ids_.end()) refuse("no open order has the id {}", shown_id(id));
  const std::uint32_t lane = open->second;
  journal_.write({Kind::cancel, false, lane}, {id});
  slots_[lane]->lane.cancel(id, now_);
  open_ids_.erase(open);
  upset(lane);
  ++surprises_;
}

Setting Dock::setting_from_the_first_order() const {
  return {setting_.study, setting_.study.rules->clock_from(times_.base() + first_release_.ticks()),
          first_release_};
}

/// A policy gets the clock and the seed that it would in a run of the orders so far.
bool Dock::begin_by(Time now) {
  if (begun_ || now < first_release_ || first_release_ == never) return begun_;
  setting_ = setting_from_the_first_order();
  std::vector<LiveLane*> by_name;
  by_name.reserve(slots_.size());
  for (const auto& slot : slots_) by_name.push_back(&slot->lane);
  std::ranges::sort(by_name, {}, &LiveLane::name);
  for (std::size_t rank = 0; rank < by_name.size(); ++rank) by_name[rank]->set_rank(rank);
  return begun_ = true;
}

void Dock::take_note_of(const Left& left) {
  if (SharedTrips* trips = slots_[left.lane]->trips;
      trips != nullptr && std::exchange(trips->last, left.delivery.time) != left.delivery.time)
    trips_ += trips->price.of(1);
  for (std::size_t i = 0; i + (left.splits_last ? 1 : 0) < left.ids.size(); ++i)
    open_ids_.erase(left.ids[i]);
}

std::span<Left> Dock::write_departures() {
  if (left_.size() > 1) {
    std::ranges::stable_sort(left_, [&](const Left& a, const Left& b) {
      return std::tie(a.delivery.time, journal_.lanes[a.lane]) <
             std::tie(b.delivery.time, journal_.lanes[b.lane]);
    });
  }
  for (const Left& left : left_) {
    take_note_of(left);
    journal_.write({Kind::departure, false, left.lane, left.delivery.time, left.delivery.orders},
                   {.vehicles = left.delivery.vehicles});
  }
  return left_;
}

/// Lanes share nothing, so each one that has an event is taken all the way at once.
std::span<Left> Dock::advance(Time now) {
  if (now < now_) {
    const Clock clock = setting_.study.rules->clock_from(times_.base());
    refuse("time cannot go back from {} to {}", format_time(now_, clock, study().scale),
           format_time(now, clock, study().scale));
  }
  left_.clear();
  if (closed_) return left_;
  const auto run_lane = [&](std::size_t number) {
    Slot& slot = *slots_[number];
    LiveRoute* route = slot.route();
    route != nullptr ? route->run(now_, now, left_) : slot.lane.run(now_, now, left_);
    slot.changed = false;
    events_.set(number, route != nullptr ? route->next_time(now) : slot.lane.next_time());
  };
  const auto run_all = [&] {
    std::ranges::for_each(changed_, run_lane);
    changed_.clear();
    while (events_.next_time() <= now) run_lane(events_.next_lane());
  };
  if (begin_by(now)) consult(study().policies[0], std::ref(run_all));
  now_ = now;
  // Two calls in a row do what the second does alone.
  if (journal_.entries.size() > journal_.inherited && journal_.entries.back().kind == Kind::advance)
    journal_.entries.pop_back();
  write_departures();
  journal_.entries.push_back({Kind::advance, false, 0, now});
  return left_;
}

std::span<Left> Dock::deliver(std::string_view lane) {
  check_it_is_open();
  const auto number = find_lane(lane);
  if (slots_.empty() && lane.empty()) return {};
  if (!number && lane.empty()) refuse("name the lane to deliver");
  if (!number) refuse_unknown("lane", lane, journal_.lanes);
  left_.clear();
  if (begin_by(now_)) slots_[*number]->lane.overrule(now_, left_);
  upset(*number);
  interfered_ = true;
  write_departures();
  journal_.entries.push_back({Kind::deliver, false, *number});
  return left_;
}

std::span<Left> Dock::close() {
  left_.clear();
  if (closed_) return left_;
  begin_by(first_release_);
  consult(study().policies[0], [&] {
    for (const auto& slot : slots_)
      slot->route() != nullptr ? slot->route()->run(now_, never, left_, true)
                               : slot->lane.run(now_, never, left_, true);
  });
  closed_ = true;
  write_departures();
  journal_.entries.push_back({Kind::close});
  return left_;
}

/// A stopped lane is tried out on a copy, since what its policy will say is not known yet.
Time Dock::next_time() const {
  if (closed_ || first_release_ == never) return never;
  if (!begun_ && now_ < first_release_) return first_release_;
  const std::optional<Setting> first =
      begun_ ? std::nullopt : std::optional(setting_from_the_first_order());
  for (const std::uint32_t number : changed_) {
    const LiveLane& lane = slots_[number]->lane;
    Time next = never;
    if (const LiveRoute* route = slots_[number]->route()) {
      next = route->next_time(now_);
    } else if (lane.running()) {
      next = lane.next_time();
    } else {
      consult(study().policies[0], [&] {
        LiveLane trial(lane, first ? *first : setting_);
        std::vector<Left> left;
        trial.run(now_, now_, left);
        next = left.empty() ? trial.next_time() : now_;
      });
    }
    events_.set(number, next);
  }
  return events_.next_time();
}

Tally Dock::tally() const {
  Tally all = trips_;
  for (const auto& slot : slots_) all += slot->lane.tally(now_);
  return all;
}

Count Dock::pending(std::optional<std::string_view> lane) const {
  if (lane) {
    const auto number = find_lane(*lane);
    return number ? slots_[*number]->lane.pending(now_) : 0;
  }
  Count orders = 0;
  for (const auto& slot : slots_) orders += slot->lane.pending(now_);
  return orders;
}

std::optional<double> Dock::guarantee() const {
  if (interfered_ || surprises_ > 0) return std::nullopt;
  if (std::ranges::any_of(routes_, [](const auto& each) {
        return each.second.route && !each.second.route->is_certified();
      }))
    return std::nullopt;
  std::optional<double> weakest = slots_.empty() ? LiveLane(setting_, "", 0).guarantee() : 0;
  for (std::size_t i = 0; i < slots_.size() && weakest; ++i) {
    const auto own = slots_[i]->lane.guarantee();
    weakest = own ? std::max(own, weakest) : own;
  }
  return weakest;
}

}  // namespace batchsim::live
