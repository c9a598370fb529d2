// The dispatch rules of a scenario, for each of its lanes.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "model/calendar.hpp"
#include "model/instance.hpp"
#include "scenario/lane_table.hpp"
#include "scenario/scenario.hpp"
#include "scenario/tariff_table.hpp"

namespace batchsim {

/// Why a load cannot go on a lane whose rate card ends at `heaviest`.
std::string too_heavy(Load load, Load heaviest);

/// What the files that the rules name hold.
struct RuleFiles {
  std::vector<LaneRow> lanes;
  std::vector<Interval> closed;
  /// The unit of loads and capacities: the first that the card, the orders or a capacity names.
  std::string load_unit = {};
};

/// The prices and the dispatch rules that a scenario gives to each of its lanes.
class ScenarioRules {
 public:
  /// With no rules.
  explicit ScenarioRules(const Scale& scale) : scale_(scale) {}
  /// Reads the files that the rules name, unless they are `known`. Throws an InputError that names
  /// the setting or the line.
  ScenarioRules(const Scenario& scenario, const Scale& scale, bool dates,
                const RuleFiles* known = nullptr);

  const Scale& scale() const { return scale_; }
  bool dates() const { return dates_; }
  const std::optional<TimeZone>& zone() const { return zone_; }
  const RuleFiles& files() const { return files_; }
  Time ready_after() const { return ready_after_; }
  /// Whether the user has stated a handling time, which may be 0; or a column of ready times.
  bool knows_handling() const { return written_.ready_after.has_value(); }
  bool has_ready_times() const { return has_ready_times_; }
  /// Whether the user has said which shipped orders were one delivery.
  bool knows_departures() const { return knows_departures_; }
  /// Whether opening hours can name weekdays.
  bool has_weekdays() const { return day_ > Time{} && !written_.period; }
  /// With those opening hours, and the scenario's closed days.
  std::shared_ptr<const Calendar> calendar_for(const std::string& open, const Clock& clock) const {
    return std::make_shared<const Calendar>(*pattern_for({{open, "the timetable"}}), clock, scale_);
  }
  /// The scale's, worked out once for the sake of a million lanes.
  Time day() const { return day_; }
  double ticks_per_unit() const { return ticks_per_unit_; }
  /// The period, if one is given and a delivery may leave at only one instant in it.
  std::optional<Time> discrete_step() const;

  /// The features that the scenario, or any of its lanes, has. Only a study knows of a lookahead.
  Features features() const { return features_; }
  /// Whether it has any of these.
  bool has(Features some) const { return features_.has_any(some); }

  const std::optional<TripPrice>& trip_of(const std::string& lane) const {
    return rules_of(lane).trip;
  }
  /// What the spellings of one lane in a table of orders have in common.
  std::string lane_key(const std::string& name) const;
  /// Not set unless the user or the lanes file has said what tells lanes apart.
  std::optional<LaneNames> lane_names() const { return lane_names_; }
  /// How the lanes file or the rate card spells the lane with that key, if either has it.
  std::optional<std::string> spelling_of(const std::string& key) const;
  const std::string& route_of(const std::string& lane) const { return rules_of(lane).route; }
  /// The route, or else the fleet, that makes the lane depend on others. Nothing if it stands
  /// alone.
  std::optional<std::string> group_of(const std::string& lane) const;
  /// Throws an InputError if the lane cannot be on the route, or in the fleet, that it falls to.
  void check_route_of(const std::string& lane) const;
  /// Makes one lane of those that share their trips or a fleet.
  void join_routes(Instance& instance) const;
  /// Whether that is known of any lane. It may be, even without a fleet.
  bool has_round_trips() const { return has_round_trips_; }
  Time round_trip_of(const std::string& lane) const {
    return rules_of(lane).round_trip.value_or(Time{});
  }
  const std::string& fleet_of(const std::string& lane) const { return rules_of(lane).fleet_name; }
  /// In all fleets.
  Count vehicles() const;
  /// What owning one costs for a day.
  std::optional<double> vehicle_cost() const { return vehicle_cost_; }
  const TariffTable* tariff() const { return card_.get(); }
  const DelayShape* delay_shape() const { return delay_shape_.get(); }
  const PriorityWords& priority_words() const { return words_; }
  Load load_unit() const { return general_.rules.load_unit; }
  /// Whether the orders of a row queue one by one on that lane, so that a full vehicle may take
  /// some.
  bool queues_singly(const std::string& lane) const {
    return splits_rows_ && rules_of(lane).rules.capacity > 0;
  }
  /// Whether a rule depends on the weekday, the date or the clocks' changes.
  bool needs_year() const { return needs_year_; }
  /// On the files that were read.
  const std::vector<Note>& notes() const { return notes_; }
  /// Whether the optimum is only the best schedule that loads in queue order.
  bool in_queue_order() const {
    const bool orders_differ =
        general_.rules.loads || general_.rules.due_dates || has(Feature::fines);
    return has(Feature::tariff) ||
           (has(Feature::capacity | Feature::time_per_load) && orders_differ) ||
           (has(Feature::capacity) && has(shared_vehicles) && !has(batch_servers));
  }

