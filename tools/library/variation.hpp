// The setting `vary`: one study for each combination of values.
#pragma once

#include "library/commands.hpp"
#include "library/query.hpp"

namespace batchsim::library {

struct Combination {
  Keys keys;              ///< What it overrides.
  output::Record varied;  ///< The varied values, as results show them.
};

/// The last key that was named changes fastest.
std::vector<Combination> combinations_of(Command command, const Entries& vary);

/// One answer of the answers to each of the variants.
Answer::Content side_by_side(Command command, const std::vector<Sources>& variants,
                             std::vector<Answer::Content> answers);

}  // namespace batchsim::library
