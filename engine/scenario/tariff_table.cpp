#include "scenario/tariff_table.hpp"

#include <filesystem>
#include <set>

#include "base/text.hpp"
#include "scenario/card/bands.hpp"
#include "scenario/lane_table.hpp"
#include "tables/order_table.hpp"

namespace batchsim {
namespace {

/// The tables that it opens are kept in the scenario, since a pipe can be opened only once.
std::optional<card::OrderLanes> lanes_of_orders(Scenario& scenario) {
  if (scenario.files.empty() && scenario.times.empty()) return std::nullopt;
  card::OrderLanes found;
  std::set<card::LaneCells> lanes;
  if (!scenario.lanes.empty()) found.titles = {"lane"};
  for (const Entry& lane : scenario.lanes) lanes.insert({lane.text});
  for (const std::string& file :
       scenario.table.lane_columns.empty() ? std::vector<std::string>() : scenario.files) {
    const OrderTable table(file, scenario.table, scenario.unit);
    scenario.opened.push_back(table.source);
    std::vector<std::size_t> columns;
    found.titles.clear();
    for (const std::string& name : scenario.table.lane_columns) {
      columns.push_back(
          in_context(table.traits().name, [&] { return find_column(table.sample, name); }));
      found.titles.emplace_back(table.sample.name(columns.back()));
    }
    card::LaneCells cells(columns.size());
    table.survey([&](const Rows& row) {
      for (std::size_t i = 0; i < columns.size(); ++i) cells[i] = row.cell(columns[i]);
      lanes.insert(cells);
      return true;
    });
  }
  found.lanes.assign(lanes.begin(), lanes.end());
  return found;
}

/// As "'Weight' as to, 'Cost' as base".
std::string reading_of(const card::Layout& layout) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < layout.titles.size(); ++i) {
    if (const card::Role role = layout.titles[i].role; role < card::Role::ignore)
      parts.push_back(
          fmt::format("{} as {}", layout.table.title(i), name_of(role, card::role_names)));
  }
  for (const auto& [role, what] :
       {std::pair(card::Role::lane_price, "lane"), {card::Role::band_price, "band"}}) {
    if (layout.has(role))
      parts.push_back("the prices of " + counted(std::ssize(layout.columns(role)), what) +
                      " side by side");
  }
  return joined(parts, ", ");
}

}  // namespace

Decimal lightest_consignment(std::span<const TariffRow> rows) {
  return std::ranges::min(rows, {}, [](const TariffRow& row) { return to_double(row.least()); })
      .least();
}

void use_tariff(Scenario& scenario, TariffTable card) {
  if (card.rows.empty()) refuse("{}: the rate card has no rows", card.name);
  std::vector<Decimal> prices;
  for (const auto& [lane, rows] : card.rows) prices.push_back(lightest_consignment(rows));
  if (!scenario.has("delivery_cost"))
    scenario.delivery_cost =
        std::ranges::min(prices, {}, [](Decimal price) { return to_double(price); });
  scenario.card = std::make_shared<const TariffTable>(std::move(card));
}

void read_tariff(Scenario& scenario, bool for_its_orders, std::vector<Note>& notes) {
  for (const char* key : {"tariff_sheet", "tariff_column", "tariff_where"}) {
    if (scenario.has(key) && !scenario.tariff)
      refuse({"tariff", "FILE"}, "{}: there is no rate card", scenario.places.at(key));
  }
  if (!scenario.tariff || scenario.card) return;
  card::Layout layout(
      scenario, [&] { return for_its_orders ? lanes_of_orders(scenario) : std::nullopt; }, notes);
  card::Offers offers = card::read_offers(layout);
  const auto rows = card::settle_bands(layout, offers, notes);
  const SideTable& table = layout.table;
  TariffTable card{
      table.file(),
      {},
      offers.unit.name(),
      std::filesystem::absolute(scenario.tariff.value_or(Entry{}).text).lexically_normal(),
      offers.currency.name(),
      scenario.tariff_table};
  std::vector<card::LaneCells> keys;
  keys.reserve(rows.size());
  for (const auto& lane : rows) keys.push_back(lane.first);
  const bool as_written = layout.literal && layout.lanes.knows_no_orders();
  for (const card::LaneCells& key : as_written ? keys : std::vector<card::LaneCells>()) {
    std::vector<TariffRow>& all = card.rows[key == card::LaneCells{"*"} ? "" : lane_name(key)];
    all.insert(all.end(), rows.at(key).begin(), rows.at(key).end());
  }
  for (const auto& [name, own] :
       layout.lanes.match(as_written ? std::vector<card::LaneCells>() : keys)) {
    for (const card::LaneCells& key : own)
      card.rows[name].insert(card.rows[name].end(), rows.at(key).begin(), rows.at(key).end());
  }
  if (!layout.literal)
    notes.push_back({fmt::format("read the rate card {}: {}", card.name, reading_of(layout))});
  for (const std::size_t i : layout.columns(card::Role::unknown))
    notes.push_back(
        {fmt::format("{}: column {} is not used",
                     table.place(table.header.value_or(SampleRow{}).line), table.title(i))});
  use_tariff(scenario, std::move(card));
}

}  // namespace batchsim
