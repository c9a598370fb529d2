// The kernel. A run, a dispatcher, advice and an episode all step it:
//
//   while (depot.next_time() != never) {
//     const std::size_t lane = depot.next_lane();
//     if (depot.step()) depot.answer(depot.ask(*policies[lane], lane), lane);
//   }
#pragma once

#include <array>
#include <boost/container/small_vector.hpp>
#include <numeric>
#include <variant>

#include "simulation/bay.hpp"
#include "simulation/bookings.hpp"
#include "simulation/event_queue.hpp"

namespace batchsim {

/// Who decides for the lanes of a depot.
enum class Deciding {
  alone,    ///< Each lane has a policy of its own.
  together  ///< A `RouteDesk` asks one policy for all, and so watches every lane's window.
};

/// Lanes with one clock and one ledger. A lone lane is a depot of one, which needs no event queue.
///
/// Where lanes share a fleet, or a van that has a capacity, none leaves by itself. It is booked,
/// and the vehicles are handed out once all the lanes have had their turn at that instant.
///
/// Its invariants are assertions: time never goes back; nothing leaves that is not pending; nothing
/// leaves while the dock is closed, unless it is overruled; and after a lane's step no vehicle
/// that could leave is full, and no promise that could be kept is due, nor any fine that is worth a
/// delivery; and no lane takes a vehicle that is away.
template <Parts parts>
class Depot {
 public:
  explicit Depot(const LaneSetup& lane, Observer* observer = nullptr) requires(!parts.many)
      : bays_{Bay<parts>(lane)}, observer_(observer) {
    ledger_.add_lane(lane.queue, lane.delivery);
  }
  /// With a `trip`, the deliveries of one instant share that price.
  Depot(const std::optional<TripPrice>& trip, Deciding deciding,
        Observer* observer) requires(parts.many)
      : ledger_(trip), observer_(observer), together_(deciding == Deciding::together) {}

  void add_lane(const LaneSetup& lane) requires(parts.many) {
    Bay<parts>& added = bays_.emplace_back(lane);
    ledger_.add_lane(lane.queue, lane.delivery);
    shares_ = lane.queue.fleet != nullptr || (ledger_.has_trips() && lane.queue.rules.capacity > 0);
    if (shares_) bookings_.add_lane(lane.name);
    // Who fills a shared van depends on the lanes' turns, and a live dock numbers them as they
    // come.
    const auto name_of = [&](std::size_t number) {
      return shares_ && ledger_.has_trips() ? &bookings_.name_of(number) : nullptr;
    };
    if (lanes() == 2) clock_.add_lane(bay(0).next_time(), name_of(0));
    if (lanes() > 1) clock_.add_lane(never, name_of(lanes() - 1));
    if (together_) added.entry = added.window.next_entry(added.points(), added.view);
    reschedule(bays_.size() - 1);
  }

  std::size_t lanes() const { return bays_.size(); }
  /// Only `question` brings the window of its view up to date.
  const Bay<parts>& bay(std::size_t lane = 0) const { return bays_[parts.many ? lane : 0]; }
  Ledger& ledger() { return ledger_; }
  const Ledger& ledger() const { return ledger_; }
  Outcome outcome() const {
    Outcome all = ledger_.outcome();
    all.forced = forced_;
    return all;
  }

  /// The time of the next event, or `never`.
  Time next_time() const {
    if constexpr (parts.many) {
      return std::min(next_in_a_lane(), hand_out_at_);
    }
    return bay().next_time();
  }
  /// Whether the next event is no lane's, but the handing out of a vehicle.
  bool hands_out_next() const requires(parts.many) { return hand_out_at_ < next_in_a_lane(); }
  std::span<const Booking> bookings() const requires(parts.many) { return bookings_.all(); }
  bool shares_vehicles() const { return parts.many && shares_; }
  std::size_t next_lane() const {
    if constexpr (parts.many) return lanes() > 1 ? clock_.next_lane() : 0;
    return 0;
  }

