#include "offline/sequence_search.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <tuple>

#include "base/parallel.hpp"
#include "offline/optimum.hpp"
#include "offline/planner.hpp"

namespace batchsim {
namespace {

constexpr std::size_t most_searched_jobs = 64;  // The bits of Node::done.

Cost cost_with_best_deliveries(std::span<const Job> jobs, std::span<const Spell> spells,
                               Time break_even) {
  return tally_of(optimal_schedule(completions_of(jobs, spells), break_even), {1 * break_even})
      .cost();
}

/// The best of the three rules' completion orders, with the preemptive optimum as the bound.
Sequenced best_by_rule(std::span<const Job> jobs, Time break_even) {
  Sequenced best;
  for (const Sequencing rule : {Sequencing::fifo, Sequencing::spt, Sequencing::srpt}) {
    const std::vector<Spell> spells = run_machine(jobs, rule);
    if (rule == Sequencing::srpt) best.bound = cost_with_best_deliveries(jobs, spells, break_even);
    std::vector<std::size_t> order;
    for (const Spell& spell : spells) {
      if (spell.completes) order.push_back(spell.job);
    }
    const Cost cost = cost_with_best_deliveries(jobs, spells_in_order(jobs, order), break_even);
    if (best.order.empty() || cost < best.cost) {
      best.order = std::move(order);
      best.cost = cost;
    }
  }
  return best;
}

/// A partial schedule. Its future depends on `done`, `pending` and `time` alone.
struct Node {
  std::uint64_t done = 0;
  Count pending = 0;  // Jobs that are done but not delivered.
  Time time;          // When the machine is free.
  Cost paid;          // Deliveries, plus delivery times so far, minus all release times.
  Cost bound;
  std::array<std::uint8_t, most_searched_jobs> order{};

  bool has(std::size_t job) const { return ((done >> job) & 1) != 0; }
};

/// Breadth first, a layer for each number of jobs done, so that a dominated node is never bounded.
/// A layer that is too wide keeps its lowest bounds; the lowest one dropped limits what is proved.
class Search {
 public:
  Search(std::span<const Job> jobs, Time break_even, Sequenced start)
      : jobs_(jobs), delivery_(1 * break_even), planner_(delivery_), best_(std::move(start)) {}

  Sequenced run(std::size_t width) {
    std::vector<Node> layer(1);
    layer[0].time = jobs_.front().release;
    for (const Job& job : jobs_) layer[0].paid -= 1 * job.release;
    Cost dropped = best_.cost;
    for (std::size_t depth = 0; depth < jobs_.size(); ++depth) {
      check_stop();
      layer = undominated(children(layer, depth));
      for (Node& node : layer) node.bound = bound(node);
      std::erase_if(layer, [&](const Node& node) { return node.bound >= best_.cost; });
      std::ranges::stable_sort(layer, std::less<>{}, &Node::bound);
      if (layer.size() > width) {
        dropped = std::min(dropped, layer[width].bound);
        layer.resize(width);
      }
    }
    if (!layer.empty()) {
      best_.order.assign(layer[0].order.begin(), layer[0].order.begin() + std::ssize(jobs_));
      best_.cost = layer[0].bound;
    }
    best_.bound = std::max(best_.bound, std::min(dropped, best_.cost));
    return best_;
  }

 private:
  std::vector<Node> children(std::span<const Node> layer, std::size_t depth) const {
    std::vector<Node> next;
    for (const Node& node : layer) {
      Time soonest = never;  // Idling past the time in which a whole job fits gains nothing.
      for (std::size_t j = 0; j < jobs_.size() && jobs_[j].release < soonest; ++j) {
        if (node.has(j)) continue;
        Node child = node;
        child.done |= std::uint64_t{1} << j;
        child.order[depth] = static_cast<std::uint8_t>(j);
        child.time = std::max(node.time, jobs_[j].release) + jobs_[j].processing;
        soonest = std::min(soonest, child.time);
        ++child.pending;
        if (depth + 1 < jobs_.size()) next.push_back(child);
        child.paid += delivery_ + child.pending * child.time;
        child.pending = 0;
        next.push_back(child);
      }
    }
    return next;
  }

  /// Drops each node for which another with the same jobs is neither later nor dearer.
  static std::vector<Node> undominated(std::vector<Node> nodes) {
    std::ranges::stable_sort(nodes, std::less<>{}, [](const Node& node) {
      return std::tie(node.done, node.pending, node.time, node.paid);
    });
    std::vector<Node> kept;
    for (const Node& node : nodes) {
      if (kept.empty() || kept.back().done != node.done || kept.back().pending != node.pending ||
          node.paid < kept.back().paid) {
        kept.push_back(node);
      }
    }
    return kept;
  }

  /// The cost if the jobs left could be preempted.
  Cost bound(const Node& node) {
    rest_.clear();
    for (std::size_t j = 0; j < jobs_.size(); ++j) {
      if (!node.has(j))
        rest_.push_back({std::max(node.time, jobs_[j].release), jobs_[j].processing});
    }
    planner_.reset();
    Cost ready = node.pending * node.time;
    if (node.pending > 0) planner_.add({node.time, node.pending});
    for (const Spell& spell : run_machine(rest_, Sequencing::srpt)) {
      if (!spell.completes) continue;
      planner_.add({spell.end, 1});
      ready += 1 * spell.end;
    }
    return node.paid + ready + planner_.optimum();
  }

  std::span<const Job> jobs_;
  Cost delivery_;
  Planner planner_;
  Sequenced best_;
  std::vector<Job> rest_;
};

}  // namespace

std::vector<Spell> spells_in_order(std::span<const Job> jobs, std::span<const std::size_t> order) {
  std::vector<Spell> spells;
  for (const std::size_t job : order) {
    const Time release = jobs[job].release;
    const Time start = spells.empty() ? release : std::max(spells.back().end, release);
    spells.push_back({job, start, start + jobs[job].processing});
  }
  return spells;
}

Sequenced search_sequence(std::span<const Job> jobs, Time break_even, Count budget) {
  Sequenced start = best_by_rule(jobs, break_even);
  if (start.bound == start.cost || jobs.size() > most_searched_jobs) return start;
  // A node has up to two children for each job left, so a search of width 1 bounds about n^2.
  const std::size_t width = jobs.size() <= always_exact_jobs
                                ? SIZE_MAX
                                : static_cast<std::size_t>(budget) / (jobs.size() * jobs.size());
  if (width == 0) return start;
  return Search(jobs, break_even, std::move(start)).run(width);
}

}  // namespace batchsim
