#include "scenario/card/layout.hpp"

#include "base/text.hpp"
#include "tables/table_columns.hpp"

namespace batchsim::card {
namespace {

constexpr std::string_view own_titles = "lane from to base rate minimum included";
const Remedy name_a_role{"tariff_column", "COLUMN=ROLE"};

std::ptrdiff_t filled_cells(const SampleRow& row) {
  return std::ssize(row.cells) - std::ranges::count(row.cells, "");
}

bool is_a_price(std::string_view cell) {
  if (first_number(cell).empty()) return false;
  try {
    return read_cell_number(read_price(cell).number).has_value();
  } catch (const InputError&) {
    return false;
  }
}

bool is_a_load_with_its_unit(std::string_view cell) {
  return read_band(cell) && !load_unit_in(cell).empty();
}

bool has_a_number(const SampleRow& row) {
  return std::ranges::any_of(row.cells, [](const std::string& cell) {
    return is_a_price(cell) || (read_band(cell) && !first_number(cell).empty());
  });
}

/// As "Postcode,1,2,3,4" over the prices for so many pallets.
bool counts_units(const SampleRow& row) {
  for (std::size_t i = 1; i < row.cells.size(); ++i) {
    if (row.cells[i] != std::to_string(i)) return false;
  }
  return row.cells.size() > 3 && first_number(row.cells[0]).empty();
}

/// A header names a price, or is a grid's: a load with other titles, or several bands or zones.
int header_score(const SampleRow& row, const std::vector<Condition>& roles) {
  int known = 0;
  int across = 0;
  bool enough = false;
  for (const std::string& cell : row.cells) {
    if (cell.empty()) continue;
    const Title title = read_title(cell);
    const bool named = std::ranges::count(roles, column_key(cell), [](const Condition& each) {
                         return read_decimal(each.column) ? "\n" : column_key(each.column);
                       }) > 0;
    known += named ? 100 : title.role != Role::unknown ? 2 : 0;
    across += (title.band && !is_a_price(cell)) || lower_case(cell).starts_with("zon") ? 1 : 0;
    enough = enough || named || is_price(title.role) ||
             (title.role != Role::unknown && filled_cells(row) > 1);
  }
  if (counts_units(row)) return known + static_cast<int>(row.cells.size());
  const bool data = std::ranges::any_of(row.cells, is_a_price) && known == 0;
  return enough || (across > 1 && !data) ? known + std::min(across, 1) : 0;
}

bool has_own_titles(const SampleRow& row) {
  return std::ranges::all_of(row.cells,
                             [](const std::string& cell) {
                               return is_one_of(column_key(cell), own_titles) ||
                                      read_title(cell).role == Role::unknown;
                             }) &&
         std::ranges::any_of(row.cells, [](const std::string& cell) {
           return is_one_of(column_key(cell), "base rate minimum");
         });
}

/// A line such as "Weight (lb)" under rows of ounces gives the unit of that column from there on.
bool changes_units(const SampleRow& row, const SideTable& table,
                   std::map<std::size_t, std::string>& units) {
  bool any = false;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const Title title = read_title(row.cells[i]);
    if (!is_load(title.role) || title.units.load.empty() ||
        !is_load(read_title(table.name(i)).role))
      continue;
    units[i] = title.units.load;
    any = true;
  }
  return any;
}

}  // namespace

std::optional<Units> only_units(std::string_view cell) {
  Units units;
  const Words rest = take_units(cell, units);
  units.flat = units.flat || (rest.size() == 1 && is_one_of(rest[0], "flat fixed pauschal"));
  const bool some = units.flat || units.per || !units.currency.empty() || !units.load.empty();
  return some && (rest.empty() || (units.flat && rest.size() == 1)) ? std::optional(units)
                                                                    : std::nullopt;
}

bool is_dash(std::string_view cell) { return is_one_of(cell, "- -- \u2013 \u2014"); }

bool has_no_price(std::string_view cell) {
  const std::string key = column_key(cell);
  return is_one_of(key, "na poa tbd tba x call ask") ||
         has_one_of(key,
                    "request quot contact available notserv noservice anfrage demande devis "
                    "consult aanvraag");
}

