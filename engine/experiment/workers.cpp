#include "experiment/workers.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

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

void Workers::run(const std::function<void()>& work) const {
  const int cores = tbb::info::default_concurrency();
  tbb::task_arena(jobs == 0 ? cores : std::min(jobs, cores)).execute(work);
}

void parallel_for(std::size_t size, const std::function<void(std::size_t)>& body) {
  if (size == 1) return body(0);
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(std::size_t{0}, size, body, tbb::simple_partitioner()); });
}

}  // namespace batchsim
