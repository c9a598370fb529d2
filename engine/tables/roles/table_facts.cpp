#include "tables/roles/table_facts.hpp"

#include <set>
#include <unordered_map>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "tables/date_conventions.hpp"
#include "tables/load_unit.hpp"
#include "tables/placeholder.hpp"
#include "tables/roles/role_words.hpp"
#include "tables/time_evidence.hpp"

namespace batchsim {
namespace {

constexpr double one_day_in_seconds = 86'400;
double day_at(double seconds) { return std::floor(seconds / one_day_in_seconds); }

/// Gathers the facts of one column. Each different value is looked at once.
class ColumnSurvey {
 public:
  explicit ColumnSurvey(ColumnFacts& facts) : facts_(&facts) {}

  void add(std::string_view cell) {
    if (says_none(cell)) return add_blank(cell);
    const auto [known, is_new] = codes_.try_emplace(std::hash<std::string_view>()(cell),
                                                    static_cast<std::uint32_t>(codes_.size() + 1));
    if (is_new) look_at(cell);
    const std::size_t index = known->second - 1;
    facts_->codes.push_back(known->second);
    ++facts_->filled;
    facts_->like_ids += is_id_[index] ? 1 : 0;
    facts_->like_loads += is_load_[index] ? 1 : 0;
    if (index < facts_->values.size()) ++facts_->values[index].rows;
  }

  /// Sets the column's times if it holds dates. Numbers count as dates only if the title speaks of
  /// a time.
  void find_dates(std::string_view title, const TableSettings& settings) {
    if (2 * dates_.size() > facts_->distinct - undated_ && !all_numbers())
      return take_dates(settings);
    const bool timely = suggests_time(title) > 0 || speaks_of(title, Topic::shipped) ||
                        speaks_of(title, Topic::due);
    if (!all_numbers() || settings.time_format == TimeFormat::number) return;
    const auto is_compact = [](const std::pair<std::size_t, DateText>& date) {
      return date.second.fields[0] / 100 == 19 || date.second.fields[0] / 100 == 20;
    };
    if ((timely || (speaks_of(title, Topic::placed) && !speaks_of(title, Topic::order))) &&
        dates_.size() == numbers_.size() && std::ranges::all_of(dates_, is_compact))
      return take_dates(settings);
    for (const auto& [format, seconds] : {std::pair(TimeFormat::epoch_s, 1.0),
                                          {TimeFormat::epoch_ms, 1e-3},
                                          {TimeFormat::epoch_us, 1e-6},
                                          {TimeFormat::epoch_ns, 1e-9},
                                          {TimeFormat::serial, one_day_in_seconds}}) {
      const auto is_usual = [&, form = format](const auto& number) {
        return in_usual_range(number.second, form);
      };
      if (timely && std::ranges::all_of(numbers_, is_usual))
        take_numbers(seconds, format == TimeFormat::serial ? -25'569 * one_day_in_seconds : 0);
    }
  }

  void find_bare_times(std::string_view title) {
    if (all_numbers() &&
        (hints_at_time(title) || is_one_of(column_key(title), "shipped due placed")))
      take_numbers(1, 0);
  }

 private:
  static constexpr std::size_t most_values = 1000;
  static constexpr std::size_t fair_trial = 200;  // So many values show that a column has no dates.

  void add_blank(std::string_view cell) {
    facts_->codes.push_back(0);
    if (std::ranges::count(facts_->blanks, cell) == 0) facts_->blanks.emplace_back(cell);
  }

  void look_at(std::string_view cell) {
    const std::size_t code = ++facts_->distinct;
    if (code <= most_values) facts_->values.push_back({std::string(cell)});
    is_id_.push_back(looks_like_an_id(cell));
    const auto amount = read_cell_number(trim(parts_of_load(cell)[0].number));
    is_load_.push_back(amount && amount->digits >= 0);
    if (code > fair_trial && 4 * std::max(dates_.size(), numbers_.size()) < code) return;
    if (is_placeholder(cell) || says_not_yet(cell)) return void(++undated_);
    if (const auto number = read_cell_number(cell)) numbers_.emplace_back(code, *number);
    if (auto date = read_any_date(cell); date && (date->has_year || date->time)) {
      if (date->time) date->time->zone = {};  // The zone's name points into the cell.
      if (!date->has_year) date->fields[2] = 2000;
      // A short number may look like a date, but it is one only if the user says so.
      if (cell.size() >= 8 || !amount) dates_.emplace_back(code, *date);
    }
  }

  bool all_numbers() const {
    return !numbers_.empty() && numbers_.size() + undated_ == facts_->distinct;
  }

  void take_numbers(double factor, double offset) {
    facts_->times.assign(facts_->distinct + 1, NAN);
    for (const auto& [code, number] : numbers_)
      facts_->times[code] = to_double(number) * factor + offset;
  }

  /// Where the order of day and month is open, the reader will ask. Until then the one that reads
  /// most dates will do, and of several the one that keeps them closest together.
  void take_dates(const TableSettings& settings) {
    std::pair<std::ptrdiff_t, double> least{PTRDIFF_MAX, 0};
    for (const DateOrder order : {DateOrder::dmy, DateOrder::mdy, DateOrder::ymd}) {
      if (settings.date_order && order != settings.date_order) continue;
      std::vector<double> times(facts_->distinct + 1, NAN);
      OrderTrial trial;
      for (const auto& [code, date] : dates_) {
        const auto seconds = seconds_since_1970(date, order);
        if (seconds) times[code] = to_double(*seconds);
        if (seconds) trial.add(*seconds);
      }
      const std::pair score(
          std::ranges::count_if(times, [](double time) { return std::isnan(time); }), trial.span());
      if (score < least) std::tie(least, facts_->times) = std::pair(score, std::move(times));
    }
  }

  ColumnFacts* facts_;
  std::unordered_map<std::size_t, std::uint32_t> codes_;  // By the hash of the value.
  std::vector<bool> is_id_;
  std::vector<bool> is_load_;
  std::vector<std::pair<std::size_t, DateText>> dates_;  // Each with its code.
  std::vector<std::pair<std::size_t, Decimal>> numbers_;
  std::size_t undated_ = 0;  // The values that stand for no date.
};

}  // namespace

std::vector<std::string> ColumnFacts::examples() const {
  std::vector<std::string> some;
  for (const Value& value : std::span(values).first(std::min<std::size_t>(3, values.size())))
    some.push_back(value.text);
  return some;
}

TableFacts::TableFacts(const OrderTable& table) : columns(table.sample.kinds.size()) {
  const TableSample& sample = table.sample;
  std::vector<ColumnSurvey> surveys;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const bool unique = sample.header && !sample.name(i).empty() &&
                        std::ranges::count(sample.header->cells, sample.name(i)) == 1;
    columns[i].name = unique ? std::string(sample.name(i)) : std::to_string(i + 1);
    surveys.emplace_back(columns[i]);
  }
  table.survey([&](const Rows& row) {
    if (sample.repeats_top(row)) return true;
    for (std::size_t i = 0; i < columns.size(); ++i) surveys[i].add(row.cell(i));
    check_stop(++rows);
    return true;
  });
  for (std::size_t i = 0; i < columns.size(); ++i)
    surveys[i].find_dates(sample.name(i), table.settings);
  dated = std::ranges::any_of(columns, &ColumnFacts::holds_times);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (!dated) surveys[i].find_bare_times(sample.name(i));
    columns[i].days_only = dated && std::ranges::none_of(columns[i].times, [](double time) {
                             return std::fmod(time, one_day_in_seconds) > 0;
                           });
  }
}

