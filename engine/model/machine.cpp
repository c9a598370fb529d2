#include "model/machine.hpp"

#include <algorithm>
#include <boost/heap/priority_queue.hpp>
#include <functional>
#include <utility>

namespace batchsim {

std::vector<Spell> run_machine(std::span<const Job> jobs, Sequencing sequencing) {
  using Waiting = std::pair<Time, std::size_t>;  // The work left (0 under fifo), and the job.
  boost::heap::priority_queue<Waiting, boost::heap::compare<std::greater<>>> queue;
  const bool by_work = sequencing != Sequencing::fifo;

  std::vector<Spell> spells;
  spells.reserve(jobs.size());
  Time now = jobs.empty() ? Time{} : jobs.front().release;
  for (std::size_t next = 0; next < jobs.size() || !queue.empty();) {
    if (queue.empty()) now = std::max(now, jobs[next].release);
    for (; next < jobs.size() && jobs[next].release <= now; ++next) {
      queue.push({by_work ? jobs[next].processing : Time{}, next});
    }
    const auto [left, job] = queue.top();
    queue.pop();
    const Time finish = now + (by_work ? left : jobs[job].processing);
    const bool interrupted =
        sequencing == Sequencing::srpt && next < jobs.size() && jobs[next].release < finish;
    const Time end = interrupted ? jobs[next].release : finish;
    if (interrupted) queue.push({finish - end, job});

    if (spells.empty() || spells.back().job != job) spells.push_back({job, now, end});
    spells.back().end = end;
    spells.back().completes = !interrupted;
    now = end;
  }
  return spells;
}

Completions completions_of(std::span<const Job> jobs, std::span<const Spell> spells) {
  Completions done;
  Count in_block = 0;
  for (std::size_t i = 0; i < spells.size(); ++i) {
    const Spell& spell = spells[i];
    if (!spell.completes) continue;
    const Time release = jobs[spell.job].release;
    if (done.points.empty() || done.points.back().time < spell.end) {
      done.points.push_back({spell.end, 0});
      done.block_orders.push_back(0);
      done.oldest.push_back(release);
      done.flow.emplace_back();
    }
    ++done.points.back().count;
    done.oldest.back() = std::min(done.oldest.back(), release);
    done.flow.back() += 1 * (spell.end - release);
    ++in_block;
    if (i + 1 == spells.size() || spells[i + 1].start > spell.end) {
      done.block_orders.back() = std::exchange(in_block, 0);
    }
  }
  return done;
}

}  // namespace batchsim
