#include "report/price_sections.hpp"

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "output/result_tables.hpp"
#include "report/axes.hpp"

namespace batchsim::report {
namespace {

using namespace output;

/// The rows of the card that some run uses, with a few words for each. Line 0 is for flat prices.
std::map<Count, std::string> rows_in_use(const TariffTable& card, std::span<const Breakdown> runs) {
  std::map<Count, std::string> titles;
  for (const Breakdown& run : runs) {
    for (const auto& row : run.by_line) titles[row.first] = "a flat price";
  }
  const auto load = [](Load parts) {
    return short_amount(to_double(Decimal{parts, -limits::load_places}));
  };
  for (const auto& [lane, rows] : card.rows) {
    for (const TariffRow& row : rows) {
      if (!titles.contains(row.line)) continue;
      titles[row.line] = fmt::format("{}{} {}", lane.empty() ? "" : shorten(lane, 20) + ", ",
                                     row.to == TariffRow::unlimited ? "from " + load(row.from)
                                     : row.from == 0                ? "up to " + load(row.to)
                                                     : load(row.from) + " to " + load(row.to),
                                     card.load_unit);
    }
  }
  return titles;
}

Breakdown::Billed billed_on(const Breakdown& run, Count line) {
  const auto found = run.by_line.find(line);
  return found == run.by_line.end() ? Breakdown::Billed{} : found->second;
}

std::string card_chart(const std::map<Count, std::string>& rows, std::span<const Breakdown> runs,
                       const Colours& colours, double width) {
  constexpr double thickness = 11;
  const double pitch = 24 + (thickness + 2) * static_cast<double>(runs.size());
  Count most = 1;
  for (const Breakdown& run : runs) {
    for (const auto& row : run.by_line) most = std::max(most, row.second.fares.deliveries);
  }
  const Axis x{0, 1.02 * static_cast<double>(most), 12, width - 20};
  const double bottom = pitch * static_cast<double>(rows.size()) + 6;
  Svg svg(width);
  draw_x_axis(svg, x, 20, bottom, "consignments");
  double top = 20;
  for (const auto& [line, title] : rows) {
    svg.text({x.start, top - 5}, shorten(title, 44));
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const Count count = billed_on(runs[i], line).fares.deliveries;
      svg.box({x.start, top + (thickness + 2) * static_cast<double>(i)},
              {x(static_cast<double>(count)) - x.start, thickness},
              colour_of(colours.series_of(runs[i].policy)),
              fmt::format("{}: {}", runs[i].policy, counted(count, "consignment")));
    }
    top += pitch;
  }
  Legend legend(svg, bottom + 58);
  for (const Breakdown& run : runs) {
    const Point key = legend.add(shorten(run.policy, 28));
    svg.box({key.x - 6, key.y - 6}, {12, 12}, colour_of(colours.series_of(run.policy)));
  }
  return svg.finish(legend.bottom(), "The consignments on each row of the rate card");
}

void add_card(Page& page, const Study& study, std::span<const Breakdown> runs,
              const Colours& colours) {
  constexpr std::size_t most_bars = 16;
  const std::map<Count, std::string> rows = rows_in_use(*study.rules->tariff(), runs);
  page.heading("Where the consignments fall on the rate card");
  if (rows.size() <= most_bars)
    page.chart([&](double width) { return card_chart(rows, runs, colours, width); });
  Table table;
  for (const Breakdown& run : runs) {
    Breakdown::Billed all;
    for (const auto& [line, row] : run.by_line) {
      table.add({{"policy", run.policy},
                 {"row", rows.at(line)},
                 {"line", line > 0 ? Value(line) : Value()},
                 {"consignments", row.fares.deliveries},
                 {"load", row.load},
                 {"cash", study.scale.money(row.fares)}});
      all = {all.fares += row.fares, all.load + row.load};
    }
    page.paragraph(fmt::format("{} pays {} in cash, for {}: {} for each unit of load.", run.policy,
                               amount(study.scale.money(all.fares)),
                               counted(all.fares.deliveries, "consignment"),
                               amount(study.scale.money(all.fares) / all.load)));
  }
  page.table(table);
}

void add_classes(Page& page, const Study& study, std::span<const Breakdown> runs) {
  const auto name = [&](Priority priority) {
    const auto& words = study.rules->priority_words().all();
    const auto word = std::ranges::find(words, priority, &std::pair<std::string, Priority>::second);
    return to_string(as_decimal(priority)) + (word == words.end() ? "" : " (" + word->first + ")");
  };
  const auto wait = [&](Time time) { return study.scale.in_units(time); };
  Table table{fmt::format("Waits are in {}.", unit_label(study.scale))};
  for (std::size_t i = 0; i < runs[0].classes.size(); ++i) {
    for (const Breakdown& run : runs) {
      const Breakdown::Class& each = run.classes[i];
      table.add({{"priority", name(each.lowest) +
                                  (each.highest > each.lowest ? " to " + name(each.highest) : "")},
                 {"policy", run.policy},
                 {"orders", each.orders},
                 {"mean wait", study.scale.in_units(each.waits) / static_cast<double>(each.orders)},
                 {"wait p95", wait(each.percentiles.percentile({95}))},
                 {"longest wait", wait(each.percentiles.percentile({100}))}});
    }
  }
  page.heading("Waits by priority");
  page.table(table);
}

}  // namespace

void add_price_sections(Page& page, const Study& study, std::span<const Breakdown> runs,
                        const Colours& colours) {
  if (runs.empty()) return;
  if (study.has(Feature::tariff)) add_card(page, study, runs, colours);
  if (study.has(Feature::priorities)) add_classes(page, study, runs);
}

}  // namespace batchsim::report
