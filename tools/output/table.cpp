#include "output/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace batchsim::output {
namespace {

/// A longer cell is written whole, but widens no other row.
constexpr std::size_t widest_column = 64;

std::size_t columns_for(std::string_view cell) { return display_width(printable(cell)); }

void write_wrapped(const Writer& out, std::string_view text) {
  constexpr std::size_t width = 96;
  for (std::size_t end = 0;
       text.size() > width && (end = text.rfind(' ', width)) != std::string_view::npos;) {
    out(printable(text.substr(0, end)) + "\n");
    text.remove_prefix(end + 1);
  }
  out(printable(text) + "\n");
}

}  // namespace

void Table::add(const Record& record) {
  std::vector<std::string>& row = rows.emplace_back();
  for (const auto& [name, value] : record) {
    if (rows.size() == 1)
      columns.push_back({std::string(name), std::holds_alternative<std::string>(value) ||
                                                std::holds_alternative<Moment>(value)});
    const auto* number = std::get_if<double>(&value);
    row.push_back(number != nullptr ? short_amount(*number) : plain_text(value));
  }
}

void write_table(const Writer& out, const Table& table) {
  std::vector<std::string> titles;
  std::vector<std::size_t> widths;
  for (const Table::Column& column : table.columns) {
    titles.push_back(column.title);
    widths.push_back(columns_for(column.title));
  }
  for (const auto& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], std::min(widest_column, columns_for(row[i])));
  }
  const auto write_row = [&](const std::vector<std::string>& cells) {
    std::string line;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::string cell = printable(cells[i]);
      const std::string gap(widths[i] - std::min(widths[i], display_width(cell)), ' ');
      line += (table.columns[i].left ? cell + gap : gap + cell) + "  ";
    }
    out(line.erase(line.find_last_not_of(' ') + 1) + "\n");
  };
  if (!table.caption.empty()) {
    for (const std::string_view line : split(table.caption, "\n")) write_wrapped(out, line);
    if (table.columns.empty()) return;
    out("\n");
  }
  write_row(titles);
  for (const auto& row : table.rows) write_row(row);
  if (!table.notes.empty()) out("\n");
  for (const std::string& note : table.notes) write_wrapped(out, note);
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

std::string amount_of(double value, std::string_view one, std::string_view many) {
  return fmt::format("{} {}{}", short_amount(value), value == 1 || many.empty() ? one : many,
                     value != 1 && many.empty() ? "s" : "");
}

std::string cost_in_parts(double cash, double waiting, bool with_fines) {
  return fmt::format("{} ({} in cash and {} for waiting{})", amount(cash + waiting), amount(cash),
                     amount(waiting), with_fines ? " and fines" : "");
}

std::string with_unit(double value, const Scale& scale) {
  const std::optional<Unit> own = scale.unit();
  if (!own) return short_amount(value);
  // How many of the next smaller unit each unit has.
  constexpr std::array parts{1, 1000, 1000, 60, 60, 24};
  auto unit = static_cast<std::size_t>(*own);
  for (; unit > 0 && value != 0 && std::abs(value) < 0.1; --unit) value *= parts.at(unit);
  return fmt::format("{} {}", short_amount(value), unit_names.at(unit));
}

std::string share_of_break_even(Time time, const Scale& scale) {
  if (scale.break_even() == Time{}) return short_amount(scale.in_units(time));
  return time == Time{} ? "0"
                        : fmt::format("{:.6g}D", to_double(time) / to_double(scale.break_even()));
}

double lookahead_on_an_axis(Time time, const Scale& scale) {
  return scale.break_even() > Time{} ? to_double(time) / to_double(scale.break_even())
                                     : scale.in_units(time);
}

std::string lookahead_title(const Scale& scale) {
  const auto unit = scale.unit();
  if (scale.break_even() == Time{})
    return "lookahead T" + (unit ? fmt::format(" ({})", name_of(*unit, unit_names)) : "");
  return "lookahead T/D" +
         (unit ? ", with D = " + with_unit(scale.in_units(scale.break_even()), scale) : "");
}

std::string lookahead_text(Time time, const Scale& scale) {
  if (time == Time{}) return "0";
  if (scale.break_even() == Time{}) return with_unit(scale.in_units(time), scale);
  return fmt::format("{} ({})", with_unit(scale.in_units(time), scale),
                     share_of_break_even(time, scale));
}

std::string describe_costs(const Scale& scale, bool on_routes) {
  return fmt::format("D = {}: a {} costs {}, and a waiting order {} per {}",
                     with_unit(scale.in_units(scale.break_even()), scale),
                     on_routes ? "stop" : "delivery", to_string(scale.delivery_cost()),
                     to_string(scale.delay_cost()),
                     scale.unit() ? name_of(*scale.unit(), unit_names) : "time unit");
}

}  // namespace batchsim::output
