#include "scenario/scenario_rules.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "model/delay_shape.hpp"
#include "scenario/closed_days.hpp"
#include "scenario/opening_hours.hpp"
#include "tables/amount.hpp"
#include "tables/load_unit.hpp"
#include "tables/table_sample.hpp"

namespace batchsim {
namespace {

std::string lanes_of(const TariffTable& card) {
  std::vector<std::string> names;
  for (const auto& lane : card.rows) names.push_back(lane.first);
  return some_of(names);
}

/// Those that show without reading the rules.
Features features_of(const Scenario& scenario) {
  Features features;
  features.add(Feature::loads, scenario.has_loads());
  features.add(Feature::priorities, scenario.has_priorities());
  features.add(Feature::tariff, scenario.card != nullptr);
  features.add(Feature::two_stages, scenario.two_stage());
  features.add(Feature::history, scenario.has_history());
  features.add(Feature::next_window, scenario.window == WindowModel::next);
  features.add(Feature::forecast, scenario.forecast.has_value());
  features.add(Feature::fleet, scenario.rules.fleet.has_value());
  features.add(Feature::volume, scenario.volume != 1);
  features.add(Feature::noise, !scenario.forecast_noise.empty());
  features.add(Feature::time_per_load, scenario.rules.time_per_load.has_value());
  features.add(Feature::waits_until_return, scenario.rules.waits_end_on_return);
  features.add(Feature::free_deliveries, scenario.has_free_deliveries());
  features.add(Feature::delay_shape, scenario.rules.delay_shape.has_value());
  features.add(Feature::routes, scenario.trip_cost.has_value());
  features.add(Feature::calendar, !scenario.rules.open.empty());
  return features;
}

}  // namespace

ScenarioRules::ScenarioRules(const Scenario& scenario, const Scale& scale, bool dates,
                             const RuleFiles* known)
    : scale_(scale),
      dates_(dates),
      zone_(scenario.table.zone),
      written_(scenario.rules),
      card_(scenario.card),
      words_(scenario.table.priority_words),
      splits_rows_(scenario.has_priorities() && !scenario.has_loads() && !card_),
      has_flat_cost_(!card_ || scenario.has("delivery_cost")),
      has_ready_times_(!scenario.table.ready_columns.empty()),
      knows_departures_(scenario.table.shipment_column || scenario.departure_gap) {
  features_ = features_of(scenario);
  check_support(scenario.use, features_);  // Before the rules, whose faults may follow from it.
  const auto duration = [&](const Entry& entry) {
    return in_context(entry.place, [&] { return scale.time(parse_duration(entry.text)); });
  };
  for (const char* key : {"rules.time_zone", "rules.closed"}) {
    if (scenario.has(key) && !dates)
      refuse("{}: this needs orders with dates, and these times are bare numbers",
             scenario.places.at(key));
  }
  for (const char* key : {"rules.closed_sheet", "rules.closed_column", "rules.closed_where"}) {
    if (scenario.has(key) && written_.closed.empty())
      refuse({"rules.closed", "FILE"}, "{}: there is no file of closed days",
             scenario.places.at(key));
  }
  DispatchRules& rules = general_.rules;
  if (written_.delay_shape)
    delay_shape_ = read_delay_shape(written_.delay_shape->text, ticks_per_unit_);
  rules.delay_shape = delay_shape_.get();
  rules.priorities = scenario.has_priorities();
  for (const auto& word : words_.all())
    rules.weight_unit = weight_unit_with(rules.weight_unit, word.second);
  rules.loads = scenario.has_loads() || has(bills);
  rules.due_dates = scenario.has_due_dates();
  if (rules.loads) rules.load_unit = power_of_ten(limits::load_places);
  if (known != nullptr) files_ = *known;
  if (files_.load_unit.empty())
    files_.load_unit = card_ && !card_->load_unit.empty() ? card_->load_unit : scenario.load_unit;
  if (const auto& entry = written_.capacity)
    in_context(entry->place, [&] { set_capacity(entry->text, general_); });
  if (written_.max_wait) rules.max_wait = duration(*written_.max_wait);
  if (written_.ready_after && !scenario.table.ready_columns.empty()) {
    notes_.push_back({"each order has its own ready time, so the handling time is not used"});
    written_.ready_after.reset();
  }
  if (written_.ready_after) ready_after_ = duration(*written_.ready_after);
  features_.add(Feature::handling, ready_after_ > Time{});
  if (known == nullptr && !written_.closed.empty())
    files_.closed = read_closed_days(scenario, scale, notes_);
  if (!files_.closed.empty())
    closed_ = std::make_shared<const std::vector<Interval>>(files_.closed);
  if (!written_.open.empty() || closed_) general_.pattern = pattern_for(written_.open);
  take_note_of(general_);
  if (const auto& file = written_.lanes) {
    if (!scenario.has_lanes() && written_.lane_rows.empty())
      refuse({"orders.lane_column", "NAME"}, "{}: the orders have no lanes", file->place);
    if (known == nullptr) files_.lanes = lane_rows_of(scenario, notes_);
    add_lanes(files_.lanes);
  }
  if (card_) add_tariff();
  find_spellings(scenario);
  add_routes(scenario);
  add_fines();
  add_fleets();
  check_groups();
  for (const LaneRow& row : files_.lanes) {
    const LaneRules& terms = rules_of(row.lane.text);
    if (!row.break_even) continue;
    const Time price =
        terms.break_even.value_or(scale.break_even()) + terms.trip.value_or(TripPrice{}).ticks;
    const double times = worth_for(terms, terms.policys_break_even.value_or(Time{})) *
                         to_double(price) / to_double(scale.break_even());
    if (times > limits::lane_cost_factor || times * limits::lane_cost_factor < 1)
      refuse("{}: a lane's D must lie within a factor of {} of the default one",
             row.break_even->place, grouped(limits::lane_cost_factor));
  }
  if (written_.period && !has(Feature::calendar))
    refuse({"rules.open", "0, or when in the period a delivery may leave"},
           "{}: a period needs opening hours beside it", written_.period->place);
  check_support(scenario.use, features_);
}

void ScenarioRules::set_capacity(std::string_view text, LaneRules& terms) {
  const auto [number, unit] = without_unit(text);
  if (is_load_unit(unit) && !has(Feature::loads))
    refuse({"orders.load_column", "NAME"}, "{} is a load, and the orders have none", quote(text));
  LoadUnit loads(files_.load_unit);
  const Decimal amount = loads.convert(parse_decimal(trim(number)), unit);
  files_.load_unit = loads.name();
  if (to_load(amount) == 0) refuse("a capacity of 0 carries nothing; it must be above 0");
  terms.rules.capacity = general_.rules.loads && !splits_rows_
                             ? to_load(amount)
                             : to_count(amount, 1, limits::load) * load_unit();
}

std::shared_ptr<const Pattern> ScenarioRules::pattern_for(const Entries& open) const {
  Pattern pattern = parse_open(open, written_.period, scale_, dates_);
  if (pattern.period == Time{})
    refuse("{}: a week is over the limit on durations", written_.closed.at(0).place);
  pattern.closed = closed_;
  return std::make_shared<const Pattern>(std::move(pattern));
}

void ScenarioRules::add_lanes(const std::vector<LaneRow>& rows) {
  std::map<std::string, std::shared_ptr<const Pattern>> patterns;
  for (const LaneRow& row : rows) {
    if (has(Feature::free_deliveries) && (row.delivery_cost || row.break_even || row.trip_cost))
      check_support(Use::study, Feature::free_deliveries |
                                    (row.trip_cost ? Feature::routes : Feature::lane_costs));
    LaneRules terms = general_;
    const auto use = [](const std::optional<Entry>& cell, auto apply) {
      if (cell) in_context(cell->place, [&] { apply(cell->text); });
    };
    use(row.capacity, [&](const std::string& text) { set_capacity(text, terms); });
    use(row.max_wait,
        [&](const std::string& text) { terms.rules.max_wait = scale_.time(parse_duration(text)); });
    use(row.delivery_cost, [&](const std::string& text) {
      const Decimal cost = parse_decimal(text);
      if (cost.digits <= 0) refuse("the delivery cost must be above 0");
      terms.break_even = scale_.break_even_for(cost);
    });
    use(row.break_even, [&](const std::string& text) {
      terms.policys_break_even = scale_.time(parse_duration(text));
    });
    if (row.open) {
      auto& pattern = patterns[row.open->text];
      terms.pattern = pattern ? pattern : pattern = pattern_for({*row.open});
    }
    take_note_of(terms);
    if (!by_lane_.emplace(row.lane.text, terms).second)
      refuse("{}: the lane {} is there twice", row.lane.place, quote(row.lane.text));
  }
}

/// A file that gives "a" and "A" different terms shows that case counts.
void ScenarioRules::find_spellings(const Scenario& scenario) {
  lane_names_ = scenario.table.lane_names;
  for (const auto& [name, terms] : by_lane_) {
    const auto [first, is_new] = spellings_.try_emplace(lane_key(name), name);
    const std::span<const TariffRow> card = by_lane_.at(first->second).card;
    if (is_new || (!card.empty() &&
                   std::ranges::equal(card, terms.card, {}, &TariffRow::line, &TariffRow::line) &&
                   files_.lanes.empty()))
      continue;
    lane_names_ = LaneNames::exact;
    return spellings_.clear();
  }
}

std::string ScenarioRules::lane_key(const std::string& name) const {
  return !lane_names_                      ? lower_case(folded(name))
         : lane_names_ == LaneNames::loose ? column_key(name)
                                           : name;
}

std::optional<std::string> ScenarioRules::spelling_of(const std::string& key) const {
  const auto found = spellings_.find(key);
  return found == spellings_.end() ? std::nullopt : std::optional(found->second);
}

void ScenarioRules::add_tariff() {
  const auto use = [&](const std::vector<TariffRow>& rows, LaneRules& terms) {
    terms.card = rows;
    terms.rules.tariff = true;
    terms.break_even =
        in_context(card_->name, [&] { return scale_.break_even_for(lightest_consignment(rows)); });
    take_note_of(terms);
  };
  if (const auto general = card_->rows.find(""); general != card_->rows.end()) {
    use(general->second, general_);
    for (auto& [name, terms] : by_lane_) use(general->second, terms);
  }
  for (const auto& [name, rows] : card_->rows) {
    if (!name.empty()) use(rows, by_lane_.try_emplace(name, general_).first->second);
  }
}

Load ScenarioRules::heaviest_order(const std::string& lane) const {
  const std::span<const TariffRow> rows = rules_of(lane).card;
  return rows.empty() ? TariffRow::unlimited : std::ranges::max(rows, {}, &TariffRow::to).to;
}

std::string too_heavy(Load load, Load heaviest) {
  return fmt::format("no row of the rate card carries a load of {}; the most is {}",
                     to_string(Decimal{load, -limits::load_places}),
                     to_string(Decimal{heaviest, -limits::load_places}));
}

std::vector<Release> ScenarioRules::weigh(const std::string& lane, LaneDetails& details) const {
  std::vector<Lot>& lots = details.lots;
  details.rules.weight_unit = weight_unit();
  for (const Lot& lot : lots) allow_for(lot, details.rules);
  std::vector<Release> points;
  points.reserve(lots.size());
  Count total = 0;
  for (const Lot& lot : lots) {
    points.push_back({lot.release, lot.weight(details.rules.weight_unit)});
    if ((total += points.back().count) > limits::weight_of_a_lane)
      refuse("a lane's orders times their priorities are over the limit of 10^14");
  }
  for (std::size_t row = queues_singly(lane) ? lots.size() : 0; row-- > 0;) {
    const Count orders = std::exchange(lots[row].count, 1);
    if (std::ssize(lots) + orders > limits::table_lines)
      refuse("with priorities and a capacity, a lane may have {} orders at most",
             grouped(limits::table_lines));
    lots[row].load /= orders;
    lots.insert(lots.end(), static_cast<std::size_t>(orders - 1), Lot(lots[row]));
  }
  return points;
}

void ScenarioRules::take_note_of(const LaneRules& terms) {
  needs_year_ = needs_year_ || zone_ || closed_ || (terms.pattern && terms.pattern->period > day_);
  features_.add(Feature::calendar, terms.pattern != nullptr);
  features_.add(Feature::capacity, terms.rules.capacity > 0);
  features_.add(Feature::promises, terms.rules.promises());
  features_.add(Feature::lane_costs, terms.break_even && terms.card.empty());
}

std::optional<Time> ScenarioRules::discrete_step() const {
  const Pattern* pattern = general_.pattern.get();
  const bool discrete = written_.period && pattern != nullptr && pattern->open.size() == 1 &&
                        pattern->open[0].from == pattern->open[0].to;
  return discrete ? std::optional(pattern->period) : std::nullopt;
}

Clock ScenarioRules::clock_from(Wide origin) const {
  Clock clock{origin, 0, dates_, zone_};
  if (!dates_) return clock;
  const Wide day = std::max<Wide>(1, scale_.ticks({1}, Unit::d).value_or(Rounded{}).value);
  const Wide shown = clock.shown_at(Time{}, scale_);
  clock.zero = origin - (shown - floor_divide(shown, day) * day);
  return clock;
}

void ScenarioRules::set_terms(const std::string& lane, const Clock& clock, Shared& shared,
                              LaneDetails& details) const {
  const LaneRules& terms = rules_of(lane);
  if (terms.pattern) {
    auto& calendar = shared.calendars[terms.pattern.get()];
    if (!calendar) calendar = std::make_shared<const Calendar>(*terms.pattern, clock, scale_);
    if (!calendar->is_always_open()) details.calendar = calendar;
  }
  const DispatchRules weighed = std::exchange(details.rules, terms.rules);
  details.rules.weight_unit = weighed.weight_unit;
  details.rules.light_orders = weighed.light_orders;
  details.rules.weightless = weighed.weightless;
  details.break_even = terms.break_even;
  details.trip = terms.trip;
  details.fleet = terms.fleet;
  details.fines = fines_;
  details.delay_shape = delay_shape_;
  details.card = card_for(terms, details.rules, 1, shared);
  set_policys_break_even(lane, terms.policys_break_even, shared, details);
}

std::shared_ptr<const RateCard> ScenarioRules::card_for(const LaneRules& terms,
                                                        const DispatchRules& rules, double worth,
                                                        Shared& shared) const {
  if (terms.card.empty()) return nullptr;
  auto& card = shared.cards[{terms.card.data(), rules.capacity, rules.weight_unit, worth}];
  if (!card) card = std::make_shared<const RateCard>(terms.card, rules, scale_, worth);
  return card;
}

/// Lanes that share their vehicles have one D, which is for the default price.
double ScenarioRules::worth_for(const LaneRules& terms, Time break_even) const {
  const Time priced = terms.trip || terms.fleet ? scale_.break_even()
                                                : terms.break_even.value_or(scale_.break_even());
  return to_double(break_even) / to_double(priced);
}

void ScenarioRules::set_policys_break_even(const std::string& lane, std::optional<Time> break_even,
                                           Shared& shared, LaneDetails& details) const {
  if (!break_even && details.worth == 1) return;
  const LaneRules& terms = rules_of(lane);
  details.worth = break_even ? worth_for(terms, *break_even) : 1;
  details.card_for_policies =
      details.worth != 1 ? card_for(terms, details.rules, details.worth, shared) : nullptr;
}

void ScenarioRules::check_load(const std::string& lane, Load load) const {
  if (!has_flat_cost_ && !rules_of(lane).break_even)
    refuse({"delivery_cost", "COST for such lanes"},
           "{} has no row for the lane {}, and none for all lanes; it has {}", card_->name,
           quote(lane), lanes_of(*card_));
  if (load > heaviest_order(lane)) throw InputError(too_heavy(load, heaviest_order(lane)));
  const Load capacity = rules_of(lane).rules.capacity;
  if (capacity > 0 && load > capacity && has(shared_vehicles) && !splits_rows_ &&
      general_.rules.loads)
    refuse({"rules.capacity", "more"},
           "an order is too heavy for one vehicle, and cannot be split when there {}",
           has(Feature::fleet) ? "is a fleet" : "are shared trips");
  if (capacity > 0 && load / capacity > limits::orders_at_a_point)
    refuse("an order needs more than the limit of {} vehicles", grouped(limits::orders_at_a_point));
}

const ScenarioRules::LaneRules& ScenarioRules::rules_of(const std::string& lane) const {
  const auto own = by_lane_.find(lane);
  return own == by_lane_.end() ? general_ : own->second;
}

void ScenarioRules::apply(Instance& instance, std::vector<LaneDetails> extras) const {
  if (extras.empty() && by_lane_.empty() &&
      !has(dispatch_rules | shared_vehicles | Feature::delay_shape))
    return;
  Shared shared;
  for (std::size_t i = 0; i < instance.lanes.size(); ++i) {
    Lane& lane = instance.lanes[i];
    LaneDetails details = extras.empty() ? LaneDetails{} : std::move(extras[i]);
    set_terms(lane.name(), instance.clock, shared, details);
    const Time last = lane.points().back().time;
    if (closed_ && 1 * (details.calendar->around(last).opens - last) > 3653 * scale_.day())
      refuse("{}: the calendar never opens in the ten years after the last order",
             written_.closed[0].place);
    if (!details.lots.empty())
      check_load(lane.name(), std::ranges::max(details.lots, {}, &Lot::load).load);
    lane.set_details(std::move(details));
  }
}

std::optional<Note> ScenarioRules::note_on_unpriced_orders(const Instance& instance) const {
  std::vector<std::string> lanes;
  Count orders = 0;
  for (const Lane& lane : card_ ? std::span(instance.lanes) : std::span<const Lane>()) {
    if (!rules_of(lane.name()).card.empty()) continue;
    lanes.push_back(lane.name());
    orders += lane.orders();
  }
  if (orders == 0) return std::nullopt;
  if (orders == instance.orders())
    refuse(instance.named_lanes ? Remedy{"tariff_column", "COLUMN=lane"}
                                : Remedy{"orders.lane_column", "NAME"},
           "{} prices no order: it has the lanes {}, and the orders have {}", card_->name,
           lanes_of(*card_), instance.named_lanes ? some_of(lanes) : "none");
  return Note{fmt::format(
      "{} does not price {} of {}, which pay the flat delivery cost: those for {}", card_->name,
      grouped(orders), counted(instance.orders(), "order"), some_of(lanes))};
}

std::optional<Note> ScenarioRules::note_on_unused_lanes(const Instance& instance) const {
  std::vector<std::string> unused;
  for (const auto& [name, terms] : by_lane_) {
    if (!std::ranges::binary_search(instance.lanes, name, {}, &Lane::name))
      unused.push_back(quote(name));
  }
  if (unused.empty()) return std::nullopt;
  const std::string lanes = counted(std::ssize(unused), "lane");
  unused.resize(std::min<std::size_t>(unused.size(), 5));
  return Note{fmt::format("{} has terms for {} that no order has: {}",
                          written_.lanes && card_ ? "the lanes file or the rate card"
                          : card_                 ? card_->name
                                  : printable(written_.lanes.value_or(Entry{}).text),
                          lanes, joined(unused, ", "))};
}

std::string ScenarioRules::description() const {
  std::vector<std::string> parts;
  const auto add = [&](std::string_view name, const std::optional<Entry>& entry) {
    if (entry) parts.push_back(fmt::format("{} {}", name, entry->text));
  };
  for (const Entry& spec : written_.open) add("open", spec);
  add("every", written_.period);
  for (const Entry& days : written_.closed) add("closed", days);
  add("capacity", written_.capacity);
  add("maximum wait", written_.max_wait);
  if (general_.rules.due_dates) parts.emplace_back("due dates");
  add("ready after", written_.ready_after);
  add("each lane's terms from", written_.lanes);
  add("a trip costs", trip_cost_);
  add("fleet", written_.fleet);
  add("round trip", written_.round_trip);
  add("time per load", written_.time_per_load);
  if (written_.waits_end_on_return) parts.emplace_back("waits end on return");
  add("delay shape", written_.delay_shape);
  add("a hired vehicle costs", written_.hire_cost);
  add("late fine", written_.late_fine);
  add("late cost", written_.late_cost);
  if (card_) parts.push_back("prices from " + card_->name);
  if (has(Feature::priorities)) parts.emplace_back("priorities");
  return joined(parts, "; ");
}

}  // namespace batchsim
