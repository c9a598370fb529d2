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

/// Which commands take a setting as a flag. Each constant has a bit for each command.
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

/// An exact number or duration, such as 40, 0.1, "0.5D" or "90min", or a range such as "0:D:0.1D".
/// A double stands for its shortest decimal, so 0.1 is exactly one tenth.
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

/// The types of settings. A setting that is empty is not set.
namespace setting {
using Number = std::optional<Amount>;
using Numbers = std::vector<Amount>;
using Whole = std::optional<Count>;
using Text = std::optional<std::string>;
using Texts = std::vector<std::string>;
/// The name of a file or a column. To give several, use a scenario file or the command line.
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
    "the cost of a trip that several lanes share; the delivery cost is then the cost of each "     \
    "stop")                                                                                        \
  X(tariff, Text, 0, "FILE", all,                                                                  \
    "a carrier's rate card, which prices each delivery by its load; the command card shows how "   \
    "it is read")                                                                                  \
  X(priority, Texts, 0, "WORD=N", all,                                                             \
    "an order with this word in its priority column costs N times as much to keep waiting; "       \
    "repeatable")                                                                                  \
  X(unit, Text, 0, "UNIT", all,                                                                    \
    "the unit of time: us, ms, s, min, h or d (default: h, if the times are dates)")               \
  X(lookahead, Numbers, 'T', "T", deciders | used_by::bounds,                                      \
    "how far ahead a policy sees: a duration (4, 0.5D, 90min), a list (0,0.25D,D), or a range "    \
    "FROM:TO:STEP, which leaves out TO")                                                           \
  X(policies, Texts, 'p', "POLICY", deciders,                                                      \
    "a policy to run, as name or name:key=value,...; a value may be a range such as 2..20; "       \
    "repeatable")                                                                                  \
  X(window, Text, 0, "MODEL", deciders | used_by::bounds,                                          \
    "what a policy sees within T: full (default) is every release, and next is only the next "     \
    "one")                                                                                         \
  X(forecast, Text, 0, "FILE", studies | used_by::advise,                                          \
    "a table of the orders that are expected, for the policies that use a forecast")               \
  X(forecast_noise, Numbers, 0, "P", studies | used_by::worst,                                     \
    "make a forecast from the real orders, with this share of it wrong: a number (0.2), a list "   \
    "(0,0.5,1) or a range (0..1:0.1)")                                                             \
  X(sequencing, Text, 0, "RULE", readers,                                                          \
    "the order in which a machine processes orders: fifo (default), spt (shortest first) or "      \
    "srpt (shortest remaining time first)")                                                        \
  X(seed, Whole, 0, "N", all, "the seed of everything random (default 1)")                         \
  X(replications, Whole, 0, "N", studies | used_by::worst,                                         \
    "how many runs to average, if the orders or a policy are random")                              \
  X(replication, Whole, 0, "N", generate, "the replication whose orders are written (default 1)")  \
  X(budget, Whole, 0, "N", worst,                                                                  \
    "how many runs of the policy the search may take, for each T (default 400000)")                \
  X(node_budget, Whole, 0, "N", solvers,                                                           \
    "how long to search for an optimum that is hard to find; more gives closer bounds (default "   \
    "2000000)")                                                                                    \
  X(points, Whole, 0, "N", frontier,                                                               \
    "the most rows to show; a longer frontier is sampled (default 100)")                           \
  X(by_lane, Switch, 0, "", studies | used_by::optimum, "show each lane as well as the totals")    \
  X(percentiles, Numbers, 0, "LIST", studies, "show these percentiles of the wait, such as 50,95") \
  X(grid, Whole, 0, "N", bounds,                                                                   \
    "search for a lower bound in a game where orders come only at multiples of D/N")               \
  X(memory, Whole, 0, "MIB", bounds, "the memory that this search may use (default 400)")          \
  X(now, Number, 0, "TIME", advise,                                                                \
    "the time for which to give advice (default: the present time)")                               \
  X(target_wait, Number, 0, "S", tradeoff,                                                         \
    "the wait to stay within: a mean such as 12h, or a percentile such as p95=24h (default: "      \
    "today's waits)")                                                                              \
  X(target_deliveries, Whole, 0, "N", tradeoff,                                                    \
    "the number of deliveries to stay within (default: today's)")                                  \
  X(hold, Numbers, 0, "LIST", tradeoff,                                                            \
    "how much later than it really did an order may leave (default: 1d,2d,3d,5d,7d)")              \
  X(curves, Switch, 0, "", tradeoff,                                                               \
    "also show deliveries against waiting, and the best that could have been done in hindsight")   \
  X(tariff_sheet, Text, 0, "NAME", all, "the rate card's sheet, by name or number")                \
  X(tariff_column, Texts, 0, "COLUMN=ROLE", all,                                                   \
    "the role of a column of the rate card: lane, from, to, band, base, rate, minimum, "           \
    "included, prices or ignore; repeatable, and the column * stands for all others")              \
  X(tariff_where, Texts, 0, "TEST", all,                                                           \
    "use only the rate card's rows with COLUMN=VALUE, or with COLUMN!=VALUE; repeatable")          \
  X(break_even, Number, 0, "S", readers,                                                           \
    "the wait of one order that costs as much as a delivery, such as 123h; it sets the delay "     \
    "cost")                                                                                        \
  X(vary, Texts, 0, "KEY=VALUE", variants,                                                         \
    "repeat the command for each value of a setting, as in capacity=10,20; repeat the flag for "   \
    "every combination")                                                                           \
  X(volume, Number, 0, "F", readers,                                                               \
    "multiply the number of orders by F, and keep their pattern over time")                        \
  X(from, Number, 0, "TIME", readers, "use only the orders that were placed from this time on")    \
  X(to, Number, 0, "TIME", readers,                                                                \
    "use only the orders that were placed before this time; a date includes its whole day")        \
  X(fleet, Whole, 0, "M", readers,                                                                 \
    "the number of vehicles, or servers, that all lanes share (default: no limit)")                \
  X(round_trip, Number, 0, "S", readers, "how long a vehicle is away on a delivery")               \
  X(hire_cost, Number, 0, "COST", readers,                                                         \
    "the cost of a delivery in a hired vehicle, when none of the fleet is free")                   \
  X(vehicle_cost, Number, 0, "COST", readers, "the cost of owning one vehicle for a day")          \
  X(late_fine, Number, 0, "COST", readers, "let orders be late, at this fine for each")            \
  X(late_cost, Number, 0, "COST", readers,                                                         \
    "let orders be late, at this cost for each unit of time that one is late")                     \
  X(time_per_load, Number, 0, "S", readers,                                                        \
    "what each order, or each unit of load, adds to the round trip")                               \
  X(wait_ends, Text, 0, "WHEN", readers,                                                           \
    "when an order's wait ends: at the departure (default), or at the vehicle's return")           \
  X(delay_shape, Text, 0, "SHAPE", all,                                                            \
    "what a batch pays for waiting: linear (default) is the sum of its waits, power=P the sum "    \
    "of their P-th powers, and longest its longest wait")                                          \
  X(costs, Switch, 0, "", sweep, "add a table of the costs behind the ratios")

