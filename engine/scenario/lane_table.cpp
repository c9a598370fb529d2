#include "scenario/lane_table.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

#include "base/text.hpp"
#include "tables/amount.hpp"
#include "tables/clock_cell.hpp"
#include "tables/encoding.hpp"
#include "tables/side_table.hpp"

namespace batchsim {
namespace {

/// The unit of time that a word such as "days" names.
std::optional<Unit> unit_of_time(std::string_view word) {
  constexpr std::array<std::string_view, unit_names.size()> spellings{
      "us",
      "ms",
      "s sec secs second seconds",
      "min mins minute minutes minuten",
      "h hr hrs hour hours std stunde stunden heures horas",
      "d day days tag tage jours dias días"};
  const auto* found = std::ranges::find_if(
      spellings, [&](std::string_view names) { return is_one_of(word, names); });
  return found == spellings.end() ? std::nullopt
                                  : std::optional(static_cast<Unit>(found - spellings.begin()));
}

struct LaneTitle {
  const LaneColumn* column = nullptr;  // Null for one of the user's own.
  Units units = {};
  std::optional<Unit> time = {};
  std::string key = {};
};

LaneTitle read_lane_title(std::string_view title) {
  LaneTitle read;
  Words words = take_units(title, read.units);
  if (words.size() > 1 && (read.time = unit_of_time(words.back()))) words.pop_back();
  std::erase(words, "in");
  std::ranges::replace(words, std::string("maximum"), std::string("max"));
  read.key = column_key(joined(words, ""));
  if (read.key == "cost" && read.units.flat && has_part(column_key(title), "delivery"))
    read.key = "deliverycost";
  if (read.key == "openinghours" || read.key == "opening") read.key = "open";
  const auto* known = std::ranges::find(
      lane_columns, read.key, [](const LaneColumn& each) { return column_key(each.name); });
  if (known != lane_columns.end()) read.column = known;
  return read;
}

/// A title that is nearly one of ours is probably a slip.
void check_no_slip(std::string_view title, const std::string& key) {
  for (const LaneColumn& column : lane_columns) {
    const std::string known = column_key(column.name);
    const bool near = edit_distance(key, known) <= (known.size() + 1) / 4 ||
                      key.starts_with(known) || (key.size() > 2 && has_part(known, key));
    // The later columns are left out, so that tables with such titles of their own still open.
    if (near && is_one_of(column.name, "delivery_cost capacity max_wait open"))
      refuse("unknown column {}; did you mean {}?", quote(title), quote(column.name));
  }
}

class LaneTable {
 public:
  LaneTable(const std::string& path, const TableSettings& of_orders, std::vector<Note>& notes)
      : table_(path,
               {.key = "",
                .header_score =
                    [&](const SampleRow& row) {
                      return naming_columns(row, of_orders).empty() ? 0 : 1;
                    },
                .is_sure = [](const SampleRow&) { return true; }},
               {}, of_orders),
        names_(naming_columns(table_.header.value_or(SampleRow{}), of_orders)) {
    if (names_.empty())
      refuse("{}: there is no column 'lane', and none with the title of the orders' lanes",
             table_.file());
    const std::string place = table_.place(table_.header.value_or(SampleRow{}).line);
    for (std::size_t i = 0; i < table_.width(); ++i) {
      const bool names_lanes = std::ranges::count(names_, i) > 0;
      const LaneTitle title = names_lanes ? LaneTitle{} : read_lane_title(table_.name(i));
      if (title.column != nullptr &&
          (title.column->field == nullptr ||
           std::ranges::count(titles_, title.column, &LaneTitle::column) > 0))
        refuse("{}: column {} is there twice", place, quote(title.column->name));
      titles_.push_back(title);
      if (title.column == nullptr && !names_lanes && !table_.name(i).empty()) {
        check_it_is_harmless(i, title.key, place);
        notes.push_back({fmt::format("{}: column {} is not used", place, table_.title(i))});
      }
      if (title.column == nullptr || title.column->kind == LaneColumn::Kind::text) continue;
      for (const SampleRow& row : table_.rows) table_.look_for_mark(row.cell(i));
    }
  }

