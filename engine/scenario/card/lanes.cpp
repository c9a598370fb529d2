#include "scenario/card/lanes.hpp"

#include <bit>
#include <boost/algorithm/string/replace.hpp>
#include <set>

#include "base/text.hpp"
#include "scenario/lane_table.hpp"

namespace batchsim::card {
namespace {

/// "Zone 03" and "3" are one lane, and so are "North" and "north".
std::string lane_key(std::string_view name) {
  std::string text = lower_case(folded(lane_name(name)));
  std::ranges::replace(text, '_', ' ');
  std::string_view key = trim(text);
  for (const std::string_view word : {"price", "rate", "cost", "zones", "zone", "zona"}) {
    if (key.starts_with(word) && key.size() > word.size() && !is_letter(key[word.size()]))
      key = trim(key.substr(word.size()));
  }
  if (const std::size_t open = key.rfind('('); open > 0 && open < key.size()) {
    if (Units units; take_units(key.substr(open), units).empty()) key = trim(key.substr(0, open));
  }
  const auto number = has_part(key, "e") ? std::nullopt : read_decimal(key);
  return number ? to_string(*number) : std::string(key);
}

/// The cell itself, and each lane of a list such as "DE, AT" or "Zones 1-3".
std::set<std::string> keys_in(std::string_view cell) {
  if (is_wildcard(cell)) return {""};
  std::set<std::string> keys{lane_key(cell)};
  std::string list = with_plain_dashes(*keys.begin());
  for (const char* mark : {";", "&", "/", "|", "+", " and "}) boost::replace_all(list, mark, ",");
  for (const std::string_view item : split(list, ",")) {
    if (!item.empty()) keys.insert(lane_key(item));
    const std::vector<std::string_view> ends = split(item, "-");
    const ShortDecimal first = read_short_decimal(ends.front());
    const ShortDecimal last = read_short_decimal(ends.back());
    if (ends.size() != 2 || !first.valid || !last.valid || last.digits - first.digits > 1000)
      continue;
    for (auto zone = first.digits; zone <= last.digits; ++zone) keys.insert(std::to_string(zone));
  }
  return keys;
}

}  // namespace

bool is_wildcard(std::string_view cell) {
  return cell.empty() || is_one_of(lower_case(cell), "* all any (all) default");
}

std::string LaneMatcher::part_of(const LaneCells& lane, std::size_t part) {
  return part < lane.size() ? lane[part] : lane_name(lane);
}

/// How many of the orders' values of that part the cells name.
std::size_t LaneMatcher::matches(const std::vector<std::string>& cells, std::size_t part) const {
  std::set<std::string> named;
  for (const std::string& cell : cells) named.merge(keys_in(cell));
  named.erase("");
  const std::size_t all = named.size();
  if (!orders_) return 0;
  for (const LaneCells& lane : orders_->lanes) named.erase(lane_key(part_of(lane, part)));
  return all - named.size();
}

std::size_t LaneMatcher::best_part(const std::vector<std::string>& cells) const {
  if (parts() == 0) return 0;
  std::size_t best = parts() - 1;
  for (std::size_t part = 0; part + 1 < parts() && matches(cells, parts() - 1) == 0; ++part)
    best = matches(cells, part) > matches(cells, best) ? part : best;
  return best;
}

void LaneMatcher::find_columns(const SideTable& table, std::vector<Title>& titles,
                               const std::vector<std::size_t>& named) {
  // How sure it is that a column holds a part of the lanes. Origins may be named as lanes are.
  std::map<std::size_t, std::multimap<std::pair<int, std::size_t>, std::size_t, std::greater<>>>
      found;
  for (std::size_t i = 0; i < titles.size(); ++i) {
    const bool given = std::ranges::count(named, i) > 0;
    const bool spelt = titles[i].role == Role::lane;
    if (!spelt && (given || titles[i].role != Role::unknown)) continue;
    titles[i].role = Role::unknown;
    const std::vector<std::string> cells = table.values(i);
    const std::string key = column_key(table.name(i));
    std::size_t part = best_part(cells);
    bool titled = false;
    for (std::size_t each = 0; orders_ && each < orders_->titles.size(); ++each) {
      if (key.empty() || column_key(orders_->titles[each]) != key) continue;
      titled = true;
      part = parts() == 2 ? 1 : each;
    }
    const std::size_t count = matches(cells, part);
    const bool could_be =
        !has_one_of(key, "orig from source") &&
        (has_one_of(key, "zone lane dest") || !std::ranges::all_of(cells, [](auto& cell) {
           return cell.empty() || read_cell_number(cell);
         }));
    const int sure = given ? 4 : titled ? 3 : count > 0 && could_be ? 1 + (spelt ? 1 : 0) : 0;
    if (given || ((sure > 0 || spelt) && !std::ranges::all_of(cells, is_wildcard)))
      found[part].emplace(std::pair(sure, count), i);
  }
  const bool any_sure =
      std::ranges::any_of(found, [](auto& each) { return each.second.begin()->first.first > 0; });
  for (const auto& [part, rivals] : found) {
    const auto [rank, column] = *rivals.begin();
    if (rank.first == 0 && any_sure) continue;
    if (rank.first < 4 && rivals.count(rank) > 1)
      refuse({"tariff_column", "COLUMN=lane"}, "{}: both the columns {} and {} could be the lanes",
             table.file(), table.title(column), table.title(std::next(rivals.begin())->second));
    for (const auto& [its_rank, its_column] : rivals) {
      if (its_column != column && its_rank.first < 4) continue;
      columns_.push_back(its_column);
      parts_.push_back(part);
      titles[its_column].role = Role::lane;
    }
  }
}

void LaneMatcher::add_titles(const std::vector<std::string>& titles) {
  parts_.push_back(best_part(titles));
  in_titles_ = true;
}

/// A lane takes the rows that name it in the most columns.
std::map<std::string, std::vector<LaneCells>> LaneMatcher::match(
    const std::vector<LaneCells>& keys) const {
  std::map<LaneCells, std::vector<const LaneCells*>> by_alias;
  for (const LaneCells& key : keys) {
    std::vector<LaneCells> aliases(1);
    for (const std::string& cell : key) {
      std::vector<LaneCells> longer;
      for (const std::string& each : keys_in(cell)) {
        for (const LaneCells& alias : aliases) longer.emplace_back(alias).push_back(each);
        if (longer.size() > 100'000) refuse("{} names too many lanes", quote(cell));
      }
      aliases = std::move(longer);
    }
    for (const LaneCells& alias : aliases) by_alias[alias].push_back(&key);
  }
  std::vector<unsigned> masks;
  for (unsigned mask = (1U << std::min<std::size_t>(parts_.size(), 8)) - 1; mask > 0; --mask)
    masks.push_back(mask);
  std::ranges::stable_sort(masks, std::greater(),
                           [](unsigned mask) { return std::popcount(mask); });

  std::map<std::string, std::vector<LaneCells>> lanes;
  std::set<const LaneCells*> used;
  for (const LaneCells& lane : orders_ ? std::span(orders_->lanes) : std::span<const LaneCells>()) {
    for (const unsigned mask : masks) {
      LaneCells alias(parts_.size());
      for (std::size_t i = 0; i < std::min<std::size_t>(alias.size(), 8); ++i)
        alias[i] = (mask >> i & 1) != 0 ? lane_key(part_of(lane, parts_[i])) : "";
      const auto found = by_alias.find(alias);
      if (found == by_alias.end() || std::ranges::all_of(alias, &std::string::empty)) continue;
      const std::string name = lane_name(lane);
      const auto exact = [&](const LaneCells* key) { return lane_name(*key) == name; };
      for (const LaneCells* key : found->second) {
        if (!exact(key) && std::ranges::any_of(found->second, exact)) continue;
        lanes[name].push_back(*key);
        used.insert(key);
      }
      break;
    }
  }
  const bool one_for_all = orders_ && orders_->titles.empty() && keys.size() == 1 && !in_titles_;
  for (const LaneCells& key : keys) {
    if (used.contains(&key)) continue;
    const bool general = one_for_all || std::ranges::all_of(key, is_wildcard);
    lanes.try_emplace(general ? "" : lane_name(key));
    if (general || lanes[lane_name(key)].empty())
      lanes[general ? "" : lane_name(key)].push_back(key);
    // Lanes that are not known yet may be called "3" where the title is "Zone 3".
    if (!orders_ && in_titles_ && key.size() == 1 && is_digit(lane_key(key[0])[0]))
      lanes.try_emplace(lane_key(key[0]), std::vector<LaneCells>(1, key));
  }
  return lanes;
}

}  // namespace batchsim::card