#define BATCHSIM_RULE_SETTINGS(X)                                                                  \
  X(open, Texts, 0, "SPEC", all,                                                                   \
    "the hours at which a delivery may leave, such as 'Mon-Fri 08:00-17:00' or 'Sat "              \
    "12:00,17:00'; repeatable")                                                                    \
  X(closed, Texts, 0, "DAYS", readers,                                                             \
    "days on which nothing leaves: a date, FROM..TO, or a file of them; repeatable")               \
  X(period, Number, 0, "P", all,                                                                   \
    "if times are bare numbers: the opening hours repeat after this long")                         \
  X(time_zone, Text, 0, "NAME", readers, "the dock's time zone, such as Europe/London")            \
  X(capacity, Number, 0, "Q", all,                                                                 \
    "the most that one delivery carries: a number of orders, or a load such as 800kg")             \
  X(max_wait, Number, 0, "S", all, "the longest that an order may wait once it is ready")          \
  X(ready_after, Number, 0, "S", all, "how long after it is placed an order is ready to leave")    \
  X(lanes, Text, 0, "FILE", readers,                                                               \
    "a table with each lane's own prices, rules, policy and fleet")                                \
  X(closed_sheet, Text, 0, "NAME", readers,                                                        \
    "the sheet, or the JSON list, that has the closed days")                                       \
  X(closed_column, Texts, 0, "NAME", readers,                                                      \
    "the column that has the closed days; give it twice for a first and a last day")               \
  X(closed_where, Texts, 0, "TEST", readers,                                                       \
    "use only the closed days with COLUMN=VALUE, or with COLUMN!=VALUE; repeatable")               \
  X(ignore_column, Texts, 0, "NAME", readers,                                                      \
    "a column to pass over in the closed days or the lanes file; repeatable")

