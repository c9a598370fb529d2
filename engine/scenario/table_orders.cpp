#include "scenario/table_orders.hpp"

#include "model/parallel.hpp"
#include "model/text.hpp"
#include "scenario/order_lines.hpp"
#include "scenario/order_notes.hpp"
#include "scenario/plain_rows.hpp"
#include "tables/footer.hpp"
#include "tables/row_filter.hpp"

namespace batchsim {
namespace {

/// The long way: row by row, with every check.
class RowReader {
 public:
  RowReader(const OrderTable& table, RowParser& parser, OrderBook& book)
      : table_(table), parser_(parser), book_(book), filter_(table), footer_(table), lines_(book) {}

  void read() {
    std::size_t rows = 0;
    for (const std::unique_ptr<Rows> row = table_.open(); row->next(); check_stop(++rows)) {
      if (rows > 0 && footer_.holds(*row, parser_.has_time(*row))) continue;
      for (; !footer_.rows().empty(); footer_.rows().pop_front()) take(footer_.rows().front());
      take(*row);
    }
    for (const auto& merged : lines_.orders()) accept(merged.order, merged.line);
    if (accepted_ > 0) return;
    if (skipped_ > 0) refuse("every row is bad; the first: {}", first_skipped_);
    if (unshipped_ > 0) refuse("{}: there are no orders: none was shipped", table_.traits().name);
    if (filtered_ > 0)
      refuse("{}: there are no orders: no row meets the conditions", table_.traits().name);
  }

  void add_notes(std::vector<Note>& notes) const {
    if (skipped_ > 0)
      notes.push_back(
          {fmt::format("skipped {}; the first: {}", counted(skipped_, "bad row"), first_skipped_)});
    if (!table_.settings.where.empty())
      notes.push_back(
          {fmt::format("left out {} by the conditions of where", counted(filtered_, "row"))});
    if (unshipped_ > 0)
      notes.push_back({fmt::format("left out {} never shipped, for every policy",
                                   counted(unshipped_, "order that was", "orders that were"))});
    if (const auto note = footer_.note()) notes.push_back(*note);
  }

 private:
  void take(const Rows& row) {
    const std::optional<std::size_t> names = table_.columns.order;
    // A line with no name continues the order above it.
    if (names && !row.cell(*names).empty()) order_ = row.cell(*names);
    if (row.fault().empty() && !filter_.keeps(row, order_)) {
      ++filtered_;
      return;
    }
    OrderLine line;
    try {
      line = parser_.parse(row);
    } catch (const TableError&) {
      throw;
    } catch (const InputError& error) {
      return reject(error.what());
    }
    if (line.count == 0) return;
    const Order order = at_line(row.line(), [&] { return book_.convert(line); });
    if (!names) return accept(order, row.line());
    if (order_.empty()) return reject(row.line(), *names, "the order's name is empty");
    lines_.add(order_, order, row.line());
  }

  void accept(const Order& order, Count line) {
    const TableColumns& columns = table_.columns;
    if (order.time == never) return reject(line, columns.time.index, "the time is empty");
    if (columns.load && !order.load) return reject(line, *columns.load, "the load is empty");
    if (columns.shipped && order.shipped == never) {
      unshipped_ += order.count;
      return;
    }
    if (columns.shipped && order.time > order.placed_by)
      return reject(line, columns.shipped->index, "the order was shipped before it was placed");
    at_line(line, [&] { book_.add(order); });
    ++accepted_;
  }

  template <class Action>
  auto at_line(Count line, Action action) -> decltype(action()) {
    try {
      return action();
    } catch (const InputError& error) {
      throw error.at(table_.traits().place(line));
    }
  }

  void reject(Count line, std::size_t column, std::string_view why) {
    reject(fmt::format("{}: column {}: {}", table_.traits().place(line),
                       table_.sample.title(column), why));
  }

  void reject(const std::string& fault) {
    if (!table_.settings.skip_bad_rows) {
      const InputError error(fault, {"orders.skip_bad_rows", ""});
      throw accepted_ == 0 ? table_.doubting_the_sheet(error) : error;
    }
    if (skipped_++ == 0) first_skipped_ = fault;
  }

  const OrderTable& table_;
  RowParser& parser_;
  OrderBook& book_;
  RowFilter filter_;
  Footer footer_;
  OrderLines lines_;
  std::string order_;
  Count accepted_ = 0;
  Count filtered_ = 0;
  Count unshipped_ = 0;
  Count skipped_ = 0;
  std::string first_skipped_;
};

}  // namespace

Instance read_table_orders(const OrderTable& table, const Scenario& scenario, const Terms& terms,
                           std::vector<Note>& notes) {
  const std::string& name = table.traits().name;
  std::optional<RowParser> parser(std::in_place, table);
  std::optional<OrderBook> book(std::in_place, scenario, terms);
  std::vector<Note> found = table.traits().notes;
  if (!read_plain_rows(table, *parser, *book)) {
    RowReader reader(table, parser.emplace(table), book.emplace(scenario, terms));
    reader.read();
    reader.add_notes(found);
  }
  if (parser->absolute()) check_zone_is_known(terms, name);
  for (const auto& more :
       {parser->notes(), column_hints(table.sample, table.columns, table.settings)})
    found.insert(found.end(), more.begin(), more.end());
  if (book->recoded() > 0) {
    found.push_back({fmt::format("the lane's name is not UTF-8 in {}, and is read as Windows-1252",
                                 counted(book->recoded(), "row")),
                     {"orders.encoding", "NAME for another code page"}});
  }
  const Count rounded = book->rounded();
  Instance instance = in_context(name, [&] { return std::move(*book).finish(); });

  const std::string lanes =
      instance.named_lanes ? " in " + counted(std::ssize(instance.lanes), "lane") : "";
  notes.push_back(
      {fmt::format("read {}{} from {}: {}, {} to {}", counted(instance.orders(), "order"), lanes,
                   name, parser->description(), format_time(Time{}, instance.clock, terms.scale()),
                   format_time(instance.last_release(), instance.clock, terms.scale()))});
  notes.insert(notes.end(), found.begin(), found.end());
  add_notes_on_orders(instance, terms, rounded, notes);
  return instance;
}

}  // namespace batchsim
