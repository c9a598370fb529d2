#include "scenario/table_orders.hpp"

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "scenario/order_lines.hpp"
#include "scenario/order_notes.hpp"
#include "scenario/plain_rows.hpp"
#include "scenario/tariff_table.hpp"
#include "tables/doubts.hpp"
#include "tables/footer.hpp"
#include "tables/row_filter.hpp"

namespace batchsim {
namespace {

/// One pass over all the tables.
class TableReader {
 public:
  TableReader(const std::deque<OrderTable>& tables, const Scenario& scenario,
              const ScenarioRules& rules)
      : tables_(tables),
        settings_(tables[0].settings),
        rules_(rules),
        needs_year_(rules.needs_year() || scenario.keeps_open_orders() || scenario.from ||
                    scenario.to),
        has_a_period_(scenario.from || scenario.to),
        dates_(tables),
        load_unit_(settings_.load_column ? rules.files().load_unit : "",
                   scenario.card && !scenario.card->load_unit.empty()),
        builder_(scenario, rules),
        lines_(builder_, settings_.load_per_order == true) {
    for (const OrderTable& table : tables)
      parsers_.emplace_back(table, dates_, load_unit_, builder_.times()).passes_over_bad_loads =
          may_lack_loads();
  }

  /// The short way. If it returns false, the reader has to be dropped.
  bool read_quickly() {
    return tables_.size() == 1 && !builder_.needs_orders() && !rules_.has(Feature::tariff) &&
           read_plain_rows(tables_[0], parsers_[0], builder_);
  }

  /// The long way: row by row, with every check.
  void read_carefully() {
    for (table_ = 0; table_ < tables_.size(); ++table_) read_table();
    for (const auto& merged : lines_.orders()) {
      table_ = merged.table;
      accept(merged.order, merged.line);
    }
    if (accepted_ > 0) return check_loads_of_lines();
    if (skipped_ > 0) refuse("every row is bad; the first: {}", first_skipped_);
    if (unshipped_ > 0) refuse("{}: there are no orders: none was shipped", names());
    if (outside_ > 0) refuse("{}: there are no orders in that period", names());
    if (filtered_ > 0) refuse("{}: there are no orders: no row meets the conditions", names());
  }

  Instance finish(std::vector<Note>& notes) && {
    if (dates_.assumed_year() && (needs_year_ || dates_.may_span_a_leap_day()))
      refuse({"orders.year", "YEAR"}, "{}: the dates have no year, and the answer depends on it",
             names());
    for (std::size_t i = 0; i < tables_.size(); ++i) {
      if (parsers_[i].absolute()) check_zone_is_known(rules_, tables_[i].traits().name);
    }
    const std::vector<Note> found = remarks();
    const Count rounded = builder_.times().rounded;
    Instance instance = in_context(names(), [&] { return std::move(builder_).finish(); });
    if (!has_a_period_)
      in_context(names(), [&] { check_for_stray_dates(instance, rules_.scale()); });
    if (!rules_.lane_names()) in_context(names(), [&] { check_lanes_differ(instance); });
    instance.left_out = {skipped_, unshipped_};
    instance.absolute = parsers_[0].absolute();
    const std::string lanes =
        instance.named_lanes ? " in " + counted(std::ssize(instance.lanes), "lane") : "";
    const auto placed = [&](Time release) {
      return format_time(release - rules_.ready_after(), instance.clock, rules_.scale());
    };
    notes.push_back({fmt::format(
        "read {}{} from {}: {}, {} to {}", counted(instance.orders(), "order"), lanes, names(),
        parsers_[0].description(), placed(Time{}), placed(instance.last_release()))});
    notes.insert(notes.end(), found.begin(), found.end());
    add_notes_on_orders(instance, rules_, rounded, notes);
    return instance;
  }

 private:
  bool loads_count() const { return rules_.has(Feature::capacity | Feature::tariff); }
  /// A column that changes no figure drops no row.
  bool may_lack_loads() const { return settings_.skip_bad_rows && !loads_count(); }