Layout::Layout(const Scenario& scenario, const std::function<std::optional<OrderLanes>()>& orders,
               std::vector<Note>& notes)
    : table(
          scenario.tariff.value_or(Entry{}).text,
          {.key = "tariff",
           .header_score =
               [&](const SampleRow& row) { return header_score(row, scenario.tariff_table.roles); },
           .is_sure = has_own_titles},
          scenario.tariff_table, scenario.table),
      notes_(notes) {
  const SideSettings& own = scenario.tariff_table;
  notes.insert(notes.end(), table.notes().begin(), table.notes().end());
  if (!table.header && !own.roles.empty()) {  // Its columns are named by their numbers.
    const bool headed = !table.rows.empty() && !has_a_number(table.rows[0]);
    table.header = headed ? table.rows[0] : SampleRow{};
    table.header->cells.resize(table.width());
    if (headed) table.rows.erase(table.rows.begin());
  }
  if (!table.header)
    refuse(name_a_role, "{}: a rate card needs a column of prices, such as base, rate or minimum",
           table.file());
  join_a_second_header();
  literal = own.roles.empty() && has_own_titles(table.header.value_or(SampleRow{}));
  for (const SampleRow& line : table.above) take_units(joined(line.cells, " "), heading);
  if (heading.load.empty() || !heading.per) heading = {};
  if (const auto row = std::ranges::find_if(table.above, has_amounts);
      row != table.above.end() && own.roles.empty())
    refuse({"tariff_column", "COLUMN=ROLE for a column of the header, to pass over that line"},
           "{}: this line has amounts, but lies above what seems to be the rate card's header, on "
           "line {}",
           table.place(row->line), table.header->line);
  take_out_remarks();
  if (table.rows.empty()) refuse("{}: the rate card has no rows", table.file());
  read_titles(own.roles);

  const bool only_numbers = std::ranges::none_of(titles, [](const Title& title) {
    return title.role == Role::unknown || title.role == Role::lane_price ||
           title.role == Role::lane;
  });
  if (!only_numbers && (!literal || has(Role::unknown))) lanes = LaneMatcher(orders());
  if (literal && has(Role::lane)) {
    lanes = LaneMatcher(std::nullopt);
    named_ = columns(Role::lane);
  }
  lanes.find_columns(table, titles, named_);
  fill_down();
  check_it_is_one_table(table.keep_where(own.where));
  find_roles_by_cells();
  check_roles();
}

std::vector<std::size_t> Layout::columns(Role role) const {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < titles.size(); ++i) {
    if (titles[i].role == role) found.push_back(i);
  }
  return found;
}

/// The row under the header may have the columns' units, or the titles under one that spans them.
void Layout::join_a_second_header() {
  if (table.rows.empty() || !table.header) return;
  std::vector<std::string>& names = table.header->cells;
  const SampleRow& next = table.rows[0];
  bool units = false;
  bool spanned = false;
  bool gap = false;
  for (std::size_t i = 0; i < names.size(); ++i) {
    units = units || only_units(next.cell(i));
    spanned = spanned || (i > 0 && names[i].empty() && !next.cell(i).empty());
    gap = gap ||
          (!spanned && !names[i].empty() && (next.cell(i).empty() || next.cell(i) == names[i]));
  }
  const bool words = std::ranges::all_of(next.cells, [](const std::string& cell) {
    return first_number(cell).empty() || only_units(cell);
  });
  if ((units && words) || (spanned && (gap || words))) {
    std::string over;
    for (std::size_t i = 0; i < names.size(); ++i) {
      const std::string_view cell = next.cell(i);
      if (!names[i].empty()) over = names[i];
      if (cell.empty() || is_dash(cell) || cell == names[i]) continue;
      const bool says_it_again = column_key(cell).starts_with(column_key(over).substr(0, 4));
      names[i] = !spanned        ? fmt::format("{} ({})", over, cell)
                 : says_it_again ? std::string(cell)
                                 : fmt::format("{} {}", over, cell);
    }
    table.rows.erase(table.rows.begin());
  }
  for (std::size_t i = 0; i < names.size() && !table.above.empty(); ++i) {
    const SampleRow& upper = table.above.back();
    if (names[i].empty() && filled_cells(upper) > 1) names[i] = upper.cell(i);
  }
}

