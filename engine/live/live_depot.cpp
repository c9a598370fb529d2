#include "live/live_depot.hpp"

#include <algorithm>

namespace batchsim::live {

using Kind = Journal::Kind;

namespace {

/// How many lots of the past a fresh policy is shown when it takes over a lane.
std::size_t past_shown(Memory memory) {
  return memory == Memory::none ? 1 : memory == Memory::recent ? 256 : limits::past_shown;
}

}  // namespace

Lane Context::terms_for(const Checkpoint::Lane& lane) const {
  Lane terms(std::vector<Release>(), lane.name);
  LaneDetails details;
  details.rules = lane.seen;
  study.rules->set_terms(lane.name, clock, shared, details);
  terms.set_details(std::move(details));
  return terms;
}

LiveDepot::LiveDepot(std::shared_ptr<const Context> context, const Journal& journal)
    : context_(std::move(context)),
      cell_(context_->cell_on(journal.checkpoint.lanes[0].name)),
      origin_(context_->origin),
      lookahead_(context_->study.lookaheads[0] + context_->study.rules->ready_after()),
      memory_(cell_.policy->memory()),
      looks_(cell_.policy->type->sight != Sight::none && lookahead_ > Time{}),
      depot_(context_->study.rules->trip_of(journal.checkpoint.lanes[0].name),
             context_->study.decides_together(*cell_.policy) ? Deciding::together : Deciding::alone,
             this),
      state_(journal.checkpoint) {
  const Study& study = context_->study;
  journal.read([&](const Journal::Entry& entry, const Journal::Extra& extra) {
    allow_for({.release = {}, .load = extra.load, .priority = extra.priority},
              state_.lanes[entry.lane].seen);
  });
  for (Time& back : state_.returns) back = local(back);
  depot_.ledger().carry_over(state_.books, local(state_.last_trip), state_.aboard, state_.returns);
  if (study.decides_together(*cell_.policy)) {
    Lane& terms = route_seat_.terms = context_->terms_for(state_.lanes[0]);
    const std::optional<std::string> group = study.rules->group_of(terms.name());
    if (group) {
      LaneDetails details = terms.details();
      details.route = std::make_shared<const Route>();
      for (const Checkpoint::Lane& lane : state_.lanes)
        details.rules.weight_unit = std::lcm(details.rules.weight_unit, lane.seen.weight_unit);
      terms = Lane(std::vector<Release>(), *group);
      terms.set_details(std::move(details));
    }
    desk_ = std::make_unique<RouteDesk>(depot_, outlook_for(terms), terms.rules().weight_unit,
                                        study.scale.break_even(), group.has_value());
  }
  open_up_to(0);
  journal.read([&](const Journal::Entry& entry, const Journal::Extra& extra) {
    if (entry.kind != Kind::past && entry.kind != Kind::open) return;
    OpenOrder order = Journal::order_of(entry, extra);
    open_up_to(entry.lane);
    has_past_ = has_past_ || entry.kind == Kind::past || order.release < state_.now;
    if (entry.kind == Kind::past) {
      order.release = std::min(order.release, state_.now);
      return depot_.remember(entry.lane, lot_of(entry.lane, order));
    }
    queue(entry.lane, std::move(order), state_.now);
    ++first_orders_;
  });
}

LiveDepot::~LiveDepot() = default;

Outlook LiveDepot::outlook_for(const Lane& terms) const {
  Outlook outlook = outlook_of(context_->study, cell_, terms);
  outlook.lookahead = state_.notice.window(outlook.lookahead);
  return outlook;
}

/// A policy for a route learns of a lane with its first order.
void LiveDepot::open_up_to(std::size_t lane) {
  while (depot_.lanes() <= lane) {
    const Lane& terms = seats_.emplace_back().terms =
        context_->terms_for(state_.lanes[depot_.lanes()]);
    const LaneSetup setup{terms.queue(),
                          outlook_for(terms),
                          terms.prices(context_->study.scale.break_even()).delivery,
                          nullptr,
                          true,
                          terms.name(),
                          terms.details().card_for_policies.get()};
    desk_ ? desk_->add_lane(terms.name(), setup) : depot_.add_lane(setup);
  }
}

Policy& LiveDepot::policy_of(std::size_t lane) {
  Seat& seat = seat_of(lane);
  if (!seat.started.policy) {
    seat.resumes = has_past_ || state_.disturbed;
    seat.started = start_policy(context_->study, cell_, seat.terms, context_->clock,
                                {.resumes = seat.resumes}, outlook_for(seat.terms).lookahead);
  }
  return *seat.started.policy;
}

Lot LiveDepot::lot_of(std::size_t lane, const OpenOrder& order) const {
  const Load load = order.load != Order::no_load
                        ? order.load
                        : order.count * depot_.bay(lane).backlog.queue().rules.load_unit;
  return {local(order.release), order.count, local(order.due), never, load, order.priority};
}

bool LiveDepot::can_weigh(std::size_t lane, const OpenOrder& order) const {
  if (order.priority == usual_priority) return true;
  const std::uint16_t unit = state_.lanes[lane].seen.weight_unit;
  return weight_unit_with(unit, order.priority) == unit;
}

std::uint32_t LiveDepot::ticket_for(OpenOrder&& order) {
  if (free_tickets_.empty()) {
    free_tickets_.push_back(static_cast<std::uint32_t>(tickets_.size()));
    tickets_.emplace_back();
  }
  const std::uint32_t id = free_tickets_.back();
  free_tickets_.pop_back();
  tickets_[id] = {std::move(order.id), order.count, order.load != Order::no_load};
  return id;
}

/// Returns whether that rewrites what a policy may have been shown.
bool LiveDepot::queue(std::size_t lane, OpenOrder&& order, Time now) {
  Lot lot = lot_of(lane, order);
  const Count lots = context_->study.rules->queues_singly(state_.lanes[lane].name) ? lot.count : 1;
  if (lots > 1) lot.load /= std::exchange(lot.count, 1);
  if (lots > 1 || order.id.index() != 0 || order.load != Order::no_load)
    lot.id = ticket_for(std::move(order));
  bool rewrites = false;
  for (Count i = 0; i < lots; ++i)
    rewrites |=
        desk_ ? desk_->add(lane, lot, local(now)) : depot_.add(lane, lot, local(now)).rewrites;
  return rewrites;
}

void LiveDepot::add(std::size_t lane, OpenOrder&& order, Time now) {
  open_up_to(lane);
  if (order.load == 0 || order.priority != usual_priority)
    allow_for({.release = {}, .load = order.load, .priority = order.priority},
              state_.lanes[lane].seen);
  const Time release = order.release;
  const bool rewrites = queue(lane, std::move(order), now);
  state_.disturbed = state_.disturbed || is_surprise(release, now);
  if (misses(looks_ ? state_.notice.window(lookahead_) : Time{}, release, now)) {
    depot_.ask_again(lane, local(now));
    surprise(lane, rewrites);
  }
  const Time notice = is_surprise(release, now) ? release - now : never;
  if (looks_ && state_.notice.observe(notice, lookahead_)) stale_ = true;
}

/// A policy that has taken over a live lane knows that new points may come at any time.
void LiveDepot::surprise(std::size_t lane, bool rewritten) {
  state_.disturbed = surprised_ = true;
  const Seat& seat = seat_of(lane);
  if (desk_ && rewritten) stale_ = true;
  if (!seat.started.policy || memory_ == Memory::none) return;
  if (memory_ == Memory::learnt && !desk_) return seat.started.policy->take_surprise(rewritten);
  if (rewritten || !seat.resumes) stale_ = true;
}

void LiveDepot::cancel(std::size_t lane, const OrderId& id, Time now) {
  const std::span<const Lot> lots = open_lots(lane);
  const auto lot =
      std::ranges::find_if(lots, [&](const Lot& one) { return tickets_[one.id].id == id; });
  if (lot == lots.end() || id.index() == 0) refuse("an order that is not open is cancelled");
  free_tickets_.push_back(lot->id);
  depot_.withdraw(lane, lot->id, local(now));
  surprise(lane, true);
}

void LiveDepot::deliver(std::size_t lane, Time now, std::vector<Shipment>& out) {
  out_ = &out;
  open_up_to(lane);
  depot_.overrule(lane, local(now), "the dispatcher sent it");
  surprise(lane, true);
}

void LiveDepot::enter(const Delivery& delivery, std::vector<Shipment>& out) {
  out_ = &out;
  open_up_to(delivery.stop);
  Delivery own = delivery;
  own.time = local(delivery.time);
  if (!depot_.enter(own)) refuse("a departure takes more orders than are pending");
  state_.disturbed = stale_ = true;
}

void LiveDepot::close(Time now) { desk_ ? desk_->close(local(now)) : depot_.close(local(now)); }

Time LiveDepot::next_time() const {
  return global(desk_ ? desk_->next_time() : depot_.next_time());
}

void LiveDepot::advance(Time until, std::vector<Shipment>& out) {
  assert(!stale_);
  out_ = &out;
  surprised_ = false;
  for (Time next; (next = next_time()) <= until && next != never; check_stop()) {
    if (desk_) {
      desk_->step(static_cast<RoutePolicy&>(policy_of(0)));
      if (desk_->pending().empty()) continue;
    } else if (const std::size_t lane = depot_.next_lane(); depot_.step()) {
      const Decision decision = depot_.ask(policy_of(lane), lane);
      seats_[lane].reason = decision.reason();
      depot_.answer(decision, lane);
    }
    state_.last_event = next;
  }
}

/// Vehicles that are alike come as one departure, and are listed apart if they are few.
void LiveDepot::departed(Wake /*wake*/, const Departure& departure) {
  constexpr Count most_vehicles_apart = 100;
  Delivery each = departure.delivery;
  const bool apart = !depot_.bay(each.stop).backlog.queue().rules.loads &&
                     departure.cause == Cause::capacity && each.vehicles <= most_vehicles_apart;
  const Count parts = apart ? std::exchange(each.vehicles, 1) : 1;
  state_.last_event = each.time = global(each.time);
  each.orders /= parts;
  Tally fare = departure.cost.without_delay();
  if (parts > 1) fare = {{}, 1, fare.fares / parts};
  if (departure.starts_a_trip) fare += depot_.ledger().trip().value_or(TripPrice{}).of(1);
  if (departure.delivery.hired) fare += departure.extras.without_delay();
  std::string why = departure.reason != nullptr ? departure.reason
                    : departure.cause == Cause::decision
                        ? reason(each.stop)
                        : departure_reasons.at(static_cast<std::size_t>(departure.cause));
  if (departure.delivery.hired) why += ", in a hired vehicle";
  auto lot = departure.lots.begin();
  Count in_lot = lot->count;
  for (Count i = 0; i < parts; ++i) {
    Shipment& one = out_->emplace_back(Shipment{each,
                                                apart ? each.orders : departure.load,
                                                departure.cause,
                                                i + 1 < parts ? why : std::exchange(why, {}),
                                                {},
                                                fare});
    for (Count room = each.orders; room > 0;) {
      if (in_lot == 0) in_lot = (++lot)->count;
      const Count part = std::min(room, in_lot);
      room -= part;
      in_lot -= part;
      if (lot->id == 0) continue;
      Ticket& ticket = tickets_[lot->id];
      if ((ticket.open -= part) == 0) free_tickets_.push_back(lot->id);
      if (ticket.id.index() == 0) continue;
      if (one.ids.empty() || one.ids.back() != ticket.id) one.ids.push_back(ticket.id);
      one.splits_last = ticket.open > 0;
    }
  }
}

std::string LiveDepot::reason(std::size_t lane) const {
  if (desk_) return desk_->reason();
  return lane < seats_.size() && seats_[lane].reason != nullptr ? seats_[lane].reason : "";
}

std::vector<Time> LiveDepot::returns(Time now) const {
  std::vector<Time> times;
  for (const Time back : depot_.ledger().fleet().returns(local(now))) times.push_back(global(back));
  return times;
}

bool LiveDepot::has_bookings() const {
  for (std::size_t lane = 0; lane < depot_.lanes(); ++lane) {
    if (booked(lane)) return true;
  }
  return false;
}

bool LiveDepot::can_be_tried(Time now) const {
  return stale_ || (next_time() <= now && (!has_run() || (surprised_ && memory_ == Memory::none)));
}

/// A policy that learns first gets time to show that it does what it does in a run.
std::size_t LiveDepot::longest_journal() const {
  constexpr std::size_t least = 128;
  const bool as_in_a_run = !state_.disturbed && !has_past_;
  const std::size_t past = memory_ == Memory::none ? 0 : past_shown(memory_);
  if ((memory_ == Memory::whole_run || memory_ == Memory::recent) && !state_.disturbed)
    return SIZE_MAX;
  return least * depot_.lanes() + 2 * first_orders_ + (as_in_a_run ? 4 * past : past / 2);
}

/// Only the latest lots are kept as they were. Older ones are joined if they share their release.
void LiveDepot::write_past(Journal& journal) const {
  constexpr std::size_t kept_apart = 1024;
  const std::size_t most = past_shown(memory_);
  std::vector<std::pair<std::uint32_t, OpenOrder>> past;  // The latest first.
  for (std::uint32_t lane = 0; lane < depot_.lanes(); ++lane) {
    const Backlog& backlog = depot_.bay(lane).backlog;
    const DispatchRules& rules = backlog.queue().rules;
    const std::size_t first = past.size();
    const std::size_t apart = first + (rules.loads || rules.due_dates ? kept_apart : 1);
    for (std::size_t place = backlog.departed().size(); place-- > 0;) {
      const Lot* lot = &backlog.departed()[place];
      OpenOrder* later = past.size() >= apart ? &past.back().second : nullptr;
      if (later != nullptr && later->release == global(lot->release) &&
          later->priority == lot->priority && later->count + lot->count <= 1000) {
        later->count += lot->count;
        continue;
      }
      if (past.size() == first + most) break;
      past.push_back(
          {lane,
           {global(lot->release), lot->count, rules.due_dates ? global(lot->due) : never,
            context_->study.has(Feature::loads) ? lot->load : Order::no_load, lot->priority}});
    }
  }
  std::ranges::reverse(past);
  if (desk_ && memory_ != Memory::none && depot_.lanes() > 1) {
    std::ranges::stable_sort(past, {}, [](const auto& each) { return each.second.release; });
    if (past.size() > most)
      past.erase(past.begin(), past.end() - static_cast<std::ptrdiff_t>(most));
  }
  for (const auto& [lane, order] : past) journal.write(Kind::past, lane, order);
}

Journal LiveDepot::checkpoint(Time now) const {
  Journal journal{.checkpoint = state_};
  journal.checkpoint.now = now;
  journal.checkpoint.last_trip = global(depot_.ledger().last_trip());
  journal.checkpoint.aboard = depot_.ledger().aboard();
  journal.checkpoint.returns = returns(now);
  journal.checkpoint.books = depot_.ledger().tally();
  write_past(journal);
  for (std::uint32_t lane = 0; lane < depot_.lanes(); ++lane) {
    for (OpenOrder& order : open(lane)) {
      if (!seats_[lane].terms.rules().due_dates) order.due = never;
      journal.write(Kind::open, lane, order);
    }
  }
  return journal;
}

std::vector<OpenOrder> LiveDepot::open(std::size_t lane) const {
  std::vector<OpenOrder> orders;
  const Ticket* last = nullptr;
  for (const Lot& lot : open_lots(lane)) {
    const Ticket& ticket = tickets_[lot.id];
    if (std::exchange(last, &ticket) == &ticket && lot.id != 0) continue;
    orders.push_back({global(lot.release - lot.head_start), lot.id != 0 ? ticket.open : lot.count,
                      global(lot.due), ticket.has_load ? lot.load : Order::no_load, lot.priority,
                      ticket.id});
  }
  return orders;
}

Count LiveDepot::pending(std::size_t lane, Time now) const {
  Count orders = 0;
  for (const Lot& lot : open_lots(lane)) {
    if (lot.release > local(now)) break;
    orders += lot.count;
  }
  return orders;
}

Tally LiveDepot::tally(Time now) const {
  Tally all = depot_.ledger().tally();
  for (std::size_t lane = 0; lane < depot_.lanes(); ++lane) {
    const std::span<const Lot> lots = open_lots(lane);
    const auto end = std::ranges::upper_bound(lots, local(now), {}, &Lot::release);
    all += depot_.ledger().delay_of({lots.begin(), end}, lane, local(now));
  }
  return all;
}

std::optional<double> LiveDepot::guarantee() const {
  const auto has_failed = [](const Seat& seat) {
    const Policy* policy = seat.started.policy.get();
    return policy != nullptr && policy->certificates() != nullptr &&
           policy->certificates()->uncertified > 0;
  };
  if (state_.disturbed || has_failed(route_seat_) || std::ranges::any_of(seats_, has_failed))
    return std::nullopt;
  std::optional<double> weakest = 0;
  for (const Checkpoint::Lane& lane : state_.lanes) {
    const std::optional<double> own = context_->guarantee_on(lane);
    weakest = own && weakest ? std::max(own, weakest) : std::nullopt;
  }
  return weakest;
}

}  // namespace batchsim::live