  std::vector<LaneRow> read() {
    std::vector<LaneRow> lanes;
    for (const SampleRow& row : table_.rows) {
      table_.check_titles(row);
      std::vector<std::string> parts;
      for (const std::size_t i : names_) parts.emplace_back(row.cell(i));
      LaneRow& lane = lanes.emplace_back(LaneRow{{lane_name(parts), table_.place(row.line)}});
      for (std::size_t i = 0; i < row.cells.size(); ++i) {
        const LaneColumn* column = titles_[i].column;
        if (column == nullptr || row.cells[i].empty() ||
            is_one_of(lower_case(row.cells[i]), "- – — n/a"))
          continue;
        const std::string where =
            fmt::format("{}: column {}", lane.lane.place, quote(column->name));
        lane.*column->field = {in_context(where, [&] { return plain(row.cells[i], titles_[i]); }),
                               where};
      }
    }
    return lanes;
  }

 private:
  /// A column of the user's own may stand for a rule, unless it is the same for all lanes or has
  /// remarks.
  void check_it_is_harmless(std::size_t column, const std::string& key,
                            const std::string& place) const {
    if (table_.is_ignored(column)) return;
    in_context(place, [&] { check_no_slip(table_.name(column), key); });
    if (!table_.varies(column) || is_free_text(table_.name(column))) return;
    std::vector<std::string> known;
    for (const LaneColumn& each : std::span(lane_columns).subspan(1)) known.emplace_back(each.name);
    refuse({"rules.ignore_column", "NAME", {table_.ignoring(column)}},
           "{}: column {} differs from lane to lane, and its title is none of {}", place,
           table_.title(column), joined(known, ", "));
  }

  /// The column `lane`, or else those with the titles of the orders' lanes.
  static std::vector<std::size_t> naming_columns(const SampleRow& row,
                                                 const TableSettings& of_orders) {
    for (const std::vector<std::string>& wanted : {{"lane"}, of_orders.lane_columns}) {
      std::vector<std::size_t> found;
      for (const std::string& title : wanted) {
        const auto cell = std::ranges::find(row.cells, column_key(title), column_key);
        if (cell != row.cells.end() && !read_decimal(title))
          found.push_back(static_cast<std::size_t>(cell - row.cells.begin()));
      }
      if (!found.empty() && found.size() == wanted.size()) return found;
    }
    return {};
  }

  /// As the setting of that name would be written.
  std::string plain(const std::string& cell, const LaneTitle& title) {
    using enum LaneColumn::Kind;
    const LaneColumn::Kind kind = title.column->kind;
    if (kind == text || first_number(cell).empty() || cell.starts_with('-')) return cell;
    if (kind == duration) {
      if (const auto span = read_elapsed(cell)) return to_string(*span);
      const std::string_view number = first_number(cell);
      const std::string_view word = trim({number.end(), std::string_view(cell).end()});
      const auto unit = word.empty() ? title.time : unit_of_time(lower_case(word));
      if (word == "D" || (!unit && !word.empty()) || number.data() != cell.data()) return cell;
      return to_string(Duration{table_.number(number), false, unit});
    }
    const auto [number, own] = kind == price ? read_price(cell) : read_load(cell);
    if (own.per || (kind == price && title.units.per))
      refuse("{} is a rate, which only a rate card can have", quote(cell));
    if (kind == price)
      currency_.take(own.currency.empty() ? title.units.currency : own.currency, cell);
    const std::string& unit = own.load.empty() ? title.units.load : own.load;
    return to_string(table_.number(number)) + (kind == load && !unit.empty() ? " " + unit : "");
  }

  SideTable table_;
  std::vector<std::size_t> names_;
  std::vector<LaneTitle> titles_;
  OneCurrency currency_;
};

}  // namespace

std::vector<LaneRow> read_lane_table(const std::string& path, const TableSettings& of_orders,
                                     std::vector<Note>& notes) {
  return LaneTable(path, of_orders, notes).read();
}

std::vector<LaneRow> lane_rows_of(const Scenario& scenario, std::vector<Note>& notes) {
  const RuleSettings& rules = scenario.rules;
  return rules.lanes && rules.lane_rows.empty()
             ? read_lane_table(rules.lanes->text, scenario.table, notes)
             : rules.lane_rows;
}

std::string lane_name(std::string_view written) {
  std::string name = composed(to_utf8(written));
  boost::replace_all(name, "\u00A0", " ");  // A no-break space makes no other destination.
  return name;
}

std::string lane_name(const std::vector<std::string>& parts) {
  const bool blank = std::ranges::all_of(parts, &std::string::empty);
  return blank ? "" : lane_name(trim(joined(parts, " / ")));
}

}  // namespace batchsim