  /// For orders of which the first is released at `origin`.
  Clock clock_from(Wide origin) const;

  /// What lanes with the same terms share.
  struct Shared {
    std::map<const Pattern*, std::shared_ptr<const Calendar>> calendars;
    std::map<std::tuple<const TariffRow*, Load, std::uint16_t, double>,
             std::shared_ptr<const RateCard>>
        cards;
  };
  /// Sets the price and the rules of the lane of that name. It keeps what `weigh` has set.
  void set_terms(const std::string& lane, const Clock& clock, Shared& shared,
                 LaneDetails& details) const;
  /// Makes the lane's policy go by that D, or without one by the lane's prices.
  void set_policys_break_even(const std::string& lane, std::optional<Time> break_even,
                              Shared& shared, LaneDetails& details) const;
  /// Sets the weight unit that suits a lane's lots, and gives its points.
  std::vector<Release> weigh(const std::string& lane, LaneDetails& details) const;
  /// The one that suits the named priorities. A lane's own may be a multiple.
  std::uint16_t weight_unit() const { return general_.rules.weight_unit; }
  /// That the lane's rate card takes; unlimited without one.
  Load heaviest_order(const std::string& lane) const;
  /// Throws an InputError if the lane cannot carry an order of that load.
  void check_load(const std::string& lane, Load load) const;
  /// Gives each lane its rules, and its entry in `extras` if that is not empty.
  void apply(Instance& instance, std::vector<LaneDetails> extras = {}) const;
  /// The orders that the rate card does not price. Throws an InputError if that is all of them.
  std::optional<Note> note_on_unpriced_orders(const Instance& instance) const;
  /// The lanes that have terms and no orders.
  std::optional<Note> note_on_unused_lanes(const Instance& instance) const;
  /// As "open Mon-Fri 08:00-17:00; capacity 25", or empty.
  std::string description() const;

 private:
  struct LaneRules {
    DispatchRules rules;
    std::optional<Time> break_even;
    std::shared_ptr<const Pattern> pattern;
    std::span<const TariffRow> card = {};
    std::string route = {};
    std::optional<TripPrice> trip = {};
    std::optional<Time> policys_break_even = {};
    std::optional<Time> round_trip = {};
    std::string fleet_name = {};
    std::shared_ptr<const FleetTerms> fleet = {};
  };

  std::shared_ptr<const RateCard> card_for(const LaneRules& terms, const DispatchRules& rules,
                                           double worth, Shared& shared) const;
  double worth_for(const LaneRules& terms, Time break_even) const;
  void find_spellings(const Scenario& scenario);
  const LaneRules& rules_of(const std::string& lane) const;
  void set_capacity(std::string_view text, LaneRules& terms);
  std::shared_ptr<const Pattern> pattern_for(const Entries& open) const;
  void add_lanes(const std::vector<LaneRow>& rows);
  void add_tariff();
  void add_routes(const Scenario& scenario);
  TripPrice trip_price(const Entry& cost) const;
  void check_groups();
  bool shares_a_van(const LaneRules& a, const LaneRules& b) const;
  static Decimal cash_in(const Entry& entry);
  Cost price_in_ticks(const Entry& entry) const;
  void add_fines();
  void add_round_trips();
  void add_service();
  std::map<std::string, Count> fleet_sizes() const;
  std::shared_ptr<const FleetTerms> fleet_for(const LaneRules& terms, Count size,
                                              const std::string& place) const;
  void add_fleets();
  void take_note_of(const LaneRules& terms);

  Scale scale_;
  Time day_ = scale_.day();
  double ticks_per_unit_ = scale_.ticks_per_unit();
  bool dates_ = false;
  std::optional<TimeZone> zone_;
  RuleSettings written_;
  RuleFiles files_;
  std::shared_ptr<const TariffTable> card_;
  PriorityWords words_;
  Features features_;
  bool splits_rows_ = false;  // Loads only stand for counts, so a vehicle may take a part of a row.
  bool has_flat_cost_ = true;
  Time ready_after_;
  std::shared_ptr<const std::vector<Interval>> closed_;
  std::vector<Note> notes_;
  bool needs_year_ = false;
  std::optional<Entry> trip_cost_;
  std::shared_ptr<const Fines> fines_;
  std::shared_ptr<const DelayShape> delay_shape_;
  Service service_;
  std::map<std::string, Count> sizes_;  // The size of each fleet, by its name.
  std::optional<double> vehicle_cost_;
  bool has_round_trips_ = false;
  bool has_ready_times_ = false;
  bool knows_departures_ = false;
  LaneRules general_;
  std::map<std::string, LaneRules> by_lane_;
  std::optional<LaneNames> lane_names_;
  std::map<std::string, std::string> spellings_;  // The names of `by_lane_`, by their `lane_key`.
};

}  // namespace batchsim
