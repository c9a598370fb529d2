// From the cells of a row to typed values.
#pragma once

#include <map>

#include "model/duration.hpp"
#include "model/order.hpp"
#include "tables/amount.hpp"
#include "tables/date_conventions.hpp"
#include "tables/load_unit.hpp"
#include "tables/table_conventions.hpp"
#include "tables/timebase.hpp"

namespace batchsim {

/// What one row says. Its text lives until the next row is parsed.
struct ParsedRow {
  Order order;  ///< Only a line of a named order may lack a release. Its lane and shipment are not
                ///< set.
  std::optional<std::string_view> lane = {};
  std::string_view shipment = {};
};

class RowParser {
 public:
  /// The last three are shared by all tables of the orders.
  RowParser(const OrderTable& table, DateConventions& dates, LoadUnit& load_unit, Timebase& times)
      : table_(table), conventions_(table), dates_(dates), load_unit_(load_unit), times_(times) {}

  /// Throws an InputError, or a TableError, that names the place, the column and the cause.
  ParsedRow parse(const Rows& row);
  /// Whether the row's time cell holds a time.
  bool has_time(const Rows& row) const;

  /// Whether some times were in UTC or had an offset, so that no clock on a wall is known.
  bool absolute() const { return with_offset_ + epochs_ > 0; }
  std::optional<DecimalMark> mark_used() const { return conventions_.mark_used(); }
  /// How the times were read, such as "column 'Date' as dates, day first".
  std::string description() const;
  std::vector<Note> notes() const;

  /// If set, a load that cannot be read counts as not given.
  bool passes_over_bad_loads = false;

 private:
  /// A date as it is written.
  struct Reading {
    Decimal wall;
    TimeOfDay zone;  // Only its offset or zone counts.
    bool timed = true;
    bool epoch = false;
    bool has_year = true;
  };

  ParsedRow parse_cells(const Rows& row);
  void parse_shipping(const Rows& row, Reading shipped, ParsedRow& line);
  std::string_view cell(const Rows& row, std::size_t column) { return row.cell(column_ = column); }
  /// An amount in merged cells counts once.
  std::string_view own_cell(const Rows& row, std::size_t column) {
    return row.is_merged(column_ = column) ? "" : row.cell(column);
  }
  Load load_of(const Rows& row);
  Priority priority_of(std::string_view text);
  std::string_view name_in(const Rows& row, std::size_t column);
  std::string_view lane_of(const Rows& row);
  std::optional<Reading> read_if_given(const Rows& row, const std::optional<TimeColumn>& column,
                                       Decimal placed);
  Decimal amount(std::string_view text);
  Reading read(const Rows& row, const TimeColumn& column);
  Reading read_number(std::string_view text, TimeFormat format);
  Reading read_text(std::string_view text, const TimeColumn& column);
  Decimal resolve(const Reading& reading);
  const TimeZone* zone_of(std::string_view name);
  /// The instant at which its day is over.
  Decimal end_of_day(Reading reading);

  const OrderTable& table_;
  TableConventions conventions_;
  DateConventions& dates_;
  LoadUnit& load_unit_;
  Timebase& times_;
  Time two_minutes_ = times_.scale().day() / 720;
  std::string title_unit_ =
      table_.columns.load ? load_unit_in(table_.sample.name(*table_.columns.load)) : "";
  std::optional<Decimal> placed_;  // When the present order was, if that has a year.
  std::string lane_;               // If it is made of several cells.
  Count placeholders_ = 0;
  std::string first_placeholder_;
  std::size_t column_ = 0;  // The one being parsed.
  Count line_ = 0;
  std::map<std::string, TimeZone, std::less<>> zones_;
  Count with_offset_ = 0;
  Count without_offset_ = 0;
  Count epochs_ = 0;
  Count shipped_days_ = 0;
  std::array<std::pair<Count, Count>, 2>
      odd_times_{};  // Repeated and skipped: how many, and where.
};

}  // namespace batchsim