  /// Handles the next instant of `next_lane()`. Returns whether its policy is then to be asked.
  bool step() {
    if constexpr (parts.many) {
      if (hands_out_next()) {
        hand_out();
        return false;
      }
    }
    const std::size_t lane = next_lane();
    Bay<parts>& bay = at(lane);
    bay.take_events();
    if (bay.wake == Wake::end) return ++forced_ > 0;
    if constexpr (!parts.rules) {
      return true;
    } else {
      const bool asks = apply_rules(lane);
      if (parts.many && (together_ || !asks)) watch(lane);
      return asks;
    }
  }

  /// Sends the first booked lane that can leave, and gives it; or nothing, if none can yet.
  std::optional<std::size_t> hand_out() requires(parts.many) {
    const Time now = hand_out_at_;
    const auto pending = [&](std::size_t lane) { return bay(lane).view.real_pending_orders(); };
    const auto joins = [&](std::size_t lane) {
      return ledger_.joins_the_trip(lane, now, bay(lane).backlog.load());
    };
    const Booking* first = bookings_.first(joins, pending);
    if (first == nullptr)
      first =
          bookings_.first([&](std::size_t lane) { return next_chance(lane, now) == now; }, pending);
    const std::optional<std::size_t> lane =
        first != nullptr ? std::optional(first->lane) : std::nullopt;
    if (first != nullptr) send_booked(Booking(*first), now);
    hand_out_at_ = lane ? now : never;
    for (const Booking& one : lane ? std::span<const Booking>() : bookings_.all())
      hand_out_at_ = std::min(hand_out_at_, next_chance(one.lane, now));
    if (bookings_.all().empty()) hand_out_at_ = never;
    return lane;
  }

  const View& question(std::size_t lane = 0) {
    Bay<parts>& bay = at(lane);
    View& view = bay.view;
    assert(view.pending_orders > 0 && view.delivered < view.released && !bay.booked);
    if constexpr (parts.window) {
      bay.window.show(bay.points(), view);
    } else {
      view.known_until = view.now;
    }
    bay.backlog.show(view);
    assert(view.known.back().time <= view.known_until && view.now <= view.known_until);
    return view;
  }

  /// A lane as of `now`, which is before its next event. Its window has been kept up to date.
  View view_at(std::size_t lane, Time now) requires(parts.many) {
    Bay<parts>& bay = at(lane);
    bay.backlog.show(bay.view);
    View view = bay.view;
    assert(view.delivered <= view.released && view.released <= view.known.size());
    view.pending_delay = view.pending_orders > 0 ? view.delay_at(now) : Cost{};
    view.now = now;
    return view;
  }

  /// Puts the question to a lane's policy, unless it is the last call. `answer` has to follow.
  template <class AnyPolicy>
  Decision ask(AnyPolicy& policy, std::size_t lane = 0) {
    const View& view = question(lane);
    const Decision decision =
        bay(lane).wake == Wake::end ? Decision::deliver(forced_reason) : policy.decide(view);
    tell(decision, policy, lane);
    return decision;
  }

  /// Tells the observer of an answer to a lane's question.
  void tell(const Decision& decision, const Policy& policy, std::size_t lane = 0) {
    if (parts.watched && observer_ != nullptr)
      observer_->decided(lane, bay(lane).wake, bay(lane).view, decision, policy);
  }

  /// To deliver while the dock is closed books its next open instant. The observer gets `reason`.
  void answer(const Decision& decision, std::size_t lane = 0, const char* reason = nullptr) {
    Bay<parts>& bay = at(lane);
    if (decision.delivers() && shares_vehicles()) {
      book(lane, bay.view.now, Cause::decision, reason, together_);
    } else if (decision.delivers()) {
      if constexpr (parts.rules) {
        bay.rule_event = bay.gate.next_departure(bay.view.now);
        bay.booked = bay.rule_event > bay.view.now;
      }
      if (parts.rules && bay.booked) {
        bay.cancel_questions();
      } else {
        send_all(lane, Cause::decision, reason);
      }
    } else {
      bay.alarm.set(decision.alarm());
      if constexpr (parts.window) bay.entry = bay.window.next_entry(bay.points(), bay.view);
    }
    if constexpr (parts.many) watch(lane);
  }

  /// In place of an answer, or after one that waits: nothing more is asked until the next release.
  void wait_for_release() requires(!parts.many) {
    assert(bay().next_release != never);
    at(0).cancel_questions();
  }

