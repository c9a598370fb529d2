// A lane or a route whose orders are told as they come.
#pragma once

#include "live/journal.hpp"
#include "simulation/route_desk.hpp"
#include "study/study.hpp"

namespace batchsim::live {

/// One vehicle, or several that are too many to list or share one order.
struct Shipment {
  Delivery delivery;  ///< Its `stop` is the lane's place in its depot.
  Load load = 0;
  Cause cause = Cause::decision;
  std::string reason = {};
  std::vector<OrderId> ids = {};
  Tally fare = {};
  std::size_t depot = 0;     ///< The dock sets it.
  bool splits_last = false;  ///< The rest of the last of those orders stays behind.
};

/// What the depots of a dock share. Their times count from any instant, and a policy's from
/// `origin`.
struct Context {
  Study study;
  Clock clock = {};  ///< The policy's.
  Time origin = {};
  mutable ScenarioRules::Shared shared = {};

  const PolicySpec& policy() const { return study.policies[0]; }
  Cell cell_on(const std::string& lane) const {
    return {&study.policy_on(lane, policy()), study.lookaheads[0]};
  }
  /// A lane without orders, with the price and the rules for that name.
  Lane terms_for(const Checkpoint::Lane& lane) const;
  std::optional<double> guarantee_on(const Checkpoint::Lane& lane) const {
    return guarantee_of(study, cell_on(lane.name), terms_for(lane));
  }
};

/// A depot with its policies, and with the caller's names for its orders.
///
/// A policy relies on what it has been shown. Where it cannot take what contradicts that, the depot
/// is `stale`, and has to be made again from its `checkpoint` before it advances. Every call has
/// the dock's present time for `now`.
class LiveDepot final : Observer {
 public:
  /// From the journal's checkpoint, without its calls.
  LiveDepot(std::shared_ptr<const Context> context, const Journal& journal);
  LiveDepot(const LiveDepot&) = delete;
  LiveDepot& operator=(const LiveDepot&) = delete;
  ~LiveDepot() override;

  Journal checkpoint(Time now) const;
  bool stale() const { return stale_; }
  /// After how many calls and departures a checkpoint is worth what it costs; or never.
  std::size_t longest_journal() const;

  void add_lane(const Checkpoint::Lane& lane) { state_.lanes.push_back(lane); }
  /// Whether an order is told too late for the lookahead that the settings promise.
  bool is_surprise(Time release, Time now) const { return misses(lookahead_, release, now); }
  /// Whether the lane's weights can hold the order's priority.
  bool can_weigh(std::size_t lane, const OpenOrder& order) const;
  void add(std::size_t lane, OpenOrder&& order, Time now);
  /// Throws an InputError if the lane has no such open order.
  void cancel(std::size_t lane, const OrderId& id, Time now);

  /// These add their departures to `out`. `advance` handles the events up to and including `until`.
  void advance(Time until, std::vector<Shipment>& out);
  void deliver(std::size_t lane, Time now, std::vector<Shipment>& out);
  /// For a departure that no policy here has made. Throws an InputError if it cannot have been.
  void enter(const Delivery& delivery, std::vector<Shipment>& out);
  /// No more orders will come.
  void close(Time now);

  Time next_time() const;
  /// Whether a copy that is made from its checkpoint can tell what its policy is about to answer.
  bool can_be_tried(Time now) const;
  bool has_run() const { return state_.last_event > long_ago; }
  bool booked(std::size_t lane) const { return lane < depot_.lanes() && depot_.bay(lane).booked; }
  bool has_bookings() const;
  /// When the vehicles that are away at `now` come back, the earliest first.
  std::vector<Time> returns(Time now) const;
  /// When a vehicle is next at the dock.
  Time next_vehicle(Time now) const {
    return depot_.ledger().fleet().size() > 0
               ? global(depot_.ledger().fleet().next_free(local(now)))
               : now;
  }
  /// For the latest answer about that lane.
  std::string reason(std::size_t lane) const;

  /// In the order of loading.
  std::vector<OpenOrder> open(std::size_t lane) const;
  Count pending(std::size_t lane, Time now) const;
  /// With the delay that pending orders have run up by `now`.
  Tally tally(Time now) const;
  std::optional<double> guarantee() const;

 private:
  /// What a lot's id stands for. Id 0 is for orders that have no id, no load and only one lot.
  struct Ticket {
    OrderId id;
    Count open = 0;
    bool has_load = false;
  };
  /// A policy, and the lane or route that it decides for.
  struct Seat {
    const char* reason = nullptr;
    bool resumes = false;
    StartedPolicy started = {};
    Lane terms = {};
  };

  Time local(Time time) const {
    return time == never || time == long_ago ? time : std::max(time - origin_, long_ago);
  }
  Time global(Time time) const { return time == never ? time : time + origin_; }
  bool misses(Time window, Time release, Time now) const {
    return release - window < now || release - window <= state_.last_event;
  }
  std::span<const Lot> open_lots(std::size_t lane) const {
    return lane < depot_.lanes() ? depot_.bay(lane).backlog.open() : std::span<const Lot>();
  }
  Seat& seat_of(std::size_t lane) { return desk_ ? route_seat_ : seats_[lane]; }
  Outlook outlook_for(const Lane& terms) const;
  void open_up_to(std::size_t lane);
  Lot lot_of(std::size_t lane, const OpenOrder& order) const;
  bool queue(std::size_t lane, OpenOrder&& order, Time now);
  std::uint32_t ticket_for(OpenOrder&& order);
  void surprise(std::size_t lane, bool rewritten);
  Policy& policy_of(std::size_t lane);
  void write_past(Journal& journal) const;
  void departed(Wake wake, const Departure& departure) override;

  std::shared_ptr<const Context> context_;
  Cell cell_;
  Time origin_;
  Time lookahead_;  // With the handling time.
  Memory memory_;
  bool looks_;
  bool stale_ = false;
  bool surprised_ = false;  // Since it last advanced.
  bool has_past_ = false;
  std::size_t first_orders_ = 0;     // The open ones of its checkpoint.
  std::unique_ptr<RouteDesk> desk_;  // If one policy decides for all lanes.
  std::vector<Shipment>* out_ = nullptr;
  std::vector<Ticket> tickets_ = std::vector<Ticket>(1);
  std::vector<std::uint32_t> free_tickets_;
  boost::container::small_vector<Seat, 1> seats_;
  WholeDepot depot_;
  Checkpoint state_;  // The depot has the books and the last trip.
  Seat route_seat_;
};

}  // namespace batchsim::live
