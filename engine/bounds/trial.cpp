// A depth-first search on the adversary's credit. A state that is still being searched is taken to
// be won, which closes cycles. Where that turns out wrong the search is repeated. Losses stay true.
#include "bounds/trial.hpp"

#include <bit>
#include <deque>
#include <limits>
#include <memory_resource>
#include <unordered_map>
#include <utility>

#include "base/parallel.hpp"
#include "base/seed.hpp"
#include "bounds/moves.hpp"

namespace batchsim::game {
namespace {

struct StateHash {
  std::size_t operator()(const State& state) const noexcept {
    return derive_seed(derive_seed(state.low, state.high),
                       std::uint64_t{state.work} << 32 | static_cast<std::uint32_t>(state.pending));
  }
};

class Search {
 public:
  Search(Board board, Fraction ratio, Repertoire repertoire, std::size_t room)
      : board_(board),
        ratio_(ratio),
        repertoire_(repertoire),
        room_(room),
        // The credit at the start: 0.4 + 1.2 (R - 1) deliveries. More was slower, and won no more.
        start_(board.grid * (6 * ratio.above - 4 * ratio.below) / 5),
        moves_(board) {}

  Trial run() {
    while (true) {
      doubtful_ = false;
      if (!wins()) return {std::nullopt, crowded()};
      if (!doubtful_) return {strategy()};
      for (auto& [state, memo] : memos_)
        memo = {.lost_under = memo.lost_under, .orders = memo.orders};
    }
  }

 private:
  static constexpr int unknown = std::numeric_limits<int>::max();
  static constexpr int won = -1;  // In place of the credit that a lost state would need.

  struct Memo {
    int lost_under = 0;
    int won_from = unknown;
    std::int32_t position = Strategy::stop;
    std::uint8_t orders = 0;  // The move that last won, which is tried first.
    bool relied_on = false;
  };

  struct Frame {
    std::pair<const State, Memo>* entry;
    int finish;
    int credit;
    int earlier_win;
    int needed;     // The least that any move so far would need.
    int tried = 0;  // Moves.
    int orders = 0;
    Moves::Replies open = {};  // The replies to this move that are not yet beaten.
  };

  int gain(const Moves::Reply& reply) const {
    return ratio_.below * reply.online - ratio_.above * reply.offline;
  }
  bool crowded() const {
    return memos_.size() + 3 * stack_.size() + 4 * moves_.work_functions() > room_;
  }

  bool wins() {
    std::optional<int> result = enter({}, start_);
    for (std::size_t turn = 0; !stack_.empty() && !crowded(); check_stop(turn++)) {
      Frame& frame = stack_.back();
      if (result == won && --frame.open.size == 0) {
        if (Memo& memo = frame.entry->second; memo.won_from == frame.credit)
          memo.orders = static_cast<std::uint8_t>(frame.orders);
        stack_.pop_back();
        continue;
      }
      if (result && result != won)
        frame.needed =
            std::min(frame.needed, *result - gain(frame.open.each.at(frame.open.size - 1)));
      if (result != won && !next_move(frame)) {
        result = give_up();
        continue;
      }
      const Moves::Reply& reply = frame.open.each.at(frame.open.size - 1);
      const int credit = frame.credit + gain(reply);
      result = credit < 0 ? 0 : credit >= start_ ? won : enter(reply, credit);
    }
    return stack_.empty() && result == won;
  }

  /// The answer if it is known. Otherwise it opens a frame.
  std::optional<int> enter(const Moves::Reply& reply, int credit) {
    auto& entry = *memos_.try_emplace(reply.state).first;
    Memo& memo = entry.second;
    if (credit < memo.lost_under) return memo.lost_under;
    if (credit >= memo.won_from) {
      memo.relied_on = true;
      return won;
    }
    stack_.push_back({&entry, reply.finish, credit, std::exchange(memo.won_from, credit),
                      std::max(start_, credit + 1), 0, memo.orders});
    return std::nullopt;
  }

  bool next_move(Frame& frame) {
    const State& state = frame.entry->first;
    const int most =
        std::popcount(state.low | state.high) < repertoire_.points ? repertoire_.orders : 0;
    do {
      if (frame.tried > most) return false;
      if (frame.tried++ > 0) frame.orders = (frame.orders + 1) % (most + 1);
    } while (frame.orders == 0 && state == State{});
    frame.open = moves_.after(state, frame.finish, frame.orders);
    // The policy's better reply is tried first, since it is the more likely to refute the move.
    auto& [waits, delivers] = frame.open.each;
    if (frame.open.size == 2 && gain(waits) <= gain(delivers)) std::swap(waits, delivers);
    return true;
  }

  int give_up() {
    const Frame frame = stack_.back();
    stack_.pop_back();
    Memo& memo = frame.entry->second;
    doubtful_ = doubtful_ || memo.relied_on || memo.won_from != frame.credit;
    memo.won_from = frame.earlier_win;
    memo.lost_under = std::max(memo.lost_under, frame.needed);
    return frame.needed;
  }

  Strategy strategy() {
    std::vector<Moves::Reply> reached(1);
    memos_.at({}).position = 0;
    Strategy found{board_, ratio_};
    while (found.positions.size() < reached.size()) {
      const Moves::Reply from = reached[found.positions.size()];
      const Memo& memo = memos_.at(from.state);
      Strategy::Position position{memo.orders, memo.won_from};
      const Moves::Replies replies = moves_.after(from.state, from.finish, memo.orders);
      for (std::size_t i = 0; i < replies.size; ++i) {
        const Moves::Reply& reply = replies.each.at(i);
        if (memo.won_from + gain(reply) >= start_) continue;
        std::int32_t& number = memos_.at(reply.state).position;
        if (number == Strategy::stop) {
          number = static_cast<std::int32_t>(reached.size());
          reached.push_back(reply);
        }
        position.next.at(i) = number;
      }
      found.positions.push_back(position);
    }
    return found;
  }

  Board board_;
  Fraction ratio_;
  Repertoire repertoire_;
  std::size_t room_;
  int start_;
  Moves moves_;
  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::unordered_map<State, Memo, StateHash> memos_{&memory_};
  std::deque<Frame> stack_;
  bool doubtful_ = false;
};

}  // namespace

Trial try_to_force(Board board, Fraction ratio, Repertoire repertoire, std::size_t room) {
  return Search(board, ratio, repertoire, room).run();
}

}  // namespace batchsim::game