Lead TableFacts::lead(std::size_t earlier, std::size_t later) const {
  const double slack = !dated ? 0 : columns[later].days_only ? one_day_in_seconds - 1 : 120;
  std::vector<double> gaps;
  std::map<double, double> by_days;
  std::set<double> days;
  for (std::size_t row = 0; row < rows; ++row) {
    const double from = columns[earlier].time_in(row);
    const double to = columns[later].time_in(row);
    if (std::isnan(to - from)) continue;
    gaps.push_back(to - from);
    ++by_days[day_at(to) - day_at(from)];
    if (days.size() < 3) days.insert(day_at(from));
  }
  if (gaps.empty()) return {};
  std::ranges::sort(gaps);
  const auto all = static_cast<double>(gaps.size());
  const auto [usual, its_rows] =
      *std::ranges::max_element(by_days, {}, [](const auto& each) { return each.second; });
  return {static_cast<double>(gaps.end() - std::ranges::lower_bound(gaps, -slack)) / all,
          dated ? gaps[gaps.size() / 2] / one_day_in_seconds : 0,
          dated && usual > 0 && days.size() >= 3 && its_rows >= 0.95 * all};
}

Grouping TableFacts::group(std::size_t by, std::size_t column) const {
  const ColumnFacts& other = columns[column];
  std::vector<std::size_t> first_rows(columns[by].distinct + 1, rows);
  Grouping found;
  double differing = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    if (columns[by].codes[row] == 0) continue;
    std::size_t& first = first_rows[columns[by].codes[row]];
    if (first < rows) ++found.repeats;
    if (first == rows || other.codes[first] == 0) first = row;
    const bool agrees = other.codes[row] == 0 || other.codes[row] == other.codes[first] ||
                        (dated && std::abs(other.time_in(row) - other.time_in(first)) <= 60);
    differing += agrees ? 0 : 1;
  }
  if (found.repeats > 0) found.share_agreeing = 1 - differing / static_cast<double>(found.repeats);
  return found;
}

bool TableFacts::group_alike(std::size_t one, std::size_t other) const {
  return columns[one].distinct == columns[other].distinct && group(one, other).share_agreeing == 1;
}

bool TableFacts::is_missing_for_the_newest(std::size_t column, std::size_t time) const {
  std::vector<std::pair<double, bool>> missing;
  for (std::size_t row = 0; row < rows; ++row) {
    if (const double at = columns[time].time_in(row); !std::isnan(at))
      missing.emplace_back(at, std::isnan(columns[column].time_in(row)));
  }
  std::ranges::sort(missing);
  const auto gaps_in = [](std::span<const std::pair<double, bool>> some) {
    return std::ranges::count(some, true, &std::pair<double, bool>::second);
  };
  return 2 * gaps_in(std::span(missing).last((missing.size() + 9) / 10)) > gaps_in(missing);
}

bool TableFacts::shares_days(std::size_t column) const {
  std::set<double> days;
  for (std::size_t row = 0; row < rows; ++row) {
    const double time = columns[column].time_in(row);
    if (!std::isnan(time) && !days.insert(day_at(time)).second) return true;
  }
  return false;
}

}  // namespace batchsim
