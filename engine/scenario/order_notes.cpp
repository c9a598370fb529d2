#include "scenario/order_notes.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/text.hpp"
#include "tables/table_sample.hpp"

namespace batchsim {
namespace {

void add_notes_on_history(const Instance& instance, std::vector<Note>& notes) {
  Count early = 0;
  for (const Lane& lane : instance.lanes) {
    for (const Order& orders : lane.details().history)
      early += orders.shipped < orders.release ? orders.count : 0;
  }
  if (early > 0) {
    notes.push_back(
        {fmt::format("{} before release, which counts as no wait; two clocks may differ, or the "
                     "handling time may be too long",
                     counted(early, "order left", "orders left"))});
  }
}

}  // namespace

std::string format_time(Time time, const Clock& clock, const Scale& scale) {
  if (!clock.dates) return to_string(scale.decimal(clock.origin + time.ticks()));
  const Count offset = clock.offset_at(time, scale);
  if (!clock.zone || offset % 60 != 0)  // Some offsets of long ago have no such form.
    return format_date(scale.seconds(clock.origin + time.ticks())) + (clock.zone ? "Z" : "");
  return fmt::format("{}{}{:02}:{:02}", format_date(scale.seconds(clock.shown_at(time, scale))),
                     offset < 0 ? '-' : '+', std::abs(offset) / 3600, std::abs(offset) / 60 % 60);
}

std::optional<std::pair<std::string_view, std::string_view>> find_alike_names(
    std::span<const std::string_view> names) {
  std::unordered_map<std::string, std::string_view> by_key;
  for (const std::string_view name : names) {
    const std::string_view other = by_key.try_emplace(column_key(name), name).first->second;
    if (other != name) return std::pair(other, name);
  }
  return std::nullopt;
}

void check_for_stray_dates(const Instance& instance, const Scale& scale) {
  const Cost decade = 3653 * scale.day();
  if (!instance.clock.dates || decade == Cost{} || 1 * instance.last_release() < decade) return;
  std::vector<std::pair<Time, Count>> years(
      static_cast<std::size_t>(10 * Wide{instance.last_release().ticks()} / decade.ticks()) + 1);
  const std::int64_t year =
      std::min<std::int64_t>(never.ticks(), static_cast<std::int64_t>(decade.ticks() / 10) + 1);
  for (const Lane& lane : instance.lanes) {
    for (const auto [time, count] : lane.points()) {
      auto& [example, orders] =
          years[std::min(years.size() - 1, static_cast<std::size_t>(time.ticks() / year))];
      example = time;
      orders += count;
    }
  }
  const auto busiest =
      std::ranges::max_element(years, {}, &std::pair<Time, Count>::second) - years.begin();
  Count strays = 0;
  Time example;
  for (const std::ptrdiff_t step : {-1, 1}) {
    int empty = 0;
    for (auto i = busiest; i >= 0 && i < std::ssize(years); i += step) {
      const auto [time, orders] = years[static_cast<std::size_t>(i)];
      if (empty < 9) empty = orders == 0 ? empty + 1 : 0;
      if (empty < 9 || orders == 0) continue;
      strays += orders;
      example = time;
    }
  }
  if (strays == 0 || 3 * strays > instance.orders()) return;
  refuse({example < years[static_cast<std::size_t>(busiest)].first ? "from" : "to",
          "DATE, to say which period counts"},
         "{} decades from the rest, such as at {}, which may be a placeholder or a slip",
         counted(strays, "order lies", "orders lie"), format_time(example, instance.clock, scale));
}

void check_lanes_differ(const Instance& instance) {
  std::vector<std::string_view> lanes;
  lanes.reserve(instance.lanes.size());
  for (const Lane& lane : instance.lanes) lanes.emplace_back(lane.name());
  const std::string key = "orders.lane_names";
  if (const auto alike = find_alike_names(lanes))
    refuse({key,
            "loose|exact",
            {{key, {"loose"}, "if they are one lane"}, {key, {"exact"}, "if they are two"}}},
           "the lanes {} and {} differ only in spacing or punctuation", quote(alike->first),
           quote(alike->second));
}

void add_notes_on_orders(const Instance& instance, const ScenarioRules& rules, Count rounded,
                         std::vector<Note>& notes) {
  constexpr Count fine_gap = 10'000;  // In ticks.
  if (rounded > 0 && instance.last_release().ticks() / instance.orders() < fine_gap) {
    notes.push_back(
        {fmt::format("{} rounded to a billionth of D, which is coarse for orders this dense",
                     counted(rounded, "time"))});
  }
  for (const auto& note :
       {rules.note_on_unpriced_orders(instance), rules.note_on_unused_lanes(instance)}) {
    if (note) notes.push_back(*note);
  }
  notes.insert(notes.end(), rules.notes().begin(), rules.notes().end());
  if (rules.has(Feature::loads) && !rules.has(Feature::capacity | Feature::tariff))
    notes.push_back({"without a capacity the loads change nothing", {"rules.capacity", "Q"}});
  add_notes_on_history(instance, notes);
}

void check_zone_is_known(const ScenarioRules& rules, const std::string& place) {
  if (rules.has(Feature::calendar) && !rules.zone()) {
    refuse({"rules.time_zone", "NAME, such as Europe/London or UTC"},
           "{}: the times are in UTC or have offsets, so the calendar's hours could be those of "
           "any zone",
           place);
  }
}

}  // namespace batchsim
