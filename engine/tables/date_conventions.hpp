#pragma once

#include <deque>
#include <limits>
#include <map>

#include "tables/order_table.hpp"

namespace batchsim {

/// What a column of dates looks like in one order.
struct OrderTrial {
  std::string objection;  // The first cell that another order can read and this one cannot.
  double first = std::numeric_limits<double>::max();
  double last = std::numeric_limits<double>::lowest();

  void add(Decimal seconds) {
    first = std::min(first, to_double(seconds));
    last = std::max(last, to_double(seconds));
  }
  bool possible() const { return objection.empty(); }
  double span() const { return last - first; }
};

/// Finds the order of day and month that fits all the dates that it is shown.
class DateOrderSurvey {
 public:
  void add(const DateText& date, std::string_view cell, std::string_view place);
  /// Throws a TableError if they do not settle it.
  DateOrder order() const;

 private:
  std::array<OrderTrial, 3> readings_;
  bool day_matters_ = false;
};

/// What a date cannot show by itself: the order of day and month, and a year that is left out. Each
/// is decided from all the tables of the orders, when the first cell turns up that needs it. If
/// they do not settle it, that is a TableError.
class DateConventions {
 public:
  explicit DateConventions(const std::deque<OrderTable>& tables)
      : tables_(tables), settings_(tables[0].settings) {}

  /// The seconds since 1970 that a cell of `column` shows. Throws an InputError if there is no such
  /// day. A due or shipped date without a year goes by when its order was `placed`, if that has
  /// one.
  Decimal seconds_of(DateText date, const TimeColumn& column, std::string_view cell,
                     std::optional<Decimal> placed);

  /// Whether the dates of the form 2026-11-03 in this column have their day and month swapped. A
  /// spreadsheet does that when it opens text in the other order: it converts what it can, which is
  /// the days up to 12, and leaves the rest as text.
  bool is_half_converted(const TimeColumn& column);

  /// Unless no cell has needed it.
  std::optional<DateOrder> order_used() const { return order_; }
  /// If dates had none, and the settings neither.
  std::optional<int> assumed_year() const {
    return settings_.year || !start_ ? std::nullopt : std::optional(start_->year);
  }
  /// Whether dates without a year run from February into March, and do not show if it has 29 days.
  bool may_span_a_leap_day() const { return start_ && start_->spans_february; }
  std::vector<Note> notes() const;

 private:
  struct Start {
    int year = 0;
    int month = 1;  // Earlier months belong to the next year.
    bool spans_february = false;
  };

  /// Calls `visit(date, cell, line)` for each date that is written as one.
  template <class Visit>
  void for_each_date(Visit visit) const;

  DateOrder order();
  DateOrder survey_order() const;
  Start survey_year();

  const std::deque<OrderTable>& tables_;
  const TableSettings& settings_;
  std::optional<DateOrder> order_;
  std::optional<Start> start_;
  std::map<const TimeColumn*, bool> half_converted_;
};

}  // namespace batchsim
