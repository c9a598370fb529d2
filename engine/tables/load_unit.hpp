// Loads with a unit, such as 6 kg.
#pragma once

#include <optional>
#include <string>

#include "base/decimal.hpp"
#include "base/error.hpp"
#include "batchsim/rules.hpp"

namespace batchsim {

/// A load or a capacity as users write it, in parts of 10^-18.
Load to_load(Decimal amount);

struct WrittenLoad {
  std::string_view number;
  std::string_view unit;  ///< Empty if it has none.
};

WrittenLoad without_unit(std::string_view cell);
/// The number and unit of each part of a load such as "1 lb 4 oz". There is at least one part.
std::vector<WrittenLoad> parts_of_load(std::string_view cell);

/// Whether it is a unit of weight or volume.
bool is_load_unit(std::string_view word);

/// The unit of a column of loads is the first that turns up in it.
class LoadUnit {
 public:
  /// `first` comes before any, if it is not empty.
  explicit LoadUnit(std::string first = {}, bool from_card = false)
      : unit_(std::move(first)), from_card_(from_card) {}
  const std::string& name() const { return unit_; }
  /// Throws an InputError if `unit` cannot be converted to the column's.
  Decimal convert(Decimal amount, std::string_view unit);

  std::optional<Note> note() const;

 private:
  std::string unit_;
  bool from_card_;
  Count converted_ = 0;
};

}  // namespace batchsim
