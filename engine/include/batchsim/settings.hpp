// Every setting, declared once. Each line makes a member of `Settings`, a scenario key, a Python
// keyword and, if a command takes it, a flag. Programs rely on the names: add, and never change
// one.
#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <optional>
#include <string>
#include <vector>

#include "batchsim/model.hpp"

namespace batchsim {

enum class Command {
  run,
  compare,
  sweep,
  optimum,
  frontier,
  worst,
  generate,
  policies,
  tune,
  bounds,
  advise,
  tradeoff,
  card,
  init
};

/// Sets of commands, with a bit for each.
namespace used_by {
constexpr unsigned bit(Command command) { return 1U << static_cast<unsigned>(command); }
inline constexpr unsigned optimum = bit(Command::optimum);
inline constexpr unsigned frontier = bit(Command::frontier);
inline constexpr unsigned worst = bit(Command::worst);
inline constexpr unsigned generate = bit(Command::generate);
inline constexpr unsigned sweep = bit(Command::sweep);
inline constexpr unsigned bounds = bit(Command::bounds);
inline constexpr unsigned advise = bit(Command::advise);
inline constexpr unsigned tradeoff = bit(Command::tradeoff);
inline constexpr unsigned studies = bit(Command::run) | bit(Command::compare) | bit(Command::sweep);
inline constexpr unsigned simulators = studies | frontier | worst;
inline constexpr unsigned solvers = studies | optimum | frontier;
inline constexpr unsigned readers = solvers | generate | bit(Command::tune) | advise | tradeoff |
                                    bit(Command::card) | bit(Command::init);
inline constexpr unsigned deciders = simulators | advise | tradeoff;
inline constexpr unsigned variants = studies | tradeoff;
inline constexpr unsigned all = readers | worst;
inline constexpr unsigned no_flag = 0;
}  // namespace used_by

/// An exact number, or what is written like one: 40, 0.1, "0.5D", "90min", "0:D:0.1D". A double
/// stands for its shortest decimal, so 0.1 is one tenth.
class Amount {
 public:
  template <class Number>
  requires std::integral<Number> || std::floating_point<Number> Amount(Number number) {
    std::array<char, 64> digits{};
    text_.assign(digits.data(), std::to_chars(digits.data(), &digits.back(), number).ptr);
  }
  Amount(const char* text) : text_(text) {}
  Amount(std::string text) : text_(std::move(text)) {}

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

/// The types of settings. What is empty is not set.
namespace setting {
using Number = std::optional<Amount>;
using Numbers = std::vector<Amount>;
using Whole = std::optional<Count>;
using Text = std::optional<std::string>;
using Texts = std::vector<std::string>;
/// One name here. A flag, a key or `Query::keys` may give several.
using Names = Text;
using Switch = std::optional<bool>;
}  // namespace setting

// X(key, type, the flag's letter, a word for its value, the commands with that flag, help)
// clang-format off
#define BATCHSIM_STUDY_SETTINGS(X)                                                                 \
  X(delivery_cost, Number, 'D', "COST", all, "the cost of one delivery; with a fleet it may be 0") \
  X(delay_cost, Number, 0, "COST", all,                                                            \
    "the cost of one order waiting for one unit of time (default 1)")                              \
  X(trip_cost, Number, 0, "COST", all,                                                             \
    "lanes share trips of this cost, and a lane's delivery cost is the price of a stop")           \
  X(tariff, Text, 0, "FILE", all, "a carrier's rate card; the command card shows how it is read")  \
  X(priority, Texts, 0, "WORD=N", all,                                                             \
    "an order with this word in its priority column waits at N times the delay cost; repeatable")  \
  X(unit, Text, 0, "UNIT", all, "us, ms, s, min, h or d: the unit of time (default h for dates)")  \
  X(lookahead, Numbers, 'T', "T", deciders | used_by::bounds,                                      \
    "how far ahead a policy sees: a duration (4, 0.5D, 90min), a list (0,0.25D,D), "               \
    "or FROM:TO:STEP without TO itself")                                                           \
  X(policies, Texts, 'p', "POLICY", deciders,                                                      \
    "name or name:key=value,...; a value may be a range such as 2..20; repeatable")                \
  X(window, Text, 0, "MODEL", deciders | used_by::bounds,                                          \
    "full (default) shows every point within T; next shows one")                                   \
  X(forecast, Text, 0, "FILE", studies | used_by::advise,                                          \
    "a table of the orders that are foretold")                                                     \
  X(forecast_noise, Numbers, 0, "P", studies | used_by::worst,                                     \
    "make a forecast from the orders, with this share replaced: 0.2, 0,0.5,1 or 0..1:0.1")         \
  X(sequencing, Text, 0, "RULE", readers,                                                          \
    "fifo (default), spt or srpt, for orders with processing times")                               \
  X(seed, Whole, 0, "N", all, "the seed of everything random (default 1)")                         \
  X(replications, Whole, 0, "N", studies | used_by::worst,                                         \
    "the runs to average, if anything is random")                                                  \
  X(replication, Whole, 0, "N", generate, "which replication's orders (default 1)")                \
  X(budget, Whole, 0, "N", worst, "runs of the policy, for each T (default 400000)")               \
  X(node_budget, Whole, 0, "N", solvers,                                                           \
    "the effort for an optimum that needs a search (default 2000000)")                             \
  X(points, Whole, 0, "N", frontier, "show a sample if there are more points (default 100)")       \
  X(by_lane, Switch, 0, "", studies | used_by::optimum, "add each lane's rows to the totals")      \
  X(percentiles, Numbers, 0, "LIST", studies, "add these percentiles of the wait, such as 50,95")  \
  X(grid, Whole, 0, "N", bounds, "solve the game in which orders come only at multiples of D/N")   \
  X(memory, Whole, 0, "MIB", bounds, "the most that the game may take (default 400)")              \
  X(now, Number, 0, "TIME", advise, "the moment to advise for (default: the clock)")               \
  X(target_wait, Number, 0, "S", tradeoff,                                                         \
    "the mean wait to meet, or a percentile of the wait as in p95=24h (default: today's mean)")    \
  X(target_deliveries, Whole, 0, "N", tradeoff, "the deliveries to meet (default: today's)")       \
  X(hold, Numbers, 0, "LIST", tradeoff,                                                            \
    "how much later than it did an order may leave (default: 1d,2d,3d,5d,7d)")                     \
  X(curves, Switch, 0, "", tradeoff,                                                               \
    "with shipped times: add the curves of deliveries against wait, and the answers in hindsight") \
  X(tariff_sheet, Text, 0, "NAME", all, "the rate card's sheet, by name or number")                \
  X(tariff_column, Texts, 0, "COLUMN=ROLE", all,                                                   \
    "what a column of the card is: lane, from, to, band, base, rate, minimum, included, "          \
    "prices (of the lane in its title) or ignore; repeatable, and * is all others")                \
  X(tariff_where, Texts, 0, "TEST", all,                                                           \
    "keep the card's rows with COLUMN=VALUE, or with COLUMN!=VALUE; repeatable")                   \
  X(break_even, Number, 0, "S", readers,                                                           \
    "D as a duration, such as 123h; the delay cost then follows from the delivery cost")           \
  X(vary, Texts, 0, "KEY=VALUE", variants,                                                         \
    "run once for each value of a setting, and for each combination of several; repeatable")       \
  X(volume, Number, 0, "F", readers, "so many times the orders, in the same rhythm")               \
  X(from, Number, 0, "TIME", readers, "keep the orders that were placed from this time on")        \
  X(to, Number, 0, "TIME", readers, "keep those placed before this time, or by the end of this day") \
  X(fleet, Whole, 0, "M", readers, "the vehicles that the lanes share")                            \
  X(round_trip, Number, 0, "S", readers, "how long a vehicle is away on a delivery")               \
  X(hire_cost, Number, 0, "COST", readers, "what a delivery costs in a hired vehicle")             \
  X(vehicle_cost, Number, 0, "COST", readers, "what owning one vehicle costs for a day")           \
  X(late_fine, Number, 0, "COST", readers, "promises may be broken, at this fine for each order")  \
  X(late_cost, Number, 0, "COST", readers, "likewise, for each unit of time that an order is late") \
  X(time_per_load, Number, 0, "S", readers,                                                        \
    "what each order, or each unit of load, adds to the round trip")                               \
  X(wait_ends, Text, 0, "WHEN", readers,                                                           \
    "departure (default), or return: an order waits until its vehicle is back")                    \
  X(delay_shape, Text, 0, "SHAPE", all,                                                            \
    "what a batch pays: linear (default), the sum of its waits; power=P, the sum of their P-th "   \
    "powers; or longest, its longest wait")                                                        \
  X(costs, Switch, 0, "", sweep, "add a table of the costs behind the ratios")

#define BATCHSIM_RULE_SETTINGS(X)                                                                  \
  X(open, Texts, 0, "SPEC", all,                                                                   \
    "when a delivery may leave: 'Mon-Fri 08:00-17:00', 'Sat 12:00,17:00'; repeatable")             \
  X(closed, Texts, 0, "DAYS", readers,                                                             \
    "days on which nothing leaves: a date, FROM..TO, or a file of them; repeatable")               \
  X(period, Number, 0, "P", all, "for bare numbers, the time after which the open times repeat")   \
  X(time_zone, Text, 0, "NAME", readers,                                                           \
    "the IANA zone of the calendar, of times without an offset, and of what is shown")             \
  X(capacity, Number, 0, "Q", all, "what one delivery carries: orders, or load, as in 800kg")       \
  X(max_wait, Number, 0, "S", all, "an order must leave within this time of its release")          \
  X(ready_after, Number, 0, "S", all,                                                              \
    "handling time: an order is released this long after its time")                                \
  X(lanes, Text, 0, "FILE", readers,                                                               \
    "each lane's own prices, rules, policy and fleet")                                             \
  X(closed_sheet, Text, 0, "NAME", readers, "the sheet, or the JSON list, with the closed days")   \
  X(closed_column, Texts, 0, "NAME", readers,                                                      \
    "their column of dates; twice names the first and the last day")                               \
  X(closed_where, Texts, 0, "TEST", readers,                                                       \
    "keep their rows with COLUMN=VALUE, or with COLUMN!=VALUE; repeatable")                        \
  X(ignore_column, Texts, 0, "NAME", readers,                                                      \
    "a column of the closed days or of the lanes file that does not matter; repeatable")

#define BATCHSIM_ORDER_SETTINGS(X)                                                                 \
  X(file, Names, 0, "", no_flag, "a table of orders, or several")                                  \
  X(time_column, Texts, 0, "NAME", readers,                                                        \
    "the release times, by name or number; twice joins a date and a time of day")                  \
  X(count_column, Text, 0, "NAME", readers, "the orders in each row")                              \
  X(order_column, Text, 0, "NAME", readers,                                                        \
    "rows that share it are one order, at their earliest time")                                    \
  X(lane_column, Names, 0, "NAME", readers,                                                        \
    "each of its values is consolidated on its own; several columns make one name")                \
  X(load_column, Text, 0, "NAME", readers, "the weight, volume or pallets of each row")            \
  X(load_per, Text, 0, "WHAT", readers,                                                            \
    "line (default), or order if each line repeats the load of its whole order")                   \
  X(priority_column, Text, 0, "NAME", readers,                                                     \
    "how many times the delay cost each order's waiting costs: a number, or a word")               \
  X(due_column, Texts, 0, "NAME", readers, "by when each order must have left")                    \
  X(shipped_column, Texts, 0, "NAME", readers,                                                     \
    "when each order really left, for the policy actual")                                          \
  X(shipment_column, Text, 0, "NAME", readers, "orders that share it left in one delivery")        \
  X(shipped_at, Text, 0, "TIME", readers, "the time of day of a shipped date that has none")       \
  X(processing_column, Text, 0, "NAME", readers, "each order's time on the machine")               \
  X(where, Texts, 0, "TEST", readers,                                                              \
    "keep the rows with COLUMN=VALUE, or with COLUMN!=VALUE; repeatable")                          \
  X(sheet, Text, 0, "NAME", readers, "a workbook's sheet, by name or number")                      \
  X(encoding, Text, 0, "NAME", readers, "the text's code page, such as windows-1251 or shift_jis") \
  X(date_order, Text, 0, "ORDER", readers, "dmy, mdy or ymd")                                      \
  X(year, Whole, 0, "YEAR", readers, "that of the first order, for dates that have none")          \
  X(time_format, Text, 0, "FORM", readers, "number, date, epoch-s, -ms, -us, -ns or serial")       \
  X(decimal, Text, 0, "MARK", readers, "point or comma")                                           \
  X(separator, Text, 0, "NAME", readers, "comma, semicolon, tab, pipe or none")                    \
  X(unpacked_limit, Whole, 0, "GIB", readers, "the most that a file may unpack to (default 4)")    \
  X(skip_bad_rows, Switch, 0, "", readers,                                                         \
    "go on past unreadable rows, and report how many there were")                                  \
  X(times, Numbers, 0, "", no_flag, "a list of release times")                                     \
  X(counts, Numbers, 0, "", no_flag, "the orders at each of the times")                            \
  X(lanes, Texts, 0, "", no_flag, "the lane at each of the times; or a generator's lanes, by their number or names")                                 \
  X(loads, Numbers, 0, "", no_flag, "the load at each of the times")                               \
  X(priorities, Numbers, 0, "", no_flag, "the priority at each of the times")                      \
  X(due, Numbers, 0, "", no_flag, "the due time for each of the times")                            \
  X(shipped, Numbers, 0, "", no_flag, "when the orders at each of the times really left")          \
  X(processing, Numbers, 0, "", no_flag, "the time on the machine, for all or for each time")      \
  X(generator, Text, 0, "", no_flag, "poisson, homogeneous, bursty, heavy_tailed, daily or steps") \
  X(count, Whole, 0, "", no_flag, "the release points to generate")                                \
  X(points, Whole, 0, "", no_flag, "homogeneous: the release points")                              \
  X(steps, Whole, 0, "", no_flag, "steps: how many there are")                                     \
  X(distribution, Text, 0, "", no_flag, "steps: poisson, pareto or iterated-poisson")              \
  X(rate, Number, 0, "", no_flag, "the mean number of points in a unit of time")                   \
  X(size, Whole, 0, "", no_flag, "the orders at each generated point")                             \
  X(mean_size, Number, 0, "", no_flag, "their mean, if they are random")                           \
  X(mean_processing, Number, 0, "", no_flag, "the mean of random times on the machine")            \
  X(interval, Number, 0, "", no_flag, "homogeneous: the gap between points")                       \
  X(burst, Number, 0, "", no_flag, "bursty: the mean number of points in a burst")                 \
  X(intensity, Number, 0, "", no_flag, "bursty: how many times faster they come")                  \
  X(shape, Number, 0, "", no_flag, "heavy_tailed: the shape of the Pareto gaps")                   \
  X(rates, Numbers, 0, "", no_flag, "daily: the rate in each part of the period")                  \
  X(period, Number, 0, "", no_flag, "daily: the length of the profile")                            \
  X(ready_column, Texts, 0, "NAME", readers, "when each order was ready to leave")                 \
  X(departure_gap, Number, 0, "S", readers,                                                        \
    "a lane's shipped times that are at most this far apart are one departure")                    \
  X(lane_names, Text, 0, "HOW", readers,                                                           \
    "exact: every character tells lanes apart; loose: only letters and digits do")                 \
  X(lane_shares, Numbers, 0, "", no_flag, "how a generator's points are shared among its lanes")
// clang-format on

#define BATCHSIM_MEMBER(key, type, ...) setting::type key = {};

/// What a scenario file holds. docs/reference/settings.md says what each key means.
struct Settings {
  BATCHSIM_STUDY_SETTINGS(BATCHSIM_MEMBER)
  struct {
    BATCHSIM_RULE_SETTINGS(BATCHSIM_MEMBER)
  } rules = {};
  struct {
    BATCHSIM_ORDER_SETTINGS(BATCHSIM_MEMBER)
  } orders = {};
};

#undef BATCHSIM_MEMBER

}  // namespace batchsim
