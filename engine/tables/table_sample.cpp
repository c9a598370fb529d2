#include "tables/table_sample.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "tables/cell_number.hpp"
#include "tables/dates.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace batchsim {
namespace {

constexpr std::size_t sample_records = 500;
constexpr std::size_t sample_cells = 200'000;
constexpr std::size_t most_title_rows = 50;

using Records = std::vector<Record>;

CellKind kind_of(std::string_view cell) {
  if (cell.empty()) return CellKind::blank;
  if (read_cell_number(cell)) return CellKind::number;
  if (read_date(cell)) return CellKind::date;
  return read_time_of_day(cell) ? CellKind::time_of_day : CellKind::text;
}

bool is_value(CellKind kind) { return kind != CellKind::blank && kind != CellKind::text; }

std::ptrdiff_t filled(const Record& record) {
  return std::ssize(record.cells) - std::ranges::count(record.cells, "");
}

/// An error after the first records waits until the table is read in earnest.
Records read_records(TextFile& file, char separator, bool strict) {
  Records records;
  CsvReader reader(file, separator);
  try {
    for (std::size_t cells = 0;
         records.size() < sample_records && cells < sample_cells && reader.next();) {
      Record& record = records.emplace_back(Record{reader.line(), {}});
      for (const std::string_view cell : reader.cells()) record.cells.push_back(to_utf8(cell));
      cells += record.cells.size();
    }
  } catch (const InputError&) {
    if (strict) throw;
  }
  return records;
}

/// The `sep=;` line that Excel honours.
std::optional<char> declared_separator(TextFile& file) {
  std::array<char, 7> head{};
  std::string_view text(head.data(), file.read(0, head));
  if (text.starts_with('"')) text.remove_prefix(1);
  if (text.size() < 6 || lower_case(text.substr(0, 4)) != "sep=") return std::nullopt;
  return std::string_view("\r\n\"").find(text[5]) != std::string_view::npos && text[4] != ' ' &&
                 text[4] != '"'
             ? std::optional(text[4])
             : std::nullopt;
}

/// How many records have the commonest width above 1.
std::ptrdiff_t regular_records(const Records& records) {
  std::map<std::size_t, std::ptrdiff_t> widths;
  std::ptrdiff_t most = 0;
  for (const Record& record : records) {
    if (record.cells.size() > 1) most = std::max(most, ++widths[record.cells.size()]);
  }
  return most;
}

/// The same for one column, whose commas can be decimal marks or parts of dates.
std::ptrdiff_t whole_line_values(const Records& lines) {
  const auto holds_value = [](const Record& line) { return is_value(kind_of(line.cells[0])); };
  const auto first = std::ranges::find_if(lines, holds_value);
  if (first == lines.end()) return 0;
  const bool headed = first != lines.begin();
  if (headed && first[-1].cells[0].find_first_of(",;\t|") != std::string::npos) return 0;
  const bool dates = kind_of(first->cells[0]) == CellKind::date;
  return std::ranges::count_if(lines, holds_value) + (headed || dates ? 1 : 0);
}

char find_separator(TextFile& file) {
  char best = no_separator;
  std::ptrdiff_t most = 0;
  for (const char separator :
       {'\t', ';', '|', ','}) {  // Commas also occur in values: they lose ties.
    const std::ptrdiff_t regular = regular_records(read_records(file, separator, false));
    if (regular > most) best = separator;
    most = std::max(most, regular);
  }
  return whole_line_values(read_records(file, no_separator, false)) > most ? no_separator : best;
}

/// A tie between values and text goes to the values, since the header is among the records.
std::vector<CellKind> column_kinds(std::span<const Record> records) {
  std::vector<std::array<int, 5>> votes;
  for (const Record& record : records) {
    votes.resize(std::max(votes.size(), record.cells.size()));
    for (std::size_t i = 0; i < record.cells.size(); ++i) {
      if (!record.cells[i].empty())
        ++votes[i].at(static_cast<std::size_t>(kind_of(record.cells[i])));
    }
  }
  std::vector<CellKind> kinds;
  kinds.reserve(votes.size());
  for (const auto& vote : votes)
    kinds.push_back(static_cast<CellKind>(std::ranges::max_element(vote) - vote.begin()));
  return kinds;
}

/// A spoilt value such as "12x" or "NaN" is no name.
bool is_name(std::string_view cell) {
  constexpr std::array<std::string_view, 7> missing{"",         "nan",  "na",  "inf",
                                                    "infinity", "null", "none"};
  const std::string key = column_key(cell);
  return cell == "#" || (std::ranges::count(missing, key) == 0 && !is_digit(key[0]) &&
                         kind_of(cell) == CellKind::text);
}

/// The header has no values, and names at least one column of values. Rows above it are titles, so
/// the search ends at the first one that starts like data.
std::optional<std::size_t> find_header(const Records& records) {
  const std::vector<CellKind> kinds = column_kinds(std::span(records).subspan(records.size() / 2));
  const bool any_values = std::ranges::any_of(kinds, is_value);
  std::optional<std::size_t> best;
  std::pair<std::ptrdiff_t, int> best_rank;
  for (std::size_t row = 0; row < std::min(records.size(), most_title_rows); ++row) {
    const std::vector<std::string>& cells = records[row].cells;
    std::size_t values = 0;
    std::size_t names = 0;
    int time = 0;
    for (std::size_t i = 0; i < std::min(cells.size(), kinds.size()); ++i) {
      if (any_values && !is_value(kinds[i])) continue;
      values += kind_of(cells[i]) == kinds[i] && any_values ? 1U : 0U;
      names += is_name(cells[i]) ? 1U : 0U;
      time = std::max(time, suggests_time(cells[i]));
    }
    // "Exported:,2024-05-01" is a title; "A17,2024-05-01" is data.
    const bool labelled = is_name(cells[0]) && std::ranges::none_of(cells[0], is_digit);
    if (values > names && (best ? best_rank.first >= filled(records[row]) : !labelled)) break;
    const std::pair rank(filled(records[row]), time);
    if (names > values && (!best || rank > best_rank)) {
      best = row;
      best_rank = rank;
    }
  }
  return best;
}

std::optional<std::size_t> find_named_header(const Records& records, const std::string& name) {
  const std::string key = column_key(name);
  const auto names_it = [&](const Record& record) {
    return std::ranges::count(record.cells, key, column_key) > 0;
  };
  const auto found = std::ranges::find_if(records, names_it);
  if (found == records.end() || kind_of(name) == CellKind::number) return std::nullopt;
  return found - records.begin();
}

}  // namespace

