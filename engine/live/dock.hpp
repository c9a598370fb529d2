// The lanes and routes of a live dock, on one clock.
#pragma once

#include <map>
#include <unordered_map>

#include "live/dock_settings.hpp"
#include "live/live_depot.hpp"
#include "tables/timebase.hpp"

namespace batchsim::live {

struct DockRecord {
  DockState state;
  std::vector<Journal> depots = {};
};

/// A call that throws an InputError has changed nothing. After any other error only its `record` is
/// still as it was, from which the dock can be made again.
class Dock {
 public:
  /// If a policy does not decide as its journal says, the journal is right, and the policy takes
  /// over at its end. Throws an InputError for a record that no dock could have left.
  Dock(std::shared_ptr<const DockSettings> settings, DockRecord record);
  /// From one journal of all the calls, as version 1 of the saved file has it.
  static std::unique_ptr<Dock> from_all_calls(const std::shared_ptr<const DockSettings>& settings,
                                              const DockState& first, const Journal& calls,
                                              bool as_facts);
  Dock(const Dock&) = delete;
  Dock& operator=(const Dock&) = delete;

  DockRecord record() const;
  DockState& state() { return state_; }
  /// Whether no call has had an effect.
  bool is_blank() const { return sites_.empty() && state_.now == long_ago && !state_.closed; }
  const Study& study() const { return context_->study; }
  /// Every time that the dock takes or gives is an offset in this.
  Timebase& times() { return times_; }
  /// For so long after an order has gone, and while it is open, `add` passes over its id.
  void remember_ids(std::optional<Time> span);

  struct Addition {
    std::string_view lane;
    OpenOrder order;  ///< With the time at which it is placed for its release.
  };
  /// Throws the InputError that adding all of them would.
  void check(std::span<const Addition> additions) const;
  /// The caller must have checked the addition.
  void add(Addition&& addition);
  void cancel(const OrderId& id);
  /// These give the departures in order of time, which last until the next call.
  std::span<Shipment> advance(Time now);
  std::span<Shipment> deliver(std::string_view lane);
  std::span<Shipment> close();
  const std::string& lane_of(const Shipment& shipment) const {
    return name_at({shipment.depot, shipment.delivery.stop});
  }

  Time next_time() const;
  Tally tally() const;
  /// When the vehicles that are away come back, in all fleets, the earliest first.
  std::vector<Time> returns() const;
  /// Without a name, on all lanes.
  Count pending(std::optional<std::string_view> lane) const;
  /// Without a name, of all lanes.
  std::vector<Addition> open(std::optional<std::string_view> lane) const;
  std::optional<double> guarantee() const;

 private:
  /// A depot, and what makes it again.
  struct Site {
    std::unique_ptr<LiveDepot> depot;
    std::size_t kept = 0;        // The journal's entries that belong to its checkpoint.
    std::size_t written_at = 0;  // `advances_` as of its latest entry for a call.
    bool changed = false;        // Since it last ran, so its time in the event queue may be wrong.
    Journal journal;
  };
  struct Place {
    std::size_t site = 0;
    std::size_t lane = 0;
  };
  struct NameHash {
    using is_transparent = void;  // NOLINT(readability-identifier-naming): the library's name.
    std::size_t operator()(std::string_view name) const {
      return std::hash<std::string_view>()(name);
    }
  };

  const std::string& name_at(Place place) const {
    return sites_[place.site].journal.checkpoint.lanes[place.lane].name;
  }
  std::optional<Place> find_lane(std::string_view name) const;
  std::vector<Place> lanes_called(std::optional<std::string_view> name) const;
  Place open_lane(const std::string& name);
  void check(std::string_view lane, const OpenOrder& order, Shape shape) const;
  void check_it_is_open() const;

  std::shared_ptr<const Context> make_context(bool begun) const;
  void start(Site& site, Journal journal);
  void start_all_again(bool begun);
  void begin_by(Time now);
  Journal& journal_for_a_call(std::size_t number);
  void run(std::size_t number, Time until, bool closing = false);
  void forget(const OrderId& id, Time time);
  void note_departures();

  void restore(Journal journal);
  bool repeat(Site& site, bool as_facts);
  bool repeat_all(const Journal& calls, bool as_facts);

  std::shared_ptr<const DockSettings> settings_;
  DockState state_;
  std::shared_ptr<const ScenarioRules> loaded_rules_;  // As they are once an order has a load.
  Timebase times_;
  std::shared_ptr<const Context> context_;
  std::vector<Site> sites_;
  std::unordered_map<std::string, Place, NameHash, std::equal_to<>> lanes_;
  std::map<std::string, std::size_t> routes_;
  std::unordered_map<OrderId, std::optional<Place>> ids_;  // Without a place, it has gone.
  std::optional<Time> id_memory_;
  std::vector<std::size_t> changed_;
  std::size_t advances_ = 0;
  mutable EventQueue events_;
  std::vector<Shipment> shipments_;
};

}  // namespace batchsim::live
