#include "live/saved_dock.hpp"

#include <nlohmann/json.hpp>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "scenario/settings.hpp"
#include "tables/load_unit.hpp"

namespace batchsim::live {
namespace {

using Json = nlohmann::ordered_json;

constexpr const char* format_name = "batchsim dispatcher";
constexpr Count most_counted = Count{1} << 60;
constexpr int format_version = 2;
constexpr std::array<std::string_view, 8> kind_names{"add",   "advance",   "deliver", "cancel",
                                                     "close", "departure", "past",    "open"};

std::string line_of(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

/// As text, since it may have more digits than a reader of JSON keeps.
std::string wide_text(Wide number) { return to_string(Decimal{number}); }
Wide wide_of(const Json& text) {
  const auto written = text.get<std::string>();
  const auto number = to_whole(parse_decimal(written));
  if (!number || !number->exact) refuse("{} is not a whole number", quote(written));
  return number->value;
}

Count number_within(const Json& value, Count least, Count most) {
  if (!value.is_number_integer()) refuse("a whole number is needed, not {}", quote(value.dump()));
  return to_count({value.get<Count>()}, least, most);
}

/// Null stands for `never`.
Json time_json(Time time) { return time == never ? Json() : Json(time.ticks()); }
Time time_of(const Json& ticks) {
  return Time(number_within(ticks, long_ago.ticks(), limits::latest_alarm.ticks()));
}

Time time_or_never(const Json& ticks) { return ticks.is_null() ? never : time_of(ticks); }

Json id_json(const OrderId& id) {
  return id.index() == 1 ? Json(std::get<Count>(id)) : Json(std::get<std::string>(id));
}
OrderId id_of(const Json& id) {
  return id.is_string() ? OrderId(id.get<std::string>()) : number_within(id, INT64_MIN, INT64_MAX);
}

Json files_json(const RuleFiles& files) {
  Json json{{"lanes", Json::array()}, {"closed", Json::array()}};
  for (const LaneRow& row : files.lanes) {
    Json& cells = json["lanes"].emplace_back(Json{{"lane", row.lane.text}});
    for (const LaneColumn& column : lane_columns) {
      if (column.field != nullptr && row.*column.field)
        cells[column.name] = (row.*column.field).value_or(Entry{}).text;
    }
  }
  for (const auto [from, to] : files.closed)
    json["closed"].push_back(Json::array({wide_text(from), wide_text(to)}));
  return json;
}

RuleFiles files_of(const Json& json, const std::string& place) {
  RuleFiles files;
  for (const Json& cells : json.at("lanes")) {
    LaneRow& row = files.lanes.emplace_back(LaneRow{{cells.at("lane"), place}});
    for (const LaneColumn& column : lane_columns) {
      if (column.field != nullptr && cells.contains(column.name))
        row.*column.field = Entry{cells.at(column.name), place};
    }
  }
  for (const Json& days : json.at("closed"))
    files.closed.push_back({wide_of(days.at(0)), wide_of(days.at(1))});
  files.closed = merged(std::move(files.closed));
  return files;
}

Json forecast_json(const Instance& forecast) {
  Json json{{"dates", forecast.clock.dates}, {"origin", wide_text(forecast.clock.origin)}};
  for (const Lane& lane : forecast.lanes) {
    Json& points = json["lanes"].emplace_back(Json{{"lane", lane.name()}})["points"];
    for (const auto [time, count] : lane.points()) points.push_back({time.ticks(), count});
  }
  return json;
}

Instance forecast_of(const Json& json) {
  Instance forecast{{}, {wide_of(json.at("origin")), 0, json.at("dates").get<bool>()}};
  for (const Json& lane : json.at("lanes")) {
    std::vector<Release> points;
    for (const Json& point : lane.at("points"))
      points.push_back({time_of(point.at(0)), number_within(point.at(1), 1, never.ticks())});
    forecast.lanes.emplace_back(std::move(points), lane.at("lane").get<std::string>());
  }
  return forecast;
}

Json card_json(const TariffTable& card) {
  Json json{{"name", card.name}, {"load_unit", card.load_unit}};
  for (const auto& [lane, rows] : card.rows) {
    for (const TariffRow& row : rows) {
      json["rows"].push_back({{"lane", lane},
                              {"line", row.line},
                              {"from", wide_text(row.from)},
                              {"to", row.to == TariffRow::unlimited ? "" : wide_text(row.to)},
                              {"base", to_string(row.base)},
                              {"rate", to_string(row.rate)},
                              {"per", wide_text(row.per)},
                              {"minimum", to_string(row.minimum)}});
      if (row.included > 0) json["rows"].back()["included"] = wide_text(row.included);
    }
  }
  return json;
}

TariffTable card_of(const Json& json) {
  TariffTable card{json.at("name"), {}, json.at("load_unit")};
  for (const Json& row : json.at("rows")) {
    const auto load = [&](const char* key) {
      return to_load({wide_of(row.at(key)), -limits::load_places});
    };
    const auto price = [&](const char* key) {
      return parse_decimal(row.at(key).get<std::string>());
    };
    const TariffRow& read = card.rows[row.at("lane")].emplace_back(
        TariffRow{row.at("line").get<Count>(), load("from"),
                  row.at("to").get<std::string>().empty() ? TariffRow::unlimited : load("to"),
                  price("base"), price("rate"), load("per"), price("minimum"),
                  row.contains("included") ? load("included") : 0});
    if (read.per == 0 || read.base.digits < 0 || read.rate.digits < 0 || read.least().digits <= 0)
      refuse("a row of the rate card has no price");
  }
  return card;
}

Json head_json(const DockSettings& settings) {
  Json head{{"format", format_name}, {"version", format_version}, {"settings", Json::object()}};
  for (const auto& [key, values] : settings.scenario.written) {
    for (const Entry& value : values) head["settings"][key].push_back(value.text);
  }
  head["loads"] = settings.scenario.has_loads();
  head["due_dates"] = settings.scenario.has_due_dates();
  head["priorities"] = settings.scenario.has_priorities();
  if (settings.scenario.card) head["tariff"] = card_json(*settings.scenario.card);
  head["files"] = files_json(settings.files);
  if (settings.forecast) head["forecast"] = forecast_json(*settings.forecast);
  if (!settings.id_memory.empty()) head["remember_ids"] = settings.id_memory;
  return head;
}

Json state_json(const DockState& state) {
  Json json{{"dates", state.shape.dates},
            {"absolute", state.absolute},
            {"first_time", to_string(state.first_time)},
            {"loads", state.shape.loads},
            {"due_dates", state.shape.due_dates},
            {"priorities", state.shape.priorities},
            {"now", time_json(state.now)},
            {"first_release", time_json(state.first_release)},
            {"begun", state.begun},
            {"closed", state.closed},
            {"timed_dues", state.timed_dues},
            {"load_unit", state.load_unit},
            {"surprises", state.surprises},
            {"repeats", state.repeats},
            {"gone", Json::array()}};
  for (const auto& [time, id] : state.gone) json["gone"].push_back({time.ticks(), id_json(id)});
  return json;
}

/// What is known at the first time, which is all that version 1 has.
DockState first_state_of(const Json& json, const DockSettings& settings) {
  return settings.first_state(json.at("dates"), json.at("absolute"),
                              parse_decimal(json.at("first_time").get<std::string>()));
}

DockState state_of(const Json& json, const DockSettings& settings) {
  DockState state = first_state_of(json, settings);
  state.shape.loads |= json.at("loads").get<bool>();
  state.shape.due_dates |= json.at("due_dates").get<bool>();
  state.shape.priorities |= json.at("priorities").get<bool>();
  state.now = time_of(json.at("now"));
  state.first_release = time_or_never(json.at("first_release"));
  state.begun = json.at("begun");
  state.closed = json.at("closed");
  state.timed_dues = json.at("timed_dues");
  state.load_unit = json.at("load_unit");
  state.surprises = number_within(json.at("surprises"), 0, most_counted);
  state.repeats = number_within(json.at("repeats"), 0, most_counted);
  for (const Json& each : json.at("gone"))
    state.gone.emplace_back(time_of(each.at(0)), id_of(each.at(1)));
  return state;
}

Json checkpoint_json(const Checkpoint& checkpoint) {
  const Tally& books = checkpoint.books;
  Json json{
      {"lanes", Json::array()},
      {"now", time_json(checkpoint.now)},
      {"last_event", time_json(checkpoint.last_event)},
      {"last_trip", time_json(checkpoint.last_trip)},
      {"disturbed", checkpoint.disturbed},
      {"notice", {checkpoint.notice.step, checkpoint.notice.orders, checkpoint.notice.missed}},
      {"books",
       {wide_text(books.delay.ticks()), books.deliveries, wide_text(books.fares.ticks()),
        wide_text(books.waits.ticks()), books.parts, books.rounding, books.trips, books.trip_cash,
        wide_text(books.fines.ticks()), books.hired}},
      {"aboard", wide_text(checkpoint.aboard)},
      {"returns", Json::array()}};
  for (const Time back : checkpoint.returns) json["returns"].push_back(time_json(back));
  // The second item of a lane is spare.
  for (const auto& [name, seen] : checkpoint.lanes)
    json["lanes"].push_back({name, 0, seen.weight_unit, seen.light_orders, seen.weightless});
  return json;
}

Checkpoint checkpoint_of(const Json& json) {
  const auto count = [](const Json& number, Count most = most_counted) {
    return number_within(number, 0, most);
  };
  const auto cost = [](const Json& text) {
    if (wide_of(text) >> 100 != 0) refuse("a cost is out of range");
    return Cost(wide_of(text));
  };
  const auto unit = [](const Json& number) {
    if (usual_priority % number_within(number, 1, usual_priority) != 0)
      refuse("a unit is out of range");
    return number.get<std::uint16_t>();
  };
  const Json& books = json.at("books");
  const Json& notice = json.at("notice");
  Checkpoint checkpoint{{},
                        time_of(json.at("now")),
                        time_of(json.at("last_event")),
                        time_or_never(json.at("last_trip")),
                        {cost(books.at(0)), count(books.at(1)), cost(books.at(2)),
                         cost(books.at(3)), unit(books.at(4)), books.at(5), count(books.at(6)),
                         books.at(7), cost(books.at(8)), count(books.at(9))},
                        {{},
                         count(notice.at(1), Notice::memory),
                         static_cast<std::size_t>(count(notice.at(0), Notice::steps))},
                        json.at("disturbed")};
  for (std::size_t i = 0; i < Notice::steps; ++i)
    checkpoint.notice.missed[i] = count(notice.at(2).at(i), Notice::whole);
  checkpoint.aboard = wide_of(json.at("aboard"));
  if (checkpoint.aboard >> 120 != 0) refuse("a load is out of range");
  for (const Json& back : json.at("returns")) checkpoint.returns.push_back(time_of(back));
  for (const Json& lane : json.at("lanes")) {
    checkpoint.lanes.push_back(
        {lane.at(0),
         {.weightless = lane.at(4), .light_orders = lane.at(3), .weight_unit = unit(lane.at(2))}});
  }
  return checkpoint;
}

DockSettings settings_of(const Json& head, const std::string& place,
                         std::shared_ptr<const Catalog> catalog) {
  DockSettings settings{{}, std::move(catalog), files_of(head.at("files"), place)};
  for (const auto& setting : head.at("settings").items())
    apply_setting(settings.scenario, setting.key(), entries_of(setting.value(), place),
                  setting.key());
  settings.scenario.rules.lane_rows = settings.files.lanes;
  if (head.at("loads").get<bool>()) settings.scenario.table.load_column = "load";
  if (head.at("due_dates").get<bool>()) settings.scenario.table.due_columns = {"due"};
  if (head.value("priorities", false)) settings.scenario.table.priority_column = "priority";
  if (head.contains("tariff")) use_tariff(settings.scenario, card_of(head["tariff"]));
  settings.id_memory = head.value("remember_ids", "");
  if (head.contains("forecast"))
    settings.forecast = std::make_shared<const Instance>(forecast_of(head["forecast"]));
  return settings;
}

std::string entry_line(const Journal::Entry& entry, const Journal::Extra& extra) {
  std::string line = fmt::format("[\"{}\",{},{},{}", name_of(entry.kind, kind_names), entry.lane,
                                 entry.time.ticks(), entry.orders);
  if (!entry.has_extra) return line + "]\n";
  Json more;
  if (extra.id.index() != 0) more["id"] = id_json(extra.id);
  if (extra.due != never) more["due"] = extra.due.ticks();
  if (extra.load != Order::no_load) more["load"] = wide_text(extra.load);
  if (extra.priority != usual_priority) more["priority"] = to_string(as_decimal(extra.priority));
  if (extra.vehicles != 1) more["vehicles"] = extra.vehicles;
  line += "," + line_of(more);
  return line.insert(line.size() - 1, "]");
}

void read_entry(const Json& line, Journal& journal) {
  Journal::Extra extra;
  const Json more = line.size() > 4 ? line[4] : Json::object();
  if (more.contains("id")) extra.id = id_of(more["id"]);
  if (more.contains("due")) extra.due = time_of(more["due"]);
  if (more.contains("load")) extra.load = to_load({wide_of(more["load"]), -limits::load_places});
  if (more.contains("priority"))
    extra.priority = to_priority(parse_decimal(more["priority"].get<std::string>()));
  if (more.contains("vehicles"))
    extra.vehicles =
        number_within(more["vehicles"], 1, limits::orders_at_a_point * limits::orders_at_a_point);
  const auto kind = parse_choice<Journal::Kind>("entry", line.at(0).get<std::string>(), kind_names);
  const bool of_a_lane = kind != Journal::Kind::advance && kind != Journal::Kind::close;
  const Count lane =
      number_within(line.at(1), 0, of_a_lane ? std::ssize(journal.checkpoint.lanes) - 1 : 0);
  journal.write({kind, false, static_cast<std::uint32_t>(lane), time_of(line.at(2)),
                 number_within(line.at(3), 0, never.ticks())},
                extra);
}

/// The lines of a saved file.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  std::size_t number() const { return number_; }

  Json next() {
    check_stop(16 * ++number_ - 1);
    const std::string_view one = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), one.size() + 1));
    const auto limit_depth = [](int depth, Json::parse_event_t, const Json&) {
      if (depth > limits::scenario_nesting)
        refuse("nesting is over the limit of {} levels", limits::scenario_nesting);
      return true;
    };
    return Json::parse(one, limit_depth, false);
  }

  /// As many as the line before them says.
  void read_entries(const Json& about, Journal& journal) {
    for (Count left = number_within(about.at("entries"), 0, never.ticks()); left > 0; --left) {
      const Json entry = next();
      if (!entry.is_array()) refuse("the file is damaged or cut short here");
      read_entry(entry, journal);
    }
  }

  void check_the_end() {
    ++number_;
    if (rest_.find_first_not_of(" \r\n") != std::string_view::npos)
      refuse("there is more after the last entry");
  }

 private:
  std::string_view rest_;
  std::size_t number_ = 0;
};