/// Rows of words between the prices are headings, and become a column of that name.
void Layout::take_out_remarks() {
  const SampleRow header = table.header.value_or(SampleRow{});
  const auto is_words = [&](const SampleRow& row) {
    const auto at = [&](std::string_view cell) { return read_title(cell).role; };
    const bool priced = std::ranges::any_of(row.cells, [&](const std::string& cell) {
      return !cell.empty() && filled_cells(row) > 1 &&
             is_price(at(table.name(static_cast<std::size_t>(&cell - row.cells.data()))));
    });
    return !has_a_number(row) && (!priced || !literal) && table.width() > 1;
  };
  std::string heading_now =
      table.above.empty() ? "" : std::string(trim(joined(table.above.back().cells, " ")));
  std::vector<SampleRow> prices;
  std::vector<std::string> headings;
  std::vector<SampleRow> remarks;
  std::map<std::size_t, std::string> units;
  Count other_header = 0;
  bool sections = false;
  for (SampleRow& row : table.rows) {
    row.cells.resize(table.width());
    if (row.cells == header.cells) {
      other_header = 0;
      continue;
    }
    if (is_words(row) && changes_units(row, table, units)) continue;
    for (const auto& [i, unit] : units) {
      if (!row.cells[i].empty() && is_digit(row.cells[i].back())) row.cells[i] += " " + unit;
    }
    if (is_words(row)) {
      heading_now = trim(joined(row.cells, " "));
      remarks.push_back({row.line, {heading_now}});
      if (filled_cells(row) > 1 && header_score(row, {}) > 0) other_header = row.line;
      continue;
    }
    sections = sections || !remarks.empty();
    remarks.clear();
    if (other_header > 0) under_other_headers_[row.line] = other_header;
    headings.push_back(heading_now);
    prices.push_back(std::move(row));
  }
  for (const SampleRow& remark : std::span(remarks).first(std::min<std::size_t>(remarks.size(), 5)))
    notes_.push_back({fmt::format("{}: left out the remark {}", table.place(remark.line),
                                  quote(remark.cells[0]))});
  table.rows = std::move(prices);
  if (!sections || !table.header) return;
  for (std::size_t i = 0; i < headings.size(); ++i) table.rows[i].cells.push_back(headings[i]);
  table.header->cells.emplace_back("heading");
  table.kinds.emplace_back();
}

void Layout::read_titles(const std::vector<Condition>& roles) {
  const std::vector<std::string> names = table.header.value_or(SampleRow{}).cells;
  for (std::size_t i = 0; i < table.width(); ++i) {
    Title& title = titles.emplace_back(read_title(table.name(i)));
    const std::vector<std::string> cells = table.values(i);
    const auto holds_a_load = [](const std::string& cell) { return !first_number(cell).empty(); };
    // "From" and "To" may be places, and a grid's corner may be blank.
    if (is_load(title.role) && !literal && std::ranges::none_of(cells, holds_a_load) &&
        std::ranges::any_of(cells, [](auto& cell) {
          return !cell.empty() && is_letter(cell[0]) && cell != "unlimited";
        }))
      title = {};
    // A corner such as "Zones" may name the titles beside it, and not the loads below it.
    if (i == 0 && title.role == Role::lane && !literal &&
        2 * std::ranges::count_if(cells, is_a_load_with_its_unit) > std::ssize(cells))
      title.role = Role::band;
    if (i == 0 && title.role == Role::unknown && counts_units({0, names})) title.role = Role::lane;
    if (i > 0 && title.band && counts_units({0, names}))
      title.band->from = title.band->to;  // A part of one costs as one.
    if (i == 0 && table.name(i).empty() && roles.empty())
      title.role =
          std::ranges::all_of(cells, [](auto& cell) { return read_band(cell).has_value(); })
              ? Role::band
              : Role::lane;
  }
  for (Title& title : titles) {
    const bool beside_max = std::ranges::count(names, "max", column_key) > 0;
    if (title.could_be_from && !has(Role::from) &&
        (beside_max || columns(Role::minimum).size() > 1))
      title.role = Role::from;
  }

  for (const Condition& given : roles) {
    const Role role = given.value == "price" ? Role::base : in_context(table.file(), [&] {
      return parse_choice<Role>("role", given.value, role_names);
    });
    if (given.column == "*") {
      rest_ = role;
      continue;
    }
    const std::size_t i =
        in_context(table.file(), [&] { return find_column(table, given.column); });
    named_.push_back(i);
    titles[i].role = role;
    titles[i].could_be_base = false;
    if (role == Role::base) titles[i].units = {titles[i].units.currency};
  }
  for (std::size_t i = 0; i < titles.size(); ++i) {
    // A column that the user has named puts aside any other whose title suggests its role.
    const auto same = [&](std::size_t named) {
      return named != i && titles[named].role == titles[i].role;
    };
    if (std::ranges::count(named_, i) == 0 && std::ranges::any_of(named_, same)) titles[i] = {};
  }
}

