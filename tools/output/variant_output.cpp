#include "output/variant_output.hpp"

#include "base/text.hpp"
#include "output/curve_output.hpp"
#include "output/hold_output.hpp"
#include "output/result_tables.hpp"

namespace batchsim::output {
namespace {

std::string value_text(const Value& value) {
  return std::holds_alternative<Null>(value) ? "(as it is)" : plain_text(value);
}

std::string change_text(double value, double first) {
  if (first == 0) return "-";
  if (std::abs(value / first - 1) < 0.0005) return "0%";
  return (value > first ? "+" : "") + percent(value / first - 1);
}

Record compared(const Outline& outline, const Outline& first) {
  Record record;
  const auto add = [&](const std::string& name, std::optional<double> value,
                       std::optional<double> base, auto text) {
    if (!value) return;
    record.push_back({name, text(*value)});
    record.push_back(
        {name + " change", &outline == &first || !base ? "" : change_text(*value, *base)});
  };
  add("deliveries", outline.deliveries, first.deliveries, short_amount);
  add("mean wait", outline.mean_wait, first.mean_wait, amount);
  add(outline.cost ? "cost" : "cash", outline.cost ? outline.cost : outline.cash,
      outline.cost ? first.cost : first.cash, amount);
  record.insert(record.end(), outline.more.begin(), outline.more.end());
  if (!outline.remark.empty()) record.push_back({"remark", outline.remark});
  return record;
}

}  // namespace

Outline outline_of(const Study& study, const Row& row, double handling) {
  const std::string& policy = row.cell.policy->label;
  std::vector<std::string> parts;
  if (study.lookaheads.size() > 1)
    parts.push_back("T = " + lookahead_text(row.cell.lookahead, study.scale));
  if (study.noises.size() > 1 && row.cell.noise)
    parts.push_back("noise " + to_string(*row.cell.noise));
  const std::string condition = joined(parts, ", ");
  const std::string name = condition.empty() ? policy : policy + " at " + condition;
  Record more{{"ratio", ratio_text(row)}};
  for (std::size_t i = 0; i < study.percentiles.size(); ++i)
    more.push_back({"wait p" + to_string(study.percentiles[i]), amount(row.waits[i])});
  if (study.has(batch_servers)) more.push_back({"busy", percent(row.utilisation.value_or(0))});
  return {name,
          row.deliveries,
          row.delay / row.orders + handling,
          row.cost_of_deliveries + row.cost_of_vehicles,
          row.cost + row.cost_of_vehicles,
          row.fleet_is_overloaded ? "overloaded" : "",
          more,
          Outline::Ratio{policy, lookahead_on_an_axis(row.cell.lookahead, study.scale), condition,
                         ratio_text(row), row.ratio, row.ratio_ci_low.value_or(row.ratio),
                         row.ratio_ci_high.value_or(row.ratio)}};
}

std::vector<Outline> outlines_of(const Tradeoff& found) {
  const auto cash = [&](double sum) { return found.priced ? std::optional(sum) : std::nullopt; };
  std::vector<Outline> outlines;
  if (found.proposal) {
    const Proposal& proposal = *found.proposal;
    const Proposal::Verdict verdict = proposal.verdict();
    return {{"today", static_cast<double>(proposal.deliveries_today),
             proposal.mean_wait(&Proposal::ForLane::today), cash(proposal.cash_today)},
            {"proposal",
             static_cast<double>(proposal.deliveries_today - proposal.deliveries_saved),
             proposal.mean_wait(&Proposal::ForLane::proposed),
             cash(proposal.cash_today - proposal.cash_saved),
             {},
             verdict == Proposal::Verdict::none
                 ? "no saving is shown"
                 : fmt::format("saves {} ({} to {}){}", percent(proposal.saved_share()),
                               percent(proposal.interval.low), percent(proposal.interval.high),
                               verdict == Proposal::Verdict::pilot ? "; pilot it first" : "")}};
  }
  if (found.holds && found.practice && !found.holds->all.empty()) {
    const Hold& hold = featured_hold(*found.holds);
    const Hold::Result::ForLane& total = hold.result.total;
    const double wait = found.practice->mean_wait;
    return {{"today", static_cast<double>(total.outlay.deliveries_today), wait,
             cash(total.outlay.cash_today)},
            {"hold",
             static_cast<double>(total.outlay.deliveries),
             wait + total.added_wait / static_cast<double>(total.orders),
             cash(total.outlay.cash),
             {},
             fmt::format("saves {}, with orders up to {} later",
                         percent(total.outlay.saved_share()), hold_in_words(*found.holds, hold))}};
  }
  if (const auto& server = found.server;
      server && (server->in_hindsight || server->chosen) && !server->unlimited) {
    const ServerRun run =
        server->in_hindsight ? *server->in_hindsight : server->chosen.value_or(ServerRun{});
    return {{"for the wait",
             static_cast<double>(run.second.batches),
             run.second.mean_wait,
             {},
             {},
             run.policy + (server->in_hindsight ? ", in hindsight" : ""),
             {{"wait p" + to_string(server->percentile), amount(run.second.high_wait)},
              {"servers", run.servers}}}};
  }
  if (!found.curves) return outlines;
  const Curves& curves = *found.curves;
  for (const auto& [point, name] : {std::pair(curves.same_wait, "for the wait"),
                                    {curves.same_deliveries, "for the deliveries"}}) {
    if (point)
      outlines.push_back({name,
                          point->deliveries,
                          point->mean_wait + curves.handling,
                          cash(cash_of(found, *point)),
                          {},
                          !point->in_words.empty()
                              ? point->in_words
                              : fmt::format("{} at D = {}", shorten(point->policy, 30),
                                            with_unit(point->break_even, found.rules->scale()))});
  }
  return outlines;
}

std::string Variant::title() const {
  std::vector<std::string> parts;
  parts.reserve(varied.size());
  for (const auto& [name, value] : varied) parts.push_back(name + "=" + value_text(value));
  return joined(parts, ", ");
}

std::string variant_finding(std::span<const Variant> variants) {
  std::string cheapest;
  double least = HUGE_VAL;
  for (const Variant& variant : variants) {
    for (const Outline& outline : variant.outlines) {
      const double cost = outline.cost.value_or(HUGE_VAL);
      if (!variant.owns_vehicles || outline.name == "actual" || cost >= least) continue;
      least = cost;
      cheapest =
          fmt::format(" The cheapest is {} with {}, at {} with the cost of owning the vehicles.",
                      outline.name, variant.title(), amount(cost));
    }
  }
  return fmt::format("What if: {} side by side.{}", counted(std::ssize(variants), "variant"),
                     cheapest);
}

Table variant_table(std::span<const Variant> variants) {
  // Where the policy is what varies, all lines are set against the first.
  const bool by_policy = std::ranges::none_of(
      variants[0].varied, [](const Field& field) { return field.name == "policies"; });
  std::vector<std::vector<std::pair<const Variant*, const Outline*>>> groups;
  std::vector<std::string> unanswered;
  for (const Variant& variant : variants) {
    if (variant.outlines.empty()) unanswered.push_back(variant.title());
    for (const Outline& outline : variant.outlines) {
      auto group = std::ranges::find_if(groups, [&](const auto& each) {
        return each[0].second->name == outline.name || !by_policy;
      });
      (group != groups.end() ? *group : groups.emplace_back()).emplace_back(&variant, &outline);
    }
  }
  std::ranges::stable_sort(groups, {}, [](const auto& group) {
    return group[0].second->name == "actual" ? 0 : group[0].second->cost.value_or(0);
  });
  std::vector<Record> records;
  for (const auto& group : groups) {
    for (const auto& [variant, outline] : group) {
      Record& record =
          records.emplace_back(Record{{outline->cost ? "policy" : "answer", outline->name}});
      for (const auto& [name, value] : variant->varied)
        record.push_back({name + " ", value_text(value)});
      const auto cheapest =
          std::ranges::min(group, {}, [](const auto& each) { return each.second->cost; }).second;
      for (Field& figure : compared(*outline, *group[0].second))
        record.push_back(std::move(figure));
      if (variant->owns_vehicles && outline == cheapest && outline->cost)
        record.push_back({"remark", std::string("cheapest")});
    }
  }
  const bool records_have_costs = !groups.empty() && groups[0][0].second->cost;
  Table table = table_of(with_all_fields(records_of(std::move(records))));
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    Table::Column& column = table.columns[i];
    column.left = i <= variants[0].varied.size() || column.title == "remark";
    column.title = column.title.ends_with(" change") ? "change" : std::string(trim(column.title));
  }
  const auto unit = variants[0].unit;
  table.caption =
      fmt::format("Each change is from the first line of its kind. Waits count from placing{}.",
                  unit ? fmt::format(", in {}", name_of(*unit, unit_names)) : "");
  if (variants.back().owns_vehicles && records_have_costs)
    table.caption += " The cost includes owning the vehicles.";
  if (!unanswered.empty())
    table.caption +=
        "\nThere is no answer, for want of shipped times or of a target that can be met, for " +
        some_of(unanswered) + ".";
  return table;
}

