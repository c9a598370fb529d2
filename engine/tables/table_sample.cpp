#include "tables/table_sample.hpp"

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "base/text.hpp"

namespace batchsim {
namespace {

constexpr std::size_t sample_records = 500;
constexpr std::size_t sample_cells = 200'000;
constexpr std::size_t most_title_rows = 50;

using SampleRows = std::vector<SampleRow>;

std::ptrdiff_t filled(const SampleRow& record) {
  return std::ssize(record.cells) - std::ranges::count(record.cells, "");
}

SampleRows read_records(RowSource& source) {
  SampleRows records;
  const std::unique_ptr<Rows> reader = source.open();
  for (std::size_t cells = 0; records.size() < sample_records &&
                              (cells < sample_cells || records.size() < 2) && reader->next();) {
    SampleRow& record = records.emplace_back(SampleRow{reader->line(), {}});
    for (const std::string_view cell : reader->cells()) record.cells.emplace_back(cell);
    cells += record.cells.size();
  }
  return records;
}

/// A tie between values and text goes to the values, since the header is among the records.
std::vector<CellKind> column_kinds(std::span<const SampleRow> records) {
  std::vector<std::array<int, 5>> votes;
  for (const SampleRow& record : records) {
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
std::optional<std::size_t> find_header(const SampleRows& records) {
  // The later records show what the columns hold, unless they are a short table's footer.
  std::vector<CellKind> kinds = column_kinds(std::span(records).subspan(records.size() / 2));
  const std::vector<CellKind> overall = column_kinds(records);
  for (std::size_t i = 0; i < overall.size(); ++i) {
    kinds.resize(overall.size());
    if (!is_value(kinds[i]) && is_value(overall[i])) kinds[i] = overall[i];
  }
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

std::optional<std::size_t> find_named_header(const SampleRows& records, const std::string& name) {
  const std::string key = column_key(name);
  const auto names_it = [&](const SampleRow& record) {
    return std::ranges::count(record.cells, key, column_key) > 0;
  };
  const auto found = std::ranges::find_if(records, names_it);
  if (found == records.end() || kind_of(name) == CellKind::number) return std::nullopt;
  return found - records.begin();
}

/// A row under the header explains the columns if it has no digit where a value belongs, and is
/// made of sentences, or names the time again or its form.
bool explains_columns(const SampleRow& row, const std::vector<CellKind>& kinds) {
  bool about_time = false;
  std::ptrdiff_t sentences = 0;
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    const std::string_view cell = row.cell(i);
    const bool sentence = std::ranges::count(cell, ' ') >= 2 ||
                          (has_part(cell, " ") && cell.ends_with('.')) || cell.ends_with("。");
    sentences += sentence ? 1 : 0;
    if (!is_value(kinds[i])) continue;
    if (is_value(kind_of(cell)) || (!sentence && std::ranges::any_of(cell, is_digit))) return false;
    about_time =
        about_time || suggests_time(cell) > 0 || has_one_of(lower_case(cell), "yyyy jjjj aaaa");
  }
  const bool names_an_order = std::ranges::any_of(row.cells, [](const std::string& cell) {
    return !has_part(cell, " ") && std::ranges::any_of(cell, is_digit);
  });
  return std::ranges::any_of(kinds, is_value) && !names_an_order &&
         (about_time || 2 * sentences > filled(row));
}

/// Files that were joined may each start with a byte-order mark.
template <class Cells>
bool same_cells(const Cells& cells, const SampleRow& row) {
  for (std::size_t i = 0; i < std::max(cells.size(), row.cells.size()); ++i) {
    std::string_view cell = i < cells.size() ? std::string_view(cells[i]) : "";
    if (cell.starts_with("\xEF\xBB\xBF")) cell = cell.substr(3, cell.size() - 3);
    if (cell != row.cell(i) && cell != fmt::format("\"{}\"", row.cell(i))) return false;
  }
  return true;
}

}  // namespace

std::string column_key(std::string_view name) {
  std::string key;
  for (const char c : folded(name)) {
    if (is_digit(c) || is_letter(c) || (c & 0x80) != 0) key += to_lower(c);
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

bool TableSample::repeats_top(const Rows& row) const {
  return std::ranges::any_of(above,
                             [&](const SampleRow& top) { return same_cells(row.cells(), top); });
}

std::unique_ptr<Rows> TableSample::past_header(std::unique_ptr<Rows> reader) const {
  for (std::size_t skipped = 0; skipped < above.size(); ++skipped) reader->next();
  return reader;
}

TableSample sample_table(RowSource& source, const std::optional<std::string>& known_name) {
  TableSample sample;
  SampleRows records = read_records(source);
  std::optional<std::size_t> header;
  if (source.traits().headed && !records.empty()) header = 0;
  if (!header && known_name) header = find_named_header(records, *known_name);
  if (!header) header = find_header(records);
  if (header) {
    sample.header = records[*header];
    auto data = records.begin() + static_cast<std::ptrdiff_t>(*header) + 1;
    if (records.end() - data > 1 && !source.traits().headed &&
        explains_columns(*data, column_kinds({data + 1, records.end()})))
      sample.explained = (data++)->line;
    sample.above.assign(records.begin(), data);
    records.erase(records.begin(), data);
    std::erase_if(records,
                  [&](const SampleRow& row) { return same_cells(row.cells, *sample.header); });
  }
  if (records.empty()) {
    refuse("{}: there are no orders: the file {}", source.traits().name,
           header ? "has a header and no rows" : "is empty");
  }
  sample.kinds = column_kinds(records);
  if (header) sample.kinds.resize(sample.header->cells.size());
  sample.rows = std::move(records);
  return sample;
}

}  // namespace batchsim