/// A lane is left blank on rows for all lanes too. Those come last, and start their bands anew.
void Layout::fill_down() {
  const auto load = std::ranges::find_if(titles, is_load, &Title::role);
  const auto load_in = [&](const SampleRow& row) {
    const auto number = load == titles.end()
                            ? std::nullopt
                            : read_cell_number(first_number(
                                  row.cell(static_cast<std::size_t>(load - titles.begin()))));
    return number ? to_double(*number) : load == titles.end() ? 0 : HUGE_VAL;
  };
  const auto names_a_lane = [&](const SampleRow& row) {
    return std::ranges::any_of(lanes.columns(),
                               [&](std::size_t i) { return !row.cell(i).empty(); });
  };
  std::vector<std::size_t> labels;
  for (const std::size_t i : columns(Role::unknown)) {
    if (!is_free_text(table.name(i)) && std::ranges::none_of(table.values(i), is_a_price))
      labels.push_back(i);
  }
  const auto last_named =
      std::ranges::find_if(table.rows.rbegin(), table.rows.rend(), names_a_lane);
  Count filled = 0;
  for (auto row = table.rows.begin() + 1; row != table.rows.end(); ++row) {
    const SampleRow& before = row[-1];
    const bool other_label = std::ranges::any_of(labels, [&](std::size_t i) {
      return !row->cell(i).empty() && row->cell(i) != before.cell(i);
    });
    for (const std::size_t i : labels)
      row->cells[i] = row->cells[i].empty() ? before.cells[i] : row->cells[i];
    if (literal || !(names_a_lane(*row) || other_label || load_in(*row) > load_in(before) ||
                     (row < last_named.base() && load != titles.end())))
      continue;
    for (const std::size_t i : lanes.columns()) {
      if (!row->cells[i].empty()) break;
      row->cells[i] = before.cells[i];
      filled += row->cells[i].empty() ? 0 : 1;
    }
  }
  if (filled > 0)
    notes_.push_back(
        {fmt::format("{}: {} taken to be the one above; a row for all lanes has '*' there",
                     table.file(), counted(filled, "blank lane is", "blank lanes are"))});
}

/// `chosen` are the columns that the user has set conditions on.
void Layout::check_it_is_one_table(const std::vector<std::size_t>& chosen) const {
  for (const SampleRow& row : table.rows) {
    if (const auto found = under_other_headers_.find(row.line); found != under_other_headers_.end())
      refuse({"tariff_where",
              fmt::format("'heading!={}' to leave it out", printable(row.cells.back()))},
             "{}: another table starts here, with other columns", table.place(found->second));
  }
  for (const std::size_t i : columns(Role::unknown)) {
    if (has_one_of(column_key(table.name(i)), "active enabled disabled deleted status") &&
        std::ranges::count(chosen, i) == 0 && table.values(i).size() > 1)
      refuse({"tariff_where", fmt::format("'{}=VALUE'", printable(table.name(i)))},
             "{}: some rows may not be in force; column {} has {}", table.file(), table.title(i),
             table.some_values(i));
  }
}