/// Reads the lines after the head, and gives the function that makes the dock of them.
std::function<std::unique_ptr<Dock>()> read_body(
    const Json& head, Lines& lines, const std::shared_ptr<const DockSettings>& settings) {
  if (head["version"] == 1 && head.contains("journal")) {
    const Json& about = head["journal"];
    Journal calls;
    for (const Json& name : about.at("lanes")) calls.checkpoint.lanes.push_back({name});
    const DockState first = first_state_of(about, *settings);
    const bool as_facts = about.at("inherited") != 0;
    lines.read_entries(about, calls);
    return [=, calls = std::move(calls)] {
      return Dock::from_all_calls(settings, first, calls, as_facts);
    };
  }
  if (head["version"] == 1 || head.at("dock").is_null()) return [] { return nullptr; };
  DockRecord record{state_of(head["dock"], *settings)};
  for (Count left = number_within(head.at("depots"), 0, limits::lanes); left > 0; --left) {
    const Json about = lines.next();
    if (!about.is_object()) refuse("the file is damaged or cut short here");
    lines.read_entries(about,
                       record.depots.emplace_back(Journal{.checkpoint = checkpoint_of(about)}));
  }
  return [=, record = std::move(record)] { return std::make_unique<Dock>(settings, record); };
}

}  // namespace

