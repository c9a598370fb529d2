// What a policy is shown of the future.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

#include "batchsim/plugin.hpp"

namespace batchsim {

enum class WindowModel { full, next };
inline constexpr std::array<std::string_view, 2> window_names{"full", "next"};

/// What a delivery costs on a lane, and what its policy is shown.
struct Outlook {
  Time break_even;
  Time lookahead;
  WindowModel window = WindowModel::full;
  Sight sight = Sight::window;
  double worth = 1;  ///< The policy takes a delivery to be worth so many times its price.
};

/// A price, or a D, as such a policy is told it.
template <class Integer>
Ticks<Integer> as_worth(Ticks<Integer> price, double worth) {
  return worth == 1 ? price : Ticks<Integer>(std::llround(to_double(price) * worth));
}

class Window {
 public:
  explicit Window(const Outlook& outlook)
      : lookahead_(outlook.sight == Sight::none ? Time{} : outlook.lookahead),
        slides_(outlook.window == WindowModel::full && lookahead_ > Time{}),
        shows_all_(slides_ && outlook.sight == Sight::window) {}

  /// See View::lead.
  Time lead() const { return slides_ ? lookahead_ : Time{}; }

  /// Sets `view.known` and `view.known_until` for `view.now`.
  void show(std::span<const Release> points, View& view) const {
    const Time edge = (slides_ ? view.now : points[view.released - 1].time) + lookahead_;
    const auto within = [&](std::size_t point) {
      return point < points.size() && points[point].time <= edge;
    };
    std::size_t shown = view.released;
    view.known_until = std::max(view.now, edge);
    if (shows_all_) {
      shown = std::max(shown, view.known.size());
      // Four at a time, since the number of new points is hard for the processor to predict.
      std::size_t more = 4;
      for (; more == 4 && shown + 4 <= points.size(); shown += more) {
        more = 0;
        for (const Release point : points.subspan(shown, 4)) more += point.time <= edge ? 1U : 0U;
      }
      while (more == 4 && within(shown)) ++shown;
    } else if (within(shown)) {
      view.known_until = points[shown++].time;
    }
    view.known = points.first(shown);
  }

  /// When the policy would be shown another point before that point's release, or `never`.
  Time next_entry(std::span<const Release> points, const View& view) const {
    const std::size_t shown = view.known.size();
    const bool looks_on = shows_all_ || (slides_ && shown == view.released);
    return looks_on && shown < points.size() ? points[shown].time - lookahead_ : never;
  }

 private:
  Time lookahead_;
  bool slides_;     // The edge moves with time, not just at releases.
  bool shows_all_;  // Every point up to the edge is shown, not just the first.
};

}  // namespace batchsim
