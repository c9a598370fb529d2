#include "output/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/text.hpp"

namespace batchsim::output {
namespace {

std::size_t characters(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; }));
}

void write_wrapped(Sink& sink, std::string_view text) {
  constexpr std::size_t width = 96;
  for (std::size_t end = 0;
       text.size() > width && (end = text.rfind(' ', width)) != std::string_view::npos;) {
    sink.write(printable(text.substr(0, end)) + "\n");
    text.remove_prefix(end + 1);
  }
  sink.write(printable(text) + "\n");
}

}  // namespace

void Table::add(const Record& record) {
  std::vector<std::string>& row = rows.emplace_back();
  for (const auto& [name, value] : record) {
    if (rows.size() == 1)
      columns.push_back({std::string(name), std::holds_alternative<std::string>(value)});
    const auto* number = std::get_if<double>(&value);
    row.push_back(number != nullptr ? short_amount(*number) : plain_text(value));
  }
}

void write_table(Sink& sink, const Table& table) {
  std::vector<std::string> titles;
  std::vector<std::size_t> widths;
  for (const Table::Column& column : table.columns) {
    titles.push_back(column.title);
    widths.push_back(characters(printable(column.title)));
  }
  for (const auto& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], characters(printable(row[i])));
  }
  const auto write_row = [&](const std::vector<std::string>& cells) {
    std::string line;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::string cell = printable(cells[i]);
      const std::string gap(widths[i] - characters(cell), ' ');
      line += (table.columns[i].left ? cell + gap : gap + cell) + "  ";
    }
    sink.write(line.erase(line.find_last_not_of(' ') + 1) + "\n");
  };
  if (!table.caption.empty()) {
    for (const std::string_view line : split(table.caption, "\n")) write_wrapped(sink, line);
    sink.write("\n");
  }
  write_row(titles);
  for (const auto& row : table.rows) write_row(row);
  if (!table.notes.empty()) sink.write("\n");
  for (const std::string& note : table.notes) write_wrapped(sink, note);
}

std::string amount(double value) {
  const double size = std::abs(value);
  if (size >= 1e18 || (size > 0 && size < 1e-4)) return fmt::format("{:.3e}", value);
  const int places =
      size == 0 || size >= 1 ? 2 : 3 - static_cast<int>(std::floor(std::log10(size)));
  std::string text = fmt::format("{:.{}f}", value, places);
  for (std::size_t end = text.find('.'); end > (value < 0 ? 4U : 3U);)
    text.insert(end -= 3, 1, ',');
  return text;
}

std::string short_amount(double value) {
  std::string text = amount(value);
  if (text.find('e') != std::string::npos) return text;
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string with_unit(double value, const Scale& scale) {
  if (!scale.unit()) return short_amount(value);
  return fmt::format("{} {}", short_amount(value), name_of(*scale.unit(), unit_names));
}

std::string share_of_break_even(Time time, const Scale& scale) {
  return time == Time{} ? "0"
                        : fmt::format("{:.6g}D", to_double(time) / to_double(scale.break_even()));
}

std::string describe_costs(const Scale& scale) {
  return fmt::format("D = {}: a delivery costs {}, and a waiting order {} per {}",
                     with_unit(scale.in_units(scale.break_even()), scale),
                     to_string(scale.delivery_cost()), to_string(scale.delay_cost()),
                     scale.unit() ? name_of(*scale.unit(), unit_names) : "time unit");
}

}  // namespace batchsim::output