#define BATCHSIM_ORDER_SETTINGS(X)                                                                 \
  X(file, Names, 0, "", no_flag, "a table of orders, or several")                                  \
  X(time_column, Texts, 0, "NAME", readers,                                                        \
    "when each order was placed; give it twice if the date and the time of day are in two "        \
    "columns")                                                                                     \
  X(count_column, Text, 0, "NAME", readers, "how many orders each row stands for")                 \
  X(order_column, Text, 0, "NAME", readers,                                                        \
    "the order's number; rows with the same number are one order")                                 \
  X(lane_column, Names, 0, "NAME", readers,                                                        \
    "the lane of each order, such as its destination; only orders of one lane can leave "          \
    "together")                                                                                    \
  X(load_column, Text, 0, "NAME", readers, "the weight, volume or pallets of each row")            \
  X(load_per, Text, 0, "WHAT", readers,                                                            \
    "whether a load is that of its line (default), or of the whole order and repeated on each "    \
    "line")                                                                                        \
  X(priority_column, Text, 0, "NAME", readers,                                                     \
    "each order's priority: a factor on its delay cost, or a word that the setting priority "      \
    "names")                                                                                       \
  X(due_column, Texts, 0, "NAME", readers, "the time by which each order has to leave")            \
  X(shipped_column, Texts, 0, "NAME", readers, "when each order really left")                      \
  X(shipment_column, Text, 0, "NAME", readers,                                                     \
    "the shipment's number; orders with the same number left in one delivery")                     \
  X(shipped_at, Text, 0, "TIME", readers,                                                          \
    "the time of day at which orders left, if the table has only the date")                        \
  X(processing_column, Text, 0, "NAME", readers,                                                   \
    "how long each order takes on a machine, before it can be delivered")                          \
  X(where, Texts, 0, "TEST", readers,                                                              \
    "use only the rows with COLUMN=VALUE, or with COLUMN!=VALUE; repeatable")                      \
  X(sheet, Text, 0, "NAME", readers, "the workbook's sheet, by name or number")                    \
  X(encoding, Text, 0, "NAME", readers, "the text's encoding, such as windows-1251 or shift_jis")  \
  X(date_order, Text, 0, "ORDER", readers,                                                         \
    "the order of day, month and year in a date: dmy, mdy or ymd")                                 \
  X(year, Whole, 0, "YEAR", readers, "the year of the first order, if the dates have none")        \
  X(time_format, Text, 0, "FORM", readers,                                                         \
    "how times are written: number, date, epoch-s, epoch-ms, epoch-us, epoch-ns or serial")        \
  X(decimal, Text, 0, "MARK", readers, "the decimal mark: point or comma")                         \
  X(separator, Text, 0, "NAME", readers,                                                           \
    "what separates the cells: comma, semicolon, tab, pipe or none")                               \
  X(unpacked_limit, Whole, 0, "GIB", readers,                                                      \
    "the largest size to which a compressed file may unpack (default 4)")                          \
  X(skip_bad_rows, Switch, 0, "", readers,                                                         \
    "leave out rows that cannot be read, and say how many there were")                             \
  X(times, Numbers, 0, "", no_flag, "a list of release times")                                     \
  X(counts, Numbers, 0, "", no_flag, "the number of orders at each of the times")                  \
  X(lanes, Texts, 0, "", no_flag,                                                                  \
    "the lane at each of the times; or a generator's lanes, by their number or names")             \
  X(loads, Numbers, 0, "", no_flag, "the load at each of the times")                               \
  X(priorities, Numbers, 0, "", no_flag, "the priority at each of the times")                      \
  X(due, Numbers, 0, "", no_flag, "the due time of the orders at each of the times")               \
  X(shipped, Numbers, 0, "", no_flag, "when the orders at each of the times really left")          \
  X(processing, Numbers, 0, "", no_flag,                                                           \
    "the time on the machine: one for all orders, or one for each of the times")                   \
  X(generator, Text, 0, "", no_flag,                                                               \
    "the kind of orders to generate: poisson, homogeneous, bursty, heavy_tailed, daily or steps")  \
  X(count, Whole, 0, "", no_flag, "the number of release points to generate")                      \
  X(points, Whole, 0, "", no_flag, "for homogeneous: the number of release points")                \
  X(steps, Whole, 0, "", no_flag, "for steps: the number of time steps")                           \
  X(distribution, Text, 0, "", no_flag,                                                            \
    "for steps: how the orders of a step are drawn, which is poisson, pareto or "                  \
    "iterated-poisson")                                                                            \
  X(rate, Number, 0, "", no_flag, "the mean number of points in a unit of time")                   \
  X(size, Whole, 0, "", no_flag, "the number of orders at each generated point")                   \
  X(mean_size, Number, 0, "", no_flag,                                                             \
    "the mean number of orders at a point, to make that number random")                            \
  X(mean_processing, Number, 0, "", no_flag,                                                       \
    "the mean time on the machine, to make that time random")                                      \
  X(interval, Number, 0, "", no_flag, "for homogeneous: the time between points")                  \
  X(burst, Number, 0, "", no_flag, "for bursty: the mean number of points in a burst")             \
  X(intensity, Number, 0, "", no_flag,                                                             \
    "for bursty: how many times faster points come within a burst")                                \
  X(shape, Number, 0, "", no_flag,                                                                 \
    "for heavy_tailed: the shape of the Pareto distribution of the gaps")                          \
  X(rates, Numbers, 0, "", no_flag, "for daily: the rate in each equal part of the period")        \
  X(period, Number, 0, "", no_flag, "for daily: the time after which the rates repeat")            \
  X(ready_column, Texts, 0, "NAME", readers, "when each order was ready to leave")                 \
  X(departure_gap, Number, 0, "S", readers,                                                        \
    "orders of a lane that were shipped within this time of each other left in one delivery")      \
  X(lane_names, Text, 0, "HOW", readers,                                                           \
    "what tells lanes apart: exact is every character, and loose is only letters and digits")      \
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
