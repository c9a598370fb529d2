#include "tables/row_parser.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "tables/placeholder.hpp"
#include "tables/time_evidence.hpp"

namespace batchsim {
namespace {

constexpr Decimal one_day{86'400};

/// As 4.71208E+17: a long number whose last digits a spreadsheet has dropped.
bool is_rounded_number(std::string_view text) {
  const std::size_t sign = text.find('+');
  if (sign == std::string_view::npos || sign < 2 || to_lower(text[sign - 1]) != 'e') return false;
  const auto number = read_cell_number(text);
  return number && number->exponent > 0 && to_double(*number) >= 1e11;
}

Decimal seconds_of(const TimeOfDay& time) {
  constexpr std::int64_t second = 1'000'000'000;
  return time.nanoseconds % second == 0 ? Decimal{time.nanoseconds / second}
                                        : Decimal{time.nanoseconds, -9};
}

Count whole_part(Decimal seconds) {
  return static_cast<Count>(seconds.exponent < 0
                                ? floor_divide(seconds.digits, power_of_ten(-seconds.exponent))
                                : seconds.digits * power_of_ten(seconds.exponent));
}

}  // namespace

ParsedRow RowParser::parse(const Rows& row) {
  const auto place = [&] { return table_.traits().place(row.line()); };
  if (!row.fault().empty()) refuse("{}: {}", place(), row.fault());
  const auto cell_place = [&] {
    return fmt::format("{}: column {}", place(), table_.sample.title(column_));
  };
  try {
    line_ = row.line();
    return parse_cells(row);
  } catch (const TableError& error) {
    if (std::string_view(error.what()).starts_with(table_.traits().name + ":")) throw;
    throw TableError(error.at(cell_place()).what(), error.remedy());
  } catch (const InputError& error) {
    throw error.at(cell_place());
  }
}

bool RowParser::has_time(const Rows& row) const {
  const std::string_view text = row.cell(table_.columns.time.index);
  return table_.columns.time.format == TimeFormat::date
             ? read_iso_seconds(text).valid || read_any_date(text).has_value()
             : read_short_decimal(text).valid || read_cell_number(text).has_value();
}

ParsedRow RowParser::parse_cells(const Rows& row) {
  const TableColumns& columns = table_.columns;
  // A stray separator shifts the cells after it, so such a row cannot be trusted.
  for (std::size_t column = table_.sample.kinds.size(); column < row.cells().size(); ++column) {
    if (!cell(row, column).empty())
      refuse("{} lies beyond the table's last column", quote(row.cell(column)));
  }
  // A line of an order may leave a field to the order's other lines.
  const auto given = [&](std::optional<std::size_t> column) {
    return column && (!cell(row, *column).empty() || !columns.order);
  };
  ParsedRow line;
  Order& order = line.order;
  std::optional<Decimal> placed;
  if (!row.cell(columns.time.index).empty()) placed_.reset();
  if (given(columns.time.index)) {
    if (row.cell(column_).empty()) refuse("the time is empty");
    const Reading reading = read(row, columns.time);
    ++(reading.epoch                                               ? epochs_
       : reading.zone.offset_minutes || !reading.zone.zone.empty() ? with_offset_
                                                                   : without_offset_);
    if (with_offset_ > 0 && without_offset_ > 0 && !table_.settings.zone)
      throw TableError(
          "some times have an offset from UTC and others have none, so the zone of those is not "
          "known",
          {"rules.time_zone", "NAME, such as Europe/London or UTC"});
    placed = resolve(reading);
    if (reading.has_year && columns.dated()) placed_ = placed;
  }
  if (columns.count) {
    order.count = to_count(conventions_.number(own_cell(row, *columns.count), true), 0,
                           limits::orders_at_a_point);
  }
  if (placed && order.count > 0) order.release = times_.offset_of(*placed);
  if (given(columns.processing) && !(columns.order && row.is_merged(column_))) {
    const std::string_view text = own_cell(row, column_);
    std::optional<Duration> work = read_elapsed(text);
    if (!work)
      work =
          !text.empty() && is_letter(text.back()) ? parse_duration(text) : Duration{amount(text)};
    order.processing = times_.scale().time(*work);
  }
  if (given(columns.load) && !(columns.order && row.is_merged(column_))) {
    try {
      order.load = load_of(row);
    } catch (const InputError&) {
      if (!passes_over_bad_loads) throw;
    }
  }
  if (columns.priority)
    order.priority =
        cell(row, *columns.priority).empty() ? usual_priority : priority_of(row.cell(column_));
  if (order.count == 0) return line;
  const Decimal since = placed.value_or(one_day);
  if (const auto due = read_if_given(row, columns.due, since))
    order.due = due->timed ? times_.bounded_offset(resolve(*due))
                           : times_.bounded_offset(end_of_day(*due)) - Time(1);
  if (const auto ready = read_if_given(row, columns.ready, since)) {
    order.ready = times_.offset_of(resolve(*ready));
    // A day alone may be that on which the order was placed.
    if (!ready->timed && placed && order.release < times_.offset_of(end_of_day(*ready)))
      order.ready = std::max(order.ready, order.release);
  }
  if (const auto shipped = read_if_given(row, columns.shipped, since))
    parse_shipping(row, *shipped, line);
  if (!columns.lanes.empty()) line.lane = lane_of(row);
  if (columns.order && name_in(row, *columns.order).empty() && placed)
    refuse("the order's name is empty");
  return line;
}

Load RowParser::load_of(const Rows& row) {
  const std::optional<std::size_t> units = table_.columns.load_unit;
  const std::string_view usual =
      units && !row.cell(*units).empty() ? row.cell(*units) : title_unit_;
  const auto load = [&](WrittenLoad part) {
    return to_load(load_unit_.convert(amount(part.number), part.unit.empty() ? usual : part.unit));
  };
  const std::string_view text = own_cell(row, column_);
  if (!has_part(text, " ")) return load(without_unit(text));
  Load sum = 0;
  for (const WrittenLoad& part : parts_of_load(text)) sum += load(part);
  return sum;
}

Priority RowParser::priority_of(std::string_view text) {
  const PriorityWords& words = table_.settings.priority_words;
  if (const auto known = words.all().empty() ? std::nullopt : words.find(text)) return *known;
  if (read_short_decimal(text).valid || read_cell_number(text))
    return to_priority(conventions_.number(text));
  constexpr std::size_t most = 12;
  std::vector<std::string> found;
  table_.survey([&](const Rows& row) {
    const std::string_view word = row.cell(column_);
    if (!word.empty() && !read_cell_number(word) && std::ranges::count(found, quote(word)) == 0)
      found.push_back(quote(word));
    return found.size() <= most;
  });
  if (found.size() > most) found.back() = "...";
  throw TableError(fmt::format("no priority is named for {}; the words in the column are {}",
                               quote(text), joined(found, ", ")),
                   {"priority", "WORD=N for each"});
}

std::string_view RowParser::name_in(const Rows& row, std::size_t column) {
  const std::string_view name = cell(row, column);
  if (!is_rounded_number(name)) return name;
  throw TableError(
      fmt::format("{} is a number that a spreadsheet has rounded, so different names may have "
                  "become one; export the column again, as text",
                  quote(name)));
}

std::string_view RowParser::lane_of(const Rows& row) {
  const auto part = [&](std::size_t column) {
    const std::string_view name = name_in(row, column);
    const bool guarded =
        table_.traits().guards_formulas && name.starts_with('\'') && starts_like_formula(name);
    return name.substr(guarded ? 1 : 0);
  };
  const std::vector<std::size_t>& columns = table_.columns.lanes;
  if (columns.size() == 1) return part(columns[0]);
  lane_.clear();
  bool blank = true;
  for (const std::size_t& column : columns) {
    lane_.append(&column == columns.data() ? "" : " / ").append(part(column));
    blank = blank && part(column).empty();
  }
  return blank ? "" : trim(lane_);
}

/// For a due or a shipped time. In a column of nothing but midnights, each stands for its day.
std::optional<RowParser::Reading> RowParser::read_if_given(const Rows& row,
                                                           const std::optional<TimeColumn>& column,
                                                           Decimal placed) {
  if (!column || says_none(cell(row, column->index))) return std::nullopt;
  const std::string_view text = row.cell(column_);
  const auto no_date = [&] {
    if (placeholders_++ == 0) first_placeholder_ = text;
    return std::nullopt;
  };
  if (says_not_yet(text)) return no_date();
  if (!table_.columns.dated()) return read(row, *column);
  // Made-up orders may well be of 1970 themselves.
  const bool order_is_of_then = std::abs(to_double(placed)) < 86'400;
  std::optional<Reading> reading;
  if (order_is_of_then || !is_placeholder(text)) reading = read(row, *column);
  if (!reading || (!order_is_of_then && is_placeholder(reading->wall))) return no_date();
  if (column->format == TimeFormat::date && reading->timed && reading->wall.exponent == 0 &&
      reading->wall.digits % 86'400 == 0)
    reading->timed = !conventions_.holds_only_midnights(*column);
  return reading;
}

void RowParser::parse_shipping(const Rows& row, Reading shipped, ParsedRow& line) {
  const TableColumns& columns = table_.columns;
  if (columns.shipment) line.shipment = name_in(row, *columns.shipment);
  Order& order = line.order;
  order.has_only_a_shipped_time = columns.only_shipped();
  if (shipped.timed) {
    order.shipped = order.placed_by = times_.offset_of(resolve(shipped));
    // The clocks of two systems may differ by two minutes.
    if (columns.dated()) order.placed_by += two_minutes_;
    return;
  }
  ++shipped_days_;
  order.shipped = order.placed_by = times_.offset_of(end_of_day(shipped)) - Time(1);
  if (const auto& time = table_.settings.shipped_at; time || columns.time.days_only) {
    if (time) shipped.wall = shipped.wall + seconds_of(*time);
    order.shipped = times_.offset_of(resolve(shipped));
  } else {
    order.has_a_shipped_date = true;
  }
}

Decimal RowParser::amount(std::string_view text) {
  const Decimal value = conventions_.number(text);
  if (value.digits < 0) refuse("{} is negative", quote(text));
  return value;
}

RowParser::Reading RowParser::read(const Rows& row, const TimeColumn& column) {
  const std::string_view text = cell(row, column.index);
  if (column.format == TimeFormat::number) return {conventions_.number(text), {}};
  Reading reading = column.format == TimeFormat::date ? read_text(text, column)
                                                      : read_number(text, column.format);
  if (!column.clock || (&column != &table_.columns.time && row.cell(*column.clock).empty()))
    return reading;

  if (whole_part(reading.wall) % 86'400 != 0)
    refuse("{} has a time of day of its own, though another column is named for that", quote(text));
  const std::string_view clock = cell(row, *column.clock);
  const auto time = read_clock(
      clock, least_clock_form(clock) ? conventions_.clock_form(column_) : ClockForm::hours);
  if (!time) refuse("{} is not a time of day", quote(clock));
  column_ = column.index;
  const bool has_zone = time->offset_minutes || !time->zone.empty();
  return {reading.wall + seconds_of(*time), has_zone ? *time : reading.zone, true, false,
          reading.has_year};
}

RowParser::Reading RowParser::read_number(std::string_view text, TimeFormat format) {
  Decimal value = conventions_.number(text);
  if (!table_.settings.time_format && !in_usual_range(value, format)) {
    refuse("{} does not fit the format {}, which the first rows have", quote(text),
           name_of(format, time_format_names));
  }
  const int places = format == TimeFormat::epoch_ms   ? 3
                     : format == TimeFormat::epoch_us ? 6
                     : format == TimeFormat::epoch_ns ? 9
                                                      : 0;
  const bool in_reach =
      std::abs(to_double(value)) < 1e15 * std::pow(10, places) && value.exponent > -30;
  Reading reading{{value.digits, value.exponent - places}, {}, true, true};
  if (format == TimeFormat::serial && in_reach) {
    // A serial time was a double, so it is rounded to 1 ms.
    constexpr Wide day_ms = 86'400'000;
    const Wide ms = to_whole({value.digits * day_ms, value.exponent}).value_or(Rounded{}).value;
    reading = {{ms - table_.traits().serial_1970 * day_ms, -3}, {}, ms % day_ms != 0};
  }
  if (!in_reach || !within_calendar(reading.wall)) {
    refuse("{}, read as {}, lies beyond the calendar's years 1000 to 9998", quote(text),
           name_of(format, time_format_words));
  }
  return reading;
}

RowParser::Reading RowParser::read_text(std::string_view text, const TimeColumn& column) {
  if (const ShortDecimal quick = read_iso_seconds(text);
      quick.valid && !dates_.is_half_converted(column))
    return {{quick.digits, quick.exponent}, {}};
  auto date = read_any_date(text);
  if (!date) refuse("{} is not a date in a known form, such as 2024-01-31 14:05", quote(text));
  const Reading written{{}, date->time.value_or(TimeOfDay{}), date->timed()};
  if (date->time) date->time->offset_minutes.reset();
  return {dates_.seconds_of(*date, column, text, placed_), written.zone, written.timed, false,
          date->has_year};
}

Decimal RowParser::resolve(const Reading& reading) {
  if (reading.epoch || !table_.columns.dated()) return reading.wall;
  if (const auto minutes = reading.zone.offset_minutes)
    return reading.wall + Decimal{Wide{-60} * *minutes};
  const TimeZone* zone = zone_of(reading.zone.zone);
  if (zone == nullptr) return reading.wall;
  const Count local = whole_part(reading.wall);
  const TimeZone::Instant instant = zone->resolve(local);
  if (reading.timed && (instant.repeated || instant.skipped)) {
    auto& [count, first_line] = odd_times_.at(instant.skipped ? 1 : 0);
    if (count++ == 0) first_line = line_;
  }
  return instant.skipped ? Decimal{instant.utc} : reading.wall + Decimal{instant.utc - local};
}

const TimeZone* RowParser::zone_of(std::string_view name) {
  if (has_part(name, "/")) {
    auto known = zones_.find(name);
    if (known == zones_.end()) known = zones_.emplace(name, TimeZone(std::string(name))).first;
    return &known->second;
  }
  if (const auto& zone = table_.settings.zone) return &*zone;
  if (name.empty()) return nullptr;
  throw TableError(fmt::format("{} does not name one time zone", quote(name)),
                   {"rules.time_zone", "NAME"});
}

Decimal RowParser::end_of_day(Reading reading) {
  reading.wall = reading.wall + one_day;
  reading.timed = false;
  return resolve(reading);
}

std::string RowParser::description() const {
  constexpr std::array<std::string_view, 3> orders{", day first", ", month first", ", year first"};
  const TableSample& sample = table_.sample;
  const TimeColumn& time = table_.columns.time;
  std::string text = "column " + sample.title(time.index);
  if (time.clock) text += " with " + sample.title(*time.clock);
  text += fmt::format(" as {}", name_of(time.format, time_format_words));
  if (const auto order = dates_.order_used()) text += name_of(*order, orders);
  if (const auto& zone = table_.settings.zone; zone || with_offset_ > 0)
    text += ", in " + (zone ? zone->name() : "UTC");
  if (conventions_.mark_used() == DecimalMark::comma) text += ", decimal comma";
  if (sample.header && sample.header->line > sample.above[0].line)
    text += fmt::format(", header on line {}", sample.header->line);
  return text;
}

std::vector<Note> RowParser::notes() const {
  std::vector<Note> notes;
  constexpr std::array<std::string_view, 2> how{
      "twice, as the clocks go back, and is read as the first",
      "never, as the clocks go forward, and is read as the moment of the change"};
  for (std::size_t kind = 0; kind < how.size(); ++kind) {
    const auto [count, line] = odd_times_.at(kind);
    if (count == 0) continue;
    notes.push_back({fmt::format("{}: a local time occurs {} ({} in all)",
                                 table_.traits().place(line), how.at(kind), grouped(count))});
  }
  if (placeholders_ > 0) {
    notes.push_back(
        {fmt::format("{} as no date, such as {}",
                     counted(placeholders_, "placeholder is read", "placeholders are read"),
                     quote(first_placeholder_))});
  }
  if (shipped_days_ > 0 && !table_.settings.shipped_at) {
    notes.push_back(
        {fmt::format("{} no time of day, and read as the {}",
                     counted(shipped_days_, "shipped date with", "shipped dates with"),
                     table_.columns.time.days_only ? "start of that day, like the order dates"
                                                   : "end of that day, or its last open time"),
         {"orders.shipped_at", "17:00, or when the vehicle left"}});
  }
  return notes;
}

}  // namespace batchsim