  void check_loads_of_lines() const {
    if (!lines_.loads_repeat() || settings_.load_per_order || !loads_count()) return;
    const std::string key = "orders.load_per";
    refuse({key,
            "line|order",
            {{key, {"order"}, "if that is the load of the whole order"},
             {key, {"line"}, "to add up the lines"}}},
           "{}: all the lines of an order have the same load", names());
  }

  /// Without orders' numbers, nothing tells a copy of an order from another one.
  void check_it_is_in_one_table(const Order& order, Count line) {
    if (tables_.size() == 1 || settings_.order_column || settings_.rows_are_orders) return;
    const std::size_t first =
        first_tables_.try_emplace({order.release, order.lane}, table_).first->second;
    if (first == table_) return;
    refuse({"orders.order_column",
            "NAME to count each order once, or none if the files share no order"},
           "{}: {} has an order with the same time and lane, so the files may overlap",
           table().traits().place(line), tables_[first].traits().name);
  }

  const OrderTable& table() const { return tables_[table_]; }

  std::string names() const {
    const std::string& first = tables_[0].traits().name;
    return tables_.size() == 1
               ? first
               : fmt::format("{} and {}", first, counted(std::ssize(tables_) - 1, "more file"));
  }

  void read_table() {
    const RowFilter filter(table());
    Footer footer(table());
    LineWatch watch(table());
    order_.clear();
    std::size_t rows = 0;
    for (const std::unique_ptr<Rows> row = table().open(); row->next(); check_stop(++rows)) {
      const bool has_time = parsers_[table_].has_time(*row);
      if (!has_time &&
          table().sample.repeats_top(*row)) {  // A new page, and so the end of the last one.
        page_rows_ += 1 + std::ssize(footer.rows());
        footer.rows().clear();
        continue;
      }
      if (rows > 0 && footer.holds(*row, has_time)) continue;
      for (; !footer.rows().empty(); footer.rows().pop_front()) take(footer.rows().front(), filter);
      watch.look_at(*row);
      take(*row, filter);
    }
    lines_.end_table();
    if (const auto note = footer.note()) footers_.push_back(*note);
  }

  void take(const Rows& row, const RowFilter& filter) {
    const std::optional<std::size_t> names = table().columns.order;
    // A line with no name continues the order above it.
    if (names && !row.cell(*names).empty()) order_ = row.cell(*names);
    if (row.fault().empty() && !filter.keeps(row, order_)) {
      ++filtered_;
      return;
    }
    ParsedRow line;
    try {
      line = parsers_[table_].parse(row);
    } catch (const TableError&) {
      throw;
    } catch (const InputError& error) {
      return reject(error.what());
    }
    Order& order = line.order;
    if (order.count == 0) return;
    if (line.lane)
      order.lane = at_line(row.line(), [&] { return builder_.lane_number(*line.lane); });
    order.shipment = builder_.shipment_number(line.shipment);
    if (!names) return accept(order, row.line());
    if (order_.empty()) return reject(row.line(), *names, "the order's name is empty");
    order.id = builder_.order_number(order_);
    at_line(row.line(), [&] { lines_.add(order_, order, row.line()); });
  }

  void accept(const Order& order, Count line) {
    const TableColumns& columns = table().columns;
    if (order.release == never) return reject(line, columns.time.index, "the time is empty");
    if (!builder_.is_wanted(order)) return void(outside_ += order.count);
    if (order.ready < order.release)
      return reject(line, columns.ready.value_or(columns.time).index,
                    "the order was ready before it was placed");
    if (columns.load && order.load == Order::no_load && !may_lack_loads())
      return reject(line, *columns.load, "the load is empty");
    if (columns.shipped && order.shipped == never && !builder_.keeps_open_orders()) {
      unshipped_ += order.count;
      return;
    }
    if (columns.shipped && order.release > order.placed_by)
      return reject(line, columns.shipped->index, "the order was shipped before it was placed");
    if (const auto why = builder_.why_not_carried(order))
      return reject(line, columns.load.value_or(columns.count.value_or(columns.time.index)), *why);
    at_line(line, [&] { builder_.add(order); });
    check_it_is_in_one_table(order, line);
    ++accepted_;
  }

