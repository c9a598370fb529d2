#include "scenario/closed_rows.hpp"

#include <set>

#include "base/text.hpp"
#include "tables/date_words.hpp"
#include "tables/placeholder.hpp"

namespace batchsim {
namespace {

constexpr std::string_view closing_titles =
    "holiday closed offday dayoff nonwork nonbusiness feiertag ferie férié festiv feriado 放假 休";
constexpr std::string_view opening_titles = "work business open trading arbeit ouvr labor 上班";
constexpr std::string_view naming_titles =
    "name nom summary title subject holiday event feiertag bezeichnung 名";
constexpr std::string_view place_titles =
    "state region division jurisdiction provinc canton land count location depot lane site zone";
constexpr std::string_view working_days =
    "workday workingday businessday makeupworkday makeupworkingday extraworkingday transferworkday "
    "workdayoverride open arbeitstag werktag рабочий рабочийдень";

class ClosedRows {
 public:
  ClosedRows(SideTable& table, const DayColumns& known) : table_(table), known_(known) {
    for (std::size_t i = 0; i < table.width(); ++i) {
      if (std::ranges::count(known.dates, i) + std::ranges::count(known.chosen, i) == 0 &&
          !table.is_ignored(i) && !follows_from_the_date(i))
        (holds_truths(i) ? flags_ : others_).push_back(i);
    }
  }

  Count keep() {
    const std::optional<std::size_t> flag = find_flag();
    const auto is_open = [&](const SampleRow& row) {
      return (flag && truth_in(row.cell(*flag)) != closes(*flag)) ||
             std::ranges::any_of(others_, [&](std::size_t i) { return says_open(row, i); });
    };
    const auto open = std::ranges::count_if(table_.rows, is_open);
    // On most days a dock is open. So a table that lists nearly every day has to say so of most.
    const bool says_too_little =
        lists_nearly_every_day() && known_.chosen.empty() && 2 * open <= std::ssize(table_.rows);
    if (flag && (says_too_little || open == std::ssize(table_.rows)))
      ask(*flag, "it is not clear which of its days are closed");
    if (says_too_little) ask_about_every_day();
    check_for_observances();
    std::erase_if(table_.rows, is_open);
    if (!flag) check_flags();
    check_others();
    return open;
  }

 private:
  bool is_titled(std::size_t column, std::string_view words) const {
    return has_one_of(column_key(table_.name(column)), words);
  }
  bool closes(std::size_t flag) const { return is_titled(flag, closing_titles); }

  bool holds_truths(std::size_t column) const {
    const std::vector<std::string> values = table_.values(column);
    return values != std::vector<std::string>{""} &&
           std::ranges::all_of(values, [](auto& cell) { return truth_in(cell).has_value(); });
  }

  /// A weekday, a part of the date, a row's number, or a date that is about the record.
  bool follows_from_the_date(std::size_t column) const {
    const auto in_every_row = [&](auto test) {
      return std::ranges::all_of(table_.rows,
                                 [&](const SampleRow& row) { return test(row.cell(column), row); });
    };
    const auto is_in_the_date = [&](std::string_view cell, const SampleRow& row) {
      return cell.size() > 1 && has_part(row.cell(known_.dates[0]), cell);
    };
    const bool numbers_rows = table_.values(column).size() == table_.rows.size() &&
                              !holds_truths(column) && (column == 0 || is_titled(column, "id"));
    return is_one_of(column_key(table_.name(column)),
                     "year month day week weekday dayofweek quarter") ||
           in_every_row(is_in_the_date) || in_every_row([&](std::string_view cell, auto&) {
             return kind_of(cell) == CellKind::date || (numbers_rows && read_decimal(cell));
           }) ||
           std::ranges::all_of(table_.values(column), names_a_weekday);
  }

