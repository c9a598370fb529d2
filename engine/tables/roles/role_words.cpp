#include "tables/roles/role_words.hpp"

#include "base/text.hpp"
#include "tables/table_sample.hpp"

namespace batchsim {
namespace {

/// The starts of words, for each topic in turn, with the strongest first. They are English, German,
/// French, Spanish, Portuguese, Italian, Dutch, Polish, Russian, Chinese and Japanese.
constexpr auto topic_words = std::to_array<std::string_view>(
    {"placed ordered orderdate ordertime purchase created bestel auftrag commande pedido compra "
     "ordine zamów заказ 下单 订单 注文 受注 order erstellt erdat invoice rechnung paid",
     "time date datum fecha data дата hora utc",
     "ship dispatch despatch fulfilled versand versend warenausgang wadat expédi expedi envío "
     "envio enviado despacho spedi verzend wysył отгруз отправ 发货 出荷 発送 carrier pickup "
     "departure sent left",
     "actual",
     "deadline shipby due latest promis limit fällig faellig termin échéance vencim prazo scadenza "
     "срок 截止 最晚 納期",
     "estimated expected planned scheduled request updated modified cancel return birth approved "
     "geplant prevu prévu 预计",
     "deliver arriv received geliefert livr entreg consegn достав 送达 配達",
     "order auftrag bestel commande pedido ordine zamów заказ 订单 注文 受注 vbeln invoice",
     "status type line item total qty quant date time priority channel source value amount weight "
     "position",
     "lane route depot tour destin ziel carrier spediteur transporteur transportista region région "
     "zone zona country land pays país pais paese kraj state provinc estado warehouse lager "
     "entrepôt almacén magazzino postcode city stadt ville ciudad cidade città регион город склад "
     "省 国家 仓库 都道府県 配送先",
     "weight gewicht poids peso waga вес 重量 pallet palett volume cbm load kg lbs",
     "status statut état estado situação stato статус 状态 状態 ステータス",
     "cancel storn annul anul void geannuleerd отмен 取消 キャンセル"});

std::vector<std::string_view> words_of(Topic topic) {
  return split(topic_words.at(static_cast<std::size_t>(topic)), " ");
}

/// In lower case. "actualShip_date" has three.
std::vector<std::string> words_in(std::string_view title) {
  std::string spaced;
  for (std::size_t i = 0; i < title.size(); ++i) {
    const char c = title[i];
    if (i > 0 && to_lower(c) != c && is_letter(title[i - 1]) &&
        to_lower(title[i - 1]) == title[i - 1])
      spaced += ' ';
    spaced += is_letter(c) || (c & 0x80) != 0 ? c : ' ';
  }
  std::vector<std::string> words;
  for (const std::string_view word : split(spaced, " ")) words.push_back(column_key(word));
  return words;
}

bool is_word_of(std::string_view word, Topic topic) {
  return std::ranges::any_of(words_of(topic),
                             [&](std::string_view start) { return word.starts_with(start); });
}

}  // namespace

std::optional<std::size_t> rank_of(std::string_view title, Topic topic) {
  const std::string key = column_key(title);
  const std::vector<std::string_view> words = words_of(topic);
  const auto found =
      std::ranges::find_if(words, [&](std::string_view word) { return has_part(key, word); });
  return found == words.end() ? std::nullopt
                              : std::optional(static_cast<std::size_t>(found - words.begin()));
}

bool speaks_only_of(std::string_view title, Topic topic, Topic beside) {
  return speaks_of(title, topic) &&
         std::ranges::all_of(words_in(title), [&](const std::string& word) {
           return display_width(word) <= 2 || word.starts_with("num") ||
                  std::ranges::any_of(
                      std::array{topic, beside, Topic::time, Topic::actual, Topic::order},
                      [&](Topic each) { return is_word_of(word, each); });
         });
}

bool has_word_of(std::string_view text, Topic topic) {
  const auto is_unspaced = [](std::string_view word) {
    return !word.empty() && static_cast<unsigned char>(word[0]) >= 0xE3;
  };
  return std::ranges::any_of(words_in(text), [&](const std::string& word) {
    return is_unspaced(word) ? speaks_of(word, topic) : is_word_of(word, topic);
  });
}

bool looks_like_an_id(std::string_view cell) {
  if (cell.ends_with(".0")) cell.remove_suffix(2);  // As data frames write whole numbers.
  if (std::ranges::none_of(cell, is_digit) || cell.find_first_of(":@%$") != std::string_view::npos)
    return false;
  if (std::ranges::count(cell, ' ') > (is_digit(cell[0]) ? 0 : 1)) return false;
  return cell.find_first_of(".,") == std::string_view::npos || !read_cell_number(cell);
}

}  // namespace batchsim