void write_dock(const DockSettings& settings, const Dock* dock,
                const std::function<void(std::string_view)>& out) {
  const DockRecord record = dock != nullptr ? dock->record() : DockRecord{};
  Json head = head_json(settings);
  head["dock"] = dock != nullptr ? state_json(record.state) : Json();
  head["depots"] = record.depots.size();
  out(line_of(head));
  for (const Journal& journal : record.depots) {
    Json about = checkpoint_json(journal.checkpoint);
    about["entries"] = journal.entries.size();
    out(line_of(about));
    journal.read([&](const Journal::Entry& entry, const Journal::Extra& extra) {
      out(entry_line(entry, extra));
    });
  }
}

SavedDock read_dock(std::string_view text, const std::string& name,
                    std::shared_ptr<const Catalog> catalog) {
  Lines lines(text);
  const auto place = [&] { return fmt::format("{}:{}", name, lines.number()); };
  SavedDock saved;
  std::function<std::unique_ptr<Dock>()> make_dock;
  try {
    const Json head = lines.next();
    if (!head.is_object() || head.value("format", "") != format_name)
      refuse("this is not a saved dispatcher, or it is cut short");
    if (head.at("version") != 1 && head["version"] != format_version)
      refuse("it has version {} of the format, and this batchsim reads up to {}",
             head["version"].dump(), format_version);
    saved.settings =
        std::make_shared<const DockSettings>(settings_of(head, place(), std::move(catalog)));
    make_dock = read_body(head, lines, saved.settings);
    lines.check_the_end();
  } catch (const Json::exception& error) {
    refuse("{}: the file is damaged: {}", place(), printable(error.what()));
  } catch (const InputError& error) {
    throw error.at(place());
  }
  saved.dock = in_context(name, make_dock);
  return saved;
}

}  // namespace batchsim::live