/// A grid's columns of prices have bands or lanes for titles.
void Layout::find_roles_by_cells() {
  const bool has_loads = std::ranges::any_of(titles, is_load, &Title::role);
  const bool has_prices = has(Role::base) || std::ranges::any_of(titles, [](const Title& title) {
                            return title.role == Role::rate && !title.additional;
                          });
  for (const std::size_t i : columns(Role::unknown)) {
    Title& title = titles[i];
    const std::vector<std::string> cells = table.values(i);
    const auto empty = [](const std::string& cell) { return cell.empty() || is_dash(cell); };
    const bool prices = std::ranges::any_of(cells, is_a_price) && !is_harmless(table.name(i));
    if (std::ranges::all_of(cells, empty)) {
      title.role = Role::ignore;
    } else if (std::ranges::all_of(cells,
                                   [&](auto& cell) { return empty(cell) || only_units(cell); })) {
      title.role = Role::units;
    } else if (prices && title.band && !has_loads && !literal) {
      title.role = Role::band_price;
    } else if (rest_) {
      title.role = *rest_;
    } else if (prices && has_loads && !has_prices && !has(Role::lane) && !table.name(i).empty()) {
      title.role = Role::lane_price;
    }
  }
  for (const std::size_t i :
       has(Role::band_price) ? columns(Role::unknown) : std::vector<std::size_t>()) {
    const std::string key = column_key(table.name(i));  // As air freight has them.
    if (key == "m") titles[i].role = Role::minimum;
    if (is_one_of(key, "n normal")) titles[i] = {.role = Role::band_price, .band = read_band("+0")};
  }
  std::vector<std::string> lane_titles;
  for (const std::size_t i : columns(Role::lane_price)) lane_titles.emplace_back(table.name(i));
  if (!lane_titles.empty()) lanes.add_titles(lane_titles);
}

void Layout::check_roles() const {
  const std::string place = table.place(table.header.value_or(SampleRow{}).line);
  for (std::size_t i = 0; i < titles.size(); ++i) {
    const Role role = titles[i].role;
    const std::string name =
        table.name(i).empty() ? std::to_string(i + 1) : printable(table.name(i));
    if (role >= Role::from && role <= Role::included && columns(role)[0] != i)
      refuse({"tariff_column", fmt::format("'{}=ROLE', or =ignore", name)},
             "{}: the columns {} and {} both stand for {}", place, table.title(columns(role)[0]),
             table.title(i), quote(name_of(role, role_names)));
    if (role != Role::unknown) continue;
    for (const std::string_view known : split(own_titles, " ")) {
      const std::string key = column_key(table.name(i));
      if (known.size() > 2 && key != known && edit_distance(key, known) <= known.size() / 4 &&
          !is_one_of(key, "date case line"))
        refuse(name_a_role, "{}: unknown column {}; did you mean {}?", place, table.title(i),
               quote(known));
    }
    for (const SampleRow& row : table.rows) {
      const std::string_view cell = row.cell(i);
      if (table.name(i).empty() && !cell.empty() && named_.empty())
        refuse("{}: {} lies under no column; put a cell that has commas in quotes",
               table.place(row.line), quote(cell));
      Units units;
      take_units(cell, units);
      const bool amount =
          is_a_price(cell) && cell.find_first_of("123456789") != std::string_view::npos;
      const bool in_words =
          !first_number(cell).empty() && (has_part(cell, "%") || !units.currency.empty());
      if (!is_harmless(table.name(i)) && (amount || in_words || (units.per && !units.load.empty())))
        refuse(
            {"tariff_column", fmt::format("'{}=ROLE', with one of {}", name,
                                          joined({role_names.begin(), role_names.end()}, ", "))},
            "{}: column {} may bear on the price, since it has {}, and its title does not say how",
            place, table.title(i), quote(cell));
    }
  }
  if (std::ranges::none_of(titles, is_price, &Title::role))
    refuse(name_a_role, "{}: a rate card needs a column of prices, such as base, rate or minimum",
           place);
}

}  // namespace batchsim::card
