#include "scenario/listed_orders.hpp"

#include <utility>

#include "base/text.hpp"
#include "scenario/instance_builder.hpp"
#include "scenario/order_notes.hpp"
#include "scenario/written_time.hpp"
#include "tables/load_unit.hpp"

namespace batchsim {

bool lists_dates(const Scenario& scenario) {
  return !read_decimal(scenario.times[0].text) && read_date(scenario.times[0].text);
}

Instance read_listed_orders(const Scenario& scenario, const ScenarioRules& rules,
                            std::vector<Note>& notes) {
  InstanceBuilder builder(scenario, rules);
  const DayEnds due_days = std::ranges::none_of(scenario.due, is_within_a_day, &Entry::text)
                               ? DayEnds::all
                               : DayEnds::without_time;
  Count unshipped = 0;
  for (std::size_t i = 0; i < scenario.times.size(); ++i) {
    const auto parse = [i](const Entries& list, auto parser) {
      return in_context(list[i].place, [&] { return parser(list[i].text); });
    };
    const auto given = [i](const Entries& list) { return !list.empty() && !list[i].text.empty(); };
    const Decimal placed =
        read_written_time(scenario.times[i], rules, DayEnds::none, notes).instant;
    Order order;
    if (!scenario.counts.empty())
      order.count = parse(scenario.counts, [](auto& text) {
        return parse_count(text, 0, limits::orders_at_a_point);
      });
    if (!scenario.processing.empty())
      order.processing = parse(scenario.processing, [&](auto& text) {
        return rules.scale().time(parse_duration(text));
      });
    if (!scenario.loads.empty())
      order.load = parse(scenario.loads, [](auto& text) { return to_load(parse_decimal(text)); });
    if (!scenario.priorities.empty())
      order.priority = parse(scenario.priorities,
                             [&](auto& text) { return scenario.table.priority_words.read(text); });
    const auto due = given(scenario.due)
                         ? std::optional(read_written_time(scenario.due[i], rules, due_days, notes))
                         : std::nullopt;
    const auto shipped = given(scenario.shipped)
                             ? std::optional(read_written_time(scenario.shipped[i], rules,
                                                               DayEnds::without_time, notes))
                             : std::nullopt;
    if (!scenario.shipped.empty() && !shipped && !scenario.keeps_open_orders())
      unshipped += std::exchange(order.count, 0);
    if (order.count == 0) continue;
    in_context(scenario.times[i].place, [&] {
      Timebase& times = builder.times();
      order.release = times.offset_of(placed);
      if (due) order.due = times.bounded_offset(due->instant) - due->short_by;
      if (shipped) order.shipped = times.offset_of(shipped->instant) - shipped->short_by;
      if (order.release > order.shipped) refuse("order {} was shipped before it was placed", i + 1);
      if (!scenario.lanes.empty()) order.lane = builder.lane_number(scenario.lanes[i].text);
      if (const auto why = builder.why_not_carried(order)) refuse("order {}: {}", i + 1, *why);
      builder.add(order);
    });
  }
  if (unshipped > 0)
    notes.push_back({fmt::format("left out {} never shipped, for every policy",
                                 counted(unshipped, "order that was", "orders that were"))});
  const Count rounded = builder.times().rounded;
  Instance instance =
      in_context(scenario.times[0].place, [&] { return std::move(builder).finish(); });
  instance.left_out.unshipped = unshipped;
  add_notes_on_orders(instance, rules, rounded, notes);
  return instance;
}

}  // namespace batchsim
