#include "output/hold_output.hpp"

#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "output/result_tables.hpp"
#include "output/time_value.hpp"

namespace batchsim::output {
namespace {

using Result = Hold::Result;

double per_order(double sum, Count orders) {
  return sum / static_cast<double>(std::max<Count>(orders, 1));
}

/// In days, where that is how deliveries are counted.
std::string span_in_words(const Holds& holds, double span) {
  const Scale& scale = holds.rules->scale();
  const double day = scale.in_units(scale.day());
  if (day == 0 || (span < day && !counts_by_the_day(*holds.rules))) return with_unit(span, scale);
  return amount_of(std::round(10 * span / day) / 10, "day");
}

Record service_record(const Result::ForLane& part) {
  return {{"deliveries", part.outlay.deliveries},
          {"deliveries_today", part.outlay.deliveries_today},
          {"saved_share", part.outlay.saved_share()},
          {"later_share", per_order(static_cast<double>(part.later), part.orders)},
          {"mean_added_wait", per_order(part.added_wait, part.orders)}};
}

Record result_record(const Tradeoff& found, const Result& result, double years) {
  const Comparison& outlay = result.total.outlay;
  const auto yearly = [&](double sum) { return years > 0 ? Value(sum / years) : Value(); };
  Record record = service_record(result.total);
  record.insert(
      record.begin() + 3,
      {{"saved_share_low", result.interval ? Value(result.interval->low) : Value()},
       {"saved_share_high", result.interval ? Value(result.interval->high) : Value()},
       {"deliveries_saved_per_year",
        yearly(static_cast<double>(outlay.deliveries_today - outlay.deliveries))},
       {"cash_saved_per_year", found.priced ? yearly(outlay.cash_today - outlay.cash) : Value()}});
  return record;
}

std::string timetable_in_words(const Hold::Timetable& timetable, std::size_t lane) {
  return in_words(timetable.days[lane]) +
         (timetable.minutes.empty() ? "" : " at " + clock_text(timetable.minutes[lane]));
}

Record timetable_record(const Tradeoff& found, const Holds& holds,
                        const Hold::Timetable& timetable) {
  const std::size_t test = holds.first_test_week();
  Record record = result_record(found, timetable.result, holds.weeks.years_from(test));
  std::vector<Record> lanes;
  lanes.reserve(holds.lanes.size());
  for (std::size_t i = 0; i < holds.lanes.size(); ++i) {
    lanes.push_back(
        {{"lane", holds.lanes[i]},
         {"days", as_setting(timetable.days[i])},
         {"time", timetable.minutes.empty() ? Value() : Value(clock_text(timetable.minutes[i]))},
         {"in_words", timetable_in_words(timetable, i)}});
  }
  record.push_back(
      {"from", time_value(holds.weeks.start(test), holds.clock, holds.rules->scale())});
  record.push_back({"lanes", nest(std::move(lanes))});
  return record;
}

std::string saving_in_words(const Tradeoff& found, const Holds& holds, const Comparison& outlay) {
  const double years = holds.weeks.size() >= Weeks::enough ? holds.weeks.years_from(0) : 0;
  const double in_cash = outlay.cash_today - outlay.cash;
  const auto amount_saved = [&](double sum) {
    return years > 0 ? fmt::format("about {} a year", roughly(sum / years))
                     : short_amount(sum) + " in all";
  };
  if (found.rules->has(own_prices))
    return fmt::format("you pay {} less for deliveries: {}", percent(outlay.saved_share()),
                       amount_saved(in_cash));
  return fmt::format(
      "you need {} fewer deliveries: {}{}", percent(outlay.saved_share()),
      amount_saved(static_cast<double>(outlay.deliveries_today - outlay.deliveries)),
      found.priced ? fmt::format(", or {} in cash", roughly(in_cash / (years > 0 ? years : 1)))
                   : "");
}

Table table_of_all(const Tradeoff& found, const Holds& holds) {
  Table table{hold_sentence(found, holds, featured_hold(holds))};
  for (const Hold& hold : holds.all) {
    const Result::ForLane& total = hold.result.total;
    const auto& interval = hold.result.interval;
    Record row{{"up to", hold_in_words(holds, hold) + " later"},
               {"deliveries", grouped(total.outlay.deliveries)},
               {"saved", percent(total.outlay.saved_share())},
               {"90% interval",
                interval ? percent(interval->low) + " to " + percent(interval->high) : "-"}};
    if (hold.least_cash)
      row.push_back({"at best", percent(1 - *hold.least_cash / total.outlay.cash_today)});
    row.push_back(
        {"orders later", percent(per_order(static_cast<double>(total.later), total.orders))});
    row.push_back(
        {"on average by", span_in_words(holds, per_order(total.added_wait, total.later))});
    if (hold.timetable)
      row.push_back({"on fixed days", percent(hold.timetable->result.total.outlay.saved_share())});
    table.add(row);
  }
  for (Table::Column& column : std::span(table.columns).subspan(1)) column.left = false;
  table.notes.push_back(fmt::format(
      "To get this, let each lane wait until the last chance before its oldest order has been held "
      "for too long{}. No order "
      "leaves sooner than it really did{}.",
      found.rules->has(Feature::capacity) ? ", or until a vehicle is full" : "",
      found.rules->has(Feature::promises) ? ", and every due date that was kept is still kept"
                                          : ""));
  if (found.practice) table.notes.push_back(practice_sentence(found, *found.practice));
  if (holds.all[0].least_cash)
    table.notes.emplace_back(
        "\"At best\" is the most that the rate card allows, for someone who knows every order in "
        "advance.");
  if (found.rules->has(Feature::fleet))
    table.notes.emplace_back(
        "These figures take a vehicle to be at hand. They do not allow for the size of the fleet.");
  if (const std::string note = note_on_loads(found, featured_hold(holds).result.largest_load);
      !note.empty())
    table.notes.push_back(note);
  return table;
}

Table table_of_lanes(const Holds& holds, const Hold& hold) {
  constexpr std::size_t most_lanes = 10;
  const std::vector<Result::ForLane>& lanes = hold.result.lanes;
  std::vector<std::size_t> order(lanes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(
      order, {}, [&](std::size_t i) { return lanes[i].outlay.cash - lanes[i].outlay.cash_today; });
  Table table{fmt::format("Each lane, if its orders may leave up to {} later:",
                          hold_in_words(holds, hold))};
  for (const std::size_t i : std::span(order).first(std::min(most_lanes, order.size()))) {
    Record row{
        {"lane",
         lanes.size() > 1 || !holds.lanes[i].empty() ? lane_title(holds.lanes[i]) : "(all)"},
        {"deliveries today", lanes[i].outlay.deliveries_today},
        {"then", lanes[i].outlay.deliveries},
        {"orders later", percent(per_order(static_cast<double>(lanes[i].later), lanes[i].orders))}};
    if (hold.timetable) row.push_back({"or on fixed days", timetable_in_words(*hold.timetable, i)});
    table.add(row);
  }
  table.columns[3].left = false;
  if (order.size() > most_lanes)
    table.notes.push_back(fmt::format(
        "These are the {} lanes that save most, of {}. JSON and the page have them all.",
        most_lanes, grouped(std::ssize(order))));
  if (hold.timetable) {
    table.notes.push_back(
        fmt::format("Fixed days are what a carrier can be booked for. They were chosen on the "
                    "first {}, and what they save was measured on the other {}.",
                    counted(static_cast<Count>(holds.first_test_week()), "week"),
                    holds.weeks.size() - holds.first_test_week()));
  }
  return table;
}

}  // namespace

std::string roughly(double value) {
  if (value < 10) return short_amount(std::round(10 * value) / 10);
  const double step = std::max(1.0, std::pow(10, std::floor(std::log10(value)) - 2));
  return short_amount(std::round(value / step) * step);
}

std::string note_on_loads(const Tradeoff& found, double largest_load) {
  const double today = found.holds ? found.holds->largest_load_today : 0;
  if (found.rules->has(Feature::capacity) || largest_load <= 1.2 * today) return "";
  return fmt::format(
      "The fullest vehicle would carry {}, where today's fullest has {}. If that does not fit, set "
      "a capacity.",
      found.rules->has(Feature::loads) ? "a load of " + short_amount(largest_load)
                                       : amount_of(largest_load, "order"),
      short_amount(today));
}

Record practice_record(const Practice& practice) {
  std::vector<Record> hours;
  for (std::size_t hour = 0; hour < practice.by_hour.size(); ++hour) {
    if (practice.by_hour.at(hour) == 0) continue;
    hours.push_back({{"weekday", as_setting(Weekdays().set(hour / 24))},
                     {"hour", static_cast<Count>(hour % 24)},
                     {"orders", practice.by_hour.at(hour)}});
  }
  Record waits;
  for (std::size_t i = 0; i < practice.waits.size(); ++i)
    waits.push_back({fmt::format("p{}", Practice::percentiles.at(i)), practice.waits[i]});
  return {{"deliveries", practice.deliveries},
          {"days", practice.days},
          {"counted_by_the_day", practice.by_the_day},
          {"wait", waits.empty() ? Value() : nest(std::move(waits))},
          {"hours", nest(std::move(hours))}};
}

std::string practice_sentence(const Tradeoff& found, const Practice& practice) {
  return fmt::format("Today's {} took {}{}", counted(found.orders, "order"),
                     counted(practice.deliveries, "delivery", "deliveries"),
                     !practice.by_the_day ? "."
                     : found.rules->has(Feature::capacity)
                         ? ", counting as few for each lane and day as the capacity allows."
                         : ", counting one for each lane and day on which anything left.");
}

std::string hold_in_words(const Holds& holds, const Hold& hold) {
  const Scale& scale = holds.rules->scale();
  const bool is_whole_days = scale.day() > Time{} && hold.limit.ticks() % scale.day().ticks() == 0;
  return is_whole_days ? counted(hold.limit.ticks() / scale.day().ticks(), "day")
                       : with_unit(scale.in_units(hold.limit), scale);
}

const Hold& featured_hold(const Holds& holds) {
  const auto usual =
      std::ranges::find(holds.all, holds.rules->day() + holds.rules->day(), &Hold::limit);
  return usual != holds.all.end() ? *usual : holds.all[0];
}

Record hold_record(const Tradeoff& found, const Holds& holds, const Hold& hold, bool details) {
  const Scale& scale = holds.rules->scale();
  Record record = result_record(found, hold.result, holds.weeks.years_from(0));
  record.insert(record.begin(), {"hold", scale.decimal(hold.limit.ticks())});
  if (hold.least_cash)
    record.push_back(
        {"saved_share_at_best", 1 - *hold.least_cash / hold.result.total.outlay.cash_today});
  if (!details) {
    record.push_back(
        {"timetable_saved_share",
         hold.timetable ? Value(hold.timetable->result.total.outlay.saved_share()) : Value()});
    return record;
  }
  std::vector<Record> lanes;
  for (std::size_t i = 0; i < holds.lanes.size(); ++i) {
    Record& lane = lanes.emplace_back(service_record(hold.result.lanes[i]));
    lane.insert(lane.begin(), {{"lane", holds.lanes[i]}, {"orders", hold.result.lanes[i].orders}});
  }
  std::vector<Record> weeks;
  weeks.reserve(hold.result.weeks.size());
  for (const Comparison& week : hold.result.weeks) {
    weeks.push_back({{"from", time_value(holds.weeks.start(weeks.size()), holds.clock, scale)},
                     {"deliveries", week.deliveries},
                     {"deliveries_today", week.deliveries_today}});
  }
  record.insert(record.end(),
                {{"label", hold_in_words(holds, hold)},
                 {"in_words", hold_sentence(found, holds, hold)},
                 {"note_on_loads", note_on_loads(found, hold.result.largest_load)},
                 {"timetable",
                  hold.timetable ? nest(timetable_record(found, holds, *hold.timetable)) : Value()},
                 {"lanes", nest(std::move(lanes))},
                 {"weeks", nest(std::move(weeks))}});
  return record;
}

std::string hold_sentence(const Tradeoff& found, const Holds& holds, const Hold& hold) {
  const Result::ForLane& total = hold.result.total;
  const std::string if_held =
      fmt::format("If an order may leave up to {} later than it did, ", hold_in_words(holds, hold));
  if (total.outlay.saved_share() <= 0) return if_held + "nothing is saved.";
  return fmt::format(
      "{}{}. In return, {} of the orders leave later, by {} on average.{}", if_held,
      saving_in_words(found, holds, total.outlay),
      percent(per_order(static_cast<double>(total.later), total.orders)),
      span_in_words(holds, per_order(total.added_wait, total.later)),
      holds.lanes.size() == 1 && holds.lanes[0].empty()
          ? " No column is set as the lane, so this holds only if all orders can share a vehicle."
          : "");
}

std::vector<Table> hold_tables(const Tradeoff& found, const Holds& holds) {
  return {table_of_all(found, holds), table_of_lanes(holds, featured_hold(holds))};
}

}  // namespace batchsim::output
