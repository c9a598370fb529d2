#include "experiment/study.hpp"

#include <algorithm>
#include <system_error>

#include "model/error.hpp"
#include "model/limits.hpp"
#include "model/seed.hpp"
#include "model/text.hpp"

namespace batchsim {
namespace {

constexpr std::uint64_t policy_stream = 3;  // The generators use the streams below it.

void add_lookaheads(std::string_view text, const Scale& scale, std::vector<Time>& times) {
  for (const std::string_view item : split(text, ",")) {
    const std::vector<std::string_view> parts = split(item, ":");
    if (parts.size() == 1) {
      times.push_back(scale.time(parse_duration(item)));
    } else if (parts.size() == 3) {
      const auto range =
          scale.range(parse_duration(parts[0]), parse_duration(parts[1]), parse_duration(parts[2]));
      times.insert(times.end(), range.begin(), range.end());
    } else {
      refuse("write the range {} as FROM:TO:STEP", quote(item));
    }
    if (std::ssize(times) > limits::range_values) {
      refuse("the values of T are over the limit of {}", grouped(limits::range_values));
    }
  }
}

Setup setup_of(const Study& study, const Cell& cell) {
  return {.break_even = study.scale.break_even(),
          .lookahead = cell.lookahead,
          .horizon = cell.policy->type->knows_horizon ? study.horizon : std::nullopt,
          .arguments = &cell.policy->arguments};
}

std::unique_ptr<Policy> make_policy(const PolicySpec& spec, const Setup& setup) {
  try {
    std::unique_ptr<Policy> policy = spec.type->make(setup);
    if (!policy) throw PolicyError("its type made no policy");
    return policy;
  } catch (const std::invalid_argument& error) {
    refuse("policy {}: {}", quote(spec.label), error.what());
  }
}

void add_policies(std::string_view text, const Catalog& catalog, Study& study) {
  for (PolicySpec& spec : catalog.parse(text, study.scale)) {
    if (spec.type->knows_horizon && !study.horizon) {
      refuse(
          "the policy {} is offline: it needs the number of points of a one-stage scenario with "
          "generator = \"homogeneous\" and a fixed size",
          quote(spec.label));
    }
    make_policy(spec, setup_of(study, {&spec, study.lookaheads[0]}));
    study.policies.push_back(std::move(spec));
  }
  if (std::ssize(study.policies) * std::ssize(study.lookaheads) > limits::result_rows) {
    refuse("the policies times the values of T are over the limit of {} rows",
           grouped(limits::result_rows));
  }
}

}  // namespace

Study plan_study(const Scenario& scenario, const Scale& scale, const Catalog& catalog,
                 const std::optional<Homogeneous>& horizon) {
  Study study{.scale = scale,
              .window = scenario.window,
              .horizon = horizon,
              .replications = scenario.replications.value_or(default_replications),
              .seed = scenario.seed,
              .node_budget = scenario.node_budget};
  std::vector<Time>& times = study.lookaheads;
  for (const Entry& entry : scenario.lookahead) {
    in_context(entry.place, [&] { add_lookaheads(entry.text, scale, times); });
  }
  if (times.empty()) times.emplace_back();
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  for (const Entry& entry : scenario.policies) {
    in_context(entry.place, [&] { add_policies(entry.text, catalog, study); });
  }
  return study;
}

void default_to_sweep(Scenario& scenario) {
  const Entries& given = scenario.lookahead;
  if (given.size() > 1 ||
      (given.size() == 1 && given[0].text.find_first_of(",:") != std::string::npos))
    return;
  scenario.lookahead = {{"0:D:0.05D", "the default range of T"}};
}

std::vector<Cell> cells_of(const Study& study) {
  std::vector<Cell> cells;
  for (const Time lookahead : study.lookaheads) {
    for (const PolicySpec& policy : study.policies) cells.push_back({&policy, lookahead});
  }
  return cells;
}

std::optional<double> guarantee_of(const Study& study, const Cell& cell) {
  const PolicyType& type = *cell.policy->type;
  const bool sees_enough = study.window == WindowModel::full || type.sight == Sight::none;
  if (type.ratio == nullptr || !sees_enough) return std::nullopt;
  return type.ratio(setup_of(study, cell));
}

bool certifies(const Study& study, const Cell& cell) {
  return make_policy(*cell.policy, setup_of(study, cell))->certificates() != nullptr;
}

Outcome run_cell(const Study& study, const Cell& cell, const Instance& instance, Turn turn,
                 Observer* observer) {
  Setup setup = setup_of(study, cell);
  const std::uint64_t seed = derive_seed(study.seed, static_cast<std::uint64_t>(turn.replication));
  setup.seed = derive_seed(derive_seed(seed, policy_stream), turn.lane);
  setup.clock = instance.clock.origin - instance.clock.zero;
  const Rules rules{setup.break_even, cell.lookahead, study.window, cell.policy->type->sight};
  const std::unique_ptr<Policy> policy = make_policy(*cell.policy, setup);
  try {
    return simulate(instance.lanes[turn.lane], *policy, rules, observer);
  } catch (const std::system_error&) {
    throw;  // An observer could not write.
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw PolicyError(fmt::format("policy {} failed: {}", quote(cell.policy->label), error.what()));
  }
}

}  // namespace batchsim
