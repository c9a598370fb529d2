#include "live/saved_dock.hpp"

#include <nlohmann/json.hpp>

#include "model/text.hpp"
#include "model/unicode.hpp"
#include "scenario/settings.hpp"
#include "tables/load_unit.hpp"

namespace batchsim::live {
namespace {

using Json = nlohmann::ordered_json;

constexpr const char* format_name = "batchsim dispatcher";
constexpr int format_version = 1;
constexpr std::array<std::string_view, 6> kind_names{"add",    "advance", "deliver",
                                                     "cancel", "close",   "departure"};

std::string line_of(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

/// As text, since it may have more digits than a reader of JSON keeps.
std::string wide_text(Wide number) { return to_string(Decimal{number}); }
Wide wide_of(const Json& text) {
  const auto written = text.get<std::string>();
  const auto number = to_whole(parse_decimal(written));
  if (!number || !number->exact) refuse("{} is no whole number", quote(written));
  return number->value;
}

Count number_within(const Json& value, Count least, Count most) {
  if (!value.is_number_integer()) refuse("a whole number is needed, not {}", quote(value.dump()));
  return to_count({value.get<Count>()}, least, most);
}

Time time_of(const Json& ticks) {
  return Time(number_within(ticks, long_ago.ticks(), limits::latest_alarm.ticks()));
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

Json head_json(const Terms& terms, const Journal* journal) {
  Json head{{"format", format_name}, {"version", format_version}, {"settings", Json::object()}};
  for (const auto& [key, values] : terms.scenario.written) {
    for (const Entry& value : values) head["settings"][key].push_back(value.text);
  }
  head["loads"] = terms.scenario.has_loads();
  head["due_dates"] = terms.scenario.has_due_dates();
  head["priorities"] = terms.scenario.has_priorities();
  if (terms.scenario.card) head["tariff"] = card_json(*terms.scenario.card);
  head["files"] = files_json(terms.files);
  if (terms.forecast) head["forecast"] = forecast_json(*terms.forecast);
  if (journal == nullptr) return head;
  head["journal"] = {{"dates", journal->dates},
                     {"absolute", journal->absolute},
                     {"first_time", to_string(journal->first_time)},
                     {"lanes", journal->lanes},
                     {"inherited", journal->inherited},
                     {"entries", journal->entries.size()}};
  return head;
}

Terms terms_of(const Json& head, const std::string& place, std::shared_ptr<const Catalog> catalog) {
  Terms terms{{}, std::move(catalog), files_of(head.at("files"), place)};
  for (const auto& setting : head.at("settings").items())
    apply_setting(terms.scenario, setting.key(), entries_of(setting.value(), place), setting.key());
  if (head.at("loads").get<bool>()) terms.scenario.table.load_column = "load";
  if (head.at("due_dates").get<bool>()) terms.scenario.table.due_columns = {"due"};
  if (head.value("priorities", false)) terms.scenario.table.priority_column = "priority";
  if (head.contains("tariff")) use_tariff(terms.scenario, card_of(head["tariff"]));
  if (head.contains("forecast"))
    terms.forecast = std::make_shared<const Instance>(forecast_of(head["forecast"]));
  return terms;
}

std::string entry_line(const Journal::Entry& entry, const Journal::Extra& extra) {
  std::string line = fmt::format("[\"{}\",{},{},{}", name_of(entry.kind, kind_names), entry.lane,
                                 entry.time.ticks(), entry.orders);
  if (!entry.has_extra) return line + "]\n";
  Json more;
  if (const auto* number = std::get_if<Count>(&extra.id)) more["id"] = *number;
  if (const auto* text = std::get_if<std::string>(&extra.id)) more["id"] = *text;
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
  if (more.contains("id"))
    extra.id =
        more["id"].is_string() ? OrderId(more["id"].get<std::string>()) : more["id"].get<Count>();
  if (more.contains("due")) extra.due = time_of(more["due"]);
  if (more.contains("load")) extra.load = to_load({wide_of(more["load"]), -limits::load_places});
  if (more.contains("priority"))
    extra.priority = to_priority(parse_decimal(more["priority"].get<std::string>()));
  if (more.contains("vehicles")) extra.vehicles = number_within(more["vehicles"], 1, never.ticks());
  const auto kind = parse_choice<Journal::Kind>("entry", line.at(0).get<std::string>(), kind_names);
  const bool of_a_lane = kind != Journal::Kind::advance && kind != Journal::Kind::close;
  const Count lane = number_within(line.at(1), 0, of_a_lane ? std::ssize(journal.lanes) - 1 : 0);
  journal.write({kind, false, static_cast<std::uint32_t>(lane), time_of(line.at(2)),
                 number_within(line.at(3), 0, never.ticks())},
                extra);
}

}  // namespace

void write_dock(const Terms& terms, const Journal* journal,
                const std::function<void(std::string_view)>& out) {
  out(line_of(head_json(terms, journal)));
  if (journal == nullptr) return;
  journal->read([&](const Journal::Entry& entry, const Journal::Extra& extra) {
    out(entry_line(entry, extra));
  });
}

SavedDock read_dock(std::string_view text, const std::string& name,
                    std::shared_ptr<const Catalog> catalog) {
  std::size_t line = 0;
  const auto place = [&] { return fmt::format("{}:{}", name, line); };
  const auto next_line = [&] {
    ++line;
    const std::string_view one = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), one.size() + 1));
    return Json::parse(
        one,
        [](int depth, Json::parse_event_t, const Json&) {
          if (depth > limits::scenario_nesting)
            refuse("nesting is over the limit of {} levels", limits::scenario_nesting);
          return true;
        },
        false);
  };
  try {
    const Json head = next_line();
    if (!head.is_object() || head.value("format", "") != format_name)
      refuse("this is no saved dispatcher, or it is cut short");
    if (head.at("version") != format_version)
      refuse("it has version {} of the format, and this batchsim reads up to {}",
             head["version"].dump(), format_version);
    SavedDock saved{terms_of(head, place(), std::move(catalog)), std::nullopt};
    if (head.contains("journal")) {
      const Json& about = head["journal"];
      Journal& journal = saved.journal.emplace(
          Journal{about.at("dates").get<bool>(), about.at("absolute").get<bool>(),
                  parse_decimal(about.at("first_time").get<std::string>()), about.at("lanes")});
      const Count entries = number_within(about.at("entries"), 0, never.ticks());
      journal.inherited =
          static_cast<std::size_t>(number_within(about.at("inherited"), 0, entries));
      while (std::ssize(journal.entries) < entries) {
        const Json entry = next_line();
        if (!entry.is_array())
          refuse("the file is damaged or cut short here; it should have {}",
                 counted(entries + 1, "line"));
        read_entry(entry, journal);
      }
    }
    ++line;
    if (text.find_first_not_of(" \r\n") != std::string_view::npos)
      refuse("there is more after the last entry");
    return saved;
  } catch (const Json::exception& error) {
    refuse("{}: the file is damaged: {}", place(), printable(error.what()));
  } catch (const InputError& error) {
    throw error.at(place());
  }
}

}  // namespace batchsim::live
