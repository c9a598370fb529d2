#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "output/result_fields.hpp"
#include "output/result_tables.hpp"
#include "report/axes.hpp"
#include "report/charts.hpp"
#include "report/finding.hpp"

namespace batchsim::report {
namespace {

using namespace output;

Curve::Mark ratio_mark(const Study& study, const Row& row, double x) {
  std::string tip = fmt::format("{}: ratio {}, cost {}", cell_title(study, row.cell),
                                ratio_text(row), amount(row.cost));
  if (row.ratio_ci_low)
    tip += fmt::format("; 95% interval {:.4f} to {:.4f}", *row.ratio_ci_low,
                       row.ratio_ci_high.value_or(0));
  return {x, row.ratio, tip, row.ratio_ci_low.value_or(row.ratio),
          row.ratio_ci_high.value_or(row.ratio)};
}

void add_bounds(const Study& study, LineChart& chart) {
  constexpr int steps = 59;
  if (!study.textbook) return;
  const double break_even = to_double(study.scale.break_even());
  const double first = to_double(study.lookaheads.front()) / break_even;
  const double last = to_double(study.lookaheads.back()) / break_even;
  Curve band{.name = "the best possible worst case", .kind = Curve::Kind::band};
  Curve upper{.name = "published upper bound", .kind = Curve::Kind::dashed};
  Curve lower{.name = "published lower bound", .kind = Curve::Kind::dotted};
  for (int i = 0; i <= steps; ++i) {
    const double share = first + (last - first) * i / steps;
    const auto bounds = bounds_in(study, share);
    if (!bounds) return;
    lower.marks.push_back({share, bounds->published_lower});
    upper.marks.push_back({share, bounds->published_upper});
    band.marks.push_back({share, bounds->upper, {}, bounds->lower, bounds->upper});
  }
  chart.curves.insert(chart.curves.end(), {band, upper, lower});
}

std::optional<double> number_of(const Arguments::mapped_type& value, const Scale& scale) {
  if (const auto* time = std::get_if<Time>(&value)) return scale.in_units(*time);
  if (const auto* count = std::get_if<Count>(&value)) return static_cast<double>(*count);
  const auto* number = std::get_if<double>(&value);
  return number != nullptr ? std::optional(*number) : std::nullopt;
}

/// A policy's label with a star for the value of one parameter.
std::string starred(const PolicySpec& policy, const std::string& parameter) {
  std::vector<std::string> parts;
  for (const std::string_view part :
       split(std::string_view(policy.label).substr(policy.label.find(':') + 1), ","))
    parts.emplace_back(split(part, "=")[0] == parameter ? parameter + "=*" : part);
  return policy.type->name + ":" + joined(parts, ",");
}

}  // namespace

bool is_far_behind_today(const Row& row, RowSpan rows) {
  return row.saving && -*row.saving > row.cost / 2 &&
         std::ranges::any_of(
             rows, [&](const Row& other) { return other.saving && other.cost < row.cost; });
}

std::vector<const PolicySpec*> charted_policies(const Study& study, RowSpan totals) {
  std::vector<std::pair<double, const PolicySpec*>> sums;
  for (const PolicySpec& policy : study.policies)
    sums.emplace_back(policy.replays_history() ? -HUGE_VAL : 0, &policy);
  for (std::size_t i = 0; i < totals.size(); ++i) sums[i % sums.size()].first += totals[i].ratio;
  std::sort(sums.begin(), sums.end());
  std::erase_if(sums, [&](const auto& sum) {
    return std::ranges::all_of(totals, [&](const Row& row) {
      return row.cell.policy != sum.second || is_far_behind_today(row, totals);
    });
  });
  std::vector<const PolicySpec*> best;
  for (std::size_t i = 0; i < std::min(sums.size(), palette.size()); ++i)
    best.push_back(sums[i].second);
  std::sort(best.begin(), best.end());
  return best;
}

Colours colours_of(const Study& study, RowSpan totals) {
  std::vector<std::string> labels;
  for (const PolicySpec* policy : charted_policies(study, totals)) labels.push_back(policy->label);
  return Colours(labels);
}

LineChart ratio_chart(const Study& study, RowSpan totals, std::string y_title,
                      std::optional<Time> by_noise_at) {
  const Scale& scale = study.scale;
  LineChart chart{
      by_noise_at ? "Ratio against the forecast's noise for each policy"
                  : "Ratio against lookahead for each policy",
      by_noise_at ? "noise: the share of the forecast that is replaced" : lookahead_title(scale),
      std::move(y_title), 1};
  const std::vector<const PolicySpec*> charted = charted_policies(study, totals);
  if (!by_noise_at) totals = totals.first(study.policies.size() * study.lookaheads.size());
  for (const PolicySpec* policy : charted) {
    Curve& curve = chart.curves.emplace_back(
        Curve{shorten(policy->label, 28) + (totals[0].exact ? "" : " (against a lower bound)")});
    curve.series = chart.curves.size() - 1;
    for (const Row& row : totals) {
      if (row.cell.policy != policy ||
          by_noise_at.value_or(row.cell.lookahead) != row.cell.lookahead)
        continue;
      curve.marks.push_back(ratio_mark(study, row,
                                       by_noise_at
                                           ? to_double(row.cell.noise.value_or(Decimal{}))
                                           : lookahead_on_an_axis(row.cell.lookahead, scale)));
    }
  }
  if (!by_noise_at) add_bounds(study, chart);
  return chart;
}

std::vector<LineChart> parameter_charts(const Study& study, RowSpan rows) {
  std::map<std::pair<std::string, std::string>, std::map<std::string, Curve>> families;
  for (const Row& row : rows) {
    const PolicySpec& policy = *row.cell.policy;
    for (const auto& [name, value] : policy.arguments) {
      const auto x = number_of(value, study.scale);
      if (!x) continue;
      const std::string axis =
          name + (std::holds_alternative<Time>(value) ? " (" + unit_label(study.scale) + ")" : "");
      families[{policy.type->name, axis}][starred(policy, name)].marks.push_back(
          ratio_mark(study, row, *x));
    }
  }
  std::vector<LineChart> charts;
  for (auto& [key, curves] : families) {
    LineChart chart{fmt::format("{}: ratio against {}", key.first, key.second), key.second,
                    "cost / optimum", 1};
    for (auto& [label, curve] : curves) {
      curve.name = shorten(label, 40);
      std::sort(curve.marks.begin(), curve.marks.end(),
                [](const auto& a, const auto& b) { return a.x < b.x; });
      if (curve.marks.size() > 1) chart.curves.push_back(std::move(curve));
    }
    const auto lowest = [](const Curve& curve) {
      return std::ranges::min_element(curve.marks, {}, &Curve::Mark::y)->y;
    };
    std::stable_sort(chart.curves.begin(), chart.curves.end(),
                     [&](const Curve& a, const Curve& b) { return lowest(a) < lowest(b); });
    if (chart.curves.size() > palette.size()) {
      chart.title += fmt::format("; the best {} of {} curves", palette.size(), chart.curves.size());
      chart.curves.resize(palette.size());
    }
    // A lone curve is grey, so that it is not taken for the policy of some colour.
    for (std::size_t i = 0; i < chart.curves.size() && chart.curves.size() > 1; ++i)
      chart.curves[i].series = i;
    if (!chart.curves.empty()) charts.push_back(std::move(chart));
  }
  return charts;
}

LineChart wait_chart(const Study& study, RowSpan rows, const Colours& colours) {
  LineChart chart{"The waits under each policy", "share of the orders (%)",
                  fmt::format("wait at most ({})", unit_label(study.scale))};
  for (const Row& row : rows) {
    Curve& curve = chart.curves.emplace_back(Curve{shorten(row.cell.policy->label, 28)});
    curve.series = colours.series_of(row.cell.policy->label);
    for (std::size_t i = 0; i < report_percentiles.size(); ++i) {
      const double wait = row.waits[study.percentiles.size() + i];
      curve.marks.push_back({static_cast<double>(report_percentiles.at(i)), wait,
                             fmt::format("{}: {}% wait at most {}", curve.name,
                                         report_percentiles.at(i), with_unit(wait, study.scale))});
    }
    std::swap(curve.marks.back(), curve.marks[curve.marks.size() - 2]);  // The 95th comes last.
  }
  return chart;
}

}  // namespace batchsim::report