std::string column_key(std::string_view name) {
  std::string key;
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (name.substr(i).starts_with("\xC2\xA0")) {
      ++i;
    } else if (is_digit(name[i]) || is_letter(name[i]) || (name[i] & 0x80) != 0) {
      key += to_lower(name[i]);
    }
  }
  return key;
}

int suggests_time(std::string_view name) {
  constexpr std::array<std::string_view, 12> exact{
      "t",       "time",        "times",       "date",     "datetime", "timestamp",
      "release", "releasetime", "releasedate", "released", "arrival",  "arrivaltime"};
  constexpr std::array<std::string_view, 8> parts{"time",    "date",   "release", "arriv",
                                                  "created", "placed", "epoch",   "datum"};
  const std::string key = column_key(name);
  if (std::ranges::count(exact, key) > 0) return 2;
  const auto occurs = [&](std::string_view part) { return key.find(part) != std::string::npos; };
  return std::ranges::any_of(parts, occurs) ? 1 : 0;
}

std::string TableSample::title(std::size_t column) const {
  const bool named = header && column < header->cells.size() && !header->cells[column].empty();
  return named ? quote(header->cells[column]) : std::to_string(column + 1);
}

CsvReader TableSample::open(TextFile& file) const {
  CsvReader reader(file, separator);
  for (Count skipped = 0; skipped < records_above; ++skipped) reader.next();
  return reader;
}

TableSample sample_table(TextFile& file, std::optional<char> separator,
                         const std::optional<std::string>& known_name) {
  const std::optional<char> declared = declared_separator(file);
  TableSample sample;
  if (!separator) separator = declared;
  sample.separator = separator ? *separator : find_separator(file);
  Records records = read_records(file, sample.separator, true);
  sample.records_above = declared ? 1 : 0;
  records.erase(records.begin(), records.begin() + sample.records_above);

  std::optional<std::size_t> header =
      known_name ? find_named_header(records, *known_name) : std::nullopt;
  if (!header) header = find_header(records);
  if (header) {
    sample.header = records[*header];
    records.erase(records.begin(), records.begin() + static_cast<std::ptrdiff_t>(*header) + 1);
    sample.records_above += static_cast<Count>(*header) + 1;
  }
  if (records.empty()) {
    refuse("{}: there are no orders: the file {}", file.name(),
           header ? "has a header and no rows" : "is empty");
  }
  sample.kinds = column_kinds(records);
  if (header) sample.kinds.resize(sample.header->cells.size());
  sample.rows = std::move(records);
  return sample;
}

}  // namespace batchsim