  /// Brings a lane to an instant at which it has no event of its own.
  void wake(std::size_t lane, Time now) requires(parts.many) {
    assert(now < bay(lane).next_time());
    at(lane).wake_at(now, Wake::trip);
  }

  /// No more orders will come. A policy that then waits for ever is overruled, from `now` on.
  void close(Time now = Time{} - never) {
    for (std::size_t lane = 0; lane < lanes(); ++lane) {
      at(lane).alarm.close(now);
      reschedule(lane);
    }
  }

  // The rest is for a caller that has handled all events before `now`, and none after it.

  /// Takes orders that have left already. Those come before any others, in order of release.
  void remember(std::size_t lane, const Lot& lot) requires(parts.added) {
    at(lane).backlog.remember(lot, at(lane).view);
  }

  /// Announces orders. If they are released by `now`, they join then, with their delay so far.
  Backlog::Place add(std::size_t lane, const Lot& lot, Time now) requires(parts.added) {
    Bay<parts>& bay = at(lane);
    const Backlog::Place place = bay.backlog.add(lot, bay.view);
    bay.find_next_release();
    if (bay.next_release <= now) bay.resumes_at = now;
    if (together_ || (bay.view.pending_orders > 0 && !bay.booked))
      bay.entry = std::max(now, bay.window.next_entry(bay.points(), bay.view));
    reschedule(lane);
    return place;
  }

  /// Makes `now` the lane's next event, if it has pending orders.
  void ask_again(std::size_t lane, Time now) requires(parts.added) {
    Bay<parts>& bay = at(lane);
    bay.find_next_release();
    const bool pending = bay.view.pending_orders > 0 || bay.next_release <= now;
    bay.resumes_at = pending ? now : never;
    if (!pending) send_all(lane, Cause::decision);
    reschedule(lane);
  }

  /// Takes the open lots with that id away. They cost their delay so far.
  void withdraw(std::size_t lane, std::uint32_t id, Time now) requires(parts.added) {
    ledger_.charge(ledger_.delay_of(at(lane).backlog.withdraw(id, at(lane).view), lane, now));
    ask_again(lane, now);
  }

  /// Sends a lane's pending orders, whatever the policy and the calendar say.
  void overrule(std::size_t lane, Time now, const char* reason) requires(parts.added) {
    at(lane).catch_up(now);
    send_full_vehicles(lane);
    send_all(lane, Cause::decision, reason);
    reschedule(lane);
  }

  /// Enters a departure of the oldest orders that is a fact. Returns false if too few are pending.
  bool enter(const Delivery& delivery) requires(parts.added) {
    Bay<parts>& bay = at(delivery.stop);
    bay.catch_up(delivery.time);
    if (delivery.orders < 1 || delivery.orders > bay.view.real_pending_orders()) return false;
    Departure departure = bay.backlog.load_front(delivery.orders, bay.view);
    departure.delivery.vehicles = delivery.vehicles;
    departure.may_be_cut = false;
    send(delivery.stop, departure, Cause::history);
    ask_again(delivery.stop, delivery.time);
    return true;
  }

 private:
  Bay<parts>& at(std::size_t lane) { return bays_[parts.many ? lane : 0]; }

  Time next_in_a_lane() const { return lanes() != 1 ? clock_.next_time() : bay().next_time(); }

  void book([[maybe_unused]] std::size_t lane, [[maybe_unused]] Time now,
            [[maybe_unused]] Cause cause, [[maybe_unused]] const char* reason = nullptr,
            [[maybe_unused]] bool chosen = false) {
    if constexpr (parts.many) {
      Bay<parts>& bay = at(lane);
      bay.booked = true;
      bay.alarm.set(never);
      bay.rule_event = never;
      if (!together_) bay.entry = never;
      bookings_.add(lane, now, cause, reason, chosen);
      hand_out_at_ = std::min(hand_out_at_, now);
      reschedule(lane);
    }
  }

  /// When the lane could next leave in a vehicle of its own.
  Time next_chance(std::size_t lane, Time now) {
    const FleetTerms* fleet = bay(lane).backlog.queue().fleet;
    return at(lane).gate.next_departure(
        fleet == nullptr || fleet->premium ? now : ledger_.fleet().next_free(now));
  }

