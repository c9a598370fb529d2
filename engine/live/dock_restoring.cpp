// The part of `Dock` that makes one from its record.

#include "base/text.hpp"
#include "live/dock.hpp"

namespace batchsim::live {
namespace {

/// Holds the departures of a journal until the call that made them.
class Recorded {
 public:
  void add(const Journal::Entry& entry) {
    departures_.emplace_back(entry.time.ticks(), entry.lane, entry.orders);
  }

  /// Whether that call makes the same ones again. `lane_of` numbers a shipment's lane.
  template <class Number>
  bool match(std::span<const Shipment> shipments, Number lane_of) {
    std::vector<Key> made;
    made.reserve(shipments.size());
    for (const Shipment& one : shipments)
      made.emplace_back(one.delivery.time.ticks(), lane_of(one), one.delivery.orders);
    std::ranges::sort(made);
    std::ranges::sort(departures_);
    return made == std::exchange(departures_, {});
  }
  bool empty() const { return departures_.empty(); }

 private:
  using Key = std::tuple<std::int64_t, std::size_t, Count>;
  std::vector<Key> departures_;
};

/// Moves `now` on to the entry's time, if it is one that says what time it is.
void keep_time(const Journal::Entry& entry, Time& now) {
  if (entry.kind != Journal::Kind::advance && entry.kind != Journal::Kind::departure) return;
  if (entry.time < now) refuse("time goes back");
  now = entry.time;
}

}  // namespace

Dock::Dock(std::shared_ptr<const DockSettings> settings, DockRecord record)
    : settings_(std::move(settings)),
      state_(std::move(record.state)),
      loaded_rules_(settings_->study_for({state_.shape.dates, true, state_.shape.due_dates}).rules),
      times_(loaded_rules_->scale(), state_.shape.dates) {
  times_.offset_of(state_.first_time);
  if (record.depots.empty() != (state_.first_release == never) ||
      (state_.begun && record.depots.empty()))
    refuse("its first release does not fit its orders");
  if (!record.depots.empty()) times_.check_span(state_.first_release.ticks() / 2);
  if (state_.now != long_ago && !state_.closed) times_.check_span(state_.now.ticks());
  if (state_.load_unit.empty()) state_.load_unit = loaded_rules_->files().load_unit;
  context_ = make_context(state_.begun);
  ++advances_;
  for (Journal& journal : record.depots) restore(std::move(journal));
  for (const auto& [time, id] : state_.gone) ids_.emplace(id, std::nullopt);
  for (const Place place : lanes_called({})) {
    for (const OpenOrder& order : sites_[place.site].depot->open(place.lane)) {
      if (order.id.index() != 0 && !ids_.emplace(order.id, place).second)
        refuse("two open orders have the same id");
    }
  }
}

void Dock::restore(Journal journal) {
  const std::vector<Checkpoint::Lane>& lanes = journal.checkpoint.lanes;
  const std::size_t number = sites_.size();
  for (const Checkpoint::Lane& lane : lanes) {
    loaded_rules_->check_route_of(lane.name);
    if (lanes_.contains(lane.name) || open_lane(lane.name).site != number ||
        lane.seen.weight_unit % study().rules->weight_unit() != 0 ||
        (lane.seen.weight_unit > 1 && !state_.shape.priorities))
      refuse("the lane {} does not fit the settings", quote(lane.name));
  }
  if (lanes.empty() || journal.checkpoint.now > state_.now) refuse("a checkpoint does not fit");
  std::vector<Time> last_past(lanes.size(), long_ago);
  std::size_t kept = 0;
  Journal::Kind stage = Journal::Kind::past;
  journal.read([&](const Journal::Entry& entry, const Journal::Extra& extra) {
    const bool past = entry.kind == Journal::Kind::past;
    const bool open = entry.kind == Journal::Kind::open;
    if ((past &&
         (stage != entry.kind || std::exchange(last_past[entry.lane], entry.time) > entry.time ||
          journal.checkpoint.now == long_ago)) ||
        (open && stage == Journal::Kind::add))
      refuse("the orders of a checkpoint are out of place");
    stage = past || open ? entry.kind : Journal::Kind::add;
    kept += past || open ? 1 : 0;
    if (!Journal::is_order(entry)) return;
    const OpenOrder order = Journal::order_of(entry, extra);
    if (state_.shape.with(order) != state_.shape) refuse("an order does not fit the others");
    check(lanes[entry.lane].name, order, state_.shape);
  });

  Site& site = sites_[number];
  start(site, std::move(journal));
  site.kept = kept;
  if (!repeat(site, false)) {
    site.depot = std::make_unique<LiveDepot>(context_, site.journal);
    repeat(site, true);
    Journal facts = site.depot->checkpoint(state_.now);
    facts.checkpoint.disturbed = true;
    return start(site, std::move(facts));
  }
  // Drops a last `advance`, which is written again, with the new time, before the next call.
  if (site.journal.entries.size() > kept &&
      site.journal.entries.back().kind == Journal::Kind::advance) {
    site.journal.entries.pop_back();
    site.written_at = 0;
    site.changed = false;
    changed_.pop_back();
    events_.set(number, site.depot->next_time());
  }
}

/// Makes the calls of the site's journal again, or with `as_facts` its departures. Returns whether
/// the policy has decided as the journal says.
bool Dock::repeat(Site& site, bool as_facts) {
  using Kind = Journal::Kind;
  LiveDepot& depot = *site.depot;
  Time now = site.journal.checkpoint.now;
  Time latest = now;
  Recorded recorded;
  bool same = true;
  site.journal.read([&](const Journal::Entry& entry, const Journal::Extra& extra) {
    keep_time(entry, latest);
    if (!same || entry.kind == Kind::past || entry.kind == Kind::open) return;
    shipments_.clear();
    if (entry.kind == Kind::advance || as_facts) now = latest;
    if (entry.kind == Kind::add) return depot.add(entry.lane, Journal::order_of(entry, extra), now);
    if (entry.kind == Kind::cancel) return depot.cancel(entry.lane, extra.id, now);
    if (entry.kind == Kind::departure) {
      if (as_facts) depot.enter({now, entry.orders, {}, extra.vehicles, entry.lane}, shipments_);
      return recorded.add(entry);
    }
    if (as_facts) return;
    if (entry.kind == Kind::deliver) {
      depot.deliver(entry.lane, now, shipments_);
    } else if (!depot.stale()) {
      if (entry.kind == Kind::close) depot.close(now);
      consult(context_->policy(),
              [&] { depot.advance(entry.kind == Kind::close ? never : now, shipments_); });
    }
    same = recorded.match(shipments_, [](const Shipment& one) { return one.delivery.stop; }) &&
           (entry.kind == Kind::deliver || !depot.stale()) &&
           (entry.kind != Kind::close || (state_.closed && &entry == &site.journal.entries.back()));
  });
  if (!state_.closed && latest != state_.now) refuse("a journal does not end at the present time");
  return same && recorded.empty();
}

std::unique_ptr<Dock> Dock::from_all_calls(const std::shared_ptr<const DockSettings>& settings,
                                           const DockState& first, const Journal& calls,
                                           bool as_facts) {
  auto dock = std::make_unique<Dock>(settings, DockRecord{first});
  try {
    if (!as_facts && dock->repeat_all(calls, false)) return dock;
  } catch (const InputError&) {
    dock.reset();  // Such as for an id that was free, and is now still open.
  }
  dock = std::make_unique<Dock>(settings, DockRecord{first});
  dock->repeat_all(calls, true);
  for (Site& site : dock->sites_) {
    Journal facts = site.depot->checkpoint(dock->state_.now);
    facts.checkpoint.disturbed = true;
    dock->start(site, std::move(facts));
  }
  return dock;
}

bool Dock::repeat_all(const Journal& calls, bool as_facts) {
  using Kind = Journal::Kind;
  const std::vector<Checkpoint::Lane>& lanes = calls.checkpoint.lanes;
  std::map<std::string, std::size_t> numbers;
  for (const Checkpoint::Lane& lane : lanes) numbers.emplace(lane.name, numbers.size());
  Recorded recorded;
  bool same = true;
  calls.read([&](const Journal::Entry& entry, const Journal::Extra& extra) {
    if (!same) return;
    if (entry.kind == Kind::add) {
      const std::string& name = lanes[entry.lane].name;
      Addition addition{name, Journal::order_of(entry, extra)};
      addition.order.release -= study().rules->ready_after();
      check({&addition, 1});
      // Version 1 kept the spaces around a name, so such a lane stays one of its own.
      if (!lanes_.contains(name)) {
        loaded_rules_->check_route_of(name);
        open_lane(name);
      }
      return add(std::move(addition));
    }
    if (entry.kind == Kind::cancel) return cancel(extra.id);
    if (as_facts) {
      keep_time(entry, state_.now);
      begin_by(state_.now);
      state_.begun = state_.first_release <= state_.now;
      state_.closed = state_.closed || entry.kind == Kind::close;
    }
    if (entry.kind == Kind::departure && as_facts) {
      const std::optional<Place> place = find_lane(lanes[entry.lane].name);
      if (!place) refuse("a departure has no lane");
      shipments_.clear();
      sites_[place->site].depot->enter({entry.time, entry.orders, {}, extra.vehicles, place->lane},
                                       shipments_);
      shipments_[0].depot = place->site;
      note_departures();
    }
    if (entry.kind == Kind::departure || as_facts) return recorded.add(entry);
    const std::span<const Shipment> made = entry.kind == Kind::advance ? advance(entry.time)
                                           : entry.kind == Kind::deliver
                                               ? deliver(lanes[entry.lane].name)
                                               : close();
    same = recorded.match(made, [&](const Shipment& one) { return numbers.at(lane_of(one)); });
  });
  return same && recorded.empty();
}

}  // namespace batchsim::live
