#include "tables/column_roles.hpp"

#include <set>

#include "base/text.hpp"
#include "tables/encoding.hpp"
#include "tables/placeholder.hpp"
#include "tables/time_evidence.hpp"

namespace batchsim {
namespace {

// Parts of titles, in English, German, French, Spanish, Portuguese, Italian, Dutch, Polish,
// Russian, Chinese and Japanese. In each list the earlier ones are the stronger evidence.
constexpr std::string_view placed_words =
    "placed ordered orderdate ordertime purchase created bestell auftrag commande pedido compra "
    "ordine bestel zamów заказ 下单 "
    "订单 注文 受注 order erstellt erdat invoice rechnung paid time date datum fecha data дата";
constexpr std::string_view shipped_words =
    "shipped dispatch despatch shipdate shipping shipment ship fulfilled versand versend "
    "warenausgang wadat expédi expedi envío envio "
    "enviado despacho spedi verzend wysył отгруз отправ 发货 出荷 発送 carrier pickup departure "
    "sent left";
constexpr std::string_view due_words =
    "deadline shipby duedate due latest promis limit fällig faellig termin échéance vencim prazo "
    "scadenza срок 截止 最晚 納期";
constexpr std::string_view other_time_words =
    "estimated expected planned scheduled request updated modified cancel return birth approved "
    "geplant prevu prévu 预计";
constexpr std::string_view arrival_words =
    "deliver arriv received geliefert livr entreg consegn достав 送达 配達";
constexpr std::string_view order_words =
    "orderid orderno ordernumber ordernr invoiceno auftrag bestell commande pedido ordine bestel "
    "zamów заказ 订单 注文 受注 vbeln order invoice";
constexpr std::string_view no_order_words =
    "status type line item total qty quant date time priority channel source region country city "
    "state value amount weight position zip 状态";
constexpr std::string_view lane_words =
    "lane depot route tour destination ziel destin carrier spediteur transporteur transportista "
    "region région zone zona country land pays país "
    "pais paese kraj state province provincia estado warehouse lager entrepôt almacén magazzino "
    "city stadt ville ciudad cidade città регион город склад 省 国家 仓库 都道府県 配送先";
constexpr std::string_view load_words =
    "weight gewicht poids peso waga вес 重量 pallet palett volume cbm load kg lbs";
constexpr std::string_view status_words =
    "status statut état estado situação stato статус 状态 状態 ステータス";
constexpr std::string_view cancelled_words =
    "cancel storn annul anul void geannuleerd отмен 取消 キャンセル";

constexpr Count rows_looked_at = 20'000;
constexpr std::size_t most_values = 1000;
constexpr std::size_t most_lanes = 200;

/// The place in the list of the first word that the key has, or nothing.
std::optional<std::size_t> rank_in(std::string_view words, std::string_view key) {
  const std::vector<std::string_view> all = split(words, " ");
  const auto found = std::ranges::find_if(
      all, [&](std::string_view word) { return has_part(key, column_key(word)); });
  return found == all.end() ? std::nullopt
                            : std::optional(static_cast<std::size_t>(found - all.begin()));
}

ColumnRoles profile(const OrderTable& table) {
  const TableSample& sample = table.sample;
  ColumnRoles found;
  for (std::size_t i = 0; i < sample.kinds.size(); ++i) {
    const bool unique = sample.header && !sample.name(i).empty() &&
                        std::ranges::count(sample.header->cells, sample.name(i)) == 1;
    found.columns.push_back(
        {unique ? std::string(sample.name(i)) : std::to_string(i + 1), sample.kinds[i]});
  }
  table.survey([&](const Rows& row) {
    for (std::size_t i = 0; i < found.columns.size(); ++i) {
      ColumnProfile& column = found.columns[i];
      if (says_none(row.cell(i))) continue;
      ++column.filled;
      if (column.kind == CellKind::blank) column.kind = kind_of(row.cell(i));
      if (column.values.size() < most_values && ++column.values[to_utf8(row.cell(i))] == 1 &&
          column.examples.size() < 3)
        column.examples.push_back(to_utf8(row.cell(i)));
    }
    return ++found.rows < rows_looked_at;
  });
  return found;
}

class RoleGuesser {
 public:
  explicit RoleGuesser(const OrderTable& table) : table_(table), found_(profile(table)) {
    const TableSettings& given = table.settings;
    for (const auto& names :
         {given.time_columns, given.shipped_columns, given.due_columns, given.lane_columns}) {
      for (const std::string& name : names) taken_.insert(find_column(table.sample, name));
    }
  }

