// How work is shared among threads and processes. No result may depend on it.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <type_traits>
#include <vector>

#include "base/parallel.hpp"

namespace batchsim {

/// The processes of one job. Each makes the same list of tasks and does its own share.
struct Team {
  int rank = 0;
  int size = 1;
  /// Replaces the bytes, on every process, with their bitwise or over all processes.
  std::function<void(std::span<std::byte>)> merge_bytes = {};

  template <class Task>
  std::span<const Task> share(const std::vector<Task>& tasks) const {
    const auto start = [&](int of) {
      return tasks.size() * static_cast<std::size_t>(of) / static_cast<std::size_t>(size);
    };
    return std::span(tasks).first(start(rank + 1)).subspan(start(rank));
  }

  /// Each result must have been filled in by one process, and left at its default by the others.
  template <class Result>
  void merge(std::vector<Result>& results) const {
    static_assert(std::is_trivially_copyable_v<Result>);
    const Result blank{};
    merge_changes(std::as_writable_bytes(std::span(results)), std::as_bytes(std::span(&blank, 1)));
  }

 private:
  void merge_changes(std::span<std::byte> results, std::span<const std::byte> blank) const;
};

struct Workers {
  Team team = {};
  /// Called from any thread, with the tasks that this process has done and has in all.
  std::function<void(std::size_t, std::size_t)> progress = [](std::size_t, std::size_t) {};
};

}  // namespace batchsim
