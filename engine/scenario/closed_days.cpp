#include "scenario/closed_days.hpp"

#include "base/text.hpp"
#include "scenario/closed_rows.hpp"
#include "scenario/written_days.hpp"
#include "tables/amount.hpp"
#include "tables/side_table.hpp"
#include "tables/table_columns.hpp"
#include "tables/time_evidence.hpp"

namespace batchsim {
namespace {

bool has_a_day(const SampleRow& row) {
  return std::ranges::any_of(row.cells, [](const std::string& cell) {
    try {
      return read_named_days(cell).has_value();
    } catch (const InputError&) {
      return true;  // The text is refused when it is read.
    }
  });
}

/// The year in a title such as "2026" or "Date in 2026".
std::string_view year_in(std::string_view title) {
  const std::string_view year = first_number(title);
  const bool alone = year.size() == 4 && std::ranges::count_if(title, is_digit) == 4;
  return alone && year.starts_with("20") ? year : "";
}

/// A file of closed days: a table with a header, or a list with dates anywhere on its lines.
class ClosedTable {
 public:
  ClosedTable(const std::string& path, const Scenario& scenario, std::vector<Note>& notes)
      : table_(path,
               {.key = "rules.closed",
                .header_score =
                    [](const SampleRow& row) {
                      const bool titles = std::ranges::none_of(row.cells, [&](auto& cell) {
                        const bool year = row.cells.size() > 1 && !year_in(cell).empty();
                        return !cell.empty() && !year && (is_digit(cell[0]) || cell[0] == '#') &&
                               cell != "#";
                      });
                      return titles && !has_a_day(row) ? 1 : 0;
                    },
                .is_data = has_a_day},
               scenario.closed_table, scenario.table),
        own_(scenario.closed_table),
        notes_(notes) {
    notes.insert(notes.end(), table_.notes().begin(), table_.notes().end());
    if (table_.is_text()) drop_comments();
    const auto longer = [&](const SampleRow& row) {
      return table_.name(row.cells.size() - 1).empty();
    };
    is_list_ = !table_.header || std::ranges::any_of(table_.above, has_a_day) ||
               (table_.is_text() && own_.roles.empty() && own_.where.empty() &&
                std::ranges::any_of(table_.rows, longer));
  }

  std::vector<WrittenDays> read() {
    if (is_list_) {
      std::erase_if(table_.above, std::not_fn(has_a_day));
      table_.rows.insert(table_.rows.begin(), table_.above.begin(), table_.above.end());
    }
    settled_ = table_.keep_where(own_.where);
    if (is_list_) {
      for (const SampleRow& row : table_.rows)
        in_context(table_.place(row.line), [&] { read_line(row); });
    } else if (!table_.rows.empty()) {
      find_dates();
      drop_remarks();
      if (!table_.rows.empty()) drop_open_days();
      for (const SampleRow& row : table_.rows) read_row(row);
    }
    if (days_.empty()) notes_.push_back({table_.file() + " closes no day"});
    return std::move(days_);
  }

 private:
  void drop_comments() {
    for (SampleRow& row : table_.rows) {
      const auto cell = std::ranges::find_if(row.cells, [](const std::string& text) {
        return text.starts_with('#') || has_part(text, " #");
      });
      if (cell == row.cells.end()) continue;
      *cell = trim(cell->substr(0, cell->find('#')));
      row.cells.erase(cell + (cell->empty() ? 0 : 1), row.cells.end());
    }
    std::erase_if(table_.rows, [](const SampleRow& row) { return row.cells.empty(); });
  }

  void add(WrittenDays days, const SampleRow& row) {
    days.place = table_.place(row.line);
    days_.push_back(std::move(days));
  }

