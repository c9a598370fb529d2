#include "tables/load_unit.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>

#include "base/text.hpp"
#include "model/limits.hpp"

namespace batchsim {
namespace {

struct KnownUnit {
  std::string_view names;
  bool weight = true;  // Or else a volume.
  Count size = 1;      // In nanograms or nanolitres.
};

/// "ton" is missing on purpose: there are three of them.
constexpr auto known_units = std::to_array<KnownUnit>(
    {{"mg", true, 1'000'000},
     {"g gr gram grams gramm gramme grammes gramos gm gms г", true, 1'000'000'000},
     {"kg kgs kilo kilos kilogram kilograms kilogramm кг", true, 1'000'000'000'000},
     {"t tonne tonnes tonnen т", true, 1'000'000'000'000'000},
     {"oz ounce ounces", true, 28'349'523'125},
     {"lb lbs pound pounds", true, 453'592'370'000},
     {"ml cm3 ccm", false, 1'000'000},
     {"l ltr litre litres liter liters dm3", false, 1'000'000'000},
     {"hl", false, 100'000'000'000},
     {"m3 cbm", false, 1'000'000'000'000},
     {"ft3 cuft cft", false, 28'316'846'592}});

std::string unit_key(std::string_view unit) {
  std::string key = lower_case(folded(unit));
  std::erase_if(key, [](char c) { return c == '.' || c == ' '; });
  return key;
}

const KnownUnit* known_unit(const std::string& key) {
  const auto* found = std::ranges::find_if(
      known_units, [&](const KnownUnit& unit) { return is_one_of(key, unit.names); });
  return found == known_units.end() ? nullptr : found;
}

}  // namespace

Load to_load(Decimal amount) {
  if (amount.digits < 0) refuse("{} is negative", quote(to_string(amount)));
  if (to_double(amount) > limits::load)
    refuse("{} is over the limit of {}", quote(to_string(amount)), grouped(limits::load));
  return to_whole({amount.digits, amount.exponent + limits::load_places}).value_or(Rounded{}).value;
}

bool is_load_unit(std::string_view word) { return known_unit(unit_key(word)) != nullptr; }

WrittenLoad without_unit(std::string_view cell) {
  const std::size_t end = cell.find_last_of(
      "0123456789",
      cell.size() - (cell.ends_with("m3") || cell.ends_with("t3") || cell.ends_with("M3") ? 2 : 1));
  if (end == std::string_view::npos) return {cell, {}};
  const std::string_view unit = trim(cell.substr(end + 1));
  const bool is_word = !unit.empty() && (is_letter(unit[0]) || (unit[0] & 0x80) != 0);
  return is_word ? WrittenLoad{cell.substr(0, end + 1), unit} : WrittenLoad{cell, {}};
}

std::vector<WrittenLoad> parts_of_load(std::string_view cell) {
  for (std::size_t at = cell.find(' '); at != std::string_view::npos && at + 1 < cell.size();
       at = cell.find(' ', at + 1)) {
    if (!is_digit(cell[at + 1])) continue;
    const WrittenLoad first = without_unit(cell.substr(0, at));
    const WrittenLoad second = without_unit(cell.substr(at + 1));
    if (is_load_unit(first.unit) && is_load_unit(second.unit)) return {first, second};
  }
  return {without_unit(cell)};
}

Decimal LoadUnit::convert(Decimal amount, std::string_view unit) {
  if (unit_.empty()) unit_ = unit;
  if (unit.empty() || unit == unit_) return amount;
  const std::string from_key = unit_key(unit);
  const std::string to_key = unit_key(unit_);
  const KnownUnit* from = known_unit(from_key);
  const KnownUnit* to = known_unit(to_key);
  if (from_key == to_key || from_key == to_key + "s" || to_key == from_key + "s" ||
      (from != nullptr && from == to))
    return amount;
  if (from == nullptr || to == nullptr || from->weight != to->weight)
    refuse("{} cannot be converted to {}, the unit of the first load", quote(unit), quote(unit_));
  const auto parts = to_whole({amount.digits, amount.exponent + limits::load_places});
  const auto exact =
      boost::multiprecision::int256_t(parts.value_or(Rounded{}).value) * from->size / to->size;
  if (!parts || exact > power_of_ten(36))
    refuse("the load is over the limit of {}", grouped(limits::load));
  ++converted_;
  return {static_cast<Wide>(exact), -limits::load_places};
}

std::optional<Note> LoadUnit::note() const {
  if (unit_.empty()) return std::nullopt;
  return Note{fmt::format(
      "the loads, and so the capacity, are in {}, the {}{}", quote(unit_),
      from_card_ ? "unit of the rate card" : "first unit in their column",
      converted_ > 0 ? "; " + counted(converted_, "load was", "loads were") + " converted" : "")};
}

}  // namespace batchsim
