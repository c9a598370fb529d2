#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <stdexcept>
#include <thread>

#include "cli/cluster.hpp"

namespace batchsim::cli {
namespace {

bool joined() {
  int initialized = 0;
  MPI_Initialized(&initialized);
  return initialized != 0;
}

/// MPI takes a while to start, so a process that no launcher started does without it.
bool launched() {
  return std::ranges::any_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMI_RANK", "PMIX_RANK"},
                             [](const char* name) { return std::getenv(name) != nullptr; });
}

void merge_bytes(std::span<std::byte> bytes) {
  constexpr std::size_t piece = 1 << 24;
  for (std::size_t start = 0; start < bytes.size(); start += piece) {
    const auto size = static_cast<int>(std::min(piece, bytes.size() - start));
    MPI_Allreduce(MPI_IN_PLACE, &bytes[start], size, MPI_BYTE, MPI_BOR, MPI_COMM_WORLD);
  }
}

}  // namespace

Cluster join_cluster() {
  Cluster team;
  if (!launched()) return team;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  if (provided < MPI_THREAD_FUNNELED)
    throw std::runtime_error(
        "this MPI library does not allow threads beside it (MPI_THREAD_FUNNELED)");
  MPI_Comm_rank(MPI_COMM_WORLD, &team.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &team.size);
  team.merge_bytes = merge_bytes;
  return team;
}

void leave_cluster() {
  if (joined()) MPI_Finalize();
}

void abort_cluster(const std::function<void()>& report, int status) {
  if (!joined()) return report();
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  // If rank 0 has the same error, it ends the job before the others repeat it.
  if (rank > 0) std::this_thread::sleep_for(std::chrono::seconds(2));
  report();
  MPI_Abort(MPI_COMM_WORLD, status);
}

}  // namespace batchsim::cli
