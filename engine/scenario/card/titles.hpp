// What the titles of a rate card say, and its bands of loads.
#pragma once

#include <array>

#include "tables/amount.hpp"

namespace batchsim::card {

/// A cell or a title such as "2-10 kg", "up to 5", "+45" or "each additional kg".
struct Band {
  enum class Kind { loads, minimum, additional };

  Kind kind = Kind::loads;
  std::optional<WrittenAmount> from = {};
  std::optional<WrittenAmount> to = {};
  bool bare = false;  ///< The title is one number, which is in `to`, and may be either end.
  Units price = {};   ///< What it says of its price, such as "per kg".
};
std::optional<Band> read_band(std::string_view text);

/// The part that a column plays. Users can name the first ten.
enum class Role {
  lane,
  from,
  to,
  band,
  base,
  rate,
  minimum,
  included,
  ignore,
  lane_price,  ///< Its title is a lane, and its cells are that lane's prices.
  band_price,  ///< Its title is a band.
  units,       ///< Its cells give the currency or the units of their rows.
  unknown
};
inline constexpr std::array<std::string_view, 10> role_names{
    "lane", "from", "to", "band", "base", "rate", "minimum", "included", "ignore", "prices"};

constexpr bool is_load(Role role) { return role >= Role::from && role <= Role::band; }
constexpr bool is_price(Role role) {
  return (role >= Role::base && role <= Role::minimum) || role == Role::lane_price ||
         role == Role::band_price;
}

struct Title {
  Role role = Role::unknown;
  Units units = {};
  bool could_be_from = false;  ///< The title says only "min".
  bool could_be_base = false;  ///< The title says only "rate".
  bool additional = false;     ///< A rate for the load beyond what the base includes.
  std::optional<WrittenAmount> included = {};  ///< As in "First 500 g".
  std::optional<Band> band = {};
};
Title read_title(std::string_view text);

/// Whether a column of that title cannot bear on a price, as a transit time or a row's number.
bool is_harmless(std::string_view title);

}  // namespace batchsim::card
