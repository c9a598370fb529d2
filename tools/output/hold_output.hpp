// Today's practice and the holds of `tradeoff`, as fields and in words.
#pragma once

#include "output/table.hpp"
#include "proposal/tradeoff.hpp"

namespace batchsim::output {

Record practice_record(const Practice& practice);
/// As "Today: 7,407 deliveries, ...", with how they are counted.
std::string practice_sentence(const Tradeoff& found, const Practice& practice);

/// As "2 days" or "4 h".
std::string hold_in_words(const Holds& holds, const Hold& hold);
/// The one to speak of: that of two days if it is there, and otherwise the shortest.
const Hold& featured_hold(const Holds& holds);
/// With `details`, it also has the lanes, the weeks and the timetable.
Record hold_record(const Tradeoff& found, const Holds& holds, const Hold& hold, bool details);
/// The saving, and what it costs in service.
std::string hold_sentence(const Tradeoff& found, const Holds& holds, const Hold& hold);
/// All the holds, and then the lanes of the featured one. There is at least one hold.
std::vector<Table> hold_tables(const Tradeoff& found, const Holds& holds);

/// With three digits, since a year's figure is no surer than that.
std::string roughly(double value);
/// That a plan's vehicles are larger than any that really left; empty if they are not much so.
std::string note_on_loads(const Tradeoff& found, double largest_load);

}  // namespace batchsim::output
