#include "study/workers.hpp"

namespace batchsim {

/// A default result need not be all zeros, so what is merged is each one's difference from it.
void Team::merge_changes(std::span<std::byte> results, std::span<const std::byte> blank) const {
  if (size == 1) return;
  const auto flip = [&] {
    for (std::size_t i = 0; i < results.size(); ++i) results[i] ^= blank[i % blank.size()];
  };
  flip();
  merge_bytes(results);
  flip();
}

}  // namespace batchsim
