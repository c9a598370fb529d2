#include "scenario/plain_rows.hpp"

#include <algorithm>
#include <atomic>

#include "model/parallel.hpp"
#include "tables/footer.hpp"

namespace batchsim {
namespace {

constexpr std::size_t parts_at_once = 8;

struct PlainPart {
  std::vector<Release> releases;
  Count rounded = 0;
};

class PlainReader {
 public:
  /// The first row sets the book's base, and shows whether times end in Z. Throws if it is bad.
  PlainReader(const OrderTable& table, RowParser& parser, OrderBook& book)
      : table_(table), book_(book) {
    const std::unique_ptr<Rows> first = table.open();
    first->next();
    book.convert(parser.parse(*first));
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
    while (row->next()) {
      const ShortDecimal time = time_of(*row);
      const ShortDecimal count =
          columns.count ? read_short_decimal(row->cell(*columns.count)) : ShortDecimal{1, 0, true};
      if (!time.valid || !count.valid || count.exponent != 0 ||
          count.digits > limits::orders_at_a_point ||
          row->cells().size() != table_.sample.kinds.size())
        return false;
      const Time offset = book_.plain_offset(time, rounded);
      if (offset == never) return false;
      if (count.digits > 0) releases.emplace_back() = {offset, count.digits};
    }
    part = {std::move(releases), rounded};
    return true;
  }

 private:
  ShortDecimal time_of(const Rows& row) const {
    std::string_view text = row.cell(table_.columns.time.index);
    if (table_.columns.dated()) {
      if (in_utc_ && !text.ends_with('Z')) return {};
      return read_iso_seconds(text.substr(0, text.size() - (in_utc_ ? 1 : 0)));
    }
    if (table_.columns.time.index > 0 && is_total_label(row.cell(0))) return {};
    const ShortDecimal time = read_short_decimal(text);
    if (time.valid)
      return time.exponent == 0 || table_.traits().decimal_point ? time : ShortDecimal{};
    const Decimal long_one =
        read_decimal(text).value_or(Decimal{0, 1});  // As 0.00123456789012345678.
    const auto digits = static_cast<std::int64_t>(long_one.digits);
    return {digits, long_one.exponent,
            digits == long_one.digits && long_one.exponent <= 0 &&
                long_one.exponent > -OrderBook::places && table_.traits().decimal_point};
  }

  const OrderTable& table_;
  const OrderBook& book_;
  bool in_utc_ = false;
};

}  // namespace

bool read_plain_rows(const OrderTable& table, RowParser& parser, OrderBook& book) try {
  const TimeColumn& time = table.columns.time;
  const TableSettings& settings = table.settings;
  const std::size_t parts = table.source->parts();
  if (parts < 2 || !table.columns.rows_are_releases() || time.clock ||
      time.format > TimeFormat::date || !settings.where.empty() ||
      settings.decimal == DecimalMark::comma)
    return false;
  const PlainReader reader(table, parser, book);
  if (settings.zone && !parser.absolute()) return false;

  std::array<PlainPart, parts_at_once> batch;
  Count rows = 0;
  for (std::size_t first = 0; first < parts; first += batch.size()) {
    const auto some = std::span(batch).first(std::min(batch.size(), parts - first));
    std::atomic<bool> plain = true;
    parallel_for(some.size(), [&](std::size_t i) {
      if (plain && !reader.read(first + i, some[i])) plain = false;
    });
    if (!plain) return false;
    // Growing by doubling would touch twice the memory, which takes as long as the parsing.
    if (first == 0)
      book.reserve(
          std::min<Count>(limits::generated_points,
                          std::ssize(some[0].releases) * static_cast<Count>(parts) * 11 / 10));
    for (const PlainPart& part : some) {
      book.add_plain(part.releases, part.rounded);
      rows += std::ssize(part.releases);
    }
    if (rows >= limits::table_lines && !table.traits().rows_from_0) return false;
  }
  return true;
} catch (const InputError&) {
  return false;  // The long way will say where.
}

}  // namespace batchsim