  ColumnRoles guess() && {
    const auto is_a_fact = [&](std::size_t i) {
      return is_time(i) && !says(i, due_words) && !says(i, other_time_words);
    };
    const auto shipped = choose(shipped_words, is_a_fact);
    const auto due = choose(due_words, [&](std::size_t i) { return is_time(i); });
    guess_placed([&](std::size_t i) { return is_a_fact(i) && !says(i, arrival_words); });
    add_time("orders.shipped_column", shipped, "its title speaks of shipping, and it holds times");
    if (const auto arrival = shipped ? std::nullopt : choose(arrival_words, is_a_fact))
      found_.guesses.push_back(
          {"orders.shipped_column",
           {column(*arrival).name},
           "this seems to be when orders arrived, and no column says when they left",
           false,
           false});
    add_time("orders.due_column", due, "its title speaks of a deadline, and it holds times");
    guess_status();
    guess_order_and_lane();
    add("orders.load_column", choose(load_words, [&](std::size_t i) { return holds_loads(i); }),
        "its title speaks of a load, and it holds amounts");
    return std::move(found_);
  }

 private:
  const ColumnProfile& column(std::size_t i) const { return found_.columns[i]; }
  bool says(std::size_t i, std::string_view words) const {
    return rank_in(words, column_key(table_.sample.name(i))).has_value();
  }
  bool is_time(std::size_t i) const {
    return column(i).kind == CellKind::date ||
           (column(i).kind == CellKind::number && !dated() &&
            hints_at_time(table_.sample.name(i))) ||
           (column(i).kind == CellKind::number && !dated() &&
            is_one_of(column_key(table_.sample.name(i)), "shipped due placed"));
  }
  bool dated() const {
    return std::ranges::count(found_.columns, CellKind::date, &ColumnProfile::kind) > 0;
  }
  bool holds_loads(std::size_t i) const {
    return !column(i).examples.empty() && column(i).kind != CellKind::date &&
           !says(i, "price cost unit upload") &&
           std::ranges::all_of(column(i).examples,
                               [](const std::string& cell) { return is_digit(cell[0]); });
  }

  /// Takes the free column that passes the test and has the earliest of the words in its title.
  std::optional<std::size_t> choose(std::string_view words,
                                    const std::function<bool(std::size_t)>& test) {
    std::optional<std::pair<std::size_t, std::size_t>> best;
    for (std::size_t i = 0; i < found_.columns.size(); ++i) {
      const auto rank = rank_in(words, column_key(table_.sample.name(i)));
      if (rank && !taken_.contains(i) && test(i) && (!best || *rank < best->first))
        best = {*rank, i};
    }
    if (best) taken_.insert(best->second);
    return best ? std::optional(best->second) : std::nullopt;
  }

  void add(const std::string& key, std::optional<std::size_t> chosen, const std::string& why) {
    if (chosen) found_.guesses.push_back({key, {column(*chosen).name}, why});
  }

  void add_time(const std::string& key, std::optional<std::size_t> chosen, const std::string& why) {
    add(key, chosen, why);
    if (!chosen || !holds_only_days(table_.sample, *chosen)) return;
    // The column after a date is its likeliest clock.
    for (std::size_t step = 1; step < found_.columns.size(); ++step) {
      const std::size_t clock = (*chosen + step) % found_.columns.size();
      if (taken_.contains(clock) || looks_like_clock(table_.sample, clock, *chosen) < 2 ||
          (step > 1 && key != "orders.time_column"))
        continue;
      taken_.insert(clock);
      found_.guesses.back().values.push_back(column(clock).name);
      found_.guesses.back().why += "; the second column has the time of day";
      return;
    }
  }

