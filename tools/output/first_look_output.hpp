// The output of `init`.
#pragma once

#include "output/record.hpp"
#include "proposal/first_look.hpp"

namespace batchsim::output {

Record column_record(const FirstLook& look, std::size_t column);
Record first_look_summary(const FirstLook& look, const Scenario& given, const std::string& fault);
/// A commented scenario, with paths that hold from `folder`.
std::string first_scenario(const FirstLook& look, const Scenario& given, const std::string& folder);

}  // namespace batchsim::output