Table variant_ratio_table(std::span<const Variant> variants) {
  std::vector<Record> lines;
  for (const Variant& variant : variants) {
    std::optional<std::string> condition;
    for (const Outline& outline : variant.outlines) {
      const Outline::Ratio ratio = outline.ratio.value_or(Outline::Ratio{});
      if (std::exchange(condition, ratio.condition) != ratio.condition) {
        Record& line = lines.emplace_back();
        for (const auto& [name, value] : variant.varied)
          line.push_back({name + " ", value_text(value)});
        if (!ratio.condition.empty()) line.push_back({"at ", ratio.condition});
      }
      lines.back().push_back({ratio.policy, ratio.text});
    }
  }
  Table table = table_of(with_all_fields(records_of(std::move(lines))));
  for (Table::Column& column : table.columns) {
    column.left = column.title.ends_with(' ');
    column.title = std::string(trim(column.title));
  }
  table.notes = {"Each figure is a ratio: the policy's cost over the optimum."};
  if (std::ranges::any_of(table.rows, [](const auto& row) { return row.back().starts_with("<="); }))
    table.notes.emplace_back("<= marks a ratio against a lower bound on the optimum.");
  return table;
}

Records with_all_fields(const Records& records) {
  return [records](const Emit& emit) {
    Record blank;
    records([&](const Record& record) {
      for (const Field& field : record) {
        if (std::ranges::count(blank, field.name, &Field::name) == 0)
          blank.push_back({field.name, Absent{}});
      }
    });
    records([&](const Record& record) {
      Record full = blank;
      for (const Field& field : record) *std::ranges::find(full, field.name, &Field::name) = field;
      emit(full);
    });
  };
}

}  // namespace batchsim::output
