#include "report/page.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/text.hpp"
#include "report/svg.hpp"

namespace batchsim::report {
namespace {

constexpr double narrow_width = 350;
constexpr std::size_t most_columns = 16;
constexpr std::size_t most_table_bytes = 100'000;
constexpr std::size_t most_rows = 200;

constexpr std::string_view style = R"(
body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 760px;
       margin: 0 auto; padding: 20px 14px 48px; overflow-wrap: anywhere; }
h1 { font-size: 1rem; font-weight: 600; color: #595959; margin: 0; }
h2 { font-size: 1.15rem; margin: 2em 0 0.4em; padding-top: 0.8em; border-top: 1px solid #e3e3e3; }
p { margin: 0.5em 0; color: #595959; font-size: 0.9rem; }
p.finding { font-size: 1.25rem; color: #222; }
svg { display: block; width: 100%; height: auto; }
.narrow { display: none; }
.scroll { overflow: auto; max-height: 40em;
          background: linear-gradient(to left, #fff 50%, #fff0) right / 32px 100% no-repeat local,
                      linear-gradient(to left, #0004, #0000) right / 12px 100% no-repeat; }
table { border-collapse: collapse; font-size: 0.85rem; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 7px; text-align: right; white-space: nowrap; border-bottom: 1px solid #e3e3e3; }
th { position: sticky; top: 0; background: #f4f4f4; white-space: normal;
     overflow-wrap: normal; vertical-align: bottom; }
.left { text-align: left; }
pre { white-space: pre-wrap; background: #f4f4f4; padding: 10px; font-size: 0.85rem; }
@media (max-width: 560px) { .wide { display: none; } .narrow { display: block; } }
)";

std::string table_row(const output::Table& table, const std::vector<std::string>& cells,
                      std::string_view tag) {
  std::string html = "<tr>";
  for (std::size_t i = 0; i < std::min(cells.size(), most_columns); ++i) {
    html += fmt::format("<{0}{1}>{2}</{0}>", tag, table.columns[i].left ? " class=\"left\"" : "",
                        escape(shorten(cells[i], 60)));
  }
  return html + "</tr>\n";
}

}  // namespace

Page::Page(std::string_view title, std::string_view finding)
    : html_(fmt::format("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                        "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n<p "
                        "class=\"finding\">{2}</p>\n",
                        escape(shorten(title, 200)), style, escape(shorten(finding, 2000)))) {}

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
  std::vector<std::string> titles;
  for (const auto& column : table.columns) titles.push_back(column.title);
  std::string rows = table_row(table, titles, "th");
  std::size_t shown = 0;
  for (; shown < std::min(table.rows.size(), most_rows) && rows.size() < most_table_bytes;
       ++shown) {
    rows += table_row(table, table.rows[shown], "td");
  }
  for (const std::string_view line : split(table.caption, "\n")) paragraph(line);
  html_ += fmt::format("<div class=\"scroll\" tabindex=\"0\"><table>\n{}</table></div>\n", rows);
  if (shown < table.rows.size() || titles.size() > most_columns) {
    paragraph(fmt::format(
        "This shows {} of {} rows, and {} of {} columns. --format csv gives them all.", shown,
        grouped(std::ssize(table.rows)), std::min(titles.size(), most_columns), titles.size()));
  }
  for (const std::string& note : table.notes) paragraph(note);
}

std::string Page::finish() const { return html_ + "</body>\n</html>\n"; }

}  // namespace batchsim::report