  /// A flag whose title says what it means, and is not negated.
  std::optional<std::size_t> find_flag() const {
    for (const std::string_view words : {closing_titles, opening_titles}) {
      for (const std::size_t i : flags_) {
        const std::string title = lower_case(table_.name(i));
        const bool negated = std::ranges::any_of(split(title, " "), [](std::string_view word) {
          return is_one_of(word, "no not non nicht kein");
        });
        if (is_titled(i, words) && (!negated || (closes(i) && is_titled(i, "nonwork nonbusiness"))))
          return i;
      }
    }
    return std::nullopt;
  }

  /// A description may speak of other days, so a word inside one says nothing.
  bool says_open(const SampleRow& row, std::size_t column) const {
    return is_one_of(column_key(row.cell(column)), working_days) ||
           (!is_free_text(table_.name(column)) && has_one_of(row.cell(column), "补班 補班 上班"));
  }

  bool lists_nearly_every_day() const {
    constexpr std::size_t longest_holidays = 16;
    const std::set<double> days(known_.days.begin(), known_.days.end());
    return days.size() > longest_holidays &&
           static_cast<double>(days.size()) > 0.6 * (*days.rbegin() - *days.begin());
  }

  [[noreturn]] void ask(std::size_t column, std::string_view doubt) const {
    constexpr std::size_t most_choices = 8;
    Remedy remedy{"rules.closed_where", "COLUMN=VALUE"};
    const std::string name =
        table_.name(column).empty() ? std::to_string(column + 1) : std::string(table_.name(column));
    for (const std::string& value : table_.values(column)) {
      if (remedy.choices.size() < most_choices)
        remedy.choices.push_back(
            {remedy.key, {fmt::format("{}={}", name, value)}, "to close only those days"});
    }
    remedy.choices.push_back(table_.ignoring(column));
    refuse(remedy, "{}: {}; column {} has {}", table_.file(), doubt, table_.title(column),
           table_.some_values(column));
  }

  void ask_about_every_day() const {
    std::vector<std::size_t> columns = others_;
    columns.insert(columns.end(), flags_.begin(), flags_.end());
    for (const std::size_t i : columns) {
      if (table_.varies(i) || kind_of(table_.rows[0].cell(i)) == CellKind::number)
        ask(i, "it lists nearly every day, and not only the closed ones");
    }
  }

  void check_for_observances() const {
    for (const std::size_t i : others_) {
      const auto is_observed = [](const std::string& value) {
        return has_one_of(column_key(value).substr(0, 11), "observance optional gedenktag");
      };
      if (table_.varies(i) && std::ranges::any_of(table_.values(i), is_observed))
        ask(i, "some of its days are only observed, and may not be closed");
    }
  }

  void check_flags() const {
    for (const std::size_t i : flags_) {
      if (table_.varies(i) && !is_titled(i, "bunting fixed observed substitute weekend"))
        ask(i, "some of its days may not be closed");
    }
  }

  /// One column may name the days, whatever its title. A few values that repeat are kinds, and no
  /// names.
  void check_others() const {
    const auto has_names_by_title = [&](std::size_t i) {
      return is_titled(i, naming_titles) && !is_titled(i, place_titles) && !is_titled(i, "type");
    };
    bool named = std::ranges::any_of(others_, has_names_by_title);
    for (const std::size_t i : others_) {
      if (!table_.varies(i) || has_names_by_title(i) || is_free_text(table_.name(i))) continue;
      if (is_titled(i, place_titles)) ask(i, "its days are for several places");
      const std::vector<std::string> values = table_.values(i);
      const bool like_names = (values.size() > 4 || values.size() == table_.rows.size()) &&
                              !is_titled(i, "type status") &&
                              std::ranges::none_of(values, [](const std::string& cell) {
                                return is_value(kind_of(cell));
                              });
      if (!like_names || std::exchange(named, true))
        ask(i, "some of its days may not be closed, or not for the whole day");
    }
  }

  SideTable& table_;
  const DayColumns& known_;
  std::vector<std::size_t> flags_;  // The columns of yes and no.
  std::vector<std::size_t> others_;
};

}  // namespace

Count keep_closed_rows(SideTable& table, const DayColumns& known) {
  return ClosedRows(table, known).keep();
}

}  // namespace batchsim
