#include "report/page.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "report/svg.hpp"

namespace batchsim::report {
namespace {

constexpr double narrow_width = 350;
constexpr std::size_t most_table_bytes = 100'000;
constexpr std::size_t most_rows = 200;
constexpr std::size_t characters_across = 104;

// On a phone each row of a table becomes a small card, so that nothing has to be scrolled to.
constexpr std::string_view style = R"(
body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 760px;
       margin: 0 auto; padding: 20px 14px 48px; overflow-wrap: anywhere; }
h1 { font-size: 1rem; font-weight: 600; color: #595959; margin: 0; }
h2 { font-size: 1.15rem; margin: 2em 0 0.4em; padding-top: 0.8em; border-top: 1px solid #e3e3e3;
     break-after: avoid; }
p { margin: 0.5em 0; color: #595959; font-size: 0.9rem; }
p.finding { font-size: 1.05rem; color: #222; }
h1 + p.finding, .caveat + p.finding { font-size: 1.25rem; }
p.caveat { color: #222; background: #fff6e0; border-left: 4px solid #e69f00; padding: 8px 12px;
          break-inside: avoid; }
svg { display: block; width: 100%; height: auto; break-inside: avoid; }
.narrow { display: none; }
table { border-collapse: collapse; font-size: 0.8rem; font-variant-numeric: tabular-nums;
        max-width: 100%; margin-bottom: 0.8em; }
tr { break-inside: avoid; }
th, td { padding: 3px 6px; text-align: right; border-bottom: 1px solid #e3e3e3; }
td:not(.left) { overflow-wrap: normal; }
th { overflow-wrap: break-word; }
th { background: #f4f4f4; vertical-align: bottom; }
.left { text-align: left; }
pre { white-space: pre-wrap; background: #f4f4f4; padding: 10px; font-size: 0.85rem; }
.card { break-inside: avoid; margin: 0.8em 0; } .card h3 { font-size: 1rem; margin: 0; }
.card p { margin: 0.1em 0; } .card span { display: inline-block; margin-right: 0.8em; }
.timeline { font-size: 0.85rem; break-inside: avoid; }
.timeline label, .timeline a { margin-right: 0.5em; white-space: nowrap; }
.timeline nav, #zoom0:checked ~ nav { margin: 0.3em 0; }
#zoom0:checked ~ nav, .axis { display: none; }
.pan { overflow-x: auto; overflow-y: hidden; margin-top: 0.5em; }
.film { position: relative; }
.film .name { position: relative; padding: 6px 0 2px; background: #fff; }
.name span { position: sticky; left: 0; }
.film i { position: absolute; top: 0; width: 90vw; max-width: min(760px, 8%); height: 1px; }
.strip { position: relative; height: 64px; opacity: 0.75; }
.marks { stroke: #222; stroke-width: 1px; vector-effect: non-scaling-stroke; }
.closed { position: absolute; height: calc(100% - 26px); fill: #e8e8e8; }
.axis { position: relative; height: 22px; margin-top: 4px; border-top: 1px solid #6b6b6b; overflow: hidden; }
.axis b { position: absolute; padding-left: 3px; border-left: 1px solid #6b6b6b; white-space: nowrap;
          font-size: 11px; font-weight: 400; color: #595959; }
.axis .last { right: 0; padding-right: 3px; border-left: 0; border-right: 1px solid #6b6b6b; }
@media screen and (max-width: 560px) {
  .wide, thead { display: none; }
  .narrow, table, tbody { display: block; }
  tr { display: flex; flex-wrap: wrap; padding: 5px 0; border-bottom: 1px solid #ccc; }
  td { border: 0; padding: 1px 12px 1px 0; text-align: left; }
  td::before { content: attr(data-t); display: block; font-size: 0.7rem; color: #595959; }
}
@media print {
  .timeline input, .timeline label, .timeline nav, .timeline > em { display: none; }
  .pan .film { width: 100% !important; }
  .pan .axis { display: none !important; }
  .pan .axis.axis0 { display: block !important; }
}
)";

using Columns = std::vector<std::size_t>;

/// Splits a table that is wider than the page into several, each with the first two columns.
std::vector<Columns> column_groups(const output::Table& table) {
  const auto width = [&](std::size_t column) {
    std::size_t most = 0;  // Titles and text may wrap.
    for (const std::string_view word : split(table.columns[column].title, " "))
      most = std::max(most, word.size());
    for (const auto& row : table.rows) most = std::max(most, display_width(row[column]));
    return std::min<std::size_t>(most, 24) + 2;
  };
  std::vector<Columns> groups(1);
  std::size_t used = 0;
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    if (used + width(column) > characters_across) {
      groups.push_back({0, 1});
      used = width(0) + width(1);
    }
    groups.back().push_back(column);
    used += width(column);
  }
  return groups;
}

/// Without `cells`, the titles.
std::string table_row(const output::Table& table, const Columns& columns,
                      const std::vector<std::string>* cells) {
  std::string html = "<tr>";
  for (const std::size_t i : columns) {
    const std::string title = escape(shorten(table.columns[i].title, 60));
    const char* side = table.columns[i].left ? " class=\"left\"" : "";
    html += cells == nullptr ? fmt::format("<th{}>{}</th>", side, title)
                             : fmt::format("<td{} data-t=\"{}\">{}</td>", side, title,
                                           escape(shorten((*cells)[i], 60)));
  }
  return html + "</tr>\n";
}

}  // namespace

Page::Page(std::string_view title, const std::vector<std::string>& findings)
    : html_(fmt::format("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                        "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n",
                        escape(shorten(title, 200)), style)) {
  for (const std::string& text : findings) finding(text);
}

void Page::finding(std::string_view text) {
  if (!text.empty())
    html_ += fmt::format("<p class=\"finding\">{}</p>\n", escape(shorten(text, 2000)));
}

void Page::caveat(std::string_view text) {
  html_ += fmt::format("<p class=\"caveat\">{}</p>\n", escape(shorten(text, 2000)));
}

void Page::heading(std::string_view text) { html_ += fmt::format("<h2>{}</h2>\n", escape(text)); }

void Page::paragraph(std::string_view text) {
  if (!text.empty()) html_ += fmt::format("<p>{}</p>\n", escape(shorten(text, 2000)));
}

void Page::code(std::string_view text) {
  html_ += fmt::format("<pre>{}</pre>\n", escape(shorten(text, 20'000)));
}

void Page::chart(const Chart& chart) {
  html_ += fmt::format("<div class=\"wide\">{}</div>\n<div class=\"narrow\">{}</div>\n",
                       chart(full_width), chart(narrow_width));
}

void Page::table(const output::Table& table) {
  for (const std::string_view line : split(table.caption, "\n")) paragraph(line);
  std::vector<Columns> groups = column_groups(table);
  groups.resize(std::min<std::size_t>(groups.size(), 20));
  std::vector<std::string> bodies(groups.size());
  std::size_t shown = 0;
  for (std::size_t bytes = 0;
       shown < std::min(table.rows.size(), most_rows) && bytes < most_table_bytes; ++shown) {
    for (std::size_t i = 0; i < groups.size(); ++i) {
      const std::string row = table_row(table, groups[i], &table.rows[shown]);
      bodies[i] += row;
      bytes += row.size();
    }
  }
  for (std::size_t i = 0; i < groups.size(); ++i)
    html_ += fmt::format("<table><thead>{}</thead><tbody>\n{}</tbody></table>\n",
                         table_row(table, groups[i], nullptr), bodies[i]);
  if (const std::size_t columns = groups.back().back() + 1;
      shown < table.rows.size() || columns < table.columns.size()) {
    paragraph(fmt::format(
        "This shows {} of {} rows, and {} of {} columns. The results as CSV have them all.", shown,
        grouped(std::ssize(table.rows)), columns, table.columns.size()));
  }
  for (const std::string& note : table.notes) paragraph(note);
}

std::string Page::finish() const { return html_ + "</body>\n</html>\n"; }

}  // namespace batchsim::report