  void read_line(const SampleRow& row) {
    std::string line = joined(row.cells, ",");
    std::ranges::replace_if(
        line, [](char c) { return c == ';' || c == '\t' || c == '#'; }, ',');
    std::vector<WrittenDays> found;
    std::string_view stray;
    for (const std::string_view cell : split(line, ",")) {
      if (auto days = read_named_days(cell); days && days->first.has_year) {
        found.push_back(std::move(*days));
      } else if (!cell.empty() && is_digit(cell[0]) && !(cell.size() == 4 && read_decimal(cell))) {
        stray = cell;
      }
    }
    if (found.empty()) {  // Its date may have commas.
      auto days = read_named_days(joined(row.cells, ", "));
      if (!days) refuse_days(line);
      return add(std::move(*days), row);
    }
    const bool as_a_name = found.size() == 1 && std::ranges::any_of(stray, is_letter) &&
                           std::ranges::count_if(stray, is_digit) <= 2;
    if (!stray.empty() && !as_a_name) refuse_days(stray);
    if (found.size() == 2)
      refuse("write a range as FROM..TO, and single days on lines of their own");
    for (WrittenDays& days : found) add(std::move(days), row);
  }

  /// With the year of its column or row, and from a spreadsheet's serial number too.
  std::optional<WrittenDays> days_in(const SampleRow& row, std::size_t column) const {
    const auto number = read_decimal(row.cell(column));
    if (number && suggests_time(table_.name(column)) > 0 &&
        in_usual_range(*number, TimeFormat::serial))
      return read_days(format_date({Wide{std::llround(to_double(*number)) - 25'569} * 86'400}));
    auto days = read_named_days(row.cell(column));
    if (const auto year = year_in(table_.name(column));
        days && !days->first.has_year && !year.empty())
      return read_named_days(fmt::format("{} {}", days->text, year));
    for (std::size_t i = 0; days && !days->first.has_year && i < table_.width(); ++i) {
      if (is_one_of(column_key(table_.name(i)), "year jahr annee année ano año anno jaar"))
        days = read_named_days(fmt::format("{} {}", days->text, row.cell(i)));
    }
    return days;
  }

  void find_dates() {
    for (const Condition& named : own_.roles)
      dates_.push_back(
          in_context(table_.file(), [&] { return find_column(table_, named.column); }));
    if (!dates_.empty()) return;
    std::vector<std::string> titles;
    for (std::size_t i = 0; i < table_.width(); ++i) {
      std::ptrdiff_t lead = 0;  // Cells with dates, less cells with something else.
      for (const SampleRow& row : table_.rows) {
        const bool dated = has_a_day({0, {std::string(row.cell(i))}}) || days_in(row, i);
        const bool is_a_remark = row.cells.size() == 1 && table_.width() > 1;
        lead += dated ? 2 : row.cell(i).empty() || is_a_remark ? 0 : -1;
      }
      const auto same = [&](std::size_t other) {
        return std::ranges::all_of(table_.rows,
                                   [&](auto& row) { return row.cell(i) == row.cell(other); });
      };
      const bool about_the_record =
          has_one_of(column_key(table_.name(i)), "creat updat modif publi");
      if (lead <= 0 || about_the_record || std::ranges::any_of(dates_, same)) continue;
      dates_.push_back(i);
      titles.push_back(table_.title(i));
    }
    const Remedy remedy{"rules.closed_column", "NAME, or twice for the first and the last day"};
    if (dates_.empty()) refuse(remedy, "{}: no column has dates such as 2026-12-25", table_.file());
    const bool range = dates_.size() == 2 && has_one_of(column_key(table_.name(dates_[1])),
                                                        "end to until last bis fin hasta");
    by_year_ = !range && std::ranges::none_of(
                             dates_, [&](auto i) { return year_in(table_.name(i)).empty(); });
    if (dates_.size() > 1 && !range && !by_year_)
      refuse(remedy, "{}: several columns could be the closed days: {}", table_.file(),
             joined(titles, ", "));
  }

  /// A line of words alone, such as a source or a heading, closes nothing.
  void drop_remarks() {
    const auto is_remark = [&](const SampleRow& row) {
      const std::string_view cell = row.cell(dates_[0]);
      return row.cells == table_.header.value_or(SampleRow{}).cells ||
             (row.cells.size() == 1 && table_.width() > 1 && !has_a_day(row) &&
              (cell.empty() || !is_digit(cell[0]) || std::ranges::count(cell, ' ') > 2));
    };
    const auto first = std::ranges::find_if(table_.rows, is_remark);
    if (first == table_.rows.end()) return;
    const std::string place = table_.place(first->line);
    notes_.push_back({fmt::format(
        "{}: left out {} with no date", place,
        counted(static_cast<Count>(std::erase_if(table_.rows, is_remark)), "remark"))});
  }

  void drop_open_days() {
    DayColumns known{dates_, settled_, {}};
    std::vector<WrittenDays> written;
    for (const SampleRow& row : table_.rows) {
      if (auto days = in_context(table_.place(row.line), [&] { return days_in(row, dates_[0]); }))
        written.push_back(std::move(*days));
    }
    known.days = first_days(written);
    if (const Count open = keep_closed_rows(table_, known); open > 0)
      notes_.push_back(
          {fmt::format("{}: {} no holiday, and the opening hours apply there", table_.file(),
                       counted(open, "row says that its day is", "rows say that their days are"))});
  }

  /// As Outlook writes whole days: the end is the next date, with midnight in a column of its own.
  bool ends_at_midnight(const SampleRow& row) const {
    const std::size_t next = dates_[1] + 1;
    return column_key(table_.name(next)) == "endtime" &&
           is_one_of(column_key(row.cell(next)), "000 0000 00000 000000 1200am 120000am") &&
           !row.cell(dates_[1]).empty() && row.cell(dates_[1]) != row.cell(dates_[0]);
  }

  void read_row(const SampleRow& row) {
    const auto days_at = [&](std::size_t column) {
      return in_context(table_.place(row, column), [&] {
        auto days = days_in(row, column);
        if (!days) refuse_days(row.cell(column));
        return *days;
      });
    };
    if (by_year_) {
      for (const std::size_t i : dates_) {
        if (!row.cell(i).empty()) add(days_at(i), row);
      }
      return;
    }
    WrittenDays days = days_at(dates_[0]);
    if (dates_.size() == 2 && !row.cell(dates_[1]).empty()) days.last = days_at(dates_[1]).last;
    days.ends_before = table_.is_calendar();
    if (dates_.size() == 2 && ends_at_midnight(row)) {
      days = read_days(fmt::format("{} 00:00..{} 00:00", row.cell(dates_[0]), row.cell(dates_[1])))
                 .value_or(days);
      days.ends_before = true;
    }
    add(std::move(days), row);
  }

  SideTable table_;
  const SideSettings& own_;
  std::vector<Note>& notes_;
  bool is_list_ = false;
  bool by_year_ = false;              // The table has a column of days for each year.
  std::vector<std::size_t> dates_;    // A column of days, or of first days and one of last days.
  std::vector<std::size_t> settled_;  // The columns that the user's conditions are about.
  std::vector<WrittenDays> days_;
};

std::vector<WrittenDays> listed_days(const std::string& list, const std::string& place) {
  std::vector<WrittenDays> all;
  for (const std::string_view item : split(list, ",")) {
    const auto days = in_context(place, [&] {
      const auto read = read_days(item);
      if (!read) refuse_days(item);
      return *read;
    });
    all.emplace_back(days).place = place;
  }
  return all;
}

}  // namespace

std::vector<Interval> read_closed_days(const Scenario& scenario, const Scale& scale,
                                       std::vector<Note>& notes) {
  std::vector<Interval> closed;
  for (const Entry& entry : scenario.rules.closed) {
    const auto read_file = [&] {
      return resolve_days(ClosedTable(entry.text, scenario, notes).read(), scenario.table, scale);
    };
    const std::vector<Interval> more =
        names_a_file(entry.text)
            ? in_context(entry.place, read_file)
            : resolve_days(listed_days(entry.text, entry.place), scenario.table, scale);
    closed.insert(closed.end(), more.begin(), more.end());
  }
  return merged(std::move(closed));
}

bool names_a_file(std::string_view days) {
  const std::string_view first = split(split(split(days, ",")[0], "..")[0], " to ")[0];
  return std::ranges::any_of(days, is_letter) && !read_date(first);
}

}  // namespace batchsim
