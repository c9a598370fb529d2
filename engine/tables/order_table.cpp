#include "tables/order_table.hpp"

#include <algorithm>

#include "model/text.hpp"

namespace batchsim {
namespace {

constexpr std::array<std::string_view, 5> formats{"numbers", "dates", "epoch seconds",
                                                  "epoch milliseconds", "serial dates"};

std::optional<std::string> any_named_column(const TableSettings& settings) {
  if (!settings.time_columns.empty()) return settings.time_columns[0];
  for (const auto& name : {settings.count_column, settings.order_column, settings.lane_column}) {
    if (name) return name;
  }
  return settings.processing_column;
}

/// A spreadsheet counts days from 1899-12-30 in doubles, so we round to the millisecond.
Decimal serial_to_seconds(Decimal days) {
  constexpr Wide days_to_1970 = 25'569;
  constexpr Wide day_ms = 86'400'000;
  const Wide ms = to_whole({days.digits * day_ms, days.exponent}).value_or(Rounded{}).value;
  return {ms - days_to_1970 * day_ms, -3};
}

/// Judged from the first rows, with a tenth to spare.
Count likely_rows(const TextFile& file, const TableSample& sample) {
  std::size_t bytes = 1;
  for (const Record& row : sample.rows) {
    for (const std::string& cell : row.cells) bytes += cell.size() + 1;
  }
  const auto rows = static_cast<Count>(file.length() * sample.rows.size() / bytes);
  return std::min(rows + rows / 10, limits::table_lines);
}

}  // namespace

OrderTable::OrderTable(const std::string& path, const TableSettings& settings,
                       std::optional<Unit> unit)
    : settings_(settings),
      file_(path),
      sample_(sample_table(file_, settings.separator, any_named_column(settings))),
      columns_(in_context(name(), [&] { return find_columns(sample_, settings, unit); })),
      conventions_(file_, sample_, columns_, settings) {}

void OrderTable::read(const Scale& scale, OrderBook& book) {
  // Growing by doubling would touch twice the memory, which takes as long as the parsing.
  if (columns_.rows_are_releases()) book.reserve(likely_rows(file_, sample_));
  Count rows = 0;
  for (CsvReader row = sample_.open(file_); row.next(); ++rows) {
    if (add_plain(row, book)) continue;
    OrderLine line;
    try {
      line = parse(row, scale);
    } catch (const Ambiguity& error) {
      throw error.at(fmt::format("{}: column {}", row.place(), sample_.title(column_)));
    } catch (const InputError& error) {
      const std::string fault =
          fmt::format("{}: column {}: {}", row.place(), sample_.title(column_), error.what());
      if (!settings_.skip_bad_rows) throw InputError(fault, {"orders.skip_bad_rows", ""});
      if (skipped_++ == 0) first_skipped_ = fault;
      continue;
    }
    try {
      book.add(line);
    } catch (const InputError& error) {
      throw error.at(row.place());
    }
  }
  if (skipped_ == rows) refuse("every row is bad; the first: {}", first_skipped_);
}

/// The short way, for a row of plain numbers or ISO dates. It leaves every doubt to `parse`.
bool OrderTable::add_plain(const CsvReader& row, OrderBook& book) {
  if (!columns_.rows_are_releases() || columns_.time_of_day ||
      row.cells().size() != sample_.kinds.size())
    return false;
  const std::string_view text = row.cell(columns_.time);
  const ShortDecimal time =
      columns_.format == TimeFormat::date ? read_iso_seconds(text) : read_short_decimal(text);
  const ShortDecimal count =
      columns_.count ? read_short_decimal(row.cell(*columns_.count)) : ShortDecimal{1, 0, true};
  if (!time.valid || !count.valid || count.exponent != 0) return false;
  if (columns_.format == TimeFormat::number) {
    return (time.exponent == 0 || conventions_.mark_used() == DecimalMark::point) &&
           book.add_plain(time, count.digits);
  }
  if (columns_.format != TimeFormat::date || !book.add_plain(time, count.digits)) return false;
  ++without_offset_;
  return true;
}

OrderLine OrderTable::parse(const CsvReader& row, const Scale& scale) {
  const auto cell = [&](std::size_t column) { return row.cell(column_ = column); };
  // A stray separator shifts the cells after it, so such a row cannot be trusted.
  for (std::size_t column = sample_.kinds.size(); column < row.cells().size(); ++column) {
    if (!cell(column).empty())
      refuse("{} lies beyond the table's last column", quote(to_utf8(cell(column))));
  }
  OrderLine line{release_time(row)};
  if (columns_.count) {
    line.count =
        to_count(conventions_.number(cell(*columns_.count), true), 0, limits::orders_at_a_point);
  }
  if (columns_.processing) {
    const std::string_view text = cell(*columns_.processing);
    const bool has_unit = !text.empty() && is_letter(text.back());
    const Duration work = has_unit ? parse_duration(text) : Duration{conventions_.number(text)};
    if (work.amount.digits < 0) refuse("{} is negative", quote(text));
    line.processing = scale.time(work);
  }
  if (columns_.lane) line.lane = cell(*columns_.lane);
  if (columns_.order) {
    if (cell(*columns_.order).empty()) refuse("the order's name is empty");
    line.order = cell(*columns_.order);
  }
  return line;
}

Decimal OrderTable::release_time(const CsvReader& row) {
  const std::string_view text = row.cell(column_ = columns_.time);
  if (text.empty()) refuse("the time is empty");
  if (columns_.format == TimeFormat::date) return date(row);
  Decimal value = conventions_.number(text);
  if (columns_.format == TimeFormat::number) return value;

  if (!settings_.time_format && !in_usual_range(value, columns_.format)) {
    refuse("{} does not fit the format {}, which the first rows have", quote(text),
           name_of(columns_.format, time_format_names));
  }
  if (std::abs(to_double(value)) > (columns_.format == TimeFormat::serial ? 2e6 : 2e14)) {
    refuse("{} is too large for a date", quote(text));
  }
  if (columns_.format == TimeFormat::epoch_ms) value.exponent -= 3;
  return columns_.format == TimeFormat::serial ? serial_to_seconds(value) : value;
}

Decimal OrderTable::date(const CsvReader& row) {
  const std::string_view text = row.cell(columns_.time);
  auto date = read_date(text);
  if (!date)
    refuse("{} is not a date in a known form, such as 2024-01-31 14:05", quote(to_utf8(text)));
  if (columns_.time_of_day) {
    if (date->time && date->time->nanoseconds > 0)
      refuse("{} has a time of day of its own", quote(text));
    const std::string_view clock = row.cell(column_ = *columns_.time_of_day);
    date->time = read_time_of_day(clock);
    if (!date->time) refuse("{} is not a time of day", quote(to_utf8(clock)));
    column_ = columns_.time;
  }
  const DateOrder order = date->order ? *date->order : conventions_.date_order();
  const auto seconds = seconds_since_1970(*date, order);
  if (!seconds)
    refuse("{} is no day of the calendar, read as {}", quote(text),
           name_of(order, date_order_names));
  ++(date->time && date->time->offset_minutes ? with_offset_ : without_offset_);
  return *seconds;
}

std::string OrderTable::description() const {
  constexpr std::array<std::string_view, 3> orders{", day first", ", month first", ", year first"};
  std::string text = "column " + sample_.title(columns_.time);
  if (columns_.time_of_day) text += " with " + sample_.title(*columns_.time_of_day);
  text += fmt::format(" as {}", name_of(columns_.format, formats));
  if (const auto order = conventions_.date_order_used()) text += name_of(*order, orders);
  if (with_offset_ > 0) text += ", in UTC";
  if (conventions_.mark_used() == DecimalMark::comma) text += ", decimal comma";
  if (sample_.header && sample_.records_above > 1)
    text += fmt::format(", header on line {}", sample_.header->line);
  return text;
}

std::vector<Note> OrderTable::notes() const {
  std::vector<Note> notes;
  if (skipped_ > 0)
    notes.push_back(
        {fmt::format("skipped {}; the first: {}", counted(skipped_, "bad row"), first_skipped_)});
  if (with_offset_ > 0 && without_offset_ > 0) {
    notes.push_back({fmt::format("{} without an offset, among others with one, taken as UTC",
                                 counted(without_offset_, "time"))});
  }
  const auto count = likely_count_column(sample_);
  if (count && !columns_.count && !columns_.order) {
    notes.push_back(
        {fmt::format("each row is one order; column {} is not used", sample_.title(*count)),
         {"orders.count_column", sample_.title(*count)}});
  }
  const Record& first = sample_.rows.front();
  const auto number = columns_.time < first.cells.size()
                          ? read_cell_number(first.cells[columns_.time])
                          : std::nullopt;
  for (const TimeFormat format : {TimeFormat::epoch_s, TimeFormat::epoch_ms, TimeFormat::serial}) {
    if (has_dates() || settings_.time_format || !number || !in_usual_range(*number, format))
      continue;
    notes.push_back({fmt::format("the times are read as plain numbers, but could be {}",
                                 name_of(format, formats)),
                     {"orders.time_format", std::string(name_of(format, time_format_names))}});
  }
  return notes;
}

}  // namespace batchsim
