#include "live/dock.hpp"

#include <algorithm>
#include <unordered_set>

#include "base/text.hpp"
#include "scenario/order_notes.hpp"

namespace batchsim::live {
namespace {

std::string shown_id(const OrderId& id) {
  const Count* number = std::get_if<Count>(&id);
  return number != nullptr ? std::to_string(*number)
         : id.index() == 0 ? "None"
                           : quote(std::get<std::string>(id));
}

/// As a table would give it.
std::string tidy_name(std::string_view lane) { return lane_name(trim(lane)); }

}  // namespace

std::optional<Dock::Place> Dock::find_lane(std::string_view name) const {
  auto found = lanes_.find(name);
  if (found == lanes_.end()) found = lanes_.find(tidy_name(name));
  return found == lanes_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<Dock::Place> Dock::lanes_called(std::optional<std::string_view> name) const {
  std::vector<Place> places;
  if (const auto place = name ? find_lane(*name) : std::nullopt) places.push_back(*place);
  for (std::size_t site = 0; !name && site < sites_.size(); ++site) {
    for (std::size_t lane = 0; lane < sites_[site].journal.checkpoint.lanes.size(); ++lane)
      places.push_back({site, lane});
  }
  return places;
}

Dock::Place Dock::open_lane(const std::string& name) {
  const ScenarioRules& rules = *study().rules;
  const Checkpoint::Lane lane{name, {.weight_unit = rules.weight_unit()}};
  const std::optional<std::string> group = rules.group_of(name);
  Place place{group ? routes_.try_emplace(*group, sites_.size()).first->second : sites_.size()};
  if (place.site == sites_.size()) {
    events_.add_lane();
    start(sites_.emplace_back(), {.checkpoint = {{lane}, state_.now}});
  } else {
    Site& site = sites_[place.site];
    place.lane = site.journal.checkpoint.lanes.size();
    site.journal.checkpoint.lanes.push_back(lane);
    site.depot->add_lane(lane);
  }
  return lanes_[name] = place;
}

/// A policy gets the clock that it would in a run of the orders so far.
std::shared_ptr<const Context> Dock::make_context(bool begun) const {
  Shape shape = state_.shape;
  shape.loads = shape.loads || state_.first_release == never;  // A capacity may be one of loads.
  Study study = settings_->study_for(shape);
  const Time origin = begun ? state_.first_release : Time{};
  const Clock clock = study.rules->clock_from(times_.base() + origin.ticks());
  return std::make_shared<const Context>(Context{std::move(study), clock, origin});
}

/// Hands the site to a fresh policy, at a checkpoint that is the whole of `journal`.
void Dock::start(Site& site, Journal journal) {
  site.depot = std::make_unique<LiveDepot>(context_, journal);
  site.journal = std::move(journal);
  site.kept = site.journal.entries.size();
  site.written_at = advances_;
  if (!std::exchange(site.changed, true))
    changed_.push_back(static_cast<std::size_t>(&site - sites_.data()));
}

void Dock::start_all_again(bool begun) {
  context_ = make_context(begun);
  std::vector<Journal> journals;
  journals.reserve(sites_.size());
  for (const Site& site : sites_) {
    Checkpoint& checkpoint = journals.emplace_back(site.depot->checkpoint(state_.now)).checkpoint;
    checkpoint.disturbed = checkpoint.disturbed || state_.begun;
  }
  for (std::size_t i = 0; i < sites_.size(); ++i) start(sites_[i], std::move(journals[i]));
}

void Dock::begin_by(Time now) {
  if (!state_.begun && state_.first_release <= now && !sites_.empty()) start_all_again(true);
}

/// Several calls of `advance` in a row do what the last does alone, so only that one is written.
Journal& Dock::journal_for_a_call(std::size_t number) {
  Site& site = sites_[number];
  if (std::exchange(site.written_at, advances_) != advances_)
    site.journal.entries.push_back({Journal::Kind::advance, false, 0, state_.now});
  if (!std::exchange(site.changed, true)) changed_.push_back(number);
  return site.journal;
}

DockRecord Dock::record() const {
  DockRecord record{state_};
  for (const Site& site : sites_) {
    Journal& journal = record.depots.emplace_back(site.journal);
    if (site.written_at != advances_)
      journal.entries.push_back({Journal::Kind::advance, false, 0, state_.now});
  }
  return record;
}

void Dock::check_it_is_open() const {
  if (state_.closed) refuse("the dispatcher is closed");
}

void Dock::check(std::string_view lane, const OpenOrder& order, Shape shape) const {
  if (order.count < 1 || order.count > limits::orders_at_a_point)
    refuse("the count must lie between 1 and {}", grouped(limits::orders_at_a_point));
  if (loaded_rules_->has(Feature::delay_shape)) {
    Features features = Feature::delay_shape;
    features.add(Feature::loads, order.load != Order::no_load);
    features.add(Feature::promises, shape.due_dates);
    features.add(Feature::priorities, shape.priorities);
    check_support(Use::dispatcher, features);
  }
  if (state_.first_release != never)
    times_.check_span(Wide{order.release.ticks()} - state_.first_release.ticks());
  if (order.load != Order::no_load || loaded_rules_->has(Feature::tariff))
    loaded_rules_->check_load(
        find_lane(lane) ? name_at(*find_lane(lane)) : tidy_name(lane),
        order.load != Order::no_load ? order.load : order.count * loaded_rules_->load_unit());
  if (shape.priorities &&
      (order.count > limits::priority || Wide{order.count} * order.priority > 1'000'000'000'000))
    refuse("with priorities, the count may be {} at most, and the count times the priority 10^9",
           grouped(limits::priority));
}

void Dock::check(std::span<const Addition> additions) const {
  check_it_is_open();
  Shape shape = state_.shape;
  std::optional<std::unordered_set<OrderId>> ids;
  if (additions.size() > 1) ids.emplace();
  for (const auto& [lane, order] : additions) {
    check(lane, order, shape = shape.with(order));
    if (order.id.index() != 0 && !id_memory_ &&
        (ids_.contains(order.id) || (ids && !ids->insert(order.id).second)))
      refuse("an order with the id {} is already open", shown_id(order.id));
    if (std::ssize(lanes_) >= limits::lanes && !find_lane(lane))
      refuse("the orders are over the limit of {} lanes", grouped(limits::lanes));
    if (loaded_rules_->has(shared_vehicles) && !find_lane(lane))
      loaded_rules_->check_route_of(tidy_name(lane));
  }
  if (shape != state_.shape || state_.first_release == never) settings_->study_for(shape);
}

void Dock::add(Addition&& addition) {
  OpenOrder& order = addition.order;
  if (id_memory_ && ids_.contains(order.id)) return void(++state_.repeats);
  order.release += study().rules->ready_after();
  const Shape shape = state_.shape.with(order);
  const bool reshaped =
      std::exchange(state_.shape, shape) != shape || state_.first_release == never;
  if (!state_.begun) state_.first_release = std::min(state_.first_release, order.release);
  if (reshaped) start_all_again(state_.begun);

  const std::optional<Place> known = find_lane(addition.lane);
  const Place place = known ? *known : open_lane(tidy_name(addition.lane));
  Site& site = sites_[place.site];
  if (!site.depot->can_weigh(place.lane,
                             order)) {  // Every weight changes, which no policy expects.
    Journal journal = site.depot->checkpoint(state_.now);
    journal.checkpoint.disturbed = journal.checkpoint.disturbed || site.depot->has_run();
    allow_for({.release = {}, .priority = order.priority},
              journal.checkpoint.lanes[place.lane].seen);
    start(site, std::move(journal));
  }
  if (order.id.index() != 0) ids_.emplace(order.id, place);
  state_.surprises += site.depot->is_surprise(order.release, state_.now) ? 1 : 0;
  journal_for_a_call(place.site)
      .write(Journal::Kind::add, static_cast<std::uint32_t>(place.lane), order);
  site.depot->add(place.lane, std::move(order), state_.now);
}

void Dock::cancel(const OrderId& id) {
  const auto open = ids_.find(id);
  if (open == ids_.end() || !open->second) refuse("no open order has the id {}", shown_id(id));
  const Place place = *open->second;
  journal_for_a_call(place.site)
      .write({Journal::Kind::cancel, false, static_cast<std::uint32_t>(place.lane)}, {id});
  sites_[place.site].depot->cancel(place.lane, id, state_.now);
  forget(id, state_.now);
  ++state_.surprises;
}

void Dock::forget(const OrderId& id, Time time) {
  if (!id_memory_) return void(ids_.erase(id));
  ids_[id].reset();
  state_.gone.emplace_back(time, id);
}

void Dock::remember_ids(std::optional<Time> span) {
  id_memory_ = span;
  for (; !state_.gone.empty() && (!span || state_.gone.front().first + *span < state_.now);
       state_.gone.pop_front())
    ids_.erase(state_.gone.front().second);
}

/// To be called once a call can no longer fail.
void Dock::note_departures() {
  if (shipments_.size() > 1) {
    std::ranges::stable_sort(shipments_, [&](const Shipment& a, const Shipment& b) {
      return std::tie(a.delivery.time, lane_of(a)) < std::tie(b.delivery.time, lane_of(b));
    });
  }
  for (const Shipment& one : shipments_) {
    const auto [time, orders, delay, vehicles, lane, hired] = one.delivery;
    sites_[one.depot].journal.write(
        {Journal::Kind::departure, false, static_cast<std::uint32_t>(lane), time, orders},
        {.vehicles = vehicles});
    for (std::size_t i = 0; i + (one.splits_last ? 1 : 0) < one.ids.size(); ++i)
      forget(one.ids[i], time);
  }
}

void Dock::run(std::size_t number, Time until, bool closing) {
  Site& site = sites_[number];
  const auto is_overgrown = [&] {
    return site.journal.entries.size() - site.kept > site.depot->longest_journal() &&
           until > state_.now && !site.depot->has_bookings();
  };
  if (site.depot->stale() || is_overgrown()) {
    site.changed = true;
    start(site, site.depot->checkpoint(state_.now));
  }
  if (closing) site.depot->close(state_.now);
  const std::size_t first = shipments_.size();
  site.depot->advance(until, shipments_);
  for (Shipment& one : std::span(shipments_).subspan(first)) one.depot = number;
  site.changed = false;
  events_.set(number, site.depot->next_time());
}

/// Depots share nothing, so each one that has an event is taken all the way at once.
std::span<Shipment> Dock::advance(Time now) {
  if (now < state_.now) {
    const Clock clock = study().rules->clock_from(times_.base());
    refuse("time cannot go back from {} to {}", format_time(state_.now, clock, study().scale),
           format_time(now, clock, study().scale));
  }
  shipments_.clear();
  if (state_.closed) return shipments_;
  begin_by(now);
  const auto run_all = [&] {
    for (const std::size_t site : changed_) run(site, now);
    changed_.clear();
    while (events_.next_time() <= now) run(events_.next_lane(), now);
  };
  consult(context_->policy(), std::ref(run_all));
  state_.begun = state_.begun || state_.first_release <= now;
  state_.now = now;
  ++advances_;
  note_departures();
  if (id_memory_) remember_ids(id_memory_);
  return shipments_;
}

std::span<Shipment> Dock::deliver(std::string_view lane) {
  check_it_is_open();
  const std::optional<Place> place = find_lane(lane);
  if (sites_.empty() && lane.empty()) return {};
  if (!place && lane.empty()) refuse("name the lane to deliver");
  if (!place) {
    std::vector<std::string> names;
    for (const Place each : lanes_called({})) names.push_back(name_at(each));
    refuse_unknown("lane", lane, names);
  }
  shipments_.clear();
  begin_by(state_.now);
  state_.begun = state_.begun || state_.first_release <= state_.now;
  Journal& journal = journal_for_a_call(place->site);
  sites_[place->site].depot->deliver(place->lane, state_.now, shipments_);
  for (Shipment& one : shipments_) one.depot = place->site;
  note_departures();
  journal.entries.push_back(
      {Journal::Kind::deliver, false, static_cast<std::uint32_t>(place->lane)});
  return shipments_;
}

std::span<Shipment> Dock::close() {
  shipments_.clear();
  if (state_.closed) return shipments_;
  begin_by(state_.first_release);
  consult(context_->policy(), [&] {
    for (std::size_t site = 0; site < sites_.size(); ++site) run(site, never, true);
  });
  for (std::size_t site = 0; site < sites_.size(); ++site) journal_for_a_call(site);
  note_departures();
  for (Site& site : sites_) site.journal.entries.push_back({Journal::Kind::close});
  state_.begun = !sites_.empty();
  state_.closed = true;
  return shipments_;
}

/// What a policy is about to answer is found out on a copy, where that is cheap and exact.
Time Dock::next_time() const {
  const Time now = state_.now;
  if (state_.closed || sites_.empty()) return never;
  if (!state_.begun && now < state_.first_release) return state_.first_release;
  const std::shared_ptr<const Context> context = state_.begun ? context_ : make_context(true);
  for (const std::size_t number : changed_) {
    const LiveDepot& depot = *sites_[number].depot;
    Time next = depot.next_time();
    if (depot.can_be_tried(now)) {
      consult(context->policy(), [&] {
        LiveDepot trial(context, depot.checkpoint(now));
        std::vector<Shipment> shipments;
        trial.advance(now, shipments);
        next = shipments.empty() ? trial.next_time() : now;
      });
    }
    events_.set(number, next);
  }
  return events_.next_time();
}

Tally Dock::tally() const {
  Tally all;
  for (const Site& site : sites_) all += site.depot->tally(state_.now);
  return all;
}

std::vector<Time> Dock::returns() const {
  std::vector<Time> all;
  for (const Site& site : sites_)
    std::ranges::copy(site.depot->returns(state_.now), std::back_inserter(all));
  std::sort(all.begin(), all.end());
  return all;
}

Count Dock::pending(std::optional<std::string_view> lane) const {
  Count orders = 0;
  for (const Place place : lanes_called(lane))
    orders += sites_[place.site].depot->pending(place.lane, state_.now);
  return orders;
}

std::vector<Dock::Addition> Dock::open(std::optional<std::string_view> lane) const {
  std::vector<Addition> orders;
  for (const Place place : lanes_called(lane)) {
    for (OpenOrder& order : sites_[place.site].depot->open(place.lane)) {
      order.release -= study().rules->ready_after();
      orders.push_back({name_at(place), std::move(order)});
    }
  }
  return orders;
}

std::optional<double> Dock::guarantee() const {
  std::optional<double> weakest = 0;
  if (sites_.empty())
    return context_->guarantee_on({"", {.weight_unit = study().rules->weight_unit()}});
  for (const Site& site : sites_) {
    const std::optional<double> own = site.depot->guarantee();
    weakest = own && weakest ? std::max(own, weakest) : std::nullopt;
  }
  return weakest;
}

}  // namespace batchsim::live
