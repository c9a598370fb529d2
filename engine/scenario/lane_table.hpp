// The table that gives lanes a price and rules of their own.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "scenario/scenario.hpp"

namespace batchsim {

struct LaneColumn {
  enum class Kind { text, price, load, duration };

  std::string_view name;
  std::optional<Entry> LaneRow::*field;  // Null for the lane itself.
  Kind kind = Kind::text;
};

inline constexpr auto lane_columns =
    std::to_array<LaneColumn>({{"lane", nullptr},
                               {"delivery_cost", &LaneRow::delivery_cost, LaneColumn::Kind::price},
                               {"capacity", &LaneRow::capacity, LaneColumn::Kind::load},
                               {"max_wait", &LaneRow::max_wait, LaneColumn::Kind::duration},
                               {"open", &LaneRow::open},
                               {"route", &LaneRow::route},
                               {"trip_cost", &LaneRow::trip_cost, LaneColumn::Kind::price},
                               {"policy", &LaneRow::policy},
                               {"break_even", &LaneRow::break_even, LaneColumn::Kind::duration},
                               {"fleet", &LaneRow::fleet},
                               {"vehicles", &LaneRow::vehicles},
                               {"round_trip", &LaneRow::round_trip, LaneColumn::Kind::duration}});

/// `of_orders` are the settings for the orders' table, whose decimal mark applies here too.
std::vector<LaneRow> read_lane_table(const std::string& path, const TableSettings& of_orders,
                                     std::vector<Note>& notes);

/// The rows of the scenario's lanes table, from its file or from the scenario itself.
std::vector<LaneRow> lane_rows_of(const Scenario& scenario, std::vector<Note>& notes);

/// The name under which a lane is known, however its text was encoded.
std::string lane_name(std::string_view written);
/// The name of a lane that several columns name together.
std::string lane_name(const std::vector<std::string>& parts);

}  // namespace batchsim
