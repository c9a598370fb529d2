// The curves of `tradeoff`, and the answers that are read from them.
#pragma once

#include "output/table.hpp"
#include "proposal/tradeoff.hpp"

namespace batchsim::output {

Record curve_record(const Tradeoff& found, const Curves& curves, const TradeoffPoint& point);
/// A sentence for each target.
std::vector<std::string> curve_answers(const Tradeoff& found, const Curves& curves);
/// What today's practice says of the price of waiting; empty without shipped times.
std::string implied_price(const Tradeoff& found, const Curves& curves);
/// The runs at round values of D.
Table curve_table(const Tradeoff& found, const Curves& curves);
double cash_of(const Tradeoff& found, const TradeoffPoint& point);
/// "mean wait", or as "p95 wait".
std::string held_wait_name(const Curves& curves);

}  // namespace batchsim::output
