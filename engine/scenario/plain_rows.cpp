#include "scenario/plain_rows.hpp"

#include <algorithm>
#include <atomic>

#include "base/parallel.hpp"
#include "tables/doubts.hpp"
#include "tables/footer.hpp"

namespace batchsim {
namespace {

constexpr std::size_t parts_at_once = 8;

struct PlainPart {
  std::vector<Release> releases;
  std::vector<Priority> priorities;
  Count rounded = 0;
};

class PlainReader {
 public:
  /// The first row sets the timebase, and shows whether times end in Z. Throws if it is bad.
  PlainReader(const OrderTable& table, RowParser& parser, const Timebase& times)
      : table_(table), times_(times) {
    const std::unique_ptr<Rows> first = table.open();
    first->next();
    parser.parse(*first);
    in_utc_ = first->cell(table.columns.time.index).ends_with('Z');
  }

  /// Returns false at a row that is not plain.
  bool read(std::size_t index, PlainPart& part) const {
    part.releases.clear();
    Count rounded = 0;
    std::unique_ptr<Rows> row = table_.source->open_part(index);
    if (index == 0) row = table_.sample.past_header(std::move(row));
    const TableColumns& columns = table_.columns;
    std::vector<Release> releases = std::move(part.releases);  // Parts may share a cache line.
    std::vector<Priority> priorities;
    IsoReader dates;
    LineWatch watch(table_);
    // A blank row may have been the last of the part before.
    for (bool first = true; row->next(); first = false) {
      const bool set_off = first || row->follows_blank();
      const bool may_be_remark = set_off || !columns.dated() || row->cell(0).ends_with(':');
      if (columns.time.index > 0 && may_be_remark && is_labelled_value(table_, *row, set_off))
        return false;
      watch.look_at(*row);
      const ShortDecimal time = time_of(*row, dates);
      const ShortDecimal count =
          columns.count ? read_short_decimal(row->cell(*columns.count)) : ShortDecimal{1, 0, true};
      if (!time.valid || !count.valid || count.exponent != 0 ||
          count.digits > limits::orders_at_a_point ||
          row->cells().size() != table_.sample.kinds.size())
        return false;
      const Time offset = times_.quick_offset(time, rounded);
      if (offset == never) return false;
      const Priority priority =
          columns.priority ? priority_of(row->cell(*columns.priority)) : usual_priority;
      if (priority == 0) return false;
      if (count.digits == 0) continue;
      releases.emplace_back() = {offset, count.digits};
      if (columns.priority) priorities.push_back(priority);
    }
    part = {std::move(releases), std::move(priorities), rounded};
    return true;
  }

 private:
  /// 0 unless it is a whole number within the limit.
  static Priority priority_of(std::string_view text) {
    const ShortDecimal number = read_short_decimal(text);
    return number.valid && number.exponent == 0 && number.digits > 0 &&
                   number.digits <= limits::priority
               ? static_cast<Priority>(number.digits) * usual_priority
               : 0;
  }

  ShortDecimal time_of(const Rows& row, IsoReader& dates) const {
    std::string_view text = row.cell(table_.columns.time.index);
    if (table_.columns.dated()) {
      if (in_utc_ && !text.ends_with('Z')) return {};
      return dates.read({text.data(), text.size() - (in_utc_ ? 1 : 0)});
    }
    const ShortDecimal time = read_short_decimal(text);
    if (time.valid)
      return time.exponent == 0 || table_.traits().decimal_point ? time : ShortDecimal{};
    const Decimal long_one =
        read_decimal(text).value_or(Decimal{0, 1});  // As 0.00123456789012345678.
    const auto digits = static_cast<std::int64_t>(long_one.digits);
    return {digits, long_one.exponent,
            digits == long_one.digits && long_one.exponent <= 0 &&
                long_one.exponent > -Timebase::places && table_.traits().decimal_point};
  }

  const OrderTable& table_;
  const Timebase& times_;
  bool in_utc_ = false;
};

}  // namespace

bool read_plain_rows(const OrderTable& table, RowParser& parser, InstanceBuilder& builder) try {
  const TimeColumn& time = table.columns.time;
  const TableSettings& settings = table.settings;
  const std::size_t parts = table.source->parts();
  if (parts < 2 || !table.columns.rows_are_releases() || time.clock ||
      time.format > TimeFormat::date || !settings.where.empty() ||
      !settings.priority_words.all().empty() || settings.decimal == DecimalMark::comma)
    return false;
  const PlainReader reader(table, parser, builder.times());
  if (settings.zone && !parser.absolute()) return false;

  // While some threads read a batch of parts, one adds the batch before it to the builder.
  std::vector<PlainPart> batch;
  std::vector<PlainPart> before;
  Count rows = 0;
  for (std::size_t first = 0; first < parts || !batch.empty(); first += batch.size()) {
    std::swap(batch, before);
    batch.resize(std::min(parts_at_once, parts - first));
    std::atomic<bool> plain = true;
    parallel_for(batch.size() + 1, [&](std::size_t task) {
      if (task == 0) {
        for (const PlainPart& part : before) {
          builder.add(part.releases, part.priorities);
          builder.times().rounded += part.rounded;
        }
      } else if (plain && !reader.read(first + task - 1, batch[task - 1])) {
        plain = false;
      }
    });
    for (const PlainPart& part : batch) rows += std::ssize(part.releases);
    if (!plain || (rows >= limits::table_lines && !table.traits().rows_from_0)) return false;
    // Growing by doubling would touch twice the memory, which takes as long as the parsing.
    if (first == 0)
      builder.reserve(
          std::min<Count>(limits::generated_points,
                          std::ssize(batch[0].releases) * static_cast<Count>(parts) * 11 / 10));
  }
  return true;
} catch (const InputError&) {
  return false;  // The long way will say where.
}

}  // namespace batchsim