  void guess_placed(const std::function<bool(std::size_t)>& test) {
    if (!table_.settings.time_columns.empty()) return;
    std::optional<std::size_t> placed = choose(placed_words, test);
    std::string why = "its title speaks of ordering or of a time, and it holds times";
    std::vector<std::string> others;
    for (std::size_t i = 0; i < found_.columns.size(); ++i) {
      if (taken_.contains(i) || column(i).kind != CellKind::date) continue;
      if (placed) others.push_back(column(i).name);
      if (placed) continue;
      taken_.insert((placed = i).value());
      why = "it is the first column of dates";
    }
    add_time("orders.time_column", placed, why);
    if (others.empty()) return;
    found_.guesses.back().why += ". Other columns have dates too: " + some_of(others);
    found_.guesses.back().settled = false;
  }

  void guess_status() {
    const auto cancelled_in = [&](std::size_t i) {
      std::vector<std::string> tests;
      for (const auto& [value, rows] : column(i).values) {
        if (rank_in(cancelled_words, column_key(value)))
          tests.push_back(column(i).name + "!=" + value);
      }
      return tests;
    };
    const auto cancels = [&](std::size_t i) {
      return column(i).values.size() <= 30 && !cancelled_in(i).empty();
    };
    std::vector<std::string> tests;
    while (const auto status = choose(status_words, cancels))
      std::ranges::copy(cancelled_in(*status), std::back_inserter(tests));
    if (!tests.empty())
      found_.guesses.push_back({"orders.where", tests, "those rows seem to be cancelled orders"});
  }

  void guess_order_and_lane() {
    const auto names_orders = [&](std::size_t i) {
      const std::size_t enough =
          std::min(most_values, static_cast<std::size_t>(found_.rows / 50 + 2));
      return column(i).kind != CellKind::date && column(i).filled == found_.rows &&
             column(i).values.size() >= enough && !says(i, no_order_words);
    };
    const auto is_numbered = [](const std::string& cell) {
      return cell.size() > 1 && cell[0] == '#' && is_digit(cell.back());
    };
    if (const auto titled = choose(order_words, names_orders)) {
      add("orders.order_column", titled,
          "its title speaks of an order's number; rows that share one count once");
    } else if (names_orders(0) && std::ranges::all_of(column(0).examples, is_numbered)) {
      add("orders.order_column", 0,
          "it holds numbers like an order's; rows that share one count once");
    }
    const auto few_values = [&](std::size_t i) {
      const std::size_t values = column(i).values.size();
      return column(i).kind != CellKind::date && values > 1 && values <= most_lanes &&
             2 * column(i).filled > found_.rows && !says(i, "status bill cost price");
    };
    if (const auto lane = choose(lane_words, few_values))
      return add("orders.lane_column", lane,
                 fmt::format("its title speaks of a destination or a carrier, and it has {} values",
                             column(*lane).values.size()));
    std::vector<std::string> possible;
    for (std::size_t i = 0; i < found_.columns.size(); ++i) {
      if (!taken_.contains(i) && column(i).kind == CellKind::text && few_values(i))
        possible.push_back(column(i).name);
    }
    if (!possible.empty())
      found_.guesses.push_back({"orders.lane_column",
                                {possible[0]},
                                "all orders are taken to share their vehicles. If they do not, "
                                "these columns have few values: " +
                                    some_of(possible),
                                false,
                                false});
  }

  const OrderTable& table_;
  ColumnRoles found_;
  std::set<std::size_t> taken_;
};

}  // namespace

ColumnRoles guess_roles(const OrderTable& table) { return RoleGuesser(table).guess(); }

}  // namespace batchsim
