#include "tables/formats/memory.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "base/time_zone.hpp"
#include "model/limits.hpp"
#include "tables/dates.hpp"

namespace batchsim {
namespace {

constexpr std::size_t rows_in_part = 1 << 17;

std::size_t length_of(const OrderColumn& column) {
  return std::visit(
      []<class Values>(const Values& values) {
        if constexpr (std::is_same_v<Values, Instants>) {
          return values.values.size();
        } else if constexpr (std::is_same_v<Values, Labels>) {
          return values.codes.size();
        } else {
          return values.size();
        }
      },
      column.values);
}

/// Whether the instants are all midnights in their own zone, and so are meant as dates.
bool are_local_midnights(const Instants& instants, const std::function<Count(Count)>& offset_at) {
  return std::ranges::all_of(instants.values, [&](std::int64_t value) {
    const Count seconds = value / instants.per_second;
    return value == missing_value || !within_calendar({seconds}) ||
           (value % instants.per_second == 0 && (seconds + offset_at(seconds)) % 86'400 == 0);
  });
}

/// Empty for a zone that is not known.
std::function<Count(Count)> offsets_of(const std::string& name) try {
  if (has_part(name, "/"))
    return [zone = TimeZone(name)](Count utc) { return zone.offset_at(utc); };
  const auto minutes = read_zone(name).value_or(TimeOfDay{}).offset_minutes;
  if (!minutes) return {};
  return [seconds = Count{60} * *minutes](Count /*utc*/) { return seconds; };
} catch (const InputError&) {
  return {};
}

/// Writes the cells of one column.
class CellWriter {
 public:
  explicit CellWriter(const OrderColumn& column) : column_(&column) {
    const auto* instants = std::get_if<Instants>(&column.values);
    if (instants != nullptr && instants->utc) local_midnights_ = offsets_of(instants->zone);
    if (local_midnights_ && !are_local_midnights(*instants, local_midnights_))
      local_midnights_ = {};
  }

  std::string_view at(std::size_t row) {
    return std::visit([&](const auto& values) { return text_of(values, row); }, column_->values);
  }

 private:
  template <std::floating_point Real>
  std::string_view text_of(std::span<const Real> values, std::size_t row) {
    if (std::isnan(values[row])) return {};
    const double size = std::abs(values[row]);
    const auto form = size == 0 || (size >= 1e-9 && size < 1e18) ? std::chars_format::fixed
                                                                 : std::chars_format::scientific;
    return {text_.data(), std::to_chars(text_.begin(), text_.end(), values[row], form).ptr};
  }

  std::string_view text_of(std::span<const std::int64_t> values, std::size_t row) {
    if (values[row] == missing_value) return {};
    return {text_.data(), std::to_chars(text_.begin(), text_.end(), values[row]).ptr};
  }

  static std::string_view text_of(const Labels& labels, std::size_t row) {
    const std::int64_t code = labels.codes[row];
    if (code >= std::ssize(labels.names)) refuse("the code {} has no name", code);
    return code < 0 ? std::string_view() : trim(labels.names[static_cast<std::size_t>(code)]);
  }

  std::string_view text_of(const Instants& instants, std::size_t row) {
    const std::int64_t value = instants.values[row];
    if (value == missing_value) return {};
    if (const Count seconds = value / instants.per_second;
        local_midnights_ && within_calendar({seconds}))
      return midnight_ = format_date({seconds + local_midnights_(seconds)}) + " " + instants.zone;
    const std::int64_t per_day = 86'400 * instants.per_second;
    const std::int64_t day = value / per_day - (value % per_day < 0 ? 1 : 0);
    if (day != day_) {
      if (!within_calendar({Wide{day} * 86'400})) return "9999-12-31";
      format_date({Wide{day} * 86'400}).copy(text_.data(), 19);
      day_ = day;
    }
    const std::int64_t seconds = (value - day * per_day) / instants.per_second;
    char* end = &text_[11];
    for (const std::int64_t part : {seconds / 3600, seconds / 60 % 60, seconds % 60}) {
      end[0] = static_cast<char>('0' + part / 10);
      end[1] = static_cast<char>('0' + part % 10);
      end += 3;
    }
    --end;
    if (const std::int64_t rest = value - day * per_day - seconds * instants.per_second; rest > 0) {
      char* const point = end;  // The leading 1 keeps the zeros, and gives way to the point.
      end = std::to_chars(point, text_.end(), instants.per_second + rest).ptr;
      *point = '.';
      while (end[-1] == '0') --end;
    }
    if (instants.utc) *end++ = 'Z';
    return {text_.data(), end};
  }

  const OrderColumn* column_;
  std::array<char, 48> text_{};
  std::int64_t day_ = missing_value;             // The one that `text_` starts with.
  std::function<Count(Count)> local_midnights_;  // Their offsets, if the column has nothing else.
  std::string midnight_;
};

class MemoryRows final : public Rows {
 public:
  MemoryRows(std::span<const OrderColumn> columns, std::vector<CellWriter> writers,
             std::size_t first, std::size_t end)
      : writers_(std::move(writers)), next_(first), end_(end), at_header_(first == 0) {
    for (const OrderColumn& column : columns) cells_.push_back(trim(column.name));
  }

  bool next() override {
    if (std::exchange(at_header_, false)) return true;
    if (next_ == end_) return false;
    for (std::size_t i = 0; i < cells_.size(); ++i) cells_[i] = writers_[i].at(next_);
    line_ = static_cast<Count>(next_++);
    return true;
  }

 private:
  std::vector<CellWriter> writers_;
  std::size_t next_;
  std::size_t end_;
  bool at_header_;
};

class MemoryTable final : public RowSource {
 public:
  MemoryTable(std::span<const OrderColumn> columns, std::string name)
      : columns_(columns), rows_(length_of(columns[0])) {
    traits_ = {.name = std::move(name),
               .headed = true,
               .decimal_point = true,
               .typed = true,
               .rows_from_0 = true};
    if (rows_ > limits::generated_points)
      refuse("{}: the rows are over the limit of {}", traits_.name,
             grouped(limits::generated_points));
    for (const OrderColumn& column : columns) {
      if (length_of(column) != rows_) {
        refuse("{}: column {} has {} values, but {} has {}", traits_.name, quote(column.name),
               length_of(column), quote(columns[0].name), rows_);
      }
      const auto* instants = std::get_if<Instants>(&column.values);
      if (instants != nullptr &&
          !is_one_of(std::to_string(instants->per_second), "1 1000 1000000 1000000000"))
        refuse("{}: column {} has an unknown unit of time", traits_.name, quote(column.name));
      writers_.emplace_back(column);
      traits_.zones.push_back(instants != nullptr && has_part(instants->zone, "/") ? instants->zone
                                                                                   : "");
    }
  }

  std::unique_ptr<Rows> open() override { return rows(0, rows_); }
  std::size_t parts() const override { return (rows_ + rows_in_part - 1) / rows_in_part; }
  std::unique_ptr<Rows> open_part(std::size_t part) override {
    return rows(part * rows_in_part, std::min(rows_, (part + 1) * rows_in_part));
  }

 private:
  std::unique_ptr<Rows> rows(std::size_t first, std::size_t end) const {
    return std::make_unique<MemoryRows>(columns_, writers_, first, end);
  }

  std::span<const OrderColumn> columns_;
  std::size_t rows_;
  std::vector<CellWriter> writers_;
};

}  // namespace

std::unique_ptr<RowSource> open_columns(std::span<const OrderColumn> columns, std::string name) {
  return std::make_unique<MemoryTable>(columns, std::move(name));
}

}  // namespace batchsim