  /// One vehicle takes what is pending, up to its capacity. The rules then apply to what is left.
  void send_booked(const Booking& booking, Time now) {
    Bay<parts>& bay = at(booking.lane);
    bay.wake_at(now, bay.view.now == now ? bay.wake : Wake::rule);
    Departure departure = bay.gate.is_filled_by(bay.backlog)
                              ? bay.gate.load_full(bay.backlog, bay.view, true)
                              : bay.backlog.load_all(bay.view);
    departure.wanted_at = bay.gate.next_departure(booking.since);
    const bool waited = booking.cause == Cause::decision && booking.since < now;
    bookings_.remove(booking.lane);
    bay.booked = false;
    send(booking.lane, departure, waited ? Cause::booked : booking.cause,
         waited || booking.reason.empty() ? nullptr : booking.reason.c_str());
    if (bay.view.pending_orders > 0) bay.resumes_at = now;
    reschedule(booking.lane);
  }

  /// Books a lane that is full or due. On a route, it books the largest lanes once they fill a van.
  bool apply_rules_by_booking(std::size_t lane) {
    Bay<parts>& own = at(lane);
    const Time now = own.view.now;
    if (own.gate.is_filled_by(own.backlog)) book(lane, now, Cause::capacity);
    if (own.view.latest_departure <= now) book(lane, now, Cause::promise);
    if (Load room = own.gate.capacity(); room > 0 && ledger_.has_trips()) {
      Load waiting = 0;
      for (const Bay<parts>& other : bays_) waiting += other.booked ? 0 : other.backlog.load();
      std::vector<std::size_t> largest(waiting >= room ? lanes() : 0);
      std::iota(largest.begin(), largest.end(), 0);
      std::ranges::sort(largest, {}, [&](std::size_t other) {
        return std::pair(-bay(other).backlog.load(), std::string_view(bookings_.name_of(other)));
      });
      for (const std::size_t other : largest) {
        if (bay(other).booked || bay(other).view.pending_orders == 0 ||
            bay(other).backlog.load() > room)
          continue;
        room -= bay(other).backlog.load();
        book(other, now, Cause::capacity);
      }
    }
    const Time fines = own.booked ? never : next_look_at_fines(lane);
    if (fines <= now) book(lane, now, Cause::fines);
    if (!own.booked) own.rule_event = std::min(fines, own.view.latest_departure);
    return !own.booked && own.view.pending_orders > 0;
  }

  void reschedule([[maybe_unused]] std::size_t lane) {
    if constexpr (parts.many) {
      if (lanes() > 1) clock_.set(lane, bay(lane).next_time());
    }
  }

  /// Sets the lane's next event once its instant is over.
  void watch(std::size_t lane) {
    if (Bay<parts>& bay = at(lane); together_) {
      bay.window.show(bay.points(), bay.view);
      bay.entry = bay.window.next_entry(bay.points(), bay.view);
    }
    assert(bay(lane).next_time() >= bay(lane).view.now || bay(lane).alarm.time() != never);
    reschedule(lane);
  }

  /// Sends what has to leave now. Returns whether the policy is then to be asked.
  bool apply_rules(std::size_t lane) {
    Bay<parts>& bay = at(lane);
    if constexpr (parts.many) {
      if (shares_) return apply_rules_by_booking(lane);
    }
    const View& view = bay.view;
    const Time open = bay.gate.next_departure(view.now);
    if (open > view.now) {
      const bool waits_for_it = bay.booked || bay.gate.is_filled_by(bay.backlog);
      bay.rule_event =
          waits_for_it ? open
                       : std::max(open, std::min(next_look_at_fines(lane), view.latest_departure));
      return !bay.booked;
    }
    send_full_vehicles(lane);
    const Time fines = next_look_at_fines(lane);
    bay.rule_event = std::min(fines, view.latest_departure);
    if (view.pending_orders > 0 && !bay.booked && bay.rule_event > view.now) return true;
    send_all(lane, bay.booked ? Cause::booked : fines <= view.now ? Cause::fines : Cause::promise);
    return false;
  }

  /// The present time if the lane's fines send it now, or else when they next might.
  Time next_look_at_fines(std::size_t lane) {
    return bay(lane).backlog.queue().fines != nullptr ? weigh_the_fines(lane) : never;
  }

