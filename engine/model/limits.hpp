// The stated limits. Together they keep every sum inside its integer: an instant plus a window
// plus a wait stays under 2^63 ticks, and all orders waiting for the whole span under 2^127.
#pragma once

#include <cstddef>

#include "batchsim/model.hpp"

namespace batchsim::limits {

inline constexpr Count span_in_break_evens = 200'000'000;  // Also bounds every duration.
inline constexpr Time latest_departure{4'000'000'000'000'000'000};
inline constexpr Time latest_alarm{7'000'000'000'000'000'000};  // Leaves room for a window.
inline constexpr Count orders_at_a_point = 1'000'000'000;
inline constexpr Count generated_points = 100'000'000;
inline constexpr Count homogeneous_points = 1'000'000'000'000'000;  // When they are not listed.
inline constexpr Count two_stage_orders = 5'000'000;
inline constexpr Count table_lines = 30'000'000;
inline constexpr std::size_t sheets = 10'000;
inline constexpr Count lanes = 1'000'000;
inline constexpr Count vehicles = 100'000;
inline constexpr Count lane_cost_factor = 10'000;
inline constexpr Count load = 1'000'000'000'000;  // For a consignment and a capacity.
inline constexpr Count priority = 1'000'000;
inline constexpr Count weight_of_a_lane =
    100'000'000'000'000'000;  // Its orders times their priorities.
inline constexpr std::size_t tariff_rows = 1'000'000;
inline constexpr Count side_table_cells = 10'000'000;
inline constexpr int load_places = 18;
inline constexpr Count unpacked_gibibytes = 4;  // Unless the user allows more.
inline constexpr std::size_t record_bytes = 1 << 20;
inline constexpr std::size_t scenario_bytes = 8 << 20;
inline constexpr int scenario_nesting = 16;
inline constexpr Count range_values = 10'000;  // For T, or for one policy's parameters.
inline constexpr Count replications = 1'000'000;
inline constexpr Count result_rows = 1'000'000;
inline constexpr Count runs = 4'000'000;  // Result rows times replications.
inline constexpr std::size_t percentiles = 20;
inline constexpr Count searches = 10'000;
inline constexpr std::size_t past_shown = 16'384;  // To a policy that takes over a live lane.
inline constexpr Count alarms_in_a_row = 1'000'000;

}  // namespace batchsim::limits
