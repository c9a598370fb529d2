#include "report/variant_page.hpp"

#include <cmath>
#include <set>

#include "base/text.hpp"
#include "report/line_chart.hpp"

namespace batchsim::report {
namespace {

using output::Outline;
using output::Variant;
using Variants = std::vector<Variant>;

/// The number of a value such as 1.3 or "3h", and what follows it.
std::optional<std::pair<double, std::string>> number_and_unit(const output::Value& value) {
  const std::string text = output::plain_text(value);
  const std::size_t end = std::min(text.size(), text.find_first_not_of("0123456789."));
  const auto number = read_decimal(text.substr(0, end));
  if (!number || !std::ranges::all_of(trim(std::string_view(text).substr(end)), is_letter))
    return std::nullopt;
  return std::pair(to_double(*number), std::string(trim(text.substr(end))));
}

/// Which setting runs along the chart: the first whose values are all numbers in one unit.
struct Across {
  std::size_t key = 0;
  std::string title;
};
std::optional<Across> numeric_setting(const Variants& variants) {
  for (std::size_t key = 0; key < variants[0].varied.size(); ++key) {
    std::string unit;
    const auto fits = [&](const Variant& variant) {
      const auto read = number_and_unit(variant.varied[key].value);
      if (read && unit.empty()) unit = read->second;
      return read && (read->second == unit || read->first == 0);
    };
    if (std::ranges::all_of(variants, fits))
      return Across{key, variants[0].varied[key].name + (unit.empty() ? "" : " (" + unit + ")")};
  }
  return std::nullopt;
}

double outlay_of(const Outline& outline) {
  return outline.cost.value_or(outline.cash.value_or(outline.deliveries));
}
double wait_of(const Outline& outline) { return outline.mean_wait; }
double ratio_of(const Outline& outline) { return outline.ratio.value_or(Outline::Ratio{}).mean; }

/// A curve for each policy and each value of the other settings: the cheapest, if they are too many
/// to tell apart. Without numbers, the variants stand in their order.
LineChart chart_of_variants(const Variants& variants, const std::string& figure,
                            double (*measure)(const Outline&), bool by_lookahead = false) {
  const std::optional<Across> across = by_lookahead ? std::nullopt : numeric_setting(variants);
  LineChart chart{figure,
                  by_lookahead ? variants[0].lookahead_title
                  : across     ? across->title
                               : "variant, in the order of the table",
                  figure};
  chart.whole_x = !by_lookahead;
  std::set<double> places;
  std::map<std::string, double> cheapest;
  for (std::size_t i = 0; i < variants.size(); ++i) {
    Variant others{across || by_lookahead ? variants[i].varied : output::Record()};
    auto x = static_cast<double>(i + 1);
    if (across) {
      x = number_and_unit(others.varied[across->key].value).value_or(std::pair(0.0, "")).first;
      others.varied.erase(others.varied.begin() + static_cast<std::ptrdiff_t>(across->key));
    }
    chart.whole_x = chart.whole_x && x == std::floor(x);
    places.insert(x);
    for (const Outline& outline : variants[i].outlines) {
      const Outline::Ratio ratio = outline.ratio.value_or(Outline::Ratio{});
      Curve::Mark mark{by_lookahead ? ratio.lookahead : x, measure(outline),
                       fmt::format("{}, {}: {}", outline.name, variants[i].title(),
                                   output::amount(measure(outline)))};
      if (measure == ratio_of) std::tie(mark.low, mark.high) = std::pair(ratio.low, ratio.high);
      const std::string name = shorten((by_lookahead ? ratio.policy : outline.name) +
                                           (others.varied.empty() ? "" : ", " + others.title()),
                                       48);
      const auto curve = std::ranges::find(chart.curves, name, &Curve::name);
      (curve != chart.curves.end() ? *curve : chart.curves.emplace_back(Curve{name}))
          .marks.push_back(mark);
      double& least = cheapest.try_emplace(name, HUGE_VAL).first->second;
      least = std::min(least, outlay_of(outline));
    }
  }
  chart.logarithmic_x = across && *places.begin() > 0 && places.size() > 2 &&
                        *places.rbegin() >= 50 * *places.begin() &&
                        *std::next(places.begin()) >= 1.5 * *places.begin() &&
                        *places.rbegin() >= 1.5 * *std::next(places.rbegin());
  if (chart.curves.size() > palette.size()) {
    std::ranges::stable_sort(chart.curves, {},
                             [&](const Curve& curve) { return cheapest[curve.name]; });
    chart.y_title += fmt::format("; the best {} of {} curves", palette.size(), chart.curves.size());
    chart.curves.resize(palette.size());
  }
  for (std::size_t i = 0; i < chart.curves.size(); ++i) {
    chart.curves[i].series = i;
    std::ranges::stable_sort(chart.curves[i].marks, {}, &Curve::Mark::x);
  }
  return chart;
}

/// The ratio against the setting that varies, or against T if that has more values.
LineChart chart_of_ratios(const Variants& variants) {
  std::set<double> lookaheads;
  for (const Outline& outline : variants[0].outlines)
    lookaheads.insert(outline.ratio.value_or(Outline::Ratio{}).lookahead);
  const bool by_lookahead = lookaheads.size() > (numeric_setting(variants) ? variants.size() : 1);
  LineChart chart = chart_of_variants(variants, "cost / optimum", ratio_of, by_lookahead);
  chart.y_low = 1;
  return chart;
}

}  // namespace

Report variant_report(const std::shared_ptr<const Variants>& variants,
                      const std::optional<output::SpeltCaveat>& caveat, bool charts_the_ratio) {
  const auto answered = std::ranges::find(
      *variants, false, [](const Variant& each) { return each.outlines.empty(); });
  const bool any = answered != variants->end();
  const Outline first = any ? answered->outlines[0] : Outline{};
  const std::string outlay = first.cost ? "cost" : first.cash ? "cash" : "deliveries";
  const std::string unit =
      any && answered->unit ? fmt::format(" ({})", name_of(*answered->unit, unit_names)) : "";
  const auto figure = [=] {
    if (!any) refuse("no variant has an answer to draw");
    return charts_the_ratio ? chart_of_ratios(*variants)
                            : chart_of_variants(*variants, outlay, outlay_of);
  };
  const Chart chart = [=](double width) { return figure().draw(width); };
  const auto page = [=](const Provenance& provenance) {
    Page html(provenance.title, {});
    if (caveat) html.caveat(caveat->in_place_of_a_saving());
    html.finding(output::variant_finding(*variants));
    html.table(output::variant_table(*variants));
    if (any && (charts_the_ratio || numeric_setting(*variants))) {
      html.heading(charts_the_ratio ? "The ratio" : "The " + outlay);
      html.chart(chart);
      html.heading("The mean wait, from placing");
      html.chart([&](double width) {
        return chart_of_variants(*variants, "mean wait" + unit, wait_of).draw(width);
      });
    }
    return finish(html, provenance);
  };
  return {chart, page, {}, figure};
}

}  // namespace batchsim::report
