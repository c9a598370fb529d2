// What can be combined with what. docs/reference/features.md is made from the tables here.
#pragma once

#include <span>
#include <string_view>

#include "batchsim/features.hpp"

namespace batchsim {

struct FeatureRow {
  Feature feature;
  std::string_view name;
  std::string_view setting;  ///< The key that most often brings it about.
  Features excludes = {};    ///< Each pair stands in the later row.
};
std::span<const FeatureRow> feature_rows();
inline const FeatureRow& row_of(Feature feature) {
  return feature_rows()[static_cast<std::size_t>(feature)];
}

/// What a scenario is used for. `study` is for the commands `run`, `compare` and `sweep`, and for
/// whatever takes all features.
enum class Use { study, frontier, tune, tradeoff, bounds, advise, dispatcher, environment };

struct UseRow {
  std::string_view name;
  Features refuses = {};
  std::string_view instead = {};  ///< What the user can do, other than leave the feature out.
  bool is_live = false;           ///< This use cannot wait for the whole input.
};
std::span<const UseRow> use_rows();
inline const UseRow& row_of(Use use) { return use_rows()[static_cast<std::size_t>(use)]; }

/// Throws an InputError that names two features which exclude each other, or one that the use
/// refuses.
void check_support(Use use, Features features);

}  // namespace batchsim
