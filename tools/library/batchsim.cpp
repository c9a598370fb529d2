#include "batchsim/batchsim.hpp"

#include "batchsim/library.hpp"

namespace batchsim {
namespace {

Results results_of(Command command, const Request& request) {
  Query query{
      .file = request.file, .keys = request.settings, .ranked = false, .jobs = request.jobs};
  for (const PolicyType& type : request.policy_types) query.own_policies.push_back({type});
  const Answer answer = perform(command, query);
  Results results{{}, answer.notes()};
  for (const Fields& row : answer.rows()) {
    if (row["lane"].index() != 0) continue;
    const auto maybe = [&]<class Type>(std::string_view name, Type /*kind*/) {
      const Type* value = std::get_if<Type>(&row[name]);
      return value != nullptr ? std::optional(*value) : std::nullopt;
    };
    results.rows.push_back({row.text("policy"), row.number("lookahead"), row.number("cost"),
                            row.number("optimum"), row.number("ratio"), row.number("deliveries"),
                            row.number("delay"), row.number("ratio_max"),
                            maybe("ratio_ci_low", 0.0), maybe("ratio_ci_high", 0.0),
                            maybe("uncertified", Count{}), std::get<bool>(row["exact"])});
  }
  return results;
}

}  // namespace

Results compare(const Request& request) { return results_of(Command::compare, request); }
Results sweep(const Request& request) { return results_of(Command::sweep, request); }

}  // namespace batchsim
