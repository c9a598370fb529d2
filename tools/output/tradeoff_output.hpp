// The output of `tradeoff`.
#pragma once

#include "output/record.hpp"
#include "output/table.hpp"
#include "proposal/tradeoff.hpp"

namespace batchsim::output {

Record tradeoff_record(const Tradeoff& found, const TradeoffPoint& point);
Record tradeoff_summary(const Tradeoff& found);

/// A sentence for each target.
std::vector<std::string> tradeoff_answers(const Tradeoff& found);
/// What today's practice says of the price of waiting; empty without shipped times.
std::string implied_price(const Tradeoff& found);
/// All that the command shows after any doubts.
std::vector<Table> tradeoff_tables(const Tradeoff& found);
/// The runs at round values of D.
Table tradeoff_table(const Tradeoff& found);
double cash_of(const Tradeoff& found, const TradeoffPoint& point);
/// "mean wait", or as "p95 wait".
std::string held_wait_name(const Tradeoff& found);

}  // namespace batchsim::output