  [[gnu::noinline]] Time weigh_the_fines(std::size_t lane) {
    Bay<parts>& bay = at(lane);
    const Time now = bay.view.now;
    const FleetTerms* fleet = bay.backlog.queue().fleet;
    const Time under_way =
        fleet != nullptr
            ? fleet->wait_under_way(bay.backlog.load(), bay.backlog.queue().rules.load_unit)
            : Time{};
    const Time next = bay.backlog.next_look_at_fines(bay.view, under_way, [&] {
      return ledger_.price_of_leaving(lane, bay.backlog.pending(), now);
    });
    // Once a vehicle is back, leaving costs less than it does in a hired one.
    const Time back = fleet != nullptr && fleet->premium ? ledger_.fleet().next_free(now) : now;
    return next != never && back > now ? std::min(next, back) : next;
  }

  void send_full_vehicles(std::size_t lane) {
    for (Bay<parts>& bay = at(lane); bay.gate.is_filled_by(bay.backlog);) {
      Departure full = bay.gate.load_full(bay.backlog, bay.view, shares_vehicles());
      send(lane, full, Cause::capacity);
    }
  }

  void send_all(std::size_t lane, Cause cause, const char* reason = nullptr) {
    Bay<parts>& bay = at(lane);
    const View& view = bay.view;
    bay.cancel_questions();
    bay.rule_event = never;
    bay.booked = false;
    if constexpr (parts.many) bookings_.remove(lane);
    if (view.pending_orders > 0) {
      Departure all = bay.backlog.load_all(view);
      send(lane, all, cause, reason);
    }
    assert(view.delivered == view.released && view.pending_delay == Cost{} && view.taken == 0 &&
           view.pending_orders == 0 && view.latest_departure == never);
  }

  static Cost paid_for(const Departure& billed, const Bay<parts>& bay) {
    Cost paid = billed.cost.deliveries * bay.price_shown;
    if constexpr (parts.rules) {
      const Queue& queue = bay.backlog.queue();
      if (queue.card != nullptr) paid = as_worth(billed.cost.fares, bay.worth);
      if (queue.fines != nullptr)
        paid += queue.rules.weight_unit / billed.extras.parts * billed.extras.fines;
    }
    return paid;
  }

  void send(std::size_t lane, Departure& departure, Cause cause, const char* reason = nullptr) {
    Bay<parts>& bay = at(lane);
    View& view = bay.view;
    assert(departure.delivery.orders > 0 && departure.delivery.time == view.now);
    assert(cause == Cause::decision || cause == Cause::capacity || cause == Cause::history ||
           bay.gate.next_departure(view.now) == view.now);
    const Count orders = departure.delivery.orders;  // A card may cut it into several.
    departure.delivery.stop = lane;
    departure.cause = cause;
    departure.reason = reason;
    ledger_.enter<parts.rules>(departure, bay.oldest(), [&](const Departure& billed) {
      view.deliveries += billed.cost.deliveries;
      view.past_delay += billed.cost.delay;
      view.paid += paid_for(billed, bay);
      view.pending_delay -= billed.cost.delay;
      if (!parts.watched || observer_ == nullptr) return;
      const bool on_a_trip = together_ && (ledger_.has_trips() || shares_vehicles());
      observer_->departed(!on_a_trip                 ? bay.wake
                          : cause == Cause::decision ? Wake::trip
                                                     : Wake::rule,
                          billed);
    });
    bay.backlog.remove(orders, view);
    assert(view.pending_delay >= Cost{} && view.pending_orders >= 0);
  }

  std::conditional_t<parts.many, boost::container::small_vector<Bay<parts>, 1>,
                     std::array<Bay<parts>, 1>>
      bays_;
  [[no_unique_address]] std::conditional_t<parts.many, EventQueue, std::monostate> clock_;
  [[no_unique_address]] std::conditional_t<parts.many, Bookings, std::monostate> bookings_;
  Time hand_out_at_ = never;
  Ledger ledger_;
  Observer* observer_;
  Count forced_ = 0;
  bool together_ = false;
  bool shares_ = false;
};

/// With every part: for routes, and for a live dock.
using WholeDepot = Depot<Parts::all()>;

}  // namespace batchsim