  template <class Action>
  auto at_line(Count line, Action action) -> decltype(action()) {
    try {
      return action();
    } catch (const InputError& error) {
      throw error.at(table().traits().place(line));
    }
  }

  void reject(Count line, std::size_t column, std::string_view why) {
    reject(fmt::format("{}: column {}: {}", table().traits().place(line),
                       table().sample.title(column), why));
  }

  void reject(const std::string& fault) {
    if (!settings_.skip_bad_rows) {
      const InputError error(fault, {"orders.skip_bad_rows", ""});
      throw accepted_ == 0 ? table().doubting_the_sheet(error) : error;
    }
    if (skipped_++ == 0) first_skipped_ = fault;
  }

  /// Each stands once, however many tables give rise to it.
  std::vector<Note> remarks() const {
    std::vector<Note> notes;
    const auto add = [&](const Note& note) {
      if (std::ranges::count(notes, note.text, &Note::text) == 0) notes.push_back(note);
    };
    const auto add_if = [&](bool holds, const std::string& text) {
      if (holds) add({text});
    };
    for (const OrderTable& each : tables_) {
      std::ranges::for_each(each.traits().notes, add);
      if (const auto line = each.sample.explained)
        add({each.traits().place(*line) + ": left out a row that explains the columns"});
    }
    add_if(skipped_ > 0,
           fmt::format("skipped {}; the first: {}", counted(skipped_, "bad row"), first_skipped_));
    add_if(!settings_.where.empty(),
           fmt::format("left out {} by the conditions of where", counted(filtered_, "row")));
    add_if(unshipped_ > 0, fmt::format("left out {} never shipped, for every policy",
                                       counted(unshipped_, "order that was", "orders that were")));
    add_if(outside_ > 0,
           fmt::format("left out {} placed outside the period", counted(outside_, "order")));
    add_if(page_rows_ > 0, fmt::format("left out {} where a new page repeats the header",
                                       counted(page_rows_, "row")));
    add_if(lines_.repeated() > 0,
           fmt::format("{} in more than one file, and counted once",
                       counted(lines_.repeated(), "order is", "orders are")));
    std::ranges::for_each(footers_, add);
    std::ranges::for_each(dates_.notes(), add);
    if (const auto note = load_unit_.note()) add(*note);
    for (const RowParser& parser : parsers_) std::ranges::for_each(parser.notes(), add);
    return notes;
  }

  const std::deque<OrderTable>& tables_;
  const TableSettings& settings_;
  const ScenarioRules& rules_;
  bool needs_year_;
  bool has_a_period_;
  DateConventions dates_;
  LoadUnit load_unit_;
  std::deque<RowParser> parsers_;
  InstanceBuilder builder_;
  OrderLines lines_;

  std::size_t table_ = 0;  // The one being read.
  std::string order_;
  std::map<std::pair<Time, std::uint32_t>, std::size_t> first_tables_;  // By release and lane.
  std::vector<Note> footers_;
  Count accepted_ = 0;
  Count filtered_ = 0;
  Count unshipped_ = 0;
  Count outside_ = 0;
  Count page_rows_ = 0;
  Count skipped_ = 0;
  std::string first_skipped_;
};

}  // namespace

Instance read_table_orders(const std::deque<OrderTable>& tables, const Scenario& scenario,
                           const ScenarioRules& rules, std::vector<Note>& notes) {
  std::ranges::for_each(tables, check_for_unused_columns);
  if (TableReader reader(tables, scenario, rules); reader.read_quickly())
    return std::move(reader).finish(notes);
  TableReader reader(tables, scenario, rules);
  reader.read_carefully();
  return std::move(reader).finish(notes);
}

}  // namespace batchsim
