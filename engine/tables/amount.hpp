// Prices, loads and their units, as cells and titles write them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/decimal.hpp"

namespace batchsim {

/// As in "EUR per 100 kg". Each part may be missing.
struct Units {
  std::string currency = {};
  std::string load = {};
  std::optional<Decimal> per = {};  ///< Set if it is for each so much load.
  bool flat = false;                ///< The cell says "per shipment", or the like.
};

using Words = std::vector<std::string>;

/// Sets what the text says of units, and gives its other words in lower case.
Words take_units(std::string_view text, Units& units);

/// The unit that a title gives its loads, as in "Weight (oz)" or "weight_grams"; or empty.
std::string load_unit_in(std::string_view title);

/// A number as it is written, since its decimal mark may depend on other cells.
struct WrittenAmount {
  std::string number;
  Units units = {};
};

/// The first number in `text`, with its separators; empty if there is none.
std::string_view first_number(std::string_view text);

/// These throw an InputError that says what the cell should look like.
WrittenAmount read_price(std::string_view cell);
WrittenAmount read_load(std::string_view cell);

/// Sees to it that the prices of a table are in one currency.
class OneCurrency {
 public:
  /// Throws an InputError if it is another than before. An empty one is any.
  void take(const std::string& currency, std::string_view cell);
  const std::string& name() const { return name_; }

 private:
  std::string name_;
};

}  // namespace batchsim
